//! Every rule of the schema, with its demand and the editions that have it.
//!
//! `grammar/where_rules.txt` lists the rules, and holds the facts of those that follow the two
//! commonest patterns. Each of the others has a row in `subjects`, `types` or `global`.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::demand::{LinkDemand, RecordDemand};
use super::global::{GLOBAL_ROWS, GlobalDemand};
use super::sentences::{link_advice, link_demand, record_advice, record_demand};
use super::subjects::{LINK_ROWS, RECORD_ROWS};
use super::types::{TYPE_ROWS, TypeDemand};
use crate::check::rule::{Rule, RuleTest, Severity};
use crate::schema::Edition;

pub(super) static INVERSE_BOUNDS: Rule = row(
    "inverse-bounds",
    "As many instances refer to each instance as its inverse attributes allow.",
    "leave it one owner, and remove it if nothing uses it",
);

pub(super) static DUPLICATE_VALUE: Rule = row(
    "duplicate-value",
    "No two applications are alike, and no two property enumerations share a name.",
    "write it once and refer to that, or give each a name of its own",
);

/// In the order of their codes, so that those of one entity or type stand together.
static WHERE_RULES: LazyLock<Vec<WhereRule>> = LazyLock::new(read_table);

pub(super) struct WhereRule {
    pub(super) rule: Rule,
    /// The entity or type that declares the rule. A global rule has its own name here.
    owner: &'static str,
    /// The label of the oldest edition that has the rule, then those of later ones that do not.
    editions: &'static str,
    pub(super) demand: WhereDemand,
}

#[derive(Clone, Copy)]
pub(super) enum WhereDemand {
    Record(RecordDemand),
    Link(LinkDemand),
    Type(TypeDemand),
    Global(GlobalDemand),
}

impl WhereRule {
    pub(super) fn holds_in(&self, edition: Edition) -> bool {
        let mut labels = self.editions.split(' ');
        let oldest = labels.next();
        let mut so_far = Edition::all().filter(|&older| older <= edition);
        so_far.any(|older| Some(older.label()) == oldest)
            && labels.all(|label| label != edition.label())
    }
}

pub(in crate::check) fn rules() -> impl Iterator<Item = &'static Rule> {
    let where_rules = where_rules().iter().map(|known| &known.rule);
    [&INVERSE_BOUNDS, &DUPLICATE_VALUE]
        .into_iter()
        .chain(where_rules)
}

pub(super) fn where_rules() -> &'static [WhereRule] {
    &WHERE_RULES
}

/// The rules that the entity or type `name` itself declares.
pub(super) fn declared_by(name: &str) -> &'static [WhereRule] {
    let all = where_rules();
    let start = all.partition_point(|known| known.owner < name);
    &all[start..all.partition_point(|known| known.owner <= name)]
}

const fn row(code: &'static str, demand: &'static str, advice: &'static str) -> Rule {
    Rule {
        code,
        group: "Schema rules",
        severity: Severity::Error,
        demand,
        advice,
        test: RuleTest::Express,
    }
}

/// A line that has neither facts nor a row is left out. A test rules that out.
fn read_table() -> Vec<WhereRule> {
    let written = written_demands();
    let read_line = |line: &'static str| {
        let mut fields = line.split("; ");
        let (code, editions) = (fields.next()?, fields.next()?);
        let demand = match fields.next() {
            Some(facts) => patterned_demand(facts)?,
            None => *written.get(code)?,
        };
        let (sentence, advice) = in_words(demand);
        Some(WhereRule {
            rule: row(code, sentence.leak(), advice),
            owner: code.split('.').next()?,
            editions,
            demand,
        })
    };
    let lines = include_str!("../../../grammar/where_rules.txt").lines();
    lines.filter_map(read_line).collect()
}

fn written_demands() -> FxHashMap<&'static str, WhereDemand> {
    let mut demands = FxHashMap::default();
    for &(code, demand) in RECORD_ROWS.iter().copied().flatten() {
        demands.insert(code, WhereDemand::Record(demand));
    }
    for &(code, demand) in LINK_ROWS.iter().copied().flatten() {
        demands.insert(code, WhereDemand::Link(demand));
    }
    for &(code, demand) in TYPE_ROWS {
        demands.insert(code, WhereDemand::Type(demand));
    }
    for &(code, demand) in GLOBAL_ROWS {
        demands.insert(code, WhereDemand::Global(demand));
    }
    demands
}

/// `facts` is like `named PredefinedType ObjectType` or `typed IfcWallType`.
fn patterned_demand(facts: &'static str) -> Option<WhereDemand> {
    match facts.split_once(' ')? {
        ("typed", entity) => Some(WhereDemand::Link(LinkDemand::TypedBy(entity))),
        ("named", attributes) => {
            let (kind, label) = attributes.split_once(' ')?;
            Some(WhereDemand::Record(RecordDemand::Named(kind, label)))
        }
        _ => None,
    }
}

/// The demand as a sentence, and the advice.
fn in_words(demand: WhereDemand) -> (String, &'static str) {
    match demand {
        WhereDemand::Record(demand) => (record_demand(demand), record_advice(demand)),
        WhereDemand::Link(demand) => (link_demand(demand), link_advice(demand)),
        WhereDemand::Type(demand) => (demand.sentence(), demand.advice()),
        WhereDemand::Global(demand) => (demand.sentence.into(), demand.advice),
    }
}

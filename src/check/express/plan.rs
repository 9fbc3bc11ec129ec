//! The rules for one file, resolved once for each entity that it uses, and their application.

use std::iter::successors;

use rayon::prelude::*;

use super::backlinks::{Backlink, BacklinkRole, BacklinkRoles, ReferredTo};
use super::demand::{LinkDemand, RecordDemand};
use super::file::JudgedFile;
use super::peer::Peer;
use super::record::JudgedRecord;
use super::table::{self, DUPLICATE_VALUE, INVERSE_BOUNDS, WhereDemand, WhereRule};
use super::types::TypeRule;
use super::unique::{self, UniqueValue};
use super::{link_patterns, patterns};
use crate::check::breaches::BreachLog;
use crate::check::selection::RuleSelection;
use crate::error::Error;
use crate::schema::{Edition, EntityType, Inverse};
use crate::step::{Document, Slot, Value};
use crate::threads::{self, Spread};

/// Instances in one thread's job. It is fixed, so that the findings do not depend on the number of
/// threads.
const JOB_INSTANCES: usize = 1 << 15;

/// The wanted rules that one edition has, for one document.
pub(in crate::check) struct ExpressPlan<'a> {
    file: JudgedFile<'a>,
    selection: &'a RuleSelection,
    /// For each of the document's type names.
    entities: Vec<EntityPlan>,
}

/// What is done with each instance of one entity.
#[derive(Default)]
struct EntityPlan {
    record_rules: Vec<(&'static str, RecordDemand)>,
    /// Each with the roles of the inverse attributes that it reads.
    link_rules: Vec<(&'static str, LinkDemand, Vec<BacklinkRole>)>,
    bounded_inverses: Vec<(&'static Inverse, BacklinkRole)>,
    /// The positions of the attributes whose references fill an inverse attribute.
    noted_attributes: Vec<(usize, BacklinkRole)>,
    unique_clauses: Vec<usize>,
}

/// What a run of records broke, and what they hold for the rules that span records.
pub(in crate::check) struct RecordNotes {
    log: BreachLog,
    links: Vec<Backlink>,
    unique_values: Vec<UniqueValue>,
}

impl RecordNotes {
    /// `limit` breaches of each kind are put into words.
    pub(in crate::check) fn new(limit: usize) -> Self {
        Self {
            log: BreachLog::new(limit),
            links: Vec::new(),
            unique_values: Vec::new(),
        }
    }

    /// Takes in the notes on the records that follow.
    pub(in crate::check) fn merge(&mut self, later: Self) {
        self.log.merge(later.log);
        self.links.extend(later.links);
        self.unique_values.extend(later.unique_values);
    }
}

impl<'a> ExpressPlan<'a> {
    pub(in crate::check) fn new(
        document: &'a Document,
        edition: Edition,
        selection: &'a RuleSelection,
    ) -> Self {
        let mut plan = Self {
            file: JudgedFile::new(document, edition),
            selection,
            entities: Vec::new(),
        };
        let mut roles = BacklinkRoles::default();
        let used = plan.file.entities.iter();
        plan.entities = used
            .map(|entity| entity.map_or_else(EntityPlan::default, |own| plan.plan(own, &mut roles)))
            .collect();
        for (own, entity) in plan.entities.iter_mut().zip(&plan.file.entities) {
            own.noted_attributes = entity.map(|entity| roles.of(entity)).unwrap_or_default();
        }
        plan
    }

    /// The rules that the defined type `name` itself declares.
    pub(in crate::check) fn type_rules(&self, name: &str) -> Vec<TypeRule> {
        let rules = table::declared_by(name).iter();
        rules
            .filter(|known| self.applies(known))
            .filter_map(|known| match known.demand {
                WhereDemand::Type(demand) => Some(TypeRule {
                    code: known.rule.code,
                    demand,
                }),
                _ => None,
            })
            .collect()
    }

    /// Judges the record at `slot`, whose `values` are one for each attribute.
    pub(in crate::check) fn judge(
        &self,
        slot: Slot,
        values: &[Value<'_>],
        notes: &mut RecordNotes,
    ) {
        let Some(own) = Peer::at(&self.file, slot) else {
            return;
        };
        let (plan, record) = (self.plan_at(slot), JudgedRecord { own, values });
        for &(code, demand) in &plan.record_rules {
            if let Some(words) = patterns::breach(demand, record) {
                notes.log.of_code(code).add(|| error_at(own, &words));
            }
        }
        for &(position, role) in &plan.noted_attributes {
            values[position].for_each_simple(&mut |item| {
                let target = item
                    .as_reference()
                    .and_then(|id| self.file.document.find(id));
                notes.links.extend(target.map(|target| Backlink {
                    target,
                    role,
                    source: slot,
                }));
            });
        }
        let clauses = plan.unique_clauses.iter();
        (notes.unique_values).extend(clauses.filter_map(|&at| unique::value_for(at, record)));
    }

    /// Notes the references of a record whose attributes are not known. They may fill any inverse
    /// attribute, so those of their targets are not judged.
    pub(in crate::check) fn pass_over(&self, slot: Slot, notes: &mut RecordNotes) {
        let (document, role) = (self.file.document, BacklinkRole::UNKNOWN);
        document.references(slot, |id| {
            let link = |target| Backlink {
                target,
                role,
                source: slot,
            };
            notes.links.extend(document.find(id).map(link));
        });
    }

    /// Applies the rules that span records, and gives the breaches of all rules.
    pub(in crate::check) fn finish(&self, mut notes: RecordNotes) -> BreachLog {
        let repeats = notes.log.of_code(DUPLICATE_VALUE.code);
        unique::report_repeated(&self.file, notes.unique_values, repeats);
        threads::sort(&mut notes.links);
        notes.links.dedup();
        let logs: Vec<_> = (0..self.file.document.len().div_ceil(JOB_INSTANCES))
            .into_par_iter()
            .spread(1)
            .map(|job| self.judge_links(job, &notes.links))
            .collect();
        for log in logs {
            notes.log.merge(log);
        }
        self.judge_file(&mut notes.log);
        notes.log
    }

    fn applies(&self, known: &WhereRule) -> bool {
        known.holds_in(self.file.edition) && self.selection.wants(known.rule.code)
    }

    fn plan_at(&self, slot: Slot) -> &EntityPlan {
        &self.entities[self.file.document.type_index(slot)]
    }

    fn plan(&self, entity: &'static EntityType, roles: &mut BacklinkRoles) -> EntityPlan {
        let mut plan = EntityPlan::default();
        let lineage = successors(Some(entity), |own| own.supertype());
        let inherited = lineage.flat_map(|own| table::declared_by(own.name()));
        for known in inherited.filter(|known| self.applies(known)) {
            match known.demand {
                WhereDemand::Record(demand) => plan.record_rules.push((known.rule.code, demand)),
                WhereDemand::Link(demand) => {
                    let read = roles_of(demand, entity, roles);
                    (plan.link_rules).extend(read.map(|read| (known.rule.code, demand, read)));
                }
                WhereDemand::Type(_) | WhereDemand::Global(_) => {}
            }
        }
        if self.selection.wants(INVERSE_BOUNDS.code) {
            let bounded = entity
                .inverses()
                .iter()
                .filter(|own| self.can_be_broken(own));
            plan.bounded_inverses = bounded.map(|own| (own, roles.add(own))).collect();
        }
        if self.selection.wants(DUPLICATE_VALUE.code) {
            plan.unique_clauses = unique::clauses_of(entity);
        }
        plan
    }

    fn can_be_broken(&self, inverse: &Inverse) -> bool {
        // IFC4X2 asks every bounded curve to be an alignment's axis, which no file can meet. The
        // next edition corrects that slip.
        if self.file.edition == Edition::Ifc4x2 && inverse.name == "PositioningElement" {
            return false;
        }
        inverse.min_len > 0 || (inverse.max_len.is_some() && self.file.uses(inverse.entity))
    }

    /// The breaches in the inverse attributes of one job's instances. `links` are in order.
    fn judge_links(&self, job: usize, links: &[Backlink]) -> BreachLog {
        let mut log = BreachLog::new(self.selection.limit);
        let start = job * JOB_INSTANCES;
        let mut rest = &links[links.partition_point(|link| link.target.index() < start)..];
        for slot in self.file.document.slots().skip(start).take(JOB_INSTANCES) {
            let count = rest.iter().take_while(|link| link.target == slot).count();
            let (links, later) = rest.split_at(count);
            rest = later;
            let are_known = links
                .last()
                .is_none_or(|link| link.role != BacklinkRole::UNKNOWN);
            if are_known && let Some(own) = Peer::at(&self.file, slot) {
                self.judge_inverses(ReferredTo { own, links }, &mut log);
            }
        }
        log
    }

    fn judge_inverses(&self, target: ReferredTo<'_>, log: &mut BreachLog) {
        let plan = self.plan_at(target.own.slot);
        for &(inverse, role) in &plan.bounded_inverses {
            if let Some(words) = link_patterns::out_of_bounds(inverse, role, target) {
                log.of_code(INVERSE_BOUNDS.code)
                    .add_kind(inverse.name, || error_at(target.own, &words));
            }
        }
        for (code, demand, roles) in &plan.link_rules {
            if let Some(words) = link_patterns::breach(*demand, roles, target) {
                log.of_code(code).add(|| error_at(target.own, &words));
            }
        }
    }

    fn judge_file(&self, log: &mut BreachLog) {
        for known in table::where_rules() {
            if let WhereDemand::Global(demand) = known.demand
                && self.applies(known)
            {
                for (culprit, words) in (demand.test)(&self.file) {
                    log.of_code(known.rule.code)
                        .add(|| error_at(culprit, &words));
                }
            }
        }
    }
}

/// The roles of the inverse attributes that `demand` reads, if `entity` has them all.
fn roles_of(
    demand: LinkDemand,
    entity: &EntityType,
    roles: &mut BacklinkRoles,
) -> Option<Vec<BacklinkRole>> {
    let role_of = |name: &&str| {
        let inverse = entity.inverses().iter().find(|own| own.name == *name)?;
        Some(roles.add(inverse))
    };
    demand.inverses().iter().map(role_of).collect()
}

fn error_at(culprit: Peer<'_>, words: &str) -> Error {
    let error = Error::invalid(format_args!("this {} {words}", culprit.entity.name()));
    culprit.file.document.locate(error, culprit.slot)
}

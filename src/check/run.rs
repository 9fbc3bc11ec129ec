//! Runs a check: reads the input as far as the level asks, and applies the rules to it.
//!
//! IFC is parsed once. The schema pass, the general rules and the rules for alignments then run
//! beside each other. Their logs are merged in a fixed order, so the findings do not depend on the
//! number of threads.

use std::io::Read;
use std::path::Path;

use rayon::prelude::*;

use super::breaches::{BreachLog, Breaches};
use super::code::RuleCode;
use super::edition::edition_to_check_by;
use super::evaluated::{EvaluatedModel, IfcEvidence, ObjectPlaces, TextPlaces};
use super::finding::{Finding, Findings};
use super::options::CheckOptions;
use super::rule::{CheckLevel, Rule, RuleTest};
use super::rules::rules;
use super::selection::RuleSelection;
use super::stated::StatedFile;
use super::{general, schema};
use crate::error::{ErrorKind, Result};
use crate::files::{Format, Input, ReadOptions};
use crate::graph::Graph;
use crate::ifc;
use crate::model::{Model, Network};
use crate::report::Report;
use crate::schema::Edition;
use crate::step::{Document, syntax_faults};
use crate::threads::{self, Spread};
use crate::warning::{WarningCode, Warnings};

/// Readers' warnings that tell of no flaw, or that a rule says better.
const SAID_ELSEWHERE: &[WarningCode] = &[
    WarningCode::AggregatedLayout,
    WarningCode::BeyondEnd,
    WarningCode::BlankPosition,
    WarningCode::BrokenRecord,
    WarningCode::CurveWithoutAlignment,
    WarningCode::FittedCurve,
    WarningCode::ImpossibleCant,
    WarningCode::IncomingStation,
    WarningCode::MalformedId,
    WarningCode::MissingAttributes,
    WarningCode::NoAlignments,
    WarningCode::NoClosingSegment,
    WarningCode::OtherEdition,
    WarningCode::Overhang,
    WarningCode::PlanCorner,
    WarningCode::PlanGap,
    WarningCode::PlanKink,
    WarningCode::ProfileGap,
    WarningCode::ReferentNotLinear,
    WarningCode::RepeatedId,
    WarningCode::SchemaLabel,
    WarningCode::StalePosition,
    WarningCode::StationLabel,
    WarningCode::StrayNested,
    WarningCode::SurplusAttributes,
    WarningCode::UnknownEntity,
];

impl CheckOptions {
    /// Like [`check`](crate::check()), with these options.
    ///
    /// # Errors
    /// As [`check`](crate::check()), or if no rule has one of the codes to ignore.
    pub fn check(&self, path: impl AsRef<Path>) -> Result<Findings> {
        self.check_input(Input::open(path.as_ref())?)
    }

    /// Like [`Self::check`], from memory or a stream. Messages call the input `name`.
    ///
    /// # Errors
    /// As [`Self::check`].
    pub fn check_from(&self, reader: impl Read, name: &str) -> Result<Findings> {
        self.check_input(Input::from_reader(reader, name)?)
    }

    pub(crate) fn check_input(&self, input: Input) -> Result<Findings> {
        self.validate()?;
        let input = input.in_code_page(self.encoding)?;
        let name = input.name.clone();
        let selection = self.selection();
        let log = match input.format {
            Format::Ifc => check_ifc(&selection, input),
            _ => check_other_format(&selection, input),
        };
        let log = log.map_err(|error| error.in_file(&name))?;
        Ok(findings(&selection, log, &name))
    }
}

fn check_ifc(selection: &RuleSelection, input: Input) -> Result<BreachLog> {
    let mut log = BreachLog::new(selection.limit);
    // The strict reader says again whatever the tolerant one warns of.
    let document = Document::parse_tolerant(input.bytes, &mut Warnings::default())?;
    for fault in syntax_faults(&document) {
        log.of_code(fault.code)
            .add_many((), 1 + fault.unlisted, || fault.error);
    }
    if !selection.wants_test(|test| !matches!(test, RuleTest::Syntax)) {
        return Ok(log);
    }
    let edition = edition_to_check_by(&document, &mut log);
    if edition.is_none() {
        general::official_edition(&document, &mut log);
    }
    let (of_schema, of_content) = threads::join(
        || check_schema(selection, &document, edition),
        || edition.map(|edition| check_content(selection, &document, edition)),
    );
    log.merge(of_schema);
    if let Some(of_content) = of_content {
        log.merge(of_content);
    }
    Ok(log)
}

fn check_schema(
    selection: &RuleSelection,
    document: &Document,
    edition: Option<Edition>,
) -> BreachLog {
    let mut log = BreachLog::new(selection.limit);
    for rule in selection.rules() {
        if let RuleTest::HeaderSchema(test) = rule.test {
            test(document, log.of_code(rule.code));
        }
    }
    if selection.wants_test(|test| matches!(test, RuleTest::Schema | RuleTest::Express)) {
        log.merge(schema::check(document, edition, selection));
    }
    log
}

/// Applies the rules that go beyond the schema.
fn check_content(selection: &RuleSelection, document: &Document, edition: Edition) -> BreachLog {
    if !selection
        .rules()
        .iter()
        .any(|rule| rule.level() == CheckLevel::All)
    {
        return BreachLog::new(selection.limit);
    }
    let graph = Graph::new(document, edition);
    let (mut log, of_alignments) = threads::join(
        || general::check(&graph, selection),
        || check_alignments(selection, &graph),
    );
    log.merge(of_alignments);
    log
}

/// Applies the rules for instances, and then those for the model that is imported from them.
fn check_alignments(selection: &RuleSelection, graph: &Graph<'_>) -> BreachLog {
    let mut log = BreachLog::new(selection.limit);
    let mut report = Report::default();
    let (file, imported) = threads::join(
        || StatedFile::new(graph),
        || ifc::import_as_stated(graph.document(), &mut report),
    );
    apply_rules(selection, &mut log, |test, breaches| match test {
        RuleTest::Instances(test) => test(&file, breaches),
        RuleTest::Nested(test) if file.nests_layouts() => test(&file, breaches),
        _ => {}
    });
    log_report(&report, &mut log);
    let checked = imported.and_then(|(mut model, origins)| {
        let places = ObjectPlaces::Ifc(IfcEvidence {
            file: &file,
            origins: &origins,
        });
        check_model(selection, &mut model, Format::Ifc, &places, &mut log)
    });
    if let Err(error) = checked {
        log.of(RuleCode::Unsound).add(|| error);
    }
    log
}

/// The other formats have no levels of their own, so at the lower two they are only read.
fn check_other_format(selection: &RuleSelection, input: Input) -> Result<BreachLog> {
    let mut log = BreachLog::new(selection.limit);
    let places = ObjectPlaces::Text(TextPlaces::new(&input.bytes));
    let tolerant = ReadOptions {
        keep_going: true,
        ..ReadOptions::default()
    };
    match tolerant.read_input(input) {
        Ok(mut reading) if selection.wants_test(RuleTest::needs_model) => {
            log_report(&reading.report, &mut log);
            let format = reading.source.format;
            check_model(selection, &mut reading.model, format, &places, &mut log)?;
        }
        Ok(_) => {}
        Err(error) if error.kind() == ErrorKind::Invalid => {
            log.of(RuleCode::Unreadable).add(|| error);
        }
        Err(error) => return Err(error),
    }
    Ok(log)
}

/// Reports and removes the unsound parts of `model`, and applies the geometric rules to the rest.
fn check_model(
    selection: &RuleSelection,
    model: &mut Model,
    format: Format,
    places: &ObjectPlaces<'_>,
    log: &mut BreachLog,
) -> Result<()> {
    let (mut network, faults) = Network::build(model)?;
    if !faults.is_empty() {
        for fault in model.remove_unsound()? {
            log.of(RuleCode::Unsound)
                .add(|| places.locate(fault.error, fault.id));
        }
        network = model.network()?;
    }
    let evaluated = EvaluatedModel {
        network: &network,
        places,
        format,
    };
    apply_rules(selection, log, |test, breaches| {
        if let RuleTest::Geometry(test) = test {
            test(&evaluated, breaches);
        }
    });
    Ok(())
}

/// Offers the test of each wanted rule to `run`, in parallel.
fn apply_rules(
    selection: &RuleSelection,
    log: &mut BreachLog,
    run: impl Fn(RuleTest, &mut Breaches) + Sync,
) {
    let apply = |rule: &Rule| {
        let mut breaches = Breaches::new(selection.limit);
        run(rule.test, &mut breaches);
        (rule.code, breaches)
    };
    let mut wanted = selection.rules().to_vec();
    wanted.retain(|rule| rule.level() == CheckLevel::All);
    let found: Vec<_> = wanted.into_par_iter().spread(1).map(apply).collect();
    for (code, breaches) in found {
        log.of_code(code).merge(breaches);
    }
}

/// Logs what a reader skipped as unsound, and what it had to guess as a doubtful reading.
fn log_report(report: &Report, log: &mut BreachLog) {
    let unsound = log.of(RuleCode::Unsound);
    for error in report.skipped() {
        // One broken curve or placement can cost a thousand products, each with the same error.
        match error.instance_id() {
            Some(instance) => unsound.add_once(instance, || error.clone()),
            None => unsound.add(|| error.clone()),
        }
    }
    let doubtful = log.of(RuleCode::DoubtfulReading);
    for warning in report.warnings() {
        if !SAID_ELSEWHERE.contains(&warning.kind()) {
            let count = 1 + warning.repeats();
            doubtful.add_many(warning.code(), count, || warning.first().clone());
        }
    }
}

/// The breaches of the wanted rules, as findings in `file`.
fn findings(selection: &RuleSelection, mut log: BreachLog, file: &str) -> Findings {
    for code in log.codes() {
        debug_assert!(
            rules().any(|rule| rule.code == code),
            "{code} is not in the table"
        );
    }
    let mut findings = Vec::new();
    for rule in selection.rules() {
        let Some(breaches) = log.remove(rule.code) else {
            continue;
        };
        for kind in breaches.into_kinds() {
            findings.extend(Finding::list(rule, kind, file));
        }
    }
    Findings::new(findings)
}

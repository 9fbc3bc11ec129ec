//! Reads an input as far as the level asks, and applies the table's functions to it.

use rayon::prelude::*;

use super::cases::Ledger;
use super::design::{Design, Places, TextPlaces};
use super::outline::Outline;
use super::rule::Test;
use super::{CheckLevel, CheckOptions, Rule, rules, schema};
use crate::error::{Error, ErrorKind, Result};
use crate::files::{Format, Input, ReadOptions};
use crate::graph::Graph;
use crate::ifc::{self, Axes};
use crate::model::{Model, Network};
use crate::report::Report;
use crate::schema::Edition;
use crate::step::Document;
use crate::warning::{WarningCode, Warnings};

/// Readers' warnings that tell of no flaw, or that a rule says better.
const SAID_ELSEWHERE: [WarningCode; 21] = [
    WarningCode::BeyondEnd,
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
    WarningCode::PlanGap,
    WarningCode::PlanKink,
    WarningCode::ProfileGap,
    WarningCode::ReferentNotLinear,
    WarningCode::RepeatedId,
    WarningCode::SchemaLabel,
    WarningCode::StalePosition,
    WarningCode::StrayNested,
    WarningCode::SurplusAttributes,
    WarningCode::UnknownEntity,
];

pub(super) fn on_step(options: &CheckOptions, input: Input, ledger: &mut Ledger) -> Result<()> {
    // The strict reader says again whatever the tolerant one warns of.
    let document = Document::parse_tolerant(input.bytes, &mut Warnings::default())?;
    for fault in document.syntax_faults() {
        ledger
            .of(fault.code)
            .add_many((), 1 + fault.unlisted, || fault.error);
    }
    if options.level == CheckLevel::Syntax {
        return Ok(());
    }
    let edition = schema::edition(&document, ledger);
    let (of_schema, of_alignments) = (ledger.fresh(), ledger.fresh());
    let (of_schema, of_alignments) = rayon::join(
        || schema::check(&document, edition, of_schema),
        || match edition.filter(|_| options.level == CheckLevel::All) {
            Some(edition) => on_alignments(options, &document, edition, of_alignments),
            None => of_alignments,
        },
    );
    ledger.merge(of_schema);
    ledger.merge(of_alignments);
    Ok(())
}

fn on_alignments(
    options: &CheckOptions,
    document: &Document,
    edition: Edition,
    mut ledger: Ledger,
) -> Ledger {
    let (graph, mut report) = (Graph::new(document, edition), Report::default());
    let (outline, imported) = rayon::join(
        || Outline::new(&graph),
        || ifc::import(document, Axes::Auto, false, &mut report),
    );
    apply(options, &mut ledger, |test| match test {
        Test::Instances(test) => Some((test, &outline)),
        Test::Nested(test) => outline.is_modern().then_some((test, &outline)),
        _ => None,
    });
    take_report(&report, &mut ledger);
    let checked = imported.and_then(|(mut model, origins)| {
        on_model(
            options,
            &mut model,
            Format::Ifc,
            &Places::Ifc(&outline, &origins),
            &mut ledger,
        )
    });
    if let Err(error) = checked {
        ledger.of("unsound").add(|| error);
    }
    ledger
}

/// The other formats have no levels of their own, so at the lower two they are only read.
pub(super) fn on_other(options: &CheckOptions, input: Input, ledger: &mut Ledger) -> Result<()> {
    let places = Places::Text(TextPlaces::new(&input.bytes));
    let read = ReadOptions {
        keep_going: true,
        ..ReadOptions::default()
    }
    .read_input(input);
    match read {
        Ok(mut reading) if options.level == CheckLevel::All => {
            take_report(&reading.report, ledger);
            return on_model(
                options,
                &mut reading.model,
                reading.source.format,
                &places,
                ledger,
            );
        }
        Ok(_) => {}
        Err(error) if error.kind() == ErrorKind::Invalid => ledger.of("unreadable").add(|| error),
        Err(error) => return Err(error),
    }
    Ok(())
}

fn on_model(
    options: &CheckOptions,
    model: &mut Model,
    format: Format,
    places: &Places<'_>,
    ledger: &mut Ledger,
) -> Result<()> {
    let judge = |network: Network<'_>, ledger: &mut Ledger| {
        let design = Design {
            network: &network,
            places,
            format,
        };
        apply(options, ledger, |test| {
            if let Test::Geometry(test) = test {
                Some((test, &design))
            } else {
                None
            }
        });
    };
    let (network, faults) = Network::build(model)?;
    if faults.is_empty() {
        judge(network, ledger);
        return Ok(());
    }
    for fault in model.remove_unsound()? {
        ledger
            .of("unsound")
            .add(|| places.locate(fault.error, fault.id));
    }
    judge(model.network()?, ledger);
    Ok(())
}

/// Runs, side by side, the wanted rules for which `choose` gives a function and its subject.
fn apply<'a, S: Sync + 'a, F: Fn(&S, &mut super::cases::Cases)>(
    options: &CheckOptions,
    ledger: &mut Ledger,
    choose: impl Fn(Test) -> Option<(F, &'a S)> + Sync,
) {
    let run = |rule: &Rule| {
        let ((test, subject), mut own) = (choose(rule.test)?, ledger.fresh());
        test(subject, own.of(rule.code));
        Some(own)
    };
    let wanted: Vec<&Rule> = rules().filter(|rule| options.wants(rule)).collect();
    let parts: Vec<Ledger> = wanted.into_par_iter().filter_map(run).collect();
    parts.into_iter().for_each(|part| ledger.merge(part));
}

fn take_report(report: &Report, ledger: &mut Ledger) {
    for error in report.skipped() {
        // One broken curve or placement can cost a thousand products, each with the same error.
        let add = || -> Error { error.clone() };
        match error.instance_id() {
            Some(instance) => ledger.of("unsound").add_once(instance, add),
            None => ledger.of("unsound").add(add),
        }
    }
    for warning in report
        .warnings()
        .iter()
        .filter(|warning| !SAID_ELSEWHERE.contains(&warning.kind()))
    {
        ledger
            .of("doubtful-reading")
            .add_many(warning.code(), 1 + warning.repeats(), || {
                warning.first().clone()
            });
    }
}

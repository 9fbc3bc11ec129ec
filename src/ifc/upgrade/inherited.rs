//! The breaches of the schema that real files have in every edition, and that an upgrade keeps.
//!
//! Only a file's author can mend them. `check` finds every kind of breach; this pass finds the
//! usual three, so that nobody takes an upgraded file to be valid when it is not.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::error::Error;
use crate::graph::{Entity, Graph};
use crate::report::Report;
use crate::schema::Type;
use crate::step::{Slot, Value};
use crate::warning::WarningCode;

/// Instances that one thread takes at a time.
const CHUNK: usize = 1024;

/// Warns of each required value that is unset, each reference to the wrong entity and each repeated
/// GlobalId in the `upgraded` file.
pub(super) fn warn_of_inherited_flaws(upgraded: &Graph<'_>, report: &mut Report) {
    let slots: Vec<Slot> = upgraded.document().slots().collect();
    let chunks = slots.par_chunks(CHUNK);
    let reports: Vec<Report> = chunks
        .map(|slots| review_records(upgraded, slots))
        .collect();
    reports.into_iter().for_each(|part| report.absorb(part));

    let mut seen = FxHashSet::default();
    for id in upgraded.instances_of("IfcRoot") {
        if let Ok(object) = upgraded.get(id)
            && let Some(global_id) = object.text("GlobalId")
            && !seen.insert(global_id.to_owned())
        {
            warn(&object, "repeats the GlobalId of another instance", report);
        }
    }
}

fn review_records(graph: &Graph<'_>, slots: &[Slot]) -> Report {
    let mut report = Report::default();
    for entity in slots.iter().filter_map(|&slot| graph.at(slot).ok()) {
        if let Some(fault) = record_fault(graph, &entity) {
            warn(&entity, &fault, &mut report);
        }
    }
    report
}

fn record_fault(graph: &Graph<'_>, entity: &Entity<'_>) -> Option<String> {
    let attributes = entity.entity_type()?.attributes();
    attributes
        .iter()
        .zip(entity.values())
        .find_map(|(attribute, value)| {
            let name = attribute.name;
            if *value == Value::Unset && !attribute.optional && !attribute.derived {
                return Some(format!("lacks its {name}"));
            }
            let misfit = misfit(graph, &attribute.ty, value)?;
            Some(format!("has an {misfit} as its {name}"))
        })
}

/// The entity of the first instance in `value` that the type `wanted` does not admit.
fn misfit(graph: &Graph<'_>, wanted: &Type, value: &Value<'_>) -> Option<&'static str> {
    match (wanted, value) {
        (Type::Named(name), Value::Reference(id)) => {
            let found = graph.type_of(*id)?;
            (!graph.schema().admits(name, found)).then_some(found.name())
        }
        (Type::Aggregate(list), Value::List(items)) => items
            .iter()
            .find_map(|item| misfit(graph, &list.item, item)),
        _ => None,
    }
}

/// An instance has the same number in both files, but not the same line.
fn warn(entity: &Entity<'_>, fault: &str, report: &mut Report) {
    report.warn(WarningCode::StillInvalid, || {
        let (name, id) = (entity.type_name(), entity.id());
        Error::invalid(format_args!(
            "the upgraded file is not valid: the {name} {id} {fault}"
        ))
        .advise("`chainage check` lists every flaw")
    });
}

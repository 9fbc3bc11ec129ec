//! The breaches of the schema that real files have in every edition, and that an upgrade keeps.
//!
//! Only a file's author can mend them. `check` finds every kind of breach; this pass finds the
//! usual ones, so that nobody takes an upgraded file to be valid when it is not.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::error::{Error, Result};
use crate::graph::{Entity, Graph};
use crate::report::Report;
use crate::schema::Type;
use crate::step::{Slot, Value};
use crate::threads::Spread;
use crate::warning::WarningCode;

/// Instances that one thread takes at a time.
const CHUNK: usize = 1024;

/// The only curve that may show each of these layouts, by the rules ALS007 and ALS008.
const LAYOUT_CURVES: [(&str, &str); 2] = [
    ("IfcAlignmentVertical", "IfcGradientCurve"),
    ("IfcAlignmentCant", "IfcSegmentedReferenceCurve"),
];

/// Warns of each required value that is unset, each reference to the wrong entity, each layout with
/// the wrong kind of curve and each repeated GlobalId in the `upgraded` file.
pub(super) fn warn_of_inherited_flaws(upgraded: &Graph<'_>, report: &mut Report) {
    let slots: Vec<Slot> = upgraded.document().slots().collect();
    let chunks = slots.par_chunks(CHUNK).spread(1);
    let reports: Vec<Report> = chunks
        .map(|slots| review_records(upgraded, slots))
        .collect();
    reports.into_iter().for_each(|part| report.absorb(part));
    warn_of_layout_curves(upgraded, report);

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

/// An upgrade keeps a polyline that shows a layout, as other things may lie along it.
fn warn_of_layout_curves(graph: &Graph<'_>, report: &mut Report) {
    for (entity, wanted) in LAYOUT_CURVES {
        let layouts = graph.instances_of(entity).into_iter();
        for layout in layouts.filter_map(|id| graph.get(id).ok()) {
            let items = shown_items(&layout).unwrap_or_default();
            if let Some(item) = items.iter().find(|item| !item.is_a(wanted)) {
                let fault = format!("is shown by an {}, not an {wanted}", item.type_name());
                warn(&layout, &fault, report);
            }
        }
    }
}

/// The items of all of a product's representations.
fn shown_items<'g>(product: &Entity<'g>) -> Result<Vec<Entity<'g>>> {
    let mut items = Vec::new();
    if let Some(shape) = product.optional_follow("Representation")? {
        for representation in shape.follow_all("Representations")? {
            items.extend(representation.follow_all("Items")?);
        }
    }
    Ok(items)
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

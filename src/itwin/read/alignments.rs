//! Alignments.
//!
//! All plans are read and settled before any profile, because heights depend on the placement of
//! the plan, which may be a parent's.

use super::dump::Dump;
use super::exact_plans::{self, UnsettledAlignment};
use super::instance::{self, EcInstance};
use super::inventory::{Inventory, ModelList};
use super::lifts::Lifts;
use super::{horizontal, object, vertical};
use crate::error::Result;
use crate::itwin::classes;
use crate::model::{Alignment, AlignmentRole};
use crate::report::Report;

/// The sound alignments, in the order of the model that they were written from.
pub(super) fn read<'a>(
    dump: &'a Dump<'a>,
    inventory: &mut Inventory<'a>,
    report: &mut Report,
) -> Vec<Alignment> {
    let mut sources: Vec<_> = instance::elements(dump)
        .filter(|element| element.is(classes::ALIGNMENT))
        .collect();
    sources.sort_by_key(|source| source.order());
    let mut with_plans = Vec::new();
    for source in sources {
        let result = read_with_plan(source, inventory, report);
        with_plans.extend(source.or_skip(report, result));
    }
    exact_plans::settle(&mut with_plans, report);
    let lifts = Lifts::new(with_plans.iter().map(|found| &found.alignment));
    let mut alignments = Vec::new();
    for found in with_plans {
        let lift = lifts.of(&found.alignment).unwrap_or(0.0);
        let result = vertical::add_all(found.source, found.alignment, lift, inventory, report);
        alignments.extend(found.source.or_skip(report, result));
    }
    alignments
}

fn read_with_plan<'a>(
    source: EcInstance<'a>,
    inventory: &mut Inventory<'a>,
    report: &mut Report,
) -> Result<UnsettledAlignment<'a>> {
    let mut alignment = read_without_layouts(source, inventory, report)?;
    let mut in_bis = None;
    if let Some(plan) = source.follow_strictly("horizontal")? {
        in_bis = horizontal::add(plan, &mut alignment, inventory, report)
            .map_err(|error| plan.about(error))?;
    } else if source.has("geom") {
        horizontal::add_from_stroke(source, &mut alignment, report)?;
    }
    Ok(UnsettledAlignment {
        source,
        alignment,
        in_bis,
    })
}

fn read_without_layouts<'a>(
    source: EcInstance<'a>,
    inventory: &mut Inventory<'a>,
    report: &mut Report,
) -> Result<Alignment> {
    let (element, extension) = object::read(source, inventory, report)?;
    let design_alignments = source
        .follow("model")
        .filter(|set| set.is(classes::DESIGN_ALIGNMENTS) && !inventory.is_generated_set(*set))
        .map(|set| inventory.require(set, ModelList::DesignAlignments));
    let key = "linearElementSource";
    let provider = object::reference(source, key, ModelList::Elements, inventory, report);
    let parent = source.parent_alignment();
    let parent = parent.map(|parent| inventory.global_id(parent));
    Ok(Alignment {
        global_id: element.global_id,
        name: element.name,
        description: element.description,
        ifc: element.ifc,
        type_definition: element.type_definition,
        role: role(source),
        design_alignments,
        linear_element_source: provider,
        parent: parent.or(extension.parent),
        start_station: source.number("startStation")?,
        start_value: source.number("startValue")?.unwrap_or(0.0),
        cant: extension.cant,
        property_sets: element.property_sets,
        ..Alignment::default()
    })
}

/// An alignment drives the design unless its category or its model shows otherwise. A dump may have
/// neither.
fn role(alignment: EcInstance<'_>) -> AlignmentRole {
    let category = alignment.follow("category").and_then(EcInstance::code);
    let container = alignment.follow("model");
    let is_outside_sets = container.is_some_and(|set| !set.is(classes::DESIGN_ALIGNMENTS));
    if category == Some(classes::LINEAR_CATEGORY) || is_outside_sets {
        AlignmentRole::Linear
    } else {
        AlignmentRole::Design
    }
}

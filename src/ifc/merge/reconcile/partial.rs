//! Completes the model of a source that holds only part of what a base does.
//!
//! Such a model changes what it states, and the base supplies the rest. An absence is an edit only
//! where the source is known to hold the thing, or the baseline shows that the model once had it.

use std::sync::Arc;

use glam::DVec3;

use super::layouts::restate_alignment;
use super::past::PastFacts;
use super::references::{copy_objects, ids_of};
use super::stations::restate_stations;
use crate::error::Error;
use crate::model::baseline::{Baseline, Fact, Fields, Listed, SourceKind, by_id};
use crate::model::carry::APPROXIMATED;
use crate::model::{GlobalId, LocatedElement, Model, Network, PropertySets, Transform};
use crate::report::{NAMED_IN_WARNING, Report, first_few};
use crate::warning::WarningCode;

/// The fields whose default is a value like any other, and no absence.
const ALWAYS_STATED: [&str; 8] = [
    "placement",
    "startValue",
    "class",
    "basis",
    "orientation",
    "lateralOffsetFromILinearElement",
    "verticalOffsetFromILinearElement",
    "longitudinalOffset",
];

/// The fields that BIS has a place for. The others are in `jsonProperties`, which a program may
/// drop.
const HELD_BY_BIS: [&str; 11] = [
    "name",
    "typeDefinition",
    "parent",
    "subject",
    "role",
    "designAlignments",
    "linearElementSource",
    "startStation",
    "horizontal",
    "mainVertical",
    "otherVerticals",
];

/// Fills in the absent values of objects.
struct Completion<'a> {
    kind: SourceKind,
    baseline: &'a Baseline,
}

/// The model of `source`, whose ids are the base's, with what only the base can know.
pub(super) fn complete(
    source: &Network<'_>,
    kind: SourceKind,
    base: &Network<'_>,
    report: &mut Report,
) -> Model {
    let mut model = source.model.clone();
    for alignment in &mut model.alignments {
        restate_alignment(alignment, kind, source, base, report);
    }
    keep_placements_without_plans(&mut model, base.model);
    if matches!(kind, SourceKind::LandXml | SourceKind::Tables) {
        restate_stations(&mut model, kind, source, base, report);
    }
    for element in &mut model.located_elements {
        restore_basis(element, source, base);
    }
    let baseline = &source.model.baseline;
    Completion { kind, baseline }.fill_model(&mut model, base.model);
    if kind != SourceKind::Itwin {
        add_unstated_objects(&mut model, baseline, base.model, report);
    }
    model
}

/// Other formats apply an alignment's placement to its coordinates, and so lose that of an
/// alignment which has none.
fn keep_placements_without_plans(model: &mut Model, base: &Model) {
    let counterparts = by_id(&base.alignments);
    for alignment in &mut model.alignments {
        if let Some(other) = counterparts.get(&alignment.global_id)
            && alignment.horizontal.is_none()
            && other.horizontal.is_none()
            && alignment.placement == Transform::default()
        {
            alignment.placement = other.placement;
        }
    }
}

/// BIS measures every offset from the 3D centreline. An element that is where the base has it keeps
/// the base's way of saying so.
fn restore_basis(element: &mut LocatedElement, source: &Network<'_>, base: &Network<'_>) {
    let id = element.global_id;
    let Some((other, _)) = base.located(id) else {
        return;
    };
    if element.basis == other.basis || element.along != other.along {
        return;
    }
    let [own, former] = [source, base].map(|network| points_of(network, id));
    let is_near = |(a, b): (&DVec3, &DVec3)| a.distance(*b) <= APPROXIMATED;
    if own.len() == former.len() && own.iter().zip(&former).all(is_near) {
        element.basis = other.basis;
        element.orientation = other.orientation;
        element.locations.clone_from(&other.locations);
    }
}

fn points_of(network: &Network<'_>, element: GlobalId) -> Vec<DVec3> {
    let placements = network.placements_of(element);
    let positions = placements.flat_map(|it| [it.at].into_iter().chain(it.to));
    positions.map(|at| at.frame.origin.into()).collect()
}

fn add_unstated_objects(model: &mut Model, baseline: &Baseline, base: &Model, report: &mut Report) {
    let stated = ids_of(model);
    let is_unstated = |id| !stated.contains(&id) && !baseline.has(id);
    copy_objects(base, is_unstated, model);
    let kept: Vec<String> = base.titles(is_unstated).into_values().collect();
    if !kept.is_empty() {
        report.warn(WarningCode::NotInSource, || {
            Error::invalid(format_args!(
                "the base keeps what the model's source does not hold: {}",
                first_few(&kept, NAMED_IN_WARNING)
            ))
        });
    }
}

impl Completion<'_> {
    fn fill_model(&self, model: &mut Model, base: &Model) {
        let mut header = model.header();
        let past = PastFacts::new(self.baseline, model.project.global_id, header.field_facts());
        self.fill_fields(&mut header, &base.header(), &past);
        // A base keeps its units, and those of the source say nothing of them.
        header.units.clone_from(&base.units);
        model.set_header(header);
        self.fill_list(&mut model.types, &base.types);
        self.fill_list(&mut model.design_alignments, &base.design_alignments);
        self.fill_list(&mut model.elements, &base.elements);
        self.fill_list(&mut model.alignments, &base.alignments);
        self.fill_list(&mut model.located_elements, &base.located_elements);
    }

    fn fill_list<T: Listed>(&self, list: &mut [T], in_base: &[T]) {
        let counterparts = by_id(in_base);
        for object in list {
            let id = object.common().global_id;
            if let Some(&other) = counterparts.get(&id).filter(|other| **other != object) {
                let past = PastFacts::new(self.baseline, id, object.facts());
                self.fill_fields(object, other, &past);
                fill_sets(
                    object.property_sets_mut(),
                    other.common().property_sets,
                    &past,
                );
            }
        }
    }

    fn fill_fields<T: Fields>(&self, object: &mut T, other: &T, past: &PastFacts) {
        for field in T::FIELDS.iter().filter(|field| !self.is_held(field.name)) {
            if field.fact(object).is_none() && past.is_unchanged(None, field.fact(other)) {
                (field.copy)(object, other);
            }
        }
    }

    /// Whether the source is known to have this field if the object has it.
    fn is_held(&self, field: &str) -> bool {
        ALWAYS_STATED.contains(&field)
            || (self.kind == SourceKind::Itwin && HELD_BY_BIS.contains(&field))
    }
}

fn fill_sets(sets: &mut PropertySets, in_base: &PropertySets, past: &PastFacts) {
    for (set, properties) in &in_base.0 {
        if sets.0.get(set) == Some(properties) {
            continue;
        }
        for (name, property) in properties.iter() {
            let was_removed = past.has_field(Fact::of_property(set, name, property));
            if sets.get(set, name).is_none() && !was_removed {
                let own = Arc::make_mut(sets.0.entry(set.clone()).or_default());
                own.insert(name.clone(), property.clone());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Alignment;

    #[test]
    fn the_lists_name_only_fields() {
        let of_alignments = Alignment::FIELDS.iter().map(|field| field.name);
        let of_elements = LocatedElement::FIELDS.iter().map(|field| field.name);
        let names: Vec<_> = of_alignments.chain(of_elements).collect();
        for name in ALWAYS_STATED.iter().chain(&HELD_BY_BIS) {
            assert!(names.contains(name), "{name}");
        }
    }
}

//! The Product Linear Placement template: the links from a product to the alignment that it lies
//! along.

use std::fmt::Display;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::check::breaches::Breaches;
use crate::check::evaluated::{EvaluatedModel, IfcEvidence};
use crate::check::placement::{BrokenLink, ReferenceRole, StatedPlacement};
use crate::check::stated::StatedFile;
use crate::error::Error;
use crate::graph::{Entity, Relation};
use crate::instance_id::InstanceId;
use crate::model::{GlobalId, Transform};

/// Placements and offset curves are followed this far. Real chains have a few links, and a cycle
/// must end.
const LONGEST_CHAIN: usize = 32;

/// `placement-not-linear`: an alignment's referents and elements have a linear placement.
pub(super) fn is_linear(file: &StatedFile<'_>, breaches: &mut Breaches) {
    // These need not be parsed again, and in a sound file they are nearly all.
    let placed_directly: FxHashSet<InstanceId> = file
        .placements
        .iter()
        .filter_map(|placement| placement.product)
        .collect();
    let positions = Relation::read(
        file.graph,
        "IfcRelPositions",
        "RelatingPositioningElement",
        "RelatedProducts",
    );
    for alignment in &file.alignments {
        let alignment = alignment.entity.id();
        for id in products_along(file, &positions, alignment) {
            if !placed_directly.contains(&id)
                && let Ok(product) = file.graph.get(id)
                && !is_under_linear_placement(file, &product)
            {
                breaches.add_once(id, || {
                    product.error(format_args!(
                        "this {} belongs to the alignment {alignment}, but has no linear placement",
                        product.type_name()
                    ))
                });
            }
        }
    }
}

/// The referents that an alignment nests, and the referents and elements that it positions. It also
/// positions other alignments and the facility that it serves, but those as wholes.
fn products_along(
    file: &StatedFile<'_>,
    positions: &Relation,
    alignment: InstanceId,
) -> impl Iterator<Item = InstanceId> {
    let nested = file
        .nested(alignment)
        .filter(|part| file.is_a(*part, "IfcReferent"));
    let positioned = positions
        .related(alignment)
        .map(|link| link.other)
        .filter(|other| file.is_a(*other, "IfcElement") || file.is_a(*other, "IfcReferent"));
    nested.chain(positioned)
}

fn is_under_linear_placement(file: &StatedFile<'_>, product: &Entity<'_>) -> bool {
    chain(file, product.reference("ObjectPlacement"), "PlacementRelTo")
        .any(|placement| file.is_a(placement, "IfcLinearPlacement"))
}

/// `placement-relative-to`: PlacementRelTo is unset or an object placement.
pub(super) fn relative_to(file: &StatedFile<'_>, breaches: &mut Breaches) {
    report_broken_links(file, ReferenceRole::RelativeTo, breaches);
}

/// `placement-distance`: a linear placement leads to a distance expression.
pub(super) fn distance(file: &StatedFile<'_>, breaches: &mut Breaches) {
    report_broken_links(file, ReferenceRole::Distance, breaches);
}

/// `placement-orientation`: the axes are unset, directions or an orientation expression.
pub(super) fn orientation(file: &StatedFile<'_>, breaches: &mut Breaches) {
    report_broken_links(file, ReferenceRole::Orientation, breaches);
}

/// `placement-curve`: the distance is measured along a curve.
pub(super) fn curve(file: &StatedFile<'_>, breaches: &mut Breaches) {
    report_broken_links(file, ReferenceRole::Curve, breaches);
}

fn report_broken_links(file: &StatedFile<'_>, role: ReferenceRole, breaches: &mut Breaches) {
    for placement in &file.placements {
        for link in placement
            .broken_links
            .iter()
            .filter(|link| link.role == role)
        {
            breaches.add_kind(link.attribute, || {
                placement_error(file, placement, broken_link_in_words(file, link))
            });
        }
    }
}

fn broken_link_in_words(file: &StatedFile<'_>, link: &BrokenLink) -> String {
    let found = match link.found {
        Some(id) => match file.type_name(id) {
            Some(name) => format!("{id} is an {name:.80}"),
            None => format!("{id} is not in the file"),
        },
        None => "it refers to nothing".into(),
    };
    format!(
        "is broken: {} of {} must be an {}, but {found}",
        link.attribute, link.owner, link.wanted
    )
}

/// `placement-alignment`: the curve is an alignment's, or is offset from one.
pub(super) fn positioning_element(file: &StatedFile<'_>, breaches: &mut Breaches) {
    let owned = curves_of_positioning_elements(file);
    // Thousands of placements share a few curves.
    let mut verdicts = FxHashMap::default();
    for placement in &file.placements {
        let Some(curve) = placement.curve else {
            continue;
        };
        let is_owned = *verdicts.entry(curve).or_insert_with(|| {
            chain(file, Some(curve), "BasisCurve").any(|basis| owned.contains(&basis))
        });
        if !is_owned {
            breaches.add(|| {
                let name = file.type_name(curve).unwrap_or_default();
                let fault =
                    format!("is measured along the {name} {curve}, which is no alignment's curve");
                placement_error(file, placement, fault)
            });
        }
    }
}

/// The curves in the shapes of alignments, and those in the Axis that older editions give them.
fn curves_of_positioning_elements(file: &StatedFile<'_>) -> FxHashSet<InstanceId> {
    let mut curves: FxHashSet<InstanceId> = file.curves.keys().copied().collect();
    for id in file.graph.instances_of("IfcLinearPositioningElement") {
        if let Ok(element) = file.graph.get(id)
            && let Some(axis) = element.reference("Axis")
        {
            curves.extend(file.with_bases(axis).map(|curve| curve.id()));
        }
    }
    curves
}

/// `placement-origin`: PlacementRelTo is set if the alignment is not placed at the origin.
pub(super) fn origin(model: &EvaluatedModel<'_>, breaches: &mut Breaches) {
    let Some(IfcEvidence { file, origins }) = model.ifc() else {
        return;
    };
    let moved_alignments: FxHashSet<GlobalId> = model
        .centrelines()
        .iter()
        .filter(|line| Transform::from_affine(line.curves.placement) != Transform::default())
        .map(|line| line.alignment.global_id)
        .collect();
    let along_moved: FxHashSet<InstanceId> = origins
        .linear
        .iter()
        .filter(|linear| moved_alignments.contains(&linear.along))
        .map(|linear| linear.placement)
        .collect();
    for placement in &file.placements {
        if !placement.has_relative_to && along_moved.contains(&placement.id) {
            let fault = "has no PlacementRelTo, though its alignment is moved or turned";
            breaches.add(|| placement_error(file, placement, fault));
        }
    }
}

/// `first`, then the instance that its `attribute` refers to, and so on.
fn chain(
    file: &StatedFile<'_>,
    first: Option<InstanceId>,
    attribute: &str,
) -> impl Iterator<Item = InstanceId> {
    let next = |id: &InstanceId| file.graph.get(*id).ok()?.reference(attribute);
    std::iter::successors(first, next).take(LONGEST_CHAIN)
}

/// An error at the product, or at the placement if no product has it. `fault` completes "the
/// placement …".
fn placement_error(
    file: &StatedFile<'_>,
    placement: &StatedPlacement,
    fault: impl Display,
) -> Error {
    let id = placement.id;
    if let Some(product) = placement.product
        && let Some(name) = file.type_name(product)
    {
        return file.error_at(
            product,
            format_args!("the placement {id} of this {name} {fault}"),
        );
    }
    file.error_at(id, format_args!("the placement {fault}"))
}

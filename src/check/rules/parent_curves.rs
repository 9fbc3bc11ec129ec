//! buildingSMART's ALB rules that match the segments of a layout with those of its curve.
//!
//! Each design segment calls for a curve segment with a certain parent curve: an `IfcCircle` for a
//! CIRCULARARC, say. The two lists are compared in order.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use crate::check::breaches::Breaches;
use crate::check::stated::{StatedAlignment, StatedCurve, StatedFile, StatedLayout};
use crate::error::Error;
use crate::graph::Entity;
use crate::ifc::vocabulary::{SegmentKind, current_entity, current_value};
use crate::instance_id::InstanceId;
use crate::model::{CantKind, HorizontalKind, LayoutKind, VerticalKind};

/// ALB022: a layout and its curve have equally many segments.
pub(super) fn segment_counts(file: &StatedFile<'_>, breaches: &mut Breaches) {
    for (layout, curve) in layouts_with_alignment_curves(file) {
        let wanted = parents_of_layout(file, layout).len();
        let found = curve.entity.references("Segments").count();
        if wanted != found {
            breaches.add(|| {
                curve.entity.error(format_args!(
                    "the curve has {found} segments, but the {} layout {} calls for {wanted}",
                    layout.kind.name(),
                    layout.entity.id()
                ))
            });
        }
    }
}

/// ALB023: each curve segment has the parent that its design segment calls for, in the shapes of
/// alignments, of layouts and of segments.
pub(super) fn parent_types(file: &StatedFile<'_>, breaches: &mut Breaches) {
    let mut compared = FxHashSet::default();
    for (layout, curve) in layouts_with_alignment_curves(file).chain(layouts_with_own_curves(file))
    {
        if compared.insert((layout.entity.id(), curve.entity.id())) {
            let wanted = parents_of_layout(file, layout);
            compare_parents(file, &wanted, &curve.segments, &curve.entity, breaches);
        }
    }
    for layout in file.layouts.values() {
        for &segment in &layout.nested {
            compare_segment_shapes(file, layout.kind, segment, breaches);
        }
    }
}

/// How many curve segments stand for a design segment: two for the halves of a Helmert transition.
pub(super) fn curve_segment_count(design_type: &str) -> usize {
    match current_value(design_type) {
        "HELMERTCURVE" => 2,
        _ => 1,
    }
}

/// Each layout with its alignment's curves of the same kind, by rising number.
fn layouts_with_alignment_curves<'a, 'g>(
    file: &'a StatedFile<'g>,
) -> impl Iterator<Item = (&'a StatedLayout<'g>, &'a StatedCurve<'g>)> {
    let mut pairs = BTreeSet::new();
    for alignment in &file.alignments {
        for kind in LayoutKind::ALL {
            pairs.extend(pair_up(file, alignment, kind));
        }
    }
    pairs
        .into_iter()
        .map(|(layout, curve)| (&file.layouts[&layout], &file.curves[&curve]))
}

/// Pairs an alignment's layouts and curves of one kind. A single layout goes with every curve, and
/// several go with the curves in order.
fn pair_up(
    file: &StatedFile<'_>,
    alignment: &StatedAlignment<'_>,
    kind: LayoutKind,
) -> Vec<(InstanceId, InstanceId)> {
    let layouts: Vec<InstanceId> = alignment.layouts_of(kind).collect();
    let curves = alignment.curves.iter().copied();
    let curves = curves.filter(|curve| file.curves[curve].kind == Some(kind));
    match layouts[..] {
        [only] => curves.map(|curve| (only, curve)).collect(),
        _ => layouts.into_iter().zip(curves).collect(),
    }
}

/// Each layout with the segmented curves in its own shapes.
fn layouts_with_own_curves<'a, 'g>(
    file: &'a StatedFile<'g>,
) -> impl Iterator<Item = (&'a StatedLayout<'g>, &'a StatedCurve<'g>)> {
    file.layouts.values().flat_map(|layout| {
        let curves = layout.shapes.iter().flat_map(|shape| file.curves_in(shape));
        curves
            .filter(|curve| curve.kind.is_some())
            .map(move |curve| (layout, curve))
    })
}

/// The parent curve that a design segment calls for.
#[derive(Clone, Copy)]
struct WantedParent<'a> {
    /// The `IfcAlignmentSegment`.
    segment: InstanceId,
    /// The segment's PredefinedType, as the current edition spells it.
    design_type: &'a str,
    /// `None` for a design type that is unknown.
    entity: Option<&'static str>,
}

fn parents_of_layout<'a>(
    file: &'a StatedFile<'_>,
    layout: &StatedLayout<'_>,
) -> Vec<WantedParent<'a>> {
    layout
        .nested
        .iter()
        .flat_map(|&segment| parents_of_segment(file, layout.kind, segment))
        .collect()
}

fn parents_of_segment<'a>(
    file: &'a StatedFile<'_>,
    kind: LayoutKind,
    segment: InstanceId,
) -> impl Iterator<Item = WantedParent<'a>> {
    let stated = file.design_type(segment);
    let design_type = current_value(stated);
    let entity = match kind {
        LayoutKind::Horizontal => parent_entity::<HorizontalKind>(design_type),
        LayoutKind::Vertical => parent_entity::<VerticalKind>(design_type),
        LayoutKind::Cant => parent_entity::<CantKind>(design_type),
    };
    let parent = WantedParent {
        segment,
        design_type,
        entity,
    };
    std::iter::repeat_n(parent, curve_segment_count(stated))
}

fn parent_entity<K: SegmentKind>(design_type: &str) -> Option<&'static str> {
    K::from_ifc(design_type).map(K::parent_curve)
}

/// Compares those of a segment's own shapes that hold only curve segments. ALS004 reports the rest.
fn compare_segment_shapes(
    file: &StatedFile<'_>,
    kind: LayoutKind,
    id: InstanceId,
    breaches: &mut Breaches,
) {
    let Some(segment) = file.segments.get(&id) else {
        return;
    };
    for shape in &segment.shapes {
        let items: Vec<_> = shape.follow_each("Items").flatten().collect();
        if items.iter().all(|item| item.is_a("IfcCurveSegment")) {
            let wanted: Vec<_> = parents_of_segment(file, kind, id).collect();
            compare_parents(file, &wanted, &items, shape, breaches);
        }
    }
}

/// Compares the `curve_segments` of `owner`, a curve or a shape, with what the design calls for.
fn compare_parents(
    file: &StatedFile<'_>,
    wanted: &[WantedParent<'_>],
    curve_segments: &[Entity<'_>],
    owner: &Entity<'_>,
    breaches: &mut Breaches,
) {
    let counts_differ = wanted.len() != curve_segments.len();
    for (parent, curve_segment) in wanted.iter().zip(curve_segments) {
        if let Some(found) = curve_segment.reference("ParentCurve")
            && let Some(found) = file.type_name(found)
            && !parent.is_met_by(found)
        {
            breaches.add_once(curve_segment.id(), || parent.mismatch(curve_segment, found));
            // Once a segment is missing, all that follow it are out of step.
            if counts_differ {
                return;
            }
        }
    }
    if counts_differ {
        breaches.add_kind("count", || {
            owner.error(format_args!(
                "the design calls for {} parent curves here, not {}",
                wanted.len(),
                curve_segments.len()
            ))
        });
    }
}

impl WantedParent<'_> {
    /// Whether a parent curve of the entity `found` will do, under its name in any edition.
    fn is_met_by(&self, found: &str) -> bool {
        let current = match found {
            "IfcPolyline" if self.design_type == "LINE" => "IfcLine",
            "IfcVienneseBend" => "IfcSeventhOrderPolynomialSpiral",
            _ => current_entity(found, None).map_or(found, |current| current.name()),
        };
        self.entity == Some(current)
    }

    fn mismatch(&self, curve_segment: &Entity<'_>, found: &str) -> Error {
        let clause = match self.entity {
            Some(entity) => format!("which calls for an {entity}"),
            None => "which no curve stands for".into(),
        };
        curve_segment.error(format_args!(
            "the parent is an {found}, but the design segment {} is a {:.40}, {clause}",
            self.segment, self.design_type
        ))
    }
}

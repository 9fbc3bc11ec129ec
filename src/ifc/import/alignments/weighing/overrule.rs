//! Puts the shape of a curve in the place of the layout that it disagrees with.
//!
//! The layout stays the same object. Its segments keep their ids, names and tags too, if the curve
//! has as many.

use crate::ifc::import::alignments::draft::AlignmentDraft;
use crate::model::{
    CantAlignment, CantSegment, HorizontalSegment, LayoutKind, SegmentIdentity, VerticalSegment,
};

/// The segments that a curve is read as.
pub(super) enum DrawnSegments {
    Plan(Vec<HorizontalSegment>),
    Profile(Vec<VerticalSegment>),
    Cant(CantAlignment),
}

/// Gives the draft's layout the segments of its curve.
pub(super) fn overrule(draft: &mut AlignmentDraft, drawn: DrawnSegments) {
    let alignment = &mut draft.alignment;
    let (kind, is_one_to_one) = match drawn {
        DrawnSegments::Plan(drawn) => {
            let stated = &mut alignment.horizontal.get_or_insert_default().segments;
            (
                LayoutKind::Horizontal,
                replace(stated, drawn, |segment| &mut segment.identity),
            )
        }
        DrawnSegments::Profile(drawn) => {
            let stated = &mut alignment.main_vertical.get_or_insert_default().segments;
            (
                LayoutKind::Vertical,
                replace(stated, drawn, |segment| &mut segment.identity),
            )
        }
        DrawnSegments::Cant(drawn) => {
            let Some(stated) = &mut alignment.cant else {
                return;
            };
            let drawn = for_rails_apart(&drawn, stated.rail_head_distance);
            (
                LayoutKind::Cant,
                replace(&mut stated.segments, drawn, |segment| &mut segment.identity),
            )
        }
    };
    if !is_one_to_one && let Some(origin) = &mut draft.origin.layouts[kind] {
        origin.empty.splice(..0, origin.segments.drain(..));
    }
}

/// Returns whether there are as many segments as before.
fn replace<S>(
    stated: &mut Vec<S>,
    mut drawn: Vec<S>,
    identity: fn(&mut S) -> &mut SegmentIdentity,
) -> bool {
    let is_one_to_one = stated.len() == drawn.len();
    if is_one_to_one {
        for (old, new) in stated.iter_mut().zip(&mut drawn) {
            std::mem::swap(identity(old), identity(new));
        }
    }
    *stated = drawn;
    is_one_to_one
}

/// Segments with the lift and the roll of `cant`, for rails that are `distance` apart.
fn for_rails_apart(cant: &CantAlignment, distance: f64) -> Vec<CantSegment> {
    let scale = distance / cant.rail_head_distance;
    let moved = |own: [f64; 2], other: [f64; 2]| {
        [0, 1].map(|end| own[end].midpoint(other[end]) + scale * (own[end] - other[end]) / 2.0)
    };
    let segments = cant.segments.iter().map(|segment| {
        let (left, right) = (segment.left(), segment.right());
        let CantSegment {
            kind,
            start_distance,
            length,
            ..
        } = *segment;
        CantSegment::new(
            kind,
            start_distance,
            length,
            moved(left, right),
            moved(right, left),
        )
    });
    segments.collect()
}

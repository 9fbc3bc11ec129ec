//! IFC says many things twice. These rules hold the copy against the original.

use glam::{DVec2, Vec3Swizzles};

use crate::check::breaches::Breaches;
use crate::check::evaluated::{EvaluatedModel, IfcEvidence, MAIN_VARIANT, SegmentRef};
use crate::graph::Entity;
use crate::model::{Centreline, LayoutKind, MILLIMETRE, VerticalKind, VerticalSegment};

/// The official tolerance on each coordinate of a cached position, in metres.
const CACHE_TOLERANCE: f64 = 1e-4;

/// A copy that is more metres off than this was not merely rounded or computed another way.
const STALE: f64 = 0.01;

/// LIP002: a linear placement has a CartesianPosition at its point in x and y.
pub(super) fn cached_position(model: &EvaluatedModel<'_>, breaches: &mut Breaches) {
    let Some(IfcEvidence { file, origins }) = model.ifc() else {
        return;
    };
    for placement in file.placements.iter().filter(|own| !own.has_position) {
        breaches.add_kind("missing", || {
            file.error_at(
                placement.id,
                "the linear placement has no CartesianPosition",
            )
        });
    }
    let mut misses = Vec::new();
    for linear in &origins.linear {
        if let Some(miss) = linear.cache_miss.map(Vec3Swizzles::xy)
            && miss.abs().max_element() > CACHE_TOLERANCE
        {
            misses.push((miss.length(), move || {
                let message = format!(
                    "CartesianPosition is off the computed point by {} in x and {} in y",
                    model.length(miss.x),
                    model.length(miss.y)
                );
                file.error_at(linear.placement, message)
            }));
        }
    }
    breaches.add_largest_first(misses);
}

/// `stale-position`: CartesianPosition is near the linear location, height included.
pub(super) fn stale_position(model: &EvaluatedModel<'_>, breaches: &mut Breaches) {
    let Some(IfcEvidence { file, origins }) = model.ifc() else {
        return;
    };
    let mut misses = Vec::new();
    for linear in &origins.linear {
        if let Some(miss) = linear.cache_miss
            && miss.length() > STALE
        {
            misses.push((miss.length(), move || {
                let message = format!(
                    "CartesianPosition is {} in plan and {} in height from the linear location",
                    model.length(miss.xy().length()),
                    model.length(miss.z.abs())
                );
                file.error_at(linear.placement, message)
            }));
        }
    }
    breaches.add_largest_first(misses);
}

/// `vertical-radius`: the radius of a vertical circle gives the height that its gradients give.
/// ALB012 does the same for parabolas.
pub(super) fn circle_radius(model: &EvaluatedModel<'_>, breaches: &mut Breaches) {
    let Some(ifc) = model.ifc() else {
        return;
    };
    let mut wrong = Vec::new();
    for (place, circle) in model.centrelines().iter().flat_map(vertical_circles) {
        let (Some(radius), Some(stated)) = (circle.radius(), stated_radius(ifc, place)) else {
            continue;
        };
        let stated = stated * model.unit().factor;
        let signed = if ifc.file.has_signed_radii() {
            stated
        } else {
            stated.copysign(radius)
        };
        // Two arcs part by L²/2 times the difference of their curvatures.
        let height = circle.length.powi(2) / 2.0 * (1.0 / signed - 1.0 / radius).abs();
        if height > STALE {
            wrong.push((height, move || {
                let fault = format!(
                    "states the radius {}, but its length and gradients give {}",
                    model.length(stated),
                    model.length(radius)
                );
                model.error_at(place, fault)
            }));
        }
    }
    breaches.add_largest_first(wrong);
}

/// The circular arcs of an alignment's main profile.
fn vertical_circles<'a>(
    line: &'a Centreline<'a>,
) -> impl Iterator<Item = (SegmentRef<'a>, &'a VerticalSegment)> {
    let profile = line.alignment.main_vertical.iter();
    profile
        .flat_map(|layout| layout.segments.iter().enumerate())
        .filter(|(_, segment)| segment.kind == VerticalKind::CircularArc)
        .map(|(index, segment)| (SegmentRef::new(line, LayoutKind::Vertical, index), segment))
}

/// In the file's unit.
fn stated_radius(ifc: IfcEvidence<'_>, segment: SegmentRef<'_>) -> Option<f64> {
    let parameters = ifc.file.parameters(ifc.instance(segment)?)?;
    parameters.value("RadiusOfCurvature").as_real()
}

/// `closing-position`: the closing segment of a layout lies at its end. The model does without
/// closing segments, so the rules for joints do not see them.
pub(super) fn closing_position(model: &EvaluatedModel<'_>, breaches: &mut Breaches) {
    let Some(ifc) = model.ifc() else {
        return;
    };
    let mut misses = Vec::new();
    for line in model.centrelines() {
        for kind in LayoutKind::ALL {
            if let Some(closing) = closing_parameters(ifc, line, kind)
                && let Some(gap) = closing_gap(line, kind, closing, model.unit().factor)
                && gap > MILLIMETRE
            {
                misses.push((gap, move || {
                    closing.error(format_args!(
                        "the closing segment is {} from the end of the {} layout",
                        model.length(gap),
                        kind.name()
                    ))
                }));
            }
        }
    }
    breaches.add_largest_first(misses);
}

/// The design parameters of a layout's last segment, if that has no length.
fn closing_parameters<'a>(
    ifc: IfcEvidence<'a>,
    line: &Centreline<'_>,
    kind: LayoutKind,
) -> Option<&'a Entity<'a>> {
    let (origin, _) = ifc
        .origins
        .layout(line.alignment.global_id, kind, MAIN_VARIANT)?;
    let last = ifc.file.layouts.get(&origin.layout)?.nested.last()?;
    if !origin.empty.contains(last) {
        return None;
    }
    ifc.file.parameters(*last)
}

/// How many metres the start of `closing` lies from the end of its layout. `unit` is the size
/// of the file's unit in metres.
fn closing_gap(
    line: &Centreline<'_>,
    kind: LayoutKind,
    closing: &Entity<'_>,
    unit: f64,
) -> Option<f64> {
    match kind {
        LayoutKind::Horizontal => {
            let point = closing.follow("StartPoint").ok()?;
            let start = DVec2::from_slice(point.reals("Coordinates").ok()?.get(..2)?);
            let end = line.curves.plan.at(line.length()).position;
            Some(end.distance(start * unit))
        }
        LayoutKind::Vertical => {
            let start = DVec2::new(
                closing.real("StartDistAlong").ok()?,
                closing.real("StartHeight").ok()?,
            );
            Some(profile_end(line)?.distance(start * unit))
        }
        LayoutKind::Cant => closing_gap_in_cant(line, closing, unit),
    }
}

/// The gap in distance and in the height of the rail that is further off.
fn closing_gap_in_cant(line: &Centreline<'_>, closing: &Entity<'_>, unit: f64) -> Option<f64> {
    let cant = line.curves.cant.as_ref()?;
    let (index, last) = cant.segments().iter().enumerate().next_back()?;
    let end = cant.at_segment(index, last.length);
    let stated = |attribute| Some(closing.real(attribute).ok()? * unit);
    let along = stated("StartDistAlong")? - last.start - last.length;
    let left = stated("StartCantLeft")? - end.left;
    let right = stated("StartCantRight")? - end.right;
    Some(along.hypot(left.abs().max(right.abs())))
}

/// The distance and the height at which the main profile ends.
fn profile_end(line: &Centreline<'_>) -> Option<DVec2> {
    let profile = line.curves.profile.as_ref()?;
    let (index, last) = profile.segments().iter().enumerate().next_back()?;
    let height = profile.at_segment(index, last.length).height;
    Some(DVec2::new(last.start + last.length, height))
}

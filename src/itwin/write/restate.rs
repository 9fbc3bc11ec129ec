//! Locations in BIS's terms.
//!
//! BIS has a lateral and a vertical offset from the 3D centreline. The model also has an offset
//! along the curve, and offsets from the plan or from the canted track. Such a position is
//! evaluated to its point, and that point is measured again as BIS does.

use glam::DVec3;

use crate::error::Error;
use crate::itwin::extension::Restated;
use crate::itwin::placement::{bis_frame, bis_offsets};
use crate::model::{Basis, Centreline, DistanceExpression, LocatedElement, Location, Network};
use crate::report::Report;
use crate::warning::WarningCode;

/// The steps of the search for the foot of a point. Each gains a digit or more, unless the point is
/// as far off as the curve's centre.
const FOOT_STEPS: usize = 20;

/// The element's locations in BIS's terms, or `None` if they are so already.
pub(super) fn restate(
    element: &LocatedElement,
    network: &Network<'_>,
    tolerance: f64,
    report: &mut Report,
) -> Option<Restated> {
    let line = network.centreline_of(element.along)?;
    let (_, distances) = network.located(element.global_id)?;
    let keeps_numbers = means_the_same_in_bis(element, line, distances);
    if keeps_numbers && element.basis == Basis::Profile {
        return None;
    }
    let mut written = element.locations.clone();
    let mut worst_miss = 0.0_f64;
    if !keeps_numbers {
        let positions = written.iter_mut().flat_map(Location::positions_mut);
        for (position, &distance) in positions.zip(distances) {
            worst_miss = worst_miss.max(restate_position(position, distance, element, line));
        }
    }
    if worst_miss > tolerance {
        report.warn(WarningCode::PositionApproximated, || {
            Error::invalid(format_args!(
                "{} is not square to the 3D centreline, \
                 so its BIS offsets alone put it {worst_miss:.4} m off",
                element.object()
            ))
            .advise("its placement is exact, and so is the location in its jsonProperties")
        });
    }
    Some(Restated {
        basis: element.basis,
        exact: element.locations.clone(),
        written,
    })
}

/// Whether the element's offsets, as they stand, lead to the same points in BIS.
fn means_the_same_in_bis(
    element: &LocatedElement,
    line: &Centreline<'_>,
    distances: &[f64],
) -> bool {
    let is_same_frame = |&at: &f64| line.curves.frame(at, element.basis) == bis_frame(line, at);
    let mut positions = element.positions();
    distances.iter().all(is_same_frame) && positions.all(|p| p.longitudinal_offset == 0.0)
}

/// Puts `position` in BIS's terms, and returns how far the result is from the true point.
fn restate_position(
    position: &mut DistanceExpression,
    distance: f64,
    element: &LocatedElement,
    line: &Centreline<'_>,
) -> f64 {
    let frame = line.curves.frame(distance, element.basis);
    let point = frame.transform_point3(position.offsets());
    // An element is looked up by its distance, so only an offset along the curve changes that. A
    // referent's never changes, since others are measured from it.
    let may_move = position.longitudinal_offset != 0.0 && !element.class.is_referent();
    let shift = if may_move {
        shift_to_foot(point, line, distance)
    } else {
        0.0
    };
    let offsets = bis_offsets(point, line, distance + shift);
    *position = position.with_offsets(DVec3 { x: 0.0, ..offsets });
    let from_start = position.distance_along_from_start.as_mut();
    let from_referent = position.distance_along_from_referent.as_mut();
    for stated in from_start.into_iter().chain(from_referent) {
        *stated += shift;
    }
    offsets.x.abs()
}

/// How far past `distance` the centreline is square to `point`, or 0 if the search gets no nearer.
fn shift_to_foot(point: DVec3, line: &Centreline<'_>, distance: f64) -> f64 {
    let ahead = |distance| bis_offsets(point, line, distance).x;
    let mut shift = 0.0;
    for _ in 0..FOOT_STEPS {
        shift += ahead(distance + shift);
    }
    if ahead(distance + shift).abs() < ahead(distance).abs() {
        shift
    } else {
        0.0
    }
}

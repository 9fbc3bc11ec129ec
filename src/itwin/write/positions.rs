//! Linear locations as aspects.

use glam::{DAffine3, DVec3};
use serde_json::json;

use super::{Writer, related};
use crate::error::Error;
use crate::itwin::classes::{self, AT_POSITION, FROM_POSITION, TO_POSITION};
use crate::itwin::extension::Restated;
use crate::model::{Basis, Centreline, DistanceExpression, GlobalId, LocatedElement, Location};
use crate::warning::WarningCode;

/// Each step towards the foot of a point gains a digit or more, unless the point is as far off as the curve's centre.
const FOOT_STEPS: usize = 20;

/// The frame that BIS's offsets are measured in. An alignment with no profile has no elevation in BIS.
fn bis_frame(line: &Centreline<'_>, distance: f64) -> DAffine3 {
    let mut frame = line.curves.frame(distance, Basis::Profile);
    if line.curves.profile.is_none() && line.curves.placement_in_plan().is_some() {
        frame.translation.z = 0.0;
    }
    frame
}

/// Puts `position` in BIS's terms, and returns how far the result is from the true point.
fn restate(
    line: &Centreline<'_>,
    element: &LocatedElement,
    position: &mut DistanceExpression,
    distance: f64,
) -> f64 {
    let point = line
        .curves
        .frame(distance, element.basis)
        .transform_point3(position.offsets());
    let offsets_at = |distance| {
        let frame = bis_frame(line, distance);
        frame.matrix3.transpose() * (point - frame.translation)
    };
    // The distance is what an element is looked up by, so only an offset along the curve changes it; and never a
    // referent's, which others are measured from.
    let mut shift = 0.0;
    if position.longitudinal_offset != 0.0 && !element.class.is_referent() {
        let foot = (0..FOOT_STEPS).fold(0.0, |shift, _| shift + offsets_at(distance + shift).x);
        shift = if offsets_at(distance + foot).x.abs() < offsets_at(distance).x.abs() {
            foot
        } else {
            0.0
        };
    }
    let offsets = offsets_at(distance + shift);
    *position = position.with_offsets(DVec3 { x: 0.0, ..offsets });
    for distance in [
        &mut position.distance_along_from_start,
        &mut position.distance_along_from_referent,
    ] {
        *distance = distance.map(|distance| distance + shift);
    }
    offsets.x.abs()
}

impl Writer<'_, '_> {
    /// The element's locations in BIS's terms, unless they are so already.
    pub(super) fn restate(&mut self, element: &LocatedElement) -> Option<Restated> {
        let line = self.network.centreline_of(element.along)?;
        let (_, distances) = self.network.located(element.global_id)?;
        let is_same_frame = |&distance: &f64| {
            line.curves.frame(distance, element.basis) == bis_frame(line, distance)
        };
        let is_bis = distances.iter().all(is_same_frame)
            && element.positions().all(|p| p.longitudinal_offset == 0.0);
        if is_bis && element.basis == Basis::Profile {
            return None;
        }
        let mut written = element.locations.clone();
        let positions = written
            .iter_mut()
            .flat_map(Location::positions_mut)
            .zip(distances)
            .filter(|_| !is_bis);
        let miss = positions
            .map(|(position, &distance)| restate(line, element, position, distance))
            .fold(0.0, f64::max);
        if miss > self.tolerance {
            self.report.warn(WarningCode::PositionApproximated, || {
                Error::invalid(format_args!(
                    "{} is not square to the 3D centreline, so its BIS offsets alone put it {miss:.4} m off",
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

    /// Ties `locator` to the alignment, and gives it an aspect for each location.
    pub(super) fn add_aspects(
        &mut self,
        locator: GlobalId,
        along: GlobalId,
        locations: &[Location],
    ) {
        self.relate(classes::ALONG, locator, along);
        for location in locations {
            let (class, owns, names) = match location {
                Location::At(_) => (
                    classes::AT,
                    "LinearReferencing:ILinearlyLocatedOwnsAtLocations",
                    &[AT_POSITION][..],
                ),
                Location::FromTo(..) => (
                    classes::FROM_TO,
                    "LinearReferencing:ILinearlyLocatedOwnsFromToLocations",
                    &[FROM_POSITION, TO_POSITION][..],
                ),
            };
            let mut props =
                json!({"classFullName": class, "element": related(&self.id(locator), owns)});
            for (names, position) in names.iter().zip(location.positions()) {
                props[names.position] = json!(position);
                if let Some(referent) = position.referent {
                    props[names.referent] = related(&self.id(referent), names.relationship);
                }
            }
            self.aspects.push(&props);
        }
    }
}

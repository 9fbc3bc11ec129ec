//! One point to set out.

use glam::{DAffine3, DVec2};

use crate::model::{GlobalId, Point, StakedPlace};
use crate::setting_out::bearing::bearing_of;

/// A smaller curvature, of a radius over 10,000 km, is what rounding leaves at the straight end of
/// a transition.
const STRAIGHT: f64 = 1e-7;

/// One point to set out, in metres and radians.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stake {
    /// The id of the alignment.
    pub alignment: GlobalId,
    /// The name of the main point, such as `TS`, or `ST/BVC` where two coincide. A mere round
    /// station has none.
    pub point: Option<String>,
    /// The distance from the start, in plan.
    pub distance: f64,
    /// The station. An equation has a stake with the station back, and one with the station ahead.
    pub station: f64,
    /// The level offset to the right of the centre line.
    pub offset_right: f64,
    /// The x coordinate, or the easting.
    pub x: f64,
    /// The y coordinate, or the northing.
    pub y: f64,
    /// The profile's height, whatever the offset. `None` where there is no profile.
    pub z: Option<f64>,
    /// The direction of travel, clockwise from the y axis, from 0 up to 2π.
    pub bearing: f64,
    /// The radius of the centre line as designed, positive to the left. `None` on a straight.
    pub radius: Option<f64>,
}

impl Stake {
    /// The stake beside `centre`, which is the point of the alignment at `place`. `to_output` leads
    /// from the project's coordinates to the stake's.
    pub(super) fn new(
        alignment: GlobalId,
        place: &StakedPlace,
        centre: &Point,
        offset_right: f64,
        to_output: &DAffine3,
    ) -> Self {
        let tangent = DVec2::from_angle(centre.direction);
        let in_plan = DVec2::new(centre.x, centre.y) - tangent.perp() * offset_right;
        let position = to_output.transform_point3(in_plan.extend(centre.z.unwrap_or(0.0)));
        let ahead = to_output.transform_vector3(tangent.extend(0.0));
        Self {
            alignment,
            point: place.name.clone(),
            distance: centre.distance,
            station: place.station,
            offset_right,
            x: position.x,
            y: position.y,
            z: centre.z.map(|_| position.z),
            bearing: bearing_of(ahead.truncate().to_angle()),
            radius: (centre.curvature.abs() > STRAIGHT).then(|| centre.curvature.recip()),
        }
    }
}

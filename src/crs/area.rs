//! The part of the earth that a system or a shift is made for.

use glam::DVec2;

use super::longitude::within_half_turn;

/// The length of a degree on a sphere of the earth's mean radius.
const METRES_PER_DEGREE: f64 = 111_195.0;

/// In degrees. A place this near an edge is on it, but for rounding.
const ON_EDGE: f64 = 1e-7;

/// A box of longitudes and latitudes in degrees, which may cross the antimeridian.
#[derive(Clone, Copy, Debug)]
pub(super) struct Area {
    centre: DVec2,
    half_size: DVec2,
}

impl Area {
    /// Reads the four words west, south, east and north.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let mut sides = text.split(' ').map(|side| side.parse::<f64>().ok());
        let mut next = || sides.next().flatten();
        let (west, south, east, north) = (next()?, next()?, next()?, next()?);
        let width = east - west + if east < west { 360.0 } else { 0.0 };
        Some(Self {
            centre: DVec2::new(within_half_turn(west + width / 2.0), south.midpoint(north)),
            half_size: DVec2::new(width, north - south) / 2.0,
        })
    }

    pub(super) fn centre(&self) -> DVec2 {
        self.centre
    }

    /// In degrees of longitude.
    pub(super) fn width(&self) -> f64 {
        2.0 * self.half_size.x
    }

    /// About how many metres a place lies east or west of the box, and how many north or south.
    pub(super) fn gaps(&self, degrees: DVec2) -> DVec2 {
        let away = degrees - self.centre;
        let away = DVec2::new(within_half_turn(away.x), away.y).abs();
        let beyond = (away - self.half_size - ON_EDGE).max(DVec2::ZERO);
        beyond * DVec2::new(degrees.y.to_radians().cos(), 1.0) * METRES_PER_DEGREE
    }

    /// About how many metres a place lies outside the box.
    pub(super) fn gap(&self, degrees: DVec2) -> f64 {
        self.gaps(degrees).length()
    }
}

//! One alignment, ready to be evaluated.

use glam::DVec3;
use rayon::prelude::*;

use super::stationing::Stationing;
use super::{Alignment, Basis, Curves, Frame, MILLIMETRE, Unit, format_station};
use crate::error::{Error, Result};
use crate::geometry::stroke;

/// An alignment with its curves and stations prepared. A [`Network`](super::Network) holds them.
///
/// Distances are measured in plan, from 0 at the start of the horizontal layout.
#[derive(Clone, Debug)]
pub struct Centreline<'m> {
    pub(crate) alignment: &'m Alignment,
    pub(crate) curves: Curves,
    pub(crate) stationing: Stationing,
    /// The unit that messages use.
    pub(crate) unit: &'m Unit,
}

/// A place on a [`Centreline`], in project coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Point {
    /// From the start, in plan.
    pub distance: f64,
    /// The station.
    pub station: f64,
    /// The x coordinate.
    pub x: f64,
    /// The y coordinate.
    pub y: f64,
    /// The profile's height, without the lift of cant. `None` where there is no profile.
    pub z: Option<f64>,
    /// The direction of travel, counter-clockwise from the x axis, from −π to π.
    pub direction: f64,
    /// Rise over run. `None` where there is no profile.
    pub gradient: Option<f64>,
    /// One over the radius in plan, positive to the left.
    pub curvature: f64,
    /// The heights of the left and right rails above the profile. `None` where there is no cant.
    pub cant: Option<[f64; 2]>,
}

impl<'m> Centreline<'m> {
    /// The alignment that it evaluates.
    pub fn alignment(&self) -> &'m Alignment {
        self.alignment
    }

    /// The length in plan: BIS's `LengthValue`.
    pub fn length(&self) -> f64 {
        self.curves.plan.length()
    }

    /// The point at `distance`. Up to a millimetre past an end is that end.
    ///
    /// # Errors
    /// If the distance is further out.
    pub fn at(&self, distance: f64) -> Result<Point> {
        let distance = self.within_ends(distance)?;
        let Curves {
            plan,
            profile,
            cant,
            placement,
        } = &self.curves;
        let plan = plan.at(distance);
        let has_height = profile
            .as_ref()
            .is_some_and(|profile| profile.covers(distance, MILLIMETRE));
        let profile = profile.as_ref().map(|profile| profile.at(distance));
        let cant = cant
            .as_ref()
            .filter(|cant| cant.covers(distance, MILLIMETRE))
            .map(|cant| cant.at(distance));
        let position = placement.transform_point3(
            plan.position
                .extend(profile.as_ref().map_or(0.0, |p| p.height)),
        );
        let tangent = placement.transform_vector3(
            plan.tangent
                .extend(profile.as_ref().map_or(0.0, |p| p.gradient)),
        );
        let run = if placement.matrix3.z_axis == DVec3::Z {
            1.0
        } else {
            tangent.truncate().length()
        };
        Ok(Point {
            distance,
            station: self.station(distance),
            x: position.x,
            y: position.y,
            z: has_height.then_some(position.z),
            direction: tangent.y.atan2(tangent.x),
            gradient: has_height.then_some(tangent.z / run),
            curvature: plan.curvature,
            cant: cant.map(|cant| [cant.left, cant.right]),
        })
    }

    /// The point at `station`.
    ///
    /// # Errors
    /// If no place has this station, or several have; [`Self::distances`] gives them all.
    pub fn at_station(&self, station: f64) -> Result<Point> {
        match self.distances(station)?[..] {
            [distance] => self.at(distance),
            ref all => Err(self.repeated(station, all)),
        }
    }

    /// The curve's frame at `distance`: x along, y to the left, z up.
    ///
    /// # Errors
    /// If the distance is more than a millimetre past an end.
    #[inline]
    pub fn frame(&self, distance: f64, basis: Basis) -> Result<Frame> {
        Ok(Frame::from_affine(
            self.curves.frame(self.within_ends(distance)?, basis),
        ))
    }

    /// The frames at many distances, worked out on all cores.
    ///
    /// # Errors
    /// As [`Self::frame`], for the first distance that is out of range.
    pub fn frames(&self, distances: &[f64], basis: Basis) -> Result<Vec<Frame>> {
        distances
            .iter()
            .try_for_each(|distance| self.within_ends(*distance).map(drop))?;
        let frame = |distance: &f64| {
            Frame::from_affine(self.curves.frame(distance.clamp(0.0, self.length()), basis))
        };
        Ok(distances.par_iter().with_min_len(4096).map(frame).collect())
    }

    /// The station at `distance`. At an equation it is the station ahead.
    pub fn station(&self, distance: f64) -> f64 {
        self.stationing.station(distance)
    }

    /// Every distance that has this station: one, or more where an equation repeats it.
    ///
    /// # Errors
    /// If an equation skips the station, or it lies beyond an end.
    pub fn distances(&self, station: f64) -> Result<Vec<f64>> {
        let found = self.stationing.distances(station, 0.0, self.length());
        if !found.is_empty() {
            return Ok(found);
        }
        let [asked, first, last] =
            [station, self.station(0.0), self.station(self.length())].map(|s| self.station_text(s));
        let skips = |back: f64, ahead: f64| back.min(ahead) < station && station < back.max(ahead);
        let mut equations = self
            .stationing
            .equations()
            .filter(|e| e.ahead.distance > 0.0);
        let message = match equations.find(|e| skips(e.back, e.ahead.station)) {
            Some(equation) => format!(
                "station {asked} does not exist: the equation {} = {} at distance {} skips it",
                self.station_text(equation.back),
                self.station_text(equation.ahead.station),
                self.length_text(equation.ahead.distance),
            ),
            None => {
                format!("station {asked} is out of range: the stations run from {first} to {last}")
            }
        };
        Err(self.about(Error::query(message)))
    }

    /// The path in 3D as a line string whose chords stay within `tolerance` of it. With no profile, z is 0.
    ///
    /// # Errors
    /// If the tolerance is not positive, or asks for more vertices than the limit.
    pub fn stroke(&self, tolerance: f64) -> Result<Vec<[f64; 3]>> {
        let point = |distance| {
            self.curves
                .frame(distance, Basis::Profile)
                .translation
                .into()
        };
        Ok(self
            .stroke_distances(0.0, self.length(), tolerance)?
            .into_iter()
            .map(point)
            .collect())
    }

    pub(crate) fn stroke_distances(&self, from: f64, to: f64, tolerance: f64) -> Result<Vec<f64>> {
        stroke(
            &self.curves.plan,
            self.curves.profile.as_ref(),
            from,
            to,
            tolerance,
        )
        .map_err(|error| self.about(error))
    }

    #[inline]
    fn within_ends(&self, distance: f64) -> Result<f64> {
        if self.curves.covers(distance) {
            Ok(distance.clamp(0.0, self.length()))
        } else {
            Err(self.out_of_range(distance))
        }
    }

    #[cold]
    fn out_of_range(&self, distance: f64) -> Error {
        let [asked, length] = [distance, self.length()].map(|metres| self.length_text(metres));
        self.about(Error::query(format_args!(
            "distance {asked} is out of range: the valid range is 0 to {length}"
        )))
    }

    pub(crate) fn repeated(&self, station: f64, distances: &[f64]) -> Error {
        let places: Vec<_> = distances
            .iter()
            .take(5)
            .map(|distance| self.length_text(*distance))
            .collect();
        let station = self.station_text(station);
        self.about(Error::query(format_args!(
            "an equation repeats station {station}, at distances {}",
            places.join(" and ")
        )))
    }

    pub(crate) fn about(&self, error: Error) -> Error {
        error.context(format_args!("alignment {}", self.alignment.object()))
    }

    pub(crate) fn station_text(&self, station: f64) -> String {
        format_station(station, self.unit)
    }

    pub(crate) fn length_text(&self, metres: f64) -> String {
        self.unit.length_text(metres)
    }
}

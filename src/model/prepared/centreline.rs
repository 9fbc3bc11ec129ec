//! One alignment, ready to be evaluated.

use glam::{DAffine3, DVec3};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::curves::Curves;
use super::placement::{Frame, Placement, Position};
use super::profile_choice::find_profile;
use super::station::StationEquation;
use super::station_text::format_station;
use super::stationing::Stationing;
use crate::error::{Error, ErrorCode, Result};
use crate::geometry::stroke;
use crate::model::data::{
    Alignment, Basis, DistanceExpression, LocatedElement, Location, Unit, VerticalAlignment,
};
use crate::model::tolerance::MILLIMETRE;
use crate::threads::Spread;
use crate::warning::{WarningCode, Warnings};

/// Fewer frames than this are not worth handing to another thread.
const FRAMES_PER_TASK: usize = 4096;

/// A multiple of a step within this many metres of the end is the end but for rounding.
const END_MARGIN: f64 = 1e-9;

/// How many of the distances of a repeated station an error lists.
const LISTED_DISTANCES: usize = 5;

/// An alignment with its curves and stations prepared. A [`Network`](crate::Network) holds one for
/// each alignment that has a plan.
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
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Point {
    /// The distance from the start, in plan.
    pub distance: f64,
    /// The station.
    pub station: f64,
    /// The x coordinate.
    pub x: f64,
    /// The y coordinate.
    pub y: f64,
    /// The profile's height, without the lift of cant. `None` where there is no profile.
    pub z: Option<f64>,
    /// The direction of travel in radians, counter-clockwise from the x axis, from −π to π.
    pub direction: f64,
    /// Rise over run. `None` where there is no profile.
    pub gradient: Option<f64>,
    /// One over the radius in plan, positive to the left.
    pub curvature: f64,
    /// The heights of the left and right rails above the profile. `None` where there is no cant.
    pub cant: Option<[f64; 2]>,
}

impl<'m> Centreline<'m> {
    /// The alignment that this was prepared from.
    pub fn alignment(&self) -> &'m Alignment {
        self.alignment
    }

    /// The length in plan: BIS's `LengthValue`.
    pub fn length(&self) -> f64 {
        self.curves.plan.length()
    }

    /// The profiles of the alignment: the main one, if it has one, and then the further ones.
    pub fn profiles(&self) -> impl Iterator<Item = &'m VerticalAlignment> + use<'m> {
        self.alignment.verticals()
    }

    /// The same alignment with its heights from another of its [`Self::profiles`]. That is chosen
    /// by its name in any letter case, its GlobalId, or its number, counted from 1.
    ///
    /// # Errors
    /// If there is no such profile, or several have the name. The error lists the profiles.
    pub fn with_profile(&self, key: &str) -> Result<Self> {
        let profile = find_profile(self.alignment, key).and_then(VerticalAlignment::prepare);
        let mut line = self.clone();
        line.curves.profile = Some(profile.map_err(|error| self.about(error))?);
        Ok(line)
    }

    /// The point at `distance`. A distance up to a millimetre past an end is taken as that end.
    ///
    /// # Errors
    /// If the distance is more than a millimetre past an end, or is NaN.
    pub fn at(&self, distance: f64) -> Result<Point> {
        let distance = self.within_ends(distance)?;
        let curves = &self.curves;
        let plan = curves.plan.at(distance);
        let has_height = curves.has_profile_at(distance);
        let (height, gradient) = match curves.profile.as_ref().map(|profile| profile.at(distance)) {
            Some(point) => (point.height, point.gradient),
            None => (0.0, 0.0),
        };
        let cant = curves
            .cant
            .as_ref()
            .filter(|cant| cant.covers(distance, MILLIMETRE))
            .map(|cant| cant.at(distance));
        let position = curves
            .placement
            .transform_point3(plan.position.extend(height));
        let tangent = curves
            .placement
            .transform_vector3(plan.tangent.extend(gradient));
        // Unless the placement tilts it, the tangent's length in plan is 1 with no rounding.
        let run = if curves.placement.matrix3.z_axis == DVec3::Z {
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
    /// If no place has this station, or if an equation repeats it. [`Self::distances`] gives every
    /// place of a repeated station.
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
        for &distance in distances {
            self.within_ends(distance)?;
        }
        let frame = |distance: &f64| {
            Frame::from_affine(self.curves.frame(distance.clamp(0.0, self.length()), basis))
        };
        Ok(distances
            .par_iter()
            .spread(FRAMES_PER_TASK)
            .map(frame)
            .collect())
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
        if found.is_empty() {
            return Err(self.no_such_station(station));
        }
        Ok(found)
    }

    /// The distances of many stations, in their order. A station that an equation repeats gives one
    /// for each place, and a warning. NaN, which stands for a gap in the data, gives NaN.
    ///
    /// # Errors
    /// As [`Self::distances`], for the first station that no place has.
    pub fn distances_of_stations(
        &self,
        stations: &[f64],
        warnings: &mut Warnings,
    ) -> Result<Vec<f64>> {
        let mut all = Vec::with_capacity(stations.len());
        for &station in stations {
            if station.is_nan() {
                all.push(station);
                continue;
            }
            let found = self.distances(station)?;
            self.warn_if_repeated(station, &found, warnings);
            all.extend(found);
        }
        Ok(all)
    }

    /// Each multiple of `step` from 0, and then the length.
    ///
    /// # Errors
    /// If the step is not a finite number above 0.
    pub fn distances_every(&self, step: f64) -> Result<impl Iterator<Item = f64> + use<>> {
        if !(step.is_finite() && step > 0.0) {
            return Err(Error::query(format_args!(
                "the step is {step}, but it has to be a number above 0"
            )));
        }
        let length = self.length();
        let multiples = (0_u64..)
            .map(move |count| count as f64 * step)
            .take_while(move |distance| *distance < length - END_MARGIN);
        Ok(multiples.chain([length]))
    }

    /// The distance at which each segment in plan starts, and then the length.
    pub fn segment_ends(&self) -> impl Iterator<Item = f64> + '_ {
        let plan = &self.curves.plan;
        let starts = (0..plan.segments().len()).map(|segment| plan.start_distance(segment));
        starts.chain([self.length()])
    }

    /// The station equations, by rising distance. A referent that agrees with the count to a
    /// millimetre makes none, and neither does one that only states the start station.
    ///
    /// ```
    /// let model = chainage::read("samples/road.ifc")?.model;
    /// for equation in model.network()?.centrelines()[0].equations() {
    ///     println!("{} back = {} ahead", equation.back, equation.ahead);
    /// }
    /// # Ok::<(), chainage::Error>(())
    /// ```
    pub fn equations(&self) -> impl Iterator<Item = StationEquation> + '_ {
        self.stationing
            .equations()
            .filter(|equation| equation.ahead.distance > 0.0)
            .map(StationEquation::new)
    }

    /// The path in 3D as a line string whose chords stay within `tolerance` of it. With no profile,
    /// z is 0 in the alignment's own coordinates.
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

    /// The distances of the vertices that [`Self::stroke`] would give from `from` to `to`.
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

    /// Evaluates each location of `element`. `distances` has the distance of each of its positions.
    pub(in crate::model) fn placements<'e>(
        &self,
        element: &'e LocatedElement,
        distances: &[f64],
    ) -> impl Iterator<Item = Placement<'e>> {
        let mut distances = distances.iter();
        let mut evaluate =
            move |expression| Some(self.position(element, expression, *distances.next()?));
        let locations = element.locations.iter().enumerate();
        locations.filter_map(move |(index, location)| {
            let (at, to) = match location {
                Location::At(at) => (evaluate(at)?, None),
                Location::FromTo(from, to) => (evaluate(from)?, evaluate(to)),
            };
            Some(Placement {
                element,
                index,
                at,
                to,
            })
        })
    }

    /// Evaluates one position of `element`, whose `distance` has been resolved already.
    pub(crate) fn position(
        &self,
        element: &LocatedElement,
        expression: &DistanceExpression,
        distance: f64,
    ) -> Position {
        let from_curve =
            DAffine3::from_mat3_translation(element.orientation.matrix(), expression.offsets());
        Position {
            distance,
            station: self.station(distance),
            offset_right: expression.lateral_offset,
            offset_up: expression.vertical_offset,
            offset_along: expression.longitudinal_offset,
            frame: Frame::from_affine(self.curves.frame(distance, element.basis) * from_curve),
        }
    }

    /// The word for the layout, if any, that a place on `basis` needs but that does not reach
    /// `distance`.
    pub(crate) fn layout_short_of(&self, distance: f64, basis: Basis) -> Option<&'static str> {
        let uses_profile = basis != Basis::Plan && self.curves.profile.is_some();
        if !self.curves.covers(distance) {
            Some("plan")
        } else if uses_profile && !self.curves.has_profile_at(distance) {
            Some("profile")
        } else {
            None
        }
    }

    /// Moves a distance that is just past an end onto that end, and refuses one further out.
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
        self.about(
            Error::query(format_args!(
                "distance {asked} is out of range: the valid range is 0 to {length}"
            ))
            .coded(ErrorCode::OutOfRange),
        )
    }

    /// The error for a station that an equation skips, or that lies beyond an end.
    fn no_such_station(&self, station: f64) -> Error {
        let asked = self.station_text(station);
        let skipping = self
            .stationing
            .equations()
            .find(|equation| equation.ahead.distance > 0.0 && equation.jumps_over(station));
        let message = match skipping {
            Some(equation) => format!(
                "station {asked} does not exist: the equation {} = {} at distance {} skips it",
                self.station_text(equation.back),
                self.station_text(equation.ahead.station),
                self.length_text(equation.ahead.distance),
            ),
            None => format!(
                "station {asked} is out of range: the stations run from {} to {}",
                self.station_text(self.station(0.0)),
                self.station_text(self.station(self.length())),
            ),
        };
        self.about(Error::query(message).coded(ErrorCode::OutOfRange))
    }

    /// The error for a station that occurs at several `distances`, where one place was wanted.
    pub(crate) fn repeated(&self, station: f64, distances: &[f64]) -> Error {
        let places: Vec<_> = distances
            .iter()
            .take(LISTED_DISTANCES)
            .map(|distance| self.length_text(*distance))
            .collect();
        let station = self.station_text(station);
        self.about(
            Error::query(format_args!(
                "an equation repeats station {station}, at distances {}",
                places.join(" and ")
            ))
            .coded(ErrorCode::Ambiguous),
        )
    }

    /// Warns if `station` has several `distances`, each of which gets a row.
    pub(super) fn warn_if_repeated(
        &self,
        station: f64,
        distances: &[f64],
        warnings: &mut Warnings,
    ) {
        if distances.len() > 1 {
            warnings.add(WarningCode::RepeatedStation, || {
                self.repeated(station, distances)
                    .advise("there is a row for each place")
            });
        }
    }

    /// Puts the alignment's name and id in front of `error`.
    pub(crate) fn about(&self, error: Error) -> Error {
        error.context(format_args!("alignment {}", self.alignment.object()))
    }

    /// A station for a message, such as `12+345.600`.
    pub(crate) fn station_text(&self, station: f64) -> String {
        format_station(station, self.unit)
    }

    /// A length for a message, with its unit.
    pub(crate) fn length_text(&self, metres: f64) -> String {
        self.unit.length_text(metres)
    }
}

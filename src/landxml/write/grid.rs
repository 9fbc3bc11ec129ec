//! The alignments as they lie on a map that has a scale.
//!
//! LandXML has no transform, and a station in it is a length along its own plan. So every length
//! and radius is taken on the map's grid, and the profile and the cant go with them. The start and
//! each equation keep their place and their station ahead. From there stations count the grid's
//! lengths. The result is a model of its own, which is written as any other.

use glam::{DAffine3, DVec3};

use super::exact;
use super::tilted::StrokedAlignment;
use crate::error::{Error, Result};
use crate::geometry::{Profile, fit_profile, profile_spans};
use crate::model::{
    Alignment, AlignmentStation, Centreline, Curves, DistanceExpression, LayoutMotion,
    LocatedClass, LocatedElement, Location, MILLIMETRE, MapConversion, Model, Network, SAME_SCALE,
    StationRun, Transform, Unit, VerticalAlignment, VerticalSegment, format_station,
    runs_between_equations,
};
use crate::report::Report;
use crate::warning::WarningCode;

/// The share of the tolerance by which a vertical curve may be off and keep its kind.
const KEPT_CURVE: f64 = 0.1;

/// Ends of vertical segments that are closer, in metres, are one joint.
const SAME_JOINT: f64 = 1e-6;

/// Puts alignments onto one map.
struct GridWriter<'a> {
    to_map: DAffine3,
    scale: DVec3,
    /// What stated stations are multiplied by.
    station_scale: f64,
    /// The unit of the file.
    unit: &'a Unit,
    tolerance: f64,
}

/// A model with the alignments of `network` and their stations, whose project coordinates are those
/// of `map`.
pub(super) fn model_on_grid(
    network: &Network<'_>,
    map: &MapConversion,
    unit: &Unit,
    tolerance: f64,
    report: &mut Report,
) -> Result<Model> {
    let writer = GridWriter {
        to_map: map.affine(),
        scale: map.scale.into(),
        station_scale: station_scale(network.model, map),
        unit,
        tolerance,
    };
    let mut model = Model::default();
    model.project = network.model.project.clone();
    model.units = network.model.units.clone();
    model.units.length = unit.clone();
    model.map_conversion = Some(MapConversion {
        crs: map.crs.clone(),
        map_unit: map.map_unit.clone(),
        ..MapConversion::default()
    });
    for line in network.centrelines() {
        let added = writer.add(line, network, &mut model, report);
        added.map_err(|error| line.about(error))?;
    }
    Ok(model)
}

/// Where a model says one foot and its grid has the other, `map` keeps the numbers of the
/// coordinates. The stations keep theirs too.
fn station_scale(model: &Model, map: &MapConversion) -> f64 {
    let stated = model.map_conversion.as_ref().map(|own| own.map_unit.factor);
    let own = stated.filter(|factor| (factor / model.units.length.factor - 1.0).abs() < SAME_SCALE);
    own.map_or(1.0, |factor| map.map_unit.factor / factor)
}

impl GridWriter<'_> {
    fn add(
        &self,
        line: &Centreline<'_>,
        network: &Network<'_>,
        model: &mut Model,
        report: &mut Report,
    ) -> Result<()> {
        let curves = Curves {
            placement: self.to_map * line.curves.placement,
            ..line.curves.clone()
        };
        let mut alignment = Alignment {
            name: line.alignment.name.clone(),
            description: line.alignment.description.clone(),
            start_station: Some(line.station(0.0) * self.station_scale),
            start_value: 0.0,
            placement: Transform::default(),
            ..exact::alignment(line.alignment, network)
        };
        let equations = if let Some(cause) = self.distortion(line) {
            let tolerance = self.tolerance / self.scale.max_element();
            let stroked = StrokedAlignment::new(line, tolerance, &curves)?;
            stroked.warn(cause, self.tolerance, report);
            stroked.replace_layouts(&mut alignment);
            self.equations(line, |distance| stroked.file_distance(distance), report)
        } else {
            let motion = LayoutMotion::new(curves.placement, self.scale.x, self.scale.z);
            self.move_layouts(&mut alignment, &motion)?;
            self.equations(line, |distance| motion.distance(distance), report)
        };
        model.alignments.push(alignment);
        model.located_elements.extend(equations);
        Ok(())
    }

    /// Why the arcs of `line` are no arcs on the map, if they are not.
    fn distortion(&self, line: &Centreline<'_>) -> Option<&'static str> {
        if line.curves.placement_in_plan().is_none() {
            Some("its placement tilts it")
        } else if (self.scale.x - self.scale.y).abs() > SAME_SCALE {
            Some("the map has one scale in x and another in y")
        } else {
            None
        }
    }

    fn move_layouts(&self, alignment: &mut Alignment, motion: &LayoutMotion) -> Result<()> {
        for segment in alignment
            .horizontal
            .iter_mut()
            .flat_map(|plan| &mut plan.segments)
        {
            *segment = motion.horizontal(segment);
            // The sway of a Viennese bend is in proportion to this height.
            let height = segment.gravity_center_line_height;
            segment.gravity_center_line_height = height.map(|height| motion.distance(height));
        }
        let main = alignment.main_vertical.iter_mut();
        for profile in main.chain(&mut alignment.other_verticals) {
            profile.segments = self.moved_profile(profile, motion)?;
        }
        for segment in alignment
            .cant
            .iter_mut()
            .flat_map(|cant| &mut cant.segments)
        {
            *segment = motion.cant(segment);
        }
        Ok(())
    }

    /// Where heights have another scale than lengths, a circle or a clothoid is not quite one any
    /// more. If that shows, parabolas follow the profile.
    fn moved_profile(
        &self,
        profile: &VerticalAlignment,
        motion: &LayoutMotion,
    ) -> Result<Vec<VerticalSegment>> {
        let own = profile.prepare()?;
        let segments = profile.segments.iter().map(|own| motion.vertical(own));
        let moved = VerticalAlignment::new(segments.collect());
        let tolerance = self.tolerance * KEPT_CURVE;
        if greatest_miss(&own, &moved.prepare()?, motion) <= tolerance {
            return Ok(moved.segments);
        }
        let mut fitted = Vec::new();
        for span in profile_spans(&own, SAME_JOINT) {
            let curve = |distance: f64| {
                let point = span.at(distance / self.scale.x);
                (motion.height(point.height), motion.gradient(point.gradient))
            };
            let ends = [span.from, span.to].map(|end| motion.distance(end));
            let fits = fit_profile(curve, &ends, tolerance)?;
            fitted.extend(fits.iter().map(VerticalSegment::from_profile));
        }
        Ok(fitted)
    }

    /// The referents that set the stations of `line`. `on_map` gives the distance on the map of one
    /// in the model.
    fn equations(
        &self,
        line: &Centreline<'_>,
        on_map: impl Fn(f64) -> f64,
        report: &mut Report,
    ) -> Vec<LocatedElement> {
        let runs = runs_between_equations(line);
        let ends = runs[1..].iter().map(|run| run.distance);
        let mut referents = Vec::new();
        let (mut back, mut drift) = (None, 0.0_f64);
        for (own, end) in runs.iter().zip(ends.chain([line.length()])) {
            let run = StationRun {
                distance: on_map(own.distance),
                station: own.station * self.station_scale,
                ..*own
            };
            if back.is_some() || run.decreasing {
                referents.push(self.referent(line, back, run));
            }
            let reached = run.station_at(on_map(end));
            drift = drift.max((reached - own.station_at(end) * self.station_scale).abs());
            back = Some(reached);
        }
        self.warn_of_drift(line, drift, report);
        referents
    }

    fn referent(
        &self,
        line: &Centreline<'_>,
        back: Option<f64>,
        ahead: StationRun,
    ) -> LocatedElement {
        let class = LocatedClass::AlignmentStation(AlignmentStation {
            station: Some(ahead.station),
            incoming_station: back,
            decreasing: ahead.decreasing,
        });
        let location = Location::At(DistanceExpression::absolute(ahead.distance));
        let name = format_station(ahead.station, self.unit);
        LocatedElement::new(&name, class, line.alignment.global_id, location)
    }

    fn warn_of_drift(&self, line: &Centreline<'_>, drift: f64, report: &mut Report) {
        if drift < MILLIMETRE / 2.0 {
            return;
        }
        report.warn(WarningCode::MapScaled, || {
            line.about(Error::invalid(format_args!(
                "lengths, radii and stations are measured on the map, whose scale is {}; stations \
                 are the design's at the start and after each equation, and up to {} from them \
                 in between",
                self.scale.x,
                self.unit.length_text(drift)
            )))
        });
    }
}

/// How far the segments of `moved` are from where `motion` takes those of `own`.
fn greatest_miss(own: &Profile, moved: &Profile, motion: &LayoutMotion) -> f64 {
    let mut greatest: f64 = 0.0;
    for (index, segment) in own.segments().iter().enumerate() {
        for along in [segment.length / 2.0, segment.length] {
            let wanted = motion.height(own.at_segment(index, along).height);
            let found = moved.at_segment(index, motion.distance(along)).height;
            greatest = greatest.max((found - wanted).abs());
        }
    }
    greatest
}

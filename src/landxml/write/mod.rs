//! The model to LandXML 1.2.

mod cant;
mod plan;
mod profile;
mod tilted;

use std::io::Write;

use glam::DAffine3;
use rustc_hash::FxHashMap;

use super::node::Node;
use super::record::{self, AlignmentRecord, ProjectRecord};
use super::units::FileUnits;
use crate::error::{Error, Result};
use crate::geometry::check_tolerance;
use crate::model::{
    Alignment, Centreline, Curves, DistanceExpression, GlobalId, LocatedClass, LocatedElement,
    Location, MILLIMETRE, MapConversion, Model, Network, PropertySets, Unit,
};
use crate::report::Report;
use crate::warning::WarningCode;

const NAMESPACE: &str = "http://www.landxml.org/schema/LandXML-1.2";

/// What the parts of one alignment are written against.
struct Context<'a> {
    line: &'a Centreline<'a>,
    units: FileUnits,
    tolerance: f64,
    /// The station at distance 0.
    start: f64,
}

impl Context<'_> {
    /// The internal station of a distance, in the file's unit.
    fn station(&self, distance: f64) -> f64 {
        (self.start + distance) / self.units.length
    }

    fn warn(&self, report: &mut Report, code: WarningCode, message: std::fmt::Arguments<'_>) {
        report.warn(code, || self.line.about(Error::invalid(message)));
    }
}

/// `time` is ISO 8601, such as `2026-01-31T12:00:00`.
pub(crate) fn write(
    network: &Network<'_>,
    unit: &Unit,
    tolerance: f64,
    time: &str,
    out: &mut dyn Write,
    report: &mut Report,
) -> Result<()> {
    check_tolerance(tolerance)?;
    let model = network.model;
    let (units, map) = (
        FileUnits::for_writing(unit, &model.units.angle, report),
        model.map_conversion.as_ref(),
    );
    let frame = record::file_frame(map).unwrap_or(DAffine3::IDENTITY);
    let mut stations = station_referents(network);
    let mut alignments = Node::new("Alignments");
    for line in network.centrelines() {
        let context = Context {
            line,
            units,
            tolerance,
            start: line.station(0.0),
        };
        let node = alignment(&context, frame, report).map_err(|error| line.about(error))?;
        let record = AlignmentRecord {
            alignment: standing_alone(line.alignment, network),
            stations: stations
                .remove(&line.alignment.global_id)
                .unwrap_or_default(),
        };
        let feature = record::feature(
            &record,
            &record::alignment_subject(&node, [units.length; 2], map),
        );
        alignments.children.push(node.with_children([feature]));
    }
    tell_left_out(network, report);
    let (date, time) = time.split_once('T').unwrap_or_default();
    let root = Node::new("LandXML")
        .with("xmlns", NAMESPACE)
        .with("version", "1.2")
        .with("date", date);
    let root = root
        .with("time", time)
        .with_children(header(model, units, report));
    let root = root.with_children(Some(alignments).filter(|group| !group.children.is_empty()));
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)
        .and_then(|()| root.write(out, 0))
        .map_err(|cause| Error::io("write the LandXML", &cause))
}

fn header(
    model: &Model,
    units: FileUnits,
    report: &mut Report,
) -> impl Iterator<Item = Node<'static>> {
    let system = model
        .map_conversion
        .as_ref()
        .and_then(|map| coordinate_system(map, report));
    let record = ProjectRecord {
        global_id: model.project.global_id,
        map_conversion: model.map_conversion.clone(),
    };
    let project = Node::new("Project")
        .with("name", model.project.name.as_deref().unwrap_or_default())
        .with_optional("desc", model.project.description.as_ref())
        .with_children([record::feature(
            &record,
            &record::project_subject(system.as_ref()),
        )]);
    let application = Node::new("Application")
        .with("name", "chainage")
        .with("version", env!("CARGO_PKG_VERSION"));
    [
        Some(units.to_node()),
        system,
        Some(project),
        Some(application),
    ]
    .into_iter()
    .flatten()
}

fn coordinate_system(map: &MapConversion, report: &mut Report) -> Option<Node<'static>> {
    if record::file_frame(Some(map)).is_none() {
        report.warn(WarningCode::MapScale, || {
            Error::invalid(
                "the map conversion has a scale, so project coordinates are written, with no CoordinateSystem",
            )
        });
        return None;
    }
    let crs = &map.crs;
    let code = crs.name.as_deref().and_then(|name| {
        name.to_uppercase()
            .strip_prefix("EPSG:")?
            .trim()
            .parse::<u32>()
            .ok()
    });
    let node = Node::new("CoordinateSystem")
        .with_optional("name", crs.name.as_ref())
        .with_optional("epsgCode", code);
    let node = node
        .with_optional("desc", crs.description.as_ref())
        .with_optional("ogcWktCode", crs.well_known_text.as_ref());
    let node = node.with_optional("horizontalDatum", crs.geodetic_datum.as_ref());
    Some(node.with_optional("verticalDatum", crs.vertical_datum.as_ref()))
}

fn alignment(context: &Context<'_>, frame: DAffine3, report: &mut Report) -> Result<Node<'static>> {
    let Context { line, units, .. } = *context;
    let curves = Curves {
        placement: frame * line.curves.placement,
        ..line.curves.clone()
    };
    let (length, children) = match curves.placement_in_plan() {
        Some(placement) => {
            let children = [plan::write(context, placement, report)?]
                .into_iter()
                .chain(equations(context, |d| d));
            let profile = profile::write(context, curves.placement.translation.z, report)?;
            (
                line.length(),
                children
                    .chain(profile)
                    .chain(cant::write(context, report))
                    .collect(),
            )
        }
        None => tilted::write(context, &curves, report)?,
    };
    let node = Node::new("Alignment")
        .with("name", line.alignment.object().label())
        .with("length", length / units.length);
    let node = node
        .with("staStart", context.station(0.0))
        .with_optional("desc", line.alignment.description.as_ref());
    Ok(node
        .with("oID", line.alignment.global_id)
        .with_children(children))
}

/// Only places where stations jump or turn are equations. `written` gives the distance in the file of one in the model.
fn equations(context: &Context<'_>, written: impl Fn(f64) -> f64) -> Vec<Node<'static>> {
    let (stationing, unit) = (&context.line.stationing, context.units.length);
    let mut distances: Vec<f64> = stationing
        .marks()
        .map(|mark| mark.ahead.distance)
        .filter(|d| *d > 0.0)
        .collect();
    distances.dedup();
    let (mut from, mut station, mut decreasing) = (0.0, context.start, false);
    let mut nodes = Vec::new();
    for distance in [0.0].into_iter().chain(distances) {
        let (at, ahead, falls) = (
            written(distance),
            stationing.station(distance),
            stationing.run_at(distance).decreasing,
        );
        let back = if decreasing {
            station - (at - from)
        } else {
            station + (at - from)
        };
        if (ahead - back).abs() > MILLIMETRE.min(context.tolerance) || falls != decreasing {
            let node = Node::new("StaEquation")
                .with("staInternal", context.station(at))
                .with("staBack", back / unit);
            nodes.push(
                node.with("staAhead", ahead / unit)
                    .with_optional("staIncrement", falls.then_some("decreasing")),
            );
            (from, station, decreasing) = (at, ahead, falls);
        }
    }
    nodes
}

/// The alignment without its references to what the file does not hold, and without what its attributes say exactly.
fn standing_alone(alignment: &Alignment, network: &Network<'_>) -> Alignment {
    Alignment {
        name: None,
        description: None,
        type_definition: None,
        design_alignments: None,
        linear_element_source: None,
        parent: alignment
            .parent
            .filter(|parent| network.centreline_of(*parent).is_some()),
        property_sets: PropertySets::default(),
        ..alignment.clone()
    }
}

/// For each alignment the referents that set its stations, standing alone likewise.
fn station_referents(network: &Network<'_>) -> FxHashMap<GlobalId, Vec<LocatedElement>> {
    let mut referents: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for (element, line, distances) in network
        .all_located()
        .filter(|(element, ..)| is_station(element))
    {
        let parent = element
            .parent
            .filter(|parent| network.centreline_of(*parent).is_some());
        let property_sets = PropertySets::default();
        let mut alone = LocatedElement {
            type_definition: None,
            subject: None,
            parent,
            property_sets,
            ..element.clone()
        };
        let positions = alone
            .locations
            .iter_mut()
            .flat_map(Location::positions_mut)
            .zip(distances);
        for (position, distance) in positions.filter(|(position, _)| position.referent.is_some()) {
            *position = DistanceExpression::absolute(distance + line.alignment.start_value)
                .with_offsets(position.offsets());
        }
        referents.entry(element.along).or_default().push(alone);
    }
    referents
}

fn is_station(element: &LocatedElement) -> bool {
    matches!(element.class, LocatedClass::AlignmentStation(_))
}

fn tell_left_out(network: &Network<'_>, report: &mut Report) {
    let model = network.model;
    report.leave_out(
        "alignments with no plan",
        model.alignments.len() - network.centrelines().len(),
    );
    report.leave_out(
        "located elements",
        model
            .located_elements
            .iter()
            .filter(|element| !is_station(element))
            .count(),
    );
    report.leave_out(
        "property sets",
        model
            .objects()
            .map(|object| object.property_sets.0.len())
            .sum(),
    );
    report.leave_out("types", model.types.len());
    report.leave_out("sets of design alignments", model.design_alignments.len());
    report.leave_out("elements with no location", model.elements.len());
}

//! The feature collection: a line for each alignment, and a point or a line for each location.
//!
//! Features are written as they are made, one to a line of text.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::degrees::DegreeEncoder;
use super::geometry::GeometryEncoder;
use super::grid::GridEncoder;
use super::properties;
use super::stretch::DrawnStretch;
use crate::crs::{OwnGrid, Reprojection};
use crate::error::{Error, Hint, Result};
use crate::geometry::check_tolerance;
use crate::model::{Centreline, MapConversion, Network, Placement, RepeatCost, Unit};
use crate::report::Report;
use crate::warning::WarningCode;

/// Writes the network's features in WGS 84, with lines that are within `tolerance` metres of the
/// curves. `crs` takes the place of the model's reference system.
pub(crate) fn write(
    network: &Network<'_>,
    crs: Option<&str>,
    tolerance: f64,
    out: &mut dyn Write,
    report: &mut Report,
) -> Result<()> {
    check_size(network, tolerance)?;
    let reprojection = Reprojection::new(network.model, crs, report)?;
    let features = FeatureWriter {
        map: reprojection.conversion(),
        encoder: &DegreeEncoder::new(&reprojection, tolerance),
        out,
        opening: Some(opening("")),
    };
    features.write_all(network, report)?;
    let alignments = network.model.alignments.iter();
    let profiles = alignments.flat_map(|alignment| alignment.verticals());
    report.leave_out("profiles", profiles.count());
    note_what_is_left_out(network, report);
    Ok(())
}

/// As [`write()`], in the coordinates of the model's grid, with heights. The member `crs`, of the
/// format before RFC 7946, names the grid.
pub(crate) fn write_on_map(
    network: &Network<'_>,
    crs: Option<&str>,
    tolerance: f64,
    out: &mut dyn Write,
    report: &mut Report,
) -> Result<()> {
    check_size(network, tolerance)?;
    let grid = OwnGrid::new(network, crs, report)?;
    let features = FeatureWriter {
        map: &grid.conversion,
        encoder: &GridEncoder::new(&grid, tolerance),
        out,
        opening: Some(opening(&format!(r#""crs":{},"#, crs_member(&grid, report)))),
    };
    features.write_all(network, report)?;
    let alignments = network.model.alignments.iter();
    let further = alignments.map(|alignment| alignment.verticals().count().saturating_sub(1));
    report.leave_out("further profiles", further.sum());
    note_what_is_left_out(network, report);
    Ok(())
}

fn check_size(network: &Network<'_>, tolerance: f64) -> Result<()> {
    check_tolerance(tolerance)?;
    network.check_repeats(RepeatCost {
        copies: 0,
        stroke_tolerance: Some(tolerance),
    })
}

/// The text before the first feature. Each of the `members` ends in a comma.
fn opening(members: &str) -> String {
    format!(r#"{{"type":"FeatureCollection",{members}"features":["#)
}

/// `null` says that no system may be assumed.
fn crs_member(grid: &OwnGrid, report: &mut Report) -> Value {
    let Some(code) = grid.code else {
        report.warn(WarningCode::UnnamedGrid, || {
            let unit = Unit::length(grid.plan_unit);
            Error::invalid(format_args!(
                "the grid has no EPSG code, so the GeoJSON does not name it; its unit is the {unit}"
            ))
            .hint(Hint::NameCrs)
        });
        return Value::Null;
    };
    json!({"type": "name", "properties": {"name": format!("urn:ogc:def:crs:EPSG::{code}")}})
}

struct FeatureWriter<'a> {
    map: &'a MapConversion,
    encoder: &'a dyn GeometryEncoder,
    out: &'a mut dyn Write,
    /// What is still to be written before the first feature. That waits until the feature is
    /// ready, so that a model in the wrong system is refused with no output.
    opening: Option<String>,
}

impl FeatureWriter<'_> {
    fn write_all(mut self, network: &Network<'_>, report: &mut Report) -> Result<()> {
        for line in network.centrelines() {
            let written = self.alignment(line, report);
            written.map_err(|error| line.about(error))?;
        }
        for placement in network.placements() {
            if let Some(line) = network.centreline_of(placement.element.along) {
                let written = self.location(&placement, line, report);
                written.map_err(|error| error.context(placement.element.object()))?;
            }
        }
        let opening = self.opening.unwrap_or_default();
        writeln!(self.out, "{opening}\n]}}").map_err(write_failed)
    }

    fn alignment(&mut self, line: &Centreline<'_>, report: &mut Report) -> Result<()> {
        let geometry = self
            .encoder
            .line_string(&DrawnStretch::whole(line), report)?;
        let id = line.alignment.global_id.to_string();
        self.feature(&id, &properties::of_alignment(line), &geometry)
    }

    /// An element's later locations have its GlobalId with `-2`, `-3` and so on as their ids.
    fn location(
        &mut self,
        placement: &Placement<'_>,
        line: &Centreline<'_>,
        report: &mut Report,
    ) -> Result<()> {
        let geometry = match DrawnStretch::of_span(placement, line) {
            Some(span) => self.encoder.line_string(&span, report)?,
            None => self
                .encoder
                .point(placement.at.frame.origin.into(), report)?,
        };
        let properties = properties::of_location(placement, line, self.map);
        let element = placement.element.global_id;
        let id = match placement.index {
            0 => element.to_string(),
            index => format!("{element}-{}", index + 1),
        };
        self.feature(&id, &properties, &geometry)
    }

    fn feature(&mut self, id: &str, properties: &Value, geometry: &str) -> Result<()> {
        let opening = self.opening.take();
        let before = opening.as_deref().unwrap_or(",");
        write!(
            self.out,
            "{before}\n{{\"type\":\"Feature\",\"id\":\"{id}\",\
             \"properties\":{properties},\"geometry\":{geometry}}}"
        )
        .map_err(write_failed)
    }
}

fn write_failed(cause: io::Error) -> Error {
    Error::io("write the GeoJSON", &cause)
}

fn note_what_is_left_out(network: &Network<'_>, report: &mut Report) {
    let alignments = &network.model.alignments;
    let canted = alignments
        .iter()
        .filter(|alignment| alignment.cant.is_some());
    let without_plan = alignments.len() - network.centrelines().len();
    report.leave_out("cant layouts", canted.count());
    report.leave_out("alignments with no plan", without_plan);
    report.leave_out("elements with no location", network.model.elements.len());
    let located = network.model.located_elements.iter();
    report.leave_out("marker shapes", located.filter(|one| one.marker).count());
}

//! The feature collection: a line for each alignment, and a point or a line for each location.
//!
//! Features are written as they are made, one to a line of text.

use std::io::{self, Write};

use serde_json::Value;

use super::geometry::GeometryEncoder;
use super::properties;
use crate::crs::Reprojection;
use crate::error::{Error, Result};
use crate::geometry::check_tolerance;
use crate::model::{Centreline, Network, Placement, RepeatCost};
use crate::report::Report;

const OPENING: &str = r#"{"type":"FeatureCollection","features":["#;

/// Writes the network's features, with lines that are within `tolerance` metres of the curves.
/// `crs` takes the place of the model's reference system.
pub(crate) fn write(
    network: &Network<'_>,
    crs: Option<&str>,
    tolerance: f64,
    out: &mut dyn Write,
    report: &mut Report,
) -> Result<()> {
    check_tolerance(tolerance)?;
    network.check_repeats(RepeatCost {
        copies: 0,
        stroke_tolerance: Some(tolerance),
    })?;
    let reprojection = Reprojection::new(network.model, crs, report)?;
    let mut features = FeatureWriter {
        reprojection: &reprojection,
        encoder: GeometryEncoder::new(&reprojection, tolerance),
        out,
        has_begun: false,
    };
    for line in network.centrelines() {
        let written = features.alignment(line, report);
        written.map_err(|error| line.about(error))?;
    }
    for placement in network.placements() {
        if let Some(line) = network.centreline_of(placement.element.along) {
            let written = features.location(&placement, line, report);
            written.map_err(|error| error.context(placement.element.object()))?;
        }
    }
    features.finish()?;
    note_what_is_left_out(network, report);
    Ok(())
}

struct FeatureWriter<'a> {
    reprojection: &'a Reprojection,
    encoder: GeometryEncoder<'a>,
    out: &'a mut dyn Write,
    /// Nothing is written before the first feature is ready, so that a model in the wrong system
    /// is refused with no output.
    has_begun: bool,
}

impl FeatureWriter<'_> {
    fn alignment(&mut self, line: &Centreline<'_>, report: &mut Report) -> Result<()> {
        let geometry = self.encoder.alignment(line, report)?;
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
        let geometry = self.encoder.location(placement, line, report)?;
        let properties = properties::of_location(placement, line, self.reprojection);
        let element = placement.element.global_id;
        let id = match placement.index {
            0 => element.to_string(),
            index => format!("{element}-{}", index + 1),
        };
        self.feature(&id, &properties, &geometry)
    }

    fn feature(&mut self, id: &str, properties: &Value, geometry: &str) -> Result<()> {
        let before = if self.has_begun { "," } else { OPENING };
        self.has_begun = true;
        write!(
            self.out,
            "{before}\n{{\"type\":\"Feature\",\"id\":\"{id}\",\
             \"properties\":{properties},\"geometry\":{geometry}}}"
        )
        .map_err(write_failed)
    }

    fn finish(self) -> Result<()> {
        let opening = if self.has_begun { "" } else { OPENING };
        writeln!(self.out, "{opening}\n]}}").map_err(write_failed)
    }
}

fn write_failed(cause: io::Error) -> Error {
    Error::io("write the GeoJSON", &cause)
}

fn note_what_is_left_out(network: &Network<'_>, report: &mut Report) {
    let alignments = &network.model.alignments;
    let profiles = alignments
        .iter()
        .flat_map(|alignment| alignment.verticals());
    let canted = alignments
        .iter()
        .filter(|alignment| alignment.cant.is_some());
    let without_plan = alignments.len() - network.centrelines().len();
    report.leave_out("profiles", profiles.count());
    report.leave_out("cant layouts", canted.count());
    report.leave_out("alignments with no plan", without_plan);
    report.leave_out("elements with no location", network.model.elements.len());
    let located = network.model.located_elements.iter();
    report.leave_out("marker shapes", located.filter(|one| one.marker).count());
}

//! The `LandXML` element, and the account of what it has no place for.
//!
//! Each alignment is printed as soon as it is made, so only one is held as a tree.

use std::io::{self, Write};

use glam::DAffine3;

use super::context::AlignmentOutput;
use super::{alignment, exact, grid, header};
use crate::crs;
use crate::error::{Error, Result};
use crate::geometry::check_tolerance;
use crate::landxml::element::XmlElement;
use crate::landxml::names::AlignmentNames;
use crate::landxml::record::{self, AlignmentRecord};
use crate::landxml::units::XmlUnits;
use crate::model::{MapConversion, Network, RepeatCost, Unit};
use crate::report::Report;

const NAMESPACE: &str = "http://www.landxml.org/schema/LandXML-1.2";

/// What a caller chooses of a file.
pub(crate) struct XmlOptions<'a> {
    /// The unit of lengths, instead of the model's or the map's.
    pub(crate) unit: Option<&'a Unit>,
    /// The map whose coordinates are written even if it has a scale.
    pub(crate) map: Option<&'a MapConversion>,
    /// How far an approximation may be off, in metres.
    pub(crate) tolerance: f64,
    /// In ISO 8601, such as `2026-01-31T12:00:00`.
    pub(crate) time: &'a str,
}

/// Writes the alignments of a network.
pub(crate) fn write(
    network: &Network<'_>,
    options: &XmlOptions<'_>,
    out: &mut dyn Write,
    report: &mut Report,
) -> Result<()> {
    check_tolerance(options.tolerance)?;
    network.check_repeats(RepeatCost {
        copies: 1,
        stroke_tolerance: None,
    })?;
    let unit = options.unit.or(options.map.map(|map| &map.map_unit));
    let unit = unit.unwrap_or(&network.model.units.length);
    let own_map = network.model.map_conversion.as_ref();
    let rigid_map = own_map.filter(|map| record::file_frame(map).is_some());
    let map = match (options.map, rigid_map) {
        (None, Some(map)) => Some(unasked_map(network, map, unit, report)),
        (chosen, _) => chosen.cloned(),
    };
    match map.filter(|map| Some(map) != rigid_map) {
        Some(map) => {
            let model = grid::model_on_grid(network, &map, unit, options.tolerance, report)?;
            write_document(&model.network()?, unit, options, out, report)?;
        }
        None => write_document(network, unit, options, out, report)?,
    }
    report_left_out(network, report);
    Ok(())
}

/// The model's own `map`, which has no scale and so is applied unasked. A model may say one foot
/// where its grid has the other. That matters only to a file in another `unit` than the model's.
fn unasked_map(
    network: &Network<'_>,
    map: &MapConversion,
    unit: &Unit,
    report: &mut Report,
) -> MapConversion {
    crs::warn_of_place(network, map, report);
    if unit.factor == network.model.units.length.factor {
        map.clone()
    } else {
        crs::on_grid(map, report)
    }
}

fn write_document(
    network: &Network<'_>,
    unit: &Unit,
    options: &XmlOptions<'_>,
    out: &mut dyn Write,
    report: &mut Report,
) -> Result<()> {
    let units = XmlUnits::for_writing(unit, &network.model.units.angle, report);
    let header = header::write(network.model, units, report);
    write_opening(options.time, &header, out).map_err(write_failed)?;
    if !network.centrelines().is_empty() {
        writeln!(out, "  <Alignments>").map_err(write_failed)?;
        write_alignments(network, units, options.tolerance, out, report)?;
        writeln!(out, "  </Alignments>").map_err(write_failed)?;
    }
    writeln!(out, "</LandXML>").map_err(write_failed)
}

/// All that comes before the alignments.
fn write_opening(time: &str, header: &[XmlElement<'_>], out: &mut dyn Write) -> io::Result<()> {
    let (date, time) = time.split_once('T').unwrap_or_default();
    let root = XmlElement::new("LandXML")
        .with("xmlns", NAMESPACE)
        .with("version", "1.2")
        .with("date", date)
        .with("time", time);
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    root.write_unclosed_tag(out, 0)?;
    writeln!(out, ">")?;
    header.iter().try_for_each(|element| element.write(out, 1))
}

fn write_failed(cause: io::Error) -> Error {
    Error::io("write the LandXML", &cause)
}

/// An `Alignment`, with its record, for each alignment that has a plan.
fn write_alignments(
    network: &Network<'_>,
    units: XmlUnits,
    tolerance: f64,
    out: &mut dyn Write,
    report: &mut Report,
) -> Result<()> {
    let map = network.model.map_conversion.as_ref();
    let to_file = map.and_then(record::file_frame);
    let to_file = to_file.unwrap_or(DAffine3::IDENTITY);
    let mut stations = exact::stations_by_alignment(network);
    let mut names = AlignmentNames::default();
    for line in network.centrelines() {
        let output = AlignmentOutput {
            line,
            name: names.take(line.alignment),
            units,
            tolerance,
            start_station: line.station(0.0),
        };
        let xml = alignment::write(&output, to_file, report).map_err(|error| line.about(error))?;
        let id = line.alignment.global_id;
        let record = AlignmentRecord {
            alignment: exact::alignment(line.alignment, network),
            stations: stations.remove(&id).unwrap_or_default(),
        };
        let feature = record::feature(&record, &record::alignment_subject(&xml, units, map));
        let xml = xml.with_children([feature]);
        xml.write(out, 2).map_err(write_failed)?;
    }
    Ok(())
}

fn report_left_out(network: &Network<'_>, report: &mut Report) {
    let model = network.model;
    let without_plan = model.alignments.len() - network.centrelines().len();
    let located = model.located_elements.iter();
    let located = located.filter(|element| !exact::is_station(element));
    let sets = model.objects().map(|object| object.property_sets.0.len());
    report.leave_out("alignments with no plan", without_plan);
    report.leave_out("located elements", located.count());
    report.leave_out("property sets", sets.sum());
    report.leave_out("types", model.types.len());
    report.leave_out("sets of design alignments", model.design_alignments.len());
    report.leave_out("elements with no location", model.elements.len());
}

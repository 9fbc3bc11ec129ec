//! The whole drawing, and the account of what it does not show.

use std::io::{self, Write};

use super::entity::{DxfEntity, DxfSink};
use super::groups::GroupWriter;
use super::inventory::DxfInventory;
use super::layers::{DxfLayer, LayerContent, LayerTable};
use super::print::EntityPrinter;
use super::sheet::{DxfOptions, DxfSheet};
use super::skeleton::{self, DxfHead};
use super::text::DxfEncoding;
use super::{heights, lettering, located, plan};
use crate::error::{Error, Result};
use crate::model::{Centreline, Network, RepeatCost};
use crate::report::Report;

/// Writes a drawing of the network.
pub(crate) fn write(
    network: &Network<'_>,
    options: &DxfOptions<'_>,
    out: &mut dyn Write,
    report: &mut Report,
) -> Result<()> {
    let sheet = &DxfSheet::new(network, options, report)?;
    network.check_repeats(RepeatCost {
        copies: 1,
        stroke_tolerance: Some(sheet.tolerance),
    })?;
    let inventory = take_inventory(network, sheet)?;
    let encoding = DxfEncoding::suiting(&inventory.characters);
    let layers = LayerTable::new(&inventory.layers, network, encoding);
    let head = DxfHead {
        sheet,
        code_page: encoding.number,
        extents: inventory.extents(),
        layers: &layers.records,
        handles: inventory.handles,
    };
    let mut out = GroupWriter::new(out, skeleton::FIRST_FREE);
    head.print(&mut out);
    out.begin_section("ENTITIES");
    let mut cut_texts = 0;
    draw(network, sheet, &mut |entity| {
        let mut printer = EntityPrinter {
            out: &mut out,
            layer: layers.name(entity.layer),
            encoding,
            cut_texts: &mut cut_texts,
        };
        printer.print(&entity);
        out.status().map_err(write_failed)
    })?;
    out.end_section();
    skeleton::print_objects(&mut out, head.extents);
    report.leave_out("ends of long names", cut_texts);
    report_the_rest(network, sheet, report);
    out.status().map_err(write_failed)
}

fn write_failed(cause: io::Error) -> Error {
    Error::io("write the DXF", &cause)
}

fn take_inventory<'m>(network: &Network<'m>, sheet: &DxfSheet) -> Result<DxfInventory<'m>> {
    let mut inventory = DxfInventory::default();
    draw(network, sheet, &mut |entity| inventory.add(&entity))?;
    Ok(inventory)
}

/// Gives `sink` every entity, in the same order each time.
fn draw<'m>(network: &Network<'m>, sheet: &DxfSheet, sink: &mut DxfSink<'_, 'm>) -> Result<()> {
    for line in network.centrelines() {
        draw_alignment(line, sheet, sink)?;
    }
    for (element, line, _) in network.all_located() {
        for placement in network.placements_of(element.global_id) {
            located::draw(&placement, line, sheet, sink)?;
        }
    }
    Ok(())
}

/// The plan comes after the line in space, so that it is the one that is seen and picked.
fn draw_alignment<'m>(
    line: &Centreline<'m>,
    sheet: &DxfSheet,
    sink: &mut DxfSink<'_, 'm>,
) -> Result<()> {
    let alignment = line.alignment.global_id;
    let mut draw = |content, shape| sink(DxfEntity::new(DxfLayer { alignment, content }, shape));
    heights::draw(line, sheet, &mut draw)?;
    plan::draw(line, sheet, &mut |shape| draw(LayerContent::Plan, shape))?;
    draw(LayerContent::Name, lettering::name(line, sheet)?)?;
    lettering::draw_ticks(line, sheet, &mut draw)?;
    lettering::draw_main_points(line, sheet, &mut draw)
}

/// Reports what is drawn otherwise than the model has it, and what is not drawn.
fn report_the_rest(network: &Network<'_>, sheet: &DxfSheet, report: &mut Report) {
    let model = network.model;
    for line in network.centrelines() {
        plan::note_distortion(line, sheet, report);
        heights::note_missing(line, report);
        report.leave_out("further profiles", line.alignment.other_verticals.len());
        report.leave_out("cant layouts", line.alignment.cant.iter().count());
    }
    let without_plan = model.alignments.len() - network.centrelines().len();
    let sets = model.objects().map(|object| object.property_sets.0.len());
    report.leave_out("alignments with no plan", without_plan);
    report.leave_out("property sets", sets.sum());
    report.leave_out("types", model.types.len());
    report.leave_out("elements with no location", model.elements.len());
}

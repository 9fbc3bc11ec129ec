//! What the rows of a table ask of a product that the model has.

use super::fields::{ALIGNMENT, CLASS, PREDEFINED_TYPE};
use super::location_edit::LocationEdit;
use super::moves::Move;
use super::pairing::pair_rows;
use super::products::{named_line, split_between_alignments};
use super::rotation::requested_orientation;
use super::rounding::TableRounding;
use super::rows::ProductRow;
use super::texts::shows_text;
use crate::error::Result;
use crate::model::{Centreline, LocatedClass, LocatedElement, Network};
use crate::report::Report;
use crate::sheets::read::Row;
use crate::warning::WarningCode;

/// The move that an element's rows ask for, or `None` if they leave it as it is.
pub(super) fn requested_move(
    element: &LocatedElement,
    rows: &[&ProductRow<'_>],
    network: &Network<'_>,
    rounding: &TableRounding,
    report: &mut Report,
) -> Result<Option<Move>> {
    let Some(own_line) = network.centreline_of(element.along) else {
        return Ok(None);
    };
    let placements: Vec<_> = network.placements_of(element.global_id).collect();
    let line = requested_line(rows, own_line, network)?;
    let along = line.alignment.global_id;
    if along != element.along && rows.len() < placements.len() {
        return Err(split_between_alignments(rows[0].row));
    }
    let paired_rows = pair_rows(&placements, rows, rounding)?;

    let edit = LocationEdit {
        line,
        rounding,
        map: network.model.map_conversion.as_ref(),
    };
    let mut locations = element.locations.clone();
    let mut distances = Vec::new();
    for (placement, product) in placements.iter().zip(paired_rows) {
        let location = &mut locations[placement.index];
        match product {
            Some(product) => distances.extend(edit.apply(location, placement, product, report)?),
            None => distances.extend(location.positions().map(|_| None)),
        }
    }
    let new = Move {
        along,
        orientation: requested_orientation(element.orientation, rows, rounding, report)?,
        locations,
        distances,
    };
    if new == Move::staying(element) {
        return Ok(None);
    }
    warn_of_moved_stations(element, &new, rows[0].row, report);
    Ok(Some(new))
}

/// The alignment that all the rows of a product name. An empty cell means its `own`.
fn requested_line<'n, 'm>(
    rows: &[&ProductRow<'_>],
    own: &'n Centreline<'m>,
    network: &'n Network<'m>,
) -> Result<&'n Centreline<'m>> {
    let own_key = network.key(own);
    let mut lines = Vec::new();
    for ProductRow { row, .. } in rows {
        lines.push(match row.text(ALIGNMENT) {
            Some(text) if shows_text(text, &own_key) => own,
            _ => named_line(*row, network)?.unwrap_or(own),
        });
    }
    let first = lines[0].alignment.global_id;
    if lines.iter().any(|line| line.alignment.global_id != first) {
        return Err(split_between_alignments(rows[0].row));
    }
    Ok(lines[0])
}

fn warn_of_moved_stations(element: &LocatedElement, new: &Move, row: Row<'_>, report: &mut Report) {
    if matches!(element.class, LocatedClass::AlignmentStation(_)) && new.distances[0].is_some() {
        report.warn(WarningCode::StationsMoved, || {
            row.fault("stations count from this referent, so those after it change")
                .advise("the stations in the table are taken as those before the move")
        });
    }
}

/// Warns of rows that ask for another class or predefined type, which placing does not change.
pub(super) fn warn_of_other_class(
    element: &LocatedElement,
    rows: &[&ProductRow<'_>],
    report: &mut Report,
) {
    let class = element.ifc_class();
    let without_prefix = class.get("Ifc".len()..);
    let class_names = [
        Some(class),
        without_prefix,
        element.ifc.object_type.as_deref(),
    ];
    let type_names = [element.ifc.predefined_type.as_deref()];
    for ProductRow { row, .. } in rows {
        for (field, names) in [(CLASS, &class_names[..]), (PREDEFINED_TYPE, &type_names)] {
            if let Some(text) = row.text(field)
                && !names
                    .iter()
                    .flatten()
                    .any(|own| own.eq_ignore_ascii_case(text))
            {
                report.warn(WarningCode::ClassKept, || {
                    row.error(field, "a known product keeps its class and type")
                });
            }
        }
    }
}

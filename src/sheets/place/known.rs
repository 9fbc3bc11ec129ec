//! What the rows of a table ask of a product that the model has.

use rustc_hash::FxHashSet;

use super::basis::agreed_basis;
use super::context::PlaceContext;
use super::fields::{ALIGNMENT, CLASS, PREDEFINED_TYPE};
use super::location_edit::LocationEdit;
use super::products::{named_line, split_between_alignments};
use super::rotation::requested_orientation;
use super::rows::ProductRow;
use super::texts::shows_text;
use crate::error::Result;
use crate::model::carry::Move;
use crate::model::{Centreline, GlobalId, LocatedClass, LocatedElement, Network, Placement};
use crate::report::Report;
use crate::sheets::read::Row;
use crate::warning::WarningCode;

/// The move that an element's `rows` ask for, or `None` if they leave it as it is. `paired` has the
/// same rows again, each beside the placement that it is about.
pub(super) fn requested_move(
    element: &LocatedElement,
    rows: &[&ProductRow<'_>],
    paired: &[(Placement<'_>, Option<&ProductRow<'_>>)],
    moved_referents: &FxHashSet<GlobalId>,
    context: &PlaceContext<'_>,
    report: &mut Report,
) -> Result<Option<Move>> {
    let Some(own_line) = context.network.centreline_of(element.along) else {
        return Ok(None);
    };
    let line = requested_line(rows, own_line, context.network)?;
    let along = line.alignment.global_id;
    if along != element.along && rows.len() < paired.len() {
        return Err(split_between_alignments(rows[0].row));
    }
    let edit = LocationEdit {
        element,
        line,
        basis: agreed_basis(rows, Some(element.basis))?.unwrap_or(element.basis),
        context,
        moved_referents,
    };
    let mut locations = element.locations.clone();
    let mut distances = Vec::new();
    for (placement, product) in paired {
        let location = &mut locations[placement.index];
        match product {
            Some(product) => distances.extend(edit.apply(location, placement, product, report)?),
            None => distances.extend(location.positions().map(|_| None)),
        }
    }
    let new = Move {
        along,
        basis: edit.basis,
        orientation: requested_orientation(element.orientation, rows, context.rounding, report)?,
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

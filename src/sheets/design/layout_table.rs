//! What the tables of all layouts share, whether their rows are segments or points.

use super::design_stations::DesignStations;
use super::printed::TABLE_UNIT;
use crate::error::Result;
use crate::model::{HorizontalAlignment, SegmentIdentity, Unit};
use crate::report::Report;
use crate::sheets::options::SheetOptions;
use crate::sheets::read::{NAME, Row, Table, TableField, TableSchema};
use crate::sheets::sheet::Sheet;
use crate::warning::WarningCode;

/// The kind of a segment, or of the curve at a point.
pub(super) const KIND: TableField =
    TableField::text("type predefined_type segment_type type_of_segment kind element curve_type");

/// What the table of a plan gives.
pub(super) struct StatedPlan {
    pub(super) layout: HorizontalAlignment,
    pub(super) stations: DesignStations,
    /// For each segment, the change of lean that makes it sway. Empty if the table can have none.
    pub(super) lean_changes: Vec<f64>,
}

/// The unit of the new model, and of the lengths whose header states none.
pub(super) fn length_unit(options: &SheetOptions) -> Unit {
    options.unit.clone().unwrap_or_else(|| Unit::length(1.0))
}

/// Reads a whole table, which has to have rows.
pub(super) fn read_table(
    sheet: Sheet<'_>,
    schema: &TableSchema,
    options: &SheetOptions,
    report: &mut Report,
) -> Result<Table> {
    let mut table = Table::read(sheet, schema, options, &length_unit(options), report)?;
    if table.is_empty() {
        return Err(table.error("the table has no rows below its header"));
    }
    if let Some(unit) = stated_unit(&table, report)? {
        table.unit = unit;
    }
    Ok(table)
}

/// The unit in the column for it, which counts as one in each header would.
fn stated_unit(table: &Table, report: &mut Report) -> Result<Option<Unit>> {
    let mut stated: Option<Unit> = None;
    for row in Row::all(table) {
        match row.text(TABLE_UNIT).map(str::parse::<Unit>) {
            None => {}
            Some(Err(error)) => {
                report.warn(WarningCode::UnknownColumns, || {
                    row.locate(TABLE_UNIT, error)
                });
            }
            Some(Ok(unit)) if stated.as_ref().is_some_and(|first| *first != unit) => {
                let error = row.error(TABLE_UNIT, "the rows above have another unit");
                return Err(error.advise("give the whole table in one unit"));
            }
            Some(Ok(unit)) => stated = Some(unit),
        }
    }
    Ok(stated)
}

/// The identity of the segments that are made from a row.
pub(super) fn identity(row: Row<'_>) -> SegmentIdentity {
    SegmentIdentity {
        name: row.text(NAME).map(str::to_owned),
        ..SegmentIdentity::default()
    }
}

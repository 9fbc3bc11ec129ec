//! What the tables of all layouts share, whether their rows are segments or points.

use crate::error::Result;
use crate::model::{SegmentIdentity, Unit};
use crate::report::Report;
use crate::sheets::options::SheetOptions;
use crate::sheets::read::{NAME, Row, Table, TableField, TableSchema};
use crate::sheets::sheet::Sheet;

/// The kind of a segment, or of the curve at a point.
pub(super) const KIND: TableField =
    TableField::text("type predefined_type segment_type type_of_segment kind element curve_type");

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
    let table = Table::read(sheet, schema, options, &length_unit(options), report)?;
    if table.is_empty() {
        return Err(table.error("the table has no rows below its header"));
    }
    Ok(table)
}

/// The identity of the segments that are made from a row.
pub(super) fn identity(row: Row<'_>) -> SegmentIdentity {
    SegmentIdentity {
        name: row.text(NAME).map(str::to_owned),
        ..SegmentIdentity::default()
    }
}

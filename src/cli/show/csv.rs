//! Instances as a table with a row for each attribute, since entities differ in their columns.

use std::borrow::Cow;
use std::io::Write;

use super::record::{ShownRecord, TypeSpelling, enumeration_word};
use crate::cli::table::{Cell, TableStyle, TableWriter};
use crate::error::Result;
use crate::instances::Instance;
use crate::model::Unit;
use crate::step::Value;

const COLUMNS: [&str; 5] = ["id", "entity", "attribute", "value", "type"];

/// Rows that are gathered before they are written.
const ROWS_AT_ONCE: usize = 8192;

struct AttributeRow<'f> {
    instance: Instance<'f>,
    spelling: TypeSpelling,
    name: Cow<'f, str>,
    value: Value<'f>,
}

pub(super) fn print<'f>(
    records: impl Iterator<Item = ShownRecord<'f>>,
    out: &mut dyn Write,
) -> Result<()> {
    let mut table = TableWriter::new(out, TableStyle::Csv, &COLUMNS, &Unit::length(1.0))?;
    let mut rows = Vec::new();
    for ShownRecord {
        instance,
        spelling,
        fields,
    } in records
    {
        rows.extend(fields.into_iter().map(|(name, value)| AttributeRow {
            instance,
            spelling,
            name,
            value,
        }));
        if rows.len() >= ROWS_AT_ONCE {
            table.extend(&rows, AttributeRow::fill)?;
            rows.clear();
        }
    }
    table.extend(&rows, AttributeRow::fill)?;
    table.finish()
}

impl AttributeRow<'_> {
    fn fill<'c>(&'c self, row: &mut Vec<Cell<'c>>) {
        let stated_type = self.value.type_name();
        row.extend([
            Cell::text(self.instance.id().number().to_string()),
            Cell::text(self.instance.entity_name()),
            Cell::text(&*self.name),
            value_cell(self.value.untyped()),
            stated_type.map_or(Cell::Empty, |name| Cell::text(self.spelling.of(name))),
        ]);
    }
}

/// A simple value as it is, and any other as STEP spells it.
fn value_cell<'c>(value: &'c Value<'_>) -> Cell<'c> {
    match value {
        Value::Unset => Cell::Empty,
        Value::Real(real) => Cell::ratio(*real),
        Value::String(text) => Cell::text(&**text),
        Value::Enum(name) => Cell::text(enumeration_word(name)),
        other => Cell::text(other.to_string()),
    }
}

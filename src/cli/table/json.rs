//! Rows as the objects of a JSON list, one a line.

use super::cell::{Cell, write_number};

/// Writes a comma and then the row, so that rows can be formatted apart and joined.
pub(super) fn write_row(out: &mut Vec<u8>, columns: &[String], row: &[Cell<'_>]) {
    for (column, (name, cell)) in columns.iter().zip(row).enumerate() {
        out.extend_from_slice(if column == 0 { b",\n  {" } else { b", " });
        write_string(out, name);
        out.extend_from_slice(b": ");
        match cell {
            Cell::Text(text) => write_string(out, text),
            Cell::Number { value, .. } | Cell::Station(value) if value.is_finite() => {
                write_number(out, *value);
            }
            _ => out.extend_from_slice(b"null"),
        }
    }
    out.push(b'}');
}

fn write_string(out: &mut Vec<u8>, text: &str) {
    // Writing a string to memory cannot fail.
    serde_json::to_writer(out, text).unwrap_or_default();
}

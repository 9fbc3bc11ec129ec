//! Rows as CSV that is safe to open in a spreadsheet and to print to a terminal.

use super::cell::{Cell, write_number};

pub(super) fn write_row(out: &mut Vec<u8>, row: &[Cell<'_>]) {
    for (column, cell) in row.iter().enumerate() {
        if column > 0 {
            out.push(b',');
        }
        match cell {
            Cell::Empty => {}
            Cell::Number { value, .. } | Cell::Station(value) => write_number(out, *value),
            Cell::Text(text) => write_text(out, text),
        }
    }
    out.push(b'\n');
}

fn write_text(out: &mut Vec<u8>, text: &str) {
    // Most text is a GlobalId, a class or a simple name.
    if text
        .bytes()
        .all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b' ' | b'_' | b'$' | b'.'))
    {
        return out.extend_from_slice(text.as_bytes());
    }
    let needs_quotes = text.contains([',', ';', '"', '\n', '\r', '\t']);
    if needs_quotes {
        out.push(b'"');
    }
    // After an apostrophe, a spreadsheet takes the rest as text.
    if is_formula(text) {
        out.push(b'\'');
    }
    for character in text.chars() {
        match character {
            '"' => out.extend_from_slice(b"\"\""),
            '\n' | '\r' | '\t' => out.push(character as u8),
            _ if character.is_control() => out.push(b' '),
            _ => out.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }
    if needs_quotes {
        out.push(b'"');
    }
}

/// Whether a spreadsheet would run `text`. A number with a sign is no formula.
fn is_formula(text: &str) -> bool {
    let start = text.trim_start_matches('\'').trim_start_matches(' ');
    let has_operator = start.starts_with(['=', '+', '-', '@', '\t', '\r']);
    let mut rest = text.bytes().skip(1);
    let is_number = rest.all(|byte| byte.is_ascii_digit() || matches!(byte, b'.' | b','));
    text.starts_with('=') || (has_operator && !is_number)
}

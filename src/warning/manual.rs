//! Makes the tables of `docs/warnings.md` from the table of warnings, and holds the page to them.

use std::collections::HashSet;

use super::code::{ROWS, WarningRow};

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/warnings.md");

/// Ends the part of the page that is written by hand.
const MARK: &str =
    "<!-- The rest comes from src/warning/code.rs: UPDATE_DOCS=1 cargo test --lib warning:: -->\n";

/// The heading and the table of one group.
fn section(rows: &[WarningRow]) -> String {
    let mut text = format!("\n## {}\n\n", rows[0].group);
    text += "| Code | Meaning | What to do |\n| --- | --- | --- |\n";
    for row in rows {
        text += &format!("| `{}` | {} | {} |\n", row.code, row.meaning, row.remedy);
    }
    text
}

#[test]
fn the_manual_has_the_table_of_warnings() {
    let page = std::fs::read_to_string(PAGE).unwrap().replace('\r', "");
    let (introduction, _) = page.split_once(MARK).unwrap();
    let groups = ROWS.chunk_by(|a, b| a.group == b.group);
    let sections: String = groups.map(section).collect();
    let current = format!("{introduction}{MARK}{sections}");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        return std::fs::write(PAGE, current).unwrap();
    }
    assert!(page == current, "docs/warnings.md is out of date: {MARK}");
}

#[test]
fn no_two_rows_have_one_code() {
    let mut seen = HashSet::new();
    for row in ROWS {
        assert!(seen.insert(row.code), "{} has two rows", row.code);
    }
}

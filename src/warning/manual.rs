//! Makes the tables of `docs/warnings.md` from the table of warnings, and holds the page to them.

use std::collections::HashSet;

use super::code::{WarningGroup, WarningLevel, WarningRow};
use super::table::GROUPS;

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/warnings.md");

/// Ends the part of the page that is written by hand.
const MARK: &str =
    "<!-- The rest comes from src/warning/table: UPDATE_DOCS=1 cargo test --lib warning:: -->\n";

/// The heading and the table of one group.
fn section(group: &WarningGroup) -> String {
    let mut text = format!("\n## {}\n\n", group.heading);
    text += "| Code | Level | Meaning | What to do |\n| --- | --- | --- | --- |\n";
    for row in group.rows {
        let WarningRow {
            kind,
            meaning,
            remedy,
        } = row;
        let level = match kind.level {
            WarningLevel::Warning => "warning",
            WarningLevel::Note => "note",
        };
        text += &format!("| `{}` | {level} | {meaning} | {remedy} |\n", kind.code);
    }
    text
}

#[test]
fn the_manual_has_the_table_of_warnings() {
    let page = std::fs::read_to_string(PAGE).unwrap().replace('\r', "");
    let (introduction, _) = page.split_once(MARK).unwrap();
    let sections: String = GROUPS.iter().map(section).collect();
    let current = format!("{introduction}{MARK}{sections}");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        return std::fs::write(PAGE, current).unwrap();
    }
    assert!(page == current, "docs/warnings.md is out of date: {MARK}");
}

#[test]
fn no_two_rows_have_one_code() {
    let mut seen = HashSet::new();
    for row in GROUPS.iter().flat_map(|group| group.rows) {
        let code = row.kind.code;
        assert!(seen.insert(code), "{code} has two rows");
    }
}

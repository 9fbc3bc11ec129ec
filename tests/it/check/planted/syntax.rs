//! Faults against ISO 10303-21.

use super::case::{Case, case};
use crate::check::support::{IfcText, SIGNAL};

pub fn structure() -> Vec<Case> {
    let file = IfcText::railway();
    vec![
        case("truncated", file.swap("END-ISO-10303-21;", ""), "truncated"),
        case(
            "unclosed",
            file.add("#9000=IFCPERSON('open"),
            "end of the file",
        ),
        case("no-header", file.swap("HEADER;", ""), "HEADER"),
        case(
            "duplicate-number",
            file.add("#1=IFCCARTESIANPOINT((0.,0.));"),
            "first on line 8",
        ),
        case("stray-text", file.add("a note;"), "neither"),
        case(
            "broken-record",
            file.add("#9000=IFCCARTESIANPOINT((0.,,0.));"),
            "",
        ),
    ]
}

pub fn strings() -> Vec<Case> {
    let file = IfcText::railway();
    let named = |name: &str| file.set(SIGNAL, 2, name);
    let latin = named("'S~'")
        .0
        .bytes()
        .map(|byte| if byte == b'~' { 0xFC } else { byte })
        .collect();

    vec![
        (
            "utf-16",
            format!("\u{feff}{}", file.0)
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect(),
            "UTF-16",
        ),
        case(
            "byte-order-mark",
            IfcText(format!("\u{feff}{}", file.0)),
            "byte-order",
        ),
        ("windows-1252", latin, "Windows-1252"),
        case("raw-utf-8", named("'Süd'"), "outside ASCII"),
        case("control-character", named("'S\u{1}'"), "control"),
        case("bare-backslash", named(r"'C:\temp'"), "backslash"),
        case("bad-escape", named(r"'\X2\D800\X0\'"), "U+FFFD"),
        case(
            "stray-apostrophe",
            named("'St Mary's signal'"),
            "apostrophe",
        ),
    ]
}

pub fn spelling_and_sections() -> Vec<Case> {
    let file = IfcText::railway();
    vec![
        case(
            "lower-case",
            file.swap("IFCSIGNAL", "IfcSignal"),
            "lower case",
        ),
        case(
            "real-spelling",
            file.add("#9000=IFCCARTESIANPOINT((1E-5,0.));"),
            "point",
        ),
        case(
            "huge-integer",
            file.add("#9000=IFCCARTESIANPOINT((99999999999999999999,0.));"),
            "64 bits",
        ),
        case("binary-spelling", file.set(SIGNAL, 2, "\"7F\""), "binary"),
        case(
            "instance-zero",
            file.add("#0=IFCCARTESIANPOINT((0.,0.));"),
            "start at 1",
        ),
        case("empty-statement", file.add(";"), "semicolon"),
        case("sections", file.swap("DATA;", ""), "DATA"),
        case(
            "trailing-text",
            IfcText(file.0.clone() + "signed"),
            "ignored",
        ),
        case(
            "header-entity",
            file.swap("FILE_NAME", "FILE_TITLE"),
            "FILE_NAME",
        ),
        case("header-fields", file.swap(",'2;1'", ""), "fields"),
        (
            "unreadable",
            br#"{"format": "chainage", "version": 1, "alignmnets": []}"#.into(),
            "alignmnets",
        ),
    ]
}

pub fn header() -> Vec<Case> {
    let file = IfcText::railway();
    vec![
        case(
            "header-values",
            file.swap("(''),('')", "(''),()"),
            "organization",
        ),
        case(
            "header-view",
            file.swap("Alignment-basedView", "Ours"),
            "'Ours'",
        ),
        case(
            "header-system",
            file.swap("chainage - chainage - ", ""),
            "Company",
        ),
        case("header-time", file.swap("-01T00:", "-01 00:"), "ISO 8601"),
    ]
}

//! Departures from ISO 10303-21.

use chainage::{ReadOptions, Reading, StepFile};

use super::inputs::{Written, assert_is_the_straight};
use super::twins::{Twins, cases};
use crate::support::common::{edited, read, try_read};
use crate::support::step_text::Ifc;

cases! {
    truncated, unclosed, no_header, duplicate_number, stray_text, sections, trailing_text,
    broken_record, incomplete_instance, windows_1252, bare_backslash, bad_escape, stray_apostrophe,
    huge_integer,
}

const ENDING: &str = "ENDSEC;\nEND-ISO-10303-21;\n";

/// Reads the straight with an edit that leaves its alignment as it is.
fn harmless(old: &str, new: &str) -> Twins<Reading> {
    let twins = Twins::by_edit(&Ifc::straight().text(), old, new).map(read);
    assert_is_the_straight(&twins.flawed.model);
    twins
}

/// Like `harmless`, for a flaw that is refused unless the reader is told to keep going.
fn refused(old: &str, new: &str) -> Twins<Reading> {
    let texts = Twins::by_edit(&Ifc::straight().text(), old, new);
    assert!(try_read(&texts.flawed).is_err());
    let mut options = ReadOptions::default();
    options.keep_going = true;
    let twins = texts.map(|text| options.read_from(text.as_bytes(), "test").unwrap());
    assert_is_the_straight(&twins.flawed.model);
    twins
}

/// Reads the straight with its name spelt in two ways. The flawed spelling has to mean `name`.
fn named(spellings: Twins<&[u8]>, name: &str) -> Twins<Reading> {
    let text = Ifc::straight().text();
    let (before, after) = text.split_once("Line").unwrap();
    let twins = spellings.map(|own| read([before.as_bytes(), own, after.as_bytes()].concat()));
    assert_eq!(twins.flawed.model.alignments[0].name.as_deref(), Some(name));
    twins
}

fn truncated() -> Twins<Reading> {
    refused(ENDING, "")
}

fn unclosed() -> Twins<Reading> {
    refused(ENDING, &format!("/* never closed\n{ENDING}"))
}

fn no_header() -> Twins<Reading> {
    refused("ISO-10303-21;\nHEADER;\n", "")
}

fn duplicate_number() -> Twins<Reading> {
    refused("#15=", "#14=IFCCARTESIANPOINT((7.,7.));\n#15=")
}

fn stray_text() -> Twins<Reading> {
    refused("#15=", "to be checked;\n#15=")
}

fn sections() -> Twins<Reading> {
    harmless("DATA;\n", "")
}

fn trailing_text() -> Twins<Reading> {
    harmless(ENDING, &format!("{ENDING}#14=IFCCARTESIANPOINT((7.,7.));"))
}

fn broken_record() -> Twins<Reading> {
    harmless("FILE_NAME('',", "FILE_NAME(,")
}

#[test]
fn a_broken_relationship_that_no_alignment_needs_is_passed_over() {
    let broken = "#37=IFCRELAGGREGATES('000000000000000000000b',$,$,$,#9,(,));\n#15=";
    harmless("#15=", broken).assert_raises("broken-record");
}

fn incomplete_instance() -> Twins<Written> {
    let twins = Twins::new(Some("Steel"), None).map(|name| {
        let mut file = StepFile::new("IFC4").unwrap();
        file.allow_incomplete(true);
        file.create("IfcMaterial", [("Name", name.into())]).unwrap();
        Written::by(|out| file.write_to(out))
    });
    assert!(twins.flawed.text.contains("#1=IFCMATERIAL($,$,$);"));
    twins
}

fn windows_1252() -> Twins<Reading> {
    named(Twins::new(br"S\X\FCd", b"S\xfcd \x80"), "Süd €")
}

fn bare_backslash() -> Twins<Reading> {
    named(Twins::new(br"up\\down", br"up\down"), r"up\down")
}

fn bad_escape() -> Twins<Reading> {
    // D800 is half of a surrogate pair.
    named(Twins::new(br"\X2\00FC\X0\", br"\X2\D800\X0\"), "\u{fffd}")
}

fn stray_apostrophe() -> Twins<Reading> {
    named(
        Twins::new(b"King''s Cross", b"King's Cross"),
        "King's Cross",
    )
}

fn huge_integer() -> Twins<Written> {
    // 2⁶³ is about 9.2 × 10¹⁸.
    let twins = Twins::new("1000000000000000000", "100000000000000000000").map(|integer| {
        let text = edited(
            &Ifc::straight().text(),
            "'Model',3",
            &format!("'Model',{integer}"),
        );
        let file = StepFile::from_reader(text.as_bytes(), "test").unwrap();
        Written::by(|out| file.write_canonical_to(out))
    });
    let (_, after) = twins.flawed.text.split_once("'Model',").unwrap();
    let (real, _) = after.split_once(',').unwrap();
    assert!(real.contains('.') && real.parse() == Ok(1e20), "{real}");
    twins
}

//! `chainage convert` to DXF.

use super::reader::Drawing;
use crate::support::common::{Desk, try_read};

#[test]
fn the_step_is_in_the_unit_of_the_drawing_and_the_bytes_repeat() {
    let desk = Desk::new();
    desk.ok("convert railway.ifc a.DXF --units ft --every 2500");
    let text = desk.read("a.DXF");
    let drawing = Drawing::parse(text.as_bytes());
    // The line starts at 12,400 m, which is 40,682 ft.
    assert_eq!(
        drawing.texts_on("Main line-Station labels")[..2],
        ["425+00", "450+00"]
    );
    desk.ok("convert railway.ifc b.out --to dxf --units ft --every 2500");
    assert_eq!(desk.read("b.out"), text);
}

#[test]
fn flags_that_do_not_apply_are_refused() {
    let desk = Desk::new();
    for (line, words) in [
        ("convert railway.ifc a.xml --every 10", "only to DXF"),
        ("convert railway.ifc a.json --map", "--map does not apply"),
        ("convert road.ifc a.dxf --map", "map conversion"),
        ("convert railway.ifc railway.ifc --to dxf", "the original"),
    ] {
        let said = desk.refusal(line);
        assert!(said.contains(words), "{line}: {said}");
    }
    assert!(!desk.path("a.dxf").exists());
}

#[test]
fn a_drawing_is_not_read() {
    for head in [
        "  0\r\nSECTION\r\n  2\r\nHEADER\r\n",
        "999\nmade, by hand\n0\nSECTION\n",
        "AutoCAD Binary DXF\r\n\x1a\0",
    ] {
        let error = try_read(head).unwrap_err();
        assert!(error.message().contains("a DXF drawing"), "{error}");
    }
}

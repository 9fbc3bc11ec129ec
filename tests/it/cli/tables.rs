//! What the commands that print tables do with names and units.

use crate::support::common::*;

#[test]
fn a_name_stays_text() {
    let desk = Desk::new();
    desk.write(
        "a.ifc",
        edited(&sample("railway.ifc"), "'S1'", r"'=cmd|\X\1B[2J'"),
    );
    assert!(desk.ok("placements a.ifc").out.contains("=cmd| [2J"));
    assert!(
        desk.table("placements a.ifc")
            .iter()
            .any(|row| row["name"] == "'=cmd| [2J")
    );
    assert!(
        desk.ok("convert a.ifc - --to ifc")
            .out
            .chars()
            .all(|c| c == '\n' || c.is_ascii_graphic() || c == ' ')
    );
}

#[test]
fn lengths_are_in_the_files_unit_unless_another_is_named() {
    let desk = Desk::new();
    let (feet, metres) = (
        &desk.table("points road.ifc --station=110+00")[0],
        &desk.table("points road.ifc --at=304.8 --units m")[0],
    );
    let expected = [
        1000.0,
        11_000.0,
        5000.0 + 1000.0 * 20_f64.to_radians().cos(),
        665.0,
    ];
    assert_near(
        ["distance", "station", "x", "z"].map(|column| number(feet, column)),
        expected,
        1e-9,
    );
    assert_near(
        ["distance", "station", "x", "z"].map(|column| number(metres, column)),
        expected.map(|value| value * 0.3048),
        1e-9,
    );
    assert_eq!(
        (
            &*feet["cant_left"],
            desk.table("points road.ifc --every 1000").len()
        ),
        ("", 7)
    );
}

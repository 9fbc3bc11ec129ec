//! The mistakes of a new user: each is named, and none destroys a file.

use crate::support::common::*;

#[test]
fn each_slip_is_named() {
    let desk = Desk::new();
    for (command, words) in [
        ("info .", "it is a folder"),
        ("locate survey.csv railway.ifc", "a table, not a model"),
        ("convert railway.ifc -", "--to"),
        ("convert railway.ifc out.csv", "--format csv"),
        ("convert railway.ifc nowhere/out.ifc", "no such folder"),
        (
            "convert railway.ifc out.ifc --crs EPSG:4326",
            "only to GeoJSON",
        ),
        ("convert - out.ifc --base -", "only one input"),
        ("diff - -", "only one input"),
        ("fmt railway.ifc out.json", "would be IFC"),
        ("upgrade tramway-4x2.ifc out.xml", "would be IFC"),
        ("points railway.ifc --at 12-500", "a number, or a station"),
        ("view railway.ifc signs.csv", "not a name for a page"),
    ] {
        let said = desk.refusal(command);
        assert!(said.contains(words), "{command}: {said}");
    }
    assert_eq!(desk.read("signs.csv"), sample("signs.csv"));
}

#[test]
fn a_class_that_the_file_lacks_is_warned_of() {
    let desk = Desk::new();
    assert!(
        desk.ok("placements railway.ifc --class signal")
            .err
            .contains("IfcSignal")
    );
    assert_eq!(desk.ok("placements railway.ifc --class IfcSignal").err, "");
}

#[test]
fn a_huge_name_does_not_flood_a_message() {
    let said = Desk::new().refusal(&format!(
        "points railway.ifc --alignment {}",
        "x".repeat(5000)
    ));
    assert!(said.len() < 1000 && said.contains("Main line"), "{said}");
}

#[test]
fn a_base_can_be_standard_input() {
    let desk = Desk::new();
    desk.ok("convert railway.ifc railway.json");
    let arguments = ["convert", "railway.json", "same.ifc", "--base", "-"];
    desk.command(&arguments)
        .write_stdin(sample("railway.ifc"))
        .assert()
        .success();
    assert_eq!(desk.read("same.ifc"), sample("railway.ifc"));
}

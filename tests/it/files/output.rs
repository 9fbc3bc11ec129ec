//! Writing a file, and writing over one.

use crate::support::common::*;

#[test]
fn writing_over_the_input_is_safe_and_leaves_no_other_file() {
    let desk = Desk::new();
    let files = || std::fs::read_dir(desk.path("")).unwrap().count();
    let (before, rows) = (files(), desk.table("placements railway.ifc"));
    for command in [
        "fmt railway.ifc railway.ifc",
        "convert railway.ifc railway.ifc",
        "convert railway.ifc railway.ifc --base railway.ifc",
    ] {
        desk.ok(command);
    }
    desk.refusal("convert road.ifc railway.ifc --base railway.ifc");
    assert_eq!(
        (files(), desk.table("placements railway.ifc")),
        (before, rows)
    );
}

#[test]
fn a_place_that_cannot_be_written_is_a_clear_error() {
    let desk = Desk::new();
    assert!(
        desk.refusal("convert road.ifc nowhere/out.json")
            .contains("check that the folder exists")
    );
    assert!(desk.refusal("convert road.ifc out.dwg").contains("--to"));
    if cfg!(target_os = "linux") {
        assert!(
            desk.refusal("convert road.ifc /dev/full --to json")
                .contains("No space left")
        );
    }
}

#[test]
fn convert_says_what_it_left_and_how_to_keep_it() {
    let desk = Desk::new();
    desk.write(
        "a.ifc",
        edited(
            &sample("road.ifc"),
            "ENDSEC;\nEND",
            "#9000=IFCTRIANGULATEDFACESET($,$,$,$,$);\nENDSEC;\nEND",
        ),
    );
    let account = desk.ok("convert a.ifc a.json").err;
    assert!(
        account.contains("meshes and solids (1)") && account.contains("--base a.ifc"),
        "{account}"
    );
    assert!(!desk.ok("convert road.ifc a.json").err.contains("--base"));

    // Written over itself, the file must not lose its mesh.
    let before = desk.read("a.ifc");
    desk.ok("convert a.ifc ./a.ifc");
    assert!(
        desk.refusal("convert a.ifc a.ifc --units m")
            .contains("another file")
    );
    assert_eq!(desk.read("a.ifc"), before);
}

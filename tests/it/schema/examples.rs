//! The programs of `examples/` that use the graph.

#![allow(
    dead_code,
    reason = "each program's `main` only passes its argument on"
)]

#[path = "../../../examples/property_sets.rs"]
mod property_sets;
#[path = "../../../examples/small_ifc.rs"]
mod small_ifc;

use chainage::StepFile;

use super::ifc2x3::WALL;
use crate::support::common::*;

fn listed(file: &StepFile) -> String {
    let mut text = Vec::new();
    property_sets::list(file, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

#[test]
fn property_sets_are_listed_in_any_edition() {
    let old = StepFile::from_reader(WALL.as_bytes(), "wall.ifc").unwrap();
    let expected = "\
#14 IfcWall North wall
  Build
    IsExternal = true
    Layers = brick, wool
#22 IfcWallType Cavity
  Sizes
    Length = 5200
";
    assert_eq!(listed(&old), expected);
    let [current, draft] = ["railway.ifc", "tramway-4x2.ifc"]
        .map(|name| listed(&StepFile::open(root().join("samples").join(name)).unwrap()));
    assert!(current.contains("  Pset_Stationing\n") && current.contains("Station = 12400\n"));
    assert_eq!(
        draft.is_empty(),
        !sample("tramway-4x2.ifc").contains("IFCPROPERTYSET(")
    );
}

#[test]
fn the_small_file_is_valid() {
    let desk = Desk::new();
    let report = small_ifc::build()
        .unwrap()
        .write(desk.path("wall.ifc"))
        .unwrap();
    assert!(report.warnings().is_empty());
    desk.ok("check wall.ifc --deny-warnings");
    let sets = listed(&StepFile::open(desk.path("wall.ifc")).unwrap());
    assert!(sets.ends_with("IfcWall Noise barrier\n  Pset_WallCommon\n    IsExternal = true\n"));
}

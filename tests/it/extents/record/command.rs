//! `extents --write` and `convert --extents`.

use super::along::building;
use super::scene::*;
use crate::support::common::{Desk, assert_near, number};
use crate::support::step_text::Ifc;

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("yard.ifc", yard().text());
    desk
}

#[test]
fn writing_over_the_input_prints_the_table_and_says_what_was_done() {
    let desk = desk();
    let table = desk.table("extents yard.ifc");
    let first = desk.ok("extents yard.ifc --write yard.ifc --format csv");
    assert_eq!(first.rows(), table);
    assert!(first.err.contains("2 added"), "{}", first.err);
    let once = desk.read("yard.ifc");
    assert!(
        desk.ok("extents yard.ifc --write yard.ifc")
            .err
            .contains("2 unchanged")
    );
    assert_eq!(desk.read("yard.ifc"), once);
    assert_eq!(desk.table("extents yard.ifc"), table);
    assert_eq!(desk.ok("extents yard.ifc --write -").out, once);
}

#[test]
fn every_output_has_the_recorded_products() {
    let desk = desk();
    desk.ok("extents yard.ifc --write located.ifczip --between=45,60");
    let rows = desk.table("placements located.ifczip");
    assert_eq!(rows.len(), 1);
    assert_near(
        ["distance", "to_distance"].map(|it| number(&rows[0], it)),
        [30.0, 50.0],
        1e-6,
    );
    let zipped = std::fs::read(desk.path("located.ifczip")).unwrap();
    desk.ok("extents located.ifczip --write located.ifczip --between=45,60");
    assert_eq!(std::fs::read(desk.path("located.ifczip")).unwrap(), zipped);
    for output in ["a.json", "a.itwin.json", "a.geojson --crs EPSG:25832"] {
        desk.ok(&format!("convert located.ifczip {output}"));
        assert!(
            desk.read(output.split(' ').next().unwrap())
                .contains("Wall")
        );
    }
    desk.ok("view located.ifczip a.html");
    assert!(desk.read("a.html").contains("Wall"));
}

#[test]
fn a_refusal_leaves_the_output_as_it_was() {
    let desk = desk();
    desk.write("old.ifc", building("IFC4").text())
        .write("out.ifc", "kept");
    let refusals = [
        ("old.ifc --along yard.ifc --write out.ifc", "--property-set"),
        (
            "yard.ifc --write out.ifc --property-set Pset_Reach",
            "standard's own",
        ),
        ("branch-line.xml --write out.ifc", "only IFC"),
        ("yard.ifc --write out.json", "named as"),
        ("halt.ifc --along yard.ifc --write yard.ifc", "is an input"),
        ("yard.ifc --property-set Reach", "--write"),
    ];
    for (line, words) in refusals {
        let said = desk.refusal(&format!("extents {line}"));
        assert!(said.contains(words), "{line}: {said}");
    }
    assert_eq!(desk.read("out.ifc"), "kept");
    assert_eq!(desk.read("yard.ifc"), yard().text());
}

#[test]
fn convert_measures_on_the_way() {
    let desk = desk();
    desk.write("old.ifc", building("IFC2X3").text())
        .write("line.ifc", Ifc::straight().text());
    desk.ok("convert old.ifc old.json --extents --along line.ifc");
    let rows = desk.table("placements old.json");
    assert_near(
        ["distance", "to_distance"].map(|it| number(&rows[0], it)),
        [30.0, 50.0],
        1e-6,
    );
    desk.refusal("convert yard.ifc a.ifc --extents --base yard.ifc");
}

#[test]
fn merging_a_model_that_was_measured_on_the_way_moves_nothing() {
    let desk = desk();
    desk.ok("convert yard.ifc yard.json --extents");
    desk.ok("convert yard.json merged.ifc --base yard.ifc");
    assert_eq!(desk.read("merged.ifc"), yard().text());
}

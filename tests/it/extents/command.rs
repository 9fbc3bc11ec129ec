//! `chainage extents`.

use chainage::Format;

use super::scene::{NEAR, eastward, model_of, placed, product, slab};
use crate::support::common::{Desk, assert_near, number, written};
use crate::support::step_text::Ifc;

/// walls.ifc has a wall from 10 to 30 m and a slab from 200 to 260 m of line.xml, whose stations
/// start at 12+000.
fn desk() -> Desk {
    let mut ifc = Ifc::empty();
    let item = slab(&mut ifc, [10.0, 2.0], [30.0, 5.0], 7.0);
    product(&mut ifc, "=Near", &item);
    let item = slab(&mut ifc, [200.0, -4.0], [260.0, 4.0], 0.0);
    placed(&mut ifc, "IFCSLAB", "Far", "#10", &item);
    let mut line = eastward();
    line.start_station = Some(12_000.0);
    let desk = Desk::new();
    desk.write("walls.ifc", ifc.text());
    desk.write("line.xml", written(&model_of([line]), Format::LandXml));
    desk
}

#[test]
fn the_table_has_its_columns_in_the_unit_that_is_asked_for() {
    let run = desk().ok("extents walls.ifc --along line.xml --units mm --format csv");
    assert_eq!(
        run.out.lines().next().unwrap(),
        "global_id,name,class,alignment,distance,to_distance,station,to_station,\
         min_offset_right,max_offset_right,min_z,max_z,min_station,max_station"
    );
    let wall = &run.rows()[0];
    let columns = ["distance", "to_station", "min_offset_right", "max_z"];
    let expected = [10_000.0, 12_030_000.0, -5000.0, 7000.0];
    assert_near(columns.map(|column| number(wall, column)), expected, NEAR);
    assert_eq!(run.err, "2 products along 1 alignment\n");
}

#[test]
fn class_and_between_narrow_the_table() {
    let desk = desk();
    let classes = |flags: &str| {
        let rows = desk.table(&format!("extents walls.ifc --along line.xml {flags}"));
        Vec::from_iter(rows.iter().map(|row| row["class"].clone()))
    };
    assert_eq!(classes("--class IfcSlab"), ["IfcSlab"]);
    assert_eq!(classes("--class IfcBuiltElement"), ["IfcWall", "IfcSlab"]);
    assert_eq!(classes("--between=199,25"), ["IfcWall"]);
    assert_eq!(classes("--between=12+220,12+230"), ["IfcSlab"]);
    assert_eq!(classes("--between=12+031,12+199"), [""; 0]);
    let misspelt = desk.ok("extents walls.ifc --along line.xml --class IfcWal");
    assert!(
        misspelt.err.contains("IfcWall, IfcSlab"),
        "{}",
        misspelt.err
    );
}

#[test]
fn heights_can_be_those_of_the_map() {
    let mut ifc = Ifc::straight();
    let crs = ifc.add("IFCPROJECTEDCRS('EPSG:25832',$,$,$,$,$,#6)");
    ifc.add(&format!(
        "IFCMAPCONVERSION(#5,{crs},500000.,5400000.,300.,0.,1.,$)"
    ));
    let item = slab(&mut ifc, [101.0, 220.0], [103.0, 260.0], 7.0);
    product(&mut ifc, "Wall", &item);
    let desk = Desk::new();
    let wall = &desk.write("a.ifc", ifc.text()).table("extents a.ifc --map")[0];
    let found = ["distance", "min_z"].map(|column| number(wall, column));
    assert_near(found, [20.0, 307.0], NEAR);
}

#[test]
fn the_summary_names_what_is_not_read() {
    let mut ifc = Ifc::straight();
    let sound = slab(&mut ifc, [101.0, 220.0], [103.0, 260.0], 7.0);
    let unread = ifc.add("IFCLIGHTSOURCEAMBIENT($,$,$,$)");
    product(&mut ifc, "Partly", &format!("{sound},{unread}"));
    product(&mut ifc, "Wholly", &unread);
    let desk = Desk::new();
    let run = desk
        .write("a.ifc", ifc.text())
        .ok("extents a.ifc --format csv");
    assert_eq!(run.rows().len(), 1);
    let summary = "1 product along 1 alignment; 1 measured only in part; 1 with no place or no \
                   readable shape\nshapes not read: IfcLightSourceAmbient (2 products)\n";
    assert!(run.err.contains(summary), "{}", run.err);
}

#[test]
fn a_missing_alignment_is_explained() {
    let desk = desk();
    assert!(desk.refusal("extents walls.ifc").contains("--along"));
    let refusal = desk.refusal("extents walls.ifc --along line.xml --alignment West");
    assert!(refusal.contains("'East'"), "{refusal}");
}

//! GeoJSON in the project's own grid.

use chainage::{Format, Model, Unit, WriteOptions};
use serde_json::Value;

use super::support::model;
use crate::support::common::{Desk, assert_near, number};

fn on_grid(model: &Model) -> Value {
    let options = WriteOptions::default().with_format(Format::GeoJson);
    let mut bytes = Vec::new();
    options.with_map(true).write_to(model, &mut bytes).unwrap();
    serde_json::from_slice(&bytes).unwrap()
}

fn positions<T: serde::de::DeserializeOwned>(feature: &Value) -> T {
    serde_json::from_value(feature["geometry"]["coordinates"].clone()).unwrap()
}

#[test]
fn an_arc_keeps_to_its_circle_and_has_no_heights_without_a_profile() {
    let mut model = model("EPSG:25832", [0.0; 2], 300.0, 200.0);
    model.map_conversion.as_mut().unwrap().origin = [5e5, 5.6e6, 0.0];
    let file = on_grid(&model);
    let name = &file["crs"]["properties"]["name"];
    assert_eq!(name, "urn:ogc:def:crs:EPSG::25832");
    let line: Vec<[f64; 2]> = positions(&file["features"][0]);
    for [a, b] in line.array_windows() {
        let middle = [0, 1].map(|axis| a[axis].midpoint(b[axis]));
        for [x, y] in [*a, middle] {
            assert_near([(x - 5e5).hypot(y - 5_600_200.0)], [200.0], 1e-3);
        }
    }
}

#[test]
fn elements_and_lines_have_the_coordinates_of_the_tables() {
    let desk = Desk::new();
    desk.ok("convert railway.ifc grid.geojson --map");
    let file: Value = serde_json::from_str(&desk.read("grid.geojson")).unwrap();
    let features = file["features"].as_array().unwrap();
    let rows = desk.table("placements railway.ifc --map");
    let points = features
        .iter()
        .filter(|it| it["geometry"]["type"] == "Point");
    let mut count = 0;
    for feature in points {
        let id = &feature["properties"]["global_id"];
        let row = rows.iter().find(|row| id == &row["global_id"]).unwrap();
        let expected = ["x", "y", "z"].map(|axis| number(row, axis));
        assert_near(positions(feature), expected, 1e-4);
        count += 1;
    }
    assert!(count > 3);
    let line: Vec<[f64; 3]> = positions(&features[0]);
    assert!(line.iter().all(|[.., height]| *height > 100.0));
}

#[test]
fn coordinates_are_in_the_unit_of_the_grid_that_is_named() {
    let foot = Unit::us_survey_foot().factor;
    let model = model("EPSG:2263", [988e3 * foot, 210e3 * foot], 10.0, 0.0);
    let line: Vec<[f64; 2]> = positions(&on_grid(&model)["features"][0]);
    assert_near(line[0], [988e3, 210e3], 1e-3);
}

#[test]
fn a_model_with_no_map_keeps_its_own_coordinates() {
    let mut model = model("", [3.0, 4.0], 10.0, 0.0);
    model.map_conversion = None;
    let file = on_grid(&model);
    assert_eq!(file.get("crs"), Some(&Value::Null));
    let line: Vec<[f64; 2]> = positions(&file["features"][0]);
    assert_eq!(line, [[3.0, 4.0], [13.0, 4.0]]);
}

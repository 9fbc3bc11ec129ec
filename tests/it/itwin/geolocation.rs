//! The iModel's place on Earth, written from a map conversion and read back into one.

use chainage::{MapConversion, Model, Reading, Unit};
use serde_json::{Value, json};

use super::helpers::{props, straight, stripped};
use crate::support::common::{assert_near, read, warnings};

/// The radius of the equator on WGS 84, and UTM's scale on a central meridian.
const EQUATOR: f64 = 6_378_137.0;
const UTM_SCALE: f64 = 0.9996;

/// The line of [`straight`], whose middle at x = 50 is at `middle` on the map, turned by
/// `rotation`.
pub fn mapped(crs: &str, middle: [f64; 3], rotation: f64) -> Model {
    let mut model = read(straight().to_string()).model;
    let mut map = MapConversion::new(crs);
    let [east, north, height] = middle;
    map.origin = [
        east - 50.0 * rotation.cos(),
        north - 50.0 * rotation.sin(),
        height,
    ];
    map.rotation = rotation;
    model.map_conversion = Some(map);
    model
}

/// An iModel whose point (50, 0, 0) is on the equator at 3° E, with x to the east.
fn on_the_equator() -> Value {
    let (sine, cosine) = 3_f64.to_radians().sin_cos();
    json!({
        "origin": [EQUATOR * cosine + 50.0 * sine, EQUATOR * sine - 50.0 * cosine, 0],
        "orientation": {"yaw": 93, "roll": 90},
    })
}

fn vector(value: &Value) -> [f64; 3] {
    serde_json::from_value(value.clone()).unwrap()
}

fn on_map(reading: &Reading, point: [f64; 3]) -> [f64; 3] {
    reading.model.map_conversion.as_ref().unwrap().to_map(point)
}

fn system_of(reading: &Reading) -> &str {
    let map = reading.model.map_conversion.as_ref().unwrap();
    map.crs.name.as_deref().unwrap()
}

#[test]
fn the_location_has_the_grids_place_direction_and_scale() {
    // Zone 31 has its origin on the equator at 3° E.
    let file = props(&mapped("EPSG:32631", [500_000.0, 0.0, 0.0], 0.0));
    let location = &file["ecefLocation"];
    let (sine, cosine) = 3_f64.to_radians().sin_cos();
    let x = vector(&location["xVector"]);
    assert_near(x, [-sine / UTM_SCALE, cosine / UTM_SCALE, 0.0], 1e-8);
    assert_near(
        vector(&location["yVector"]),
        [0.0, 0.0, 1.0 / UTM_SCALE],
        1e-8,
    );
    let origin = vector(&location["origin"]);
    let middle = [0, 1, 2].map(|axis| origin[axis] + 50.0 * x[axis]);
    assert_near(middle, [EQUATOR * cosine, EQUATOR * sine, 0.0], 1e-4);
    let angles = ["yaw", "pitch", "roll"].map(|key| location["orientation"][key].as_f64().unwrap());
    assert_near(angles, [93.0, 0.0, 90.0], 1e-6);
    assert_eq!(
        file["geographicCoordinateSystem"]["horizontalCRS"]["epsg"],
        32631
    );
}

#[test]
fn grid_north_differs_from_true_north_by_the_convergence() {
    let file = props(&mapped("EPSG:25832", [700_000.0, 5_620_000.0, 0.0], 0.0));
    let location = &file["ecefLocation"];
    let [longitude, latitude] =
        ["longitude", "latitude"].map(|key| location["cartographicOrigin"][key].as_f64().unwrap());
    let [x, y, _] = vector(&location["yVector"]);
    let eastward = y * longitude.cos() - x * longitude.sin();
    let convergence = ((longitude - 9_f64.to_radians()).tan() * latitude.sin()).atan();
    assert!(convergence > 0.03);
    assert_near([eastward.asin()], [convergence], 1e-5);
}

#[test]
fn the_conversion_comes_back_from_each_thing_that_states_it() {
    let mut feet = mapped("EPSG:2263", [304_800.0, 60_960.0, 12.0], -1.0);
    feet.map_conversion.as_mut().unwrap().map_unit = Unit::us_survey_foot();
    let mut scaled = mapped("EPSG:32756", [334_000.0, 6_252_000.0, 30.0], 2.5);
    scaled.map_conversion.as_mut().unwrap().scale = [0.9997; 3];
    for model in [feet, scaled] {
        let far = [100.0, 20.0, 0.0];
        let expected = model.map_conversion.as_ref().unwrap().to_map(far);
        let mut file = props(&model);
        assert_near(
            on_map(&read(stripped(file.clone()).to_string()), far),
            expected,
            1e-6,
        );
        let code = file["geographicCoordinateSystem"]["horizontalCRS"]["epsg"].clone();
        let named = json!({"horizontalCRS": {"epsg": code}});
        for system in [
            file["geographicCoordinateSystem"].clone(),
            Value::Null,
            named,
        ] {
            file["geographicCoordinateSystem"] = system;
            let back = read(file.to_string());
            assert_eq!((&back.model, warnings(&back)), (&model, vec![]));
        }
        assert_near(
            on_map(&read(stripped(file).to_string()), far),
            expected,
            1e-3,
        );
    }
}

#[test]
fn an_ecef_location_alone_is_read_in_utm() {
    let mut file = straight();
    file["iModel"] = json!({"ecefLocation": on_the_equator()});
    let reading = read(file.to_string());
    assert!(["EPSG:32631", "EPSG:32731"].contains(&system_of(&reading)));
    let [east, north, height] = on_map(&reading, [150.0, 0.0, 2.0]);
    let expected = [500_000.0 + 100.0 * UTM_SCALE, 0.0, 2.0];
    assert_near([east, north % 1e7, height], expected, 1e-4);
}

#[test]
fn a_moved_imodel_keeps_its_system_only_within_that_systems_area() {
    let place = |middle| props(&mapped("EPSG:25832", middle, 0.3))["ecefLocation"].take();
    let mut file = props(&mapped("EPSG:25832", [540_000.0, 5_620_000.0, 0.0], 0.0));
    file["geographicCoordinateSystem"] = Value::Null;
    for middle in [[541_000.0, 5_620_000.0, 0.0], [540_000.0, 5_620_000.0, 0.5]] {
        file["ecefLocation"] = place(middle);
        let moved = read(file.to_string());
        assert_eq!(system_of(&moved), "EPSG:25832");
        assert_near(on_map(&moved, [50.0, 0.0, 0.0]), middle, 1e-3);
        assert!(warnings(&moved).contains(&"geolocation-disagrees"));
    }
    let sydney = [334_000.0, 6_252_000.0, 0.0];
    file["ecefLocation"] = props(&mapped("EPSG:32756", sydney, 0.0))["ecefLocation"].take();
    let moved = read(file.to_string());
    assert_eq!(system_of(&moved), "EPSG:32756");
    assert_near(on_map(&moved, [50.0, 0.0, 0.0]), sydney, 1e-3);
}

#[test]
fn a_system_counts_from_the_global_origin_and_before_the_location() {
    let mut file = props(&mapped("EPSG:25832", [540_000.0, 5_620_000.0, 0.0], 0.0));
    let horizontal = json!({"id": "EPSG:25833", "projection": {"method": "TransverseMercator"}});
    file["geographicCoordinateSystem"] = json!({"horizontalCRS": horizontal});
    file["globalOrigin"] = json!([-400_000, -5_800_000, -3]);
    let reading = read(file.to_string());
    assert_eq!(system_of(&reading), "EPSG:25833");
    assert_near(
        on_map(&reading, [1.0, 2.0, 0.0]),
        [400_001.0, 5_800_002.0, 3.0],
        1e-9,
    );
    assert!(warnings(&reading).contains(&"geolocation-disagrees"));
}

#[test]
fn nonsense_for_a_location_leaves_the_conversion_as_it_was() {
    let model = mapped("EPSG:25832", [540_000.0, 5_620_000.0, 0.0], 0.0);
    for location in [
        json!({"origin": [0, 0, 0]}),
        json!({"origin": [1e300, 0, 0], "xVector": [0, 0, 0], "yVector": [0, 0, 0]}),
        json!({"origin": [EQUATOR, 0, 0], "orientation": {}}),
        json!({"transform": [[1]]}),
        json!(7),
    ] {
        let mut file = props(&model);
        (file["ecefLocation"], file["geographicCoordinateSystem"]) = (location, Value::Null);
        let reading = read(file.to_string());
        assert_eq!(
            (&reading.model, warnings(&reading)),
            (&model, vec!["unread-geolocation"])
        );
    }
}

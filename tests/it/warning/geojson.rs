//! Taking map coordinates to longitudes and latitudes.

use chainage::{Format, MapConversion, Unit};
use serde_json::Value;

use super::inputs::{Written, eastward, write};
use super::twins::{Twins, cases};
use crate::support::common::assert_near;

cases! { two_systems, hidden_code, datum_accuracy, axes, system_unit, doubtful_position }

/// In degrees: about a centimetre.
const SAME_DEGREE: f64 = 1e-7;

/// A map conversion to `crs` that puts the start of the alignment at `origin`.
fn map(crs: &str, [east, north]: [f64; 2]) -> MapConversion {
    let mut map = MapConversion::new(crs);
    map.origin = [east, north, 0.0];
    map
}

/// Starts the alignment on the central meridian of UTM zone 32, which is 9° east.
fn utm() -> MapConversion {
    map("EPSG:25832", [5e5, 5.6e6])
}

fn write_geojson(map: MapConversion) -> Written {
    let mut model = eastward();
    model.map_conversion = Some(map);
    write(&model, Format::GeoJson)
}

/// The longitude and the latitude of the start of the alignment.
fn start(written: &Written) -> [f64; 2] {
    let file: Value = serde_json::from_str(&written.text).unwrap();
    let first = &file["features"][0]["geometry"]["coordinates"][0];
    [0, 1].map(|axis| first[axis].as_f64().unwrap())
}

#[track_caller]
fn assert_longitude(written: &Written, expected: f64) {
    assert_near([start(written)[0]], [expected], SAME_DEGREE);
}

fn two_systems() -> Twins<Written> {
    let twins = Twins::new(25832, 25833).map(|code| {
        let mut map = utm();
        map.crs.well_known_text = Some(format!(r#"PROJCS["UTM",AUTHORITY["EPSG","{code}"]]"#));
        write_geojson(map)
    });
    assert_longitude(&twins.flawed, 9.0);
    twins
}

fn hidden_code() -> Twins<Written> {
    let twins = Twins::by_change(utm(), |map| {
        map.crs.description = map.crs.name.replace("Project grid".into());
    })
    .map(write_geojson);
    assert_longitude(&twins.flawed, 9.0);
    twins
}

fn datum_accuracy() -> Twins<Written> {
    // Gauss-Krüger zone 3 has the same meridian, on a datum that is some 70 m from WGS 84.
    let twins = Twins::new(utm(), map("EPSG:31467", [3.5e6, 5.6e6])).map(write_geojson);
    assert_near([start(&twins.flawed)[0]], [9.0], 0.002);
    twins
}

fn axes() -> Twins<Written> {
    // The axes of the South African Lo19 point west and south from 19° east on the equator.
    let twins = Twins::new(utm(), map("EPSG:2048", [0.0, 3.7e6])).map(write_geojson);
    assert_longitude(&twins.flawed, 19.0);
    assert!(start(&twins.flawed)[1] < -33.0);
    twins
}

fn system_unit() -> Twins<Written> {
    // Long Island's system is in US feet, with its false easting of 300 km at 74° west.
    let twins = Twins::new(1200.0 / 3937.0, 1.0).map(|metres| {
        let mut map = map("EPSG:2263", [3e5, 6e4]);
        map.map_unit = Unit::length(metres);
        write_geojson(map)
    });
    assert_longitude(&twins.flawed, -74.0);
    twins
}

fn doubtful_position() -> Twins<Written> {
    let twins = Twins::new(utm(), map("EPSG:25832", [1000.0, 0.0])).map(write_geojson);
    assert_near([start(&twins.flawed)[1]], [0.0], SAME_DEGREE);
    twins
}

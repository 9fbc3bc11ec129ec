//! Reference systems.

use chainage::{Design, Format, MapConversion, Reading, Sheet, SheetOptions, Unit};
use serde_json::Value;

use super::inputs::{Written, eastward, write};
use super::twins::{Twins, cases};
use crate::support::common::{assert_near, read, written};
use crate::support::step_text::Ifc;

cases! {
    two_systems, hidden_code, unknown_system, datum_accuracy, axes, system_unit, doubtful_position,
    beside_zone, two_conversions, misnamed_unit, unstated_map_unit,
}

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

fn beside_zone() -> Twins<Written> {
    // Berlin is in zone 33, and German railways keep zone 32 there.
    let twins = Twins::new(utm(), map("EPSG:25832", [798e3, 5_828e3])).map(write_geojson);
    assert_near([start(&twins.flawed)[0]], [13.4], 0.02);
    twins
}

fn unknown_system() -> Twins<Written> {
    let twins = Twins::new("EPSG:25832", "EPSG:4326").map(|crs| {
        let corners = "x,y\n500000,5600000\n500100,5600000\n";
        let mut design =
            Design::from_intersections("A", Sheet::from_reader(corners.as_bytes(), "A"));
        design.crs = Some(crs.into());
        let (model, report) = design.build(&SheetOptions::default()).unwrap();
        let text = written(&model, Format::Ifc);
        Written { text, report }
    });
    assert!(twins.flawed.text.contains("'EPSG:4326'"));
    twins
}

/// A file in metres with the system #100, whose unit is `unit`, and a conversion to it.
fn on_utm(unit: &str) -> Ifc {
    let mut ifc = Ifc::straight();
    ifc.add(&format!("IFCPROJECTEDCRS('EPSG:25832',$,$,$,$,$,{unit})"));
    ifc.add("IFCMAPCONVERSION(#5,#100,500000.,5600000.,0.,$,$,$)");
    ifc
}

#[track_caller]
fn assert_origin(reading: &Reading, expected: [f64; 3]) {
    let map = reading.model.map_conversion.as_ref().unwrap();
    assert_near(map.origin, expected, 1e-6);
}

fn two_conversions() -> Twins<Reading> {
    let twins = Twins::new("500000.", "500100.").map(|easting| {
        let mut ifc = on_utm("#6");
        let plan = ifc.add("IFCGEOMETRICREPRESENTATIONCONTEXT($,'Plan',2,1.E-5,#3,$)");
        ifc.add(&format!(
            "IFCMAPCONVERSION({plan},#100,{easting},5600000.,0.,$,$,$)"
        ));
        read(ifc.text())
    });
    assert_origin(&twins.flawed, [5e5, 5.6e6, 0.0]);
    twins
}

fn misnamed_unit() -> Twins<Reading> {
    let twins = Twins::new("metre", "foot").map(|name| {
        let mut ifc = on_utm("#104");
        ifc.add("IFCDIMENSIONALEXPONENTS(1,0,0,0,0,0,0)");
        ifc.add("IFCMEASUREWITHUNIT(IFCLENGTHMEASURE(1.),#6)");
        ifc.add(&format!(
            "IFCCONVERSIONBASEDUNIT(#102,.LENGTHUNIT.,'{name}',#103)"
        ));
        read(ifc.text())
    });
    assert_origin(&twins.flawed, [5e5, 5.6e6, 0.0]);
    twins
}

fn unstated_map_unit() -> Twins<Reading> {
    let in_metres = on_utm("$").text();
    let twins = Twins::by_edit(&in_metres, "$,.METRE.", ".MILLI.,.METRE.").map(read);
    assert_origin(&twins.flawed, [5e5, 5.6e6, 0.0]);
    let scale = twins.flawed.model.map_conversion.as_ref().unwrap().scale;
    assert_near(scale, [1.0; 3], 1e-12);
    twins
}

//! Whether a place is doubted, with which cause, and by which jobs.

use chainage::{Model, Unit};

use super::support::{landxml, line_in, map_of, said};
use crate::support::common::Desk;

const BERLIN: [f64; 2] = [410e3, 5_820e3];

fn doubt_of(model: &Model) -> String {
    said(&model.network().unwrap().checked_map().unwrap().1)
}

fn shifted(crs: &str, start: [f64; 2], [east, north]: [f64; 2]) -> Model {
    let mut model = line_in(crs, start);
    map_of(&mut model).origin = [east, north, 0.0];
    model
}

#[test]
fn each_slip_is_named() {
    let [east, north] = BERLIN;
    let cases = [
        (shifted("EPSG:25833", BERLIN, BERLIN), "applied twice"),
        // Twice Oxford is still within the box of Great Britain.
        (
            shifted("EPSG:27700", [250e3, 206e3], [250e3, 206e3]),
            "applied twice",
        ),
        (line_in("EPSG:25833", [north, east]), "swapped"),
        (shifted("EPSG:25833", [5.0; 2], [north, east]), "swapped"),
        (
            line_in("EPSG:25833", [33e6 + east, north]),
            "has the zone prefix 33",
        ),
        (
            line_in("EPSG:5650", BERLIN),
            "lacks this system's zone prefix 33",
        ),
        (
            line_in("EPSG:5683", [4.47e6, 5.33e6]),
            "prefix 4, and this system's is 3",
        ),
        (
            line_in("EPSG:2264", [2e6, 7e5]),
            "if it is the US survey foot",
        ),
        (line_in("EPSG:5514", [742e3, 1_043e3]), "signs"),
        (line_in("EPSG:25833", [100.0, 200.0]), "a site's own"),
        (line_in("EPSG:27700", [100.0, 200.0]), "a site's own"),
        (line_in("EPSG:25833", [east, 2e6]), "km outside"),
    ];
    for (model, cause) in cases {
        let doubt = doubt_of(&model);
        assert!(doubt.contains(cause), "{cause}: {doubt}");
    }
}

#[test]
fn metres_under_a_unit_with_the_size_of_a_foot_are_named() {
    let mut model = shifted("EPSG:25833", [0.0; 2], BERLIN.map(|metres| metres * 0.3048));
    map_of(&mut model).map_unit = Unit::foot();
    let doubt = doubt_of(&model);
    assert!(
        doubt.contains("its name and its factor disagree"),
        "{doubt}"
    );
    assert!(doubt.contains("if it is the metre"), "{doubt}");
}

#[test]
fn a_sound_place_is_not_doubted() {
    let models = [
        line_in("EPSG:25833", BERLIN),
        shifted("EPSG:25833", [100.0, 200.0], BERLIN),
        // The origins of Japan's zones are on land, and Fiji lies across the antimeridian.
        line_in("EPSG:6677", [100.0, 200.0]),
        line_in("EPSG:3460", [2_200e3, 3_950e3]),
        line_in("Site grid", [100.0, 200.0]),
    ];
    for model in models {
        assert_eq!(doubt_of(&model), "");
    }
}

#[test]
fn a_long_line_is_doubted_where_it_leaves_the_area() {
    let mut model = line_in("EPSG:2056", [2_600e3, 1_200e3]);
    model.alignments[0].horizontal.as_mut().unwrap().segments[0].length = 400e3;
    assert!(doubt_of(&model).contains("far from the area"));
}

#[test]
fn every_command_with_map_coordinates_warns_once() {
    let desk = Desk::new();
    desk.write("a.xml", landxml(25833, "meter", [410e3, 2e6]));
    desk.write("points.csv", "x,y\n410010,2000000\n");
    desk.write("signs.csv", "name,distance,elevation\nS,10,51\n");
    for command in [
        "points a.xml --at=0",
        "placements a.xml",
        "locate a.xml points.csv",
        "stakeout a.xml --every 500",
        "segments a.xml --table horizontal",
        "place a.xml signs.csv placed.json",
        "convert a.xml a.geojson",
        "convert a.xml a.dxf",
    ] {
        let said = desk.ok(&format!("{command} --map")).err;
        assert_eq!(said.matches("km outside").count(), 1, "{command}: {said}");
    }
    assert_eq!(desk.ok("points a.xml --at=0").err, "");
}

#[test]
fn new_says_what_is_odd_about_its_system() {
    let desk = Desk::new();
    desk.write("pi.csv", "x,y\n2000000,700000\n2001000,700000\n");
    let said = |flags| desk.ok(&format!("new a.ifc --pi pi.csv --crs {flags}")).err;
    assert!(!said("2264 --units us-ft").contains("warning"));
    assert!(said("2264").contains("us-ft"));
    assert!(said("25832").contains("km outside"));
    assert!(said("4269").contains("geographic"));
    assert!(said("99999").contains("not among"));
}

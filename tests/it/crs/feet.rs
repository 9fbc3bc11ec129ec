//! A file that says "foot" on a grid in survey feet keeps its numbers in every output.

use super::support::landxml;
use crate::support::common::{Desk, assert_near, number};

const START: [f64; 2] = [2e6, 7e5];

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("road.xml", landxml(2264, "foot", START));
    desk
}

#[test]
fn every_table_gives_the_numbers_of_the_grid() {
    let desk = desk();
    for command in [
        "points road.xml --at=0",
        "stakeout road.xml --every 500",
        "segments road.xml --table horizontal",
    ] {
        for (flag, size) in [
            ("", 1.0),
            (" --units us-ft", 1.0),
            (" --units m", 1200.0 / 3937.0),
        ] {
            let run = desk.ok(&format!("{command} --map --format csv{flag}"));
            let found = ["x", "y"].map(|axis| number(&run.rows()[0], axis));
            assert_near(found, START.map(|feet| feet * size), 1e-6);
            assert!(run.err.contains("US survey foot"), "{command}");
        }
    }
}

#[test]
fn surveyed_points_are_taken_on_the_same_grid() {
    let desk = desk();
    let metres = [2_000_100.0, 7e5].map(|feet| feet * 1200.0 / 3937.0);
    desk.write("feet.csv", "x,y\n2000100,700000\n");
    desk.write("metres.csv", format!("x,y\n{},{}\n", metres[0], metres[1]));
    for (table, distance) in [("feet.csv", 100.0), ("metres.csv --units m", 30.48)] {
        let rows = desk.table(&format!("locate road.xml {table} --map"));
        let found = ["distance", "offset_right"].map(|column| number(&rows[0], column));
        assert_near(found, [distance, 0.0], 1e-6);
    }
}

#[test]
fn geojson_on_the_grid_has_the_same_numbers() {
    let text = desk().ok("convert road.xml - --to geojson --map").out;
    assert!(text.contains("[2000000.0000,700000.0000,"), "{text}");
}

#[test]
fn a_design_in_metres_gets_the_map_unit_of_its_grid() {
    let desk = Desk::new();
    desk.write("pi.csv", "x,y\n600000,210000\n601000,210000\n");
    desk.ok("new a.ifc --pi pi.csv --crs 2264");
    let rows = desk.table("points a.ifc --at=0 --map");
    assert_near([number(&rows[0], "x")], [6e5 * 3937.0 / 1200.0], 1e-6);
}

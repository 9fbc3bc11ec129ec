//! Curves that are measured by chords of 20 m.

use chainage::Reading;

use super::helpers::{at, document, heights, profile, without_records, xy};
use crate::support::common::{assert_near, read, warnings};

const RADIUS: f64 = 150.0;

/// The angle of ten chords.
fn turn() -> f64 {
    20.0 * (10.0 / RADIUS).asin()
}

/// A curve from station 100 to 300, and then 100 m of straight.
fn track(curve: &str, line: &str, rest: &str) -> Reading {
    let (sin, cos) = turn().sin_cos();
    let [east, north] = [RADIUS * sin, RADIUS * (1.0 - cos)];
    let plan = format!(
        "<CoordGeom><Curve rot='ccw' radius='{RADIUS}' {curve}><Start>0 0</Start>\
         <Center>{RADIUS} 0</Center><End>{north} {east}</End></Curve>\
         <Line length='100' {line}/></CoordGeom>"
    );
    read(document("", &(plan + rest)))
}

#[test]
fn the_stations_past_the_curve_are_the_files_in_and_out() {
    let arc = RADIUS * turn();
    let by_arc = format!("crvType='chord' staStart='100' length='{arc}'");
    for (curve, line) in [
        ("crvType='chord' length='200'", ""),
        ("length='200'", ""),
        ("crvType='chord' staStart='100'", "staStart='300'"),
        (&by_arc, "staStart='300'"),
    ] {
        let reading = track(curve, line, "");
        assert_eq!(warnings(&reading), ["chord-stations"]);
        let again = read(without_records(&reading.model));
        assert_eq!(warnings(&again), [""; 0]);
        for reading in [reading, again] {
            assert_near([at(&reading, arc + 40.0).station], [340.0], 1e-9);
            let middle = [(turn() / 2.0).sin(), 1.0 - (turn() / 2.0).cos()];
            assert_near(xy(&reading, arc / 2.0), middle.map(|it| it * RADIUS), 1e-9);
        }
    }
}

#[test]
fn profile_and_equations_lie_at_the_files_stations() {
    let arc = RADIUS * turn();
    let profile = profile(&[[100.0, 0.0], [200.0, 8.0], [350.0, 2.0], [400.0, 7.0]]);
    for (station, distance) in [(250.0, 0.75 * arc), (300.0, arc), (320.0, arc + 20.0)] {
        let rest =
            format!("<StaEquation staInternal='{station}' staBack='{station}' staAhead='900'/>");
        let reading = track("crvType='chord' length='200'", "", &(rest + &profile));
        assert_eq!(warnings(&reading), ["chord-stations"]);
        assert_near(heights(&reading, [arc / 2.0, arc + 50.0]), [8.0, 2.0], 1e-9);
        let stations = [distance + 1e-7, arc + 90.0].map(|it| at(&reading, it).station);
        assert_near(stations, [900.0, 1290.0 - station], 1e-6);
    }
}

//! Heights that only the points of a plan have.

use std::f64::consts::PI;

use chainage::Reading;

use super::helpers::{at, document, heights};
use crate::support::common::{assert_near, read, warnings};

const QUARTER: f64 = 5.0 * PI;

/// A straight of 20 m, a quarter of a circle, and a line string of 30 m. Each `#` is the height of
/// a `Start` or an `End`.
fn kerb(heights: [&str; 6]) -> Reading {
    let mut plan = "<CoordGeom><Line><Start>0 0 #</Start><End>0 20 #</End></Line>\
        <Curve rot='ccw'><Start>0 20 #</Start><Center>10 20 0</Center><End>10 30 #</End></Curve>\
        <IrregularLine><Start>10 30 #</Start><End>40 30 #</End>\
        <PntList2D>10 30 20 30 40 30</PntList2D></IrregularLine></CoordGeom>"
        .to_owned();
    for height in heights {
        plan = plan.replacen('#', height, 1);
    }
    read(document("", &plan))
}

#[test]
fn every_kind_of_element_gives_its_heights() {
    for stated in [
        ["5", "6", "6", "8", "8", "11"],
        ["5", "6", "", "", "8", "11"],
        ["5", "6", "0", "0", "8", "11"],
    ] {
        let reading = kerb(stated);
        let found = heights(&reading, [10.0, 20.0 + QUARTER / 2.0, 30.0 + QUARTER]);
        assert_near(found, [5.5, 7.0, 9.0], 1e-9);
        assert_eq!(warnings(&reading), [""; 0]);
    }
}

#[test]
fn a_spiral_gives_its_heights() {
    let plan = "<CoordGeom><Spiral length='40' radiusStart='INF' radiusEnd='500' rot='cw'>\
        <Start>0 0 3</Start><PI>0 27</PI></Spiral><Line length='10'/>\
        <Line length='10'><End>-1.333 59.978 9</End></Line></CoordGeom>";
    let reading = read(document("", plan));
    assert_near(heights(&reading, [20.0]), [5.0], 1e-3);
    assert!(warnings(&reading).contains(&"point-heights"));
}

#[test]
fn heights_that_make_no_profile_are_reported_unless_they_are_filling() {
    for (stated, expected) in [
        (["5", "", "", "", "", ""], &["point-heights"][..]),
        (["0"; 6], &[]),
    ] {
        let reading = kerb(stated);
        assert_eq!(at(&reading, 0.0).z, None);
        assert_eq!(warnings(&reading), expected);
    }
}

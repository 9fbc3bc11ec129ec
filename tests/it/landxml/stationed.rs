//! Reading what is given by stations: profiles, equations and cant.

use super::helpers::{along_straight, at, heights};
use crate::support::common::{assert_near, warnings};

#[test]
fn a_vertical_circle_reads_by_radius_or_by_length() {
    // Between gradients of ±3/4, a circle of radius 100 passes 25 below the intersection.
    for attributes in [
        "radius='-100' length='128.7002'",
        "radius='100' length='120'",
        "length='128.70022'",
    ] {
        let points =
            format!("<PVI>100 0</PVI><CircCurve {attributes}>500 300</CircCurve><PVI>900 0</PVI>");
        let reading = along_straight(&format!(
            "<Profile><ProfAlign/><ProfAlign>{points}</ProfAlign></Profile>"
        ));
        assert_near(
            heights(&reading, [400.0, 428.0, 500.0]),
            [275.0, 271.0, 225.0],
            1e-5,
        );
        assert_eq!(warnings(&reading), [""; 0]);
    }
    let points =
        "<PVI>100 0</PVI><CircCurve radius='10000' length='204'>500 4</CircCurve><PVI>900 0</PVI>";
    let nominal = along_straight(&format!(
        "<Profile><ProfAlign>{points}</ProfAlign></Profile>"
    ));
    assert_near(heights(&nominal, [400.0]), [4.0 - 204.0 * 0.02 / 8.0], 1e-4);
    assert_eq!(warnings(&nominal), ["vertical-radius"]);
}

#[test]
fn equations_jump_turn_or_only_mark_a_kilometre() {
    let reading = along_straight(
        "<StaEquation staInternal='150' staBack='998.2' staAhead='150'/><StaEquation staBack='300' staAhead='5000'/>\
         <StaEquation staInternal='600' staBack='NaN' staAhead='900' staIncrement='decreasing'/>",
    );
    assert_near(
        [100.0, 250.0, 600.0].map(|distance| at(&reading, distance).station),
        [200.0, 5050.0, 800.0],
        1e-9,
    );
    assert_eq!(warnings(&reading), [""; 0]);
}

#[test]
fn cant_turns_about_its_rotation_point() {
    let cases = [
        ("insideRail", "appliedCant='100' curvature='cw'", [0.1, 0.0]),
        (
            "insideRail",
            "appliedCant='0.1' curvature='ccw'",
            [0.0, 0.1],
        ),
        (
            "insideRail",
            "appliedCant='100' curvature='ccw' adverse='true'",
            [0.0, -0.1],
        ),
        ("center", "appliedCant='-100' curvature='cw'", [0.05, -0.05]),
        (
            "outsideRail",
            "appliedCant='100' curvature='ccw'",
            [-0.1, 0.0],
        ),
        ("leftRail", "appliedCant='100' curvature='cw'", [0.0, -0.1]),
    ];
    for (pivot, applied, expected) in cases {
        let reading = along_straight(&format!(
            "<Cant gauge='1435' rotationPoint='{pivot}'><CantStation station='200' {applied}/>\
             <CantStation station='300' {applied}/></Cant>"
        ));
        assert_near(at(&reading, 150.0).cant.unwrap(), expected, 1e-12);
        assert_eq!(
            reading.model.alignments[0]
                .cant
                .as_ref()
                .unwrap()
                .rail_head_distance,
            1.5
        );
    }
}

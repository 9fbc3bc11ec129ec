//! Alignments that are given by `AlignPIs` alone. A point is its northing and then its easting.

use std::f64::consts::{FRAC_PI_2, PI};

use chainage::{HorizontalSegment, Reading};

use super::helpers::{at, document, heights, profile, xy};
use crate::support::common::{assert_near, read, try_read, warnings};

/// A file whose line runs 1,000 m east and then 1,000 m north, with this curve in the corner.
fn corner(curve: &str) -> String {
    through(&[("0 0", ""), ("0 1000", curve), ("1000 1000", "")])
}

/// A file with these intersection points, each with its curve.
fn through(points: &[(&str, &str)]) -> String {
    let point = |(pi, curve): &(&str, &str)| format!("<AlignPI><PI>{pi}</PI>{curve}</AlignPI>");
    let points: String = points.iter().map(point).collect();
    document("", &format!("<AlignPIs>{points}</AlignPIs>"))
}

fn arc(attributes: &str) -> String {
    format!("<Curve1><Curve {attributes}/></Curve1>")
}

fn segments(reading: &Reading) -> &[HorizontalSegment] {
    &reading.model.alignments[0]
        .horizontal
        .as_ref()
        .unwrap()
        .segments
}

fn lengths<const N: usize>(reading: &Reading) -> [f64; N] {
    let lengths: Vec<_> = segments(reading).iter().map(|it| it.length).collect();
    lengths.try_into().unwrap()
}

/// Reads a file that gives no cause for a warning, as a gap or a kink would.
#[track_caller]
fn sound(text: &str) -> Reading {
    let reading = read(text);
    assert_eq!(warnings(&reading), [""; 0]);
    reading
}

#[test]
fn an_arc_is_known_by_any_one_size() {
    let root = 2_f64.sqrt();
    for (attribute, size) in [
        ("radius", 200.0),
        ("length", 100.0 * PI),
        ("tangent", 200.0),
        ("chord", 200.0 * root),
        ("external", 200.0 * (root - 1.0)),
        ("midOrd", 200.0 * (1.0 - root / 2.0)),
    ] {
        let curve = format!(
            "<InSpiral/>{}<OutSpiral/>",
            arc(&format!("{attribute}='{size}'"))
        );
        let reading = sound(&corner(&curve));
        assert_near(lengths(&reading), [800.0, 100.0 * PI, 800.0], 1e-9);
        assert_near(xy(&reading, 800.0 + 100.0 * PI), [1000.0, 200.0], 1e-9);
    }
}

#[test]
fn spirals_shift_the_arc_as_the_tables_say() {
    let spiral = "<Spiral length='60' spiType='clothoid'/>";
    let curve = arc("radius='300'");
    let reading = sound(&corner(&format!(
        "<InSpiral>{spiral}</InSpiral>{curve}<OutSpiral>{spiral}</OutSpiral>"
    )));
    // The tangent is (R + p)·tan(Δ/2) + k, with the series for the shift p and the offset k.
    let shift = 60_f64.powi(2) / (24.0 * 300.0) - 60_f64.powi(4) / (2688.0 * 300_f64.powi(3));
    let offset = 30.0 - 60_f64.powi(3) / (240.0 * 300_f64.powi(2));
    let straight = 1000.0 - (300.0 + shift + offset);
    let expected = [straight, 60.0, 150.0 * PI - 60.0, 60.0, straight];
    assert_near(lengths(&reading), expected, 1e-5);
}

#[test]
fn two_spirals_need_no_arc_and_may_give_their_constant() {
    let constant = (200.0 * 100.0 * PI).sqrt();
    let reading = sound(&corner(&format!(
        "<InSpiral><Spiral constant='{constant}' radiusStart='INF' radiusEnd='200'/></InSpiral>\
         <OutSpiral><Spiral constant='{constant}' radiusStart='200' radiusEnd='INF'/></OutSpiral>"
    )));
    let [before, entry, exit, after] = lengths(&reading);
    assert_near([entry, exit, before], [100.0 * PI, 100.0 * PI, after], 1e-6);
}

#[test]
fn either_arc_of_a_compound_curve_takes_the_rest_of_the_turn() {
    let (sixty, thirty) = (
        format!("delta='{}'", PI / 3.0),
        format!("length='{}'", 50.0 * PI),
    );
    for [first, second] in [[&sixty, ""], ["", &thirty], [&sixty, &thirty]] {
        let reading = sound(&corner(&format!(
            "<Curve1><Curve radius='150' {first}/></Curve1>\
             <Curve2><Curve radius='300' {second}/></Curve2>"
        )));
        // The two arcs together go this far east and north.
        let sine = 3_f64.sqrt() / 2.0;
        let (east, north) = (150.0 * sine + 300.0 * (1.0 - sine), 75.0 + 150.0);
        let expected = [1000.0 - east, 50.0 * PI, 50.0 * PI, 1000.0 - north];
        assert_near(lengths(&reading), expected, 1e-9);
    }
}

#[test]
fn a_spiral_joins_the_arcs_of_a_compound_curve() {
    let reading = sound(&corner(
        "<Curve1><Curve radius='200' length='100'/></Curve1>\
         <ConnSpiral><Spiral length='80' spiType='bloss'/></ConnSpiral>\
         <Curve2><Curve radius='400'/></Curve2>",
    ));
    assert_eq!(segments(&reading)[2].radii(), [200.0, 400.0]);
    let rest = FRAC_PI_2 - 100.0 / 200.0 - 40.0 * (1.0 / 200.0 + 1.0 / 400.0);
    assert_near([segments(&reading)[3].length], [400.0 * rest], 1e-9);
}

#[test]
fn a_loop_turns_the_long_way_round_and_a_wrong_hand_does_not() {
    let looped = sound(&corner(&arc("radius='50' rot='cw' length='235.62'")));
    assert_near(lengths(&looped), [1050.0, 75.0 * PI, 1050.0], 1e-9);
    let slip = read(corner(&arc("radius='50' rot='cw' length='78.54'")));
    assert_eq!(warnings(&slip), ["corner-curve"]);
    assert_near(lengths(&slip), [950.0, 25.0 * PI, 950.0], 1e-9);
}

/// The arc of radius 200 in `corner`, by its points.
const DRAWN: &str = "<Curve1><Curve rot='ccw'>\
    <Start>0 800</Start><Center>200 800</Center><End>200 1000</End></Curve></Curve1>";

#[test]
fn a_curve_with_points_is_taken_as_drawn_while_it_meets_its_straights() {
    assert_near(
        lengths(&sound(&corner(DRAWN))),
        [800.0, 100.0 * PI, 800.0],
        1e-9,
    );
    let moved = read(through(&[
        ("0 0", ""),
        ("0 1100", DRAWN),
        ("1000 1100", ""),
    ]));
    assert_eq!(warnings(&moved), ["corner-curve"]);
    assert_near(lengths(&moved), [900.0, 100.0 * PI, 800.0], 1e-9);
}

#[test]
fn an_alignment_may_start_at_its_start_and_end_in_a_curve() {
    let only = through(&[("0 1000", DRAWN)]);
    assert_near(lengths(&sound(&only)), [100.0 * PI], 1e-9);
    let started = only.replace("<AlignPIs>", "<Start>0 500</Start><AlignPIs>");
    assert_near(lengths(&sound(&started)), [300.0, 100.0 * PI], 1e-9);
}

#[test]
fn stations_and_the_profile_run_along_the_fitted_line() {
    let text = corner(&arc("radius='200'"))
        .replace(" staStart=\"100\"", "")
        .replacen("<PI>", "<Station>5000</Station><PI>", 1)
        .replace(
            "</AlignPIs>",
            &format!("</AlignPIs>{}", profile(&[[5e3, 0.0], [7e3, 20.0]])),
        )
        .replace("meter", "foot");
    let reading = read(text);
    assert_near([at(&reading, 304.8).station], [6000.0 * 0.3048], 1e-9);
    assert_near(heights(&reading, [304.8]), [3.048], 1e-9);
    assert_near([segments(&reading)[1].start_radius], [60.96], 1e-9);
}

#[test]
fn a_coord_geom_goes_before_the_points() {
    let line = "<CoordGeom><Line><Start>0 0</Start><End>0 7</End></Line></CoordGeom><AlignPIs>";
    assert_eq!(
        lengths(&sound(&corner("").replace("<AlignPIs>", line))),
        [7.0]
    );
}

#[test]
fn points_that_make_no_line_are_refused_with_the_cause() {
    let long = "<InSpiral><Spiral length='900' radiusEnd='100'/></InSpiral>";
    let compound = "<Curve1><Curve radius='1'/></Curve1><Curve2><Curve radius='2'/></Curve2>";
    for (text, words) in [
        (through(&[("0 0", "")]), "one AlignPI"),
        (
            through(&[("0 0", ""), ("0 0", "")]),
            "the same as the one before",
        ),
        (through(&[("0 0", ""), ("", "")]), "has no PI"),
        (
            through(&[("0 0", &arc("radius='5'")), ("0 9", "")]),
            "first or last",
        ),
        (
            through(&[("0 0", ""), ("0 9", &arc("radius='1'")), ("0 0", "")]),
            "straight back",
        ),
        (corner(&arc("radius='2000'")), "need 2000.000 m"),
        (corner(&arc("delta='1'")), "no radius"),
        (corner(long), "further than its straights"),
        (corner(compound), "neither Curve"),
    ] {
        let error = try_read(text).unwrap_err().to_string();
        assert!(error.contains(words), "{words}: {error}");
    }
}

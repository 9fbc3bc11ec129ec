//! Polylines beside a layout, and shapes of several curves.

use std::f64::consts::PI;

use super::probes::{point, raises};
use crate::support::common::assert_near;
use crate::support::step_text::Ifc;

/// A horizontal layout that turns left from the origin with radius 100, and an Axis through the
/// points at these angles and heights.
fn turn_with_axis(sweep: f64, points: &[(f64, f64)]) -> String {
    let mut file = Ifc::empty();
    let on_circle = |&(angle, z): &(f64, f64)| {
        format!(
            "{:.9},{:.9},{z:?}",
            100.0 * angle.sin(),
            100.0 * (1.0 - angle.cos())
        )
    };
    let points: Vec<String> = points.iter().map(on_circle).collect();
    let axis = file.polyline(&points.iter().map(String::as_str).collect::<Vec<_>>());
    let alignment = file.alignment("A", &axis);
    let layout = file.rooted("IFCALIGNMENTHORIZONTAL", "$,$,$,$,$");
    let length = 100.0 * sweep;
    let arc =
        format!("IFCALIGNMENTHORIZONTALSEGMENT($,$,#2,0.,100.,100.,{length:?},$,.CIRCULARARC.)");
    file.segments(&layout, &[arc]);
    file.nest(&alignment, &layout);
    file.text()
}

fn height(text: &str, distance: f64) -> f64 {
    point(text, "A", distance)[2]
}

#[test]
fn the_vertices_of_a_3d_axis_give_heights_at_their_own_distances_in_either_sense() {
    let mut points = [(0.0, 50.0), (1.0, 52.0), (2.0, 51.0)];
    for _ in 0..2 {
        let text = turn_with_axis(2.0, &points);
        let found = [50.0, 100.0, 200.0].map(|distance| height(&text, distance));
        assert_near(found, [51.0, 52.0, 51.0], 1e-8);
        assert!(!raises(&text, "curve-mismatch") && !raises(&text, "no-heights"));
        points.reverse();
    }
}

#[test]
fn a_ramp_that_passes_over_itself_keeps_each_level() {
    let points: Vec<_> = (0..=24)
        .map(|step| (f64::from(step) * PI / 8.0, f64::from(step)))
        .collect();
    let text = turn_with_axis(3.0 * PI, &points);
    assert_near(
        [50.0 * PI, 250.0 * PI].map(|at| height(&text, at)),
        [4.0, 20.0],
        1e-8,
    );
}

#[test]
fn a_footprint_with_three_coordinates_gives_no_heights_and_no_warning() {
    let text = turn_with_axis(2.0, &[(0.0, 0.0), (2.0, 0.0)]);
    let model = crate::support::common::read(&text).model;
    assert_eq!(model.alignments[0].main_vertical, None);
    assert!(!raises(&text, "no-heights"));
}

#[test]
fn a_polyline_away_from_the_layouts_is_warned_of() {
    let cases = [
        (["100.,200.,10.", "100.,600.,310."], false),
        (["100.,200.,10.", "101.,600.,310."], true),
        (["100.,200.,10.", "100.,600.,311."], true),
    ];
    for (points, is_away) in cases {
        let mut file = Ifc::straight();
        let axis = file.polyline(&points);
        file.edit("'Curve3D',(#31)", &format!("'Curve3D',({axis})"));
        assert_eq!(raises(&file.text(), "curve-mismatch"), is_away);
        assert_near(
            point(&file.text(), "Line", 100.0),
            [100.0, 300.0, 85.0],
            1e-9,
        );
    }
}

#[test]
fn items_that_follow_one_another_are_one_line_in_any_order() {
    let mut file = Ifc::empty();
    let later = file.polyline(&["30.,40.,6.", "30.,140.,8."]);
    let earlier = file.polyline(&["0.,0.,1.", "30.,40.,6."]);
    file.alignment("A", &format!("{later},{earlier}"));
    assert_near(point(&file.text(), "A", 100.0), [30.0, 90.0, 7.0], 1e-9);
}

#[test]
fn a_tilted_arc_is_held_against_the_profile_only_at_its_ends() {
    for (end, is_away) in [("2.", false), ("2.5", true)] {
        let mut file = Ifc::empty();
        let points = format!("(0.,0.,0.),(20.,20.,1.),(0.,40.,{end})");
        let list = file.add(&format!("IFCCARTESIANPOINTLIST3D(({points}),$)"));
        let axis = file.add(&format!(
            "IFCINDEXEDPOLYCURVE({list},(IFCARCINDEX((1,2,3))),$)"
        ));
        let alignment = file.alignment("A", &axis);
        let (length, gradient) = (20.0 * PI, 0.1 / PI);
        let plan = format!("#2,0.,20.,20.,{length},$,.CIRCULARARC.");
        let profile = format!("0.,{length},0.,{gradient},{gradient},$,.CONSTANTGRADIENT.");
        for (kind, numbers) in [("HORIZONTAL", plan), ("VERTICAL", profile)] {
            let layout = file.rooted(&format!("IFCALIGNMENT{kind}"), "$,$,$,$,$");
            let segment = format!("IFCALIGNMENT{kind}SEGMENT($,$,{numbers})");
            file.segments(&layout, &[segment]);
            file.nest(&alignment, &layout);
        }
        assert_eq!(raises(&file.text(), "curve-mismatch"), is_away);
    }
}

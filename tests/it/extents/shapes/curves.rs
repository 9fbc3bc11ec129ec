//! Curves, points and sets of them.

use std::f64::consts::{FRAC_1_SQRT_2, SQRT_2};

use super::notation::{
    assert_bounds, assert_bounds_in, assert_diagonals, in_millimetres_and_degrees,
};
use crate::support::step_text::Ifc;

fn trimmed(basis: &str, [from, to]: [f64; 2], sense: &str) -> String {
    let trims = format!("(IFCPARAMETERVALUE({from:?})),(IFCPARAMETERVALUE({to:?}))");
    format!("<IFCTRIMMEDCURVE({basis},{trims},{sense},.PARAMETER.)>")
}

#[test]
fn a_conic_is_trimmed_in_the_files_angles_and_in_either_sense() {
    let cases = [
        ([0.0, 90.0], ".T.", [0.0, 2.0, 0.0, 1.0]),
        ([0.0, 90.0], ".F.", [-2.0, 2.0, -1.0, 1.0]),
        ([270.0, 90.0], ".T.", [0.0, 2.0, -1.0, 1.0]),
        ([0.0, 360.0], ".T.", [-2.0, 2.0, -1.0, 1.0]),
        (
            [30.0, 150.0],
            ".T.",
            [-3_f64.sqrt(), 3_f64.sqrt(), 0.5, 1.0],
        ),
    ];
    for (trims, sense, [x0, x1, y0, y1]) in cases {
        let arc = trimmed("<IFCELLIPSE(#3,2000,1000)>", trims, sense);
        assert_bounds_in(
            in_millimetres_and_degrees(),
            &arc,
            [x0, x1, y0, y1, 0.0, 0.0],
        );
    }
}

#[test]
fn the_parameter_of_a_line_counts_its_vector_and_that_of_a_polyline_its_edges() {
    let line = "<IFCLINE(<P 1,1,1>,<IFCVECTOR(<D 0,3,4>,10)>)>";
    assert_bounds(
        &trimmed(line, [0.5, 1.0], ".T."),
        [1.0, 1.0, 4.0, 7.0, 5.0, 9.0],
    );
    let path = "<PATH 0,0 10,0 10,2 0,2>";
    assert_bounds(
        &trimmed(path, [0.5, 1.5], ".T."),
        [5.0, 10.0, 0.0, 1.0, 0.0, 0.0],
    );
}

#[test]
fn a_part_of_a_closed_curve_may_pass_its_start() {
    let square = "<PATH 0,0 4,0 4,4 0,4 0,0>";
    assert_bounds(
        &trimmed(square, [3.5, 0.25], ".T."),
        [0.0, 1.0, 0.0, 2.0, 0.0, 0.0],
    );
}

#[test]
fn an_indexed_arc_runs_through_its_middle_point() {
    let points = "<IFCCARTESIANPOINTLIST3D(((5,0,0),(-3,0,4),(0,0,-5),(0,1,-5),(99,9,9)),$)>";
    let curve =
        format!("<IFCINDEXEDPOLYCURVE({points},(IFCARCINDEX((1,2,3)),IFCLINEINDEX((3,4))),$)>");
    assert_bounds(&curve, [-5.0, 5.0, 0.0, 1.0, -5.0, 5.0]);
}

#[test]
fn a_rational_spline_is_a_quarter_circle() {
    let spline = format!(
        "<IFCRATIONALBSPLINECURVEWITHKNOTS(2,(<P 3,0>,<P 3,3>,<P 0,3>),.UNSPECIFIED.,.F.,.F.,\
         (3,3),(2,7),.UNSPECIFIED.,(1,{FRAC_1_SQRT_2},1))>"
    );
    assert_diagonals(&spline, [3.0, 3.0 * SQRT_2, -3.0, 3.0]);
}

#[test]
fn a_uniform_spline_starts_within_its_control_points() {
    // A uniform cubic is at (a + 4b + c)/6 at a knot, and at (a + 23b + 23c + d)/48 halfway.
    let spline = "<IFCBSPLINECURVEWITHKNOTS(3,(<P 0,0>,<P 6,6>,<P 12,6>,<P 18,0>),.UNSPECIFIED.,\
                  .F.,.F.,(1,1,1,1,1,1,1,1),(0,1,2,3,4,5,6,7),.UNSPECIFIED.)>";
    assert_bounds(spline, [6.0, 12.0, 5.0, 5.75, 0.0, 0.0]);
}

#[test]
fn a_bezier_curve_of_ifc2x3_is_read() {
    let curve = "<IFCBEZIERCURVE(3,(<P 0,0>,<P 0,4>,<P 4,4>,<P 4,0>),.UNSPECIFIED.,.F.,.F.)>";
    assert_bounds_in(
        Ifc::empty().labelled("IFC2X3"),
        curve,
        [0.0, 4.0, 0.0, 3.0, 0.0, 0.0],
    );
}

#[test]
fn an_offset_curve_lies_to_the_left() {
    let corner = "<IFCOFFSETCURVE2D(<PATH 0,0 5,0 5,5>,-1,.F.)>";
    assert_bounds(corner, [0.0, 6.0, -1.0, 5.0, 0.0, 0.0]);
    let circle = "<IFCOFFSETCURVE3D(<IFCCIRCLE(#4,5)>,1,.F.,<D 0,0,1>)>";
    assert_bounds(circle, [-4.0, 4.0, -4.0, 4.0, 0.0, 0.0]);
}

#[test]
fn a_set_is_the_sum_of_its_points_and_curves() {
    let on_circle = "<IFCPOINTONCURVE(<IFCCIRCLE(#4,7)>,3.141592653589793)>";
    let on_path = "<IFCPOINTONCURVE(<PATH 0,0,0 0,1,0 0,9,0>,1.5)>";
    let on_plane = "<IFCPOINTONSURFACE(<IFCPLANE(<AT 0,0,2>)>,3,0)>";
    let set = format!("<IFCGEOMETRICSET(({on_circle},{on_path},{on_plane},<PATH 0,0,0 0,-1,-4>))>");
    assert_bounds(&set, [-7.0, 3.0, -1.0, 5.0, -4.0, 2.0]);
}

#[test]
fn an_alignments_curve_and_a_point_along_it_are_items() {
    assert_bounds_in(
        Ifc::straight(),
        "#31",
        [100.0, 100.0, 200.0, 600.0, 10.0, 310.0],
    );
    let point = "<IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE(40.),2,5,$,#31)>";
    assert_bounds_in(
        Ifc::straight(),
        point,
        [98.0, 98.0, 237.0, 237.0, 44.0, 44.0],
    );
}

//! Disks and profiles along a directrix.

use std::f64::consts::{PI, SQRT_2};

use super::notation::{
    assert_bounds, assert_bounds_in, assert_diagonals, cornered, in_millimetres_and_degrees,
};
use crate::support::step_text::Ifc;

const CORNER: &str = "<PATH 0,0,0 10,0,0 10,8,0>";

#[test]
fn a_disk_is_mitred_at_a_corner_or_rounded_by_its_fillet() {
    let mitred = format!("<IFCSWEPTDISKSOLID({CORNER},1,0.5,$,$)>");
    assert_bounds(&mitred, [0.0, 11.0, -1.0, 8.0, -1.0, 1.0]);
    assert_diagonals(&mitred, [-1.0, 19.0, -1.0, 12.0]);
    let rounded = format!("<IFCSWEPTDISKSOLIDPOLYGONAL({CORNER},1,$,$,$,3)>");
    assert_diagonals(&rounded, [-1.0, 19.0, -1.0, 4.0 + 4.0 * SQRT_2]);
}

#[test]
fn a_disk_runs_between_its_parameters() {
    let cases = [
        ("0.5,1.25", [5.0, 11.0, -1.0, 2.0]),
        ("0.,1.", [0.0, 10.0, -1.0, 1.0]),
        ("1.,360.", [9.0, 11.0, 0.0, 8.0]),
    ];
    for (range, [x0, x1, y0, y1]) in cases {
        let disk = format!("<IFCSWEPTDISKSOLID({CORNER},1,$,{range})>");
        assert_bounds_in(
            Ifc::empty().labelled("IFC2X3"),
            &disk,
            [x0, x1, y0, y1, -1.0, 1.0],
        );
    }
    let on_line = "<IFCSWEPTDISKSOLID(<IFCLINE(#1,<IFCVECTOR(<D 0,0,1>,2)>)>,1,$,-1.,3.)>";
    assert_bounds(on_line, [-1.0, 1.0, -1.0, 1.0, -2.0, 6.0]);
    let on_circle = format!("<IFCSWEPTDISKSOLID(<IFCCIRCLE(#4,5)>,1,$,0.,{PI})>");
    assert_bounds(&on_circle, [-6.0, 6.0, 0.0, 6.0, -1.0, 1.0]);
}

#[test]
fn the_parameter_of_a_composite_curve_adds_up_those_of_its_segments() {
    let arc = "<IFCTRIMMEDCURVE(<IFCCIRCLE(#4,50)>,(IFCPARAMETERVALUE(270.)),\
               (IFCPARAMETERVALUE(90.)),.T.,.PARAMETER.)>";
    let hook = format!(
        "<IFCCOMPOSITECURVE((<IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,<PATH -9,-50,0 0,-50,0>)>,\
         <IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,{arc})>),.F.)>"
    );
    // The last is the hook's length, which is less than its last parameter.
    for (end, top) in [(91.0, 0.0), (181.0, 0.06), (9.0 + 50.0 * PI, 0.06)] {
        let disk = format!("<IFCSWEPTDISKSOLID({hook},10,$,0.,{end:?})>");
        let expected = [-0.009, 0.06, -0.06, top, -0.01, 0.01];
        assert_bounds_in(in_millimetres_and_degrees(), &disk, expected);
    }
}

#[test]
fn a_profiles_x_axis_points_to_the_fixed_reference() {
    let profile = cornered(1.0, 2.0);
    let sweep = |range| {
        format!(
            "<IFCFIXEDREFERENCESWEPTAREASOLID({profile},<AT 0,0,5>,{CORNER},{range},<D 0,0,1>)>"
        )
    };
    assert_bounds(&sweep("$,$"), [0.0, 12.0, -2.0, 8.0, 5.0, 6.0]);
    let lengths = "IFCLENGTHMEASURE(4.),IFCLENGTHMEASURE(13.)";
    assert_bounds(&sweep(lengths), [4.0, 12.0, -2.0, 3.0, 5.0, 6.0]);
}

#[test]
fn a_wide_profile_stays_round_on_a_tight_curve() {
    let circle = "<IFCCIRCLE(<IFCAXIS2PLACEMENT3D(#1,$,<D 7,2,0>)>,0.1)>";
    let profile = cornered(1.0, 19.9);
    let sweep = format!("<IFCFIXEDREFERENCESWEPTAREASOLID({profile},$,{circle},$,$,<D 0,0,1>)>");
    assert_bounds(&sweep, [-20.0, 20.0, -20.0, 20.0, 0.0, 1.0]);
}

#[test]
fn a_profiles_x_axis_is_the_normal_of_the_reference_surface() {
    let wall = |points| {
        let curve = format!("<IFCARBITRARYOPENPROFILEDEF(.CURVE.,$,<PATH {points}>)>");
        format!("<IFCSURFACEOFLINEAREXTRUSION({curve},#4,<D 0,0,1>,1)>")
    };
    let cases = [
        (
            CORNER,
            "<IFCPLANE(#4)>".into(),
            [0.0, 12.0, -2.0, 8.0, 0.0, 1.0],
        ),
        (
            CORNER,
            wall("0,0 10,0 10,8"),
            [0.0, 11.0, -1.0, 8.0, -2.0, 0.0],
        ),
        (
            CORNER,
            wall("10,8 10,0 0,0"),
            [0.0, 10.0, 0.0, 8.0, 0.0, 2.0],
        ),
        (
            "<IFCCIRCLE(#4,5)>",
            "<IFCCYLINDRICALSURFACE(#4,5)>".into(),
            [-6.0, 6.0, -6.0, 6.0, -2.0, 0.0],
        ),
    ];
    for (directrix, surface, expected) in cases {
        let profile = cornered(1.0, 2.0);
        let sweep =
            format!("<IFCSURFACECURVESWEPTAREASOLID({profile},#4,{directrix},$,$,{surface})>");
        assert_bounds(&sweep, expected);
    }
}

#[test]
fn a_sweep_along_an_alignment_is_measured_in_plan() {
    let range = "IFCLENGTHMEASURE(40.),IFCLENGTHMEASURE(80.)";
    let profile = cornered(5.0, 2.0);
    let sweep = format!("<IFCFIXEDREFERENCESWEPTAREASOLID({profile},$,#31,{range},<D 0,0,1>)>");
    assert_bounds_in(
        Ifc::straight(),
        &sweep,
        [100.0, 102.0, 237.0, 280.0, 40.0, 74.0],
    );
}

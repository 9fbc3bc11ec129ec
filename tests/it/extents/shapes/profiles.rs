//! Profiles, each extruded 1 upwards.

use std::f64::consts::SQRT_2;

use super::notation::{
    CHORDS, assert_bounds, assert_bounds_in, assert_diagonals, cornered, distance_from_origin,
    prism,
};
use crate::support::common::assert_near;
use crate::support::step_text::Ifc;

/// What a radius of 1 takes from x + y at a square corner.
const ROUNDED: f64 = 2.0 - SQRT_2;

fn standard(kind: &str, sizes: &str) -> String {
    prism(&format!("<IFC{kind}PROFILEDEF(.AREA.,$,$,{sizes})>"))
}

#[test]
fn each_standard_profile_is_centred_on_its_box() {
    let ellipse = 13_f64.sqrt();
    let cases = [
        ("RECTANGLE", "4,6", [-5.0, 5.0, -5.0, 5.0]),
        (
            "ROUNDEDRECTANGLE",
            "4,6,1",
            [-1.0, 1.0, -1.0, 1.0].map(|s| s * (5.0 - ROUNDED)),
        ),
        (
            "RECTANGLEHOLLOW",
            "4,6,0.5,1.5,2",
            [-1.0, 1.0, -1.0, 1.0].map(|s| s * (5.0 - 2.0 * ROUNDED)),
        ),
        ("ELLIPSE", "2,3", [-ellipse, ellipse, -ellipse, ellipse]),
        ("ISHAPE", "4,6,0.5,0.5,0.2,$,$", [-5.0, 5.0, -5.0, 5.0]),
        (
            "ASYMMETRICISHAPE",
            "4,6,0.5,0.5,$,2,$,$,$,$,$,$",
            [-5.0, 4.0, -4.0, 5.0],
        ),
        ("LSHAPE", "6,4,0.5,0.2,$,$", [-5.0, 1.5, -5.0, 5.0]),
        ("TSHAPE", "6,4,1,0.5,$,$,$,$,$", [-3.5, 5.0, -5.0, 3.5]),
        ("USHAPE", "6,4,0.5,0.5,$,$,$", [-5.0, 5.0, -5.0, 5.0]),
        (
            "CSHAPE",
            "6,4,0.5,2,0.5",
            [-1.0, 1.0, -1.0, 1.0].map(|s| s * (5.0 - ROUNDED)),
        ),
        ("ZSHAPE", "6,2.25,0.5,0.5,$,$", [-3.25, 3.25, -5.0, 5.0]),
        ("TRAPEZIUM", "4,1,6,0.5", [-5.0, 2.5, -4.5, 5.0]),
    ];
    for (kind, sizes, diagonals) in cases {
        assert_bounds(&standard(kind, sizes), [-2.0, 2.0, -3.0, 3.0, 0.0, 1.0]);
        assert_diagonals(&standard(kind, sizes), diagonals);
    }
}

#[test]
fn an_open_or_hollow_profile_is_clear_of_its_centre() {
    let cases = [
        ("CIRCLEHOLLOW", "3,0.5", 2.5),
        ("RECTANGLEHOLLOW", "4,6,0.5,$,$", 1.5),
        ("USHAPE", "6,4,0.25,0.5,$,$,$", 1.75),
        ("USHAPE", "3,8,0.25,0.5,$,$,0.1", 0.1_f64.cos()),
        ("LSHAPE", "6,4,0.5,$,$,0.1", 1.5 * 0.1_f64.cos()),
        ("CSHAPE", "6,4,0.5,2,$", 1.5),
        ("CIRCLE", "3", 0.0),
    ];
    for (kind, sizes, clear) in cases {
        assert_near(
            [distance_from_origin(&standard(kind, sizes))],
            [clear],
            2.0 * CHORDS,
        );
    }
}

#[test]
fn the_profiles_of_ifc2x3_have_their_own_attributes() {
    let ifc = Ifc::empty().labelled("IFC2X3");
    let girder = "<IFCASYMMETRICISHAPEPROFILEDEF(.AREA.,$,#3,2,6,0.5,0.5,$,4,$,$,$)>";
    assert_bounds_in(
        ifc.clone(),
        &prism(girder),
        [-2.0, 2.0, -3.0, 3.0, 0.0, 1.0],
    );
    let equal_legs = "<IFCLSHAPEPROFILEDEF(.AREA.,$,#3,6,$,0.5,$,$,$,$,$)>";
    assert_bounds_in(ifc, &prism(equal_legs), [-3.0, 3.0, -3.0, 3.0, 0.0, 1.0]);
}

#[test]
fn a_profile_stands_at_its_position() {
    let turned = "<IFCRECTANGLEPROFILEDEF(.AREA.,$,<IFCAXIS2PLACEMENT2D(<P 10,1>,<D 0,1>)>,4,6)>";
    assert_bounds(&prism(turned), [7.0, 13.0, -1.0, 3.0, 0.0, 1.0]);
}

#[test]
fn derived_mirrored_and_composite_profiles_move_their_parents() {
    let parent = cornered(1.0, 2.0);
    let mirrored = format!("<IFCMIRROREDPROFILEDEF(.AREA.,$,{parent},*,$)>");
    assert_bounds(&prism(&mirrored), [-1.0, 0.0, 0.0, 2.0, 0.0, 1.0]);
    let swap = "<IFCCARTESIANTRANSFORMATIONOPERATOR2DNONUNIFORM(<D 0,1>,<D 1,0>,<P 5,5>,3,2)>";
    let derived = format!("<IFCDERIVEDPROFILEDEF(.AREA.,$,{parent},{swap},$)>");
    assert_bounds(&prism(&derived), [5.0, 9.0, 5.0, 8.0, 0.0, 1.0]);
    let both = format!("<IFCCOMPOSITEPROFILEDEF(.AREA.,$,({mirrored},{derived}),$)>");
    assert_bounds(&prism(&both), [-1.0, 9.0, 0.0, 8.0, 0.0, 1.0]);
}

#[test]
fn a_small_circle_that_is_enlarged_stays_round() {
    let circle = "<IFCCIRCLEPROFILEDEF(.AREA.,$,$,0.001)>";
    let larger = "<IFCCARTESIANTRANSFORMATIONOPERATOR2D(<D 5,1>,$,#2,4000)>";
    let derived = format!("<IFCDERIVEDPROFILEDEF(.AREA.,$,{circle},{larger},$)>");
    assert_bounds(&prism(&derived), [-4.0, 4.0, -4.0, 4.0, 0.0, 1.0]);
}

#[test]
fn a_centre_line_has_half_its_thickness_on_each_side() {
    let bent = prism("<IFCCENTERLINEPROFILEDEF(.AREA.,$,<PATH 0,0 5,0 5,4>,1)>");
    assert_bounds(&bent, [0.0, 5.5, -0.5, 4.0, 0.0, 1.0]);
    assert_diagonals(&bent, [-0.5, 9.5, -0.5, 6.0]);
}

#[test]
fn an_arbitrary_profile_has_arcs_and_voids() {
    let arc = "<IFCTRIMMEDCURVE(<IFCCIRCLE(#3,5)>,(<P 4,-3>),(<P -4,-3>),.T.,.CARTESIAN.)>";
    let outline = format!(
        "<IFCCOMPOSITECURVE((<IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.F.,{arc})>,\
         <IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,<PATH 4,-3 -4,-3>)>),.F.)>"
    );
    let tunnel =
        format!("<IFCARBITRARYPROFILEDEFWITHVOIDS(.AREA.,$,{outline},(<IFCCIRCLE(#3,2)>))>");
    assert_bounds(&prism(&tunnel), [-5.0, 5.0, -3.0, 5.0, 0.0, 1.0]);
    assert_near([distance_from_origin(&prism(&tunnel))], [2.0], 2.0 * CHORDS);
}

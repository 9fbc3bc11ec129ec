//! Extrusions, revolutions, primitives and Booleans.

use std::f64::consts::SQRT_2;

use super::notation::{
    BLOCK, BLOCK_BOUNDS, add, assert_bounds, assert_bounds_in, assert_diagonals, cornered,
    in_millimetres_and_degrees,
};
use crate::support::step_text::Ifc;

#[test]
fn an_extrusion_runs_its_depth_along_its_direction() {
    let position = "<IFCAXIS2PLACEMENT3D(<P 10,0,0>,<D 1,0,0>,<D 0,1,0>)>";
    let solid = format!(
        "<IFCEXTRUDEDAREASOLID({},{position},<D 0,3,4>,10)>",
        cornered(1.0, 2.0)
    );
    assert_bounds(&solid, [10.0, 18.0, 0.0, 1.0, 0.0, 8.0]);
}

#[test]
fn a_tapered_extrusion_ends_in_its_second_profile() {
    let ends = "<IFCCIRCLEPROFILEDEF(.AREA.,$,$,0.01)>,$,<D 0,0,1>,5,\
                <IFCCIRCLEPROFILEDEF(.AREA.,$,<AT 9,0>,3)>";
    let solid = format!("<IFCEXTRUDEDAREASOLIDTAPERED({ends})>");
    assert_bounds(&solid, [-0.01, 12.0, -3.0, 3.0, 0.0, 5.0]);
}

#[test]
fn a_revolution_turns_right_handed_by_the_files_angle() {
    let ring = "<IFCCIRCLEPROFILEDEF(.AREA.,$,<AT 6000,0>,1000)>";
    let axis = "<IFCAXIS1PLACEMENT(<P 1000,0,0>,<D 0,1,0>)>";
    let cases = [
        (90, [1.0, 7.0, -1.0, 1.0, -6.0, 0.0]),
        (360, [-5.0, 7.0, -1.0, 1.0, -6.0, 6.0]),
        (120, [-2.0, 7.0, -1.0, 1.0, -6.0, 0.0]),
    ];
    for (angle, expected) in cases {
        let solid = format!("<IFCREVOLVEDAREASOLID({ring},$,{axis},{angle})>");
        assert_bounds_in(in_millimetres_and_degrees(), &solid, expected);
    }
}

#[test]
fn a_tapered_revolution_grows_evenly_with_its_angle() {
    let [start, end] = [1.0, 3.0].map(|width| cornered(width, 1.0));
    let axis = "<IFCAXIS1PLACEMENT(#1,<D 0,1,0>)>";
    let solid = format!("<IFCREVOLVEDAREASOLIDTAPERED({start},$,{axis},2.,{end})>");
    // The outer edge is the spiral r = 1 + angle.
    let spiral = (0..=2000).map(|step| f64::from(step) / 1000.0);
    let east = spiral.clone().map(|angle| (1.0 + angle) * angle.cos());
    let down = spiral.map(|angle| (1.0 + angle) * angle.sin());
    let (east, down) = (east.fold(0.0, f64::max), down.fold(0.0, f64::max));
    assert_bounds(&solid, [3.0 * 2_f64.cos(), east, 0.0, 1.0, -down, 0.0]);
}

#[test]
fn swept_surfaces_have_open_profiles() {
    let open = "<IFCARBITRARYOPENPROFILEDEF(.CURVE.,$,<PATH 1,0 2,3>)>";
    let extruded = format!("<IFCSURFACEOFLINEAREXTRUSION({open},$,<D 0,0,1>,4)>");
    assert_bounds(&extruded, [1.0, 2.0, 0.0, 3.0, 0.0, 4.0]);
    let revolved = format!("<IFCSURFACEOFREVOLUTION({open},$,<IFCAXIS1PLACEMENT(#1,<D 0,1,0>)>)>");
    assert_bounds(&revolved, [-2.0, 2.0, 0.0, 3.0, -2.0, 2.0]);
}

#[test]
fn each_primitive_stands_at_its_position() {
    let cases = [
        ("BLOCK", "1,2,3", [5.0, 6.0, 0.0, 2.0, 1.0, 4.0]),
        (
            "RIGHTCIRCULARCYLINDER",
            "3,2",
            [3.0, 7.0, -2.0, 2.0, 1.0, 4.0],
        ),
        ("RIGHTCIRCULARCONE", "3,2", [3.0, 7.0, -2.0, 2.0, 1.0, 4.0]),
        (
            "RECTANGULARPYRAMID",
            "2,4,3",
            [4.0, 6.0, -2.0, 2.0, 1.0, 4.0],
        ),
        ("SPHERE", "2", [3.0, 7.0, -2.0, 2.0, -1.0, 3.0]),
    ];
    for (kind, sizes, expected) in cases {
        assert_bounds(
            &format!("<IFCCSGSOLID(<IFC{kind}(<AT 5,0,1>,{sizes})>)>"),
            expected,
        );
    }
    assert_bounds("<IFCBOUNDINGBOX(#1,1,2,3)>", BLOCK_BOUNDS);
}

#[test]
fn a_sphere_is_round_from_every_side() {
    let tilted = "<IFCSPHERE(<IFCAXIS2PLACEMENT3D(#1,<D 1,2,3>,<D 3,1,1>)>,9)>";
    assert_bounds(tilted, [-9.0, 9.0, -9.0, 9.0, -9.0, 9.0]);
    assert_diagonals(tilted, [-9.0, 9.0, -9.0, 9.0].map(|reach| reach * SQRT_2));
}

#[test]
fn a_boolean_is_its_first_operand_and_a_union_both() {
    let ball = "<IFCSPHERE(#4,1)>";
    let boolean = |operator| format!("<IFCBOOLEANRESULT(.{operator}.,{BLOCK},{ball})>");
    assert_bounds(&boolean("DIFFERENCE"), BLOCK_BOUNDS);
    assert_bounds(&boolean("INTERSECTION"), BLOCK_BOUNDS);
    assert_bounds(&boolean("UNION"), [-1.0, 1.0, -1.0, 2.0, -1.0, 3.0]);
}

#[test]
fn thousands_of_cuts_need_no_stack() {
    let mut ifc = Ifc::empty();
    let cut = add(&mut ifc, "<IFCHALFSPACESOLID(<IFCPLANE(#4)>,.T.)>");
    let mut solid = add(&mut ifc, BLOCK);
    for _ in 0..5000 {
        solid = ifc.add(&format!(
            "IFCBOOLEANCLIPPINGRESULT(.DIFFERENCE.,{solid},{cut})"
        ));
    }
    assert_bounds_in(ifc, &solid, BLOCK_BOUNDS);
}

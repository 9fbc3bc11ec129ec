//! Sectioned solids and surfaces.

use super::notation::{
    CHORDS, add, assert_bounds, assert_bounds_in, cornered, in_millimetres_and_degrees, with_body,
};
use crate::extents::scene::{line, measured, model_of};
use crate::support::common::assert_near;
use crate::support::step_text::Ifc;

/// `offsets` are lateral and vertical, and `axes` the Axis and RefDirection.
fn position(distance: f64, offsets: &str, curve: &str, axes: &str) -> String {
    let distance = format!("IFCLENGTHMEASURE({distance:?})");
    format!(
        "<IFCAXIS2PLACEMENTLINEAR(<IFCPOINTBYDISTANCEEXPRESSION({distance},{offsets},$,{curve})>,{axes})>"
    )
}

fn solid(curve: &str, profiles: [&str; 2], [from, to]: [f64; 2], axes: &str) -> String {
    let positions = [from, to]
        .map(|at| position(at, "$,$", curve, axes))
        .join(",");
    format!(
        "<IFCSECTIONEDSOLIDHORIZONTAL({curve},({}),({positions}))>",
        profiles.join(",")
    )
}

#[test]
fn a_section_is_square_to_the_slope_with_x_to_the_left() {
    let profile = cornered(2.0, 5.0);
    let square = [98.0, 100.0, 237.0, 280.0, 40.0, 74.0];
    let cases = [
        ("$,$", square),
        ("<D 0,0,1>,<D 1,0,0>", square),
        // These directions are the solid's, as the tangent among them shows.
        ("<D 0,-3,4>,<D 0,4,3>", square),
        (
            "<D 0,0,1>,<D 0.001,1,0>",
            [98.0, 100.0, 240.0, 280.002, 40.0, 75.0],
        ),
        ("<D 0,0,1>,<D 0,1,0>", square),
        ("<D 0,1,0>,$", [95.0, 100.0, 240.0, 281.2, 38.4, 70.0]),
    ];
    for (axes, expected) in cases {
        let solid = solid("#31", [&profile; 2], [40.0, 80.0], axes);
        assert_bounds_in(Ifc::straight(), &solid, expected);
    }
}

#[test]
fn older_editions_give_distances_and_may_keep_sections_plumb() {
    let profile = cornered(2.0, 5.0);
    let ends = "<IFCDISTANCEEXPRESSION(40.,1.,$,$,.T.)>,<IFCDISTANCEEXPRESSION(100.,1.,$,$,.F.)>";
    let solid = format!("<IFCSECTIONEDSOLIDHORIZONTAL(#31,({profile},{profile}),({ends}),.T.)>");
    let expected = [97.0, 99.0, 240.0, 280.0, 40.0, 75.0];
    assert_bounds_in(Ifc::older_straight(), &solid, expected);
    let ends = "IFCNONNEGATIVELENGTHMEASURE(40.),IFCPARAMETERVALUE(80.)";
    let solid = format!("<IFCSECTIONEDSOLIDHORIZONTAL(#31,({profile},{profile}),({ends}),.T.)>");
    let expected = [98.0, 100.0, 240.0, 280.0, 40.0, 75.0];
    assert_bounds_in(Ifc::straight().labelled("IFC4X3_RC3"), &solid, expected);
}

#[test]
fn sections_meet_in_a_mitre_at_a_corner_of_a_polyline() {
    let mut ifc = Ifc::empty();
    let path = add(&mut ifc, "<PATH 0,0,0 10,0,0 20,10,0 30,0,0>");
    let corner = 10.0 + 200_f64.sqrt();
    let positions = [5.0, corner, 30.0]
        .map(|at| position(at, "1,3", &path, "$,$"))
        .join(",");
    let profiles = vec![cornered(1.0, 1.0); 3].join(",");
    let solid = format!("<IFCSECTIONEDSOLIDHORIZONTAL({path},({profiles}),({positions}))>");
    let east = 20.0 + (32.0 - corner) / 2_f64.sqrt();
    assert_bounds_in(ifc, &solid, [5.0, east, 1.0, 10.0 + 8_f64.sqrt(), 3.0, 4.0]);
}

#[test]
fn an_open_cross_profile_runs_to_the_left_and_branches_at_its_tags() {
    let slope = 0.75_f64.atan();
    let level = format!("<IFCOPENCROSSPROFILEDEF(.CURVE.,$,.T.,(4),({slope}),('a','b'),<P -1,0>)>");
    let sloping =
        format!("<IFCOPENCROSSPROFILEDEF(.CURVE.,$,.F.,(2,5),(0,-{slope}),('a','b','b'),$)>");
    let path = "<PATH 0,0,0 50,0,0>";
    let positions = [10.0, 20.0]
        .map(|at| position(at, "$,$", path, "$,$"))
        .join(",");
    let surface = format!("<IFCSECTIONEDSURFACE({path},({positions}),({level},{sloping}))>");
    assert_bounds(&surface, [10.0, 20.0, -1.0, 6.0, -3.0, 3.0]);
}

#[test]
fn an_open_cross_profile_runs_to_the_right_at_a_slope_of_half_a_turn() {
    let profile = "<IFCOPENCROSSPROFILEDEF(.CURVE.,$,.T.,(2000),(135),$,$)>";
    let surface = format!("<IFCSURFACEOFLINEAREXTRUSION({profile},$,<D 0,0,1>,1000)>");
    let expected = [-2.0, 0.0, 0.0, 2.0, 0.0, 1.0];
    assert_bounds_in(in_millimetres_and_degrees(), &surface, expected);
}

/// A level arc of radius 100 to the left, with no alignment. Returns its gradient curve.
fn arc(ifc: &mut Ifc) -> String {
    let stretch = "IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE(200.)";
    let circle = add(ifc, "<IFCCIRCLE(#3,100.)>");
    let [in_plan, level] =
        [&circle, "#13"].map(|parent| ifc.curve_segment("0.,0.", "1.,0.", stretch, parent));
    add(
        ifc,
        &format!("<IFCGRADIENTCURVE(({level}),.F.,<IFCCOMPOSITECURVE(({in_plan}),.F.)>,$)>"),
    )
}

#[test]
fn a_solid_that_widens_follows_the_curve_between_its_sections() {
    let mut ifc = Ifc::empty();
    let curve = arc(&mut ifc);
    let profiles = [cornered(2.0, 1.0), cornered(6.0, 3.0)];
    let solid = solid(&curve, [&profiles[0], &profiles[1]], [20.0, 170.0], "$,$");
    let along = model_of([line("Arc", [0.0, 0.0], 0.0, &[(200.0, 100.0)])]);
    let row = &measured(&with_body(ifc, &solid), along).rows[0];
    let found = [
        row.distance,
        row.to_distance,
        row.min_offset_right,
        row.max_offset_right,
        row.max_z,
    ];
    assert_near(found, [20.0, 170.0, -6.0, 0.0, 3.0], CHORDS);
}

/// A level line along the x axis, whose right rail rises to lean the track by 3 in 5 at its end.
fn canted(ifc: &mut Ifc) -> String {
    let stretch = "IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE(100.)";
    let [in_plan, level, lift] =
        [(); 3].map(|()| ifc.curve_segment("0.,0.", "1.,0.", stretch, "#13"));
    let plan = format!("<IFCCOMPOSITECURVE(({in_plan}),.F.)>");
    let gradient = format!("<IFCGRADIENTCURVE(({level}),.F.,{plan},$)>");
    let curve = add(
        ifc,
        &format!("<IFCSEGMENTEDREFERENCECURVE(({lift}),.F.,{gradient},$)>"),
    );
    let alignment = ifc.alignment("Track", &curve);
    let cant = ifc.rooted("IFCALIGNMENTCANT", "$,$,$,$,$,1.5");
    let parameters = [
        "IFCALIGNMENTCANTSEGMENT($,$,0.,50.,0.,-0.45,0.,0.45,.LINEARTRANSITION.)",
        "IFCALIGNMENTCANTSEGMENT($,$,50.,50.,-0.45,-0.45,0.45,0.45,.CONSTANTCANT.)",
    ];
    ifc.segments(&cant, &parameters);
    ifc.nest(&alignment, &cant);
    curve
}

#[test]
fn sections_and_derived_references_lean_with_the_cant() {
    let mut ifc = Ifc::empty();
    let curve = canted(&mut ifc);
    let profile = cornered(5.0, 10.0);
    let sectioned = solid(&curve, [&profile; 2], [60.0, 90.0], "$,$");
    assert_bounds_in(ifc.clone(), &sectioned, [60.0, 90.0, 0.0, 10.0, -3.0, 8.0]);
    let rest =
        format!("({profile},$,{curve},IFCLENGTHMEASURE(60.),IFCLENGTHMEASURE(90.),<D 0,1,0>)");
    let derived = format!("<IFCDIRECTRIXDERIVEDREFERENCESWEPTAREASOLID{rest}>");
    assert_bounds_in(ifc.clone(), &derived, [60.0, 90.0, 0.0, 10.0, -3.0, 8.0]);
    let fixed = format!("<IFCFIXEDREFERENCESWEPTAREASOLID{rest}>");
    assert_bounds_in(ifc, &fixed, [60.0, 90.0, 0.0, 5.0, 0.0, 10.0]);
}

#[test]
fn one_parameter_beyond_a_curve_shows_that_all_on_it_are_lengths() {
    let mut ifc = Ifc::empty();
    let curve = arc(&mut ifc);
    ifc.edit("IFCLENGTHMEASURE(200.)", "IFCPARAMETERVALUE(2.)");
    let profile = cornered(1.0, 1.0);
    let up_to = |end| {
        solid(&curve, [&profile; 2], [0.0, end], "$,$").replace("LENGTHMEASURE", "PARAMETERVALUE")
    };
    let alone = with_body(ifc, &up_to(1.5));
    let with_longer = with_body(alone.clone(), &up_to(170.0));
    for (ifc, end) in [(alone, 150.0), (with_longer, 1.5)] {
        let along = model_of([line("Arc", [0.0, 0.0], 0.0, &[(200.0, 100.0)])]);
        let rows = measured(&ifc, along).rows;
        let shortest = rows
            .iter()
            .map(|row| row.to_distance)
            .fold(f64::MAX, f64::min);
        assert_near([shortest], [end], CHORDS);
    }
}

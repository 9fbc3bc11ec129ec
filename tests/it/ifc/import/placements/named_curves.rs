//! A placement is on the curve that it names, whatever the alignment's own geometry.

use std::f64::consts::PI;

use crate::ifc::import::probes::position;
use crate::support::common::*;
use crate::support::step_text::Ifc;

/// The file with the signal S at `distance`, a typed value, along `curve`.
fn with_signal(mut file: Ifc, distance: &str, offsets: &str, curve: &str) -> String {
    let point = format!("IFCPOINTBYDISTANCEEXPRESSION({distance},{offsets},{curve})");
    let point = file.add(&point);
    let placement = file.linear_at(&point, "$,$", "$");
    file.product("IFCSIGNAL", "S", &placement);
    file.text()
}

fn at_length(file: &Ifc, curve: &str, length: f64) -> [f64; 3] {
    let distance = format!("IFCLENGTHMEASURE({length:?})");
    let text = with_signal(file.clone(), &distance, "$,$,$", curve);
    position(&text, "S").frame.origin
}

fn at_parameter(file: &Ifc, curve: &str, parameter: f64) -> [f64; 3] {
    let distance = format!("IFCPARAMETERVALUE({parameter:?})");
    let text = with_signal(file.clone(), &distance, "$,$,$", curve);
    position(&text, "S").frame.origin
}

/// `parts` are each a SameSense and a parent curve.
fn composite(file: &mut Ifc, parts: &[(&str, &str)]) -> String {
    let segments: Vec<_> = parts
        .iter()
        .map(|(sense, parent)| format!("IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,{sense},{parent})"))
        .map(|segment| file.add(&segment))
        .collect();
    file.add(&format!("IFCCOMPOSITECURVE(({}),.F.)", segments.join(",")))
}

fn trimmed(file: &mut Ifc, basis: &str, [from, to]: [f64; 2]) -> String {
    file.add(&format!(
        "IFCTRIMMEDCURVE({basis},(IFCPARAMETERVALUE({from:?})),(IFCPARAMETERVALUE({to:?})),\
         .T.,.PARAMETER.)"
    ))
}

/// The point at the arc length `s` of a clothoid with the constant `a`, by Fresnel's series.
fn clothoid_point(a: f64, s: f64) -> [f64; 3] {
    let turn = s * s / (2.0 * a * a);
    let (mut point, mut term) = ([0.0; 3], s);
    for power in 0..30 {
        let sign = if power % 4 < 2 { 1.0 } else { -1.0 };
        point[power % 2] += sign * term / (2 * power + 1) as f64;
        term *= turn / (power + 1) as f64;
    }
    point
}

#[test]
fn a_length_on_a_curve_that_is_drawn_in_space_follows_its_slope() {
    let mut file = Ifc::empty();
    let whole = file.polyline(&["0.,0.,10.", "40.,0.,40.", "40.,120.,90."]);
    let list = file.add("IFCCARTESIANPOINTLIST3D(((0.,0.,10.),(40.,0.,40.),(40.,120.,90.)),$)");
    let indexed = file.add(&format!("IFCINDEXEDPOLYCURVE({list},$,$)"));
    let first = file.polyline(&["0.,0.,10.", "40.,0.,40."]);
    let reversed = file.polyline(&["40.,120.,90.", "40.,0.,40."]);
    let joined = composite(&mut file, &[(".T.", &first), (".F.", &reversed)]);
    for curve in [whole, indexed, joined] {
        let mut file = file.clone();
        file.alignment("Line", &curve);
        assert_near(at_length(&file, &curve, 25.0), [20.0, 0.0, 25.0], 1e-9);
        assert_near(at_length(&file, &curve, 115.0), [40.0, 60.0, 65.0], 1e-9);
        assert_near(at_parameter(&file, &curve, 1.25), [40.0, 30.0, 52.5], 1e-9);
    }
}

#[test]
fn a_curve_that_is_offset_from_a_sloping_polyline_measures_as_that_does() {
    let mut file = Ifc::empty();
    let axis = file.polyline(&["0.,0.,0.", "80.,0.,60."]);
    file.alignment("Line", &axis);
    let from = file.point_along(0.0, "0.,$,$", &axis);
    let to = file.point_along(100.0, "10.,$,$", &axis);
    let kerb = file.add(&format!(
        "IFCOFFSETCURVEBYDISTANCES({axis},({from},{to}),$)"
    ));
    assert_near(at_length(&file, &kerb, 50.0), [40.0, 5.0, 30.0], 1e-9);
}

#[test]
fn a_polyline_beside_the_layouts_carries_its_own_products() {
    // The polyline runs against the layouts, half a metre to their east and 1 m above them.
    let mut file = Ifc::straight();
    let axis = file.polyline(&["100.5,600.,311.", "100.5,200.,11."]);
    file.edit("'Curve3D',(#31)", &format!("'Curve3D',(#31,{axis})"));
    let text = with_signal(file, "IFCLENGTHMEASURE(125.)", "2.,$,$", &axis);
    let signal = position(&text, "S");
    assert_near(signal.frame.origin, [102.5, 500.0, 236.0], 1e-9);
    assert_near([signal.distance, signal.offset_right], [300.0, 2.5], 1e-9);
    assert_near(signal.frame.x_axis, [0.0, -0.8, -0.6], 1e-9);
    assert_eq!(read(&text).model.alignments.len(), 1);
}

#[test]
fn a_second_item_of_a_shape_carries_its_own_products() {
    for start in [[50.0, 0.0], [500.0, 70.0]] {
        let [x, y] = start;
        let mut file = Ifc::empty();
        let first = file.polyline(&["0.,0.", "50.,0."]);
        let second = file.polyline(&[&format!("{x:?},{y:?}"), &format!("{x:?},{:?}", y + 40.0)]);
        file.alignment("Line", &format!("{first},{second}"));
        assert_near(at_length(&file, &first, 10.0), [10.0, 0.0, 0.0], 1e-9);
        assert_near(at_length(&file, &second, 10.0), [x, y + 10.0, 0.0], 1e-9);
    }
}

#[test]
fn a_second_item_that_is_made_of_curve_segments_does_too() {
    let mut file = Ifc::straight();
    let stretch = "IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE(60.)";
    let segment = file.curve_segment("700.,0.", "0.,1.", stretch, "#13");
    let second = file.add(&format!("IFCCOMPOSITECURVE(({segment}),.F.)"));
    file.edit("'Curve3D',(#31)", &format!("'Curve3D',(#31,{second})"));
    assert_near(at_length(&file, &second, 10.0), [700.0, 10.0, 0.0], 1e-9);
}

#[test]
fn the_parameter_of_a_composite_adds_up_those_of_its_parts() {
    // The line takes the parameter from 0 to 4, and the quarter circle on to 4 + π/2.
    let mut file = Ifc::empty();
    let (start, vector) = (file.point("10.,-20."), file.direction("0.,1."));
    let vector = file.add(&format!("IFCVECTOR({vector},5.)"));
    let line = file.add(&format!("IFCLINE({start},{vector})"));
    let line = trimmed(&mut file, &line, [0.0, 4.0]);
    let circle = file.add("IFCCIRCLE(#3,10.)");
    let arc = trimmed(&mut file, &circle, [0.0, PI / 2.0]);
    let curve = composite(&mut file, &[(".T.", &line), (".T.", &arc)]);
    file.alignment("Line", &curve);
    let at_30_degrees = [75_f64.sqrt(), 5.0, 0.0];
    assert_near(at_parameter(&file, &curve, 3.0), [10.0, -5.0, 0.0], 1e-9);
    let on_arc = at_parameter(&file, &curve, 4.0 + PI / 6.0);
    assert_near(on_arc, at_30_degrees, 1e-9);

    file.edit(
        &format!("IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,{arc})"),
        &format!("IFCREPARAMETRISEDCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,{arc},3.)"),
    );
    assert_near(at_parameter(&file, &curve, 5.0), at_30_degrees, 1e-9);
}

#[test]
fn the_parameter_of_a_trimmed_curve_counts_from_its_first_trim() {
    let mut file = Ifc::empty();
    let circle = file.add("IFCCIRCLE(#3,10.)");
    let arc = trimmed(&mut file, &circle, [1.0, 3.0]);
    let expected = [10.0 * 1.5_f64.cos(), 10.0 * 1.5_f64.sin(), 0.0];
    assert_near(at_parameter(&file, &arc, 0.5), expected, 1e-9);

    let clothoid = file.add("IFCCLOTHOID(#3,100.)");
    let spiral = trimmed(&mut file, &clothoid, [0.1, 0.6]);
    let expected = clothoid_point(100.0, 0.4 * 100.0 * PI.sqrt());
    assert_near(at_parameter(&file, &spiral, 0.3), expected, 1e-7);
}

#[test]
fn curves_with_no_ends_carry_products() {
    let mut file = Ifc::empty();
    let direction = file.direction("0.,4.,3.");
    let vector = file.add(&format!("IFCVECTOR({direction},10.)"));
    let line = file.add(&format!("IFCLINE(#1,{vector})"));
    assert_near(at_length(&file, &line, 50.0), [0.0, 40.0, 30.0], 1e-9);
    assert_near(at_parameter(&file, &line, -2.0), [0.0, -16.0, -12.0], 1e-9);

    let circle = file.add("IFCCIRCLE(#3,10.)");
    assert_near(at_length(&file, &circle, 5.0 * PI), [0.0, 10.0, 0.0], 1e-9);
    let behind = at_parameter(&file, &circle, -PI / 2.0);
    assert_near(behind, [0.0, -10.0, 0.0], 1e-9);

    let clothoid = file.add("IFCCLOTHOID(#3,-100.)");
    let [x, y, _] = clothoid_point(100.0, 50.0 * PI.sqrt());
    assert_near(at_parameter(&file, &clothoid, 0.5), [x, -y, 0.0], 1e-7);
    assert_near(at_parameter(&file, &clothoid, -0.5), [-x, y, 0.0], 1e-7);
}

#[test]
fn one_parameter_beyond_the_curve_shows_that_all_are_lengths() {
    let mut file = Ifc::empty();
    let curve = file.polyline(&["0.,0.", "100.,0.", "200.,0."]);
    file.alignment("Line", &curve);
    let far = format!("IFCPOINTBYDISTANCEEXPRESSION(IFCPARAMETERVALUE(150.),$,$,$,{curve})");
    let far = file.add(&far);
    file.linear_at(&far, "$,$", "$");
    assert_near(at_parameter(&file, &curve, 1.5), [1.5, 0.0, 0.0], 1e-9);
}

#[test]
fn a_second_item_is_no_copy_of_the_plan_for_having_its_ends() {
    let stretch = |length: f64| format!("IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE({length:?})");
    for aside in [0.5_f64, 10.0] {
        let mut file = Ifc::straight();
        let (half, x) = (aside.hypot(200.0), 100.0 + aside);
        let (outwards, back) = (format!("{aside:?},200."), format!("{:?},200.", -aside));
        let first = file.curve_segment("100.,200.", &outwards, &stretch(half), "#13");
        let second = file.curve_segment(&format!("{x:?},400."), &back, &stretch(half), "#13");
        let detour = file.add(&format!("IFCCOMPOSITECURVE(({first},{second}),.F.)"));
        file.edit("'Curve3D',(#31)", &format!("'Curve3D',(#31,{detour})"));
        assert_near(at_length(&file, &detour, half), [x, 400.0, 0.0], 1e-9);
    }
}

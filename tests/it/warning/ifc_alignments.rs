//! Reading IFC: layouts and curves.

use chainage::Reading;

use super::inputs::{
    EXACT, assert_height, assert_in_plan, assert_is_the_straight, frame_of, ifc_with_curve,
    ifc_with_kerb, ifc_with_plan, point, point_on, read_ifc,
};
use super::twins::{Twins, cases};
use crate::support::common::{assert_near, read};
use crate::support::step_text::Ifc;

cases! {
    no_closing_segment, stray_nested, direction_unit, arc_radii, constant_cant, rail_head_distance,
    second_cant, empty_alignment, broken_curve, fitted_curve, segment_reading,
    curve_without_alignment, child_placement, distances_from_zero, aggregated_layout,
    negative_length, curve_mismatch, curve_terms, placements_in_stations, no_heights, loose_layout,
    arc_one_radius,
}

/// Gives the straight a constant cant, with the right rail's heights at its start and end.
fn add_cant(ifc: &mut Ifc, rail_head_distance: &str, right: &str) {
    let layout = ifc.rooted(
        "IFCALIGNMENTCANT",
        &format!("$,$,$,$,$,{rail_head_distance}"),
    );
    let segment = format!("IFCALIGNMENTCANTSEGMENT($,$,0.,400.,0.,0.,{right},.CONSTANTCANT.)");
    ifc.segments(&layout, &[segment]);
    ifc.edit("#34,(#17,#21", &format!("#34,(#17,#21,{layout}"));
}

/// The straight with 100 mm of cant, between rails 1.1 m apart.
fn canted() -> Ifc {
    let mut ifc = Ifc::straight();
    add_cant(&mut ifc, "1.1", "0.1,0.1");
    ifc
}

/// Where a left turn of radius 100 that leaves the origin eastwards is after 100 m.
fn end_of_turn() -> [f64; 2] {
    [100.0 * 1_f64.sin(), 100.0 * (1.0 - 1_f64.cos())]
}

fn no_closing_segment() -> Twins<Reading> {
    let segments = [
        ["0.,0.", "0.,0.,0.,100.", "LINE"],
        ["100.,0.", "0.,0.,0.,0.", "LINE"],
    ];
    let twins = Twins::new(&segments[..], &segments[..1])
        .map(ifc_with_plan)
        .map(read_ifc);
    let plan = twins.flawed.model.alignments[0].horizontal.as_ref();
    assert_eq!(plan.unwrap().length(), 100.0);
    twins
}

fn stray_nested() -> Twins<Reading> {
    let twins = Twins::by_change(Ifc::straight(), |ifc| {
        let note = ifc.rooted("IFCANNOTATION", "'Note',$,$,$,$,$");
        ifc.edit("#17,(#16)", &format!("#17,({note},#16)"));
    })
    .map(read_ifc);
    assert_is_the_straight(&twins.flawed.model);
    twins
}

fn direction_unit() -> Twins<Reading> {
    let twins = Twins::new("1.5707963267948966", "90.").map(|north| {
        let numbers = format!("{north},0.,0.,100.");
        read_ifc(ifc_with_plan(&[
            ["0.,0.", &numbers, "LINE"],
            ["0.,100.", &numbers, "LINE"],
        ]))
    });
    assert_in_plan(point(&twins.flawed.model, 150.0), [0.0, 150.0]);
    twins
}

fn arc_radii() -> Twins<Reading> {
    let twins = Twins::new("0.,100.,100.,100.", "0.,100.,250.,100.")
        .map(|numbers| read_ifc(ifc_with_plan(&[["0.,0.", numbers, "CIRCULARARC"]])));
    assert_in_plan(point(&twins.flawed.model, 100.0), end_of_turn());
    twins
}

fn constant_cant() -> Twins<Reading> {
    let twins = Twins::by_edit(&canted().text(), "0.1,0.1", "0.1,0.15").map(read);
    assert_eq!(point(&twins.flawed.model, 400.0).cant, Some([0.0, 0.1]));
    twins
}

fn rail_head_distance() -> Twins<Reading> {
    let twins = Twins::by_edit(&canted().text(), "$,1.1)", "$,$)").map(read);
    let cant = twins.flawed.model.alignments[0].cant.as_ref();
    assert_eq!(cant.unwrap().rail_head_distance, 1.5);
    twins
}

fn second_cant() -> Twins<Reading> {
    // Each layout is nested ahead of those that were added before it.
    let twins = Twins::by_change(canted(), |ifc| add_cant(ifc, "1.1", "0.05,0.05")).map(read_ifc);
    assert_eq!(point(&twins.flawed.model, 200.0).cant, Some([0.0, 0.05]));
    twins
}

fn empty_alignment() -> Twins<Reading> {
    let twins = Twins::new("100.", "0.").map(|length| read_ifc(ifc_with_curve(length).0));
    assert_eq!(twins.flawed.model.alignments[0].horizontal, None);
    twins
}

fn broken_curve() -> Twins<Reading> {
    let twins = Twins::by_edit(&Ifc::straight().text(), ".F.,#25,$", ".F.,#99,$").map(read);
    assert_is_the_straight(&twins.flawed.model);
    twins
}

fn fitted_curve() -> Twins<Reading> {
    let twins = Twins::new(Ifc::straight(), ifc_with_kerb()).map(read_ifc);
    assert_in_plan(point_on(&twins.flawed.model, "Kerb", 100.0), [97.0, 300.0]);
    twins
}

fn segment_reading() -> Twins<Reading> {
    // A circle's parameter is an angle, so 100 m of this one are 1.
    let twins = Twins::new("1.", "100.").map(|parameter| {
        let mut ifc = Ifc::empty();
        let circle = ifc.add("IFCCIRCLE(#3,100.)");
        let stretch = format!("IFCPARAMETERVALUE(0.),IFCPARAMETERVALUE({parameter})");
        let arc = ifc.curve_segment("0.,0.", "1.,0.", &stretch, &circle);
        let [x, y] = end_of_turn();
        let onward = format!("{:?},{:?}", 1_f64.cos(), 1_f64.sin());
        let stretch = "IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE(50.)";
        let line = ifc.curve_segment(&format!("{x:?},{y:?}"), &onward, stretch, "#13");
        let curve = ifc.add(&format!("IFCCOMPOSITECURVE(({arc},{line}),.F.)"));
        ifc.alignment("Line", &curve);
        read_ifc(ifc)
    });
    let plan = twins.flawed.model.alignments[0].horizontal.as_ref();
    assert_near([plan.unwrap().length()], [150.0], EXACT);
    twins
}

fn curve_without_alignment() -> Twins<Reading> {
    let mut ifc = Ifc::empty();
    let curve = ifc.polyline(&["0.,0.", "30.,40."]);
    let placement = ifc.linear(25.0, "$,$,$", &curve);
    ifc.product("IFCSIGNAL", "S1", &placement);
    let mut sound = ifc.clone();
    sound.alignment("Line", &curve);
    let twins = Twins::new(sound, ifc).map(read_ifc);
    let model = &twins.flawed.model;
    assert_eq!(model.alignments[0].name, Some(format!("Curve {curve}")));
    assert_near(frame_of(model, "S1").origin, [15.0, 20.0, 0.0], EXACT);
    twins
}

fn child_placement() -> Twins<Reading> {
    let twins = Twins::new("0.,0.,0.", "50.,0.,0.").map(|origin| {
        let mut ifc = Ifc::straight();
        let placement = ifc.local("$", origin, "1.,0.,0.");
        let child = ifc.rooted("IFCALIGNMENT", &format!("'Ditch',$,$,{placement},$,$"));
        let profile = ifc.rooted("IFCALIGNMENTVERTICAL", "$,$,$,$,$");
        let level = "IFCALIGNMENTVERTICALSEGMENT($,$,0.,400.,8.,0.,0.,$,.CONSTANTGRADIENT.)";
        ifc.segments(&profile, &[level]);
        ifc.nest(&child, &profile);
        ifc.rooted("IFCRELAGGREGATES", &format!("$,$,#34,({child})"));
        read_ifc(ifc)
    });
    let point = point_on(&twins.flawed.model, "Ditch", 100.0);
    assert_in_plan(point, [100.0, 300.0]);
    assert_height(point, 8.0);
    twins
}

fn distances_from_zero() -> Twins<Reading> {
    let twins = Twins::new("1000.", "0.").map(|profile_start| {
        let mut ifc = Ifc::older_straight();
        ifc.edit("HORIZONTAL($,", "HORIZONTAL(1000.,");
        ifc.edit("$,0.,400.", &format!("$,{profile_start},400."));
        read_ifc(ifc)
    });
    assert_is_the_straight(&twins.flawed.model);
    assert_eq!(point(&twins.flawed.model, 100.0).station, 1100.0);
    twins
}

fn aggregated_layout() -> Twins<Reading> {
    let sound = Ifc::straight().text();
    let twins = Twins::by_edit(&sound, "#35=IFCRELNESTS", "#35=IFCRELAGGREGATES").map(read);
    assert_is_the_straight(&twins.flawed.model);
    twins
}

fn negative_length() -> Twins<Reading> {
    let twins = Twins::new("0.", "-0.004").map(|length| {
        let mut ifc = Ifc::straight();
        let numbers = format!("400.,{length},310.,0.75,0.75");
        let sliver = format!("IFCALIGNMENTVERTICALSEGMENT($,$,{numbers},$,.CONSTANTGRADIENT.)");
        ifc.segments("#21", &[sliver]);
        read_ifc(ifc)
    });
    assert_is_the_straight(&twins.flawed.model);
    twins
}

fn curve_mismatch() -> Twins<Reading> {
    let twins = Twins::by_edit(&Ifc::straight().text(), "((0.,10.))", "((0.,12.))").map(read);
    assert_is_the_straight(&twins.flawed.model);
    twins
}

fn curve_terms() -> Twins<Reading> {
    // The gradient rises from 0 to 0.04 over 400 m, and so the height from 10 to 18.
    let twins = Twins::new("5.E-5", "1.E-4").map(|term| {
        let mut ifc = Ifc::straight();
        ifc.edit("0.75,0.75,$,.CONSTANTGRADIENT.", "0.,0.04,$,.PARABOLICARC.");
        let parent = ifc.add(&format!("IFCPOLYNOMIALCURVE(#3,(0.,1.),(10.,0.,{term}),$)"));
        let stretch = |length| format!("IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE({length})");
        let parabola = ifc.curve_segment("0.,10.", "1.,0.", &stretch("400."), &parent);
        let closing = ifc.curve_segment("400.,18.", "1.,0.04", &stretch("0."), "#13");
        ifc.edit(
            "GRADIENTCURVE((#30)",
            &format!("GRADIENTCURVE(({parabola},{closing})"),
        );
        read_ifc(ifc)
    });
    assert_height(point(&twins.flawed.model, 200.0), 12.0);
    twins
}

fn placements_in_stations() -> Twins<Reading> {
    let twins = Twins::new(100.0, 1100.0).map(|distance| {
        let mut ifc = Ifc::straight();
        ifc.edit("0.,400.,10.,", "1000.,400.,10.,");
        let placement = ifc.linear(distance, "$,$,$", "#31");
        ifc.product("IFCSIGNAL", "S1", &placement);
        read_ifc(ifc)
    });
    assert_near(
        frame_of(&twins.flawed.model, "S1").origin,
        [100.0, 300.0, 85.0],
        EXACT,
    );
    twins
}

fn no_heights() -> Twins<Reading> {
    let twins = Twins::by_change(Ifc::straight(), |ifc| {
        ifc.edit("0.,400.,10.,", "0.,0.,10.,");
        ifc.edit("'Curve3D',(#31)", "'Curve2D',(#25)");
    })
    .map(read_ifc);
    assert_eq!(point(&twins.flawed.model, 100.0).z, None);
    twins
}

fn loose_layout() -> Twins<Reading> {
    let twins = Twins::by_edit(&Ifc::straight().text(), "(#17,#21)", "(#17)").map(read);
    assert_is_the_straight(&twins.flawed.model);
    twins
}

fn arc_one_radius() -> Twins<Reading> {
    let twins = Twins::new("0.,100.,100.,100.", "0.,0.,100.,100.")
        .map(|numbers| read_ifc(ifc_with_plan(&[["0.,0.", numbers, "CIRCULARARC"]])));
    assert_in_plan(point(&twins.flawed.model, 100.0), end_of_turn());
    twins
}

//! A layout against its own curve. `Ifc::straight` is at (100, 200 + d, 10 + 0.75·d).

use chainage::Format;

use super::probes::{add_signal, point, position, raises};
use crate::support::common::{assert_near, read, warnings, written};
use crate::support::generate::Generator;
use crate::support::step_text::Ifc;

const EXACT: f64 = 1e-9;

/// The straight, with its vertical layout 200 m above its gradient curve.
fn raised_layout() -> Ifc {
    let mut file = Ifc::straight();
    file.edit("0.,400.,10.,", "0.,400.,210.,");
    file
}

/// The straight, with its horizontal layout 450 m east of its curve.
fn shifted_layout() -> Ifc {
    let mut file = Ifc::straight();
    let start = file.point("550.,200.");
    file.edit("($,$,#14,", &format!("($,$,{start},"));
    file
}

fn message(text: &str) -> String {
    let reading = read(text);
    let mut all = reading.report.warnings().iter();
    let found = all.find(|warning| warning.code() == "curve-mismatch");
    found.expect("a mismatch").first().message().to_owned()
}

#[test]
fn with_nothing_else_to_go_by_the_layout_is_used_and_the_size_is_told() {
    let text = raised_layout().text();
    assert_near(point(&text, "Line", 100.0), [100.0, 300.0, 285.0], EXACT);
    assert!(message(&text).contains("200.000 m apart in height"));
    let text = shifted_layout().text();
    assert_near(point(&text, "Line", 100.0), [550.0, 300.0, 85.0], EXACT);
    assert!(message(&text).contains("450.000 m apart in plan"));
}

#[test]
fn cached_positions_decide_either_way() {
    let cases = [
        (raised_layout(), [97.0, 300.0, 85.0]),
        (raised_layout(), [97.0, 300.0, 285.0]),
        (shifted_layout(), [97.0, 300.0, 85.0]),
        (shifted_layout(), [547.0, 300.0, 85.0]),
    ];
    for (mut file, [x, y, z]) in cases {
        add_signal(&mut file, "#31", 100.0, Some(&format!("{x:?},{y:?},{z:?}")));
        assert_near(position(&file.text(), "S").frame.origin, [x, y, z], EXACT);
        assert!(message(&file.text()).contains("cached positions"));
    }
}

#[test]
fn a_product_stands_where_the_curve_that_it_names_puts_it() {
    for mut file in [raised_layout(), shifted_layout()] {
        add_signal(&mut file, "#31", 100.0, None);
        let origin = position(&file.text(), "S").frame.origin;
        assert_near(origin, [97.0, 300.0, 85.0], EXACT);
    }
}

#[test]
fn in_a_release_candidate_only_cached_positions_overrule_a_layout() {
    for (cached, height) in [(None, 285.0), (Some("97.,300.,85."), 85.0)] {
        let mut file = raised_layout().labelled("IFC4X3_RC4");
        add_signal(&mut file, "#31", 100.0, cached);
        let origin = position(&file.text(), "S").frame.origin;
        assert_near(origin, [97.0, 300.0, height], EXACT);
        assert!(raises(&file.text(), "curve-mismatch"));
    }
}

#[test]
fn the_referent_at_the_start_takes_no_side() {
    let mut file = raised_layout();
    let start = file.station("Start", 0.0, &[("Station", "IFCLENGTHMEASURE(0.)")]);
    file.nest("#34", &start);
    assert_near(
        point(&file.text(), "Line", 0.0),
        [100.0, 200.0, 210.0],
        EXACT,
    );
}

/// Closes the straight's vertical layout and its gradient curve, at these heights.
fn close_profile(file: &mut Ifc, of_layout: &str, of_curve: &str) {
    let numbers = format!("400.,0.,{of_layout},0.75,0.75");
    let record = format!("IFCALIGNMENTVERTICALSEGMENT($,$,{numbers},$,.CONSTANTGRADIENT.)");
    file.segments("#21", &[record]);
    let none = "IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE(0.)";
    let closing = file.curve_segment(&format!("400.,{of_curve}"), "4.,3.", none, "#13");
    file.edit(
        "GRADIENTCURVE((#30)",
        &format!("GRADIENTCURVE((#30,{closing})"),
    );
}

#[test]
fn the_account_that_meets_its_closing_segment_is_used() {
    for (closing, height) in [("310.", 85.0), ("510.", 285.0)] {
        let mut file = raised_layout();
        close_profile(&mut file, closing, closing);
        assert_near(
            point(&file.text(), "Line", 100.0),
            [100.0, 300.0, height],
            EXACT,
        );
        assert!(message(&file.text()).contains("only its segments meet"));
    }
}

#[test]
fn a_layout_that_gives_way_keeps_its_id_and_its_segments_ids() {
    let mut file = raised_layout();
    add_signal(&mut file, "#31", 100.0, None);
    let [settled, sound] = [file, Ifc::straight()].map(|file| {
        let profile = read(file.text())
            .model
            .alignments
            .remove(0)
            .main_vertical
            .unwrap();
        (profile.global_id, profile.segments[0].identity.clone())
    });
    assert_eq!(settled, sound);
}

#[test]
fn a_childs_product_speaks_for_the_plan_that_it_shares() {
    let mut file = shifted_layout();
    let curve = file.add("IFCGRADIENTCURVE((#30),.F.,#25,$)");
    let child = file.alignment("Child", &curve);
    file.nest(&child, "#21");
    file.edit("#34,(#17,#21)", "#34,(#17)");
    file.edit("'Curve3D',(#31)", "'Curve2D',(#25)");
    file.rooted("IFCRELAGGREGATES", &format!("$,$,#34,({child})"));
    add_signal(&mut file, &curve, 100.0, None);
    assert_near(
        position(&file.text(), "S").frame.origin,
        [97.0, 300.0, 85.0],
        EXACT,
    );
}

#[test]
fn the_curve_of_a_further_profile_is_no_rival_of_the_main_one() {
    let mut file = Ifc::straight();
    let main = file.rooted("IFCALIGNMENTVERTICAL", "$,$,$,$,$");
    let level = "IFCALIGNMENTVERTICALSEGMENT($,$,0.,400.,8.,0.,0.,$,.CONSTANTGRADIENT.)";
    file.segments(&main, &[level]);
    file.edit("(#17,#21)", &format!("(#17,{main},#21)"));
    add_signal(&mut file, "#31", 100.0, None);
    let text = file.text();
    assert!(!raises(&text, "curve-mismatch"));
    assert_near(point(&text, "Line", 100.0), [100.0, 300.0, 8.0], EXACT);
    assert_near(
        position(&text, "S").frame.origin,
        [97.0, 300.0, 85.0],
        EXACT,
    );
}

/// The straight with its right rail 0.1 m up in 1 m, and a curve with this lift and Axis.
fn canted(lift: &str, axis: &str) -> (Ifc, String) {
    let mut file = Ifc::straight();
    let layout = file.rooted("IFCALIGNMENTCANT", "$,$,$,$,$,1.");
    file.segments(
        &layout,
        &["IFCALIGNMENTCANTSEGMENT($,$,0.,400.,0.,$,0.1,$,.CONSTANTCANT.)"],
    );
    file.nest("#34", &layout);
    let (origin, axis) = (file.point(&format!("0.,{lift},0.")), file.direction(axis));
    let place = file.add(&format!("IFCAXIS2PLACEMENT3D({origin},{axis},$)"));
    let whole = "IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE(400.)";
    let segment = file.add(&format!(
        "IFCCURVESEGMENT(.DISCONTINUOUS.,{place},{whole},#13)"
    ));
    let curve = file.add(&format!(
        "IFCSEGMENTEDREFERENCECURVE(({segment}),.F.,#31,$)"
    ));
    file.edit("'Curve3D',(#31)", &format!("'Curve3D',({curve})"));
    (file, curve)
}

#[test]
fn a_roll_by_its_sine_or_its_tangent_or_left_out_is_no_mismatch() {
    for axis in ["0.,0.1,0.99498743710662", "0.,0.1,1.", "0.,0.,1."] {
        assert!(!raises(&canted("0.05", axis).0.text(), "curve-mismatch"));
    }
}

#[test]
fn a_cant_that_gives_way_keeps_its_distance_between_the_rails() {
    let (mut file, curve) = canted("0.14", "0.,0.28,0.96");
    add_signal(&mut file, &curve, 100.0, None);
    let model = read(file.text()).model;
    let segment = &model.alignments[0].cant.as_ref().unwrap().segments[0];
    assert_near(
        [segment.start_left, segment.start_right],
        [0.0, 0.28],
        EXACT,
    );
    assert!(message(&file.text()).contains("at a rail"));
}

#[test]
fn no_export_disagrees_with_itself() {
    for seed in 0..12 {
        let reading = read(written(&Generator::new(seed).model(), Format::Ifc));
        let codes = warnings(&reading);
        let flaws = [
            "curve-mismatch",
            "curve-terms",
            "no-heights",
            "loose-layout",
        ];
        assert!(
            !codes.iter().any(|code| flaws.contains(code)),
            "{seed}: {codes:?}"
        );
    }
}

#[test]
fn a_closing_segment_does_not_speak_against_a_layout_that_is_shifted_as_a_whole() {
    let mut file = shifted_layout();
    let none = "IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE(0.)";
    let closing = file.curve_segment("100.,600.", "0.,1.", none, "#13");
    file.edit("CURVE((#24)", &format!("CURVE((#24,{closing})"));
    let text = file.text();
    assert_near(point(&text, "Line", 100.0), [550.0, 300.0, 85.0], EXACT);
    assert!(message(&text).contains("nothing in the file speaks against it"));
}

#[test]
fn a_product_on_the_extension_of_a_layout_does_not_cut_it_back_to_its_curve() {
    let mut file = Ifc::straight();
    let start = file.point("100.,600.");
    let numbers = "1.5707963267948966,100.,100.,100.";
    let arc = format!("IFCALIGNMENTHORIZONTALSEGMENT($,$,{start},{numbers},$,.CIRCULARARC.)");
    file.segments("#17", &[arc]);
    add_signal(&mut file, "#25", 500.0, None);
    let (sin, cos) = 1_f64.sin_cos();
    let origin = position(&file.text(), "S").frame.origin;
    assert_near(origin, [97.0 * cos, 600.0 + 97.0 * sin, 0.0], EXACT);
}

#[test]
fn wrong_terms_in_the_curve_of_a_release_candidate_are_only_noted() {
    let mut file = Ifc::straight().labelled("IFC4X3_RC4");
    file.edit("0.75,0.75,$,.CONSTANTGRADIENT.", "0.,0.04,$,.PARABOLICARC.");
    let parent = file.add("IFCPOLYNOMIALCURVE(#3,(0.,1.),(10.,0.,1.E-4),$)");
    let whole = "IFCPARAMETERVALUE(0.),IFCPARAMETERVALUE(400.)";
    let parabola = file.curve_segment("0.,10.", "1.,0.", whole, &parent);
    file.edit("CURVE((#30)", &format!("CURVE(({parabola})"));
    assert!(raises(&file.text(), "curve-terms") && !raises(&file.text(), "curve-mismatch"));
}

#[test]
fn cached_heights_keep_a_profile_that_looks_as_if_it_counted_in_stations() {
    for (height, is_moved) in [(70.0, false), (85.0, true)] {
        let mut file = Ifc::straight();
        file.edit("0.,400.,10.,", "20.,400.,10.,");
        file.edit("((0.,10.))", "((20.,10.))");
        add_signal(
            &mut file,
            "#31",
            100.0,
            Some(&format!("97.,300.,{height:?}")),
        );
        let text = file.text();
        assert_near(point(&text, "Line", 100.0), [100.0, 300.0, height], EXACT);
        assert_eq!(raises(&text, "profile-in-stations"), is_moved);
        assert!(!raises(&text, "stale-position"));
    }
}

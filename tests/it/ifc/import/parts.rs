//! The less usual ways in which a file ties an alignment's parts together.

use chainage::AlignmentRole;

use super::probes::{add_signal, point, position, raises};
use crate::support::common::{assert_near, read, try_read};
use crate::support::step_text::Ifc;

const EXACT: f64 = 1e-9;

/// The straight with no curves, and with these lines as its plan: each from a y, of a length.
fn northward(lines: &[(&str, &str)]) -> Ifc {
    let mut file = Ifc::straight();
    file.edit("#10,#33,$", "#10,$,$");
    file.edit("#17,(#16)", "#17,()");
    let records: Vec<String> = (lines.iter())
        .map(|(y, length)| {
            let start = file.point(&format!("100.,{y}"));
            format!("IFCALIGNMENTHORIZONTALSEGMENT($,$,{start},1.5707963267948966,0.,0.,{length},$,.LINE.)")
        })
        .collect();
    file.segments("#17", &records);
    file
}

#[test]
fn aggregated_layouts_and_segments_are_read_in_the_order_of_travel() {
    let mut file = northward(&[
        ("600.", "0."),
        ("500.", "100."),
        ("200.", "50."),
        ("250.", "250."),
    ]);
    file.edit("0.,400.,10.,", "200.,200.,160.,");
    file.segments(
        "#21",
        &["IFCALIGNMENTVERTICALSEGMENT($,$,0.,200.,10.,0.75,0.75,$,.CONSTANTGRADIENT.)"],
    );
    let text = file.text().replace("IFCRELNESTS", "IFCRELAGGREGATES");
    assert_near(point(&text, "Line", 100.0), [100.0, 300.0, 85.0], EXACT);
    assert_near(point(&text, "Line", 350.0), [100.0, 550.0, 272.5], EXACT);
    assert!(!raises(&text, "plan-gap") && !raises(&text, "profile-gap"));
}

#[test]
fn a_sliver_in_plan_is_taken_off_the_segment_before_it() {
    let text = northward(&[("200.", "100.02"), ("300.02", "-0.02"), ("300.", "300.")]).text();
    assert_near(point(&text, "Line", 400.0), [100.0, 600.0, 310.0], EXACT);
    assert!(!raises(&text, "plan-gap"));
    let backwards = northward(&[("200.", "100."), ("300.", "-50.")]).text();
    assert!(try_read(backwards).is_err());
}

#[test]
fn a_sliver_in_an_older_plan_is_read_likewise() {
    let mut file = Ifc::older_straight();
    file.edit("1.5707963267948966,400.", "1.5707963267948966,100.02");
    let later = [("300.02", "-0.02"), ("300.", "300.")].map(|(y, length)| {
        let start = file.point(&format!("100.,{y}"));
        let line = file.add(&format!(
            "IFCLINESEGMENT2D({start},1.5707963267948966,{length})"
        ));
        file.add(&format!("IFCALIGNMENT2DHORIZONTALSEGMENT($,$,$,{line})"))
    });
    file.edit("($,(#16))", &format!("($,(#16,{}))", later.join(",")));
    assert_near(
        point(&file.text(), "Line", 400.0),
        [100.0, 600.0, 310.0],
        EXACT,
    );
}

#[test]
fn a_bare_positioning_element_keeps_its_name_and_id() {
    let mut file = Ifc::empty();
    let curve = file.polyline(&["0.,0.", "0.,200."]);
    file.alignment("Fence", &curve);
    add_signal(&mut file, &curve, 100.0, None);
    let expected = read(file.text()).model.alignments[0].global_id;
    let text = file
        .text()
        .replace("IFCALIGNMENT(", "IFCLINEARPOSITIONINGELEMENT(");
    let model = read(text.replace("#10,#104,$)", "#10,#104)")).model;
    let line = &model.alignments[0];
    assert_eq!(
        (line.global_id, line.name.as_deref()),
        (expected, Some("Fence"))
    );
    assert_eq!(
        (line.role, model.located_elements[0].along),
        (AlignmentRole::Linear, expected)
    );
}

#[test]
fn an_rc2_curve_has_the_cant_that_its_axis_names() {
    let mut file = Ifc::empty().labelled("IFC4X3_RC2");
    let line = file.add("IFCALIGNMENTHORIZONTALSEGMENT($,$,#2,0.,0.,0.,400.,$,.LINE.)");
    let plan = file.rooted("IFCALIGNMENTHORIZONTAL", &format!("$,$,$,$,$,0.,({line})"));
    let constant = file.add("IFCALIGNMENTCANTSEGMENT($,$,0.,400.,0.,$,0.1,$,$,.CONSTANTCANT.)");
    let cant = file.rooted("IFCALIGNMENTCANT", &format!("$,$,$,$,$,1.5,({constant})"));
    let curve = file.add(&format!("IFCALIGNMENTCURVE({plan},$,$)"));
    let placeholder = file.add("IFCAXISLATERALINCLINATION()");
    for inclinating in [cant, placeholder] {
        let mut file = file.clone();
        let axis = file.add(&format!(
            "IFCLINEARAXISWITHINCLINATION({curve},{inclinating})"
        ));
        file.rooted("IFCALIGNMENT", &format!("'A',$,$,#10,$,{axis},$"));
        let cant = read(file.text()).model.alignments.remove(0).cant.unwrap();
        assert_eq!(cant.segments[0].right(), [0.1; 2]);
    }
}

/// A curve segment of `length` over `parent`, at `distance` along `curve`. `place` has the offsets,
/// and then the Axis and the RefDirection.
fn segment_along(
    file: &mut Ifc,
    (curve, distance): (&str, f64),
    place: [&str; 2],
    length: &str,
    parent: &str,
) -> String {
    let point = file.point_along(distance, place[0], curve);
    let placement = file.add(&format!("IFCAXIS2PLACEMENTLINEAR({point},{})", place[1]));
    let stretch = format!("IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE({length})");
    file.add(&format!(
        "IFCCURVESEGMENT(.CONTINUOUS.,{placement},{stretch},{parent})"
    ))
}

#[test]
fn a_siding_starts_along_its_main_line() {
    let mut file = Ifc::straight();
    let to_the_left = format!("$,{}", file.direction("3.,4.,0."));
    let segment = segment_along(
        &mut file,
        ("#31", 100.0),
        ["2.,$,$", &to_the_left],
        "50.",
        "#13",
    );
    let curve = file.add(&format!("IFCCOMPOSITECURVE(({segment}),.F.)"));
    file.alignment("Siding", &curve);
    assert_near(
        point(&file.text(), "Siding", 50.0),
        [58.0, 330.0, 0.0],
        EXACT,
    );
    file.edit("2.,$,$,#31", &format!("2.,$,$,{curve}"));
    assert!(
        try_read(file.text())
            .unwrap_err()
            .to_string()
            .contains("its own curve")
    );
}

#[test]
fn a_profile_and_a_ramp_about_the_centre_are_placed_along_their_base_curves() {
    let mut file = Ifc::straight();
    let uphill = format!("$,{}", file.direction("4.,0.,3."));
    let slope = segment_along(&mut file, ("#25", 0.0), ["$,10.,$", &uphill], "500.", "#13");
    file.edit("GRADIENTCURVE((#30)", &format!("GRADIENTCURVE(({slope})"));
    file.edit("(#17,#21)", "(#17)");
    let no_lift = file.add("IFCCLOTHOID(#3,0.)");
    let leaning = format!("{},$", file.direction("0.,0.28,0.96"));
    let ramp = segment_along(&mut file, ("#31", 0.0), ["$,$,$", "$,$"], "400.", &no_lift);
    let closing = segment_along(&mut file, ("#31", 400.0), ["$,$,$", &leaning], "0.", "#13");
    let curve = file.add(&format!(
        "IFCSEGMENTEDREFERENCECURVE(({ramp},{closing}),.F.,#31,$)"
    ));
    file.edit("'Curve3D',(#31)", &format!("'Curve3D',({curve})"));
    add_signal(&mut file, &curve, 100.0, None);
    // A quarter along, the sine of the roll is 0.07, and up is (0, −0.6, 0.8).
    let [_, y, z] = position(&file.text(), "S").frame.origin;
    assert_near([y, z], [300.0 + 0.21 * 0.6, 85.0 - 0.21 * 0.8], EXACT);
}

#[test]
fn an_alignment_with_no_geometry_is_warned_of_unless_it_groups_others() {
    let mut file = Ifc::straight();
    let group = file.rooted("IFCALIGNMENT", "'Group',$,$,#10,$,$");
    assert!(raises(&file.text(), "empty-alignment"));
    file.rooted("IFCRELAGGREGATES", &format!("$,$,{group},(#34)"));
    assert!(!raises(&file.text(), "empty-alignment"));
}

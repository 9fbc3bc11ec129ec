//! Turning an alignment round.

use chainage::{
    CantAlignment, CantKind, CantSegment, Format, HorizontalKind, HorizontalSegment, Model,
    ReverseOptions, VerticalKind,
};

use super::support::*;
use crate::support::common::{assert_near, assert_same, read, sample, written};
use crate::support::generate::Generator;
use crate::support::step_text::Ifc;

fn reversed(model: &Model) -> Model {
    let (mut model, id) = (model.clone(), model.alignments[0].global_id.to_string());
    model
        .reverse(Some(&id), &ReverseOptions::default())
        .unwrap();
    model
}

/// Asserts that the first alignment of `after` has the points of that of `before`, from the other
/// end.
#[track_caller]
fn assert_runs_back(before: &Model, after: &Model) {
    let networks = [before, after].map(|model| model.network().unwrap());
    let [old, new] = [0, 1].map(|version| &networks[version].centrelines()[0]);
    for step in 0..97 {
        let distance = old.length() * (f64::from(step) + 0.5) / 97.0;
        let (a, b) = (
            old.at(distance).unwrap(),
            new.at(old.length() - distance).unwrap(),
        );
        assert_near([b.x, b.y, b.curvature], [a.x, a.y, -a.curvature], EXACT);
        assert_eq!(
            (a.z.is_some(), a.cant.is_some()),
            (b.z.is_some(), b.cant.is_some())
        );
        assert_near([b.z.unwrap_or(0.0)], [a.z.unwrap_or(0.0)], EXACT);
        let [left, right] = a.cant.unwrap_or_default();
        assert_near(b.cant.unwrap_or_default(), [right, left], EXACT);
    }
}

#[test]
fn any_model_keeps_its_points_and_products() {
    for seed in 0..40 {
        let model = Generator::new(seed).model();
        let back = reversed(&model);
        assert_runs_back(&model, &back);
        assert_in_place(&model, &back, |_| true);
        let again = reversed(&back);
        assert_runs_back(&back, &again);
        assert_in_place(&model, &again, |_| true);
    }
}

#[test]
fn any_file_takes_the_reversal() {
    for seed in 0..30 {
        let base = written(&Generator::new(seed).model(), Format::Ifc);
        let model = read(&base).model;
        let back = reversed(&model);
        let result = through_base(&back, &base);
        assert_runs_back(&model, &result);
        assert_in_place(&model, &result, |it| !it.class.is_referent());
        let places = [1.0, 77.0, 123.0];
        assert_near(stations(&result, places), stations(&back, places), 1e-3);
    }
}

#[test]
fn twice_gives_the_original() {
    for name in ["railway.ifc", "road.ifc", "halt.ifc", "branch-line.xml"] {
        let model = read(sample(name)).model;
        assert_same(&model, &reversed(&reversed(&model)), EXACT);
    }
}

#[test]
fn a_fitted_cubic_and_a_swaying_bend_are_exact() {
    let mut model = straight([0.0, 0.0], 50.0);
    let plan = model.alignments[0].horizontal.as_mut().unwrap();
    plan.append(HorizontalKind::VienneseBend, 80.0, 600.0)
        .unwrap();
    plan.append(HorizontalKind::Cubic, 60.0, 250.0).unwrap();
    plan.segments[1].gravity_center_line_height = Some(1.8);
    plan.segments[2].cubic_coefficient = Some(6.7e-6);
    let ramp = CantSegment::new(CantKind::VienneseBend, 50.0, 80.0, [0.0; 2], [0.0, 0.15]);
    model.alignments[0].cant = Some(CantAlignment::new(1.5, vec![ramp]));
    assert_runs_back(&model, &reversed(&model));
}

#[test]
fn vertical_clothoids_keep_their_curvatures() {
    let mut model = straight([0.0, 0.0], 400.0);
    let mut profile = slope(30.0, 50.0, 10.0, 0.01);
    profile.append(VerticalKind::Clothoid, 60.0, 0.03).unwrap();
    profile
        .append(VerticalKind::ConstantGradient, 40.0, 0.03)
        .unwrap();
    profile.append(VerticalKind::Clothoid, 50.0, 0.0).unwrap();
    profile
        .append(VerticalKind::CircularArc, 70.0, -0.04)
        .unwrap();
    model.alignments[0].main_vertical = Some(profile);
    let back = reversed(&model);
    assert_runs_back(&model, &back);
    assert_runs_back(&model, &read(written(&back, Format::Ifc)).model);
}

#[test]
fn of_two_overlapping_gradients_the_same_one_counts() {
    let mut model = straight([0.0, 0.0], 400.0);
    let mut profile = slope(0.0, 250.0, 10.0, 0.01);
    profile
        .segments
        .extend(slope(200.0, 200.0, 12.0, -0.02).segments);
    model.alignments[0].main_vertical = Some(profile);
    assert_runs_back(&model, &reversed(&model));
}

#[test]
fn a_product_on_a_corner_keeps_its_offsets_in_any_unit() {
    let mut model = straight([0.0, 0.0], 100.1);
    let north = HorizontalSegment::new(HorizontalKind::Line, [100.1, 0.0], 1.0, 77.7, [0.0; 2]);
    model.alignments[0]
        .horizontal
        .as_mut()
        .unwrap()
        .segments
        .push(north);
    model.units.length = "ft".parse().unwrap();
    let pole = product(&mut model, "Pole", [100.1, 3.0, 0.0]);
    let result = read(written(&reversed(&model), Format::Ifc)).model;
    assert_in_place(&model, &result, |_| true);
    assert_near([position(&result, pole).offset_right], [-3.0], EXACT);
}

/// 400 m from 1+000, where 1+100 = 1+150.
fn with_equation() -> Model {
    let mut model = straight([0.0, 0.0], 400.0);
    model.alignments[0].start_station = Some(1000.0);
    marker(&mut model, "1+100 = 1+150", 100.0, Some(1150.0));
    marker(&mut model, "Sta 1+350.00", 300.0, None);
    model
}

#[test]
fn stations_count_from_the_other_end_with_the_same_jumps() {
    let model = with_equation();
    let back = reversed(&model);
    let places = [0.0, 299.0, 301.0, 400.0];
    assert_near(
        stations(&back, places),
        [1000.0, 1299.0, 1351.0, 1450.0],
        EXACT,
    );
    let names = [0, 1].map(|index| back.located_elements[index].name.as_deref().unwrap());
    assert_eq!(names, ["1+300 = 1+350", "Sta 1+100.00"]);
    assert_same(&model, &reversed(&back), EXACT);
}

#[test]
fn each_place_can_keep_its_station() {
    let plain = straight([0.0, 0.0], 400.0);
    for (model, expected) in [
        (with_equation(), [1450.0, 1151.0, 1099.0, 1000.0]),
        (plain, [400.0, 101.0, 99.0, 0.0]),
    ] {
        let base = written(&model, Format::Ifc);
        let mut model = read(&base).model;
        let options = ReverseOptions::default().with_keep_stations(true);
        model.reverse(None, &options).unwrap();
        for result in [through_base(&model, &base), model] {
            assert_near(
                stations(&result, [0.0, 299.0, 301.0, 400.0]),
                expected,
                EXACT,
            );
        }
    }
}

/// The straight, with a cable that is swept along its first quarter.
pub fn with_cable() -> String {
    let mut ifc = Ifc::straight();
    let solid = ifc.add("IFCSWEPTDISKSOLID(#31,0.1,$,0.,100.)");
    let body = ifc.add(&format!(
        "IFCSHAPEREPRESENTATION(#5,'Body','AdvancedSweptSolid',({solid}))"
    ));
    let shape = ifc.add(&format!("IFCPRODUCTDEFINITIONSHAPE($,$,({body}))"));
    ifc.rooted("IFCCABLESEGMENT", &format!("'Cable',$,$,#10,{shape},$,$"));
    ifc.text()
}

#[test]
fn a_swept_solid_stays_on_a_copy_of_the_old_curve() {
    let base = with_cable();
    // The model file between has no word of the reversal.
    let back = read(written(&reversed(&read(&base).model), Format::Json)).model;
    let (text, _) = merged(&back, &base);
    let record = |id: &str| {
        text.lines()
            .find(|it| it.starts_with(&format!("{id}=")))
            .unwrap()
    };
    let references = |line: &'_ str| -> Vec<String> {
        let parts = line.split(['(', ',', ')']).skip(1);
        parts
            .filter(|it| it.starts_with('#'))
            .map(String::from)
            .collect()
    };
    let solid = text.lines().find(|it| it.contains("SWEPTDISK")).unwrap();
    let plan = references(record(&references(solid)[0])).pop().unwrap();
    let segment = record(&references(record(&plan))[0]);
    assert_eq!(references(segment), ["#23", "#13"]);
    for id in ["#23", "#14", "#26"] {
        assert!(base.contains(record(id)), "{id} has changed");
    }
    assert_runs_back(&read(&base).model, &read(&text).model);
}

#[test]
fn the_curve_that_an_offset_alignment_stays_on_is_no_alignment() {
    let base = crate::warning::inputs::ifc_with_kerb().text();
    let before = read(&base).model;
    let mut model = before.clone();
    let line = model.alignments[0].global_id.to_string();
    let options = chainage::ReverseOptions::default();
    model.reverse(Some(&line), &options).unwrap();
    let after = read(merged(&model, &base).0);
    assert_eq!(after.model.alignments.len(), 2);
    assert_eq!(after.model.alignments[1], before.alignments[1]);
    assert!(!codes(&after.report).contains(&"curve-without-alignment"));
}

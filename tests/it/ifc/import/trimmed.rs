//! Trimmed spirals in a composite curve, against the series of the Fresnel integrals.

use std::f64::consts::PI;

use super::probes::point;
use crate::support::common::{assert_near, try_read};
use crate::support::step_text::Ifc;

/// The point at `s` along a clothoid that leaves the origin eastwards and turns left, with A = 150.
fn clothoid(s: f64) -> [f64; 2] {
    let turn = s * s / (2.0 * 150.0 * 150.0);
    [
        s * (1.0 - turn.powi(2) / 10.0 + turn.powi(4) / 216.0 - turn.powi(6) / 9360.0),
        s * (turn / 3.0 - turn.powi(3) / 42.0 + turn.powi(5) / 1320.0),
    ]
}

/// The clothoid's parameter at the arc length `s`.
fn parameter(s: f64) -> String {
    format!("IFCPARAMETERVALUE({:?})", s / (150.0 * PI.sqrt()))
}

/// A line from (−100, 0) to the origin, and then `basis` between two trims. `senses` are the
/// SenseAgreement and the SameSense.
fn after_line(mut file: Ifc, basis: &str, [from, to]: [&str; 2], senses: [&str; 2]) -> String {
    let line = file.polyline(&["-100.,0.", "0.,0."]);
    let basis = file.add(basis);
    let trimmed = file.add(&format!(
        "IFCTRIMMEDCURVE({basis},({from}),({to}),.{}.,.UNSPECIFIED.)",
        senses[0]
    ));
    let parts = [("T", line), (senses[1], trimmed)].map(|(sense, curve)| {
        file.add(&format!(
            "IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.{sense}.,{curve})"
        ))
    });
    let curve = file.add(&format!("IFCCOMPOSITECURVE(({}),.F.)", parts.join(",")));
    file.alignment("A", &curve);
    file.text()
}

#[track_caller]
fn assert_ends_at(text: &str, [x, y]: [f64; 2]) {
    assert_near(point(text, "A", 175.0), [x, y, 0.0], 1e-7);
}

#[test]
fn a_clothoid_is_trimmed_by_parameters_by_lengths_or_by_points() {
    let mut file = Ifc::empty();
    let [x, y] = clothoid(75.0);
    let end = file.point(&format!("{x:?},{y:?}"));
    let start = parameter(0.0);
    for trims in [
        [&*start, &parameter(75.0)],
        [&start, "IFCPARAMETERVALUE(75.)"],
        ["#2", &end],
    ] {
        assert_ends_at(
            &after_line(file.clone(), "IFCCLOTHOID(#3,150.)", trims, ["T"; 2]),
            [x, y],
        );
    }
}

#[test]
fn a_negative_constant_turns_right_with_or_without_its_sign_in_the_parameter() {
    let [x, y] = clothoid(75.0);
    for end in [parameter(-75.0), parameter(75.0)] {
        let text = after_line(
            Ifc::empty(),
            "IFCCLOTHOID(#3,-150.)",
            [&parameter(0.0), &end],
            ["T"; 2],
        );
        assert_ends_at(&text, [x, -y]);
    }
}

#[test]
fn a_clothoid_is_run_backwards_by_either_sense() {
    // This clothoid heads west, so its branch behind its origin leads east and to the left.
    let mut file = Ifc::empty();
    let west = file.direction("-1.,0.");
    let position = file.add(&format!("IFCAXIS2PLACEMENT2D(#2,{west})"));
    let basis = format!("IFCCLOTHOID({position},150.)");
    let [origin, behind] = [0.0, -75.0].map(parameter);
    for (trims, senses) in [
        ([&*origin, &behind], ["F", "T"]),
        ([&behind, &origin], ["T", "F"]),
    ] {
        assert_ends_at(
            &after_line(file.clone(), &basis, trims, senses),
            clothoid(75.0),
        );
    }
}

#[test]
fn a_cosine_spiral_between_points_finds_its_own_length() {
    // The curvature rises from 0 to 1/300 over 75 m. The end is summed by the midpoint rule.
    let heading = |s: f64| (s - 75.0 / PI * (PI * s / 75.0).sin()) / 600.0;
    let steps = (0..75_000).map(|step| heading((f64::from(step) + 0.5) / 1000.0));
    let [x, y] = steps.fold([0.0; 2], |[x, y], angle| {
        [x + angle.cos() / 1000.0, y + angle.sin() / 1000.0]
    });
    let mut file = Ifc::empty();
    let end = file.point(&format!("{x:?},{y:?}"));
    let basis = "IFCCOSINESPIRAL(#3,-600.,600.)";
    assert_ends_at(
        &after_line(file.clone(), basis, ["#2", &end], ["T"; 2]),
        [x, y],
    );
    let by_length = ["IFCPARAMETERVALUE(0.)", "IFCPARAMETERVALUE(75.)"];
    assert_ends_at(&after_line(file, basis, by_length, ["T"; 2]), [x, y]);
}

#[test]
fn a_trim_that_is_not_on_the_curve_is_refused() {
    let mut file = Ifc::empty();
    let end = file.point("75.,-20.");
    let text = after_line(file, "IFCCLOTHOID(#3,150.)", ["#2", &end], ["T"; 2]);
    assert!(
        try_read(text)
            .unwrap_err()
            .to_string()
            .contains("not on the curve")
    );
}

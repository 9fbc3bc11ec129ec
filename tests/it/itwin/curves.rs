//! Geometry as other programs dump it.

use std::f64::consts::{FRAC_PI_2, PI};

use chainage::{HorizontalKind, VerticalKind};
use serde_json::{Value, json};

use super::helpers::{dump, ends, point, straight, with_profile};
use crate::support::common::{assert_near, read, warnings};

#[test]
fn nested_paths_and_line_strings_are_flattened() {
    let inner = json!({"path": [{"lineString": [{"x": 3, "y": 4}, {"x": 3, "y": 4}, {"x": 3, "y": 9, "z": 2}]}]});
    let file = dump(json!({"path": [{"lineSegment": [[0, 0, 0], [3, 4, 0]]}, [inner]]}));
    assert_near(ends(&file), [0.0, 0.0, 3.0, 9.0, 10.0], 1e-12);
}

#[test]
fn arcs_take_any_sweep_and_axes() {
    let arc = |y: f64, sweep: Value| {
        dump(
            json!({"arc": {"center": [0, 0], "vectorX": [0, 10], "vectorY": [y, 0], "sweepStartEnd": sweep}}),
        )
    };
    assert_near(
        ends(&arc(10.0, json!([90, 180]))),
        [10.0, 0.0, 0.0, -10.0, 5.0 * PI],
        1e-9,
    );
    assert_near(
        ends(&arc(-10.0, json!({"radians": [0, -1.5 * PI]}))),
        [0.0, 10.0, -10.0, 0.0, 15.0 * PI],
        1e-9,
    );
    // A quarter of the ellipse with half-axes 20 and 10 is 20·E(m = 3/4) long.
    assert_near(
        ends(&arc(20.0, json!({"degrees": [0, 90]}))),
        [0.0, 10.0, 20.0, 0.0, 20.0 * 1.211_056_027_6],
        1e-5,
    );
    assert_near(
        ends(&dump(json!({"arc": [[10, 0], [0, 10], [0, -10]]}))),
        [10.0, 0.0, 0.0, -10.0, 15.0 * PI],
        1e-9,
    );
}

#[test]
fn a_clothoid_is_read_by_bearings_reversed_trimmed_and_mirrored() {
    // The Fresnel integrals C and S at 1 and at 1/2, for a clothoid that turns by 90° in 100 m.
    let ([c, s], [half_c, half_s]) = (
        [77.989_340_037_7, 43.825_914_739_0],
        [49.234_422_587_1, 6.473_243_286_0],
    );
    let spiral = |more: Value| {
        let mut data = json!({"origin": [0, 0], "startRadius": 0, "endRadius": 100.0 / PI, "startBearing": 0, "endBearing": 90});
        data.as_object_mut()
            .unwrap()
            .extend(more.as_object().unwrap().clone());
        ends(&dump(json!({"transitionSpiral": data})))
    };
    assert_near(
        spiral(json!({"endBearing": {"radians": FRAC_PI_2}})),
        [0.0, 0.0, c, s, 100.0],
        1e-8,
    );
    assert_near(
        spiral(json!({"activeFractionInterval": [1, 0.5]})),
        [c, s, half_c, half_s, 50.0],
        1e-8,
    );
    assert_near(
        spiral(json!({"activeFractionInterval": [-0.5, 1]})),
        [-half_c, -half_s, c, s, 150.0],
        1e-8,
    );
    assert_near(
        spiral(json!({"xyVectors": [[0, 2, 0], [1, 0, 0]]})),
        [0.0, 0.0, s, c, 100.0],
        1e-8,
    );
    assert_near(
        spiral(json!({"endRadius": null, "length": 100})),
        [0.0, 0.0, c, s, 100.0],
        1e-8,
    );
}

#[test]
fn a_japanese_cubic_stays_a_cubic() {
    let file = dump(
        json!({"transitionSpiral": {"type": "JapaneseCubic", "origin": [0, 0], "endRadius": -300, "length": 90}}),
    );
    assert_near([ends(&file)[2], ends(&file)[3]], [90.0, -4.5], 1e-9);
    assert_eq!(
        read(file.to_string()).model.alignments[0]
            .horizontal
            .as_ref()
            .unwrap()
            .segments[0]
            .kind,
        HorizontalKind::Cubic
    );
}

#[test]
fn what_an_element_shows_tells_whether_its_placement_applies() {
    let placed = |shown: Value| {
        let mut file = straight();
        file["elements"][0]["placement"] = json!({"origin": [10, 20, 5], "angles": {"yaw": 90}});
        file["elements"][0]["geom"] = shown;
        (
            ends(&file),
            warnings(&read(file.to_string())).contains(&"placement-assumed"),
        )
    };
    let moved = [10.0, 20.0, 10.0, 120.0, 100.0];
    for (shown, expected, is_assumed) in [
        (
            json!([{"header": {}}, {"lineString": [[0, 0], [100, 0]]}]),
            moved,
            false,
        ),
        (
            json!([{"lineString": [[-20, 10], [-20, -90]]}]),
            [0.0, 0.0, 100.0, 0.0, 100.0],
            false,
        ),
        (Value::Null, moved, true),
    ] {
        let (found, warned) = placed(shown);
        assert_near(found, expected, 1e-9);
        assert_eq!(warned, is_assumed);
    }
}

#[test]
fn an_alignment_with_no_horizontal_is_read_from_its_stroke() {
    let mut file = straight();
    file["elements"][1]["horizontal"] = Value::Null;
    file["elements"][1]["geom"] = json!([{"lineString": [[0, 0, 10], [30, 40, 12]]}]);
    assert_near(
        point(&read(file.to_string()).model, "A", 25.0),
        [15.0, 20.0, 11.0],
        1e-12,
    );
}

#[test]
fn profiles_are_read_in_either_sense_and_of_any_order() {
    let backwards = json!({"bcurve": {"order": 3, "knots": [0, 0, 0, 1, 1, 1], "points": [[100, 10, 0], [50, 12, 0], [0, 10, 0]]}});
    let model = read(with_profile(backwards).to_string()).model;
    assert_eq!(
        model.alignments[0].main_vertical.as_ref().unwrap().segments[0].kind,
        VerticalKind::ParabolicArc
    );
    assert_near(point(&model, "A", 25.0), [25.0, 0.0, 10.75], 1e-12);
    // y = 8·(x/90)³.
    let points = [[0, 0, 0], [30, 0, 0], [60, 0, 0], [90, 8, 0]];
    let cubic = json!({"bcurve": {"order": 4, "knots": [0, 0, 0, 2, 2, 2], "points": points}});
    assert_near(
        point(&read(with_profile(cubic).to_string()).model, "A", 45.0),
        [45.0, 0.0, 1.0],
        1e-6,
    );
}

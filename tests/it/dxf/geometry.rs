//! Where the lines and points of a drawing lie.

use std::f64::consts::{FRAC_PI_2, PI};

use chainage::{
    DistanceExpression, HorizontalKind, Location, MapConversion, Model, Orientation, Unit,
    WriteOptions,
};
use glam::DVec3;

use super::reader::{Drawing, add, at, bend, gap, rising};
use crate::support::common::assert_near;
use crate::support::generate::Generator;

/// The default tolerance, and what the reader's chords of an arc add.
const WITHIN: f64 = 1.05e-3;

/// The point of a circle that leaves the origin eastwards, at the height of `rising`.
fn on_circle(radius: f64, distance: f64) -> DVec3 {
    let (sine, cosine) = (distance / radius).sin_cos();
    DVec3::new(
        radius * sine,
        radius * (1.0 - cosine),
        10.0 + distance / 100.0,
    )
}

/// A circle that climbs for 300 m.
fn ramp(radius: f64) -> Model {
    let mut model = bend(300.0, radius);
    model.alignments[0].main_vertical = rising(&[[0.0, 300.0]]);
    model
}

/// Asserts that the plan and the line in space pass where `place` puts the points of `ramp`.
#[track_caller]
fn assert_follows(drawing: &Drawing, radius: f64, within: f64, place: impl Fn(DVec3) -> DVec3) {
    let [plan, spatial] = ["A-Plan", "A-3D"].map(|layer| drawing.chords(layer));
    for step in 0..=97 {
        let point = place(on_circle(radius, f64::from(step) * 300.0 / 97.0));
        assert!(gap(&plan, point.with_z(0.0)) < within, "plan at {point}");
        assert!(gap(&spatial, point) < within, "line at {point}");
    }
}

#[test]
fn lines_and_arcs_are_true_and_a_transition_is_chords() {
    let mut model = bend(100.0, 0.0);
    let plan = model.alignments[0].horizontal.as_mut().unwrap();
    plan.append(HorizontalKind::Clothoid, 80.0, -400.0).unwrap();
    plan.append(HorizontalKind::CircularArc, 50.0, -400.0)
        .unwrap();
    let drawing = Drawing::of(&model);
    assert_eq!(drawing.kinds_on("A-Plan"), ["LINE", "LWPOLYLINE", "ARC"]);
    assert_near([drawing.on("A-Plan")[2].number(40)], [400.0], 1e-9);
    let chords = drawing.chords("A-Plan");
    for along in (0..=80).map(f64::from) {
        // The clothoid's series, in which τ is the turn so far.
        let tau = along * along / (2.0 * 400.0 * 80.0);
        let x = along * (1.0 - tau.powi(2) / 10.0 + tau.powi(4) / 216.0);
        let y = along * (tau / 3.0 - tau.powi(3) / 42.0);
        assert!(gap(&chords, DVec3::new(100.0 + x, -y, 0.0)) <= 1e-3);
    }
}

#[test]
fn an_arc_runs_counter_clockwise_whichever_way_it_is_travelled() {
    for (radius, angles) in [(100.0, [270.0, 0.0]), (-100.0, [0.0, 90.0])] {
        let drawing = Drawing::of(&bend(50.0 * PI, radius));
        let arc = drawing.on("A-Plan")[0];
        assert_near(arc.point(10).into(), [0.0, radius, 0.0], 1e-9);
        assert_near(
            [50, 51].map(|code| (arc.number(code) + 1.0) % 360.0 - 1.0),
            angles,
            1e-9,
        );
    }
}

#[test]
fn a_helix_is_several_arcs_and_a_vast_radius_none() {
    let helix = Drawing::of(&ramp(-20.0));
    assert_eq!(helix.kinds_on("A-Plan"), ["ARC"; 3]);
    assert_follows(&helix, -20.0, WITHIN, |point| point);
    assert_eq!(Drawing::of(&ramp(1e11)).kinds_on("A-Plan"), ["LWPOLYLINE"]);
}

#[test]
fn the_tolerance_sets_the_chords() {
    let count = |tolerance| {
        let drawing = Drawing::with(
            &ramp(200.0),
            WriteOptions::default().with_tolerance(tolerance),
        );
        assert_follows(&drawing, 200.0, tolerance * 1.05, |point| point);
        drawing.chords("A-3D").len()
    };
    // A chord of length c is c²/8R from its arc.
    assert_eq!([count(0.001), count(0.1)], [238, 24]);
}

#[test]
fn no_height_is_made_up_where_the_profile_is_missing() {
    let mut model = bend(400.0, 0.0);
    model.alignments[0].main_vertical = rising(&[[50.0, 100.0], [200.0, 500.0]]);
    let drawing = Drawing::of(&model);
    let ends = |layer| -> Vec<_> {
        let points = drawing.chords(layer).into_iter().flatten();
        points
            .map(|point| [point.x.round(), (point.z * 1e3).round() / 1e3])
            .collect()
    };
    assert_eq!(
        ends("A-3D"),
        [[50.0, 10.5], [100.0, 11.0], [200.0, 12.0], [400.0, 14.0]]
    );
    assert_eq!(
        ends("A-No profile"),
        [[0.0, 0.0], [50.0, 0.0], [100.0, 0.0], [200.0, 0.0]]
    );
    assert_eq!(drawing.on("A-3D")[0].text(70), "8");
    assert_eq!(drawing.on("A-No profile")[0].text(70), "0");
}

#[test]
fn an_alignment_with_no_profile_is_a_level_line_in_space() {
    let mut model = bend(400.0, 0.0);
    model.alignments[0].placement.origin = [0.0, 0.0, 50.0];
    let drawing = Drawing::of(&model);
    assert!(drawing.on("A-3D").is_empty());
    assert_eq!(drawing.on("A-No profile")[0].text(70), "8");
    assert_eq!(
        drawing.chords("A-No profile"),
        [[DVec3::ZERO, DVec3::X * 400.0]]
    );
}

#[test]
fn a_placement_may_turn_mirror_or_tilt_the_line() {
    let turned = |p: DVec3| DVec3::new(-p.y, p.x, p.z);
    let mirrored = |p: DVec3| DVec3::new(p.x, -p.y, -p.z);
    let tilted = |p: DVec3| DVec3::new(0.8 * p.x - 0.6 * p.z, p.y, 0.6 * p.x + 0.8 * p.z);
    type Turn = fn(DVec3) -> DVec3;
    let cases: [(Turn, _); 3] = [(turned, "ARC"), (mirrored, "ARC"), (tilted, "LWPOLYLINE")];
    for (turn, kind) in cases {
        let mut model = ramp(150.0);
        model.alignments[0].placement.origin = [7.0; 3];
        model.alignments[0].placement.orientation = Orientation {
            axis: turn(DVec3::Z).into(),
            ref_direction: turn(DVec3::X).into(),
        };
        let drawing = Drawing::of(&model);
        assert_eq!(drawing.kinds_on("A-Plan"), [kind]);
        assert_follows(&drawing, 150.0, WITHIN, |point| turn(point) + 7.0);
    }
}

#[test]
fn map_coordinates_are_in_the_maps_unit_whatever_its_scale() {
    for (scale, kind) in [
        ([0.9996, 0.9996, 1.0], "ARC"),
        ([3.0, 1.0, 2.0], "LWPOLYLINE"),
    ] {
        let mut map = MapConversion::default();
        (map.origin, map.rotation, map.scale) = ([5e5, 56e5, 100.0], FRAC_PI_2, scale);
        map.map_unit = Unit::foot();
        let mut model = ramp(-150.0);
        model.map_conversion = Some(map);
        assert_follows(&Drawing::of(&model), -150.0, WITHIN, |point| point);
        let drawing = Drawing::with(&model, WriteOptions::default().with_map(true));
        assert_eq!(drawing.kinds_on("A-Plan"), [kind]);
        assert_eq!(drawing.variable("$INSUNITS").text(70), "2");
        assert_eq!(drawing.texts_on("A-Station labels")[1], "0+100");
        assert_follows(&drawing, -150.0, WITHIN / 0.3048, |point| {
            let scaled = point * DVec3::from(scale);
            DVec3::new(5e5 - scaled.y, 56e5 + scaled.x, 100.0 + scaled.z) / 0.3048
        });
    }
}

#[test]
fn a_drawing_has_the_models_unit_or_the_chosen_one() {
    let units = [
        (1e-3, "4", 1e-3),
        (1200.0 / 3937.0, "21", 1200.0 / 3937.0),
        (2.5, "6", 1.0),
    ];
    for (size, code, written) in units {
        let mut model = ramp(500.0);
        let chosen = Drawing::with(
            &model,
            WriteOptions::default().with_unit(Unit::length(size)),
        );
        model.units.length = Unit::length(size);
        for drawing in [chosen, Drawing::of(&model)] {
            assert_eq!(drawing.variable("$INSUNITS").text(70), code);
            assert_follows(&drawing, 500.0, WITHIN / written, |point| point / written);
        }
    }
}

#[test]
fn a_place_is_a_point_and_a_span_follows_the_curve() {
    let mut model = ramp(200.0);
    let [from, to] = [20.0, 280.0].map(|end| DistanceExpression::absolute(end).offset(5.0, 0.0));
    add(
        &mut model,
        "Fence",
        "IfcRailing",
        Location::FromTo(from, to),
    );
    add(&mut model, "S1", "IfcSignal", at(100.0));
    let drawing = Drawing::of(&model);
    let signal = drawing.on("A-IfcSignal")[0];
    assert_near(
        signal.point(10).into(),
        on_circle(200.0, 100.0).into(),
        1e-9,
    );
    assert_eq!(
        signal.text(1000),
        model.located_elements[1].global_id.to_string()
    );
    assert_eq!(drawing.texts_on("A-IfcSignal labels"), ["S1"]);
    let fence = drawing.chords("A-IfcRailing");
    for distance in (20..=280).map(f64::from) {
        let outer = on_circle(205.0, distance * 205.0 / 200.0) - DVec3::Y * 5.0;
        assert!(gap(&fence, outer.with_z(10.0 + distance / 100.0)) < WITHIN);
    }
}

#[test]
fn every_generated_line_is_drawn_where_it_is() {
    for seed in 0..8 {
        let mut model = Generator::new(seed).model();
        for (number, alignment) in model.alignments.iter_mut().enumerate() {
            alignment.name = Some(format!("L{number}"));
        }
        let drawing = Drawing::with(&model, WriteOptions::default().with_unit(Unit::metre()));
        for line in model.network().unwrap().centrelines() {
            let name = line.alignment().name.as_ref().unwrap();
            let [plan, spatial] = ["Plan", "3D"].map(|it| drawing.chords(&format!("{name}-{it}")));
            for distance in line.distances_every(line.length() / 11.0).unwrap() {
                let point = line.at(distance).unwrap();
                let flat = DVec3::new(point.x, point.y, 0.0);
                assert!(gap(&plan, flat) < WITHIN, "seed {seed} at {distance}");
                let height = point.z.map_or(0.0, |z| gap(&spatial, flat.with_z(z)));
                assert!(height < WITHIN, "seed {seed} at {distance}");
            }
        }
    }
}

//! The profile, the cant and the frame that they make with the plan.

use glam::dvec3;

use super::*;

use ProfileShape::{Circle, Clothoid, Gradient, Parabola};

#[test]
fn a_parabola_matches_its_closed_forms() {
    let profile = Profile::new(&[vertical(100.0, 200.0, 10.0, [0.04, -0.02], Parabola)]).unwrap();
    let point = profile.at(150.0);
    assert_abs_diff_eq!(point.height, 11.625, epsilon = 1e-14);
    assert_abs_diff_eq!(point.gradient, 0.025, epsilon = 1e-16);
    assert_abs_diff_eq!(
        point.curvature,
        -3e-4 / 1.000_625_f64.powf(1.5),
        epsilon = 1e-18
    );
    let primitive = |g: f64| (g * g.hypot(1.0) + g.asinh()) / 2.0;
    assert_abs_diff_eq!(
        profile.arc_length(0),
        200.0 * (primitive(0.04) - primitive(-0.02)) / 0.06,
        epsilon = 1e-12
    );
}

#[test]
fn a_circle_keeps_its_distance_from_the_centre() {
    // Radius 500 about (300, 500), from a 3-4-5 triangle on each side.
    let profile = Profile::new(&[vertical(0.0, 700.0, 100.0, [-0.75, 4.0 / 3.0], Circle)]).unwrap();
    for d in steps(0.0, 700.0, 14) {
        let point = profile.at(d);
        assert_abs_diff_eq!(
            dvec2(d, point.height).distance(dvec2(300.0, 500.0)),
            500.0,
            epsilon = 1e-12
        );
        assert_abs_diff_eq!(
            point.gradient,
            (d - 300.0) / (500.0 - point.height),
            epsilon = 1e-14
        );
        assert_abs_diff_eq!(point.curvature, 0.002, epsilon = 1e-17);
    }
    assert_abs_diff_eq!(profile.arc_length(0), 250.0 * PI, epsilon = 1e-11);
}

/// A segment for each part (sloped length, start curvature, end curvature), by the slow reference,
/// and the distance, height and slope angle a third of the way along each.
fn integrated_profile(parts: &[(f64, f64, f64)]) -> (Vec<ProfileSegment>, Vec<glam::DVec3>) {
    let mut at = dvec3(0.0, 20.0, -0.05);
    let (mut segments, mut middles) = (Vec::new(), Vec::new());
    for &(arc, start, end) in parts {
        let follow =
            |s| follow_curvature(|s| start + (end - start) * s / arc, at.z, s) + at.with_z(0.0);
        let inferred = Clothoid {
            start_curvature: None,
        };
        let shape = if start != end {
            inferred
        } else if start == 0.0 {
            Gradient
        } else {
            Circle
        };
        let next = follow(arc);
        middles.push(follow(arc / 3.0));
        segments.push(vertical(
            at.x,
            next.x - at.x,
            at.y,
            [at.z.tan(), next.z.tan()],
            shape,
        ));
        at = next;
    }
    (segments, middles)
}

#[test]
fn clothoids_take_their_curvature_from_their_neighbours() {
    // Into an arc, on to a tighter one, and out again.
    let parts = [
        (50.0, 0.0, 0.0),
        (80.0, 0.0, 1e-3),
        (40.0, 1e-3, 1e-3),
        (60.0, 1e-3, 3e-3),
        (30.0, 3e-3, 3e-3),
        (90.0, 3e-3, 0.0),
        (9.0, 0.0, 0.0),
    ];
    let (segments, middles) = integrated_profile(&parts);
    let profile = Profile::new(&segments).unwrap();
    for (index, ((arc, start, end), middle)) in parts.into_iter().zip(middles).enumerate() {
        assert_abs_diff_eq!(profile.arc_length(index), arc, epsilon = 1e-10);
        assert_near(
            profile.end_curvatures(index).into(),
            dvec2(start, end),
            1e-14,
        );
        let point = profile.at(middle.x);
        assert_near(
            dvec2(point.height, point.gradient),
            dvec2(middle.y, middle.z.tan()),
            1e-11,
        );
    }
    let alone = Profile::new(&[ProfileSegment {
        shape: Clothoid {
            start_curvature: Some(1e-3),
        },
        ..segments[3]
    }]);
    assert_abs_diff_eq!(alone.unwrap().end_curvatures(0).1, 3e-3, epsilon = 1e-14);
}

#[test]
fn a_clothoid_that_would_overhang_is_refused() {
    let error = Profile::new(&[vertical(
        0.0,
        100.0,
        0.0,
        [0.0, 0.0],
        Clothoid {
            start_curvature: Some(0.1),
        },
    )]);
    assert!(
        error
            .unwrap_err()
            .message()
            .starts_with("vertical segment 1: no clothoid")
    );
}

#[test]
fn segments_are_found_among_gaps_overlaps_and_disorder() {
    let level = |start, length, height| vertical(start, length, height, [0.0, f64::NAN], Gradient);
    let sloped = vertical(0.0, 100.0, 1.0, [0.01, 0.5], Gradient);
    let segments = [
        level(200.0, 100.0, 5.0),
        sloped,
        level(290.0, 60.0, 6.0),
        level(220.0, 10.0, 7.0),
        level(400.0, 0.0, 9.0),
    ];
    let profile = Profile::new(&segments).unwrap();
    let heights = [
        -100.0, 150.0, 200.0, 201.0, 225.0, 240.0, 290.0, 295.0, 500.0,
    ]
    .map(|d| profile.at(d).height);
    assert_eq!(heights, [0.0, 2.5, 3.0, 5.0, 7.0, 5.0, 5.0, 6.0, 6.0]);
    assert_eq!(profile.range(), (0.0, 350.0));
    let covered =
        [-0.2, -0.05, 100.05, 150.0, 199.95, 240.0, 350.2].map(|d| profile.covers(d, 0.1));
    assert_eq!(covered, [false, true, true, false, true, true, false]);
}

#[test]
fn cant_follows_its_law_and_holds_its_end_values() {
    let ramp = RailHeightSegment {
        start: 10.0,
        length: 100.0,
        law: Law::Bloss,
        left: [0.0, -0.032],
        right: [0.0, 0.128],
    };
    let constant = RailHeightSegment {
        start: 200.0,
        law: Law::Constant,
        left: [0.1, f64::NAN],
        ..ramp
    };
    let cant = Cant::new(&[ramp, constant], 1.6).unwrap();
    // 3/16 − 2/64 = 5/32 of the change.
    let point = cant.at(35.0);
    assert_near(dvec2(point.left, point.right), dvec2(-0.005, 0.02), 1e-16);
    assert_near(
        dvec2(point.lift, point.lean),
        dvec2(0.0075, 0.015_625),
        1e-16,
    );
    assert_eq!(
        [0.0, 150.0, 250.0, 900.0].map(|d| cant.at(d).left),
        [0.0, -0.032, 0.1, 0.1]
    );
    assert_eq!(
        (cant.range(), cant.covers(150.0, 1.0)),
        ((10.0, 300.0), false)
    );
    assert_eq!(Cant::new(&[ramp], 0.15).unwrap().at(900.0).lean.abs(), 1.0);
    assert!(Cant::new(&[ramp], 0.0).is_err());
}

#[test]
fn a_frame_is_square_to_the_slope_and_leans_into_the_curve() {
    let north = PlanPoint {
        position: dvec2(1.0, 2.0),
        tangent: DVec2::Y,
        curvature: 0.0,
    };
    let climb = ProfilePoint {
        height: 3.0,
        gradient: 0.75,
        curvature: 0.0,
    };
    let frame = CurveFrame::new(&north, Some(&climb), None);
    assert!(frame.up.abs_diff_eq(dvec3(0.0, -0.6, 0.8), 1e-15));
    assert!(
        frame
            .to_affine()
            .transform_point3(dvec3(5.0, 1.0, 0.0))
            .abs_diff_eq(dvec3(0.0, 6.0, 6.0), 1e-15)
    );
    let right_rail_raised = CantPoint {
        left: 0.0,
        right: 0.9,
        lift: 0.45,
        lean: 0.6,
    };
    let frame = CurveFrame::new(&north, None, Some(&right_rail_raised));
    assert_eq!(frame.origin, dvec3(1.0, 2.0, 0.45));
    assert!(frame.left.abs_diff_eq(dvec3(-0.8, 0.0, -0.6), 1e-15));
    assert!(frame.up.abs_diff_eq(dvec3(-0.6, 0.0, 0.8), 1e-15));
}

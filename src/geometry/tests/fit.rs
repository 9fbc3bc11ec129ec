use glam::DAffine2;

use super::*;
use crate::error::ErrorKind;

/// Fits `curve`, checks the result closely against it, and returns the segments.
#[track_caller]
fn checked_fit(
    curve: impl Fn(f64) -> (DVec2, DVec2),
    breaks: &[f64],
    tolerance: f64,
) -> Vec<PlanSegment> {
    let (segments, parameters): (Vec<_>, Vec<_>) = fit_plan(&curve, breaks, tolerance)
        .unwrap()
        .into_iter()
        .unzip();
    let index = NearestIndex::new(&[(&Plan::new(&segments).unwrap(), DAffine2::IDENTITY)]);
    for parameter in steps(breaks[0], breaks[breaks.len() - 1], 2000) {
        let foot = index.nearest(curve(parameter).0).unwrap();
        assert!(
            foot.offset_left.hypot(foot.beyond) <= tolerance,
            "{foot:?} at {parameter}"
        );
    }
    for (segment, parameter) in segments.iter().zip(parameters) {
        assert_near(segment.start, curve(parameter).0, 1e-8);
    }
    for pair in segments.windows(2) {
        assert_near(pair[0].end().unwrap().position, pair[1].start, 1e-8);
    }
    segments
}

fn laws(segments: &[PlanSegment]) -> Vec<(Law, bool)> {
    let law = |segment: &PlanSegment| match segment.shape {
        PlanShape::Curvature {
            law, start, end, ..
        } => (law, start == 0.0 && end == 0.0),
        PlanShape::Cubic { .. } => panic!("a fit has no cubics"),
    };
    segments.iter().map(law).collect()
}

fn offset_curve(plan: &Plan, offset: f64) -> impl Fn(f64) -> (DVec2, DVec2) {
    move |d| {
        let on = plan.at(d);
        (
            on.position + offset * on.tangent.perp(),
            (1.0 - offset * on.curvature) * on.tangent,
        )
    }
}

#[test]
fn lines_arcs_and_clothoids_come_back_as_themselves() {
    let arc = PlanShape::arc(-0.05);
    let clothoid = PlanShape::clothoid(-0.002, 0.01);
    let parts = [
        (700.0, PlanShape::arc(0.0)),
        (0.5, arc),
        (40.0 * PI, arc),
        (500.0, arc),
        (200.0, clothoid),
    ];
    let plan = chain(ON_THE_MAP, 0.3, &parts);
    let breaks: Vec<_> = (0..=5).map(|index| plan.start_distance(index)).collect();
    let segments = checked_fit(offset_curve(&plan, 0.0), &breaks, 1e-7);
    let (line, arc) = ((Law::Constant, true), (Law::Constant, false));
    assert_eq!(laws(&segments), [line, arc, arc, arc, (Law::Linear, false)]);
    for (segment, (length, _)) in segments.iter().zip(parts) {
        assert_abs_diff_eq!(segment.length, length, epsilon = 1e-7);
    }
}

#[test]
fn a_kink_at_a_break_stays_a_kink() {
    let corner = |t: f64| {
        if t <= 1.0 {
            (dvec2(t, 0.0), DVec2::X)
        } else {
            (dvec2(1.0, t - 1.0), DVec2::Y)
        }
    };
    assert_eq!(
        laws(&checked_fit(corner, &[0.0, 1.0, 1.0, 3.0], 1e-7)),
        [(Law::Constant, true); 2]
    );
}

#[test]
fn an_ellipse_takes_few_segments_that_meet_smoothly() {
    let axes = dvec2(300.0, 100.0);
    let ellipse = |t: f64| {
        (
            ON_THE_MAP + axes * DVec2::from_angle(t),
            axes * DVec2::from_angle(t).perp(),
        )
    };
    // The error falls with the fourth power of the length.
    for (tolerance, most) in [(1e-3, 60), (1e-7, 600)] {
        let segments = checked_fit(ellipse, &[0.0, TAU], tolerance);
        assert!(segments.len() <= most, "{} segments", segments.len());
        for pair in segments.windows(2) {
            assert_near(
                pair[0].end().unwrap().tangent,
                DVec2::from_angle(pair[1].direction),
                1e-6,
            );
        }
    }
}

#[test]
fn an_offset_past_the_centre_is_followed_through_its_cusp() {
    let plan = chain(DVec2::ZERO, 0.0, &[(100.0, PlanShape::clothoid(0.0, 0.05))]);
    checked_fit(offset_curve(&plan, 30.0), &[0.0, 100.0], 1e-5);
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn any_offset_curve_is_followed(shape in any_shape(0.01), length in 1.0..300.0, offset in -20.0..20.0) {
        checked_fit(offset_curve(&chain(ON_THE_MAP, 1.0, &[(length, shape)]), offset), &[0.0, length], 1e-7);
    }
}

#[test]
fn gradients_and_parabolas_come_back_as_themselves() {
    let curve = |d: f64| {
        if d <= 100.0 {
            (900.0 + 0.02 * d, 0.02)
        } else {
            (901.0 + 1e-4 * d * d, 2e-4 * d)
        }
    };
    let segments = fit_profile(curve, &[0.0, 100.0, 400.0], 1e-7).unwrap();
    let shapes: Vec<_> = segments.iter().map(|segment| segment.shape).collect();
    assert_eq!(shapes, [ProfileShape::Gradient, ProfileShape::Parabola]);
    assert_abs_diff_eq!(segments[1].end_gradient, 0.08, epsilon = 1e-12);
}

#[test]
fn a_wavy_profile_is_followed_smoothly() {
    let wave = |d: f64| (1500.0 + 5.0 * (d / 100.0).sin(), 0.05 * (d / 100.0).cos());
    // The error falls with the third power of the length.
    for (tolerance, most) in [(1e-3, 60), (1e-7, 1300)] {
        let segments = fit_profile(wave, &[50_000.0, 51_000.0], tolerance).unwrap();
        assert!(segments.len() <= most, "{} segments", segments.len());
        let profile = Profile::new(&segments).unwrap();
        for d in steps(50_000.0, 51_000.0, 9973) {
            assert_abs_diff_eq!(profile.at(d).height, wave(d).0, epsilon = tolerance);
        }
        assert!(
            segments
                .windows(2)
                .all(|pair| (pair[0].end_gradient - pair[1].start_gradient).abs() < 1e-6)
        );
    }
}

#[test]
fn a_curve_that_cannot_be_followed_is_refused() {
    let step = |t: f64| (dvec2(t, (t - 0.3).signum()), DVec2::X);
    assert_eq!(
        fit_plan(step, &[0.0, 1.0], 1e-6).unwrap_err().kind(),
        ErrorKind::Limit
    );
    let hum = |d: f64| ((1e6 * d).sin(), 1e6 * (1e6 * d).cos());
    assert_eq!(
        fit_profile(hum, &[0.0, 100.0], 1e-6).unwrap_err().kind(),
        ErrorKind::Limit
    );
    assert_eq!(
        fit_profile(|_| (f64::NAN, 0.0), &[0.0, 1.0], 1e-6)
            .unwrap_err()
            .kind(),
        ErrorKind::Invalid
    );
    for breaks in [
        &[][..],
        &[1.0, 0.0],
        &[0.0, f64::NAN],
        &[0.0, f64::INFINITY],
    ] {
        assert_eq!(
            fit_plan(step, breaks, 1e-6).unwrap_err().kind(),
            ErrorKind::Invalid
        );
    }
}

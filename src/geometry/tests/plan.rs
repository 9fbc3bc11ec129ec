use super::*;
use crate::error::ErrorKind;

/// The laws as the standard prints them.
fn printed_share(law: Law, t: f64) -> f64 {
    match law {
        Law::Constant => 0.0,
        Law::Linear => t,
        Law::Bloss => 3.0 * t * t - 2.0 * t.powi(3),
        Law::Cosine => (PI * t / 2.0).sin().powi(2),
        Law::Sine => t - (2.0 * PI * t).sin() / (2.0 * PI),
        Law::Helmert if t <= 0.5 => 2.0 * t * t,
        Law::Helmert => -1.0 + 4.0 * t - 2.0 * t * t,
        Law::Viennese => 35.0 * t.powi(4) - 84.0 * t.powi(5) + 70.0 * t.powi(6) - 20.0 * t.powi(7),
    }
}

/// The way from the start to arc length `s`, the direction and the curvature, by the slow method.
fn reference(segment: &PlanSegment, s: f64) -> (DVec2, f64, f64) {
    match segment.shape {
        PlanShape::Curvature {
            law,
            start,
            end,
            sway,
        } => {
            let curvature = |s: f64| {
                let t = s / segment.length;
                let sway = sway * (t * t - 4.0 * t.powi(3) + 5.0 * t.powi(4) - 2.0 * t.powi(5));
                start + (end - start) * printed_share(law, t) + sway
            };
            let end = follow_curvature(curvature, segment.direction, s);
            (end.truncate(), end.z, curvature(s))
        }
        PlanShape::Cubic {
            coefficient: c,
            from,
        } => {
            let gradient = |x: f64| 3.0 * c * x * x;
            let abscissa =
                |arc| runge_kutta(|_, y| DVec3::X / gradient(y.x).hypot(1.0), DVec3::ZERO, arc).x;
            let (first, x) = (abscissa(from), abscissa(from + s));
            let turn = segment.direction - gradient(first).atan();
            let way =
                DVec2::from_angle(turn).rotate(dvec2(x - first, c * (x.powi(3) - first.powi(3))));
            (
                way,
                turn + gradient(x).atan(),
                6.0 * c * x / gradient(x).hypot(1.0).powi(3),
            )
        }
    }
}

#[track_caller]
fn assert_matches_reference(segment: PlanSegment, s: f64, tolerance: f64) {
    let (way, direction, curvature) = reference(&segment, s);
    let point = Plan::new(&[segment]).unwrap().at(s);
    assert_near(point.position - segment.start, way, tolerance);
    assert_near(point.tangent, DVec2::from_angle(direction), 1e-12);
    assert_abs_diff_eq!(point.curvature, curvature, epsilon = 1e-13);
}

#[test]
fn the_unit_clothoid_gives_the_fresnel_integrals() {
    // C(x) and S(x): the integrals of the cosine and the sine of πt²/2.
    let fresnel = [
        (0.5, 0.492_344_225_871_446_4, 0.064_732_432_859_999_3),
        (1.0, 0.779_893_400_376_822_8, 0.438_259_147_390_354_8),
        (2.0, 0.488_253_406_075_340_8, 0.343_415_678_363_698_2),
        (5.0, 0.563_631_188_704_012_2, 0.499_191_381_917_116_9),
    ];
    let plan = Plan::new(&[from_origin(5.0, PlanShape::clothoid(0.0, 5.0 * PI))]).unwrap();
    for (s, cosine, sine) in fresnel {
        assert_near(plan.at(s).position, dvec2(cosine, sine), 1e-14);
    }
}

#[test]
fn every_law_holds_on_loops_long_transitions_and_inflections() {
    let cases = [
        (200.0, 0.0, 0.1),
        (3000.0, 0.0, -1.0 / 4000.0),
        (1000.0, -0.01, 0.02),
        (100.0, 0.001, 1.0 / 999.999),
    ];
    for law in LAWS {
        for (length, start, end) in cases {
            let sway = if law == Law::Viennese { -0.003 } else { 0.0 };
            let shape = PlanShape::Curvature {
                law,
                start,
                end,
                sway,
            };
            let segment = PlanSegment {
                direction: 2.0,
                ..from_origin(length, shape)
            };
            assert_matches_reference(segment, length, 1e-10);
            assert_matches_reference(
                PlanSegment {
                    start: ON_THE_MAP,
                    ..segment
                },
                0.625 * length,
                1e-9,
            );
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn any_segment_matches_the_slow_method(shape in any_shape(0.02), length in 0.01..1000.0, t in 0.0..1.0) {
        assert_matches_reference(PlanSegment { direction: -1.0, ..from_origin(length, shape) }, t * length, 1e-10);
    }
}

#[test]
fn a_cubic_holds_through_its_inflection_and_where_it_is_steep() {
    for (coefficient, from) in [(5e-6, 0.0), (-5e-6, -300.0), (1e-4, -150.0), (1e-300, 10.0)] {
        assert_matches_reference(
            from_origin(300.0, PlanShape::Cubic { coefficient, from }),
            290.0,
            1e-10,
        );
    }
}

#[test]
fn an_arc_of_huge_radius_is_exact() {
    let end = from_origin(1000.0, PlanShape::arc(1e-12)).end().unwrap();
    assert_near(end.position, dvec2(1000.0, 5e-7), 1e-13);
}

#[test]
fn a_cubic_is_recovered_from_its_end() {
    for (start_curvature, end_curvature, from) in [
        (0.0, 0.004, 0.0),
        (-0.004, 0.0, -80.0),
        (0.002, 0.004, 80.0),
    ] {
        let coefficient = 1.03 * (end_curvature - start_curvature) / (6.0 * 80.0);
        let shape = PlanShape::Cubic { coefficient, from };
        let next = ON_THE_MAP
            + reference(
                &PlanSegment {
                    direction: 1.0,
                    ..from_origin(80.0, shape)
                },
                80.0,
            )
            .0;
        let found = fit_cubic(ON_THE_MAP, 1.0, 80.0, start_curvature, end_curvature, next).unwrap();
        assert_abs_diff_eq!(found / coefficient, 1.0, epsilon = 1e-8);
    }
    assert_eq!(
        fit_cubic(DVec2::ZERO, 0.0, 80.0, 0.004, 0.004, dvec2(79.0, 4.0)),
        None
    );
    assert_eq!(
        fit_cubic(DVec2::ZERO, 0.0, 80.0, 0.0, 0.004, dvec2(79.0, -4.0)),
        None
    );
}

#[test]
fn the_earlier_segment_counts_at_a_joint_and_tangents_continue() {
    let stray = PlanSegment {
        direction: 3.0,
        ..from_origin(0.0, PlanShape::arc(0.0))
    };
    let quarter = PlanSegment {
        start: dvec2(10.0, 1.0),
        ..from_origin(5.0 * PI, PlanShape::arc(0.1))
    };
    let plan = Plan::new(&[
        stray,
        from_origin(10.0, PlanShape::arc(0.0)),
        stray,
        quarter,
        stray,
    ])
    .unwrap();
    assert_eq!(
        [-1.0, 0.0, 10.0, 10.1, 99.0].map(|d| plan.segment_at(d)),
        [1, 1, 1, 3, 3]
    );
    assert_eq!(plan.start_distance(3), 10.0);
    assert_eq!(plan.at(10.0).position, dvec2(10.0, 0.0));
    assert_eq!(plan.at(-2.0).position, dvec2(-2.0, 0.0));
    assert_eq!(plan.at(plan.length()).curvature, 0.1);
    let past = plan.at(plan.length() + 3.0);
    assert_near(past.position, dvec2(20.0, 14.0), 1e-14);
    assert_eq!(past.curvature, 0.0);
}

#[test]
fn a_flawed_segment_is_named() {
    let line = from_origin(1.0, PlanShape::arc(0.0));
    let error = Plan::new(&[
        line,
        PlanSegment {
            length: -1.0,
            ..line
        },
    ])
    .unwrap_err();
    assert_eq!(
        error.message(),
        "horizontal segment 2: its length is negative (-1 m)"
    );
    let error = Plan::new(&[from_origin(1000.0, PlanShape::clothoid(0.0, 1.0))]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert_eq!(Plan::new(&[]).unwrap_err().kind(), ErrorKind::Invalid);
}

#[test]
fn the_number_of_pieces_is_limited() {
    let mut pieces = Vec::new();
    pieces::prepare(|_| DVec2::X, 1.0, 0.0, &mut pieces).unwrap();
    pieces.resize(limits::MAX_PIECES, pieces[0].clone());
    assert_eq!(
        pieces::prepare(|_| DVec2::X, 1.0, 0.0, &mut pieces)
            .unwrap_err()
            .kind(),
        ErrorKind::Limit
    );
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_segment_search_agrees_with_a_scan(exponents in prop::collection::vec(-3.0..4.0, 1..40)) {
        let line = |&exponent: &f64| from_origin(10_f64.powf(exponent), PlanShape::arc(0.0));
        let plan = Plan::new(&exponents.iter().map(line).collect::<Vec<_>>()).unwrap();
        let joints = (0..=exponents.len()).map(|index| plan.start_distance(index));
        for d in joints.flat_map(|d| [d.next_down(), d, d.next_up(), 1.1 * d]) {
            let scanned = (0..exponents.len()).rfind(|&index| plan.start_distance(index) < d);
            prop_assert_eq!(plan.segment_at(d), scanned.unwrap_or(0));
        }
    }
}

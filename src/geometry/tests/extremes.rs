//! Whatever the numbers, a constructor refuses them or gives finite points.

use glam::DAffine2;

use super::*;

fn any_number() -> impl Strategy<Value = f64> {
    let wild = [f64::NAN, f64::INFINITY, -1e300];
    let lawful = [
        0.0, -0.0, 5e-324, 1e-300, -1e-300, 1e-12, 1e-9, -1e-6, 0.01, 1.0, -1.0, 100.0, 1e6, 1e12,
        -1e12,
    ];
    prop_oneof![1 => prop::sample::select(wild.to_vec()), 30 => prop::sample::select(lawful.to_vec())]
}

const DISTANCES: [f64; 7] = [-1e9, 0.0, 1e-300, 5e-13, 0.5, 99.0, 1e12];

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn plans(kind in 0..8_usize, [x, direction, length, start, end, sway] in prop::array::uniform6(any_number())) {
        let by_law = |&law| PlanShape::Curvature { law, start, end, sway };
        let shape = LAWS.get(kind).map_or(PlanShape::Cubic { coefficient: start, from: end }, by_law);
        prop_assert!(fit_cubic(DVec2::ZERO, direction, length, start, end, dvec2(x, sway)).is_none_or(f64::is_finite));
        let segment = PlanSegment { start: dvec2(x, 0.0), direction, length, shape };
        let Ok(plan) = Plan::new(&[segment]) else { return Ok(()) };
        for point in DISTANCES.map(|d| plan.at(d)) {
            prop_assert!(point.position.is_finite() && point.tangent.is_normalized() && point.curvature.is_finite());
        }
        plan.at(f64::NAN);
        prop_assert!(stroke(&plan, None, -1.0, length, 1.0 + length / 100.0).is_ok());
        // A longer plan is no different, but its grid is slow to fill in a debug build.
        if length < 1e6 {
            let foot = NearestIndex::new(&[(&plan, DAffine2::IDENTITY)]).nearest(dvec2(1.0, 1e6)).unwrap();
            prop_assert!((foot.distance + foot.offset_left + foot.beyond).is_finite());
        }
    }

    #[test]
    fn profiles(kind in 0..5_usize, [start, length, first, last, curvature] in prop::array::uniform5(any_number())) {
        let [inferred, given] =
            [None, Some(curvature)].map(|start_curvature| ProfileShape::Clothoid { start_curvature });
        let shape = [ProfileShape::Gradient, ProfileShape::Parabola, ProfileShape::Circle, inferred, given][kind];
        let Ok(profile) = Profile::new(&[vertical(start, length, 0.0, [first, last], shape)]) else { return Ok(()) };
        for point in DISTANCES.map(|d| profile.at(start + d)) {
            prop_assert!((point.height + point.gradient + point.curvature).is_finite());
        }
        profile.at(f64::NAN);
        prop_assert!(profile.arc_length(0).is_finite());
    }

    #[test]
    fn cants(kind in 0..7_usize, [start, length, left, right, gauge] in prop::array::uniform5(any_number())) {
        let segment = RailHeightSegment { start, length, law: LAWS[kind], left: [0.0, left], right: [right, 0.0] };
        let Ok(cant) = Cant::new(&[segment], gauge) else { return Ok(()) };
        for point in DISTANCES.map(|d| cant.at(start + d)) {
            prop_assert!(point.lift.is_finite() && point.lean.abs() <= 1.0);
        }
    }
}

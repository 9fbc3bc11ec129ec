use glam::DAffine2;

use super::*;

fn foot_on(plan: &Plan, point: DVec2) -> Foot {
    NearestIndex::new(&[(plan, DAffine2::IDENTITY)])
        .nearest(point)
        .unwrap()
}

/// Samples each segment closely, and narrows every local minimum by thirds.
fn brute_force_separation(plan: &Plan, point: DVec2) -> f64 {
    let mut least = f64::INFINITY;
    for (index, segment) in plan.segments().iter().enumerate() {
        let separation = |s: f64| plan.at_segment(index, s).position.distance(point);
        let samples: Vec<_> = steps(0.0, segment.length, 200)
            .map(|s| (s, separation(s)))
            .collect();
        for (rank, &(_, here)) in samples.iter().enumerate() {
            let (before, after) = (
                samples[rank.saturating_sub(1)],
                samples[(rank + 1).min(200)],
            );
            if here <= before.1 && here <= after.1 {
                let (mut low, mut high) = (before.0, after.0);
                for _ in 0..60 {
                    let third = (high - low) / 3.0;
                    if separation(low + third) < separation(high - third) {
                        high -= third
                    } else {
                        low += third
                    }
                }
                least = least.min(separation(low));
            }
        }
    }
    least
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_foot_is_as_near_as_brute_force_finds(
        parts in prop::collection::vec((1.0..250.0, any_shape(0.05), -3.0..3.0, 0.0..1.0), 2..6),
        probes in prop::collection::vec((0.0..1.0, -1.0..1.0, 0..4), 12),
    ) {
        let smooth = chain(DVec2::ZERO, 0.0, &parts.iter().map(|part| (part.0, part.1)).collect::<Vec<_>>());
        let disturb = |(segment, &(.., kink, gap)): (&PlanSegment, &(_, _, f64, f64))| {
            PlanSegment { start: segment.start + gap, direction: segment.direction + kink, ..*segment }
        };
        let broken = Plan::new(&smooth.segments().iter().zip(&parts).map(disturb).collect::<Vec<_>>()).unwrap();
        let moved = DAffine2::from_angle_translation(2.0, dvec2(30.0, -70.0));
        let plans = [(&smooth, DAffine2::IDENTITY), (&broken, moved)];
        let index = NearestIndex::new(&plans);
        for (share, side, kind) in probes {
            let on = smooth.at(share * smooth.length());
            let near_centre = (1.0 + side / 100.0) / on.curvature.abs().max(1e-3).copysign(on.curvature);
            let offset = [side, 70.0 * side, 3000.0 * side, near_centre][kind as usize];
            let point = on.position + offset * on.tangent.perp();
            let separations = plans.map(|(plan, placement)| {
                brute_force_separation(plan, placement.inverse().transform_point2(point))
            });
            let foot = index.nearest(point).unwrap();
            let separation = foot.offset_left.hypot(foot.beyond);
            assert_abs_diff_eq!(separation, separations[0].min(separations[1]), epsilon = 1e-8);
            let (plan, placement) = plans[foot.plan];
            let reached = |d: f64| placement.transform_point2(plan.at(d).position).distance(point);
            let sides = [foot.distance, foot.distance.next_up()];
            prop_assert!(sides.iter().any(|&d| (reached(d) - separation).abs() < 1e-8));
        }
    }
}

#[test]
fn distance_and_offset_come_back_on_the_map_and_beside_joints() {
    let line = PlanShape::arc(0.0);
    let parts = [
        (128.0, line),
        (128.0, PlanShape::clothoid(0.0, 0.002)),
        (128.0, PlanShape::arc(0.002)),
    ];
    let plan = chain(ON_THE_MAP, 0.7, &parts);
    let index = NearestIndex::new(&[(&plan, DAffine2::IDENTITY)]);
    for d in steps(32.0, 352.0, 10)
        .flat_map(|d| [-1e-3, -1e-5, 0.0, 1e-5, 1e-3, 7.0].map(|nudge| d + nudge))
    {
        for offset in [-200.0, -50.0, 0.0, 3.0, 50.0] {
            let on = plan.at(d);
            let foot = index
                .nearest(on.position + offset * on.tangent.perp())
                .unwrap();
            assert_near(
                dvec2(foot.distance, foot.offset_left),
                dvec2(d, offset),
                1e-8,
            );
            assert_eq!(foot.beyond, 0.0);
        }
    }
}

#[test]
fn a_point_past_an_end_is_flagged() {
    let plan = chain(
        DVec2::ZERO,
        0.0,
        &[(100.0, PlanShape::arc(0.0)), (0.0, PlanShape::arc(0.0))],
    );
    assert_eq!(
        foot_on(&plan, dvec2(-3.0, 4.0)),
        Foot {
            plan: 0,
            distance: 0.0,
            offset_left: 4.0,
            beyond: -3.0
        }
    );
    assert_eq!(
        foot_on(&plan, dvec2(900.0, -4.0)),
        Foot {
            plan: 0,
            distance: 100.0,
            offset_left: -4.0,
            beyond: 800.0
        }
    );
}

#[test]
fn outside_a_sharp_kink_the_offset_is_the_whole_separation() {
    let out = from_origin(100.0, PlanShape::arc(0.0));
    let plan = Plan::new(&[
        out,
        PlanSegment {
            start: dvec2(100.0, 0.0),
            direction: 3.0,
            ..out
        },
    ])
    .unwrap();
    for point in [dvec2(104.0, 3.0), dvec2(104.0, -3.0)] {
        assert_eq!(
            foot_on(&plan, point),
            Foot {
                plan: 0,
                distance: 100.0,
                offset_left: -5.0,
                beyond: 0.0
            }
        );
    }
}

#[test]
fn ties_go_to_the_lowest_plan_and_distance() {
    let line = (100.0, PlanShape::arc(0.0));
    let hairpin = chain(
        DVec2::ZERO,
        0.0,
        &[line, (20.0 * PI, PlanShape::arc(0.05)), line],
    );
    for x in [30.0, 100.0] {
        let foot = foot_on(&hairpin, dvec2(x, 20.0));
        assert_near(dvec2(foot.distance, foot.offset_left), dvec2(x, 20.0), 1e-9);
    }
    let helix = chain(DVec2::ZERO, 0.0, &[(1000.0, PlanShape::arc(0.05))]);
    assert_eq!(foot_on(&helix, dvec2(0.0, 20.0)).distance, 0.0);
    assert_abs_diff_eq!(
        foot_on(&helix, dvec2(0.0, 45.0)).distance,
        20.0 * PI,
        epsilon = 1e-9
    );
    let copies = NearestIndex::new(&[(&hairpin, DAffine2::IDENTITY); 150]);
    assert_eq!(copies.nearest(dvec2(50.0, 1.0)).unwrap().plan, 0);
}

#[test]
fn the_centre_of_a_nearly_circular_transition_has_a_foot() {
    let plan = chain(
        DVec2::ZERO,
        0.0,
        &[(600.0, PlanShape::clothoid(0.01, 0.010_000_001))],
    );
    let centre = dvec2(0.0, 100.0);
    assert_abs_diff_eq!(
        foot_on(&plan, centre).offset_left,
        brute_force_separation(&plan, centre),
        epsilon = 1e-8
    );
}

#[test]
fn there_is_no_foot_without_a_plan_or_a_point() {
    let plan = chain(DVec2::ZERO, 0.0, &[(1.0, PlanShape::arc(0.0))]);
    assert_eq!(NearestIndex::new(&[]).nearest(DVec2::ZERO), None);
    assert_eq!(
        NearestIndex::new(&[(&plan, DAffine2::NAN)]).nearest(DVec2::ZERO),
        None
    );
    assert_eq!(
        NearestIndex::new(&[(&plan, DAffine2::IDENTITY)]).nearest(dvec2(0.0, f64::NAN)),
        None
    );
}

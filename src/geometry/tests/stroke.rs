use super::*;
use crate::error::ErrorKind;

fn greatest_stray(plan: &Plan, profile: Option<&Profile>, vertices: &[f64]) -> f64 {
    let point = |d: f64| {
        plan.at(d)
            .position
            .extend(profile.map_or(0.0, |profile| profile.at(d).height))
    };
    let strays = vertices.windows(2).flat_map(|pair| {
        let (start, chord) = (point(pair[0]), point(pair[1]) - point(pair[0]));
        steps(pair[0], pair[1], 8).map(move |d| {
            let way = point(d) - start;
            way.distance(chord * (way.dot(chord) / chord.length_squared()).clamp(0.0, 1.0))
        })
    });
    strays.fold(0.0, f64::max)
}

#[test]
fn a_line_takes_one_chord_and_an_arc_the_fewest() {
    let plan = chain(
        DVec2::ZERO,
        0.0,
        &[(500.0, PlanShape::arc(0.0)), (300.0, PlanShape::arc(0.01))],
    );
    let vertices = stroke(&plan, None, -10.0, 820.0, 0.01).unwrap();
    let fewest = (3.0 / (2.0 * (1.0_f64 - 0.01 / 100.0).acos())).ceil() as usize;
    assert_eq!(vertices[..3], [-10.0, 0.0, 500.0]);
    assert_eq!(vertices[2 + fewest..], [800.0, 820.0]);
    assert_eq!(stroke(&plan, None, 5.0, 5.0, 0.01).unwrap(), [5.0]);
}

#[test]
fn a_joint_that_differs_by_rounding_is_one_vertex() {
    let plan = chain(DVec2::ZERO, 0.0, &[(100.0, PlanShape::arc(0.0)); 2]);
    let grade = |start, length| vertical(start, length, 0.0, [0.0; 2], ProfileShape::Gradient);
    let profile = Profile::new(&[grade(0.0, 100.0 - 1e-9), grade(100.0 + 1e-9, 100.0)]).unwrap();
    assert_eq!(
        stroke(&plan, Some(&profile), 0.0, 200.0, 0.01).unwrap(),
        [0.0, 100.0, 200.0]
    );
}

#[test]
fn an_unreasonable_request_is_refused() {
    let plan = chain(DVec2::ZERO, 0.0, &[(300.0, PlanShape::clothoid(0.0, 0.01))]);
    let kind = |to, tolerance| stroke(&plan, None, 0.0, to, tolerance).unwrap_err().kind();
    assert_eq!(
        [kind(300.0, 1e-14), kind(300.0, 1e-300)],
        [ErrorKind::Limit; 2]
    );
    assert_eq!(
        [kind(300.0, 0.0), kind(-1.0, 0.1), kind(f64::NAN, 0.1)],
        [ErrorKind::Invalid; 3]
    );
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn chords_stay_within_the_tolerance(
        parts in prop::collection::vec((1.0..300.0, any_shape(0.02)), 1..4),
        gradients in prop::array::uniform3(-0.2..0.2),
        jump in prop::sample::select(&[0.0, 0.004, 1.0][..]),
    ) {
        let plan = chain(ON_THE_MAP, 1.0, &parts);
        let [first, second, third] = gradients;
        let height = 50.0 * (first + second) + jump;
        let profile = Profile::new(&[
            vertical(20.0, 100.0, 0.0, [first, second], ProfileShape::Parabola),
            vertical(120.0, 150.0, height, [second, third], ProfileShape::Circle),
            vertical(300.0, 150.0, 0.0, [third, first], ProfileShape::Clothoid { start_curvature: Some(0.003) }),
        ]).unwrap();
        let vertices = stroke(&plan, Some(&profile), 0.0, plan.length(), 0.01).unwrap();
        prop_assert!(vertices.is_sorted_by(|a, b| a < b));
        prop_assert!((0..=parts.len()).all(|index| vertices.contains(&plan.start_distance(index))));
        prop_assert!(greatest_stray(&plan, Some(&profile), &vertices) <= 0.01 + 1e-8);
    }
}

//! Expected values come from closed forms, published figures or the slow methods here, never from
//! the prepared curves.

mod extremes;
mod fit;
mod nearest;
mod numeric;
mod plan;
mod profile;
mod stroke;

use std::f64::consts::{PI, TAU};

use approx::assert_abs_diff_eq;
use glam::{DVec2, DVec3, dvec2};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

const LAWS: [Law; 7] = [
    Law::Constant,
    Law::Linear,
    Law::Bloss,
    Law::Cosine,
    Law::Sine,
    Law::Helmert,
    Law::Viennese,
];

/// A place in a UTM zone, where the last bit of a northing is 9.3e-10 m.
const ON_THE_MAP: DVec2 = dvec2(452_404.952, 5_539_453.128);

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(43),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

#[track_caller]
fn assert_near(found: DVec2, expected: DVec2, tolerance: f64) {
    let miss = (found - expected).abs().max_element();
    assert!(
        miss <= tolerance && found.is_finite(),
        "{found} is {miss:e} from {expected}"
    );
}

/// `count` + 1 evenly spaced numbers.
fn steps(from: f64, to: f64, count: u32) -> impl Iterator<Item = f64> + Clone {
    (0..=count).map(move |step| from + (to - from) * (f64::from(step) / f64::from(count)))
}

fn from_origin(length: f64, shape: PlanShape) -> PlanSegment {
    PlanSegment {
        start: DVec2::ZERO,
        direction: 0.0,
        length,
        shape,
    }
}

/// Segments of these lengths and shapes, each starting where the last one ends.
fn chain(mut start: DVec2, mut direction: f64, parts: &[(f64, PlanShape)]) -> Plan {
    let next = |&(length, shape): &(f64, PlanShape)| {
        let segment = PlanSegment {
            start,
            direction,
            length,
            shape,
        };
        let end = segment.end().unwrap();
        (start, direction) = (end.position, end.direction());
        segment
    };
    Plan::new(&parts.iter().map(next).collect::<Vec<_>>()).unwrap()
}

fn vertical(
    start: f64,
    length: f64,
    height: f64,
    gradients: [f64; 2],
    shape: ProfileShape,
) -> ProfileSegment {
    ProfileSegment {
        start,
        length,
        height,
        start_gradient: gradients[0],
        end_gradient: gradients[1],
        shape,
    }
}

/// Any shape, with radii down to about `1 / tightest`.
fn any_shape(tightest: f64) -> impl Strategy<Value = PlanShape> {
    let curvature = move || prop_oneof![1 => Just(0.0), 4 => -tightest..tightest];
    let by_law = (
        prop::sample::select(&LAWS[..]),
        curvature(),
        curvature(),
        curvature(),
    );
    let by_law = by_law.prop_map(|(law, start, end, sway)| {
        let sway = if law == Law::Viennese {
            10.0 * sway
        } else {
            0.0
        };
        PlanShape::Curvature {
            law,
            start,
            end,
            sway,
        }
    });
    let cubic = (curvature(), -200.0..100.0).prop_map(|(curvature, from)| PlanShape::Cubic {
        coefficient: curvature * curvature.abs() / 4.0,
        from,
    });
    prop_oneof![7 => by_law, 1 => cubic]
}

/// The classical Runge–Kutta method for y′ = f(s, y) from 0 to `length`, with compensated sums.
fn runge_kutta(f: impl Fn(f64, DVec3) -> DVec3, mut y: DVec3, length: f64) -> DVec3 {
    const STEPS: u32 = 20_000;
    let h = length / f64::from(STEPS);
    let mut lost = DVec3::ZERO;
    for s in (0..STEPS).map(|step| h * f64::from(step)) {
        let k1 = f(s, y);
        let k2 = f(s + h / 2.0, y + h / 2.0 * k1);
        let k3 = f(s + h / 2.0, y + h / 2.0 * k2);
        let k4 = f(s + h, y + h * k3);
        let step = h / 6.0 * (k1 + 2.0 * (k2 + k3) + k4) - lost;
        lost = ((y + step) - y) - step;
        y += step;
    }
    y
}

/// (x, y, direction) after `length` of a curve from the origin, found from its curvature alone.
fn follow_curvature(curvature: impl Fn(f64) -> f64, direction: f64, length: f64) -> DVec3 {
    runge_kutta(
        |s, y| DVec2::from_angle(y.z).extend(curvature(s)),
        DVec3::Z * direction,
        length,
    )
}

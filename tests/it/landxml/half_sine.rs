//! `sineHalfWave`, held against its closed form.

use std::f64::consts::PI;

use super::helpers::{document, xy};
use crate::support::common::{assert_near, read, warnings};

const RADIUS: f64 = 2000.0;
const ABSCISSA: f64 = 480.0;
const STEPS: usize = 20_000;

fn offset(x: f64) -> f64 {
    let a = x / ABSCISSA;
    ABSCISSA * ABSCISSA / RADIUS * (a * a / 4.0 - (1.0 - (PI * a).cos()) / (2.0 * PI * PI))
}

/// The arc up to `x`, as a sum of short chords.
fn arc(x: f64) -> f64 {
    let step = x / STEPS as f64;
    let rise = |n: usize| offset(step * (n + 1) as f64) - offset(step * n as f64);
    (0..STEPS).map(|n| step.hypot(rise(n))).sum()
}

#[test]
fn it_is_followed_into_a_curve_and_out_of_one() {
    let (length, north) = (arc(ABSCISSA), offset(ABSCISSA));
    let intersection = ABSCISSA - north / (ABSCISSA / RADIUS / 2.0);
    let (straight, curved) = ("0 0".to_owned(), format!("{north} {ABSCISSA}"));
    for pi in [format!("<PI>0 {intersection}</PI>"), String::new()] {
        for (attributes, start, end, from) in [
            (
                "rot='ccw' radiusStart='INF' radiusEnd",
                &straight,
                &curved,
                0.0,
            ),
            (
                "rot='cw' radiusEnd='INF' radiusStart",
                &curved,
                &straight,
                length,
            ),
        ] {
            let plan = format!(
                "<CoordGeom><Spiral spiType='sineHalfWave' length='{length}' \
                 {attributes}='{RADIUS}'><Start>{start}</Start>{pi}<End>{end}</End>\
                 </Spiral></CoordGeom>"
            );
            let reading = read(document("", &plan));
            assert_eq!(warnings(&reading), ["half-sine"]);
            for x in [0.0, 70.0, 240.0, 411.0, ABSCISSA] {
                assert_near(xy(&reading, (from - arc(x)).abs()), [x, offset(x)], 2e-5);
            }
        }
    }
}

//! Curves as the page's script gets them: piecewise Chebyshev series, so that it needs no geometry of its own.

use std::array;
use std::f64::consts::PI;

use serde::Serialize;

use crate::error::{Error, Result};
use crate::limits::MAX_PAGE_PIECES;

/// Terms of one series. With eight, a real segment takes one to four pieces.
const TERMS: usize = 8;

/// Where a fit is put to the test, from −1 to 1: between the nodes and close to the ends, where it errs most.
const PROBES: [f64; 7] = [-0.999, -0.707, -0.383, 0.0, 0.383, 0.707, 0.999];

/// Nothing moves visibly within a piece this short, so it is not halved again.
const SHORTEST: f64 = 1e-6;

/// Joints that are closer differ by rounding alone.
const SAME_JOINT: f64 = 1e-9;

/// From one distance to another, and for each channel its coefficients over that stretch.
#[derive(Debug, Serialize)]
pub(super) struct Piece(f64, f64, Vec<Vec<f64>>);

/// Fits curves, and counts the pieces of a whole page.
#[derive(Default)]
pub(super) struct Fitter {
    pieces: usize,
}

impl Fitter {
    /// Follows each channel of `curve` to its number of `decimals`, from 0 to `length`.
    ///
    /// The curve may jump, start or stop at `joints`; it is never asked for its value on one.
    pub(super) fn fit<const N: usize>(
        &mut self,
        joints: impl Iterator<Item = f64>,
        length: f64,
        decimals: [i32; N],
        curve: impl Fn(f64) -> Option<[f64; N]>,
    ) -> Result<Vec<Piece>> {
        let mut joints: Vec<f64> = joints
            .filter(|d| 0.0 < *d && *d < length)
            .chain([0.0, length])
            .collect();
        joints.sort_by(f64::total_cmp);
        joints.dedup_by(|later, earlier| *later - *earlier < SAME_JOINT);
        if let [only] = joints[..] {
            joints.push(only);
        }
        let mut pending: Vec<_> = joints
            .windows(2)
            .rev()
            .map(|pair| (pair[0], pair[1]))
            .collect();
        let mut pieces = Vec::new();
        while let Some((from, to)) = pending.pop() {
            let middle = from.midpoint(to);
            let at = |t: f64| curve(middle + t * (to - from) / 2.0);
            let Some(series) = interpolate(at) else {
                continue;
            };
            let is_close = |t: &f64| {
                let within = |channel: usize, value: f64| {
                    let terms = &series[channel];
                    // Far from the origin, the values and the distances are themselves rounded by more than is asked.
                    let noise =
                        64.0 * f64::EPSILON * (value.abs() + terms[1].abs() * to / (to - from));
                    (evaluate(terms, *t) - value).abs() <= 10_f64.powi(-decimals[channel]) + noise
                };
                at(*t).is_some_and(|values| (0..N).all(|channel| within(channel, values[channel])))
            };
            if to - from > SHORTEST && from < middle && middle < to && !PROBES.iter().all(is_close)
            {
                pending.extend([(middle, to), (from, middle)]);
                continue;
            }
            self.pieces += 1;
            if self.pieces > MAX_PAGE_PIECES {
                let error = Error::limit(format_args!(
                    "the page would hold over {MAX_PAGE_PIECES} pieces of curve"
                ));
                return Err(error.advise("split the file into several with fewer alignments"));
            }
            pieces.push(Piece(
                from,
                to,
                series.iter().zip(decimals).map(shortened).collect(),
            ));
        }
        Ok(pieces)
    }
}

/// The series through the Chebyshev nodes, or `None` where the curve has no value.
fn interpolate<const N: usize>(at: impl Fn(f64) -> Option<[f64; N]>) -> Option<[[f64; TERMS]; N]> {
    let mut series = [[0.0; TERMS]; N];
    let centre = at(0.0)?;
    for node in 0..TERMS {
        let t = (PI * (node as f64 + 0.5) / TERMS as f64).cos();
        let polynomials = polynomials(t);
        // Counting from the centre keeps map coordinates from swamping the small terms.
        for ((terms, value), centre) in series.iter_mut().zip(at(t)?).zip(centre) {
            for (term, polynomial) in terms.iter_mut().zip(polynomials) {
                *term += (value - centre) * polynomial * 2.0 / TERMS as f64;
            }
        }
    }
    for (terms, centre) in series.iter_mut().zip(centre) {
        terms[0] = centre + terms[0] / 2.0;
    }
    Some(series)
}

fn polynomials(t: f64) -> [f64; TERMS] {
    let (mut this, mut next) = (1.0, t);
    array::from_fn(|_| {
        let value = this;
        (this, next) = (next, 2.0 * t * next - this);
        value
    })
}

fn evaluate(terms: &[f64], t: f64) -> f64 {
    terms
        .iter()
        .zip(polynomials(t))
        .map(|(term, polynomial)| term * polynomial)
        .sum()
}

/// Without the digits and the last terms that make no difference.
fn shortened((terms, decimals): (&[f64; TERMS], i32)) -> Vec<f64> {
    let mut terms = terms.map(|term| rounded(term, decimals + 1)).to_vec();
    terms.truncate(
        terms
            .iter()
            .rposition(|term| *term != 0.0)
            .map_or(0, |last| last + 1),
    );
    terms
}

pub(super) fn rounded(value: f64, decimals: i32) -> f64 {
    let scale = 10_f64.powi(decimals);
    (value * scale).round() / scale + 0.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ten_turns_of_a_circle_on_a_map_are_followed_to_micrometres() {
        let circle = |d: f64| [5_620_000.0 + 20.0 * (d / 20.0).sin()];
        let pieces = Fitter::default()
            .fit([].into_iter(), 1300.0, [6], |d| Some(circle(d)))
            .unwrap();
        assert!(pieces.len() <= 64, "{}", pieces.len());
        for Piece(from, to, channels) in &pieces {
            for t in (-20..=20).map(|step| f64::from(step) / 20.0) {
                let [expected] = circle(from.midpoint(*to) + t * (to - from) / 2.0);
                assert!((evaluate(&channels[0], t) - expected).abs() < 2e-6);
            }
        }
    }

    #[test]
    fn a_jump_stays_sharp_and_a_gap_stays_empty() {
        let steps = |d: f64| (!(2.0..3.0).contains(&d)).then_some([d.floor()]);
        let pieces = Fitter::default()
            .fit([3.0, 1.0, 2.0, 9.0].into_iter(), 4.0, [6], steps)
            .unwrap();
        assert_eq!(
            serde_json::to_string(&pieces).unwrap(),
            "[[0.0,1.0,[[]]],[1.0,2.0,[[1.0]]],[3.0,4.0,[[3.0]]]]"
        );
    }
}

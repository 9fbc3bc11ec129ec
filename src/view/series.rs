//! Curves as piecewise Chebyshev series, so that the page's script needs no geometry of its own.
//!
//! A curve is cut at its joints. Each stretch is interpolated at the Chebyshev nodes and tested
//! between them, and is halved for as long as the series misses the curve.

use std::array;
use std::f64::consts::PI;

use serde::Serialize;

use crate::error::{Error, Result};
use crate::limits::MAX_PAGE_PIECES;

/// Terms of one series. With eight, a real segment takes one to four pieces.
const TERMS: usize = 8;

/// Where a fit is put to the test, from −1 to 1: between the nodes and close to the ends, where it
/// errs most.
const PROBES: [f64; 7] = [-0.999, -0.707, -0.383, 0.0, 0.383, 0.707, 0.999];

/// Nothing moves visibly within a piece this short, so it is not halved again.
const SHORTEST: f64 = 1e-6;

/// Joints that are closer differ by rounding alone.
const SAME_JOINT: f64 = 1e-9;

/// How many units in the last place the evaluation of a curve may be off by.
const ROUNDING_ULPS: f64 = 64.0;

/// The first distance, the last, and for each channel its coefficients between them. The script
/// reads it as an array.
#[derive(Debug, Serialize)]
pub(super) struct SeriesPiece(f64, f64, Vec<Vec<f64>>);

/// Fits curves, and counts the pieces of a whole page.
#[derive(Default)]
pub(super) struct SeriesFitter {
    pieces: usize,
}

/// The distances that one series covers.
#[derive(Clone, Copy)]
struct SeriesDomain {
    from: f64,
    to: f64,
}

impl SeriesFitter {
    /// Follows each channel of `curve` to its number of `decimals`, from 0 to `length`.
    ///
    /// The curve may jump, start or stop at `joints`; it is never asked for its value on one.
    pub(super) fn fit<const N: usize>(
        &mut self,
        joints: impl IntoIterator<Item = f64>,
        length: f64,
        decimals: [i32; N],
        curve: impl Fn(f64) -> Option<[f64; N]>,
    ) -> Result<Vec<SeriesPiece>> {
        // A stack, with the nearest domain on top.
        let mut pending = domains_between(joints, length);
        pending.reverse();
        let mut pieces = Vec::new();
        while let Some(domain) = pending.pop() {
            let at = |t: f64| curve(domain.distance(t));
            let Some(series) = interpolate(at) else {
                continue;
            };
            if let Some([near, far]) = domain.halves()
                && !passes_probes(&series, domain, decimals, at)
            {
                pending.extend([far, near]);
                continue;
            }
            self.count_piece()?;
            let channels = series.iter().zip(decimals);
            let channels = channels.map(|(terms, decimals)| shortened(terms, decimals));
            pieces.push(SeriesPiece(domain.from, domain.to, channels.collect()));
        }
        Ok(pieces)
    }

    fn count_piece(&mut self) -> Result<()> {
        self.pieces += 1;
        if self.pieces > MAX_PAGE_PIECES {
            let error = Error::limit(format_args!(
                "the page would hold over {MAX_PAGE_PIECES} pieces of curve"
            ));
            return Err(error.advise("split the file into several with fewer alignments"));
        }
        Ok(())
    }
}

impl SeriesDomain {
    /// The distance at `t`, which runs from −1 to 1.
    fn distance(self, t: f64) -> f64 {
        self.from.midpoint(self.to) + t * (self.to - self.from) / 2.0
    }

    /// `None` if the domain is too short to be halved.
    fn halves(self) -> Option<[Self; 2]> {
        let Self { from, to } = self;
        let middle = from.midpoint(to);
        let is_long = to - from > SHORTEST && from < middle && middle < to;
        is_long.then_some([Self { from, to: middle }, Self { from: middle, to }])
    }
}

/// Cuts the distances from 0 to `length` at `joints`. A curve of no length still has one domain.
fn domains_between(joints: impl IntoIterator<Item = f64>, length: f64) -> Vec<SeriesDomain> {
    let inner = joints
        .into_iter()
        .filter(|joint| 0.0 < *joint && *joint < length);
    let mut cuts: Vec<f64> = inner.chain([0.0, length]).collect();
    cuts.sort_by(f64::total_cmp);
    cuts.dedup_by(|later, earlier| *later - *earlier < SAME_JOINT);
    if let [only] = cuts[..] {
        cuts.push(only);
    }
    cuts.windows(2)
        .map(|pair| SeriesDomain {
            from: pair[0],
            to: pair[1],
        })
        .collect()
}

/// Whether each channel of `series` gives the curve `at` every probe to its number of `decimals`.
fn passes_probes<const N: usize>(
    series: &[[f64; TERMS]; N],
    SeriesDomain { from, to }: SeriesDomain,
    decimals: [i32; N],
    at: impl Fn(f64) -> Option<[f64; N]>,
) -> bool {
    PROBES.into_iter().all(|t| {
        let Some(values) = at(t) else {
            return false;
        };
        (0..N).all(|channel| {
            let (terms, value) = (&series[channel], values[channel]);
            // Far from the origin, values and distances are rounded by more than is asked.
            let magnitude = value.abs() + terms[1].abs() * to / (to - from);
            let noise = ROUNDING_ULPS * f64::EPSILON * magnitude;
            (evaluate(terms, t) - value).abs() <= 10_f64.powi(-decimals[channel]) + noise
        })
    })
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

/// The Chebyshev polynomials T₀, T₁ and so on at `t`, by their recurrence.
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

/// `terms` without the digits and the last terms that make no difference.
fn shortened(terms: &[f64; TERMS], decimals: i32) -> Vec<f64> {
    let mut terms = terms.map(|term| rounded(term, decimals + 1)).to_vec();
    while terms.last() == Some(&0.0) {
        terms.pop();
    }
    terms
}

/// `value` to a number of `decimals`, and never −0.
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
        let pieces = SeriesFitter::default()
            .fit([], 1300.0, [6], |d| Some(circle(d)))
            .unwrap();
        assert!(pieces.len() <= 64, "{}", pieces.len());
        for SeriesPiece(from, to, channels) in &pieces {
            for t in (-20..=20).map(|step| f64::from(step) / 20.0) {
                let [expected] = circle(from.midpoint(*to) + t * (to - from) / 2.0);
                assert!((evaluate(&channels[0], t) - expected).abs() < 2e-6);
            }
        }
    }

    #[test]
    fn a_jump_stays_sharp_and_a_gap_stays_empty() {
        let steps = |d: f64| (!(2.0..3.0).contains(&d)).then_some([d.floor()]);
        let pieces = SeriesFitter::default()
            .fit([3.0, 1.0, 2.0, 9.0], 4.0, [6], steps)
            .unwrap();
        assert_eq!(
            serde_json::to_string(&pieces).unwrap(),
            "[[0.0,1.0,[[]]],[1.0,2.0,[[1.0]]],[3.0,4.0,[[3.0]]]]"
        );
    }
}

//! The one integrator: turns a unit tangent, as a function of arc length, into polynomial pieces
//! for the position.
//!
//! The tangent is interpolated at Chebyshev nodes, and a piece is halved until the last two
//! Chebyshev coefficients are below [`TAIL_TOLERANCE`]. The coefficients fall geometrically, so the
//! tangent's error is below that too, and the position's is below 1e-13 of the length: 1e-10 m on a
//! kilometre.

use std::array;
use std::f64::consts::PI;
use std::sync::LazyLock;

use glam::DVec2;

use super::limits::MAX_PIECES;
use crate::error::{Error, Result};

/// With this many terms a usual clothoid is one piece, and a piece fills four cache lines.
const TERMS: usize = 14;

/// The largest error of the tangent: a few hundred times its rounding.
const TAIL_TOLERANCE: f64 = 1e-13;

/// The limit on turning needs 11 halvings. Past this many only rounding noise is left, and halving
/// does not cure that.
const MAX_DEPTH: u32 = 14;

/// A stretch of a curve, as a polynomial in `u`, which runs from −1 to 1.
#[derive(Clone, Debug)]
pub(super) struct PolynomialPiece {
    /// The arc length at which the piece ends.
    end: f64,
    u_per_metre: f64,
    /// The position at `u` = 0, from the curve's start. Keeping it small keeps map-sized
    /// coordinates exact.
    middle: DVec2,
    /// The coefficients of `u`, `u`², … in the position.
    terms: [DVec2; TERMS],
}

impl PolynomialPiece {
    /// The way from the middle, and the tangent. Odd and even powers run side by side, which halves
    /// the latency.
    #[inline]
    fn evaluate(&self, u: f64) -> (DVec2, DVec2) {
        let square = u * u;
        let (mut odd, mut even) = (self.terms[TERMS - 2], self.terms[TERMS - 1]);
        let (mut odd_slope, mut even_slope) = (DVec2::ZERO, DVec2::ZERO);
        for pair in self.terms[..TERMS - 2].rchunks_exact(2) {
            (odd_slope, even_slope) = (odd_slope * square + odd, even_slope * square + even);
            (odd, even) = (odd * square + pair[0], even * square + pair[1]);
        }
        let tangent = odd + 2.0 * u * (even + u * (odd_slope + u * even_slope));
        ((odd + even * u) * u, tangent * self.u_per_metre)
    }
}

/// The way from the curve's start, and the tangent, at arc length `s`.
#[inline]
pub(super) fn evaluate(pieces: &[PolynomialPiece], s: f64) -> (DVec2, DVec2) {
    let piece = &pieces[pieces[..pieces.len() - 1].partition_point(|piece| piece.end < s)];
    let (way, tangent) = piece.evaluate((s - piece.end) * piece.u_per_metre + 1.0);
    (piece.middle + way, tangent)
}

/// Appends at least one piece for the curve with this `tangent`. `turning` bounds its angle, and so
/// its rounding noise.
///
/// Cuts fall on halves, so the one place where a law is not smooth, the middle of Helmert's, is a
/// cut.
pub(super) fn prepare(
    tangent: impl Fn(f64) -> DVec2,
    length: f64,
    turning: f64,
    out: &mut Vec<PolynomialPiece>,
) -> Result<()> {
    let tolerance = TAIL_TOLERANCE.max(4.0 * f64::EPSILON * turning);
    let basis = &*BASIS;
    let mut reached = DVec2::ZERO;
    // The piece in hand is number `index` of the 2^`depth` equal parts.
    let (mut depth, mut index) = (0, 0_u32);
    loop {
        let half_length = length / f64::from(2_u32 << depth);
        let middle = half_length * f64::from(2 * index + 1);
        let values = basis.nodes.map(|u| tangent(middle + half_length * u));
        let series = basis.to_series.each_ref().map(|row| combine(row, &values));
        let tail = series[TERMS - 2]
            .abs()
            .max(series[TERMS - 1].abs())
            .max_element();
        if tail > tolerance && depth < MAX_DEPTH {
            (depth, index) = (depth + 1, 2 * index);
            continue;
        }
        if out.len() >= MAX_PIECES {
            return Err(Error::limit(format_args!(
                "the transitions up to here need over {MAX_PIECES} polynomial pieces"
            ))
            .advise("check the radii, the lengths and their unit"));
        }
        let terms = basis
            .to_integral
            .each_ref()
            .map(|row| half_length * combine(row, &series));
        let mut piece = PolynomialPiece {
            end: middle + half_length,
            u_per_metre: 1.0 / half_length,
            middle: DVec2::ZERO,
            terms,
        };
        piece.middle = reached - piece.evaluate(-1.0).0;
        reached = piece.middle + piece.evaluate(1.0).0;
        out.push(piece);
        let finished = index.trailing_ones();
        if finished == depth {
            return Ok(());
        }
        (depth, index) = (depth - finished, (index >> finished) + 1);
    }
}

fn combine(weights: &[f64; TERMS], values: &[DVec2; TERMS]) -> DVec2 {
    weights
        .iter()
        .zip(values)
        .map(|(&weight, &value)| weight * value)
        .sum()
}

/// The nodes, and the way from values there to a polynomial for their integral.
///
/// The two matrices stay apart: their product would spread the rounding error of its large entries
/// over the result.
struct ChebyshevBasis {
    nodes: [f64; TERMS],
    /// From values at the nodes to Chebyshev coefficients.
    to_series: [[f64; TERMS]; TERMS],
    /// From Chebyshev coefficients to the coefficients of `u`, `u`², … in the integral.
    to_integral: [[f64; TERMS]; TERMS],
}

static BASIS: LazyLock<ChebyshevBasis> = LazyLock::new(|| {
    let count = TERMS as f64;
    let at_node = |degree: usize, node: usize| {
        ((degree * (2 * node + 1) % (4 * TERMS)) as f64 * PI / 2.0 / count).cos()
    };
    let weight = |degree: usize| {
        if degree == 0 {
            1.0 / count
        } else {
            2.0 / count
        }
    };
    let mut chebyshev = [[0.0; TERMS]; TERMS];
    (chebyshev[0][0], chebyshev[1][1]) = (1.0, 1.0);
    for degree in 2..TERMS {
        let raised = |power: usize| {
            power
                .checked_sub(1)
                .map_or(0.0, |lower| chebyshev[degree - 1][lower])
        };
        chebyshev[degree] =
            array::from_fn(|power| 2.0 * raised(power) - chebyshev[degree - 2][power]);
    }
    ChebyshevBasis {
        nodes: array::from_fn(|node| at_node(1, node)),
        to_series: array::from_fn(|degree| {
            array::from_fn(|node| weight(degree) * at_node(degree, node))
        }),
        to_integral: array::from_fn(|power| {
            array::from_fn(|degree| chebyshev[degree][power] / (power + 1) as f64)
        }),
    }
});

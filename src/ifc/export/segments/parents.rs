//! The parent curves of curve segments, each at the origin and in the file's unit.

use std::f64::consts::TAU;

use glam::DVec2;

use crate::geometry::Law;
use crate::ifc::export::node::{Item, Node};
use crate::ifc::vocabulary::POLYNOMIAL_TERMS;

/// The change of curvature, in 1/m, that a spiral is given whose ends are alike. With none, its
/// terms would be infinite.
pub(super) const TOKEN_CURVATURE: f64 = 1e-15;

/// The part of a parent curve that one curve segment uses.
pub(super) struct TrimmedParent {
    pub(super) curve: Node,
    pub(super) start: f64,
    /// Negative where the segment runs against the curve.
    pub(super) length: f64,
}

impl TrimmedParent {
    pub(super) fn new(curve: Node, start: f64, length: f64) -> Self {
        Self {
            curve,
            start,
            length,
        }
    }
}

/// A transition whose curvature is neither constant nor linear.
pub(super) struct SpiralParent {
    pub(super) entity: &'static str,
    pub(super) law: Law,
    /// The curvature at the start.
    pub(super) start: f64,
    /// By how much the curvature has changed at the end.
    pub(super) change: f64,
    /// The curvature that the cant adds to a Viennese bend.
    pub(super) sway: f64,
    pub(super) length: f64,
}

impl SpiralParent {
    /// One parent, or one for each half of a Helmert transition.
    pub(super) fn trimmed(&self) -> Vec<TrimmedParent> {
        let Self {
            start,
            change,
            sway,
            ..
        } = *self;
        let curve = match self.law {
            Law::Helmert => return self.helmert_halves(),
            Law::Cosine => self
                .curve(&[start + change / 2.0])
                .with("CosineTerm", -2.0 / change),
            Law::Sine => self.curve(&[start, change]).with("SineTerm", -TAU / change),
            Law::Viennese => self.curve(&[
                start,
                0.0,
                sway,
                -4.0 * sway,
                35.0 * change + 5.0 * sway,
                -84.0 * change - 2.0 * sway,
                70.0 * change,
                -20.0 * change,
            ]),
            Law::Bloss | Law::Constant | Law::Linear => {
                self.curve(&[start, 0.0, 3.0 * change, -2.0 * change])
            }
        };
        vec![TrimmedParent::new(curve, 0.0, self.length)]
    }

    fn helmert_halves(&self) -> Vec<TrimmedParent> {
        let Self { start, change, .. } = *self;
        let half = self.length / 2.0;
        let first = self.curve(&[start, 0.0, 2.0 * change]);
        let second = self.curve(&[start - change, 4.0 * change, -2.0 * change]);
        vec![
            TrimmedParent::new(first, 0.0, half),
            TrimmedParent::new(second, half, half),
        ]
    }

    /// The spiral whose curvature has these coefficients for the rising powers of the share of
    /// the length.
    fn curve(&self, coefficients: &[f64]) -> Node {
        let mut node = Node::new(self.entity).with("Position", origin());
        for (power, coefficient) in coefficients.iter().enumerate() {
            let per_length = coefficient / self.length.powi(power as i32);
            node = node.with(POLYNOMIAL_TERMS[power], term(per_length, power));
        }
        node
    }
}

fn origin() -> Node {
    Node::placement_2d(DVec2::ZERO, DVec2::X)
}

pub(super) fn line(length: f64) -> TrimmedParent {
    let step = Node::new("IfcVector")
        .with("Orientation", Node::direction(&[1.0, 0.0]))
        .with("Magnitude", 1.0);
    let line = Node::new("IfcLine")
        .with("Pnt", Node::point(&[0.0, 0.0]))
        .with("Dir", step);
    TrimmedParent::new(line, 0.0, length)
}

/// An arc that turns left if `radius` is positive. A circle runs anticlockwise, so an arc to the
/// right has a negative length.
pub(super) fn arc(radius: f64, start: f64, length: f64) -> TrimmedParent {
    let circle = Node::new("IfcCircle")
        .with("Position", origin())
        .with("Radius", radius.abs());
    TrimmedParent::new(circle, start, radius.signum() * length)
}

/// The graph of the polynomial with these coefficients for the rising powers of x.
pub(super) fn polynomial(coefficients: &[f64]) -> Node {
    Node::new("IfcPolynomialCurve")
        .with("Position", origin())
        .with("CoefficientsX", Item::list([0.0, 1.0]))
        .with("CoefficientsY", Item::list(coefficients.iter().copied()))
}

/// The clothoid whose curvature grows by `rate` in each unit of length.
pub(super) fn clothoid(rate: f64) -> Node {
    Node::new("IfcClothoid")
        .with("Position", origin())
        .with("ClothoidConstant", term(rate, 1))
}

/// The term of a spiral that adds `coefficient`·sⁿ to its curvature, where n is `power`.
fn term(coefficient: f64, power: usize) -> Option<f64> {
    (coefficient != 0.0)
        .then(|| coefficient.signum() * coefficient.abs().powf(-1.0 / (power + 1) as f64))
}

/// `change`, unless it is smaller than `token`.
pub(super) fn or_token(change: f64, token: f64) -> f64 {
    if change.abs() < token { token } else { change }
}

#[cfg(test)]
mod tests {
    use super::term;

    #[test]
    fn a_term_is_the_length_that_the_schema_divides_by() {
        // The curvature is 1/A for the constant term, and A·s/|A|³ for the linear one.
        assert_eq!(term(1.0 / 256.0, 0), Some(256.0));
        assert_eq!(term(-1.0 / 256.0, 1), Some(-16.0));
        assert_eq!(term(0.0, 2), None);
    }
}

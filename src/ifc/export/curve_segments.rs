//! Each segment as design parameters and as `IfcCurveSegment`s. Lengths are converted before the formulas apply.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::{DAffine3, DVec2, DVec3};

use super::context::Context;
use super::node::{Item, Node};
use crate::error::Result;
use crate::geometry::{CantPoint, Law, Plan, PlanPoint, PlanShape, Profile};
use crate::ifc::extension;
use crate::ifc::vocabulary::{POLYNOMIAL_TERMS, SegmentKind};
use crate::model::{
    CantAlignment, CantKind, CantSegment, HorizontalAlignment, HorizontalKind, HorizontalSegment,
    SegmentIdentity, VerticalAlignment, VerticalKind, VerticalSegment,
};

/// A larger change of direction or gradient is no rounding, however coarse the precision.
const SMOOTH: f64 = 1e-4;

/// The lift, in metres, that the parent of a cant ramp about the centre is given. With none it has no finite terms.
const TOKEN_LIFT: f64 = 1e-9;

/// The change of curvature, for the same reason, of a spiral whose ends are alike.
const TOKEN_CURVATURE: f64 = 1e-15;

/// One segment of a layout, ready to be written.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Piece {
    pub(crate) identity: SegmentIdentity,
    pub(crate) parameters: Node,
    /// One, or two for a Helmert transition.
    pub(crate) curve_segments: Vec<Node>,
    /// A number for our own property set.
    pub(crate) extension: Option<(&'static str, f64)>,
}

/// A stretch of a parent curve: the curve, the start and the signed length.
type Stretch = (Node, f64, f64);

fn parameters(entity: &'static str, identity: &SegmentIdentity, kind: impl SegmentKind) -> Node {
    Node::new(entity)
        .with("StartTag", identity.start_tag.as_deref())
        .with("EndTag", identity.end_tag.as_deref())
        .with("PredefinedType", Item::choice(kind.ifc_type()))
}

/// Joins the stretches of one segment. `placement` is given the share of the segment at which a stretch starts.
fn curve_segments(
    stretches: Vec<Stretch>,
    onward: &'static str,
    placement: impl Fn(f64) -> Node,
) -> Vec<Node> {
    let count = stretches.len();
    let segment = |(index, (parent, start, length)): (usize, Stretch)| {
        Node::new("IfcCurveSegment")
            .with(
                "Transition",
                Item::choice(if index + 1 < count {
                    "CONTSAMEGRADIENTSAMECURVATURE"
                } else {
                    onward
                }),
            )
            .with("Placement", placement(index as f64 / count as f64))
            .with("SegmentStart", Item::Measure(start + 0.0))
            .with("SegmentLength", Item::Measure(length))
            .with("ParentCurve", parent)
    };
    stretches.into_iter().enumerate().map(segment).collect()
}

/// The schema allows DISCONTINUOUS only at a curve's end, so the context's Precision has to cover any gap.
fn transition(is_tangent: bool, [before, after]: [f64; 2]) -> &'static str {
    match is_tangent {
        false => "CONTINUOUS",
        true if (after - before).abs() <= 1e-9 + 1e-6 * before.abs() => {
            "CONTSAMEGRADIENTSAMECURVATURE"
        }
        true => "CONTSAMEGRADIENT",
    }
}

fn origin() -> Node {
    Node::placement_2d(DVec2::ZERO, DVec2::X)
}

fn line(length: f64) -> Stretch {
    let step = Node::new("IfcVector")
        .with("Orientation", Node::direction(&[1.0, 0.0]))
        .with("Magnitude", 1.0);
    (
        Node::new("IfcLine")
            .with("Pnt", Node::point(&[0.0, 0.0]))
            .with("Dir", step),
        0.0,
        length,
    )
}

fn circle(radius: f64) -> Node {
    Node::new("IfcCircle")
        .with("Position", origin())
        .with("Radius", radius.abs())
}

fn polynomial(y: &[f64]) -> Node {
    let curve = Node::new("IfcPolynomialCurve")
        .with("Position", origin())
        .with("CoefficientsX", Item::list([0.0, 1.0]));
    curve.with("CoefficientsY", Item::list(y.iter().copied()))
}

/// The term that adds `coefficient`·sⁿ to the curvature.
fn term(coefficient: f64, power: usize) -> Option<f64> {
    (coefficient != 0.0)
        .then(|| coefficient.signum() * coefficient.abs().powf(-1.0 / (power + 1) as f64))
}

fn clothoid(rate: f64) -> Node {
    Node::new("IfcClothoid")
        .with("Position", origin())
        .with("ClothoidConstant", term(rate, 1))
}

/// The stretches whose curvature runs from `start` by `change` under a law that is neither constant nor linear.
fn spiral(
    entity: &'static str,
    law: Law,
    start: f64,
    change: f64,
    sway: f64,
    length: f64,
) -> Vec<Stretch> {
    // The coefficients are those of the rising powers of the share of the length.
    let with = |coefficients: &[f64]| {
        let terms = coefficients.iter().enumerate().map(|(power, c)| {
            (
                POLYNOMIAL_TERMS[power],
                term(c / length.powi(power as i32), power),
            )
        });
        terms.fold(
            Node::new(entity).with("Position", origin()),
            |node, (name, term)| node.with(name, term),
        )
    };
    let whole = |parent: Node| vec![(parent, 0.0, length)];
    match law {
        Law::Helmert => vec![
            (with(&[start, 0.0, 2.0 * change]), 0.0, length / 2.0),
            (
                with(&[start - change, 4.0 * change, -2.0 * change]),
                length / 2.0,
                length / 2.0,
            ),
        ],
        Law::Cosine => whole(with(&[start + change / 2.0]).with("CosineTerm", -2.0 / change)),
        Law::Sine => whole(with(&[start, change]).with("SineTerm", -TAU / change)),
        Law::Viennese => {
            let [a4, a5] = [35.0 * change + 5.0 * sway, -84.0 * change - 2.0 * sway];
            whole(with(&[
                start,
                0.0,
                sway,
                -4.0 * sway,
                a4,
                a5,
                70.0 * change,
                -20.0 * change,
            ]))
        }
        Law::Bloss | Law::Constant | Law::Linear => {
            whole(with(&[start, 0.0, 3.0 * change, -2.0 * change]))
        }
    }
}

fn or_token(change: f64, token: f64) -> f64 {
    if change.abs() < token { token } else { change }
}

pub(super) fn horizontal(
    layout: &HorizontalAlignment,
    plan: &Plan,
    context: &Context,
) -> Vec<Piece> {
    let (unit, count) = (context.units.length, layout.segments.len());
    let last = plan.at(plan.length());
    let closing = HorizontalSegment::new(
        HorizontalKind::Line,
        last.position.into(),
        last.direction(),
        0.0,
        [0.0; 2],
    );
    let piece = |(index, segment): (usize, HorizontalSegment)| {
        let at = |index: usize, share: f64| match layout.segments.get(index) {
            Some(segment) => plan.at_segment(index, share * segment.length),
            None => PlanPoint {
                curvature: 0.0,
                ..last
            },
        };
        let (end, next) = (at(index, 1.0), at(index + 1, 0.0));
        // A checker rounds in its own way, so a joint at the very limit is not called tangent.
        let is_tangent = end.tangent.angle_to(next.tangent).abs()
            <= SMOOTH.min(0.99 * context.precision / segment.length);
        let onward = if index == count {
            "DISCONTINUOUS"
        } else {
            transition(is_tangent, [end.curvature, next.curvature])
        };
        let shape = plan.segments().get(index).map(|prepared| prepared.shape);
        let placement = |share: f64| {
            Node::placement_2d(at(index, share).position / unit, at(index, share).tangent)
        };
        let [start_radius, end_radius] = segment.radii();
        Piece {
            parameters: parameters(
                "IfcAlignmentHorizontalSegment",
                &segment.identity,
                segment.kind,
            )
            .with(
                "StartPoint",
                Node::point(&segment.start_point.map(|metres| metres / unit)),
            )
            .with(
                "StartDirection",
                segment.start_direction / context.units.angle,
            )
            .with("StartRadiusOfCurvature", start_radius / unit)
            .with("EndRadiusOfCurvature", end_radius / unit)
            .with("SegmentLength", segment.length / unit)
            .with(
                "GravityCenterLineHeight",
                segment
                    .gravity_center_line_height
                    .filter(|height| *height > 0.0)
                    .map(|height| height / unit),
            ),
            curve_segments: curve_segments(
                horizontal_stretches(&segment, shape, unit),
                onward,
                placement,
            ),
            extension: match (segment.kind, shape) {
                (HorizontalKind::Cubic, Some(PlanShape::Cubic { coefficient, .. })) => {
                    Some((extension::CUBIC_COEFFICIENT, coefficient))
                }
                _ => None,
            },
            identity: segment.identity,
        }
    };
    layout
        .segments
        .iter()
        .map(|segment| segment.clone().plainest())
        .chain([closing])
        .enumerate()
        .map(piece)
        .collect()
}

fn horizontal_stretches(
    segment: &HorizontalSegment,
    shape: Option<PlanShape>,
    unit: f64,
) -> Vec<Stretch> {
    let (length, radius) = (segment.length / unit, segment.start_radius / unit);
    let [start, end] = segment.curvatures().map(|curvature| curvature * unit);
    let change = or_token(end - start, TOKEN_CURVATURE * unit);
    match (segment.kind, shape) {
        (HorizontalKind::Line, _) | (_, None) => vec![line(length)],
        (HorizontalKind::CircularArc, _) => vec![(circle(radius), 0.0, radius.signum() * length)],
        (HorizontalKind::Clothoid, _) => {
            vec![(clothoid(change / length), start * length / change, length)]
        }
        (_, Some(PlanShape::Cubic { coefficient, from })) => {
            vec![(
                polynomial(&[0.0, 0.0, 0.0, coefficient * unit * unit]),
                from / unit,
                length,
            )]
        }
        (kind, Some(PlanShape::Curvature { law, sway, .. })) => {
            spiral(kind.parent_curve(), law, start, change, sway * unit, length)
        }
    }
}

pub(super) fn vertical(layout: &VerticalAlignment, context: &Context) -> Result<Vec<Piece>> {
    let (profile, unit, count) = (
        layout.prepare()?,
        context.units.length,
        layout.segments.len(),
    );
    let end_of = |index: usize| profile.at_segment(index, layout.segments[index].length);
    let closing = layout.segments.last().map(|last| {
        VerticalSegment::new(
            VerticalKind::ConstantGradient,
            last.end_distance(),
            0.0,
            end_of(count - 1).height,
            [last.gradients()[1]; 2],
        )
    });
    let piece = |(index, segment): (usize, VerticalSegment)| {
        let [start_gradient, end_gradient] = segment.gradients();
        let next = layout
            .segments
            .get(index + 1)
            .map_or((end_gradient, 0.0), |next| {
                (next.start_gradient, profile.end_curvatures(index + 1).0)
            });
        let is_tangent = (next.0 - end_gradient).abs() <= SMOOTH.min(context.precision / unit);
        let onward = if index == count {
            "DISCONTINUOUS"
        } else {
            transition(is_tangent, [profile.end_curvatures(index).1, next.1])
        };
        let start = DVec2::new(segment.start_distance, segment.start_height) / unit;
        let placement = |_| Node::placement_2d(start, DVec2::new(1.0, start_gradient).normalize());
        Piece {
            parameters: parameters(
                "IfcAlignmentVerticalSegment",
                &segment.identity,
                segment.kind,
            )
            .with("StartDistAlong", start.x)
            .with("HorizontalLength", segment.length / unit)
            .with("StartHeight", start.y)
            .with("StartGradient", start_gradient)
            .with("EndGradient", end_gradient)
            .with(
                "RadiusOfCurvature",
                segment.radius().map(|radius| radius / unit),
            ),
            curve_segments: curve_segments(
                vec![vertical_stretch(&segment, &profile, index, unit)],
                onward,
                placement,
            ),
            extension: segment
                .start_curvature
                .map(|curvature| (extension::START_CURVATURE, curvature)),
            identity: segment.identity,
        }
    };
    Ok(layout
        .segments
        .iter()
        .map(|segment| segment.clone().plainest())
        .chain(closing)
        .enumerate()
        .map(piece)
        .collect())
}

fn vertical_stretch(
    segment: &VerticalSegment,
    profile: &Profile,
    index: usize,
    unit: f64,
) -> Stretch {
    if segment.length == 0.0 {
        return line(0.0);
    }
    let ([start, end], sloped) = (segment.gradients(), profile.arc_length(index) / unit);
    match segment.kind {
        VerticalKind::ConstantGradient => line(sloped),
        VerticalKind::ParabolicArc => (
            polynomial(&[
                segment.start_height / unit,
                start,
                (end - start) * unit / (2.0 * segment.length),
            ]),
            0.0,
            sloped,
        ),
        VerticalKind::CircularArc => {
            let radius = segment.radius().unwrap_or(1.0 / TOKEN_CURVATURE) / unit;
            // A sag starts near the bottom of its circle and a crest near the top.
            let quarters = if radius > 0.0 { 3.0 } else { 1.0 };
            (
                circle(radius),
                radius.abs() * (start.atan() + quarters * FRAC_PI_2),
                radius.signum() * sloped,
            )
        }
        VerticalKind::Clothoid => {
            let (first, last) = profile.end_curvatures(index);
            let change = or_token(last - first, TOKEN_CURVATURE);
            (
                clothoid(change * unit / sloped),
                first * sloped / change,
                sloped,
            )
        }
    }
}

pub(super) fn cant(layout: &CantAlignment, context: &Context) -> Result<Vec<Piece>> {
    let (cant, unit, count) = (
        layout.prepare()?,
        context.units.length,
        layout.segments.len(),
    );
    let closing = layout.segments.last().map(|last| {
        CantSegment::new(
            CantKind::Constant,
            last.end_distance(),
            0.0,
            [last.left()[1]; 2],
            [last.right()[1]; 2],
        )
    });
    let piece = |(index, segment): (usize, CantSegment)| {
        let own = index.min(count - 1);
        let at = |share: f64| {
            cant.at_segment(
                own,
                if index == count { 1.0 } else { share } * layout.segments[own].length,
            )
        };
        let placement = |share: f64| {
            let CantPoint { lift, lean, .. } = at(share);
            let up = DVec3::new(0.0, lean, (1.0 - lean * lean).sqrt());
            let origin = DVec3::new(segment.start_distance + share * segment.length, lift, 0.0);
            Node::placement_3d(
                &DAffine3::from_cols(DVec3::X, up.cross(DVec3::X), up, origin),
                unit,
            )
        };
        // Every law but the linear one starts and ends level.
        let slope = |s: &CantSegment| {
            [s.left(), s.right()].map(|[start, end]| {
                if s.kind == CantKind::Linear {
                    (end - start) / s.length
                } else {
                    0.0
                }
            })
        };
        let next = layout.segments.get(index + 1).map_or([0.0; 2], slope);
        let is_tangent = DVec2::from(slope(&segment)).abs_diff_eq(next.into(), 1e-9);
        let onward = if index == count {
            "DISCONTINUOUS"
        } else if is_tangent {
            "CONTSAMEGRADIENT"
        } else {
            "CONTINUOUS"
        };
        let ([start_left, end_left], [start_right, end_right]) = (segment.left(), segment.right());
        Piece {
            parameters: parameters("IfcAlignmentCantSegment", &segment.identity, segment.kind)
                .with("StartDistAlong", segment.start_distance / unit)
                .with("HorizontalLength", segment.length / unit)
                .with("StartCantLeft", start_left / unit)
                .with("EndCantLeft", end_left / unit)
                .with("StartCantRight", start_right / unit)
                .with("EndCantRight", end_right / unit),
            curve_segments: curve_segments(
                cant_stretches(&segment, [at(0.0).lift, at(1.0).lift], unit),
                onward,
                placement,
            ),
            extension: None,
            identity: segment.identity,
        }
    };
    Ok(layout
        .segments
        .iter()
        .map(|segment| segment.clone().plainest())
        .chain(closing)
        .enumerate()
        .map(piece)
        .collect())
}

/// The parent's curvature, times the square of the curve segment's own length, is the lift.
fn cant_stretches(segment: &CantSegment, [start, end]: [f64; 2], unit: f64) -> Vec<Stretch> {
    let length = segment.length / unit;
    let own_length = if segment.kind == CantKind::Helmert {
        length / 2.0
    } else {
        length
    };
    let [start, change] = [start, or_token(end - start, TOKEN_LIFT)]
        .map(|lift| lift / unit / (own_length * own_length));
    match segment.kind {
        CantKind::Constant => vec![line(length)],
        CantKind::Linear => vec![(clothoid(change / length), 0.0, length)],
        kind => spiral(kind.parent_curve(), kind.law(), start, change, 0.0, length),
    }
}

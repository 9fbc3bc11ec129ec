//! The 2D horizontal, vertical and cant segments.

use crate::error::Result;
use crate::geometry::{Plan, solve_rising};
use crate::graph::Entity;
use crate::ifc::import::{Source, axes, curves, layouts};
use crate::ifc::vocabulary::SegmentKind;
use crate::model::{
    CantAlignment, CantKind, CantSegment, HorizontalAlignment, HorizontalKind, HorizontalSegment,
    MILLIMETRE, SegmentIdentity, USUAL_RAIL_HEAD_DISTANCE, VerticalAlignment, VerticalKind,
    VerticalSegment,
};
use crate::report::Report;
use crate::warning::WarningCode;

fn identity(segment: &Entity<'_>) -> SegmentIdentity {
    let tag = |attribute| segment.text(attribute).map(str::to_owned);
    SegmentIdentity {
        start_tag: tag("StartTag"),
        end_tag: tag("EndTag"),
        ..SegmentIdentity::default()
    }
}

fn length(source: &Source<'_>, segment: &Entity<'_>, attribute: &str) -> Result<f64> {
    let metres = source.length(segment, attribute)?;
    if metres < -MILLIMETRE {
        Err(segment.error(format_args!("{attribute} is negative")))
    } else {
        Ok(metres.max(0.0))
    }
}

/// The radius with the sign that a flag gives it. Unset is straight.
fn radius(
    source: &Source<'_>,
    segment: &Entity<'_>,
    attribute: &str,
    is_positive: &str,
) -> Result<f64> {
    let Some(size) = source
        .optional_length(segment, attribute)?
        .filter(|size| *size != 0.0)
    else {
        return Ok(0.0);
    };
    let is_positive = segment.boolean(is_positive).ok_or_else(|| {
        segment.error(format_args!(
            "{is_positive} must be true or false: it says which way the segment bends"
        ))
    })?;
    Ok(if is_positive { size.abs() } else { -size.abs() })
}

fn arc_radius(
    source: &Source<'_>,
    segment: &Entity<'_>,
    attribute: &str,
    is_positive: &str,
) -> Result<f64> {
    segment.real(attribute)?;
    radius(source, segment, attribute, is_positive)
}

fn transition_kind(segment: &Entity<'_>) -> Result<HorizontalKind> {
    let given = segment.enumeration("TransitionCurveType").unwrap_or("$");
    HorizontalKind::from_ifc(given).ok_or_else(|| {
        segment.error(format_args!("the transition's type {given} is unknown, so its shape is too")).advise(
            "the types are CLOTHOIDCURVE, CUBICPARABOLA, BIQUADRATICPARABOLA, BLOSSCURVE, COSINECURVE and SINECURVE",
        )
    })
}

fn transition_radii(source: &Source<'_>, segment: &Entity<'_>) -> Result<[f64; 2]> {
    Ok([
        radius(source, segment, "StartRadius", "IsStartRadiusCCW")?,
        radius(source, segment, "EndRadius", "IsEndRadiusCCW")?,
    ])
}

/// An `IfcCurveSegment2D`.
pub(in crate::ifc::import) fn curve_segment(
    source: &Source<'_>,
    curve: &Entity<'_>,
) -> Result<HorizontalSegment> {
    let (kind, radii) = match curve.type_name() {
        "IfcLineSegment2D" => (HorizontalKind::Line, [0.0; 2]),
        "IfcCircularArcSegment2D" => (
            HorizontalKind::CircularArc,
            [arc_radius(source, curve, "Radius", "IsCCW")?; 2],
        ),
        "IfcTransitionCurveSegment2D" => {
            (transition_kind(curve)?, transition_radii(source, curve)?)
        }
        other => {
            return Err(curve.error(format_args!("an {other} is not read as a segment in plan")));
        }
    };
    let start = axes::point(&curve.follow("StartPoint")?)?.truncate() * source.units.length;
    let direction = curve.real("StartDirection")? * source.units.angle;
    Ok(HorizontalSegment::new(
        kind,
        start.into(),
        direction,
        length(source, curve, "SegmentLength")?,
        radii,
    ))
}

pub(super) fn horizontal(
    source: &Source<'_>,
    layout: &Entity<'_>,
    report: &mut Report,
) -> Result<HorizontalAlignment> {
    let read = |segment: Result<Entity<'_>>| {
        let segment = segment?;
        let shape = curve_segment(source, &segment.follow("CurveGeometry")?)?;
        Ok(HorizontalSegment {
            identity: identity(&segment),
            ..shape
        })
    };
    let all = layout
        .follow_each("Segments")
        .map(read)
        .collect::<Result<Vec<_>>>()?;
    let ends = all
        .iter()
        .skip(1)
        .map(|next| Some(next.start_point.into()))
        .chain([None]);
    let (mut segments, ends): (Vec<_>, Vec<_>) = all
        .iter()
        .cloned()
        .zip(ends)
        .filter(|(segment, _)| segment.length > 0.0)
        .unzip();
    if segments.is_empty() {
        return Err(layout.error("the horizontal layout has no segment of any length"));
    }
    layouts::settle_by_joints(source, layout, &mut segments, ends, report);
    Ok(HorizontalAlignment::new(segments))
}

pub(super) fn vertical(
    source: &Source<'_>,
    layout: Entity<'_>,
    report: &mut Report,
) -> Result<Option<VerticalAlignment>> {
    let mut segments = Vec::new();
    for segment in layout
        .require("IfcAlignment2DVertical")?
        .follow_all("Segments")?
    {
        let (run, gradient) = (
            length(source, &segment, "HorizontalLength")?,
            segment.real("StartGradient")?,
        );
        if run == 0.0 {
            continue;
        }
        let (distance, height) = (
            source.length(&segment, "StartDistAlong")?,
            source.length(&segment, "StartHeight")?,
        );
        let to = |kind, end| vec![VerticalSegment::new(kind, 0.0, run, 0.0, [gradient, end])];
        // Convex is a crest, where the gradient falls.
        let change = |attribute| -> Result<f64> {
            let radius = arc_radius(source, &segment, attribute, "IsConvex")?;
            Ok(if radius == 0.0 { 0.0 } else { -run / radius })
        };
        let mut pieces = match segment.type_name() {
            "IfcAlignment2DVerSegLine" => to(VerticalKind::ConstantGradient, gradient),
            "IfcAlignment2DVerSegParabolicArc" => to(
                VerticalKind::ParabolicArc,
                gradient + change("ParabolaConstant")?,
            ),
            "IfcAlignment2DVerSegCircularArc" => match gradient.atan().sin() + change("Radius")? {
                sine if sine.abs() < 1.0 => to(VerticalKind::CircularArc, sine.asin().tan()),
                _ => return Err(segment.error("the Radius is too small for the HorizontalLength")),
            },
            "IfcAlignment2DVerSegTransition" => {
                vertical_transition(source, &segment, run, gradient, report)?
            }
            other => {
                return Err(
                    segment.error(format_args!("an {other} is not read as a vertical segment"))
                );
            }
        };
        let SegmentIdentity {
            start_tag, end_tag, ..
        } = identity(&segment);
        pieces
            .first_mut()
            .into_iter()
            .for_each(|first| first.identity.start_tag.clone_from(&start_tag));
        pieces
            .last_mut()
            .into_iter()
            .for_each(|last| last.identity.end_tag.clone_from(&end_tag));
        segments.extend(pieces.into_iter().map(|piece| VerticalSegment {
            start_distance: piece.start_distance + distance,
            start_height: piece.start_height + height,
            ..piece
        }));
    }
    Ok((!segments.is_empty()).then(|| VerticalAlignment::new(segments)))
}

/// A transition in the plane of distance and height, from the origin. Counter-clockwise is a sag.
fn vertical_transition(
    source: &Source<'_>,
    segment: &Entity<'_>,
    run: f64,
    gradient: f64,
    report: &mut Report,
) -> Result<Vec<VerticalSegment>> {
    let (kind, radii) = (
        transition_kind(segment)?,
        transition_radii(source, segment)?,
    );
    let of_length = |arc: f64| HorizontalSegment::new(kind, [0.0; 2], gradient.atan(), arc, radii);
    let reach = |arc: f64| {
        of_length(arc)
            .to_plan(0.0)
            .end()
            .map_or(f64::MAX, |end| end.position.x)
    };
    let shape = of_length(solve_rising(
        reach,
        run,
        run,
        1.5 * run * gradient.hypot(1.0),
    ));
    let locate = |error| source.locate(error, segment.id());
    let curve = Plan::new(&[shape.to_plan(0.0)]).map_err(locate)?;
    let end = curve.at(shape.length);
    if (end.position.x - run).abs() > 1e-6 || end.tangent.x <= 0.0 {
        return Err(segment.error("the radii are too small for the HorizontalLength"));
    }
    if matches!(
        shape.kind,
        HorizontalKind::Line | HorizontalKind::CircularArc | HorizontalKind::Clothoid
    ) {
        let is_clothoid = shape.kind == HorizontalKind::Clothoid;
        let kind = if is_clothoid {
            VerticalKind::Clothoid
        } else {
            VerticalKind::CircularArc
        };
        let end_gradient = if radii == [0.0; 2] {
            gradient
        } else {
            end.tangent.y / end.tangent.x
        };
        let plain = VerticalSegment::new(kind, 0.0, run, 0.0, [gradient, end_gradient]);
        let start_curvature = is_clothoid.then_some(shape.curvatures()[0]);
        return Ok(vec![
            VerticalSegment {
                kind,
                start_curvature,
                ..plain
            }
            .plainest(),
        ]);
    }
    curves::warn_of_fit(source, segment.id(), report);
    curves::fit_heights(&curve, [0.0, run]).map_err(locate)
}

pub(super) fn cant(
    source: &Source<'_>,
    layout: Entity<'_>,
    report: &mut Report,
) -> Result<Option<CantAlignment>> {
    let (layout, mut segments) = (layout.require("IfcAlignment2DCant")?, Vec::new());
    for segment in layout.follow_all("Segments")? {
        let rail = |start, end| -> Result<[f64; 2]> {
            let start = source.length(&segment, start)?;
            Ok([
                start,
                source.optional_length(&segment, end)?.unwrap_or(start),
            ])
        };
        let (left, right) = (
            rail("StartCantLeft", "EndCantLeft")?,
            rail("StartCantRight", "EndCantRight")?,
        );
        let in_plan = segment
            .is_a("IfcAlignment2DCantSegTransition")
            .then(|| transition_kind(&segment))
            .transpose()?;
        // Beside a clothoid or a cubic, the ramp is straight.
        let law = in_plan.and_then(HorizontalKind::law);
        let kind = CantKind::ALL
            .into_iter()
            .find(|kind| Some(kind.law()) == law)
            .unwrap_or(CantKind::Linear);
        let (distance, run) = (
            source.length(&segment, "StartDistAlong")?,
            length(source, &segment, "HorizontalLength")?,
        );
        let shape = CantSegment::new(kind, distance, run, left, right);
        segments.extend((run > 0.0).then(|| CantSegment {
            identity: identity(&segment),
            ..shape
        }));
    }
    let stated = source
        .optional_length(&layout, "RailHeadDistance")?
        .filter(|distance| *distance > 0.0);
    if stated.is_none() {
        report.warn(WarningCode::RailHeadDistance, || {
            layout.error(format_args!(
                "there is no RailHeadDistance; {USUAL_RAIL_HEAD_DISTANCE} m is assumed"
            ))
        });
    }
    Ok((!segments.is_empty())
        .then(|| CantAlignment::new(stated.unwrap_or(USUAL_RAIL_HEAD_DISTANCE), segments)))
}

//! A horizontal layout from a curve in plan.

use glam::{DAffine3, DVec2, DVec3};

use super::parent::{Chooser, CurveSegment, Parent, Stretch, derivative, polynomial, segments_of};
use super::path::{ParameterScale, Path, warn_of_fit};
use super::polyline::push_curve;
use crate::error::{Error, Result};
use crate::geometry::{
    Cant, Law, PlanSegment, PlanShape, gravity_height_of_sway, integrate, solve_rising, sway_share,
};
use crate::graph::Entity;
use crate::ifc::import::Source;
use crate::ifc::vocabulary::SegmentKind;
use crate::model::{CantAlignment, HorizontalKind, HorizontalSegment};
use crate::report::Report;
use crate::schema::Edition;

/// A law that moves the end of a segment by less than this, in metres, is the segment's. Files round their terms.
const SAME_SHAPE: f64 = 1e-7;

/// Segments for a stretch, and whether they had to be fitted.
pub(super) type Shaped = (Vec<HorizontalSegment>, bool);

pub(in crate::ifc::import) fn plan(
    source: &Source<'_>,
    curve: &Entity<'_>,
    cant: Option<&CantAlignment>,
    report: &mut Report,
) -> Result<Path> {
    let mut path = Path::default();
    if !curve.is_a("IfcCompositeCurve") {
        push_curve(source, curve, false, &mut path, report)?;
    } else if curve
        .references("Segments")
        .all(|segment| source.is_a(segment, "IfcCompositeCurveSegment"))
    {
        for segment in curve.follow_all("Segments")? {
            push_curve(
                source,
                &segment.follow("ParentCurve")?,
                segment.boolean("SameSense") == Some(false),
                &mut path,
                report,
            )?;
        }
    } else {
        push_curve_segments(
            source,
            curve,
            cant.and_then(|cant| cant.prepare().ok()).as_ref(),
            &mut path,
            report,
        )?;
    }
    if path.horizontal.segments.is_empty() {
        Err(curve.error("the curve has no length in plan"))
    } else {
        Ok(path)
    }
}

/// For a distance that is given as `IfcParameterValue`.
pub(in crate::ifc::import) fn parameter_scale(
    source: &Source<'_>,
    curve: &Entity<'_>,
) -> Result<ParameterScale> {
    Ok(plan(source, curve, None, &mut Report::default())?.scale)
}

fn push_curve_segments(
    source: &Source<'_>,
    curve: &Entity<'_>,
    cant: Option<&Cant>,
    path: &mut Path,
    report: &mut Report,
) -> Result<()> {
    let mut chooser = Chooser::default();
    let is_draft = source.graph.edition() < Edition::Ifc4x3;
    let segments = segments_of(source, curve)?;
    let mut rest = &segments[..];
    while let [(segment, next), later @ ..] = rest {
        rest = later;
        if let Some((second, helmert)) = later
            .first()
            .and_then(|(second, _)| Some((second, helmert(segment, second)?)))
        {
            path.push(segment.span + second.span, vec![helmert], Vec::new());
            rest = &later[1..];
            continue;
        }
        let distance = path.length();
        let lean_change = |length: f64| {
            cant.map_or(0.0, |cant| {
                cant.at(distance + length * (1.0 - 1e-9)).lean
                    - cant.at(distance + length * 1e-9).lean
            })
        };
        let read = |index: usize| {
            let shaped = match segment.readings.get(index) {
                Some(stretch) => shape(segment, stretch, lean_change(stretch.length.abs())),
                None => between_ends(segment, next.as_ref()),
            };
            let shaped = shaped.map_err(|error| source.locate(error, segment.entity.id()))?;
            let end = shaped
                .0
                .last()
                .map(|last| last.to_plan(lean_change(last.length)).end())
                .transpose()?;
            Ok((shaped, end.map_or(segment.start(), |end| end.position)))
        };
        let (shaped, is_fitted) = chooser.choose(
            segment,
            next.map(|next| next.translation.truncate()),
            segment.readings.len() + usize::from(is_draft),
            read,
            report,
        )?;
        if is_fitted {
            warn_of_fit(source, segment.entity.id(), report);
        }
        path.push(segment.span, shaped, Vec::new());
    }
    Ok(())
}

/// The release candidates had not settled what a spiral's terms mean. Its law, its length and the place and direction
/// of the next segment fix it without them.
fn between_ends(segment: &CurveSegment<'_>, next: Option<&DAffine3>) -> Result<Shaped> {
    let kind = HorizontalKind::table()
        .find(|row| row.2 == segment.kind)
        .map(|row| row.0);
    let law = kind
        .and_then(HorizontalKind::law)
        .filter(|law| !matches!(law, Law::Constant | Law::Helmert));
    let unsettled = || {
        Error::invalid(
            "the spiral's terms are not the standard's, and no next segment shows its shape",
        )
    };
    let ((law, next), length) = (
        law.zip(next).ok_or_else(unsettled)?,
        segment.readings[1].length.abs(),
    );
    let heading = DVec2::from_angle(segment.direction());
    // Every law is symmetric, so the turn gives the mean of the two curvatures.
    let mean = heading.angle_to(next.x_axis.truncate()) / length;
    let with = |spread: f64| with_law(segment, law, length, [mean + spread, mean - spread]);
    let chord = next.translation.truncate() - segment.start();
    let to_left = |spread: f64| {
        with(spread)
            .to_plan(0.0)
            .end()
            .map_or(0.0, |end| chord.perp_dot(end.position - segment.start()))
    };
    let spread = solve_rising(to_left, 0.0, -2.0 / length, 2.0 / length);
    // An end that is straight but for rounding is straight.
    let is_straight_at_an_end = (spread.abs() - mean.abs()).abs() * length * length < 1e-5;
    Ok((
        vec![with(if is_straight_at_an_end {
            mean.copysign(spread)
        } else {
            spread
        })],
        false,
    ))
}

/// The curvatures at the ends and the sway, if `curvature` follows `law` over `length`.
fn follows(law: Law, length: f64, curvature: &dyn Fn(f64) -> f64) -> Option<([f64; 2], f64)> {
    let is_slight = |value: f64| (value * length * length).abs() < SAME_SHAPE;
    let tidy = |value: f64| if is_slight(value * 1e2) { 0.0 } else { value };
    let (start, end) = (tidy(curvature(0.0)), tidy(curvature(length)));
    let rest = |t: f64| curvature(t * length) - start - (end - start) * law.share(t);
    let amount = if law == Law::Viennese {
        tidy(rest(0.25) / sway_share(0.25))
    } else {
        0.0
    };
    (1..=12)
        .map(|step| f64::from(step) / 12.0)
        .all(|t| is_slight(rest(t) - amount * sway_share(t)))
        .then_some(([start, end], amount))
}

fn with_law(
    segment: &CurveSegment<'_>,
    law: Law,
    length: f64,
    [start, end]: [f64; 2],
) -> HorizontalSegment {
    let shape = PlanShape::Curvature {
        law,
        start,
        end,
        sway: 0.0,
    };
    HorizontalSegment::from_plan(&PlanSegment {
        start: segment.start(),
        direction: segment.direction(),
        length,
        shape,
    })
}

/// The one segment that two second-order spirals make, if they do.
fn helmert(first: &CurveSegment<'_>, second: &CurveSegment<'_>) -> Option<HorizontalSegment> {
    let (Parent::Spiral(a), Parent::Spiral(b)) = (&first.parent, &second.parent) else {
        return None;
    };
    let (into, out) = (&first.readings[0], &second.readings[0]);
    let half = into.length.abs();
    let is_pair = [first, second]
        .iter()
        .all(|part| part.kind == "IfcSecondOrderPolynomialSpiral")
        && (out.length.abs() - half).abs() < 1e-9;
    let curvature = |s: f64| {
        if s <= half {
            a.curvature(into, s)
        } else {
            b.curvature(out, s - half)
        }
    };
    let whole = with_law(
        first,
        Law::Helmert,
        2.0 * half,
        is_pair
            .then(|| follows(Law::Helmert, 2.0 * half, &curvature))??
            .0,
    );
    (whole
        .to_plan(0.0)
        .at(half)
        .ok()?
        .position
        .distance(second.start())
        < 1e-4)
        .then_some(whole)
}

pub(super) fn shape(
    segment: &CurveSegment<'_>,
    stretch: &Stretch,
    lean_change: f64,
) -> Result<Shaped> {
    let (length, heading) = (stretch.length.abs(), DVec2::from_angle(segment.direction()));
    let fit = |curve: &dyn Fn(f64) -> (DVec2, DVec2), end: f64| {
        let placed = |at: f64| {
            let (position, velocity) = curve(at);
            (
                (segment.start() + heading.rotate(position)).extend(0.0),
                DVec3::from((heading.rotate(velocity), 0.0)),
            )
        };
        let mut path = Path::default();
        path.push_fitted(1.0, placed, &[0.0, end], false)
            .map(|()| (path.horizontal.segments, true))
    };
    match &segment.parent {
        Parent::Spiral(spiral) => {
            let curvature = |s: f64| spiral.curvature(stretch, s);
            for law in [
                Law::Constant,
                Law::Linear,
                Law::Bloss,
                Law::Cosine,
                Law::Sine,
                Law::Viennese,
            ] {
                let Some((ends, sway)) = follows(law, length, &curvature)
                    .filter(|found| found.1 == 0.0 || lean_change != 0.0)
                else {
                    continue;
                };
                let mut found = with_law(segment, law, length, ends);
                if let Some(height) = spiral.gravity_height {
                    (found.kind, found.gravity_center_line_height) =
                        (HorizontalKind::VienneseBend, Some(height));
                } else if sway != 0.0 {
                    (found.kind, found.gravity_center_line_height) = (
                        HorizontalKind::VienneseBend,
                        Some(gravity_height_of_sway(sway, lean_change, length)),
                    );
                }
                return Ok((vec![found], false));
            }
            let tangent = |s: f64| DVec2::from_angle(spiral.turn(stretch, s));
            check_turning(&curvature, length)?;
            fit(&|s| (integrate(tangent, 0.0, s), tangent(s)), length)
        }
        Parent::Polynomial([x, y]) => {
            let only = |all: &[f64], power: usize| {
                all.get(power)
                    .copied()
                    .filter(|_| (1..all.len()).all(|p| p == power || all[p] == 0.0))
            };
            if let (Some(step @ 1e-9..), Some(cubic)) = (only(x, 1), only(y, 3)) {
                // The cubic parabola is symmetric about its origin, so backwards is forwards on the other branch.
                let (coefficient, from) = (
                    cubic / step.powi(3) * stretch.hand,
                    stretch.start * stretch.length.signum(),
                );
                let shape = PlanShape::Cubic { coefficient, from };
                return Ok((
                    vec![HorizontalSegment::from_plan(&PlanSegment {
                        start: segment.start(),
                        direction: segment.direction(),
                        length,
                        shape,
                    })],
                    false,
                ));
            }
            let (point, velocity) = (
                |at| DVec2::new(polynomial(x, at), polynomial(y, at)),
                |at| DVec2::new(derivative(x, at), derivative(y, at)),
            );
            let [from, to] = [stretch.start, stretch.start + stretch.length]
                .map(|arc| parameter_at(&|at| velocity(at).length(), arc));
            let sense = (to - from).signum();
            let back = (velocity(from) * sense).normalize_or(DVec2::X) * DVec2::new(1.0, -1.0);
            let local = |vector: DVec2| back.rotate(vector) * DVec2::new(1.0, stretch.hand);
            fit(
                &|at| {
                    (
                        local(point(from + sense * at) - point(from)),
                        local(velocity(from + sense * at) * sense),
                    )
                },
                (to - from).abs(),
            )
        }
    }
}

/// Each point of an odd spiral takes a quadrature, so one that winds without end is refused first.
fn check_turning(curvature: &dyn Fn(f64) -> f64, length: f64) -> Result<()> {
    let turning = (0..=32)
        .map(|step| curvature(length * f64::from(step) / 32.0).abs() * length)
        .fold(0.0, f64::max);
    if turning < 50.0 {
        Ok(())
    } else {
        Err(Error::limit(
            "the spiral follows no known law and turns too far to be fitted",
        ))
    }
}

/// The parameter at which a curve of this speed has run `arc` from parameter 0.
pub(super) fn parameter_at(speed: &dyn Fn(f64) -> f64, arc: f64) -> f64 {
    let run = |at: f64| integrate(speed, 0.0, at);
    let mut reaches =
        std::iter::successors(Some(arc.abs().max(1e-9)), |reach| Some(reach * 4.0)).take(20);
    let reach = reaches
        .find(|reach| run(reach * arc.signum()).abs() >= arc.abs())
        .unwrap_or(0.0)
        * arc.signum();
    if arc == 0.0 {
        0.0
    } else {
        solve_rising(run, arc, reach.min(0.0), reach.max(0.0))
    }
}

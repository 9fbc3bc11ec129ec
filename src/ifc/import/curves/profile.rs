//! A vertical layout from an `IfcGradientCurve`.

use std::f64::consts::FRAC_PI_2;

use glam::DVec2;

use super::parent::{Chooser, CurveSegment, Parent, Stretch, segments_of};
use super::path::{FIT, warn_of_fit};
use super::plan::{parameter_at, shape};
use crate::error::{Error, Result};
use crate::geometry::{Plan, Profile, fit_profile, integrate, solve_rising};
use crate::graph::Entity;
use crate::ifc::import::Source;
use crate::model::{VerticalAlignment, VerticalKind, VerticalSegment};
use crate::report::Report;

pub(in crate::ifc::import) fn profile(
    source: &Source<'_>,
    curve: &Entity<'_>,
    report: &mut Report,
) -> Result<Option<VerticalAlignment>> {
    let (mut chooser, mut all) = (Chooser::default(), Vec::new());
    for (segment, next) in segments_of(source, curve)? {
        let count = segment.readings.len();
        // Beside the standard's sloped lengths, exporters write horizontal ones.
        let read = |index: usize| {
            let shaped = stretch(&segment, &segment.readings[index % count], index >= count);
            let (segments, is_fitted) =
                shaped.map_err(|error| source.locate(error, segment.entity.id()))?;
            let prepared = Profile::new(
                &segments
                    .iter()
                    .map(VerticalSegment::to_profile)
                    .collect::<Vec<_>>(),
            );
            let prepared = prepared.map_err(|error| source.locate(error, segment.entity.id()))?;
            let end = prepared.range().1;
            Ok((
                (segments, is_fitted),
                DVec2::new(end, prepared.at(end).height),
            ))
        };
        let (segments, is_fitted) = chooser.choose(
            &segment,
            next.map(|next| next.translation.truncate()),
            2 * count,
            read,
            report,
        )?;
        if is_fitted {
            warn_of_fit(source, segment.entity.id(), report);
        }
        all.extend(segments);
    }
    Ok((!all.is_empty()).then(|| VerticalAlignment::new(all)))
}

/// The segments, and whether they had to be fitted.
pub(super) fn stretch(
    segment: &CurveSegment<'_>,
    stretch: &Stretch,
    is_horizontal: bool,
) -> Result<(Vec<VerticalSegment>, bool)> {
    let (start, slope, given) = (segment.start(), segment.direction(), stretch.length.abs());
    let upright = |slope: f64| {
        if slope.abs() < FRAC_PI_2 {
            Ok(slope.tan())
        } else {
            Err(Error::invalid("the profile turns past the vertical"))
        }
    };
    let gradient = upright(slope)?;
    let one = |kind, length: f64, end: f64| {
        VerticalSegment::new(kind, start.x, length, start.y, [gradient, end])
    };
    let found = match (&segment.parent, segment.kind) {
        (_, "IfcLine" | "IfcPolyline") => one(
            VerticalKind::ConstantGradient,
            if is_horizontal {
                given
            } else {
                given * slope.cos()
            },
            gradient,
        ),
        (Parent::Spiral(spiral), "IfcCircle") => {
            let curvature = spiral.curvature(stretch, 0.0);
            let end = if is_horizontal {
                (slope.sin() + given * curvature).asin()
            } else {
                slope + given * curvature
            };
            let chord = 2.0 * ((end - slope) / 2.0).sin() / curvature;
            one(
                VerticalKind::CircularArc,
                if is_horizontal {
                    given
                } else {
                    chord * ((slope + end) / 2.0).cos()
                },
                upright(end)?,
            )
        }
        (Parent::Spiral(spiral), "IfcClothoid") => {
            let end = upright(slope + spiral.turn(stretch, given))?;
            let length = if is_horizontal {
                given
            } else {
                integrate(|s| (slope + spiral.turn(stretch, s)).cos(), 0.0, given)
            };
            let plain = one(VerticalKind::Clothoid, length, end);
            VerticalSegment {
                kind: VerticalKind::Clothoid,
                start_curvature: Some(spiral.curvature(stretch, 0.0)),
                ..plain
            }
        }
        (Parent::Polynomial([x, y]), _)
            if x.len() == 2 && x[1] != 0.0 && y.iter().skip(3).all(|term| *term == 0.0) =>
        {
            let bend = 2.0 * y.get(2).unwrap_or(&0.0) / (x[1] * x[1])
                * stretch.hand
                * stretch.length.signum()
                * x[1].signum();
            let length = if is_horizontal {
                given
            } else {
                parameter_at(&|run| (gradient + bend * run).hypot(1.0), given)
            };
            one(VerticalKind::ParabolicArc, length, gradient + bend * length)
        }
        _ => return fitted(segment, stretch).map(|segments| (segments, true)),
    };
    Ok((vec![found], false))
}

/// Any other parent is drawn as if in plan, and its height read off that.
fn fitted(segment: &CurveSegment<'_>, stretch: &Stretch) -> Result<Vec<VerticalSegment>> {
    let drawn = Plan::new(
        &shape(segment, stretch, 0.0)?
            .0
            .iter()
            .map(|segment| segment.to_plan(0.0))
            .collect::<Vec<_>>(),
    )?;
    fit_heights(
        &drawn,
        [0.0, drawn.length()].map(|s| drawn.at(s).position.x),
    )
}

/// Parabolas that follow a curve whose x is the distance and whose y is the height, between the distances `ends`.
pub(in crate::ifc::import) fn fit_heights(
    drawn: &Plan,
    ends: [f64; 2],
) -> Result<Vec<VerticalSegment>> {
    let height = |distance: f64| {
        let point = drawn.at(solve_rising(
            |s| drawn.at(s).position.x,
            distance,
            0.0,
            drawn.length(),
        ));
        (point.position.y, point.tangent.y / point.tangent.x)
    };
    Ok(fit_profile(height, &ends, FIT)?
        .iter()
        .map(VerticalSegment::from_profile)
        .collect())
}

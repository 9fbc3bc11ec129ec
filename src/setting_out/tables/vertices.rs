//! What the intersection points of a plan and of a profile share: choosing them, and judging how
//! well they give the layout back.

use std::fmt::Display;

use glam::DVec2;

use super::placed::PlacedLine;
use crate::error::{Error, ErrorCode, Result};
use crate::model::{CornerOverlap, MILLIMETRE};
use crate::report::Report;
use crate::warning::WarningCode;

/// A joint this near the straight between its neighbours is no point of its own. Between two
/// straights it is always this.
const ON_STRAIGHT: f64 = 1e-6;

/// The same for the end of a curve, in a file that has rounded its starts and directions. A point
/// there would keep the curve from growing.
const ON_ROUNDED_STRAIGHT: f64 = MILLIMETRE / 2.0;

/// Points that miss a layout by more are not its intersection points, even with a warning.
pub(super) const LARGEST_MISS: f64 = 50.0 * MILLIMETRE;

/// A corner of the polygon of tangents, or a joint that may be one.
#[derive(Clone)]
pub(super) struct TangentVertex<C> {
    pub(super) point: DVec2,
    /// The distance of the joint, or of the start of the curve.
    pub(super) distance: f64,
    pub(super) curve: Option<C>,
    pub(super) name: Option<String>,
    /// Whether this is a joint among curves that have no straight to take up any rounding.
    pub(super) is_tight: bool,
}

/// Which ends of curves are points of their own, although only rounding has them off the straight.
#[derive(Clone, Copy)]
enum KeptEnds {
    None,
    Tight,
    All,
}

/// The furthest that a layout built from points lies from the alignment.
#[derive(Clone, Copy, Default)]
pub(super) struct LargestMiss {
    size: f64,
    distance: f64,
}

impl<C> TangentVertex<C> {
    pub(super) fn joint(point: DVec2, distance: f64) -> Self {
        Self {
            point,
            distance,
            curve: None,
            name: None,
            is_tight: false,
        }
    }
}

impl LargestMiss {
    pub(super) fn observe(&mut self, size: f64, distance: f64) {
        if size > self.size || size.is_nan() {
            let size = if size.is_nan() { f64::INFINITY } else { size };
            *self = Self { size, distance };
        }
    }
}

/// The rows that `build` makes of the vertices among `candidates`. As few joints as possible are
/// kept, unless more of them give the layout back better.
pub(super) fn best_rows<C: Clone, R>(
    line: &PlacedLine<'_>,
    candidates: &[TangentVertex<C>],
    build: impl Fn(Vec<TangentVertex<C>>) -> Result<(R, LargestMiss)>,
    report: &mut Report,
) -> Result<R> {
    let size_of = |attempt: &Result<(R, LargestMiss)>| {
        attempt
            .as_ref()
            .map_or(f64::INFINITY, |(_, miss)| miss.size)
    };
    let mut best = corners(line, candidates, KeptEnds::None).and_then(&build);
    for kept in [KeptEnds::Tight, KeptEnds::All] {
        if size_of(&best) > MILLIMETRE {
            let fuller = corners(line, candidates, kept).and_then(&build);
            if size_of(&fuller) < (size_of(&best) - ON_ROUNDED_STRAIGHT).max(MILLIMETRE) {
                best = fuller;
            }
        }
    }
    let (rows, miss) = best?;
    let size = line.unit.length_text(miss.size);
    if miss.size > LARGEST_MISS {
        let why = format!("its segments meet so badly that the points would miss it by {size}");
        return Err(no_points(line, miss.distance, why));
    }
    if miss.size > MILLIMETRE {
        report.warn(WarningCode::PointsApproximate, || {
            let place = line.place_text(miss.distance);
            line.about(Error::query(format_args!(
                "its segments do not quite meet, so the points miss it by up to {size}, at {place}"
            )))
            .advise("the table of segments gives it exactly")
        });
    }
    Ok(rows)
}

/// The candidates, less the joints that lie on the straight between their neighbours.
fn corners<C: Clone>(
    line: &PlacedLine<'_>,
    candidates: &[TangentVertex<C>],
    kept_ends: KeptEnds,
) -> Result<Vec<TangentVertex<C>>> {
    let mut kept = candidates[..1].to_vec();
    for [before, vertex, after] in candidates.array_windows() {
        let ends_curve = before.curve.is_some() || after.curve.is_some();
        let slack = match kept_ends {
            KeptEnds::None if ends_curve => ON_ROUNDED_STRAIGHT,
            KeptEnds::Tight if ends_curve && !vertex.is_tight => ON_ROUNDED_STRAIGHT,
            _ => ON_STRAIGHT,
        };
        let (from, to) = (kept[kept.len() - 1].point, after.point);
        let is_needless = distance_from_chord(vertex.point, from, to) <= slack
            || vertex.point.distance(from).min(vertex.point.distance(to)) < 2.0 * MILLIMETRE;
        if vertex.curve.is_some() || !is_needless {
            kept.push(vertex.clone());
        }
    }
    kept.extend(candidates.last().cloned());
    match kept
        .array_windows()
        .find(|[a, b]| a.point.distance(b.point) < MILLIMETRE)
    {
        Some([_, second]) => Err(no_points(line, second.distance, "two points would be one")),
        None => Ok(kept),
    }
}

fn distance_from_chord(point: DVec2, from: DVec2, to: DVec2) -> f64 {
    let along = (to - from).normalize_or_zero();
    let reach = (point - from).dot(along).max(0.0).min(from.distance(to));
    (point - from).distance(along * reach)
}

/// The error for a layout that has no intersection points at `distance`.
pub(super) fn no_points(line: &PlacedLine<'_>, distance: f64, why: impl Display) -> Error {
    let place = line.place_text(distance);
    Error::query(format_args!(
        "it has no intersection point at {place}: {why}"
    ))
    .coded(ErrorCode::Unsupported)
    .advise("the table of segments holds any layout")
}

/// The error for two segments that are `gap` apart at `distance`, if that is too far to bridge.
pub(super) fn check_gap(line: &PlacedLine<'_>, distance: f64, gap: f64) -> Result<()> {
    if gap <= LARGEST_MISS {
        return Ok(());
    }
    let gap = line.unit.length_text(gap);
    Err(no_points(
        line,
        distance,
        format_args!("there is a gap of {gap}"),
    ))
}

pub(super) fn overlap_error<C>(
    line: &PlacedLine<'_>,
    vertices: &[TangentVertex<C>],
    overlap: &CornerOverlap,
) -> Error {
    let excess = line.unit.length_text(overlap.needed - overlap.apart);
    let why = format!("its segments meet so badly that two curves would overlap by {excess}");
    no_points(line, vertices[overlap.index].distance, why)
}

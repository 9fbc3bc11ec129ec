//! The table of a profile's intersection points, whose x is a distance and whose y is a height.

use glam::DVec2;

use super::column::{ColumnMaker, SegmentColumn, word_for};
use super::placed::PlacedLine;
use super::segments::k_value;
use super::vertices::{LargestMiss, TangentVertex, best_rows, check_gap, no_points, overlap_error};
use crate::error::Result;
use crate::geometry::{ProfileSpan, profile_spans};
use crate::model::{
    FittedCorner, MILLIMETRE, NO_TURN, VerticalAlignment, VerticalKind as Kind, VerticalSegment,
};
use crate::report::Report;
use crate::sheets::design::{
    CurveProportions, VERTICAL_KINDS, gradient_between, join_profile_corners,
};

/// Ends of segments that are closer are one joint, worked out in two ways.
const SLIVER: f64 = 1e-6;

/// The places along each segment at which the rebuilt profile is held against it.
const SAMPLES: [f64; 3] = [0.0, 0.5, 1.0];

/// The curve at a point.
#[derive(Clone, Copy)]
struct VerticalCurve {
    kind: Kind,
    length: f64,
}

type ProfileVertex = TangentVertex<VerticalCurve>;

/// An intersection point, with what a reader makes of it.
struct ProfilePointRow {
    vertex: ProfileVertex,
    before: Option<DVec2>,
    after: Option<DVec2>,
    curve: Option<VerticalSegment>,
}

pub(super) fn columns(line: &PlacedLine<'_>, report: &mut Report) -> Result<Vec<SegmentColumn>> {
    let profile = line.profile()?;
    let prepared = profile.prepare()?;
    let spans = profile_spans(&prepared, SLIVER);
    let build = |vertices| rebuild(line, &spans, vertices);
    let rows = best_rows(line, &candidates(line, &profile, &spans)?, build, report)?;
    let columns = ColumnMaker::new(&rows, &line.unit)
        .text("name", |row| row.vertex.name.as_deref())
        .station("station", |row| line.stations.at(row.vertex.point.x))
        .length("distance", |row| row.vertex.point.x)
        .length("height", |row| row.vertex.point.y)
        .text("type", |row| {
            word_for(row.curve.as_ref()?.kind, &VERTICAL_KINDS)
        })
        .length("curve_length", |row| Some(row.curve.as_ref()?.length))
        .size("radius", |row| row.curve.as_ref()?.radius())
        .size("k", |row| k_value(row.curve.as_ref()?))
        .ratio("gradient_in", |row| {
            Some(gradient_between(row.before?, row.vertex.point))
        })
        .ratio("gradient_out", |row| {
            Some(gradient_between(row.vertex.point, row.after?))
        })
        .size("spacing", |row| Some(row.vertex.point.x - row.before?.x));
    Ok(columns.finish())
}

/// Each joint, the intersection point of each curve, and both ends.
fn candidates(
    line: &PlacedLine<'_>,
    profile: &VerticalAlignment,
    spans: &[ProfileSpan<'_>],
) -> Result<Vec<ProfileVertex>> {
    let Some(last) = spans.last() else {
        return Err(no_points(line, 0.0, "the profile has no length"));
    };
    for [before, after] in spans.array_windows() {
        let gap = point_of(before, before.to).distance(point_of(after, after.from));
        check_gap(line, after.from, gap)?;
    }
    let mut vertices = Vec::new();
    for span in spans {
        vertices.push(ProfileVertex::joint(point_of(span, span.from), span.from));
        vertices.extend(point_of_curve(line, span, &profile.segments[span.index])?);
    }
    vertices.push(ProfileVertex::joint(point_of(last, last.to), last.to));
    Ok(vertices)
}

fn point_of(span: &ProfileSpan<'_>, distance: f64) -> DVec2 {
    DVec2::new(distance, span.at(distance).height)
}

/// `None` if the span is straight, or too short for a point of its own.
fn point_of_curve(
    line: &PlacedLine<'_>,
    span: &ProfileSpan<'_>,
    segment: &VerticalSegment,
) -> Result<Option<ProfileVertex>> {
    let (kind, gradients @ [entry, exit]) = (segment.kind, span.gradients());
    if kind == Kind::Clothoid {
        let why = "the vertical curve is a clothoid, and a point has a parabola or a circle";
        return Err(no_points(line, span.from, why));
    }
    let counted = span.to - span.from;
    let is_whole = (counted - segment.length).abs() <= 2.0 * SLIVER;
    let length = if is_whole { segment.length } else { counted };
    if (exit - entry).abs() < NO_TURN || length < 4.0 * MILLIMETRE {
        return Ok(None);
    }
    let tangent_in = length * CurveProportions::new(kind, gradients).share_before;
    Ok(Some(TangentVertex {
        point: point_of(span, span.from) + DVec2::new(1.0, entry) * tangent_in,
        distance: span.from,
        curve: Some(VerticalCurve { kind, length }),
        name: segment.identity.name.clone(),
        is_tight: false,
    }))
}

/// Fits the curves into their corners as a reader will, and holds the result against the `spans`.
fn rebuild(
    line: &PlacedLine<'_>,
    spans: &[ProfileSpan<'_>],
    vertices: Vec<ProfileVertex>,
) -> Result<(Vec<ProfilePointRow>, LargestMiss)> {
    let points: Vec<_> = vertices.iter().map(|vertex| vertex.point).collect();
    if let Some([_, step]) = points.array_windows().find(|[a, b]| b.x - a.x < MILLIMETRE) {
        return Err(no_points(line, step.x, "the profile has a step"));
    }
    let (mut rows, mut corners) = (Vec::new(), Vec::new());
    for (index, vertex) in vertices.iter().enumerate() {
        let [before, after] = [index.wrapping_sub(1), index + 1].map(|at| points.get(at).copied());
        let mut corner = FittedCorner::SHARP;
        if let (Some(curve), Some(before), Some(after)) = (vertex.curve, before, after) {
            let gradients = [
                gradient_between(before, vertex.point),
                gradient_between(vertex.point, after),
            ];
            corner = CurveProportions::new(curve.kind, gradients).fit(vertex.point, curve.length);
        }
        let curve = corner
            .segments
            .first()
            .filter(|curve| curve.radius().is_some())
            .cloned();
        rows.push(ProfilePointRow {
            vertex: vertex.clone(),
            before,
            after,
            curve,
        });
        corners.push(corner);
    }
    let rebuilt = join_profile_corners(&points, &corners);
    let rebuilt = rebuilt.map_err(|overlap| overlap_error(line, &vertices, &overlap))?;
    let rebuilt = VerticalAlignment::new(rebuilt).prepare()?;
    let mut miss = LargestMiss::default();
    for span in spans {
        for distance in SAMPLES.map(|share| span.from + share * (span.to - span.from)) {
            miss.observe(
                (span.at(distance).height - rebuilt.at(distance).height).abs(),
                distance,
            );
        }
    }
    Ok((rows, miss))
}

//! Rules for the points of polylines, polygons and indexed curves.

use glam::DVec3;

use super::points::{Corners, PointList, Points, coinciding, point_text};
use super::precision::Precisions;
use crate::check::breaches::BreachLog;
use crate::check::general::subject::Subject;
use crate::graph::Entity;
use crate::instance_id::InstanceId;
use crate::step::Value;

/// A segment of an `IfcIndexedPolyCurve`.
pub(super) enum IndexedSegment {
    Line(Corners),
    /// The start, a point on the way and the end.
    Arc([DVec3; 3]),
}

pub(super) fn check(
    subject: &Subject<'_>,
    points: &Points<'_>,
    precisions: &Precisions<'_>,
    log: &mut BreachLog,
) {
    subject.judge_all("IfcPolyline", log, &|line, log| {
        polyline(subject, line, points, precisions.of(line.id()), log);
    });
    subject.judge_all("IfcIndexedPolyCurve", log, &|curve, log| {
        let (id, precision) = (curve.id(), precisions.of(curve.id()));
        let segments = indexed_segments(curve, points).unwrap_or_default();
        if let Some(at) = segments.iter().find_map(|one| one.repeat(precision)) {
            log.of_code("GEM112").add(|| {
                let at = point_text(at);
                let fault = format!("has two points in a row at {at}, within {precision:?}");
                subject.fault(id, fault)
            });
        }
        if let Some(through) = segments.iter().find_map(|one| one.flat_arc(precision)) {
            log.of_code("GEM113").add(|| {
                let [a, b, c] = through.map(point_text);
                let fault = format!(
                    "has an arc through {a}, {b} and {c}, which are in a line within {precision:?}"
                );
                subject.fault(id, fault)
            });
        }
    });
}

/// `GEM111`, for a polyline.
fn polyline(
    subject: &Subject<'_>,
    line: &Entity<'_>,
    points: &Points<'_>,
    precision: f64,
    log: &mut BreachLog,
) {
    let ids: Vec<InstanceId> = line.references("Points").collect();
    let Some(mut corners) = points
        .places(ids.iter().copied())
        .filter(|all| all.len() > 1)
    else {
        return;
    };
    let last = corners.len() - 1;
    if corners[0].distance(corners[last]) < precision {
        corners.pop();
        if ids[0] != ids[last] {
            log.of_code("GEM111").add_kind("closed", || {
                let (start, end) = (ids[0], ids[last]);
                let fault = format!("is closed, but ends with {end}, a copy of its start {start}");
                let advice = format_args!("end the list with {start} itself");
                subject.fault(line.id(), fault).advise(advice)
            });
        }
    }
    distinct_corners(subject, line.id(), &corners, precision, log);
}

/// `GEM111`: no two corners of the polyline or polygon `id` coincide.
pub(super) fn distinct_corners(
    subject: &Subject<'_>,
    id: InstanceId,
    corners: &[DVec3],
    precision: f64,
    log: &mut BreachLog,
) {
    if let Some([a, b]) = coinciding(corners, precision) {
        log.of_code("GEM111").add_kind(subject.entity_name(id), || {
            let (at, first, second) = (point_text(corners[a]), a + 1, b + 1);
            let fault =
                format!("has its points {first} and {second} both at {at}, within {precision:?}");
            subject.fault(id, fault)
        });
    }
}

/// The segments of an indexed curve, if all are sound. One with none runs through all its points.
pub(super) fn indexed_segments(
    curve: &Entity<'_>,
    points: &Points<'_>,
) -> Option<Vec<IndexedSegment>> {
    let list = points.list(curve.reference("Points")?)?;
    match curve.value("Segments").as_list() {
        None | Some([]) => Some(vec![IndexedSegment::Line(list.points[..].into())]),
        Some(all) => all
            .iter()
            .map(|one| IndexedSegment::read(one, &list))
            .collect(),
    }
}

impl IndexedSegment {
    fn read(segment: &Value<'_>, list: &PointList) -> Option<Self> {
        let indices = segment.as_list()?.iter();
        let corners = indices.map(|index| list.numbered(index.as_integer()?));
        let corners: Corners = corners.collect::<Option<_>>()?;
        match segment.type_name() {
            Some("IFCARCINDEX") => Some(Self::Arc(corners[..].try_into().ok()?)),
            _ => Some(Self::Line(corners)),
        }
    }

    /// `GEM112`: a point that the next one coincides with.
    fn repeat(&self, precision: f64) -> Option<DVec3> {
        let mut pairs = match self {
            Self::Line(corners) => corners.windows(2),
            Self::Arc(through) => through.windows(2),
        };
        Some(pairs.find(|pair| pair[0].distance(pair[1]) < precision)?[0])
    }

    /// `GEM113`: the points of an arc whose middle one is on the line through its ends.
    fn flat_arc(&self, precision: f64) -> Option<[DVec3; 3]> {
        let &Self::Arc(through @ [start, middle, end]) = self else {
            return None;
        };
        let along = (end - start).normalize_or_zero();
        ((middle - start).cross(along).length() < precision).then_some(through)
    }
}

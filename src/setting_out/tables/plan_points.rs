//! The table of a plan's intersection points.

use super::column::{ColumnMaker, SegmentColumn, word_for};
use super::placed::{PlacedLine, PlacedSegment};
use super::plan_curves::{PlanVertex, candidates};
use super::vertices::{LargestMiss, best_rows, no_points, overlap_error};
use crate::error::{Error, Result};
use crate::geometry::Plan;
use crate::model::{
    CornerTransition, FittedCorner, HorizontalKind, HorizontalSegment, PlanBend, join_plan_corners,
};
use crate::report::Report;
use crate::sheets::design::HORIZONTAL_KINDS;

/// The places along each segment at which the rebuilt plan is held against it.
const SAMPLES: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];

/// An intersection point, with what a reader makes of it.
struct PlanPointRow {
    vertex: PlanVertex,
    /// `None` at the ends.
    turn: Option<f64>,
    tangents: [f64; 2],
    arc_length: Option<f64>,
    /// The length of the arc and its transitions.
    length: f64,
}

pub(super) fn columns(line: &PlacedLine<'_>, report: &mut Report) -> Result<Vec<SegmentColumn>> {
    let plan = line.plan()?;
    let build = |vertices| rebuild(line, &plan, vertices);
    let rows = best_rows(line, &candidates(line, &plan)?, build, report)?;
    let distances: Vec<_> = rows.iter().map(|row| row.vertex.distance).collect();
    let stations = &line.stations;
    let columns = ColumnMaker::new(&rows, &line.unit)
        .text("name", |row| row.vertex.name.as_deref())
        .station("station", |row| {
            stations.along_tangent(row.vertex.distance, row.tangents[0])
        })
        .length("x", |row| row.vertex.point.x)
        .length("y", |row| row.vertex.point.y)
        .length("radius", |row| row.vertex.curve.map(|curve| curve.radius))
        .length("transition_in", |row| {
            row.transition(0).map(|side| side.length)
        })
        .length("transition_out", |row| {
            row.transition(1).map(|side| side.length)
        })
        .text("transition_type", |row| {
            word_for(row.laws()?[0], &HORIZONTAL_KINDS)
        })
        .text("transition_type_out", |row| {
            let [entry, exit] = row.laws()?;
            word_for(exit, &HORIZONTAL_KINDS).filter(|_| exit != entry)
        })
        .unless_blank()
        .ratio("cubic_factor", |row| row.transition(0)?.cubic_factor)
        .unless_blank()
        .ratio("cubic_factor_out", |row| row.transition(1)?.cubic_factor)
        .unless_blank()
        .size("a_in", |row| row.parameter(0))
        .size("a_out", |row| row.parameter(1))
        .degrees("deflection_deg", |row| row.turn)
        .size("tangent_in", |row| row.if_curved(row.tangents[0]))
        .size("tangent_out", |row| row.if_curved(row.tangents[1]))
        .size("arc_length", |row| row.arc_length)
        .station("curve_start", |row| {
            row.if_curved(stations.at(row.vertex.distance))
        })
        .station("curve_end", |row| {
            row.if_curved(stations.at(row.vertex.distance + row.length))
        })
        .texts("equations", stations.equation_cells(&distances, &line.unit));
    Ok(columns.finish())
}

/// Fits the curves into their corners as a reader will, and holds the result against `plan`.
fn rebuild(
    line: &PlacedLine<'_>,
    plan: &[PlacedSegment],
    vertices: Vec<PlanVertex>,
) -> Result<(Vec<PlanPointRow>, LargestMiss)> {
    let points: Vec<_> = vertices.iter().map(|vertex| vertex.point).collect();
    let (mut rows, mut corners) = (Vec::new(), Vec::new());
    for (index, vertex) in vertices.iter().enumerate() {
        let around = points.get(index.wrapping_sub(1)).zip(points.get(index + 1));
        let bend = around.map(|(before, after)| PlanBend::new(*before, vertex.point, *after));
        let (mut corner, mut arc_length) = (FittedCorner::SHARP, None);
        if let (Some(curve), Some(bend)) = (vertex.curve, &bend) {
            let unfit = |error: Error| no_points(line, vertex.distance, error.message());
            corner = curve.fit(bend).map_err(unfit)?;
            arc_length = curve.arc_length(bend.turn).ok().map(|arc| arc.max(0.0));
        }
        rows.push(PlanPointRow {
            vertex: vertex.clone(),
            turn: bend.map(|bend| bend.turn),
            tangents: [corner.tangent_in, corner.tangent_out],
            arc_length,
            length: corner.segments.iter().map(|segment| segment.length).sum(),
        });
        corners.push(corner);
    }
    let rebuilt = join_plan_corners(&points, &corners);
    let rebuilt = rebuilt.map_err(|overlap| overlap_error(line, &vertices, &overlap))?;
    Ok((rows, miss_of(plan, &rebuilt)?))
}

fn miss_of(plan: &[PlacedSegment], rebuilt: &[HorizontalSegment]) -> Result<LargestMiss> {
    let own: Vec<_> = plan
        .iter()
        .map(|placed| placed.segment.to_plan(0.0))
        .collect();
    let rebuilt: Vec<_> = rebuilt.iter().map(|segment| segment.to_plan(0.0)).collect();
    let (own, rebuilt) = (Plan::new(&own)?, Plan::new(&rebuilt)?);
    let mut miss = LargestMiss::default();
    for (index, placed) in plan.iter().enumerate() {
        for way in SAMPLES.map(|share| share * placed.segment.length) {
            let distance = placed.distance + way;
            let apart = own.at_segment(index, way).position - rebuilt.at(distance).position;
            miss.observe(apart.length(), distance);
        }
    }
    Ok(miss)
}

impl PlanPointRow {
    fn if_curved(&self, value: f64) -> Option<f64> {
        self.vertex.curve.map(|_| value)
    }

    /// The transition into the arc for 0, and out of it for 1.
    fn transition(&self, side: usize) -> Option<CornerTransition> {
        Some(self.vertex.curve?.transitions[side]).filter(|transition| transition.length > 0.0)
    }

    /// The laws of both transitions. A side that has none takes the other's.
    fn laws(&self) -> Option<[HorizontalKind; 2]> {
        let [entry, exit] = [0, 1].map(|side| self.transition(side));
        Some([entry.or(exit)?.law, exit.or(entry)?.law])
    }

    fn parameter(&self, side: usize) -> Option<f64> {
        let transition = self
            .transition(side)
            .filter(|own| own.law == HorizontalKind::Clothoid)?;
        Some((self.vertex.curve?.radius * transition.length).sqrt())
    }
}

//! Curves that only sketch an alignment: polylines, and composites of curves that stand where they
//! are drawn.
//!
//! A chord cuts the corner of an arc, so distances along a sketch are not the layout's, and only
//! its vertices can be held against the plan. One in 3D gives the heights where no layout does.

use std::cell::OnceCell;

use glam::{DAffine2, DVec2};

use super::draft::AlignmentDraft;
use super::trial_plan::trial_plan;
use crate::geometry::{NearestIndex, Plan, Profile};
use crate::graph::Entity;
use crate::ifc::import::curves::{self, CurvePath};
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;
use crate::model::{MILLIMETRE, VerticalAlignment, VerticalSegment};
use crate::report::Report;
use crate::warning::WarningCode;

/// A vertex this near the layouts, in metres, is on them. Sketches are often rounded to
/// centimetres.
const ON_LINE: f64 = 0.02;

/// A sketch with a vertex further from the plan than this, in metres, is of another line, whose
/// heights are not the alignment's.
const SAME_LINE: f64 = 1.0;

/// Steps along the tangent towards the foot of a vertex. On the plan, each squares the error.
const FOOT_STEPS: usize = 4;

/// Holds `sketches` against the draft's horizontal layout, and takes or checks their heights.
pub(super) fn weigh(
    draft: &mut AlignmentDraft,
    source: &SourceFile<'_>,
    sketches: &[&Entity<'_>],
    report: &mut Report,
) {
    if sketches.is_empty() {
        return;
    }
    let Some(plan) = trial_plan(&draft.alignment, draft.alignment.cant.as_ref()) else {
        return;
    };
    let projector = Projector {
        plan: &plan,
        index: OnceCell::new(),
    };
    let stated = draft.alignment.main_vertical.as_ref();
    let stated = stated.and_then(|layout| layout.prepare().ok());
    let mut profiles = Vec::new();
    for sketch in sketches {
        let read = curves::plan(source, sketch, None, &mut Report::without_warnings());
        let Some(traced) = read
            .ok()
            .and_then(|path| TracedSketch::new(path, &projector))
        else {
            continue;
        };
        if traced.widest_miss > ON_LINE {
            warn(source, sketch.id(), (traced.widest_miss, "in plan"), report);
        }
        let Some(profile) = traced.profile().filter(|_| traced.widest_miss <= SAME_LINE) else {
            continue;
        };
        let miss = stated.as_ref().and_then(|it| traced.height_miss(it));
        if let Some(miss) = miss.filter(|miss| *miss > ON_LINE) {
            warn(source, sketch.id(), (miss, "in height"), report);
        }
        profiles.push(profile);
    }
    if draft.alignment.main_vertical.is_none() && !profiles.is_empty() {
        draft.alignment.main_vertical = Some(joined(profiles));
        draft.origin.is_restated.vertical = true;
    }
}

fn warn(
    source: &SourceFile<'_>,
    sketch: InstanceId,
    (miss, measured): (f64, &str),
    report: &mut Report,
) {
    report.warn(WarningCode::CurveMismatch, || {
        let miss = source.length_text(miss);
        let message = format_args!(
            "the curve has a point {miss} {measured} from the layout; the layout is used"
        );
        source.error_at(sketch, message)
    });
}

/// A sketch's heights are straight or fitted with parabolas, so the mean gradient is exact.
fn end_height(segment: &VerticalSegment) -> f64 {
    let [start, end] = segment.gradients();
    segment.start_height + segment.length * start.midpoint(end)
}

/// One profile from those of several sketches. Where they overlap, the earlier along the plan
/// counts.
fn joined(mut profiles: Vec<Vec<VerticalSegment>>) -> VerticalAlignment {
    profiles.sort_by(|a, b| a[0].start_distance.total_cmp(&b[0].start_distance));
    let mut segments: Vec<VerticalSegment> = Vec::new();
    for profile in profiles {
        let end = segments
            .last()
            .map_or(f64::MIN, VerticalSegment::end_distance);
        segments.extend(
            profile
                .into_iter()
                .filter(|next| next.start_distance > end - ON_LINE),
        );
    }
    VerticalAlignment::new(segments)
}

/// Finds the feet of a sketch's vertices on a plan.
struct Projector<'a> {
    plan: &'a Plan,
    /// Built for the first vertex that is not where the one before it leads.
    index: OnceCell<NearestIndex>,
}

impl Projector<'_> {
    /// The distance of a point's foot, and how far the point is from it. The foot near `guess`
    /// comes first, since a ramp may pass over itself.
    fn foot(&self, point: DVec2, guess: f64) -> Option<(f64, f64)> {
        let mut distance = guess;
        for _ in 0..FOOT_STEPS {
            let here = self.plan.at(distance);
            distance += (point - here.position).dot(here.tangent);
        }
        let on_plan = self.plan.at(distance.clamp(0.0, self.plan.length()));
        let miss = on_plan.position.distance(point);
        if miss <= ON_LINE {
            return Some((distance, miss));
        }
        let index = self
            .index
            .get_or_init(|| NearestIndex::new(&[(self.plan, DAffine2::IDENTITY)]));
        let foot = index.nearest(point)?;
        Some((foot.distance + foot.beyond, foot.offset_left.abs()))
    }
}

/// A sketch, with the distance along the plan of each of its vertices.
struct TracedSketch {
    heights: Option<VerticalAlignment>,
    /// The distances along the sketch of the ends of the edges that the file states. A tilted arc
    /// is fitted with many segments, whose joints are not among them.
    edge_ends: Vec<f64>,
    /// For each vertex, its distance along the sketch and along the plan.
    vertices: Vec<[f64; 2]>,
    widest_miss: f64,
}

impl TracedSketch {
    fn new(path: CurvePath, projector: &Projector<'_>) -> Option<Self> {
        let segments = &path.horizontal.segments;
        let last = segments.last()?.to_plan(0.0).end().ok()?.position;
        let points = segments
            .iter()
            .map(|segment| segment.start_point.into())
            .chain([last]);
        let steps = std::iter::once(0.0).chain(segments.iter().map(|segment| segment.length));
        let mut traced = Self {
            heights: path.vertical,
            edge_ends: path.scale.joints().collect(),
            vertices: Vec::new(),
            widest_miss: 0.0,
        };
        let [mut along_sketch, mut along_plan] = [0.0; 2];
        for (point, step) in points.zip(steps) {
            let (distance, miss) = projector.foot(point, along_plan + step)?;
            [along_sketch, along_plan] = [along_sketch + step, distance];
            traced.vertices.push([along_sketch, along_plan]);
            if traced.is_edge_end(along_sketch) {
                traced.widest_miss = traced.widest_miss.max(miss);
            }
        }
        Some(traced)
    }

    fn is_edge_end(&self, along_sketch: f64) -> bool {
        let ends = &self.edge_ends;
        let next = ends.get(ends.partition_point(|at| *at < along_sketch - MILLIMETRE));
        next.is_some_and(|at| *at <= along_sketch + MILLIMETRE)
    }

    /// The distance along the plan of a place on the sketch, which is linear between vertices.
    fn distance_in_plan(&self, along_sketch: f64) -> f64 {
        let after = self.vertices.partition_point(|[at, _]| *at < along_sketch);
        let after = after.clamp(1, self.vertices.len() - 1);
        let ([from, from_plan], [to, to_plan]) = (self.vertices[after - 1], self.vertices[after]);
        from_plan + (along_sketch - from) / (to - from) * (to_plan - from_plan)
    }

    /// How far the ends of the sketch's edges are from the profile `stated`, at most. Between its
    /// ends an edge only approximates the profile, even if it is an arc.
    fn height_miss(&self, stated: &Profile) -> Option<f64> {
        let own = self.heights.as_ref()?.prepare().ok()?;
        let ends = self
            .edge_ends
            .iter()
            .copied()
            .filter(|at| own.covers(*at, ON_LINE));
        ends.map(|at| (self.distance_in_plan(at), own.at(at).height))
            .filter(|(distance, _)| stated.covers(*distance, ON_LINE))
            .map(|(distance, height)| (stated.at(distance).height - height).abs())
            .reduce(f64::max)
    }

    /// The sketch's heights by rising distance along the plan. `None` if it has none, or if all are
    /// 0, as in a footprint that is written with three coordinates.
    fn profile(&self) -> Option<Vec<VerticalSegment>> {
        let own = &self.heights.as_ref()?.segments;
        if own
            .iter()
            .all(|one| one.start_height == 0.0 && end_height(one) == 0.0)
        {
            return None;
        }
        let mut segments: Vec<_> = own
            .iter()
            .filter_map(|one| self.laid_on_plan(one))
            .collect();
        segments.sort_by(|a, b| a.start_distance.total_cmp(&b.start_distance));
        (!segments.is_empty()).then_some(segments)
    }

    /// A segment with the same heights at its ends, also where the sketch runs against the plan.
    fn laid_on_plan(&self, segment: &VerticalSegment) -> Option<VerticalSegment> {
        let [from, to] =
            [segment.start_distance, segment.end_distance()].map(|at| self.distance_in_plan(at));
        let run = Some(to - from).filter(|run| run.is_normal())?;
        let [start, end] = segment
            .gradients()
            .map(|gradient| gradient * segment.length / run);
        Some(if run > 0.0 {
            VerticalSegment::new(segment.kind, from, run, segment.start_height, [start, end])
        } else {
            VerticalSegment::new(segment.kind, to, -run, end_height(segment), [end, start])
        })
    }
}

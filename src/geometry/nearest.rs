//! The nearest point over many plans.
//!
//! The plans are cut into short spans, each in a thin box. A hash grid lists the spans near each
//! cell, and answers for points near a plan. For other points an R-tree gives the spans in order of
//! distance. Either way, `projection` searches only the spans whose box could beat the best so far.

use std::f64::consts::TAU;
use std::sync::OnceLock;

use glam::{DAffine2, DVec2};
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::plan::Plan;
use super::projection::{Foot, PlacedPlan, Search, Span};

/// The side of a grid cell, the longest span, and how far from a plan the grid answers. Surveyed
/// points are mostly within 50 m of the line.
const CELL: f64 = 64.0;

/// Past this many cells of length in all, which is 6,400 km, the cells grow instead of multiplying.
const MAX_CELLS_ALONG: f64 = 100_000.0;

/// The most that a span turns, in radians. Its box is then an eighth as wide as it is long.
const SPAN_TURNING: f64 = 0.5;

/// The tree is quicker than a cell with more spans than this.
const CROWDED: usize = 96;

/// Beyond this, squares of distances overflow.
const MAX_COORDINATE: f64 = 1e100;

/// Axes are rigid if their products are this near those of square unit axes.
const RIGID: f64 = 1e-6;

/// For each cell, the spans within a cell's size of it; or one more than [`CROWDED`] of them.
type SpansByCell = FxHashMap<(i64, i64), SmallVec<[u32; 8]>>;

/// The upright box of each span, with the span's index.
type SpanTree = RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>;

/// Finds the true nearest point of some plans, to 1e-9 m plus the rounding of the coordinates. It
/// owns copies of the plans.
#[derive(Debug)]
pub(crate) struct NearestIndex {
    plans: Vec<PlacedPlan>,
    spans: Vec<Span>,
    cell_size: f64,
    cells: SpansByCell,
    /// Built for the first point that the grid cannot answer.
    tree: OnceLock<SpanTree>,
}

impl NearestIndex {
    /// Each plan comes with its rigid placement. One whose placement is not finite or not rigid is
    /// never the nearest.
    pub(crate) fn new(plans: &[(&Plan, DAffine2)]) -> Self {
        let cell_size =
            CELL.max(plans.iter().map(|(plan, _)| plan.length()).sum::<f64>() / MAX_CELLS_ALONG);
        let spans = cut_into_spans(plans, cell_size);
        let cells = list_by_cell(&spans, cell_size);
        let place = |&(plan, placement): &(&Plan, DAffine2)| PlacedPlan {
            plan: plan.clone(),
            to_local: if is_rigid(&placement) {
                placement.inverse()
            } else {
                DAffine2::IDENTITY
            },
        };
        Self {
            plans: plans.iter().map(place).collect(),
            spans,
            cell_size,
            cells,
            tree: OnceLock::new(),
        }
    }

    /// The foot of `point`. Ties go to the lowest plan, then the lowest distance. `None` if there
    /// is no plan or `point` is not finite.
    pub(crate) fn nearest(&self, point: DVec2) -> Option<Foot> {
        if !point.abs().cmplt(DVec2::splat(MAX_COORDINATE)).all() {
            return None;
        }
        let mut search = Search::new(&self.plans, point);
        if let Some(listed) = self
            .cells
            .get(&cell_of(point, self.cell_size))
            .filter(|listed| listed.len() <= CROWDED)
        {
            self.search_cell(listed, point, &mut search);
        }
        if search.horizon() > self.cell_size {
            self.search_tree(point, &mut search);
        }
        search.finish()
    }

    /// The foot of `point` on the part of the first plan between two distances. Unlike
    /// [`Self::nearest`], this tells the turns of an arc apart. The plan has to be placed at the
    /// origin.
    pub(crate) fn nearest_between(&self, point: DVec2, from: f64, to: f64) -> Option<Foot> {
        let plan = &self.plans.first()?.plan;
        let mut search = Search::new(&self.plans, point);
        for segment in plan.segment_at(from)..=plan.segment_at(to) {
            let (curve, start) = (plan.curve(segment), plan.start_distance(segment));
            if curve.length() == 0.0 && plan.length() > 0.0 {
                continue;
            }
            let [a, b] = [from, to].map(|distance| (distance - start).clamp(0.0, curve.length()));
            for ends in cuts_between(plan, segment, (a, b), f64::INFINITY) {
                let span = Span::new(0, plan, &DAffine2::IDENTITY, segment, ends);
                if span.clearance_squared(point) <= search.horizon().powi(2) {
                    search.visit(&span);
                }
            }
        }
        search.finish()
    }

    /// The index of each plan that may come within `radius` of `point`, once for each of its spans
    /// that may. Nearer ones tend to come first.
    pub(crate) fn plans_within(&self, point: DVec2, radius: f64) -> impl Iterator<Item = usize> {
        let nearest_first = self
            .tree()
            .nearest_neighbor_iter_with_distance_2(point.to_array());
        nearest_first
            .take_while(move |(_, clearance_squared)| *clearance_squared <= radius * radius)
            .map(|(found, _)| &self.spans[found.data])
            .filter(move |span| span.clearance_squared(point) <= radius * radius)
            .map(Span::plan)
    }

    /// The likeliest span goes first, so that most others are ruled out by their boxes.
    fn search_cell(&self, listed: &[u32], point: DVec2, search: &mut Search) {
        let spans = listed.iter().map(|&index| &self.spans[index as usize]);
        // The bits of numbers that are not negative sort as the numbers do.
        let Some(likeliest) = spans
            .clone()
            .min_by_key(|span| span.clearance_squared(point).to_bits())
        else {
            return;
        };
        search.visit(likeliest);
        for span in spans {
            if span.clearance_squared(point) <= search.horizon().powi(2)
                && !std::ptr::eq(span, likeliest)
            {
                search.visit(span);
            }
        }
    }

    fn tree(&self) -> &SpanTree {
        self.tree.get_or_init(|| {
            let boxes = self.spans.iter().map(Span::corners).enumerate();
            let boxes = boxes.map(|(index, (low, high))| {
                GeomWithData::new(Rectangle::from_corners(low.into(), high.into()), index)
            });
            RTree::bulk_load(boxes.collect())
        })
    }

    fn search_tree(&self, point: DVec2, search: &mut Search) {
        let tree = self.tree();
        for (found, clearance_squared) in
            tree.nearest_neighbor_iter_with_distance_2(point.to_array())
        {
            let (span, horizon_squared) = (&self.spans[found.data], search.horizon().powi(2));
            if clearance_squared > horizon_squared {
                break;
            }
            if span.clearance_squared(point) <= horizon_squared {
                search.visit(span);
            }
        }
    }
}

/// The spans of every plan that has a rigid placement. None is longer than `longest`.
fn cut_into_spans(plans: &[(&Plan, DAffine2)], longest: f64) -> Vec<Span> {
    let mut spans = Vec::new();
    for (index, (plan, placement)) in plans.iter().enumerate() {
        if !is_rigid(placement) {
            continue;
        }
        for segment in plan.travelled() {
            let ends = cuts(plan, segment, longest);
            spans.extend(ends.map(|ends| Span::new(index, plan, placement, segment, ends)));
        }
    }
    spans
}

fn list_by_cell(spans: &[Span], cell_size: f64) -> SpansByCell {
    let mut cells = SpansByCell::default();
    for (index, span) in (0..).zip(spans) {
        let (low, high) = span.corners();
        let (west, south) = cell_of(low - cell_size, cell_size);
        let (east, north) = cell_of(high + cell_size, cell_size);
        for x in west..=east {
            for y in south..=north {
                let listed = cells.entry((x, y)).or_default();
                if listed.len() <= CROWDED {
                    listed.push(index);
                }
            }
        }
    }
    cells
}

fn is_rigid(placement: &DAffine2) -> bool {
    let axes = placement.matrix2;
    (axes.transpose() * axes).abs_diff_eq(glam::DMat2::IDENTITY, RIGID)
        && placement
            .translation
            .abs()
            .cmplt(DVec2::splat(MAX_COORDINATE))
            .all()
}

/// The arc lengths at which the spans of a segment start and end.
fn cuts(plan: &Plan, segment: usize, longest: f64) -> impl Iterator<Item = (f64, f64)> {
    let curve = plan.curve(segment);
    // An arc's later turns only repeat its first.
    let length = curve
        .constant_curvature()
        .map_or(curve.length(), |curvature| {
            curve.length().min(TAU / curvature.abs())
        });
    cuts_between(plan, segment, (0.0, length), longest)
}

/// Like [`cuts`], for the part of a segment from the arc length `a` to `b`.
fn cuts_between(
    plan: &Plan,
    segment: usize,
    (a, b): (f64, f64),
    longest: f64,
) -> impl Iterator<Item = (f64, f64)> {
    let length = b - a;
    let count = (length / longest)
        .max(length * plan.curve(segment).greatest_curvature(a, b) / SPAN_TURNING)
        .ceil()
        .max(1.0);
    // The last cut is `b` itself, whatever the rounding.
    let cut = move |index: usize| match index as f64 / count {
        1.0 => b,
        share => a + length * share,
    };
    (0..count as usize).map(move |index| (cut(index), cut(index + 1)))
}

#[inline]
fn cell_of(point: DVec2, size: f64) -> (i64, i64) {
    // Rounding towards zero makes the cells on the axes twice as wide, which does no harm and saves
    // a call to floor.
    ((point.x / size) as i64, (point.y / size) as i64)
}

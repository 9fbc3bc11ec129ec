//! The limit on what a format with no shared plans has to repeat.
//!
//! A small file can give one long plan thousands of children. LandXML, iTwin and GeoJSON write the
//! plan again for each, so their size is the product of the two. It is counted before any output.

use rustc_hash::FxHashMap;

use super::network::Network;
use super::prepared::Centreline;
use crate::error::{Error, Result};
use crate::geometry::stroke;
use crate::limits::MAX_REPEATED_SEGMENTS;

/// This many vertices of a stroked line take about the bytes of one segment.
const VERTICES_PER_SEGMENT: usize = 8;

/// What a format writes for each child that shares a plan.
#[derive(Clone, Copy)]
pub(crate) struct RepeatCost {
    /// How often it writes each segment of the plan, and each inherited station.
    pub(crate) copies: usize,
    /// The tolerance of the line string that it writes, if it writes one.
    pub(crate) stroke_tolerance: Option<f64>,
}

impl Network<'_> {
    /// Refuses a model whose shared plans would be repeated past the limit.
    pub(crate) fn check_repeats(&self, cost: RepeatCost) -> Result<()> {
        let mut by_parent = FxHashMap::default();
        let (mut children, mut total) = (0_usize, 0_usize);
        for line in &self.centrelines {
            let (None, Some(parent)) = (&line.alignment.horizontal, line.alignment.parent) else {
                continue;
            };
            let size = by_parent.entry(parent).or_insert_with(|| {
                let owner = self.centreline_of(parent);
                owner.map_or(0, |owner| cost.of(owner))
            });
            children += 1;
            total = total.saturating_add(*size);
        }
        if total <= MAX_REPEATED_SEGMENTS {
            return Ok(());
        }
        let error = Error::limit(format_args!(
            "this format repeats a shared plan for each of {children} child alignments, which \
             comes to the size of {total} segments; the limit is {MAX_REPEATED_SEGMENTS}"
        ));
        Err(error.advise("IFC and the model file hold a shared plan once"))
    }
}

impl RepeatCost {
    /// The size of one copy of the plan of `owner`, in segments. A line that cannot be stroked is
    /// refused when it is written.
    fn of(self, owner: &Centreline<'_>) -> usize {
        let plan = &owner.curves.plan;
        let parts = plan.segments().len() + owner.stationing.marks().count();
        let vertices = self.stroke_tolerance.map_or(0, |tolerance| {
            let distances = stroke(plan, None, 0.0, plan.length(), tolerance);
            distances.map_or(0, |distances| distances.len())
        });
        self.copies * parts + vertices / VERTICES_PER_SEGMENT
    }
}

//! The difference between BIS's elevations and the model's heights, for each alignment.

use rustc_hash::FxHashMap;

use crate::itwin::placement;
use crate::model::{Alignment, GlobalId};

/// The [`placement::lift`] of each alignment's own placement.
pub(super) struct Lifts(FxHashMap<GlobalId, f64>);

impl Lifts {
    pub(super) fn new<'a>(alignments: impl IntoIterator<Item = &'a Alignment>) -> Self {
        let lift = |own: &Alignment| (own.global_id, placement::lift(&own.placement));
        Self(alignments.into_iter().map(lift).collect())
    }

    /// The lift of an alignment, which is its parent's if it shares that parent's plan.
    pub(super) fn of(&self, alignment: &Alignment) -> Option<f64> {
        let owner = plan_parent(alignment).unwrap_or(alignment.global_id);
        self.0.get(&owner).copied()
    }
}

/// The parent whose plan and placement the alignment shares, if it has no plan of its own.
pub(super) fn plan_parent(alignment: &Alignment) -> Option<GlobalId> {
    alignment.parent.filter(|_| alignment.horizontal.is_none())
}

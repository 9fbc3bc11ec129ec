//! The alignments that share one plan, and so are revised together.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::error::Result;
use crate::model::{Alignment, Centreline, GlobalId, LocatedElement, Network};

/// An alignment that has a plan, and the children that use it.
pub(super) struct Family<'n, 'm> {
    pub(super) network: &'n Network<'m>,
    /// The alignment that was asked for.
    pub(super) chosen: &'n Centreline<'m>,
    /// The alignment that has the plan.
    pub(super) owner: &'n Centreline<'m>,
    /// The owner comes first.
    members: IndexSet<GlobalId, FxBuildHasher>,
}

/// The id of the alignment that has the plan of `alignment`.
pub(super) fn plan_owner(alignment: &Alignment) -> GlobalId {
    let parent = alignment.parent.filter(|_| alignment.horizontal.is_none());
    parent.unwrap_or(alignment.global_id)
}

/// The alignment that has the only plan of `network`.
pub(super) fn only_plan<'n, 'm>(network: &'n Network<'m>) -> Option<&'n Centreline<'m>> {
    let lines = network.centrelines().iter();
    let mut owners = lines.filter(|line| line.alignment.horizontal.is_some());
    owners.next().filter(|_| owners.next().is_none())
}

impl<'n, 'm> Family<'n, 'm> {
    /// The family of the alignment with this name or GlobalId, or else the only family.
    pub(super) fn choose(network: &'n Network<'m>, key: Option<&str>) -> Result<Self> {
        let chosen = match only_plan(network).filter(|_| key.is_none()) {
            Some(only) => only,
            None => network.chosen_centreline(key)?,
        };
        Ok(Self::of(network, chosen))
    }

    pub(super) fn of(network: &'n Network<'m>, chosen: &'n Centreline<'m>) -> Self {
        let owner = plan_owner(chosen.alignment);
        let alignments = network.centrelines().iter().map(|line| line.alignment);
        let sharing = alignments.filter(|alignment| plan_owner(alignment) == owner);
        let ids = sharing.map(|alignment| alignment.global_id);
        Self {
            network,
            chosen,
            owner: network.centreline_of(owner).unwrap_or(chosen),
            members: [owner].into_iter().chain(ids).collect(),
        }
    }

    pub(super) fn has(&self, alignment: GlobalId) -> bool {
        self.members.contains(&alignment)
    }

    /// The ids of the members, the owner's first.
    pub(super) fn ids(&self) -> impl Iterator<Item = GlobalId> {
        self.members.iter().copied()
    }

    /// The members, the owner first.
    pub(super) fn lines(&self) -> impl Iterator<Item = &'n Centreline<'m>> {
        self.ids().filter_map(|id| self.network.centreline_of(id))
    }

    /// What lies along the members, each with its alignment and its distances.
    pub(super) fn located(
        &self,
    ) -> impl Iterator<Item = (&'m LocatedElement, &'n Centreline<'m>, &'n [f64])> {
        let all = self.network.all_located();
        all.filter(|(element, ..)| self.has(element.along))
    }
}

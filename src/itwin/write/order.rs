//! An order in which an iModel can insert elements that refer to one another.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::model::GlobalId;

/// Values by the ids of their objects, in the order of the model.
pub(super) type ByGlobalId<T> = IndexMap<GlobalId, T, FxBuildHasher>;

/// The members in their order, except that each comes after the one that it `needs`, as far as
/// cycles allow.
pub(super) fn needed_first<T>(
    members: &ByGlobalId<T>,
    needs: impl Fn(&T) -> Option<GlobalId>,
) -> Vec<&T> {
    let mut order = Vec::with_capacity(members.len());
    let mut seen = FxHashSet::default();
    for &first in members.keys() {
        // Follow the needs to a member that is already placed, then turn that chain round.
        let chain_start = order.len();
        let mut next = Some(first);
        while let Some(id) = next
            && seen.insert(id)
            && let Some(member) = members.get(&id)
        {
            order.push(member);
            next = needs(member);
        }
        order[chain_start..].reverse();
    }
    order
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The order of members that are each a name and the name of what it needs.
    fn order(members: &[(&'static str, &'static str)]) -> String {
        let by_id = members.iter().map(|m| (GlobalId::from_name(m.0), *m));
        let by_id: ByGlobalId<_> = by_id.collect();
        let order = needed_first(&by_id, |(_, needed)| Some(GlobalId::from_name(needed)));
        order.iter().map(|(name, _)| *name).collect()
    }

    #[test]
    fn a_member_follows_what_it_needs_and_a_cycle_loses_nothing() {
        let chain = [("a", "c"), ("b", "absent"), ("c", "d"), ("d", "absent")];
        assert_eq!(order(&chain), "dcab");
        assert_eq!(order(&[("a", "b"), ("b", "a")]), "ba");
    }
}

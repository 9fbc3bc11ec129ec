//! Finds the counterpart of each object in the other model.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::data::{GlobalId, Object};

/// What makes two objects counterparts.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum PairBy {
    Id,
    /// For alignments, which can come from a format that has no ids.
    IdThenName,
}

/// The objects of two lists, each in its list's order.
pub(super) struct Pairing<'a, T> {
    /// The old object, then the new.
    pub(super) pairs: Vec<(&'a T, &'a T)>,
    pub(super) removed: Vec<&'a T>,
    pub(super) added: Vec<&'a T>,
}

impl<'a, T> Pairing<'a, T> {
    pub(super) fn new(
        old: &'a [T],
        new: &'a [T],
        object: fn(&T) -> Object<'_>,
        by: PairBy,
    ) -> Self {
        let mut unpaired: FxHashMap<GlobalId, &T> = new
            .iter()
            .map(|item| (object(item).global_id, item))
            .collect();
        let ids_by_name = match by {
            PairBy::Id => FxHashMap::default(),
            PairBy::IdThenName => new_ids_by_name(old, new, object),
        };
        let mut pairs = Vec::new();
        let mut removed = Vec::new();
        for item in old {
            let Object {
                global_id, name, ..
            } = object(item);
            let counterpart = unpaired
                .remove(&global_id)
                .or_else(|| unpaired.remove(ids_by_name.get(name?)?));
            match counterpart {
                Some(counterpart) => pairs.push((item, counterpart)),
                None => removed.push(item),
            }
        }
        let added = new
            .iter()
            .filter(|item| unpaired.contains_key(&object(item).global_id))
            .collect();
        Self {
            pairs,
            removed,
            added,
        }
    }
}

/// By name, the ids that only `new` has. Of several with one name, the first counts.
fn new_ids_by_name<'a, T>(
    old: &[T],
    new: &'a [T],
    object: fn(&T) -> Object<'_>,
) -> FxHashMap<&'a str, GlobalId> {
    let old_ids: FxHashSet<GlobalId> = old.iter().map(|item| object(item).global_id).collect();
    let mut ids = FxHashMap::default();
    for Object {
        global_id, name, ..
    } in new.iter().map(object)
    {
        if let Some(name) = name
            && !old_ids.contains(&global_id)
        {
            ids.entry(name).or_insert(global_id);
        }
    }
    ids
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::data::Element;

    #[test]
    fn an_id_goes_before_a_name() {
        let element = |id, name| Element {
            global_id: GlobalId::from_u128(id),
            ..Element::new(name, "IfcSign")
        };
        let old = [element(1, "a"), element(2, "b"), element(3, "c")];
        let new = [element(2, "a"), element(4, "c"), element(5, "c")];
        let pairing = Pairing::new(&old, &new, Element::object, PairBy::IdThenName);
        assert_eq!(pairing.pairs, [(&old[1], &new[0]), (&old[2], &new[1])]);
        assert_eq!(pairing.removed, [&old[0]]);
        assert_eq!(pairing.added, [&new[2]]);
        let by_id = Pairing::new(&old, &new, Element::object, PairBy::Id);
        assert_eq!(by_id.pairs, [(&old[1], &new[0])]);
    }
}

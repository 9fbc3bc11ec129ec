//! Which ids are taken, and what hangs on each element.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::data::{GlobalId, LocatedElement, Model};

/// The links of a model, seen from their targets. Entries are never taken out, so whoever follows
/// one checks that it still holds.
#[derive(Clone, Debug, Default)]
pub(super) struct Links {
    /// The ids of removed objects stay, so that an old id never finds a new element.
    taken: FxHashSet<GlobalId>,
    /// How many stand-ins have been tried for each derived id that was taken.
    repeats: FxHashMap<GlobalId, usize>,
    parts: FxHashMap<GlobalId, Vec<GlobalId>>,
    followers: FxHashMap<GlobalId, Vec<GlobalId>>,
}

impl Links {
    pub(super) fn new(model: &Model) -> Self {
        let mut links = Self::default();
        for object in model.objects() {
            links.enter(object.global_id, object.parent);
        }
        for element in &model.located_elements {
            for referent in element.positions().filter_map(|position| position.referent) {
                let followers = links.followers.entry(referent).or_default();
                followers.push(element.global_id);
            }
        }
        links
    }

    /// Gives a new element an id that follows from what it is, as a table's product gets one.
    pub(super) fn identify(&mut self, element: &mut LocatedElement) {
        let own = element.id_from_content_and_orientation();
        element.global_id = own;
        while self.taken.contains(&element.global_id) {
            let count = self.repeats.entry(own).or_default();
            *count += 1;
            element.global_id = own.repeated(*count);
        }
        self.enter(element.global_id, element.parent);
    }

    /// The objects whose parent is or was `id`.
    pub(super) fn parts(&self, id: GlobalId) -> &[GlobalId] {
        self.parts.get(&id).map_or(&[], Vec::as_slice)
    }

    /// The elements that are or were measured from `id`.
    pub(super) fn followers(&self, id: GlobalId) -> &[GlobalId] {
        self.followers.get(&id).map_or(&[], Vec::as_slice)
    }

    fn enter(&mut self, id: GlobalId, parent: Option<GlobalId>) {
        self.taken.insert(id);
        if let Some(parent) = parent {
            self.parts.entry(parent).or_default().push(id);
        }
    }
}

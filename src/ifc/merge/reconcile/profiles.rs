//! Pairs the further profiles of two versions of an alignment.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::carry::{APPROXIMATED, profile_gap};
use crate::model::{GlobalId, VerticalAlignment};

/// Finds each further profile of the base once: by its id, by its name, or else by its place.
pub(super) struct ProfileFinder<'a> {
    profiles: &'a [VerticalAlignment],
    by_id: FxHashMap<GlobalId, usize>,
    by_name: FxHashMap<&'a str, usize>,
    taken: FxHashSet<usize>,
}

impl<'a> ProfileFinder<'a> {
    pub(super) fn new(profiles: &'a [VerticalAlignment]) -> Self {
        let places = || profiles.iter().zip(0..);
        let with_id = places().filter(|(it, _)| !it.global_id.is_nil());
        let named = places().filter_map(|(it, place)| Some((it.name.as_deref()?, place)));
        Self {
            profiles,
            by_id: with_id.map(|(it, place)| (it.global_id, place)).collect(),
            by_name: named.collect(),
            taken: FxHashSet::default(),
        }
    }

    /// The place of the base's version of `profile`, which is at `index` in its own list.
    pub(super) fn take(&mut self, profile: &VerticalAlignment, index: usize) -> Option<usize> {
        let there = self.profiles.get(index);
        let is_namesake = there.is_some_and(|it| it.name == profile.name);
        // LandXML makes up a name for a profile that has none.
        let is_renamed =
            there.is_some_and(|it| it.name.is_none() || profile_gap(it, profile) <= APPROXIMATED);
        let name = profile.name.as_deref();
        let places = [
            self.by_id.get(&profile.global_id).copied(),
            is_namesake.then_some(index),
            name.and_then(|name| self.by_name.get(name).copied()),
            is_renamed.then_some(index),
        ];
        let mut places = places.into_iter().flatten();
        places.find(|place| self.taken.insert(*place))
    }
}

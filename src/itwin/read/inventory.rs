//! Which BIS elements have a place in the model, and under which GlobalIds.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::groups::LocatedGroup;
use super::instance::EcInstance;
use crate::error::Error;
use crate::itwin::classes;
use crate::itwin::extension::{GeneratedElement, derived_id};
use crate::model::{Fault, GlobalId};

/// One of the model's lists of elements with no location.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ModelList {
    Types,
    DesignAlignments,
    Elements,
}

/// The correspondence between a dump and the model that is being read from it.
pub(super) struct Inventory<'a> {
    project: GlobalId,
    /// The host of each locator, by the locator's id.
    hosts: FxHashMap<&'a str, EcInstance<'a>>,
    /// The ids of the elements that are an object of the model, or a part of one.
    used: FxHashSet<&'a str>,
    /// The elements with no location that the model needs, in the order of their first mention.
    required: IndexMap<&'a str, (EcInstance<'a>, ModelList)>,
    /// What each object of the model was read from.
    sources: FxHashMap<GlobalId, EcInstance<'a>>,
}

impl<'a> Inventory<'a> {
    /// An inventory in which only the members of `groups` have a place.
    pub(super) fn new(project: GlobalId, groups: &[LocatedGroup<'a>]) -> Self {
        let mut hosts = FxHashMap::default();
        let mut used = FxHashSet::default();
        for group in groups {
            used.insert(group.host.id());
            for locator in &group.locators {
                used.insert(locator.id());
                hosts.insert(locator.id(), group.host);
            }
        }
        Self {
            project,
            hosts,
            used,
            required: IndexMap::new(),
            sources: FxHashMap::default(),
        }
    }

    /// The element's federation GUID, or else an id derived from its id in the iModel.
    pub(super) fn global_id(&self, element: EcInstance<'_>) -> GlobalId {
        let derived = || derived_id(self.project, element.id());
        element.federation_guid().unwrap_or_else(derived)
    }

    /// The element that stands for `element` in the model: its host, if it is a locator.
    pub(super) fn host(&self, element: EcInstance<'a>) -> EcInstance<'a> {
        self.hosts.get(element.id()).copied().unwrap_or(element)
    }

    /// Whether `set` is the one that we write for design alignments that are in no set.
    pub(super) fn is_generated_set(&self, set: EcInstance<'_>) -> bool {
        self.global_id(set) == GeneratedElement::DesignAlignments.of(self.project)
    }

    /// Notes that `element` is read as an object of the model, and returns that object's id.
    pub(super) fn add_object(&mut self, element: EcInstance<'a>) -> GlobalId {
        let id = self.global_id(element);
        self.sources.insert(id, element);
        self.mark_used(element);
        id
    }

    /// Notes that `element` is read as a layout. Its id is nil if it is the `generated` one, which
    /// we write for a layout that has none.
    pub(super) fn add_layout(&mut self, element: EcInstance<'a>, generated: GlobalId) -> GlobalId {
        self.mark_used(element);
        match self.global_id(element) {
            id if id == generated => GlobalId::default(),
            id => id,
        }
    }

    pub(super) fn mark_used(&mut self, element: EcInstance<'a>) {
        self.used.insert(element.id());
    }

    pub(super) fn is_used(&self, element: EcInstance<'_>) -> bool {
        self.used.contains(element.id())
    }

    /// The id by which the model refers to `element`. Unless the element has a place already, it is
    /// queued to be read into `list`.
    pub(super) fn require(&mut self, element: EcInstance<'a>, list: ModelList) -> GlobalId {
        let element = self.host(element);
        if !self.is_used(element) && !element.is(classes::ALIGNMENT) {
            self.required.entry(element.id()).or_insert((element, list));
        }
        self.global_id(element)
    }

    /// The entry at `index` in the queue of [`Self::require`].
    pub(super) fn required(&self, index: usize) -> Option<(EcInstance<'a>, ModelList)> {
        self.required.get_index(index).map(|(_, entry)| *entry)
    }

    /// The element that an object of the model was read from.
    pub(super) fn source(&self, object: GlobalId) -> Option<EcInstance<'a>> {
        self.sources.get(&object).copied()
    }

    /// The fault's error, pointing at the props of the object that has the fault.
    pub(super) fn locate(&self, fault: Fault) -> Error {
        match self.source(fault.id) {
            Some(source) => source.point_at(fault.error),
            None => fault.error,
        }
    }
}

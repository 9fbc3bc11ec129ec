//! The file that is judged, and what has been worked out about its instances.
//!
//! Any number of instances may refer to one large record, or to the head of one long chain. What
//! the rules ask of those is remembered here, which keeps the work in proportion to the file.

use std::sync::atomic::AtomicU8;
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::memo::SharedMemo;
use crate::schema::{Edition, EntityType};
use crate::step::{Document, ParameterSpans, Slot};

pub(super) struct JudgedFile<'a> {
    pub(super) document: &'a Document,
    pub(super) edition: Edition,
    /// The entity of each of the document's type names, if the edition has it.
    pub(super) entities: Vec<Option<&'static EntityType>>,
    pub(super) known: KnownAnswers,
}

/// The surfaces that a curve lies on.
pub(super) type SurfaceSet = SmallVec<[Slot; 2]>;

#[derive(Default)]
pub(super) struct KnownAnswers {
    /// A cell for each instance, as `dimension` encodes it.
    pub(super) dimensions: OnceLock<Vec<AtomicU8>>,
    /// Where the attributes of a large record stand, unless it is unreadable.
    pub(super) spans: SharedMemo<Slot, Option<Arc<ParameterSpans>>>,
    /// What a search through a list of a large record found, by the search's name.
    pub(super) searches: SharedMemo<(Slot, &'static str), Option<Slot>>,
    /// The length of a large record's list, by the attribute's name.
    pub(super) lengths: SharedMemo<(Slot, &'static str), Option<usize>>,
    /// The values of a large IfcPropertyEnumeration, as a file spells them.
    pub(super) enumerations: SharedMemo<Slot, Option<Arc<FxHashSet<String>>>>,
    /// The property sets that a large relationship assigns.
    pub(super) assigned_sets: SharedMemo<Slot, Option<Arc<SetsByName>>>,
    /// Two property sets with one name among those of several large relationships.
    pub(super) namesakes: SharedMemo<Vec<Slot>, Option<[Slot; 2]>>,
    pub(super) surfaces: SharedMemo<Slot, Option<SurfaceSet>>,
    /// A hash of an instance's values, and of those of everything that it refers to.
    pub(super) digests: SharedMemo<Slot, Option<u64>>,
}

/// Property sets, of which the first of each name is kept.
#[derive(Default)]
pub(super) struct SetsByName {
    pub(super) first: FxHashMap<String, Slot>,
    /// The first two that share a name.
    pub(super) namesakes: Option<[Slot; 2]>,
}

impl<'a> JudgedFile<'a> {
    pub(super) fn new(document: &'a Document, edition: Edition) -> Self {
        let names = document.type_names();
        Self {
            document,
            edition,
            entities: names.map(|name| edition.schema().entity(name)).collect(),
            known: KnownAnswers::default(),
        }
    }

    /// Whether any instance is of the entity `name` or a subtype.
    pub(super) fn uses(&self, name: &str) -> bool {
        self.entities.iter().flatten().any(|own| own.is_a(name))
    }

    /// The instances of the entity `name` and its subtypes, in the order of the file.
    pub(super) fn slots_of(&self, name: &str) -> Vec<Slot> {
        let is_wanted = |entity: &Option<&EntityType>| entity.is_some_and(|own| own.is_a(name));
        let wanted: Vec<bool> = self.entities.iter().map(is_wanted).collect();
        let slots = self.document.slots();
        slots
            .filter(|&slot| wanted[self.document.type_index(slot)])
            .collect()
    }
}

impl SetsByName {
    /// A set that is added twice is no namesake of itself.
    pub(super) fn add(&mut self, name: String, set: Slot) {
        let first = *self.first.entry(name).or_insert(set);
        if first != set {
            self.namesakes.get_or_insert([first, set]);
        }
    }
}

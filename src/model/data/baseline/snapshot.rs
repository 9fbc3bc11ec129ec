//! The facts of a whole model, and their form in the model file.

use std::fmt;
use std::sync::Arc;

use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap};
use serde::{Deserialize, Serialize};

use super::digest::Digest;
use super::fact::Fact;
use super::fields::{Fields, Listed, ModelHeader};
use super::stored::{FactList, Label};
use crate::model::data::defaults::is_default;
use crate::model::data::global_id::GlobalId;
use crate::model::data::property::PropertySet;
use crate::threads::Spread;

/// How many objects one task digests.
const OBJECTS_PER_TASK: usize = 2048;

type FactTable = IndexMap<Label, FactList, FxBuildHasher>;

/// What the model was when it was read, as hashes. By these a merge tells the model's edits from
/// later changes of the base. Leave it as it is when you edit, or delete all of it: then whatever
/// differs from the base is an edit.
#[derive(Clone, Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, default)]
pub(crate) struct Baseline {
    /// What the model was read from.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) source: Option<SourceKind>,
    /// Whether the source is a design of its own, and so was not written from another model.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) original: bool,
    /// The objects that were skipped as unsound since. Their absence is no edit.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) skipped: Vec<GlobalId>,
    /// The plans that were revised while all along them was to stay. A merge leaves in place what
    /// the base has built on their curves, such as swept solids.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) pinned: Vec<GlobalId>,
    /// The plans that got new geometry with no word on whether things follow it. A merge warns of
    /// what the base has built on their curves.
    #[serde(skip)]
    pub(crate) undecided: Vec<GlobalId>,
    /// For each object, the hashes of its fields, and the labels of its property sets.
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    objects: Arc<FactTable>,
    /// For each distinct property set, the hashes of its properties.
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    sets: Arc<FactTable>,
}

/// The kind of a model's source, which says what it can have held.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
pub(crate) enum SourceKind {
    /// An IFC file, taken to be an earlier state of the base.
    Ifc,
    /// The same, read without its property sets.
    IfcWithoutProperties,
    /// iTwin props, which hold every object.
    Itwin,
    /// A file that is no earlier state of the base, and of which parts were skipped.
    Excerpt,
    /// LandXML, which holds some alignments and their stations.
    LandXml,
    /// The tables of an alignment.
    Tables,
    /// A model file of version 1, which has no hashes, and lacks what has been read since.
    Version1,
}

/// The facts of some objects, in the model's order.
#[derive(Default)]
struct DigestedObjects {
    objects: Vec<(Label, FactList)>,
    sets: Vec<(Label, FactList)>,
}

impl Baseline {
    /// A baseline that has no objects yet.
    pub(in crate::model::data) fn new(source: SourceKind, header: &ModelHeader) -> Self {
        let facts = FactList {
            facts: header.field_facts().collect(),
            sets: Box::default(),
        };
        let project = (label_of(header.project.global_id), facts);
        Self {
            source: Some(source),
            objects: Arc::new(FactTable::from_iter([project])),
            ..Self::default()
        }
    }

    pub(in crate::model::data) fn add(&mut self, list: &[impl Listed]) {
        let chunks = list.par_chunks(OBJECTS_PER_TASK).spread(1);
        let chunks: Vec<_> = chunks.map(DigestedObjects::new).collect();
        let objects = Arc::make_mut(&mut self.objects);
        objects.reserve(list.len());
        for chunk in chunks {
            objects.extend(chunk.objects);
            Arc::make_mut(&mut self.sets).extend(chunk.sets);
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        let has_marks = !(self.skipped.is_empty() && self.pinned.is_empty());
        self.source.is_none() && !has_marks && !self.has_facts()
    }

    /// Has a merge leave in place what is built on the plan of `owner`.
    pub(crate) fn pin(&mut self, owner: GlobalId) {
        if !self.pinned.contains(&owner) {
            self.pinned.push(owner);
        }
    }

    pub(crate) fn has_facts(&self) -> bool {
        !self.objects.is_empty()
    }

    pub(crate) fn has(&self, id: GlobalId) -> bool {
        self.objects.contains_key(&label_of(id))
    }

    /// The facts that the object had, those of its properties included.
    pub(crate) fn facts_of(&self, id: GlobalId) -> impl Iterator<Item = Fact> {
        let object = self.objects.get(&label_of(id));
        let labels = object.into_iter().flat_map(|object| &object.sets);
        let sets = labels.filter_map(|label| self.sets.get(label));
        let lists = object.into_iter().chain(sets);
        lists.flat_map(|list| list.facts.iter().copied())
    }

    pub(crate) fn has_same_facts(&self, other: &Self) -> bool {
        self.objects == other.objects
    }
}

/// A baseline is no part of what a model says, so it never tells two models apart.
impl PartialEq for Baseline {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl fmt::Debug for Baseline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Baseline").finish_non_exhaustive()
    }
}

impl DigestedObjects {
    fn new(objects: &[impl Listed]) -> Self {
        let mut digested = Self::default();
        // Thousands of objects share one set, which is known by its address.
        let mut known: FxHashMap<(*const PropertySet, &str), Label> = FxHashMap::default();
        for object in objects {
            let common = object.common();
            let sets = common.property_sets.0.iter().map(|(name, set)| {
                let label = known.entry((Arc::as_ptr(set), name));
                *label.or_insert_with(|| digested.add_set(name, set))
            });
            let list = FactList {
                sets: sets.collect(),
                facts: object.field_facts().collect(),
            };
            digested.objects.push((label_of(common.global_id), list));
        }
        digested
    }

    fn add_set(&mut self, name: &str, set: &PropertySet) -> Label {
        let properties = set.iter();
        let list = FactList {
            facts: properties
                .map(|(key, property)| Fact::of_property(name, key, property))
                .collect(),
            sets: Box::default(),
        };
        let words = list.facts.iter().map(|fact| fact.0);
        let label = Label(words.fold(Digest::EMPTY, Digest::word).finish());
        self.sets.push((label, list));
        label
    }
}

/// An object is listed under a hash of its id, so that a search for the id finds only its uses.
fn label_of(id: GlobalId) -> Label {
    Label(Digest::of(&id).finish())
}

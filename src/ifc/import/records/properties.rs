//! The property sets of objects.
//!
//! Exporters repeat a few sets for thousands of products, as one instance or as many with the same
//! text. A [`PropertyCache`] knows a set by either, so that it is parsed once and then shared.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::property_value::read_property;
use crate::error::{Error, Result};
use crate::graph::{Entity, Graph, Relation};
use crate::ifc::extension;
use crate::ifc::import::source::SourceFile;
use crate::ifc::link_kind::property_definitions;
use crate::ifc::units::FileUnits;
use crate::instance_id::InstanceId;
use crate::model::{PropertySet, PropertySets};
use crate::threads::Spread;

/// The bytes that one thread searches at a time for the name of the private set.
const SEARCH_CHUNK: usize = 1 << 22;

/// The bytes of a property's record. A longer one is seldom repeated, and not worth copying.
const LONGEST_CACHED: usize = 512;

/// The standard's sets that bear on stations. They are known in any letter case.
const STATION_SETS: [&str; 2] = [extension::STATIONING, extension::MeasuringMethod::SET];

/// Which property sets to read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PropertyScope {
    All,
    /// Only those that bear on geometry: the [`STATION_SETS`] and the private set.
    GeometryOnly,
}

/// What a flawed property in `Pset_Stationing` leads to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum FlawedStation {
    /// An error, because a referent's station may be lost with the property.
    Refuse,
    LeaveOut,
}

#[derive(Clone)]
struct NamedSet {
    name: Arc<str>,
    properties: Arc<PropertySet>,
}

/// One thread's memory of the sets that it has read. `None` stands for a set with nothing to keep.
#[derive(Default)]
pub(crate) struct PropertyCache {
    by_instance: FxHashMap<(InstanceId, FlawedStation), Option<NamedSet>>,
    by_spelling: FxHashMap<Vec<u8>, Option<NamedSet>>,
}

/// Reads the property sets of objects.
pub(crate) struct PropertyReader<'g> {
    pub scope: PropertyScope,
    /// Whether the file has the private set of [`extension`] anywhere.
    pub is_extended: bool,
    graph: &'g Graph<'g>,
    units: FileUnits,
    definitions: OnceLock<Relation>,
    /// The first error of each set that could not be read whole. Threads meet the sets in any
    /// order, so the errors are gathered here and reported at the end.
    flaws: Mutex<BTreeMap<InstanceId, Error>>,
}

impl<'g> PropertyReader<'g> {
    pub(super) fn new(source: &SourceFile<'g>, scope: PropertyScope) -> Self {
        Self {
            scope,
            is_extended: names_private_set(source.graph.document().bytes()),
            graph: source.graph,
            units: source.units.clone(),
            definitions: OnceLock::new(),
            flaws: Mutex::default(),
        }
    }

    /// Whether the sets of other objects than referents are looked at.
    pub(super) fn reads_every_object(&self) -> bool {
        self.scope == PropertyScope::All || self.is_extended
    }

    /// The index from sets to objects. Building it is parallel, so the first call must not come
    /// from inside a parallel loop.
    pub(crate) fn definitions(&self) -> &Relation {
        self.definitions
            .get_or_init(|| property_definitions(self.graph))
    }

    pub(super) fn definitions_if_indexed(&self) -> Option<&Relation> {
        self.definitions.get()
    }

    /// The private set of an object whose other sets the model does not keep, such as a segment.
    pub(super) fn extension_of(&self, object: InstanceId) -> Option<Arc<PropertySet>> {
        if !self.is_extended {
            return None;
        }
        self.definitions().relating(object).find_map(|link| {
            let cache = &mut PropertyCache::default();
            let set = self
                .read_set(link.other, FlawedStation::LeaveOut, cache)
                .ok()??;
            (&*set.name == extension::SET).then_some(set.properties)
        })
    }

    /// Whether an object has any set but the private one.
    pub(crate) fn has_user_sets(&self, object: InstanceId) -> bool {
        let private = usize::from(self.extension_of(object).is_some());
        self.definitions().relating(object).count() > private
    }

    /// The sets of an object, with those of one name joined. A flaw is an error only on a referent.
    pub(super) fn sets_of(
        &self,
        object: &Entity<'_>,
        cache: &mut PropertyCache,
    ) -> Result<PropertySets> {
        let mut sets = PropertySets::default();
        let on_flaw = if object.is_a("IfcReferent") {
            FlawedStation::Refuse
        } else if self.reads_every_object() || self.may_have_method(object) {
            FlawedStation::LeaveOut
        } else {
            return Ok(sets);
        };
        let attached = self
            .definitions()
            .relating(object.id())
            .map(|link| link.other);
        for id in object.references("HasPropertySets").chain(attached) {
            match self.cached_set(id, on_flaw, cache) {
                Ok(Some(set)) => add_set(&mut sets, set),
                Ok(None) => {}
                Err(error) if on_flaw == FlawedStation::Refuse => {
                    let referent = object.id();
                    return Err(
                        error.context(format_args!("the properties of the referent {referent}"))
                    );
                }
                Err(error) => self.note_flaw(id, error),
            }
        }
        Ok(sets)
    }

    /// Whether `object` is an alignment, whose referencing method bears on its referents. A file
    /// with no referent has not had its sets indexed.
    fn may_have_method(&self, object: &Entity<'_>) -> bool {
        self.definitions_if_indexed().is_some() && object.is_a("IfcAlignment")
    }

    /// The errors of the sets that were read in part or not at all, in order of number.
    pub(crate) fn flaws(&self) -> Vec<Error> {
        let flaws = self.flaws.lock().unwrap_or_else(PoisonError::into_inner);
        flaws.values().cloned().collect()
    }

    fn note_flaw(&self, set: InstanceId, error: Error) {
        let mut flaws = self.flaws.lock().unwrap_or_else(PoisonError::into_inner);
        flaws.entry(set).or_insert(error);
    }

    fn cached_set(
        &self,
        id: InstanceId,
        on_flaw: FlawedStation,
        cache: &mut PropertyCache,
    ) -> Result<Option<NamedSet>> {
        if let Some(known) = cache.by_instance.get(&(id, on_flaw)) {
            return Ok(known.clone());
        }
        let set = self.read_set(id, on_flaw, cache)?;
        cache.by_instance.insert((id, on_flaw), set.clone());
        Ok(set)
    }

    /// `None` for a set that is empty or out of scope, and for a set of quantities.
    fn read_set(
        &self,
        id: InstanceId,
        on_flaw: FlawedStation,
        cache: &mut PropertyCache,
    ) -> Result<Option<NamedSet>> {
        if self
            .graph
            .type_of(id)
            .is_some_and(|known| !known.is_a("IfcPropertySet"))
        {
            return Ok(None);
        }
        let set = self.graph.get(id)?;
        let name = set.text("Name").unwrap_or_default();
        let of_stations = STATION_SETS
            .into_iter()
            .find(|known| known.eq_ignore_ascii_case(name));
        let name = of_stations.unwrap_or(name);
        let is_stationing = name == extension::STATIONING;
        if !(self.scope == PropertyScope::All || of_stations.is_some() || name == extension::SET) {
            return Ok(None);
        }
        let mut spelling = self.spelling(name, &set);
        if let Some(known) = spelling.as_ref().and_then(|key| cache.by_spelling.get(key)) {
            return Ok(known.clone());
        }
        let mut properties = PropertySet::default();
        for property in set.follow_each("HasProperties") {
            match property.and_then(|property| self.add_property(&mut properties, &property)) {
                Ok(()) => {}
                Err(error) if is_stationing && on_flaw == FlawedStation::Refuse => {
                    return Err(error);
                }
                Err(error) => {
                    self.note_flaw(id, error);
                    // A flawed set is not remembered, so that each repeat of it is reported too.
                    spelling = None;
                }
            }
        }
        let read = (!properties.is_empty()).then(|| NamedSet {
            name: name.into(),
            properties: Arc::new(properties),
        });
        if let Some(spelling) = spelling {
            cache.by_spelling.insert(spelling, read.clone());
        }
        Ok(read)
    }

    fn add_property(&self, set: &mut PropertySet, property: &Entity<'_>) -> Result<()> {
        if let Some(value) = read_property(property, &self.units)? {
            set.insert(property.text("Name").unwrap_or_default().into(), value);
        }
        Ok(())
    }

    /// A key that is equal for sets with the same text: the name and the records of the properties
    /// without their numbers, each after its length.
    fn spelling(&self, name: &str, set: &Entity<'_>) -> Option<Vec<u8>> {
        let document = self.graph.document();
        let mut spelling = Vec::with_capacity(LONGEST_CACHED / 4);
        let mut add = |text: &[u8]| {
            spelling.extend_from_slice(&text.len().to_le_bytes());
            spelling.extend_from_slice(text);
        };
        add(name.as_bytes());
        for property in set.value("HasProperties").as_list()? {
            let text = document.text(document.find(property.as_reference()?)?);
            if text.len() > LONGEST_CACHED {
                return None;
            }
            add(&text[memchr::memchr(b'=', text)?..]);
        }
        Some(spelling)
    }
}

/// A search of the bytes spares a file that lacks the private set from having its sets parsed.
fn names_private_set(bytes: &[u8]) -> bool {
    let finder = memchr::memmem::Finder::new(extension::SET);
    let starts = (0..bytes.len()).into_par_iter().step_by(SEARCH_CHUNK);
    starts.spread(1).any(|start| {
        let end = bytes.len().min(start + SEARCH_CHUNK + extension::SET.len());
        finder.find(&bytes[start..end]).is_some()
    })
}

/// Adds a set, or its properties to an earlier set of the same name.
fn add_set(sets: &mut PropertySets, set: NamedSet) {
    match sets.0.get_mut(&set.name) {
        Some(earlier) => {
            let properties = set.properties.iter();
            Arc::make_mut(earlier)
                .extend(properties.map(|(name, value)| (name.clone(), value.clone())));
        }
        None => {
            sets.0.insert(set.name, set.properties);
        }
    }
}

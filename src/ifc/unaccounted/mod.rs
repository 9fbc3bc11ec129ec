//! What an IFC file holds that its model does not account for.
//!
//! The model is exported, and the file is held against that export. Whatever the file has more of
//! would be lost by writing it anew: instances of an entity, values of an attribute, texts or
//! comments. So no list of what the model lacks is needed, and none can be incomplete.

mod own_output;

use std::hash::BuildHasher;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use own_output::{OwnOutput, is_in_order_of};

use crate::error::Result;
use crate::ifc::axes::Axes;
use crate::ifc::export::ExportOptions;
use crate::ifc::extension;
use crate::instance_id::InstanceId;
use crate::model::Network;
use crate::report::Report;
use crate::schema::Edition;
use crate::step::{Document, Slot, Value};
use crate::threads;
use crate::warning::Warnings;

/// Entities that mean nothing without an instance that uses them. One exporter shares them where
/// another repeats them.
const MERE_COORDINATES: [&str; 5] = [
    "IFCAXIS2PLACEMENT2D",
    "IFCAXIS2PLACEMENT3D",
    "IFCCARTESIANPOINT",
    "IFCDIRECTION",
    "IFCVECTOR",
];

/// The instances of one entity.
#[derive(Default)]
struct EntityCensus {
    instances: usize,
    /// For each attribute, the number of values that all instances have for it.
    values: Vec<usize>,
    /// A hash of each text and choice, with its attribute.
    words: FxHashSet<u64>,
}

/// How a file compares with an export of its own model.
#[derive(Default)]
pub(crate) struct Unaccounted {
    /// What the file has more of, as plural nouns and counts.
    pub(crate) surplus: Vec<(String, usize)>,
    /// Whether the file is anything but an export that nothing has been added to.
    pub(crate) is_edited: bool,
}

/// Holds `document` against an export of `network`, which is its model.
pub(crate) fn unaccounted(document: &Document, network: &Network<'_>) -> Result<Unaccounted> {
    let options = ExportOptions {
        unit: &network.model.units.length,
        time_stamp: "",
        axes: Axes::Auto,
    };
    let mut bytes = Vec::new();
    options.export(network, &mut bytes, &mut Report::default())?;
    let exported = Document::parse(bytes, &mut Warnings::default())?;
    if instance_texts(document).eq(instance_texts(&exported)) {
        return Ok(Unaccounted::default());
    }
    let own = OwnOutput::new(document, network.model);
    Ok(Unaccounted {
        surplus: surplus(document, &exported, own.as_ref())?,
        is_edited: own.is_none() || !is_in_order_of(document, &exported),
    })
}

fn instance_texts(document: &Document) -> impl Iterator<Item = &[u8]> {
    document.slots().map(|slot| document.text(slot))
}

fn surplus(
    document: &Document,
    exported: &Document,
    own: Option<&OwnOutput>,
) -> Result<Vec<(String, usize)>> {
    let (found, written) = threads::join(|| census(document, own), || census(exported, None));
    let (found, written) = (found?, written?);

    let mut surplus = Vec::new();
    let none = EntityCensus::default();
    for (entity, census) in &found {
        let count = census.surplus_over(written.get(entity).unwrap_or(&none));
        if count > 0 {
            surplus.push((format!("data of {}", spelt(entity)), count));
        }
    }
    let comments = comment_count(document).saturating_sub(comment_count(exported));
    if comments > 0 {
        surplus.push(("comments".into(), comments));
    }
    Ok(surplus)
}

impl EntityCensus {
    fn add(&mut self, values: &[Value<'_>], is_rooted: bool) {
        self.instances += 1;
        self.values.resize(self.values.len().max(values.len()), 0);
        // An export derives the GlobalIds of relationships and sets anew.
        for (position, value) in values.iter().enumerate().skip(usize::from(is_rooted)) {
            self.add_value(position, value);
        }
    }

    fn add_value(&mut self, position: usize, value: &Value<'_>) {
        match value.untyped() {
            Value::Unset | Value::Derived => {}
            Value::List(members) => {
                for member in members {
                    self.add_value(position, member);
                }
            }
            Value::String(word) | Value::Enum(word) => {
                self.words.insert(FxBuildHasher.hash_one((position, word)));
            }
            _ => self.values[position] += 1,
        }
    }

    /// The least number of instances that have something which `other` lacks.
    fn surplus_over(&self, other: &Self) -> usize {
        let others = other.values.iter().chain(std::iter::repeat(&0));
        let has_more_values = self
            .values
            .iter()
            .zip(others)
            .any(|(own, other)| own > other);
        let has_more = has_more_values || !self.words.is_subset(&other.words);
        let instances = self.instances.saturating_sub(other.instances);
        instances.max(usize::from(has_more))
    }
}

fn census<'d>(
    document: &'d Document,
    own: Option<&OwnOutput>,
) -> Result<IndexMap<&'d str, EntityCensus>> {
    let private = private_instances(document)?;
    let mut is_rooted: FxHashMap<&str, bool> = FxHashMap::default();
    let mut entities: IndexMap<&str, EntityCensus> = IndexMap::new();
    for slot in document.slots() {
        let name = document.type_name(slot);
        if MERE_COORDINATES.contains(&name) || private.contains(&document.id(slot)) {
            continue;
        }
        let is_rooted = *is_rooted.entry(name).or_insert_with(|| {
            let entity = Edition::Add2.schema().entity(name);
            entity.is_some_and(|entity| entity.is_a("IfcRoot"))
        });
        let mut values = document.values(slot)?;
        if let Some(own) = own {
            if own.is_former_form(document, name, &values) {
                continue;
            }
            own.unset_reworded(name, &mut values);
        }
        entities.entry(name).or_default().add(&values, is_rooted);
    }
    Ok(entities)
}

/// The private sets, with their properties and relationships. They only repeat the model, and what
/// they have to hold differs from release to release.
fn private_instances(document: &Document) -> Result<FxHashSet<InstanceId>> {
    let mut private = FxHashSet::default();
    for slot in slots_of(document, "IFCPROPERTYSET") {
        let values = document.values(slot)?;
        if values
            .iter()
            .any(|value| value.as_str() == Some(extension::SET))
        {
            private.insert(document.id(slot));
            document.references(slot, |property| {
                private.insert(property);
            });
        }
    }
    for slot in slots_of(document, "IFCRELDEFINESBYPROPERTIES") {
        let values = document.values(slot)?;
        let set = values.last().and_then(Value::as_reference);
        if set.is_some_and(|set| private.contains(&set)) {
            private.insert(document.id(slot));
        }
    }
    Ok(private)
}

fn slots_of<'d>(document: &'d Document, entity: &'d str) -> impl Iterator<Item = Slot> + 'd {
    document
        .slots()
        .filter(move |&slot| document.type_name(slot) == entity)
}

/// Openings within strings are counted too, in the file and in the export alike.
fn comment_count(document: &Document) -> usize {
    memchr::memmem::find_iter(document.bytes(), b"/*").count()
}

/// The name of an entity as the schema spells it.
fn spelt(upper: &str) -> &str {
    let entity = Edition::Add2.schema().entity(upper);
    entity.map_or(upper, |entity| entity.name())
}

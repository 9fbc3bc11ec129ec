//! Edits to the instances of a file, with a count of who refers to what.

use std::cell::OnceCell;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::{Error, Result};
use crate::graph::Graph;
use crate::ifc::export::node::{Item, Node, Store, blank_values, position_of, translate};
use crate::instance_id::InstanceId;
use crate::model::GlobalId;
use crate::schema::{Edition, EntityType};
use crate::step::{Edits, Value};

/// Reals that differ by less than this share are one, taken to metres and back.
const ROUNDING: f64 = 1e-14;

/// An instance as it is now.
#[derive(Clone)]
pub(crate) struct Record {
    pub(crate) entity: &'static EntityType,
    pub(crate) values: Vec<Value<'static>>,
}

pub(crate) struct Editor<'g> {
    pub(crate) graph: &'g Graph<'g>,
    /// `None` for an instance that was removed.
    changed: FxHashMap<InstanceId, Option<Record>>,
    last_number: InstanceId,
    /// Every reference of the original, as target and source, in order.
    original_references: OnceCell<Vec<(InstanceId, InstanceId)>>,
    /// How the number of references to each instance has changed.
    use_changes: FxHashMap<InstanceId, isize>,
    new_referrers: FxHashMap<InstanceId, Vec<InstanceId>>,
    /// Instances that have lost a reference, and so may be orphans.
    pub(crate) loosened: Vec<InstanceId>,
    ids: OnceCell<FxHashMap<GlobalId, InstanceId>>,
}

pub(super) fn each_reference(values: &[Value<'_>], found: &mut impl FnMut(InstanceId)) {
    for value in values {
        match value.untyped() {
            Value::Reference(number) => found(*number),
            Value::List(items) => each_reference(items, found),
            _ => {}
        }
    }
}

impl Record {
    pub(crate) fn value(&self, attribute: &str) -> &Value<'static> {
        self.entity
            .position(attribute)
            .and_then(|position| self.values.get(position))
            .unwrap_or(&Value::Unset)
    }

    pub(crate) fn references(&self, attribute: &str) -> Vec<InstanceId> {
        let mut found = Vec::new();
        each_reference(std::slice::from_ref(self.value(attribute)), &mut |number| {
            found.push(number)
        });
        found
    }
}

impl<'g> Editor<'g> {
    pub(crate) fn new(graph: &'g Graph<'g>) -> Self {
        Self {
            graph,
            changed: FxHashMap::default(),
            last_number: graph.document().max_id(),
            original_references: OnceCell::new(),
            use_changes: FxHashMap::default(),
            new_referrers: FxHashMap::default(),
            loosened: Vec::new(),
            ids: OnceCell::new(),
        }
    }

    pub(crate) fn get(&self, number: InstanceId) -> Result<Record> {
        match self.changed.get(&number) {
            Some(record) => record.clone().ok_or_else(|| {
                Error::invalid(format_args!("{number} is needed, but the edits remove it"))
            }),
            None => self.original(number),
        }
    }

    fn original(&self, number: InstanceId) -> Result<Record> {
        let instance = self.graph.get(number)?;
        let entity = instance.entity_type().ok_or_else(|| {
            instance.error("the edits have to change this instance, but its entity is unknown")
        })?;
        let mut values: Vec<_> = instance
            .values()
            .iter()
            .cloned()
            .map(Value::into_owned)
            .collect();
        values.resize(values.len().max(entity.attributes().len()), Value::Unset);
        Ok(Record { entity, values })
    }

    /// `None` if it is not there, or no longer.
    pub(crate) fn type_of(&self, number: InstanceId) -> Option<&'static EntityType> {
        self.changed.get(&number).map_or_else(
            || self.graph.type_of(number),
            |record| record.as_ref().map(|record| record.entity),
        )
    }

    pub(crate) fn is_a(&self, number: InstanceId, entity: &str) -> bool {
        self.type_of(number).is_some_and(|known| known.is_a(entity))
    }

    pub(super) fn is_removed(&self, number: InstanceId) -> bool {
        matches!(self.changed.get(&number), Some(None))
    }

    /// The instance of the original that has this GlobalId.
    pub(crate) fn find(&self, id: GlobalId) -> Option<InstanceId> {
        let graph = self.graph;
        let id_of = |number: InstanceId| {
            Some((
                GlobalId::decode(graph.get(number).ok()?.text("GlobalId")?)?,
                number,
            ))
        };
        let all = || {
            graph
                .instances_of("IfcRoot")
                .into_par_iter()
                .rev()
                .filter_map(id_of)
                .collect::<Vec<_>>()
                .into_iter()
                .collect()
        };
        self.ids.get_or_init(all).get(&id).copied()
    }

    fn original_referrers(&self, target: InstanceId) -> &[(InstanceId, InstanceId)] {
        let document = self.graph.document();
        let all = self.original_references.get_or_init(|| {
            let slots: Vec<_> = document.slots().collect();
            let of_chunk = |chunk: &[crate::step::Slot]| {
                let mut found = Vec::new();
                chunk.iter().for_each(|&slot| {
                    document.references(slot, |target| found.push((target, document.id(slot))))
                });
                found
            };
            let mut all: Vec<(InstanceId, InstanceId)> =
                slots.par_chunks(4096).flat_map_iter(of_chunk).collect();
            all.par_sort_unstable();
            all
        });
        &all[all.partition_point(|pair| pair.0 < target)
            ..all.partition_point(|pair| pair.0 <= target)]
    }

    /// How many references lead to an instance.
    pub(crate) fn uses(&self, number: InstanceId) -> usize {
        self.original_referrers(number)
            .len()
            .saturating_add_signed(self.use_changes.get(&number).copied().unwrap_or(0))
    }

    /// The instances that refer to `number`, or did before an edit.
    pub(crate) fn possible_referrers(
        &self,
        number: InstanceId,
    ) -> impl Iterator<Item = InstanceId> {
        let added = self
            .new_referrers
            .get(&number)
            .into_iter()
            .flatten()
            .copied();
        self.original_referrers(number)
            .iter()
            .map(|pair| pair.1)
            .chain(added)
            .filter(|source| !self.is_removed(*source))
    }

    /// Replaces an instance, or removes it without regard to those that refer to it.
    pub(crate) fn put(&mut self, number: InstanceId, record: Option<Record>) {
        let mut changes: FxHashMap<InstanceId, isize> = FxHashMap::default();
        let mut lose = |target| *changes.entry(target).or_default() -= 1;
        match (
            self.changed.get(&number),
            self.graph.document().find(number),
        ) {
            (Some(old), _) => old
                .iter()
                .for_each(|old| each_reference(&old.values, &mut lose)),
            (None, Some(slot)) => self.graph.document().references(slot, lose),
            (None, None) => {}
        }
        record.iter().for_each(|new| {
            each_reference(&new.values, &mut |target| {
                *changes.entry(target).or_default() += 1
            })
        });
        for (target, change) in changes.into_iter().filter(|(_, change)| *change != 0) {
            *self.use_changes.entry(target).or_default() += change;
            if change < 0 {
                self.loosened.push(target)
            } else {
                self.new_referrers.entry(target).or_default().push(number)
            }
        }
        self.changed.insert(number, record);
    }

    /// Sets one attribute.
    pub(crate) fn set(
        &mut self,
        number: InstanceId,
        attribute: &'static str,
        item: impl Into<Item>,
    ) -> Result<()> {
        let record = self.get(number)?;
        let node = Node::new(record.entity.name()).with(attribute, item);
        self.overlay(number, record, node, true).map(drop)
    }

    /// Makes the instance say what `node` says, under its own number, and keeps its other attributes. What it refers to
    /// is changed in place if nothing else refers to it, and copied first otherwise.
    pub(crate) fn update(&mut self, number: InstanceId, node: Node) -> Result<()> {
        let mut record = self.get(number)?;
        let wanted = node.declaration(self.edition())?;
        if wanted.name() != record.entity.name() {
            let mut values = blank_values(wanted);
            // The predefined types of one entity mean nothing to another.
            for (attribute, value) in wanted
                .attributes()
                .iter()
                .zip(&mut values)
                .filter(|(a, _)| a.name != "PredefinedType")
            {
                if *record.value(attribute.name) != Value::Unset {
                    *value = record.value(attribute.name).clone();
                }
            }
            record = Record {
                entity: wanted,
                values,
            };
            self.put(number, Some(record.clone()));
        }
        self.overlay(number, record, node, true).map(drop)
    }

    /// An instance that says what `node` says: `old` itself if it does already, or if it may be changed.
    pub(crate) fn merge(
        &mut self,
        old: Option<InstanceId>,
        node: Node,
        is_owned: bool,
    ) -> Result<InstanceId> {
        let wanted = node.declaration(self.edition())?.name();
        match old
            .and_then(|number| Some((number, self.get(number).ok()?)))
            .filter(|(_, record)| record.entity.name() == wanted)
        {
            Some((number, record)) => {
                self.overlay(number, record, node, is_owned && self.uses(number) <= 1)
            }
            None => self.add(node),
        }
    }

    fn overlay(
        &mut self,
        number: InstanceId,
        old: Record,
        node: Node,
        is_owned: bool,
    ) -> Result<InstanceId> {
        let (entity, mut values) = (old.entity, old.values.clone());
        for (name, item) in node.attributes {
            let is_zero_offset = |position: usize| {
                name.starts_with("Offset") && values[position].as_real() == Some(0.0)
            };
            match (position_of(entity, name, &item)?, entity.position(name)) {
                (Some(position), _) if item == Item::UNSET && is_zero_offset(position) => {}
                (Some(position), _) => {
                    values[position] = self.merge_item(&old.values[position], item, is_owned)?;
                    translate(entity, position, &mut values[position])?;
                }
                (None, Some(position)) => {
                    values[position] = blank_values(entity).swap_remove(position)
                }
                (None, None) => {}
            }
        }
        if values != old.values && !is_owned {
            return self.add_values(entity, values);
        }
        if values != old.values {
            self.put(number, Some(Record { entity, values }));
        }
        Ok(number)
    }

    fn merge_item(
        &mut self,
        old: &Value<'static>,
        item: Item,
        is_owned: bool,
    ) -> Result<Value<'static>> {
        let new = match (item, old) {
            (Item::Node(node), _) => {
                Value::Reference(self.merge(old.as_reference(), node, is_owned)?)
            }
            (Item::List(items), Value::List(olds)) if items.len() == olds.len() => Value::List(
                items
                    .into_iter()
                    .zip(olds)
                    .map(|(item, old)| self.merge_item(old, item, is_owned))
                    .collect::<Result<_>>()?,
            ),
            (item, _) => self.add_item(item)?,
        };
        Ok(if is_same(old, &new) { old.clone() } else { new })
    }

    /// The edits, less those that change nothing.
    pub(crate) fn into_edits(self) -> Edits {
        let mut edits = Edits::default();
        for (&number, record) in &self.changed {
            let is_original = self.graph.document().find(number).is_some();
            let is_as_before = |new: &Record| {
                self.original(number).is_ok_and(|old| {
                    old.values == new.values && old.entity.name() == new.entity.name()
                })
            };
            match record {
                None if is_original => edits.remove(number),
                Some(record) if !(is_original && is_as_before(record)) => {
                    edits.set(number, record.entity.upper_name(), record.values.clone())
                }
                _ => {}
            }
        }
        edits
    }

    /// Those of `numbers` that are still there, each once.
    pub(super) fn present(&self, numbers: impl IntoIterator<Item = InstanceId>) -> Vec<InstanceId> {
        let mut met = FxHashSet::default();
        numbers
            .into_iter()
            .filter(|number| !self.is_removed(*number) && met.insert(*number))
            .collect()
    }
}

fn is_same(old: &Value<'_>, new: &Value<'_>) -> bool {
    match (old, new) {
        (Value::Typed(a, old), Value::Typed(b, new)) => a == b && is_same(old, new),
        (Value::Real(_) | Value::Integer(_), Value::Real(new)) => old
            .as_real()
            .is_some_and(|old| (old - new).abs() <= ROUNDING * new.abs()),
        _ => old == new,
    }
}

impl Store for Editor<'_> {
    fn edition(&self) -> Edition {
        self.graph.edition()
    }

    fn add_values(
        &mut self,
        entity: &'static EntityType,
        mut values: Vec<Value<'static>>,
    ) -> Result<InstanceId> {
        // An earlier merge may have given a relationship or a property set the same derived id.
        if entity.is_a("IfcRelationship") || entity.is_a("IfcPropertySet") {
            let wanted = values[0]
                .as_str()
                .and_then(GlobalId::decode)
                .unwrap_or_default();
            let free = std::iter::successors(Some(wanted), |id| Some(id.repeated(1)))
                .find(|id| self.find(*id).is_none());
            values[0] = Value::String(free.unwrap_or(wanted).to_string().into());
        }
        // A reference that dangles in the original must not come to mean something.
        loop {
            self.last_number = self
                .last_number
                .next()
                .ok_or_else(|| Error::limit("the file has used up the instance numbers"))?;
            if self.original_referrers(self.last_number).is_empty() {
                break;
            }
        }
        self.put(self.last_number, Some(Record { entity, values }));
        Ok(self.last_number)
    }
}

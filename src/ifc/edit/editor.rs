//! Edits to the instances of a file, with a count of who refers to what.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::original::OriginalFile;
use super::record::InstanceRecord;
use crate::error::{Error, Result};
use crate::graph::Graph;
use crate::ifc::export::node::{Item, Node};
use crate::ifc::export::store::{Store, blank_values, declaration, position_of, translate};
use crate::instance_id::InstanceId;
use crate::model::GlobalId;
use crate::schema::{Edition, EntityType};
use crate::step::{Edits, Value};
use crate::threads::Spread;

/// Fewer records than this are not worth handing to another thread.
const RECORDS_PER_TASK: usize = 1024;

/// Reals that differ by less than this share are one number, taken to metres and back.
const ROUNDING: f64 = 1e-14;

/// A file with the edits so far laid over it.
pub(crate) struct Editor<'g> {
    original: &'g OriginalFile<'g>,
    /// `None` for an instance that was removed.
    changed: FxHashMap<InstanceId, Option<InstanceRecord>>,
    last_id: InstanceId,
    /// How the number of references to each instance has changed.
    use_changes: FxHashMap<InstanceId, isize>,
    new_referrers: FxHashMap<InstanceId, Vec<InstanceId>>,
    /// Instances that have lost a reference, and so may be orphans.
    possible_orphans: Vec<InstanceId>,
}

/// Whether a change to an instance would show anywhere but in the object that is being edited.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ownership {
    /// It would not, so the instance is changed in place.
    Exclusive,
    /// It would, so a copy is changed.
    Shared,
}

impl<'g> Editor<'g> {
    pub(crate) fn new(original: &'g OriginalFile<'g>) -> Self {
        Self {
            original,
            changed: FxHashMap::default(),
            last_id: original.graph.document().max_id(),
            use_changes: FxHashMap::default(),
            new_referrers: FxHashMap::default(),
            possible_orphans: Vec::new(),
        }
    }

    /// The file without the edits.
    pub(crate) fn graph(&self) -> &'g Graph<'g> {
        self.original.graph
    }

    /// The instance that has this GlobalId in the file without the edits.
    pub(crate) fn find_original(&self, id: GlobalId) -> Option<InstanceId> {
        self.original.find(id)
    }

    pub(crate) fn get(&self, id: InstanceId) -> Result<InstanceRecord> {
        match self.changed.get(&id) {
            Some(Some(record)) => Ok(record.clone()),
            Some(None) => Err(Error::invalid(format_args!(
                "{id} is needed, but the edits remove it"
            ))),
            None => self.original.record(id),
        }
    }

    /// The references in one attribute. An instance that cannot be read has none.
    pub(crate) fn readable_references(&self, id: InstanceId, attribute: &str) -> Vec<InstanceId> {
        match self.get(id) {
            Ok(record) => record.references(attribute),
            Err(_) => Vec::new(),
        }
    }

    /// `None` if the instance is not there, or its entity is unknown.
    pub(crate) fn type_of(&self, id: InstanceId) -> Option<&'static EntityType> {
        match self.changed.get(&id) {
            Some(record) => record.as_ref().map(|record| record.entity),
            None => self.graph().type_of(id),
        }
    }

    pub(crate) fn is_a(&self, id: InstanceId, entity: &str) -> bool {
        self.type_of(id).is_some_and(|known| known.is_a(entity))
    }

    pub(crate) fn is_removed(&self, id: InstanceId) -> bool {
        matches!(self.changed.get(&id), Some(None))
    }

    /// Whether the instance has been written, if only as it was.
    pub(crate) fn is_changed(&self, id: InstanceId) -> bool {
        matches!(self.changed.get(&id), Some(Some(_)))
    }

    /// Brings back a removed instance as the original has it.
    pub(crate) fn restore(&mut self, id: InstanceId) -> Result<()> {
        self.put(id, Some(self.original.record(id)?));
        Ok(())
    }

    /// Those of `ids` that have not been removed, each once.
    pub(crate) fn present(&self, ids: impl IntoIterator<Item = InstanceId>) -> Vec<InstanceId> {
        let mut met = FxHashSet::default();
        let is_present = |id: &InstanceId| !self.is_removed(*id) && met.insert(*id);
        ids.into_iter().filter(is_present).collect()
    }

    /// How many references lead to an instance.
    pub(crate) fn uses(&self, id: InstanceId) -> usize {
        let change = self.use_changes.get(&id).copied().unwrap_or(0);
        let original = self.original.referrers(id).len();
        original.saturating_add_signed(change)
    }

    /// The instances that refer to `id`, or did before an edit.
    pub(crate) fn possible_referrers(&self, id: InstanceId) -> impl Iterator<Item = InstanceId> {
        let added = self.new_referrers.get(&id).into_iter().flatten().copied();
        let all = self.original.referrers(id).chain(added);
        all.filter(|source| !self.is_removed(*source))
    }

    /// Has these instances removed as orphans unless something refers to them in the end.
    pub(crate) fn remove_if_orphaned(&mut self, ids: impl IntoIterator<Item = InstanceId>) {
        self.possible_orphans.extend(ids);
    }

    /// The instances that have lost a reference since the last call, each once.
    pub(super) fn take_possible_orphans(&mut self) -> Vec<InstanceId> {
        let all = std::mem::take(&mut self.possible_orphans);
        self.present(all)
    }

    /// Replaces an instance, or removes it without regard to those that refer to it.
    pub(crate) fn put(&mut self, id: InstanceId, record: Option<InstanceRecord>) {
        let mut changes: FxHashMap<InstanceId, isize> = FxHashMap::default();
        self.each_reference(id, |target| *changes.entry(target).or_default() -= 1);
        if let Some(record) = &record {
            record.each_reference(|target| *changes.entry(target).or_default() += 1);
        }
        for (target, change) in changes.into_iter().filter(|(_, change)| *change != 0) {
            *self.use_changes.entry(target).or_default() += change;
            if change < 0 {
                self.possible_orphans.push(target);
            } else {
                self.new_referrers.entry(target).or_default().push(id);
            }
        }
        self.changed.insert(id, record);
    }

    /// Calls `found` with each reference that the instance has, even if it cannot be parsed.
    fn each_reference(&self, id: InstanceId, found: impl FnMut(InstanceId)) {
        let document = self.graph().document();
        match (self.changed.get(&id), document.find(id)) {
            (Some(Some(record)), _) => record.each_reference(found),
            (None, Some(slot)) => document.references(slot, found),
            _ => {}
        }
    }

    /// Sets one attribute, as [`Self::update`] would.
    pub(crate) fn set(
        &mut self,
        id: InstanceId,
        attribute: &'static str,
        item: impl Into<Item>,
    ) -> Result<()> {
        let record = self.get(id)?;
        let node = Node::new(record.entity.name()).with(attribute, item);
        self.overlay(id, record, node, Ownership::Exclusive)?;
        Ok(())
    }

    /// Sets one attribute to a list of references.
    pub(crate) fn set_list(
        &mut self,
        id: InstanceId,
        attribute: &'static str,
        members: &[InstanceId],
    ) -> Result<()> {
        self.set(id, attribute, Item::references(members))
    }

    /// Makes the instance say what `node` says, under its own number, and keeps its other
    /// attributes. An instance that it refers to is changed in place if nothing else refers to
    /// that, and copied first otherwise.
    pub(crate) fn update(&mut self, id: InstanceId, node: Node) -> Result<()> {
        let mut record = self.get(id)?;
        let wanted = declaration(&node, self.edition())?;
        if wanted.name() != record.entity.name() {
            record = retyped(&record, wanted);
            self.put(id, Some(record.clone()));
        }
        self.overlay(id, record, node, Ownership::Exclusive)?;
        Ok(())
    }

    /// Updates the instance `old`, or adds `node` if there is none.
    pub(crate) fn update_or_add(
        &mut self,
        old: Option<InstanceId>,
        node: Node,
    ) -> Result<InstanceId> {
        match old {
            Some(id) => self.update(id, node).map(|()| id),
            None => self.add(node),
        }
    }

    /// An instance that says what `node` says. It is `old` itself if that says so already or may be
    /// changed. `holder` is the ownership of the instance that refers to `old`.
    pub(crate) fn merge(
        &mut self,
        old: Option<InstanceId>,
        node: Node,
        holder: Ownership,
    ) -> Result<InstanceId> {
        let wanted = declaration(&node, self.edition())?;
        if let Some(id) = old
            && let Ok(record) = self.get(id)
            && record.entity.name() == wanted.name()
        {
            let ownership = if holder == Ownership::Exclusive && self.uses(id) <= 1 {
                Ownership::Exclusive
            } else {
                Ownership::Shared
            };
            return self.overlay(id, record, node, ownership);
        }
        self.add(node)
    }

    /// Lays the attributes of `node` over `old`, the record of `id`. Returns the instance that has
    /// the result.
    fn overlay(
        &mut self,
        id: InstanceId,
        old: InstanceRecord,
        node: Node,
        ownership: Ownership,
    ) -> Result<InstanceId> {
        let entity = old.entity;
        let mut values = old.values.clone();
        for (name, item) in node.attributes {
            match position_of(entity, name, &item)? {
                Some(position) if is_spelt_out_offset(name, &values[position], &item) => {}
                Some(position) => {
                    values[position] = self.merge_item(&old.values[position], item, ownership)?;
                    translate(entity, position, &mut values[position])?;
                }
                // An attribute that cannot be unset gets its blank value.
                None => {
                    if let Some(position) = entity.position(name) {
                        values[position] = blank_values(entity).swap_remove(position);
                    }
                }
            }
        }
        if values == old.values {
            return Ok(id);
        }
        if ownership == Ownership::Shared {
            return self.add_values(entity, values);
        }
        self.put(id, Some(InstanceRecord { entity, values }));
        Ok(id)
    }

    /// The value for `item`, which reuses the instances and the spelling of `old` where it can.
    fn merge_item(
        &mut self,
        old: &Value<'static>,
        item: Item,
        holder: Ownership,
    ) -> Result<Value<'static>> {
        let new = match (item, old) {
            (Item::Node(node), _) => {
                Value::Reference(self.merge(old.as_reference(), node, holder)?)
            }
            (Item::List(items), Value::List(olds)) if items.len() == olds.len() => {
                let pairs = items.into_iter().zip(olds);
                let merged = pairs.map(|(item, old)| self.merge_item(old, item, holder));
                Value::List(merged.collect::<Result<_>>()?)
            }
            (item, _) => self.add_item(item)?,
        };
        Ok(if is_same(old, &new) { old.clone() } else { new })
    }

    /// The edits, less those that change nothing.
    pub(crate) fn into_edits(self) -> Edits {
        let original = self.original;
        let is_change = |(id, record): &(InstanceId, Option<InstanceRecord>)| match record {
            Some(record) => !is_as_before(original, *id, record),
            None => original.has(*id),
        };
        let touched = Vec::from_iter(self.changed).into_par_iter();
        let changes: Vec<_> = touched.spread(RECORDS_PER_TASK).filter(is_change).collect();
        let mut edits = Edits::default();
        for (id, record) in changes {
            match record {
                Some(record) => edits.set(id, record.entity.upper_name(), record.values),
                None => edits.remove(id),
            }
        }
        edits
    }

    /// The next number that the file neither has nor refers to. A reference that dangles in the
    /// original must not come to mean something.
    fn next_id(&mut self) -> Result<InstanceId> {
        loop {
            let next = self.last_id.next();
            self.last_id =
                next.ok_or_else(|| Error::limit("the file has used up the instance numbers"))?;
            if self.original.referrers(self.last_id).len() == 0 {
                return Ok(self.last_id);
            }
        }
    }
}

fn is_as_before(original: &OriginalFile<'_>, id: InstanceId, new: &InstanceRecord) -> bool {
    let is_same =
        |old: InstanceRecord| old.values == new.values && old.entity.name() == new.entity.name();
    original.has(id) && original.record(id).is_ok_and(is_same)
}

impl Store for Editor<'_> {
    fn edition(&self) -> Edition {
        self.graph().edition()
    }

    fn add_values(
        &mut self,
        entity: &'static EntityType,
        mut values: Vec<Value<'static>>,
    ) -> Result<InstanceId> {
        // An earlier merge may have given a relationship or a property set the same derived id.
        if entity.is_a("IfcRelationship") || entity.is_a("IfcPropertySet") {
            let wanted = values[0].as_str().and_then(GlobalId::decode);
            let mut global_id = wanted.unwrap_or_default();
            while self.original.find(global_id).is_some() {
                global_id = global_id.repeated(1);
            }
            values[0] = Value::String(global_id.to_string().into());
        }
        let id = self.next_id()?;
        self.put(id, Some(InstanceRecord { entity, values }));
        Ok(id)
    }
}

/// The record as another entity, with the values of the attributes that the two have in common.
fn retyped(record: &InstanceRecord, entity: &'static EntityType) -> InstanceRecord {
    let mut values = blank_values(entity);
    for (attribute, value) in entity.attributes().iter().zip(&mut values) {
        let old = record.value(attribute.name);
        // The predefined types of one entity mean nothing to another.
        if attribute.name != "PredefinedType" && *old != Value::Unset {
            *value = old.clone();
        }
    }
    InstanceRecord { entity, values }
}

/// Whether the file writes as 0 an offset that `item` leaves unset, which means the same.
fn is_spelt_out_offset(attribute: &str, old: &Value<'_>, item: &Item) -> bool {
    *item == Item::UNSET && attribute.starts_with("Offset") && old.as_real() == Some(0.0)
}

/// Whether the two values differ at most by [`ROUNDING`].
fn is_same(old: &Value<'_>, new: &Value<'_>) -> bool {
    match (old, new) {
        (Value::Typed(a, old), Value::Typed(b, new)) => a == b && is_same(old, new),
        (Value::Real(_) | Value::Integer(_), Value::Real(new)) => old
            .as_real()
            .is_some_and(|old| (old - new).abs() <= ROUNDING * new.abs()),
        _ => old == new,
    }
}

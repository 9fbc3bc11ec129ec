//! Questions that give many instances, in the order in which IfcOpenShell gives them.

use std::collections::VecDeque;

use chainage::{InstanceId, StepFile, Value};
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use rustc_hash::{FxHashMap, FxHashSet};

use super::file::File;
use super::instance::{Instance, Subject};
use super::reading::Reader;
use super::state::{Index, living};
use super::typed::Slot;
use crate::errors::Result;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Order {
    DepthFirst,
    BreadthFirst,
}

/// What a traversal has yet to visit.
enum Stop {
    Entity(InstanceId),
    Typed(Py<PyAny>, Vec<InstanceId>),
}

pub(super) fn by_type(step: &StepFile, name: &str, with_subtypes: bool) -> Result<Vec<InstanceId>> {
    let is_defined_type = |schema: chainage::IfcSchema| schema.find_type(name).is_some();
    if step.ifc_schema().is_some_and(is_defined_type) {
        return Ok(Vec::new());
    }
    let mut found = step.by_type(name)?;
    found.retain(|instance| with_subtypes || instance.entity_name().eq_ignore_ascii_case(name));
    Ok(in_schema_order(&found))
}

/// Entity by entity, each before its subtypes and those by name, and then by number.
fn in_schema_order(instances: &[chainage::Instance<'_>]) -> Vec<InstanceId> {
    let mut groups = FxHashMap::<&str, (Vec<&str>, Vec<InstanceId>)>::default();
    for &instance in instances {
        let group = groups.entry(instance.entity_name());
        let (_, ids) = group.or_insert_with(|| (lineage(instance), Vec::new()));
        ids.push(instance.id());
    }
    let mut groups: Vec<_> = groups.into_values().collect();
    groups.iter_mut().for_each(|(_, ids)| ids.sort_unstable());
    groups.sort_unstable();
    groups.into_iter().flat_map(|(_, ids)| ids).collect()
}

/// The names from the root of the instance's tree of entities down to its own.
fn lineage(instance: chainage::Instance<'_>) -> Vec<&str> {
    let supertypes = instance
        .entity()
        .into_iter()
        .flat_map(|own| own.supertypes());
    let mut names = vec![instance.entity_name()];
    names.extend(supertypes.map(|entity| entity.name()));
    names.reverse();
    names
}

/// The referrer and the position of each reference to `id`: by entity, position and number.
pub(super) fn mentions(
    py: Python<'_>,
    file: &File,
    id: InstanceId,
) -> Result<Vec<(InstanceId, usize)>> {
    file.shared.prepare(py, Index::Referrers)?;
    let step = file.snapshot()?;
    let mut mentions = living(&step, id)?.mentions();
    mentions.sort_by_key(|&(referrer, position)| (referrer.entity_name(), position, referrer.id()));
    let numbered = mentions
        .iter()
        .map(|&(referrer, position)| (referrer.id(), position));
    Ok(numbered.collect())
}

/// `start` and what it reaches in at most `levels` references.
pub(super) fn traverse<'py>(
    start: &Bound<'py, Instance>,
    levels: Option<usize>,
    order: Order,
) -> Result<Bound<'py, PyTuple>> {
    let (py, file) = (start.py(), start.get().owner(start.py()));
    let step = file.get().snapshot()?;
    let reader = Reader::new(file, &step);
    let first = match &start.get().subject {
        Subject::Entity(id) => Stop::Entity(living(&step, *id)?.id()),
        Subject::Typed(typed) => typed_stop(start.clone().into_any(), &typed.value()),
    };
    let (mut pending, mut seen) = (VecDeque::from([(first, 0)]), FxHashSet::default());
    let mut found = Vec::new();
    while let Some((stop, level)) = pending.pop_front() {
        py.check_signals()?;
        match &stop {
            Stop::Entity(id) if !step.contains(*id) || !seen.insert(*id) => continue,
            Stop::Entity(id) => found.push(reader.entity(*id)?),
            Stop::Typed(object, _) => found.push(object.bind(py).clone()),
        }
        if levels == Some(level) {
            continue;
        }
        let next = stops_after(&reader, stop)?.into_iter();
        let next = next.map(|stop| (stop, level + 1));
        match order {
            Order::BreadthFirst => pending.extend(next),
            Order::DepthFirst => next.rev().for_each(|stop| pending.push_front(stop)),
        }
    }
    Ok(PyTuple::new(py, found)?)
}

fn stops_after(reader: &Reader<'_, '_>, stop: Stop) -> Result<Vec<Stop>> {
    let id = match stop {
        Stop::Entity(id) => id,
        Stop::Typed(_, ids) => return Ok(ids.into_iter().map(Stop::Entity).collect()),
    };
    let mut stops = Vec::new();
    for (position, value) in living(reader.step, id)?.values()?.iter().enumerate() {
        add_stops(reader, value, Some(Slot::new(id, position)), &mut stops)?;
    }
    Ok(stops)
}

fn add_stops(
    reader: &Reader<'_, '_>,
    value: &Value<'_>,
    slot: Option<Slot>,
    stops: &mut Vec<Stop>,
) -> Result<()> {
    match value {
        Value::Reference(id) => stops.push(Stop::Entity(*id)),
        Value::Typed(..) => stops.push(typed_stop(reader.value(value, slot)?, value)),
        Value::List(items) => {
            for (index, item) in items.iter().enumerate() {
                add_stops(reader, item, slot.and_then(|slot| slot.item(index)), stops)?;
            }
        }
        _ => {}
    }
    Ok(())
}

fn typed_stop(object: Bound<'_, PyAny>, value: &Value<'_>) -> Stop {
    Stop::Typed(object.unbind(), references(value))
}

/// Every reference in `value`, in the order written.
pub(super) fn references(value: &Value<'_>) -> Vec<InstanceId> {
    match value {
        Value::Reference(id) => vec![*id],
        Value::Typed(_, inner) => references(inner),
        Value::List(items) => items.iter().flat_map(references).collect(),
        _ => Vec::new(),
    }
}

//! Takes widely shared property sets out of their objects for the file, and gives them back.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use crate::error::{Error, Result};
use crate::model::data::{GlobalId, Model, PropertySet, PropertySets, SharedSets};

/// `model` with each set that several objects have stated once.
pub(super) fn with_sets_shared(model: &Model) -> Model {
    let mut texts = SetTexts::default();
    let mut by_text: IndexMap<(Arc<str>, usize), SharedSets> = IndexMap::new();
    for object in model.objects() {
        for (name, set) in &object.property_sets.0 {
            let shared = by_text.entry((name.clone(), texts.number_of(set)));
            let shared = shared.or_insert_with(|| SharedSets {
                objects: Vec::new(),
                property_sets: PropertySets([(name.clone(), set.clone())].into_iter().collect()),
            });
            shared.objects.push(object.global_id);
        }
    }
    by_text.retain(|_, shared| shared.objects.len() > 1);
    let mut lean = model.clone();
    for (_, sets) in sets_of_objects(&mut lean) {
        let own = &mut sets.0;
        own.retain(|name, set| !by_text.contains_key(&(name.clone(), texts.number_of(set))));
    }
    lean.shared_property_sets.extend(by_text.into_values());
    lean
}

/// Gives the sets that a file states once to their objects.
pub(super) fn distribute_shared_sets(model: &mut Model) -> Result<()> {
    let all = std::mem::take(&mut model.shared_property_sets);
    if all.is_empty() {
        return Ok(());
    }
    let mut objects: FxHashMap<_, _> = sets_of_objects(model).collect();
    for shared in &all {
        for id in &shared.objects {
            let own = objects.get_mut(id).ok_or_else(|| no_such_object(*id))?;
            for (name, set) in &shared.property_sets.0 {
                own.0.entry(name.clone()).or_insert_with(|| set.clone());
            }
        }
    }
    Ok(())
}

fn no_such_object(id: GlobalId) -> Error {
    Error::invalid(format_args!(
        "`sharedPropertySets` lists {id}, but no object has that id"
    ))
    .advise("if the object was removed, take its id out of the list too")
}

fn sets_of_objects(model: &mut Model) -> impl Iterator<Item = (GlobalId, &mut PropertySets)> {
    let plain = model
        .types
        .iter_mut()
        .chain(&mut model.design_alignments)
        .chain(&mut model.elements);
    let alignments = model.alignments.iter_mut();
    let located = model.located_elements.iter_mut();
    plain
        .map(|element| (element.global_id, &mut element.property_sets))
        .chain(alignments.map(|line| (line.global_id, &mut line.property_sets)))
        .chain(located.map(|element| (element.global_id, &mut element.property_sets)))
}

/// Numbers sets by their text, since which of them share an address depends on the threads that
/// read them.
#[derive(Default)]
struct SetTexts {
    by_address: FxHashMap<*const PropertySet, usize>,
    by_text: FxHashMap<String, usize>,
}

impl SetTexts {
    fn number_of(&mut self, set: &Arc<PropertySet>) -> usize {
        *self.by_address.entry(Arc::as_ptr(set)).or_insert_with(|| {
            let text = serde_json::to_string(set).unwrap_or_default();
            let next = self.by_text.len();
            *self.by_text.entry(text).or_insert(next)
        })
    }
}

//! Ids for the objects that someone has added to a model file without one.
//!
//! An id is derived from what the object says, so that it is the same on every read. The usual id
//! depends on little, and so survives most edits. An object whose usual id is taken gets one that
//! depends on all of it. Two objects that are wholly alike get the same id, which is an error.

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;
use serde_json::Value;

use crate::model::data::{Frozen, GlobalId, Model};

/// The id of a project that states none. In version 1 it depends on the name alone, since
/// what was exported from such a file has that id.
fn project_id(model: &Model) -> GlobalId {
    let by_name = GlobalId::from_name(&Frozen(&model.project.name).to_string());
    let Some(first) = model.alignments.first().filter(|_| !model.version.is_first) else {
        return by_name;
    };
    let plan = first.horizontal.as_ref();
    let start = plan.and_then(|plan| plan.segments.first());
    let design = start.map(|start| start.start_point);
    by_name.derive(format_args!("{} {}", first.global_id, Frozen(&design)))
}

pub(super) fn derive_missing_ids(model: &mut Model) {
    if model.project.global_id.is_nil() {
        model.project.global_id = project_id(model);
    }
    if model.objects().all(|object| !object.global_id.is_nil()) {
        return;
    }
    let project = model.project.global_id;
    let mut ids = IdRegister::of(model);
    for list in [
        &mut model.types,
        &mut model.design_alignments,
        &mut model.elements,
    ] {
        ids.fill(
            list,
            |element| &mut element.global_id,
            |element| {
                let (class, name) = (Frozen(&element.ifc.class), Frozen(&element.name));
                project.derive(format_args!("{class} {name}"))
            },
        );
    }
    ids.fill(
        &mut model.alignments,
        |alignment| &mut alignment.global_id,
        |alignment| project.derive(format_args!("alignment {}", Frozen(&alignment.name))),
    );
    ids.fill(
        &mut model.located_elements,
        |element| &mut element.global_id,
        |element| element.id_from_content(),
    );
}

/// The ids that are in use.
struct IdRegister(FxHashSet<GlobalId>);

impl IdRegister {
    fn of(model: &Model) -> Self {
        Self(model.objects().map(|object| object.global_id).collect())
    }

    /// Gives an id to each of `objects` that has none.
    fn fill<T: Serialize>(
        &mut self,
        objects: &mut [T],
        id_of: fn(&mut T) -> &mut GlobalId,
        usual_id: impl Fn(&T) -> GlobalId,
    ) {
        let mut holders = FxHashMap::default();
        for (position, object) in objects.iter_mut().enumerate() {
            holders.insert(*id_of(object), position);
        }
        for position in 0..objects.len() {
            if !id_of(&mut objects[position]).is_nil() {
                continue;
            }
            let mut id = usual_id(&objects[position]);
            if self.0.insert(id) {
                holders.insert(id, position);
            } else {
                let content = spelt(&objects[position]);
                let holder = holders.get(&id).map(|&holder| spelt(&objects[holder]));
                if holder.as_ref() != Some(&content) {
                    id = id.derive(content);
                }
            }
            *id_of(&mut objects[position]) = id;
        }
    }
}

/// All that the model file says of `object` but its id, in a spelling that is frozen.
fn spelt(object: &impl Serialize) -> String {
    let mut value = serde_json::to_value(object).unwrap_or_default();
    if let Some(fields) = value.as_object_mut() {
        fields.shift_remove("globalId");
    }
    spelt_value(&value)
}

fn spelt_value(value: &Value) -> String {
    match value {
        Value::Null | Value::Bool(_) => value.to_string(),
        Value::Number(number) => Frozen(&number.as_f64()).to_string(),
        Value::String(text) => Frozen(text).to_string(),
        Value::Array(members) => {
            let members: Vec<String> = members.iter().map(spelt_value).collect();
            format!("[{}]", members.join(","))
        }
        Value::Object(fields) => {
            let mut fields: Vec<String> = fields
                .iter()
                .map(|(key, value)| format!("{}:{}", Frozen(key), spelt_value(value)))
                .collect();
            fields.sort_unstable();
            format!("{{{}}}", fields.join(","))
        }
    }
}

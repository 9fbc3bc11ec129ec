//! A file that this library exported, perhaps in another release or with other options.
//!
//! Such a file differs from an export of its own model in ways that lose nothing. Those are listed
//! here, so that an earlier output is replaced like one, and is not taken for an original.

use rustc_hash::FxHashSet;

use crate::model::{GlobalId, Model};
use crate::schema::Edition;
use crate::step::{Document, Slot, Value};

/// The attributes whose value the model holds or derives, and that not every export words alike.
/// A start referent is named in the unit of the model that it was written from, and cartesian
/// axes are stated where relative ones go unsaid.
const REWORDED: [(&str, &str); 5] = [
    ("IFCAXIS2PLACEMENTLINEAR", "Axis"),
    ("IFCAXIS2PLACEMENTLINEAR", "RefDirection"),
    ("IFCREFERENT", "Name"),
    ("IFCPROJECTEDCRS", "Name"),
    ("IFCPROJECTEDCRS", "Description"),
];

/// What the model of an exported file accounts for, though its own export has it in another form.
pub(super) struct OwnOutput {
    objects: FxHashSet<GlobalId>,
}

impl OwnOutput {
    /// `None` if the header of `document`, whose model is `model`, names another writer.
    pub(super) fn new(document: &Document, model: &Model) -> Option<Self> {
        let is_own = document.header().preprocessor.starts_with("chainage ");
        is_own.then(|| Self {
            objects: model.objects().map(|object| object.global_id).collect(),
        })
    }

    /// Whether an instance says what the model holds and an export says without it: the type of an
    /// alignment as an object, or the nesting of referents that only label a point.
    pub(super) fn is_former_form(
        &self,
        document: &Document,
        entity: &str,
        values: &[Value<'_>],
    ) -> bool {
        let slot_of = |value: &Value<'_>| document.find(value.as_reference()?);
        match (entity, values) {
            ("IFCTYPEPRODUCT", _) => self.is_bare_type(values),
            ("IFCRELDEFINESBYTYPE", [_, _, Value::Unset, Value::Unset, _, definition]) => {
                slot_of(definition)
                    .filter(|&slot| document.type_name(slot) == "IFCTYPEPRODUCT")
                    .and_then(|slot| document.values(slot).ok())
                    .is_some_and(|definition| self.is_bare_type(&definition))
            }
            ("IFCRELNESTS", [_, _, Value::Unset, Value::Unset, whole, Value::List(parts)]) => {
                let is_a = |value, entity| {
                    slot_of(value).is_some_and(|slot| document.type_name(slot) == entity)
                };
                is_a(whole, "IFCALIGNMENT") && parts.iter().all(|part| is_a(part, "IFCREFERENT"))
            }
            _ => false,
        }
    }

    /// Unsets the attributes of an instance that an export may word otherwise, or leave to a type.
    pub(super) fn unset_reworded(&self, entity: &str, values: &mut [Value<'_>]) {
        let listed = REWORDED.iter().filter(|(owner, _)| *owner == entity);
        let of_object = self.has_object(values).then_some("PredefinedType");
        for attribute in listed.map(|(_, attribute)| *attribute).chain(of_object) {
            let entity = Edition::Add2.schema().entity(entity);
            let position = entity.and_then(|entity| entity.position(attribute));
            if let Some(value) = position.and_then(|position| values.get_mut(position)) {
                *value = Value::Unset;
            }
        }
    }

    /// Whether a type is in the model, and has no more than a name and a description.
    fn is_bare_type(&self, values: &[Value<'_>]) -> bool {
        let [_, Value::Unset, _, _, others @ ..] = values else {
            return false;
        };
        self.has_object(values) && others.iter().all(|value| matches!(value, Value::Unset))
    }

    fn has_object(&self, values: &[Value<'_>]) -> bool {
        global_id(values).is_some_and(|id| self.objects.contains(&id))
    }
}

/// Whether `document` has its instances as an export orders them. An export numbers them in turn,
/// and writes each after all that it refers to. Whatever is added later comes last, where the
/// `exported` file of the same model has it among its like.
pub(super) fn is_in_order_of(document: &Document, exported: &Document) -> bool {
    let mut is_in_turn = document.max_id().number() == document.len() as u64;
    for slot in document.slots() {
        document.references(slot, |target| is_in_turn &= target < document.id(slot));
    }
    if !is_in_turn {
        return false;
    }
    let [found, written] = [document, exported].map(global_ids);
    common(&found, &written).eq(common(&written, &found))
}

/// Those of `ids` that are among `others`, in their own order.
fn common(ids: &[GlobalId], others: &[GlobalId]) -> impl Iterator<Item = GlobalId> {
    let others: FxHashSet<GlobalId> = others.iter().copied().collect();
    ids.iter().copied().filter(move |id| others.contains(id))
}

fn global_ids(document: &Document) -> Vec<GlobalId> {
    let of_slot = |slot: Slot| global_id(&document.values(slot).ok()?);
    document.slots().filter_map(of_slot).collect()
}

fn global_id(values: &[Value<'_>]) -> Option<GlobalId> {
    GlobalId::decode(values.first()?.as_str()?)
}

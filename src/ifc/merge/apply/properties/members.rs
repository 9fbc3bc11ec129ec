//! Changes the properties that sets list. Those that the model does not show stay as they are.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::error::{Error, Result};
use crate::ifc::edit::{Editor, InstanceRecord, Ownership};
use crate::ifc::export::node::{Item, Node};
use crate::ifc::export::properties::property_node;
use crate::ifc::export::store::Store;
use crate::ifc::merge::plan::SetChange;
use crate::ifc::merge::renames::is_derived;
use crate::ifc::units::FileUnits;
use crate::instance_id::InstanceId;
use crate::model::PropertySet;
use crate::step::Value;

/// The kinds of property that a model shows. Bounded values, tables, references and complex
/// properties are not among them.
const SHOWN: [&str; 3] = [
    "IfcPropertySingleValue",
    "IfcPropertyEnumeratedValue",
    "IfcPropertyListValue",
];

/// The changed properties on their way into an object's sets of one name.
pub(super) struct PendingProperties<'c> {
    change: &'c SetChange,
    by_name: IndexMap<&'c str, PendingProperty, FxBuildHasher>,
}

struct PendingProperty {
    /// `None` if the property is removed.
    node: Option<Node>,
    /// Whether the node has replaced a property of its name.
    is_placed: bool,
}

impl<'c> PendingProperties<'c> {
    /// The changed properties, less those that IFC would write as before.
    pub(super) fn new(change: &'c SetChange, units: &FileUnits) -> Result<Self> {
        let mut by_name = IndexMap::default();
        for name in &change.properties {
            let node_in = |set: &PropertySet| {
                let node = set
                    .get(name)
                    .map(|property| property_node(name, property, units));
                node.transpose()
            };
            let node = node_in(&change.after)
                .map_err(|error| error.context(format_args!("{}.{name}", change.name)))?;
            if !node_in(&change.before).is_ok_and(|old| old == node) {
                let is_placed = false;
                by_name.insert(&**name, PendingProperty { node, is_placed });
            }
        }
        Ok(Self { change, by_name })
    }

    /// The properties `listed` in one set, with the pending ones in the places of their namesakes.
    pub(super) fn replace(
        &mut self,
        editor: &mut Editor<'_>,
        listed: &[InstanceId],
        ownership: Ownership,
    ) -> Result<Vec<InstanceId>> {
        let mut properties = Vec::new();
        for &property in listed {
            properties.extend(match editor.get(property) {
                Ok(record) => self.replace_one(editor, property, &record, ownership)?,
                Err(_) => Some(property),
            });
        }
        Ok(properties)
    }

    /// What takes the place of `property`, if anything does.
    fn replace_one(
        &mut self,
        editor: &mut Editor<'_>,
        property: InstanceId,
        record: &InstanceRecord,
        ownership: Ownership,
    ) -> Result<Option<InstanceId>> {
        let name = record.value("Name").as_str().unwrap_or_default();
        if !SHOWN.contains(&record.entity.name()) {
            return self.refuse_namesake(name, record).map(|()| Some(property));
        }
        let Some(pending) = self.by_name.get_mut(name) else {
            return Ok((!self.removes_derived_set()).then_some(property));
        };
        let Some(node) = &pending.node else {
            return Ok(None);
        };
        pending.is_placed = true;
        let node = without_stale_choices(editor, property, node.clone());
        editor.merge(Some(property), node, ownership).map(Some)
    }

    /// A set may not have two properties of one name, and the model cannot know that a name is
    /// taken.
    fn refuse_namesake(&self, name: &str, hidden: &InstanceRecord) -> Result<()> {
        let SetChange { before, after, .. } = self.change;
        if before.contains_key(name) || !after.contains_key(name) {
            return Ok(());
        }
        let error = Error::invalid(format_args!(
            "the base has {}.{name} already, as an {}, which the model does not show",
            self.change.name,
            hidden.entity.name()
        ));
        Err(error.advise("give the new property another name"))
    }

    /// Whether the whole of a set goes that follows from the model's fields. A file may spell out
    /// defaults in it, which the model has read though an export would not write them.
    fn removes_derived_set(&self) -> bool {
        self.change.after.is_empty() && is_derived(&self.change.name)
    }

    /// Adds the pending properties that had no namesake.
    pub(super) fn add_unplaced(&self, editor: &mut Editor<'_>) -> Result<Vec<InstanceId>> {
        let unplaced = self.by_name.values().filter(|pending| !pending.is_placed);
        let nodes = unplaced.filter_map(|pending| pending.node.clone());
        nodes.map(|node| editor.add(node)).collect()
    }
}

/// An enumerated property lets go of its list of allowed values if a new value is not in it.
fn without_stale_choices(editor: &Editor<'_>, property: InstanceId, node: Node) -> Node {
    let record = editor.get(property).ok();
    let enumeration = record.and_then(|record| record.reference("EnumerationReference"));
    let Some(enumeration) = enumeration.and_then(|id| editor.get(id).ok()) else {
        return node;
    };
    let allowed = enumeration.value("EnumerationValues").as_list();
    let allowed = allowed.unwrap_or_default();
    let fits = node.attributes.iter().all(|(_, item)| match item {
        Item::Value(Value::List(chosen)) => chosen.iter().all(|value| allowed.contains(value)),
        _ => true,
    });
    if fits {
        node
    } else {
        node.with("EnumerationReference", Item::UNSET)
    }
}

//! Edits to property sets. A set that other objects share is copied before it is changed.

use super::Merge;
use crate::error::Result;
use crate::ifc::export::links::definition;
use crate::ifc::export::node::{Item, Node, Store};
use crate::ifc::export::properties::{property_node, set_id, set_node};
use crate::ifc::extension;
use crate::instance_id::InstanceId;
use crate::model::{GlobalId, PropertySet, PropertySets};
use crate::step::Value;

/// A property set of an object, and the relationship that gives it, unless the object is a type that lists it.
#[derive(Clone, Copy)]
pub(super) struct Attached {
    set: InstanceId,
    relationship: Option<InstanceId>,
}

impl Merge<'_, '_> {
    /// The sets of this name that the base gives the object.
    pub(super) fn attached(&self, object: InstanceId, name: &str) -> Result<Vec<Attached>> {
        let listed = self
            .editor
            .get(object)?
            .references("HasPropertySets")
            .into_iter()
            .map(|set| Attached {
                set,
                relationship: None,
            });
        let defined = self
            .relationships
            .definitions()
            .relating(object)
            .map(|link| Attached {
                set: link.other,
                relationship: Some(link.relationship),
            });
        let is_named = |found: &str| {
            found == name || (name == extension::STATIONING && found.eq_ignore_ascii_case(name))
        };
        let has_name = |attached: &Attached| {
            self.editor.is_a(attached.set, "IfcPropertySet")
                && self
                    .editor
                    .get(attached.set)
                    .is_ok_and(|set| is_named(set.value("Name").as_str().unwrap_or_default()))
        };
        Ok(listed.chain(defined).filter(has_name).collect())
    }

    pub(super) fn merge_sets(
        &mut self,
        id: GlobalId,
        object: InstanceId,
        old: &PropertySets,
        new: &PropertySets,
    ) -> Result<()> {
        let empty = PropertySet::default();
        for name in new
            .0
            .keys()
            .chain(old.0.keys().filter(|name| !new.0.contains_key(*name)))
        {
            let [before, after] = [old, new].map(|sets| sets.0.get(name).map_or(&empty, |set| set));
            if before == after {
                continue;
            }
            let attached = self.attached(object, name)?;
            if attached.is_empty() && !after.is_empty() {
                let set = self.editor.add(set_node(
                    set_id(id, name),
                    name,
                    after,
                    &self.context.units,
                )?)?;
                self.attach(object, set, set_id(id, name))?;
            }
            let mut changes = self.changes(name, before, after)?;
            // Of several sets with one name the last counts, so new properties go there.
            for (index, own) in attached.iter().enumerate() {
                let fresh_id = set_id(id, name).derive(index);
                match after.is_empty() {
                    true => self.detach(object, *own, fresh_id)?,
                    false => self.change_set(
                        object,
                        *own,
                        fresh_id,
                        &mut changes,
                        index + 1 == attached.len(),
                    )?,
                }
            }
        }
        Ok(())
    }

    /// Each property that differs as IFC would write it: its name, its new form, and whether that has found a place.
    fn changes<'s>(
        &self,
        set: &str,
        before: &'s PropertySet,
        after: &'s PropertySet,
    ) -> Result<Vec<(&'s str, Option<Node>, bool)>> {
        let mut changes = Vec::new();
        for name in after
            .keys()
            .chain(before.keys().filter(|name| !after.contains_key(*name)))
        {
            let node = |set: &PropertySet| {
                set.get(name)
                    .map(|property| property_node(name, property, &self.context.units))
                    .transpose()
            };
            if before.get(name) != after.get(name) {
                let new =
                    node(after).map_err(|error| error.context(format_args!("{set}.{name}")))?;
                if node(before).ok().as_ref() != Some(&new) {
                    changes.push((&**name, new, false));
                }
            }
        }
        Ok(changes)
    }

    fn change_set(
        &mut self,
        object: InstanceId,
        own: Attached,
        fresh_id: GlobalId,
        changes: &mut [(&str, Option<Node>, bool)],
        is_last: bool,
    ) -> Result<()> {
        let record = self.editor.get(own.set)?;
        let is_shared = self.editor.uses(own.set) > 1
            || own
                .relationship
                .is_some_and(|number| self.relationships.definitions().pairs(number) > 1);
        let (listed, mut properties) = (record.references("HasProperties"), Vec::new());
        for &property in &listed {
            let name = self
                .editor
                .get(property)
                .ok()
                .and_then(|record| record.value("Name").as_str().map(str::to_owned));
            match changes
                .iter_mut()
                .find(|change| Some(change.0) == name.as_deref())
            {
                None => properties.push(property),
                Some((_, None, _)) => {}
                Some((_, Some(node), is_placed)) => {
                    let node = self.without_stale_choices(property, node.clone());
                    properties.push(self.editor.merge(Some(property), node, !is_shared)?);
                    *is_placed = true;
                }
            }
        }
        for node in changes
            .iter()
            .filter(|change| is_last && !change.2)
            .filter_map(|change| change.1.clone())
        {
            properties.push(self.editor.add(node)?);
        }
        if properties == listed {
            return Ok(());
        }
        if !is_shared && !properties.is_empty() {
            return self
                .editor
                .set(own.set, "HasProperties", Item::references(&properties));
        }
        self.detach(object, own, fresh_id)?;
        if properties.is_empty() {
            return Ok(());
        }
        let copy = Node::rooted("IfcPropertySet", fresh_id)
            .with("HasProperties", Item::references(&properties));
        let copy = self.editor.merge(Some(own.set), copy, false)?;
        self.attach(object, copy, fresh_id)
    }

    /// An enumerated property lets go of its list of allowed values if the new value is not in it.
    fn without_stale_choices(&self, property: InstanceId, node: Node) -> Node {
        let allowed = self.editor.get(property).ok().and_then(|old| {
            self.editor
                .get(old.value("EnumerationReference").as_reference()?)
                .ok()
        });
        let allows = |value: &Value<'_>| {
            allowed.as_ref().is_none_or(|list| {
                list.value("EnumerationValues")
                    .as_list()
                    .is_some_and(|all| all.contains(value))
            })
        };
        let fits = node
            .attributes
            .iter()
            .all(|(_, item)| !matches!(item, Item::Value(Value::List(chosen)) if !chosen.iter().all(allows)));
        if fits {
            node
        } else {
            node.with("EnumerationReference", Item::UNSET)
        }
    }

    fn attach(&mut self, object: InstanceId, set: InstanceId, id: GlobalId) -> Result<()> {
        if !self.editor.is_a(object, "IfcTypeObject") {
            return self
                .editor
                .add(definition(id, Item::reference(set), object))
                .map(drop);
        }
        let sets = [
            self.editor.get(object)?.references("HasPropertySets"),
            vec![set],
        ]
        .concat();
        self.editor
            .set(object, "HasPropertySets", Item::references(&sets))
    }

    fn detach(&mut self, object: InstanceId, own: Attached, fresh_id: GlobalId) -> Result<()> {
        let Some(relationship) = own.relationship else {
            return self
                .editor
                .take_out(
                    object,
                    Some("HasPropertySets"),
                    &[own.set].into_iter().collect(),
                )
                .map(drop);
        };
        // One relationship can give several sets, and the object keeps the others.
        let together = self
            .relationships
            .definitions()
            .relating(object)
            .filter(|link| link.relationship == relationship);
        let others: Vec<InstanceId> = together
            .map(|link| link.other)
            .filter(|set| *set != own.set)
            .collect();
        if self
            .relationships
            .unlink(relationship, "RelatedObjects", object)
        {
            return others
                .into_iter()
                .try_for_each(|set| self.attach(object, set, fresh_id.derive(set.number())));
        }
        let given = self
            .editor
            .possible_referrers(own.set)
            .filter(|number| self.editor.graph.type_of(*number).is_none());
        let is_own = |number: &InstanceId| {
            self.editor
                .get(*number)
                .is_ok_and(|record| record.references("RelatedObjects") == [object])
        };
        self.doomed.extend(given.filter(is_own).collect::<Vec<_>>());
        Ok(())
    }
}

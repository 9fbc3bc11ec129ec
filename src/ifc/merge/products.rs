//! Objects that were added, changed or removed.

use rustc_hash::FxHashSet;

use super::Merge;
use crate::error::{Error, Result};
use crate::ifc::export::lower::{Place, Product};
use crate::ifc::export::node::{Item, Node};
use crate::ifc::export::properties::write_with_sets;
use crate::ifc::extension::{self, Generated};
use crate::ifc::link_kind::LinkKind;
use crate::instance_id::InstanceId;
use crate::model::{GlobalId, PropertySets};
use crate::warning::WarningCode;

/// Whether two products say the same, but for what follows from their alignment's shape.
fn is_unchanged(old: &Product<'_>, new: &Product<'_>) -> bool {
    let same_place = match (&old.place, &new.place) {
        (Place::Spot(old), Place::Spot(new)) => old.is_same_location(new),
        _ => true,
    };
    same_place && old.has_same_record(new) && old.property_sets == new.property_sets
}

impl Merge<'_, '_> {
    pub(super) fn merge_products(&mut self) -> Result<()> {
        let needed = self.needed_stand_ins();
        for product in self.new.products.values() {
            let old = self.old.products.get(&product.id);
            let result = match (self.numbers.get(&product.id).copied(), old) {
                _ if self.created.contains(&product.id) => Ok(()),
                (Some(number), Some(old)) => {
                    self.change(number, old, product, needed.contains(&product.id))
                }
                (Some(number), None) => self.adopt(number, product),
                // The file does without this generated object, and can go on so.
                (None, Some(old))
                    if matches!(old.place, Place::Shape(_))
                        || (is_unchanged(old, product) && !needed.contains(&product.id)) =>
                {
                    Ok(())
                }
                (None, _) if self.is_bare_start(product) => Ok(()),
                (None, _) => self.create(product).map(drop),
            };
            result.map_err(|error| error.context(product.label()))?;
        }
        Ok(())
    }

    /// A start referent that gives no station, on an alignment that the file has already.
    fn is_bare_start(&self, product: &Product<'_>) -> bool {
        let is_start =
            |along| product.id == Generated::Start.of(along) && !self.created.contains(&along);
        product.property_sets.is_empty()
            && matches!(product.place, Place::Spot(spot) if is_start(spot.along))
    }

    /// Generated objects that the edits rely on, and the elements whose positions they stand for.
    fn needed_stand_ins(&self) -> FxHashSet<GlobalId> {
        let [before, after] = self.networks;
        let site = Generated::Site.of(after.model.project.global_id);
        let in_site = |lowered: &'_ super::Lowered<'_>| -> FxHashSet<GlobalId> {
            lowered
                .links
                .iter()
                .filter(|link| link.relating == site)
                .map(|link| link.related)
                .collect()
        };
        let mut needed: FxHashSet<GlobalId> = (!in_site(self.new).is_subset(&in_site(self.old)))
            .then_some(site)
            .into_iter()
            .collect();
        for element in &after.model.located_elements {
            if before
                .located(element.global_id)
                .is_some_and(|(old, _)| old.locations != element.locations)
            {
                needed.extend(
                    (1..=element.positions().count())
                        .map(|number| Generated::Anchor(number).of(element.global_id)),
                );
                needed.insert(element.global_id);
            }
        }
        needed
    }

    /// Adds the object, without placement or shape. One that the file has outside its model is taken over instead.
    pub(super) fn create(&mut self, product: &Product<'_>) -> Result<InstanceId> {
        let number = match self.editor.find(product.id) {
            Some(number) => self.adopt(number, product).map(|()| number)?,
            None => write_with_sets(
                &mut self.editor,
                product.node(),
                product,
                &self.context.units,
            )?,
        };
        self.numbers.insert(product.id, number);
        self.created.insert(product.id);
        Ok(number)
    }

    /// What the model does not say of such an object stays as the file has it.
    fn adopt(&mut self, number: InstanceId, product: &Product<'_>) -> Result<()> {
        let kinds = [
            "IfcAlignment",
            "IfcReferent",
            "IfcLinearElement",
            "IfcProduct",
            "IfcTypeProduct",
            "IfcGroup",
        ];
        if kinds
            .iter()
            .any(|kind| self.editor.is_a(number, kind) != product.entity.is_a(kind))
        {
            return Err(Error::invalid(format_args!(
                "the base has the GlobalId {} on {number}, which is another kind of thing",
                product.id
            )));
        }
        let (mut node, own) = (product.node(), self.editor.get(number)?.entity.name());
        node.attributes.retain(|(_, item)| *item != Item::UNSET);
        let names_entity = product.entity.name() != crate::model::Element::USUAL_CLASS;
        self.editor.update(
            number,
            if names_entity {
                node
            } else {
                Node {
                    entity: own,
                    ..node
                }
            },
        )?;
        self.created.insert(product.id);
        self.merge_sets(
            product.id,
            number,
            &PropertySets::default(),
            &product.property_sets,
        )
    }

    /// With `restate`, our own property set is written even where it has not changed, since the file may lack it.
    fn change(
        &mut self,
        number: InstanceId,
        old: &Product<'_>,
        new: &Product<'_>,
        restate: bool,
    ) -> Result<()> {
        if !old.has_same_record(new) {
            let own = self.editor.get(number)?.entity.name();
            let node = match old.entity.name() == new.entity.name() {
                true => Node {
                    entity: own,
                    ..new.node().changed_from(&old.node())
                },
                false => new.node(),
            };
            self.editor.update(number, node)?;
        }
        if old.property_sets == new.property_sets && !restate {
            return Ok(());
        }
        let (mut before, mut after) = (
            old.property_sets.clone().into_owned(),
            new.property_sets.clone().into_owned(),
        );
        // The file keeps an element that nothing refers to any more without its being marked.
        let is_owner = after
            .get(extension::SET, extension::BIS_CLASS)
            .is_some_and(|mark| mark.value.as_text() == Some(extension::OWNER));
        if matches!(new.place, Place::Nowhere)
            && !is_owner
            && before.get(extension::SET, extension::BIS_CLASS).is_none()
        {
            after.remove(extension::SET, extension::BIS_CLASS);
        }
        if restate
            && after.0.contains_key(extension::SET)
            && self.attached(number, extension::SET)?.is_empty()
        {
            before.0.shift_remove(extension::SET);
        }
        self.merge_sets(new.id, number, &before, &after)
    }

    pub(super) fn remove_products(&mut self) -> Result<()> {
        let gone = self
            .old
            .products
            .values()
            .filter(|old| !self.new.products.contains_key(&old.id));
        let gone: Vec<_> = gone
            .filter_map(|old| Some((old, *self.numbers.get(&old.id)?)))
            .collect();
        let (containers, placed): (Vec<_>, Vec<_>) = gone
            .into_iter()
            .partition(|(old, _)| matches!(old.place, Place::Nowhere));
        self.doomed
            .extend(placed.into_iter().map(|(_, number)| number));
        self.editor.remove(std::mem::take(&mut self.doomed))?;
        let listed: FxHashSet<InstanceId> = containers.iter().map(|(_, number)| *number).collect();
        let mut unused = Vec::new();
        for (old, number) in containers {
            if self.holds_others(number, &listed)? {
                self.report.warn(WarningCode::ElementKept, || {
                    Error::invalid(format_args!(
                        "{} stays in the file, as things outside the model belong to it",
                        old.label()
                    ))
                });
            } else {
                unused.push(number);
            }
        }
        self.editor.remove(unused)
    }

    fn holds_others(&self, number: InstanceId, leaving: &FxHashSet<InstanceId>) -> Result<bool> {
        let kinds = [
            LinkKind::Aggregates,
            LinkKind::Contains,
            LinkKind::Groups,
            LinkKind::Types,
        ];
        for kind in kinds {
            for relationship in self.editor.present(
                self.relationships
                    .of(kind)
                    .related(number)
                    .map(|link| link.relationship),
            ) {
                if self
                    .editor
                    .get(relationship)?
                    .references(kind.declaration()[2])
                    .iter()
                    .any(|other| !leaving.contains(other))
                {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}

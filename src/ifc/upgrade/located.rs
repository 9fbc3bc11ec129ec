//! Linear placements in today's form, and referents for the stations and spans that used to be attributes.

use super::Upgrade;
use crate::error::Result;
use crate::ifc::export::links::grouped;
use crate::ifc::export::lower::{Place, Spot};
use crate::ifc::export::node::{Item, Store};
use crate::ifc::export::properties::attach_sets;
use crate::ifc::extension::{self, Generated};
use crate::instance_id::InstanceId;
use crate::model::{GlobalId, Network, Orientation, Property, PropertySets};
use crate::step::Value;

impl Upgrade<'_> {
    pub(super) fn rebuild_placements(&mut self, network: &Network<'_>) -> Result<()> {
        for linear in &self.origins.linear {
            let old = self.old.get(linear.placement)?;
            let Some(line) = network.centreline_of(linear.along) else {
                continue;
            };
            if old
                .entity_type()
                .is_some_and(|known| known.position("Distance").is_some())
            {
                let spot = Spot {
                    along: linear.along,
                    basis: linear.basis,
                    distance: linear.distance,
                    offsets: linear.own.translation,
                    orientation: Orientation::from_matrix(linear.own.matrix3),
                    frame: line.curves.local_frame(linear.distance, linear.basis) * linear.own,
                };
                let node = spot.placement(
                    self.lowered,
                    &self.shapes,
                    &self.context.units,
                    self.origins.cartesian_axes,
                )?;
                self.editor.update(linear.placement, node)?;
                continue;
            }
            // A parameter means another place on a curve whose segments are new.
            let point = old.follow("RelativePlacement")?.follow("Location")?;
            if matches!(point.value("DistanceAlong"), Value::Typed(name, _) if name == "IFCPARAMETERVALUE")
            {
                let distance = Item::Measure(linear.distance / self.context.units.length);
                self.editor.set(point.id(), "DistanceAlong", distance)?;
            }
        }
        Ok(())
    }

    pub(super) fn add_referents(&mut self) -> Result<()> {
        let (model, lowered) = (self.model, self.lowered);
        for alignment in model
            .alignments
            .iter()
            .filter(|alignment| alignment.start_station.is_some())
        {
            let origin = self.origins.geometry.get(&alignment.global_id);
            let layout =
                origin.and_then(|origin| self.old.get(origin.layouts[0].as_ref()?.layout).ok());
            let was_attribute =
                layout.is_none_or(|layout| layout.value("StartDistAlong").as_real().is_some());
            if was_attribute && self.object(alignment.global_id).is_some() {
                self.add_generated(Generated::Start.of(alignment.global_id))?;
            }
        }
        for id in model
            .located_elements
            .iter()
            .map(|element| element.global_id)
        {
            let Some(number) = self.object(id) else {
                continue;
            };
            let (old, mut sets) = (self.old.get(number)?, PropertySets::default());
            if let Some(station) = old
                .optional_real("RestartDistance")?
                .filter(|_| !self.has_stationing(number))
            {
                let station = Property::length(station * self.context.units.length);
                sets.insert(extension::STATIONING, extension::STATION, station);
            }
            let placement = old
                .reference("ObjectPlacement")
                .and_then(|placement| self.old.type_of(placement));
            if placement.is_some_and(|placement| placement.is_a("IfcLinearSpanPlacement")) {
                let own = lowered
                    .products
                    .get(&id)
                    .and_then(|product| product.property_sets.0.get_key_value(extension::SET));
                sets.0
                    .extend(own.map(|(name, set)| (name.clone(), set.clone())));
                (1..=2).try_for_each(|end| self.add_generated(Generated::Anchor(end).of(id)))?;
            }
            attach_sets(&mut self.editor, (id, number), &sets, &self.context.units)?;
        }
        let is_new = |id: &GlobalId| {
            self.created
                .get(id)
                .is_some_and(|number| self.editor.is_a(*number, "IfcReferent"))
        };
        let links = lowered
            .links
            .iter()
            .filter(|link| is_new(&link.relating) || is_new(&link.related));
        for (kind, relating, related) in grouped(links).collect::<Vec<_>>() {
            let related: Vec<_> = related
                .into_iter()
                .filter_map(|id| Some((id, self.object(id)?)))
                .collect();
            if let Some(number) = self.object(relating).filter(|_| !related.is_empty()) {
                self.link(kind, (relating, number), &related)?;
            }
        }
        Ok(())
    }

    fn has_stationing(&self, referent: InstanceId) -> bool {
        let relationships = self
            .editor
            .possible_referrers(referent)
            .filter_map(|number| self.old.get(number).ok());
        let mut sets = relationships
            .filter_map(|relationship| relationship.follow("RelatingPropertyDefinition").ok());
        sets.any(|set| {
            set.text("Name") == Some(extension::STATIONING)
                && set
                    .follow_each("HasProperties")
                    .flatten()
                    .any(|own| own.text("Name") == Some(extension::STATION))
        })
    }

    /// Writes a referent that an export would add, if it would and the file lacks it.
    fn add_generated(&mut self, id: GlobalId) -> Result<()> {
        let Some(product) = self
            .lowered
            .products
            .get(&id)
            .filter(|_| self.object(id).is_none())
        else {
            return Ok(());
        };
        let Place::Spot(spot) = &product.place else {
            return Ok(());
        };
        let placement = spot.placement(self.lowered, &self.shapes, &self.context.units, false)?;
        let number = self
            .editor
            .add(product.node().with("ObjectPlacement", placement))?;
        self.created.insert(id, number);
        attach_sets(
            &mut self.editor,
            (id, number),
            &product.property_sets,
            &self.context.units,
        )
    }
}

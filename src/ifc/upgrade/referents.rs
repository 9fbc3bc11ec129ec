//! Referents and property sets for the stations and spans that older editions give as attributes.

use super::objects::UpgradedObjects;
use super::old_file::OldFile;
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::edit::Editor;
use crate::ifc::export::links::{ObjectInstance, add_relationships, grouped};
use crate::ifc::export::placement::{AxesForm, linear_placement};
use crate::ifc::export::properties::{attach_sets, write_with_sets};
use crate::ifc::export::shape_instances::ShapesByObject;
use crate::ifc::extension::{self, Generated};
use crate::ifc::units::FileUnits;
use crate::instance_id::InstanceId;
use crate::model::{GlobalId, Property, PropertySets};

pub(super) fn add_referents(
    editor: &mut Editor<'_>,
    old: &OldFile<'_>,
    objects: &mut UpgradedObjects<'_>,
    shapes: &ShapesByObject,
    units: &FileUnits,
) -> Result<()> {
    let writer = ReferentWriter { old, shapes, units };
    for alignment in &old.network.model.alignments {
        let id = alignment.global_id;
        if alignment.start_station.is_some()
            && has_station_as_attribute(old, id)
            && objects.instance(editor, id).is_some()
        {
            writer.add_generated(editor, objects, Generated::Start.of(id))?;
        }
    }
    for element in &old.network.model.located_elements {
        if let Some(element) = objects.find(editor, element.global_id) {
            writer.restate(editor, objects, element)?;
        }
    }
    link_added_referents(editor, old, objects)
}

/// Writes what an export would have for stations and spans.
struct ReferentWriter<'a> {
    old: &'a OldFile<'a>,
    shapes: &'a ShapesByObject,
    units: &'a FileUnits,
}

impl ReferentWriter<'_> {
    /// Turns a referent's RestartDistance into its station, and a span placement into a referent at
    /// each end.
    fn restate(
        &self,
        editor: &mut Editor<'_>,
        objects: &mut UpgradedObjects<'_>,
        element: ObjectInstance,
    ) -> Result<()> {
        let product = self.old.graph.get(element.instance)?;
        let mut sets = PropertySets::default();
        if let Some(station) = product.optional_real("RestartDistance")?
            && !has_station(editor, self.old, element.instance)
        {
            let station = Property::length(station * self.units.length);
            sets.insert(extension::STATIONING, extension::STATION, station);
        }
        let placement = product.reference("ObjectPlacement");
        let placement = placement.and_then(|placement| self.old.graph.type_of(placement));
        if placement.is_some_and(|placement| placement.is_a("IfcLinearSpanPlacement")) {
            if let Some(lowered) = self.old.lowered.objects.get(&element.id)
                && let Some(set) = lowered.property_sets.0.get(extension::SET)
            {
                sets.0.insert(extension::SET.into(), set.clone());
            }
            for end in [1, 2] {
                self.add_generated(editor, objects, Generated::Anchor(end).of(element.id))?;
            }
        }
        attach_sets(editor, element, &sets, self.units)
    }

    /// Writes a generated referent, if an export would and the file lacks it.
    fn add_generated(
        &self,
        editor: &mut Editor<'_>,
        objects: &mut UpgradedObjects<'_>,
        id: GlobalId,
    ) -> Result<()> {
        let Self { old, shapes, units } = *self;
        if let Some(referent) = old.lowered.objects.get(&id)
            && let Some(location) = referent.location()
            && objects.instance(editor, id).is_none()
        {
            let curve = old.lowered.curve_under(location);
            let placement = linear_placement(location, curve, shapes, units, AxesForm::Relative)?;
            let node = referent.node().with("ObjectPlacement", placement);
            objects.add(id, write_with_sets(editor, node, referent, units)?);
        }
        Ok(())
    }
}

/// Whether an alignment's start station came from the StartDistAlong of its horizontal layout,
/// which IFC4X3_ADD2 lacks. That is assumed if there is no such layout to look at.
fn has_station_as_attribute(old: &OldFile<'_>, alignment: GlobalId) -> bool {
    let origin = old.origins.geometry.get(&alignment);
    let layout = origin.and_then(|origin| origin.layouts.horizontal.as_ref());
    let layout = layout.and_then(|layout| old.graph.get(layout.layout).ok());
    layout.is_none_or(|layout| layout.value("StartDistAlong").as_real().is_some())
}

/// Whether the old file gives a referent a station in `Pset_Stationing`.
fn has_station(editor: &Editor<'_>, old: &OldFile<'_>, referent: InstanceId) -> bool {
    editor.possible_referrers(referent).any(|referrer| {
        let relationship = old.graph.get(referrer);
        let set = relationship.and_then(|entity| entity.follow("RelatingPropertyDefinition"));
        set.is_ok_and(|set| states_station(&set))
    })
}

fn states_station(set: &Entity<'_>) -> bool {
    let mut properties = set.follow_each("HasProperties").flatten();
    set.text("Name") == Some(extension::STATIONING)
        && properties.any(|property| property.text("Name") == Some(extension::STATION))
}

/// Writes the links that an export would give the added referents.
fn link_added_referents(
    editor: &mut Editor<'_>,
    old: &OldFile<'_>,
    objects: &UpgradedObjects<'_>,
) -> Result<()> {
    let is_added = |id| {
        objects
            .added(id)
            .is_some_and(|added| editor.is_a(added, "IfcReferent"))
    };
    let links = old.lowered.links.iter();
    for group in grouped(links.filter(|link| is_added(link.relating) || is_added(link.related))) {
        let related = group.related.iter();
        let related: Vec<_> = related.filter_map(|&id| objects.find(editor, id)).collect();
        if let Some(relating) = objects.find(editor, group.relating)
            && !related.is_empty()
        {
            add_relationships(editor, group.kind, relating, &related)?;
        }
    }
    Ok(())
}

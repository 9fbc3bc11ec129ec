//! Referents and property sets for the stations and spans that older editions give as attributes,
//! and the nests in which IFC4X3_ADD2 has an alignment's referents.

mod nests;
mod stations;

use rustc_hash::FxHashSet;

use super::objects::UpgradedObjects;
use super::old_file::OldFile;
use crate::error::Result;
use crate::ifc::edit::Editor;
use crate::ifc::export::links::{ObjectInstance, add_group, grouped};
use crate::ifc::export::placement::{AxesForm, linear_placement};
use crate::ifc::export::properties::write_with_sets;
use crate::ifc::export::shape_instances::ShapesByObject;
use crate::ifc::extension::Generated;
use crate::ifc::link_kind::{LinkKind, LinkRole};
use crate::ifc::units::FileUnits;
use crate::model::GlobalId;

pub(super) fn add_referents(
    editor: &mut Editor<'_>,
    old: &OldFile<'_>,
    objects: &mut UpgradedObjects<'_>,
    shapes: &ShapesByObject,
    units: &FileUnits,
) -> Result<()> {
    let writer = ReferentWriter { old, shapes, units };
    let model = old.network.model;
    for element in &model.located_elements {
        if let Some(element) = objects.find(editor, element.global_id) {
            writer.add_span_ends(editor, objects, element)?;
        }
    }
    for start in wanted_starts(editor, old, objects) {
        writer.add_generated(editor, objects, start)?;
    }
    stations::restate_all(editor, old, objects, units)?;
    nests::nest_referents(editor, old, objects)?;
    link_added_referents(editor, old, objects)
}

/// The referents that set stations on the alignments that have a start station or any referent.
/// Those that the file lacks are start referents.
fn wanted_starts(
    editor: &Editor<'_>,
    old: &OldFile<'_>,
    objects: &UpgradedObjects<'_>,
) -> Vec<GlobalId> {
    let nested = || {
        old.lowered
            .links
            .iter()
            .filter(|link| link.kind == LinkKind::Nests)
    };
    let in_file = nested().filter(|link| objects.instance(editor, link.related).is_some());
    let stationed = old
        .network
        .model
        .alignments
        .iter()
        .filter(|line| line.start_station.is_some());
    let wanting: FxHashSet<GlobalId> = in_file
        .map(|link| link.relating)
        .chain(stationed.map(|line| line.global_id))
        .collect();
    nested()
        .filter(|link| link.role == LinkRole::Stationing && wanting.contains(&link.relating))
        .filter(|link| objects.instance(editor, link.relating).is_some())
        .map(|link| link.related)
        .collect()
}

/// Writes what an export would have for stations and spans.
struct ReferentWriter<'a> {
    old: &'a OldFile<'a>,
    shapes: &'a ShapesByObject,
    units: &'a FileUnits,
}

impl ReferentWriter<'_> {
    /// Turns a span placement into a referent at each end.
    fn add_span_ends(
        &self,
        editor: &mut Editor<'_>,
        objects: &mut UpgradedObjects<'_>,
        element: ObjectInstance,
    ) -> Result<()> {
        let placement = self
            .old
            .graph
            .get(element.instance)?
            .reference("ObjectPlacement");
        let placement = placement.and_then(|placement| self.old.graph.type_of(placement));
        if placement.is_some_and(|placement| placement.is_a("IfcLinearSpanPlacement")) {
            for end in [1, 2] {
                self.add_generated(editor, objects, Generated::Anchor(end).of(element.id))?;
            }
        }
        Ok(())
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

/// Writes the relationships by which an export would have the added referents position, and be
/// positioned.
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
    let links = old
        .lowered
        .links
        .iter()
        .filter(|link| link.kind == LinkKind::Positions);
    for group in grouped(links.filter(|link| is_added(link.relating) || is_added(link.related))) {
        let related = group.related.iter();
        let related: Vec<_> = related.filter_map(|&id| objects.find(editor, id)).collect();
        if let Some(relating) = objects.find(editor, group.relating)
            && !related.is_empty()
        {
            add_group(editor, &group, relating, &related)?;
        }
    }
    Ok(())
}

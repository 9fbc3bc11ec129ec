//! Writes linear placements, and brings cached positions up to date.

use super::edition::require_current_geometry;
use super::objects::ObjectInstances;
use crate::error::{Error, Result};
use crate::ifc::edit::Editor;
use crate::ifc::export::lower::{LinearLocation, LoweredObject};
use crate::ifc::export::node::{Item, Node};
use crate::ifc::export::placement::{AxesForm, linear_placement};
use crate::ifc::export::shape_instances::ShapesByObject;
use crate::ifc::merge::plan::{
    FollowingPlacement, PlacementAction, PlacementChange, PlacementChanges,
};
use crate::ifc::units::FileUnits;
use crate::report::Report;
use crate::warning::WarningCode;

/// Applies changes to placements, once every object and every curve has its instance.
pub(super) struct PlacementWriter<'w> {
    pub(super) instances: &'w ObjectInstances<'w>,
    pub(super) shapes: &'w ShapesByObject,
    pub(super) units: &'w FileUnits,
}

impl PlacementWriter<'_> {
    pub(super) fn apply(
        &self,
        editor: &mut Editor<'_>,
        changes: &PlacementChanges<'_>,
        report: &mut Report,
    ) -> Result<()> {
        for following in &changes.following {
            self.follow(editor, following)?;
        }
        for change in &changes.objects {
            self.place(editor, change, changes.axes, report)?;
        }
        Ok(())
    }

    fn follow(&self, editor: &mut Editor<'_>, following: &FollowingPlacement) -> Result<()> {
        let cached = editor
            .get(following.placement)?
            .reference("CartesianPosition");
        let mut node = Node::new("IfcLinearPlacement");
        if let Some(alignment) = following.relative_to {
            let placement = self
                .shapes
                .get(&alignment)
                .and_then(|shape| shape.placement);
            node = node.with("PlacementRelTo", placement.map(Item::reference));
        }
        if let Some(position) = &following.position
            && cached.is_some()
        {
            node = node.with(
                "CartesianPosition",
                Node::placement_3d(position, self.units.length),
            );
        }
        editor.update(following.placement, node)
    }

    fn place(
        &self,
        editor: &mut Editor<'_>,
        change: &PlacementChange<'_>,
        axes: AxesForm,
        report: &mut Report,
    ) -> Result<()> {
        let object = change.object;
        let instance = self.instances.get(object.id)?;
        // The plan takes an unreadable product for one with no placement. This gives its error.
        editor.get(instance)?;
        match change.action {
            PlacementAction::Write {
                location,
                curve,
                distance,
                in_place,
            } => {
                require_current_geometry(editor)?;
                let stated = LinearLocation {
                    distance,
                    ..*location
                };
                let node = linear_placement(&stated, curve, self.shapes, self.units, axes)
                    .map_err(|error| error.context(object.label()))?;
                match in_place {
                    Some(placement) => editor.update(placement, node)?,
                    None => editor.set(instance, "ObjectPlacement", node)?,
                }
            }
            PlacementAction::KeepOwn { is_edited: true } => {
                report.warn(WarningCode::ShapeNotMoved, || shape_not_moved(object));
            }
            PlacementAction::KeepOwn { is_edited: false } => {}
        }
        Ok(())
    }
}

fn shape_not_moved(product: &LoweredObject<'_>) -> Error {
    Error::invalid(format_args!(
        "{} is not linearly placed, so its location changes but its shape stays",
        product.label()
    ))
}

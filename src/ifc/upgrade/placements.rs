//! Linear placements in the form of IFC4X3_ADD2.

use super::old_file::OldFile;
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::edit::Editor;
use crate::ifc::export::lower::LinearLocation;
use crate::ifc::export::node::Item;
use crate::ifc::export::placement::{AxesForm, linear_placement};
use crate::ifc::export::shape_instances::ShapesByObject;
use crate::ifc::units::FileUnits;
use crate::model::Orientation;
use crate::step::Value;

/// A placement with a distance expression is written anew from what the import made of it. One of
/// the later form stays, but for a distance that is a parameter.
pub(super) fn rebuild_placements(
    editor: &mut Editor<'_>,
    old: &OldFile<'_>,
    shapes: &ShapesByObject,
    units: &FileUnits,
) -> Result<()> {
    let form = if old.origins.cartesian_axes {
        AxesForm::Cartesian
    } else {
        AxesForm::Relative
    };
    for linear in &old.origins.linear {
        let placement = old.graph.get(linear.placement)?;
        let Some(line) = old.network.centreline_of(linear.along) else {
            continue;
        };
        if !has_distance_expression(&placement) {
            replace_parameter(editor, &placement, linear.distance / units.length)?;
            continue;
        }
        let location = LinearLocation {
            along: linear.along,
            basis: linear.basis,
            distance: linear.distance,
            offsets: linear.own.translation,
            orientation: Orientation::from_matrix(linear.own.matrix3),
            frame: line.curves.local_frame(linear.distance, linear.basis) * linear.own,
        };
        let curve = old.lowered.curve_under(&location);
        editor.update(
            linear.placement,
            linear_placement(&location, curve, shapes, units, form)?,
        )?;
    }
    Ok(())
}

fn has_distance_expression(placement: &Entity<'_>) -> bool {
    let entity = placement.entity_type();
    entity.is_some_and(|entity| entity.position("Distance").is_some())
}

/// A parameter means another place on a curve whose segments are new, so it becomes `distance`,
/// which is in the file's unit.
fn replace_parameter(editor: &mut Editor<'_>, placement: &Entity<'_>, distance: f64) -> Result<()> {
    let point = placement.follow("RelativePlacement")?.follow("Location")?;
    if let Value::Typed(name, _) = point.value("DistanceAlong")
        && name == "IFCPARAMETERVALUE"
    {
        editor.set(point.id(), "DistanceAlong", Item::Measure(distance))?;
    }
    Ok(())
}

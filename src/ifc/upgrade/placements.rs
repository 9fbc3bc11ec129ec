//! Linear placements in the form of IFC4X3_ADD2.

use super::old_file::OldFile;
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::edit::Editor;
use crate::ifc::export::lower::LinearLocation;
use crate::ifc::export::node::Item;
use crate::ifc::export::placement::{AxesForm, linear_placement};
use crate::ifc::export::shape_instances::ShapesByObject;
use crate::ifc::import::CurveMeasurer;
use crate::ifc::units::FileUnits;
use crate::model::Orientation;
use crate::step::Value;

/// A placement with a distance expression is written anew from what the import made of it. One of
/// the later form stays, but for a DistanceAlong that is a parameter or a station, which would mean
/// another place on the new curve.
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
    let mut distances = CurveMeasurer::new(old.graph)?;
    for linear in &old.origins.linear {
        let placement = old.graph.get(linear.placement)?;
        let Some(line) = old.network.centreline_of(linear.along) else {
            continue;
        };
        if has_distance_expression(&placement) {
            let mut location = LinearLocation {
                along: linear.along,
                basis: linear.basis,
                distance: linear.distance,
                offsets: linear.own.translation,
                orientation: Orientation::from_matrix(linear.own.matrix3),
                frame: line.curves.local_frame(linear.distance, linear.basis) * linear.own,
            };
            let curve = old.lowered.curve_under(&location);
            let shape = shapes.get(&curve.object);
            if let Some(basis) = shape.and_then(|shape| shape.curves[curve.kind]) {
                location.distance = distances.stated_distance(basis, location.distance);
            }
            let node = linear_placement(&location, curve, shapes, units, form)?;
            editor.update(linear.placement, node)?;
            continue;
        }
        let origin = old.origins.geometry.get(&linear.along);
        let counts_stations = origin.is_some_and(|origin| origin.placements_from != 0.0);
        let point = placement.follow("RelativePlacement")?.follow("Location")?;
        if (counts_stations || has_parameter(&point))
            && let Some(basis) = point.reference("BasisCurve")
        {
            let stated = distances.stated_distance(basis, linear.distance) / units.length;
            editor.set(point.id(), "DistanceAlong", Item::Measure(stated))?;
        }
    }
    Ok(())
}

fn has_distance_expression(placement: &Entity<'_>) -> bool {
    let entity = placement.entity_type();
    entity.is_some_and(|entity| entity.position("Distance").is_some())
}

fn has_parameter(point: &Entity<'_>) -> bool {
    matches!(point.value("DistanceAlong"), Value::Typed(name, _) if name == "IFCPARAMETERVALUE")
}

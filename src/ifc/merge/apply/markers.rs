//! Gives products the marker shape, and takes it away.

use super::objects::ObjectInstances;
use crate::error::Result;
use crate::ifc::edit::Editor;
use crate::ifc::export::context::GeometryContext;
use crate::ifc::export::marker::{BODY, SharedMarker, add_body_context};
use crate::ifc::export::node::Item;
use crate::ifc::import::MarkerMaps;
use crate::ifc::merge::plan::MarkerChanges;
use crate::instance_id::InstanceId;

/// A product that has a shape of its own keeps that, which the reading of the result then tells.
pub(super) fn apply_markers(
    editor: &mut Editor<'_>,
    changes: &MarkerChanges,
    instances: &ObjectInstances<'_>,
    geometry: &GeometryContext,
) -> Result<()> {
    for &id in &changes.lost {
        editor.set(instances.get(id)?, "Representation", Item::UNSET)?;
    }
    let mut bare = Vec::new();
    for &id in &changes.gained {
        let product = instances.get(id)?;
        if editor.get(product)?.reference("Representation").is_none() {
            bare.push(product);
        }
    }
    if bare.is_empty() {
        return Ok(());
    }
    let marker = shared_marker(editor, geometry)?;
    for product in bare {
        let shape = marker.shape(editor)?;
        editor.set(product, "Representation", shape)?;
    }
    Ok(())
}

/// The marker that the file has, or else a new one.
fn shared_marker(editor: &mut Editor<'_>, geometry: &GeometryContext) -> Result<SharedMarker> {
    let unit = geometry.units.length;
    let map = MarkerMaps::find(editor.graph(), unit).first();
    let context = match body_context(editor) {
        Some(context) => context,
        None => {
            let parent = editor.get(geometry.axis)?.reference("ParentContext");
            add_body_context(editor, parent.unwrap_or(geometry.axis))?
        }
    };
    match map {
        Some(map) => SharedMarker::of_map(editor, context, map),
        None => SharedMarker::write(editor, context, unit),
    }
}

/// The file's context for the bodies of its model, as against those of its drawings.
fn body_context(editor: &Editor<'_>) -> Option<InstanceId> {
    let graph = editor.graph();
    let is_for_bodies = |id: &InstanceId| {
        graph.get(*id).is_ok_and(|context| {
            let says = |attribute, word| {
                context
                    .text(attribute)
                    .is_some_and(|text| text.eq_ignore_ascii_case(word))
            };
            says("ContextIdentifier", BODY) && says("ContextType", "Model")
        })
    };
    let contexts = graph.instances_of("IfcGeometricRepresentationContext");
    contexts.into_iter().find(is_for_bodies)
}

//! The project, with the units, contexts and map conversion that belong to it.

use super::context::{GeometryContext, model_context, subcontext};
use super::links::ObjectInstance;
use super::map::write_map_conversion;
use super::marker::{SharedMarker, add_body_context};
use super::node::{Item, Node};
use super::properties::{attach_sets, extension_number};
use super::store::Store;
use super::units::unit_assignment;
use crate::error::Result;
use crate::ifc::extension;
use crate::ifc::units::FileUnits;
use crate::instance_id::InstanceId;
use crate::model::{Model, Project};

/// The project's id, name and description. IFC requires a name, so the id stands in for none.
pub(crate) fn project_node(project: &Project) -> Node {
    let id = project.global_id;
    let name = project.name.clone().unwrap_or_else(|| id.to_string());
    Node::rooted("IfcProject", id)
        .with("Name", name.as_str())
        .with("Description", project.description.as_deref())
}

/// The project's instance, and what the shapes that follow are written in.
pub(super) struct WrittenProject {
    pub(super) instance: InstanceId,
    pub(super) context: GeometryContext,
    /// `None` if nothing shows the marker.
    pub(super) marker: Option<SharedMarker>,
}

/// `precision` is in metres.
pub(super) fn write_project(
    store: &mut impl Store,
    model: &Model,
    units: FileUnits,
    precision: f64,
) -> Result<WrittenProject> {
    let parent = store.add(model_context(precision / units.length))?;
    let node = project_node(&model.project)
        .with("RepresentationContexts", Item::references(&[parent]))
        .with("UnitsInContext", unit_assignment(model, &units));
    let project = store.add(node)?;
    let axis = store.add(subcontext("Axis", parent))?;
    let footprint = store.add(subcontext("FootPrint", parent))?;
    if let Some(map) = &model.map_conversion {
        write_map_conversion(store, &map.in_standard_form(), units.length, parent)?;
    }
    if units.angle != model.units.angle.factor {
        let sets = extension_number(extension::ANGLE_UNIT, model.units.angle.factor);
        let owner = ObjectInstance::new(model.project.global_id, project);
        attach_sets(store, owner, &sets, &units)?;
    }
    let mut marker = None;
    if model.located_elements.iter().any(|element| element.marker) {
        let body = add_body_context(store, parent)?;
        marker = Some(SharedMarker::write(store, body, units.length)?);
    }
    let context = GeometryContext {
        units,
        axis,
        footprint,
        precision,
    };
    Ok(WrittenProject {
        instance: project,
        context,
        marker,
    })
}

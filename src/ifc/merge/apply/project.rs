//! Changes the project and its map conversion.

use crate::error::Result;
use crate::ifc::edit::{Editor, remove};
use crate::ifc::export::context::GeometryContext;
use crate::ifc::export::map::{crs_node, map_conversion_node, well_known_text_node};
use crate::ifc::export::node::Item;
use crate::ifc::export::store::Store;
use crate::ifc::merge::plan::{MapChange, ProjectChange};
use crate::instance_id::InstanceId;
use crate::model::MapConversion;

pub(super) fn apply_project(
    editor: &mut Editor<'_>,
    change: ProjectChange<'_>,
    context: &GeometryContext,
) -> Result<()> {
    if let Some((project, node)) = change.record {
        editor.update(project, node)?;
    }
    match change.map {
        MapChange::Keep => Ok(()),
        MapChange::Remove => {
            let operations = editor.graph().instances_of("IfcCoordinateOperation");
            let systems = editor.graph().instances_of("IfcProjectedCRS");
            remove(editor, operations.into_iter().chain(systems))
        }
        MapChange::Write(map) => write_map(editor, map, context),
        _ => Ok(()),
    }
}

/// A file may have a conversion for each of its contexts, and all of them are changed alike.
fn write_map(
    editor: &mut Editor<'_>,
    map: &MapConversion,
    context: &GeometryContext,
) -> Result<()> {
    let operations = editor.graph().instances_of("IfcCoordinateOperation");
    let crs = write_crs(editor, map, operations.first().copied())?;
    let conversion = |source: Option<InstanceId>| {
        map_conversion_node(
            map,
            context.units.length,
            source.unwrap_or(context.axis),
            crs,
        )
    };
    if operations.is_empty() {
        let parent = editor.get(context.axis)?.reference("ParentContext");
        editor.add(conversion(parent))?;
    }
    for operation in operations {
        let source = editor.get(operation)?.reference("SourceCRS");
        // Some editions have these two in the place of the three factors.
        let node = conversion(source)
            .with("ScaleY", Item::UNSET)
            .with("ScaleZ", Item::UNSET);
        editor.update(operation, node)?;
    }
    let definitions = editor.graph().instances_of("IfcWellKnownText");
    let Some(text) = &map.crs.well_known_text else {
        return remove(editor, definitions);
    };
    editor.update_or_add(
        definitions.first().copied(),
        well_known_text_node(text, crs),
    )?;
    Ok(())
}

/// Writes the reference system over the target of `operation`, or else over the file's first.
fn write_crs(
    editor: &mut Editor<'_>,
    map: &MapConversion,
    operation: Option<InstanceId>,
) -> Result<InstanceId> {
    let target = match operation {
        Some(operation) => editor.get(operation)?.reference("TargetCRS"),
        None => None,
    };
    let systems = editor.graph().instances_of("IfcProjectedCRS");
    editor.update_or_add(target.or(systems.first().copied()), crs_node(map))
}

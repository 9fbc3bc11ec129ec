//! Changes the project and its map conversion.

use crate::error::Result;
use crate::ifc::edit::{Editor, remove};
use crate::ifc::export::context::GeometryContext;
use crate::ifc::export::map::{crs_node, map_conversion_node, well_known_text_node};
use crate::ifc::export::node::{Item, Node};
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
        MapChange::Write(map) => {
            let map = map.in_standard_form();
            let crs = editor.update_or_add(stated_crs(editor)?, crs_node(&map))?;
            write_conversions(editor, &map, crs, context)?;
            write_well_known_text(editor, &map, crs)
        }
        MapChange::Move(map) => {
            let crs = editor.update_or_add(stated_crs(editor)?, unit_only(map))?;
            write_conversions(editor, map, crs, context)
        }
    }
}

/// A file may have a conversion for each of its contexts, and all of them are changed alike.
fn write_conversions(
    editor: &mut Editor<'_>,
    map: &MapConversion,
    crs: InstanceId,
    context: &GeometryContext,
) -> Result<()> {
    let operations = context_operations(editor);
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
    Ok(())
}

fn write_well_known_text(
    editor: &mut Editor<'_>,
    map: &MapConversion,
    crs: InstanceId,
) -> Result<()> {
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

/// The target of the file's first conversion, or else its first reference system.
fn stated_crs(editor: &Editor<'_>) -> Result<Option<InstanceId>> {
    let target = match context_operations(editor).first() {
        Some(&operation) => editor.get(operation)?.reference("TargetCRS"),
        None => None,
    };
    let systems = editor.graph().instances_of("IfcProjectedCRS");
    Ok(target.or(systems.first().copied()))
}

/// The operations from the project's coordinates. One from a reference system to another is no
/// part of the model.
fn context_operations(editor: &Editor<'_>) -> Vec<InstanceId> {
    let mut operations = editor.graph().instances_of("IfcCoordinateOperation");
    operations.retain(|&operation| {
        let sources = editor.readable_references(operation, "SourceCRS");
        !(sources.iter()).any(|&source| editor.is_a(source, "IfcCoordinateReferenceSystem"))
    });
    operations
}

/// The reference system without its texts, which the import may have read in another order.
fn unit_only(map: &MapConversion) -> Node {
    let mut node = crs_node(map);
    node.attributes.retain(|(name, _)| *name == "MapUnit");
    node
}

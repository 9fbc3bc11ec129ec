//! Changes the shape of each alignment: its placement, its layouts, its nests and its Axis.

use super::edition::require_current_geometry;
use super::layouts::LayoutWriter;
use super::objects::ObjectUpdater;
use super::rewrite::RewriteNodes;
use super::ties::stop_aggregating;
use crate::error::Result;
use crate::ifc::edit::{Editor, nests_of};
use crate::ifc::export::context::GeometryContext;
use crate::ifc::export::layouts::layout_entity;
use crate::ifc::export::links::nesting;
use crate::ifc::export::node::{Item, Node};
use crate::ifc::export::placement::local_placement;
use crate::ifc::export::shape_instances::{ShapeInstances, ShapesByObject};
use crate::ifc::export::shapes::{product_shape, representations};
use crate::ifc::export::store::Store;
use crate::ifc::merge::plan::{AlignmentChange, AlignmentPlacement, LayoutChange};
use crate::instance_id::InstanceId;
use crate::model::{GlobalId, LayoutKind};

/// Returns the instances that the shapes have afterwards.
pub(super) fn apply_alignments(
    editor: &mut Editor<'_>,
    changes: Vec<AlignmentChange<'_>>,
    objects: &mut ObjectUpdater<'_>,
    context: &GeometryContext,
) -> Result<ShapesByObject> {
    let mut shapes = ShapesByObject::default();
    for change in changes {
        let object = change.object;
        let plan_owner = shapes.get(&change.shape.plan_owner);
        let instances = apply_alignment(editor, change, plan_owner, objects, context)
            .map_err(|error| error.context(object.label()))?;
        shapes.insert(object.id, instances);
    }
    Ok(shapes)
}

/// `plan_owner` is the alignment whose plan and placement this one shares.
fn apply_alignment(
    editor: &mut Editor<'_>,
    mut change: AlignmentChange<'_>,
    plan_owner: Option<&ShapeInstances>,
    objects: &mut ObjectUpdater<'_>,
    context: &GeometryContext,
) -> Result<ShapeInstances> {
    if let Some(addition) = change.addition.take() {
        objects.apply(editor, addition)?;
    }
    let host = objects.instances.get(change.host)?;
    let placement = place(editor, host, &change, plan_owner, context.units.length)?;
    let mut instances = ShapeInstances::new(placement, plan_owner);
    for (kind, layout) in change.layouts.iter() {
        match layout {
            None => {}
            Some(LayoutChange::Keep { layout, curve }) => {
                instances.layouts[kind] = *layout;
                instances.curves[kind] = *curve;
            }
            Some(LayoutChange::Write(rewrite)) => {
                require_current_geometry(editor)?;
                if let Some(nodes) = RewriteNodes::of(rewrite, context)? {
                    let writer = LayoutWriter::new(editor, &nodes, context)?;
                    writer.write(editor, &mut instances, &mut objects.sets)?;
                }
            }
        }
    }
    if let Some((layout, station)) = instances.layouts.horizontal.zip(change.layout_station) {
        restate_start(editor, layout, station / context.units.length)?;
    }
    if change.is_restructured {
        nest_layouts(editor, change.object.id, host, instances.listed_layouts())?;
        show_curves(
            editor,
            host,
            representations(context, change.shape, &instances),
        )?;
    }
    Ok(instances)
}

/// Changes the start station of a horizontal layout that has one.
fn restate_start(editor: &mut Editor<'_>, layout: InstanceId, station: f64) -> Result<()> {
    let stated = editor.get(layout)?.value("StartDistAlong").as_real();
    if stated.is_some_and(|stated| stated != 0.0) && require_current_geometry(editor).is_ok() {
        editor.set(layout, "StartDistAlong", station)?;
    }
    Ok(())
}

/// Returns the placement that the alignment's curves lie in afterwards.
fn place(
    editor: &mut Editor<'_>,
    host: InstanceId,
    change: &AlignmentChange<'_>,
    plan_owner: Option<&ShapeInstances>,
    unit: f64,
) -> Result<Option<InstanceId>> {
    let own = editor.get(host)?.reference("ObjectPlacement");
    let (parts, in_place): (&[InstanceId], _) = match &change.placement {
        AlignmentPlacement::Move { parts, in_place } => (parts, in_place.as_ref()),
        AlignmentPlacement::Add => (&[], None),
        AlignmentPlacement::AddIfMissing if own.is_none() => (&[], None),
        AlignmentPlacement::AddIfMissing | AlignmentPlacement::Keep => {
            return Ok(plan_owner.map_or(own, |owner| owner.placement));
        }
        AlignmentPlacement::Given(placement) => return Ok(*placement),
    };
    require_current_geometry(editor)?;
    let placement = match (plan_owner, in_place) {
        (Some(owner), _) => owner.placement,
        (None, Some(own)) => {
            let axes = Node::placement_3d(&own.frame, unit);
            editor.set(own.placement, "RelativePlacement", axes)?;
            Some(own.placement)
        }
        (None, None) => Some(editor.add(local_placement(&change.shape.placement.affine(), unit))?),
    };
    // A host with several profiles comes here once for each, and may have lost segments meanwhile.
    for part in editor.present(parts.iter().copied()) {
        if editor.get(part)?.reference("ObjectPlacement").is_some() {
            editor.set(part, "ObjectPlacement", placement.map(Item::reference))?;
        }
    }
    editor.set(host, "ObjectPlacement", placement.map(Item::reference))?;
    Ok(placement)
}

/// Has `host` nest those of `layouts` that it does not nest yet. They go into the first nest that
/// has a layout, which is then put in the order horizontal, vertical, cant.
fn nest_layouts(
    editor: &mut Editor<'_>,
    alignment: GlobalId,
    host: InstanceId,
    mut layouts: Vec<InstanceId>,
) -> Result<()> {
    let nests = nests_of(editor, host)?;
    layouts.retain(|layout| !nests.iter().any(|nest| nest.members.contains(layout)));
    if layouts.is_empty() {
        return Ok(());
    }
    stop_aggregating(editor, host, &layouts)?;
    // A bare IfcLinearPositioningElement can show a curve, but only an alignment has layouts.
    editor.update(host, Node::new("IfcAlignment"))?;
    let is_layout = |member: &InstanceId| editor.is_a(*member, "IfcLinearElement");
    let mut nests = nests.into_iter();
    let Some(mut nest) = nests.find(|nest| nest.members.iter().any(is_layout)) else {
        editor.add(nesting(alignment.derive("layouts"), host, &layouts))?;
        return Ok(());
    };
    nest.members.extend(layouts);
    nest.members
        .sort_by_key(|&member| layout_rank(editor, member));
    editor.set_list(nest.relationship, "RelatedObjects", &nest.members)
}

/// Where a member belongs in a nest of layouts. What is no layout comes last.
fn layout_rank(editor: &Editor<'_>, member: InstanceId) -> usize {
    let entities = LayoutKind::ALL.map(layout_entity);
    let rank = entities
        .iter()
        .position(|entity| editor.is_a(member, entity));
    rank.unwrap_or(entities.len())
}

/// Puts `nodes` in the place of the host's representations that show curves, and keeps the others.
fn show_curves(editor: &mut Editor<'_>, host: InstanceId, nodes: Vec<Node>) -> Result<()> {
    let mut all: Vec<Item> = nodes.into_iter().map(Item::Node).collect();
    if let Some(shape) = editor.get(host)?.reference("Representation") {
        for representation in editor.get(shape)?.references("Representations") {
            let Ok(record) = editor.get(representation) else {
                continue;
            };
            let items = record.references("Items");
            if !items.iter().any(|&item| editor.is_a(item, "IfcCurve")) {
                all.push(Item::reference(representation));
            }
        }
    }
    let shape = (!all.is_empty()).then(|| product_shape(all));
    editor.set(host, "Representation", shape)
}

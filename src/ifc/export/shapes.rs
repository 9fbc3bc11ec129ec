//! Writes the shape of one alignment: its placement, layouts, curves and representations.

use super::context::GeometryContext;
use super::layouts::{LayoutNodes, curve_node};
use super::links::{ObjectInstance, nesting};
use super::lower::AlignmentShape;
use super::node::{Item, Node};
use super::placement::local_placement;
use super::properties::attach_sets;
use super::segments::SegmentNodes;
use super::shape_instances::ShapeInstances;
use super::store::Store;
use crate::error::Result;
use crate::instance_id::InstanceId;
use crate::model::{GlobalId, LayoutKind};

/// Writes a shape from scratch. `plan_owner` is the alignment whose plan and placement it shares.
pub(super) fn write_shape(
    store: &mut impl Store,
    context: &GeometryContext,
    shape: &AlignmentShape<'_>,
    plan_owner: Option<&ShapeInstances>,
) -> Result<ShapeInstances> {
    let units = &context.units;
    let placement = match plan_owner {
        Some(owner) => owner.placement,
        None => Some(store.add(local_placement(&shape.placement.affine(), units.length))?),
    };
    let mut written = ShapeInstances::new(placement, plan_owner);
    for kind in LayoutKind::ALL {
        if let Some(layout) = LayoutNodes::of(shape, kind, units, context.precision)? {
            write_layout(store, context, kind, layout, &mut written)?;
        }
    }
    Ok(written)
}

/// Writes a layout with its segments and its curve, and enters the two in `shape`.
fn write_layout(
    store: &mut impl Store,
    context: &GeometryContext,
    kind: LayoutKind,
    layout: LayoutNodes,
    shape: &mut ShapeInstances,
) -> Result<()> {
    let mut segments = Vec::new();
    let mut curve_segments = Vec::new();
    for (index, segment) in layout.segments.iter().enumerate() {
        let first = curve_segments.len();
        for node in &segment.curve_segments {
            curve_segments.push(store.add(node.clone())?);
        }
        let id = layout.segment_id(index);
        let shown = &curve_segments[first..];
        segments.push(write_segment(
            store,
            context,
            segment,
            id,
            shape.placement,
            shown,
        )?);
        if let Some(holder) = write_before_step(store, context, segment, id, shape.placement)? {
            segments.push(holder.segment);
            curve_segments.push(holder.curve_segment);
        }
    }
    let instance = store.add(layout.node)?;
    store.add(nesting(layout.id.derive("segments"), instance, &segments))?;
    let curve = store.add(curve_node(kind, &curve_segments, shape.base_curve(kind)))?;
    shape.layouts[kind] = Some(instance);
    shape.curves[kind] = Some(curve);
    Ok(())
}

/// The instances of a segment of no length that holds the cant before a step.
pub(crate) struct StepHolder {
    pub(crate) segment: InstanceId,
    pub(crate) curve_segment: InstanceId,
}

/// Writes what has to follow the segment `earlier`, whose GlobalId is `id`, if it ends in a step.
pub(crate) fn write_before_step(
    store: &mut impl Store,
    context: &GeometryContext,
    earlier: &SegmentNodes,
    id: GlobalId,
    placement: Option<InstanceId>,
) -> Result<Option<StepHolder>> {
    let Some(holder) = &earlier.before_step else {
        return Ok(None);
    };
    let curve_segment = store.add(holder.curve_segments[0].clone())?;
    let id = id.derive("step");
    Ok(Some(StepHolder {
        segment: write_segment(store, context, holder, id, placement, &[curve_segment])?,
        curve_segment,
    }))
}

/// Writes an `IfcAlignmentSegment` that shows `curve_segments`. A shape needs a placement.
pub(crate) fn write_segment(
    store: &mut impl Store,
    context: &GeometryContext,
    segment: &SegmentNodes,
    id: GlobalId,
    placement: Option<InstanceId>,
    curve_segments: &[InstanceId],
) -> Result<InstanceId> {
    let has_shape = placement.is_some() && !curve_segments.is_empty();
    let shape = has_shape.then(|| product_shape([segment_representation(context, curve_segments)]));
    let node = segment
        .node(id)
        .with("ObjectPlacement", placement.map(Item::reference))
        .with("Representation", shape);
    let written = ObjectInstance::new(id, store.add(node)?);
    attach_sets(store, written, &segment.extension_sets(), &context.units)?;
    Ok(written.instance)
}

pub(crate) fn segment_representation(
    context: &GeometryContext,
    curve_segments: &[InstanceId],
) -> Node {
    shape_representation(context.axis, "Axis", "Segment", curve_segments)
}

/// What an alignment shows: its highest curve as the Axis and, under a 3D Axis, its own plan as
/// the FootPrint.
pub(crate) fn representations(
    context: &GeometryContext,
    shape: &AlignmentShape<'_>,
    written: &ShapeInstances,
) -> Vec<Node> {
    let curves = written.curves;
    let spatial = curves.cant.or(curves.vertical);
    let mut all = Vec::new();
    if let Some(plan) = curves.horizontal
        && shape.has(LayoutKind::Horizontal)
    {
        all.push(match spatial {
            Some(_) => shape_representation(context.footprint, "FootPrint", "Curve2D", &[plan]),
            None => shape_representation(context.axis, "Axis", "Curve2D", &[plan]),
        });
    }
    if let Some(axis) = spatial {
        all.push(shape_representation(
            context.axis,
            "Axis",
            "Curve3D",
            &[axis],
        ));
    }
    all
}

pub(crate) fn shape_representation(
    context: InstanceId,
    identifier: &str,
    kind: &str,
    items: &[InstanceId],
) -> Node {
    Node::new("IfcShapeRepresentation")
        .with("ContextOfItems", Item::reference(context))
        .with("RepresentationIdentifier", identifier)
        .with("RepresentationType", kind)
        .with("Items", Item::references(items))
}

pub(crate) fn product_shape<T: Into<Item>>(representations: impl IntoIterator<Item = T>) -> Node {
    Node::new("IfcProductDefinitionShape").with("Representations", Item::list(representations))
}

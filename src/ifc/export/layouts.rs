//! The layouts of one alignment, with their segments and curves.

use glam::DAffine3;

use super::context::Context;
use super::curve_segments::{self, Piece};
use super::links::nesting;
use super::lower::Shape;
use super::node::{Item, Node, Store};
use super::properties::attach_sets;
use crate::error::Result;
use crate::ifc::extension::{self, Generated};
use crate::ifc::vocabulary::SegmentKind;
use crate::instance_id::InstanceId;
use crate::model::{
    CantKind, GlobalId, HorizontalKind, Property, PropertySets, PropertyValue, VerticalKind,
};

/// The instances of one alignment's shape. The arrays hold horizontal, vertical and cant.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ShapeInstances {
    pub(crate) placement: Option<InstanceId>,
    pub(crate) layouts: [Option<InstanceId>; 3],
    pub(crate) curves: [Option<InstanceId>; 3],
}

/// One layout, ready to be written.
pub(crate) struct Layout {
    pub(crate) id: GlobalId,
    pub(crate) node: Node,
    /// The closing segment is the last.
    pub(crate) pieces: Vec<Piece>,
}

const LAYOUTS: [(&str, &str, &str); 3] = [
    (
        HorizontalKind::LAYOUT,
        "IfcAlignmentHorizontal",
        "IfcCompositeCurve",
    ),
    (
        VerticalKind::LAYOUT,
        "IfcAlignmentVertical",
        "IfcGradientCurve",
    ),
    (
        CantKind::LAYOUT,
        "IfcAlignmentCant",
        "IfcSegmentedReferenceCurve",
    ),
];

impl Shape<'_> {
    pub(crate) fn has(&self, level: usize) -> bool {
        [
            self.horizontal.is_some(),
            self.vertical.is_some(),
            self.cant.is_some(),
        ][level]
    }

    pub(crate) fn has_same_layout(&self, other: &Shape<'_>, level: usize) -> bool {
        match (level, &self.horizontal, &other.horizontal) {
            // A Viennese bend changes with the cant, so the prepared plans count too.
            (0, Some((a, a_plan)), Some((b, b_plan))) => {
                a == b && a_plan.segments() == b_plan.segments()
            }
            (0, a, b) => a.is_none() && b.is_none(),
            (1, ..) => self.vertical == other.vertical,
            _ => self.cant == other.cant,
        }
    }

    /// The horizontal (0), vertical (1) or cant (2) layout.
    pub(crate) fn layout(&self, level: usize, context: &Context) -> Result<Option<Layout>> {
        let (own_id, name, pieces) = match (level, &self.horizontal, &self.vertical, self.cant) {
            (0, Some((layout, plan)), ..) => (
                layout.global_id,
                &layout.name,
                curve_segments::horizontal(layout, plan, context),
            ),
            (1, _, Some(layout), _) => (
                layout.global_id,
                &layout.name,
                curve_segments::vertical(layout, context)?,
            ),
            (2, .., Some(layout)) => (
                layout.global_id,
                &layout.name,
                curve_segments::cant(layout, context)?,
            ),
            _ => return Ok(None),
        };
        let id = own_id.or_else(|| Generated::Layout(LAYOUTS[level].0).of(self.owner));
        let rail_head_distance = self
            .cant
            .filter(|_| level == 2)
            .map(|cant| cant.rail_head_distance / context.units.length);
        let node = Node::rooted(LAYOUTS[level].1, id)
            .with("Name", name.as_deref())
            .with("RailHeadDistance", rail_head_distance);
        Ok(Some(Layout { id, node, pieces }))
    }
}

impl Layout {
    /// Without its placement and shape.
    pub(crate) fn segment_node(&self, index: usize) -> Node {
        self.pieces[index].node(self.segment_id(index))
    }

    pub(crate) fn segment_id(&self, index: usize) -> GlobalId {
        let derived = if index + 1 == self.pieces.len() {
            Generated::Closing
        } else {
            Generated::Segment(index)
        };
        self.pieces[index]
            .identity
            .global_id
            .or_else(|| derived.of(self.id))
    }
}

impl Piece {
    fn node(&self, id: GlobalId) -> Node {
        Node::rooted("IfcAlignmentSegment", id)
            .with("Name", self.identity.name.as_deref())
            .with("DesignParameters", self.parameters.clone())
    }

    /// What our own property set has to say of the segment.
    pub(crate) fn extension_sets(&self) -> PropertySets {
        let mut sets = PropertySets::default();
        if let Some((name, value)) = self.extension {
            sets.insert(
                extension::SET,
                name,
                Property::new("IfcReal", PropertyValue::Real(value)),
            );
        }
        sets
    }

    /// Writes the `IfcAlignmentSegment`, with `curve_segments` as its shape.
    pub(crate) fn write(
        &self,
        store: &mut impl Store,
        context: &Context,
        id: GlobalId,
        placement: Option<InstanceId>,
        curve_segments: &[InstanceId],
    ) -> Result<InstanceId> {
        let shape = shape_representation(context.axis, "Axis", "Segment", curve_segments);
        let segment = self
            .node(id)
            .with("ObjectPlacement", placement.map(Item::reference))
            .with(
                "Representation",
                placement
                    .filter(|_| !curve_segments.is_empty())
                    .map(|_| product_shape([shape])),
            );
        let number = store.add(segment)?;
        attach_sets(store, (id, number), &self.extension_sets(), &context.units)?;
        Ok(number)
    }
}

pub(crate) fn local_placement(world: &DAffine3, unit: f64) -> Node {
    Node::new("IfcLocalPlacement")
        .with("PlacementRelTo", Item::UNSET)
        .with("RelativePlacement", Node::placement_3d(world, unit))
}

pub(crate) fn curve_node(level: usize, segments: &[InstanceId], base: Option<InstanceId>) -> Node {
    Node::new(LAYOUTS[level].2)
        .with("Segments", Item::references(segments))
        .with("SelfIntersect", Item::choice("U"))
        .with("BaseCurve", base.map(Item::reference))
        .with("EndPoint", Item::UNSET)
}

/// Writes a layout with its segments, and its curve on `base`. Returns the numbers of the two.
pub(crate) fn write_layout(
    store: &mut impl Store,
    context: &Context,
    level: usize,
    layout: Layout,
    placement: Option<InstanceId>,
    base: Option<InstanceId>,
) -> Result<(InstanceId, InstanceId)> {
    let (mut segments, mut all_curve_segments) = (Vec::new(), Vec::new());
    for (index, piece) in layout.pieces.iter().enumerate() {
        let curve_segments = piece
            .curve_segments
            .iter()
            .map(|node| store.add(node.clone()))
            .collect::<Result<Vec<_>>>()?;
        segments.push(piece.write(
            store,
            context,
            layout.segment_id(index),
            placement,
            &curve_segments,
        )?);
        all_curve_segments.extend(curve_segments);
    }
    let number = store.add(layout.node)?;
    store.add(nesting(layout.id.derive("segments"), number, &segments))?;
    Ok((
        number,
        store.add(curve_node(level, &all_curve_segments, base))?,
    ))
}

/// `plan_owner` is the alignment whose plan this one shares.
pub(super) fn write_shape(
    store: &mut impl Store,
    context: &Context,
    shape: &Shape<'_>,
    plan_owner: Option<&ShapeInstances>,
) -> Result<ShapeInstances> {
    let placement = match plan_owner {
        Some(owner) => owner.placement,
        None => Some(store.add(local_placement(
            &shape.placement.affine(),
            context.units.length,
        ))?),
    };
    let mut written = ShapeInstances {
        placement,
        curves: [plan_owner.and_then(|owner| owner.curves[0]), None, None],
        ..ShapeInstances::default()
    };
    for level in 0..3 {
        if let Some(layout) = shape.layout(level, context)? {
            let base = level.checked_sub(1).and_then(|below| written.curves[below]);
            let (layout, curve) = write_layout(store, context, level, layout, placement, base)?;
            (written.layouts[level], written.curves[level]) = (Some(layout), Some(curve));
        }
    }
    Ok(written)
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

/// The Axis and FootPrint of an alignment. One that has no layouts has none.
pub(crate) fn representations(
    context: &Context,
    shape: &Shape<'_>,
    written: &ShapeInstances,
) -> Vec<Node> {
    let plan = written.curves[0].filter(|_| shape.horizontal.is_some());
    match written.curves[2].or(written.curves[1]) {
        None => plan
            .map(|plan| shape_representation(context.axis, "Axis", "Curve2D", &[plan]))
            .into_iter()
            .collect(),
        Some(axis) => {
            let footprint = plan.map(|plan| {
                shape_representation(context.footprint, "FootPrint", "Curve2D", &[plan])
            });
            footprint
                .into_iter()
                .chain([shape_representation(
                    context.axis,
                    "Axis",
                    "Curve3D",
                    &[axis],
                )])
                .collect()
        }
    }
}

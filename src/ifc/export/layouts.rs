//! One layout of an alignment, with its segments and its curve.

use super::lower::AlignmentShape;
use super::node::{Item, Node};
use super::segments::{self, SegmentNodes};
use crate::error::Result;
use crate::ifc::extension::Generated;
use crate::ifc::units::FileUnits;
use crate::ifc::vocabulary::SegmentKind;
use crate::instance_id::InstanceId;
use crate::model::{CantKind, GlobalId, HorizontalKind, LayoutKind, ProfileRole, VerticalKind};

/// One layout, ready to be written.
pub(crate) struct LayoutNodes {
    pub(crate) id: GlobalId,
    pub(crate) node: Node,
    /// The model's segments, and then the closing segment of no length.
    pub(crate) segments: Vec<SegmentNodes>,
}

impl LayoutNodes {
    /// The layout of this `kind`, if `shape` has one. `precision` is the file's, in metres.
    pub(crate) fn of(
        shape: &AlignmentShape<'_>,
        kind: LayoutKind,
        units: &FileUnits,
        precision: f64,
    ) -> Result<Option<Self>> {
        let (own_id, name, segments) = match (kind, &shape.horizontal, &shape.vertical, shape.cant)
        {
            (LayoutKind::Horizontal, Some((layout, plan)), _, _) => {
                let segments = segments::horizontal(layout, plan, units, precision);
                (layout.global_id, &layout.name, segments)
            }
            (LayoutKind::Vertical, _, Some(layout), _) => {
                let segments = segments::vertical(layout, units.length, precision)?;
                (layout.global_id, &layout.name, segments)
            }
            (LayoutKind::Cant, _, _, Some(layout)) => {
                let segments = segments::cant(layout, units.length)?;
                (layout.global_id, &layout.name, segments)
            }
            _ => return Ok(None),
        };
        let id = own_id.or_else(|| generated_layout(kind).of(shape.owner));
        let cant = shape.cant.filter(|_| kind == LayoutKind::Cant);
        let rail_head_distance = cant.map(|cant| cant.rail_head_distance / units.length);
        let profile = shape
            .vertical
            .as_ref()
            .filter(|_| kind == LayoutKind::Vertical);
        let role = profile
            .map(|profile| profile.role)
            .filter(|role| *role != ProfileRole::Design);
        let node = Node::rooted(layout_entity(kind), id)
            .with("Name", name.as_deref())
            .with("ObjectType", role.map(ProfileRole::label))
            .with("RailHeadDistance", rail_head_distance);
        Ok(Some(Self { id, node, segments }))
    }

    /// The index of the closing segment, which is also the number of the others.
    pub(crate) fn closing_index(&self) -> usize {
        self.segments.len() - 1
    }

    /// The segments that the model has: all but the closing one.
    pub(crate) fn design_segments(&self) -> &[SegmentNodes] {
        &self.segments[..self.closing_index()]
    }

    /// A segment's own GlobalId, or else one that is derived from its place in the layout.
    pub(crate) fn segment_id(&self, index: usize) -> GlobalId {
        let generated = if index == self.closing_index() {
            Generated::Closing
        } else {
            Generated::Segment(index)
        };
        let own_id = self.segments[index].identity.global_id;
        own_id.or_else(|| generated.of(self.id))
    }

    /// Whether any segment has [`SegmentNodes::before_step`].
    pub(crate) fn has_steps(&self) -> bool {
        let mut segments = self.segments.iter();
        segments.any(|segment| segment.before_step.is_some())
    }

    /// The `IfcAlignmentSegment`, without its placement and shape.
    pub(crate) fn segment_node(&self, index: usize) -> Node {
        self.segments[index].node(self.segment_id(index))
    }
}

pub(crate) fn layout_entity(kind: LayoutKind) -> &'static str {
    match kind {
        LayoutKind::Horizontal => "IfcAlignmentHorizontal",
        LayoutKind::Vertical => "IfcAlignmentVertical",
        LayoutKind::Cant => "IfcAlignmentCant",
    }
}

fn generated_layout(kind: LayoutKind) -> Generated {
    Generated::Layout(match kind {
        LayoutKind::Horizontal => HorizontalKind::LAYOUT,
        LayoutKind::Vertical => VerticalKind::LAYOUT,
        LayoutKind::Cant => CantKind::LAYOUT,
    })
}

/// The curve of a layout of this `kind`, on the curve `base`.
pub(crate) fn curve_node(
    kind: LayoutKind,
    curve_segments: &[InstanceId],
    base: Option<InstanceId>,
) -> Node {
    let entity = match kind {
        LayoutKind::Horizontal => "IfcCompositeCurve",
        LayoutKind::Vertical => "IfcGradientCurve",
        LayoutKind::Cant => "IfcSegmentedReferenceCurve",
    };
    Node::new(entity)
        .with("Segments", Item::references(curve_segments))
        .with("SelfIntersect", Item::choice("U"))
        .with("BaseCurve", base.map(Item::reference))
        .with("EndPoint", Item::UNSET)
}

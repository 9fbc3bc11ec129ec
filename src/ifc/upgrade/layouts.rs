//! One layout and its segments, changed in place where the file has them.

use rustc_hash::FxHashSet;

use super::representations::show_segment;
use super::structure::nest;
use crate::error::Result;
use crate::graph::Graph;
use crate::ifc::edit::Editor;
use crate::ifc::export::context::GeometryContext;
use crate::ifc::export::layouts::LayoutNodes;
use crate::ifc::export::links::ObjectInstance;
use crate::ifc::export::node::Item;
use crate::ifc::export::properties::{attach_sets, set_id};
use crate::ifc::export::segments::SegmentNodes;
use crate::ifc::export::shapes::{segment_representation, write_before_step, write_segment};
use crate::ifc::export::store::Store;
use crate::ifc::extension;
use crate::ifc::import::LayoutOrigin;
use crate::instance_id::InstanceId;
use crate::model::GlobalId;
use crate::report::Report;
use crate::warning::WarningCode;

/// Rebuilds one layout after another.
pub(super) struct LayoutRebuilder<'a> {
    old: &'a Graph<'a>,
    context: &'a GeometryContext,
    /// The layouts and curve segments that have been rewritten.
    claimed: FxHashSet<InstanceId>,
}

pub(super) struct RebuiltLayout {
    pub(super) layout: InstanceId,
    pub(super) curve_segments: Vec<InstanceId>,
}

/// The segments of an old layout.
#[derive(Default)]
struct OldSegments {
    /// The instance for each new segment, as far as there is one.
    reused: Vec<InstanceId>,
    /// The segments of no length, but for one that becomes the closing segment.
    idle: Vec<InstanceId>,
    /// Every segment that the import found, of whatever entity.
    all: Vec<InstanceId>,
}

impl OldSegments {
    /// `count` is the number of segments that the model has.
    fn of(editor: &Editor<'_>, origin: &LayoutOrigin, count: usize) -> Self {
        let segments_among = |ids: &[InstanceId]| -> Vec<InstanceId> {
            let ids = ids.iter().copied();
            ids.filter(|&id| editor.is_a(id, "IfcAlignmentSegment"))
                .collect()
        };
        let mut reused = segments_among(&origin.segments);
        let mut idle = segments_among(&origin.empty);
        // The model may have taken its segments from a curve, or from entities that are gone.
        if reused.len() != count {
            reused.clear();
        }
        if !reused.is_empty() {
            reused.extend(idle.pop());
        }
        let all = [&origin.segments[..], &origin.empty].concat();
        Self { reused, idle, all }
    }
}

impl<'a> LayoutRebuilder<'a> {
    pub(super) fn new(old: &'a Graph<'a>, context: &'a GeometryContext) -> Self {
        Self {
            old,
            context,
            claimed: FxHashSet::default(),
        }
    }

    /// Whether an instance is free to be rewritten. Only its first user may do that.
    pub(super) fn claim(&mut self, id: InstanceId) -> bool {
        self.claimed.insert(id)
    }

    /// Writes `nodes` over the layout `origin`, or as a new one.
    pub(super) fn rebuild(
        &mut self,
        editor: &mut Editor<'_>,
        nodes: LayoutNodes,
        origin: Option<&LayoutOrigin>,
        placement: Option<InstanceId>,
        report: &mut Report,
    ) -> Result<RebuiltLayout> {
        let old = origin.map(|origin| OldSegments::of(editor, origin, nodes.closing_index()));
        let old = old.unwrap_or_default();
        let (segments, curve_segments) = self.write_segments(editor, &nodes, &old, placement)?;
        for segment in old.idle {
            self.set_aside(editor, segment, report)?;
        }
        let node = match origin {
            Some(_) => nodes.node.retaining(|name| name == "RailHeadDistance"),
            None => nodes.node,
        };
        let layout = editor.update_or_add(origin.map(|origin| origin.layout), node)?;
        let nest_id = nodes.id.derive("segments");
        nest(editor, nest_id, layout, &segments, old.all.into_iter())?;
        Ok(RebuiltLayout {
            layout,
            curve_segments,
        })
    }

    /// Returns the instances of the layout's segments, and those of its curve segments.
    fn write_segments(
        &mut self,
        editor: &mut Editor<'_>,
        nodes: &LayoutNodes,
        old: &OldSegments,
        placement: Option<InstanceId>,
    ) -> Result<(Vec<InstanceId>, Vec<InstanceId>)> {
        let mut segments = Vec::new();
        let mut curve_segments = Vec::new();
        for (index, segment) in nodes.segments.iter().enumerate() {
            let reused = old.reused.get(index).copied();
            let shown = self.write_curve_segments(editor, segment, reused)?;
            if let Some(instance) = reused {
                let reused = ObjectInstance::new(nodes.segment_id(index), instance);
                self.rewrite_segment(editor, reused, segment, placement, &shown)?;
                segments.push(instance);
            } else {
                let id = free_segment_id(editor, nodes, index);
                let added = write_segment(editor, self.context, segment, id, placement, &shown)?;
                segments.push(added);
            }
            curve_segments.extend(shown);
            let id = nodes.id.derive(format_args!("upgraded {index}"));
            if let Some(holder) = write_before_step(editor, self.context, segment, id, placement)? {
                segments.push(holder.segment);
                curve_segments.push(holder.curve_segment);
            }
        }
        Ok((segments, curve_segments))
    }

    /// The curve segments that the `old` segment shows keep their numbers, and so their styles and
    /// layers.
    fn write_curve_segments(
        &mut self,
        editor: &mut Editor<'_>,
        segment: &SegmentNodes,
        old: Option<InstanceId>,
    ) -> Result<Vec<InstanceId>> {
        let mut shown = old
            .map(|old| shown_curve_segments(editor, old))
            .unwrap_or_default();
        // A curve that stays as it is may have them too, and needs them to cover the same stretch.
        if shown.len() != segment.curve_segments.len() {
            shown.clear();
        }
        let mut written = Vec::new();
        for (index, node) in segment.curve_segments.iter().enumerate() {
            let new = editor.add(node.clone())?;
            match shown.get(index) {
                Some(&old) if self.claim(old) => {
                    editor.put(old, Some(editor.get(new)?));
                    editor.put(new, None);
                    written.push(old);
                }
                _ => written.push(new),
            }
        }
        Ok(written)
    }

    fn rewrite_segment(
        &self,
        editor: &mut Editor<'_>,
        reused: ObjectInstance,
        segment: &SegmentNodes,
        placement: Option<InstanceId>,
        curve_segments: &[InstanceId],
    ) -> Result<()> {
        let parameters = segment.parameters.clone();
        let parameters = parameters.retaining(|name| !matches!(name, "StartTag" | "EndTag"));
        editor.set(reused.instance, "DesignParameters", parameters)?;
        let shown = segment_representation(self.context, curve_segments);
        let has_other_shape = show_segment(editor, reused.instance, vec![shown])?;
        // The segment keeps its own placement for the sake of any other shape that it has.
        if !has_other_shape
            || editor
                .get(reused.instance)?
                .references("ObjectPlacement")
                .is_empty()
        {
            editor.set(
                reused.instance,
                "ObjectPlacement",
                placement.map(Item::reference),
            )?;
        }
        if segment.extension.is_some()
            && editor
                .find_original(set_id(reused.id, extension::SET))
                .is_none()
        {
            attach_sets(
                editor,
                reused,
                &segment.extension_sets(),
                &self.context.units,
            )?;
        }
        Ok(())
    }

    /// Takes the curve from a segment of no length that its layout will not nest.
    fn set_aside(
        &self,
        editor: &mut Editor<'_>,
        segment: InstanceId,
        report: &mut Report,
    ) -> Result<()> {
        show_segment(editor, segment, Vec::new())?;
        let entity = self.old.get(segment)?;
        report.warn(WarningCode::EmptySegment, || {
            entity.error(
                "a segment of no length is not the last; \
                 it is kept, but its layout no longer nests it",
            )
        });
        Ok(())
    }
}

/// The id for a new segment. Its own may be taken by an old instance that could not be reused.
fn free_segment_id(editor: &Editor<'_>, layout: &LayoutNodes, index: usize) -> GlobalId {
    let id = layout.segment_id(index);
    match editor.find_original(id) {
        Some(_) => layout.id.derive(index),
        None => id,
    }
}

/// The curve segments in the representations of a segment.
fn shown_curve_segments(editor: &Editor<'_>, segment: InstanceId) -> Vec<InstanceId> {
    let mut reached = vec![segment];
    for attribute in ["Representation", "Representations", "Items"] {
        let next = reached
            .iter()
            .flat_map(|&id| editor.readable_references(id, attribute));
        reached = next.collect();
    }
    reached.retain(|&item| editor.is_a(item, "IfcCurveSegment"));
    reached
}

//! Writes one layout in place, segment by segment, so that what has not changed keeps its bytes.

use rustc_hash::FxHashSet;

use super::curves::{CurveWriter, show_curve_segments};
use super::properties::SetWriter;
use super::rewrite::{FormerNodes, RewriteNodes};
use super::ties::stop_aggregating;
use crate::error::Result;
use crate::ifc::edit::{Editor, NestInstance, nests_of, remove};
use crate::ifc::export::context::GeometryContext;
use crate::ifc::export::layouts::LayoutNodes;
use crate::ifc::export::links::{ObjectInstance, nesting};
use crate::ifc::export::node::Node;
use crate::ifc::export::shape_instances::ShapeInstances;
use crate::ifc::export::shapes::{write_before_step, write_segment};
use crate::ifc::export::store::Store;
use crate::ifc::extension;
use crate::ifc::import::LayoutOrigin;
use crate::ifc::merge::plan::set_changes;
use crate::instance_id::InstanceId;
use crate::model::PropertySets;

/// Applies the rewrite of one layout.
pub(super) struct LayoutWriter<'w> {
    rewrite: &'w RewriteNodes<'w>,
    context: &'w GeometryContext,
    curves: CurveWriter<'w>,
    /// The relationships by which the old layout nests its segments.
    nests: Vec<NestInstance>,
    /// The old layout's closing segment, which many files do without.
    closing: Option<InstanceId>,
}

/// How one segment of the new layout gets its instance.
#[derive(Clone, Copy)]
enum SegmentStep<'w> {
    Update(KeptSegment<'w>),
    Add,
    /// No instance: a file that does without closing segments goes on so.
    Omit,
}

/// A segment of the old layout whose instance a new segment takes over.
#[derive(Clone, Copy)]
struct KeptSegment<'w> {
    instance: InstanceId,
    layout: &'w LayoutNodes,
    /// Its index in the old layout.
    index: usize,
}

/// The instances of the new layout's segments.
struct WrittenSegments {
    segments: Vec<InstanceId>,
    curve_segments: Vec<InstanceId>,
    /// Whether both are just those of before. Their lists then stay as they are, with any segments
    /// of no length that the model does without.
    are_in_place: bool,
}

impl<'w> LayoutWriter<'w> {
    /// Reads how the file spells the old layout and its curves.
    pub(super) fn new(
        editor: &Editor<'_>,
        rewrite: &'w RewriteNodes<'w>,
        context: &'w GeometryContext,
    ) -> Result<Self> {
        let mut nests = Vec::new();
        let mut closing = None;
        if let Some(old) = &rewrite.old {
            nests = nests_of(editor, old.origin.layout)?;
            closing = closing_segment(editor, old.origin, &nests);
        }
        Ok(Self {
            rewrite,
            context,
            curves: CurveWriter::new(editor, rewrite),
            nests,
            closing,
        })
    }

    /// Writes the layout and its curves, and enters them in `shape`.
    pub(super) fn write(
        &self,
        editor: &mut Editor<'_>,
        shape: &mut ShapeInstances,
        sets: &mut SetWriter<'_>,
    ) -> Result<()> {
        let RewriteNodes { kind, new, old, .. } = self.rewrite;
        let written = self.write_segments(editor, shape.placement)?;
        let layout = match old {
            Some(old) => {
                let mut node = new.node.clone().changed_from(&old.nodes.node);
                if self.rewrite.is_mended {
                    let stated = new.node.attributes.iter();
                    let gauge = stated.filter(|(name, _)| *name == "RailHeadDistance");
                    node.attributes.extend(gauge.cloned());
                }
                editor.update(old.origin.layout, node)?;
                old.origin.layout
            }
            None => editor.add(new.node.clone())?,
        };
        shape.layouts[*kind] = Some(layout);
        if !written.are_in_place {
            self.relist(editor, layout, &written.segments)?;
        }
        if self.rewrite.has_curve {
            let listed = (!written.are_in_place).then_some(&written.curve_segments[..]);
            let curve = self
                .curves
                .write_curves(editor, listed, shape.base_curve(*kind))?;
            shape.curves[*kind] = Some(curve);
        }
        for index in 0..new.segments.len() {
            if let SegmentStep::Update(kept) = self.step(index) {
                self.update_extension(editor, index, kept, sets)?;
            }
        }
        Ok(())
    }

    /// The index in the old layout of the segment that the new one at `index` continues.
    fn old_index(&self, index: usize) -> Option<usize> {
        let old = self.rewrite.old.as_ref()?;
        if index == self.rewrite.new.closing_index() {
            Some(old.nodes.closing_index())
        } else {
            old.matches.continued[index]
        }
    }

    fn step(&self, index: usize) -> SegmentStep<'w> {
        let (Some(old), Some(old_index)) = (&self.rewrite.old, self.old_index(index)) else {
            return SegmentStep::Add;
        };
        let instance = match self.closing {
            _ if index != self.rewrite.new.closing_index() => old.origin.segments[old_index],
            Some(closing) => closing,
            // A curve that is made anew has a closing segment, so its layout gets one too.
            None if self.curves.is_made_anew() => return SegmentStep::Add,
            None => return SegmentStep::Omit,
        };
        SegmentStep::Update(KeptSegment {
            instance,
            layout: &old.nodes,
            index: old_index,
        })
    }

    /// Whether the file has an instance for each segment, and each stays in its place. The segments
    /// that hold a step in cant are always made anew.
    fn keeps_its_segments(&self) -> bool {
        let RewriteNodes { new, old, .. } = self.rewrite;
        let stays = |old: &FormerNodes<'_>| old.matches.is_one_to_one() && !old.nodes.has_steps();
        !self.rewrite.is_mended && !new.has_steps() && old.as_ref().is_some_and(stays)
    }

    fn write_segments(
        &self,
        editor: &mut Editor<'_>,
        placement: Option<InstanceId>,
    ) -> Result<WrittenSegments> {
        let new = &self.rewrite.new;
        let mut written = WrittenSegments {
            segments: Vec::new(),
            curve_segments: Vec::new(),
            are_in_place: self.keeps_its_segments(),
        };
        for (index, segment) in new.segments.iter().enumerate() {
            let id = new.segment_id(index);
            let step = self.step(index);
            let old_index = self.old_index(index);
            let before = self.curves.old_segments(old_index);
            let after = match step {
                SegmentStep::Omit if before.is_empty() => Vec::new(),
                _ => self.curves.write_segments(editor, index, old_index)?,
            };
            written.are_in_place &= after == before;
            match step {
                SegmentStep::Update(kept) => {
                    let changed_curve = (after != before).then_some(&after[..]);
                    self.update_segment(editor, index, kept, changed_curve)?;
                    written.segments.push(kept.instance);
                }
                SegmentStep::Add => {
                    let added =
                        write_segment(editor, self.context, segment, id, placement, &after)?;
                    written.segments.push(added);
                    written.are_in_place = false;
                }
                SegmentStep::Omit => {}
            }
            written.curve_segments.extend(after);
            if self.rewrite.has_curve
                && let Some(holder) =
                    write_before_step(editor, self.context, segment, id, placement)?
            {
                written.segments.push(holder.segment);
                written.curve_segments.push(holder.curve_segment);
            }
        }
        Ok(written)
    }

    /// Makes a kept segment say what the new one at `index` does. `curve_segments` is `None` if
    /// they are the same instances as before.
    fn update_segment(
        &self,
        editor: &mut Editor<'_>,
        index: usize,
        kept: KeptSegment<'_>,
        curve_segments: Option<&[InstanceId]>,
    ) -> Result<()> {
        let new = &self.rewrite.new;
        let old_node = kept.layout.segment_node(kept.index);
        let changes = new.segment_node(index).changed_from(&old_node);
        editor.update(kept.instance, changes)?;
        // The file may spell the segment as another kind than its new curve has.
        if curve_segments.is_some() || self.rewrite.is_mended {
            let parameters = new.segments[index].parameters.clone();
            editor.set(kept.instance, "DesignParameters", parameters)?;
        }
        if let Some(curve_segments) = curve_segments {
            show_curve_segments(editor, kept.instance, curve_segments)?;
        }
        Ok(())
    }

    /// Has `layout` nest `segments` in one relationship, and removes its other segments. What else
    /// it nests, such as referents, stays nested.
    fn relist(
        &self,
        editor: &mut Editor<'_>,
        layout: InstanceId,
        segments: &[InstanceId],
    ) -> Result<()> {
        let mut gone = Vec::new();
        if let Some(old) = &self.rewrite.old {
            let staying: FxHashSet<&InstanceId> = segments.iter().collect();
            let all = old.origin.segments.iter().chain(&old.origin.empty);
            gone.extend(all.filter(|segment| !staying.contains(segment)));
            stop_aggregating(editor, layout, segments)?;
        }
        let nests = self.nests.iter();
        let nests: Vec<_> = nests
            .filter(|nest| nest.members.iter().any(|&id| is_segment(editor, id)))
            .collect();
        let mut members = segments.to_vec();
        let nested = nests.iter().flat_map(|nest| &nest.members);
        members.extend(nested.filter(|&&member| !is_segment(editor, member)));
        match nests.split_first() {
            Some((first, others)) => {
                editor.set_list(first.relationship, "RelatedObjects", &members)?;
                gone.extend(others.iter().map(|nest| nest.relationship));
            }
            None => {
                let id = self.rewrite.new.id.derive("segments");
                editor.add(nesting(id, layout, segments))?;
            }
        }
        remove(editor, gone)
    }

    /// Brings our own property set up to date on a segment that has kept its instance.
    ///
    /// A foreign file has no such set, and fixes a cubic by the start of the next segment. So once
    /// either of the two has changed, such a segment gets the set even if its value is as before.
    fn update_extension(
        &self,
        editor: &mut Editor<'_>,
        index: usize,
        kept: KeptSegment<'_>,
        sets: &mut SetWriter<'_>,
    ) -> Result<()> {
        let new = &self.rewrite.new;
        let is_stated = with_next(kept.layout, kept.index).eq(with_next(new, index))
            || sets.has_set(editor, kept.instance, extension::SET);
        let before = if is_stated {
            kept.layout.segments[kept.index].extension_sets()
        } else {
            PropertySets::default()
        };
        let changes = set_changes(&before, &new.segments[index].extension_sets());
        let owner = ObjectInstance::new(new.segment_id(index), kept.instance);
        sets.apply(editor, owner, &changes)
    }
}

/// An instance of an unknown entity is read as a segment too.
fn is_segment(editor: &Editor<'_>, member: InstanceId) -> bool {
    let entity = editor.type_of(member);
    entity.is_none_or(|entity| entity.is_a("IfcAlignmentSegment"))
}

/// The last segment of a layout, if it has no length.
fn closing_segment(
    editor: &Editor<'_>,
    origin: &LayoutOrigin,
    nests: &[NestInstance],
) -> Option<InstanceId> {
    let candidate = *origin.empty.last()?;
    let mut members = nests.iter().flat_map(|nest| &nest.members);
    let last_nested = members.rfind(|&&member| is_segment(editor, member));
    let parameters = editor.get(candidate).ok()?.reference("DesignParameters")?;
    let parameters = editor.get(parameters).ok()?;
    let mut lengths = ["SegmentLength", "HorizontalLength"].into_iter();
    let length = lengths.find_map(|name| parameters.value(name).as_real())?;
    (length <= 0.0 && last_nested.is_none_or(|last| *last == candidate)).then_some(candidate)
}

/// The design parameters of a segment and of the next.
fn with_next(layout: &LayoutNodes, index: usize) -> impl Iterator<Item = &Node> {
    let segments = layout.segments[index..].iter().take(2);
    segments.map(|segment| &segment.parameters)
}

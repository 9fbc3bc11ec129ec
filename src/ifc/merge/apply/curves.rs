//! Writes the curves of one layout.
//!
//! Where the file's curve has the curve segments that an export would give the old layout, each is
//! changed in place, and so keeps its style and layer. Otherwise they are all made anew.

use super::rewrite::RewriteNodes;
use crate::error::Result;
use crate::ifc::edit::Editor;
use crate::ifc::export::layouts::{LayoutNodes, curve_node};
use crate::ifc::export::node::{Item, Node};
use crate::ifc::export::shapes::product_shape;
use crate::ifc::export::store::Store;
use crate::instance_id::InstanceId;
use crate::step::Value;

/// The attributes of a curve segment that mean something only together.
const TRIMMED_PARENT: [&str; 3] = ["SegmentStart", "SegmentLength", "ParentCurve"];

/// Applies the part of a rewrite that concerns curves.
pub(super) struct CurveWriter<'w> {
    rewrite: &'w RewriteNodes<'w>,
    /// The curve segments of each old segment, if the old curve matches its layout.
    old_segments: Option<Vec<Vec<InstanceId>>>,
}

impl<'w> CurveWriter<'w> {
    pub(super) fn new(editor: &Editor<'_>, rewrite: &'w RewriteNodes<'w>) -> Self {
        let old = rewrite.old.as_ref().filter(|_| !rewrite.is_mended);
        Self {
            rewrite,
            old_segments: old.and_then(|old| match_curve(editor, &old.nodes, rewrite.curves)),
        }
    }

    /// Whether there will be a curve that reuses no curve segment.
    pub(super) fn is_made_anew(&self) -> bool {
        self.rewrite.has_curve && self.old_segments.is_none()
    }

    /// The curve segments that the old segment at `old_index` has for reuse.
    pub(super) fn old_segments(&self, old_index: Option<usize>) -> &[InstanceId] {
        match (&self.old_segments, old_index) {
            (Some(all), Some(old_index)) => &all[old_index],
            _ => &[],
        }
    }

    /// Writes the curve segments of the segment at `index`, which continues the old one at
    /// `old_index`. A layout with no curve has none.
    pub(super) fn write_segments(
        &self,
        editor: &mut Editor<'_>,
        index: usize,
        old_index: Option<usize>,
    ) -> Result<Vec<InstanceId>> {
        if !self.rewrite.has_curve {
            return Ok(Vec::new());
        }
        let nodes = &self.rewrite.new.segments[index].curve_segments;
        let old_nodes: &[Node] = match (&self.rewrite.old, old_index) {
            (Some(old), Some(old_index)) => &old.nodes.segments[old_index].curve_segments,
            _ => &[],
        };
        let instances = self.old_segments(old_index);
        // The last segment may come to end the curve, so it has to be this curve's own.
        let is_last = index + 1 == self.rewrite.new.closing_index();
        if !instances.is_empty() && old_nodes == nodes && !is_last {
            return Ok(instances.to_vec());
        }
        let mut written = Vec::new();
        for (part, node) in nodes.iter().enumerate() {
            let old = instances.get(part).copied();
            let reused = old.filter(|&old| !self.is_in_other_curve(editor, old));
            let node = match (reused, old_nodes.get(part)) {
                (Some(_), Some(old_node)) => changed_attributes(node.clone(), old_node),
                _ => node.clone(),
            };
            written.push(editor.update_or_add(reused, node)?);
        }
        Ok(written)
    }

    fn is_in_other_curve(&self, editor: &Editor<'_>, curve_segment: InstanceId) -> bool {
        editor.possible_referrers(curve_segment).any(|referrer| {
            !self.rewrite.curves.contains(&referrer) && editor.is_a(referrer, "IfcCurve")
        })
    }

    /// Writes every curve of the layout on `base`, and returns the first. `segments` is `None` if
    /// the lists of curve segments stay as they are.
    pub(super) fn write_curves(
        &self,
        editor: &mut Editor<'_>,
        segments: Option<&[InstanceId]>,
        base: Option<InstanceId>,
    ) -> Result<InstanceId> {
        let node = curve_node(self.rewrite.kind, segments.unwrap_or_default(), base);
        let Some(&first) = self.rewrite.curves.first() else {
            return editor.add(node);
        };
        for &curve in self.rewrite.curves {
            let record = editor.get(curve)?;
            let changes = node.clone().retaining(|name| match name {
                "Segments" => segments.is_some(),
                "SelfIntersect" => *record.value(name) == Value::Unset,
                "BaseCurve" => base.is_some(),
                _ => true,
            });
            editor.update(curve, changes)?;
        }
        // The schema wants the last segment of an open curve to be discontinuous.
        if let Some(&last) = editor.get(first)?.references("Segments").last() {
            editor.set(last, "Transition", Item::choice("DISCONTINUOUS"))?;
        }
        Ok(first)
    }
}

/// The curve segments of each segment of `layout`, the closing one included. `None` unless all of
/// `curves` list the same segments, and those with a length are as many as an export would write.
fn match_curve(
    editor: &Editor<'_>,
    layout: &LayoutNodes,
    curves: &[InstanceId],
) -> Option<Vec<Vec<InstanceId>>> {
    let (first, others) = curves.split_first()?;
    let listed = editor.get(*first).ok()?.references("Segments");
    for &other in others {
        if editor.get(other).ok()?.references("Segments") != listed {
            return None;
        }
    }
    let mut with_length = Vec::new();
    let mut closing = None;
    for &id in &listed {
        let length = editor.get(id).ok()?.value("SegmentLength").as_real()?;
        closing = (length == 0.0).then_some(id);
        if length != 0.0 {
            with_length.push(id);
        }
    }
    let mut rest = &with_length[..];
    let mut groups = Vec::new();
    for segment in layout.design_segments() {
        groups.push(rest.split_off(..segment.curve_segments.len())?.to_vec());
    }
    groups.push(Vec::from_iter(closing));
    rest.is_empty().then_some(groups)
}

/// Like [`Node::changed_from`], but all of [`TRIMMED_PARENT`] is kept if any of it has changed.
fn changed_attributes(mut node: Node, old: &Node) -> Node {
    let mut trimming = node
        .attributes
        .iter()
        .filter(|(name, _)| TRIMMED_PARENT.contains(name));
    let is_retrimmed = trimming.any(|attribute| !old.attributes.contains(attribute));
    node.attributes.retain(|attribute| {
        let (name, _) = attribute;
        !old.attributes.contains(attribute) || (is_retrimmed && TRIMMED_PARENT.contains(name))
    });
    node
}

/// Points the representations of a segment that show a curve at its new curve segments.
pub(super) fn show_curve_segments(
    editor: &mut Editor<'_>,
    segment: InstanceId,
    curve_segments: &[InstanceId],
) -> Result<()> {
    let Some(shape) = editor.get(segment)?.reference("Representation") else {
        return Ok(());
    };
    let mut representations = Vec::new();
    for representation in editor.get(shape)?.references("Representations") {
        if curve_segments.is_empty() || !shows_curve(editor, representation) {
            representations.push(Item::reference(representation));
            continue;
        }
        let node = Node::new("IfcShapeRepresentation")
            .with("RepresentationType", "Segment")
            .with("Items", Item::references(curve_segments));
        representations.push(node.into());
    }
    editor.set(segment, "Representation", product_shape(representations))
}

fn shows_curve(editor: &Editor<'_>, representation: InstanceId) -> bool {
    let mut items = editor
        .readable_references(representation, "Items")
        .into_iter();
    items.any(|item| editor.is_a(item, "IfcCurveSegment") || editor.is_a(item, "IfcCurve"))
}

//! Rewrites one layout and its curves in place, segment by segment.

use rustc_hash::{FxHashMap, FxHashSet};

use super::editor::Editor;
use crate::error::Result;
use crate::ifc::export::context::Context;
use crate::ifc::export::curve_segments::Piece;
use crate::ifc::export::layouts::{Layout, curve_node};
use crate::ifc::export::links::nesting;
use crate::ifc::export::node::{Item, Node, Store};
use crate::ifc::import::LayoutOrigin;
use crate::instance_id::InstanceId;
use crate::step::Value;

/// A layout as the file has it and as it is to be.
pub(crate) struct Rewrite<'a> {
    pub(crate) context: &'a Context,
    /// Horizontal (0), vertical (1) or cant (2).
    pub(crate) level: usize,
    /// What the file's layout says, if it has one.
    pub(crate) old: Option<(&'a Layout, &'a LayoutOrigin)>,
    pub(crate) new: &'a Layout,
    /// The curves that stand for the layout. They keep their numbers, since anything may be swept along them.
    pub(crate) curves: &'a [InstanceId],
    /// The curve that they are based on.
    pub(crate) base: Option<InstanceId>,
    pub(crate) placement: Option<InstanceId>,
    /// Whether there has to be a curve, even if there was none.
    pub(crate) needs_curve: bool,
}

/// The instances of a rewritten layout.
pub(crate) struct Rewritten {
    pub(crate) layout: InstanceId,
    pub(crate) curve: Option<InstanceId>,
    /// The segments that were there before, each with its index in the old layout and in the new.
    pub(crate) kept: Vec<(InstanceId, usize, usize)>,
}

/// For each new segment the old one that it continues: the one with its id, or else the one in its place.
fn match_segments(old: &[Piece], new: &[Piece]) -> Vec<Option<usize>> {
    let mut by_id: FxHashMap<_, _> = old
        .iter()
        .enumerate()
        .map(|(index, piece)| (piece.identity.global_id, index))
        .collect();
    let own = |piece: &Piece| {
        by_id
            .remove(&piece.identity.global_id)
            .filter(|_| !piece.identity.global_id.is_nil())
    };
    let mut matches: Vec<Option<usize>> = new.iter().map(own).collect();
    let nameless = |pieces: &[Piece]| {
        (0..pieces.len())
            .filter(|&index| pieces[index].identity.global_id.is_nil())
            .collect::<Vec<_>>()
    };
    let (olds, news) = (nameless(old), nameless(new));
    let same_tail = olds
        .iter()
        .rev()
        .zip(news.iter().rev())
        .take_while(|(a, b)| old[**a].parameters == new[**b].parameters)
        .count();
    let ((old_head, old_tail), (new_head, new_tail)) = (
        olds.split_at(olds.len() - same_tail),
        news.split_at(news.len() - same_tail),
    );
    for (a, b) in old_head
        .iter()
        .zip(new_head)
        .chain(old_tail.iter().zip(new_tail))
    {
        matches[*b] = Some(*a);
    }
    matches
}

impl Rewrite<'_> {
    pub(crate) fn apply(&self, editor: &mut Editor<'_>) -> Result<Rewritten> {
        let (pieces, has_curve) = (
            &self.new.pieces,
            self.needs_curve || !self.curves.is_empty(),
        );
        let nests = self
            .old
            .map(|(_, origin)| nesting_of(editor, origin.layout))
            .transpose()?
            .unwrap_or_default();
        let nested: Vec<InstanceId> = nests
            .iter()
            .map(|&number| Ok(editor.get(number)?.references("RelatedObjects")))
            .collect::<Result<Vec<_>>>()?
            .concat();
        let closing = self.old.and_then(|(_, origin)| {
            origin
                .empty
                .last()
                .copied()
                .filter(|last| nested.last() == Some(last))
        });
        let mut matches = match self.old {
            Some((old, _)) => match_segments(
                &old.pieces[..old.pieces.len() - 1],
                &pieces[..pieces.len() - 1],
            ),
            None => vec![None; pieces.len() - 1],
        };
        let old_curve_segments = self.old_curve_segments(editor);
        // A file that does without closing segments goes on so, unless its curve is made anew.
        if closing.is_some() || self.old.is_none() || (has_curve && old_curve_segments.is_none()) {
            matches.push(
                self.old
                    .filter(|_| closing.is_some())
                    .map(|(old, _)| old.pieces.len() - 1),
            );
        }
        let (mut segments, mut curve_segments, mut kept) = (Vec::new(), Vec::new(), Vec::new());
        let mut is_in_place = self
            .old
            .is_some_and(|(_, origin)| origin.segments.len() == pieces.len() - 1);
        for (index, piece) in pieces.iter().enumerate() {
            let old_index = if index + 1 == pieces.len() {
                self.old.map(|(old, _)| old.pieces.len() - 1)
            } else {
                matches[index]
            };
            let before = old_index
                .zip(self.old)
                .map(|(old_index, (old, _))| &old.pieces[old_index]);
            let olds = old_index
                .and_then(|old_index| old_curve_segments.as_ref()?.get(old_index))
                .map_or(&[][..], Vec::as_slice);
            let is_dropped = index + 1 == pieces.len() && index >= matches.len() && olds.is_empty();
            let own = if has_curve && !is_dropped {
                self.write_curve_segments(editor, before, piece, olds, index + 2 == pieces.len())?
            } else {
                Vec::new()
            };
            is_in_place &= own == olds && old_index == Some(index);
            match (matches.get(index), self.old) {
                (Some(&Some(old_index)), Some((old, origin))) => {
                    let number = origin
                        .segments
                        .get(old_index)
                        .copied()
                        .or(closing)
                        .unwrap_or_default();
                    let node = self
                        .new
                        .segment_node(index)
                        .changed_from(&old.segment_node(old_index));
                    editor.update(number, node)?;
                    if own != olds {
                        // The file may spell the segment as another kind than its new curve has.
                        editor.set(number, "DesignParameters", piece.parameters.clone())?;
                        show_in_shape(editor, number, &own)?;
                    }
                    kept.push((number, old_index, index));
                    segments.push(number);
                }
                (Some(_), _) => {
                    is_in_place = false;
                    segments.push(piece.write(
                        editor,
                        self.context,
                        self.new.segment_id(index),
                        self.placement,
                        &own,
                    )?);
                }
                (None, _) => {}
            }
            curve_segments.extend(own);
        }
        let layout = match self.old {
            Some((old, origin)) => editor
                .update(origin.layout, self.new.node.clone().changed_from(&old.node))
                .map(|()| origin.layout)?,
            None => editor.add(self.new.node.clone())?,
        };
        // Lists that need not change keep the segments of no length that the model does without.
        if !is_in_place {
            self.relist(editor, layout, &nests, &nested, &segments)?;
        }
        let curve = has_curve
            .then(|| self.write_curves(editor, (!is_in_place).then_some(&curve_segments)))
            .transpose()?;
        Ok(Rewritten {
            layout,
            curve,
            kept,
        })
    }

    /// The curve segments of each old segment, if the curve matches the layout. Those of the closing one come last.
    fn old_curve_segments(&self, editor: &Editor<'_>) -> Option<Vec<Vec<InstanceId>>> {
        let (old, _) = self.old?;
        let listed = editor
            .get(*self.curves.first()?)
            .ok()?
            .references("Segments");
        let lengths = listed
            .iter()
            .map(|&number| Some(editor.get(number).ok()?.value("SegmentLength").as_real()? != 0.0));
        let has_length: Vec<bool> = lengths.collect::<Option<_>>()?;
        let mut real = listed
            .iter()
            .zip(&has_length)
            .filter(|(_, has_length)| **has_length)
            .map(|(number, _)| *number);
        let group = |piece: &Piece| {
            piece
                .curve_segments
                .iter()
                .map(|_| real.next())
                .collect::<Option<Vec<InstanceId>>>()
        };
        let mut groups: Vec<Vec<InstanceId>> = old.pieces[..old.pieces.len() - 1]
            .iter()
            .map(group)
            .collect::<Option<_>>()?;
        groups.push(
            listed
                .last()
                .filter(|_| has_length.last() == Some(&false))
                .into_iter()
                .copied()
                .collect(),
        );
        let is_only_curve = |other: &InstanceId| {
            editor
                .get(*other)
                .is_ok_and(|curve| curve.references("Segments") == listed)
        };
        (real.next().is_none() && self.curves[1..].iter().all(is_only_curve)).then_some(groups)
    }

    fn write_curve_segments(
        &self,
        editor: &mut Editor<'_>,
        before: Option<&Piece>,
        piece: &Piece,
        olds: &[InstanceId],
        is_last: bool,
    ) -> Result<Vec<InstanceId>> {
        if !olds.is_empty()
            && before.is_some_and(|before| before.curve_segments == piece.curve_segments)
            && !is_last
        {
            return Ok(olds.to_vec());
        }
        let mut numbers = Vec::new();
        for (index, node) in piece.curve_segments.iter().enumerate() {
            let old = olds.get(index).copied().filter(|&old| {
                editor.possible_referrers(old).all(|referrer| {
                    self.curves.contains(&referrer) || !editor.is_a(referrer, "IfcCurve")
                })
            });
            let unchanged = before.and_then(|before| before.curve_segments.get(index));
            numbers.push(match old {
                Some(old) => editor
                    .update(
                        old,
                        unchanged.map_or_else(
                            || node.clone(),
                            |before| node.clone().changed_together(before),
                        ),
                    )
                    .map(|()| old)?,
                None => editor.add(node.clone())?,
            });
        }
        Ok(numbers)
    }

    fn relist(
        &self,
        editor: &mut Editor<'_>,
        layout: InstanceId,
        nests: &[InstanceId],
        nested: &[InstanceId],
        segments: &[InstanceId],
    ) -> Result<()> {
        match nests.first() {
            Some(&first) => editor.set(first, "RelatedObjects", Item::references(segments))?,
            None => drop(editor.add(nesting(self.new.id.derive("segments"), layout, segments))?),
        }
        let stays: FxHashSet<InstanceId> = segments.iter().copied().collect();
        let gone = nested.iter().copied().filter(|number| {
            !stays.contains(number) && editor.is_a(*number, "IfcAlignmentSegment")
        });
        let gone: Vec<InstanceId> = gone.chain(nests.iter().skip(1).copied()).collect();
        editor.remove(gone)
    }

    /// Returns the first curve. `segments` is `None` if the lists stay as they are.
    fn write_curves(
        &self,
        editor: &mut Editor<'_>,
        segments: Option<&Vec<InstanceId>>,
    ) -> Result<InstanceId> {
        let node = curve_node(
            self.level,
            segments.map_or(&[][..], Vec::as_slice),
            self.base,
        );
        let Some(&first) = self.curves.first() else {
            return editor.add(node);
        };
        for &curve in self.curves {
            let record = editor.get(curve)?;
            let stays = |name: &str| match name {
                "Segments" => segments.is_none(),
                "SelfIntersect" => *record.value(name) != Value::Unset,
                "BaseCurve" => self.base.is_none(),
                _ => false,
            };
            let mut node = node.clone();
            node.attributes.retain(|(name, _)| !stays(name));
            editor.update(curve, node)?;
        }
        // The schema wants the last segment of an open curve to be the one that is discontinuous.
        let listed = editor.get(first)?.references("Segments");
        listed.last().map_or(Ok(()), |&last| {
            editor.set(last, "Transition", Item::choice("DISCONTINUOUS"))
        })?;
        Ok(first)
    }
}

/// The relationships by which `owner` nests others.
pub(crate) fn nesting_of(editor: &Editor<'_>, owner: InstanceId) -> Result<Vec<InstanceId>> {
    let mut found = Vec::new();
    for number in editor.present(
        editor
            .possible_referrers(owner)
            .filter(|number| editor.is_a(*number, "IfcRelNests")),
    ) {
        found.extend(
            (editor.get(number)?.value("RelatingObject").as_reference() == Some(owner))
                .then_some(number),
        );
    }
    Ok(found)
}

/// Points a segment's shape at its new curve segments, if it shows any.
fn show_in_shape(
    editor: &mut Editor<'_>,
    segment: InstanceId,
    curve_segments: &[InstanceId],
) -> Result<()> {
    let Some(shape) = editor.get(segment)?.value("Representation").as_reference() else {
        return Ok(());
    };
    let shows_curve = |number: &InstanceId| {
        let items = editor
            .get(*number)
            .map(|representation| representation.references("Items"))
            .unwrap_or_default();
        items
            .iter()
            .any(|item| editor.is_a(*item, "IfcCurveSegment") || editor.is_a(*item, "IfcCurve"))
    };
    let representations = editor.get(shape)?.references("Representations");
    let items = |number: &InstanceId| match shows_curve(number) && !curve_segments.is_empty() {
        true => Node::new("IfcShapeRepresentation")
            .with("RepresentationType", "Segment")
            .with("Items", Item::references(curve_segments))
            .into(),
        false => Item::reference(*number),
    };
    let node = Node::new("IfcProductDefinitionShape").with(
        "Representations",
        Item::List(representations.iter().map(items).collect()),
    );
    editor.set(segment, "Representation", node)
}

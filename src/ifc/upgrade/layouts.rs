//! One layout and its segments, changed in place where the file has them.

use super::Upgrade;
use crate::error::Result;
use crate::ifc::export::curve_segments::Piece;
use crate::ifc::export::layouts::{Layout, shape_representation};
use crate::ifc::export::node::{Item, Store};
use crate::ifc::export::properties::{attach_sets, set_id};
use crate::ifc::extension;
use crate::ifc::import::LayoutOrigin;
use crate::instance_id::InstanceId;
use crate::model::GlobalId;
use crate::warning::WarningCode;

impl Upgrade<'_> {
    /// Returns the layout and its curve segments. `is_known` says whether its ids may be in the file already.
    pub(super) fn write_layout(
        &mut self,
        mut layout: Layout,
        origin: Option<&LayoutOrigin>,
        placement: Option<InstanceId>,
        is_known: bool,
    ) -> Result<(InstanceId, Vec<InstanceId>)> {
        let is_segment = |number: &InstanceId| self.editor.is_a(*number, "IfcAlignmentSegment");
        let mut olds: Vec<InstanceId> = origin
            .iter()
            .flat_map(|own| &own.segments)
            .copied()
            .filter(is_segment)
            .collect();
        let mut empty: Vec<InstanceId> = origin
            .iter()
            .flat_map(|own| &own.empty)
            .copied()
            .filter(is_segment)
            .collect();
        // A layout of no segments beside a curve has none to keep.
        olds.truncate(if olds.len() + 1 == layout.pieces.len() {
            olds.len()
        } else {
            0
        });
        if !olds.is_empty() {
            olds.extend(empty.pop());
        }
        if is_known && origin.is_none() {
            layout.id = layout.id.derive(self.shapes.len());
            layout.node = layout.node.with("GlobalId", layout.id.to_string().as_str());
        }
        let (mut segments, mut all) = (Vec::new(), Vec::new());
        for (index, piece) in layout.pieces.iter().enumerate() {
            let own = self.write_curve_segments(piece, olds.get(index).copied())?;
            let id = layout.segment_id(index);
            segments.push(match olds.get(index) {
                Some(&old) => self
                    .rewrite_segment((id, old), piece, placement, &own)
                    .map(|()| old)?,
                None => {
                    let id = if self.editor.find(id).is_some() {
                        layout.id.derive(index)
                    } else {
                        id
                    };
                    piece.write(&mut self.editor, &self.context, id, placement, &own)?
                }
            });
            all.extend(own);
        }
        for segment in empty {
            self.show(segment, Vec::new())?;
            let entity = self.old.get(segment)?;
            self.report.warn(WarningCode::EmptySegment, || {
                entity.error("a segment of no length is not the last; it is kept, but its layout no longer nests it")
            });
        }
        let number = match origin {
            Some(origin) => {
                layout
                    .node
                    .attributes
                    .retain(|(name, _)| *name == "RailHeadDistance");
                self.editor
                    .update(origin.layout, layout.node)
                    .map(|()| origin.layout)?
            }
            None => self.editor.add(layout.node)?,
        };
        self.nest(
            layout.id.derive("segments"),
            number,
            segments,
            origin
                .iter()
                .flat_map(|own| own.segments.iter().chain(&own.empty))
                .copied(),
        )?;
        Ok((number, all))
    }

    /// Those that the old segment shows keep their numbers, and so their styles and layers.
    fn write_curve_segments(
        &mut self,
        piece: &Piece,
        segment: Option<InstanceId>,
    ) -> Result<Vec<InstanceId>> {
        let mut shown: Vec<InstanceId> = segment.into_iter().collect();
        for attribute in ["Representation", "Representations", "Items"] {
            let records = shown
                .iter()
                .filter_map(|number| self.editor.get(*number).ok());
            shown = records
                .flat_map(|record| record.references(attribute))
                .collect();
        }
        shown.retain(|number| self.editor.is_a(*number, "IfcCurveSegment"));
        // A curve that stays as it is may have them too, and needs them to cover the same stretch.
        let is_alike = shown.len() == piece.curve_segments.len();
        let mut numbers = Vec::new();
        for (index, node) in piece.curve_segments.iter().enumerate() {
            let new = self.editor.add(node.clone())?;
            let old = shown
                .get(index)
                .copied()
                .filter(|old| is_alike && self.rewritten.insert(*old));
            if let Some(old) = old {
                self.editor.put(old, Some(self.editor.get(new)?));
                self.editor.put(new, None);
            }
            numbers.push(old.unwrap_or(new));
        }
        Ok(numbers)
    }

    fn rewrite_segment(
        &mut self,
        (id, number): (GlobalId, InstanceId),
        piece: &Piece,
        placement: Option<InstanceId>,
        curve_segments: &[InstanceId],
    ) -> Result<()> {
        let mut parameters = piece.parameters.clone();
        parameters
            .attributes
            .retain(|(name, _)| !name.ends_with("Tag"));
        self.editor.set(number, "DesignParameters", parameters)?;
        // Its own placement is kept for any other shape that it has.
        let has_other_shape = self.show(
            number,
            vec![shape_representation(
                self.context.axis,
                "Axis",
                "Segment",
                curve_segments,
            )],
        )?;
        if !has_other_shape
            || self
                .editor
                .get(number)?
                .references("ObjectPlacement")
                .is_empty()
        {
            self.editor
                .set(number, "ObjectPlacement", placement.map(Item::reference))?;
        }
        if piece.extension.is_some() && self.editor.find(set_id(id, extension::SET)).is_none() {
            attach_sets(
                &mut self.editor,
                (id, number),
                &piece.extension_sets(),
                &self.context.units,
            )?;
        }
        Ok(())
    }
}

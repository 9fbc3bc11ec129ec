//! What the head of a file has to know of its entities.

use std::collections::BTreeSet;

use glam::DVec3;
use indexmap::IndexSet;

use super::entity::{DxfEntity, DxfShape};
use super::layers::DxfLayer;
use crate::error::{Error, Result};
use crate::limits::MAX_DRAWING_POINTS;

#[derive(Default)]
pub(super) struct DxfInventory<'m> {
    /// In the order of their first use.
    pub(super) layers: IndexSet<DxfLayer<'m>>,
    /// The characters beyond ASCII. Those of the layers are among them, as each name is a label.
    pub(super) characters: BTreeSet<char>,
    pub(super) handles: usize,
    /// The least and the greatest coordinates.
    extents: Option<[DVec3; 2]>,
    points: usize,
}

impl<'m> DxfInventory<'m> {
    pub(super) fn add(&mut self, entity: &DxfEntity<'m>) -> Result<()> {
        self.layers.insert(entity.layer);
        self.handles += entity.shape.handles();
        let outline = entity.shape.outline();
        if let DxfShape::Label(label) = &entity.shape {
            let shown = label
                .text
                .chars()
                .filter(|c| !c.is_ascii() && !c.is_control());
            self.characters.extend(shown);
            self.points += 1;
        } else {
            self.points += outline.len();
        }
        if self.points > MAX_DRAWING_POINTS {
            let error = Error::limit(format_args!(
                "the drawing would have over {MAX_DRAWING_POINTS} points"
            ));
            return Err(error.advise("take a larger tolerance, or fewer alignments"));
        }
        for point in outline {
            if !point.is_finite() {
                return Err(Error::invalid("a coordinate is too large to be drawn"));
            }
            let [least, greatest] = self.extents.unwrap_or([point; 2]);
            self.extents = Some([least.min(point), greatest.max(point)]);
        }
        Ok(())
    }

    /// The least and the greatest coordinates, which are 0 in an empty drawing.
    pub(super) fn extents(&self) -> [DVec3; 2] {
        self.extents.unwrap_or_default()
    }
}

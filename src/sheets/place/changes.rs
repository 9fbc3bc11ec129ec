//! Everything that a table asks of a model, first as data and then applied.

use rustc_hash::FxHashMap;

use super::added::{self, IdAllocator};
use super::known;
use super::moves::{Moves, apply_moves};
use super::parts::moves_of_parts;
use super::placed::Placed;
use super::products::ListedProduct;
use super::rounding::TableRounding;
use super::texts::NewTexts;
use crate::error::Result;
use crate::model::{Centreline, Frame, GlobalId, LocatedElement, Model, Network};
use crate::report::Report;

/// The changes that the rows ask for. Products that only go along are not among them.
#[derive(Default)]
pub(super) struct ProductChanges {
    moves: Moves,
    texts: FxHashMap<GlobalId, NewTexts>,
    added: Vec<LocatedElement>,
}

impl ProductChanges {
    /// Compares each product's rows with the model. `default_line` takes the new products whose
    /// rows name no alignment, or is the reason why they have to.
    pub(super) fn plan(
        products: &[ListedProduct<'_>],
        network: &Network<'_>,
        default_line: &Result<&Centreline<'_>>,
        rounding: &TableRounding,
        report: &mut Report,
    ) -> Result<Self> {
        let mut changes = Self::default();
        let mut ids = IdAllocator::new(network.model);
        for ListedProduct { id, rows } in products {
            if let Some((element, _)) = id.and_then(|id| network.located(id)) {
                if let Some(new) = known::requested_move(element, rows, network, rounding, report)?
                {
                    changes.moves.insert(element.global_id, new);
                }
                known::warn_of_other_class(element, rows, report);
                if let Some(texts) = NewTexts::read(element, rows)? {
                    changes.texts.insert(element.global_id, texts);
                }
            } else {
                let mut element = added::element(rows, network, default_line, rounding, report)?;
                element.global_id = match *id {
                    Some(id) => ids.claim(id, rows[0].row, report)?,
                    None => ids.derive(&element, rows[0].row, report),
                };
                changes.added.push(element);
            }
        }
        Ok(changes)
    }

    /// The model of `before` with the changes made, and an account of them with no warnings in it.
    pub(super) fn apply(mut self, before: &Network<'_>) -> Result<(Model, Placed)> {
        let mut model = move_with_parts(before, &self.moves)?;
        let mut placed = Placed::default();
        for element in &mut model.located_elements {
            if let Some(texts) = self.texts.remove(&element.global_id) {
                texts.apply(element);
                placed.renamed.push(element.global_id);
            }
        }
        placed.added = self.added.iter().map(|element| element.global_id).collect();
        model.located_elements.extend(self.added);
        placed.carried = carried(before, &model.network()?, &self.moves);
        placed.moved = self.moves.into_keys().collect();
        Ok((model, placed))
    }
}

/// Takes two passes, because where a part goes depends on where its owner has arrived.
fn move_with_parts(before: &Network<'_>, moves: &Moves) -> Result<Model> {
    let model = apply_moves(before, moves);
    if moves.is_empty() {
        return Ok(model);
    }
    let after = model.network()?;
    let part_moves = moves_of_parts(before, &after, moves);
    if part_moves.is_empty() {
        return Ok(model);
    }
    Ok(apply_moves(&after, &part_moves))
}

/// The products that are in another place, though they have no move of their own.
fn carried(before: &Network<'_>, after: &Network<'_>, moves: &Moves) -> Vec<GlobalId> {
    let elements = before.model.located_elements.iter();
    elements
        .map(|element| element.global_id)
        .filter(|id| !moves.contains_key(id) && frames(before, *id).ne(frames(after, *id)))
        .collect()
}

/// The frames at the start and the end of each location of a product.
fn frames(network: &Network<'_>, id: GlobalId) -> impl Iterator<Item = (Frame, Option<Frame>)> {
    network
        .placements_of(id)
        .map(|placement| (placement.at.frame, placement.to.map(|to| to.frame)))
}

//! Everything that a table asks of a model, first as data and then applied.

use rustc_hash::{FxHashMap, FxHashSet};

use super::added::{self, IdAllocator};
use super::context::PlaceContext;
use super::coordinates::{CoordinateCheck, PlacedRows};
use super::elevation::ElevationCheck;
use super::known;
use super::local::{LocalProducts, add_located};
use super::pairing::pair_rows;
use super::placed::Placed;
use super::products::ListedProduct;
use super::properties::PropertyColumns;
use super::rows::ProductRow;
use super::texts::NewTexts;
use crate::error::{Error, Result};
use crate::model::carry::{Moves, apply_moves, with_parts_carried};
use crate::model::{Frame, GlobalId, LocatedElement, Model, Network};
use crate::report::Report;

/// Raising a product takes its parts along, which may have elevations of their own to return to.
/// Each round settles one more level of parts, and no assembly has this many.
const MAX_ROUNDS: usize = 16;

/// The changes that the rows ask for. Products that only go along are not among them.
#[derive(Default)]
pub(super) struct ProductChanges<'t> {
    moves: Moves,
    texts: FxHashMap<GlobalId, NewTexts>,
    added: Vec<LocatedElement>,
    rows: Vec<PlacedRows<'t>>,
    /// The referents that have moved since the table was printed.
    moved_referents: FxHashSet<GlobalId>,
}

impl<'t> ProductChanges<'t> {
    /// Compares each product's rows with the model.
    pub(super) fn plan(
        products: &[ListedProduct<'t>],
        local: &LocalProducts,
        context: &PlaceContext<'_>,
        report: &mut Report,
    ) -> Result<Self> {
        let mut changes = Self {
            moved_referents: CoordinateCheck::new(context).moved_referents(products),
            ..Self::default()
        };
        let mut ids = IdAllocator::new(context.network.model);
        for ListedProduct { id, rows } in products {
            if let Some((element, _)) = id.and_then(|id| context.network.located(id)) {
                changes.edit(element, rows, local, context, report)?;
                continue;
            }
            let mut element = added::element(rows, context, report)?;
            element.global_id = match *id {
                Some(id) if local.identify(id, &mut element, rows[0], report) => id,
                Some(id) => ids.claim(id, rows[0].row, report)?,
                None => ids.derive(&element, rows[0].row, report),
            };
            changes.rows.push(PlacedRows {
                product: element.global_id,
                rows: rows.iter().copied().map(Some).collect(),
            });
            changes.added.push(element);
        }
        Ok(changes)
    }

    /// Takes note of what `rows` ask of an element that the model has.
    fn edit(
        &mut self,
        element: &LocatedElement,
        rows: &[&'t ProductRow<'t>],
        local: &LocalProducts,
        context: &PlaceContext<'_>,
        report: &mut Report,
    ) -> Result<()> {
        let id = element.global_id;
        let placements: Vec<_> = context.network.placements_of(id).collect();
        let own_rows = pair_rows(&placements, rows, context)?;
        let paired: Vec<_> = placements
            .into_iter()
            .zip(own_rows.iter().copied())
            .collect();
        let moved = &self.moved_referents;
        if let Some(mut new) =
            known::requested_move(element, rows, &paired, moved, context, report)?
        {
            local.complete_move(id, &mut new, rows[0], context);
            self.moves.insert(id, new);
        }
        known::warn_of_other_class(element, rows, report);
        if let Some(texts) = NewTexts::read(element, rows)? {
            self.texts.insert(id, texts);
        }
        self.rows.push(PlacedRows {
            product: id,
            rows: own_rows,
        });
        Ok(())
    }

    /// The context's model with the changes made, and an account of them with no warnings in it.
    pub(super) fn apply(
        mut self,
        context: &PlaceContext<'_>,
        properties: Option<&PropertyColumns<'_>>,
        report: &mut Report,
    ) -> Result<(Model, Placed)> {
        let before = context.network;
        let mut model = move_with_parts(before, &self.moves)?;
        let mut placed = Placed::default();
        for element in &mut model.located_elements {
            if let Some(texts) = self.texts.remove(&element.global_id) {
                texts.apply(element);
                placed.renamed.push(element.global_id);
            }
        }
        placed.added = self.added.iter().map(|element| element.global_id).collect();
        add_located(&mut model, std::mem::take(&mut self.added));
        if self.rows.iter().any(PlacedRows::has_elevation) {
            model = self.elevate(model, context, report)?;
        }
        if let Some(properties) = properties {
            placed.described = properties.apply(&self.rows, &mut model)?;
        }
        let after = model.network()?;
        let check = CoordinateCheck::new(context);
        for rows in &self.rows {
            check.warn_of_misses(rows, &after, report);
        }
        placed.carried = carried(before, &after, &self.moves);
        placed.moved = self.moves.into_keys().collect();
        Ok((model, placed))
    }

    /// Brings the products of `model` to the elevations of their rows, and counts them as moved.
    fn elevate(
        &mut self,
        mut model: Model,
        context: &PlaceContext<'_>,
        report: &mut Report,
    ) -> Result<Model> {
        for _ in 0..MAX_ROUNDS {
            let after = model.network()?;
            let check = ElevationCheck {
                context,
                after: &after,
            };
            let moves = check.moves(&self.rows)?;
            if moves.is_empty() {
                check.warn_of_far_ones(&self.rows, report);
                return Ok(model);
            }
            model = move_with_parts(&after, &moves)?;
            let is_known = |(id, _): &(GlobalId, _)| context.network.located(*id).is_some();
            self.moves.extend(moves.into_iter().filter(is_known));
        }
        Err(Error::limit(format_args!(
            "products with elevations are parts of one another more than {MAX_ROUNDS} deep"
        )))
    }
}

/// Takes two passes, because where a part goes depends on where its owner has arrived.
fn move_with_parts(before: &Network<'_>, moves: &Moves) -> Result<Model> {
    let model = apply_moves(before, moves);
    if moves.is_empty() {
        return Ok(model);
    }
    let carried = with_parts_carried(before, &model.network()?, Vec::new);
    Ok(carried.unwrap_or(model))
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

//! Which product each row is about, and which alignment it names.

use indexmap::IndexMap;

use super::fields::{ALIGNMENT, GLOBAL_ID};
use super::rows::ProductRow;
use crate::error::{Error, Result};
use crate::model::{Centreline, GlobalId, Network};
use crate::sheets::read::Row;

/// The rows of one product, which has one for each location.
pub(super) struct ListedProduct<'t> {
    /// The GlobalId that the rows give. The model may or may not have it.
    pub(super) id: Option<GlobalId>,
    /// There is at least one.
    pub(super) rows: Vec<&'t ProductRow<'t>>,
}

/// Rows with the same key are about the same product.
#[derive(PartialEq, Eq, Hash)]
enum ProductKey {
    Id(GlobalId),
    /// The index of a row that has no GlobalId, and so is a product by itself.
    Row(usize),
}

/// The products, in the order of their first rows.
pub(super) fn gather<'t>(
    rows: &'t [ProductRow<'t>],
    network: &Network<'_>,
) -> Result<Vec<ListedProduct<'t>>> {
    let mut products = IndexMap::new();
    for (index, row) in rows.iter().enumerate() {
        let id = stated_id(row.row, network)?;
        let key = id.map_or(ProductKey::Row(index), ProductKey::Id);
        let rows = Vec::new();
        let product = products.entry(key).or_insert(ListedProduct { id, rows });
        product.rows.push(row);
    }
    Ok(products.into_values().collect())
}

fn stated_id(row: Row<'_>, network: &Network<'_>) -> Result<Option<GlobalId>> {
    let Some(text) = row.text(GLOBAL_ID) else {
        return Ok(None);
    };
    // A product whose id was malformed is still found by what its file says.
    let id = GlobalId::decode_or_derive(text);
    if GlobalId::decode(text) != Some(id) && network.located(id).is_none() {
        let error = row.error(GLOBAL_ID, format_args!("'{text:.40}' is no GlobalId"));
        return Err(error.advise("for a new product, leave it empty"));
    }
    Ok(Some(id))
}

/// The alignment that a row names.
pub(super) fn named_line<'n, 'm>(
    row: Row<'_>,
    network: &'n Network<'m>,
) -> Result<Option<&'n Centreline<'m>>> {
    let Some(key) = row.text(ALIGNMENT) else {
        return Ok(None);
    };
    let line = network.centreline(key);
    line.map(Some).map_err(|error| row.locate(ALIGNMENT, error))
}

/// The error for a product whose rows would leave it on two alignments.
pub(super) fn split_between_alignments(row: Row<'_>) -> Error {
    row.error(
        ALIGNMENT,
        "all locations of a product have to go to one alignment",
    )
}

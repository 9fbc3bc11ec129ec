//! The curve that the offsets of a product start from.

use super::fields::BASIS;
use super::rows::ProductRow;
use crate::error::Result;
use crate::model::Basis;

/// The basis that a product's rows ask for in place of its `own`, if they ask for one. The rows
/// that do have to agree.
pub(super) fn agreed_basis(rows: &[&ProductRow<'_>], own: Option<Basis>) -> Result<Option<Basis>> {
    let mut new = None;
    for ProductRow { row, basis, .. } in rows {
        if let Some(basis) = basis.filter(|basis| Some(*basis) != own)
            && *new.get_or_insert(basis) != basis
        {
            return Err(row.error(BASIS, "another row gives the same product another basis"));
        }
    }
    Ok(new)
}

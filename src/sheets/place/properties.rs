//! The columns that placing does not know, as the properties of one set.

use rustc_hash::{FxHashMap, FxHashSet};

use super::coordinates::PlacedRows;
use super::property_column::PropertyColumn;
use crate::error::{Error, Result};
use crate::ifc::vocabulary::is_derived_set;
use crate::model::{GlobalId, LocatedElement, Model, Property};
use crate::report::Report;
use crate::sheets::read::{Row, Table};
use crate::warning::WarningCode;

/// The other columns of a table that have anything in them, and the set that they go into.
pub(super) struct PropertyColumns<'t> {
    set: &'t str,
    columns: Vec<PropertyColumn>,
}

impl<'t> PropertyColumns<'t> {
    /// `others` has the indexes of the columns that placing does not read.
    pub(super) fn new(
        table: &Table,
        others: &[usize],
        set: &'t str,
        report: &mut Report,
    ) -> Result<Self> {
        check_name(set)?;
        let mut names = FxHashSet::default();
        let mut columns = Vec::new();
        for &index in others {
            if Row::all(table).all(|row| row.text_at(index).is_empty()) {
                continue;
            }
            let column = PropertyColumn::new(table, index, set);
            let fault = match column.name.as_str() {
                "" => "a column with no heading cannot become a property".into(),
                name if !names.insert(name.to_owned()) => {
                    format!("two columns give the property {name:.40}")
                }
                _ => {
                    columns.push(column);
                    continue;
                }
            };
            return Err(table
                .header
                .error(index, fault)
                .advise("rename or remove the column"));
        }
        if columns.is_empty() {
            report.warn(WarningCode::NoProperties, || {
                table.error(format_args!(
                    "no column is left over for the property set {set:.80}"
                ))
            });
        }
        Ok(Self { set, columns })
    }

    /// Gives the products the properties of their rows, and returns those that have changed.
    pub(super) fn apply(
        &self,
        products: &[PlacedRows<'_>],
        model: &mut Model,
    ) -> Result<Vec<GlobalId>> {
        let by_id: FxHashMap<_, _> = products.iter().map(|rows| (rows.product, rows)).collect();
        let mut changed = Vec::new();
        for element in &mut model.located_elements {
            if let Some(product) = by_id.get(&element.global_id)
                && self.give(product, element)?
            {
                changed.push(element.global_id);
            }
        }
        Ok(changed)
    }

    /// Returns whether `element` has changed. A set that it shares with others is copied first.
    fn give(&self, product: &PlacedRows<'_>, element: &mut LocatedElement) -> Result<bool> {
        let mut has_changed = false;
        for column in &self.columns {
            let present = element.property_sets.get(self.set, &column.name);
            if let Some(property) = agreed_property(column, product, present)? {
                element
                    .property_sets
                    .insert(self.set, &column.name, property);
                has_changed = true;
            }
        }
        Ok(has_changed)
    }
}

fn check_name(set: &str) -> Result<()> {
    if set.trim().is_empty() {
        return Err(Error::query("the property set needs a name"));
    }
    if is_derived_set(set) {
        let message = format!("the set {set} says where products lie, and cannot take columns");
        return Err(Error::query(message).advise("choose another name"));
    }
    Ok(())
}

/// The property that the rows of one product put in place of the `present` one.
fn agreed_property(
    column: &PropertyColumn,
    product: &PlacedRows<'_>,
    present: Option<&Property>,
) -> Result<Option<Property>> {
    let mut agreed = None;
    for row in product.rows.iter().flatten().map(|product| product.row) {
        let Some(new) = column.read(row, present)? else {
            continue;
        };
        if agreed.as_ref().is_some_and(|earlier| *earlier != new) {
            let error = Error::invalid("another row gives the same product another value");
            return Err(row.locate_at(column.index, error));
        }
        agreed = Some(new);
    }
    Ok(agreed)
}

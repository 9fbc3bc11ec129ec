//! Reading a table, from bytes to the values of its cells.
//!
//! A job declares the columns that it knows in a [`TableSchema`]. Then:
//!
//! 1. `opening` finds the header, or takes the `named_columns` in its place, and any `units_row`.
//!    It has a `workbook` read into `stored` cells, or a `text` decoded, whose `dialect` says
//!    whether `csv` or `spaced` splits it. Either way the rows come as `records`.
//! 2. `header` gives each field of the schema its column, by the names and units that `heading` and
//!    `synonyms` recognise.
//! 3. `table` gathers the records, all at once or in batches, and learns from them which decimal
//!    mark the table uses.
//! 4. `row` reads a cell as text, a length, a station or a choice, and names the cell in errors.
//!    `cell`, `number` and `angle` know how those are written.

mod angle;
mod cell;
mod csv;
mod dialect;
mod fault;
mod field;
mod header;
mod heading;
mod named_columns;
mod number;
mod opening;
mod record;
mod records;
mod row;
mod spaced;
mod stored;
mod synonyms;
mod table;
mod text;
mod units_row;
mod workbook;

pub(super) use field::{
    DISTANCE, LATITUDE, LONGITUDE, NAME, Quantity, SERIAL, STATION, TableField, TableSchema, X, Y,
    squeezed,
};
pub(super) use header::TableHeader;
#[cfg(feature = "cli")]
pub(crate) use heading::angle_unit;
pub(super) use heading::length_unit;
pub(super) use number::{Notation, Number};
pub(super) use record::is_padding;
pub(super) use row::{Row, without_formula_guard};
pub(super) use table::{Table, TableReader};

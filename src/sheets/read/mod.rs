//! Reading a table, from bytes to the values of its cells.
//!
//! A job declares the columns that it knows in a [`TableSchema`]. Then:
//!
//! 1. `dialect` finds the encoding, the delimiter and the line of the header.
//! 2. `csv` splits the stream into records.
//! 3. `header` gives each field of the schema its column, by the names and units that `heading`
//!    recognises.
//! 4. `table` gathers the records, all at once or in batches, and learns from them which decimal
//!    mark the table uses.
//! 5. `row` reads a cell as text, a length, a station or a choice, and names the cell in errors.

mod csv;
mod dialect;
mod field;
mod header;
mod heading;
mod number;
mod record;
mod row;
mod table;

pub(super) use field::{
    DISTANCE, NAME, Quantity, SERIAL, STATION, TableField, TableSchema, X, Y, squeezed,
};
pub(super) use header::TableHeader;
#[cfg(feature = "cli")]
pub(crate) use heading::angle_unit;
pub(super) use number::{Notation, Number};
pub(super) use record::is_padding;
pub(super) use row::Row;
#[cfg(feature = "cli")]
pub(super) use row::without_formula_guard;
pub(super) use table::Table;
#[cfg(feature = "cli")]
pub(super) use table::TableReader;

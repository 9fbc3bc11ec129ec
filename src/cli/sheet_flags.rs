//! Flags of the commands that read tables.

use std::io;
use std::path::Path;

use clap::Args;

use super::choices::{DECIMAL_MARKS, one_of};
use super::console::{Console, is_dash};
use crate::error::Result;
use crate::model::Unit;
use crate::sheets::{DecimalMark, Sheet, SheetOptions, angle_unit};

/// How to read a table's numbers.
#[derive(Args)]
pub(super) struct SheetFlags {
    /// The decimal mark, for a table in which 1.234 or 1,234 could mean two things
    #[arg(long, value_parser = one_of(DECIMAL_MARKS), value_name = "MARK", display_order = 80)]
    decimal: Option<DecimalMark>,
}

impl SheetFlags {
    pub(super) fn options(&self, unit: Option<Unit>, angle_unit: Option<Unit>) -> SheetOptions {
        SheetOptions {
            unit,
            angle_unit,
            decimal_mark: self.decimal,
            offsets: None,
        }
    }
}

/// The table in a file, or on standard input for `-`.
pub(super) fn open_sheet(path: &Path, console: &Console) -> Result<Sheet<'static>> {
    console.step(format_args!("reading {}", path.display()));
    let sheet = if is_dash(path) {
        Sheet::from_reader(io::stdin(), "standard input")
    } else {
        Sheet::open(path)?
    };
    Ok(match console.flags.encoding {
        Some(code_page) => sheet.in_code_page(code_page),
        None => sheet,
    })
}

/// For clap: a unit of angle.
pub(super) fn angles(text: &str) -> Result<Unit, &'static str> {
    angle_unit(&text.to_lowercase())
        .map(Unit::angle)
        .ok_or("write deg, gon or rad")
}

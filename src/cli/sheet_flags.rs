//! Flags of the commands that read tables.

use std::io;
use std::path::Path;

use clap::Args;

use super::choices::{DECIMAL_MARKS, one_of};
use super::console::{Console, is_dash};
use crate::error::Result;
use crate::model::Unit;
use crate::sheets::{DecimalMark, Sheet, SheetOptions, angle_unit};

/// The flags of `new` that name tables. The first two are the plan's.
const TABLES: [&str; 5] = ["horizontal", "pi", "vertical", "pvi", "cant"];

/// How to read a table.
#[derive(Args)]
pub(super) struct SheetFlags {
    /// The columns of a list with no header: letters such as PNEZD, or names such as name,x,y; in
    /// `new` those of the plan, or of another table as pvi=station,height
    #[arg(long, value_name = "COLUMNS", display_order = 78)]
    columns: Vec<String>,
    /// The sheet of a workbook, by name or number, if several would do; in `new` that of the plan,
    /// or of another table as pvi=Profile
    #[arg(long = "sheet", value_name = "NAME", display_order = 79)]
    worksheet: Vec<String>,
    /// The decimal mark, for a table in which 1.234 or 1,234 could mean two things
    #[arg(long, value_parser = one_of(DECIMAL_MARKS), value_name = "MARK", display_order = 80)]
    decimal: Option<DecimalMark>,
}

impl SheetFlags {
    /// A command's only table, in a file or on standard input for `-`.
    pub(super) fn open(&self, path: &Path, console: &Console) -> Result<Sheet<'static>> {
        let [columns, worksheet] = [&self.columns, &self.worksheet].map(|values| values.last());
        let sheet = open_sheet(path, console)?;
        Ok(narrowed(
            sheet,
            columns.map(String::as_str),
            worksheet.map(String::as_str),
        ))
    }

    /// The table of the flag of `new` that is called `table`.
    pub(super) fn open_table(
        &self,
        table: &str,
        path: &Path,
        console: &Console,
    ) -> Result<Sheet<'static>> {
        let [columns, worksheet] = [&self.columns, &self.worksheet].map(|values| {
            let mut latest_first = values.iter().rev();
            latest_first.find_map(|value| meant_for(table, value))
        });
        Ok(narrowed(open_sheet(path, console)?, columns, worksheet))
    }

    pub(super) fn options(&self, unit: Option<Unit>, angle_unit: Option<Unit>) -> SheetOptions {
        SheetOptions {
            unit,
            angle_unit,
            decimal_mark: self.decimal,
            offsets: None,
        }
    }
}

/// The value of a flag, if it starts with `table=`, or names no table and `table` is the plan's.
fn meant_for<'v>(table: &str, value: &'v str) -> Option<&'v str> {
    match value.split_once('=') {
        Some((named, rest)) if TABLES.contains(&named) => (named == table).then_some(rest),
        _ => TABLES[..2].contains(&table).then_some(value),
    }
}

fn narrowed<'a>(mut sheet: Sheet<'a>, columns: Option<&str>, worksheet: Option<&str>) -> Sheet<'a> {
    if let Some(columns) = columns {
        sheet = sheet.with_columns(columns);
    }
    if let Some(name) = worksheet {
        sheet = sheet.on_worksheet(name);
    }
    sheet
}

/// The table in a file, or on standard input for `-`.
fn open_sheet(path: &Path, console: &Console) -> Result<Sheet<'static>> {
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

//! The sheets of `.xlsx` and `.xls`, through calamine.

use std::io::Cursor;

use calamine::{
    Data, Dimensions, ExcelDateTime, Reader, SheetType, SheetVisible, Style, Xls, Xlsx,
    XlsxFormulaMetadata,
};

use super::grid::{CellBudget, CellGrid, MergedRows, Worksheet};
use super::package::damaged;
use crate::error::Result;
use crate::sheets::read::record::CellKind;
use crate::sheets::read::stored::StoredCell;

const HOURS_IN_DAY: f64 = 24.0;

/// What a cell's number format says of its value.
#[derive(Clone, Copy, Default, PartialEq)]
enum ShownAs {
    #[default]
    Plain,
    Percentage,
    /// `[h]°mm'ss"`, by which people make a time show degrees, minutes and seconds.
    Degrees,
}

/// Every sheet. Those that `is_wanted` turns down, given their index, are left empty.
pub(super) fn read_xlsx(
    bytes: &[u8],
    is_wanted: impl Fn(usize, &Worksheet) -> bool,
    budget: &mut CellBudget,
) -> Result<Vec<Worksheet>> {
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut sheets = empty_sheets(book.sheets_metadata());
    for (index, sheet) in sheets.iter_mut().enumerate() {
        if is_wanted(index, sheet) {
            put_values(&mut book, sheet, budget)?;
            let merged = book.merge_cells_by_sheet_name(&sheet.name);
            put_merges(&mut sheet.grid, &merged.map_err(damaged)?);
        }
    }
    Ok(sheets)
}

/// Every sheet. The format keeps a value beside each formula.
pub(super) fn read_xls(bytes: &[u8], budget: &mut CellBudget) -> Result<Vec<Worksheet>> {
    let mut book = Xls::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut sheets = empty_sheets(book.sheets_metadata());
    for Worksheet { name, grid, .. } in &mut sheets {
        let range = book.worksheet_range(name).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            let place = (top + row as u32, left + column as u32);
            grid.put(place, stored(value.clone(), ShownAs::Plain), budget)?;
        }
        let merged = book.merge_cells_by_sheet_name(name);
        put_merges(grid, &merged.map_err(damaged)?);
    }
    Ok(sheets)
}

/// The sheets that have cells, unlike those of charts.
fn empty_sheets(listed: &[calamine::Sheet]) -> Vec<Worksheet> {
    listed
        .iter()
        .filter(|sheet| sheet.typ == SheetType::WorkSheet)
        .map(|sheet| Worksheet {
            name: sheet.name.clone(),
            is_hidden: sheet.visible != SheetVisible::Visible,
            grid: CellGrid::default(),
        })
        .collect()
}

fn put_values(
    book: &mut Xlsx<Cursor<&[u8]>>,
    sheet: &mut Worksheet,
    budget: &mut CellBudget,
) -> Result<()> {
    let mut cells = book.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
    let mut has_cell_without_value = false;
    while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
        let shown = cells.styles().get(style).map(shown_as).unwrap_or_default();
        let value = Data::from(cell.get_value().clone());
        has_cell_without_value |= value == Data::Empty;
        let place = cell.get_position();
        sheet.grid.put(place, stored(value, shown), budget)?;
    }
    drop(cells);
    if has_cell_without_value {
        put_formulas_without_values(book, sheet, budget)?;
    }
    Ok(())
}

/// A script writes formulas without their results, and such a cell must not pass for an empty one.
/// calamine gives either the styles or the formulas, so this is a second pass.
fn put_formulas_without_values(
    book: &mut Xlsx<Cursor<&[u8]>>,
    sheet: &mut Worksheet,
    budget: &mut CellBudget,
) -> Result<()> {
    let mut cells = book.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
    while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
        if let (Some(formula), Data::Empty) = (cell.formula, Data::from(cell.value)) {
            let text = match formula {
                XlsxFormulaMetadata::Normal { formula, .. }
                | XlsxFormulaMetadata::Shared { formula, .. } => format!("={formula}"),
                _ => "=…".into(),
            };
            let formula = StoredCell::new(CellKind::BareFormula, text);
            sheet.grid.put(cell.pos, formula, budget)?;
        }
    }
    Ok(())
}

fn put_merges(grid: &mut CellGrid, merged: &[Dimensions]) {
    for Dimensions { start, end } in merged {
        grid.merge(MergedRows {
            column: start.1,
            first_row: start.0,
            last_row: end.0,
        });
    }
}

fn shown_as(style: &Style) -> ShownAs {
    let format = style.number_format.as_ref();
    let code = format.map_or("", |format| &format.format_code);
    // A percent sign in quotes or after a backslash is only a label, and scales nothing.
    let mut unquoted = code.split('"').step_by(2);
    if unquoted.any(|part| part.matches('%').count() > part.matches("\\%").count()) {
        ShownAs::Percentage
    } else if code.contains(['°', 'º']) {
        ShownAs::Degrees
    } else {
        ShownAs::Plain
    }
}

fn stored(value: Data, shown: ShownAs) -> StoredCell {
    match value {
        Data::Empty => StoredCell::default(),
        Data::Int(number) => stored(Data::Float(number as f64), shown),
        Data::Float(ratio) if shown == ShownAs::Percentage => StoredCell::percentage(ratio),
        Data::Float(number) => StoredCell::number(number),
        Data::String(text) => StoredCell::text(text),
        Data::Bool(is_true) => StoredCell::boolean(is_true),
        Data::DateTime(time) if shown == ShownAs::Degrees => {
            StoredCell::text(format!("{:.10}°", time.as_f64() * HOURS_IN_DAY))
        }
        Data::DateTime(time) => StoredCell::new(CellKind::Date, date_text(&time)),
        Data::DateTimeIso(text) | Data::DurationIso(text) => StoredCell::new(CellKind::Date, text),
        Data::Error(error) => StoredCell::new(CellKind::Failure, error.to_string()),
    }
}

/// A date, a time of day or both, as ISO 8601 writes them.
fn date_text(time: &ExcelDateTime) -> String {
    /// The day after the last that a spreadsheet can show, which is in the year 9999.
    const END_OF_DATES: f64 = 2_958_466.0;
    let days = time.as_f64();
    if !(0.0..END_OF_DATES).contains(&days) {
        return days.to_string();
    }
    let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
    let date = format!("{year:04}-{month:02}-{day:02}");
    let clock = |hour| format!("{hour:02}:{minute:02}:{second:02}");
    if time.is_duration() || days < 1.0 {
        clock((days.floor() * HOURS_IN_DAY) as u32 + u32::from(hour))
    } else if days.fract() == 0.0 {
        date
    } else {
        format!("{date}T{}", clock(hour.into()))
    }
}

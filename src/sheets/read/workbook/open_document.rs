//! The sheets of `.ods`, from the XML of its content.
//!
//! calamine reads the format too, but it drops the mark of a percentage, by which a gradient would
//! be 100 times off, and the merged cells. It also spells out every repeat before it can be
//! bounded.

use std::io::{BufReader, Cursor};
use std::ops::Range;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use rustc_hash::FxHashSet;
use zip::ZipArchive;

use super::grid::{CellBudget, CellGrid, MergedRows, Worksheet};
use super::package::damaged;
use crate::error::Result;
use crate::sheets::read::record::CellKind;
use crate::sheets::read::stored::StoredCell;

/// A run of spaces in a cell is cut to this many, so that a few bytes cannot ask for gigabytes.
const MOST_SPACES: u32 = 64;

/// The elements within a cell whose text is not the cell's: comments, pictures and drawings.
const ATTACHMENTS: [&str; 5] = ["annotation", "frame", "custom-shape", "rect", "g"];

/// What has been read of the content, and where the reading stands.
struct ContentScan<'b> {
    sheets: Vec<Worksheet>,
    budget: &'b mut CellBudget,
    /// The last style that was named, and those that hide a sheet.
    style: String,
    hiding_styles: FxHashSet<String>,
    /// The rows that the current row element stands for.
    rows: Range<u32>,
    next_column: u32,
    cell: Option<OpenCell>,
}

/// A cell whose end has not been reached.
struct OpenCell {
    columns: Range<u32>,
    rows_spanned: u32,
    /// What the attributes say that the cell holds. Text is in the paragraphs instead.
    value: Option<StoredCell>,
    is_failure: bool,
    /// The formula, if no type of a result stands beside it.
    bare_formula: Option<String>,
    paragraphs: Vec<String>,
    is_in_paragraph: bool,
}

pub(super) fn read_ods(bytes: &[u8], budget: &mut CellBudget) -> Result<Vec<Worksheet>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let content = archive.by_name("content.xml").map_err(damaged)?;
    let mut reader = Reader::from_reader(BufReader::new(content));
    reader.config_mut().expand_empty_elements = true;
    let mut scan = ContentScan::new(budget);
    let (mut buffer, mut skipped) = (Vec::new(), Vec::new());
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) if ATTACHMENTS.contains(&tag.local_name().into_inner()) => {
                let end = reader.read_to_end_into(tag.name(), &mut skipped);
                end.map_err(damaged)?;
            }
            Event::Start(tag) => scan.open(&tag),
            Event::End(tag) if tag.local_name().into_inner() == "spreadsheet" => {
                return Ok(scan.sheets);
            }
            Event::End(tag) => scan.close(tag.local_name().into_inner())?,
            Event::Text(text) => scan.add_text(&text),
            Event::CData(text) => scan.add_text(&text),
            Event::GeneralRef(name) => {
                let reference = format!("&{};", &*name);
                scan.add_text(&quick_xml::escape::unescape(&reference).map_err(damaged)?);
            }
            Event::Eof => return Err(damaged("it holds no whole spreadsheet")),
            _ => {}
        }
    }
}

impl<'b> ContentScan<'b> {
    fn new(budget: &'b mut CellBudget) -> Self {
        Self {
            sheets: Vec::new(),
            budget,
            style: String::new(),
            hiding_styles: FxHashSet::default(),
            rows: 0..0,
            next_column: 0,
            cell: None,
        }
    }

    fn open(&mut self, tag: &BytesStart<'_>) {
        match tag.local_name().into_inner() {
            "style" => self.style = attribute(tag, "style:name").unwrap_or_default(),
            "table-properties" if attribute(tag, "table:display").as_deref() == Some("false") => {
                self.hiding_styles.insert(std::mem::take(&mut self.style));
            }
            "table" => self.open_sheet(tag),
            "table-row" => {
                self.rows = run(self.rows.end, count(tag, "table:number-rows-repeated"));
                self.next_column = 0;
            }
            "table-cell" | "covered-table-cell" => {
                let columns = run(
                    self.next_column,
                    count(tag, "table:number-columns-repeated"),
                );
                self.next_column = columns.end;
                // What a merged cell covers cannot be seen, and so does not count.
                let is_covered = tag.local_name().into_inner() != "table-cell";
                self.cell = (!is_covered).then(|| OpenCell::new(tag, columns));
            }
            "p" => {
                if let Some(cell) = &mut self.cell {
                    cell.paragraphs.push(String::new());
                    cell.is_in_paragraph = true;
                }
            }
            "s" => self.add_text(&" ".repeat(count(tag, "text:c").min(MOST_SPACES) as usize)),
            "tab" => self.add_text("\t"),
            "line-break" => self.add_text("\n"),
            _ => {}
        }
    }

    fn open_sheet(&mut self, tag: &BytesStart<'_>) {
        let style = attribute(tag, "table:style-name");
        self.sheets.push(Worksheet {
            name: attribute(tag, "table:name").unwrap_or_default(),
            is_hidden: style.is_some_and(|style| self.hiding_styles.contains(&style)),
            grid: CellGrid::default(),
        });
        self.rows = 0..0;
    }

    fn add_text(&mut self, text: &str) {
        let cell = self.cell.as_mut().filter(|cell| cell.is_in_paragraph);
        if let Some(paragraph) = cell.and_then(|cell| cell.paragraphs.last_mut()) {
            paragraph.push_str(text);
        }
    }

    fn close(&mut self, element: &str) -> Result<()> {
        match (element, &mut self.cell) {
            ("p", Some(cell)) => cell.is_in_paragraph = false,
            ("table-cell", _) => self.close_cell()?,
            _ => {}
        }
        Ok(())
    }

    fn close_cell(&mut self) -> Result<()> {
        let (Some(cell), Some(sheet)) = (self.cell.take(), self.sheets.last_mut()) else {
            return Ok(());
        };
        let stored = cell.stored();
        if stored.text.is_empty() || cell.columns.is_empty() {
            return Ok(());
        }
        for row in self.rows.clone() {
            for column in cell.columns.clone() {
                sheet.grid.put((row, column), stored.clone(), self.budget)?;
            }
        }
        sheet.grid.merge(MergedRows {
            column: cell.columns.start,
            first_row: self.rows.start,
            last_row: self.rows.start.saturating_add(cell.rows_spanned - 1),
        });
        Ok(())
    }
}

impl OpenCell {
    fn new(tag: &BytesStart<'_>, columns: Range<u32>) -> Self {
        let kind = attribute(tag, "office:value-type");
        Self {
            columns,
            rows_spanned: count(tag, "table:number-rows-spanned"),
            value: kind.as_deref().and_then(|kind| typed_value(tag, kind)),
            is_failure: attribute(tag, "calcext:value-type").as_deref() == Some("error"),
            bare_formula: attribute(tag, "table:formula").filter(|_| kind.is_none()),
            paragraphs: Vec::new(),
            is_in_paragraph: false,
        }
    }

    fn stored(&self) -> StoredCell {
        let shown = self.paragraphs.join("\n");
        // Some programs store a failed formula as the number 0, and only show the failure.
        let is_typed_failure = self.value.is_some() && is_failure_text(&shown);
        match (&self.value, &self.bare_formula) {
            _ if self.is_failure || is_typed_failure => StoredCell::new(CellKind::Failure, shown),
            // People make a time show degrees, minutes and seconds.
            (Some(time), _) if time.kind == CellKind::Date && shown.contains('°') => {
                StoredCell::text(shown)
            }
            (Some(value), _) => value.clone(),
            (None, Some(formula)) if self.paragraphs.is_empty() => {
                StoredCell::new(CellKind::BareFormula, formula.trim_start_matches("of:"))
            }
            (None, _) => StoredCell::text(shown),
        }
    }
}

/// Whether a cell shows a failure such as `#DIV/0!` or `Err:502`. A narrow column shows `###`.
fn is_failure_text(shown: &str) -> bool {
    let after_hash = shown.strip_prefix('#');
    shown.starts_with("Err:") || after_hash.is_some_and(|rest| rest.starts_with(char::is_uppercase))
}

/// The value in the attributes of a cell of this `kind`.
fn typed_value(tag: &BytesStart<'_>, kind: &str) -> Option<StoredCell> {
    let number = || attribute(tag, "office:value")?.trim().parse().ok();
    let date = |name| Some(StoredCell::new(CellKind::Date, attribute(tag, name)?));
    match kind {
        "float" | "currency" => number().map(StoredCell::number),
        "percentage" => number().map(StoredCell::percentage),
        "date" => date("office:date-value"),
        "time" => date("office:time-value"),
        "boolean" => {
            attribute(tag, "office:boolean-value").map(|word| StoredCell::boolean(word == "true"))
        }
        _ => None,
    }
}

fn attribute(tag: &BytesStart<'_>, name: &str) -> Option<String> {
    let mut attributes = tag.attributes();
    let mut attributes = attributes.with_checks(false).map_while(Result::ok);
    let found = attributes.find(|attribute| attribute.key.into_inner() == name)?;
    let value = found.normalized_value(XmlVersion::Implicit1_0).ok()?;
    Some(value.into_owned())
}

/// The number in an attribute that counts repeats, which is 1 at least.
fn count(tag: &BytesStart<'_>, name: &str) -> u32 {
    let stated = attribute(tag, name).and_then(|text| text.parse::<u64>().ok());
    stated.map_or(1, |count| count.clamp(1, u32::MAX.into()) as u32)
}

fn run(start: u32, count: u32) -> Range<u32> {
    start..start.saturating_add(count)
}

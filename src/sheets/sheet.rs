//! A table as the caller hands it over: a name, and bytes or cells.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::value::SheetValue;
use crate::code_page::CodePage;
use crate::error::{Error, ErrorCode, Result};

/// A table that is yet to be read.
///
/// Bytes are known by their content. They may be a workbook (`.xlsx`, `.ods` or `.xls`), or text
/// whose cells are apart by commas, semicolons, tabs or spaces, in UTF-8, UTF-16, Windows-1252 or a
/// code page that is named.
pub struct Sheet<'a> {
    pub(super) name: String,
    pub(super) content: SheetContent<'a>,
    pub(super) code_page: Option<CodePage>,
    /// The name or the number of the sheet to take from a workbook.
    pub(super) worksheet: Option<String>,
    pub(super) naming: ColumnNaming,
}

pub(super) enum SheetContent<'a> {
    Bytes(Box<dyn Read + 'a>),
    Cells(Vec<Vec<SheetValue>>),
}

/// Where the names of a table's columns come from.
pub(super) enum ColumnNaming {
    Header,
    /// The caller's list, in place of any header.
    Given(String),
    /// The header, or this list if there is none.
    HeaderOr(&'static str),
}

impl<'a> Sheet<'a> {
    /// The table in a file.
    ///
    /// # Errors
    /// If the file cannot be opened.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let name = path.as_ref().display().to_string();
        let file =
            File::open(path).map_err(|cause| Error::io("read the file", &cause).in_file(&name))?;
        Ok(Self::from_reader(file, &name))
    }

    /// The table in memory or a stream. Messages call it `name`.
    pub fn from_reader(reader: impl Read + 'a, name: &str) -> Self {
        Self::new(SheetContent::Bytes(Box::new(reader)), name)
    }

    /// The table with these rows, of which the first is the header. Messages call it `name`, and
    /// count its rows from 1.
    pub fn from_rows(rows: impl IntoIterator<Item = Vec<SheetValue>>, name: &str) -> Self {
        Self::new(SheetContent::Cells(rows.into_iter().collect()), name)
    }

    /// The table with these columns, each a heading and its cells. Messages call it `name`, and
    /// count the headings as row 1.
    ///
    /// ```
    /// use chainage::{Design, Sheet, SheetOptions, SheetValue};
    ///
    /// let column = |values: [f64; 2]| values.map(SheetValue::from).to_vec();
    /// let columns = [("x", column([0.0, 300.0])), ("y", column([0.0, 400.0]))];
    /// let design = Design::from_intersections("Line", Sheet::from_columns(columns, "corners")?);
    /// let (model, _report) = design.build(&SheetOptions::default())?;
    /// assert_eq!(model.network()?.centreline("Line")?.length(), 500.0);
    /// # Ok::<(), chainage::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the columns differ in length.
    pub fn from_columns(
        columns: impl IntoIterator<Item = (impl Into<String>, Vec<SheetValue>)>,
        name: &str,
    ) -> Result<Self> {
        let mut rows: Vec<Vec<SheetValue>> = Vec::new();
        for (heading, cells) in columns {
            let heading: String = heading.into();
            if rows.is_empty() {
                rows.resize(1 + cells.len(), Vec::new());
            }
            let (own, first) = (cells.len(), rows.len() - 1);
            if own != first {
                let message =
                    format!("the column '{heading:.40}' has {own} cells, but the first {first}");
                return Err(Error::invalid(message)
                    .coded(ErrorCode::BadTable)
                    .in_file(name));
            }
            let column = std::iter::once(SheetValue::Text(heading)).chain(cells);
            for (row, cell) in rows.iter_mut().zip(column) {
                row.push(cell);
            }
        }
        Ok(Self::from_rows(rows, name))
    }

    fn new(content: SheetContent<'a>, name: &str) -> Self {
        Self {
            name: name.into(),
            content,
            code_page: None,
            worksheet: None,
            naming: ColumnNaming::Header,
        }
    }

    /// Has the table read in `code_page`, unless it is plainly Unicode.
    #[must_use]
    pub fn in_code_page(self, code_page: CodePage) -> Self {
        Self {
            code_page: Some(code_page),
            ..self
        }
    }

    /// Takes the sheet with this name, or with this number from 1, out of a workbook. The default
    /// is the one visible sheet that has the columns which the job needs.
    #[must_use]
    pub fn on_worksheet(self, name: &str) -> Self {
        Self {
            worksheet: Some(name.into()),
            ..self
        }
    }

    /// Names the columns of a list that has no header, or whose header is not to be used. Leading
    /// rows without numbers are passed over.
    ///
    /// `columns` is names apart by commas, such as `name,x,y`, or letters such as `PNEZD`:
    /// **P**oint, **N**orthing, **E**asting, **X**, **Y**, **Z** or **H** for the height,
    /// **D**escription, **C**ode, **S**tation, **O**ffset and **R**adius.
    #[must_use]
    pub fn with_columns(self, columns: &str) -> Self {
        Self {
            naming: ColumnNaming::Given(columns.into()),
            ..self
        }
    }

    /// Names the columns for the case that neither a header nor the caller does.
    pub(super) fn with_fallback_columns(mut self, columns: &'static str) -> Self {
        if matches!(self.naming, ColumnNaming::Header) {
            self.naming = ColumnNaming::HeaderOr(columns);
        }
        self
    }
}

impl std::fmt::Debug for Sheet<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Sheet").field(&self.name).finish()
    }
}

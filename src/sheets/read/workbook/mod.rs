//! Workbooks: `.xlsx`, `.xls` and `.ods`, known by their content.
//!
//! `package` tells the formats apart and refuses an archive that unpacks to too much. `excel` and
//! `open_document` put the cells that hold something into a sparse `grid` for each sheet, so an
//! empty row costs nothing, however many a sheet claims. `choice` picks the sheet that a job reads.

mod choice;
mod excel;
mod grid;
mod open_document;
mod package;

pub(super) use choice::read_worksheet;
pub(super) use package::is_workbook;

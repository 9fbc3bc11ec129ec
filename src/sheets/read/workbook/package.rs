//! Which format a workbook has, and whether it is safe to unpack.

use std::fmt::Display;
use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use super::grid::too_large;
use crate::error::{Error, Result};
use crate::limits::{ALWAYS_UNZIPPED_BYTES, MAX_ZIP_RATIO};
use crate::sheets::read::fault::bad_table;

const ZIP_MARK: &[u8] = b"PK\x03\x04";

/// The start of a compound file, which holds `.xls`, and also an `.xlsx` that has a password.
const COMPOUND_MARK: &[u8] = &[0xD0, 0xCF, 0x11, 0xE0];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum WorkbookFormat {
    Xlsx,
    Xls,
    Ods,
}

/// Whether a file that starts with `head` can be a workbook.
pub(in crate::sheets::read) fn is_workbook(head: &[u8]) -> bool {
    head.starts_with(ZIP_MARK) || head.starts_with(COMPOUND_MARK)
}

/// The bytes that a workbook may unpack to.
pub(super) fn allowance(bytes: &[u8]) -> u64 {
    ALWAYS_UNZIPPED_BYTES.max(bytes.len() as u64 * MAX_ZIP_RATIO)
}

/// Refuses an archive that is no workbook, or that unpacks to more than its [`allowance`].
pub(super) fn checked_format(bytes: &[u8]) -> Result<WorkbookFormat> {
    if bytes.starts_with(COMPOUND_MARK) {
        return Ok(WorkbookFormat::Xls);
    }
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let has = |name| archive.index_for_name(name).is_some();
    let format = if has("content.xml") {
        WorkbookFormat::Ods
    } else if has("xl/workbook.bin") {
        let error = bad_table("a binary workbook (.xlsb) cannot be read");
        return Err(error.advise("save it as .xlsx"));
    } else if has("_rels/.rels") {
        WorkbookFormat::Xlsx
    } else {
        let error = bad_table("a table is needed, but the zip archive is no workbook");
        return Err(error.advise("unpack it, or check the order of the arguments"));
    };
    check_sizes(&mut archive, allowance(bytes))?;
    Ok(format)
}

/// An entry may hold more than it declares, so each is unpacked once before it is trusted.
fn check_sizes(archive: &mut ZipArchive<Cursor<&[u8]>>, mut left: u64) -> Result<()> {
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        let size = entry.size();
        left = left.checked_sub(size).ok_or_else(too_large)?;
        let unpacked = io::copy(&mut entry.take(size + 1), &mut io::sink()).map_err(damaged)?;
        if unpacked != size {
            return Err(damaged("a part is not of its declared size"));
        }
    }
    Ok(())
}

pub(super) fn damaged(cause: impl Display) -> Error {
    bad_table(format_args!(
        "the file starts as a workbook does, but is damaged, has a password or is something else: \
         {cause}"
    ))
    .advise("save it again as .xlsx or CSV, with no password")
}

//! The text of a table, in UTF-8 as far as its encoding is known, with its start at hand.

use std::io::{Cursor, Read};

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::csv::read_failed;
use super::fault::bad_table;
use crate::code_page::CodePage;
use crate::error::Result;
use crate::text::{Encoding, utf16_order};

/// The bytes in which the header is looked for, and that are read at a time.
pub(super) const HEAD_BYTES: usize = 1 << 16;

/// A stream whose first bytes have been read.
pub(super) struct TableText<'a> {
    pub(super) head: Vec<u8>,
    pub(super) rest: Box<dyn Read + 'a>,
}

impl<'a> TableText<'a> {
    /// The bytes as they are.
    pub(super) fn start(mut rest: Box<dyn Read + 'a>) -> Result<Self> {
        let mut head = Vec::new();
        let mut limited = rest.by_ref().take(HEAD_BYTES as u64);
        limited.read_to_end(&mut head).map_err(read_failed)?;
        Ok(Self { head, rest })
    }

    /// Turns UTF-16 or a named code page into UTF-8. Other bytes pass, as only a whole cell shows
    /// whether it is UTF-8.
    pub(super) fn decoded(self, code_page: Option<CodePage>) -> Result<Self> {
        let encoding = match utf16_order(&self.head) {
            Some(Encoding::Utf16Be) => Some(UTF_16BE),
            Some(_) => Some(UTF_16LE),
            None => code_page
                .filter(|page| page.applies_to(&self.head))
                .map(|page| page.0),
        };
        let text = match encoding {
            None => self,
            Some(_) => {
                let whole = Cursor::new(self.head).chain(self.rest);
                let mut decoder = DecodeReaderBytesBuilder::new();
                Self::start(Box::new(decoder.encoding(encoding).build(whole)))?
            }
        };
        refuse_foreign(&text.head)?;
        Ok(text)
    }
}

/// Says what the file is, if it is one of the things that people give in place of a table.
fn refuse_foreign(head: &[u8]) -> Result<()> {
    let (what, advice) = match head {
        _ if head.starts_with(b"ISO-10303-21") => ("IFC", "check the order of the arguments"),
        _ if head.contains(&0) => (
            "not text in UTF-8, UTF-16 or Windows-1252",
            "save the sheet as CSV in UTF-8",
        ),
        _ => return Ok(()),
    };
    Err(bad_table(format_args!("a table is needed, but the file is {what}")).advise(advice))
}

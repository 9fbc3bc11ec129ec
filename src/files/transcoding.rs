//! A STEP file in a code page, as UTF-8 and back.
//!
//! The readers take UTF-8, so the whole file is decoded first. A job that copies most of the file
//! encodes its result again, and what it did not edit gets back the very bytes that it had.

use rustc_hash::FxHashMap;

use crate::code_page::CodePage;
use crate::error::{Error, ErrorCode, Hint, Result};

/// The way back from UTF-8 to the bytes of one file.
#[derive(Clone, Debug)]
pub(super) struct Transcoding {
    code_page: CodePage,
    /// The original bytes of each piece that encoding would spell otherwise. Shift-JIS has two
    /// spellings of some 400 characters.
    spellings: FxHashMap<String, Vec<u8>>,
}

impl Transcoding {
    /// `bytes` as UTF-8, and the way back.
    pub(super) fn decode(bytes: &[u8], code_page: CodePage) -> Result<(Vec<u8>, Self)> {
        let mut decoded = Vec::with_capacity(bytes.len());
        let mut spellings = FxHashMap::default();
        let mut offset = 0;
        for piece in pieces(bytes) {
            let text = code_page
                .0
                .decode_without_bom_handling_and_without_replacement(piece)
                .ok_or_else(|| not_in(code_page).at(bytes, offset..offset + piece.len()))?;
            if *code_page.0.encode(&text).0 != *piece {
                spellings.insert(text.to_string(), piece.to_vec());
            }
            decoded.extend_from_slice(text.as_bytes());
            offset += piece.len();
        }
        let way_back = Self {
            code_page,
            spellings,
        };
        Ok((decoded, way_back))
    }

    /// `text` in the file's code page. Edits are written in ASCII, so every character has a
    /// spelling.
    pub(super) fn encode(&self, text: &[u8]) -> Vec<u8> {
        let mut encoded = Vec::with_capacity(text.len());
        for piece in pieces(text) {
            let piece = String::from_utf8_lossy(piece);
            match self.spellings.get(&*piece) {
                Some(original) => encoded.extend_from_slice(original),
                None => encoded.extend_from_slice(&self.code_page.0.encode(&piece).0),
            }
        }
        encoded
    }
}

/// Cuts after each apostrophe and line end, neither of which is part of a wider character in any
/// code page. So a string is cut alike wherever its record goes.
fn pieces(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.split_inclusive(|byte| matches!(byte, b'\'' | b'\n'))
}

fn not_in(code_page: CodePage) -> Error {
    Error::invalid(format_args!("this text is not in {code_page}"))
        .coded(ErrorCode::Syntax)
        .hint(Hint::NameCodePage)
}

//! From the bytes of an XML file to its text.

use std::borrow::Cow;

use encoding_rs::Encoding;

use crate::error::Error;
use crate::report::Report;
use crate::text;
use crate::warning::WarningCode;

/// An XML declaration is shorter than this.
const DECLARATION_BYTES: usize = 200;

/// ISO-2022-JP writes Japanese in ASCII's bytes, after this one.
const ESCAPE: u8 = 0x1b;

/// The text, in the encoding that the byte-order mark shows or else the declaration names. Bytes
/// that belie their declaration are read as UTF-8 if they can be, and otherwise as Windows-1252.
pub(super) fn decode<'a>(bytes: &'a [u8], report: &mut Report) -> Cow<'a, str> {
    let (guess, guessed_encoding) = text::decode(bytes);
    let is_utf8 = guessed_encoding == text::Encoding::Utf8;
    if text::utf16_order(bytes).is_some() || (is_utf8 && bytes.starts_with(text::UTF8_MARK)) {
        return guess;
    }
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(DECLARATION_BYTES)]);
    let label = declared_encoding(&head).unwrap_or("UTF-8");
    // With no zero bytes the file is not UTF-16, whatever it says.
    let declared = Encoding::for_label(label.as_bytes()).map(Encoding::output_encoding);
    if (is_utf8 && declared == Some(encoding_rs::UTF_8)) || is_plain_ascii(bytes) {
        return guess;
    }
    // Text in a single-byte code page is never valid UTF-8 by chance: an editor has saved it again
    // and left the declaration.
    if let Some(declared) = declared
        && !(is_utf8 && declared.is_single_byte())
        && let Some(text) = declared.decode_without_bom_handling_and_without_replacement(bytes)
    {
        return text;
    }
    let taken = if is_utf8 { "UTF-8" } else { "Windows-1252" };
    report.warn(WarningCode::Encoding, || {
        Error::invalid(format_args!(
            "the file cannot be read as {label}, so it is read as {taken}"
        ))
        .advise("check the accented letters in names")
    });
    guess
}

/// Whether the bytes mean the same in every encoding that a file can declare.
fn is_plain_ascii(bytes: &[u8]) -> bool {
    bytes.is_ascii() && !bytes.contains(&ESCAPE)
}

/// The `encoding` of the XML declaration at the start of `head`.
fn declared_encoding(head: &str) -> Option<&str> {
    let rest = head.trim_start().strip_prefix("<?xml")?;
    let declaration = rest.split("?>").next()?;
    let (_, value) = declaration.split_once("encoding")?;
    value.split(['"', '\'']).nth(1)
}

//! Text: the encodings that editors and exporters produce, and words for messages.

use std::borrow::Cow;

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The byte-order mark as UTF-8 spells it.
pub(crate) const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";

/// How a file's characters are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    Utf8,
    Utf16Le,
    Utf16Be,
    /// A guess, made for whatever is not Unicode.
    Windows1252,
}

/// The text of a file, without its byte-order mark.
pub(crate) fn decode(bytes: &[u8]) -> (Cow<'_, str>, Encoding) {
    match utf16_order(bytes) {
        Some(Encoding::Utf16Be) => (UTF_16BE.decode_with_bom_removal(bytes).0, Encoding::Utf16Be),
        Some(_) => (UTF_16LE.decode_with_bom_removal(bytes).0, Encoding::Utf16Le),
        None => decode_narrow(bytes.strip_prefix(UTF8_MARK).unwrap_or(bytes)),
    }
}

/// Reads UTF-8, or failing that Windows-1252, in which every byte has a meaning.
pub(crate) fn decode_narrow(bytes: &[u8]) -> (Cow<'_, str>, Encoding) {
    match str::from_utf8(bytes) {
        Ok(text) => (Cow::Borrowed(text), Encoding::Utf8),
        Err(_) => (
            WINDOWS_1252.decode_without_bom_handling(bytes).0,
            Encoding::Windows1252,
        ),
    }
}

/// Recognises UTF-16 by its mark, or by the zero half of the ASCII character that every format
/// starts with.
pub(crate) fn utf16_order(bytes: &[u8]) -> Option<Encoding> {
    match bytes {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => Some(Encoding::Utf16Le),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => Some(Encoding::Utf16Be),
        _ => None,
    }
}

/// "1 alignment", "2 alignments".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `text` in at most `most` characters. The middle goes, since a message has its subject first and
/// its verdict last.
pub(crate) fn shortened(text: String, most: usize) -> String {
    let length = text.chars().count();
    if length <= most {
        return text;
    }
    let tail = most / 3;
    text.chars()
        .take(most - tail - 1)
        .chain(['…'])
        .chain(text.chars().skip(length - tail))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_text_loses_its_middle() {
        assert_eq!(shortened("äbcdef".into(), 6), "äbcdef");
        assert_eq!(shortened("äbcdefü".into(), 6), "äbc…fü");
    }

    #[test]
    fn every_encoding_gives_the_same_text() {
        let cases: [(&[u8], Encoding); 7] = [
            (b"a\xE2\x82\xAC", Encoding::Utf8),
            (b"\xEF\xBB\xBFa\xE2\x82\xAC", Encoding::Utf8),
            (b"\xFF\xFEa\0\xAC\x20", Encoding::Utf16Le),
            (b"a\0\xAC\x20", Encoding::Utf16Le),
            (b"\xFE\xFF\0a\x20\xAC", Encoding::Utf16Be),
            (b"\0a\x20\xAC", Encoding::Utf16Be),
            (b"a\x80", Encoding::Windows1252),
        ];
        for (bytes, encoding) in cases {
            assert_eq!(decode(bytes), ("a€".into(), encoding));
        }
    }
}

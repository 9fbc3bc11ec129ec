//! Names as DXF has them, so that they are shown and never obeyed.
//!
//! A file of this version is in one of Windows's code pages, and has any other character as
//! `\U+20AC`. GIS programs and instruments know the code page more often than the escape, so the
//! page is chosen that has most of the drawing's characters.

use std::collections::BTreeSet;

use encoding_rs::Encoding;

/// The most bytes of a `TEXT`.
const TEXT_BYTES: usize = 255;

/// Ends a text that is cut short.
const ELLIPSIS: &str = "...";

/// The encodings of `$DWGCODEPAGE`, the most widely read first.
const CODE_PAGES: [(u16, &Encoding); 14] = [
    (1252, &encoding_rs::WINDOWS_1252_INIT),
    (1250, &encoding_rs::WINDOWS_1250_INIT),
    (1251, &encoding_rs::WINDOWS_1251_INIT),
    (1253, &encoding_rs::WINDOWS_1253_INIT),
    (1254, &encoding_rs::WINDOWS_1254_INIT),
    (1255, &encoding_rs::WINDOWS_1255_INIT),
    (1256, &encoding_rs::WINDOWS_1256_INIT),
    (1257, &encoding_rs::WINDOWS_1257_INIT),
    (1258, &encoding_rs::WINDOWS_1258_INIT),
    (874, &encoding_rs::WINDOWS_874_INIT),
    (932, &encoding_rs::SHIFT_JIS_INIT),
    (936, &encoding_rs::GBK_INIT),
    (949, &encoding_rs::EUC_KR_INIT),
    (950, &encoding_rs::BIG5_INIT),
];

/// The code page of one drawing.
#[derive(Clone, Copy)]
pub(super) struct DxfEncoding {
    pub(super) number: u16,
    page: &'static Encoding,
}

impl DxfEncoding {
    /// The first code page that leaves the fewest of `characters` to be escaped.
    pub(super) fn suiting(characters: &BTreeSet<char>) -> Self {
        let pages = CODE_PAGES.map(|(number, page)| Self { number, page });
        let lacking = |page: &Self| {
            let all = characters.iter();
            all.filter(|c| page.native(**c).is_none()).count()
        };
        pages.into_iter().min_by_key(lacking).unwrap_or(pages[0])
    }

    /// The bytes of a character in the code page. Encoders put look-alikes for some that it lacks,
    /// and programs disagree on private characters and on 0x80 among double bytes.
    fn native(self, character: char) -> Option<Vec<u8>> {
        let mut buffer = [0; 4];
        let text = character.encode_utf8(&mut buffer);
        let (bytes, _, is_lacking) = self.page.encode(text);
        let is_disputed = ('\u{e000}'..='\u{f8ff}').contains(&character)
            || (!self.page.is_single_byte() && *bytes == [0x80]);
        let comes_back = self.page.decode_without_bom_handling(&bytes).0 == *text;
        (!is_lacking && !is_disputed && comes_back).then(|| bytes.into_owned())
    }

    fn push(self, character: char, out: &mut Vec<u8>) {
        if character.is_ascii() {
            out.push(character as u8);
        } else if let Some(bytes) = self.native(character) {
            out.extend(bytes);
        } else {
            push_escaped(character, out);
        }
    }

    /// The bytes of a text that has no character with a meaning to DXF.
    pub(super) fn encode(self, text: &str) -> Vec<u8> {
        let mut out = Vec::with_capacity(text.len());
        text.chars().for_each(|c| self.push(c, &mut out));
        out
    }

    /// As much of `text` as [`Self::encode`] fits into `bytes`.
    pub(super) fn start_of(self, text: &str, bytes: usize) -> &str {
        let mut out = Vec::new();
        for (at, character) in text.char_indices() {
            self.push(character, &mut out);
            if out.len() > bytes {
                return &text[..at];
            }
        }
        text
    }

    /// The value of a `TEXT` that shows `text` as it is, on one line. Braces and other backslashes
    /// mean something only in an `MTEXT`.
    pub(super) fn label(self, text: &str) -> EncodedLabel {
        let mut bytes = Vec::with_capacity(text.len());
        let mut fitting = 0;
        for (at, character) in text.char_indices() {
            let (before, after) = (&text[..at], &text[at + character.len_utf8()..]);
            match character {
                '\n' if before.ends_with('\r') => {}
                '\u{2028}' | '\u{2029}' => bytes.push(b' '),
                _ if character.is_control() => bytes.push(b' '),
                '^' => bytes.extend(b"^ "),
                // Two percent signs start a code, such as `%%d` for degrees. Three are one sign.
                '%' if before.ends_with('%') || after.starts_with('%') => bytes.extend(b"%%%"),
                '\\' if continues_escape(after) => push_escaped(character, &mut bytes),
                _ => self.push(character, &mut bytes),
            }
            if bytes.len() > TEXT_BYTES {
                bytes.truncate(fitting);
                bytes.extend(ELLIPSIS.as_bytes());
                return EncodedLabel {
                    bytes,
                    is_cut: true,
                };
            } else if bytes.len() + ELLIPSIS.len() <= TEXT_BYTES {
                fitting = bytes.len();
            }
        }
        EncodedLabel {
            bytes,
            is_cut: false,
        }
    }
}

/// The value of a `TEXT`.
pub(super) struct EncodedLabel {
    pub(super) bytes: Vec<u8>,
    /// Whether the end of the text had no room.
    pub(super) is_cut: bool,
}

/// Whether a backslash before `rest` would start the escape of a character.
fn continues_escape(rest: &str) -> bool {
    matches!(rest.as_bytes(), [b'U' | b'u' | b'M' | b'm', b'+', ..])
}

/// An escape has four digits, so a character past them takes two, as in UTF-16.
fn push_escaped(character: char, out: &mut Vec<u8>) {
    for unit in character.encode_utf16(&mut [0; 2]) {
        out.extend(format!("\\U+{unit:04X}").as_bytes());
    }
}

//! The legacy encoding that a user names for a file which does not name its own.

use std::fmt::{self, Display};
use std::str::FromStr;

use encoding_rs::Encoding;

use crate::error::{Error, Result};
use crate::text::{UTF8_MARK, utf16_order};

/// About one character in ten of a double-byte code page happens to be valid UTF-8. So many in one
/// file, and no other, are no chance.
const CONVINCING_CHARACTERS: usize = 4;

/// Windows's numbers and names for the code pages that the web knows by other labels.
const WINDOWS_LABELS: [(&str, &str); 6] = [
    ("932", "shift_jis"),
    ("936", "gbk"),
    ("949", "euc-kr"),
    ("950", "big5"),
    ("65001", "utf-8"),
    ("866", "ibm866"),
];

/// The encoding of the text in a STEP file or a table, such as Shift-JIS, GBK or Windows-1251.
///
/// It does not apply to a file that is plainly Unicode, so one code page serves a job whose other
/// inputs are UTF-8.
///
/// ```
/// let mut options = chainage::ReadOptions::default();
/// options.encoding = Some("shift_jis".parse()?);
/// assert_eq!(options.encoding, Some("cp932".parse()?));
/// # Ok::<(), chainage::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CodePage(pub(crate) &'static Encoding);

impl CodePage {
    /// Whether a file that starts with `bytes` is to be read in this code page, and not as Unicode.
    pub(crate) fn applies_to(self, bytes: &[u8]) -> bool {
        if utf16_order(bytes).is_some() || bytes.starts_with(UTF8_MARK) {
            return false;
        }
        let Some(wide) = wide_utf8_characters(bytes) else {
            return true;
        };
        let is_double_byte_text = !self.0.is_single_byte() && self.can_decode(bytes);
        wide == 0 || (wide < CONVINCING_CHARACTERS && is_double_byte_text)
    }

    fn can_decode(self, bytes: &[u8]) -> bool {
        let text = self
            .0
            .decode_without_bom_handling_and_without_replacement(bytes);
        text.is_some()
    }
}

/// The number of characters outside ASCII, if `bytes` are UTF-8. The last may be cut short.
fn wide_utf8_characters(bytes: &[u8]) -> Option<usize> {
    /// The first byte of a wide character is at least this, and its others are less.
    const LEAD: u8 = 0xC0;
    match str::from_utf8(bytes) {
        Err(error) if error.error_len().is_some() => None,
        Err(error) if bytes[..error.valid_up_to()].is_ascii() => None,
        _ => Some(bytes.iter().filter(|&&byte| byte >= LEAD).count()),
    }
}

impl FromStr for CodePage {
    type Err = Error;

    /// Takes a label of the WHATWG Encoding Standard, or Windows's number with or without `cp`.
    fn from_str(name: &str) -> Result<Self> {
        let lower = name.trim().to_ascii_lowercase();
        let number = lower
            .trim_start_matches("windows")
            .trim_start_matches("cp")
            .trim_start_matches('-');
        let label = match WINDOWS_LABELS.iter().find(|(known, _)| *known == number) {
            Some((_, label)) => (*label).to_owned(),
            None => format!("windows-{number}"),
        };
        let encoding = Encoding::for_label(lower.as_bytes())
            .or_else(|| Encoding::for_label(label.as_bytes()))
            .filter(|encoding| encoding.is_ascii_compatible());
        encoding.map(Self).ok_or_else(|| {
            Error::query(format_args!(
                "'{name}' is not a code page; name one such as shift_jis, gbk, big5, euc-kr or \
                 windows-1251 (UTF-16 is recognised without a name)"
            ))
        })
    }
}

impl Display for CodePage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.name())
    }
}

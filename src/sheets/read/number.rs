//! Numbers as people and spreadsheets write them.
//!
//! Most numbers show their own decimal mark: `2,5`, `1.234,5` and `1,000,000` can each be read in
//! one way only. `1.234` cannot. Such a number takes the mark that the rest of its table shows, and
//! is refused if the table leaves the matter open.

use smallvec::SmallVec;

use super::fault::bad_table;
use crate::error::{Error, Hint, Result};
use crate::sheets::options::DecimalMark::{self, Comma, Point};

/// No `f64` has this many decimals that matter, and the count has to fit an `i32`.
const MAX_DECIMALS: usize = 400;

pub(super) const MINUS_SIGNS: [char; 3] = ['-', '−', '–'];

/// A number, and how finely it is written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Number {
    /// The number as it is written.
    pub(crate) value: f64,
    /// The size in metres or radians of the unit that the number is written in.
    pub(crate) unit: f64,
    /// The digits after the decimal mark, less the exponent.
    pub(crate) decimals: i32,
}

/// What the numbers of one table have shown of its notation.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Notation {
    /// The decimal mark that the caller has stated, which overrides the rest.
    given: Option<DecimalMark>,
    /// Commas between cells leave the point as the decimal mark, unless a number shows otherwise.
    comma_separated: bool,
    has_point: bool,
    has_comma: bool,
    groups_thousands: bool,
}

/// The text of a number, taken apart.
struct NumberText<'t> {
    is_negative: bool,
    /// The digits, with their decimal mark and what stands between thousands.
    digits: &'t str,
    exponent: Option<&'t str>,
}

/// What the points and commas of one number show.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Punctuation {
    /// There are none.
    Absent,
    /// The decimal mark is this one, which may only be implied by the marks between thousands.
    Clear { mark: DecimalMark, grouped: bool },
    /// As in 1.234, this mark may stand before the fraction or between thousands.
    Doubtful(DecimalMark),
}

impl Number {
    /// The value in metres or radians.
    pub(crate) fn si(self) -> f64 {
        self.value * self.unit
    }

    /// Half a unit of the last digit, in metres or radians.
    pub(crate) fn half_digit(self) -> f64 {
        0.5 * 10_f64.powi(-self.decimals) * self.unit.abs()
    }
}

impl Notation {
    /// That of numbers which were stored as such, and never written by a person.
    pub(super) const STORED: Self = Self {
        given: Some(Point),
        comma_separated: true,
        has_point: false,
        has_comma: false,
        groups_thousands: false,
    };

    /// Whether `text` is a number in any notation.
    pub(super) fn can_be_number(text: &str) -> bool {
        let parts = NumberText::split(text);
        [Point, Comma]
            .into_iter()
            .any(|mark| parts.punctuation().is_some() && parts.parse(mark, 1.0).is_some())
    }

    pub(crate) fn new(given: Option<DecimalMark>, delimiter: u8) -> Self {
        Self {
            given,
            comma_separated: delimiter == b',',
            ..Self::default()
        }
    }

    /// Takes note of a cell of a column of numbers.
    pub(crate) fn observe(&mut self, text: &str) {
        if let Some(Punctuation::Clear { mark, grouped }) = NumberText::split(text).punctuation() {
            match mark {
                Point => self.has_point = true,
                Comma => self.has_comma = true,
            }
            self.groups_thousands |= grouped;
        }
    }

    /// Reads a number that is written in a unit of size `unit`.
    pub(crate) fn read(&self, text: &str, unit: f64) -> Result<Number> {
        if let Some(number) = self.read_plain(text, unit) {
            return Ok(number);
        }
        let parts = NumberText::split(text);
        let punctuation = parts.punctuation().ok_or_else(|| no_number(text))?;
        let mark = match (self.given, punctuation) {
            (Some(mark), _) | (None, Punctuation::Clear { mark, .. }) => mark,
            (None, Punctuation::Absent) => Point,
            (None, Punctuation::Doubtful(found)) => {
                self.settle(found).ok_or_else(|| doubtful(text, found))?
            }
        };
        parts.parse(mark, unit).ok_or_else(|| no_number(text))
    }

    /// A short cut for nearly all cells of a large table: digits, with perhaps a minus sign and a
    /// point that is surely decimal. `None` leaves the text to the full rules.
    fn read_plain(&self, text: &str, unit: f64) -> Option<Number> {
        let digits = text.strip_prefix('-').unwrap_or(text);
        let (whole, rest) = digits.split_at(digits.bytes().take_while(u8::is_ascii_digit).count());
        let fraction = if rest.is_empty() {
            rest
        } else {
            rest.strip_prefix('.')?
        };
        let is_doubtful = fraction.len() == 3 && is_leading_group(whole);
        let mark = match self.given {
            Some(mark) => mark,
            None if is_doubtful => self.settle(Point)?,
            None => Point,
        };
        if mark != Point || whole.is_empty() || !is_digits(fraction) {
            return None;
        }
        let size: f64 = fast_float2::parse(digits).ok()?;
        let is_negative = digits.len() < text.len();
        size.is_finite().then_some(Number {
            value: if is_negative { 0.0 - size } else { size },
            unit,
            decimals: count_decimals(fraction),
        })
    }

    /// The decimal mark of a number such as 1.234, whose only mark is `found`. That mark is taken
    /// to separate thousands only if another number of the table has such marks.
    fn settle(&self, found: DecimalMark) -> Option<DecimalMark> {
        let shown = match (self.has_point, self.has_comma) {
            (true, false) => Point,
            (false, true) => Comma,
            (false, false) if self.comma_separated => Point,
            _ => return None,
        };
        (shown == found || self.groups_thousands).then_some(shown)
    }
}

impl<'t> NumberText<'t> {
    fn split(text: &'t str) -> Self {
        let text = text.trim_start_matches('\'');
        let after_minus = text.strip_prefix(MINUS_SIGNS);
        let unsigned = after_minus.or(text.strip_prefix('+')).unwrap_or(text);
        let unsigned = unsigned.trim_start();
        let (digits, exponent) = match unsigned.split_once(['e', 'E']) {
            Some((digits, exponent)) => (digits, Some(exponent)),
            None => (unsigned, None),
        };
        Self {
            is_negative: after_minus.is_some(),
            digits,
            exponent,
        }
    }

    /// `None` if the text holds anything but digits and marks.
    fn punctuation(&self) -> Option<Punctuation> {
        let (mut points, mut commas) = (0, 0);
        let mut last = None;
        for (at, character) in self.digits.char_indices() {
            let (mark, count) = match character {
                '.' => (Point, &mut points),
                ',' => (Comma, &mut commas),
                _ if character.is_ascii_digit() || is_spacer(character) => continue,
                _ => return None,
            };
            *count += 1;
            last = Some((at, mark));
        }
        let Some((at, last)) = last else {
            return Some(Punctuation::Absent);
        };
        let (mark, grouped) = match (points, commas) {
            (1.., 1..) => (last, true),
            (2.., _) | (_, 2..) => (last.other(), true),
            _ if self.could_group_at(at) => return Some(Punctuation::Doubtful(last)),
            _ => (last, false),
        };
        Some(Punctuation::Clear { mark, grouped })
    }

    /// Whether a lone mark at this offset could stand between thousands.
    fn could_group_at(&self, at: usize) -> bool {
        is_leading_group(&self.digits[..at])
            && self.digits.len() == at + 4
            && self.exponent.is_none()
    }

    /// `None` if the text is no finite number with this decimal mark.
    fn parse(&self, mark: DecimalMark, unit: f64) -> Option<Number> {
        let split = self.digits.split_once(mark.character());
        let (whole, fraction) = split.unwrap_or((self.digits, ""));
        let is_sound = whole.len() + fraction.len() > 0
            && is_digits(fraction)
            && (is_digits(whole) || is_grouped(whole, mark.other()));
        if !is_sound {
            return None;
        }
        let exponent = self.exponent.unwrap_or("0");
        let power: i16 = exponent.parse().ok()?;
        let mut plain: SmallVec<[u8; 32]> = whole.bytes().filter(u8::is_ascii_digit).collect();
        for part in [".", fraction, "e", exponent] {
            plain.extend_from_slice(part.as_bytes());
        }
        let size: f64 = fast_float2::parse(&plain).ok()?;
        size.is_finite().then_some(Number {
            // Unlike a negation, the subtraction makes no negative zero.
            value: if self.is_negative { 0.0 - size } else { size },
            unit,
            decimals: count_decimals(fraction) - i32::from(power),
        })
    }
}

/// The number of digits in a fraction.
pub(super) fn count_decimals(fraction: &str) -> i32 {
    fraction.len().min(MAX_DECIMALS) as i32
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether the whole part of a number comes in threes, apart by `separator` or by spacers.
fn is_grouped(whole: &str, separator: DecimalMark) -> bool {
    let mut groups = whole.split(|c| c == separator.character() || is_spacer(c));
    groups.next().is_some_and(is_leading_group) && groups.all(|group| group.len() == 3)
}

fn is_leading_group(digits: &str) -> bool {
    (1..=3).contains(&digits.len()) && !digits.starts_with('0')
}

/// Whether a character stands between thousands in any notation.
fn is_spacer(character: char) -> bool {
    matches!(
        character,
        ' ' | '\u{a0}' | '\u{2009}' | '\u{202f}' | '\'' | '’'
    )
}

fn no_number(text: &str) -> Error {
    bad_table(format_args!("'{text:.40}' is no number"))
}

fn doubtful(text: &str, mark: DecimalMark) -> Error {
    let mark = mark.character();
    bad_table(format_args!(
        "in '{text}', the '{mark}' may be a decimal mark or separate thousands"
    ))
    .hint(Hint::StateDecimalMark)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(delimiter: u8, others: &[&str], text: &str) -> Option<f64> {
        let mut notation = Notation::new(None, delimiter);
        others.iter().for_each(|other| notation.observe(other));
        notation.read(text, 1.0).ok().map(Number::si)
    }

    #[test]
    fn a_clear_number_needs_no_context() {
        for text in [
            "1234.5",
            "1234,5",
            "1,234.5",
            "1.234,5",
            "1 234,5",
            "1'234.5",
            "+1234.50",
            "1,2345E+03",
        ] {
            assert_eq!(read(b';', &[], text), Some(1234.5), "{text}");
        }
        assert_eq!(
            ["−0,125", ".5", "1.000.000"].map(|text| read(b';', &[], text)),
            [-0.125, 0.5, 1e6].map(Some)
        );
    }

    #[test]
    fn a_doubtful_number_is_settled_by_the_table_or_refused() {
        assert_eq!(read(b';', &["2,5"], "1,234"), Some(1.234));
        assert_eq!(read(b',', &[], "1.234"), Some(1.234));
        assert_eq!(read(b';', &["4.000,5"], "1.234"), Some(1234.0));
        assert_eq!(read(b';', &[], "1.234"), None);
        assert_eq!(read(b';', &["2,5"], "1.234"), None);
        assert_eq!(read(b',', &["2.5"], "1,234"), None);
        assert_eq!(read(b';', &["2.5", "2,5"], "1,234"), None);
    }

    #[test]
    fn what_is_no_number_is_refused() {
        for text in [
            "",
            "-",
            ".",
            "NaN",
            "inf",
            "1e999",
            "1e",
            "1 2",
            "1,2,3",
            "01.02.2024",
            "1,23.4",
            "--1",
            "3 m",
        ] {
            assert_eq!(read(b',', &[], text), None, "{text}");
        }
    }
}

//! Numbers as people and spreadsheets write them.

use smallvec::SmallVec;

use super::DecimalMark::{self, Comma, Point};
use crate::error::{Error, Hint, Result};

/// A number, and how finely it is written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Number {
    pub(super) value: f64,
    /// The size in metres or radians of the unit that it is written in.
    pub(super) unit: f64,
    pub(super) decimals: i32,
}

/// What the numbers of one table have shown of its notation.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Notation {
    given: Option<DecimalMark>,
    /// Commas between cells leave the point as the decimal mark, unless a number shows otherwise.
    comma_separated: bool,
    has_point: bool,
    has_comma: bool,
    groups_thousands: bool,
}

/// What one number shows.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Shape {
    Whole,
    /// With this decimal mark, which may only be implied by the marks between thousands.
    Clear {
        mark: DecimalMark,
        grouped: bool,
    },
    /// Such as 1.234, in which this mark may stand before the fraction or between thousands.
    Doubtful(DecimalMark),
}

impl DecimalMark {
    fn character(self) -> char {
        if self == Point { '.' } else { ',' }
    }

    fn other(self) -> Self {
        if self == Point { Comma } else { Point }
    }
}

impl Number {
    /// In metres or radians.
    pub(super) fn si(self) -> f64 {
        self.value * self.unit
    }

    /// Half its last digit, in metres or radians.
    pub(super) fn half_digit(self) -> f64 {
        0.5 * 10_f64.powi(-self.decimals) * self.unit.abs()
    }
}

/// Whether it is negative, its digits and marks, and its exponent.
fn parts(text: &str) -> (bool, &str, Option<&str>) {
    let text = text.trim_start_matches('\'');
    let negative = text.strip_prefix(['-', '−', '–']);
    let unsigned = negative
        .or(text.strip_prefix('+'))
        .unwrap_or(text)
        .trim_start();
    let (digits, exponent) = unsigned
        .split_once(['e', 'E'])
        .map_or((unsigned, None), |(a, b)| (a, Some(b)));
    (negative.is_some(), digits, exponent)
}

/// `None` if it holds anything but digits and marks.
fn shape(digits: &str, has_exponent: bool) -> Option<Shape> {
    let (mut points, mut commas, mut last) = (0, 0, None);
    for (at, character) in digits.char_indices() {
        match character {
            '.' => (points, last) = (points + 1, Some((at, Point))),
            ',' => (commas, last) = (commas + 1, Some((at, Comma))),
            _ if character.is_ascii_digit() || is_spacer(character) => {}
            _ => return None,
        }
    }
    let Some((at, mark)) = last else {
        return Some(Shape::Whole);
    };
    let could_group = (1..=3).contains(&at)
        && digits.len() == at + 4
        && !digits.starts_with('0')
        && !has_exponent;
    Some(match (points, commas) {
        (1.., 1..) => Shape::Clear {
            mark,
            grouped: true,
        },
        (2.., _) | (_, 2..) => Shape::Clear {
            mark: mark.other(),
            grouped: true,
        },
        _ if could_group => Shape::Doubtful(mark),
        _ => Shape::Clear {
            mark,
            grouped: false,
        },
    })
}

/// What stands between thousands in any notation.
fn is_spacer(character: char) -> bool {
    matches!(
        character,
        ' ' | '\u{a0}' | '\u{2009}' | '\u{202f}' | '\'' | '’'
    )
}

impl Notation {
    pub(super) fn new(given: Option<DecimalMark>, delimiter: u8) -> Self {
        Self {
            given,
            comma_separated: delimiter == b',',
            ..Self::default()
        }
    }

    /// Takes note of a cell of a column of numbers.
    pub(super) fn observe(&mut self, text: &str) {
        let (_, digits, exponent) = parts(text);
        if let Some(Shape::Clear { mark, grouped }) = shape(digits, exponent.is_some()) {
            *(if mark == Point {
                &mut self.has_point
            } else {
                &mut self.has_comma
            }) = true;
            self.groups_thousands |= grouped;
        }
    }

    /// The decimal mark of a number such as 1.234, whose only mark is `found`.
    fn settle(&self, found: DecimalMark) -> Option<DecimalMark> {
        let shown = match (self.has_point, self.has_comma) {
            (true, false) => Point,
            (false, true) => Comma,
            (false, false) if self.comma_separated => Point,
            _ => return None,
        };
        (shown == found || self.groups_thousands).then_some(shown)
    }

    pub(super) fn read(&self, text: &str, unit: f64) -> Result<Number> {
        let unreadable = || Error::invalid(format_args!("'{text:.40}' is no number"));
        let (negative, digits, exponent) = parts(text);
        let mark = match (
            self.given,
            shape(digits, exponent.is_some()).ok_or_else(unreadable)?,
        ) {
            (Some(mark), _) | (_, Shape::Clear { mark, .. }) => mark,
            (_, Shape::Whole) => Point,
            (_, Shape::Doubtful(found)) => self.settle(found).ok_or_else(|| {
                let mark = found.character();
                Error::invalid(format_args!(
                    "in '{text}', the '{mark}' may be a decimal mark or separate thousands"
                ))
                .hint(Hint::StateDecimalMark)
            })?,
        };
        let (whole, fraction) = digits.split_once(mark.character()).unwrap_or((digits, ""));
        let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
        let is_grouped = || {
            let mut groups = whole.split(|c| c == mark.other().character() || is_spacer(c));
            let leads = |first: &str| (1..=3).contains(&first.len()) && !first.starts_with('0');
            groups.next().is_some_and(leads) && groups.all(|group| group.len() == 3)
        };
        if whole.len() + fraction.len() == 0
            || !is_digits(fraction)
            || !(is_digits(whole) || is_grouped())
        {
            return Err(unreadable());
        }
        let power: i16 = exponent
            .map_or(Ok(0), str::parse)
            .map_err(|_| unreadable())?;
        let mut plain: SmallVec<[u8; 32]> = whole.bytes().filter(u8::is_ascii_digit).collect();
        for part in [".", fraction, "e", exponent.unwrap_or("0")] {
            plain.extend_from_slice(part.as_bytes());
        }
        let size = fast_float2::parse::<f64, _>(&plain)
            .ok()
            .filter(|size| size.is_finite())
            .ok_or_else(unreadable)?;
        let decimals = fraction.len().min(400) as i32 - i32::from(power);
        Ok(Number {
            value: if negative { 0.0 - size } else { size },
            unit,
            decimals,
        })
    }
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

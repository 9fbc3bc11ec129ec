//! How values are spelt in the text that a GlobalId is derived from.
//!
//! **These rules are frozen.** Users store derived ids, and a merge matches by them, so a change to
//! one byte here would give an unchanged element a new id. The spelling looks like Rust's `{:?}`,
//! but Rust does not promise to keep that, and it changes with each version of Unicode.
//!
//! | value | spelling |
//! | --- | --- |
//! | number | `12.0`, `-0.0`, `0.0001`, `1.5e-5`, `1e16`, `inf`, `-inf`, `NaN` |
//! | text | `"a \"b\"\n"`, `"e\u{301}"` |
//! | optional value | `None`, `Some(1.0)` |
//! | list | `[]`, `[1.0, 2.0]` |
//! | triple | `(None, 1.0, [])` |

use std::fmt::{self, Display, Formatter, Write};
use std::ops::{Range, RangeInclusive};
use std::sync::LazyLock;

/// A number whose first digit stands for one of these powers of ten is spelt with no exponent.
const PLAIN_EXPONENTS: Range<i32> = -4..16;

/// The code points that are spelt as `\u{…}`, rising.
static ESCAPED: LazyLock<Vec<RangeInclusive<u32>>> = LazyLock::new(|| {
    let table = include_str!("../../../mapping/escaped_characters.tsv");
    table.lines().skip(1).filter_map(parse_range).collect()
});

/// Displays a value in its frozen spelling.
pub(crate) struct Frozen<'a, T: ?Sized>(pub(crate) &'a T);

impl<T: Spell + ?Sized> Display for Frozen<'_, T> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        self.0.spell(out)
    }
}

/// A value that has a frozen spelling.
pub(crate) trait Spell {
    fn spell(&self, out: &mut Formatter<'_>) -> fmt::Result;
}

impl<T: Spell> Spell for Option<T> {
    fn spell(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Some(value) => write!(out, "Some({})", Frozen(value)),
            None => out.write_str("None"),
        }
    }
}

impl<T: Spell> Spell for [T] {
    fn spell(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.write_char('[')?;
        for (index, member) in self.iter().enumerate() {
            if index > 0 {
                out.write_str(", ")?;
            }
            member.spell(out)?;
        }
        out.write_char(']')
    }
}

impl<T: Spell, const N: usize> Spell for [T; N] {
    fn spell(&self, out: &mut Formatter<'_>) -> fmt::Result {
        self.as_slice().spell(out)
    }
}

impl<A: Spell, B: Spell, C: Spell> Spell for (A, B, C) {
    fn spell(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let (a, b, c) = self;
        write!(out, "({}, {}, {})", Frozen(a), Frozen(b), Frozen(c))
    }
}

impl Spell for String {
    fn spell(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.write_char('"')?;
        for character in self.chars() {
            match character {
                '\0' => out.write_str("\\0")?,
                '\t' => out.write_str("\\t")?,
                '\n' => out.write_str("\\n")?,
                '\r' => out.write_str("\\r")?,
                '"' => out.write_str("\\\"")?,
                '\\' => out.write_str("\\\\")?,
                ' '..='~' => out.write_char(character)?,
                _ if is_escaped(character) => write!(out, "\\u{{{:x}}}", u32::from(character))?,
                _ => out.write_char(character)?,
            }
        }
        out.write_char('"')
    }
}

fn is_escaped(character: char) -> bool {
    let code = u32::from(character);
    let index = ESCAPED.partition_point(|range| *range.end() < code);
    ESCAPED
        .get(index)
        .is_some_and(|range| range.contains(&code))
}

fn parse_range(row: &str) -> Option<RangeInclusive<u32>> {
    let (first, last) = row.split_once('\t')?;
    Some(u32::from_str_radix(first, 16).ok()?..=u32::from_str_radix(last, 16).ok()?)
}

impl Spell for f64 {
    fn spell(&self, out: &mut Formatter<'_>) -> fmt::Result {
        if self.is_nan() {
            return out.write_str("NaN");
        }
        if self.is_sign_negative() {
            out.write_char('-')?;
        }
        match self.abs() {
            0.0 => out.write_str("0.0"),
            f64::INFINITY => out.write_str("inf"),
            size => ShortestDecimal::of(size).spell(out),
        }
    }
}

/// The decimal with the fewest digits that reads back as a given number. Of several it is the
/// nearest, and of two that are equally near it is the larger.
struct ShortestDecimal {
    /// Neither the first digit nor the last is 0.
    digits: String,
    /// The power of ten that the first digit stands for.
    exponent: i32,
}

impl ShortestDecimal {
    /// `number` is finite and positive.
    fn of(number: f64) -> Self {
        let mut decimal = Self::parse(zmij::Buffer::new().format_finite(number));
        // Printers agree on the shortest and nearest decimal, but not on which way a tie goes. The
        // number is halfway between two decimals if it has just one digit more, which is then a 5.
        if let Some(exact) = exact_digits(number)
            && exact.ilog10() as usize == decimal.digits.len()
        {
            decimal.digits = (exact / 10 + 1).to_string();
        }
        decimal
    }

    /// Reads any usual spelling of a positive number, with or without a point and an exponent.
    fn parse(text: &str) -> Self {
        let (mantissa, power) = text.split_once('e').unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let padded = [whole, fraction].concat();
        let leading_zeros = padded.len() - padded.trim_start_matches('0').len();
        Self {
            digits: padded.trim_matches('0').into(),
            exponent: power.parse().unwrap_or(0) + whole.len() as i32 - 1 - leading_zeros as i32,
        }
    }
}

/// All the significant digits of a positive `number` that is not whole, if they fit a `u64`.
fn exact_digits(number: f64) -> Option<u64> {
    // The number is an odd m over 2^k, which is m·5^k over 10^k. Doubling is exact.
    let mut numerator = number;
    let mut power_of_five = 1_u64;
    while numerator.fract() != 0.0 {
        numerator *= 2.0;
        power_of_five = power_of_five.checked_mul(5)?;
    }
    if power_of_five == 1 {
        return None;
    }
    power_of_five.checked_mul(numerator as u64)
}

impl Spell for ShortestDecimal {
    fn spell(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Self { digits, exponent } = self;
        if !PLAIN_EXPONENTS.contains(exponent) {
            return match digits.split_at(1) {
                (first, "") => write!(out, "{first}e{exponent}"),
                (first, rest) => write!(out, "{first}.{rest}e{exponent}"),
            };
        }
        let places = exponent.unsigned_abs() as usize;
        if *exponent < 0 {
            return write!(out, "0.{}{digits}", "0".repeat(places - 1));
        }
        let whole_digits = places + 1;
        match digits.split_at_checked(whole_digits) {
            None | Some((_, "")) => write!(out, "{digits:0<whole_digits$}.0"),
            Some((whole, fraction)) => write!(out, "{whole}.{fraction}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spelt(value: &impl Spell) -> String {
        Frozen(value).to_string()
    }

    #[test]
    fn a_number_takes_an_exponent_when_it_is_very_small_or_large() {
        for (number, text) in [
            (0.0, "0.0"),
            (-0.0, "-0.0"),
            (1200.0, "1200.0"),
            (-12.5, "-12.5"),
            (0.1 + 0.2, "0.30000000000000004"),
            (0.0001, "0.0001"),
            (0.000099, "9.9e-5"),
            (9e15, "9000000000000000.0"),
            (1e16, "1e16"),
            (5e-324, "5e-324"),
            (f64::NEG_INFINITY, "-inf"),
            (-f64::NAN, "NaN"),
        ] {
            assert_eq!(spelt(&number), text);
        }
    }

    #[test]
    fn of_two_equally_near_decimals_the_larger_is_taken() {
        // These are 2.98023223876953125e-8 and 1000000000000000.25, to the last digit.
        assert_eq!(spelt(&0.5_f64.powi(25)), "2.9802322387695313e-8");
        assert_eq!(spelt(&(1e15 + 0.25)), "1000000000000000.3");
    }

    #[test]
    fn marks_and_invisible_characters_are_escaped_and_letters_are_not() {
        for (text, expected) in [
            ("it's \"a\\b\"\t\r\n\0", r#""it's \"a\\b\"\t\r\n\0""#),
            ("Süd 東京", "\"Süd 東京\""),
            ("u\u{308}\u{a0}\u{7f}", r#""u\u{308}\u{a0}\u{7f}""#),
            ("ก\u{e34}\u{10ffff}", r#""ก\u{e34}\u{10ffff}""#),
        ] {
            assert_eq!(spelt(&text.to_owned()), expected);
        }
    }

    #[test]
    fn the_table_of_escaped_characters_is_frozen() {
        let bounds = ESCAPED
            .iter()
            .flat_map(|range| [range.start(), range.end()]);
        assert!(bounds.clone().is_sorted());
        assert_eq!((ESCAPED.len(), bounds.sum::<u32>()), (906, 98_979_316));
    }

    #[test]
    fn values_nest() {
        let value = (None::<f64>, Some(1.0), [[2.0, 3.0]]);
        assert_eq!(spelt(&value), "(None, Some(1.0), [[2.0, 3.0]])");
    }
}

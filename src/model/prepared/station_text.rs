//! Stations as engineers write them: `12+345.6` in metres and `123+45.6` in feet, perhaps
//! after a word, as in `K0+100` and `Sta. 112+50`.

use crate::error::{Error, Result};
use crate::model::data::Unit;

/// The international foot, in metres.
const FOOT: f64 = 0.3048;

/// A unit within this share of [`FOOT`] is a foot of some kind, such as the US survey foot.
const ANY_FOOT: f64 = 1e-4;

/// The digits between the plus sign and the point: a station is 1,000 metres, or 100 feet.
pub(super) const METRE_DIGITS: usize = 3;
const FOOT_DIGITS: usize = 2;

/// Words that only say that a station follows.
const STATION_WORDS: [&str; 6] = ["sta", "stn", "station", "ch", "chn", "chainage"];

/// Words that say that kilometres follow, with or without a plus sign and metres.
const KILOMETRE_WORDS: [&str; 3] = ["km", "kp", "pk"];

/// Letters that may name a route or a stage of its design before a K, as in `DK1+200`.
const ROUTE_LETTERS: usize = 2;

/// An `f64` has no more digits that mean anything.
const MAX_DECIMALS: usize = 17;

/// The foot that goes with an imperial unit: the unit itself if that is a foot.
fn foot(unit: &Unit) -> f64 {
    if (unit.factor / FOOT - 1.0).abs() < ANY_FOOT {
        unit.factor
    } else {
        FOOT
    }
}

/// The size in metres of the unit that the number after a plus sign is in.
pub(super) fn plus_unit(unit: &Unit) -> f64 {
    if unit.is_metric() { 1.0 } else { foot(unit) }
}

/// A station in metres, written in the style of `unit`.
pub(crate) fn format_station(station: f64, unit: &Unit) -> String {
    format_station_to(station, unit, None)
}

/// As [`format_station`], with so many `decimals` in place of the usual number.
pub(super) fn format_station_to(station: f64, unit: &Unit, decimals: Option<usize>) -> String {
    let (value, digits, usual_decimals) = if unit.is_metric() {
        (station, METRE_DIGITS, 3)
    } else {
        (station / foot(unit), FOOT_DIGITS, 2)
    };
    if !value.is_finite() {
        return value.to_string();
    }
    let decimals = decimals.unwrap_or(usual_decimals).min(MAX_DECIMALS);
    let after_plus = digits + usize::from(decimals > 0) + decimals;
    let text = format!("{:0width$.decimals$}", value.abs(), width = after_plus + 1);
    let is_zero = text.bytes().all(|byte| matches!(byte, b'0' | b'.'));
    let sign = if value < 0.0 && !is_zero { "-" } else { "" };
    let (whole, rest) = text.split_at(text.len() - after_plus);
    format!("{sign}{whole}+{rest}")
}

/// The station in metres. A plain number is in `unit`; `source` is the unit of the file.
///
/// With a plus sign, the digits after it tell metres from feet. A style that fits neither unit is
/// refused: it is more likely a slip than a wish to convert.
pub(crate) fn parse_station(text: &str, unit: &Unit, source: &Unit) -> Result<f64> {
    let text = text.trim();
    let (word, figures) = StationWord::split(text).ok_or_else(|| unreadable(text))?;
    match (figures.parse::<f64>(), word) {
        (Ok(number), _) if !number.is_finite() => return Err(unreadable(text)),
        (Ok(number), StationWord::Plain) => return Ok(number * unit.factor),
        (Ok(number), StationWord::Kilometres) => return Ok(number * 1000.0),
        _ => {}
    }
    let PlusNotation { value, digits } =
        PlusNotation::parse(figures, word).ok_or_else(|| unreadable(text))?;
    match digits {
        METRE_DIGITS if unit.is_metric() || source.is_metric() => Ok(value),
        METRE_DIGITS => Err(wrong_style(text, "metres", "123+45.6")),
        FOOT_DIGITS if !unit.is_metric() => Ok(value * foot(unit)),
        FOOT_DIGITS if !source.is_metric() => Ok(value * foot(source)),
        FOOT_DIGITS => Err(wrong_style(text, "feet", "12+345.6")),
        _ => Err(unreadable(text)),
    }
}

/// What the word before a station says of it.
#[derive(Clone, Copy, PartialEq)]
enum StationWord {
    /// There is none, or it says nothing of the unit.
    Plain,
    Kilometres,
    /// `K` or `DK`, which stand before kilometres, a plus sign and metres.
    Route,
}

impl StationWord {
    /// The word and what follows it. `None` for an unknown word, and for one with a dash straight
    /// after it, which may or may not be a minus sign.
    fn split(text: &str) -> Option<(Self, &str)> {
        let rest = text.trim_start_matches(|c: char| c.is_ascii_alphabetic());
        let word = text[..text.len() - rest.len()].to_ascii_lowercase();
        let kind = match word.as_str() {
            "" => return Some((Self::Plain, text)),
            _ if rest.starts_with('-') => return None,
            word if STATION_WORDS.contains(&word) => Self::Plain,
            word if KILOMETRE_WORDS.contains(&word) => Self::Kilometres,
            word if word.ends_with('k') && word.len() <= ROUTE_LETTERS + 1 => Self::Route,
            _ => return None,
        };
        let rest = rest.strip_prefix('.').unwrap_or(rest).trim_start();
        let rest = rest.strip_prefix([':', '=']).unwrap_or(rest);
        Some((kind, rest.trim_start()))
    }
}

/// A station that is written with a plus sign.
struct PlusNotation {
    /// The number that is left when the plus sign is dropped.
    value: f64,
    /// How many digits stand between the plus sign and the point.
    digits: usize,
}

impl PlusNotation {
    /// After a `word` for kilometres, the metres need no leading zeros: `K0+50` is 50 m.
    fn parse(text: &str, word: StationWord) -> Option<Self> {
        let (sign, unsigned) = match text.strip_prefix('-') {
            Some(unsigned) => (-1.0, unsigned),
            None => (1.0, text),
        };
        let (whole, rest) = unsigned.split_once('+')?;
        let (whole, rest) = (whole.trim(), rest.trim());
        let is_plain = !whole.is_empty()
            && whole.bytes().all(|byte| byte.is_ascii_digit())
            && rest
                .bytes()
                .all(|byte| byte.is_ascii_digit() || byte == b'.');
        let written = rest.find('.').unwrap_or(rest.len());
        let zeros = match word {
            StationWord::Kilometres | StationWord::Route if written > 0 => {
                "0".repeat(METRE_DIGITS.saturating_sub(written))
            }
            _ => String::new(),
        };
        let number: f64 = format!("{whole}{zeros}{rest}").parse().ok()?;
        (is_plain && number.is_finite()).then(|| Self {
            value: sign * number,
            digits: written + zeros.len(),
        })
    }
}

fn unreadable(text: &str) -> Error {
    Error::query(format_args!("'{text:.40}' is no station"))
        .advise("write a number, 12+345.6 (metres) or 123+45.6 (feet)")
}

fn wrong_style(text: &str, style: &str, example: &str) -> Error {
    Error::query(format_args!(
        "the station '{text}' is written in {style}, but the file is not"
    ))
    .advise(format_args!(
        "write it like {example} or as a plain number, or choose another unit"
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_styles_read_and_write() {
        let (metre, millimetre, foot) =
            (Unit::length(1.0), Unit::length(1e-3), Unit::length(0.3048));
        assert_eq!(
            parse_station("12+345.6", &millimetre, &millimetre).unwrap(),
            12345.6
        );
        assert_eq!(parse_station("-0+008.25", &metre, &metre).unwrap(), -8.25);
        assert_eq!(parse_station("100+00", &metre, &foot).unwrap(), 3048.0);
        assert_eq!(parse_station("1e+3", &foot, &foot).unwrap(), 304.8);
        assert_eq!(format_station(-153.1, &metre), "-0+153.100");
        assert_eq!(format_station(1999.9999, &metre), "2+000.000");
        assert_eq!(format_station(3048.0, &foot), "100+00.00");
    }

    #[test]
    fn a_doubtful_station_is_refused() {
        let metre = Unit::length(1.0);
        for text in [
            "12+45.6",
            "1+5",
            "1+2345",
            "NaN",
            "1+-200",
            "+",
            "1+200.1.2",
            "",
        ] {
            assert!(parse_station(text, &metre, &metre).is_err(), "{text}");
        }
    }
}

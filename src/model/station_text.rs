//! Stations as engineers write them: `12+345.6` in metres and `123+45.6` in feet.

use super::Unit;
use crate::error::{Error, Result};

/// The foot that goes with an imperial unit.
fn foot(unit: &Unit) -> f64 {
    if (unit.factor / 0.3048 - 1.0).abs() < 1e-4 {
        unit.factor
    } else {
        0.3048
    }
}

/// A station in metres, written in the style of `unit`.
pub(crate) fn format_station(station: f64, unit: &Unit) -> String {
    let (value, digits, decimals) = if unit.is_metric() {
        (station, 3, 3)
    } else {
        (station / foot(unit), 2, 2)
    };
    let text = format!(
        "{:0width$.decimals$}",
        value.abs(),
        width = digits + decimals + 2
    );
    let is_zero = text.bytes().all(|byte| matches!(byte, b'0' | b'.'));
    let (whole, rest) = text.split_at(text.len() - digits - decimals - 1);
    format!(
        "{}{whole}+{rest}",
        if value < 0.0 && !is_zero { "-" } else { "" }
    )
}

/// The station in metres. A plain number is in `unit`; `source` is the unit of the file.
pub(crate) fn parse_station(text: &str, unit: &Unit, source: &Unit) -> Result<f64> {
    let text = text.trim();
    let unreadable = || {
        Error::query(format_args!("'{text:.40}' is no station"))
            .advise("write a number, 12+345.6 (metres) or 123+45.6 (feet)")
    };
    if let Ok(number) = text.parse::<f64>() {
        return if number.is_finite() {
            Ok(number * unit.factor)
        } else {
            Err(unreadable())
        };
    }
    let (sign, unsigned) = text
        .strip_prefix('-')
        .map_or((1.0, text), |rest| (-1.0, rest));
    let (whole, rest) = unsigned
        .split_once('+')
        .map(|(a, b)| (a.trim(), b.trim()))
        .ok_or_else(unreadable)?;
    let digits = rest.find('.').unwrap_or(rest.len());
    let plain = !whole.is_empty()
        && whole
            .bytes()
            .chain(rest.bytes().filter(|b| *b != b'.'))
            .all(|b| b.is_ascii_digit());
    let number = format!("{whole}{rest}")
        .parse::<f64>()
        .ok()
        .filter(|n| plain && n.is_finite())
        .ok_or_else(unreadable)?;
    let imperial = [unit, source].into_iter().find(|unit| !unit.is_metric());
    // A style that fits neither the file nor the chosen unit is more likely a slip than a wish to convert.
    let misfit = |style: &str, example: &str| {
        Error::query(format_args!(
            "the station '{text}' is written in {style}, but the file is not"
        ))
        .advise(format_args!(
            "write it like {example} or as a plain number, or choose another unit"
        ))
    };
    match digits {
        3 if unit.is_metric() || source.is_metric() => Ok(sign * number),
        3 => Err(misfit("metres", "123+45.6")),
        2 => imperial
            .map(|unit| sign * number * foot(unit))
            .ok_or_else(|| misfit("feet", "12+345.6")),
        _ => Err(unreadable()),
    }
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

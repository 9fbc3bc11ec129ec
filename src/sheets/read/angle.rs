//! Angles in degrees, minutes and seconds, and with points of the compass.
//!
//! ```text
//! angle   = [ sign | point ] , degrees , [ minutes , [ seconds ] ] , [ point ] ;
//! point   = "N" | "E" | "S" | "W" ;
//! degrees = number , [ "°" | "d" | ":" | "-" | " " ] ;
//! minutes = number , [ "'" | "m" | ":" | "-" | " " ] ;
//! seconds = number , [ '"' | "''" | "s" ] ;
//! ```
//!
//! Only the last number may have a fraction, and it may have either decimal mark.

use std::f64::consts::PI;

use super::fault::bad_table;
use super::number::{MINUS_SIGNS, Number, count_decimals};
use crate::error::Result;

/// The degree in radians.
pub(super) const DEGREE: f64 = PI / 180.0;

/// What may follow the degrees, the minutes and the seconds, in lower case. Keyboards and word
/// processors offer many look-alikes, and `%%d` is how a CAD text spells the degree sign.
const MARKS: [&[&str]; 3] = [
    &["", "°", "º", "˚", "d", "deg", "%%d", "^", ":", "-"],
    &["", "'", "′", "’", "‘", "´", "m", "min", ":", "-"],
    &["", "\"", "″", "”", "“", "''", "′′", "’’", "´´", "s", "sec"],
];

/// The decimals of a degree that a whole minute and a whole second are about as fine as.
const PART_DECIMALS: [i32; 3] = [0, 2, 4];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum CompassPoint {
    North,
    East,
    South,
    West,
}

/// An angle in degrees, with the points of the compass before and after it.
pub(super) struct WrittenAngle {
    pub(super) before: Option<CompassPoint>,
    pub(super) degrees: Number,
    pub(super) after: Option<CompassPoint>,
}

/// Where the seconds of an angle are marked `s`, that letter is not south.
fn ends_in_seconds(text: &str) -> bool {
    text.ends_with('s') && text.contains('m') && !text.ends_with(" s") && !text.ends_with("ss")
}

impl CompassPoint {
    fn of(letter: char) -> Option<Self> {
        match letter.to_ascii_uppercase() {
            'N' => Some(Self::North),
            'E' => Some(Self::East),
            'S' => Some(Self::South),
            'W' => Some(Self::West),
            _ => None,
        }
    }
}

impl WrittenAngle {
    /// `None` if the text has not the form of an angle, and an error if its minutes or seconds
    /// reach 60.
    pub(super) fn parse(text: &str) -> Option<Result<Self>> {
        let before = text.chars().next().and_then(CompassPoint::of);
        let rest = &text[usize::from(before.is_some())..];
        let after = rest.chars().next_back().and_then(CompassPoint::of);
        let after = after.filter(|_| !ends_in_seconds(rest));
        let rest = rest[..rest.len() - usize::from(after.is_some())].trim();
        let after_minus = rest.strip_prefix(MINUS_SIGNS);
        let unsigned = after_minus.or(rest.strip_prefix('+')).unwrap_or(rest);
        // A sign and a point of the compass may cancel or repeat each other.
        if after_minus.is_some() && before.or(after).is_some() {
            return None;
        }
        let parts = split_parts(unsigned.trim_start())?;
        Some(sum(&parts, text).map(|size| Self {
            before,
            degrees: with_sign(size, after_minus.is_some()),
            after,
        }))
    }

    /// The angle clockwise from north, if this is a quadrant bearing such as `S 30° W`.
    pub(super) fn quadrant_bearing(&self) -> Option<Number> {
        use CompassPoint::{East, North, South, West};
        let size = self.degrees.value;
        let value = match (self.before?, self.after?) {
            (North, East) => size,
            (South, East) => 180.0 - size,
            (South, West) => 180.0 + size,
            (North, West) => 360.0 - size,
            _ => return None,
        };
        (size <= 90.0).then_some(Number {
            value,
            ..self.degrees
        })
    }
}

/// An angle that is packed as calculators and total stations do: 45.3015 is 45°30′15″.
pub(super) fn unpack(text: &str) -> Option<Result<Number>> {
    let after_minus = text.strip_prefix(MINUS_SIGNS);
    let unsigned = after_minus.unwrap_or(text);
    let (degrees, fraction) = unsigned.split_once(['.', ',']).unwrap_or((unsigned, ""));
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    if !(1..=3).contains(&degrees.len()) || !is_digits(degrees) || !is_digits(fraction) {
        return None;
    }
    let padded = format!("{fraction:0<4}");
    let seconds = format!("{}.{}", &padded[2..4], &padded[4..]);
    let size = sum(&[degrees, &padded[..2], &seconds], text);
    Some(size.map(|size| with_sign(size, after_minus.is_some())))
}

/// The degrees, and perhaps the minutes and the seconds.
fn split_parts(mut text: &str) -> Option<Vec<&str>> {
    let mut parts = Vec::new();
    for marks in MARKS {
        let is_in_number = |c: char| c.is_ascii_digit() || c == '.' || c == ',';
        let (number, rest) = text.split_at(text.find(|c| !is_in_number(c)).unwrap_or(text.len()));
        let next = rest.find(|c: char| c.is_ascii_digit());
        let (mark, rest) = rest.split_at(next.unwrap_or(rest.len()));
        let is_sound = number.starts_with(|c: char| c.is_ascii_digit())
            && number.matches(['.', ',']).count() <= usize::from(rest.is_empty())
            && marks.contains(&mark.trim().to_lowercase().as_str());
        if !is_sound {
            return None;
        }
        parts.push(number);
        if rest.is_empty() {
            return Some(parts);
        }
        text = rest;
    }
    None
}

/// The degrees that the `parts` of `text` add up to.
fn sum(parts: &[&str], text: &str) -> Result<Number> {
    let (mut value, mut decimals) = (0.0, 0);
    for (place, part) in parts.iter().enumerate() {
        let size = part.replace(',', ".").parse().unwrap_or(f64::INFINITY);
        if !size.is_finite() || (place > 0 && size >= 60.0) {
            return Err(bad_table(format_args!(
                "'{text:.40}' is no angle: minutes and seconds have to be under 60"
            )));
        }
        value += size / 60_f64.powi(place as i32);
        let fraction = part.split(['.', ',']).nth(1).unwrap_or_default();
        decimals = PART_DECIMALS[place] + count_decimals(fraction);
    }
    Ok(Number {
        value,
        unit: DEGREE,
        decimals,
    })
}

fn with_sign(size: Number, is_negative: bool) -> Number {
    Number {
        value: if is_negative {
            0.0 - size.value
        } else {
            size.value
        },
        ..size
    }
}

//! The words in which a difference is told.

use crate::model::data::{LocatedElement, Object, Unit};
use crate::model::prepared::Position;
use crate::model::tolerance::MILLIMETRE;

/// From this many metres or feet on, two decimals show two digits.
const TWO_DECIMALS_SUFFICE: f64 = 0.1;

/// From this many metres or feet on, zeros at the end of the decimals tell nothing.
const LONG: f64 = 10.0;

/// The most decimals of a small length. A millionth of a millimetre is the rounding of coordinates.
const MOST_DECIMALS: f64 = 6.0;

/// The kind and name of an object, such as "alignment A1".
pub(super) fn title(noun: &str, object: Object<'_>) -> String {
    format!("{noun} {}", object.label())
}

/// The title with a noun made from the IFC entity: `IfcTrackElement` T1 is "track element T1".
pub(super) fn located_title(element: &LocatedElement) -> String {
    let class = element.ifc_class();
    let mut noun = String::new();
    for letter in class.strip_prefix("Ifc").unwrap_or(class).chars() {
        if letter.is_uppercase() {
            noun.push(' ');
        }
        noun.push(letter);
    }
    title(&noun.trim().to_lowercase(), element.object())
}

/// `detail`, and which of `count` positions it is about if there are several.
pub(super) fn of_position(detail: String, index: usize, count: usize) -> String {
    match count {
        1 => detail,
        _ => format!("{detail} (position {} of {count})", index + 1),
    }
}

/// A length that is not negative, such as "13.2 m" or "4 mm", with at least two digits however
/// small it is. Any metric `unit` gives metres and millimetres.
pub(crate) fn length_in_words(metres: f64, unit: &Unit) -> String {
    let (value, symbol) = match unit.is_metric() {
        true if metres < TWO_DECIMALS_SUFFICE => {
            return format!("{} mm", small_number(metres / MILLIMETRE, 1.0));
        }
        true => (metres, "m"),
        false => (metres / unit.factor, unit.symbol()),
    };
    let number = match value {
        LONG.. => without_last_zeros(&format!("{value:.2}")),
        TWO_DECIMALS_SUFFICE.. => format!("{value:.2}"),
        _ => small_number(value, 2.0),
    };
    format!("{number} {symbol}")
}

/// `value` to two digits, or to `least_decimals` if that is finer.
fn small_number(value: f64, least_decimals: f64) -> String {
    let decimals = (1.0 - value.log10().floor()).clamp(least_decimals, MOST_DECIMALS) as usize;
    without_last_zeros(&format!("{value:.decimals$}"))
}

/// A number that has a decimal point, without the zeros that end its fraction.
pub(super) fn without_last_zeros(number: &str) -> String {
    number.trim_end_matches('0').trim_end_matches('.').into()
}

/// The way from `old` to `new`, such as "0.40 m along, 2 mm down". `None` if no part of it is
/// over the tolerance.
pub(super) fn move_in_words(
    old: &Position,
    new: &Position,
    tolerance: f64,
    unit: &Unit,
) -> Option<String> {
    let steps = [
        (new.distance - old.distance, "along", "back"),
        (
            new.offset_right - old.offset_right,
            "to the right",
            "to the left",
        ),
        (new.offset_up - old.offset_up, "up", "down"),
        (
            new.offset_along - old.offset_along,
            "forward on the tangent",
            "backward on the tangent",
        ),
    ];
    let mut parts = Vec::new();
    for (step, if_positive, if_negative) in steps {
        if step.abs() > tolerance {
            let direction = if step > 0.0 { if_positive } else { if_negative };
            parts.push(format!("{} {direction}", length_in_words(step.abs(), unit)));
        }
    }
    (!parts.is_empty()).then(|| parts.join(", "))
}

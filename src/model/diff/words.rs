//! The words in which a difference is told.

use crate::model::data::{LocatedElement, Object};
use crate::model::prepared::Position;

/// From this length on, metres with two decimals show two digits.
const LEAST_IN_METRES: f64 = 0.1;

/// From this length on, millimetres with one decimal show a digit.
const LEAST_IN_MILLIMETRES: f64 = 1e-4;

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

/// A length with its unit, in a form that shows its size however small it is.
pub(super) fn length_in_words(metres: f64) -> String {
    match metres {
        LEAST_IN_METRES.. => format!("{metres:.2} m"),
        LEAST_IN_MILLIMETRES.. => format!("{:.1} mm", metres * 1e3),
        _ => format!("{metres:.1e} m"),
    }
}

/// The way from `old` to `new`, such as "0.40 m along, 2.0 mm down". `None` if no part of it is
/// over the tolerance.
pub(super) fn move_in_words(old: &Position, new: &Position, tolerance: f64) -> Option<String> {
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
            parts.push(format!("{} {direction}", length_in_words(step.abs())));
        }
    }
    (!parts.is_empty()).then(|| parts.join(", "))
}

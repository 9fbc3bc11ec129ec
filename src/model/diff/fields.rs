//! Field-by-field comparison. It works on the serialised form, so a new field cannot be overlooked.

use std::f64::consts::TAU;
use std::fmt::Display;

use serde_json::{Map, Value};

use super::words::without_last_zeros;
use crate::model::data::Unit;
use crate::text::shortened;

/// A change of unit and back disturbs a number by no more than this share.
const ROUNDING: f64 = 1e-12;

/// Curvatures and cubic coefficients are fitted or solved for, and agree to this share.
const FITTED: f64 = 1e-9;

/// Directions and gradients may differ by the tolerance over a kilometre.
const PER_KILOMETRE: f64 = 1e-3;

/// The most characters of a value that a sentence quotes.
const QUOTED: usize = 120;

/// The digits of a quoted number, which show the millimetres of a map coordinate.
const QUOTED_DIGITS: usize = 10;

/// The fields whose numbers are lengths, apart by spaces.
const LENGTHS: &str = "length origin startPoint startRadius endRadius gravityCenterLineHeight \
    startDistance startHeight startLeft endLeft startRight endRight railHeadDistance startStation \
    startValue station incomingStation distanceAlongFromStart distanceAlongFromReferent \
    lateralOffsetFromILinearElement verticalOffsetFromILinearElement longitudinalOffset";

/// A sentence for each field that differs. `tolerance` is in metres, and lengths are told in
/// `unit`.
pub(super) fn field_changes(old: &Value, new: &Value, tolerance: f64, unit: &Unit) -> Vec<String> {
    let mut comparison = FieldComparison {
        tolerance,
        unit,
        path: Vec::new(),
        sentences: Vec::new(),
    };
    comparison.compare("", old, new);
    comparison.sentences
}

/// A descent through two values side by side.
struct FieldComparison<'u> {
    tolerance: f64,
    unit: &'u Unit,
    /// The names of fields and the numbers of list members that lead to the values in hand.
    path: Vec<String>,
    sentences: Vec<String>,
}

impl FieldComparison<'_> {
    /// `key` is the name of the nearest field, which tells what kind of number is meant.
    fn compare(&mut self, key: &str, old: &Value, new: &Value) {
        match (old, new) {
            _ if old == new => {}
            (Value::Object(old), Value::Object(new)) => self.compare_objects(old, new),
            (Value::Array(old), Value::Array(new)) if old.len() == new.len() => {
                for (number, (old, new)) in (1..).zip(old.iter().zip(new)) {
                    self.descend(number, key, old, new);
                }
            }
            (Value::Array(old), Value::Array(new))
                if old.iter().chain(new).any(Value::is_object) =>
            {
                self.report(format_args!(
                    "has {} entries instead of {}",
                    new.len(),
                    old.len()
                ));
            }
            _ if are_close(key, old, new, self.tolerance) => {}
            _ => self.report_values(key, old, new),
        }
    }

    fn report_values(&mut self, key: &str, old: &Value, new: &Value) {
        let mut quotes = [old, new].map(|value| self.quote(key, &rounded(value)));
        if quotes[0] == quotes[1] {
            quotes = [old, new].map(|value| self.quote(key, value));
        }
        let [before, after] = quotes;
        match (old, new) {
            (Value::Null, _) => self.report(format_args!("was set to {after}")),
            (_, Value::Null) => self.report(format_args!("was removed (it was {before})")),
            _ => self.report(format_args!("changed from {before} to {after}")),
        }
    }

    /// The value as the model file has it, or a length in the unit of a file that is not in metres.
    fn quote(&self, key: &str, value: &Value) -> String {
        if let Some(metres) = value.as_f64()
            && self.unit.factor != 1.0
            && LENGTHS.split_whitespace().any(|name| name == key)
        {
            let number = format!("{:.9}", metres / self.unit.factor);
            return format!("{} {}", without_last_zeros(&number), self.unit.symbol());
        }
        shortened(without_exponents(value), QUOTED)
    }

    fn compare_objects(&mut self, old: &Map<String, Value>, new: &Map<String, Value>) {
        // The value of a property that is a length has the tolerance of any other length.
        let value_type = old.get("type").and_then(Value::as_str);
        let is_length = value_type.is_some_and(|name| name.ends_with("LengthMeasure"));
        let added = new.keys().filter(|name| !old.contains_key(*name));
        for name in old.keys().chain(added) {
            let key = if name == "value" && is_length {
                "length"
            } else {
                name
            };
            let old = old.get(name).unwrap_or(&Value::Null);
            let new = new.get(name).unwrap_or(&Value::Null);
            self.descend(name, key, old, new);
        }
    }

    fn descend(&mut self, step: impl Display, key: &str, old: &Value, new: &Value) {
        self.path.push(step.to_string());
        self.compare(key, old, new);
        self.path.pop();
    }

    fn report(&mut self, change: impl Display) {
        self.sentences
            .push(format!("{} {change}", self.path.join(".")));
    }
}

/// Whether both values are numbers, and as close as those of the field `key` have to be.
fn are_close(key: &str, old: &Value, new: &Value, tolerance: f64) -> bool {
    let (Some(a), Some(b)) = (as_number(key, old), as_number(key, new)) else {
        return false;
    };
    let change = (a - b).abs();
    let size = a.abs().max(b.abs());
    let angular_tolerance = tolerance * PER_KILOMETRE;
    match key {
        "value" if old.is_i64() && new.is_i64() => false,
        "value" | "factor" | "scale" => change <= ROUNDING * size,
        "startRadius" | "endRadius" => change <= ROUNDING * size || change <= tolerance,
        "cubicCoefficient" | "startCurvature" => change <= FITTED * size,
        "startDirection" | "rotation" => {
            let whole_turns = TAU * (change / TAU).round();
            (change - whole_turns).abs() <= angular_tolerance
        }
        "startGradient" | "endGradient" | "axis" | "refDirection" => change <= angular_tolerance,
        _ => change <= tolerance,
    }
}

/// The number in the field `key`. Two fields are left out of the file when they are 0.
fn as_number(key: &str, value: &Value) -> Option<f64> {
    match (key, value) {
        ("startValue" | "longitudinalOffset", Value::Null) => Some(0.0),
        _ => value.as_f64(),
    }
}

/// The value as JSON, with every number written out.
fn without_exponents(value: &Value) -> String {
    match value {
        Value::Number(number) if number.is_f64() => number.as_f64().unwrap_or_default().to_string(),
        Value::Array(members) => {
            let members: Vec<_> = members.iter().take(QUOTED).map(without_exponents).collect();
            format!("[{}]", members.join(","))
        }
        Value::Object(fields) => {
            let field = |(name, value)| format!("\"{name}\":{}", without_exponents(value));
            let fields: Vec<_> = fields.iter().map(field).collect();
            format!("{{{}}}", fields.join(","))
        }
        _ => value.to_string(),
    }
}

/// A number with many digits to [`QUOTED_DIGITS`], and any other value as it is.
fn rounded(value: &Value) -> Value {
    let number = value.as_f64().filter(|_| value.is_f64());
    let digits = number.map(|number| format!("{number:.*e}", QUOTED_DIGITS - 1));
    let shorter = digits.and_then(|digits| digits.parse::<f64>().ok());
    shorter.map_or_else(|| value.clone(), Value::from)
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_number_has_all_its_digits_only_if_fewer_show_no_change() {
        let changes = |new: f64| {
            let [old, new] = [420.0, new].map(|length| json!({"length": length}));
            field_changes(&old, &new, 0.0, &Unit::length(1.0))
        };
        assert_eq!(
            changes(1000.0 / 3.0),
            ["length changed from 420 to 333.3333333"]
        );
        assert_eq!(
            changes(420.000_000_001),
            ["length changed from 420 to 420.000000001"]
        );
    }

    #[test]
    fn each_kind_of_number_has_its_own_tolerance() {
        let old = json!({"length": 1.0, "startDirection": 0.0, "startGradient": 0.01});
        let new = json!({
            "length": 1.0005,
            "startDirection": TAU,
            "startGradient": 0.0105,
            "startValue": 0.0005,
        });
        assert_eq!(
            field_changes(&old, &new, 1e-3, &Unit::length(1.0)),
            ["startGradient changed from 0.01 to 0.0105"]
        );
    }
}

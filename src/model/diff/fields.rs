//! Field-by-field comparison. It works on the serialised form, so a new field cannot be overlooked.

use std::f64::consts::TAU;

use serde::Serialize;
use serde_json::Value;

use crate::model::{
    Alignment, Element, LocatedClass, LocatedElement, Location, Network, Orientation,
};
use crate::text::shortened;

/// Numbers that a change of unit and back can disturb by no more are equal.
const ROUNDING: f64 = 1e-12;

fn to_value(item: &impl Serialize) -> Value {
    serde_json::to_value(item).unwrap_or_default()
}

/// The element with its IFC entity spelt out.
pub(super) fn canonical_element(element: &Element, usual_class: &str) -> Value {
    let mut plain = element.clone();
    plain.ifc.class.get_or_insert_with(|| usual_class.into());
    to_value(&plain)
}

/// The alignment with one spelling for each shape.
pub(super) fn canonical_alignment(alignment: &Alignment) -> Value {
    let mut plain = alignment.clone();
    for segment in plain
        .horizontal
        .iter_mut()
        .flat_map(|layout| &mut layout.segments)
    {
        *segment = segment.clone().plainest();
    }
    let verticals = plain
        .main_vertical
        .iter_mut()
        .chain(&mut plain.other_verticals);
    for segment in verticals.flat_map(|layout| &mut layout.segments) {
        *segment = segment.clone().plainest();
    }
    for segment in plain
        .cant
        .iter_mut()
        .flat_map(|layout| &mut layout.segments)
    {
        *segment = segment.clone().plainest();
    }
    plain.ifc.class = None;
    if plain.horizontal.is_some() {
        plain.start_station.get_or_insert(0.0);
    }
    plain.placement.orientation = Orientation::from_matrix(plain.placement.orientation.matrix());
    let mut value = to_value(&plain);
    value["placement"] = serde_json::json!({"origin": plain.placement.origin, "orientation": plain.placement.orientation});
    value
}

/// The element with its defaults spelt out. With `moves_reported`, only the form of its positions is left.
pub(super) fn canonical_located(
    network: &Network<'_>,
    element: &LocatedElement,
    moves_reported: bool,
) -> Value {
    let mut plain = element.clone();
    plain.ifc.class = Some(element.ifc_class().into());
    if let Some(line) = network.centreline_of(element.along) {
        plain.basis = line.curves.plainest(element.basis);
        if let (LocatedClass::AlignmentStation(mark), Some((_, [distance, ..]))) =
            (&mut plain.class, network.located(element.global_id))
        {
            mark.station
                .get_or_insert(line.stationing.station_of(element.global_id, *distance));
        }
    }
    for position in plain
        .locations
        .iter_mut()
        .flat_map(Location::positions_mut)
        .filter(|_| moves_reported)
    {
        *position = position.with_offsets(glam::DVec3::ZERO);
        // The distance that counts has been compared; a second one has not.
        if let Some(distance) = position
            .distance_along_from_start
            .as_mut()
            .or(position.distance_along_from_referent.as_mut())
        {
            *distance = 0.0;
        }
    }
    let mut value = to_value(&plain);
    value["orientation"] = to_value(&Orientation::from_matrix(element.orientation.matrix()));
    value
}

/// A sentence for each field that differs.
pub(super) fn compare(old: &Value, new: &Value, tolerance: f64) -> Vec<String> {
    let mut walk = Walk {
        tolerance,
        path: Vec::new(),
        found: Vec::new(),
    };
    walk.visit("", old, new);
    walk.found
}

struct Walk {
    tolerance: f64,
    path: Vec<String>,
    found: Vec<String>,
}

impl Walk {
    /// `key` is the nearest field name, which tells what kind of number is meant.
    fn visit(&mut self, key: &str, old: &Value, new: &Value) {
        match (old, new) {
            _ if old == new => {}
            (Value::Object(a), Value::Object(b)) => {
                let is_length = a
                    .get("type")
                    .and_then(Value::as_str)
                    .is_some_and(|name| name.ends_with("LengthMeasure"));
                for name in a
                    .keys()
                    .chain(b.keys().filter(|name| !a.contains_key(*name)))
                {
                    let key = if name == "value" && is_length {
                        "length"
                    } else {
                        name
                    };
                    self.enter(name.clone(), key, &old[name], &new[name]);
                }
            }
            (Value::Array(a), Value::Array(b)) if a.len() == b.len() => {
                for (number, (a, b)) in (1..).zip(a.iter().zip(b)) {
                    self.enter(format!("{number}"), key, a, b);
                }
            }
            (Value::Array(a), Value::Array(b)) if a.iter().chain(b).any(Value::is_object) => {
                self.say(format_args!(
                    "has {} entries instead of {}",
                    b.len(),
                    a.len()
                ));
            }
            (Value::Number(_), Value::Number(_) | Value::Null)
            | (Value::Null, Value::Number(_))
                if self.is_close(key, old, new) => {}
            (Value::Null, _) => self.say(format_args!("was set to {}", brief(new))),
            (_, Value::Null) => self.say(format_args!("was removed (it was {})", brief(old))),
            _ => self.say(format_args!(
                "changed from {} to {}",
                brief(old),
                brief(new)
            )),
        }
    }

    fn enter(&mut self, step: String, key: &str, old: &Value, new: &Value) {
        self.path.push(step);
        self.visit(key, old, new);
        self.path.pop();
    }

    fn is_close(&self, key: &str, old: &Value, new: &Value) -> bool {
        // These are left out of the file when they are 0.
        let number = |value: &Value| {
            value
                .as_f64()
                .or(matches!(key, "startValue" | "longitudinalOffset").then_some(0.0))
        };
        let (Some(a), Some(b)) = (number(old), number(new)) else {
            return false;
        };
        let (change, angular) = ((a - b).abs(), self.tolerance * 1e-3);
        match key {
            "value" if old.is_i64() && new.is_i64() => false,
            _ if change <= ROUNDING * a.abs().max(b.abs())
                && matches!(
                    key,
                    "value" | "factor" | "scale" | "startRadius" | "endRadius"
                ) =>
            {
                true
            }
            "value" | "factor" | "scale" => false,
            "cubicCoefficient" | "startCurvature" => change <= 1e-9 * a.abs().max(b.abs()),
            "startDirection" | "rotation" => {
                (change - TAU * (change / TAU).round()).abs() <= angular
            }
            "startGradient" | "endGradient" | "axis" | "refDirection" => change <= angular,
            _ => change <= self.tolerance,
        }
    }

    fn say(&mut self, what: std::fmt::Arguments<'_>) {
        self.found.push(format!("{} {what}", self.path.join(".")));
    }
}

/// A value as it fits in a sentence.
fn brief(value: &Value) -> String {
    shortened(value.to_string(), 120)
}

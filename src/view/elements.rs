//! What the page knows of the located elements.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use serde::Serialize;

use super::series::rounded;
use crate::model::{
    GlobalId, Network, Object, Position, Property, PropertySet, PropertyValue, Unit, Units,
};

/// A titled list of names and values, as the page shows it.
pub(super) type Sheet = (String, Vec<(String, String)>);

/// The SI units of the measures that asset data commonly has, other than lengths and angles.
const MEASURES: [(&str, &str); 8] = [
    ("IfcAreaMeasure", "m²"),
    ("IfcVolumeMeasure", "m³"),
    ("IfcLinearVelocityMeasure", "m/s"),
    ("IfcMassMeasure", "kg"),
    ("IfcMassPerLengthMeasure", "kg/m"),
    ("IfcTimeMeasure", "s"),
    ("IfcForceMeasure", "N"),
    ("IfcThermodynamicTemperatureMeasure", "K"),
];

/// One location of one element.
#[derive(Serialize)]
pub(super) struct Located<'m> {
    id: String,
    name: &'m str,
    class: &'m str,
    /// Its place among the network's centrelines.
    line: usize,
    at: [f64; 7],
    #[serde(skip_serializing_if = "Option::is_none")]
    to: Option<[f64; 7]>,
    /// Places among the page's sheets.
    sheets: Vec<usize>,
}

/// Thousands of sleepers have equal properties, so the page holds each sheet once.
#[derive(Default)]
struct Sheets<'m> {
    all: IndexSet<Sheet, FxBuildHasher>,
    of_shared_set: FxHashMap<(&'m str, *const PropertySet), usize>,
}

pub(super) fn gather<'m>(network: &Network<'m>) -> (Vec<Located<'m>>, Vec<Sheet>) {
    let model = network.model;
    let objects: FxHashMap<GlobalId, Object<'m>> = model
        .objects()
        .map(|object| (object.global_id, object))
        .collect();
    let lines: FxHashMap<_, _> = network
        .centrelines()
        .iter()
        .map(|l| l.alignment().global_id)
        .zip(0..)
        .collect();
    let mut sheets = Sheets::default();
    let located = network.placements().into_iter().filter_map(|placement| {
        let element = placement.element;
        let [of_type, parent, subject] =
            [element.type_definition, element.parent, element.subject].map(|id| objects.get(&id?));
        let facts = [
            ("Description", element.description.clone()),
            ("Predefined type", element.ifc.predefined_type.clone()),
            ("Object type", element.ifc.object_type.clone()),
            ("Tag", element.ifc.tag.clone()),
            ("Type", of_type.map(Object::label)),
            ("Part of", parent.map(Object::label)),
            ("Refers to", subject.map(Object::label)),
            ("BIS class", Some(element.class.bis_name().into())),
        ];
        let facts = facts
            .into_iter()
            .filter_map(|(name, value)| Some((name.into(), value.filter(|v| !v.is_empty())?)));
        let mut own = vec![
            sheets
                .all
                .insert_full(("Identity".into(), facts.collect()))
                .0,
        ];
        let sets = element
            .property_sets
            .0
            .iter()
            .chain(of_type.iter().flat_map(|object| &object.property_sets.0));
        own.extend(sets.map(|(name, set)| sheets.number(name, set, &model.units)));
        Some(Located {
            id: element.global_id.to_string(),
            name: element.name.as_deref().unwrap_or_default(),
            class: element.ifc_class(),
            line: *lines.get(&element.along)?,
            at: numbers(&placement.at),
            to: placement.to.as_ref().map(numbers),
            sheets: own,
        })
    });
    (located.collect(), sheets.all.into_iter().collect())
}

fn numbers(position: &Position) -> [f64; 7] {
    let [x, y, z] = position.frame.origin;
    [
        position.distance,
        position.station,
        position.offset_right,
        position.offset_up,
        x,
        y,
        z,
    ]
    .map(|m| rounded(m, 6))
}

impl<'m> Sheets<'m> {
    fn number(&mut self, name: &'m str, set: &Arc<PropertySet>, units: &Units) -> usize {
        *self
            .of_shared_set
            .entry((name, Arc::as_ptr(set)))
            .or_insert_with(|| {
                let rows = set
                    .iter()
                    .map(|(name, property)| (name.to_string(), text(property, units)));
                self.all.insert_full((name.into(), rows.collect())).0
            })
    }
}

/// Lengths and angles are in the file's units.
fn text(property: &Property, units: &Units) -> String {
    let (factor, symbol) = match property.value_type.as_str() {
        "IfcLengthMeasure" | "IfcPositiveLengthMeasure" | "IfcNonNegativeLengthMeasure" => {
            size(&units.length)
        }
        "IfcPlaneAngleMeasure" | "IfcPositivePlaneAngleMeasure" => size(&units.angle),
        other => (
            1.0,
            MEASURES
                .iter()
                .find(|measure| measure.0 == other)
                .map_or("", |measure| measure.1),
        ),
    };
    let number = |value: f64| {
        // Twelve digits hide the rounding of the way to SI and back.
        let tidy: f64 = format!("{:.11e}", value / factor)
            .parse()
            .unwrap_or(value / factor);
        format!("{tidy} {symbol}").trim_end().to_owned()
    };
    let members = property.value.members().iter().map(|value| match value {
        PropertyValue::Unset => String::new(),
        PropertyValue::Boolean(value) => value.to_string(),
        PropertyValue::Integer(value) if symbol.is_empty() => value.to_string(),
        PropertyValue::Integer(value) => number(*value as f64),
        PropertyValue::Real(value) => number(*value),
        PropertyValue::Text(text) => text.clone(),
        PropertyValue::List(_) => serde_json::to_string(value).unwrap_or_default(),
    });
    members.collect::<Vec<_>>().join(", ")
}

fn size(unit: &Unit) -> (f64, &str) {
    (unit.factor, unit.symbol())
}

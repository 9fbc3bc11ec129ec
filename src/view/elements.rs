//! What the page knows of the located elements: where they lie, and sheets of their properties.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use serde::Serialize;

use super::series::rounded;
use crate::model::{
    GlobalId, LocatedElement, Model, Network, Object, Position, Property, PropertySet,
    PropertyValue, Unit, Units,
};

/// A titled list of names and values, as the page shows it.
pub(super) type PageSheet = (String, Vec<(String, String)>);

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

/// Positions are given to a micrometre.
const DECIMALS: i32 = 6;

/// One location of one element.
#[derive(Serialize)]
pub(super) struct PageElement<'m> {
    id: String,
    name: &'m str,
    class: &'m str,
    /// The index of the element's alignment among the page's lines.
    line: usize,
    /// As [`position_values`] gives it.
    at: [f64; 7],
    /// The end of a span.
    #[serde(skip_serializing_if = "Option::is_none")]
    to: Option<[f64; 7]>,
    /// Indices among the page's sheets.
    sheets: Vec<usize>,
}

/// Every location of every element, and the sheets that they refer to.
pub(super) fn with_sheets<'m>(network: &Network<'m>) -> (Vec<PageElement<'m>>, Vec<PageSheet>) {
    let line_ids = network
        .centrelines()
        .iter()
        .map(|line| line.alignment().global_id);
    let line_indices: FxHashMap<GlobalId, usize> = line_ids.zip(0..).collect();
    let mut pool = SheetPool::new(network.model);
    let mut elements = Vec::new();
    for placement in network.placements() {
        let element = placement.element;
        let sheets = pool.sheets_of(element);
        let Some(&line) = line_indices.get(&element.along) else {
            continue;
        };
        elements.push(PageElement {
            id: element.global_id.to_string(),
            name: element.name.as_deref().unwrap_or_default(),
            class: element.ifc_class(),
            line,
            at: position_values(&placement.at),
            to: placement.to.as_ref().map(position_values),
            sheets,
        });
    }
    (elements, pool.sheets.into_iter().collect())
}

/// Distance, station, the offsets to the right and up, x, y and z.
fn position_values(position: &Position) -> [f64; 7] {
    let Position {
        distance,
        station,
        offset_right,
        offset_up,
        ..
    } = *position;
    let [x, y, z] = position.frame.origin;
    [distance, station, offset_right, offset_up, x, y, z].map(|metres| rounded(metres, DECIMALS))
}

/// The sheets of a page, each held once, since thousands of sleepers have equal properties.
struct SheetPool<'m> {
    units: &'m Units,
    objects: FxHashMap<GlobalId, Object<'m>>,
    sheets: IndexSet<PageSheet, FxBuildHasher>,
    /// By the name and address of a property set, so that a shared one is put into words once.
    index_of_set: FxHashMap<(&'m str, *const PropertySet), usize>,
}

impl<'m> SheetPool<'m> {
    fn new(model: &'m Model) -> Self {
        Self {
            units: &model.units,
            objects: model
                .objects()
                .map(|object| (object.global_id, object))
                .collect(),
            sheets: IndexSet::default(),
            index_of_set: FxHashMap::default(),
        }
    }

    /// The indices of an element's identity, its own property sets and those of its type.
    fn sheets_of(&mut self, element: &'m LocatedElement) -> Vec<usize> {
        let (identity, _) = self.sheets.insert_full(self.identity(element));
        let of_type = self
            .object(element.type_definition)
            .map(|own| own.property_sets);
        let inherited = of_type.into_iter().flat_map(|sets| &sets.0);
        let mut indices = vec![identity];
        for (name, set) in element.property_sets.0.iter().chain(inherited) {
            indices.push(self.add_set(name, set));
        }
        indices
    }

    fn identity(&self, element: &LocatedElement) -> PageSheet {
        let label = |id| self.object(id).map(Object::label);
        let facts = [
            ("Description", element.description.clone()),
            ("Predefined type", element.ifc.predefined_type.clone()),
            ("Object type", element.ifc.object_type.clone()),
            ("Tag", element.ifc.tag.clone()),
            ("Type", label(element.type_definition)),
            ("Part of", label(element.parent)),
            ("Refers to", label(element.subject)),
            ("BIS class", Some(element.class.bis_name().into())),
        ];
        let mut rows = Vec::new();
        for (name, value) in facts {
            if let Some(value) = value.filter(|value| !value.is_empty()) {
                rows.push((name.into(), value));
            }
        }
        ("Identity".into(), rows)
    }

    fn object(&self, id: Option<GlobalId>) -> Option<&Object<'m>> {
        self.objects.get(&id?)
    }

    /// Returns the index of the set's sheet.
    fn add_set(&mut self, name: &'m str, set: &Arc<PropertySet>) -> usize {
        let known = self.index_of_set.entry((name, Arc::as_ptr(set)));
        *known.or_insert_with(|| {
            let rows = set
                .iter()
                .map(|(name, property)| (name.to_string(), property_text(property, self.units)));
            let (index, _) = self.sheets.insert_full((name.into(), rows.collect()));
            index
        })
    }
}

/// The values of a property with their unit. Lengths and angles are in the file's units.
fn property_text(property: &Property, units: &Units) -> String {
    let unit = MeasureUnit::of(&property.value_type, units);
    let members = property.value.members().iter().map(|value| match value {
        PropertyValue::Unset => String::new(),
        PropertyValue::Boolean(value) => value.to_string(),
        PropertyValue::Integer(value) if unit.symbol.is_empty() => value.to_string(),
        PropertyValue::Integer(value) => unit.text(*value as f64),
        PropertyValue::Real(value) => unit.text(*value),
        PropertyValue::Text(text) => text.clone(),
        PropertyValue::List(_) => serde_json::to_string(value).unwrap_or_default(),
    });
    members.collect::<Vec<_>>().join(", ")
}

/// The unit in which a measure is shown.
struct MeasureUnit<'a> {
    /// The unit's size in SI units.
    factor: f64,
    /// Empty for a plain number.
    symbol: &'a str,
}

impl<'a> MeasureUnit<'a> {
    fn of(value_type: &str, units: &'a Units) -> Self {
        match value_type {
            "IfcLengthMeasure" | "IfcPositiveLengthMeasure" | "IfcNonNegativeLengthMeasure" => {
                Self::of_file(&units.length)
            }
            "IfcPlaneAngleMeasure" | "IfcPositivePlaneAngleMeasure" => Self::of_file(&units.angle),
            _ => {
                let known = MEASURES.iter().find(|(measure, _)| *measure == value_type);
                Self {
                    factor: 1.0,
                    symbol: known.map_or("", |(_, symbol)| symbol),
                }
            }
        }
    }

    fn of_file(unit: &'a Unit) -> Self {
        Self {
            factor: unit.factor,
            symbol: unit.symbol(),
        }
    }

    fn text(&self, si_value: f64) -> String {
        let value = si_value / self.factor;
        // Twelve digits hide the rounding of the way to SI and back.
        let tidy: f64 = format!("{value:.11e}").parse().unwrap_or(value);
        format!("{tidy} {}", self.symbol).trim_end().to_owned()
    }
}

//! Simple property sets: the asset data of an element.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Deserializer, Serialize};

use super::defaults::is_default;
use super::property_unit::PropertyUnit;
use super::unique_keys::UniqueKeys;

/// The properties of one set, by name.
pub(crate) type PropertySet = IndexMap<Arc<str>, Property, FxBuildHasher>;

/// Property sets by name, in the order that they were added.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(transparent)]
// Thousands of sleepers have equal sets, so a set is shared until it is edited.
pub struct PropertySets(pub(crate) IndexMap<Arc<str>, Arc<PropertySet>, FxBuildHasher>);

/// A typed value. Measures are in coherent SI units.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Property {
    /// The IFC type of the value, such as `IfcLabel` or `IfcLengthMeasure`. Empty if there is no
    /// value.
    #[serde(rename = "type", default, skip_serializing_if = "String::is_empty")]
    pub value_type: String,
    /// The value.
    pub value: PropertyValue,
    /// Whether the value is a choice from a list.
    #[serde(default, skip_serializing_if = "is_default")]
    pub enumerated: bool,
    /// The unit that a plain number or a sum of money is in. A measure of the unit's own quantity,
    /// such as a temperature, is in SI units all the same, and is only written in this unit.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unit: Option<PropertyUnit>,
}

/// The value of a [`Property`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(
    untagged,
    expecting = "expected null, true, false, a number, a text or a list of them"
)]
#[non_exhaustive]
pub enum PropertyValue {
    /// No value, or a logical that is unknown.
    Unset,
    /// True or false.
    Boolean(bool),
    /// A whole number.
    Integer(i64),
    /// A number or a measure.
    Real(f64),
    /// A text.
    Text(String),
    /// Several values of one type.
    List(Vec<PropertyValue>),
}

/// A hand edit or a merge in git can leave a name twice, of which a plain map would drop the first.
impl<'de> Deserialize<'de> for PropertySets {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let UniqueKeys(sets) = UniqueKeys::<UniqueKeys<Property>>::deserialize(deserializer)?;
        let shared = sets.into_iter().map(|(name, set)| (name, Arc::new(set.0)));
        Ok(Self(shared.collect()))
    }
}

impl PropertySets {
    /// Whether there are no sets.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The property called `name` in the set called `set`.
    pub fn get(&self, set: &str, name: &str) -> Option<&Property> {
        self.0.get(set)?.get(name)
    }

    /// Adds or replaces a property, and adds its set if need be.
    pub fn insert(&mut self, set: &str, name: &str, property: Property) {
        Arc::make_mut(self.0.entry(set.into()).or_default()).insert(name.into(), property);
    }

    /// Removes a property and returns it. A set that is left empty is removed too.
    pub fn remove(&mut self, set: &str, name: &str) -> Option<Property> {
        self.get(set, name)?;
        let properties = Arc::make_mut(self.0.get_mut(set)?);
        let removed = properties.shift_remove(name);
        if properties.is_empty() {
            self.0.shift_remove(set);
        }
        removed
    }

    /// Every property, as the set's name, the property's name and the property.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str, &Property)> {
        self.0.iter().flat_map(|(set, all)| {
            all.iter()
                .map(move |(name, property)| (&**set, &**name, property))
        })
    }
}

impl Property {
    /// A value of the IFC type `value_type`.
    pub fn new(value_type: &str, value: PropertyValue) -> Self {
        Self {
            value_type: value_type.into(),
            value,
            enumerated: false,
            unit: None,
        }
    }

    /// A short text.
    pub fn label(text: &str) -> Self {
        Self::new("IfcLabel", PropertyValue::Text(text.into()))
    }

    /// A length in metres.
    pub fn length(metres: f64) -> Self {
        Self::new("IfcLengthMeasure", PropertyValue::Real(metres))
    }

    pub(crate) fn boolean(value: bool) -> Self {
        Self::new("IfcBoolean", PropertyValue::Boolean(value))
    }

    /// The property as version 1 of the model file has it: with no unit, and reals in SI units.
    pub(crate) fn as_in_version_1(&self) -> Self {
        let unit = self.unit.as_ref();
        let to_convert = unit.filter(|unit| unit.scale_of(&self.value_type).is_none());
        let value = match to_convert.and_then(PropertyUnit::scale) {
            Some(scale) => self.value.with_reals(&|number| scale.to_si(number)),
            None => self.value.clone(),
        };
        Self {
            value,
            unit: None,
            ..self.clone()
        }
    }
}

impl PropertyValue {
    /// The value of an `Integer` or a `Real`.
    pub fn as_number(&self) -> Option<f64> {
        match *self {
            Self::Integer(number) => Some(number as f64),
            Self::Real(number) => Some(number),
            _ => None,
        }
    }

    /// The value of a `Text`.
    pub fn as_text(&self) -> Option<&str> {
        if let Self::Text(text) = self {
            Some(text)
        } else {
            None
        }
    }

    fn with_reals(&self, convert: &dyn Fn(f64) -> f64) -> Self {
        match self {
            Self::Real(number) => Self::Real(convert(*number)),
            Self::List(members) => Self::List(
                members
                    .iter()
                    .map(|member| member.with_reals(convert))
                    .collect(),
            ),
            other => other.clone(),
        }
    }

    /// The members of a list, or the one value.
    pub(crate) fn members(&self) -> &[Self] {
        if let Self::List(members) = self {
            members
        } else {
            std::slice::from_ref(self)
        }
    }
}

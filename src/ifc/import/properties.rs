//! Simple property sets.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::error::{Error, Result};
use crate::graph::{Entity, Graph, Relation};
use crate::ifc::extension;
use crate::ifc::units::{FileUnits, Scale};
use crate::ifc::vocabulary::{is_whole_number, property_type};
use crate::instance_id::InstanceId;
use crate::model::{Property, PropertySet, PropertySets, PropertyValue};
use crate::schema::{Edition, Type};
use crate::step::Value;

type NamedSet = (Arc<str>, Arc<PropertySet>);

/// Reads the property sets of objects.
pub(super) struct Properties<'g> {
    graph: &'g Graph<'g>,
    units: FileUnits,
    /// Whether users' sets are wanted, or only those that bear on geometry.
    all: bool,
    /// Whether any object has our own set.
    pub(super) is_extended: bool,
    defines: OnceLock<Relation>,
    /// The first error of each set that could not be read whole, by the set's number.
    flaws: Mutex<std::collections::BTreeMap<InstanceId, Error>>,
}

/// One thread's memory of the sets that it has read. Exporters repeat a few sets for thousands of products.
#[derive(Default)]
pub(super) struct Seen {
    by_number: FxHashMap<InstanceId, Option<NamedSet>>,
    /// By the name and the text of the properties' records, so that a repeated set is not parsed again.
    by_spelling: FxHashMap<Vec<u8>, Option<NamedSet>>,
}

impl<'g> Properties<'g> {
    pub(super) fn new(graph: &'g Graph<'g>, units: FileUnits, all: bool) -> Self {
        let finder = memchr::memmem::Finder::new(extension::SET);
        let (bytes, overlap) = (graph.document().bytes(), extension::SET.len());
        let chunk = |start: usize| &bytes[start..bytes.len().min(start + (1 << 22) + overlap)];
        let is_extended = (0..bytes.len())
            .into_par_iter()
            .step_by(1 << 22)
            .any(|start| finder.find(chunk(start)).is_some());
        Self {
            graph,
            units,
            all,
            is_extended,
            defines: OnceLock::new(),
            flaws: Mutex::default(),
        }
    }

    /// Not to be called first from inside a parallel loop; see [`Self::prepare`].
    pub(super) fn defines(&self) -> &Relation {
        self.defines.get_or_init(|| {
            self.graph.relation(
                "IfcRelDefinesByProperties",
                "RelatingPropertyDefinition",
                "RelatedObjects",
            )
        })
    }

    pub(super) fn defines_if_read(&self) -> Option<&Relation> {
        self.defines.get()
    }

    /// Builds the index if anything will need it, and returns the relationships that are broken.
    pub(super) fn prepare(&self, has_referents: bool) -> &[Error] {
        if self.all || self.is_extended || has_referents {
            self.defines().broken()
        } else {
            &[]
        }
    }

    /// Our own set on an object that has no others in the model, such as a segment.
    pub(super) fn extension_of(&self, number: InstanceId) -> Option<Arc<PropertySet>> {
        let sets = self
            .is_extended
            .then(|| self.defines().relating(number))
            .into_iter()
            .flatten();
        sets.filter_map(|link| {
            self.read_set(link.other, false, &mut Seen::default())
                .ok()?
        })
        .find(|set| &*set.0 == extension::SET)
        .map(|set| set.1)
    }

    /// The sets of an object. A flaw is an error only on a referent, whose station may be lost with it.
    pub(super) fn of(&self, object: &Entity<'_>, seen: &mut Seen) -> Result<PropertySets> {
        let is_referent = object.is_a("IfcReferent");
        let mut sets = PropertySets::default();
        if !(self.all || self.is_extended || is_referent) {
            return Ok(sets);
        }
        let attached = self.defines().relating(object.id()).map(|link| link.other);
        for number in object.references("HasPropertySets").chain(attached) {
            let set = match seen.by_number.get(&number) {
                Some(known) => known.clone(),
                None => match self.read_set(number, is_referent, seen) {
                    Ok(set) => seen.by_number.entry(number).or_insert(set).clone(),
                    Err(error) if is_referent => {
                        return Err(error.context(format_args!(
                            "the properties of the referent {}",
                            object.id()
                        )));
                    }
                    Err(error) => self.note(number, error),
                },
            };
            let Some((name, set)) = set else { continue };
            match sets.0.get_mut(&name) {
                Some(earlier) => Arc::make_mut(earlier).extend(
                    set.iter()
                        .map(|(name, value)| (name.clone(), value.clone())),
                ),
                None => drop(sets.0.insert(name, set)),
            }
        }
        Ok(sets)
    }

    /// The errors of sets that were read in part or not at all, in order of number.
    pub(super) fn flaws(&self) -> Vec<Error> {
        self.flaws
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .values()
            .cloned()
            .collect()
    }

    fn note<T>(&self, number: InstanceId, error: Error) -> Option<T> {
        self.flaws
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .entry(number)
            .or_insert(error);
        None
    }

    fn read_set(
        &self,
        number: InstanceId,
        is_referent: bool,
        seen: &mut Seen,
    ) -> Result<Option<NamedSet>> {
        if self
            .graph
            .type_of(number)
            .is_some_and(|known| !known.is_a("IfcPropertySet"))
        {
            return Ok(None);
        }
        let set = self.graph.get(number)?;
        let name = set.text("Name").unwrap_or_default();
        let is_stationing = name.eq_ignore_ascii_case(extension::STATIONING);
        if !(self.all || is_stationing || name == extension::SET) {
            return Ok(None);
        }
        let mut spelling = self.spelling(name, &set);
        if let Some(known) = spelling
            .as_ref()
            .and_then(|spelling| seen.by_spelling.get(spelling))
        {
            return Ok(known.clone());
        }
        let mut properties = PropertySet::default();
        for property in set.follow_each("HasProperties") {
            match property.and_then(|property| {
                Ok(self
                    .read_property(&property)?
                    .map(|value| (property, value)))
            }) {
                Ok(Some((property, value))) => {
                    drop(properties.insert(property.text("Name").unwrap_or_default().into(), value))
                }
                Ok(None) => {}
                Err(error) if is_stationing && is_referent => return Err(error),
                // A flawed set is not remembered, so that each repeat of it is reported too.
                Err(error) => spelling = self.note(number, error),
            }
        }
        let name = if is_stationing {
            extension::STATIONING
        } else {
            name
        };
        let read: Option<NamedSet> =
            (!properties.is_empty()).then(|| (name.into(), Arc::new(properties)));
        seen.by_spelling
            .extend(spelling.map(|spelling| (spelling, read.clone())));
        Ok(read)
    }

    /// A set's name and the records of its properties without their numbers, each after its length.
    fn spelling(&self, name: &str, set: &Entity<'_>) -> Option<Vec<u8>> {
        /// A longer record is seldom repeated, and not worth copying.
        const LONGEST: usize = 512;
        let (document, mut spelling) = (self.graph.document(), Vec::with_capacity(LONGEST / 4));
        let mut add = |text: &[u8]| {
            spelling.extend_from_slice(&text.len().to_le_bytes());
            spelling.extend_from_slice(text);
        };
        add(name.as_bytes());
        for property in set.value("HasProperties").as_list()? {
            let text = Some(document.text(document.find(property.as_reference()?)?))
                .filter(|text| text.len() <= LONGEST)?;
            add(&text[memchr::memchr(b'=', text)?..]);
        }
        Some(spelling)
    }

    /// `None` for the kinds of property that the model has no place for.
    fn read_property(&self, property: &Entity<'_>) -> Result<Option<Property>> {
        let (attribute, enumerated) = match property.type_name() {
            "IfcPropertySingleValue" => ("NominalValue", false),
            "IfcPropertyEnumeratedValue" => ("EnumerationValues", true),
            "IfcPropertyListValue" => ("ListValues", false),
            _ => return Ok(None),
        };
        let given = property.value(attribute);
        let members = if let Value::List(members) = given {
            &members[..]
        } else {
            std::slice::from_ref(given)
        };
        let value_type = members.first().map_or("", type_name);
        let own_unit = property
            .optional_follow("Unit")?
            .filter(|unit| !unit.is_a("IfcMonetaryUnit") && !unit.is_a("IfcContextDependentUnit"));
        let scale = || {
            own_unit
                .as_ref()
                .map_or(Ok(self.units.of_measure(value_type)), Scale::read)
        };
        let mut values = members
            .iter()
            .map(|member| convert(member.untyped(), value_type, &scale));
        let value = match given {
            Value::List(_) if !(enumerated && members.len() == 1) => values
                .collect::<Result<Option<_>>>()?
                .map(PropertyValue::List),
            _ => values.next().transpose()?.flatten(),
        };
        let is_mixed = members.iter().any(|member| type_name(member) != value_type);
        let value = value.filter(|_| !is_mixed).map(|value| {
            if members.is_empty() {
                PropertyValue::Unset
            } else {
                value
            }
        });
        let unsupported =
            || property.error("the property's value is of a kind that the model has no place for");
        Ok(Some(Property {
            value_type: value_type.into(),
            value: value.ok_or_else(unsupported)?,
            enumerated,
        }))
    }
}

/// The type in IFC4X3_ADD2's spelling. A bare value, or one whose type is unknown or wrong for it, gets the plainest
/// that fits.
fn type_name(value: &Value<'_>) -> &'static str {
    if let Value::Typed(name, _) = value
        && let Some(known) = Edition::Add2.schema().type_named(name)
        && fits(known.name(), value.untyped())
    {
        return known.name();
    }
    match value.untyped() {
        Value::Integer(_) => "IfcInteger",
        Value::Real(_) => "IfcReal",
        Value::Enum(_) => "IfcLogical",
        Value::String(_) => "IfcText",
        _ => "",
    }
}

fn fits(value_type: &str, value: &Value<'_>) -> bool {
    match (property_type(value_type), value) {
        (None, _) => false,
        (Some(own), Value::String(_)) => matches!(own, Type::String { .. }),
        (Some(own), Value::Enum(_)) => matches!(own, Type::Boolean | Type::Logical),
        (Some(Type::Integer), Value::Real(number)) => number.fract() == 0.0 && number.abs() < 1e15,
        (Some(own), Value::Integer(_) | Value::Real(_)) => {
            matches!(own, Type::Integer | Type::Real | Type::Number)
        }
        _ => true,
    }
}

fn convert(
    value: &Value<'_>,
    value_type: &str,
    scale: &dyn Fn() -> Result<Scale>,
) -> Result<Option<PropertyValue>> {
    let is_whole = || is_whole_number(value_type);
    Ok(Some(match value {
        Value::Unset | Value::Derived => PropertyValue::Unset,
        Value::String(text) => PropertyValue::Text(text.to_string()),
        Value::Enum(truth) => match &**truth {
            "T" | "TRUE" => PropertyValue::Boolean(true),
            "F" | "FALSE" => PropertyValue::Boolean(false),
            _ => PropertyValue::Unset,
        },
        Value::Integer(number) if is_whole() => PropertyValue::Integer(*number),
        Value::Real(number) if is_whole() && number.fract() == 0.0 && number.abs() < 1e15 => {
            PropertyValue::Integer(*number as i64)
        }
        Value::Integer(_) | Value::Real(_) => {
            let number = scale()?.to_si(value.as_real().unwrap_or(f64::NAN));
            return Ok(number.is_finite().then_some(PropertyValue::Real(number)));
        }
        _ => return Ok(None),
    }))
}

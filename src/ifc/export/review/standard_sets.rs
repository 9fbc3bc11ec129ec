//! The standard's property sets. A set whose name starts as theirs do has to be one of them, on an
//! entity that it is for and with its own properties (PSE001).

use std::sync::{LazyLock, OnceLock};

use rustc_hash::FxHashMap;

use super::flaw::Flaw;
use crate::model::{Property, PropertySet, PropertyValue};
use crate::schema::EntityType;
use crate::warning::WarningCode;

/// What the name of each of the standard's sets starts with.
const PREFIX: &str = "Pset_";

/// What stands between the fields of a line of the table.
const SEPARATOR: &str = "; ";

static SETS: LazyLock<FxHashMap<&str, StandardSet>> = LazyLock::new(|| {
    let lines = include_str!("../../../../grammar/property_sets.txt").lines();
    lines.filter_map(StandardSet::parse).collect()
});

/// One line of `grammar/property_sets.txt`.
struct StandardSet {
    /// The entities that may have the set, with blanks between them.
    owners: &'static str,
    fields: &'static str,
    /// What `fields` say, by name. A file uses few of the sets, so each is read when it is met.
    properties: OnceLock<FxHashMap<&'static str, StandardProperty>>,
}

struct StandardProperty {
    entity: &'static str,
    /// `None` where the standard leaves it open.
    value_type: Option<&'static str>,
}

/// Adds the flaws that the set `name` has on an instance of `owner`.
pub(super) fn standard_set_flaws(
    owner: &EntityType,
    name: &str,
    set: &PropertySet,
    flaws: &mut Vec<Flaw>,
) {
    if !name.starts_with(PREFIX) {
        return;
    }
    let flaw = |fault| Flaw::new(WarningCode::NonstandardSet, fault);
    let Some(standard) = SETS.get(name) else {
        let fault = format!("has a set {name:.80}, but IFC keeps such names for its own sets");
        return flaws.push(flaw(fault));
    };
    if !standard.is_for(owner) {
        let owners = standard.owners.replace(' ', ", ");
        flaws.push(flaw(format!("has the set {name}, which is for {owners}")));
    }
    for (key, property) in set {
        if let Some(fault) = standard.property_fault(key, property) {
            flaws.push(flaw(format!("has {name}.{key:.80}, {fault}")));
        }
    }
}

impl Property {
    /// The property `name` of the standard's `set`, with its type and form but no value.
    pub(crate) fn standard(set: &str, name: &str) -> Option<Self> {
        let standard = SETS.get(set)?.property(name)?;
        let value = match standard.entity {
            "IfcPropertyListValue" => PropertyValue::List(Vec::new()),
            _ => PropertyValue::Unset,
        };
        let mut property = Self::new(standard.value_type.unwrap_or("IfcLabel"), value);
        property.enumerated = standard.entity == "IfcPropertyEnumeratedValue";
        Some(property)
    }
}

impl StandardSet {
    fn parse(line: &'static str) -> Option<(&'static str, Self)> {
        let (head, fields) = line.split_once(SEPARATOR)?;
        let (name, owners) = head.split_once(' ').unwrap_or((head, ""));
        let set = Self {
            owners,
            fields,
            properties: OnceLock::new(),
        };
        Some((name, set))
    }

    fn is_for(&self, entity: &EntityType) -> bool {
        self.owners.is_empty() || self.owners.split(' ').any(|owner| entity.is_a(owner))
    }

    fn property(&self, name: &str) -> Option<&StandardProperty> {
        let properties = self.properties.get_or_init(|| {
            let fields = self.fields.split(SEPARATOR);
            fields.filter_map(StandardProperty::parse).collect()
        });
        properties.get(name)
    }

    fn property_fault(&self, name: &str, property: &Property) -> Option<String> {
        let Some(standard) = self.property(name) else {
            return Some("which the standard's set does not have".into());
        };
        if standard.entity != entity_of(property) {
            return Some(format!("which in the standard is an {}", standard.entity));
        }
        let wanted = standard.value_type?;
        let fits = property.value == PropertyValue::Unset
            || property.value_type.eq_ignore_ascii_case(wanted);
        (!fits).then(|| format!("which in the standard is an {wanted}"))
    }
}

impl StandardProperty {
    /// A field is the name, a letter for the entity and perhaps the type of the value.
    fn parse(field: &'static str) -> Option<(&'static str, Self)> {
        let mut words = field.split(' ');
        let name = words.next()?;
        let entity = match words.next()? {
            "s" => "IfcPropertySingleValue",
            "e" => "IfcPropertyEnumeratedValue",
            "l" => "IfcPropertyListValue",
            "b" => "IfcPropertyBoundedValue",
            "t" => "IfcPropertyTableValue",
            "r" => "IfcPropertyReferenceValue",
            _ => "IfcComplexProperty",
        };
        let value_type = words.next();
        Some((name, Self { entity, value_type }))
    }
}

/// The entity that a property of the model is written as.
fn entity_of(property: &Property) -> &'static str {
    match property.value {
        _ if property.enumerated => "IfcPropertyEnumeratedValue",
        PropertyValue::List(_) => "IfcPropertyListValue",
        _ => "IfcPropertySingleValue",
    }
}

//! Whether the names and values of an object's properties are such as IFC allows.

use super::flaw::Flaw;
use super::standard_sets::{SetOwner, standard_set_flaws};
use crate::ifc::export::lower::LoweredObject;
use crate::model::{Property, PropertyValue};
use crate::warning::WarningCode;

/// The numbers that a WHERE rule confines a type to.
#[derive(Clone, Copy)]
enum Bounds {
    Positive,
    NotNegative,
    /// From 0 to this.
    UpTo(f64),
}

/// The types of property values that have such a rule.
const BOUNDED: [(&str, Bounds); 8] = [
    ("IfcHeatingValueMeasure", Bounds::Positive),
    ("IfcNonNegativeLengthMeasure", Bounds::NotNegative),
    ("IfcNormalisedRatioMeasure", Bounds::UpTo(1.0)),
    ("IfcPHMeasure", Bounds::UpTo(14.0)),
    ("IfcPositiveInteger", Bounds::Positive),
    ("IfcPositiveLengthMeasure", Bounds::Positive),
    ("IfcPositivePlaneAngleMeasure", Bounds::Positive),
    ("IfcPositiveRatioMeasure", Bounds::Positive),
];

/// The types of property values whose texts are limited in length.
const SHORT_TEXTS: [&str; 2] = ["IfcLabel", "IfcIdentifier"];

/// Adds the flaws of each set that is written, which an empty one is not.
pub(super) fn set_flaws(object: &LoweredObject<'_>, owner: SetOwner<'_>, flaws: &mut Vec<Flaw>) {
    let sets = object.property_sets.0.iter();
    for (set_name, set) in sets.filter(|(_, set)| !set.is_empty()) {
        flaws.extend(Flaw::of_label(set_name, "a property set with a name"));
        for (name, property) in set.iter() {
            flaws.extend(Flaw::of_label(name, "a property with a name"));
            flaws.extend(value_flaw(property, set_name, name));
        }
        standard_set_flaws(owner, set_name, set, flaws);
    }
}

fn value_flaw(property: &Property, set: &str, name: &str) -> Option<Flaw> {
    let value_type = &property.value_type;
    let is_of = |wanted: &str| value_type.eq_ignore_ascii_case(wanted);
    property.value.members().iter().find_map(|member| {
        if let PropertyValue::Text(text) = member {
            let what = format_args!("in {set:.80}.{name:.80} an {value_type}");
            return Flaw::of_label(text, what).filter(|_| SHORT_TEXTS.into_iter().any(is_of));
        }
        let number = member.as_number()?;
        let (_, bounds) = BOUNDED.into_iter().find(|(bounded, _)| is_of(bounded))?;
        (!bounds.contain(number)).then(|| {
            let fault =
                format!("has {number} in {set:.80}.{name:.80}, which no {value_type} can be");
            Flaw::new(WarningCode::InvalidValue, fault)
        })
    })
}

impl Bounds {
    fn contain(self, number: f64) -> bool {
        match self {
            Self::Positive => number > 0.0,
            Self::NotNegative => number >= 0.0,
            Self::UpTo(most) => (0.0..=most).contains(&number),
        }
    }
}

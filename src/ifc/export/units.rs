//! The units of a new file.

use super::node::{Item, Node, typed};
use super::store::Store;
use crate::error::Result;
use crate::ifc::units::{FileUnits, PREFIXES};
use crate::model::Unit;
use crate::step::Value;

/// The exponents of a dimension other than that of length.
const OTHER_EXPONENTS: [&str; 6] = [
    "MassExponent",
    "TimeExponent",
    "ElectricCurrentExponent",
    "ThermodynamicTemperatureExponent",
    "AmountOfSubstanceExponent",
    "LuminousIntensityExponent",
];

/// The units to write in. buildingSMART's rules know no angle but radians and degrees, so any
/// other becomes radians.
pub(super) fn written_units(length: &Unit, angle: &Unit) -> FileUnits {
    let is_degree = Unit::angle(angle.factor).name == "degree";
    FileUnits::new(length.factor, if is_degree { angle.factor } else { 1.0 })
}

/// The project's units. The model's other measures are in SI units, whatever its lengths are
/// written in. The second is used twice, so it is added to `store` at once.
pub(super) fn unit_assignment(store: &mut impl Store, units: &FileUnits) -> Result<Node> {
    let second = store.add(si_unit("TIMEUNIT", None, "SECOND"))?;
    let per_second = [
        derived_element(length_unit(1.0).into(), 1),
        derived_element(Item::reference(second), -1),
    ];
    let velocity = Node::new("IfcDerivedUnit")
        .with("Elements", Item::list(per_second))
        .with("UnitType", Item::choice("LINEARVELOCITYUNIT"));
    let all = vec![
        length_unit(units.length).into(),
        angle_unit(units.angle).into(),
        si_unit("AREAUNIT", None, "SQUARE_METRE").into(),
        si_unit("VOLUMEUNIT", None, "CUBIC_METRE").into(),
        si_unit("MASSUNIT", Some("KILO"), "GRAM").into(),
        velocity.into(),
        Item::reference(second),
    ];
    Ok(Node::new("IfcUnitAssignment").with("Units", Item::List(all)))
}

/// The unit that is `metres` long.
pub(super) fn length_unit(metres: f64) -> Node {
    let metre = |prefix| si_unit("LENGTHUNIT", prefix, "METRE");
    if metres == 1.0 {
        return metre(None);
    }
    if let Some((prefix, _)) = PREFIXES.iter().find(|(_, factor)| *factor == metres) {
        return metre(Some(prefix));
    }
    let unit = Unit::length(metres);
    converted_unit(metre(None), "LENGTHUNIT", "IFCLENGTHMEASURE", &unit)
}

fn angle_unit(radians: f64) -> Node {
    let radian = si_unit("PLANEANGLEUNIT", None, "RADIAN");
    if radians == 1.0 {
        return radian;
    }
    let unit = Unit::angle(radians);
    converted_unit(radian, "PLANEANGLEUNIT", "IFCPLANEANGLEMEASURE", &unit)
}

fn si_unit(kind: &'static str, prefix: Option<&'static str>, name: &'static str) -> Node {
    Node::new("IfcSIUnit")
        .with("UnitType", Item::choice(kind))
        .with("Prefix", prefix.map(Item::choice))
        .with("Name", Item::choice(name))
}

/// `unit` as a multiple of `base`.
fn converted_unit(base: Node, kind: &'static str, measure: &'static str, unit: &Unit) -> Node {
    let length_exponent = Value::Integer((kind == "LENGTHUNIT").into());
    let mut dimensions =
        Node::new("IfcDimensionalExponents").with("LengthExponent", length_exponent);
    for name in OTHER_EXPONENTS {
        dimensions = dimensions.with(name, Value::Integer(0));
    }
    let size = Node::new("IfcMeasureWithUnit")
        .with("ValueComponent", typed(measure, Value::Real(unit.factor)))
        .with("UnitComponent", base);
    Node::new("IfcConversionBasedUnit")
        .with("Dimensions", dimensions)
        .with("UnitType", Item::choice(kind))
        .with("Name", unit.name.as_str())
        .with("ConversionFactor", size)
}

fn derived_element(unit: Item, exponent: i64) -> Node {
    Node::new("IfcDerivedUnitElement")
        .with("Unit", unit)
        .with("Exponent", Value::Integer(exponent))
}

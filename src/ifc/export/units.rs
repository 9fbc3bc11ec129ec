//! The units of a new file.

use super::measures::{CoherentUnit, si_unit};
use super::node::{Item, Node, typed};
use super::property_unit::dimensions_node;
use crate::ifc::units::FileUnits;
use crate::model::{Dimensions, Model, PREFIXES, Unit};
use crate::step::Value;

/// The measures that every file has a unit for, since other programs add quantities in them.
const USUAL_MEASURES: [&str; 5] = [
    "IfcAreaMeasure",
    "IfcVolumeMeasure",
    "IfcMassMeasure",
    "IfcLinearVelocityMeasure",
    "IfcTimeMeasure",
];

/// The units to write in. buildingSMART's rules know no angle but radians and degrees, so any
/// other becomes radians.
pub(super) fn written_units(length: &Unit, angle: &Unit) -> FileUnits {
    let is_degree = Unit::angle(angle.factor).name == "degree";
    FileUnits::new(length.factor, if is_degree { angle.factor } else { 1.0 })
}

/// Whether IFC has a name for the unit that is `metres` long.
pub(super) fn is_standard_length(metres: f64) -> bool {
    let is_known = Unit::length(metres).name.parse::<Unit>().is_ok();
    is_known || PREFIXES.iter().any(|(_, factor)| *factor == metres)
}

/// The project's units: those of length and angle, and one for each other measure that is usual or
/// that a property of `model` has. The others are SI units, whatever lengths are written in.
pub(super) fn unit_assignment(model: &Model, units: &FileUnits) -> Node {
    let mut measures = CoherentUnit::used_by(model);
    measures.extend(USUAL_MEASURES.into_iter().filter_map(CoherentUnit::of));
    let others = measures.into_iter().map(CoherentUnit::node);
    let all = [length_unit(units.length), angle_unit(units.angle)];
    Node::new("IfcUnitAssignment").with("Units", Item::list(all.into_iter().chain(others)))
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

/// `unit` as a multiple of `base`.
fn converted_unit(base: Node, kind: &'static str, measure: &'static str, unit: &Unit) -> Node {
    let dimensions: Dimensions = [(kind == "LENGTHUNIT").into(), 0, 0, 0, 0, 0, 0];
    let size = Node::new("IfcMeasureWithUnit")
        .with("ValueComponent", typed(measure, Value::Real(unit.factor)))
        .with("UnitComponent", base);
    Node::new("IfcConversionBasedUnit")
        .with("Dimensions", dimensions_node(&dimensions))
        .with("UnitType", Item::choice(kind))
        .with("Name", unit.name.as_str())
        .with("ConversionFactor", size)
}

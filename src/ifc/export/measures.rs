//! The SI unit of each measure other than length and angle.
//!
//! A number whose unit the project does not state has none in IFC, and programs guess: in a file in
//! millimetres, one takes a density to be in kg/mm³. `measures.tsv` has the model's unit for each
//! measure. It lacks ratios, counts, money, pH and levels of sound, which have no SI unit.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use super::node::{Item, Node};
use crate::model::Model;
use crate::step::Value;

static UNITS: LazyLock<Vec<CoherentUnit>> = LazyLock::new(|| {
    let lines = include_str!("measures.tsv").lines().skip(1);
    lines.filter_map(CoherentUnit::parse).collect()
});

/// A row of `measures.tsv`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct CoherentUnit {
    measure: &'static str,
    pub(crate) unit_type: &'static str,
    /// An `IfcSIUnitName`, or a product of their powers such as `METRE SECOND^-1`.
    factors: &'static str,
}

impl CoherentUnit {
    fn parse(line: &'static str) -> Option<Self> {
        let mut cells = line.split('\t');
        Some(Self {
            measure: cells.next()?,
            unit_type: cells.next()?,
            factors: cells.next()?,
        })
    }

    /// The unit of a type such as `IfcForceMeasure`, in any letter case.
    pub(super) fn of(measure: &str) -> Option<Self> {
        let mut all = UNITS.iter().copied();
        all.find(|unit| unit.measure.eq_ignore_ascii_case(measure))
    }

    /// The units of the measures that the model's properties have.
    pub(crate) fn used_by(model: &Model) -> BTreeSet<Self> {
        let mut value_types = FxHashSet::default();
        for object in model.objects() {
            for (_, _, property) in object.property_sets.iter() {
                value_types.insert(property.value_type.as_str());
            }
        }
        value_types.into_iter().filter_map(Self::of).collect()
    }

    pub(crate) fn node(self) -> Node {
        if !self.factors.contains([' ', '^']) {
            return named_unit(self.factors);
        }
        let elements = self.factors.split(' ').map(derived_element);
        Node::new("IfcDerivedUnit")
            .with("Elements", Item::list(elements))
            .with("UnitType", Item::choice(self.unit_type))
    }
}

/// One factor of a derived unit, such as `SECOND^-1`.
fn derived_element(factor: &'static str) -> Node {
    let (name, power) = factor.split_once('^').unwrap_or((factor, "1"));
    Node::new("IfcDerivedUnitElement")
        .with("Unit", named_unit(name))
        .with("Exponent", Value::Integer(power.parse().unwrap_or(1)))
}

/// The SI unit with this name. That of mass is the kilogram.
fn named_unit(name: &'static str) -> Node {
    let unit_type = match name {
        "METRE" => "LENGTHUNIT",
        "RADIAN" => "PLANEANGLEUNIT",
        _ => {
            let own = UNITS.iter().find(|unit| unit.factors == name);
            own.map_or("USERDEFINED", |unit| unit.unit_type)
        }
    };
    si_unit(unit_type, (name == "GRAM").then_some("KILO"), name)
}

pub(super) fn si_unit(
    unit_type: &'static str,
    prefix: Option<&'static str>,
    name: &'static str,
) -> Node {
    Node::new("IfcSIUnit")
        .with("UnitType", Item::choice(unit_type))
        .with("Prefix", prefix.map(Item::choice))
        .with("Name", Item::choice(name))
}

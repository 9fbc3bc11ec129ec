//! The unit of one property.

use super::node::{Item, Node, typed};
use crate::error::{Error, Result};
use crate::ifc::unit_definition::EXPONENTS;
use crate::model::{Dimensions, PropertyUnit, UnitDefinition};
use crate::schema::Edition;
use crate::step::Value;

/// The unit with all those that define it.
pub(super) fn unit_node(unit: &PropertyUnit) -> Result<Node> {
    match &*unit.0 {
        UnitDefinition::Currency(code) => {
            Ok(Node::new("IfcMonetaryUnit").with("Currency", code.as_str()))
        }
        UnitDefinition::Si {
            quantity,
            prefix,
            name,
        } => {
            let mut node = with_choice(Node::new("IfcSIUnit"), "UnitType", quantity)?;
            if let Some(prefix) = prefix {
                node = with_choice(node, "Prefix", prefix)?;
            }
            with_choice(node, "Name", name)
        }
        UnitDefinition::Converted {
            quantity,
            name,
            dimensions,
            factor,
            offset,
            of,
        } => named(converted(*factor, *offset, of)?, quantity, name, dimensions),
        UnitDefinition::Derived {
            quantity,
            name,
            factors,
        } => derived(quantity, name.as_deref(), factors),
        UnitDefinition::Named {
            quantity,
            name,
            dimensions,
        } => named(
            Node::new("IfcContextDependentUnit"),
            quantity,
            name,
            dimensions,
        ),
    }
}

fn converted(factor: f64, offset: f64, of: &PropertyUnit) -> Result<Node> {
    let size = Node::new("IfcMeasureWithUnit")
        .with("ValueComponent", typed("IFCREAL", Value::Real(factor)))
        .with("UnitComponent", unit_node(of)?);
    let node = if offset == 0.0 {
        Node::new("IfcConversionBasedUnit")
    } else {
        Node::new("IfcConversionBasedUnitWithOffset").with("ConversionOffset", offset)
    };
    Ok(node.with("ConversionFactor", size))
}

/// The name goes where every edition has a place for it, and where a user-defined unit needs one.
fn derived(quantity: &str, name: Option<&str>, factors: &[(PropertyUnit, i64)]) -> Result<Node> {
    let mut elements = Vec::with_capacity(factors.len());
    for (unit, exponent) in factors {
        let element = Node::new("IfcDerivedUnitElement")
            .with("Unit", unit_node(unit)?)
            .with("Exponent", Value::Integer(*exponent));
        elements.push(element);
    }
    let node = Node::new("IfcDerivedUnit")
        .with("Elements", Item::list(elements))
        .with("UserDefinedType", name);
    with_choice(node, "UnitType", quantity)
}

fn named(node: Node, quantity: &str, name: &str, dimensions: &Dimensions) -> Result<Node> {
    let node = node.with("Dimensions", dimensions_node(dimensions));
    with_choice(node.with("Name", name), "UnitType", quantity)
}

pub(super) fn dimensions_node(dimensions: &Dimensions) -> Node {
    let mut node = Node::new("IfcDimensionalExponents");
    for (attribute, exponent) in EXPONENTS.into_iter().zip(dimensions) {
        node = node.with(attribute, Value::Integer(*exponent));
    }
    node
}

/// Sets an enumeration to a value that may have been typed by hand.
fn with_choice(node: Node, attribute: &'static str, value: &str) -> Result<Node> {
    let schema = Edition::Add2.schema();
    let choices = schema
        .entity(node.entity)
        .and_then(|entity| schema.enum_values(&entity.attributes()[entity.position(attribute)?]));
    match choices
        .unwrap_or_default()
        .iter()
        .find(|choice| **choice == value)
    {
        Some(choice) => Ok(node.with(attribute, Item::choice(*choice))),
        None => Err(Error::invalid(format_args!(
            "'{value}' is no {attribute} of an {}",
            node.entity
        ))),
    }
}

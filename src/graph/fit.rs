//! Chooses how to read an instance that contradicts the header's edition.

use std::cmp::Ordering;

use super::Graph;
use crate::error::Error;
use crate::schema::{Attribute, Definition, Edition, EntityType, NamedType, Schema, Type};
use crate::step::Value;
use crate::warning::WarningCode;

/// The nearest declaration with as many attributes as there are `values`, or else `declared`.
///
/// The count alone would mislead: an IfcLinearPlacement with one surplus `$` has the count of IFC4X1, whose attributes
/// mean other things. So another edition must suit the values at least as well.
pub(super) fn best_declaration(
    graph: &Graph,
    declared: &'static EntityType,
    values: &[Value],
) -> &'static EntityType {
    let clashes = |entity| clashes(graph, entity, values);
    let editions = graph.edition().nearest_first();
    let mut candidates = editions
        .into_iter()
        .filter_map(|edition| edition.schema().entity(declared.name()));
    candidates
        .find(|other| {
            other.attributes().len() == values.len() && clashes(other) <= clashes(declared)
        })
        .unwrap_or(declared)
}

impl Graph<'_> {
    /// Like [`best_declaration`], among those with as many attributes as `declared`: the nearest that clashes least.
    pub(crate) fn fittest(
        &self,
        declared: &'static EntityType,
        values: &[Value],
    ) -> &'static EntityType {
        if clashes(self, declared, values) == 0 {
            return declared;
        }
        let others = self
            .edition()
            .nearest_first()
            .into_iter()
            .filter_map(|other| other.schema().entity(declared.name()));
        let alike = others.filter(|other| other.attributes().len() == declared.attributes().len());
        [declared]
            .into_iter()
            .chain(alike)
            .min_by_key(|entity| clashes(self, entity, values))
            .unwrap_or(declared)
    }
}

fn clashes(graph: &Graph, entity: &EntityType, values: &[Value]) -> usize {
    let pairs = entity.attributes().iter().zip(values);
    pairs
        .filter(|(attribute, value)| {
            !suits_attribute(graph, entity.edition().schema(), attribute, value)
        })
        .count()
}

fn suits_attribute(graph: &Graph, schema: &Schema, attribute: &Attribute, value: &Value) -> bool {
    match value {
        Value::Unset => attribute.optional || attribute.derived,
        Value::Derived => attribute.derived,
        _ => suits(graph, schema, &attribute.ty, value.untyped()),
    }
}

/// Whether `value` is the right sort of thing. Bounds, widths and the spelling of enumerations do not matter here.
fn suits(graph: &Graph, schema: &Schema, wanted: &Type, value: &Value) -> bool {
    match (wanted, value) {
        (Type::Integer | Type::Real | Type::Number, Value::Integer(_) | Value::Real(_))
        | (Type::Boolean | Type::Logical, Value::Enum(_))
        | (Type::Binary, Value::Binary(_))
        | (Type::String { .. }, Value::String(_)) => true,
        (Type::Aggregate(aggregate), Value::List(items)) => items
            .first()
            .is_none_or(|item| suits(graph, schema, &aggregate.item, item.untyped())),
        (Type::Named(name), Value::Reference(number)) => graph
            .type_of(*number)
            .is_some_and(|found| schema.admits(name, found)),
        (Type::Named(name), _) => match schema.type_named(name).map(NamedType::definition) {
            Some(Definition::Defined(underlying)) => suits(graph, schema, underlying, value),
            Some(Definition::Enumeration(_)) => matches!(value, Value::Enum(_)),
            Some(Definition::Select(members)) => members
                .iter()
                .any(|m| suits(graph, schema, &Type::Named(m), value)),
            None => false,
        },
        _ => false,
    }
}

/// How an instance that contradicts the header was read.
pub(super) struct Misfit {
    read_as: &'static EntityType,
    count: usize,
}

impl Misfit {
    /// None if the record is right for an edition with the header's label.
    pub fn new(header: Edition, read_as: &'static EntityType, count: usize) -> Option<Self> {
        let is_sound =
            read_as.attributes().len() == count && read_as.edition().label() == header.label();
        (!is_sound).then_some(Self { read_as, count })
    }

    pub fn code(&self) -> WarningCode {
        match self.count.cmp(&self.read_as.attributes().len()) {
            Ordering::Equal => WarningCode::OtherEdition,
            Ordering::Greater => WarningCode::SurplusAttributes,
            Ordering::Less => WarningCode::MissingAttributes,
        }
    }

    pub fn describe(&self, header: Edition) -> Error {
        let (name, edition, count) = (self.read_as.name(), self.read_as.edition(), self.count);
        let wanted = self.read_as.attributes().len();
        Error::invalid(match count.cmp(&wanted) {
            Ordering::Equal => {
                format!("this {name} does not fit {header}, and is read as {edition} defines it")
            }
            Ordering::Greater => {
                format!(
                    "{name} has {wanted} attributes in {edition}, not {count}: the rest are ignored"
                )
            }
            Ordering::Less => format!(
                "{name} has {wanted} attributes in {edition}, not {count}: the rest are unset"
            ),
        })
    }
}

//! One value as the type that its attribute has in IFC4X3_ADD2.

use indexmap::IndexSet;

use crate::graph::Graph;
use crate::ifc::export::node::typed;
use crate::ifc::vocabulary::current_value;
use crate::instance_id::InstanceId;
use crate::schema::{Attribute, Edition, Type};
use crate::step::Value;

/// A value of the old file `graph` for the attribute `wanted`. `None` if that cannot say it.
pub(super) fn convert(
    graph: &Graph<'_>,
    value: &Value<'_>,
    wanted: &Attribute,
) -> Option<Value<'static>> {
    if let Some(name) = value.as_enum()
        && let Some(known) = Edition::Add2.schema().enum_values(wanted)
    {
        let mut names = [name, current_value(name)].into_iter();
        let name = names.find(|name| known.contains(name))?;
        return Some(Value::Enum(name.to_owned().into()));
    }
    let is_point = |id| {
        graph
            .type_of(id)
            .is_some_and(|known| known.is_a("IfcPoint"))
    };
    match (&wanted.ty, value) {
        (Type::Named("IfcStrippedOptional"), _) => None,
        // In RC2 a gradient curve ends in a point with no direction.
        (Type::Named("IfcPlacement"), Value::Reference(end)) if is_point(*end) => None,
        (Type::Named("IfcBoolean"), Value::Enum(name)) if name == "U" => None,
        (Type::Named("IfcCountMeasure"), Value::Real(count)) => {
            Some(whole(*count).unwrap_or(Value::Real(*count)))
        }
        (Type::Named("IfcCurveMeasureSelect"), _) => Some(curve_measure(value, wanted)),
        (Type::Aggregate(list), Value::List(listed))
            if list.item == Type::Named("IfcPresentationStyle") =>
        {
            Some(styles(graph, listed))
        }
        _ => {
            let mut value = value.clone().into_owned();
            retype_counts(&mut value);
            Some(value)
        }
    }
}

/// The styles themselves instead of their assignments. An assignment of no style stays listed, so
/// that its styled item is removed with it.
fn styles(graph: &Graph<'_>, listed: &[Value<'_>]) -> Value<'static> {
    let mut all: IndexSet<InstanceId> = IndexSet::new();
    for id in listed.iter().filter_map(Value::as_reference) {
        if let Ok(assignment) = graph.get(id)
            && assignment.is_a("IfcPresentationStyleAssignment")
            && assignment.references("Styles").next().is_some()
        {
            all.extend(assignment.references("Styles"));
        } else {
            all.insert(id);
        }
    }
    Value::List(all.into_iter().map(Value::Reference).collect())
}

/// The count as an integer, if it is one.
fn whole(count: f64) -> Option<Value<'static>> {
    (count == (count as i64) as f64).then_some(Value::Integer(count as i64))
}

/// A measure along a curve as a parameter or a length.
fn curve_measure(value: &Value<'_>, wanted: &Attribute) -> Value<'static> {
    let is_parameter = match value {
        Value::Typed(name, _) => name == "IFCPARAMETERVALUE",
        // In the editions with no choice of types, the attribute's name tells.
        _ => wanted.name.ends_with("Param"),
    };
    let name = if is_parameter {
        "IFCPARAMETERVALUE"
    } else {
        "IFCLENGTHMEASURE"
    };
    value.as_real().map_or_else(
        || value.clone().into_owned(),
        |number| typed(name, Value::Real(number)),
    )
}

/// A count is any number in the older editions. In IFC4X3_ADD2 it is whole, so any other becomes a
/// plain number.
fn retype_counts(value: &mut Value<'static>) {
    match value {
        Value::Typed(name, inner) if name == "IFCCOUNTMEASURE" => {
            if let Value::Real(count) = **inner {
                match whole(count) {
                    Some(count) => **inner = count,
                    None => *name = "IFCNUMERICMEASURE".into(),
                }
            }
        }
        Value::List(items) => items.iter_mut().for_each(retype_counts),
        _ => {}
    }
}

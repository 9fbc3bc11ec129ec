//! One value as the type that its attribute has today.

use crate::graph::Graph;
use crate::ifc::export::node::typed;
use crate::ifc::vocabulary::current_value;
use crate::instance_id::InstanceId;
use crate::report::Report;
use crate::schema::{Attribute, Edition, Type};
use crate::step::Value;

/// Converts the records of one thread, and notes what they lose.
pub(super) struct Converter<'g> {
    pub(super) graph: &'g Graph<'g>,
    pub(super) report: Report,
    pub(super) loosened: Vec<InstanceId>,
}

impl<'g> Converter<'g> {
    pub(super) fn new(graph: &'g Graph<'g>) -> Self {
        Self {
            graph,
            report: Report::default(),
            loosened: Vec::new(),
        }
    }

    /// `None` if the attribute can no longer say it.
    pub(super) fn convert(&self, value: &Value<'_>, wanted: &Attribute) -> Option<Value<'static>> {
        if let (Some(name), Some(known)) =
            (value.as_enum(), Edition::Add2.schema().enum_values(wanted))
        {
            let known = [name, current_value(name)]
                .into_iter()
                .find(|name| known.contains(name));
            return known.map(|name| Value::Enum(name.to_owned().into()));
        }
        match (&wanted.ty, value) {
            (Type::Named("IfcStrippedOptional"), _) => None,
            // In RC2 a gradient curve ends in a point with no direction.
            (Type::Named("IfcPlacement"), Value::Reference(end))
                if self
                    .graph
                    .type_of(*end)
                    .is_some_and(|known| known.is_a("IfcPoint")) =>
            {
                None
            }
            (Type::Named("IfcBoolean"), Value::Enum(name)) if name == "U" => None,
            (Type::Named("IfcCountMeasure"), Value::Real(count)) => {
                Some(whole(*count).unwrap_or(Value::Real(*count)))
            }
            (Type::Named("IfcCurveMeasureSelect"), _) => Some(curve_measure(value, wanted)),
            (Type::Aggregate(list), Value::List(styles))
                if list.item == Type::Named("IfcPresentationStyle") =>
            {
                Some(self.styles(styles))
            }
            _ => {
                let mut value = value.clone().into_owned();
                retype_counts(&mut value);
                Some(value)
            }
        }
    }

    /// The styles themselves instead of their assignments. An assignment of no style stays, and takes its item along.
    fn styles(&self, listed: &[Value<'_>]) -> Value<'static> {
        let mut all: Vec<InstanceId> = Vec::new();
        for number in listed.iter().filter_map(Value::as_reference) {
            match self
                .graph
                .get(number)
                .ok()
                .filter(|style| style.is_a("IfcPresentationStyleAssignment"))
            {
                Some(assignment) if assignment.references("Styles").next().is_some() => {
                    all.extend(assignment.references("Styles"))
                }
                _ => all.push(number),
            }
        }
        let unique: indexmap::IndexSet<InstanceId> = all.into_iter().collect();
        Value::List(unique.into_iter().map(Value::Reference).collect())
    }
}

fn whole(count: f64) -> Option<Value<'static>> {
    (count == (count as i64) as f64).then_some(Value::Integer(count as i64))
}

fn curve_measure(value: &Value<'_>, wanted: &Attribute) -> Value<'static> {
    let is_parameter = match value {
        Value::Typed(name, _) => name == "IFCPARAMETERVALUE",
        // Before there was a choice, the attribute's name told.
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

/// A count used to be any number. Now it is whole, so another becomes a plain number.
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

//! Holds a caller's value against the file and the schema, and gives it the form that is written.
//!
//! Any value has to be one that STEP can spell, with references to instances that exist. Where the
//! attribute is declared, it has to be of that type too. Messages complete "Name of IfcSignal …".

use std::collections::HashSet;
use std::fmt::Display;

use super::store::InstanceStore;
use crate::error::{Error, Result};
use crate::instance_id::InstanceId;
use crate::limits::MAX_NESTING;
use crate::model::GlobalId;
use crate::schema::{Aggregate, Attribute, NamedType, Schema, Type, TypeDeclaration, undeclared};
use crate::step::{Value, is_keyword};
use crate::text::counted;

/// An enumeration with more values than this is not spelt out in advice.
const LISTED_VALUES: usize = 24;

/// `value` as STEP spells it, whatever the schema.
pub(super) fn spellable(store: &InstanceStore, value: Value<'_>) -> Result<Value<'static>> {
    spellable_at(store, value, 0)
}

fn spellable_at(store: &InstanceStore, value: Value<'_>, depth: usize) -> Result<Value<'static>> {
    Ok(match value {
        Value::List(_) | Value::Typed(..) if depth >= MAX_NESTING => {
            return Err(Error::limit(format_args!(
                "is nested more than {MAX_NESTING} deep"
            )));
        }
        Value::Real(real) if !real.is_finite() => {
            return refuse(format_args!("must be a finite number, but is {real}"));
        }
        Value::Reference(id) if store.find(id).is_none() => {
            return refuse(format_args!("refers to {id}, which is not in the file"));
        }
        Value::Enum(name) if name.starts_with('!') || !is_keyword(&name) => {
            return refuse(format_args!(
                "is '{name:.60}', which is no enumeration value"
            ));
        }
        Value::Typed(name, _) if !is_keyword(&name) => {
            return refuse(format_args!("has the type '{name:.60}', which is no name"));
        }
        Value::Binary(digits) if !is_binary(&digits) => {
            return refuse("must be hexadecimal digits, of which the first is 0, 1, 2 or 3");
        }
        Value::Enum(name) => Value::enumeration(&name),
        Value::Binary(digits) => Value::Binary(digits.to_ascii_uppercase().into()),
        Value::Typed(name, inner) => Value::typed(&name, spellable_at(store, *inner, depth + 1)?),
        Value::List(items) => {
            let items = items
                .into_iter()
                .map(|item| spellable_at(store, item, depth + 1));
            Value::List(items.collect::<Result<_>>()?)
        }
        other => other.into_owned(),
    })
}

fn is_binary(digits: &str) -> bool {
    digits.starts_with(['0', '1', '2', '3'])
        && digits.bytes().all(|digit| digit.is_ascii_hexdigit())
}

/// What `value` lacks to be a whole value of `attribute`: itself, or items of a list.
pub(super) fn shortfall(
    schema: &Schema,
    attribute: &Attribute,
    value: &Value<'_>,
) -> Option<String> {
    match value {
        Value::Unset if attribute.optional || attribute.derived => None,
        Value::Unset => Some("is required, but is unset".into()),
        _ => missing_items(schema, &attribute.ty, value),
    }
}

fn missing_items(schema: &Schema, wanted: &Type, value: &Value<'_>) -> Option<String> {
    match (wanted, value) {
        (Type::Aggregate(aggregate), Value::List(items)) if items.len() < aggregate.min_len => {
            let (count, least) = (counted(items.len(), "item"), aggregate.min_len);
            Some(format!("has {count}, but needs at least {least}"))
        }
        (Type::Aggregate(aggregate), Value::List(items)) => items
            .iter()
            .find_map(|item| missing_items(schema, &aggregate.item, item)),
        (_, Value::Typed(name, inner)) => missing_items(schema, underlying(schema, name)?, inner),
        (Type::Named(name), Value::List(_)) => {
            missing_items(schema, underlying(schema, name)?, value)
        }
        _ => None,
    }
}

/// The type for which `name` is another name.
fn underlying<'s>(schema: &'s Schema, name: &str) -> Option<&'s Type> {
    match schema.type_named(name)?.definition() {
        TypeDeclaration::Defined(underlying) => Some(underlying),
        _ => None,
    }
}

/// Holds spellable values against the types of one schema. It leaves [`shortfall`] to the caller.
pub(super) struct Admission<'s> {
    pub store: &'s InstanceStore,
    pub schema: &'static Schema,
}

impl Admission<'_> {
    pub fn attribute(
        &self,
        attribute: &Attribute,
        value: Value<'static>,
    ) -> Result<Value<'static>> {
        match value {
            Value::Unset | Value::Derived if attribute.derived => Ok(Value::Derived),
            _ if attribute.derived => refuse("is derived, so it cannot be set"),
            Value::Unset => Ok(value),
            _ => self.of_type(&attribute.ty, value),
        }
    }

    fn of_type(&self, wanted: &Type, value: Value<'static>) -> Result<Value<'static>> {
        match (wanted, value) {
            (Type::Named(name), value) => match self.schema.type_named(name) {
                Some(named) => self.of_named_type(named, value),
                None => self.reference(name, value),
            },
            (Type::Aggregate(aggregate), Value::List(items)) => self.list(aggregate, items),
            (&Type::String { width, .. }, Value::String(text)) => {
                match (text.chars().count(), width) {
                    (count, Some(most)) if count > most => refuse(format_args!(
                        "has {count} characters, where {most} are allowed"
                    )),
                    _ => Ok(Value::String(text)),
                }
            }
            (Type::Real, Value::Integer(integer)) => Ok(Value::Real(integer as f64)),
            (Type::Real | Type::Number, value @ Value::Real(_))
            | (Type::Integer | Type::Number, value @ Value::Integer(_))
            | (Type::Binary, value @ Value::Binary(_)) => Ok(value),
            (Type::Boolean | Type::Logical, value) => truth(wanted, &value),
            (_, value) => mismatch(type_in_words(wanted), &value),
        }
    }

    fn of_named_type(&self, named: &NamedType, value: Value<'static>) -> Result<Value<'static>> {
        let name = named.name();
        match (named.definition(), value) {
            (TypeDeclaration::Select(_), Value::Typed(given, inner)) => {
                self.choice(name, &given, *inner)
            }
            (TypeDeclaration::Select(_), value) => self.reference(name, value),
            // Only a select has the type's name written.
            (_, Value::Typed(given, inner)) if self.are_related(name, &given) => {
                self.of_named_type(named, *inner)
            }
            (_, value @ Value::Typed(..)) => mismatch(format_args!("an {name}"), &value),
            (_, Value::String(text)) if name == "IfcGloballyUniqueId" => {
                match text.parse::<GlobalId>() {
                    Ok(_) => Ok(Value::String(text)),
                    Err(error) => refuse(format_args!("is malformed: {}", error.message())),
                }
            }
            (TypeDeclaration::Defined(underlying), value) => self.of_type(underlying, value),
            (TypeDeclaration::Enumeration(values), Value::Enum(given) | Value::String(given)) => {
                enumeration(name, values, &given)
            }
            (TypeDeclaration::Enumeration(_), value) => {
                mismatch(format_args!("a value of {name}"), &value)
            }
        }
    }

    /// Whether one of two types is the other, or is defined by it.
    fn are_related(&self, one: &str, other: &str) -> bool {
        self.is_defined_by(one, other) || self.is_defined_by(other, one)
    }

    fn is_defined_by(&self, name: &str, base: &str) -> bool {
        match underlying(self.schema, name) {
            _ if name.eq_ignore_ascii_case(base) => true,
            Some(Type::Named(next)) => self.is_defined_by(next, base),
            _ => false,
        }
    }

    /// A value of a select that names its type, such as `IFCLABEL('a')`.
    fn choice(&self, select: &str, given: &str, inner: Value<'static>) -> Result<Value<'static>> {
        let offered = self.types_offered(select);
        match offered
            .iter()
            .find(|named| named.name().eq_ignore_ascii_case(given))
        {
            Some(named) => Ok(Value::typed(given, self.of_named_type(named, inner)?)),
            None => Err(undeclared(
                format_args!("is an {given:.60}, which {select} does not offer"),
                given,
                offered.iter().map(|named| named.name()),
            )),
        }
    }

    /// The defined types and enumerations of a select, and of the selects in it.
    fn types_offered(&self, name: &str) -> Vec<&'static NamedType> {
        let Some(named) = self.schema.type_named(name) else {
            return Vec::new();
        };
        match named.definition() {
            TypeDeclaration::Select(members) => members
                .iter()
                .flat_map(|member| self.types_offered(member))
                .collect(),
            _ => vec![named],
        }
    }

    /// A reference to an instance of the entity or the select `name`.
    fn reference(&self, name: &str, value: Value<'static>) -> Result<Value<'static>> {
        match value {
            Value::Reference(id) => self.target(name, id).map(|()| value),
            _ => match self.types_offered(name).first() {
                Some(example) => refuse(format_args!(
                    "must name one of the types of {name}, such as {}, but is {}",
                    example.name(),
                    in_words(&value)
                )),
                None => mismatch(format_args!("a reference to an {name}"), &value),
            },
        }
    }

    fn target(&self, name: &str, id: InstanceId) -> Result<()> {
        let slot = self.store.require(id)?;
        match self.store.entity(slot) {
            Some(entity) if self.schema.admits(name, entity) => Ok(()),
            None if self.store.is_a(slot, name) => Ok(()),
            _ => refuse(format_args!(
                "must be an {name}, but {id} is an {}",
                self.store.entity_name(slot)
            )),
        }
    }

    fn list(&self, aggregate: &Aggregate, items: Vec<Value<'static>>) -> Result<Value<'static>> {
        if let Some(most) = aggregate.max_len.filter(|&most| items.len() > most) {
            let count = counted(items.len(), "item");
            return refuse(format_args!("has {count}, but takes at most {most}"));
        }
        let items = items
            .into_iter()
            .map(|item| self.of_type(&aggregate.item, item));
        let items: Vec<_> = items.collect::<Result<_>>()?;
        match aggregate.unique.then(|| first_repeat(&items)).flatten() {
            Some(item) => refuse(format_args!("has {item:.60} twice")),
            None => Ok(Value::List(items)),
        }
    }
}

fn first_repeat<'v>(items: &'v [Value<'static>]) -> Option<&'v Value<'static>> {
    let (mut ids, mut spellings) = (HashSet::new(), HashSet::new());
    items.iter().find(|item| match item.as_reference() {
        Some(id) => !ids.insert(id),
        None => !spellings.insert(item.to_string()),
    })
}

/// A boolean or a logical.
fn truth(wanted: &Type, value: &Value<'_>) -> Result<Value<'static>> {
    let is_unknown = matches!(value, Value::Enum(name) | Value::String(name)
        if name == "U" || name.eq_ignore_ascii_case("UNKNOWN"));
    match (value, value.as_bool()) {
        (Value::Enum(_), Some(truth)) => Ok(truth.into()),
        _ if is_unknown && *wanted == Type::Logical => Ok(Value::enumeration("U")),
        _ => mismatch(type_in_words(wanted), value),
    }
}

fn enumeration(name: &str, values: &[&'static str], given: &str) -> Result<Value<'static>> {
    if let Some(&known) = values
        .iter()
        .find(|known| known.eq_ignore_ascii_case(given))
    {
        return Ok(Value::Enum(known.into()));
    }
    let fault = format!("is '{given:.60}', which {name} does not have");
    let error = undeclared(fault, given, values.iter().copied());
    Err(match values.len() {
        ..=LISTED_VALUES => error.advise(format_args!("use one of {}", values.join(", "))),
        _ => error,
    })
}

fn type_in_words(wanted: &Type) -> &'static str {
    match wanted {
        Type::Integer => "an integer",
        Type::Real | Type::Number => "a number",
        Type::Boolean => "true or false",
        Type::Logical => "true, false or unknown",
        Type::Binary => "binary",
        Type::String { .. } => "a string",
        Type::Named(name) => name,
        Type::Aggregate(_) => "a list",
    }
}

fn in_words(value: &Value<'_>) -> String {
    match value {
        Value::Unset | Value::Derived | Value::List(_) => value.kind_in_words().into(),
        _ => format!("{value:.60}"),
    }
}

fn mismatch<T>(wanted: impl Display, found: &Value<'_>) -> Result<T> {
    refuse(format_args!("must be {wanted}, but is {}", in_words(found)))
}

fn refuse<T>(fault: impl Display) -> Result<T> {
    Err(Error::query(fault))
}

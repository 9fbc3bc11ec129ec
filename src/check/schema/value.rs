//! One attribute's value against its declaration.

use std::fmt::{self, Display};

use super::declarations::{Alternatives, Declarations, ExpectedType};
use crate::check::breaches::BreachLog;
use crate::check::code::RuleCode;
use crate::check::express::TypeRule;
use crate::error::Error;
use crate::instance_id::InstanceId;
use crate::schema::{Aggregate, Attribute, Type};
use crate::step::{Document, Slot, Value};
use crate::text::counted;

/// An enumeration with more values than this is not spelt out in advice.
const LISTED_VALUES: usize = 24;

/// Judges one attribute of one instance, and logs its breaches.
pub(super) struct AttributeCheck<'a> {
    pub(super) document: &'a Document,
    pub(super) declarations: &'a Declarations,
    pub(super) log: &'a mut BreachLog,
    pub(super) slot: Slot,
    /// The name of the instance's entity.
    pub(super) entity: &'static str,
    pub(super) attribute: &'static Attribute,
}

impl AttributeCheck<'_> {
    pub(super) fn judge(&mut self, expected: &ExpectedType, value: &Value<'_>) {
        match value {
            Value::Derived if self.attribute.derived => {}
            _ if self.attribute.derived => {
                self.report(RuleCode::ValueType, "is derived, so it must be `*`");
            }
            Value::Unset if self.attribute.optional => {}
            Value::Unset => self.report(RuleCode::RequiredAttribute, "is required, but is unset"),
            _ => self.judge_value(expected, value),
        }
    }

    /// The parser bounds the depth of a value, and so of this recursion.
    fn judge_value(&mut self, expected: &ExpectedType, value: &Value<'_>) {
        match (expected, value) {
            (ExpectedType::Simple(Type::String { width, fixed }), Value::String(text)) => {
                // The only strings of fixed width are GlobalIds, which have a rule of their own.
                if let (Some(width), false) = (width, fixed) {
                    self.judge_length(text, *width);
                }
            }
            (ExpectedType::Simple(ty), _) if is_scalar_of(ty, value) => {}
            (ExpectedType::Narrowed(rules, wider), _) => {
                self.judge_value(wider, value);
                self.judge_rules(rules, value);
            }
            (ExpectedType::Enumeration(name, values), Value::Enum(given)) => {
                self.judge_enumeration(name, values, given);
            }
            (ExpectedType::Aggregate(aggregate, item_type), Value::List(items)) => {
                self.judge_bounds(aggregate, items.len());
                if aggregate.unique && items.len() > 1 {
                    self.judge_uniqueness(items);
                }
                for item in items.iter() {
                    self.judge_value(item_type, item);
                }
            }
            (ExpectedType::OneOf(allowed), Value::Reference(id)) => {
                self.judge_reference(allowed, *id)
            }
            (ExpectedType::OneOf(select), Value::Typed(name, inner)) if select.is_select => {
                self.judge_typed(select, name, inner);
            }
            _ => self.report_wrong_type(expected, value),
        }
    }

    fn judge_rules(&mut self, rules: &[TypeRule], value: &Value<'_>) {
        for rule in rules {
            if let Some(fault) = rule.breach(value) {
                self.report_with(rule.code, fault, |error| error);
            }
        }
    }

    fn judge_length(&mut self, text: &str, width: usize) {
        // A character takes at least one byte, so most strings need no counting.
        if text.len() > width
            && let count = text.chars().count()
            && count > width
        {
            let fault = format!("has {count} characters, where {width} are allowed");
            self.report(RuleCode::StringLength, fault);
        }
    }

    fn judge_enumeration(&mut self, name: &str, values: &[&str], given: &str) {
        if values.contains(&given) {
            return;
        }
        self.report_with(
            RuleCode::Enumeration.as_str(),
            format_args!("is .{given:.60}., which {name} does not have"),
            |error| match values.len() {
                ..=LISTED_VALUES => error.advise(format_args!("use one of {}", values.join(", "))),
                _ => error,
            },
        );
    }

    fn judge_bounds(&mut self, aggregate: &Aggregate, count: usize) {
        let least = aggregate.min_len;
        if count < least {
            self.report(
                RuleCode::AggregateBounds,
                format_args!("has {}, but needs at least {least}", counted(count, "item")),
            );
        } else if let Some(most) = aggregate.max_len
            && count > most
        {
            self.report(
                RuleCode::AggregateBounds,
                format_args!("has {}, but takes at most {most}", counted(count, "item")),
            );
        }
    }

    fn judge_uniqueness(&mut self, items: &[Value<'_>]) {
        if let Some(id) = smallest_repeat(items.iter().filter_map(Value::as_reference)) {
            self.report(RuleCode::RepeatedItem, format_args!("has {id} twice"));
        } else if let Some(text) = smallest_repeat(items.iter().filter_map(Value::as_str)) {
            self.report(
                RuleCode::RepeatedItem,
                format_args!("has '{text:.60}' twice"),
            );
        }
    }

    fn judge_reference(&mut self, allowed: &Alternatives, id: InstanceId) {
        let Some(slot) = self.document.find(id) else {
            return self.report(
                RuleCode::DanglingReference,
                format_args!("refers to {id}, which is not in the file"),
            );
        };
        // An instance of an unknown entity is reported once, where it stands.
        if let Some(found) = self
            .declarations
            .entity_outside(allowed, self.document, slot)
        {
            self.report(
                RuleCode::ReferenceType,
                format_args!(
                    "must be an {}, but {id} is an {}",
                    allowed.name,
                    found.name()
                ),
            );
        }
    }

    /// Judges a value that names its type, such as `IFCLABEL('a')`.
    fn judge_typed(&mut self, select: &Alternatives, name: &str, inner: &Value<'_>) {
        match select.types.get(name) {
            Some(expected) => self.judge_value(expected, inner),
            None => self.report(
                RuleCode::Select,
                format_args!("is an {name:.60}, which {} does not offer", select.name),
            ),
        }
    }

    fn report_wrong_type(&mut self, expected: &ExpectedType, value: &Value<'_>) {
        let found = ValueInWords(value);
        match expected {
            ExpectedType::OneOf(select) if !select.types.is_empty() => self.report(
                RuleCode::Select,
                format_args!(
                    "must name one of the types of {}, but is {found}",
                    select.name
                ),
            ),
            _ => self.report(
                RuleCode::ValueType,
                format_args!("must be {expected}, but is {found}"),
            ),
        }
    }

    /// `fault` completes "Name of IfcSignal …".
    fn report(&mut self, code: RuleCode, fault: impl Display) {
        self.report_with(code.as_str(), fault, |error| error);
    }

    /// Like [`Self::report`], with `finish` applied to the error if the breach is listed.
    #[cold]
    fn report_with(
        &mut self,
        code: &'static str,
        fault: impl Display,
        finish: impl FnOnce(Error) -> Error,
    ) {
        let (entity, attribute) = (self.entity, self.attribute.name);
        self.log.of_code(code).add_kind((entity, attribute), || {
            let error = Error::invalid(format_args!("{attribute} of {entity} {fault}"));
            finish(self.document.locate(error, self.slot))
        });
    }
}

/// Whether `value` is a number, a truth value or binary of the type `ty`.
fn is_scalar_of(ty: &Type, value: &Value<'_>) -> bool {
    match (ty, value) {
        (Type::Real | Type::Number, Value::Real(_))
        | (Type::Integer | Type::Number, Value::Integer(_))
        | (Type::Binary, Value::Binary(_)) => true,
        (Type::Boolean, Value::Enum(name)) => matches!(&**name, "T" | "F"),
        (Type::Logical, Value::Enum(name)) => matches!(&**name, "T" | "F" | "U"),
        _ => false,
    }
}

/// The smallest item that occurs more than once.
fn smallest_repeat<T: Ord + Copy>(items: impl Iterator<Item = T>) -> Option<T> {
    let mut items: Vec<T> = items.collect();
    items.sort_unstable();
    items
        .windows(2)
        .find(|pair| pair[0] == pair[1])
        .map(|pair| pair[0])
}

/// Completes "but is …".
struct ValueInWords<'a>(&'a Value<'a>);

impl Display for ValueInWords<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Value::Integer(integer) => write!(f, "the integer {integer}"),
            Value::Real(real) => write!(f, "the real {real:?}"),
            Value::Enum(name) => write!(f, ".{name:.60}."),
            Value::Derived => f.write_str("`*`"),
            Value::Typed(name, _) => {
                write!(f, "wrapped in {name:.60}(…), which only a select takes")
            }
            other => f.write_str(other.kind_in_words()),
        }
    }
}

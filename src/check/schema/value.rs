//! One attribute's value against its declaration.

use std::fmt::Display;

use super::wanted::{Choice, Declarations, Wanted};
use crate::check::cases::Ledger;
use crate::error::Error;
use crate::instance_id::InstanceId;
use crate::schema::{Aggregate, Attribute, Type};
use crate::step::{Document, Slot, Value};
use crate::text::counted;

/// An enumeration with more values than this is not spelt out in advice.
const LISTED_VALUES: usize = 24;

/// One attribute of one instance.
pub(super) struct Field<'a> {
    pub(super) document: &'a Document,
    pub(super) declarations: &'a Declarations,
    pub(super) ledger: &'a mut Ledger,
    pub(super) slot: Slot,
    pub(super) entity: &'static str,
    pub(super) attribute: &'static Attribute,
}

impl Field<'_> {
    pub(super) fn judge(&mut self, wanted: &Wanted, value: &Value<'_>) {
        match (value, self.attribute.derived) {
            (Value::Derived, true) => {}
            (_, true) => self.report("value-type", "is derived, so it must be `*`"),
            (Value::Unset, _) if self.attribute.optional => {}
            (Value::Unset, _) => self.report("required-attribute", "is required, but is unset"),
            _ => self.judge_value(wanted, value),
        }
    }

    /// The parser bounds the depth of a value, and so of this recursion.
    fn judge_value(&mut self, wanted: &Wanted, value: &Value<'_>) {
        match (wanted, value) {
            (Wanted::Simple(Type::Real | Type::Number), Value::Real(_))
            | (Wanted::Simple(Type::Integer | Type::Number), Value::Integer(_))
            | (Wanted::Simple(Type::Binary), Value::Binary(_)) => {}
            (Wanted::Simple(Type::Boolean), Value::Enum(name)) if matches!(&**name, "T" | "F") => {}
            (Wanted::Simple(Type::Logical), Value::Enum(name))
                if matches!(&**name, "T" | "F" | "U") => {}
            (Wanted::Simple(Type::String { width, fixed }), Value::String(text)) => {
                // The only strings of fixed width are GlobalIds, which have a rule of their own.
                if let Some(width) = width.filter(|width| !fixed && text.len() > *width)
                    && let count = text.chars().count()
                    && count > width
                {
                    self.report(
                        "string-length",
                        format_args!("has {count} characters, where {width} are allowed"),
                    );
                }
            }
            (Wanted::Enumeration(name, values), Value::Enum(given)) => {
                self.judge_enumeration(name, values, given)
            }
            (Wanted::Aggregate(aggregate, item), Value::List(items)) => {
                self.judge_bounds(aggregate, items);
                items.iter().for_each(|value| self.judge_value(item, value));
            }
            (Wanted::Choice(choice), Value::Reference(number)) => {
                self.judge_reference(choice, *number)
            }
            (Wanted::Choice(choice), Value::Typed(name, inner)) if choice.is_select => {
                match choice.types.get(&**name) {
                    Some(wanted) => self.judge_value(wanted, inner),
                    None => self.report(
                        "select",
                        format_args!("is an {name:.60}, which {} does not offer", choice.name),
                    ),
                }
            }
            (Wanted::Choice(choice), _) if !choice.types.is_empty() => {
                self.report(
                    "select",
                    format_args!(
                        "must name one of the types of {}, but is {}",
                        choice.name,
                        Found(value)
                    ),
                );
            }
            _ => self.report(
                "value-type",
                format_args!("must be {wanted}, but is {}", Found(value)),
            ),
        }
    }

    fn judge_enumeration(&mut self, name: &str, values: &[&str], given: &str) {
        if !values.contains(&given) {
            self.report_with(
                "enumeration",
                format_args!("is .{given:.60}., which {name} does not have"),
                |error| {
                    if values.len() > LISTED_VALUES {
                        error
                    } else {
                        error.advise(format_args!("use one of {}", values.join(", ")))
                    }
                },
            );
        }
    }

    fn judge_bounds(&mut self, aggregate: &Aggregate, items: &[Value<'_>]) {
        let (count, least) = (items.len(), aggregate.min_len);
        let items_text = || counted(count, "item");
        if count < least {
            self.report(
                "aggregate-bounds",
                format_args!("has {}, but needs at least {least}", items_text()),
            );
        } else if let Some(most) = aggregate.max_len.filter(|most| count > *most) {
            self.report(
                "aggregate-bounds",
                format_args!("has {}, but takes at most {most}", items_text()),
            );
        }
        if aggregate.unique && count > 1 {
            if let Some(number) = repeated(items.iter().filter_map(Value::as_reference)) {
                self.report("repeated-item", format_args!("has {number} twice"));
            } else if let Some(text) = repeated(items.iter().filter_map(Value::as_str)) {
                self.report("repeated-item", format_args!("has '{text:.60}' twice"));
            }
        }
    }

    fn judge_reference(&mut self, choice: &Choice, number: InstanceId) {
        let Some(slot) = self.document.find(number) else {
            return self.report(
                "dangling-reference",
                format_args!("refers to {number}, which is not in the file"),
            );
        };
        // An unknown entity is reported once, where it stands.
        if let Some(position) = self.declarations.positions[self.document.type_index(slot)]
            && !choice.admits[position]
        {
            let found = self.declarations.entities[position].entity.name();
            self.report(
                "reference-type",
                format_args!("must be an {}, but {number} is an {found}", choice.name),
            );
        }
    }

    fn report(&mut self, code: &'static str, fault: impl Display) {
        self.report_with(code, fault, |error| error);
    }

    #[cold]
    fn report_with(
        &mut self,
        code: &'static str,
        fault: impl Display,
        finish: impl FnOnce(Error) -> Error,
    ) {
        let (entity, attribute) = (self.entity, self.attribute.name);
        self.ledger.of(code).add_kind((entity, attribute), || {
            finish(self.document.locate(
                Error::invalid(format_args!("{attribute} of {entity} {fault}")),
                self.slot,
            ))
        });
    }
}

fn repeated<T: Ord + Copy>(items: impl Iterator<Item = T>) -> Option<T> {
    let mut items: Vec<T> = items.collect();
    items.sort_unstable();
    items
        .windows(2)
        .find(|pair| pair[0] == pair[1])
        .map(|pair| pair[0])
}

impl Display for Wanted {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Simple(Type::Integer) => f.write_str("an integer"),
            Self::Simple(Type::Real) => f.write_str("a real, written with a point"),
            Self::Simple(Type::Boolean) => f.write_str(".T. or .F."),
            Self::Simple(Type::Logical) => f.write_str(".T., .F. or .U."),
            Self::Simple(Type::Binary) => f.write_str("binary"),
            Self::Simple(Type::String { .. }) => f.write_str("a string"),
            Self::Simple(_) => f.write_str("a number"),
            Self::Enumeration(name, _) => write!(f, "a value of {name}"),
            Self::Aggregate(..) => f.write_str("a list"),
            Self::Choice(choice) => write!(f, "a reference to an {}", choice.name),
        }
    }
}

/// A value as a message calls it.
struct Found<'a>(&'a Value<'a>);

impl Display for Found<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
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

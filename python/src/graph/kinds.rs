//! The kind of value that a declared type holds, as far as Python can tell kinds apart.

use chainage::{DataType, Value};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Leaf {
    Integer,
    Real,
    Boolean,
    Logical,
    Binary,
    Text,
    Enumeration,
    /// A reference, or a typed value of a select.
    Instance,
    Unknown,
}

/// A leaf inside some number of lists.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Kind {
    pub leaf: Leaf,
    pub lists: usize,
}

impl Kind {
    pub const UNKNOWN: Self = Self::bare(Leaf::Unknown);

    const fn bare(leaf: Leaf) -> Self {
        Self { leaf, lists: 0 }
    }

    fn listed(self) -> Self {
        Self {
            lists: self.lists + 1,
            ..self
        }
    }

    pub fn of_type(declared: DataType) -> Self {
        Self::bare(match declared.resolved() {
            DataType::Aggregate(aggregate) => return Self::of_type(aggregate.item()).listed(),
            DataType::Integer => Leaf::Integer,
            DataType::Real | DataType::Number => Leaf::Real,
            DataType::Boolean => Leaf::Boolean,
            DataType::Logical => Leaf::Logical,
            DataType::Binary => Leaf::Binary,
            DataType::String { .. } => Leaf::Text,
            DataType::Named(named) if named.values().is_some() => Leaf::Enumeration,
            DataType::Named(_) | DataType::Entity(_) => Leaf::Instance,
            _ => Leaf::Unknown,
        })
    }

    /// For an attribute that no schema declares, its present value has to tell.
    pub fn of_value(value: &Value<'_>) -> Self {
        Self::bare(match value {
            Value::List(items) => {
                return items.first().map_or(Self::UNKNOWN, Self::of_value).listed();
            }
            Value::Integer(_) => Leaf::Integer,
            Value::Real(_) => Leaf::Real,
            Value::Enum(_) if value.as_logical().is_some() => Leaf::Logical,
            Value::Enum(_) => Leaf::Enumeration,
            Value::Binary(_) => Leaf::Binary,
            Value::String(_) => Leaf::Text,
            Value::Reference(_) | Value::Typed(..) => Leaf::Instance,
            _ => Leaf::Unknown,
        })
    }

    /// Whether `value` is of this kind, with every item of its lists.
    pub fn admits(self, value: &Value<'_>) -> bool {
        match (value, self.lists.checked_sub(1)) {
            (Value::List(items), Some(lists)) => {
                items.iter().all(|item| Self { lists, ..self }.admits(item))
            }
            (_, None) if self.leaf == Leaf::Boolean => value.as_bool().is_some(),
            _ => self == Self::of_value(value),
        }
    }

    /// What `attribute_type` calls the kind.
    pub fn name(self) -> String {
        let leaf = match self.leaf {
            Leaf::Integer => "INT",
            Leaf::Real => "DOUBLE",
            Leaf::Boolean => "BOOL",
            Leaf::Logical => "LOGICAL",
            Leaf::Binary => "BINARY",
            Leaf::Text => "STRING",
            Leaf::Enumeration => "ENUMERATION",
            Leaf::Instance => "ENTITY INSTANCE",
            Leaf::Unknown => "UNKNOWN",
        };
        "AGGREGATE OF ".repeat(self.lists) + leaf
    }
}

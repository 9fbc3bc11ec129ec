//! The values of an instance, and the visitor that builds them.

use std::borrow::Cow;
use std::mem;

use super::parser::Visitor;
use super::string;
use super::token::{self, Scalar};
use crate::instance_id::InstanceId;

/// One parameter of a record. Text borrows from the file unless it had to be decoded.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value<'a> {
    /// `$`
    Unset,
    /// `*`
    Derived,
    Integer(i64),
    Real(f64),
    /// Text, with its escapes decoded.
    String(Cow<'a, str>),
    /// An enumeration value's name, in upper case and without the points.
    Enum(Cow<'a, str>),
    /// The hexadecimal digits, the first of which counts the unused bits.
    Binary(Cow<'a, str>),
    Reference(InstanceId),
    List(Vec<Value<'a>>),
    /// A value with the name of its type, in upper case.
    Typed(Cow<'a, str>, Box<Value<'a>>),
}

impl<'a> Value<'a> {
    pub(crate) fn into_owned(self) -> Value<'static> {
        let own = |text: Cow<str>| Cow::Owned(text.into_owned());
        match self {
            Self::Unset => Value::Unset,
            Self::Derived => Value::Derived,
            Self::Integer(integer) => Value::Integer(integer),
            Self::Real(real) => Value::Real(real),
            Self::String(text) => Value::String(own(text)),
            Self::Enum(name) => Value::Enum(own(name)),
            Self::Binary(digits) => Value::Binary(own(digits)),
            Self::Reference(id) => Value::Reference(id),
            Self::List(items) => Value::List(items.into_iter().map(Self::into_owned).collect()),
            Self::Typed(name, inner) => Value::Typed(own(name), Box::new(inner.into_owned())),
        }
    }

    /// The value inside any type names. All the `as_` methods look through them.
    pub(crate) fn untyped(&self) -> &Self {
        let mut value = self;
        while let Self::Typed(_, inner) = value {
            value = inner;
        }
        value
    }

    /// A real, or an integer as one.
    pub(crate) fn as_real(&self) -> Option<f64> {
        match *self.untyped() {
            Self::Real(real) => Some(real),
            Self::Integer(integer) => Some(integer as f64),
            _ => None,
        }
    }

    pub(crate) fn as_str(&self) -> Option<&str> {
        if let Self::String(text) = self.untyped() {
            Some(text)
        } else {
            None
        }
    }

    pub(crate) fn as_enum(&self) -> Option<&str> {
        if let Self::Enum(name) = self.untyped() {
            Some(name)
        } else {
            None
        }
    }

    pub(crate) fn as_reference(&self) -> Option<InstanceId> {
        if let Self::Reference(id) = *self.untyped() {
            Some(id)
        } else {
            None
        }
    }

    pub(crate) fn as_list(&self) -> Option<&[Value<'a>]> {
        if let Self::List(items) = self.untyped() {
            Some(items)
        } else {
            None
        }
    }

    /// What sort of value this is, for a message.
    pub(crate) fn kind_in_words(&self) -> &'static str {
        match self.untyped() {
            Self::Unset => "unset",
            Self::Derived => "derived",
            Self::Integer(_) | Self::Real(_) => "a number",
            Self::String(_) => "a string",
            Self::Enum(_) => "an enumeration value",
            Self::Binary(_) => "binary",
            Self::Reference(_) => "a reference",
            Self::List(_) | Self::Typed(..) => "a list",
        }
    }
}

/// Collects the values of one record.
pub(super) struct Builder<'a>(pub Vec<Value<'a>>);

impl Builder<'_> {
    pub fn new() -> Self {
        // Few entities have more attributes, so this seldom grows.
        Self(Vec::with_capacity(10))
    }
}

impl<'a> Visitor<'a> for Builder<'a> {
    type Outer = Vec<Value<'a>>;

    #[inline]
    fn scalar(&mut self, scalar: Scalar<'a>) {
        self.0.push(match scalar {
            Scalar::Unset => Value::Unset,
            Scalar::Derived => Value::Derived,
            Scalar::Integer(integer) => Value::Integer(integer),
            Scalar::Real(spelling) => Value::Real(token::real_value(spelling)),
            Scalar::String(content) => Value::String(string::decode(content, |_, _| {})),
            Scalar::Enum(name) => Value::Enum(upper_case(name)),
            Scalar::Binary(digits) => Value::Binary(upper_case(digits)),
            Scalar::Reference(id) => Value::Reference(id),
        });
    }

    fn open_list(&mut self) -> Self::Outer {
        mem::take(&mut self.0)
    }

    fn close_list(&mut self, outer: Self::Outer) {
        let items = mem::replace(&mut self.0, outer);
        self.0.push(Value::List(items));
    }

    fn close_typed(&mut self, name: &'a [u8]) {
        if let Some(last) = self.0.last_mut() {
            *last = Value::Typed(upper_case(name), Box::new(mem::replace(last, Value::Unset)));
        }
    }
}

pub(super) fn upper_case(ascii: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(ascii) {
        Ok(text) if !token::has_lower_case(ascii) => Cow::Borrowed(text),
        _ => Cow::Owned(String::from_utf8_lossy(ascii).to_ascii_uppercase()),
    }
}

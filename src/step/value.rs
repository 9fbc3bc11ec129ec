//! The values of an instance, and the visitor that builds them.

use std::borrow::Cow;
use std::mem;

use super::parser::Visitor;
use super::string;
use super::token::{self, Scalar};
use crate::instance_id::InstanceId;

/// The value of an attribute. Text borrows from the file unless it had to be decoded.
///
/// The `as_` methods look through a type's name, and give `None` for another kind of value.
/// Numbers, text, ids, `bool`, arrays, vectors and options convert to a value with `into`.
///
/// ```
/// use chainage::Value;
///
/// let width = Value::typed("IfcLengthMeasure", 1.435);
/// assert_eq!(width.as_real(), Some(1.435));
/// assert_eq!(width.to_string(), "IFCLENGTHMEASURE(1.435)");
/// assert_eq!(Value::from([Some(true), None]).to_string(), "(.T.,$)");
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value<'a> {
    /// `$`: there is no value.
    Unset,
    /// `*`: the schema computes the value from others.
    Derived,
    /// A whole number.
    Integer(i64),
    /// A real, in the units of the file.
    Real(f64),
    /// Text, with its escapes decoded.
    String(Cow<'a, str>),
    /// An enumeration value's name, in upper case and without the points. Booleans and logicals
    /// are `T`, `F` and `U`, as in the file.
    Enum(Cow<'a, str>),
    /// The hexadecimal digits, the first of which counts the unused bits.
    Binary(Cow<'a, str>),
    /// Another instance.
    Reference(InstanceId),
    /// A list, a set, a bag or an array.
    List(Vec<Value<'a>>),
    /// A value with the name of its type, in upper case.
    Typed(Cow<'a, str>, Box<Value<'a>>),
}

impl<'a> Value<'a> {
    /// `value` with the name of its type, as a select needs it.
    pub fn typed(type_name: &str, value: impl Into<Self>) -> Self {
        Self::Typed(
            type_name.to_ascii_uppercase().into(),
            Box::new(value.into()),
        )
    }

    /// The enumeration value `name`.
    pub fn enumeration(name: &str) -> Self {
        Self::Enum(name.to_ascii_uppercase().into())
    }

    /// The same value, borrowing nothing.
    pub fn into_owned(self) -> Value<'static> {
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

    /// A copy that borrows its text from this value.
    pub(crate) fn borrowed(&self) -> Value<'_> {
        match self {
            Self::String(text) => Value::String(Cow::Borrowed(text)),
            Self::Enum(name) => Value::Enum(Cow::Borrowed(name)),
            Self::List(items) => items.iter().map(Self::borrowed).collect(),
            Self::Typed(name, inner) => Value::Typed(Cow::Borrowed(name), inner.borrowed().into()),
            other => other.clone(),
        }
    }

    /// Calls `visit` with each value in this one that holds no other.
    pub(crate) fn for_each_simple<'s>(&'s self, visit: &mut impl FnMut(&'s Self)) {
        match self.untyped() {
            Self::List(items) => items.iter().for_each(|item| item.for_each_simple(visit)),
            simple => visit(simple),
        }
    }

    /// The references in this value, in the order written.
    pub(crate) fn references(&self) -> Vec<InstanceId> {
        let mut ids = Vec::new();
        self.for_each_simple(&mut |simple| ids.extend(simple.as_reference()));
        ids
    }

    /// Whether this is `$`.
    pub fn is_unset(&self) -> bool {
        matches!(self, Self::Unset)
    }

    /// The name of a typed value's type, in upper case.
    pub fn type_name(&self) -> Option<&str> {
        if let Self::Typed(name, _) = self {
            Some(name)
        } else {
            None
        }
    }

    /// The value inside any type names.
    pub fn untyped(&self) -> &Self {
        let mut value = self;
        while let Self::Typed(_, inner) = value {
            value = inner;
        }
        value
    }

    /// An integer.
    pub fn as_integer(&self) -> Option<i64> {
        if let Self::Integer(integer) = *self.untyped() {
            Some(integer)
        } else {
            None
        }
    }

    /// A real, or an integer as one.
    pub fn as_real(&self) -> Option<f64> {
        match *self.untyped() {
            Self::Real(real) => Some(real),
            Self::Integer(integer) => Some(integer as f64),
            _ => None,
        }
    }

    /// The text of a string.
    pub fn as_str(&self) -> Option<&str> {
        if let Self::String(text) = self.untyped() {
            Some(text)
        } else {
            None
        }
    }

    /// The name of an enumeration value.
    pub fn as_enum(&self) -> Option<&str> {
        if let Self::Enum(name) = self.untyped() {
            Some(name)
        } else {
            None
        }
    }

    /// A boolean, or a logical that is not unknown.
    pub fn as_bool(&self) -> Option<bool> {
        self.as_logical()?
    }

    /// A logical, of which `Some(None)` is unknown.
    pub fn as_logical(&self) -> Option<Option<bool>> {
        match self.as_enum()? {
            "T" | "TRUE" => Some(Some(true)),
            "F" | "FALSE" => Some(Some(false)),
            "U" => Some(None),
            _ => None,
        }
    }

    /// The hexadecimal digits of a binary value, the first of which counts the unused bits.
    pub fn as_binary(&self) -> Option<&str> {
        if let Self::Binary(digits) = self.untyped() {
            Some(digits)
        } else {
            None
        }
    }

    /// The instance that a reference names.
    pub fn as_reference(&self) -> Option<InstanceId> {
        if let Self::Reference(id) = *self.untyped() {
            Some(id)
        } else {
            None
        }
    }

    /// The items of a list.
    pub fn as_list(&self) -> Option<&[Value<'a>]> {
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

impl From<bool> for Value<'_> {
    fn from(truth: bool) -> Self {
        Self::Enum(if truth { "T" } else { "F" }.into())
    }
}

impl From<i32> for Value<'_> {
    fn from(integer: i32) -> Self {
        Self::Integer(integer.into())
    }
}

impl From<i64> for Value<'_> {
    fn from(integer: i64) -> Self {
        Self::Integer(integer)
    }
}

impl From<f64> for Value<'_> {
    fn from(real: f64) -> Self {
        Self::Real(real)
    }
}

impl<'a> From<&'a str> for Value<'a> {
    fn from(text: &'a str) -> Self {
        Self::String(text.into())
    }
}

impl From<String> for Value<'_> {
    fn from(text: String) -> Self {
        Self::String(text.into())
    }
}

impl From<InstanceId> for Value<'_> {
    fn from(id: InstanceId) -> Self {
        Self::Reference(id)
    }
}

impl<'a, T: Into<Value<'a>>> From<Option<T>> for Value<'a> {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Unset, Into::into)
    }
}

impl<'a, T: Into<Value<'a>>> From<Vec<T>> for Value<'a> {
    fn from(items: Vec<T>) -> Self {
        items.into_iter().collect()
    }
}

impl<'a, T: Into<Value<'a>>, const N: usize> From<[T; N]> for Value<'a> {
    fn from(items: [T; N]) -> Self {
        items.into_iter().collect()
    }
}

impl<'a, T: Into<Value<'a>>> FromIterator<T> for Value<'a> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}

/// Hands `take` the value that `scalar` spells. With a call in each arm, the value is made where it
/// ends up. Returning it would cost a copy that stalls the processor.
#[inline(always)]
pub(super) fn decode<'a>(scalar: Scalar<'a>, take: impl FnOnce(Value<'a>)) {
    match scalar {
        Scalar::Unset => take(Value::Unset),
        Scalar::Derived => take(Value::Derived),
        Scalar::Integer(integer) => take(Value::Integer(integer)),
        Scalar::Real(spelling) => take(Value::Real(token::real_value(spelling))),
        Scalar::String(content) => take(Value::String(string::decode(content, |_, _| {}))),
        Scalar::Enum(name) => take(Value::Enum(upper_case(name))),
        Scalar::Binary(digits) => take(Value::Binary(upper_case(digits))),
        Scalar::Reference(id) => take(Value::Reference(id)),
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

    #[inline(always)]
    fn scalar(&mut self, scalar: Scalar<'a>) {
        // Room is made first, so that the value need not wait on the stack in case the list grows.
        self.0.reserve(1);
        decode(scalar, |value| self.0.push(value));
    }

    fn open_list(&mut self) -> Self::Outer {
        mem::take(&mut self.0)
    }

    #[inline]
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

//! The parsed record that a rule judges.

use super::peer::Peer;
use crate::step::Value;

/// An instance with a value for each of its attributes.
#[derive(Clone, Copy)]
pub(super) struct JudgedRecord<'a> {
    pub(super) own: Peer<'a>,
    pub(super) values: &'a [Value<'a>],
}

impl<'a> JudgedRecord<'a> {
    pub(super) fn value(self, attribute: &str) -> &'a Value<'a> {
        static UNSET: Value = Value::Unset;
        let position = self.own.entity.position(attribute);
        position
            .and_then(|position| self.values.get(position))
            .unwrap_or(&UNSET)
    }

    pub(super) fn has(self, attribute: &str) -> bool {
        !self.value(attribute).is_unset()
    }

    pub(super) fn number(self, attribute: &str) -> Option<f64> {
        self.value(attribute).as_real()
    }

    /// The name of an enumeration value, or the text of a label.
    pub(super) fn word(self, attribute: &str) -> Option<&'a str> {
        let value = self.value(attribute);
        value.as_enum().or_else(|| value.as_str())
    }

    /// The items of a list, or a single value as a list of one. A `$` is no item.
    pub(super) fn items(self, attribute: &str) -> impl Iterator<Item = &'a Value<'a>> + use<'a> {
        let items = match self.value(attribute) {
            Value::List(items) => items.as_slice(),
            one => std::slice::from_ref(one),
        };
        items.iter().filter(|item| !item.is_unset())
    }

    /// How many items a list has.
    pub(super) fn count(self, attribute: &str) -> Option<usize> {
        self.value(attribute).as_list()?;
        Some(self.items(attribute).count())
    }

    /// The items of a list that holds only numbers.
    pub(super) fn numbers(self, attribute: &str) -> Option<Vec<f64>> {
        self.value(attribute).as_list()?;
        self.items(attribute).map(Value::as_real).collect()
    }

    /// The instance that `attribute` refers to, or the first in its list.
    pub(super) fn follow(self, attribute: &str) -> Option<Peer<'a>> {
        self.own.resolve(self.items(attribute).next()?)
    }

    /// The instances in [`Self::items`].
    pub(super) fn peers(self, attribute: &str) -> impl Iterator<Item = Peer<'a>> + use<'a> {
        (self.items(attribute)).filter_map(move |item| self.own.resolve(item))
    }
}

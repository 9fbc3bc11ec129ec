//! One field or property of an object, in 48 bits.

use super::digest::Digest;
use crate::model::data::property::Property;

/// The bits of a [`Fact`] that come from the value. A change goes unseen once in 4,000 million.
const VALUE_BITS: u32 = 32;

/// The bits that come from the name alone. They tell a value that was changed from one that was
/// added, so they need only tell apart the changed fields of one object.
const KEY_BITS: u32 = 16;

/// Stands for "this field has this value".
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Fact(pub(super) u64);

/// The part of a [`Fact`] that stands for the field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FactKey(u64);

impl Fact {
    pub(super) const BITS: u32 = KEY_BITS + VALUE_BITS;

    pub(super) fn new(name: Digest, value: Digest) -> Self {
        let key = name.finish() >> (u64::BITS - KEY_BITS);
        let value = name.word(value.finish()).finish() >> (u64::BITS - VALUE_BITS);
        Self(key << VALUE_BITS | value)
    }

    pub(crate) fn of_property(set: &str, name: &str, property: &Property) -> Self {
        let name = Digest::EMPTY.bytes(set.as_bytes()).bytes(name.as_bytes());
        Self::new(name, Digest::of(property))
    }

    pub(crate) fn key(self) -> FactKey {
        FactKey(self.0 >> VALUE_BITS)
    }
}

//! A quick hash of values. Its results are stored in users' files, so it can never change.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::Formatter;

use crate::model::data::global_id::GlobalId;
use crate::model::data::property::{Property, PropertyValue};

/// The first 64 bits of the fractions of π and of the golden ratio, which have no pattern.
const SEED: u64 = 0x243f_6a88_85a3_08d3;
const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;

/// The last bits of a real number depend on its unit and on the platform's trigonometry, so they
/// are rounded off. The 40 that remain tell 4 µm in a northing of 5,000 km.
const ROUNDED_BITS: u32 = 12;

/// The hash of what has been added so far. It is the same on every platform.
#[derive(Clone, Copy)]
pub(super) struct Digest(u64);

/// A value that can be added to a [`Digest`].
pub(super) trait Digestible {
    fn add_to(&self, digest: Digest) -> Digest;
}

impl Digest {
    pub(super) const EMPTY: Self = Self(SEED);

    pub(super) fn of(value: &(impl Digestible + ?Sized)) -> Self {
        value.add_to(Self::EMPTY)
    }

    /// The digest of a value's JSON. That is slower, but overlooks no field of a large struct.
    pub(super) fn of_json(value: &impl Serialize) -> Self {
        let mut text = Vec::new();
        let mut serializer = serde_json::Serializer::with_formatter(&mut text, RoundedReals);
        // Writing to memory cannot fail, and the model's maps have texts as keys.
        value.serialize(&mut serializer).ok();
        Self::EMPTY.bytes(&text)
    }

    pub(super) fn and(self, value: &(impl Digestible + ?Sized)) -> Self {
        value.add_to(self)
    }

    /// Multiplies to 128 bits and folds the halves, which spreads each bit over the whole result.
    pub(super) const fn word(self, word: u64) -> Self {
        let product = (self.0 ^ word) as u128 * MULTIPLIER as u128;
        Self(product as u64 ^ (product >> 64) as u64)
    }

    pub(super) const fn bytes(self, mut bytes: &[u8]) -> Self {
        let mut digest = self.word(bytes.len() as u64);
        while let Some((word, rest)) = bytes.split_first_chunk() {
            digest = digest.word(u64::from_le_bytes(*word));
            bytes = rest;
        }
        let mut last = 0;
        while let [byte, rest @ ..] = bytes {
            last = last << 8 | *byte as u64;
            bytes = rest;
        }
        digest.word(last)
    }

    pub(super) const fn finish(self) -> u64 {
        self.word(SEED).0
    }
}

/// The bits of `number` without the [`ROUNDED_BITS`]. Adding 0 gives both zeros one sign.
fn rounded(number: f64) -> u64 {
    let half = 1 << (ROUNDED_BITS - 1);
    (number + 0.0).to_bits().wrapping_add(half) >> ROUNDED_BITS
}

/// Compact JSON, but for the real numbers, whose spelling is up to a library.
struct RoundedReals;

impl Formatter for RoundedReals {
    fn write_f64<W: ?Sized + Write>(&mut self, out: &mut W, number: f64) -> io::Result<()> {
        out.write_all(&rounded(number).to_le_bytes())
    }
}

impl Digestible for f64 {
    fn add_to(&self, digest: Digest) -> Digest {
        digest.word(rounded(*self))
    }
}

impl Digestible for String {
    fn add_to(&self, digest: Digest) -> Digest {
        digest.bytes(self.as_bytes())
    }
}

impl Digestible for GlobalId {
    fn add_to(&self, digest: Digest) -> Digest {
        let number = self.as_u128();
        digest.word((number >> 64) as u64).word(number as u64)
    }
}

impl<T: Digestible> Digestible for Option<T> {
    fn add_to(&self, digest: Digest) -> Digest {
        self.as_slice().add_to(digest)
    }
}

impl<T: Digestible> Digestible for [T] {
    fn add_to(&self, digest: Digest) -> Digest {
        self.iter()
            .fold(digest.word(self.len() as u64), Digest::and)
    }
}

impl Digestible for PropertyValue {
    fn add_to(&self, digest: Digest) -> Digest {
        match self {
            Self::Unset => digest.word(0),
            Self::Boolean(truth) => digest.word(1).word(u64::from(*truth)),
            // A tool such as jq writes 5.0 as 5, which is no edit.
            Self::Integer(number) if i32::try_from(*number).is_ok() => {
                digest.word(2).and(&(*number as f64))
            }
            Self::Real(number) => digest.word(2).and(number),
            Self::Integer(number) => digest.word(3).word(*number as u64),
            Self::Text(text) => digest.word(4).and(text),
            Self::List(members) => digest.word(5).and(&members[..]),
        }
    }
}

impl Digestible for Property {
    fn add_to(&self, digest: Digest) -> Digest {
        let digest = digest.and(&self.value_type).and(&self.value);
        let digest = digest.word(u64::from(self.enumerated));
        match &self.unit {
            Some(unit) => digest.word(Digest::of_json(unit).finish()),
            None => digest,
        }
    }
}

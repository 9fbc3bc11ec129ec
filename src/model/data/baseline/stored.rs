//! The keys and values of a baseline's tables, each of which is one text in the model file.

use std::borrow::Cow;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};
use smallvec::SmallVec;

use super::fact::Fact;
use super::letters::{Spelling, numbers, spell};

const DAMAGED: &str = "the baseline is damaged here: restore it, or delete the whole of `baseline`";

/// The hash that stands for an object or a property set.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct Label(#[cfg_attr(test, schemars(with = "String"))] pub(super) u64);

/// Hashes of fields or properties, and after a blank the labels of property sets.
#[derive(Clone, PartialEq)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(with = "String"))]
pub(super) struct FactList {
    pub(super) facts: Box<[Fact]>,
    pub(super) sets: Box<[Label]>,
}

impl Serialize for Label {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut text = SmallVec::new();
        spell(self.0, u64::BITS, &mut text);
        serialize_text(&text, serializer)
    }
}

impl Serialize for FactList {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut text = SmallVec::new();
        for fact in &self.facts {
            spell(fact.0, Fact::BITS, &mut text);
        }
        if !self.sets.is_empty() {
            text.push(b' ');
        }
        for set in &self.sets {
            spell(set.0, u64::BITS, &mut text);
        }
        serialize_text(&text, serializer)
    }
}

fn serialize_text<S: Serializer>(text: &Spelling, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(str::from_utf8(text).map_err(ser::Error::custom)?)
}

impl<'de> Deserialize<'de> for Label {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match numbers(&Cow::<str>::deserialize(deserializer)?, u64::BITS).as_deref() {
            Some(&[label]) => Ok(Self(label)),
            _ => Err(de::Error::custom(DAMAGED)),
        }
    }
}

impl<'de> Deserialize<'de> for FactList {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = Cow::<str>::deserialize(deserializer)?;
        let (facts, sets) = text.split_once(' ').unwrap_or((&text, ""));
        match (numbers(facts, Fact::BITS), numbers(sets, u64::BITS)) {
            (Some(facts), Some(sets)) => Ok(Self {
                facts: facts.into_iter().map(Fact).collect(),
                sets: sets.into_iter().map(Label).collect(),
            }),
            _ => Err(de::Error::custom(DAMAGED)),
        }
    }
}

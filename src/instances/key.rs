//! The two ways to say which attribute is meant.

use crate::error::{Error, ErrorCode, Result};
use crate::schema::{EntityType, SchemaEntity};
use crate::text::counted;

/// An attribute's name or position. A `&str` or a `usize` serves wherever one is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AttributeKey<'a> {
    /// The name, in any letter case.
    Name(&'a str),
    /// The position in the record, from 0.
    Position(usize),
}

impl<'a> From<&'a str> for AttributeKey<'a> {
    fn from(name: &'a str) -> Self {
        Self::Name(name)
    }
}

impl From<usize> for AttributeKey<'_> {
    fn from(position: usize) -> Self {
        Self::Position(position)
    }
}

/// What a record has room for.
#[derive(Clone, Copy)]
pub(super) struct RecordShape<'f> {
    pub entity_name: &'f str,
    /// The declaration that fits the record, which may be another edition's.
    pub entity: Option<&'static EntityType>,
    /// How many values the record has, or the declaration if that has more.
    pub length: usize,
}

impl RecordShape<'_> {
    /// The position that `key` means.
    pub fn position(&self, key: AttributeKey<'_>) -> Result<usize> {
        match (key, self.entity) {
            (AttributeKey::Position(position), _) if position < self.length => Ok(position),
            (AttributeKey::Position(position), _) => Err(self.past_the_end(position)),
            (AttributeKey::Name(name), Some(entity)) => {
                Ok(SchemaEntity::of(entity).attribute(name)?.position())
            }
            (AttributeKey::Name(name), None) => Err(self.undeclared(name)),
        }
    }

    /// The attribute at `position` in words, such as "Name of IfcSignal".
    pub fn describe(&self, position: usize) -> String {
        match self
            .entity
            .and_then(|entity| entity.attributes().get(position))
        {
            Some(attribute) => format!("{} of {}", attribute.name, self.entity_name),
            None => format!("attribute {position} of {}", self.entity_name),
        }
    }

    /// The error for a name in a record whose entity is unknown.
    pub fn undeclared(&self, name: &str) -> Error {
        Error::query(format_args!(
            "no known schema declares {}, so it has no attribute named '{name}'",
            self.entity_name
        ))
        .coded(ErrorCode::Undeclared)
        .advise("give the attribute's position")
    }

    fn past_the_end(&self, position: usize) -> Error {
        Error::query(format_args!(
            "{} has {}, so none is at position {position}",
            self.entity_name,
            counted(self.length, "attribute")
        ))
        .coded(ErrorCode::OutOfRange)
    }
}

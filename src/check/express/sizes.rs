//! The numbers that rules compare: ranges, and sizes that follow from attributes.

use std::fmt::{self, Display};

use super::record::JudgedRecord;
use super::words::exact;
use crate::step::Value;

/// The numbers that are allowed.
#[derive(Clone, Copy)]
pub(super) enum AllowedRange {
    Positive,
    AtLeast(f64),
    /// Both ends included.
    Between(f64, f64),
}

impl AllowedRange {
    pub(super) fn excludes(self, number: f64) -> bool {
        match self {
            Self::Positive => number <= 0.0,
            Self::AtLeast(least) => number < least,
            Self::Between(least, most) => number < least || number > most,
        }
    }

    /// The first number in `value`, at any depth of lists, that is not allowed.
    pub(super) fn first_outside(self, value: &Value<'_>) -> Option<f64> {
        let mut found = None;
        value.for_each_simple(&mut |simple| {
            found = found.or(simple.as_real().filter(|&number| self.excludes(number)));
        });
        found
    }
}

/// Completes "must be …".
impl Display for AllowedRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Positive => f.write_str("greater than 0"),
            Self::AtLeast(least) => write!(f, "at least {}", exact(least)),
            Self::Between(least, most) => write!(f, "from {} to {}", exact(least), exact(most)),
        }
    }
}

/// A size of a profile or a solid, by the names of its attributes.
#[derive(Clone, Copy)]
pub(super) enum PartSize {
    Of(&'static str),
    Half(&'static str),
    Sum(&'static str, &'static str),
    /// Half of what the second leaves of the first: a flange's reach beyond its web.
    Outstand(&'static str, &'static str),
    /// Half of the first, less the second: from the middle to the inside of a wall.
    Clear(&'static str, &'static str),
}

impl PartSize {
    pub(super) fn of(self, record: JudgedRecord<'_>) -> Option<f64> {
        Some(match self {
            Self::Of(size) => record.number(size)?,
            Self::Half(size) => record.number(size)? / 2.0,
            Self::Sum(one, other) => record.number(one)? + record.number(other)?,
            Self::Outstand(width, web) => (record.number(width)? - record.number(web)?) / 2.0,
            Self::Clear(size, wall) => record.number(size)? / 2.0 - record.number(wall)?,
        })
    }
}

impl Display for PartSize {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Of(size) => f.write_str(size),
            Self::Half(size) => write!(f, "{size} / 2"),
            Self::Sum(one, other) => write!(f, "{one} + {other}"),
            Self::Outstand(width, web) => write!(f, "({width} - {web}) / 2"),
            Self::Clear(size, wall) => write!(f, "{size} / 2 - {wall}"),
        }
    }
}

//! Which table of an alignment is wanted, and in which terms.

use std::str::FromStr;

use crate::error::{Error, Result};
use crate::model::{MapConversion, Unit};

/// A table of one layout. It parses from `horizontal`, `vertical`, `cant`, `pi` or `pvi`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SegmentTableKind {
    /// The segments of the plan.
    Horizontal,
    /// The segments of the profile.
    Vertical,
    /// The segments of the cant.
    Cant,
    /// The intersection points of the plan.
    Pi,
    /// The intersection points of the profile.
    Pvi,
}

impl FromStr for SegmentTableKind {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.to_ascii_lowercase().as_str() {
            "horizontal" => Ok(Self::Horizontal),
            "vertical" => Ok(Self::Vertical),
            "cant" => Ok(Self::Cant),
            "pi" => Ok(Self::Pi),
            "pvi" => Ok(Self::Pvi),
            _ => Err(Error::query(format_args!(
                "'{text:.40}' is no table; use horizontal, vertical, cant, pi or pvi"
            ))),
        }
    }
}

/// The terms of a [`SegmentTable`](crate::SegmentTable). The default is metres, in project
/// coordinates.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SegmentOptions {
    /// The unit of lengths. One that has no name is replaced by the metre.
    pub unit: Option<Unit>,
    /// Gives the alignment as it lies on this map, which is usually the model's.
    pub map: Option<MapConversion>,
}

impl SegmentOptions {
    /// Sets [`Self::unit`].
    #[must_use]
    pub fn with_unit(mut self, unit: Unit) -> Self {
        self.unit = Some(unit);
        self
    }

    /// Sets [`Self::map`].
    #[must_use]
    pub fn with_map(mut self, map: MapConversion) -> Self {
        self.map = Some(map);
        self
    }

    /// The unit that a reader will take the table's symbol for. A file may have rounded its size.
    pub(super) fn named_unit(&self) -> Result<Unit> {
        let Some(unit) = &self.unit else {
            return Ok(Unit::metre());
        };
        unit.check_length()?;
        Ok(Unit::length(unit.factor)
            .symbol()
            .parse()
            .unwrap_or_else(|_| Unit::metre()))
    }
}

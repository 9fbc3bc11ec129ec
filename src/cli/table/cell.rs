//! One value of a row.

use std::borrow::Cow;

/// One value of a row. Numbers are in the table's units.
pub(in crate::cli) enum Cell<'a> {
    Empty,
    Text(Cow<'a, str>),
    Number {
        value: f64,
        /// How many decimals an aligned table shows.
        decimals: usize,
    },
    /// A number that an aligned table shows as `12+345.600`.
    Station(f64),
}

impl<'a> Cell<'a> {
    pub(in crate::cli) fn text(text: impl Into<Cow<'a, str>>) -> Self {
        Self::Text(text.into())
    }

    pub(in crate::cli) fn length(value: impl Into<Option<f64>>) -> Self {
        Self::number(value.into(), 3)
    }

    /// A gradient, or an angle in radians.
    pub(in crate::cli) fn ratio(value: impl Into<Option<f64>>) -> Self {
        Self::number(value.into(), 6)
    }

    pub(in crate::cli) fn curvature(value: f64) -> Self {
        Self::number(Some(value), 8)
    }

    pub(in crate::cli) fn degrees(value: f64) -> Self {
        Self::number(Some(value), 2)
    }

    fn number(value: Option<f64>, decimals: usize) -> Self {
        value.map_or(Self::Empty, |value| Self::Number { value, decimals })
    }
}

/// Writes the shortest digits that read back as `value`, and never −0.
pub(super) fn write_number(out: &mut Vec<u8>, value: f64) {
    out.extend_from_slice(zmij::Buffer::new().format(value + 0.0).as_bytes());
}

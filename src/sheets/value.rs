//! One cell of a table in memory.

/// One cell of a table that a program hands over to a [`Sheet`](crate::Sheet).
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum SheetValue {
    /// An empty cell.
    #[default]
    Empty,
    /// A number, which is read with every digit. NaN is an empty cell, as in a data frame.
    Number(f64),
    /// Text, which is read as a cell of CSV is: `12+345.6` can be a station.
    Text(String),
}

impl From<f64> for SheetValue {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<String> for SheetValue {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<&str> for SheetValue {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl<T: Into<Self>> From<Option<T>> for SheetValue {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

//! The columns of a table, and the making of them from its rows.

use crate::model::Unit;
use crate::setting_out::units::in_unit;

/// One column of a [`SegmentTable`](crate::SegmentTable).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SegmentColumn {
    /// The header. A name that ends in `_deg` is that of an angle in degrees.
    pub name: &'static str,
    /// A value for each row.
    pub values: SegmentValues,
    pub(crate) style: NumberStyle,
}

/// The cells of a [`SegmentColumn`], where `None` is an empty one.
#[derive(Clone, Debug, PartialEq)]
pub enum SegmentValues {
    /// Names and words.
    Text(Vec<Option<String>>),
    /// Lengths in the table's unit, angles in degrees, and gradients as rise over run.
    Numbers(Vec<Option<f64>>),
}

/// How a column's numbers are shown to a person.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum NumberStyle {
    Station,
    /// With as few decimals from `least` to `most` as its values need.
    Decimals {
        least: usize,
        most: usize,
    },
}

/// A size that only reports what follows from other cells.
const REPORTED: NumberStyle = NumberStyle::Decimals { least: 3, most: 3 };

/// The decimals that keep a length that defines the line to a micrometre, in metres.
const MICROMETRE: f64 = 6.0;

/// Rounding to the most decimals moves the end of 10 km by a micrometre.
const DEGREES: NumberStyle = NumberStyle::Decimals { least: 4, most: 8 };
const RATIO: NumberStyle = NumberStyle::Decimals { least: 5, most: 10 };

impl SegmentValues {
    /// Whether no cell has a value.
    pub(crate) fn is_blank(&self) -> bool {
        match self {
            Self::Text(cells) => cells.iter().all(Option::is_none),
            Self::Numbers(cells) => cells.iter().all(Option::is_none),
        }
    }
}

/// Makes the columns of a table whose rows are `R`. Each method takes a function from a row to its
/// value, in metres or radians.
pub(super) struct ColumnMaker<'a, R> {
    rows: &'a [R],
    unit: &'a Unit,
    columns: Vec<SegmentColumn>,
}

impl<'a, R> ColumnMaker<'a, R> {
    pub(super) fn new(rows: &'a [R], unit: &'a Unit) -> Self {
        Self {
            rows,
            unit,
            columns: Vec::new(),
        }
    }

    pub(super) fn texts(mut self, name: &'static str, cells: Vec<Option<String>>) -> Self {
        self.columns.push(SegmentColumn {
            name,
            values: SegmentValues::Text(cells),
            style: REPORTED,
        });
        self
    }

    pub(super) fn text(self, name: &'static str, of: impl Fn(&'a R) -> Option<&'a str>) -> Self {
        let cells = self.rows.iter().map(|row| of(row).map(str::to_owned));
        self.texts(name, cells.collect())
    }

    pub(super) fn station<V: Into<Option<f64>>>(
        self,
        name: &'static str,
        of: impl Fn(&R) -> V,
    ) -> Self {
        self.in_unit(name, NumberStyle::Station, of)
    }

    /// A length that defines the line, or shows whether it has been edited.
    pub(super) fn length<V: Into<Option<f64>>>(
        self,
        name: &'static str,
        of: impl Fn(&R) -> V,
    ) -> Self {
        let most = (MICROMETRE + self.unit.factor.log10()).round().max(3.0) as usize;
        self.in_unit(name, NumberStyle::Decimals { least: 3, most }, of)
    }

    /// A length that follows from other cells.
    pub(super) fn size<V: Into<Option<f64>>>(
        self,
        name: &'static str,
        of: impl Fn(&R) -> V,
    ) -> Self {
        self.in_unit(name, REPORTED, of)
    }

    pub(super) fn degrees<V: Into<Option<f64>>>(
        self,
        name: &'static str,
        of: impl Fn(&R) -> V,
    ) -> Self {
        self.numbers(name, DEGREES, |row| of(row).into().map(f64::to_degrees))
    }

    pub(super) fn ratio<V: Into<Option<f64>>>(
        self,
        name: &'static str,
        of: impl Fn(&R) -> V,
    ) -> Self {
        self.numbers(name, RATIO, |row| of(row).into())
    }

    /// Takes back the last column if it is blank, for one that few alignments need.
    pub(super) fn unless_blank(mut self) -> Self {
        self.columns.pop_if(|column| column.values.is_blank());
        self
    }

    /// The columns, and last that of the unit.
    pub(super) fn finish(self) -> Vec<SegmentColumn> {
        let symbol = self.unit.symbol();
        self.text("unit", |_| Some(symbol)).columns
    }

    fn in_unit<V: Into<Option<f64>>>(
        self,
        name: &'static str,
        style: NumberStyle,
        of: impl Fn(&R) -> V,
    ) -> Self {
        let unit = self.unit;
        self.numbers(name, style, |row| {
            of(row).into().map(|metres| in_unit(metres, unit))
        })
    }

    fn numbers(
        mut self,
        name: &'static str,
        style: NumberStyle,
        of: impl Fn(&R) -> Option<f64>,
    ) -> Self {
        let cells = self
            .rows
            .iter()
            .map(|row| of(row).filter(|value| value.is_finite()));
        let values = SegmentValues::Numbers(cells.collect());
        self.columns.push(SegmentColumn {
            name,
            values,
            style,
        });
        self
    }
}

/// The first of the names that a reader has for `kind`.
pub(super) fn word_for<K: PartialEq>(kind: K, kinds: &[(K, &'static str)]) -> Option<&'static str> {
    let (_, names) = kinds.iter().find(|(known, _)| *known == kind)?;
    names.split(' ').next()
}

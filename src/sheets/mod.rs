//! Tables as spreadsheets save them, and what is made from them: alignments and placed products.

mod cant;
mod columns;
mod design;
mod edits;
mod intersections;
mod motion;
mod number;
mod place;
mod plan;
mod product_rows;
mod profile;
mod records;
mod rounding;
#[cfg(feature = "cli")]
mod survey;
mod table;

use std::fs::File;
use std::io::Read;
use std::path::Path;

#[cfg(feature = "cli")]
pub(crate) use columns::angle_unit;
pub use design::Design;
pub use place::Placed;
#[cfg(feature = "cli")]
pub(crate) use survey::{Survey, SurveyPoint};

use crate::error::{Error, Result};
use crate::model::Unit;

/// A table that is yet to be read: CSV with commas, semicolons or tabs, in UTF-8, UTF-16 or Windows-1252.
pub struct Sheet<'a> {
    name: String,
    reader: Box<dyn Read + 'a>,
}

/// What a table may leave unsaid. A unit in a column's header, such as `offset (mm)`, overrides these.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SheetOptions {
    /// The unit of lengths. The default is the model's, and metres for a new one.
    pub unit: Option<Unit>,
    /// The unit of angles. By default rotations are degrees, and directions take the unit that makes segments meet.
    pub angle_unit: Option<Unit>,
    /// The decimal mark, for a table whose numbers do not show it.
    pub decimal_mark: Option<DecimalMark>,
    /// The side on which lateral offsets are positive, for a table whose header does not say.
    pub offsets: Option<Side>,
}

/// What stands between the whole part of a number and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

/// A side of an alignment, seen in the direction of rising distance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The left, as in IFC.
    Left,
    /// The right, as in BIS.
    Right,
}

impl<'a> Sheet<'a> {
    /// The table in a file.
    ///
    /// # Errors
    /// If the file cannot be opened.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let name = path.as_ref().display().to_string();
        let file =
            File::open(path).map_err(|cause| Error::io("read the file", &cause).in_file(&name))?;
        Ok(Self::from_reader(file, &name))
    }

    /// The table in memory or a stream. Messages call it `name`.
    pub fn from_reader(reader: impl Read + 'a, name: &str) -> Self {
        Self {
            name: name.into(),
            reader: Box::new(reader),
        }
    }
}

impl std::fmt::Debug for Sheet<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Sheet").field(&self.name).finish()
    }
}

impl Side {
    /// The factor from this side to the right.
    fn rightward(self) -> f64 {
        if self == Self::Right { 1.0 } else { -1.0 }
    }
}

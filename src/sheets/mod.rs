//! Tables as spreadsheets save them, and what is made from them.
//!
//! `read` turns the bytes of a [`Sheet`] into rows whose cells can be asked for by meaning. Three
//! jobs build on it, and know nothing of each other: `design` makes an alignment from the tables of
//! its layouts, `place` adds and moves products, and `survey` streams the points that
//! `chainage locate` projects.

pub(crate) mod design;
mod options;
mod place;
mod read;
mod sheet;
#[cfg(feature = "cli")]
mod survey;
mod value;

pub use design::Design;
pub use options::{DecimalMark, SheetOptions, Side};
pub use place::*;
#[cfg(feature = "cli")]
pub(crate) use read::angle_unit;
pub use sheet::Sheet;
#[cfg(feature = "cli")]
pub(crate) use survey::{Survey, SurveyPoint};
pub use value::SheetValue;

//! Tables as spreadsheets and instruments save them, and what is made from them.
//!
//! `read` turns the bytes of a [`Sheet`] into rows whose cells can be asked for by meaning. Four
//! jobs build on it, and know nothing of each other: `design` makes an alignment from the tables of
//! its layouts, `place` adds and moves products, `survey` locates points, and `place_list` turns
//! a list of stations into distances.

pub(crate) mod design;
mod options;
mod place;
mod place_list;
mod plan_points;
mod read;
mod sheet;
mod survey;
mod value;

pub use design::Design;
pub use options::{DecimalMark, SheetOptions, Side};
pub use place::{PlaceOptions, Placed};
#[cfg(feature = "cli")]
pub(crate) use read::angle_unit;
pub use sheet::Sheet;
pub use survey::{Survey, SurveyOptions, SurveyRow, Surveyor};
pub use value::SheetValue;

//! DXF, which is only written: a drawing of the alignments and of what lies along them.
//!
//! `plan`, `heights`, `lettering` and `located` turn the model into the [`entity::DxfEntity`]s of
//! one `sheet`. The head of a file states its extents, layers and handles, so `drawing` goes
//! through the entities twice: once for the `inventory`, and once to print them. Only one entity is
//! held at a time, and whatever is refused is refused before the first byte.
//!
//! The version is that of AutoCAD 2000, the oldest that has a unit and long names of layers.
//! `skeleton` has all that AutoCAD insists on besides the entities.

mod drawing;
mod entity;
mod groups;
mod heights;
mod inventory;
mod layers;
mod lettering;
mod located;
mod plan;
mod print;
mod sheet;
mod skeleton;
mod text;
mod units;

pub(crate) use drawing::write;
pub(crate) use sheet::DxfOptions;

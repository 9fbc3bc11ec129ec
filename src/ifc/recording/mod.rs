//! Records in a file how far its products' shapes reach, and keeps every other byte.
//!
//! An extent becomes a span of the standard's template: two referents that position the product
//! (`referents`), at the places that `span` works out. The product itself is not touched. A
//! property set can say the same for viewers (`sets`).
//!
//! Both say in their descriptions that they were measured. By that a later run finds them
//! (`earlier`), keeps those that still hold, and takes the others away before it adds any. Last,
//! `verify` reads the result back.

mod earlier;
mod file;
mod imported;
mod referents;
mod sets;
mod span;
mod stations;
mod verify;

pub(crate) use crate::ifc::import::add_unlocated_products;
pub(crate) use file::{RecordJob, has_spans, without_spans};
pub(crate) use sets::{ExtentProperties, check_set_name};
pub(crate) use span::MeasuredShape;

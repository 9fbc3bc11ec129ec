//! What makes a model unsound, as far as the data alone shows it.
//!
//! A check of one alignment or element returns its first error, which the caller turns into a
//! [`Fault`], so that the sound rest can be kept. A check of the whole model returns an error that
//! removing parts cannot mend.

mod fault;
mod layouts;
mod located;
mod objects;
mod values;
mod whole;

pub(crate) use fault::Fault;
pub(super) use layouts::check_layouts;
pub(super) use located::check_located;
pub(super) use objects::{check_objects, check_properties};
pub(super) use whole::check_whole;

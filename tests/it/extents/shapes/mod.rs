//! Each kind of shape, against closed forms.
//!
//! Along the x axis, a product's reach is the box around it. Along a diagonal, it also shows the
//! corners that the box hides.

mod curves;
mod faces;
mod faults;
mod mapped;
pub mod notation;
mod profiles;
mod sections;
mod solids;
mod sweeps;

//! Tables as input.

mod design;
mod place;

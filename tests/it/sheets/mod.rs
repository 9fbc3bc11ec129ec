//! Tables as input.

mod adding;
mod editing;
mod intersections;
mod moving;
mod reading;
mod segments;
mod support;

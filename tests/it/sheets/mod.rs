//! Tables as input.

mod adding;
mod editing;
mod intersections;
mod keeping;
mod moving;
mod posts;
mod profiles;
mod reading;
mod segments;
mod support;

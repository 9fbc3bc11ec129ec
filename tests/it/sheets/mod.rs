//! Tables as input.

mod adding;
mod editing;
mod intersections;
mod keeping;
mod layouts;
mod moving;
mod posts;
mod profiles;
mod reading;
mod segments;
mod spellings;
mod support;
mod surveys;
mod workbooks;

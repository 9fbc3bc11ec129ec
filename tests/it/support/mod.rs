//! What the tests share: running the binary, and making files and models.

pub mod common;
pub mod generate;
pub mod step_text;

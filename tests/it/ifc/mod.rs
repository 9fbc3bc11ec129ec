//! IFC: reading, writing, editing and upgrading.

pub mod export;
pub mod import;
mod merge;
pub mod upgrade;

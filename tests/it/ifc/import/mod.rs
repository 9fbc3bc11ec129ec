//! Reading IFC.

pub mod legacy;
mod odd_files;
mod real_files;
mod standard;

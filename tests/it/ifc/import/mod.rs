//! Reading IFC.

mod curves;
mod layouts;
pub mod legacy;
mod odd_files;
mod placements;
mod probes;
mod real_files;
mod stations;
mod units;

//! Reading IFC.

mod counting;
mod cubics;
mod curves;
mod layouts;
pub mod legacy;
mod long_lines;
mod odd_files;
mod parts;
mod placements;
mod probes;
mod real_files;
mod sketches;
mod stations;
mod trimmed;
mod units;
mod weighing;

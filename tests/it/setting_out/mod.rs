//! Stakes, and the tables of layouts that `new` reads back.

mod edits;
mod point_files;
mod round_trips;
mod stakes;
mod stations;
pub mod support;
mod tables;

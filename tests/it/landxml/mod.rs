//! LandXML.

mod chords;
mod counting;
mod documents;
mod half_sine;
mod helpers;
mod plan;
mod point_heights;
mod records;
mod repeats;
mod states;
mod stationed;
mod unaccounted;
mod writing;

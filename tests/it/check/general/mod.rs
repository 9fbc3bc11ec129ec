//! buildingSMART's general rules, each with files that break it and files that come close.

mod crossing;
mod georeferencing;
mod meshes;
mod project;
mod scale;
mod scenario;
mod sets;
mod shapes;
mod structure;
mod wires;

//! Edits of geometry, and moves.

mod geometry;
mod hanging;
mod helpers;
mod polylines;
mod single;

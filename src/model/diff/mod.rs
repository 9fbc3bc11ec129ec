//! What differs between two models, in the user's terms.
//!
//! The objects of the two models are paired by id. Each pair is brought to a canonical form, so
//! that two spellings of one thing are equal, and is then compared field by field. What fields
//! cannot show is measured: how far two alignments lie apart, and how far an element has moved.

mod canonical;
mod compare;
mod deviation;
mod fields;
mod outcome;
mod pairing;
mod words;

pub use outcome::{Change, Deviation, Diff, Difference};

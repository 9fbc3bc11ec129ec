//! What differs between two models, in the user's terms.
//!
//! The exact comparison, in `compare`, pairs the objects of two models by id. Each pair is brought
//! to a `canonical` form, so that two spellings of one thing are equal, and is then compared by its
//! `fields`. What fields cannot show is measured: the `deviation` of two alignments at equal
//! distances, and how far an element has moved. Merges and round trips are judged by this.
//!
//! The comparison of a `revision` adds what an engineer asks of two deliveries:
//!
//! | step | finds |
//! | --- | --- |
//! | `coordinates` | whether the models meet on the map or in their own coordinates |
//! | `counterparts` | which alignment has become which |
//! | `beside` | for a point of one line, the place beside it on the other |
//! | `overlap` | the part of each line that the other runs along |
//! | `stretches` | where in that part the plan, the height or the cant differs |
//! | `line_changes` | all that has changed of one line, as data and as sentences |
//! | `products` | the products that have moved, whatever their ids |

mod beside;
mod canonical;
mod compare;
mod coordinates;
mod counterparts;
mod deviation;
mod fields;
mod findings;
mod line_changes;
mod matching;
mod moves;
mod outcome;
mod overlap;
mod pairing;
mod products;
mod revision;
mod stretches;
mod words;

pub use findings::{
    AlignmentPair, ComparedIn, DifferingStretch, LineAspect, MovedElement, PairedBy, RevisionDiff,
};
pub use outcome::{Change, Deviation, Diff, Difference};
pub use revision::DiffOptions;
#[cfg(feature = "cli")]
pub(crate) use words::length_in_words;

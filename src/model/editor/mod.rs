//! Adding, moving and removing located elements one at a time, each in a time of its own size.
//!
//! A network takes as long to make as the model is large, so a loop that made one for each edit
//! would be quadratic. The editor keeps the last network, which later edits leave right in its
//! curves and mostly in its stations, and notes beside it what has changed.
//!
//! | file | its job |
//! | --- | --- |
//! | `destination` | Where an element is to go, and the move that takes it there |
//! | `links` | Which ids are taken, and what hangs on each element |
//! | `elements` | The edited model, with the index and the distances of each element |
//! | `excerpt` | Moving an element that takes others along, in a model of only those |
//! | `edits` | [`ElementEditor`] |

mod destination;
mod edits;
mod elements;
mod excerpt;
mod links;

pub use destination::Destination;
pub use edits::{ElementEditor, NetworkPart};

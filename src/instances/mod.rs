//! The instances of a STEP file, for programs to read and edit.
//!
//! `source` is the file as it was opened, which never changes, and `overlay` holds the edits.
//! `store` reads the one through the other, and keeps two indices in step with both: `referrers`
//! and that of GlobalIds. Each index is built when it is first needed. An [`Instance`] is a place
//! in the store, and [`ReferenceGraph`] is the store as petgraph sees it.
//!
//! `admission` holds a value against the schema. `editing` and `removal` judge a whole edit before
//! they change the store, so a refusal leaves it as it was. `writing` splices the overlay into the
//! source's bytes. [`StepFile`] is the public face of all of these.

mod admission;
mod editing;
mod fresh_id;
mod instance;
mod key;
mod overlay;
mod reference_graph;
mod referrers;
mod removal;
mod source;
mod step_file;
mod store;
mod writing;

pub use instance::Instance;
pub use key::AttributeKey;
pub use reference_graph::{ReferenceEdge, ReferenceGraph};
pub use removal::Removal;
pub use step_file::StepFile;
pub use {petgraph, rayon};

pub use crate::instance_id::InstanceId;
pub use crate::step::{Header, Value};

#[cfg(doctest)]
#[doc = include_str!("../../docs/graph.md")]
struct ManualExamples;

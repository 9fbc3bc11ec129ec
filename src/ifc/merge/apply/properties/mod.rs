//! Changes property sets.
//!
//! The `writer` takes one object's changes set by set. `members` changes the properties of a set,
//! and leaves those that the model does not show. `attached` keeps track of which sets the object
//! has, and rewrites that once at the end.

mod attached;
mod members;
mod writer;

pub(super) use writer::{DetachedSets, SetWriter};

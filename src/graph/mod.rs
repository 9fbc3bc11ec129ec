//! A document read through its schema: attributes by name, subtypes and inverse references.
//!
//! Nothing is parsed ahead. `types` knows the entity of each instance from its name alone, and
//! `entity` parses an instance each time it is asked for. A record with the wrong number of
//! attributes is read by the edition that `fit` finds for it. `instances` puts these together as
//! the [`Graph`], and a [`Relation`] indexes one kind of relationship from both of its sides.

mod entity;
mod fit;
mod instances;
mod relation;
#[cfg(test)]
mod tests;
mod types;

pub(crate) use entity::Entity;
pub(crate) use instances::Graph;
pub(crate) use relation::{Link, Relation};

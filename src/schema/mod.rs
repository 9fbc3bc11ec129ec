//! What each IFC edition declares: entities, attributes and types. The facts are in `grammar/schemas`.

mod edition;
mod entity;
mod table;
#[cfg(test)]
mod tests;
mod types;

pub(crate) use edition::Edition;
pub(crate) use entity::{Attribute, EntityType};
pub(crate) use table::Schema;
#[cfg(test)]
pub(crate) use types::AggregateKind;
pub(crate) use types::{Aggregate, Definition, NamedType, Type};

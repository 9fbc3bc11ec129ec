//! What each IFC edition declares: entities, attributes and types.
//!
//! The facts are text tables in `grammar/schemas`, embedded in the binary. Loading an edition reads
//! only the names in them, so that a small job starts at once. The attributes of an entity and the
//! definition of a type are parsed when they are first asked for.
//!
//! The crate reads the declarations themselves. `handles` is the public view of them, in which
//! every name is resolved.

mod declarations;
mod edition;
mod handles;
mod name;
mod suggestion;
#[cfg(test)]
mod tests;
mod types;

pub(crate) use declarations::{EntityType, Schema};
pub(crate) use edition::Edition;
pub use handles::{
    AggregateType, DataType, IfcSchema, SchemaAttribute, SchemaEntity, SchemaInverse, SchemaType,
};
pub(crate) use suggestion::undeclared;
pub use types::AggregateKind;
pub(crate) use types::{Aggregate, Attribute, Inverse, NamedType, Type, TypeDeclaration};

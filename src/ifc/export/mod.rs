//! The model to IFC4X3_ADD2.
//!
//! [`lower`] first restates the model in IFC's terms, as objects and the links between them. Each
//! part of that is then described as a [`node::Node`], a tree of instances with named attributes,
//! and handed to a [`store::Store`], which numbers the instances. An export's store is a stream of
//! text. A merge and an upgrade give the same nodes to the editor of an existing file, so there is
//! one mapping for all three.

pub(super) mod context;
mod file;
mod fitting_property;
pub(super) mod gaps;
pub(super) mod layouts;
pub(super) mod links;
pub(super) mod lower;
pub(super) mod map;
pub(super) mod marker;
pub(super) mod measures;
pub(super) mod node;
pub(super) mod part_ids;
pub(super) mod placement;
pub(super) mod project;
pub(super) mod properties;
mod property_unit;
pub(super) mod review;
pub(super) mod segments;
pub(super) mod shape_instances;
pub(super) mod shapes;
mod shared_sets;
pub(super) mod store;
mod stream;
mod units;

pub(crate) use file::ExportOptions;

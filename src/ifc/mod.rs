//! The mapping between IFC and the model.
//!
//! `import` reads a model from a file of any edition, and `export` writes a model as a new file.
//! `merge` writes a model's edits into the file that it came from, and `upgrade` brings a whole
//! file to the current edition. These two build on both `import` and `export`, and change their
//! file through `edit`.

mod added_units;
mod along;
mod axes;
pub(crate) mod deprecated;
mod edit;
pub(crate) mod epsg_names;
mod export;
mod extension;
mod header;
pub(crate) mod header_policy;
mod import;
mod link_kind;
mod merge;
mod new_header;
pub(crate) mod recording;
pub(crate) mod standard_sets;
mod unaccounted;
mod unit_definition;
mod units;
mod upgrade;
pub(crate) mod vocabulary;

pub(crate) use along::instances_along;
pub use axes::Axes;
pub(crate) use export::ExportOptions;
pub(crate) use header::{edition_of, entity_counts, exporter, schema_label};
pub(crate) use import::{
    CurveReader, LocalProduct, LocalStanding, Mesh, Origins, PlacedProduct, PropertyScope,
    ShapeSpline, ShapedProducts, import, import_as_stated, local_products, with_shaped_products,
};
pub(crate) use link_kind::{LinkKind, property_definitions};
pub(crate) use merge::{MergeOptions, merge};
pub(crate) use new_header::{empty_file, time_stamp};
pub(crate) use unaccounted::{Unaccounted, unaccounted};
pub(crate) use unit_definition::read_scale;
pub(crate) use units::FileUnits;
pub(crate) use upgrade::upgrade;

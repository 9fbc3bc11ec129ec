//! From where to where shapes reach along an alignment.
//!
//! | file | its job |
//! | --- | --- |
//! | `reach/` | The distances and offsets of one shape along one plan |
//! | `lines` | Which of several alignments a shape takes |
//! | `products` | The products of an IFC file or of a model, with their shapes |
//! | `crossing` | From the file's coordinates to those of another file's alignments |
//! | `measure`, `assemblies` | Each product's own shape, and then the sums of parts |
//! | `row`, `options` | The result and the job, as callers see them |
//! | `record/` | Extents as linear locations |

mod assemblies;
mod crossing;
mod lines;
mod measure;
mod options;
mod products;
mod reach;
mod record;
mod row;

pub use options::{ExtentsOptions, extents};
#[cfg(feature = "cli")]
pub(crate) use record::MeasuredFile;
pub use record::{RecordOptions, Recording};
pub use row::{Extent, Extents};

//! The model in IFC's terms: objects and the links between them, with whatever IFC needs added.
//!
//! An export writes all of it. A merge lowers the base's model too, and writes the difference. The
//! added objects have ids that are derived from their owners', so they match up between the two.

mod alignments;
mod geometry;
mod kept;
mod located;
mod lowered;
mod object;
mod plain;
mod positions;
mod stations;
mod structure;
mod types;

pub(crate) use geometry::{AlignmentShape, CurveKey, LinearLocation, ObjectGeometry};
pub(crate) use lowered::Lowered;
pub(crate) use object::LoweredObject;

use crate::error::Result;
use crate::model::Network;
use crate::report::Report;

/// Restates a model in IFC's terms. The objects and links are written in the order of these steps.
pub(crate) fn lower<'m>(network: &Network<'m>, report: &mut Report) -> Result<Lowered<'m>> {
    let model = network.model;
    let mut lowered = Lowered::new(model.project.global_id);
    types::add_types(&mut lowered, model, report)?;
    plain::add_plain_elements(&mut lowered, model, report)?;
    alignments::add_alignments(&mut lowered, network, report)?;
    located::add_located_elements(&mut lowered, network, report)?;
    structure::link_sources(&mut lowered, model);
    structure::link_parents(&mut lowered, model)?;
    types::link_types(&mut lowered, model);
    kept::mark_kept_objects(&mut lowered, network);
    Ok(lowered)
}

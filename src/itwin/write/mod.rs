//! The model as props, in an order that an iModel can insert.
//!
//! ```text
//! structure → types → elements → alignments → referents
//! ```
//!
//! Each step reads the model through a [`PropsContext`], and adds to one [`PropsFile`]. Except for
//! `mainVertical`, an element comes after those that it refers to, so referents, which are children
//! of alignments, are last.

mod alignments;
mod asset_data;
mod context;
mod curves;
mod elements;
mod geolocation;
mod layouts;
mod locations;
mod order;
mod output;
mod plan_path;
mod profile_path;
mod referents;
mod restate;
mod sets;
mod shapes;
mod structure;

use std::io::Write;

use self::context::PropsContext;
use self::output::PropsFile;
use self::shapes::ShapeDrawer;
use crate::error::{Error, Result};
use crate::model::{Network, RepeatCost};
use crate::report::Report;

/// Writes the file. `tolerance` is how far, in metres, an approximated or stroked curve may be off.
pub(crate) fn write(
    network: &Network<'_>,
    tolerance: f64,
    out: &mut dyn Write,
    report: &mut Report,
) -> Result<()> {
    if !(tolerance > 0.0 && tolerance.is_finite()) {
        return Err(Error::query(format_args!(
            "the tolerance is {tolerance}, not a positive length"
        )));
    }
    network.check_repeats(RepeatCost {
        copies: layouts::PATH_COPIES,
        stroke_tolerance: Some(tolerance),
    })?;
    let mut file = PropsFile::default();
    let structure = structure::add(network.model, &mut file)?;
    let context = PropsContext::new(network, tolerance, structure);
    elements::add_types(&context, &mut file);
    let mut drawer = ShapeDrawer::new();
    elements::add_elements(&context, &mut drawer, &mut file, report);
    alignments::add(&context, &mut file, report)?;
    referents::add(&context, &mut drawer, &mut file, report);
    file.write(tolerance, &geolocation::members(network, report), out)
        .map_err(|cause| Error::io("write the props", &cause))
}

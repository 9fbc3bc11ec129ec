//! Props to the model, whoever wrote them.
//!
//! ```text
//! dump → project → groups → alignments → located → elements
//!      → references, distances, exact_locations, stations, caches, geolocation
//! ```
//!
//! `dump` indexes the file, and later steps see its props as [`instance::EcInstance`]s. `groups`
//! finds what has a linear location. The three steps that then read objects note in an
//! [`Inventory`] what they have used and what they refer to, so that `elements` reads only what the
//! model needs. The steps of the second line need the whole model.

mod alignments;
mod aspects;
mod asset_data;
mod caches;
mod curves;
mod distances;
mod dump;
mod elements;
mod exact_locations;
mod exact_plans;
mod geolocation;
mod groups;
mod horizontal;
mod instance;
mod inventory;
mod lifts;
mod located;
mod object;
mod paths;
mod project;
mod references;
mod segments;
mod split;
mod stations;
mod vertical;

use self::dump::Dump;
use self::inventory::Inventory;
use crate::error::{Error, Result};
use crate::model::{Fault, Model};
use crate::report::Report;

/// Reads a file. `make_sound` validates the model, and gets a function that points a fault at the
/// props that it came from.
pub(crate) fn read(
    text: &str,
    report: &mut Report,
    make_sound: impl FnOnce(&mut Model, &mut Report, &dyn Fn(Fault) -> Error) -> Result<()>,
) -> Result<Model> {
    let dump = Dump::parse(text, report)?;
    let mut model = project::empty_model(&dump, report)?;
    let groups = groups::find(&dump, report);
    let mut inventory = Inventory::new(model.project.global_id, &groups);
    model.alignments = alignments::read(&dump, &mut inventory, report);
    model.located_elements = located::read(&groups, &mut inventory, report);
    elements::read(&dump, &mut model, &mut inventory, report);
    references::drop_dangling(&mut model, &inventory, report);
    elements::report_unused(&dump, &inventory, report);
    distances::settle(&mut model, &inventory, report);
    exact_locations::restore(&mut model, &inventory, report);
    stations::remove_implied(&mut model, &inventory);
    exact_locations::settle(&mut model, &inventory, report);
    caches::compare(&mut model, &inventory, report);
    geolocation::settle(&dump, &mut model, report);
    make_sound(&mut model, report, &|fault| inventory.locate(fault))?;
    Ok(model)
}

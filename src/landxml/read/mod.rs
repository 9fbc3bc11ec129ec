//! LandXML to the model.
//!
//! `header` reads what holds for the whole file. `alignments` then takes each `Alignment` from our
//! own record if that is still valid, and otherwise has `alignment` put it together from its
//! `plan`, `stations`, `profile` and `cant`. The last two find their distances through `axis`.

mod alignment;
mod alignments;
mod axis;
mod cant;
mod chord_stations;
mod header;
mod measure;
mod plan;
mod points;
mod profile;
mod restated;
mod source;
mod stations;
mod tolerance;

pub(super) use alignments::FOREIGN_FEATURES;

use super::element::XmlElement;
use super::units::XmlUnits;
use super::{encoding, scan};
use crate::error::Result;
use crate::model::Model;
use crate::report::Report;

/// A model, and what its file says of itself.
pub(crate) struct Imported {
    pub(crate) model: Model,
    pub(crate) edition: Option<String>,
    pub(crate) exporter: Option<String>,
}

/// Reads a file. An unsound alignment is left out, and recorded as skipped in `report`.
pub(crate) fn read(bytes: &[u8], report: &mut Report) -> Result<Imported> {
    let text = encoding::decode(bytes, report);
    let root = scan::scan(&text, report)?;
    read_tree(&root, report)
}

/// Reads the tree that a scan has made of a file.
pub(super) fn read_tree(root: &XmlElement<'_>, report: &mut Report) -> Result<Imported> {
    let units = XmlUnits::read(root, report)?;
    let mut model = header::empty_model(root, units, report);
    for record in alignments::read(root, units, model.map_conversion.as_ref(), report) {
        model.alignments.push(record.alignment);
        model.located_elements.extend(record.stations);
    }
    let first = model.alignments.first();
    let first = first.map(|first| first.global_id).unwrap_or_default();
    model.baseline.original = model.project.global_id.is_nil();
    model.project.global_id = model.project.global_id.or_else(|| first.derive("project"));
    Ok(Imported {
        model,
        edition: header::edition(root),
        exporter: header::exporter(root),
    })
}

//! The rules on entities, by subject: a row for each, and a function for each that has no pattern.

mod curves;
mod objects;
mod placements;
mod profiles;
mod properties;
mod property_sets;
mod representations;
mod resources;
mod solids;
mod splines;
mod structures;
mod styles;
mod surfaces;
mod topology;
mod units;

use super::demand::{LinkRow, RecordRow};

pub(super) const RECORD_ROWS: &[&[RecordRow]] = &[
    curves::ROWS,
    objects::ROWS,
    placements::ROWS,
    profiles::ROWS,
    properties::ROWS,
    property_sets::ROWS,
    representations::ROWS,
    resources::ROWS,
    solids::ROWS,
    splines::ROWS,
    structures::ROWS,
    styles::ROWS,
    surfaces::ROWS,
    topology::ROWS,
    units::ROWS,
];

pub(super) const LINK_ROWS: &[&[LinkRow]] = &[
    objects::LINK_ROWS,
    placements::LINK_ROWS,
    property_sets::LINK_ROWS,
    representations::LINK_ROWS,
    units::LINK_ROWS,
];

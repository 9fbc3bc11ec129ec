//! The table of every warning: its code, its level, what it means, and what to do about it.
//!
//! A meaning says what was found and which reading was taken, and holds for every place that raises
//! the code. A code that several formats share has one row, in the group where it first arises.
//!
//! After a change to a row, `UPDATE_DOCS=1 cargo test` refreshes `docs/warnings.md`. A new row also
//! needs a test in `tests/it/warning`.

mod crs;
mod dxf;
mod exchange;
mod export;
mod extents;
mod geojson;
mod ifc_alignments;
mod ifc_placements;
mod ifc_records;
mod itwin;
mod landxml_reading;
mod landxml_writing;
mod merge;
mod merge_origin;
mod model;
mod placing;
mod queries;
mod recording;
mod revise;
mod setting_out;
mod shapes;
mod sheets;
mod step;
mod survey;
mod upgrade;

/// The groups of rows, in the order of the manual.
#[cfg(test)]
pub(super) const GROUPS: &[super::code::WarningGroup] = &[
    step::GROUP,
    ifc_records::GROUP,
    ifc_alignments::GROUP,
    ifc_placements::GROUP,
    model::GROUP,
    export::GROUP,
    exchange::GROUP,
    merge::GROUP,
    merge_origin::GROUP,
    upgrade::GROUP,
    landxml_reading::GROUP,
    landxml_writing::GROUP,
    itwin::GROUP,
    crs::GROUP,
    geojson::GROUP,
    dxf::GROUP,
    sheets::GROUP,
    setting_out::GROUP,
    revise::GROUP,
    placing::GROUP,
    survey::GROUP,
    shapes::GROUP,
    extents::GROUP,
    recording::GROUP,
    queries::GROUP,
];

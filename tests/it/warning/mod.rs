//! A test for each row of the table of warnings, in a file for each group of rows.
//!
//! A case is a function that is named after its code. It runs one job on a sound input and on a
//! flawed twin, asserts the reading that the warning promises, and returns both results. Listing it
//! in `cases!` makes the test, which asserts that the flawed twin alone raises the code. So a row
//! counts as tested only if its warning is really raised.

mod crs;
mod dxf;
mod exchange;
mod export;
mod extents;
mod geojson;
mod ifc_alignments;
mod ifc_placements;
mod ifc_records;
pub mod inputs;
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
mod twins;
mod upgrade;

use std::collections::BTreeSet;

use crate::support::common::root;

const CASES: &[&[&str]] = &[
    exchange::CASES,
    merge_origin::CASES,
    step::CASES,
    ifc_records::CASES,
    ifc_alignments::CASES,
    ifc_placements::CASES,
    model::CASES,
    export::CASES,
    merge::CASES,
    upgrade::CASES,
    landxml_reading::CASES,
    landxml_writing::CASES,
    itwin::CASES,
    crs::CASES,
    geojson::CASES,
    dxf::CASES,
    sheets::CASES,
    setting_out::CASES,
    revise::CASES,
    placing::CASES,
    survey::CASES,
    shapes::CASES,
    extents::CASES,
    recording::CASES,
    queries::CASES,
];

/// The table is private, so its codes come from the page that a unit test holds to it.
#[test]
fn every_row_of_the_table_has_a_case() {
    let page = std::fs::read_to_string(root().join("docs/warnings.md")).unwrap();
    let rows: BTreeSet<String> = page
        .lines()
        .filter_map(|line| line.strip_prefix("| `")?.split('`').next())
        .map(str::to_owned)
        .collect();
    let cases: BTreeSet<String> = CASES.concat().into_iter().map(twins::code_of).collect();
    let unmatched: Vec<_> = rows.symmetric_difference(&cases).collect();
    assert!(
        unmatched.is_empty(),
        "a row with no case, or a case with no row: {unmatched:?}"
    );
}

//! Markers, properties and elevations of placed products.

use chainage::{PlaceOptions, Report, Sheet};

use super::inputs::{gradient, with_profile};
use super::twins::{Reported, Twins, cases};

cases! { elevation_far_from_profile, no_properties }

/// The heights of the products that a table has added to a level line at height 200.
struct PlacedHeights {
    heights: Vec<f64>,
    report: Report,
}

impl Reported for PlacedHeights {
    fn report(&self) -> &Report {
        &self.report
    }
}

fn place(options: &PlaceOptions, table: &str) -> PlacedHeights {
    let mut model = with_profile(vec![gradient(0.0, 400.0, 200.0, 0.0)]);
    let sheet = Sheet::from_reader(table.as_bytes(), "table");
    let report = options.place(&mut model, sheet).unwrap().report;
    let placements = model.network().unwrap().placements();
    let heights = placements
        .iter()
        .map(|one| one.at.frame.origin[2])
        .collect();
    PlacedHeights { heights, report }
}

fn elevation_far_from_profile() -> Twins<PlacedHeights> {
    let tables = Twins::by_edit("distance,elevation\n10,202\n", "202", "2");
    let twins = tables.map(|table| place(&PlaceOptions::default(), &table));
    assert_eq!(twins.flawed.heights, [2.0]);
    twins
}

fn no_properties() -> Twins<PlacedHeights> {
    let options = PlaceOptions::default().with_property_set("Signs");
    let tables = Twins::by_edit("distance,Legend\n10,Stop\n", "Legend", "Label");
    let twins = tables.map(|table| place(&options, &table));
    assert_eq!(twins.flawed.heights, [200.0]);
    twins
}

//! Stakes and curve tables.

use chainage::{
    HorizontalKind, MapConversion, Model, Report, SegmentOptions, SegmentTable, Stakeout,
    StakeoutOptions,
};

use super::twins::{Reported, Twins, cases};
use crate::setting_out::support::{
    Printed, assert_same_line, build, plan_of, point, segments, segments_mut, swaying, track,
    try_table,
};
use crate::support::common::assert_near;

cases! {
    stake_past_centre, points_approximate, map_scaled, rows_follow, derived_cell, stale_cells,
    other_stations, sway_without_cant,
}

impl Reported for Stakeout {
    fn report(&self) -> &Report {
        &self.report
    }
}

impl Reported for SegmentTable {
    fn report(&self) -> &Report {
        &self.report
    }
}

/// The model that printed tables make.
struct Rebuilt {
    model: Model,
    report: Report,
}

impl Reported for Rebuilt {
    fn report(&self) -> &Report {
        &self.report
    }
}

fn rebuild(tables: &[Printed]) -> Rebuilt {
    let (model, report) = build(tables);
    Rebuilt { model, report }
}

/// A table of the track's plan as it is printed, and with one cell edited.
fn edit_plan(kind: &str, row: usize, column: &str, value: f64) -> Twins<Rebuilt> {
    let table = Printed::of(&track(), kind);
    Twins::new(table.clone(), table.edit(row, column, value)).map(|table| rebuild(&[table]))
}

fn stake_past_centre() -> Twins<Stakeout> {
    let model = plan_of(&[(HorizontalKind::CircularArc, 10.0, 20.0)]);
    let twins = Twins::new(25.0, -25.0).map(|offset| {
        let options = StakeoutOptions::default().with_offsets([offset]);
        Stakeout::new(model.network().unwrap().centrelines(), &options).unwrap()
    });
    assert_near([twins.flawed.stakes[0].y], [2025.0], 1e-9);
    twins
}

fn points_approximate() -> Twins<SegmentTable> {
    let twins = Twins::by_change(track(), |model| {
        segments_mut(model)[4].start_point[1] += 0.01
    });
    assert_same_line(
        &rebuild(&[Printed::of(&twins.flawed, "pi")]).model,
        &twins.flawed,
        0.01,
    );
    twins.map(|model| try_table(&model, "pi", &SegmentOptions::default()).unwrap())
}

fn map_scaled() -> Twins<SegmentTable> {
    let twins = Twins::by_change(MapConversion::default(), |map| map.scale = [0.5; 3])
        .map(|map| SegmentOptions::default().with_map(map));
    assert_eq!(
        Printed::with(&track(), "pi", &twins.flawed).number(1, "radius"),
        300.0
    );
    twins.map(|options| try_table(&track(), "pi", &options).unwrap())
}

fn rows_follow() -> Twins<Rebuilt> {
    let twins = edit_plan("horizontal", 0, "length", 310.0);
    assert_near(
        segments(&twins.flawed.model)[1].start_point,
        [1310.0, 2000.0],
        1e-9,
    );
    twins
}

fn derived_cell() -> Twins<Rebuilt> {
    let twins = edit_plan("pi", 1, "tangent_in", 200.0);
    assert_same_line(&twins.flawed.model, &track(), 1e-8);
    twins
}

fn stale_cells() -> Twins<Rebuilt> {
    let twins = edit_plan("pi", 1, "radius", 700.0);
    assert_eq!(segments(&twins.flawed.model)[2].start_radius, 700.0);
    twins
}

fn other_stations() -> Twins<Rebuilt> {
    let twins = Twins::new(5000, 5100).map(|start| {
        let plan = Printed::of(&track(), "pi").edit(0, "station", start);
        rebuild(&[plan, Printed::of(&track(), "pvi")])
    });
    assert_near([point(&twins.flawed.model, 100.0).z.unwrap()], [52.0], 1e-9);
    twins
}

fn sway_without_cant() -> Twins<Rebuilt> {
    let tables = ["horizontal", "cant"].map(|kind| Printed::of(&swaying(), kind));
    let twins = Twins::new(&tables[..], &tables[..1]).map(rebuild);
    assert_same_line(&twins.flawed.model, &swaying(), 1e-4);
    twins
}

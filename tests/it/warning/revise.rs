//! Revising an alignment.

use chainage::{
    Format, MapConversion, Model, ProductMode, ReadOptions, Reading, ReplaceOptions, Report,
    RestationOptions, ReverseOptions, Revised,
};

use super::twins::{Reported, Twins, cases};
use crate::revise::extract::yard;
use crate::revise::reverse::with_cable;
use crate::revise::support::{marker, merged, stations, straight, with};
use crate::support::common::{Desk, read, written};

cases! {
    far_geometry, opposite_geometry, stations_replaced, equation_kept, post_keeps_name,
    coordinates_assumed, systems_differ, id_taken, name_taken, flaw_elsewhere, curve_copied,
    sweeps_follow,
}

impl Reported for Revised {
    fn report(&self) -> &Report {
        &self.report
    }
}

/// The report of a job that gives nothing else.
struct OnlyReport(Report);

impl Reported for OnlyReport {
    fn report(&self) -> &Report {
        &self.0
    }
}

fn line() -> Model {
    straight([0.0, 0.0], 400.0)
}

fn beside() -> Model {
    let mut model = straight([0.0, 5.0], 400.0);
    model.alignments[0].name = Some("Beside".into());
    model
}

fn replaced(design: Model) -> Revised {
    line()
        .replace_geometry(None, &design, &with(ProductMode::Follow))
        .unwrap()
}

fn added(source: Model) -> Revised {
    line().add_alignments(&source, &[]).unwrap()
}

fn far_geometry() -> Twins<Revised> {
    Twins::new(beside(), straight([0.0, 5000.0], 400.0)).map(replaced)
}

fn opposite_geometry() -> Twins<Revised> {
    let reverse = |model: &mut Model| drop(model.reverse(None, &ReverseOptions::default()));
    Twins::by_change(beside(), reverse).map(replaced)
}

fn stations_replaced() -> Twins<Revised> {
    Twins::by_change(beside(), |it| it.alignments[0].start_station = Some(900.0)).map(replaced)
}

fn equation_kept() -> Twins<Revised> {
    Twins::new(None, Some(900.0)).map(|station| {
        let mut model = line();
        marker(&mut model, "Marker", 100.0, station);
        let options = RestationOptions::default().with_start_station(50.0);
        let revised = model.restation(None, &options).unwrap();
        assert_eq!(stations(&model, [100.0]), [station.unwrap_or(150.0)]);
        revised
    })
}

fn post_keeps_name() -> Twins<Revised> {
    Twins::new("0+100", "km 0.1").map(|name| {
        let mut model = line();
        marker(&mut model, name, 100.0, None);
        model.reverse(None, &ReverseOptions::default()).unwrap()
    })
}

fn coordinates_assumed() -> Twins<Revised> {
    let mut map = MapConversion::new("EPSG:25832");
    map.origin = [5e5, 56e5, 0.0];
    Twins::by_change(beside(), |it| it.map_conversion = Some(map)).map(added)
}

fn systems_differ() -> Twins<Revised> {
    Twins::new("Site grid", "Old grid").map(|name| {
        let (mut model, mut source) = (line(), beside());
        model.map_conversion = Some(MapConversion::new("Site grid"));
        source.map_conversion = Some(MapConversion::new(name));
        model.add_alignments(&source, &[]).unwrap()
    })
}

fn id_taken() -> Twins<Revised> {
    let taken = line().alignments[0].global_id;
    let twins = Twins::by_change(beside(), |it| it.alignments[0].global_id = taken).map(added);
    assert_ne!(twins.flawed.alignments, [taken]);
    twins
}

fn name_taken() -> Twins<Revised> {
    Twins::by_change(beside(), |it| it.alignments[0].name = Some("Line".into())).map(added)
}

fn flaw_elsewhere() -> Twins<Reading> {
    let text = written(&yard(), Format::Json);
    Twins::by_edit(&text, "\"length\": 77.0", "\"length\": -77.0").map(|text| {
        let desk = Desk::new();
        let path = desk.write("yard.json", text).path("yard.json");
        ReadOptions::default()
            .read_alignments(path, &["Line"])
            .unwrap()
    })
}

fn curve_copied() -> Twins<OnlyReport> {
    Twins::new(ProductMode::Follow, ProductMode::Stay).map(|products| {
        let mut model = read(with_cable()).model;
        let mut design = model.clone();
        design.alignments[0].placement.origin[0] += 1.0;
        model
            .replace_geometry(None, &design, &with(products))
            .unwrap();
        OnlyReport(merged(&model, &with_cable()).1)
    })
}

fn sweeps_follow() -> Twins<OnlyReport> {
    Twins::new(with(ProductMode::Follow), ReplaceOptions::default()).map(|options| {
        let mut model = read(with_cable()).model;
        let mut design = model.clone();
        design.alignments[0].placement.origin[0] += 1.0;
        model.replace_geometry(None, &design, &options).unwrap();
        OnlyReport(merged(&model, &with_cable()).1)
    })
}

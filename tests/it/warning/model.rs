//! What is odd about a model, whichever format it came from.

use chainage::{AlignmentStation, Format, LocatedClass, Model, Reading};

use super::inputs::{
    EXACT, add, add_product, assert_height, assert_in_plan, eastward, frame_of, gradient, line,
    point, with_cant, with_plan, with_profile,
};
use super::twins::{Twins, cases};
use crate::support::common::{assert_near, read, written};

cases! {
    no_alignments, plan_gap, plan_kink, profile_gap, profile_in_stations, impossible_cant,
    incoming_station, beyond_end, cant_outside, overhang, plan_corner,
}

/// Reads `model` from its model file.
fn reread(model: Model) -> Reading {
    read(written(&model, Format::Json))
}

/// Reads 100 m eastwards from the origin, and 100 m more from `start` in `direction`.
fn two_lines(start: [f64; 2], direction: f64) -> Reading {
    reread(with_plan(vec![
        line([0.0; 2], 0.0, 100.0),
        line(start, direction, 100.0),
    ]))
}

fn no_alignments() -> Twins<Reading> {
    Twins::new(eastward(), Model::new("Project")).map(reread)
}

fn plan_gap() -> Twins<Reading> {
    let twins = Twins::new(0.0009, 0.0011).map(|gap| two_lines([100.0, gap], 0.0));
    assert_in_plan(point(&twins.flawed.model, 150.0), [150.0, 0.0011]);
    twins
}

fn plan_kink() -> Twins<Reading> {
    let twins = Twins::new(0.0009, 0.0011).map(|kink| two_lines([100.0, 0.0], kink));
    assert_near(
        [point(&twins.flawed.model, 150.0).direction],
        [0.0011],
        1e-12,
    );
    twins
}

fn plan_corner() -> Twins<Reading> {
    let twins = Twins::new(0.0, 1.0).map(|turn: f64| {
        let (sin, cos) = turn.sin_cos();
        reread(with_plan(vec![
            line([0.0; 2], 0.0, 100.0),
            line([100.0, 0.0], turn, 1.0),
            line([100.0 + cos, sin], 0.0, 100.0),
        ]))
    });
    assert!(twins.flawed.report.warnings().iter().all(|it| it.is_note()));
    twins
}

#[test]
fn a_profile_that_is_mostly_off_the_plan_is_warned_of() {
    Twins::new(500.0, 400_000.0)
        .map(|length| reread(with_profile(vec![gradient(0.0, length, 10.0, 0.01)])))
        .assert_raises("profile-outside");
}

#[test]
fn a_profile_from_the_start_station_is_doubted_even_if_it_ends_with_the_plan() {
    let twins = Twins::new(0.0, 100.0).map(|station| {
        let mut model = with_profile(vec![gradient(100.0, 300.0, 10.0, 0.01)]);
        model.alignments[0].start_station = Some(station);
        reread(model)
    });
    twins.assert_raises("profile-in-stations");
}

fn profile_gap() -> Twins<Reading> {
    let twins = Twins::new(12.0009, 12.0011).map(|height| {
        let rising = gradient(0.0, 200.0, 10.0, 0.01);
        reread(with_profile(vec![
            rising,
            gradient(200.0, 200.0, height, 0.0),
        ]))
    });
    assert_height(point(&twins.flawed.model, 300.0), 12.0011);
    twins
}

fn profile_in_stations() -> Twins<Reading> {
    let twins = Twins::new(0.0, 100.0).map(|start| {
        let mut model = with_profile(vec![gradient(start, 400.0, 10.0, 0.01)]);
        model.alignments[0].start_station = Some(100.0);
        reread(model)
    });
    assert_height(point(&twins.flawed.model, 100.0), 10.0);
    twins
}

fn cant_outside() -> Twins<Reading> {
    let twins = Twins::new(0.0, 150.0).map(|start| {
        let mut model = with_cant([0.0, 0.12]);
        model.alignments[0].cant.as_mut().unwrap().segments[0].start_distance = start;
        reread(model)
    });
    assert_eq!(point(&twins.flawed.model, 100.0).cant, None);
    twins
}

fn overhang() -> Twins<Reading> {
    let twins = Twins::new(500.0, 300.0)
        .map(|length| reread(with_profile(vec![gradient(-10.0, length, 10.0, 0.01)])));
    assert_height(point(&twins.flawed.model, 90.0), 11.0);
    twins
}

fn impossible_cant() -> Twins<Reading> {
    let twins = Twins::new([0.0, 0.12], [0.0, 120.0])
        .map(with_cant)
        .map(reread);
    let cant = twins.flawed.model.alignments[0].cant.as_ref();
    assert_eq!(cant.unwrap().segments[0].right(), [120.0; 2]);
    twins
}

fn incoming_station() -> Twins<Reading> {
    let twins = Twins::new(100.009, 100.011).map(|incoming| {
        let mut equation = AlignmentStation::new(500.0);
        equation.incoming_station = Some(incoming);
        let mut model = eastward();
        add(
            &mut model,
            "Equation",
            LocatedClass::AlignmentStation(equation),
            100.0,
        );
        reread(model)
    });
    let stations = [50.0, 150.0].map(|distance| point(&twins.flawed.model, distance).station);
    assert_eq!(stations, [50.0, 550.0]);
    twins
}

fn beyond_end() -> Twins<Reading> {
    let twins = Twins::new(400.0, 450.0).map(|distance| {
        let mut model = with_profile(vec![gradient(0.0, 400.0, 10.0, 0.01)]);
        add_product(&mut model, "Buffer", distance);
        reread(model)
    });
    assert_near(
        frame_of(&twins.flawed.model, "Buffer").origin,
        [450.0, 0.0, 14.5],
        EXACT,
    );
    twins
}

#[test]
fn repeats_of_a_kind_are_counted_under_its_first_case() {
    let mut model = eastward();
    for (name, distance) in [("First", 410.0), ("Second", 420.0), ("Third", 430.0)] {
        add_product(&mut model, name, distance);
    }
    let report = reread(model).report;
    let warnings: Vec<_> = report.warnings().iter().collect();
    assert_eq!((warnings.len(), warnings[0].repeats()), (1, 2));
    assert!(warnings[0].first().message().contains("'First'"));
    assert!(warnings[0].to_string().ends_with("(and 2 more like it)"));
}

#[test]
fn the_station_at_the_start_needs_no_profile() {
    let twins = Twins::new(0.0, 20.0).map(|distance| {
        let mut model = with_profile(vec![gradient(50.0, 350.0, 10.0, 0.01)]);
        let class = LocatedClass::AlignmentStation(AlignmentStation::default());
        add(&mut model, "Station", class, distance);
        reread(model)
    });
    twins.assert_raises("beyond-end");
}

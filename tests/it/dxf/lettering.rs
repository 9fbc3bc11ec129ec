//! Station ticks and main points.

use std::f64::consts::TAU;

use chainage::{
    AlignmentStation, Format, HorizontalKind, LocatedClass, LocatedElement, Model, Unit,
    WriteOptions,
};

use super::reader::{Drawing, at, bend, rising};
use crate::support::common::assert_near;

/// The x of each tick along a line that runs east.
fn ticks(drawing: &Drawing) -> Vec<f64> {
    let ticks = drawing.on("A-Stations").into_iter();
    ticks
        .map(|tick| (tick.number(10) * 1e6).round() / 1e6)
        .collect()
}

fn every(step: f64) -> WriteOptions {
    WriteOptions::default().with_station_step(step)
}

fn add_equation(model: &mut Model, distance: f64, ahead: AlignmentStation) {
    let (class, along) = (
        LocatedClass::AlignmentStation(ahead),
        model.alignments[0].global_id,
    );
    let referent = LocatedElement::new("Break", class, along, at(distance));
    model.located_elements.push(referent);
}

#[test]
fn ticks_are_at_round_stations_with_a_label_every_hundred() {
    let mut model = bend(150.0, 0.0);
    model.alignments[0].start_station = Some(-30.0);
    let drawing = Drawing::of(&model);
    assert_eq!(
        ticks(&drawing),
        [10.0, 30.0, 50.0, 70.0, 90.0, 110.0, 130.0, 150.0]
    );
    assert_eq!(drawing.texts_on("A-Station labels"), ["0+000", "0+100"]);
    let chosen = Drawing::with(&model, every(62.5));
    assert_eq!(chosen.texts_on("A-Station labels"), ["0+000", "0+062.5"]);
}

#[test]
fn stations_in_feet_are_hundreds_of_the_models_own_foot() {
    let foot = 1200.0 / 3937.0;
    let mut model = bend(210.0 * foot, 0.0);
    model.units.length = Unit::us_survey_foot();
    model.alignments[0].start_station = Some(100_000.0 * foot);
    let drawing = Drawing::of(&model);
    assert_eq!(ticks(&drawing), [0.0, 50.0, 100.0, 150.0, 200.0]);
    assert_eq!(
        drawing.texts_on("A-Station labels"),
        ["1000+00", "1001+00", "1002+00"]
    );
}

#[test]
fn ticks_follow_equations_and_falling_stations() {
    let mut model = bend(400.0, 0.0);
    add_equation(&mut model, 100.0, AlignmentStation::new(1000.0));
    let mut falling = AlignmentStation::new(530.0);
    falling.decreasing = true;
    add_equation(&mut model, 250.0, falling);
    let drawing = Drawing::with(&model, every(100.0));
    assert_eq!(ticks(&drawing), [0.0, 100.0, 200.0, 280.0, 380.0]);
    let labels = ["0+000", "1+000", "1+100", "0+500", "0+400"];
    assert_eq!(drawing.texts_on("A-Station labels"), labels);
    let names = drawing.texts_on("A-Main point labels");
    assert_eq!(names[1..3], ["EQ BK 0+100.000", "EQ AH 1+000.000"]);
}

#[test]
fn main_points_are_named_and_their_labels_keep_apart() {
    let mut model = bend(300.0, 0.0);
    let plan = model.alignments[0].horizontal.as_mut().unwrap();
    plan.append(HorizontalKind::CircularArc, 0.5, 1e5).unwrap();
    model.alignments[0].main_vertical = rising(&[[0.0, 300.5]]);
    let drawing = Drawing::of(&model);
    let names = ["START 0+000.000", "PC 0+300.000", "END 0+300.500"];
    assert_eq!(drawing.texts_on("A-Main point labels"), names);
    assert_near(
        drawing.on("A-Main points")[1].point(10).into(),
        [300.0, 0.0, 13.0],
        1e-9,
    );
    let labels = drawing.on("A-Main point labels");
    assert!(labels[5].number(11) - labels[3].number(11) > labels[3].number(40));
}

#[test]
fn no_text_is_upside_down() {
    let drawing = Drawing::with(&bend(100.0 * TAU, 100.0), every(10.0));
    for text in drawing.of_kind("TEXT") {
        assert!(text.number(50).to_radians().cos() > -1e-9, "{text:?}");
    }
}

#[test]
fn a_step_that_is_no_length_or_gives_too_many_ticks_is_refused_with_no_output() {
    for (step, code) in [
        (0.0, "bad-argument"),
        (f64::NAN, "bad-argument"),
        (1e-9, "limit"),
    ] {
        let (options, mut out) = (every(step).with_format(Format::Dxf), Vec::new());
        let error = options.write_to(&bend(100.0, 0.0), &mut out).unwrap_err();
        assert_eq!((error.code(), out.len()), (code, 0));
    }
}

#[test]
fn the_usual_step_widens_on_a_line_of_absurd_length() {
    assert_eq!(
        Drawing::of(&bend(4.1e11, 0.0)).on("A-Stations").len(),
        20_501
    );
}

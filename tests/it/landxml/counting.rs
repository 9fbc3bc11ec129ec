//! Profiles and cants that do not count in internal stations, and those that only seem not to.

use chainage::{Format, Reading};

use super::helpers::{STRAIGHT, at, document, heights, profile};
use crate::support::common::{assert_near, assert_same, read, warnings, written};
use crate::support::generate::Generator;

fn starting_at(start: f64, content: &str) -> Reading {
    read(document("", content).replace("staStart=\"100\"", &format!("staStart='{start}'")))
}

/// Reads a profile between two stations along 1,000 m, and gives its first distance too.
fn with_profile(start: f64, [from, to]: [f64; 2]) -> (Reading, f64) {
    let profile = profile(&[[from, 50.0], [to, 60.0]]);
    let reading = starting_at(start, &format!("{STRAIGHT}{profile}"));
    let layout = reading.model.alignments[0].main_vertical.as_ref();
    let first = layout.unwrap().segments[0].start_distance;
    (reading, first)
}

#[test]
fn a_profile_that_counts_from_another_start_is_moved() {
    for (start, stations, first) in [
        (300.0, [0.0, 1000.0], 0.0),
        (300.0, [0.0, 996.0], 0.0),
        (300.0, [-20.0, 1030.0], -20.0),
        (300.0, [150.0, 1000.0], 150.0),
        (8000.0, [200.0, 600.0], 200.0),
        (-150.0, [0.0, 1000.0], 0.0),
        (4.0, [0.0, 1000.0], 0.0),
        (0.0, [300.0, 1296.0], 0.0),
        (0.0, [52000.0, 53010.0], 0.0),
    ] {
        let (reading, found) = with_profile(start, stations);
        assert_eq!(found, first, "{start} {stations:?}");
        assert_eq!(warnings(&reading), ["profile-in-stations"]);
    }
}

#[test]
fn a_profile_of_a_part_or_with_an_overhang_stays() {
    let mut random = Generator::new(15);
    for _ in 0..200 {
        let start = random.between(-2000.0, 2000.0).round();
        let part = [random.between(1.0, 400.0), random.between(500.0, 999.0)];
        let overhang = [random.between(-900.0, 0.0), random.between(1000.0, 1900.0)];
        for distances in [part, overhang, [0.0, part[1]], [overhang[0], 1000.0]] {
            let (reading, first) = with_profile(start, distances.map(|at| start + at));
            assert_near([first], [distances[0]], 1e-9);
            assert_eq!(warnings(&reading), [""; 0]);
        }
    }
}

#[test]
fn a_profile_that_fits_no_counting_stays_with_a_warning() {
    for stations in [[5000.0, 5400.0], [1000.0, 1700.0], [450.0, 1450.0]] {
        let (reading, first) = with_profile(200.0, stations);
        assert_eq!(first, stations[0] - 200.0);
        assert_eq!(warnings(&reading), ["profile-outside"]);
    }
}

#[test]
fn a_profile_may_follow_the_equations() {
    let jump = |ahead| format!("<StaEquation staInternal='500' staAhead='{ahead}'/>");
    let falling = "<StaEquation staInternal='100' staAhead='9000' staIncrement='decreasing'/>";
    for (equation, stations) in [
        (jump(5000), [100.0, 5100.0, 5600.0]),
        (jump(530), [100.0, 630.0, 1130.0]),
        (jump(450), [100.0, 550.0, 1050.0]),
        (jump(5000), [100.0, 600.0, 1100.0]),
        (falling.into(), [9000.0, 8500.0, 8000.0]),
    ] {
        let profile = profile(&[[stations[0], 0.0], [stations[1], 10.0], [stations[2], 0.0]]);
        let reading = starting_at(100.0, &format!("{STRAIGHT}{equation}{profile}"));
        let found = heights(&reading, [250.0, 500.0, 900.0]);
        assert_near(found, [5.0, 10.0, 2.0], 1e-9);
    }
}

#[test]
fn the_joints_of_a_cant_show_what_it_counts_from() {
    let joints = [0.0, 310.0, 350.0, 620.0, 665.0, 1000.0];
    let line = |to: &f64| format!("<Line><End>0 {to}</End></Line>");
    let lines: String = joints[1..].iter().map(line).collect();
    let plan = lines.replacen("<End>", "<Start>0 0</Start><End>", 1);
    for (start, first, expected) in [
        (70.0, 70.0, &[][..]),
        (70.0, 0.0, &["cant-stations"]),
        (0.0, 4321.0, &["cant-stations"]),
    ] {
        let mut cant = String::new();
        for (at, applied) in joints[1..].iter().zip([0, 80, 80, 0]) {
            let station = first + at;
            cant += &format!(
                "<CantStation station='{station}' appliedCant='{applied}' curvature='ccw'/>"
            );
        }
        let content = format!("<CoordGeom>{plan}</CoordGeom><Cant gauge='1.435'>{cant}</Cant>");
        let reading = starting_at(start, &content);
        assert_near(at(&reading, 320.0).cant.unwrap(), [0.0, 0.02], 1e-9);
        assert_eq!(warnings(&reading), expected);
    }
}

#[test]
fn our_own_profile_stays_even_once_the_file_is_edited() {
    let mut model = with_profile(300.0, [300.0, 1300.0]).0.model;
    let layout = model.alignments[0].main_vertical.as_mut();
    layout.unwrap().segments[0].start_distance = -300.0;
    let text = written(&model, Format::LandXml);
    assert_same(&read(&text).model, &model, 1e-9);
    let edited = read(text.replace("<PVI>0 50", "<PVI>0 40"));
    assert_near(heights(&edited, [200.0]), [50.0], 1e-9);
    assert_eq!(warnings(&edited), ["edited", "profile-outside"]);
}

//! Profiles, cants and placements that count in stations.

use super::probes::{add_signal, point, position, raises};
use crate::support::common::{assert_near, read};
use crate::support::step_text::Ifc;

const EXACT: f64 = 1e-9;

/// The straight, with its vertical layout and its gradient curve starting at these numbers.
fn counted_from(layout: &str, curve: &str) -> Ifc {
    let mut file = Ifc::straight();
    file.edit("($,$,0.,400.,10.,", &format!("($,$,{layout},400.,10.,"));
    file.edit("((0.,10.))", &format!("(({curve},10.))"));
    file
}

fn add_start(file: &mut Ifc, station: &str) {
    let value = format!("IFCLENGTHMEASURE({station})");
    let start = file.station("Start", 0.0, &[("Station", &value)]);
    file.nest("#34", &start);
}

#[test]
fn heights_are_right_with_or_without_a_referent_and_whatever_the_curve_counts() {
    for (curve, has_referent) in [("150.", true), ("150.", false), ("0.", true), ("0.", false)] {
        let mut file = counted_from("150.", curve);
        if has_referent {
            add_start(&mut file, "150.");
        }
        add_signal(&mut file, "#31", 100.0, None);
        let text = file.text();
        assert_near(
            position(&text, "S").frame.origin,
            [97.0, 300.0, 85.0],
            EXACT,
        );
        assert!(raises(&text, "profile-in-stations"));
        assert!(!raises(&text, "curve-mismatch"));
    }
}

#[test]
fn a_curve_in_stations_gives_way_to_its_layout() {
    let mut file = counted_from("0.", "150.");
    add_signal(&mut file, "#31", 200.0, None);
    assert_near(
        position(&file.text(), "S").frame.origin,
        [97.0, 400.0, 160.0],
        EXACT,
    );
}

#[test]
fn a_gradient_curve_with_no_layout_is_moved_too() {
    let mut file = counted_from("0.", "1000.");
    file.edit("(#17,#21)", "(#17)");
    assert_near(
        point(&file.text(), "Line", 100.0),
        [100.0, 300.0, 85.0],
        EXACT,
    );
}

#[test]
fn placements_follow_the_profile_where_their_range_or_their_cache_shows_it() {
    for (first, cached) in [(1000.0, None), (150.0, Some("97.,300.,85."))] {
        let number = format!("{first:?}");
        let mut file = counted_from(&number, &number);
        add_start(&mut file, &number);
        add_signal(&mut file, "#31", first + 100.0, cached);
        let found = position(&file.text(), "S");
        assert_near(found.frame.origin, [97.0, 300.0, 85.0], EXACT);
        assert_near(
            [found.distance, found.station],
            [100.0, first + 100.0],
            EXACT,
        );
    }
}

#[test]
fn a_profile_of_a_part_of_the_plan_stays() {
    let mut file = counted_from("150.", "150.");
    file.edit("150.,400.,10.,", "150.,200.,10.,");
    file.edit("MEASURE(500.)", "MEASURE(250.)");
    assert_near(
        point(&file.text(), "Line", 250.0),
        [100.0, 450.0, 85.0],
        EXACT,
    );
}

#[test]
fn a_cant_in_stations_is_moved() {
    let mut file = Ifc::straight();
    add_start(&mut file, "1000.");
    let layout = file.rooted("IFCALIGNMENTCANT", "$,$,$,$,$,1.5");
    let ramp = "IFCALIGNMENTCANTSEGMENT($,$,1000.,400.,0.,0.,0.,0.1,.LINEARTRANSITION.)";
    file.segments(&layout, &[ramp]);
    file.nest("#34", &layout);
    let model = read(file.text()).model;
    let cant = model.alignments[0].cant.as_ref().unwrap();
    assert_eq!(cant.segments[0].start_distance, 0.0);
    assert!(raises(&file.text(), "cant-stations"));
}

#[test]
fn an_older_file_with_no_start_station_is_moved_too() {
    let mut file = Ifc::older_straight();
    file.edit("$,0.,400.", "$,1000.,400.");
    assert_near(
        point(&file.text(), "Line", 100.0),
        [100.0, 300.0, 85.0],
        EXACT,
    );
}

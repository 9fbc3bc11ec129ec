//! Stations that `Pset_LinearReferencingMethod` makes distances from a post.

use chainage::{Location, Model};

use super::referents::{Stationed, named, stations};
use crate::support::common::*;

fn set_method(file: &mut Stationed, objects: &str, method: &str) {
    let property = format!("IFCPROPERTYENUMERATEDVALUE('LRMType',$,(IFCLABEL('{method}')),$)");
    let property = file.0.add(&property);
    (file.0).properties(objects, "Pset_LinearReferencingMethod", &property);
}

/// The line with the posts 13 and 14, at 100 m and 300 m.
fn with_posts() -> (Stationed, String) {
    let mut file = Stationed::from("Station=12900");
    let post = file.nested("13 KILOPOINT", 100.0, "Station=13000");
    file.nested("14 KILOPOINT", 300.0, "Station=14000 IncomingStation=13200");
    (file, post)
}

#[track_caller]
fn assert_measured(model: &Model, post: &str, metres: f64) {
    let Location::At(at) = named(model, "Sign").locations[0] else {
        panic!("the sign is no point");
    };
    assert_eq!(at.referent, Some(named(model, post).global_id));
    assert_near([at.distance_along_from_referent.unwrap()], [metres], 1e-9);
    assert_near(stations(model, [280.0, 390.0]), [13180.0, 14090.0], 1e-9);
}

#[test]
fn a_relative_station_is_a_position_from_the_post_that_it_fits() {
    for (distance, station, post) in [
        (150.0, 50.0, "13"),
        (340.0, 40.0, "14"),
        (340.0, 240.0, "13"),
    ] {
        for is_on_alignment in [false, true] {
            let (mut file, _) = with_posts();
            let sign = file.nested("Sign STATION", distance, &format!("Station={station}"));
            let owner = if is_on_alignment { "#34" } else { &sign };
            set_method(&mut file, owner, "LRM_RELATIVE");
            assert_measured(&read(file.text()).model, post, station);
        }
    }
}

#[test]
fn a_measure_with_no_placement_lies_past_the_post_that_positions_it() {
    let (mut file, post) = with_posts();
    let sign = file.unnested("Sign POSITION", None, "Station=25");
    file.0.nest("#34", &sign);
    (file.0).rooted("IFCRELPOSITIONS", &format!("$,$,{post},({sign})"));
    set_method(&mut file, "#34", "LRM_RELATIVE");
    assert_measured(&read(file.text()).model, "13", 25.0);
}

#[test]
fn a_referents_own_method_overrides_its_alignments() {
    let (mut file, _) = with_posts();
    let restart = file.nested("Restart STATION", 150.0, "Station=50");
    set_method(&mut file, "#34", "LRM_RELATIVE");
    set_method(&mut file, &restart, "LRM_ABSOLUTE");
    assert_near(stations(&read(file.text()).model, [160.0]), [60.0], 1e-9);
}

#[test]
fn the_table_commands_read_the_method_too() {
    let (mut file, _) = with_posts();
    file.nested("Sign STATION", 150.0, "Station=50");
    set_method(&mut file, "#34", "LRM_RELATIVE");
    let desk = Desk::new();
    desk.write("a.ifc", file.text());
    let row = &desk.table("points a.ifc --at=200")[0];
    assert_near([number(row, "station")], [13100.0], 1e-9);
}

//! Which referents set the stations, and which only agree with them or label a point.

use chainage::{Format, LocatedClass, Model};

use super::referents::{Stationed, named, stations};
use crate::support::common::*;
use crate::support::step_text::Ifc;

const FALLING: &str = "Station=5000 HasIncreasingStation=F";

/// The file's model, which has to come back the same from an export.
#[track_caller]
fn model_of(file: &Stationed) -> Model {
    let model = read(file.text()).model;
    assert_same(&model, &read(written(&model, Format::Ifc)).model, 1e-9);
    model
}

fn label(model: &Model, name: &str) -> Option<f64> {
    let sets = &named(model, name).property_sets;
    sets.get("Pset_Stationing", "Station")?.value.as_number()
}

#[test]
fn a_label_shifts_nothing_and_keeps_its_value() {
    let mut file = Stationed::from("Station=1000");
    file.nested("Sign POSITION", 100.4, "Station=1100");
    file.unnested("Loose STATION", Some(150.0), "Station=1170");
    file.nested("Whole REFERENCEMARKER", 200.3, "Station=1200");
    file.nested("Fine STATION", 250.004, "Station=1250");
    let model = model_of(&file);
    assert_near(stations(&model, [120.0, 300.0]), [1120.0, 1300.0], 1e-9);
    let labels = ["Sign", "Loose", "Whole", "Fine"].map(|name| label(&model, name).unwrap());
    assert_eq!(labels, [1100.0, 1170.0, 1200.0, 1250.0]);
    assert_eq!(named(&model, "Sign").class, LocatedClass::Referent);
}

#[test]
fn an_incoming_station_makes_an_equation_of_any_referent() {
    let mut file = Stationed::from("Station=1000");
    file.nested("Ahead STATION", 100.0, "Station=2000");
    let equation = "Station=2000 IncomingStation=1100";
    file.unnested("Equation POSITION", Some(100.0), equation);
    file.nested("Back STATION", 100.0, "Station=1100");
    let reading = read(file.text());
    assert_near(stations(&reading.model, [150.0]), [2050.0], 1e-9);
    assert!(!warnings(&reading).contains(&"incoming-station"));
}

#[test]
fn a_small_unmarked_equation_counts_if_the_next_marker_bears_it_out() {
    let mut file = Stationed::from("Station=1000");
    file.nested("Equation STATION", 100.3, "Station=1100");
    file.nested("Marker STATION", 200.3, "Station=1200");
    assert_near(stations(&model_of(&file), [300.3]), [1300.0], 1e-9);
}

#[test]
fn falling_stations_go_on_falling_until_the_file_shows_otherwise() {
    let mut file = Stationed::from(FALLING);
    file.nested("Post KILOPOINT", 100.0, "Station=4900");
    file.nested("Jump STATION", 200.0, "Station=4000 IncomingStation=4800");
    let falling = stations(&model_of(&file), [150.0, 300.0]);
    assert_near(falling, [4850.0, 3900.0], 1e-9);

    file.nested("Later STATION", 250.0, "Station=4050");
    assert_near(stations(&model_of(&file), [300.0]), [4100.0], 1e-9);
}

#[test]
fn stations_fall_with_no_flag_if_the_markers_do() {
    let mut file = Stationed::from("Station=5000");
    file.nested("Marker STATION", 100.0, "Station=4900");
    let model = model_of(&file);
    assert_near(stations(&model, [50.0, 300.0]), [4950.0, 4700.0], 1e-9);
}

#[test]
fn a_fall_is_counted_back_from_a_first_referent_past_the_start() {
    let mut file = Stationed(Ifc::straight());
    file.nested("First STATION", 100.0, FALLING);
    let model = model_of(&file);
    assert_near(stations(&model, [0.0, 300.0]), [5100.0, 4800.0], 1e-9);
}

#[test]
fn markers_follow_an_edit_of_the_start_station_with_and_without_a_base() {
    for (start, marker, expected) in [
        ("Station=1000", "Station=1100", 7100.0),
        (FALLING, "Station=4900", 6900.0),
    ] {
        let mut file = Stationed::from(start);
        file.nested("Marker REFERENCEMARKER", 100.0, marker);
        let mut model = read(file.text()).model;
        model.alignments[0].start_station = Some(7000.0);
        let desk = Desk::new();
        desk.write("a.ifc", file.text());
        desk.write("a.json", written(&model, Format::Json));
        for base in ["", "--base a.ifc"] {
            desk.ok(&format!("convert a.json b.ifc --force {base}"));
            let text = desk.read("b.ifc");
            assert!(text.contains(&format!("IFCLENGTHMEASURE({expected}.)")));
            assert_near(stations(&read(text).model, [100.0]), [expected], 1e-9);
        }
    }
}

#[test]
fn a_merge_leaves_a_label_as_it_is() {
    let mut file = Stationed::from("Station=1000");
    file.nested("Sign POSITION", 100.4, "Station=1100");
    let mut model = read(file.text()).model;
    model.located_elements[1].description = Some("Moved last year".into());
    let desk = Desk::new();
    desk.write("a.ifc", file.text());
    desk.write("a.json", written(&model, Format::Json));
    desk.ok("convert a.json b.ifc --base a.ifc");
    assert_eq!(label(&read(desk.read("b.ifc")).model, "Sign"), Some(1100.0));
}

#[test]
fn posts_restart_the_stations_from_zero_or_from_their_number() {
    for (properties, expected) in [
        ("Station=0", 50.0),
        ("Station=13000", 13050.0),
        ("Station=13000 IncomingStation=100.3", 13050.0),
    ] {
        let mut file = Stationed::from("Station=12900");
        file.nested("13 KILOPOINT", 100.3, properties);
        let reading = read(file.text());
        assert_near(stations(&reading.model, [150.3]), [expected], 1e-9);
        for code in ["doubtful-equation", "incoming-station", "old-stations"] {
            assert!(!warnings(&reading).contains(&code), "{properties}: {code}");
        }
    }
}

#[test]
fn referents_with_no_placement_are_counted_in_the_sense_of_the_stations() {
    let mut file = Stationed::from(FALLING);
    for (what, station) in [("A STATION", "Station=4900"), ("B STATION", "Station=4750")] {
        let referent = file.unnested(what, None, station);
        file.0.nest("#34", &referent);
    }
    let model = model_of(&file);
    let network = model.network().unwrap();
    let distances: Vec<_> = network
        .placements()
        .iter()
        .map(|one| one.at.distance)
        .collect();
    assert_eq!(distances, [0.0, 100.0, 250.0]);
}

#[test]
fn an_alignment_with_no_plan_keeps_its_start_station_and_names_its_lost_referents() {
    let mut file = Stationed(Ifc::empty());
    let alignment = file.0.rooted("IFCALIGNMENT", "'Line',$,$,#10,$,$");
    let referent = file.unnested("Start STATION", None, "Station=1000");
    file.0.nest(&alignment, &referent);
    let reading = read(file.text());
    assert_eq!(reading.model.alignments[0].start_station, Some(1000.0));
    assert!(warnings(&reading).contains(&"referent-left-out"));
}

#[test]
fn a_flawed_set_is_an_error_on_a_referent_whatever_else_has_it() {
    let mut file = Ifc::straight();
    let placement = file.linear(100.0, "$,$,$", "#31");
    let signal = file.product("IFCSIGNAL", "S", &placement);
    let referent = file.product("IFCREFERENT", "Post", &placement);
    file.properties(&format!("{signal},{referent}"), "Pset_Stationing", "#9999");
    assert!(try_read(file.text()).is_err());
}

#[test]
fn a_station_that_is_cut_to_whole_metres_is_a_label() {
    let mut file = Stationed::from("Station=1000");
    file.nested("Cut REFERENCEMARKER", 200.7, "Station=1200");
    assert_near(stations(&model_of(&file), [300.0]), [1300.0], 1e-9);
}

#[test]
fn an_unmarked_equation_is_warned_of_once() {
    let mut file = Stationed::from("Station=1000");
    file.nested("Jump STATION", 200.0, "Station=3000");
    let reading = read(file.text());
    let codes = warnings(&reading);
    assert!(codes.contains(&"doubtful-equation") && !codes.contains(&"old-stations"));
}

#[test]
fn an_aggregated_referent_gives_the_start_station() {
    let mut file = Stationed(Ifc::straight());
    let start = file.unnested("Start STATION", None, "Station=1000");
    file.0
        .rooted("IFCRELAGGREGATES", &format!("$,$,#34,({start})"));
    assert_near(stations(&model_of(&file), [300.0]), [1300.0], 1e-9);
}

#[test]
fn rounded_markers_make_no_equation_when_a_merge_changes_the_start_station() {
    let mut file = Stationed::from("Station=1000");
    file.nested("Fine STATION", 100.004, "Station=1100");
    file.nested("Whole REFERENCEMARKER", 200.3, "Station=1200");
    file.nested("Sign POSITION", 250.4, "Station=1250");
    let mut model = read(file.text()).model;
    model.alignments[0].start_station = Some(7000.25);
    let desk = Desk::new();
    desk.write("a.ifc", file.text());
    desk.write("a.json", written(&model, Format::Json));
    let said = desk.ok("convert a.json b.ifc --base a.ifc").err;
    assert!(!said.contains("differs from the model"), "{said}");
    let merged = read(desk.read("b.ifc"));
    assert_near(stations(&merged.model, [300.0]), [7300.25], 1e-9);
    assert!(!warnings(&merged).contains(&"station-label"));
}

//! New stations.

use chainage::{Alignment, Format, LocatedClass, Model, Property, RestationOptions};

use super::support::*;
use crate::support::common::{assert_near, read, written};
use crate::support::step_text::Ifc;

fn from(start: f64) -> RestationOptions {
    RestationOptions::default().with_start_station(start)
}

/// 2 km from 12+400, where 13+400 = 13+500.
fn line() -> Model {
    let mut model = straight([0.0, 0.0], 2000.0);
    model.alignments[0].start_station = Some(12_400.0);
    marker(&mut model, "Confirming", 600.0, Some(13_000.0));
    marker(&mut model, "Break", 1000.0, Some(13_500.0));
    product(&mut model, "Signal 12+650", [250.0, 3.0, 0.0]);
    model
}

const PLACES: [f64; 4] = [0.0, 700.0, 1100.0, 1900.0];

/// The stations that `options` give, which a merge has to give too.
#[track_caller]
fn stations_after(options: &RestationOptions) -> [f64; 4] {
    let base = written(&line(), Format::Ifc);
    let (mut plain, mut of_file) = (line(), read(&base).model);
    plain.restation(None, options).unwrap();
    of_file.restation(None, options).unwrap();
    let (text, report) = merged(&of_file, &base);
    assert_eq!(codes(&report), [""; 0]);
    let result = read(text);
    assert_in_place(&line(), &result.model, |_| true);
    assert_near(
        stations(&result.model, PLACES),
        stations(&plain, PLACES),
        EXACT,
    );
    assert_eq!(plain.located_elements[2], line().located_elements[2]);
    stations(&plain, PLACES)
}

#[test]
fn markers_follow_a_new_start_and_an_equation_keeps_its_station_ahead() {
    assert_eq!(
        stations_after(&from(-100.0)),
        [-100.0, 600.0, 13_600.0, 14_400.0]
    );
    let dropping = from(0.0).with_drop_equations(true);
    assert_eq!(stations_after(&dropping), PLACES);
}

#[test]
fn equations_count_from_those_before() {
    let options = from(0.0).with_drop_equations(true);
    let options = options.with_equations([[600.0, 500.0], [1400.0, 2000.0]]);
    assert_eq!(stations_after(&options), [0.0, 600.0, 1000.0, 2400.0]);
}

#[test]
fn an_equation_replaces_or_removes_the_one_at_its_place() {
    let at_break = |ahead| RestationOptions::default().with_equations([[13_400.0, ahead]]);
    assert_eq!(stations_after(&at_break(20_000.0))[2], 20_100.0);
    assert_eq!(stations_after(&at_break(13_400.0))[2], 13_500.0);
}

#[test]
fn a_station_that_is_not_reached_changes_nothing() {
    let refusals = [
        (from(f64::NAN), "NaN is no station"),
        (from(0.0).with_equations([[5000.0, 0.0]]), "5+000.000"),
        (
            from(0.0).with_equations([[500.0, 600.0], [300.0, 0.0]]),
            "0+300.000",
        ),
        (from(13_000.0).with_equations([[13_700.0, 0.0]]), "repeats"),
    ];
    for (options, words) in refusals {
        let mut model = line();
        let error = model.restation(None, &options).unwrap_err();
        assert!(error.message().contains(words), "{error}");
        assert_eq!(model, line());
    }
}

/// The name of a marker at the station `old` of a file in `unit`, once that is `new`.
fn renamed(name: &str, unit: &str, [old, new]: [f64; 2]) -> String {
    let mut model = straight([0.0, 0.0], 100.0);
    model.units.length = unit.parse().unwrap();
    model.alignments[0].start_station = Some(old);
    let id = marker(&mut model, name, 0.0, None);
    model.restation(None, &from(new)).unwrap();
    name_of(&model, id).into()
}

#[test]
fn names_spell_the_new_station_as_they_did_the_old() {
    for (name, stations, expected) in [
        ("13+000", [13_000.0, 50.0], "0+050"),
        ("BC 2 (0+153,1)", [153.14, -20.0], "BC 2 (-0+020,0)"),
        ("-0+153.100", [-153.1, 10_000.0], "10+000.000"),
        ("KP-012+300", [12_300.0, 999.9], "KP-001+000"),
        ("km 13", [13_000.0, 10_600.0], "km 10.6"),
        ("Station 150.00 m", [150.0, 1150.256], "Station 1150.26 m"),
        ("Referent_150", [150.0, 0.0], "Referent_150"),
        ("12+000", [13_000.0, 0.0], "12+000"),
        (
            "ü+1.+, 9999999999999999999999999999",
            [1.0, 2.0],
            "ü+1.+, 9999999999999999999999999999",
        ),
    ] {
        assert_eq!(renamed(name, "m", stations), expected);
    }
    assert_eq!(renamed("0+100", "mm", [100.0, 200.0]), "0+200");
    assert_eq!(
        renamed("PC 10+00.00", "ft", [304.8, 3048.0]),
        "PC 100+00.00"
    );
}

#[test]
fn a_station_that_is_only_a_property_follows() {
    let mut model = line();
    for class in [LocatedClass::Referent, LocatedClass::LinearPhysicalElement] {
        let sets = &mut put(&mut model, "Label", class, [50.3, 0.0, 0.0]).property_sets;
        sets.insert("Pset_Stationing", "Station", Property::length(12_450.0));
    }
    let revised = model.restation(None, &from(0.0)).unwrap();
    assert!(!codes(&revised.report).contains(&"station-label"));
    let sets = &model.located_elements[4].property_sets;
    assert_eq!(
        sets.get("Pset_Stationing", "Station"),
        Some(&Property::length(50.3))
    );
}

#[test]
fn the_start_station_of_an_older_layout_follows() {
    let mut ifc = Ifc::straight().labelled("IFC4X3_RC3");
    ifc.edit("H',$,$,$,$,$,$)", "H',$,$,$,$,$,$,1000.)");
    let mut model = read(ifc.text()).model;
    assert_eq!(stations(&model, [0.0]), [1000.0]);
    model.restation(None, &from(7000.0)).unwrap();
    let (text, _) = merged(&model, &ifc.text());
    assert!(text.contains("H',$,$,$,$,$,$,7000.)"), "{text}");
}

#[test]
fn a_child_follows_its_parent_or_gets_stations_of_its_own() {
    let mut model = line();
    let mut child = Alignment::default();
    child.global_id = chainage::GlobalId::from_name("child");
    (child.name, child.parent) = (Some("Child".into()), Some(model.alignments[0].global_id));
    child.main_vertical = Some(slope(0.0, 2000.0, 5.0, 0.0));
    model.alignments.push(child);
    let of_child = |model: &Model| {
        let network = model.network().unwrap();
        PLACES.map(|distance| network.centrelines()[1].station(distance))
    };
    model.restation(None, &from(100.0)).unwrap();
    assert_eq!(of_child(&model), [100.0, 800.0, 13_600.0, 14_400.0]);
    model.restation(Some("Child"), &from(0.0)).unwrap();
    assert_eq!(of_child(&model), [0.0, 700.0, 13_600.0, 14_400.0]);
    assert_eq!(stations(&model, [0.0]), [100.0]);
}

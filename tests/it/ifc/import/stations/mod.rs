//! Referents: the stations that they set, and the products that they position.

mod measures;
mod referents;
mod roles;

use chainage::{LocatedClass, PropertyValue};

use super::probes::with_signal;
use crate::support::common::*;
use crate::support::step_text::Ifc;

#[test]
fn equations_make_gaps_and_overlaps_and_stations_can_fall() {
    let mut file = Ifc::straight();
    let length = |value: f64| format!("IFCLENGTHMEASURE({value:?})");
    file.station(
        "Falling",
        300.0,
        &[
            ("Station", &length(9000.0)),
            ("HasIncreasingStation", "IFCBOOLEAN(.F.)"),
        ],
    );
    file.station(
        "Overlap",
        200.0,
        &[
            ("Station", &length(150.0)),
            ("IncomingStation", &length(180.0)),
        ],
    );
    file.station(
        "Gap",
        100.0,
        &[
            ("Station", &length(80.0)),
            ("IncomingStation", &length(50.0)),
        ],
    );
    let desk = Desk::new();
    desk.write("a.ifc", file.text());
    let distances = |stations: &str| {
        desk.table(&format!("points a.ifc --station={stations}"))
            .iter()
            .map(|row| number(row, "distance"))
            .collect::<Vec<_>>()
    };
    assert_eq!(distances("-0+020,0+160,8+950"), [30.0, 180.0, 210.0, 350.0]);
    assert!(
        desk.ok("points a.ifc --station=160")
            .err
            .contains("repeats station 0+160.000")
    );
    assert!(
        desk.refusal("points a.ifc --station=60")
            .contains("0+050.000 = 0+080.000")
    );
    assert_eq!(
        number(&desk.table("points a.ifc --at=400.0009")[0], "distance"),
        400.0
    );
    assert!(
        desk.refusal("points a.ifc --at=400.002")
            .contains("0 to 400.000 m")
    );
}

#[test]
fn two_referents_make_a_span_and_queries_find_it() {
    let mut file = Ifc::straight();
    let pipe = file.product("IFCPIPESEGMENT", "Pipe", "#10");
    for (name, distance) in [("End", 250.0), ("Start", 150.0)] {
        let referent = file.station(name, distance, &[("Note", "IFCLABEL('x')")]);
        file.rooted("IFCRELPOSITIONS", &format!("$,$,{referent},({pipe})"));
    }
    let model = read(with_signal(file, "$,$,$", "#31")).model;
    let along = model
        .network()
        .unwrap()
        .placements_along(model.alignments[0].global_id);
    let names = |keep: &dyn Fn(&chainage::Placement) -> bool| {
        along
            .iter()
            .filter(|p| keep(p))
            .map(|p| p.element.name.clone().unwrap())
            .collect::<Vec<_>>()
    };
    assert_eq!(names(&|_| true), ["S", "Pipe", "Start", "End"]);
    assert_eq!(
        names(&|placement| placement.touches(190.0, 210.0)),
        ["Pipe"]
    );
    assert_eq!(
        names(&|placement| placement.is_of_class("referent")),
        ["Start", "End"]
    );
    assert_eq!(
        (
            along[1].at.distance,
            along[1].to.unwrap().distance,
            along[1].element.class
        ),
        (150.0, 250.0, LocatedClass::LinearPhysicalElement)
    );
    assert_eq!(
        along[2]
            .element
            .property_sets
            .get("Pset_Stationing", "Note")
            .unwrap()
            .value,
        PropertyValue::Text("x".into())
    );
}

//! The two distances of a relative position, and the lines that show spans.

use chainage::{DistanceExpression, LocatedClass, LocatedElement, Location, Model, Reading};
use serde_json::{Value, json};

use super::helpers::{dump, origin, props, straight, stripped};
use crate::support::common::{assert_near, read, try_read, warnings};

/// A line that starts at 1000, with a post at x = 10, a second 20 past that, and a sign 5 past the
/// second.
pub fn chain() -> Model {
    let mut model = read(straight().to_string()).model;
    model.alignments[0].start_value = 1000.0;
    let along = model.alignments[0].global_id;
    let mut position = DistanceExpression::absolute(1010.0);
    for (name, class, onward) in [
        ("First", LocatedClass::Referent, 20.0),
        ("Second", LocatedClass::Referent, 5.0),
        ("Sign", LocatedClass::LinearPhysicalElement, 0.0),
    ] {
        let element = LocatedElement::new(name, class, along, Location::At(position));
        position = DistanceExpression::relative(element.global_id, onward);
        model.located_elements.push(element);
    }
    model
}

/// The position that was written with this distance from the start.
pub fn position_at(file: &mut Value, distance: f64) -> &mut Value {
    let mut aspects = file["aspects"].as_array_mut().unwrap().iter_mut();
    let is_there = |aspect: &&mut Value| aspect["atPosition"]["distanceAlongFromStart"] == distance;
    &mut aspects.find(is_there).unwrap()["atPosition"]
}

fn distances_of(reading: &Reading, name: &str) -> [Option<f64>; 2] {
    let mut elements = reading.model.located_elements.iter();
    let element = elements
        .find(|one| one.name.as_deref() == Some(name))
        .unwrap();
    let Location::At(at) = element.locations[0] else {
        panic!("{name} is a span")
    };
    [
        at.distance_along_from_start,
        at.distance_along_from_referent,
    ]
}

#[test]
fn a_relative_position_has_both_distances_and_comes_back_relative() {
    let mut file = props(&chain());
    assert_eq!(
        position_at(&mut file, 1035.0)["distanceAlongFromReferent"],
        5.0
    );
    let back = read(file.to_string());
    assert_eq!((&back.model, warnings(&back)), (&chain(), vec![]));
}

#[test]
fn the_distance_that_was_edited_counts() {
    for (at, key, value, x, onward) in [
        (1035.0, "distanceAlongFromStart", 1040.0, 40.0, 10.0),
        (1035.0, "distanceAlongFromReferent", 7.0, 37.0, 7.0),
        (1030.0, "distanceAlongFromStart", 1050.0, 55.0, 5.0),
        (1010.0, "distanceAlongFromStart", 1011.0, 36.0, 5.0),
    ] {
        let mut file = props(&chain());
        position_at(&mut file, at)[key] = value.into();
        let reading = read(file.to_string());
        assert_near(origin(&reading.model, "Sign"), [x, 0.0, 0.0], 1e-9);
        assert_eq!(distances_of(&reading, "Sign"), [None, Some(onward)]);
        assert!(warnings(&reading).contains(&"distances-disagree"));
    }
}

#[test]
fn with_no_hint_the_placement_decides_or_else_the_file_is_refused() {
    let mut file = stripped(props(&chain()));
    position_at(&mut file, 1030.0)["distanceAlongFromStart"] = json!(1090);
    position_at(&mut file, 1035.0)["distanceAlongFromReferent"] = json!(9);
    let reading = read(file.to_string());
    assert_eq!(distances_of(&reading, "Second"), [Some(1030.0), Some(20.0)]);
    assert_eq!(distances_of(&reading, "Sign"), [Some(1035.0), Some(5.0)]);
    position_at(&mut file, 1035.0)["distanceAlongFromStart"] = json!(1036);
    let refusal = try_read(file.to_string()).unwrap_err();
    assert!(refusal.message().contains("two distances disagree"));
}

#[test]
fn a_span_is_drawn_along_its_length_and_a_place_as_a_point() {
    // A quarter circle of 100 m to the left, around (0, 100).
    let arc = json!({"center": [0, 100], "vectorX": [0, -100], "vectorY": [100, 0], "sweepStartEnd": [0, 90]});
    let mut model = read(dump(json!({"arc": arc})).to_string()).model;
    let at = |distance| DistanceExpression::absolute(distance).offset(10.0, 2.0);
    let (class, along) = (
        LocatedClass::LinearPhysicalElement,
        model.alignments[0].global_id,
    );
    let mut fence =
        LocatedElement::new("Fence", class, along, Location::FromTo(at(0.0), at(100.0)));
    fence.locations.push(Location::At(at(150.0)));
    model.located_elements.push(fence);
    let file = props(&model);
    let mut elements = file["elements"].as_array().unwrap().iter();
    let geom = &elements.find(|one| one["userLabel"] == "Fence").unwrap()["geom"];
    let points = |list: &Value| serde_json::from_value::<Vec<[f64; 3]>>(list.clone()).unwrap();
    // The fence's own origin is 110 m south of the centre.
    let on_circle = |angle: f64| [110.0 * angle.sin(), 110.0 - 110.0 * angle.cos(), 0.0];
    let line = points(&geom[0]["path"][0]["lineString"]);
    assert_near(line[0], on_circle(0.0), 1e-9);
    assert_near(line[line.len() - 1], on_circle(1.0), 1e-9);
    for [a, b] in line.array_windows() {
        let radius = a[0].midpoint(b[0]).hypot(a[1].midpoint(b[1]) - 110.0);
        assert_near([radius], [110.0], 1e-3);
    }
    assert_near(points(&geom[1]["pointString"])[0], on_circle(1.5), 1e-9);
}

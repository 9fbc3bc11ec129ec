//! Our own files after another program has edited them. The BIS data counts.

use chainage::{Basis, Reading};
use serde_json::{Value, json};

use super::helpers::{every_class, locate, origin, point, props, push, with_profile};
use crate::support::common::{assert_near, assert_same, read, warnings};

/// Reads the props of [`every_class`] after another program has edited them.
fn after_edit(edit: impl Fn(&mut Value)) -> Reading {
    let mut file = props(&every_class());
    edit(&mut file);
    read(file.to_string())
}

/// The props of the element with this label.
fn labelled<'a>(file: &'a mut Value, label: &str) -> &'a mut Value {
    file["elements"]
        .as_array_mut()
        .unwrap()
        .iter_mut()
        .find(|element| element["userLabel"] == label)
        .unwrap()
}

#[test]
fn an_edited_plan_wins_and_leaves_heights_and_the_child_alone() {
    let model = every_class();
    let found = after_edit(|file| {
        labelled(file, "Plan")["horizontalGeometry"] = json!({"lineSegment": [[0, 0], [1000, 0]]})
    });
    assert!(warnings(&found).contains(&"edited"));
    assert_near(point(&found.model, "Main", 100.0), [100.0, 0.0, 61.0], 1e-9);
    assert_near(
        point(&found.model, "Ditch", 100.0),
        point(&model, "Ditch", 100.0),
        1e-6,
    );
}

#[test]
fn an_edit_smaller_than_the_tolerance_wins() {
    let found = after_edit(|file| {
        labelled(file, "Rail")["verticalGeometry"]["path"][0]["lineSegment"][0][1] = json!(60.0002)
    });
    assert_near([point(&found.model, "Main", 0.0)[2]], [60.0002], 1e-9);
}

#[test]
fn a_moved_horizontal_wins() {
    let found = after_edit(|file| labelled(file, "Plan")["placement"]["origin"] = json!([3, 4, 0]));
    let [x, y, z] = point(&every_class(), "Main", 50.0);
    assert_near(
        point(&found.model, "Main", 50.0),
        [x + 3.0, y + 4.0, z],
        1e-6,
    );
}

#[test]
fn a_stale_exact_plan_does_not_outvote_bis() {
    let found = after_edit(|file| {
        labelled(file, "Plan")["jsonProperties"]["chainage"]["exact"]["segments"][0]["startPoint"]
            [0] = json!(101);
    });
    assert!(warnings(&found).contains(&"edited"));
    assert_near(
        point(&found.model, "Main", 50.0),
        point(&every_class(), "Main", 50.0),
        1e-6,
    );
}

#[test]
fn an_edited_location_name_or_station_wins() {
    let found = after_edit(|file| {
        let aspects = file["aspects"].as_array_mut().unwrap();
        let balise = aspects
            .iter_mut()
            .find(|aspect| aspect["atPosition"]["distanceAlongFromStart"] == 310.0)
            .unwrap();
        balise["atPosition"] = json!({"distanceAlongFromStart": 150});
        labelled(file, "Balise")["userLabel"] = json!("Moved");
        labelled(file, "Ditch")["startStation"] = json!(70);
    });
    assert_near(
        origin(&found.model, "Moved"),
        point(&found.model, "Main", 50.0),
        1e-9,
    );
    assert!(
        ["edited", "placement-disagrees"]
            .iter()
            .all(|kind| warnings(&found).contains(kind))
    );
    let network = found.model.network().unwrap();
    assert_eq!(
        [10.0, 510.0].map(|distance| network.centreline("Ditch").unwrap().station(distance)),
        [80.0, 6010.0]
    );
}

#[test]
fn a_deleted_element_leaves_no_dangling_reference() {
    let found = after_edit(|file| {
        file["elements"]
            .as_array_mut()
            .unwrap()
            .retain(|element| element["userLabel"] != "Railway")
    });
    assert!(warnings(&found).contains(&"dangling"));
    assert_eq!(found.model.alignments[0].linear_element_source, None);
}

#[test]
fn a_profile_that_was_edited_only_in_its_definition_gives_way_to_the_path() {
    let model = read(with_profile(json!({"lineSegment": [[0, 10], [100, 12]]})).to_string()).model;
    for (key, value) in [("startHeight", 11.0), ("length", 150.0), ("length", 50.0)] {
        let mut file = props(&model);
        let elements = file["elements"].as_array_mut().unwrap();
        let vertical = elements.last_mut().unwrap();
        vertical["jsonProperties"]["chainage"]["exact"]["segments"][0][key] = value.into();
        let reading = read(file.to_string());
        assert_same(&reading.model, &model, 1e-9);
        assert_eq!(warnings(&reading), ["edited"]);
    }
}

#[test]
fn an_element_on_the_plan_follows_an_edited_profile_as_bis_has_it() {
    let level = |height: f64| json!({"lineSegment": [[0, height], [100, height]]});
    let mut dump = with_profile(level(10.0));
    let lamp =
        json!({"classFullName": "Generic:PhysicalObject", "id": "0x30", "userLabel": "Lamp"});
    push(&mut dump, "elements", lamp);
    let position = json!({"distanceAlongFromStart": 40, "verticalOffsetFromILinearElement": 14});
    locate(&mut dump, "0x30", position);
    let mut model = read(dump.to_string()).model;
    model.located_elements[0].basis = Basis::Plan;
    let mut file = props(&model);
    assert_eq!(
        origin(&read(file.to_string()).model, "Lamp"),
        [40.0, 0.0, 14.0]
    );
    let vertical = file["elements"].as_array_mut().unwrap().last_mut().unwrap();
    vertical["verticalGeometry"] = level(11.0);
    assert_eq!(
        origin(&read(file.to_string()).model, "Lamp"),
        [40.0, 0.0, 15.0]
    );
}

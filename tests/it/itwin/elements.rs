//! Located elements as other programs dump them.

use chainage::{Format, LocatedClass, Reading};
use serde_json::json;

use super::helpers::{locate, origin, push, straight};
use crate::support::common::{assert_near, assert_same, read, written};

#[test]
fn a_linear_location_is_merged_with_its_element() {
    let mut file = straight();
    push(
        &mut file,
        "elements",
        json!({"classFullName": "Signs:Sign", "id": "0x30", "userLabel": "Stop", "height": 2.5}),
    );
    for (id, distance) in [("0x31", 40), ("0x32", 60)] {
        push(
            &mut file,
            "elements",
            json!({"classFullName": "LinearReferencing:LinearLocation", "id": id}),
        );
        locate(
            &mut file,
            id,
            json!({"distanceAlongFromStart": distance, "lateralOffsetFromILinearElement": 3}),
        );
        let class = "LinearReferencing:ILinearLocationLocatesElement";
        push(
            &mut file,
            "relationships",
            json!({"classFullName": class, "sourceId": id, "targetId": "0x30"}),
        );
    }
    let model = read(file.to_string()).model;
    let [sign] = &model.located_elements[..] else {
        panic!("{:?}", model.located_elements)
    };
    assert_eq!(
        (sign.class, sign.locations.len(), model.elements.len()),
        (LocatedClass::LinearPhysicalElement, 2, 0)
    );
    assert_eq!(
        sign.property_sets
            .get("Sign", "Height")
            .unwrap()
            .value
            .as_number(),
        Some(2.5)
    );
    assert_near(origin(&model, "Stop"), [40.0, -3.0, 0.0], 1e-12);
    assert_same(&read(written(&model, Format::Ifc)).model, &model, 1e-9);
}

#[test]
fn a_design_speed_is_an_attribution_with_its_speed() {
    let mut file = straight();
    for props in [
        json!({"classFullName": "RoadRailPhysical:DesignSpeedDefinition", "id": "0x30", "designSpeed": 25}),
        json!({"classFullName": "RoadRailPhysical:Corridor", "id": "0x31", "userLabel": "Road"}),
        json!({"classFullName": "RoadRailPhysical:DesignSpeed", "id": "0x32",
            "startDefinition": {"id": "0x30"}, "attributedElement": {"id": "0x31"}}),
        json!({"classFullName": "Generic:PhysicalObject", "id": "0x33"}),
    ] {
        push(&mut file, "elements", props);
    }
    locate(&mut file, "0x32", json!({"distanceAlongFromStart": 0}));
    let Reading { model, report, .. } = read(file.to_string());
    let speed = &model.located_elements[0];
    assert_eq!(
        (speed.class, speed.subject),
        (
            LocatedClass::LinearlyLocatedAttribution,
            Some(model.elements[0].global_id)
        )
    );
    assert_eq!(
        speed
            .property_sets
            .get("DesignSpeed", "StartSpeed")
            .unwrap()
            .value
            .as_number(),
        Some(25.0)
    );
    assert_eq!(
        report.left_out().collect::<Vec<_>>(),
        [("Generic:PhysicalObject elements", 1)]
    );
}

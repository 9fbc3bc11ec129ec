//! The model file: the frozen version, hand edits, and what is refused.

use chainage::{DistanceExpression, Format, LocatedClass, LocatedElement, Location};

use crate::support::common::*;

const FROZEN: &str = include_str!("../../data/version-1.json");

#[track_caller]
fn refusal(old: &str, new: &str) -> String {
    try_read(edited(FROZEN, old, new)).unwrap_err().to_string()
}

#[test]
fn version_2_opens_whole() {
    use chainage::ProfileRole::{Abandoned, Destroyed, Existing, Ground};

    let model = read(include_str!("../../data/version-2.json")).model;
    let line = &model.alignments[0];
    let roles: Vec<_> = line.other_verticals.iter().map(|it| it.role).collect();
    assert_eq!(roles, [Ground, Existing, Abandoned, Destroyed]);
    let limit = line.property_sets.get("Data", "Limit").unwrap();
    assert_near(
        [limit.unit.as_ref().unwrap().to_si(72.0).unwrap()],
        [20.0],
        1e-12,
    );
    assert!(line.property_sets.get("Owner", "Name").is_some());
}

#[test]
fn version_1_opens_whole() {
    let model = read(FROZEN).model;
    let network = model.network().unwrap();
    // 20 m to the post and 30 on, 3 to the left and 2.5 up, on a line that is turned to the north.
    let signal = network
        .placements_of("0Located00000000000003".parse().unwrap())
        .next()
        .unwrap()
        .at;
    assert_near(signal.frame.origin, [7.0, 70.5, 37.5], 1e-12);
    assert_near(signal.frame.x_axis, [0.0, -1.0, 0.0], 1e-12);
    assert_eq!(
        (
            signal.station,
            network.centreline("Drain").unwrap().station(95.0)
        ),
        (1050.0, 1985.0)
    );
    assert_eq!(network.placements().len(), 7);
    for format in [Format::Json, Format::Ifc] {
        assert_same(&model, &read(written(&model, format)).model, 1e-9);
    }
}

#[test]
fn a_file_from_a_windows_editor_is_the_same_model() {
    let plain = FROZEN.replace("Entry signal", "Süd – 5€");
    let text = plain.replace('\n', "\r\n");
    let expected = read(plain).model;
    let utf16: Vec<u8> = format!("\u{feff}{text}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for bytes in [
        format!("\u{feff}{text}").into_bytes(),
        utf16,
        encoding_rs::WINDOWS_1252.encode(&text).0.into_owned(),
    ] {
        assert_eq!(read(bytes).model, expected);
    }
}

#[test]
fn an_element_with_no_id_gets_the_same_one_every_time() {
    let text = edited(FROZEN, r#""globalId": "0Located00000000000006", "#, "");
    let [first, second] = [0, 1].map(|_| read(&text).model.located_elements[5].global_id);
    assert!(first == second && first.as_u128() != 0);
}

#[test]
fn slips_of_the_hand_are_refused_with_their_line() {
    let messages = [
        refusal("\"longitudinalOffset\"", "\"longitudinalOfset\""),
        refusal("\"startStation\": 1000.0", "\"startStation\": \"1+000\""),
        refusal("\"version\": 1", "\"future\": 0, \"version\": 3"),
        refusal(
            "\"scale\": [0.9996, 0.9996, 1.0]",
            "\"scale\": [0.9996, 0.9996, 1.0],",
        ),
        refusal(
            "{\"atPosition\": {\"distanceAlongFromStart\": 60.0}}",
            "{\"toPosition\": {}}",
        ),
        refusal(
            "\"length\": 30.0, \"endRadius\"",
            "\"length\": -30.0, \"endRadius\"",
        ),
        refusal(
            "\"length\": 100.0, \"identity\"",
            "\"length\": 100.0, \"startRadius\": 5.0, \"identity\"",
        ),
        refusal("\"startHeight\": 4.0", "\"startHeight\": 1e300"),
        refusal(
            "\"subject\": \"0Element00000000000001\"",
            "\"subject\": \"0Element00000000000009\"",
        ),
        refusal(
            "\"globalId\": \"0Located00000000000006\"",
            "\"globalId\": \"0Located00000000000005\"",
        ),
        refusal(
            "\"distanceAlongFromStart\": 75.0",
            "\"distanceAlongFromStart\": 76.0",
        ),
        refusal(
            "{\"distanceAlongFromStart\": 70.0}",
            "{\"distanceAlongFromReferent\": 1.0}, \"fromReferent\": \"0Located00000000000002\"",
        ),
        refusal(
            "\"name\": \"Railway\",",
            "\"name\": \"Railway\", \"parent\": \"0Element00000000000002\",",
        ),
        try_read(&FROZEN[..FROZEN.len() / 2])
            .unwrap_err()
            .to_string(),
    ]
    .join("\n");
    insta::assert_snapshot!(messages);
}

#[test]
fn a_built_model_is_checked_before_it_is_used() {
    let mut model = read(sample("railway.ifc")).model;
    let along = model.alignments[0].global_id;
    model.located_elements.push(LocatedElement::new(
        "X",
        LocatedClass::Referent,
        along,
        Location::At(DistanceExpression::absolute(f64::NAN)),
    ));
    assert!(
        model
            .network()
            .unwrap_err()
            .message()
            .contains("not a finite number")
    );
    let desk = Desk::new();
    assert!(
        chainage::write(&model, desk.path("out.json")).is_err() && !desk.path("out.json").exists()
    );
}

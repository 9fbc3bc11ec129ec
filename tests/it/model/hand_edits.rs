//! Model files as people type them: missing ids, repeated keys and values of the wrong kind.

use std::collections::HashSet;

use chainage::{GlobalId, Model};

use crate::support::common::*;

const LINE: &str = r#"{"globalId": "0Siding000000000000001", "horizontal": {"segments":
    [{"type": "line", "startPoint": [0, 0], "startDirection": 0, "length": 200}]}}"#;

/// A model with an element at distance 80 for each of `extras`, which are its further keys.
fn with_elements(extras: &[&str]) -> String {
    let elements: Vec<String> = extras
        .iter()
        .map(|extra| {
            format!(
                r#"{{{extra} "along": "0Siding000000000000001",
                "locations": [{{"atPosition": {{"distanceAlongFromStart": 80}}}}]}}"#
            )
        })
        .collect();
    format!(
        r#"{{"format": "chainage", "version": 2, "alignments": [{LINE}], "locatedElements": [{}]}}"#,
        elements.join(",")
    )
}

fn ids(model: &Model) -> Vec<GlobalId> {
    model
        .located_elements
        .iter()
        .map(|element| element.global_id)
        .collect()
}

#[test]
fn elements_that_differ_in_anything_get_different_ids() {
    let extras = [
        "",
        r#""ifc": {"class": "IfcSign"},"#,
        r#""ifc": {"class": "IfcSign", "tag": "7"},"#,
        r#""orientation": {"axis": [0, 0, 1], "refDirection": [-1, 0, 0]},"#,
        r#""basis": "plan","#,
        r#""description": "rear","#,
        r#""propertySets": {"A": {"B": {"type": "IfcInteger", "value": 1}}},"#,
    ];
    let all = ids(&read(with_elements(&extras)).model);
    assert_eq!(all.iter().collect::<HashSet<_>>().len(), extras.len());
    // Adding a neighbour changes no id.
    assert_eq!(ids(&read(with_elements(&extras[..2])).model), all[..2]);
    for twice in [["", "", extras[1]], ["", extras[1], extras[1]]] {
        assert!(try_read(with_elements(&twice)).is_err());
    }
}

#[test]
fn unrelated_designs_have_no_id_in_common() {
    let project = |text: String| read(text).model.project.global_id;
    let moved = edited(&with_elements(&[]), "[0, 0]", "[500, 0]");
    assert_ne!(project(with_elements(&[])), project(moved));

    let desk = Desk::new();
    let design = |corners: &str| {
        desk.write("t.csv", format!("x,y,radius\n0,0,\n{corners}\n"));
        let model = read(desk.ok("new - --to json --pi t.csv").out).model;
        [model.project.global_id, model.alignments[0].global_id]
    };
    let east = design("500,0,200\n500,500,");
    assert!(
        design("-500,0,200\n-500,500,")
            .iter()
            .all(|id| !east.contains(id))
    );
    assert_eq!(design("500,0,300\n500,500,"), east);
}

#[test]
fn a_repeated_key_is_an_error() {
    let property = r#""B": {"type": "IfcInteger", "value": 1}"#;
    for (extra, key) in [
        (
            format!(r#""propertySets": {{"A": {{{property}}}, "A": {{}}}},"#),
            "A",
        ),
        (
            format!(r#""propertySets": {{"A": {{{property}, {property}}}}},"#),
            "B",
        ),
        (r#""name": "X", "name": "Y","#.into(), "name"),
    ] {
        let error = try_read(with_elements(&[&extra])).unwrap_err();
        assert_eq!(error.message(), format!("repeated key `{key}`"));
    }
}

#[test]
fn messages_speak_of_json_and_not_of_rust() {
    let model = with_elements(&[""]);
    for (old, new, message) in [
        (
            "200",
            "\"200\"",
            "this is the text \"200\", but it has to be a number",
        ),
        ("200", "[200]", "this is a list, but it has to be a number"),
        ("200", "null", "this is null, but it has to be a number"),
        (
            "[0, 0]",
            "[0]",
            "this is a list of 1, but it has to be a list of 2",
        ),
        ("[0, 0]", "[0, 0, 0]", "this list is too long"),
        (
            "[0, 0]",
            "7.5",
            "this is the number `7.5`, but it has to be a list of 2",
        ),
        (
            "\"line\"",
            "\"straight\"",
            "unknown choice `straight`, expected one of",
        ),
        ("\"line\"", "3", "this has to be the name of a choice"),
        (LINE, "true", "this is `true`, but it has to be an object"),
        (
            ": 2,",
            ": 2.0,",
            "this is the number `2.0`, but it has to be a whole number",
        ),
    ] {
        let error = try_read(edited(&model, old, new)).unwrap_err();
        assert!(error.message().starts_with(message), "{error}");
    }
}

#[test]
fn a_part_of_a_deleted_assembly_is_told_both_ways_on() {
    let desk = Desk::new();
    desk.write(
        "a.json",
        with_elements(&[r#""parent": "0Gantry000000000000001","#]),
    );
    let refusal = desk.refusal("convert a.json a.ifc");
    for words in ["remove this one", "`parent`"] {
        assert!(refusal.contains(words), "{refusal}");
    }
}

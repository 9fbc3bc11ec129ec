//! Files that are refused, or of which a part is skipped.

use chainage::{Format, ReadOptions};
use serde_json::{Value, json};

use super::helpers::{locate, with_profile};
use crate::support::common::{edited, read, sample, try_read, written};

#[test]
fn what_would_be_misplaced_is_refused_with_its_line() {
    let text = written(&read(sample("railway.ifc")).model, Format::Itwin);
    for (old, new, cause) in [
        (
            "\"lateralOffsetFromILinearElement\":3.2",
            "\"lateralOffset\":3.2",
            "no `lateralOffset`",
        ),
        (
            "\"distanceAlongFromStart\":250.0",
            "\"distanceAlongFromStart\":\"250\"",
            "not a number",
        ),
        (
            "\"type\":\"bloss\"",
            "\"type\":\"lemniscate\"",
            "lemniscate",
        ),
        (
            "\"startBearing\"",
            "\"endBearing\":1,\"startBearing\"",
            "its bearings",
        ),
        ("{\"lineSegment\"", "{\"akimaCurve\"", "not read"),
        (
            "\"horizontal\":{\"id\":\"0x",
            "\"horizontal\":{\"id\":\"0xff",
            "not in the file",
        ),
        ("\"railHeadDistance\"", "\"gauge\"", "jsonProperties"),
    ] {
        let broken = edited(&text, old, new);
        let error = try_read(&broken).unwrap_err();
        assert!(
            error.message().contains(cause) && error.line().is_some(),
            "{error}"
        );
        let mut options = ReadOptions::default();
        options.keep_going = true;
        let reading = options.read_from(broken.as_bytes(), "test").unwrap();
        assert!(!reading.report.skipped().is_empty());
    }
}

#[test]
fn a_later_version_and_a_truncated_file_are_refused() {
    let text = written(&read(sample("railway.ifc")).model, Format::Itwin);
    let later = try_read(edited(&text, "\"version\": 2", "\"version\": 3")).unwrap_err();
    assert!(later.message().contains("version 3"));
    let half = try_read(&text[..text.len() / 2]).unwrap_err();
    assert!(half.message().contains("truncated"));
}

/// Adds the JSON pointer of `value`, which is `path`, and of everything in it to `found`.
fn pointers(value: &Value, path: &str, found: &mut Vec<String>) {
    for (key, member) in value.as_object().into_iter().flatten() {
        pointers(member, &format!("{path}/{key}"), found);
    }
    for (index, item) in value.as_array().into_iter().flatten().enumerate() {
        pointers(item, &format!("{path}/{index}"), found);
    }
    found.push(path.into());
}

#[test]
fn no_value_in_any_place_causes_a_panic() {
    let curves = json!({"path": [
        {"arc": {"center": [0, 9], "vectorX": [0, -9], "vectorY": [9, 0], "sweepStartEnd": [0, 5]}},
        {"arc": [[1, 0], [2, 0.1], [3, 0]]},
        {"transitionSpiral": {"type": "PolishCubic", "origin": [3, 0], "endRadius": 90, "length": 9}},
        {"transitionSpiral": {"origin": [12, 0], "startBearing": 0, "startRadius": 0, "endRadius": 90, "length": 9,
            "activeFractionInterval": [0, 1]}},
        {"bcurve": {"order": 3, "knots": [0, 0, 0, 1, 1, 1], "points": [[30, 0, 0], [31, 0, 0], [32, 0, 0]]}},
    ]});
    let mut file = with_profile(json!([curves["path"][1], curves["path"][4]]));
    file["elements"][0]["horizontalGeometry"] = curves;
    locate(&mut file, "0x1c", json!({"distanceAlongFromStart": 1}));
    let mut all = Vec::new();
    pointers(&file, "", &mut all);
    for pointer in all {
        for value in [json!(0), json!(-1e308), json!([])] {
            let mut changed = file.clone();
            *changed.pointer_mut(&pointer).unwrap() = value;
            drop(try_read(changed.to_string()));
        }
    }
}

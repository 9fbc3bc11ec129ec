//! `diff`, which the round trips are judged by, sees every field.

use chainage::{Change, Model};
use serde_json::Value;

use crate::support::common::{assert_near, read, root, sample};

/// The JSON pointer of every number, text and truth value.
fn leaves(value: &Value, path: String, found: &mut Vec<String>) {
    match value {
        Value::Object(fields) => fields
            .iter()
            .for_each(|(key, value)| leaves(value, format!("{path}/{key}"), found)),
        Value::Array(items) => items
            .iter()
            .enumerate()
            .for_each(|(index, value)| leaves(value, format!("{path}/{index}"), found)),
        _ => found.push(path),
    }
}

#[test]
fn diff_notices_a_change_in_any_field() {
    let text = std::fs::read_to_string(root().join("tests/data/version-1.json")).unwrap();
    let (model, original) = (
        read(&text).model,
        serde_json::from_str::<Value>(&text).unwrap(),
    );
    let (mut paths, mut tried) = (Vec::new(), 0);
    leaves(&original, String::new(), &mut paths);
    // The version is no part of the data.
    for path in paths.iter().filter(|path| *path != "/version") {
        let mut changed = original.clone();
        let leaf = changed.pointer_mut(path).unwrap();
        *leaf = match &*leaf {
            Value::Number(number) if number.is_i64() => (number.as_i64().unwrap() + 1).into(),
            Value::Number(number) => (number.as_f64().unwrap() + 1e-4).into(),
            Value::String(text) => format!("{}x", &text[..text.len().saturating_sub(1)]).into(),
            other => (other != true).into(),
        };
        // Some changes make the model unsound, and one to a direction's length changes nothing.
        let Ok(other) = serde_json::from_value::<Model>(changed) else {
            continue;
        };
        let Ok(network) = other.network() else {
            continue;
        };
        let is_rescaled = (path.contains("/orientation/")
            && original.pointer(path).unwrap() != 0.0)
            || path.ends_with("/refDirection/2");
        assert!(
            is_rescaled || !model.network().unwrap().diff(&network, 1e-6).is_empty(),
            "{path}"
        );
        tried += 1;
    }
    assert!(tried > paths.len() / 2, "{tried} of {}", paths.len());
}

#[test]
fn diff_speaks_in_the_users_terms() {
    let model = read(sample("railway.ifc")).model;
    let mut other = model.clone();
    other
        .located_elements
        .retain(|element| element.name.as_deref() != Some("S1"));
    let chainage::Location::At(position) = &mut other.located_elements[4].locations[0] else {
        panic!("S2 is at a point")
    };
    *position.distance_along_from_start.as_mut().unwrap() += 0.4;
    for segment in &mut other.alignments[0].main_vertical.as_mut().unwrap().segments {
        segment.start_height += 0.25;
    }
    let diff = model
        .network()
        .unwrap()
        .diff(&other.network().unwrap(), 1e-6);
    let sentences: Vec<String> = diff.differences.iter().map(ToString::to_string).collect();
    assert!(
        sentences.contains(&"signal S2 moved 0.40 m along".into()),
        "{sentences:?}"
    );
    assert!(
        diff.differences
            .iter()
            .any(|d| d.change == Change::Removed && d.subject == "signal S1")
    );
    assert_near([diff.deviations[0].largest], [0.25], 1e-9);
}

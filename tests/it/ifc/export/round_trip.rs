//! Generated models survive IFC and the model file, and `diff` sees every field.

use chainage::{Change, Format, Model};
use serde_json::Value;

use crate::support::common::*;
use crate::support::generate::Generator;

#[test]
fn a_model_survives_ifc() {
    for seed in 0..120 {
        let model = Generator::new(seed).model();
        let back = read(written(&model, Format::Ifc)).model;
        println!("seed {seed}");
        assert_same(&model, &back, 1e-9);
    }
}

#[test]
fn a_model_survives_its_own_file_exactly() {
    for seed in 0..60 {
        let model = Generator::new(seed).model();
        assert_eq!(
            read(written(&model, Format::Json)).model,
            model,
            "seed {seed}"
        );
    }
}

/// The export with the layouts cut loose from their alignments, so that only the curves are left to read.
pub fn without_layouts(ifc: &str) -> String {
    let is_layout = |line: &&str| {
        ["HORIZONTAL(", "VERTICAL(", "CANT("]
            .iter()
            .any(|kind| line.contains(&format!("=IFCALIGNMENT{kind}")))
    };
    let layouts: Vec<&str> = ifc
        .lines()
        .filter(is_layout)
        .map(|line| line.split('=').next().unwrap())
        .collect();
    let nests_one = |line: &&str| {
        line.contains("=IFCRELNESTS(")
            && line
                .split([',', '(', ')'])
                .any(|word| layouts.contains(&word))
    };
    ifc.lines()
        .filter(|line| !nests_one(line))
        .collect::<Vec<_>>()
        .join("\n")
}

#[test]
fn the_curves_alone_give_the_same_points_as_the_layouts() {
    for seed in 0..80 {
        let model = Generator::new(seed).model();
        let back = read(without_layouts(&written(&model, Format::Ifc)));
        let diff = model
            .network()
            .unwrap()
            .diff(&back.model.network().unwrap(), 1e-6);
        assert_eq!(diff.deviations.len(), model.alignments.len(), "seed {seed}");
        let largest = diff
            .deviations
            .iter()
            .map(|deviation| deviation.largest)
            .fold(diff.largest_move, f64::max);
        assert!(largest < 1e-8, "seed {seed}: {largest}");
    }
}

#[test]
fn another_unit_gives_the_same_places() {
    let desk = Desk::new();
    desk.ok("convert road.ifc road.IFCZIP --units mm");
    assert!(desk.ok("info road.IFCZIP").out.contains("millimetre"));
    let run = desk.run("diff road.ifc road.IFCZIP --tolerance 1e-9");
    assert_eq!((run.status, run.out.lines().count()), (1, 2), "{}", run.out);
    assert!(
        run.out.lines().all(|line| line.contains("units.length")),
        "{}",
        run.out
    );
}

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
    for path in &paths {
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

#[test]
fn roundtrip_reports_each_file() {
    let desk = Desk::new();
    let report: Value =
        serde_json::from_str(&desk.ok("roundtrip railway.ifc road.ifc --format json").out).unwrap();
    assert_eq!(
        (
            &report["files"][0]["located_elements"],
            &report["files"][1]["located_elements"]
        ),
        (&9.into(), &4.into())
    );
    assert!(report["files"][1]["largest_deviation"].as_f64().unwrap() < 1e-9);
    let run = desk.run("roundtrip missing.ifc road.ifc");
    assert!(
        run.status == 2
            && run.out.contains("missing.ifc: failed")
            && run.out.contains("road.ifc: 0 differences"),
        "{}",
        run.out
    );
}

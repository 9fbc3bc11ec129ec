use std::collections::BTreeSet;

use serde_json::Value;

use super::{read, write, write_model};
use crate::model::Model;

const FROZEN: &str = include_str!("../../../tests/data/version-1.json");

const FROZEN_2: &str = include_str!("../../../tests/data/version-2.json");

/// A file has only one source. The frozen one has `ifc`, and these are the others.
const OTHER_SOURCES: [&str; 6] = [
    "excerpt",
    "ifcWithoutProperties",
    "itwin",
    "landXml",
    "tables",
    "version1",
];

fn schema() -> Value {
    schemars::schema_for!(Model).to_value()
}

#[test]
fn the_published_schema_is_current() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/model.schema.json");
    let text = serde_json::to_string_pretty(&schema()).unwrap() + "\n";
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, &text).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap().replace('\r', "") == text,
        "run the tests with UPDATE_DOCS=1"
    );
}

#[test]
fn the_parallel_writer_lays_out_like_the_plain_one() {
    let full = read(FROZEN).unwrap();
    for count in [0, 1, 600, 5000] {
        for mut model in [full.clone(), Model::default()] {
            model.located_elements = full
                .located_elements
                .iter()
                .cycle()
                .take(count)
                .cloned()
                .collect();
            let (mut plain, mut parallel) = (Vec::new(), Vec::new());
            write(&model, &mut plain).unwrap();
            write_model(&model, &mut parallel).unwrap();
            assert!(plain == parallel, "{count} located elements");
        }
    }
}

/// The names of fields and of variants.
fn names(schema: &Value, found: &mut BTreeSet<String>) {
    found.extend(
        schema["properties"]
            .as_object()
            .into_iter()
            .flat_map(|fields| fields.keys().cloned()),
    );
    found.extend(schema["const"].as_str().map(str::to_owned));
    let inner = schema
        .as_object()
        .into_iter()
        .flat_map(|fields| fields.values());
    inner
        .chain(schema.as_array().into_iter().flatten())
        .for_each(|inner| names(inner, found));
}

#[test]
fn the_frozen_files_use_every_name() {
    let mut all = BTreeSet::new();
    names(&schema(), &mut all);
    assert!(all.len() > 90, "{all:?}");
    all.retain(|name| {
        let quoted = format!("\"{name}\"");
        !FROZEN.contains(&quoted) && !FROZEN_2.contains(&quoted)
    });
    assert_eq!(all, OTHER_SOURCES.map(String::from).into());
}

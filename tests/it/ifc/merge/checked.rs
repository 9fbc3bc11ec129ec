//! A merge, with the checks that hold after any edit.

use std::collections::{HashMap, HashSet};

use chainage::{Element, GlobalId, Model, Report, Result, WriteOptions};

use crate::support::common::{Desk, assert_same, read};

pub fn try_merge(base: &str, model: &Model) -> Result<(String, Report)> {
    let desk = Desk::new();
    desk.write("base.ifc", base);
    let mut options = WriteOptions::default();
    options.base = Some(desk.path("base.ifc"));
    options
        .write(model, desk.path("out.ifc"))
        .map(|report| (desk.read("out.ifc"), report))
}

/// The base after `edit`. It has to read back as the edited model, with nothing dangling and no new
/// orphan.
#[track_caller]
pub fn merged(base: &str, edit: impl FnOnce(&mut Model)) -> String {
    let mut model = read(base).model;
    edit(&mut model);
    let (out, _) = try_merge(base, &model).unwrap();
    let mut back = read(&out).model;
    // What nothing refers to any more stays in the file, but is no part of its model.
    let is_kept = |element: &Element| out.contains(&element.global_id.to_string());
    for (list, found) in [
        (&model.elements, &mut back.elements),
        (&model.types, &mut back.types),
    ] {
        let missing: Vec<_> = list
            .iter()
            .filter(|e| is_kept(e) && !found.iter().any(|f| f.global_id == e.global_id))
            .cloned()
            .collect();
        found.extend(missing);
    }
    assert_same(&model, &back, 1e-8);
    assert_no_new_orphans(base, &out);
    out
}

#[track_caller]
pub fn assert_no_new_orphans(base: &str, out: &str) {
    assert_eq!(
        orphans(out).difference(&orphans(base)).collect::<Vec<_>>(),
        Vec::<&String>::new()
    );
}

/// The starts of the entities that need nothing to refer to them.
const STANDING_ALONE: [&str; 6] = [
    "IFCREL",
    "IFCMAPCONV",
    "IFCGEOMETRICREP",
    "IFCGROUP",
    "IFCBUILTELEMENTTYPE",
    "IFCSIGNALTYPE",
];

/// The resources that nothing refers to. It fails on a dangling reference or a repeated GlobalId.
fn orphans(text: &str) -> HashSet<String> {
    let lines = text.lines().filter(|line| line.starts_with('#'));
    let records: HashMap<&str, &str> = lines.filter_map(|line| line.split_once('=')).collect();
    let mut used = HashSet::new();
    let mut ids = HashSet::new();
    for record in records.values() {
        for word in references(record) {
            assert!(records.contains_key(word), "{word} dangles in {record}");
            used.insert(word);
        }
        if let Some(id) = global_id(record) {
            assert!(ids.insert(id), "the id of {record} is repeated");
        }
    }
    let stands_alone = |record: &str| STANDING_ALONE.iter().any(|start| record.starts_with(start));
    records
        .iter()
        .filter(|(number, record)| !used.contains(*number) && !stands_alone(record))
        .map(|(number, record)| format!("{number}={record}"))
        .collect()
}

/// Each `#12` of a record that is not inside a string.
fn references(record: &str) -> impl Iterator<Item = &str> {
    let outside_strings = record.split('\'').step_by(2);
    let words = outside_strings.flat_map(|code| code.split([',', '(', ')']));
    words.filter(|word| word.starts_with('#'))
}

fn global_id(record: &str) -> Option<GlobalId> {
    let (_, rest) = record.split_once("('")?;
    rest.split('\'').next()?.parse().ok()
}

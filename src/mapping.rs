//! Holds every row of `mapping/bis.tsv` against the code, with a model that uses them all.

use serde::Deserialize;
use serde_json::Value;

use crate::files::{Format, ReadOptions, WriteOptions};
use crate::graph::Graph;
use crate::model::{LocatedClass, Model};
use crate::schema::Edition;
use crate::step::{self, Document};
use crate::warning::Warnings;

/// A row of the table. `mapping/README.md` explains the columns.
#[derive(Deserialize)]
struct MappingRow {
    schema: String,
    name: String,
    kind: String,
    model: String,
    ifc: String,
    itwin: String,
    direction: String,
}

fn rows() -> Vec<MappingRow> {
    let table = include_bytes!("../mapping/bis.tsv");
    let rows = csv::ReaderBuilder::new()
        .delimiter(b'\t')
        .from_reader(&table[..])
        .into_deserialize();
    let rows: Vec<MappingRow> = rows.map(Result::unwrap).collect();
    assert!(!rows.is_empty());
    rows
}

fn read(bytes: &[u8]) -> Model {
    ReadOptions::default()
        .read_from(bytes, "test")
        .unwrap()
        .model
}

/// A model with every class, in which an element owns the location that locates it.
fn model() -> Model {
    let mut model = read(include_bytes!("../tests/data/every_class.json"));
    for element in &mut model.located_elements {
        if element.class == LocatedClass::LinearLocation {
            element.parent = element.subject;
        }
    }
    model
}

fn written(format: Format) -> Vec<u8> {
    let mut bytes = Vec::new();
    WriteOptions {
        format: Some(format),
        ..WriteOptions::default()
    }
    .write_to(&model(), &mut bytes)
    .unwrap();
    bytes
}

/// How many values the model has at `path`.
fn count_at(model: &Model, path: &str) -> usize {
    let root = serde_json::to_value(model).unwrap();
    let mut values = vec![&root];
    for step in path.split('.') {
        values = values
            .into_iter()
            .flat_map(|value| follow(value, step))
            .collect();
    }
    values.len()
}

/// The values that one step of a path leads to. A step is `key`, `key[]` or `key[field=value]`.
fn follow<'v>(value: &'v Value, step: &str) -> Vec<&'v Value> {
    let Some((key, filter)) = step.strip_suffix(']').and_then(|step| step.split_once('[')) else {
        return value.get(step).into_iter().collect();
    };
    let members = value[key].as_array().into_iter().flatten();
    match filter.split_once('=') {
        Some((field, wanted)) => members.filter(|member| member[field] == wanted).collect(),
        None => members.collect(),
    }
}

#[test]
fn each_path_is_in_the_model_and_comes_back_from_ifc_and_itwin() {
    let model = model();
    for format in [Format::Ifc, Format::Itwin] {
        let back = read(&written(format));
        for row in rows() {
            let count = count_at(&model, &row.model);
            assert_ne!(count, 0, "{}", row.name);
            assert_eq!(
                count_at(&back, &row.model),
                count,
                "{} through {format}",
                row.name
            );
        }
        let diff = model
            .network()
            .unwrap()
            .diff(&back.network().unwrap(), 1e-6);
        assert!(diff.is_empty(), "through {format}: {:#?}", diff.differences);
    }
}

/// Whether the file has `form`, which is `Entity`, `Entity.Attribute` or `PropertySet:Property`.
fn has_ifc_form(graph: &Graph<'_>, form: &str) -> bool {
    let all = |entity: &str| {
        graph
            .instances_of(entity)
            .into_iter()
            .map(|id| graph.get(id).unwrap())
    };
    if let Some((set, property)) = form.split_once(':') {
        all("IfcPropertySet")
            .filter(|found| found.text("Name") == Some(set))
            .flat_map(|found| found.follow_all("HasProperties").unwrap())
            .any(|found| found.text("Name") == Some(property))
    } else if let Some((entity, attribute)) = form.split_once('.') {
        all(entity).any(|found| *found.value(attribute) != step::Value::Unset)
    } else {
        all(form).next().is_some()
    }
}

#[test]
fn each_ifc_form_is_exported() {
    let document = Document::parse(written(Format::Ifc), &mut Warnings::default()).unwrap();
    let graph = Graph::new(&document, Edition::Add2);
    for row in rows() {
        assert!(has_ifc_form(&graph, &row.ifc), "{}: {}", row.name, row.ifc);
    }
}

fn without_json_properties(itwin: &str) -> String {
    let mut dump: Value = serde_json::from_str(itwin).unwrap();
    for element in dump["elements"].as_array_mut().unwrap() {
        element["jsonProperties"] = Value::Null;
    }
    dump.to_string()
}

#[test]
fn each_item_is_written_under_its_bis_name_outside_json_properties() {
    let bare = without_json_properties(&String::from_utf8(written(Format::Itwin)).unwrap());
    for row in rows() {
        let MappingRow { name, itwin, .. } = &row;
        let quoted = format!("\"{itwin}\"");
        assert_eq!(row.direction, "both", "{name}");
        assert!(bare.contains(&quoted), "{name}: {itwin}");
        if let Some((_, property)) = name.split_once('.') {
            assert!(itwin.eq_ignore_ascii_case(property), "{name}");
        } else if row.kind == "relationship" {
            assert_eq!(*itwin, format!("{}:{name}", row.schema));
        }
    }
}

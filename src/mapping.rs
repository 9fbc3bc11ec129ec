//! Holds every row of `mapping/bis.tsv` against the code, with a model that uses them all.

use serde::Deserialize;
use serde_json::Value;

use crate::files::{Format, ReadOptions, WriteOptions};
use crate::graph::Graph;
use crate::model::Model;
use crate::schema::Edition;
use crate::step::{self, Document};
use crate::warning::Warnings;

#[derive(Deserialize)]
struct Row {
    schema: String,
    name: String,
    kind: String,
    model: String,
    ifc: String,
    itwin: String,
    direction: String,
}

fn rows() -> Vec<Row> {
    let table = include_bytes!("../mapping/bis.tsv");
    let rows = csv::ReaderBuilder::new()
        .delimiter(b'\t')
        .from_reader(&table[..])
        .into_deserialize();
    let rows: Vec<Row> = rows.map(Result::unwrap).collect();
    assert!(!rows.is_empty());
    rows
}

fn read(bytes: &[u8]) -> Model {
    ReadOptions::default()
        .read_from(bytes, "test")
        .unwrap()
        .model
}

fn model() -> Model {
    read(include_bytes!("../tests/data/every_class.json"))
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
    let found = path.split('.').fold(vec![&root], |values, step| {
        let Some((key, filter)) = step.strip_suffix(']').and_then(|step| step.split_once('['))
        else {
            return values
                .into_iter()
                .filter_map(|value| value.get(step))
                .collect();
        };
        let is_chosen = |member: &&Value| {
            filter
                .split_once('=')
                .is_none_or(|(key, value)| member[key] == value)
        };
        values
            .into_iter()
            .filter_map(|value| value[key].as_array())
            .flatten()
            .filter(is_chosen)
            .collect()
    });
    found.len()
}

#[test]
fn each_path_is_in_the_model_and_comes_back_from_ifc_and_itwin() {
    let model = model();
    for format in [Format::Ifc, Format::Itwin] {
        let back = read(&written(format));
        for Row {
            name, model: path, ..
        } in rows()
        {
            assert_ne!(count_at(&model, &path), 0, "{name}");
            assert_eq!(
                count_at(&back, &path),
                count_at(&model, &path),
                "{name} through {format}"
            );
        }
        let diff = model
            .network()
            .unwrap()
            .diff(&back.network().unwrap(), 1e-6);
        assert!(diff.is_empty(), "through {format}: {:#?}", diff.differences);
    }
}

#[test]
fn each_ifc_form_is_exported() {
    let document = Document::parse(written(Format::Ifc), &mut Warnings::default()).unwrap();
    let graph = Graph::new(&document, Edition::Add2);
    let all = |entity: &str| {
        graph
            .instances_of(entity)
            .into_iter()
            .map(|number| graph.get(number).unwrap())
    };
    for Row { name, ifc, .. } in rows() {
        let is_exported = match (ifc.split_once(':'), ifc.split_once('.')) {
            (Some((set, property)), _) => all("IfcPropertySet")
                .filter(|found| found.text("Name") == Some(set))
                .any(|set| {
                    set.follow_all("HasProperties")
                        .unwrap()
                        .iter()
                        .any(|p| p.text("Name") == Some(property))
                }),
            (_, Some((entity, attribute))) => {
                all(entity).any(|found| *found.value(attribute) != step::Value::Unset)
            }
            _ => all(&ifc).next().is_some(),
        };
        assert!(is_exported, "{name}: {ifc}");
    }
}

#[test]
fn each_item_is_written_under_its_bis_name_outside_json_properties() {
    let whole = String::from_utf8(written(Format::Itwin)).unwrap();
    let mut bare: Value = serde_json::from_str(&whole).unwrap();
    bare["elements"]
        .as_array_mut()
        .unwrap()
        .iter_mut()
        .for_each(|element| element["jsonProperties"] = Value::Null);
    let bare = bare.to_string();
    for Row {
        schema,
        name,
        kind,
        itwin,
        direction,
        ..
    } in rows()
    {
        let is_bis = direction == "both";
        assert!(is_bis || direction == "from-imodel", "{name}");
        assert!(
            (if is_bis { &bare } else { &whole }).contains(&format!("\"{itwin}\"")),
            "{name}: {itwin}"
        );
        match name.split_once('.') {
            Some((_, property)) if is_bis => {
                assert!(itwin.eq_ignore_ascii_case(property), "{name}")
            }
            _ if is_bis && kind == "relationship" => assert_eq!(itwin, format!("{schema}:{name}")),
            _ => {}
        }
    }
}

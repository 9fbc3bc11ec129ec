//! From an open file to a model, and back.

use chainage::{ReadOptions, StepFile, WriteOptions};

use super::{bytes, open, text};
use crate::support::common::read;
use crate::support::step_text::Ifc;

const RAILWAY: &str = "samples/railway.ifc";

#[test]
fn the_model_is_that_of_the_file_with_its_edits() {
    let mut file = StepFile::open(RAILWAY).unwrap();
    let options = ReadOptions::default();
    assert_eq!(
        file.read_model(&options).unwrap().model,
        chainage::read(RAILWAY).unwrap().model
    );
    let [first, second] = [0, 1].map(|n| file.by_type("IfcSignal").unwrap()[n].id());
    file.set(first, "Name", "Renamed").unwrap();
    file.remove(second).unwrap();
    let model = file.read_model(&options).unwrap().model;
    assert_eq!(model, read(bytes(&file)).model);
    assert!(
        model
            .located_elements
            .iter()
            .any(|one| one.name.as_deref() == Some("Renamed"))
    );
}

#[test]
fn an_element_leads_to_its_instance_whatever_its_global_id() {
    let mut ifc = Ifc::straight();
    let repeated = "'0000000000000000000abc'";
    for (name, id) in [
        ("a", repeated),
        ("b", repeated),
        ("c", "'short'"),
        ("d", "$"),
        ("e", "$"),
    ] {
        let placement = ifc.linear(10.0, "$,$,$", "#31");
        ifc.add(&format!("IFCSIGN({id},$,'{name}',$,$,{placement},$,$,$)"));
    }
    let file = open(ifc.text());
    let reading = file.read_model(&ReadOptions::default()).unwrap();
    assert_eq!(reading.model.located_elements.len(), 5);
    for element in &reading.model.located_elements {
        let instance = file
            .by_id(reading.instance_of(element.global_id).unwrap())
            .unwrap();
        assert_eq!(
            instance.get("Name").unwrap().as_str(),
            element.name.as_deref()
        );
    }
    assert_eq!(
        file.by_global_id("short").unwrap().get("Name").unwrap(),
        "c".into()
    );
}

#[test]
fn a_merge_in_memory_gives_what_one_on_disk_does() {
    let mut file = StepFile::open(RAILWAY).unwrap();
    let mut model = file.read_model(&ReadOptions::default()).unwrap().model;
    model.located_elements[4].name = Some("A1".into());
    let mut on_disk = Vec::new();
    WriteOptions::default()
        .with_base(RAILWAY)
        .write_to(&model, &mut on_disk)
        .unwrap();
    let (options, mut copy) = (
        WriteOptions::default().with_open_base(&file).unwrap(),
        vec![],
    );
    options.write_to(&model, &mut copy).unwrap();
    file.merge(&model, &WriteOptions::default()).unwrap();
    assert!(bytes(&file) == on_disk && copy == on_disk);
}

#[test]
fn a_merge_keeps_the_edits_of_both_and_reuses_no_number() {
    let mut file = StepFile::open(RAILWAY).unwrap();
    let mut model = file.read_model(&ReadOptions::default()).unwrap().model;
    let [kept, removed] = ["kept", "removed"]
        .map(|name| file.create("IfcMaterial", [("Name", name.into())]).unwrap());
    file.remove(removed).unwrap();
    let mut added = model.located_elements[4].clone();
    added.global_id = added.global_id.derive("copy");
    model.located_elements.push(added.clone());
    file.merge(&model, &WriteOptions::default()).unwrap();
    assert!(file.contains(kept) && !file.contains(removed));
    assert!(file.by_global_id(added.global_id).unwrap().id() > removed);
}

#[test]
fn a_refused_merge_changes_nothing() {
    let mut file = StepFile::open(RAILWAY).unwrap();
    let mut model = file.read_model(&ReadOptions::default()).unwrap().model;
    let element = &mut model.located_elements[4];
    element.name = Some("in the model".into());
    let id = file.by_global_id(element.global_id).unwrap().id();
    file.set(id, "Name", "in the file").unwrap();
    let before = text(&file);
    assert!(file.merge(&model, &WriteOptions::default()).is_err());
    assert_eq!(text(&file), before);
}

//! Each measure that a property has gets a unit.

use chainage::{CheckOptions, Model, Property, PropertyValue, Unit};

use super::support::{Export, add, straight};
use crate::support::common::{assert_same, read, root};

fn give(model: &mut Model, measure: &str) {
    let property = Property::new(measure, PropertyValue::Integer(3));
    model.located_elements[0]
        .property_sets
        .insert("Data", measure, property);
}

fn signal_in_millimetres() -> Model {
    let mut model = straight(0.0);
    model.units.length = Unit::length(0.001);
    add(&mut model, "S1", "IfcSignal");
    model
}

#[test]
fn every_measure_of_the_table_is_written_validly_and_read_back() {
    let table = std::fs::read_to_string(root().join("src/ifc/export/measures.tsv")).unwrap();
    let rows: Vec<Vec<&str>> = table
        .lines()
        .skip(1)
        .map(|row| row.split('\t').collect())
        .collect();
    let mut model = signal_in_millimetres();
    rows.iter().for_each(|row| give(&mut model, row[0]));
    let export = Export::of(&model);
    for row in &rows {
        assert!(export.text.contains(&format!(".{}.", row[1])), "{row:?}");
    }
    let findings = CheckOptions::default().check_from(export.text.as_bytes(), "test");
    assert!(findings.unwrap().is_empty());
    assert_same(&model, &read(export.text).model, 1e-9);
}

#[test]
fn a_merge_adds_the_unit_of_a_measure_that_is_new() {
    let base = Export::of(&signal_in_millimetres()).text;
    assert!(!base.contains("FORCEUNIT"));
    let mut model = read(&base).model;
    give(&mut model, "IfcForceMeasure");
    give(&mut model, "IfcMassMeasure");
    let merged = Export::onto(&model, &base).text;
    assert!(merged.contains("IFCSIUNIT(*,.FORCEUNIT.,$,.NEWTON.)"));
    assert_eq!(merged.matches("MASSUNIT").count(), 1);
}

//! IFC classes and properties as aspects, and the classes of our schema.

use chainage::{Format, LocatedClass, Model, Property, PropertyValue};
use serde_json::{Value, json};

use super::helpers::{every_class, props, stripped};
use crate::support::common::{Desk, assert_same, read, try_read, written};

/// Props as version 1 has them, with a span, a relative position, an attribution and a source.
const VERSION_1: &str = include_str!("../../data/version-1.itwin.json");

/// [`every_class`] with these properties on its signal, which is the first located element.
fn with_properties(properties: Value) -> Model {
    let mut model = every_class();
    let sets = serde_json::from_value(json!({"Set": properties, "Empty": {}}));
    model.located_elements[0].property_sets = sets.unwrap();
    model
}

fn aspect<'a>(file: &'a mut Value, key: &str, value: &str) -> &'a mut Value {
    let mut aspects = file["aspects"].as_array_mut().unwrap().iter_mut();
    aspects.find(|aspect| aspect[key] == value).unwrap()
}

fn property(file: &Value, name: &str) -> Option<Property> {
    let model = read(file.to_string()).model;
    model.located_elements[0]
        .property_sets
        .get("Set", name)
        .cloned()
}

fn awkward_properties() -> Value {
    json!({
        "Height": {"type": "IfcLengthMeasure", "value": 2.0},
        "Count": {"type": "IfcInteger", "value": 3},
        "Serial": {"type": "IfcInteger", "value": 9_007_199_254_740_993_i64},
        "Lit": {"type": "IfcBoolean", "value": false},
        "Blank": {"type": "IfcLabel", "value": ""},
        "Unknown": {"type": "IfcLogical", "value": null},
        "Aspects": {"type": "IfcLabel", "value": ["red", "1"], "enumerated": true},
        "Price": {"type": "IfcMonetaryMeasure", "value": 9.5, "unit": {"currency": "CHF"}},
    })
}

#[test]
fn every_kind_of_property_is_in_a_column_and_comes_back() {
    let model = with_properties(awkward_properties());
    let mut file = props(&model);
    for (name, column, value) in [
        ("Height", "numberValue", json!(2.0)),
        ("Height", "exact", Value::Null),
        ("Count", "exact", Value::Null),
        ("Lit", "booleanValue", json!(false)),
        ("Aspects", "textValue", json!("red; 1")),
        ("Price", "unit", json!("CHF")),
    ] {
        assert_eq!(aspect(&mut file, "name", name)[column], value, "{name}");
    }
    assert_eq!(read(file.to_string()).model, model);
}

#[test]
fn an_edited_property_or_class_counts() {
    let mut file = props(&with_properties(awkward_properties()));
    aspect(&mut file, "name", "Price")["numberValue"] = json!(12);
    aspect(&mut file, "name", "Aspects")["textValue"] = json!("green; 2");
    aspect(&mut file, "ifcClass", "IfcSignal")["ifcClass"] = json!("IfcSign");
    aspect(&mut file, "name", "Height")["name"] = json!("Width");
    let price = property(&file, "Price").unwrap();
    assert_eq!(
        (price.value, price.unit.is_some()),
        (PropertyValue::Real(12.0), true)
    );
    let texts = ["green", "2"].map(|text| PropertyValue::Text(text.into()));
    assert_eq!(
        property(&file, "Aspects").unwrap().value,
        PropertyValue::List(texts.into())
    );
    assert_eq!(property(&file, "Height"), None);
    assert_eq!(property(&file, "Width"), Some(Property::length(2.0)));
    assert_eq!(
        read(file.to_string()).model.located_elements[0].ifc_class(),
        "IfcSign"
    );
}

#[test]
fn a_property_with_two_values_is_refused() {
    for (key, value) in [("textValue", "tall"), ("name", "Count")] {
        let mut file = props(&with_properties(awkward_properties()));
        aspect(&mut file, "name", "Height")[key] = value.into();
        let refusal = try_read(file.to_string()).unwrap_err();
        assert!(
            refusal.message().contains("Set.") && refusal.line().is_some(),
            "{refusal}"
        );
    }
}

#[test]
fn classes_subjects_sources_and_properties_need_no_json_properties() {
    let model = every_class();
    let bare = read(stripped(props(&model)).to_string()).model;
    assert_eq!(
        bare.located_elements.len(),
        model.located_elements.len() + 1
    );
    for element in &model.located_elements {
        let mut all = bare.located_elements.iter();
        let twin = all
            .find(|twin| twin.global_id == element.global_id)
            .unwrap();
        assert_eq!(twin.class.bis_name(), element.class.bis_name());
        assert_eq!(
            (twin.ifc_class(), twin.subject),
            (element.ifc_class(), element.subject)
        );
        assert_eq!(twin.property_sets, element.property_sets);
    }
    assert_eq!(
        bare.alignments[0].linear_element_source,
        model.alignments[0].linear_element_source
    );
}

#[test]
fn a_source_has_a_class_that_is_one() {
    let mut model = every_class();
    model.alignments[1].linear_element_source = Some(model.elements[0].global_id);
    model.alignments[2].linear_element_source = Some(model.located_elements[0].global_id);
    let text = written(&model, Format::Itwin);
    for class in ["Spatial", "Physical", "Located"] {
        assert!(
            text.contains(&format!("\"Chainage:{class}Source\"")),
            "{class}"
        );
    }
    assert_eq!(read(text).model, model);
}

#[test]
fn props_of_version_1_are_read_and_can_be_written_over() {
    let model = read(VERSION_1).model;
    assert_same(&model, &every_class(), 1e-9);
    let mut classes = model.located_elements.iter().map(|element| element.class);
    assert!(classes.any(|class| class == LocatedClass::LinearlyLocatedAttribution));
    let desk = Desk::new();
    desk.write("a.itwin.json", VERSION_1);
    desk.ok("convert a.itwin.json a.itwin.json");
    assert_eq!(read(desk.read("a.itwin.json")).model, model);
}

//! What IFC does not allow is mended or warned of, in a new file and in a merge.

use chainage::{Element, LocatedElement, Model, Property, PropertyValue};

use super::support::{Export, add, straight};
use crate::support::common::{assert_same, read};

/// The codes that a signal raises after `change`, which are the same by both ways of writing.
#[track_caller]
fn codes(change: impl Fn(&mut Model)) -> Vec<String> {
    let mut model = straight(0.0);
    add(&mut model, "S1", "IfcSignal");
    let base = Export::of(&model).text;
    let mut edited = read(&base).model;
    change(&mut edited);
    let [new, merged] = [Export::of(&edited), Export::onto(&edited, &base)];
    assert_eq!(new.codes(), merged.codes());
    new.codes().into_iter().map(String::from).collect()
}

fn signal(model: &mut Model) -> &mut LocatedElement {
    &mut model.located_elements[0]
}

/// Gives the signal a predefined type, and a type with another.
fn type_signal(model: &mut Model, own: &str, stated: &str) {
    let mut definition = Element::new("Type", "IfcSignalType");
    definition.ifc.predefined_type = (stated != "NOTDEFINED").then(|| stated.into());
    signal(model).type_definition = Some(definition.global_id);
    signal(model).ifc.predefined_type = Some(own.into());
    model.types.push(definition);
}

#[test]
fn a_predefined_type_is_left_to_the_type_that_states_it() {
    for (own, stated, end) in [
        ("VISUAL", "VISUAL", ",$"),
        ("NOTDEFINED", "VISUAL", ",$"),
        ("VISUAL", "NOTDEFINED", ",.VISUAL."),
    ] {
        assert_eq!(codes(|model| type_signal(model, own, stated)), [""; 0]);
        let mut model = straight(0.0);
        add(&mut model, "S1", "IfcSignal");
        type_signal(&mut model, own, stated);
        let export = Export::of(&model);
        assert!(export.records("IFCSIGNAL")[0].ends_with(end));
        assert_same(&model, &read(export.text).model, 1e-9);
    }
    let contradicted = codes(|model| type_signal(model, "AUDIO", "VISUAL"));
    assert_eq!(contradicted, ["type-contradicted"]);
}

#[test]
fn a_feature_needs_a_host() {
    for class in [
        "IfcSurfaceFeature",
        "IfcEarthworksCut",
        "IfcProjectionElement",
    ] {
        assert_eq!(
            codes(|model| _ = add(model, "F", class)),
            ["invalid-in-ifc"]
        );
        let hosted = codes(|model| {
            let host = signal(model).global_id;
            add(model, "F", class).parent = Some(host);
        });
        assert_eq!(hosted, [""; 0]);
    }
}

#[test]
fn a_part_needs_a_facility_of_its_kind() {
    for (facility, expected) in [("IfcRoad", 0), ("IfcRailway", 1), ("IfcSite", 1)] {
        let raised = codes(|model| {
            let (whole, mut part) = (
                Element::new("A", facility),
                Element::new("B", "IfcRoadPart"),
            );
            part.parent = Some(whole.global_id);
            signal(model).parent = Some(part.global_id);
            model.elements.extend([whole, part]);
        });
        assert_eq!(raised.len(), expected, "{facility}");
    }
}

#[test]
fn what_is_deprecated_is_warned_of() {
    for class in ["IfcCivilElement", "IfcFlowSegment", "IfcWallStandardCase"] {
        assert_eq!(
            codes(|model| _ = add(model, "E", class)),
            ["deprecated-in-ifc"]
        );
    }
    assert_eq!(
        codes(|model| _ = add(model, "E", "IfcPipeSegment")),
        [""; 0]
    );
    let wall = |model: &mut Model| {
        add(model, "W", "IfcWall").ifc.predefined_type = Some("STANDARD".into());
    };
    assert_eq!(codes(wall), ["deprecated-in-ifc"]);
}

#[test]
fn a_property_keeps_to_its_type_and_to_the_standards_set() {
    let text = |kind, length| Property::new(kind, PropertyValue::Text("é".repeat(length)));
    let ratio = |value| Property::new("IfcNormalisedRatioMeasure", PropertyValue::Real(value));
    for (set, name, property, expected) in [
        ("Data", "A", text("IfcLabel", 255), None),
        ("Data", "A", text("IfcLabel", 256), Some("invalid-value")),
        ("Data", "A", text("IfcText", 256), None),
        ("Data", "A", ratio(1.0), None),
        ("Data", "A", ratio(1.5), Some("invalid-value")),
        (
            "Pset_Condition",
            "AssessmentType",
            text("IfcLabel", 3),
            None,
        ),
        (
            "Pset_Condition",
            "AssessmentType",
            ratio(1.0),
            Some("nonstandard-set"),
        ),
        (
            "Pset_Condition",
            "Rust",
            text("IfcLabel", 3),
            Some("nonstandard-set"),
        ),
        (
            "Pset_SignCommon",
            "Category",
            text("IfcLabel", 3),
            Some("nonstandard-set"),
        ),
    ] {
        let raised = codes(|model| {
            signal(model)
                .property_sets
                .insert(set, name, property.clone())
        });
        assert_eq!(raised, Vec::from_iter(expected), "{set}.{name}");
    }
}

#[test]
fn a_merge_is_silent_on_the_flaws_of_its_base() {
    let mut model = straight(0.0);
    add(&mut model, "E", "IfcCivilElement");
    let base = Export::of(&model).text;
    let mut edited = read(&base).model;
    edited.located_elements[0].name = Some("Renamed".into());
    assert_eq!(Export::onto(&edited, &base).codes(), [""; 0]);
}

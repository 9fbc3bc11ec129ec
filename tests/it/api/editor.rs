//! Edits of one element at a time.

use std::f64::consts::FRAC_PI_2;
use std::sync::Arc;

use chainage::{
    Destination, DistanceExpression, ElementEditor, GlobalId, LocatedClass, LocatedElement,
    Location, Model, NetworkPart, Property, PropertySets, PropertyValue, SharedNetwork, Sheet,
    SheetOptions,
};

use super::straight;
use crate::support::common::assert_near;

fn editor(model: Model) -> ElementEditor {
    ElementEditor::new(SharedNetwork::new(model).unwrap())
}

fn to(distance: f64) -> Destination {
    Destination::default().with_distance(distance)
}

fn edited(editor: &mut ElementEditor) -> Arc<Model> {
    let network = editor.network(NetworkPart::Elements).unwrap();
    network.model().clone()
}

/// Where the element lies, on which the editor and a new network have to agree.
fn origin(editor: &mut ElementEditor, id: GlobalId) -> [f64; 3] {
    let own = editor.placements_of(id).unwrap()[0].at;
    let model = edited(&mut editor.clone());
    let anew = model.network().unwrap().placements_of(id).next().unwrap();
    assert_eq!(own, anew.at);
    own.frame.origin
}

fn push(model: &mut Model, class: LocatedClass, position: DistanceExpression) -> GlobalId {
    let line = model.alignments[0].global_id;
    let element = LocatedElement::new("Thing", class, line, Location::At(position));
    model.located_elements.push(element);
    model.located_elements.last().unwrap().global_id
}

/// A post at 100 m, a gantry 20 m past it, and a signal on the gantry 5 m to the right.
fn gantry() -> (ElementEditor, [GlobalId; 3]) {
    let (mut model, thing) = (straight(&[]), LocatedClass::LinearPhysicalElement);
    model.alignments[0].start_value = 40.0;
    let at = DistanceExpression::absolute;
    let post = push(&mut model, LocatedClass::Referent, at(140.0));
    let gantry = push(&mut model, thing, DistanceExpression::relative(post, 20.0));
    let signal = push(&mut model, thing, at(160.0).offset(5.0, 0.0));
    model.located_elements[2].parent = Some(gantry);
    (editor(model), [post, gantry, signal])
}

#[test]
fn a_product_is_added_as_a_table_adds_it() {
    let mut model = straight(&[]);
    let mut editor = editor(model.clone());
    let place = Destination::default().with_station(700.0);
    let place = place.with_offset_right(3.0).with_rotation(FRAC_PI_2);
    let first = editor.add("S1", "signal", &place).unwrap();
    let table = "name,class,station,offset_right,rotation\nS1,IfcSignal,700,3,90\n";
    let sheet = Sheet::from_reader(table.as_bytes(), "table");
    model.place(sheet, None, &SheetOptions::default()).unwrap();
    assert_eq!(*edited(&mut editor), model);

    editor.remove(first).unwrap();
    assert!(edited(&mut editor).located_elements.is_empty());
    assert_ne!(editor.add("S1", "signal", &place).unwrap(), first);
    assert!(editor.element(first).is_err());
}

#[test]
fn a_span_moves_whole_unless_its_end_is_given() {
    let mut editor = editor(straight(&[]));
    let span = to(10.0).with_to_distance(40.0).with_offset_right(2.0);
    let wall = editor.add("Wall", "IfcWall", &span).unwrap();
    let mut end_after = |destination: Destination| {
        editor.move_to(wall, &destination).unwrap();
        let end = editor.placements_of(wall).unwrap()[0].to;
        end.unwrap().frame.origin
    };
    assert_eq!(end_after(to(100.0)), [130.0, -2.0, 0.0]);
    let longer = Destination::default().with_to_station(700.0);
    assert_eq!(end_after(longer.with_offset_right(-1.0)), [200.0, 1.0, 0.0]);
    assert!(editor.move_to(wall, &to(950.0)).is_err());
    assert_eq!(origin(&mut editor, wall), [100.0, 1.0, 0.0]);
}

#[test]
fn parts_and_what_is_measured_from_a_referent_go_along() {
    let (mut editor, [post, gantry, signal]) = gantry();
    assert_eq!(editor.move_to(post, &to(300.0)).unwrap(), [gantry, signal]);
    assert_near(origin(&mut editor, signal), [320.0, -5.0, 0.0], 1e-9);
    let turned = to(400.0).with_rotation(FRAC_PI_2);
    assert_eq!(editor.move_to(gantry, &turned).unwrap(), [signal]);
    assert_near(origin(&mut editor, signal), [405.0, 0.0, 0.0], 1e-9);
    let stored = Location::At(DistanceExpression::relative(post, 100.0));
    assert_eq!(editor.element(gantry).unwrap().locations, [stored]);
}

#[test]
fn a_removal_moves_nothing_and_takes_parts_only_when_asked() {
    let (mut editor, [post, gantry, signal]) = gantry();
    editor.remove(post).unwrap();
    assert_eq!(origin(&mut editor, gantry), [120.0, 0.0, 0.0]);
    assert!(editor.remove(gantry).is_err());
    assert_eq!(editor.remove_with_parts(gantry).unwrap(), [signal]);
    assert!(editor.move_to(signal, &to(1.0)).is_err());
    assert!(edited(&mut editor).located_elements.is_empty());
}

#[test]
fn stations_follow_a_moved_equation() {
    let model = straight(&[(500.0, 2000.0)]);
    let equation = model.located_elements[0].global_id;
    let mut editor = editor(model);
    editor.move_to(equation, &to(600.0)).unwrap();
    let warnings = editor.take_warnings();
    assert_eq!(warnings.iter().next().unwrap().code(), "stations-moved");
    let place = Destination::default().with_station(2010.0);
    let sign = editor.add("Sign", "IfcSign", &place).unwrap();
    assert_eq!(origin(&mut editor, sign), [610.0, 0.0, 0.0]);
}

#[test]
fn a_refused_edit_changes_nothing() {
    let (mut editor, [_, gantry, signal]) = gantry();
    let before = edited(&mut editor);
    for bad in [
        to(f64::NAN),
        to(1001.0),
        to(1.0).with_station(501.0),
        to(1.0).with_offset_up(f64::INFINITY),
        to(1.0).with_offset_along(1e13),
        to(1.0).with_rotation(f64::NAN),
        to(1.0).with_alignment("Other"),
    ] {
        assert!(editor.add("S", "IfcSign", &bad).is_err(), "{bad:?}");
        assert!(editor.move_to(gantry, &bad).is_err() && editor.move_to(signal, &bad).is_err());
    }
    assert!(editor.add("S", "IfcSing", &to(1.0)).is_err());
    assert!(editor.add("S", "IfcSign", &Destination::default()).is_err());
    let not_finite = Some(Property::length(f64::NAN));
    assert!(editor.set_property(signal, "A", "B", not_finite).is_err());
    assert_eq!(edited(&mut editor), before);
}

#[test]
fn edits_of_products_and_queries_between_them_make_no_new_network() {
    let mut editor = editor(straight(&[(500.0, 1000.0)]));
    let first = edited(&mut editor);
    let id = editor.add("S", "IfcSign", &to(1.0)).unwrap();
    let place = Destination::default().with_station(1200.0);
    editor.move_to(id, &place).unwrap();
    editor.set_name(id, Some("T")).unwrap();
    editor.placements_of(id).unwrap();
    editor.remove(id).unwrap();
    let last = editor.network(NetworkPart::Posts).unwrap();
    assert!(Arc::ptr_eq(last.model(), &first));
}

#[test]
fn a_plain_value_gets_a_type_that_ifc_can_write() {
    use PropertyValue::{Boolean, Integer, List, Real, Text};

    let mut sets = PropertySets::default();
    sets.insert("Mast", "Height", Property::length(6.0));
    let new = |value, stated| sets.fitting("Mast", "New", value, stated);
    let type_of = |value| new(value, None).unwrap().value_type;
    assert_eq!(type_of(Boolean(true)), "IfcBoolean");
    assert_eq!(type_of(List(vec![Integer(1), Real(0.5)])), "IfcReal");
    assert_eq!(type_of(Text("é".repeat(255))), "IfcLabel");
    assert_eq!(type_of(Text("é".repeat(256))), "IfcText");
    let length = new(Integer(2), Some("IFCLENGTHMEASURE"));
    assert_eq!(length.unwrap(), Property::length(2.0));
    assert!(new(Integer(2), Some("IfcWall")).is_err());
    assert!(new(List(vec![Integer(1), Text("a".into())]), None).is_err());
    assert!(sets.fitting("Mast", "Height", Boolean(true), None).is_err());
    for set in ["Pset_Stationing", " "] {
        assert!(sets.fitting(set, "Station", Real(1.0), None).is_err());
    }
}

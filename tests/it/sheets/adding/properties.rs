//! `place` with the other columns as properties.

use chainage::PropertyValue::{Boolean, Integer, Real, Text};
use chainage::{Model, PlaceOptions, Placed, Property, PropertyValue};

use crate::sheets::support::{named, sheet};
use crate::support::common::{Desk, read, sample};

fn place_in(set: &str, model: &mut Model, table: &str) -> chainage::Result<Placed> {
    PlaceOptions::default()
        .with_property_set(set)
        .place(model, sheet(table.as_bytes()))
}

/// The property that the first of `cells` becomes under `heading`, and its name.
fn first_of(set: &str, heading: &str, cells: [&str; 2]) -> (String, Property) {
    let mut model = read(sample("railway.ifc")).model;
    let table = format!(
        "name;distance;{heading}\nA;10;{}\nB;20;{}\n",
        cells[0], cells[1]
    );
    assert!(
        place_in(set, &mut model, &table)
            .unwrap()
            .report
            .warnings()
            .is_empty()
    );
    let (_, name, property) = named(&mut model, "A").property_sets.iter().next().unwrap();
    (name.into(), property.clone())
}

#[test]
#[expect(clippy::too_many_lines, reason = "a table of cases")]
fn a_column_has_the_narrowest_type_that_loses_nothing() {
    let text = |text: &str| Text(text.into());
    let cases: [(_, _, _, _, PropertyValue); 14] = [
        ("Lamps", ["3", ""], "Lamps", "IfcInteger", Integer(3)),
        ("Factor", ["3", "2,5"], "Factor", "IfcReal", Real(3.0)),
        ("Kind", ["12", "007"], "Kind", "IfcLabel", text("12")),
        ("Kind", ["12E3", "5"], "Kind", "IfcLabel", text("12E3")),
        (
            "Kind",
            ["1234567890123456789", "5"],
            "Kind",
            "IfcLabel",
            text("1234567890123456789"),
        ),
        ("Asset ID", ["12", "13"], "Asset ID", "IfcLabel", text("12")),
        ("Lit", ["Yes", "FALSE"], "Lit", "IfcBoolean", Boolean(true)),
        (
            "Height (mm)",
            ["500", ""],
            "Height",
            "IfcLengthMeasure",
            Real(0.5),
        ),
        (
            "depth_ft",
            ["1", ""],
            "depth",
            "IfcLengthMeasure",
            Real(0.3048),
        ),
        (
            "Mass [t]",
            ["1,5", ""],
            "Mass",
            "IfcMassMeasure",
            Real(1500.0),
        ),
        (
            "Limit (km/h)",
            ["36", ""],
            "Limit",
            "IfcLinearVelocityMeasure",
            Real(10.0),
        ),
        (
            "Load (axles)",
            ["4", ""],
            "Load (axles)",
            "IfcInteger",
            Integer(4),
        ),
        (
            "Plan (A)",
            ["north", ""],
            "Plan (A)",
            "IfcLabel",
            text("north"),
        ),
        ("Note", ["=1+1", ""], "Note", "IfcLabel", text("=1+1")),
    ];
    for (heading, cells, name, value_type, value) in cases {
        assert_eq!(
            first_of("Set", heading, cells),
            (name.into(), Property::new(value_type, value))
        );
    }
    let (_, serial) = first_of("Pset_ManufacturerOccurrence", "BarCode", ["12", ""]);
    assert_eq!(serial, Property::new("IfcIdentifier", text("12")));
}

#[test]
fn a_known_product_keeps_what_its_row_does_not_change() {
    let mut model = read(sample("railway.ifc")).model;
    let table = "name,distance,Kind,Width (m),Note\nA,10,007,1.5,old\nB,20,007,1.5,old\n";
    let ids = place_in("Set", &mut model, table).unwrap().added;
    let table = format!(
        "global_id,Kind,Width,Note\n{},7,2,\n{},7,1.5,\n",
        ids[0], ids[1]
    );
    let placed = place_in("Set", &mut model, &table).unwrap();
    assert_eq!((placed.described, placed.moved), (vec![ids[0]], vec![]));
    let sets = &named(&mut model, "A").property_sets;
    let expected = [
        Property::label("007"),
        Property::length(2.0),
        Property::label("old"),
    ];
    assert_eq!(
        Vec::from_iter(sets.iter().map(|(.., property)| property.clone())),
        expected
    );
}

#[test]
fn what_cannot_become_a_property_is_refused() {
    let desk = Desk::new();
    for (table, set, words) in [
        ("distance,Mass (kg)\n10,5\n20,heavy\n", "Set", "row 3"),
        ("distance,Mass (kg),Mass\n10,5,6\n", "Set", "two columns"),
        ("distance,,Note\n10,5,a\n", "Set", "no heading"),
        ("distance,Note\n10,a\n", "Pset_Stationing", "another name"),
    ] {
        desk.write("t.csv", table);
        let refusal = desk.refusal(&format!(
            "place railway.ifc t.csv out.ifc --property-set {set}"
        ));
        assert!(
            refusal.contains(words) && !desk.path("out.ifc").exists(),
            "{refusal}"
        );
    }
}

//! Writing a new IFC file.

use chainage::{Element, Format, GlobalId, IfcClass, LocatedElement, MapConversion, Property};

use super::inputs::{Written, add_product, eastward, line, with_plan, write};
use super::twins::{Twins, cases};
use crate::support::common::assert_same;

cases! {
    entity_replaced, invalid_in_ifc, type_contradicted, deprecated_in_ifc, invalid_value,
    nonstandard_set, invalid_crs, gap_in_curve, gap_of_rounding,
}

fn entity_replaced() -> Twins<Written> {
    let twins = Twins::new("IfcSignal", "IfcSemaphore").map(|class| {
        let mut model = eastward();
        add_product(&mut model, "S1", 100.0).ifc = IfcClass::new(class);
        write(&model, Format::Ifc)
    });
    let signal = &twins.flawed.model().located_elements[0];
    assert_eq!(signal.ifc_class(), "IfcBuiltElement");
    assert_eq!(signal.ifc.object_type.as_deref(), Some("IfcSemaphore"));
    twins
}

fn invalid_in_ifc() -> Twins<Written> {
    let twins = Twins::new("IfcSignalType", "IfcWallType").map(|class| {
        let mut model = eastward();
        let definition = Element::new("Type", class);
        let signal = add_product(&mut model, "S1", 100.0);
        signal.ifc = IfcClass::new("IfcSignal");
        signal.type_definition = Some(definition.global_id);
        model.types.push(definition);
        write(&model, Format::Ifc)
    });
    let model = twins.flawed.model();
    assert_eq!(model.types[0].ifc.class.as_deref(), Some("IfcWallType"));
    assert_eq!(
        model.located_elements[0].type_definition,
        Some(model.types[0].global_id)
    );
    twins
}

fn type_contradicted() -> Twins<Written> {
    Twins::new("VISUAL", "AUDIO").map(|own| {
        let mut model = eastward();
        let mut definition = Element::new("Type", "IfcSignalType");
        definition.ifc.predefined_type = Some("VISUAL".into());
        let signal = add_product(&mut model, "S1", 100.0);
        signal.ifc = IfcClass::new("IfcSignal");
        signal.ifc.predefined_type = Some(own.into());
        signal.type_definition = Some(definition.global_id);
        model.types.push(definition);
        write(&model, Format::Ifc)
    })
}

/// The export of one product after `change`, which it has to read back with.
fn with_product(change: impl FnOnce(&mut LocatedElement)) -> Written {
    let mut model = eastward();
    change(add_product(&mut model, "P1", 100.0));
    let written = write(&model, Format::Ifc);
    assert_same(&model, &written.model(), 1e-9);
    written
}

fn deprecated_in_ifc() -> Twins<Written> {
    Twins::new("IfcWall", "IfcWallStandardCase")
        .map(|class| with_product(|wall| wall.ifc = IfcClass::new(class)))
}

fn invalid_value() -> Twins<Written> {
    Twins::new(255, 256)
        .map(|length| with_product(|product| product.name = Some("n".repeat(length))))
}

fn nonstandard_set() -> Twins<Written> {
    Twins::new("Acme_Data", "Pset_AcmeData").map(|set| {
        with_product(|product| product.property_sets.insert(set, "A", Property::label("a")))
    })
}

fn invalid_crs() -> Twins<Written> {
    let twins = Twins::new("EPSG:25832", "Site grid").map(|name| {
        let mut model = eastward();
        model.map_conversion = Some(MapConversion::new(name));
        write(&model, Format::Ifc)
    });
    assert!(twins.flawed.text.contains("IFCPROJECTEDCRS('Site grid'"));
    twins
}

fn with_gap(gap: f64) -> Written {
    let segments = vec![line([0.0; 2], 0.0, 100.0), line([100.0, gap], 0.0, 100.0)];
    write(&with_plan(segments), Format::Ifc)
}

fn gap_in_curve() -> Twins<Written> {
    Twins::new(0.0009, 0.0011).map(with_gap)
}

fn gap_of_rounding() -> Twins<Written> {
    Twins::new(0.0004, 0.0006).map(with_gap)
}

#[test]
fn a_segment_that_repeats_an_id_gets_a_new_one() {
    let id = GlobalId::from_name("first");
    let twins = Twins::new(GlobalId::from_name("second"), id).map(|second_id| {
        let mut segments = vec![line([0.0; 2], 0.0, 100.0), line([100.0, 0.0], 0.0, 100.0)];
        segments[0].identity.global_id = id;
        segments[1].identity.global_id = second_id;
        write(&with_plan(segments), Format::Ifc)
    });
    twins.assert_raises("repeated-id");
    assert_eq!(twins.flawed.text.matches(&id.to_string()).count(), 1);
}

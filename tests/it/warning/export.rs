//! Writing a new IFC file.

use chainage::{Element, Format, GlobalId, IfcClass};

use super::inputs::{Written, add_product, eastward, line, with_plan, write};
use super::twins::{Twins, cases};

cases! { entity_replaced, invalid_in_ifc }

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

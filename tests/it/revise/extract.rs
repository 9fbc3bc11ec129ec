//! Only some alignments.

use chainage::{Alignment, Element, Format, GlobalId, Model};

use super::support::*;
use crate::support::common::{Desk, edited, read, written};

/// "Line" with a signal, a marker and the children "Left" and "Right"; and "Siding" with a stop.
pub fn yard() -> Model {
    let mut model = straight([0.0, 0.0], 400.0);
    marker(&mut model, "Equation", 200.0, Some(900.0));
    product(&mut model, "Signal", [111.0, 3.0, 0.0]);
    for name in ["Left", "Right"] {
        let mut child = Alignment::default();
        (child.global_id, child.name) = (GlobalId::from_name(name), Some(name.into()));
        child.parent = Some(model.alignments[0].global_id);
        child.main_vertical = Some(slope(0.0, 400.0, 5.0, 0.0));
        model.alignments.push(child);
    }
    let mut siding = straight([0.0, 9.0], 77.0);
    siding.alignments[0].name = Some("Siding".into());
    product(&mut siding, "Stop", [66.0, 0.0, 0.0]);
    model
        .types
        .push(Element::new("Buffer", "IfcBuiltElementType"));
    siding.located_elements[0].type_definition = Some(model.types[0].global_id);
    model.alignments.append(&mut siding.alignments);
    model.located_elements.append(&mut siding.located_elements);
    model
}

fn names(model: &Model) -> String {
    let lines = model.alignments.iter().map(|it| &it.name);
    let located = model.located_elements.iter().map(|it| &it.name);
    let all = lines
        .chain(located)
        .chain(model.types.iter().map(|it| &it.name));
    all.flatten().cloned().collect::<Vec<_>>().join(" ")
}

#[test]
fn an_alignment_keeps_what_it_needs() {
    for (chosen, expected) in [
        (&["Siding"][..], "Siding Stop Buffer"),
        (&["Line"], "Line Left Right Equation Signal"),
        (
            &["Right", "siding"],
            "Line Right Siding Equation Stop Buffer",
        ),
    ] {
        let mut model = yard();
        let report = model.keep_alignments(chosen).unwrap();
        assert_eq!(names(&model), expected);
        let left: usize = report.left_out().map(|(_, count)| count).sum();
        assert_eq!(left + expected.split(' ').count(), 8);
    }
    assert!(yard().keep_alignments(&[]).is_err() && yard().keep_alignments(&["None"]).is_err());
}

#[test]
fn the_rest_of_a_base_or_an_original_is_never_removed() {
    let (desk, base) = (Desk::new(), written(&yard(), Format::Ifc));
    desk.write("yard.ifc", &base).write("copy.ifc", &base);
    let said = desk.ok("convert yard.ifc part.json --alignment Siding").err;
    assert!(said.contains("other alignments (3)"), "{said}");
    desk.write(
        "part.json",
        edited(&desk.read("part.json"), "\"Stop\"", "\"Halt\""),
    );
    desk.ok("convert part.json out.ifc --base yard.ifc");
    assert_eq!(desk.read("out.ifc"), base.replace("'Stop'", "'Halt'"));
    desk.ok("convert out.ifc same.ifc --base yard.ifc --alignment Line");
    assert_eq!(desk.read("same.ifc"), base);
    for output in ["yard.ifc", "copy.ifc"] {
        let said = desk.refusal(&format!("convert yard.ifc {output} --alignment Siding"));
        assert!(
            said.contains("--force") && desk.read(output) == base,
            "{said}"
        );
    }
    for _ in 0..2 {
        desk.ok("convert yard.ifc part.ifc --alignment Siding");
    }
    assert_eq!(
        names(&read(desk.read("part.ifc")).model),
        "Siding Stop Buffer"
    );
}

#[test]
fn only_a_flaw_in_what_is_asked_for_stops_the_job() {
    let desk = Desk::new();
    let [ifc, json, xml] =
        [Format::Ifc, Format::Json, Format::LandXml].map(|it| written(&yard(), it));
    for (text, sound, flawed) in [
        (&ifc, "IFCLENGTHMEASURE(66.)", "$"),
        (&ifc, "77.,$,.LINE.", "'x',$,.LINE."),
        (&json, "\"length\": 77.0", "\"length\": -77.0"),
        (
            &json,
            "\"distanceAlongFromStart\": 66.0",
            "\"distanceAlongFromStart\": 1e13",
        ),
        (&xml, "<Start>9 0", "<Start>x 0"),
    ] {
        desk.write("in", edited(text, sound, flawed));
        desk.ok("convert in - --to json --alignment Line");
        desk.refusal("convert in - --to json --alignment Siding");
    }
}

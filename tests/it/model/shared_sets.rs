//! A large property set that many objects share.

use chainage::{Format, Model};

use crate::support::common::*;
use crate::support::step_text::Ifc;

/// `signs` signs that share one set of 300 kB.
fn widely_shared(signs: usize) -> String {
    let mut ifc = Ifc::straight();
    let placement = ifc.linear(10.0, "$,$,$", "#31");
    let signs: Vec<_> = (0..signs)
        .map(|_| ifc.product("IFCSIGN", "Sign", &placement))
        .collect();
    let text = "x".repeat(3000);
    let properties: Vec<_> = (0..100)
        .map(|i| {
            ifc.add(&format!(
                "IFCPROPERTYSINGLEVALUE('P{i}',$,IFCTEXT('{text}'),$)"
            ))
        })
        .collect();
    ifc.properties(&signs.join(","), "Manual", &properties.join(","));
    ifc.text()
}

fn has_manual_everywhere(model: &Model) -> bool {
    let mut elements = model.located_elements.iter();
    elements.all(|sign| sign.property_sets.get("Manual", "P99").is_some())
}

#[test]
fn it_is_written_once() {
    let file = widely_shared(100);
    let model = read(&file).model;
    for format in [Format::Json, Format::Ifc] {
        let text = written(&model, format);
        assert!(text.len() < 2 * file.len(), "{format}: {}", text.len());
        let again = read(text).model;
        assert!(again.located_elements.len() == 100 && has_manual_everywhere(&again));
    }
}

#[test]
fn a_format_that_cannot_share_it_has_a_limit() {
    let desk = Desk::new();
    desk.write("a.ifc", widely_shared(1000));
    for output in ["a.itwin.json", "a.geojson"] {
        let refusal = desk.refusal(&format!("convert a.ifc {output}"));
        assert!(refusal.contains("past the limit"), "{refusal}");
    }
}

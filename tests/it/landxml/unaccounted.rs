//! Writing a LandXML or iTwin file over itself.

use chainage::Format;
use serde_json::{Value, json};

use super::helpers::{STRAIGHT, document, profile};
use crate::support::common::{Desk, edited, read, written};
use crate::support::generate::Generator;

const EVERY_CLASS: &str = include_str!("../../data/every_class.json");

/// Asserts that converting `text` onto itself is refused for the loss of `what`.
#[track_caller]
fn assert_spared(name: &str, text: &str, what: &str) {
    let desk = Desk::new();
    desk.write(name, text);
    let refusal = desk.refusal(&format!("convert {name} {name}"));
    let words: Vec<_> = refusal.split_whitespace().collect();
    assert!(words.join(" ").contains(what), "{what}: {refusal}");
    assert_eq!(desk.read(name), text);
}

#[test]
fn what_we_wrote_can_be_written_over() {
    let generated = (0..6).map(|seed| Generator::new(seed).model());
    for model in generated.chain([read(EVERY_CLASS).model]) {
        for (name, format) in [("a.xml", Format::LandXml), ("a.itwin.json", Format::Itwin)] {
            let desk = Desk::new();
            desk.write(name, written(&model, format));
            desk.ok(&format!("convert {name} {name}"));
        }
    }
}

#[test]
fn landxml_with_anything_that_is_not_kept_is_spared() {
    let profile = profile(&[[100.0, 1.0], [1100.0, 2.0]]);
    let plain = document("", &format!("{STRAIGHT}{profile}"));
    Desk::new().write("a.xml", &plain).ok("convert a.xml a.xml");
    let post = "<StaEquation staInternal='500' staAhead='500'/><Profile>";
    for (old, new, what) in [
        ("<Alignments>", "<Novelty/><Alignments>", "Novelty"),
        ("<Alignments>", "<!-- checked --><Alignments>", "comment"),
        (
            "<Alignments>",
            "<Alignments><Alignment name='B'/>",
            "Alignment",
        ),
        ("<Line>", "<Line note='surveyed'>", "note"),
        ("<Line>", "<Line>remark", "text"),
        ("<Alignment ", "<Alignment state='existing' ", "state"),
        ("<Alignment ", "<Alignment oID='17' ", "oID"),
        (
            "</Units>",
            "</Units><Project><Feature/></Project>",
            "Feature",
        ),
        ("<Profile>", post, "StaEquation"),
        ("<End>0 1000", "<End>0 1000 77", "height"),
    ] {
        assert_spared("a.xml", &edited(&plain, old, new), what);
    }
}

#[test]
fn props_with_anything_that_is_not_kept_are_spared() {
    let text = written(&read(EVERY_CLASS).model, Format::Itwin);
    let file: Value = serde_json::from_str(&text).unwrap();
    let elements = file["elements"].as_array().unwrap();
    let is_physical = |it: &Value| it["classFullName"] == "Generic:PhysicalObject";
    let index = elements.iter().position(is_physical).unwrap();
    let spoil = |edit: &dyn Fn(&mut Value), what| {
        let mut file = file.clone();
        edit(&mut file);
        assert_spared("a.itwin.json", &file.to_string(), what);
    };
    let mesh = json!([{"indexedMesh": {}}]);
    spoil(&|it| it["elements"][index]["geom"] = mesh.clone(), "geom");
    spoil(
        &|it| it["elements"][index]["jsonProperties"]["theirs"] = 1.into(),
        "jsonProperties",
    );
    spoil(
        &|it| it["elements"][index]["code"]["value"] = "S1".into(),
        "code",
    );
    spoil(&|it| it["views"] = json!({"default": 1}), "other member");
    let id = &elements[index]["id"];
    let group = json!([{"classFullName": "BisCore:Groups", "sourceId": id, "targetId": id}]);
    spoil(&|it| it["links"] = group.clone(), "BisCore:Groups");
}

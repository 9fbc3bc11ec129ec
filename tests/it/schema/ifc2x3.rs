//! The commands on a file of IFC2X3, which has entities and forms that no later edition has.

use chainage::CheckLevel;

use crate::support::common::*;

pub const WALL: &str = include_str!("../../data/wall-2x3.ifc");

fn rules_broken_by(level: CheckLevel, text: &str) -> Vec<String> {
    let options = chainage::CheckOptions::default().with_level(level);
    let findings = options.check_from(text.as_bytes(), "wall.ifc").unwrap();
    let json = serde_json::to_value(&findings).unwrap();
    let findings = json["findings"].as_array().unwrap().iter();
    findings
        .map(|found| found["rule"].as_str().unwrap().into())
        .collect()
}

#[test]
fn a_sound_file_has_no_findings() {
    assert_eq!(rules_broken_by(CheckLevel::All, WALL), [""; 0]);
}

#[test]
fn a_file_is_held_to_its_own_edition() {
    for (old, new, rule) in [
        ("#5,'North wall'", "$,'North wall'", "required-attribute"),
        ("#13,$,$);", "#13,$,$,.SHEAR.);", "attribute-count"),
        (".EUR.", "'EUR'", "value-type"),
        ("IFCWALL(", "IFCCHIMNEY(", "unknown-entity"),
    ] {
        assert_eq!(
            rules_broken_by(CheckLevel::Schema, &edited(WALL, old, new)),
            [rule]
        );
    }
}

#[test]
fn a_later_edition_does_not_draw_on_it() {
    let rules = rules_broken_by(CheckLevel::All, &edited(WALL, "'IFC2X3'", "'IFC4'"));
    assert!(rules.contains(&"unknown-entity".into()));
    let relabelled = edited(WALL, "'IFC2X3'", "'IFC4X3_ADD2'");
    let file = chainage::StepFile::from_reader(relabelled.as_bytes(), "wall.ifc").unwrap();
    assert_eq!(file.by_id(15).unwrap().entity(), None);
}

#[test]
fn it_is_described_converted_and_formatted_but_not_upgraded() {
    let desk = Desk::new();
    desk.write("wall.ifc", WALL);
    let info = desk.ok("info wall.ifc --format json").out;
    assert!(info.contains("IfcElectricDistributionPoint") && info.contains("millimetre"));
    let reading = read(WALL);
    assert_eq!(warnings(&reading), ["no-alignments"]);
    assert_eq!(desk.ok("fmt wall.ifc tidy.ifc").err, "");
    desk.ok("check tidy.ifc --deny-warnings");
    assert!(
        desk.refusal("upgrade wall.ifc new.ifc")
            .contains("'IFC2X3' cannot be upgraded")
    );
    assert!(
        desk.refusal("convert railway.ifc new.ifc --base wall.ifc")
            .contains("no alignments")
    );
}

#[test]
fn alignments_outweigh_the_label() {
    let reading = read(edited(&sample("railway.ifc"), "'IFC4X3_ADD2'", "'IFC2X3'"));
    assert_eq!(warnings(&reading), ["schema-label"]);
    assert!(!reading.model.alignments.is_empty());
}

//! What AutoCAD insists on, and the view that a drawing opens in.

use std::collections::BTreeSet;
use std::f64::consts::PI;

use chainage::Model;

use super::reader::{Drawing, bend};
use crate::support::common::{read, sample};

fn drawings() -> [Drawing; 2] {
    let railway = read(sample("railway.ifc")).model;
    [Drawing::of(&railway), Drawing::of(&Model::new("Empty"))]
}

fn names<'d>(drawing: &'d Drawing, kind: &str) -> Vec<&'d str> {
    drawing.of_kind(kind).iter().map(|it| it.text(2)).collect()
}

#[test]
fn every_section_table_and_standard_entry_is_there() {
    for drawing in drawings() {
        for (kind, expected) in [
            ("SECTION", "HEADER CLASSES TABLES BLOCKS ENTITIES OBJECTS"),
            (
                "TABLE",
                "VPORT LTYPE LAYER STYLE VIEW UCS APPID DIMSTYLE BLOCK_RECORD",
            ),
            ("LTYPE", "ByBlock ByLayer Continuous"),
            ("APPID", "ACAD CHAINAGE"),
            ("STYLE", "Standard"),
            ("DIMSTYLE", "Standard"),
            ("BLOCK_RECORD", "*Model_Space *Paper_Space"),
            ("BLOCK", "*Model_Space *Paper_Space"),
        ] {
            assert_eq!(names(&drawing, kind).join(" "), expected);
        }
        assert_eq!(drawing.variable("$ACADVER").text(1), "AC1015");
        assert_eq!(drawing.of_kind("DICTIONARY")[0].text(3), "ACAD_GROUP");
        assert_eq!(drawing.records.last().unwrap().kind, "EOF");
    }
}

#[test]
fn handles_are_unique_and_every_reference_is_to_something() {
    let hex = |text: &str| u64::from_str_radix(text, 16).unwrap();
    for drawing in drawings() {
        let (seed, layers) = (
            hex(drawing.variable("$HANDSEED").text(5)),
            names(&drawing, "LAYER"),
        );
        let mut handles = BTreeSet::from([0]);
        for record in &drawing.records[1..] {
            for handle in record.all(5).chain(record.all(105)).map(hex) {
                assert!(handle < seed && handles.insert(handle), "{record:?}");
            }
        }
        for record in &drawing.records {
            let mut references = [330, 340, 350, 390]
                .into_iter()
                .flat_map(|it| record.all(it));
            assert!(
                references.all(|it| handles.contains(&hex(it))),
                "{record:?}"
            );
            assert!(record.all(8).all(|layer| layers.contains(&layer)));
        }
    }
}

#[test]
fn the_extents_and_the_first_view_hold_the_drawing() {
    // Half a circle, which reaches from 0 to 1,000 east and 2,000 north of its start.
    let mut model = bend(1000.0 * PI, 1000.0);
    model.alignments[0].placement.origin = [5e5, 56e5, 0.0];
    let drawing = Drawing::of(&model);
    let [least, greatest] = ["$EXTMIN", "$EXTMAX"].map(|name| drawing.variable(name).point(10));
    let margins = [
        5e5 - least.x,
        56e5 - least.y,
        greatest.x - 501e3,
        greatest.y - 5602e3,
    ];
    assert!(
        margins.iter().all(|margin| (0.0..50.0).contains(margin)),
        "{margins:?}"
    );
    let view = drawing.of_kind("VPORT")[0];
    assert!(view.point(12).distance(least.midpoint(greatest)) < 1e-6);
    assert!((2000.0..2500.0).contains(&view.number(40)));
}

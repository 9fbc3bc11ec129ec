//! `place` with a marker shape for its new products.

use chainage::{Format, Model, PlaceOptions, Unit, WriteOptions};

use crate::sheets::support::{named, sheet};
use crate::support::common::{Desk, assert_same, edited, read, sample, written};

fn marked() -> Model {
    let mut model = read(sample("railway.ifc")).model;
    let options = PlaceOptions::default().with_marker(true);
    options
        .place(&mut model, sheet(sample("signs.csv").as_bytes()))
        .unwrap();
    model
}

/// The solids, the products that map one, and the contexts for bodies.
fn census(ifc: &str) -> [usize; 3] {
    [
        "=IFCEXTRUDEDAREASOLID(",
        "=IFCMAPPEDITEM(",
        "SUBCONTEXT('Body'",
    ]
    .map(|text| ifc.matches(text).count())
}

#[test]
fn all_markers_of_a_file_share_one_shape() {
    let desk = Desk::new();
    desk.ok("place railway.ifc signs.csv once.ifc --marker");
    assert_eq!(census(&desk.read("once.ifc")), [1, 2, 1]);
    desk.write("more.csv", "name,class,distance\nPost,IfcReferent,20\n");
    desk.ok("place once.ifc more.csv twice.ifc --marker");
    assert_eq!(census(&desk.read("twice.ifc")), [1, 3, 1]);
    desk.ok("check twice.ifc");

    desk.write("all.csv", desk.ok("placements twice.ifc --format csv").out);
    desk.ok("place twice.ifc all.csv again.ifc --marker");
    assert_eq!(desk.read("again.ifc"), desk.read("twice.ifc"));
}

#[test]
fn a_marker_survives_the_formats_that_hold_products() {
    let mut model = marked();
    assert!(named(&mut model, "Whistle").marker && !named(&mut model, "S1").marker);
    for format in [Format::Ifc, Format::Json, Format::Itwin] {
        let back = read(written(&model, format));
        assert_same(&model, &back.model, 1e-6);
        assert!(
            back.report
                .left_out()
                .all(|(what, _)| !what.contains("solids"))
        );
    }
    model.units.length = Unit::length(0.001);
    let ifc = written(&model, Format::Ifc);
    assert!(named(&mut read(&ifc).model, "Whistle").marker);
    let reshaped = read(edited(&ifc, ",2000.);", ",3000.);"));
    assert!(
        reshaped
            .model
            .located_elements
            .iter()
            .all(|element| !element.marker)
    );
    assert!(
        reshaped
            .report
            .left_out()
            .any(|(what, _)| what.contains("solids"))
    );
}

#[test]
fn a_merge_takes_a_marker_away_and_leaves_no_orphan() {
    let desk = Desk::new();
    desk.write("base.ifc", written(&marked(), Format::Ifc));
    let mut model = read(desk.read("base.ifc")).model;
    let mut options = WriteOptions::default();
    options.base = Some(desk.path("base.ifc"));
    for (name, expected) in [("Whistle", [1, 1, 1]), ("Speed 80", [0, 0, 1])] {
        named(&mut model, name).marker = false;
        let report = options.write(&model, desk.path("out.ifc")).unwrap();
        assert!(report.warnings().is_empty());
        assert_eq!(census(&desk.read("out.ifc")), expected);
    }
}

#[test]
fn an_earlier_output_with_markers_is_no_original() {
    let desk = Desk::new();
    desk.ok("new line.json --pi bypass-pi.csv");
    for distance in [10, 20] {
        desk.write(
            "t.csv",
            format!("name,class,distance\nSign,IfcSign,{distance}\n"),
        );
        desk.ok("place line.json t.csv out.ifc --marker");
        assert_eq!(census(&desk.read("out.ifc")), [1, 1, 1]);
    }
}

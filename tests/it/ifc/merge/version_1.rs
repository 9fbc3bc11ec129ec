//! A model file of version 1, whose base is read otherwise now than when the file was made.

use chainage::{AlignmentStation, Format, LocatedClass, Model};

use super::checked::try_merge;
use super::furnished::{at, named};
use crate::support::common::{edited, read, written};
use crate::support::step_text::Ifc;

/// Merges the model that `as_then` makes of today's, first unedited and then with a new name.
#[track_caller]
fn assert_only_edits_are_made(ifc: &Ifc, as_then: impl FnOnce(&mut Model)) {
    let base = ifc.text();
    let mut model = read(&base).model;
    as_then(&mut model);
    assert_ne!(model, read(&base).model);
    model.forget_baseline();
    let text = written(&model, Format::Json);
    let mut model = read(edited(&text, "\"version\": 2", "\"version\": 1")).model;
    assert_eq!(try_merge(&base, &model).unwrap().0, base);

    model.project.name = Some("Q".into());
    let renamed = edited(&base, "'P'", "'Q'");
    assert_eq!(try_merge(&base, &model).unwrap().0, renamed);
}

#[test]
fn a_distance_along_a_slope_is_no_move() {
    let mut ifc = Ifc::empty();
    let curve = ifc.polyline(&["0.,0.,0.", "400.,0.,300."]);
    ifc.alignment("Ramp", &curve);
    let placement = ifc.linear(100.0, "$,$,$", &curve);
    ifc.product("IFCSIGNAL", "S", &placement);
    assert_only_edits_are_made(&ifc, |model| named(model, "S").locations = at(100.0, 0.0));
}

#[test]
fn a_layout_that_was_not_read_is_not_removed() {
    let mut ifc = Ifc::straight();
    ifc.edit("#34,(#17,#21)", "#34,(#17)");
    ifc.edit("'Curve3D',(#31)", "'Curve2D',(#25)");
    ifc.rooted("IFCRELAGGREGATES", "$,$,#34,(#21)");
    assert_only_edits_are_made(&ifc, |model| model.alignments[0].main_vertical = None);
}

#[test]
fn a_post_that_states_no_sense_does_not_turn_the_stations() {
    let mut ifc = Ifc::straight();
    let falling = ("HasIncreasingStation", "IFCBOOLEAN(.F.)");
    ifc.station(
        "Start",
        0.0,
        &[("Station", "IFCLENGTHMEASURE(900.)"), falling],
    );
    ifc.station("Post", 100.0, &[("Station", "IFCLENGTHMEASURE(800.)")]);
    assert_only_edits_are_made(&ifc, |model| {
        let mut mark = AlignmentStation::default();
        mark.station = Some(800.0);
        named(model, "Post").class = LocatedClass::AlignmentStation(mark);
    });
}

#[test]
fn a_bare_curve_is_known_under_the_element_that_shows_it() {
    let mut ifc = Ifc::empty();
    let curve = ifc.polyline(&["0.,0.", "400.,0."]);
    let placement = ifc.linear(100.0, "$,$,$", &curve);
    ifc.product("IFCSIGNAL", "S", &placement);
    let bare = read(ifc.text()).model;
    let axis = ifc.add(&format!(
        "IFCSHAPEREPRESENTATION(#5,'Axis','Curve2D',({curve}))"
    ));
    let shape = ifc.add(&format!("IFCPRODUCTDEFINITIONSHAPE($,$,({axis}))"));
    ifc.rooted(
        "IFCLINEARPOSITIONINGELEMENT",
        &format!("'Kerb',$,$,#10,{shape}"),
    );
    assert_only_edits_are_made(&ifc, |model| *model = bare);
}

//! Faults of geometry, and of reading it.

use chainage::{
    AlignmentStation, CantSegment, Format, HorizontalSegment, LocatedClass, Model, VerticalSegment,
};

use super::case::{Case, case};
use crate::check::support::{IfcText, SIGNAL, changed};
use crate::support::common::{sample, written};

/// The faults that only IFC can have.
pub fn agreement() -> Vec<Case> {
    let file = IfcText::railway();
    let (point, arc) = (file.follow(SIGNAL, &[5, 1, 0]), "VERTICALSEGMENT($,$,700.");
    vec![
        case(
            "curve-mismatch",
            file.set("VERTICALSEGMENT", 4, "212.75"),
            "0.250 m in height",
        ),
        // Two arcs of 380 m part by about L²/2 times the difference of their curvatures.
        case(
            "curve-mismatch",
            file.set("IFCCIRCLE", 1, "901."),
            "0.088 m in plan",
        ),
        case(
            "curve-mismatch",
            file.set("CANTSEGMENT($,$,540.", 6, "0.15"),
            "0.040 m at a rail",
        ),
        case(
            "curve-mismatch",
            file.swap("IFCLENGTHMEASURE(470.)", "IFCLENGTHMEASURE(475.)"),
            "5.000 m before",
        ),
        case(
            "vertical-radius",
            file.set(arc, 7, "-15001.56"),
            "give 15001.560 m",
        ),
        case(
            "closing-position",
            file.set("VERTICALSEGMENT($,$,3600.", 2, "3598."),
            "2.000 m",
        ),
        case(
            "closing-position",
            file.set("CANTSEGMENT($,$,3600.", 6, "0.03"),
            "0.030 m from the end of the cant",
        ),
        case(
            "stale-position",
            file.set(&point, 2, "0.5"),
            "0.500 m in height",
        ),
        case("unsound", file.swap(".CLOTHOID.", ".SPIRAL."), "SPIRAL"),
        case(
            "doubtful-reading",
            file.set("900.,900.,380.", 5, "950."),
            "two radii",
        ),
        case(
            "old-edition",
            file.swap("IFC4X3_ADD2", "IFC4X3_ADD1"),
            "IFC4X3_ADD1",
        ),
    ]
}

/// The rule, a change to the railway that breaks it, and words of the message.
type ModelFault = (&'static str, fn(&mut Model), &'static str);

pub fn joints() -> Vec<Case> {
    in_both_formats(&[
        (
            "radius-sign",
            |model| plan(model, 2).start_radius = -900.0,
            "segment 3 of 'Main line' turns right",
        ),
        (
            "plan-gap",
            |model| plan(model, 0).start_point[1] += 0.04,
            "distance 420.000 m, 0.040 m from",
        ),
        (
            "plan-kink",
            |model| plan(model, 12).start_direction += 0.5_f64.to_radians(),
            "0.5000° to the left",
        ),
        (
            "curvature-jump",
            |model| plan(model, 2).start_radius = 700.0,
            "from 900.000 m to 700.000 m",
        ),
        (
            "profile-gap",
            |model| profile(model, 6).start_height += 0.03,
            "step in height of 0.030 m",
        ),
        (
            "profile-gap",
            |model| profile(model, 6).start_distance -= 2.0,
            "2.000 m before",
        ),
        (
            "profile-kink",
            |model| profile(model, 6).start_gradient = 0.002,
            "to 0.200%",
        ),
        (
            "cant-gap",
            |model| cant(model, 2).start_right = 0.12,
            "step of 0.010",
        ),
    ])
}

pub fn along() -> Vec<Case> {
    let mut cases = in_both_formats(&[
        (
            "cant-side",
            |model| cant(model, 2).start_left = 0.2,
            "left rail by 0.090 m",
        ),
        (
            "impossible-cant",
            |model| cant(model, 2).start_right = 1.1,
            "1.100 m",
        ),
        (
            "layout-beyond-end",
            |model| profile(model, 6).length += 25.0,
            "25.000 m after the end",
        ),
        (
            "beyond-end",
            |model| plan(model, 12).length -= 100.0,
            "100.000 m beyond the plan",
        ),
        (
            "beyond-end",
            |model| profile(model, 6).length -= 60.0,
            "60.000 m beyond the profile",
        ),
        (
            "map-position",
            |model| model.map_conversion.as_mut().unwrap().origin.swap(0, 1),
            "swapped",
        ),
    ]);
    cases.extend(wrong_stations());
    cases
}

fn wrong_stations() -> Vec<Case> {
    let jumping = changed("railway.ifc", |model| restate_km_14(model, 14_010.0));
    // An export marks every jump as an equation, which is then no fault.
    let unmarked = IfcText(written(&jumping, Format::Ifc)).swap("'IncomingStation'", "'Other'");
    let json = written(&jumping, Format::Json).into_bytes();
    let mut cases = vec![
        ("station-mismatch", json, "10.000 m off"),
        case("station-mismatch", unmarked, "10.000 m off"),
    ];
    let road = IfcText(sample("road.ifc")).set("'IncomingStation'", 2, "IFCLENGTHMEASURE(13005.)");
    cases.push(case("station-mismatch", road, "5.000 ft off"));
    let railway = IfcText::railway();
    let post = railway.name("'km 14'");
    let labelled = railway.set("'km 14'", 7, ".POSITION.").add(&format!(
        "#9000=IFCPROPERTYSINGLEVALUE('Station',$,IFCLENGTHMEASURE(14000.3),$);\n\
         #9001=IFCPROPERTYSET('0000000000000000009001',$,'Pset_Stationing',$,(#9000));\n\
         #9002=IFCRELDEFINESBYPROPERTIES('0000000000000000009002',$,$,$,({post}),#9001);"
    ));
    cases.push(case("station-mismatch", labelled, "0.300 m off"));
    cases
}

/// Each fault in IFC and in the model file.
fn in_both_formats(faults: &[ModelFault]) -> Vec<Case> {
    let mut cases = Vec::new();
    for &(rule, change, words) in faults {
        let model = changed("railway.ifc", change);
        for format in [Format::Ifc, Format::Json] {
            cases.push((rule, written(&model, format).into_bytes(), words));
        }
    }
    cases
}

fn plan(model: &mut Model, index: usize) -> &mut HorizontalSegment {
    &mut model.alignments[0].horizontal.as_mut().unwrap().segments[index]
}

fn profile(model: &mut Model, index: usize) -> &mut VerticalSegment {
    &mut model.alignments[0].main_vertical.as_mut().unwrap().segments[index]
}

fn cant(model: &mut Model, index: usize) -> &mut CantSegment {
    &mut model.alignments[0].cant.as_mut().unwrap().segments[index]
}

fn restate_km_14(model: &mut Model, station: f64) {
    let mut elements = model.located_elements.iter_mut();
    let post = elements
        .find(|post| post.name.as_deref() == Some("km 14"))
        .unwrap();
    post.class = LocatedClass::AlignmentStation(AlignmentStation::new(station));
}

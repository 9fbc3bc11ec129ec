//! Shapes that are broken, unknown or past a limit.

use chainage::Extents;

use super::notation::{
    BLOCK, BLOCK_BOUNDS, add, along_x, bounds, cornered, map_of, moved, prism, shape_codes,
    with_body,
};
use crate::extents::scene::{names, product};
use crate::support::common::assert_near;
use crate::support::step_text::Ifc;

fn messages(extents: &Extents) -> String {
    format!("{:?}", extents.reading.report.warnings())
}

#[test]
fn a_broken_item_costs_only_itself() {
    let points = "<IFCCARTESIANPOINTLIST3D(((9,9,9),(8,9,9),(9,8,9)),$)>";
    let short = "<IFCCARTESIANPOINTLIST3D(((9,9,9),(8),(9,9),(9,8,9)),$)>";
    let cases = [
        (
            format!("<IFCTRIANGULATEDFACESET({points},$,$,((1,2,3),(1,2,4)),$)>"),
            "point 4",
        ),
        (
            format!("<IFCTRIANGULATEDFACESET({points},$,$,((0,1,2)),$)>"),
            "point 0",
        ),
        (
            format!("<IFCTRIANGULATEDFACESET({points},$,$,((1,2),(3,1),(2,3)),$)>"),
            "three numbers",
        ),
        (
            format!("<IFCTRIANGULATEDFACESET({short},$,$,((1,2,3)),$)>"),
            "list of points",
        ),
        (
            "<IFCTRIANGULATEDFACESET(#9999,$,$,((1,2,3)),$)>".into(),
            "#9999",
        ),
        ("#9999".into(), "#9999"),
        ("<IFCBLOCK(#4,1.E300,1,1)>".into(), "away"),
        (
            "<IFCSWEPTDISKSOLID(<PATH 9,9,9 9,9,9>,1,$,$,$)>".into(),
            "no length",
        ),
        (
            prism(&cornered(9.0, 9.0)).replace("0,0,1", "0,0,0"),
            "no length",
        ),
        (moved("#9999", "0,0,0"), "#9999"),
    ];
    for (item, cause) in cases {
        let extents = along_x(&with_body(Ifc::empty(), &format!("{item},{BLOCK}")));
        assert_eq!(shape_codes(&extents), ["broken-shape"], "{item}");
        assert!(messages(&extents).contains(cause), "{}", messages(&extents));
        assert_near(bounds(&extents.rows[0]), BLOCK_BOUNDS, 1e-9);
    }
}

#[test]
fn a_kind_that_is_not_read_is_counted_and_named() {
    let mut ifc = Ifc::empty();
    let items = [
        "<IFCHALFSPACESOLID(<IFCPLANE(#4)>,.T.)>".into(),
        "<IFCHALFSPACESOLID(<IFCPLANE(#4)>,.F.)>".into(),
        prism("<IFCPROFILEDEF(.AREA.,'UIC 60')>"),
    ];
    for item in items {
        ifc = with_body(ifc, &item);
    }
    let mut extents = along_x(&ifc);
    extents.unread.sort();
    let expected = [("IfcHalfSpaceSolid".into(), 2), ("IfcProfileDef".into(), 1)];
    assert_eq!(extents.unread, expected);
    assert!(extents.rows.is_empty());
}

/// Asserts that the product with `item` is refused for `cause`, and that another is measured.
#[track_caller]
fn assert_refused(ifc: Ifc, item: &str, cause: &str) {
    let mut ifc = with_body(ifc, item);
    let block = add(&mut ifc, BLOCK);
    product(&mut ifc, "Sound", &block);
    let extents = along_x(&ifc);
    assert_eq!(names(&extents), ["Sound"]);
    assert!(messages(&extents).contains(cause), "{}", messages(&extents));
}

#[test]
fn a_cycle_is_refused() {
    let segment = "<IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,#SELF)>";
    let cases = [
        (moved(&map_of("#SELF"), "0,0,0"), "cycle"),
        (
            format!("<IFCBOOLEANRESULT(.DIFFERENCE.,#SELF,{BLOCK})>"),
            "part of itself",
        ),
        (
            format!("<IFCCOMPOSITECURVE(({segment}),.F.)>"),
            "part of itself",
        ),
        ("<IFCORIENTEDEDGE(*,*,#SELF,.T.)>".into(), "part of itself"),
    ];
    for (text, cause) in cases {
        let mut ifc = Ifc::empty();
        let item = add(&mut ifc, &text);
        ifc.edit("#SELF", &item);
        assert_refused(ifc, &item, cause);
    }
}

#[test]
fn mapped_items_that_multiply_are_refused() {
    let mut ifc = Ifc::empty();
    let mut item = add(&mut ifc, BLOCK);
    for _ in 0..30 {
        item = add(
            &mut ifc,
            &moved(&map_of(&[item.as_str(); 9].join(",")), "1,0,0"),
        );
    }
    assert_refused(ifc, &item, "1000000 mapped items");
}

#[test]
fn curves_that_multiply_are_refused() {
    let mut ifc = Ifc::empty();
    let mut curve = add(&mut ifc, "<PATH 0,0 1,0>");
    for _ in 0..30 {
        let segment = add(
            &mut ifc,
            &format!("<IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,{curve})>"),
        );
        curve = ifc.add(&format!("IFCCOMPOSITECURVE(({segment},{segment}),.F.)"));
    }
    assert_refused(ifc, &curve, "points to draw");
}

#[test]
fn unions_that_multiply_are_drawn_once() {
    let mut ifc = Ifc::empty();
    let mut solid = add(&mut ifc, BLOCK);
    for _ in 0..100 {
        solid = ifc.add(&format!("IFCBOOLEANRESULT(.UNION.,{solid},{solid})"));
    }
    assert_near(
        bounds(&along_x(&with_body(ifc, &solid)).rows[0]),
        BLOCK_BOUNDS,
        1e-9,
    );
}

#[test]
fn a_surface_of_too_many_points_is_refused() {
    assert_refused(Ifc::empty(), "<IFCSPHERE(#4,9000.)>", "points to draw");
    assert_refused(Ifc::empty(), "<IFCCIRCLE(#4,1.E9)>", "chords to draw");
}

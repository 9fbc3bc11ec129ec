//! `chainage revise`.

use super::extract::yard;
use super::reverse::with_cable;
use super::support::*;
use crate::support::common::{Desk, assert_near, read, sample, written};
use crate::support::step_text::Ifc;
use chainage::Format;

/// A desk with design.xml, which is the railway 2 m further north.
fn desk() -> Desk {
    let mut design = read(sample("railway.ifc")).model;
    design.alignments[0].placement.origin[1] += 2.0;
    let desk = Desk::new();
    desk.write("design.xml", written(&design, Format::LandXml));
    desk
}

#[test]
fn new_geometry_lists_the_moves_and_gives_a_valid_file() {
    let desk = desk();
    let said = desk.refusal("revise railway.ifc out.ifc --with design.xml");
    assert!(
        said.contains("--products follow") && !desk.path("out.ifc").exists(),
        "{said}"
    );
    let said = desk
        .ok("revise railway.ifc out.ifc --with design.xml --products follow")
        .err;
    assert!(
        said.contains("the largest moves") && said.contains(": 2.000 m"),
        "{said}"
    );
    desk.ok("check out.ifc");
    let said = desk
        .ok("revise railway.ifc out.ifc --with design.xml --products stay")
        .err;
    assert!(
        said.contains("'S1'") && said.contains("offset right +"),
        "{said}"
    );
    desk.ok("check out.ifc");
}

#[test]
fn flags_combine_in_place() {
    let desk = desk();
    desk.ok(
        "revise railway.ifc railway.ifc --with design.xml --products stay --reverse \
         --start-station -0+100 --equation 0+400=1+000 --equation 1500=2000",
    );
    desk.ok("check railway.ifc");
    let result = read(desk.read("railway.ifc")).model;
    assert_in_place(&read(sample("railway.ifc")).model, &result, |_| true);
    assert_near(
        stations(&result, [0.0, 600.0, 1100.0]),
        [-100.0, 1100.0, 2100.0],
        EXACT,
    );
}

#[test]
fn an_added_alignment_can_be_revised_at_once() {
    let desk = Desk::new();
    desk.write("yard.json", written(&yard(), Format::Json));
    desk.write("in.ifc", Ifc::straight().text());
    desk.ok("revise in.ifc out.ifc --add yard.json --alignment Siding --reverse");
    let rows = desk.table("placements out.ifc --alignment Siding");
    assert_eq!(
        (&rows[0]["name"][..], &rows[0]["distance"][..]),
        ("Stop", "11.0")
    );
    assert!(
        desk.refusal("revise in.ifc out.ifc --add yard.json --reverse")
            .contains("--from")
    );
}

#[test]
fn every_format_is_read_and_written() {
    let desk = Desk::new();
    let mut input = "branch-line.xml".to_owned();
    for (step, extension) in ["json", "itwin.json", "ifczip", "ifc", "xml"]
        .into_iter()
        .enumerate()
    {
        let output = format!("step{step}.{extension}");
        desk.ok(&format!(
            "revise {input} {output} --reverse --start-station {step}"
        ));
        let model = chainage::read(desk.path(&output)).unwrap().model;
        assert_near(stations(&model, [1.0]), [step as f64 + 1.0], EXACT);
        input = output;
    }
}

#[test]
fn an_edition_that_cannot_hold_the_revision_is_upgraded() {
    let desk = Desk::new();
    let said = desk.ok("revise tramway-4x2.ifc out.ifc --reverse").err;
    assert!(said.contains("upgraded to IFC4X3_ADD2"), "{said}");
    let [before, after] = ["tramway-4x2.ifc", "out.ifc"].map(|it| read(desk.read(it)).model);
    assert_in_place(&before, &after, |_| true);
}

#[test]
fn slips_are_refused() {
    let desk = desk();
    desk.write("yard.json", written(&yard(), Format::Json));
    for (line, words) in [
        ("railway.ifc out.ifc", "--reverse"),
        ("railway.ifc out.ifc --equation 13+000", "no equation"),
        ("railway.ifc out.ifc --start-station soon", "no station"),
        ("railway.ifc out.ifc --reverse --products stay", "--with"),
        (
            "railway.ifc design.xml --with design.xml --products stay",
            "is an input",
        ),
        (
            "railway.ifc out.ifc --with yard.json --products stay",
            "--from",
        ),
        ("yard.json out.ifc --reverse", "--alignment"),
        (
            "yard.json out.ifc --reverse --alignment Line --alignment Siding",
            "one alignment",
        ),
    ] {
        let said = desk.refusal(&format!("revise {line}"));
        assert!(said.contains(words), "{line}: {said}");
    }
    assert!(!desk.path("out.ifc").exists());
}

#[test]
fn a_sweep_follows_new_geometry_that_is_then_reversed() {
    let desk = Desk::new();
    let mut design = read(with_cable()).model;
    design.alignments[0].placement.origin[0] += 1.0;
    desk.write("design.json", written(&design, Format::Json));
    desk.write("in.ifc", with_cable());
    desk.ok("revise in.ifc steps.ifc --with design.json --products follow");
    desk.ok("revise steps.ifc steps.ifc --reverse");
    desk.ok("revise in.ifc in.ifc --with design.json --products follow --reverse");
    assert_eq!(desk.read("in.ifc"), desk.read("steps.ifc"));
}

#[test]
fn the_summary_says_that_an_equation_holds_the_stations_beyond_it() {
    let said = Desk::new()
        .ok("revise road.ifc out.ifc --start-station 200+00")
        .err;
    assert!(
        said.contains("(230+00.00 = 131+50.00)") && said.contains("--drop-equations"),
        "{said}"
    );
}

#[test]
fn a_diff_of_products_that_stayed_lists_no_orientation() {
    let desk = Desk::new();
    desk.ok("revise railway.ifc out.ifc --reverse");
    let said = desk.run("diff railway.ifc out.ifc").out;
    assert!(
        said.contains("S1 stays in place") && !said.contains("orientation"),
        "{said}"
    );
}

#[test]
fn a_diff_of_geometry_tells_the_ends_of_a_span_apart() {
    let mut road = read(sample("road.ifc")).model;
    road.alignments[0].placement.origin[2] += 1.0;
    let desk = Desk::new();
    desk.write("raised.json", written(&road, Format::Json));
    let said = desk.run("diff road.ifc raised.json --geometry").out;
    assert!(said.contains("its alignment (position 2 of 2)"), "{said}");
}

//! Tables: those that design an alignment, and those that place products.

use std::f64::consts::PI;

use chainage::{AlignmentStation, Design, LocatedClass, Model, Report, Sheet, SheetOptions};

use super::inputs::{
    EXACT, add, add_product, assert_height, assert_in_plan, eastward, frame_of, gradient, point,
    with_profile,
};
use super::twins::{Reported, Twins, cases};
use crate::support::common::{Desk, assert_near, read};
use crate::support::step_text::Ifc;

cases! {
    code_page, rival_columns, unknown_columns, radius_sign, steep_gradient, profile_reach, cant_gap,
    cant_reach, unknown_class, rotation_unit, unknown_id, placed_twice, rounded, coordinates_edited,
    post_ignored, empty_offset, facing_lost, class_kept, stations_moved, angle_unit,
}

/// The intersection points of a plan that runs 400 m east from the origin.
const EASTWARD: &str = "x,y\n0,0\n400,0\n";

/// The model after a table has been read into it.
struct Tabled {
    model: Model,
    report: Report,
}

impl Reported for Tabled {
    fn report(&self) -> &Report {
        &self.report
    }
}

fn sheet(table: &(impl AsRef<[u8]> + ?Sized)) -> Sheet<'_> {
    Sheet::from_reader(table.as_ref(), "test")
}

fn build(design: Design<'_>) -> Tabled {
    let (model, report) = design.build(&SheetOptions::default()).unwrap();
    Tabled { model, report }
}

fn build_plan(segments: &str) -> Tabled {
    build(Design::from_segments("Line", sheet(segments)))
}

fn build_profile(rows: &str) -> Tabled {
    let table = format!("type,length,start_height,start_gradient,end_gradient,radius\n{rows}");
    let mut design = Design::from_intersections("Line", sheet(EASTWARD));
    design.profile_from_segments(sheet(&table));
    build(design)
}

fn build_cant(rows: &str, rail_head_distance: Option<f64>) -> Tabled {
    let table = format!("type,length,start_left,start_right\n{rows}");
    let mut design = Design::from_intersections("Line", sheet(EASTWARD));
    design.cant = Some(sheet(&table));
    design.rail_head_distance = rail_head_distance;
    build(design)
}

fn place(mut model: Model, table: impl AsRef<[u8]>) -> Tabled {
    let placed = model.place(sheet(&table), None, &SheetOptions::default());
    let report = placed.unwrap().report;
    Tabled { model, report }
}

/// Adds the products of `table` to a straight that runs east.
fn place_new(table: impl AsRef<[u8]>) -> Tabled {
    place(eastward(), table)
}

/// Edits the product S1, which stands at distance 100.04, by one row of these columns and cells.
fn edit_signal(columns: &str, cells: &str) -> Tabled {
    let mut model = eastward();
    let id = add_product(&mut model, "S1", 100.04).global_id;
    place(model, format!("global_id,{columns}\n{id},{cells}\n"))
}

#[track_caller]
fn assert_signal_at(tabled: &Tabled, x: f64) {
    assert_near(frame_of(&tabled.model, "S1").origin, [x, 0.0, 0.0], EXACT);
}

fn code_page() -> Twins<Tabled> {
    let twins = Twins::new("Süd".as_bytes(), b"S\xfcd")
        .map(|name| place_new([b"distance,name\n100,", name].concat()));
    assert_eq!(
        twins.flawed.model.located_elements[0].name.as_deref(),
        Some("Süd")
    );
    twins
}

fn rival_columns() -> Twins<Tabled> {
    let twins =
        Twins::new("name,distance\nS1,100", "name,dist,distance\nS1,200,100").map(place_new);
    assert_signal_at(&twins.flawed, 100.0);
    twins
}

fn unknown_columns() -> Twins<Tabled> {
    let twins =
        Twins::by_edit("name,distance,offset_up\nS1,100,2", "offset_up", "ofset_up").map(place_new);
    assert_signal_at(&twins.flawed, 100.0);
    twins
}

fn radius_sign() -> Twins<Tabled> {
    // The line starts where a quarter turn to the left ends.
    let twins = Twins::new(100, -100).map(|radius| {
        build_plan(&format!(
            "type,x,y,direction (deg),length,radius\n\
             arc,0,0,0,157.0796327,{radius}\nline,100,100,90,50,\n"
        ))
    });
    assert_near([point(&twins.flawed.model, 50.0).curvature], [-0.01], 1e-12);
    twins
}

fn steep_gradient() -> Twins<Tabled> {
    let twins = Twins::new("gradient,400,10,2%", "gradient,400,10,2").map(build_profile);
    assert_height(point(&twins.flawed.model, 100.0), 210.0);
    twins
}

fn profile_reach() -> Twins<Tabled> {
    let twins = Twins::new("gradient,400,10,0.01", "gradient,300,10,0.01").map(build_profile);
    let profile = twins.flawed.model.alignments[0].main_vertical.as_ref();
    assert_eq!(profile.unwrap().segments[0].length, 300.0);
    twins
}

fn cant_gap() -> Twins<Tabled> {
    let twins = Twins::new(0.1, 0.12).map(|right| {
        build_cant(
            &format!("constant,200,0,0.1\nconstant,200,0,{right}"),
            Some(1.5),
        )
    });
    let rails = [100.0, 300.0].map(|distance| point(&twins.flawed.model, distance).cant);
    assert_eq!(rails, [Some([0.0, 0.1]), Some([0.0, 0.12])]);
    twins
}

fn cant_reach() -> Twins<Tabled> {
    let twins = Twins::new("constant,400,0,0.1", "constant,300,0,0.1")
        .map(|row| build_cant(row, Some(1.5)));
    let cant = twins.flawed.model.alignments[0].cant.as_ref();
    assert_eq!(cant.unwrap().segments[0].length, 300.0);
    twins
}

fn unknown_class() -> Twins<Tabled> {
    let twins = Twins::by_edit("distance,class\n100,Signal", "Signal", "Semaphore").map(place_new);
    let class = &twins.flawed.model.located_elements[0].ifc;
    assert_eq!(class.object_type.as_deref(), Some("Semaphore"));
    twins
}

fn rotation_unit() -> Twins<Tabled> {
    let twins =
        Twins::by_edit("name,distance,rotation\nS1,100,180", "180", &PI.to_string()).map(place_new);
    let (sine, cosine) = PI.to_radians().sin_cos();
    assert_near(
        frame_of(&twins.flawed.model, "S1").x_axis,
        [cosine, sine, 0.0],
        EXACT,
    );
    twins
}

fn unknown_id() -> Twins<Tabled> {
    let id = "000000000000000000000z";
    let twins = Twins::new("", id).map(|id| place_new(format!("global_id,distance\n{id},100")));
    assert_eq!(
        twins.flawed.model.located_elements[0].global_id.to_string(),
        id
    );
    twins
}

fn placed_twice() -> Twins<Tabled> {
    let once = place_new("name,distance\nS1,100").model;
    let twins = Twins::new(200, 100)
        .map(|distance| place(once.clone(), format!("name,distance\nS1,{distance}")));
    let elements = &twins.flawed.model.located_elements;
    assert_ne!(elements[0].global_id, elements[1].global_id);
    twins
}

fn rounded() -> Twins<Tabled> {
    let twins = Twins::new("100.040,100.040,0.000", "100.0,100.0,0.0")
        .map(|cells| edit_signal("distance,x,y", cells));
    assert_signal_at(&twins.flawed, 100.04);
    twins
}

fn coordinates_edited() -> Twins<Tabled> {
    let twins =
        Twins::new("100.04,100.04", "100.04,150.00").map(|cells| edit_signal("distance,x", cells));
    assert_signal_at(&twins.flawed, 100.04);
    twins
}

fn post_ignored() -> Twins<Tabled> {
    let mut model = eastward();
    add(&mut model, "km 7", LocatedClass::Referent, 50.0);
    let twins = Twins::new(50, 60).map(|past| {
        place(
            model.clone(),
            format!("name,distance,post,past_post\nS1,100,7,{past}"),
        )
    });
    assert_near(
        frame_of(&twins.flawed.model, "S1").origin,
        [100.0, 0.0, 0.0],
        EXACT,
    );
    twins
}

#[test]
fn a_distance_beside_a_post_alone_counts_from_the_start() {
    let twins =
        Twins::new("", "7").map(|post| place_new(format!("name,post,distance\nS1,{post},100")));
    twins.assert_raises("post-ignored");
    assert_near(
        frame_of(&twins.flawed.model, "S1").origin,
        [100.0, 0.0, 0.0],
        EXACT,
    );
}

fn empty_offset() -> Twins<Tabled> {
    let twins = Twins::new("0", "")
        .map(|offset| place_new(format!("name,distance,offset_left\nS1,100,{offset}")));
    assert_near(
        frame_of(&twins.flawed.model, "S1").origin,
        [100.0, 0.0, 0.0],
        EXACT,
    );
    twins
}

fn facing_lost() -> Twins<Tabled> {
    // The instance #1 is a point, and no placement.
    let twins = Twins::new("#10", "#1").map(|relative_to| {
        let mut ifc = Ifc::straight();
        let placement = ifc.local(relative_to, "103.,300.,85.", "1.,0.,0.");
        let id = "0Sign00000000000000001";
        ifc.add(&format!("IFCSIGN('{id}',$,'S1',$,$,{placement},$,$,$)"));
        let desk = Desk::new();
        desk.write("base.ifc", ifc.text());
        let mut model = read(ifc.text()).model;
        let table = format!("global_id,distance\n{id},100");
        let (options, mut output) = (SheetOptions::default(), chainage::WriteOptions::default());
        output.base = Some(desk.path("base.ifc"));
        let placed = model.place_with_base(sheet(&table), None, &options, &output);
        let report = placed.unwrap().report;
        Tabled { model, report }
    });
    assert_near(
        frame_of(&twins.sound.model, "S1").x_axis,
        [1.0, 0.0, 0.0],
        EXACT,
    );
    assert_near(
        frame_of(&twins.flawed.model, "S1").x_axis,
        [0.0, 0.8, 0.6],
        EXACT,
    );
    twins
}

fn class_kept() -> Twins<Tabled> {
    let twins = Twins::new("100.04,IfcBuiltElement", "100.04,IfcSign")
        .map(|cells| edit_signal("distance,class", cells));
    assert_eq!(
        twins.flawed.model.located_elements[0].ifc_class(),
        "IfcBuiltElement"
    );
    twins
}

fn stations_moved() -> Twins<Tabled> {
    let mut model = eastward();
    let class = LocatedClass::AlignmentStation(AlignmentStation::new(5000.0));
    let id = add(&mut model, "Post", class, 100.0).global_id;
    let twins = Twins::new(100, 120).map(|distance| {
        place(
            model.clone(),
            format!("global_id,distance\n{id},{distance}"),
        )
    });
    assert_eq!(point(&twins.flawed.model, 200.0).station, 5080.0);
    twins
}

fn angle_unit() -> Twins<Tabled> {
    let table = "type,x,y,direction (gon),length\nline,0,0,100,50\nline,0,50,100,50\n";
    let twins = Twins::by_edit(table, " (gon)", "").map(|table| build_plan(&table));
    assert_in_plan(point(&twins.flawed.model, 75.0), [0.0, 75.0]);
    twins
}

#[test]
fn horizontal_segments_that_do_not_meet_keep_their_starts() {
    let table = "type,x,y,direction (deg),length\nline,0,0,0,50\nline,50,0,0,50\n";
    let twins = Twins::by_edit(table, "line,50,0", "line,50,2").map(|table| build_plan(&table));
    twins.assert_raises("plan-gap");
    assert_in_plan(point(&twins.flawed.model, 75.0), [75.0, 2.0]);
}

#[test]
fn an_intersection_point_with_no_radius_is_a_kink() {
    let twins = Twins::by_edit("x,y,radius\n0,0,\n100,0,50\n100,100,\n", ",50", ",")
        .map(|table| build(Design::from_intersections("Line", sheet(&table))));
    twins.assert_raises("plan-kink");
    assert_in_plan(point(&twins.flawed.model, 110.0), [100.0, 10.0]);
}

#[test]
fn vertical_segments_that_do_not_meet_keep_their_starts() {
    let twins = Twins::by_edit("gradient,200,10,0.01\ngradient,200,12,0", "12", "13")
        .map(|rows| build_profile(&rows));
    twins.assert_raises("profile-gap");
    assert_height(point(&twins.flawed.model, 300.0), 13.0);
}

#[test]
fn length_and_gradients_count_against_a_vertical_radius() {
    let twins = Twins::by_edit("parabola,400,10,0,0.04,10000", "10000", "5000")
        .map(|row| build_profile(&row));
    twins.assert_raises("vertical-radius");
    assert_height(point(&twins.flawed.model, 400.0), 18.0);
}

#[test]
fn the_rail_heads_are_those_of_standard_gauge_unless_stated() {
    let twins = Twins::new(Some(1.1), None).map(|rails| build_cant("constant,400,0,0.1", rails));
    twins.assert_raises("rail-head-distance");
    let cant = twins.flawed.model.alignments[0].cant.as_ref();
    assert_eq!(cant.unwrap().rail_head_distance, 1.5);
}

#[test]
fn a_product_beyond_the_profile_continues_its_end_gradient() {
    let model = with_profile(vec![gradient(0.0, 200.0, 10.0, 0.01)]);
    let twins = Twins::new(200, 300)
        .map(|distance| place(model.clone(), format!("name,distance\nS1,{distance}")));
    twins.assert_raises("beyond-end");
    assert_near(
        frame_of(&twins.flawed.model, "S1").origin,
        [300.0, 0.0, 13.0],
        EXACT,
    );
}

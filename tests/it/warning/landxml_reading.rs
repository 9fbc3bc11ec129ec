//! Reading LandXML, in which a point is its northing and then its easting.

use std::f64::consts::PI;

use chainage::{Format, HorizontalKind, Reading};

use super::inputs::{EXACT, assert_height, assert_in_plan, eastward, point};
use super::twins::{Twins, cases};
use crate::support::common::{assert_near, read, written};

cases! {
    encoding, entity, height_unit, rotation_angle, edited, line_length, curve_points, spiral_type,
    spiral_points, spiral_end, station_increment, curve_at_end, vertical_radius, further_profile,
    profile_outside, gauge, cant_unit, cant_type, cant_stations, chord_stations, superseded,
    half_sine, no_sta_start, element_station, no_design_profile, point_heights, rotation_point,
    alignment_length, corner_curve,
}

const UNITS: &str = r#"<Units><Metric linearUnit="meter"/></Units>"#;

/// 400 m east from the origin.
const STRAIGHT: &str = r#"<Line length="400"><Start>0 0</Start><End>0 400</End></Line>"#;

/// From height 10 to 14 along the straight.
const RISING: &str = "<PVI>1000 10</PVI><PVI>1400 14</PVI>";

/// The right rail rises by 100 mm along the straight.
const CANT: &str = r#"<Cant gauge="1" rotationPoint="insideRail">
    <CantStation station="1000" appliedCant="0" curvature="ccw" transitionType="clothoid"/>
    <CantStation station="1400" appliedCant="100" curvature="ccw"/></Cant>"#;

/// The end of a clothoid that turns by 90° in 100 m: the Fresnel integrals C(1) and S(1) times 100.
const CLOTHOID_END: [f64; 2] = [77.989_340_037_7, 43.825_914_739_0];

/// A file whose alignment "Line" starts at station 1000. `rest` follows its `plan`.
fn file(plan: &str, rest: &str) -> String {
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?><LandXML version="1.2">{UNITS}<Alignments>
        <Alignment name="Line" staStart="1000"><CoordGeom>{plan}</CoordGeom>{rest}</Alignment>
        </Alignments></LandXML>"#
    )
}

/// The straight, with a profile of these points.
fn file_with_profile(points: &str) -> String {
    file(
        STRAIGHT,
        &format!("<Profile><ProfAlign>{points}</ProfAlign></Profile>"),
    )
}

/// 100 m east to the origin, and then the clothoid to the left that ends at `CLOTHOID_END`.
fn file_with_spiral() -> String {
    let ([east, north], radius) = (CLOTHOID_END, 100.0 / PI);
    let plan = format!(
        r#"<Line><Start>0 -100</Start><End>0 0</End></Line>
        <Spiral length="100" radiusStart="INF" radiusEnd="{radius}" rot="ccw" spiType="clothoid">
        <Start>0 0</Start><PI>0 {east}</PI><End>{north} {east}</End></Spiral>"#
    );
    file(&plan, "")
}

/// Reads the spiral with an edit that leaves it the same clothoid.
fn same_spiral(old: &str, new: &str) -> Twins<Reading> {
    let twins = Twins::by_edit(&file_with_spiral(), old, new).map(read);
    assert_in_plan(point(&twins.flawed.model, 200.0), CLOTHOID_END);
    twins
}

/// Reads the straight with an edit that leaves its cant as it is.
fn same_cant(old: &str, new: &str) -> Twins<Reading> {
    let twins = Twins::by_edit(&file(STRAIGHT, CANT), old, new).map(read);
    assert_near(
        point(&twins.flawed.model, 100.0).cant.unwrap(),
        [0.0, 0.025],
        EXACT,
    );
    twins
}

fn encoding() -> Twins<Reading> {
    let text = file(STRAIGHT, "");
    let (before, after) = text.split_once("Line").unwrap();
    let twins = Twins::new("Süd".as_bytes(), b"S\xfcd")
        .map(|name| read([before.as_bytes(), name, after.as_bytes()].concat()));
    assert_eq!(
        twins.flawed.model.alignments[0].name.as_deref(),
        Some("Süd")
    );
    twins
}

fn entity() -> Twins<Reading> {
    let twins = Twins::new("Up &amp; down", "Up & down")
        .map(|name| read(file(STRAIGHT, "").replacen("Line", name, 1)));
    assert_eq!(
        twins.flawed.model.alignments[0].name.as_deref(),
        Some("Up & down")
    );
    twins
}

fn height_unit() -> Twins<Reading> {
    let with_feet = r#""meter" elevationUnit="feet""#;
    let twins = Twins::by_edit(&file_with_profile(RISING), r#""meter""#, with_feet).map(read);
    assert_height(point(&twins.flawed.model, 400.0), 14.0 * 0.3048);
    twins
}

fn rotation_angle() -> Twins<Reading> {
    let twins = Twins::new(0, 30).map(|angle| {
        let system =
            format!(r#"{UNITS}<CoordinateSystem epsgCode="25832" rotationAngle="{angle}"/>"#);
        read(file(STRAIGHT, "").replace(UNITS, &system))
    });
    let model = &twins.flawed.model;
    assert_eq!(model.map_conversion.as_ref().unwrap().rotation, 0.0);
    assert_in_plan(point(model, 100.0), [100.0, 0.0]);
    twins
}

fn edited() -> Twins<Reading> {
    let text = written(&eastward(), Format::LandXml);
    let twins = Twins::by_edit(&text, "<End>0 400</End>", "<End>400 0</End>").map(read);
    assert_in_plan(point(&twins.flawed.model, 100.0), [0.0, 100.0]);
    twins
}

fn line_length() -> Twins<Reading> {
    let twins = Twins::new("400.009", "400.011")
        .map(|length| read(file(&STRAIGHT.replacen("400", length, 1), "")));
    let plan = twins.flawed.model.alignments[0].horizontal.as_ref();
    assert_eq!(plan.unwrap().length(), 400.0);
    twins
}

fn curve_points() -> Twins<Reading> {
    let quarter = 50.0 * PI;
    let twins = Twins::new(quarter, 140.0).map(|length| {
        let curve = format!(
            r#"<Curve rot="ccw" radius="100" length="{length}">
            <Start>0 0</Start><Center>100 0</Center><End>100 100</End></Curve>"#
        );
        read(file(&curve, ""))
    });
    assert_in_plan(point(&twins.flawed.model, quarter), [100.0, 100.0]);
    twins
}

fn spiral_type() -> Twins<Reading> {
    let twins = same_spiral("clothoid", "euler");
    let plan = twins.flawed.model.alignments[0].horizontal.as_ref();
    assert_eq!(plan.unwrap().segments[1].kind, HorizontalKind::Clothoid);
    twins
}

fn spiral_points() -> Twins<Reading> {
    same_spiral("<PI>0 ", "<PI>9 ")
}

fn spiral_end() -> Twins<Reading> {
    same_spiral("<End>43.825", "<End>43.830")
}

fn station_increment() -> Twins<Reading> {
    let equation = r#"<StaEquation staInternal="1100" staAhead="5000" staIncrement="increasing"/>"#;
    let twins = Twins::by_edit(&file(STRAIGHT, equation), "increasing", "backwards").map(read);
    assert_eq!(point(&twins.flawed.model, 150.0).station, 5050.0);
    twins
}

fn curve_at_end() -> Twins<Reading> {
    let curve = r#"<ParaCurve length="80">1400 14</ParaCurve>"#;
    let twins = Twins::by_edit(&file_with_profile(RISING), "<PVI>1400 14</PVI>", curve).map(read);
    assert_height(point(&twins.flawed.model, 390.0), 13.9);
    twins
}

fn vertical_radius() -> Twins<Reading> {
    // Between gradients of ±2 %, a circle of radius 2000 is 80 m long.
    let twins = Twins::new(80, 160).map(|length| {
        let curve = format!(r#"<CircCurve radius="2000" length="{length}">1200 14</CircCurve>"#);
        read(file_with_profile(&format!(
            "<PVI>1000 10</PVI>{curve}<PVI>1400 10</PVI>"
        )))
    });
    let below_corner = 2000.0 * (0.02_f64.hypot(1.0) - 1.0);
    assert_height(point(&twins.flawed.model, 200.0), 14.0 - below_corner);
    twins
}

fn further_profile() -> Twins<Reading> {
    let both = format!("{RISING}</ProfAlign><ProfAlign><PVI>1000 8</PVI><PVI>1400 9</PVI>");
    let twins = Twins::by_edit(&file_with_profile(&both), "1400 9", "1400").map(read);
    assert_eq!(twins.sound.model.alignments[0].other_verticals.len(), 1);
    assert_eq!(twins.flawed.model.alignments[0].other_verticals, []);
    assert_height(point(&twins.flawed.model, 100.0), 11.0);
    twins
}

fn profile_outside() -> Twins<Reading> {
    let twins = Twins::new(RISING, "<PVI>2000 10</PVI><PVI>2100 14</PVI>")
        .map(file_with_profile)
        .map(read);
    let profile = twins.flawed.model.alignments[0].main_vertical.as_ref();
    assert_eq!(profile.unwrap().segments[0].start_distance, 1000.0);
    twins
}

fn gauge() -> Twins<Reading> {
    let twins = same_cant(r#"gauge="1""#, "");
    let cant = twins.flawed.model.alignments[0].cant.as_ref();
    assert_near([cant.unwrap().rail_head_distance], [1.5], EXACT);
    twins
}

fn cant_unit() -> Twins<Reading> {
    same_cant(r#"appliedCant="100""#, r#"appliedCant="0.1""#)
}

fn cant_type() -> Twins<Reading> {
    same_cant("clothoid", "stepped")
}

fn cant_stations() -> Twins<Reading> {
    // The plan has joints at distances 1200 and 1400, where the ramp starts and ends.
    let plan = "<Line><Start>0 0</Start><End>0 1200</End></Line>
        <Line><Start>0 1200</Start><End>0 1400</End></Line>";
    let twins = Twins::new([2200, 2400], [1200, 1400]).map(|[start, end]| {
        let rest = format!(
            r#"<StaEquation staInternal="1100" staAhead="5000"/><Cant gauge="1.435">
            <CantStation station="{start}" appliedCant="0" curvature="ccw"/>
            <CantStation station="{end}" appliedCant="100" curvature="ccw"/></Cant>"#
        );
        read(file(plan, &rest))
    });
    let [left, right] = point(&twins.flawed.model, 1300.0).cant.unwrap();
    assert_near([right - left], [0.05], EXACT);
    twins
}

fn chord_stations() -> Twins<Reading> {
    // A quarter of a circle of radius 100, measured along its arc and by two chords.
    let two_chords = 400.0 * (PI / 8.0).sin();
    let twins = Twins::new(50.0 * PI, two_chords).map(|length| {
        let plan = format!(
            r#"<Curve rot="ccw" crvType="chord" radius="100" length="{length}">
            <Start>0 0</Start><Center>100 0</Center><End>100 100</End></Curve>
            <Line><Start>100 100</Start><End>200 100</End></Line>"#
        );
        read(file(&plan, ""))
    });
    let station = point(&twins.flawed.model, 50.0 * PI + 10.0).station;
    assert_near([station], [1010.0 + two_chords], EXACT);
    twins
}

fn superseded() -> Twins<Reading> {
    let twins = Twins::new("0 0", "50 0").map(|end| {
        let old = format!(r#"<Line state="existing"><Start>0 -9</Start><End>{end}</End></Line>"#);
        read(file(&(old + STRAIGHT), ""))
    });
    assert_in_plan(point(&twins.sound.model, 0.0), [-9.0, 0.0]);
    assert_in_plan(point(&twins.flawed.model, 0.0), [0.0, 0.0]);
    twins
}

fn half_sine() -> Twins<Reading> {
    Twins::new("cosine", "sineHalfWave").map(|kind| {
        let spiral = format!(
            r#"<Spiral length="400" radiusStart="INF" radiusEnd="2000" rot="cw" spiType="{kind}">
            <Start>0 0</Start><PI>0 280</PI></Spiral>"#
        );
        read(file(&spiral, ""))
    })
}

fn no_sta_start() -> Twins<Reading> {
    let twins = Twins::by_edit(&file(STRAIGHT, ""), r#"staStart="1000""#, "").map(read);
    assert_eq!(point(&twins.flawed.model, 50.0).station, 50.0);
    twins
}

fn element_station() -> Twins<Reading> {
    let twins = Twins::new(1400, 2000).map(|station| {
        let next = format!(r#"<Line staStart="{station}"><End>0 500</End></Line>"#);
        read(file(&format!("{STRAIGHT}{next}"), ""))
    });
    assert_eq!(point(&twins.flawed.model, 450.0).station, 1450.0);
    twins
}

fn alignment_length() -> Twins<Reading> {
    Twins::new(400, 480).map(|length| {
        let attributes = format!(r#"length="{length}" staStart"#);
        read(file(STRAIGHT, "").replace("staStart", &attributes))
    })
}

fn no_design_profile() -> Twins<Reading> {
    let twins = Twins::by_edit(&file_with_profile(RISING), "<PVI>1400 14</PVI>", "").map(read);
    assert_eq!(point(&twins.flawed.model, 0.0).z, None);
    twins
}

fn point_heights() -> Twins<Reading> {
    let twins = Twins::new(14.009, 14.011).map(|height| {
        let end = format!("<End>0 400 {height}");
        read(file_with_profile(RISING).replace("<End>0 400", &end))
    });
    assert_height(point(&twins.flawed.model, 400.0), 14.0);
    twins
}

fn rotation_point() -> Twins<Reading> {
    same_cant("insideRail", "level")
}

#[test]
fn a_file_with_no_units_is_in_metres() {
    let twins = Twins::by_edit(&file(STRAIGHT, ""), UNITS, "").map(read);
    twins.assert_raises("no-units");
    assert_in_plan(point(&twins.flawed.model, 400.0), [400.0, 0.0]);
}

#[test]
fn an_alignment_with_no_plan_is_left_out() {
    let twins = Twins::new(STRAIGHT, "").map(|plan| read(file(plan, "")));
    twins.assert_raises("empty-alignment");
    assert_eq!(twins.flawed.model.alignments, []);
}

fn corner_curve() -> Twins<Reading> {
    // A right angle takes an arc of 50π at this radius.
    let points = r#"<AlignPIs><AlignPI><PI>0 0</PI></AlignPI>
        <AlignPI><PI>0 400</PI><Curve1><Curve radius="100" length="157.08"/></Curve1></AlignPI>
        <AlignPI><PI>400 400</PI></AlignPI></AlignPIs>"#;
    let twins = Twins::by_edit(&file("", points), "157.08", "150").map(read);
    assert_in_plan(
        point(&twins.flawed.model, 300.0 + 50.0 * PI),
        [400.0, 100.0],
    );
    twins
}

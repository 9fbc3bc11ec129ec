//! Reading LandXML as exporters write it.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use chainage::{HorizontalKind, Point, Reading};

use crate::support::common::{
    Desk, assert_near, assert_same, edited, read, sample, try_read, warnings,
};

pub const STRAIGHT: &str =
    "<CoordGeom><Line><Start>0 0</Start><End>0 1000</End></Line></CoordGeom>";

pub fn document(header: &str, alignment: &str) -> String {
    format!(
        "<LandXML version=\"1.2\">\n<Units><Metric linearUnit=\"meter\"/></Units>{header}\n\
         <Alignments><Alignment name=\"A\" staStart=\"100\">\n{alignment}\n</Alignment></Alignments></LandXML>"
    )
}

fn plan(elements: &str) -> Reading {
    read(document("", &format!("<CoordGeom>{elements}</CoordGeom>")))
}

fn along_straight(rest: &str) -> Reading {
    read(document("", &format!("{STRAIGHT}{rest}")))
}

pub fn at(reading: &Reading, distance: f64) -> Point {
    reading.model.network().unwrap().centrelines()[0]
        .at(distance)
        .unwrap()
}

pub fn xy(reading: &Reading, distance: f64) -> [f64; 2] {
    [at(reading, distance).x, at(reading, distance).y]
}

fn heights<const N: usize>(reading: &Reading, distances: [f64; N]) -> [f64; N] {
    distances.map(|distance| at(reading, distance).z.unwrap())
}

#[test]
fn the_sample_reads() {
    let reading = read(sample("branch-line.xml"));
    assert_eq!(warnings(&reading), [""; 0]);
    assert_eq!(
        (
            reading.source.edition.as_deref(),
            reading.source.exporter.as_deref()
        ),
        (Some("1.2"), Some("Sample 1"))
    );
    assert_eq!(
        reading
            .model
            .map_conversion
            .as_ref()
            .unwrap()
            .crs
            .name
            .as_deref(),
        Some("EPSG:25832")
    );
    // From pyclothoids.
    assert_near(
        xy(&reading, 240.0),
        [512_607.734_026, 5_403_320.191_891],
        2e-5,
    );
    assert_near(at(&reading, 240.0).cant.unwrap(), [0.0, 0.04], 1e-12);
    // A parabola passes A·l1·l2 / (2·(l1 + l2)) from its intersection.
    assert_near(
        heights(&reading, [300.0, 600.0]),
        [253.0 - 0.02 * 12.5, 250.0 + 0.015 * 3200.0 / 240.0],
        1e-9,
    );
    assert_near(
        [699.0, 701.0].map(|distance| at(&reading, distance).station),
        [1699.0, 2001.0],
        1e-9,
    );
    assert_eq!(
        reading.model.alignments[0].other_verticals[0]
            .segments
            .len(),
        3
    );
}

#[test]
fn a_curve_reads_from_whatever_defines_it() {
    let (start, centre, end) = (
        "<Start>0 0</Start>",
        "<Center>100 0</Center>",
        "<End>100 100</End>",
    );
    let curves = [
        format!("<Curve rot='ccw'>{start}{centre}{end}</Curve>"),
        format!("<Curve>{start}{centre}{end}</Curve>"),
        format!("<Curve rot='ccw' radius='100'>{start}{end}</Curve>"),
        format!("<Curve>{start}<PI>0 100</PI>{end}</Curve>"),
        format!("<Curve rot='ccw' length='157.07963'>{start}{centre}</Curve>"),
        format!("<Curve rot='cw' length='157.07963'>{start}{centre}{end}</Curve>"),
        format!("<Curve rot='ccw' radius='90' length='20'>{start}{centre}{end}</Curve>"),
    ];
    for (number, curve) in curves.iter().enumerate() {
        let reading = plan(curve);
        assert_near(
            xy(&reading, 25.0 * PI),
            [100.0 * FRAC_1_SQRT_2, 100.0 - 100.0 * FRAC_1_SQRT_2],
            1e-9,
        );
        assert_near(xy(&reading, 50.0 * PI), [100.0, 100.0], 1e-5);
        assert_eq!(
            warnings(&reading) == ["curve-points"],
            number >= 5,
            "{curve}"
        );
    }
    let circle = plan(&format!(
        "<Curve rot='ccw'>{start}{centre}<End>0 0</End></Curve>"
    ));
    assert_near(xy(&circle, 150.0 * PI), [-100.0, 100.0], 1e-9);
}

#[test]
fn an_angle_in_minutes_and_seconds_reads() {
    let curve = "<CoordGeom><Curve rot='ccw' delta='10.3036'><Start>0 0</Start><Center>100 0</Center></Curve></CoordGeom>";
    let text = edited(
        &document("", curve),
        "<Metric ",
        "<Metric angularUnit='decimal dd.mm.ss' ",
    );
    let length = read(text).model.alignments[0]
        .horizontal
        .as_ref()
        .unwrap()
        .length();
    assert_near([length], [100.0 * 10.51f64.to_radians()], 1e-9);
}

/// The `PI` and `End` of a spiral of 100 m from straight to 300 m, by the midpoint rule on its curvature.
fn spiral_points(share: fn(f64) -> f64) -> (String, String, [f64; 2]) {
    let (mut x, mut y, mut angle) = (0.0, 0.0, 0.0);
    for step in 0..10_000 {
        let turn = share((f64::from(step) + 0.5) / 1e4) / 300.0 * 0.01;
        let middle: f64 = angle + turn / 2.0;
        (x, y, angle) = (
            x + 0.01 * middle.cos(),
            y + 0.01 * middle.sin(),
            angle + turn,
        );
    }
    (
        format!("<PI>0 {}</PI>", x - y / angle.tan()),
        format!("<End>{y} {x}</End>"),
        [x, y],
    )
}

const SPIRAL: &str = "rot='ccw' length='100' radiusStart='INF' radiusEnd='300'";

#[test]
fn every_spiral_type_ends_where_its_law_does() {
    type Share = fn(f64) -> f64;
    let laws: [(&str, Share); 7] = [
        ("clothoid", |t| t),
        ("revBloss", |t| 3.0 * t * t - 2.0 * t * t * t),
        ("cosine", |t| (PI * t / 2.0).sin().powi(2)),
        ("sinusoid", |t| t - (2.0 * PI * t).sin() / (2.0 * PI)),
        ("biquadraticParabola", |t| {
            if t < 0.5 {
                2.0 * t * t
            } else {
                4.0 * t - 2.0 * t * t - 1.0
            }
        }),
        ("weinerBogen", |t| {
            35.0 * t.powi(4) - 84.0 * t.powi(5) + 70.0 * t.powi(6) - 20.0 * t.powi(7)
        }),
        ("cubic", |t| t),
    ];
    for (name, share) in laws {
        let (corner, end, expected) = spiral_points(share);
        let reading = plan(&format!(
            "<Spiral spiType='{name}' {SPIRAL}><Start>0 0</Start>{corner}{end}</Spiral>"
        ));
        assert_near(
            xy(&reading, 100.0),
            expected,
            if name == "cubic" { 2e-3 } else { 1e-6 },
        );
        assert_eq!(warnings(&reading), [""; 0], "{name}");
    }
    let (corner, end, _) = spiral_points(laws[1].1);
    let reading = plan(&format!(
        "<Spiral spiType='radioid' {SPIRAL}><Start>0 0</Start>{corner}{end}</Spiral>"
    ));
    assert_eq!(
        reading.model.alignments[0]
            .horizontal
            .as_ref()
            .unwrap()
            .segments[0]
            .kind,
        HorizontalKind::Bloss
    );
    assert_eq!(warnings(&reading), ["spiral-type"]);
}

#[test]
fn a_spiral_may_lack_any_one_value() {
    let (corner, end, expected) = spiral_points(|t| t);
    let whole = format!("<Spiral {SPIRAL}><Start>0 0</Start>{corner}{end}</Spiral>");
    for missing in [
        "rot='ccw'",
        "length='100'",
        "radiusStart='INF'",
        "radiusEnd='300'",
        &corner,
        &end,
    ] {
        let reading = plan(&edited(&whole, missing, ""));
        assert_near(xy(&reading, 100.0), expected, 1e-5);
        assert_near(
            [at(&reading, 0.0).direction, at(&reading, 100.0).curvature],
            [0.0, 1.0 / 300.0],
            1e-7,
        );
    }
}

#[test]
fn a_spiral_that_misses_its_end_says_by_how_much() {
    let (corner, _, [x, y]) = spiral_points(|t| t);
    let reading = plan(&format!(
        "<Spiral {SPIRAL}><Start>0 0</Start>{corner}<End>{} {x}</End></Spiral>",
        y + 0.25
    ));
    let warning = reading.report.warnings().iter().next().unwrap().to_string();
    assert!(
        warning.contains("line 4") && warning.contains("ends 0.250 m from its stated End"),
        "{warning}"
    );
}

#[test]
fn points_may_be_named_chained_or_listed() {
    let points = "<CgPoints><CgPoint name='a'>0 0 5</CgPoint><CgPoint name='b'>0 30 8</CgPoint>\
                  <CgPoint name='c'>40 30 4</CgPoint><CgPoints><CgPoint name='d' pntRef='c'/></CgPoints></CgPoints>";
    let spellings = [
        "<Chain>a b d</Chain>",
        "<Line><Start pntRef='a'/><End pntRef='b'/></Line><Line><Start pntRef='b'/><End pntRef='d'/></Line>",
        "<IrregularLine><Start>0 0 5</Start><End pntRef='c'/><PntList3D>0 0 5 0 30 8</PntList3D></IrregularLine>",
    ];
    for elements in spellings {
        let reading = read(document(
            points,
            &format!("<CoordGeom>{elements}</CoordGeom>"),
        ));
        assert_near(xy(&reading, 50.0), [30.0, 20.0], 1e-12);
        assert_near(heights(&reading, [10.0, 50.0]), [6.0, 6.0], 1e-12);
    }
}

#[test]
fn a_vertical_circle_reads_by_radius_or_by_length() {
    // Between gradients of ±3/4, a circle of radius 100 passes 25 below the intersection.
    for attributes in [
        "radius='-100' length='128.7002'",
        "radius='100' length='120'",
        "length='128.70022'",
    ] {
        let points =
            format!("<PVI>100 0</PVI><CircCurve {attributes}>500 300</CircCurve><PVI>900 0</PVI>");
        let reading = along_straight(&format!(
            "<Profile><ProfAlign/><ProfAlign>{points}</ProfAlign></Profile>"
        ));
        assert_near(
            heights(&reading, [400.0, 428.0, 500.0]),
            [275.0, 271.0, 225.0],
            1e-5,
        );
        assert_eq!(warnings(&reading), [""; 0]);
    }
    let points =
        "<PVI>100 0</PVI><CircCurve radius='10000' length='204'>500 4</CircCurve><PVI>900 0</PVI>";
    let nominal = along_straight(&format!(
        "<Profile><ProfAlign>{points}</ProfAlign></Profile>"
    ));
    assert_near(heights(&nominal, [400.0]), [4.0 - 204.0 * 0.02 / 8.0], 1e-4);
    assert_eq!(warnings(&nominal), ["vertical-radius"]);
}

#[test]
fn equations_jump_turn_or_only_mark_a_kilometre() {
    let reading = along_straight(
        "<StaEquation staInternal='150' staBack='998.2' staAhead='150'/><StaEquation staBack='300' staAhead='5000'/>\
         <StaEquation staInternal='600' staBack='NaN' staAhead='900' staIncrement='decreasing'/>",
    );
    assert_near(
        [100.0, 250.0, 600.0].map(|distance| at(&reading, distance).station),
        [200.0, 5050.0, 800.0],
        1e-9,
    );
    assert_eq!(warnings(&reading), [""; 0]);
}

#[test]
fn cant_turns_about_its_rotation_point() {
    let cases = [
        ("insideRail", "appliedCant='100' curvature='cw'", [0.1, 0.0]),
        (
            "insideRail",
            "appliedCant='0.1' curvature='ccw'",
            [0.0, 0.1],
        ),
        (
            "insideRail",
            "appliedCant='100' curvature='ccw' adverse='true'",
            [0.0, -0.1],
        ),
        ("center", "appliedCant='-100' curvature='cw'", [0.05, -0.05]),
        (
            "outsideRail",
            "appliedCant='100' curvature='ccw'",
            [-0.1, 0.0],
        ),
        ("leftRail", "appliedCant='100' curvature='cw'", [0.0, -0.1]),
    ];
    for (pivot, applied, expected) in cases {
        let reading = along_straight(&format!(
            "<Cant gauge='1435' rotationPoint='{pivot}'><CantStation station='200' {applied}/>\
             <CantStation station='300' {applied}/></Cant>"
        ));
        assert_near(at(&reading, 150.0).cant.unwrap(), expected, 1e-12);
        assert_eq!(
            reading.model.alignments[0]
                .cant
                .as_ref()
                .unwrap()
                .rail_head_distance,
            1.5
        );
    }
}

#[test]
fn imperial_files_have_feet_and_inches() {
    let cant = "<Cant gauge='4.708'><CantStation station='100' appliedCant='4' curvature='cw'/>\
                <CantStation station='900' appliedCant='4' curvature='cw'/></Cant>";
    let text = document("", &format!("{STRAIGHT}{cant}"));
    let reading = read(edited(
        &text,
        "Metric linearUnit=\"meter\"",
        "Imperial linearUnit='USSurveyFoot' elevationUnit='feet'",
    ));
    assert_near(
        [
            at(&reading, 0.0).station,
            at(&reading, 10.0).cant.unwrap()[0],
        ],
        [120_000.0 / 3937.0, 0.1016],
        1e-12,
    );
    assert_eq!(warnings(&reading), [""; 0]);
}

#[test]
fn the_declared_encoding_and_any_namespace_are_honoured() {
    let text = sample("branch-line.xml");
    let baltic = edited(
        &edited(&text, "UTF-8", "ISO-8859-13"),
        "Mühltal",
        "\u{d0}iauliai",
    );
    let bytes: Vec<u8> = baltic.chars().map(|c| c as u8).collect();
    assert_eq!(
        read(bytes).model.alignments[0].name.as_deref(),
        Some("Šiauliai")
    );
    let wide: Vec<u8> = "\u{feff}"
        .encode_utf16()
        .chain(text.encode_utf16())
        .flat_map(u16::to_be_bytes)
        .collect();
    let prefixed = text
        .replace('<', "<x:")
        .replace("<x:/", "</x:")
        .replace("<x:?", "<?")
        .replace("xmlns=", "xmlns:x=");
    for other in [wide, prefixed.into()] {
        assert_same(&read(&text).model, &read(other).model, 0.0);
    }
}

#[test]
fn entities_stay_text_and_surfaces_are_passed_over() {
    let text = document(
        "<Surfaces><Surface><P>1 2 3</P></Surface></Surfaces>",
        STRAIGHT,
    );
    let reading = read(format!(
        "<!DOCTYPE LandXML [<!ENTITY e 'expanded'>]>{}",
        edited(&text, "\"A\"", "'&e;'")
    ));
    assert_eq!(reading.model.alignments[0].name.as_deref(), Some("&e;"));
    assert_eq!(
        reading.report.left_out().collect::<Vec<_>>(),
        [("surfaces", 1)]
    );
}

#[test]
fn equal_alignments_get_different_ids_and_empty_ones_a_warning() {
    let twin = format!(
        "{STRAIGHT}</Alignment><Alignment name='B'><CoordGeom/></Alignment><Alignment name='A'>{STRAIGHT}"
    );
    let reading = read(document("", &twin));
    let [first, second] = &reading.model.alignments[..] else {
        panic!("two are expected")
    };
    assert_ne!(first.global_id, second.global_id);
    assert_eq!(
        first.global_id,
        along_straight("").model.alignments[0].global_id
    );
    assert_eq!(warnings(&reading), ["empty-alignment"]);
}

#[test]
fn a_fault_is_named_with_its_line() {
    let sound = document(
        "<CgPoint name='x' pntRef='y'/><CgPoint name='y' pntRef='x'/>",
        STRAIGHT,
    );
    let cases = [
        (
            "0 1000",
            "0 1000,5",
            "line 4: alignment 'A': '1000,5' in the text of End is not a finite number",
        ),
        (
            "<End>0 1000</End>",
            "<End pntRef='z'/>",
            "line 4: alignment 'A': no CgPoint is named 'z'",
        ),
        (
            "<End>0 1000</End>",
            "<End pntRef='x'/>",
            "leads in a circle",
        ),
        ("</Line>", "</Curve>", "line 4: the XML is malformed"),
        ("</LandXML>", "", "line 5: the file ends before </LandXML>"),
        (
            "meter",
            "furlong",
            "line 2: the linearUnit 'furlong' is not known",
        ),
        (
            "</CoordGeom>",
            "</CoordGeom><Profile><ProfAlign><PVI>9 0</PVI><PVI>5 0</PVI></ProfAlign></Profile>",
            "fall",
        ),
        ("<Line>", &"<Line>".repeat(100), "nest over"),
    ];
    for (old, new, expected) in cases {
        let message = try_read(edited(&sound, old, new)).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn keep_going_converts_the_sound_alignments() {
    let desk = Desk::new();
    let broken =
        format!("<CoordGeom><Line/></CoordGeom></Alignment><Alignment name='B'>{STRAIGHT}");
    desk.write("two.xml", document("", &broken));
    assert!(
        desk.refusal("convert two.xml two.ifc")
            .contains("has no Start")
    );
    assert!(
        desk.ok("convert two.xml two.ifc --keep-going")
            .err
            .contains("1 alignment,")
    );
}

#[test]
fn the_sample_survives_ifc() {
    let desk = Desk::new();
    desk.ok("convert branch-line.xml line.ifc");
    desk.ok("diff branch-line.xml line.ifc");
}

//! Reading whole files: units, encodings, several alignments and faults.

use super::helpers::{STRAIGHT, along_straight, at, document, heights, xy};
use crate::support::common::{
    Desk, assert_near, assert_same, edited, read, sample, try_read, warnings,
};

#[test]
fn the_sample_reads() {
    let reading = read(sample("branch-line.xml"));
    assert_eq!(warnings(&reading), [""; 0]);
    assert_eq!(reading.source.edition.as_deref(), Some("1.2"));
    assert_eq!(reading.source.exporter.as_deref(), Some("Sample 1"));
    let map = reading.model.map_conversion.as_ref().unwrap();
    assert_eq!(map.crs.name.as_deref(), Some("EPSG:25832"));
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
fn the_sample_survives_ifc() {
    let desk = Desk::new();
    desk.ok("convert branch-line.xml line.ifc");
    desk.ok("diff branch-line.xml line.ifc");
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
    assert_eq!(warnings(&reading), ["empty-alignment", "no-sta-start"]);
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

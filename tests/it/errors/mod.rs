//! What an error tells a program.

use std::collections::BTreeSet;
use std::error::Error as _;
use std::io;

use chainage::{
    Design, Error, Format, Model, ReadOptions, Sheet, SheetOptions, StepFile, Unit, WriteOptions,
};

use crate::support::common::root;

fn sample(name: &str) -> Model {
    chainage::read(root().join("samples").join(name))
        .unwrap()
        .model
}

fn railway_text() -> String {
    std::fs::read_to_string(root().join("samples/railway.ifc")).unwrap()
}

fn reading(text: &str) -> Error {
    let read = ReadOptions::default().read_from(text.as_bytes(), "typed.ifc");
    read.unwrap_err()
}

fn writing(model: &Model, options: WriteOptions) -> Error {
    options.write_to(model, Vec::new()).unwrap_err()
}

fn as_format(format: Format) -> WriteOptions {
    WriteOptions::default().with_format(format)
}

fn errors_of_reading() -> Vec<(&'static str, Error)> {
    let deep = railway_text().replace("IFCPROJECT(", &format!("IFCPROJECT{}", "(".repeat(1000)));
    let table = Sheet::from_reader(&b"x,y\n0,0\nnorth,1\n"[..], "pi.csv");
    let design = Design::from_intersections("Road", table);
    vec![
        ("io", chainage::read("no such file.ifc").unwrap_err()),
        ("limit", reading(&deep)),
        ("unsupported", reading("%PDF-1.7")),
        ("syntax", reading(&railway_text()[..5000])),
        ("syntax", reading("<LandXML><Units></LandXML>")),
        ("syntax", reading(r#"{"format": "chainage", "version": 1,"#)),
        (
            "bad-table",
            design.build(&SheetOptions::default()).unwrap_err(),
        ),
    ]
}

fn errors_of_queries() -> Vec<(&'static str, Error)> {
    let mut model = sample("railway.ifc");
    let mut twin = model.alignments[0].clone();
    let network = model.network().unwrap();
    let line = &network.centrelines()[0];
    let mut errors = vec![
        ("bad-argument", "furlong".parse::<Unit>().unwrap_err()),
        ("not-found", network.centreline("Branch").unwrap_err()),
        ("out-of-range", line.at_station(0.0).unwrap_err()),
    ];
    model.alignments.push(twin.clone());
    errors.push(("unsound", model.network().unwrap_err()));
    twin = chainage::Alignment::new("Other", twin.horizontal.unwrap());
    twin.name.clone_from(&model.alignments[0].name);
    model.alignments[1] = twin;
    let network = model.network().unwrap();
    errors.push(("ambiguous", network.centreline("Main line").unwrap_err()));
    errors
}

fn errors_of_writing() -> Vec<(&'static str, Error)> {
    let folder = tempfile::tempdir().unwrap();
    let base = folder.path().join("base.ifc");
    let onto_base = WriteOptions::default().with_base(&base);
    let mut model = sample("railway.ifc");
    std::fs::write(&base, railway_text().replace("'Main line'", "'Theirs'")).unwrap();
    let over_original = as_format(Format::LandXml).write(&model, &base);
    model.alignments[0].name = Some("Ours".into());
    let in_degrees = as_format(Format::GeoJson).with_crs("EPSG:4326");
    vec![
        ("would-lose", over_original.unwrap_err()),
        ("conflict", writing(&model, onto_base.clone())),
        ("wrong-base", writing(&sample("road.ifc"), onto_base)),
        ("reference-system", writing(&model, in_degrees)),
    ]
}

fn errors_of_instances() -> Vec<(&'static str, Error)> {
    let text = railway_text().replacen("DATA;", "DATA;#9000=IFCVERTEXPOINT(#9001);", 1);
    let mut file = StepFile::from_reader(text.as_bytes(), "typed.ifc").unwrap();
    let refused = file.set(9000, "VertexGeometry", "text").unwrap_err();
    let vertex = file.by_id(9000).unwrap();
    vec![
        ("against-schema", refused),
        ("not-found", file.by_id(9001).unwrap_err()),
        ("undeclared", vertex.get("Nmae").unwrap_err()),
        ("out-of-range", vertex.get(1).unwrap_err()),
        ("dangling-reference", vertex.follow(0).unwrap_err()),
    ]
}

/// A new element has the GlobalId of a relationship of the base.
fn error_of_merging() -> Vec<(&'static str, Error)> {
    let base = root().join("samples/railway.ifc");
    let file = StepFile::open(&base).unwrap();
    let mut model = sample("railway.ifc");
    let mut element = model.located_elements[4].clone();
    element.global_id = file.by_type("IfcRelNests").unwrap()[0].global_id().unwrap();
    model.located_elements.push(element);
    vec![(
        "cannot-merge",
        writing(&model, WriteOptions::default().with_base(base)),
    )]
}

#[test]
fn each_code_of_the_manual_is_given_for_its_cause() {
    let cases = [
        errors_of_reading(),
        errors_of_queries(),
        errors_of_writing(),
        errors_of_instances(),
        error_of_merging(),
    ]
    .concat();
    for (code, error) in &cases {
        assert_eq!(error.code(), *code, "{error}");
    }
    let page = std::fs::read_to_string(root().join("docs/library.md")).unwrap();
    let rows = page.lines().filter_map(|line| line.strip_prefix("| `"));
    let listed: BTreeSet<_> = rows.filter_map(|row| row.split('`').next()).collect();
    assert_eq!(listed, cases.iter().map(|(code, _)| *code).collect());
}

#[test]
fn a_failure_to_read_has_its_file_and_the_systems_error() {
    let error = chainage::read("no such file.ifc").unwrap_err();
    let cause = error.source().unwrap().downcast_ref::<io::Error>().unwrap();
    assert_eq!(cause.kind(), io::ErrorKind::NotFound);
    assert!(cause.raw_os_error().is_some());
    assert_eq!(error.file(), Some("no such file.ifc"));
}

#[test]
fn a_question_mark_in_main_prints_the_message_and_the_advice() {
    let error = reading("");
    let expected = "typed.ifc: the file is empty\nhelp: export or download it again";
    assert_eq!(format!("{error:?}"), expected);
    assert!(format!("{error:#?}").contains("kind: Invalid"));
}

#[test]
fn a_unit_that_is_no_length_is_refused_by_every_writer() {
    let model = sample("railway.ifc");
    let degree = Unit::angle(1f64.to_radians());
    let sizes = [0.0, -1.0, f64::NAN, f64::INFINITY];
    for unit in sizes.map(Unit::length).into_iter().chain([degree]) {
        for format in [Format::Ifc, Format::LandXml] {
            let error = writing(&model, as_format(format).with_unit(unit.clone()));
            assert_eq!(error.code(), "bad-argument", "{error}");
        }
    }
}

#[test]
fn a_tolerance_that_is_no_length_is_refused_by_each_writer_that_approximates() {
    let model = sample("railway.ifc");
    for tolerance in [0.0, -1.0, f64::NAN] {
        for format in [Format::LandXml, Format::Itwin, Format::GeoJson] {
            let error = writing(&model, as_format(format).with_tolerance(tolerance));
            assert_eq!(error.code(), "bad-argument", "{format}: {error}");
        }
    }
}

//! Reference systems are named as IFC wants them, and still read back as the same.

use chainage::{MapConversion, Model};

use super::support::{Export, straight};
use crate::support::common::{assert_same, read};

const TEXT: &str = r#"PROJCS["Site grid",UNIT["metre",1]]"#;

fn with_system(name: &str) -> Model {
    let mut model = straight(0.0);
    model.map_conversion = Some(MapConversion::new(name));
    model
}

/// Asserts how the system's name, description and two datums are written.
#[track_caller]
fn assert_written(model: &Model, start: &str) -> Export {
    let export = Export::of(model);
    let record = export.records("IFCPROJECTEDCRS")[0];
    assert!(record.starts_with(start), "{record}");
    assert_eq!(export.codes(), [""; 0]);
    assert_same(model, &read(&export.text).model, 1e-9);
    export
}

#[test]
fn a_code_gets_its_standard_spelling() {
    for (name, start) in [
        ("EPSG:25832", "'EPSG:25832',$,$,$"),
        ("epsg: 25832", "'EPSG:25832',$,$,$"),
        ("25832", "'EPSG:25832',$,$,$"),
        ("urn:ogc:def:crs:EPSG:6.18:25832", "'EPSG:25832',$,$,$"),
        ("EPSG:25832+5783", "'EPSG:25832',$,$,'EPSG:5783'"),
        (
            "UTM 32N (EPSG 25832)",
            "'EPSG:25832','UTM 32N (EPSG 25832)',$,$",
        ),
    ] {
        assert_written(&with_system(name), start);
    }
}

#[test]
fn a_system_with_well_known_text_is_named_so() {
    let export = assert_written(&with_system(TEXT), "'WKT',$,");
    assert!(export.records("IFCWELLKNOWNTEXT")[0].contains(TEXT));

    let mut both = with_system("EPSG:25832");
    let crs = &mut both.map_conversion.as_mut().unwrap().crs;
    crs.well_known_text = Some(TEXT.into());
    crs.description = Some("Zone 32".into());
    let export = assert_written(&both, "'WKT','EPSG:25832; Zone 32',");
    let back = read(export.text).model.map_conversion.unwrap();
    assert_eq!(back.crs, both.map_conversion.unwrap().crs);
}

#[test]
fn what_needs_a_guess_is_warned_of() {
    for name in [
        "Site grid",
        "",
        "WKT",
        "EPSG:0",
        "EPSG:999999",
        "+proj=utm +zone=32",
    ] {
        assert_eq!(
            Export::of(&with_system(name)).codes(),
            ["invalid-crs"],
            "{name}"
        );
    }
    for (datum, is_valid) in [
        ("DHHN92", true),
        ("EPSG:5783", true),
        ("EPSG:5181", false),
        ("EPSG:4326", false),
    ] {
        let mut model = with_system("EPSG:25832");
        model.map_conversion.as_mut().unwrap().crs.vertical_datum = Some(datum.into());
        assert_eq!(Export::of(&model).codes().is_empty(), is_valid, "{datum}");
    }
}

#[test]
fn a_merge_mends_the_name_that_it_writes() {
    let base = Export::of(&straight(0.0)).text;
    let mut model = read(&base).model;
    model.map_conversion = Some(MapConversion::new("epsg:25832+5783"));
    let merged = Export::onto(&model, &base);
    assert!(merged.records("IFCPROJECTEDCRS")[0].starts_with("'EPSG:25832',$,$,'EPSG:5783'"));
    assert_eq!(merged.codes(), [""; 0]);
}

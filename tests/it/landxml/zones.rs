//! The zones of J-LandXML. EPSG numbers those of JGD2011 from 6669, and those of JGD2000 from 2443.

use chainage::{Crs, Format, MapConversion, Model};

use super::helpers::{STRAIGHT, along_straight, document, without_records};
use crate::support::common::{read, written};

fn with_system(attributes: &str) -> Model {
    read(document(
        &format!("<CoordinateSystem {attributes}/>"),
        STRAIGHT,
    ))
    .model
}

fn in_zone(datum: &str, zone: &str) -> Model {
    with_system(&format!(
        "name='CRS1' horizontalDatum='{datum}' horizontalCoordinateSystemName='{zone}'"
    ))
}

fn system(model: &Model) -> &Crs {
    &model.map_conversion.as_ref().unwrap().crs
}

#[test]
fn a_zone_names_the_system_and_survives_ifc() {
    for (datum, zone, name) in [
        ("JGD2011", "9(X,Y)", "EPSG:6677"),
        ("JGD2000", "1(X,Y)", "EPSG:2443"),
        ("Site", "3(X,Y)", "CRS1"),
    ] {
        let ifc = read(written(&in_zone(datum, zone), Format::Ifc)).model;
        let back = read(without_records(&ifc)).model;
        for crs in [system(&ifc), system(&back)] {
            let found = [&crs.name, &crs.geodetic_datum, &crs.map_zone].map(Option::as_deref);
            assert_eq!(found, [name, datum, zone].map(Some));
        }
    }
}

#[test]
fn a_japanese_code_is_written_with_its_zone_and_no_other_is() {
    let mut model = along_straight("").model;
    model.map_conversion = Some(MapConversion::new("EPSG:6670"));
    let zone = r#"horizontalDatum="JGD2011" horizontalCoordinateSystemName="2(X,Y)""#;
    assert!(written(&model, Format::LandXml).contains(zone));
    let mut utm = MapConversion::new("EPSG:25832");
    utm.crs.map_zone = Some("32N".into());
    model.map_conversion = Some(utm);
    assert!(!written(&model, Format::LandXml).contains("horizontalCoordinateSystemName"));
}

#[test]
fn the_name_of_another_system_is_no_zone() {
    let model = with_system("horizontalDatum='NAD83' horizontalCoordinateSystemName='NC83F'");
    assert_eq!(system(&model).name.as_deref(), Some("NC83F"));
    assert_eq!(system(&model).map_zone, None);
}

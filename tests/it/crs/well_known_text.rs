//! Systems that are defined, and have no code.

use super::support::{SAME_DEGREE, in_degrees, line_in, map_of};
use crate::support::common::{assert_near, edited};

const ESRI: &str = r#"PROJCS["Zone_3",GEOGCS["GCS_DB_REF",DATUM["D_Deutsche_Bahn_Reference_System",
    SPHEROID["Bessel_1841",6377397.155,299.1528128]],PRIMEM["Greenwich",0.0],
    UNIT["Degree",0.0174532925199433]],PROJECTION["Gauss_Kruger"],
    PARAMETER["False_Easting",3500000.0],PARAMETER["False_Northing",0.0],
    PARAMETER["Central_Meridian",9.0],PARAMETER["Scale_Factor",1.0],
    PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]],VERTCS["DHHN92"]"#;

/// An unnamed datum with the shift of DB_REF, and a false easting in kilometres.
const FIRST_VERSION: &str = r#"PROJCS["a ""b""",GEOGCS["c",DATUM["d",
    SPHEROID["e",6377397.155,299.1528128],
    TOWGS84[584.9636,107.7175,413.8067,1.1155,0.2824,-3.1384,7.9922]],PRIMEM["Greenwich",0],
    UNIT["grad",0.0157079632679489]],PROJECTION["Transverse_Mercator"],
    PARAMETER["central_meridian",10],PARAMETER["false_easting",3500],UNIT["km",1000]]"#;

const SECOND_VERSION: &str = r#"BOUNDCRS[SOURCECRS[PROJCRS["a",
    BASEGEOGCRS["b",DATUM["c",ELLIPSOID["d",6377397.155,299.1528128,LENGTHUNIT["metre",1]]]],
    CONVERSION["e",METHOD["Transverse Mercator"],
        PARAMETER["Longitude of natural origin",9,ANGLEUNIT["degree",0.0174532925199433]],
        PARAMETER["False easting",3500000,LENGTHUNIT["metre",1]]],
    CS[Cartesian,2],AXIS["(E)",east,LENGTHUNIT["metre",1]],AXIS["(N)",north]]],
    TARGETCRS[GEOGCRS["WGS 84"]],
    ABRIDGEDTRANSFORMATION["f",METHOD["Coordinate Frame rotation (geog2D domain)"],
        PARAMETER["x",584.9636],PARAMETER["y",107.7175],PARAMETER["z",413.8067],
        PARAMETER["rx",-1.1155],PARAMETER["ry",-0.2824],PARAMETER["rz",3.1384],
        PARAMETER["s",1.0000079922]]]"#;

/// A point in EPSG:5683, and where pyproj puts it.
const POINT: [f64; 2] = [3_475_754.0, 5_552_697.0];
const FRANKFURT: [f64; 2] = [8.660_004_68, 50.109_996_39];

#[test]
fn each_dialect_gives_the_place_of_the_code() {
    for text in [ESRI, FIRST_VERSION, SECOND_VERSION] {
        let (found, _) = in_degrees(&line_in(text, POINT)).unwrap();
        assert_near(found, FRANKFURT, SAME_DEGREE);
    }
}

#[test]
fn axes_that_point_south_and_west_are_followed() {
    let axes = r#"AXIS["X",SOUTH],AXIS["Y",WEST],UNIT["km""#;
    let text = edited(FIRST_VERSION, r#"UNIT["km""#, axes);
    let (found, _) = in_degrees(&line_in(&text, [-POINT[1], -POINT[0]])).unwrap();
    assert_near(found, FRANKFURT, SAME_DEGREE);
}

#[test]
fn a_definition_gets_the_code_and_the_area_of_its_like() {
    let (_, said) = in_degrees(&line_in(ESRI, [POINT[0], 4e6])).unwrap();
    assert!(said.contains("far from the area of EPSG:5683"), "{said}");
}

#[test]
fn a_code_is_held_against_the_definition_beside_it() {
    let said = |text: String| {
        let mut model = line_in("EPSG:5683", POINT);
        map_of(&mut model).crs.well_known_text = Some(text);
        let (found, said) = in_degrees(&model).unwrap();
        assert_near(found, FRANKFURT, SAME_DEGREE);
        said.contains("but defines")
    };
    assert!(!said(ESRI.into()));
    assert!(said(edited(ESRI, "3500000.0", "3500010.0")));
}

#[test]
fn what_is_not_understood_is_refused_by_name() {
    let cases = [
        ("Gauss_Kruger", "Fuller", "Fuller"),
        ("False_Northing", "Skew", "Skew"),
        ("9.0", "nan", "Central_Meridian"),
        ("6377397.155", "-1", "ellipsoid"),
        (r#""Meter",1.0"#, r#""Meter",0"#, "unit"),
    ];
    for (old, new, cause) in cases {
        let error = in_degrees(&line_in(&edited(ESRI, old, new), POINT)).unwrap_err();
        assert!(error.message().contains(cause), "{error}");
    }
}

#[test]
fn no_text_causes_a_panic() {
    let mut random = fastrand::Rng::with_seed(1);
    let scraps = ["[", "]", ",", "\"", "é", "1e308", "-", "0", "9"];
    for text in [ESRI, FIRST_VERSION, SECOND_VERSION].repeat(60) {
        let mut text = text.to_owned();
        let at = random.usize(..text.len());
        text.replace_range(at..=at, scraps[random.usize(..scraps.len())]);
        let _ = in_degrees(&line_in(&text, POINT));
    }
    assert!(in_degrees(&line_in(&"PROJCS[".repeat(100_000), POINT)).is_err());
}

//! Reference systems and datums.

use chainage::{Model, Unit};
use serde_json::Value;

use super::support::{DEGREES, STUTTGART, convert, model, vertices};
use crate::support::common::{Desk, assert_near};

const US_FOOT: f64 = 1200.0 / 3937.0;

fn start_of(model: &Model) -> ([f64; 2], String) {
    let (features, said) = convert(model).unwrap();
    (vertices(&features[0])[0], said)
}

#[test]
fn systems_on_a_modern_datum_agree_with_pyproj() {
    let cases = [
        ("EPSG:25832", STUTTGART.0, STUTTGART.1),
        (
            "EPSG:6174",
            [450_000.0, 7_700_000.0],
            [19.726_298_164_5, 69.404_616_160_4],
        ),
        (
            "EPSG:3879",
            [25_497_000.0, 6_673_000.0],
            [24.945_959_273_4, 60.169_870_925_4],
        ),
        (
            "EPSG:3944",
            [1_891_998.0, 3_126_668.0],
            [5.367_109_900_4, 43.315_137_510_6],
        ),
        (
            "EPSG:7855",
            [371_878.0, 5_931_696.0],
            [145.564_733_783_5, -36.751_839_450_4],
        ),
        ("+proj=utm +zone=32 +ellps=GRS80", STUTTGART.0, STUTTGART.1),
    ];
    for (crs, point, expected) in cases {
        let (found, said) = start_of(&model(crs, point, 10.0, 0.0));
        assert_near(found, expected, DEGREES);
        assert_eq!(said, "", "{crs}");
    }
}

#[test]
fn a_system_in_feet_takes_any_unit() {
    // Numbers in "foot" are the system's own survey feet.
    for (unit, size, warning) in [
        (US_FOOT, US_FOOT, ""),
        (1.0, US_FOOT, "converted"),
        (0.3048, 0.3048, "own"),
    ] {
        let mut model = model("EPSG:2263", [988_000.0 * size, 210_000.0 * size], 10.0, 0.0);
        model.map_conversion.as_mut().unwrap().map_unit = Unit::length(unit);
        let (found, said) = start_of(&model);
        assert_near(found, [-73.986_467_060_6, 40.743_077_259_0], DEGREES);
        assert!(
            said.ends_with(warning) && said.is_empty() == warning.is_empty(),
            "{said}"
        );
    }
}

#[test]
fn an_old_datum_states_its_accuracy() {
    let cases = [
        (
            "EPSG:2056",
            [2_683_026.0, 1_251_466.0],
            [8.538_677_884_4, 47.408_774_789_4],
            1e-8,
            "about 1 m",
        ),
        (
            "EPSG:28992",
            [136_000.0, 456_000.0],
            [5.109_956_581_4, 52.091_930_729_1],
            1e-6,
            "about 1 m",
        ),
        (
            "EPSG:27700",
            [530_000.0, 180_000.0],
            [-0.128_353_940_5, 51.503_990_827_6],
            1e-7,
            "about 2 m",
        ),
        (
            "EPSG:31467",
            [3_513_000.0, 5_404_000.0],
            [9.175_833_386_9, 48.773_373_717_6],
            1e-7,
            "about 3 m",
        ),
        (
            "EPSG:26729",
            [500_000.0 * US_FOOT, 700_000.0 * US_FOOT],
            [-85.833_294_564_1, 32.424_606_073_0],
            1e-4,
            "10 m",
        ),
        (
            "+proj=utm +zone=32 +ellps=intl",
            STUTTGART.0,
            STUTTGART.1,
            1e-2,
            "several hundred metres",
        ),
    ];
    for (crs, point, expected, tolerance, accuracy) in cases {
        let (found, said) = start_of(&model(crs, point, 10.0, 0.0));
        assert_near(found, expected, tolerance);
        assert!(said.contains(accuracy), "{crs}: {said}");
    }
}

#[test]
fn the_map_conversion_is_applied_and_a_hidden_code_found() {
    let mut model = model("Site grid", [100.0, 0.0], 10.0, 0.0);
    let map = model.map_conversion.as_mut().unwrap();
    (map.origin, map.rotation, map.scale) = (
        [512_400.0, 5_403_100.04, 0.0],
        std::f64::consts::FRAC_PI_2,
        [0.9996; 3],
    );
    // This is a datum, although a grid in Colombia has the same number.
    map.crs.geodetic_datum = Some("EPSG:6258".into());
    assert!(
        convert(&model)
            .unwrap_err()
            .message()
            .contains("'Site grid' has no EPSG code")
    );
    let crs = &mut model.map_conversion.as_mut().unwrap().crs;
    (crs.map_projection, crs.map_zone) = (Some("EPSG".into()), Some("25832".into()));
    let (found, said) = start_of(&model);
    assert_near(found, STUTTGART.1, DEGREES);
    assert!(said.contains("taken as EPSG:25832"), "{said}");
}

#[test]
fn what_cannot_be_meant_is_refused_or_doubted() {
    let refusal = |crs, point| {
        convert(&model(crs, point, 10.0, 0.0))
            .unwrap_err()
            .to_string()
    };
    assert!(refusal("EPSG:25832", [5_403_200.0, 512_400.0]).contains("cannot lie in EPSG:25832"));
    assert!(refusal("EPSG:25832", [32_512_400.0, 5_403_200.0]).contains("cannot lie in"));
    assert!(refusal("EPSG:3879", [100.0, 200.0]).contains("cannot lie in"));
    assert!(refusal("EPSG:4326", STUTTGART.0).contains("not a projected system"));
    assert!(refusal("EPSG:99999", STUTTGART.0).contains("not among"));
    assert!(refusal("EPSG:3052", [0.0; 2]).contains("(West Orientated), is not built in"));
    assert!(
        start_of(&model("EPSG:25832", [100.0, 200.0], 10.0, 0.0))
            .1
            .contains("a site's own")
    );
    assert!(
        start_of(&model("EPSG:25832", [1_512_400.0, 5_403_200.0], 10.0, 0.0))
            .1
            .contains("far from the area")
    );
}

#[test]
fn the_command_needs_a_system() {
    let desk = Desk::new();
    desk.write(
        "bare.xml",
        desk.read("branch-line.xml")
            .replace("CoordinateSystem", "Unknown"),
    );
    assert!(
        desk.refusal("convert bare.xml line.geojson")
            .contains("--crs")
    );
    assert!(!desk.path("line.geojson").exists());
    desk.ok("convert bare.xml line.geojson --crs 25832");
    let line = vertices(
        &serde_json::from_str::<Value>(&desk.read("line.geojson")).unwrap()["features"][0],
    );
    assert_near(
        *line.last().unwrap(),
        [9.177_087_834_7, 48.787_376_702_9],
        DEGREES,
    );
}

//! GeoJSON. The longitudes and latitudes that are expected come from pyproj.

use chainage::{
    Alignment, DistanceExpression, Format, HorizontalAlignment, HorizontalKind, HorizontalSegment,
    LocatedClass, LocatedElement, Location, MapConversion, Model, Property, Unit, WriteOptions,
};
use serde_json::Value;

use crate::support::common::{Desk, assert_near};

const US_FOOT: f64 = 1200.0 / 3937.0;

/// A tenth of a millimetre, and the rounding of the output.
const DEGREES: f64 = 1.5e-9;

fn model(crs: &str, start: [f64; 2], length: f64, radius: f64) -> Model {
    let segment =
        HorizontalSegment::new(HorizontalKind::CircularArc, start, 0.0, length, [radius; 2]);
    let mut model = Model::new("Map");
    model
        .alignments
        .push(Alignment::new("A", HorizontalAlignment::new(vec![segment])));
    model.map_conversion = Some(MapConversion::new(crs));
    model
}

/// The features and the warnings.
fn convert(model: &Model) -> chainage::Result<(Vec<Value>, String)> {
    let (mut options, mut bytes) = (WriteOptions::default(), Vec::new());
    options.format = Some(Format::GeoJson);
    let said = options
        .write_to(model, &mut bytes)?
        .warnings()
        .iter()
        .map(ToString::to_string)
        .collect();
    Ok((
        serde_json::from_slice::<Value>(&bytes).unwrap()["features"]
            .as_array()
            .unwrap()
            .clone(),
        said,
    ))
}

fn vertices(feature: &Value) -> Vec<[f64; 2]> {
    serde_json::from_value(feature["geometry"]["coordinates"].clone()).unwrap()
}

fn start_of(model: &Model) -> ([f64; 2], String) {
    let (features, said) = convert(model).unwrap();
    (vertices(&features[0])[0], said)
}

const STUTTGART: ([f64; 2], [f64; 2]) = (
    [512_400.0, 5_403_200.0],
    [9.168_795_526_0, 48.781_676_546_8],
);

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
            "1 to 10 m",
        ),
        (
            "EPSG:28992",
            [136_000.0, 456_000.0],
            [5.109_956_581_4, 52.091_930_729_1],
            1e-6,
            "1 to 10 m",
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
    assert!(refusal("EPSG:26591", [1_500_000.0, 5_000_000.0]).contains("not among"));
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

/// Metres east and north on the equator, where this projection is a plain scale.
const PLATE: &str = "+proj=eqc +R=6378137 +nadgrids=@null";

#[test]
fn lines_and_spans_keep_to_the_tolerance() {
    let mut model = model(PLATE, [0.0, -20.0], 100.0, 20.0);
    let [from, to] =
        [80.0, 10.0].map(|distance| DistanceExpression::absolute(distance).offset(30.0, 0.0));
    let (class, along) = (
        LocatedClass::LinearPhysicalElement,
        model.alignments[0].global_id,
    );
    model.located_elements.push(LocatedElement::new(
        "Fence",
        class,
        along,
        Location::FromTo(from, to),
    ));
    let (features, _) = convert(&model).unwrap();
    for (feature, radius, angle) in [(&features[0], 20.0, 0.0f64), (&features[1], 50.0, 4.0)] {
        let points: Vec<_> = vertices(feature)
            .iter()
            .map(|point| point.map(|d| d.to_radians() * 6_378_137.0))
            .collect();
        assert_near(
            points[0],
            [radius * angle.sin(), -radius * angle.cos()],
            1e-4,
        );
        let off = |pair: &[[f64; 2]]| {
            radius - (pair[0][0] + pair[1][0]).hypot(pair[0][1] + pair[1][1]) / 2.0
        };
        let largest = points.windows(2).map(off).fold(0.0, f64::max);
        assert!((4e-4..=1e-3).contains(&largest), "{largest}");
    }
}

#[test]
fn a_long_straight_bends_in_degrees() {
    let mut model = model("EPSG:6174", [447_000.0, 7_700_000.0], 10_000.0, 0.0);
    let ([x, y], line) = (
        [19.726_298_164_5, 69.404_616_160_4],
        vertices(&convert(&model).unwrap().0[0]),
    );
    let [a, b] = *line.windows(2).find(|pair| pair[1][0] > x).unwrap() else {
        panic!("a pair")
    };
    assert_near(
        [a[1] + (b[1] - a[1]) * (x - a[0]) / (b[0] - a[0])],
        [y],
        9e-9,
    );
    model.alignments.clear();
    assert!(convert(&model).unwrap().0.is_empty());
}

#[test]
fn a_line_is_cut_at_the_antimeridian() {
    let (features, _) = convert(&model(
        "EPSG:32660",
        [705_828.918_947, 5_765_288.254_857],
        200.0,
        0.0,
    ))
    .unwrap();
    let parts: Vec<Vec<[f64; 2]>> =
        serde_json::from_value(features[0]["geometry"]["coordinates"].clone()).unwrap();
    assert_near(*parts[0].last().unwrap(), [180.0, 52.0], 1e-8);
    assert_near(parts[1][0], [-180.0, 52.0], 1e-8);
}

#[test]
fn an_element_has_its_station_and_properties() {
    let mut model = model("EPSG:25832", [512_360.0, 5_403_203.0], 100.0, 0.0);
    model.alignments[0].start_station = Some(1200.0);
    let place = Location::At(DistanceExpression::absolute(40.0).offset(3.0, 2.0));
    let mut sign = LocatedElement::new(
        "\"S\\1\"",
        LocatedClass::default(),
        model.alignments[0].global_id,
        place,
    );
    sign.property_sets
        .insert("Mast", "Height", Property::length(5.2));
    model.located_elements.push(sign);
    let feature = &convert(&model).unwrap().0[1];
    assert_near(
        serde_json::from_value(feature["geometry"]["coordinates"].clone()).unwrap(),
        STUTTGART.1,
        DEGREES,
    );
    let found = ["name", "station", "offset_right", "height", "Mast.Height"]
        .map(|key| &feature["properties"][key]);
    assert_eq!(
        serde_json::json!(found),
        serde_json::json!(["\"S\\1\"", 1240.0, 3.0, 2.0, 5.2])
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

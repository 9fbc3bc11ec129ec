//! The geometry and the properties of features.

use chainage::{DistanceExpression, LocatedClass, LocatedElement, Location, Property};

use super::support::{DEGREES, STUTTGART, convert, model, vertices};
use crate::support::common::assert_near;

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

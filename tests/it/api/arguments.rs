//! What callers pass is checked.

use chainage::{
    Basis, HorizontalKind, MapConversion, Station, Unit, VerticalAlignment, VerticalKind,
    VerticalSegment,
};

use super::straight;

const NOT_FINITE: [f64; 3] = [f64::NAN, f64::INFINITY, f64::NEG_INFINITY];

#[test]
fn only_a_length_of_a_usable_size_is_a_unit_of_length() {
    let sizes = [0.0, -1.0, f64::NAN, f64::INFINITY, 1e-300].map(Unit::length);
    let angles = [Unit::degree(), Unit::radian(), Unit::angle(0.5)];
    for unit in sizes.into_iter().chain(angles) {
        let mut model = straight(&[]);
        model.units.length = unit.clone();
        let message = model.network().unwrap_err().to_string();
        assert!(message.contains("unit of length"), "{message}");

        let mut model = straight(&[]);
        let map = model.map_conversion.insert(MapConversion::default());
        map.map_unit = unit.clone();
        assert!(model.network().is_err(), "{unit}");
        assert!(Station::new(1.0, &unit).is_err() && Station::parse("1", &unit).is_err());
    }
}

#[test]
fn a_length_is_no_unit_of_angle() {
    for unit in [Unit::metre(), Unit::length(2.5), Unit::angle(0.0)] {
        let mut model = straight(&[]);
        model.units.angle = unit;
        let message = model.network().unwrap_err().to_string();
        assert!(message.contains("unit of angle"), "{message}");
    }
}

#[test]
fn no_query_answers_a_number_that_is_not_finite() {
    let model = straight(&[(500.0, 1000.0)]);
    let network = model.network().unwrap();
    let (line, posts) = (&network.centrelines()[0], network.posts());
    let (id, locator) = (line.alignment().global_id, network.locator(None).unwrap());
    for number in NOT_FINITE {
        assert!(line.at(number).is_err() && line.frame(number, Basis::Plan).is_err());
        assert!(line.frames(&[0.0, number], Basis::Plan).is_err());
        let message = line.at_station(number).unwrap_err().to_string();
        assert!(message.contains(&format!("station {number} ")), "{message}");
        assert!(posts.distance(id, "1", number).is_err() && posts.measure(id, number).is_none());
        assert!(locator.locate(number, 0.0).is_none());
        assert!(locator.locate_3d(0.0, 0.0, number).is_none());
        assert!(Station::new(number, &Unit::metre()).is_err());
    }
    assert!(line.stroke(f64::NAN).is_err());
    assert!(!network.placements()[0].touches(f64::NAN, 500.0));
}

#[test]
fn no_segment_is_appended_with_a_number_that_is_not_finite() {
    let mut plan = straight(&[]).alignments.remove(0).horizontal.unwrap();
    let (arc, gradient) = (HorizontalKind::CircularArc, VerticalKind::ConstantGradient);
    let level = VerticalSegment::new(gradient, 0.0, 10.0, 0.0, [0.0; 2]);
    let mut profile = VerticalAlignment::new(vec![level]);
    for number in NOT_FINITE {
        assert!(plan.append(arc, number, 9.0).is_err() && plan.append(arc, 9.0, number).is_err());
        assert!(profile.append(gradient, number, 0.0).is_err());
        assert!(profile.append(gradient, 9.0, number).is_err());
    }
    assert_eq!((plan.segments.len(), profile.segments.len()), (1, 1));
}

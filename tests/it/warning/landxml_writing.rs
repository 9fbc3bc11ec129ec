//! Writing what LandXML cannot hold.

use chainage::{
    Format, HorizontalKind, HorizontalSegment, MapConversion, Model, Unit, VerticalKind,
    VerticalSegment,
};

use super::inputs::{
    EXACT, Written, assert_height, assert_in_plan, eastward, gradient, point, tilted_eastward,
    with_cant, with_plan, with_profile, write,
};
use super::twins::{Twins, cases};
use crate::support::common::{assert_near, read};

cases! { unit, fitted_plan, fitted_profile, bridged_profile, cant_pivot, tilted }

/// The default of `WriteOptions::tolerance`.
const TOLERANCE: f64 = 1e-3;

fn write_landxml(model: Model) -> Written {
    write(&model, Format::LandXml)
}

/// The model as another program sees it: without the exact definition in chainage's `Feature`.
fn as_others_read(written: &Written) -> Model {
    read(written.text.replace("Feature", "Unknown")).model
}

fn unit() -> Twins<Written> {
    let twins = Twins::new(0.3048, 0.5).map(|metres| {
        let mut model = eastward();
        model.units.length = Unit::length(metres);
        write_landxml(model)
    });
    assert!(twins.flawed.text.contains(r#"linearUnit="meter""#));
    assert_in_plan(point(&as_others_read(&twins.flawed), 400.0), [400.0, 0.0]);
    twins
}

fn fitted_plan() -> Twins<Written> {
    // A Bloss curve that changes hand has no form in LandXML.
    let twins = Twins::new([0.0, 5000.0], [-5000.0, 5000.0]).map(|radii| {
        let curve = HorizontalSegment::new(HorizontalKind::Bloss, [0.0; 2], 0.0, 100.0, radii);
        write_landxml(with_plan(vec![curve]))
    });
    assert!(!twins.flawed.text.contains(r#"spiType="bloss""#));
    // Its curvature is k + Δk·(3t² − 2t³), so half-way it is L²·(k/8 + Δk/80) to the left.
    let middle = point(&as_others_read(&twins.flawed), 50.0);
    assert_near([middle.y], [-0.2], TOLERANCE);
    twins
}

fn fitted_profile() -> Twins<Written> {
    let twins = Twins::new(VerticalKind::ParabolicArc, VerticalKind::Clothoid).map(|kind| {
        let mut curve = VerticalSegment::new(kind, 0.0, 400.0, 10.0, [0.0, 0.003]);
        curve.start_curvature = (kind == VerticalKind::Clothoid).then_some(0.0);
        write_landxml(with_profile(vec![curve]))
    });
    // So flat a clothoid is the cubic that rises by g·x³ / 3L², which is 0.05 m half-way.
    let height = point(&as_others_read(&twins.flawed), 200.0).z.unwrap();
    assert_near([height], [10.05], TOLERANCE);
    twins
}

fn bridged_profile() -> Twins<Written> {
    let twins = Twins::new(
        gradient(100.0, 300.0, 10.0, 0.01),
        gradient(200.0, 200.0, 12.0, 0.0),
    )
    .map(|second| write_landxml(with_profile(vec![gradient(0.0, 100.0, 10.0, 0.0), second])));
    assert_height(point(&as_others_read(&twins.flawed), 150.0), 11.0);
    twins
}

fn cant_pivot() -> Twins<Written> {
    // Neither rail is on the profile, and nor is the point between them.
    let twins = Twins::new([0.0, 0.1], [0.02, 0.12])
        .map(with_cant)
        .map(write_landxml);
    let rails = point(&as_others_read(&twins.flawed), 200.0).cant.unwrap();
    assert_near(rails, [0.0, 0.1], EXACT);
    twins
}

fn tilted() -> Twins<Written> {
    let twins = Twins::new(eastward(), tilted_eastward()).map(write_landxml);
    let end = point(&as_others_read(&twins.flawed), 320.0);
    assert_in_plan(end, [320.0, 0.0]);
    assert_height(end, 240.0);
    twins
}

#[test]
fn a_map_conversion_with_a_scale_is_not_applied() {
    let twins = Twins::new(1.0, 0.9996).map(|scale| {
        let mut map = MapConversion::new("EPSG:25832");
        map.origin = [5e5, 5.6e6, 0.0];
        map.scale = [scale; 3];
        let mut model = eastward();
        model.map_conversion = Some(map);
        write_landxml(model)
    });
    twins.assert_raises("map-scale");
    let model = as_others_read(&twins.flawed);
    assert_eq!(model.map_conversion, None);
    assert_in_plan(point(&model, 400.0), [400.0, 0.0]);
}

//! Alignments from another model.

use std::f64::consts::PI;

use chainage::{Format, MapConversion, Model};

use super::support::*;
use crate::support::common::{assert_near, read, sample, written};
use crate::support::generate::Generator;

fn map(origin: [f64; 3], rotation: f64, scale: [f64; 3]) -> Option<MapConversion> {
    let mut map = MapConversion::new("EPSG:25832");
    (map.origin, map.rotation, map.scale) = (origin, rotation, scale);
    Some(map)
}

fn on_map(model: &Model, point: [f64; 3]) -> [f64; 3] {
    model.map_conversion.as_ref().unwrap().to_map(point)
}

#[test]
fn everything_is_at_the_same_place_on_the_map() {
    let mut host = straight([0.0, 0.0], 100.0);
    host.map_conversion = map([500_100.0, 5_600_200.0, 30.0], 0.7, [1.0002, 1.0002, 1.0]);
    let base = written(&host, Format::Ifc);
    for seed in 0..25 {
        let mut source = Generator::new(seed).model();
        source.map_conversion = map([5e5, 56e5, 10.0], -0.3, [0.9996, 0.9996, 1.0]);
        let mut model = read(&base).model;
        model.add_alignments(&source, &[]).unwrap();
        let result = through_base(&model, &base);
        for id in source.located_elements.iter().map(|it| it.global_id) {
            for (old, new) in positions(&source, id).iter().zip(positions(&model, id)) {
                let [old, new] = [(&source, old.frame), (&model, new.frame)];
                assert_near(
                    on_map(new.0, new.1.origin),
                    on_map(old.0, old.1.origin),
                    EXACT,
                );
            }
        }
        let networks = [&source, &result].map(|model| model.network().unwrap());
        for old in networks[0].centrelines() {
            let new = networks[1]
                .centreline(&old.alignment().global_id.to_string())
                .unwrap();
            for share in [0.31, 0.77, 1.0] {
                let [a, b] = [(&source, old), (&result, new)].map(|(model, line)| {
                    let point = line.at(share * line.length()).unwrap();
                    let [x, y, z] = on_map(model, [point.x, point.y, point.z.unwrap_or(0.0)]);
                    [x, y, point.z.map_or(0.0, |_| z)]
                });
                assert_near(b, a, 1e-5);
            }
        }
    }
}

#[test]
fn a_file_with_no_conversion_has_the_nearer_coordinates() {
    for start in [[5e5, 56e5 + 20.0], [20.0, 0.0]] {
        let mut model = straight([0.0, 0.0], 100.0);
        model.map_conversion = map([5e5, 56e5, 0.0], PI / 2.0, [1.0; 3]);
        let revised = model
            .add_alignments(&straight(start, 50.0), &["Line"])
            .unwrap();
        assert_eq!(
            codes(&revised.report),
            ["coordinates-assumed", "name-taken"]
        );
        let point = model
            .network()
            .unwrap()
            .centreline("Line (2)")
            .unwrap()
            .at(0.0)
            .unwrap();
        assert_near([point.x, point.y], [20.0, 0.0], EXACT);
    }
}

#[test]
fn other_systems_and_uneven_scales_are_refused() {
    let mut model = straight([0.0, 0.0], 100.0);
    model.map_conversion = map([0.0; 3], 0.0, [1.0; 3]);
    let before = model.clone();
    for (conversion, words) in [
        (
            Some(MapConversion::new("urn:ogc:def:crs:EPSG::25833")),
            "EPSG:25833",
        ),
        (map([0.0; 3], 0.0, [1.0, 1.001, 1.0]), "x and y differently"),
    ] {
        let mut source = straight([0.0, 9.0], 50.0);
        source.map_conversion = conversion;
        let error = model.add_alignments(&source, &[]).unwrap_err();
        assert!(error.message().contains(words), "{error}");
    }
    assert!(model.add_alignments(&Model::new("Empty"), &[]).is_err());
    assert_eq!(model, before);
}

#[test]
fn a_file_can_be_added_to_itself() {
    let base = sample("railway.ifc");
    let source = read(&base).model;
    let mut model = source.clone();
    let revised = model.add_alignments(&source, &[]).unwrap();
    let (text, report) = merged(&model, &base);
    assert_eq!(report.edited_instances().map(|it| it.removed), Some(0));
    let result = read(text).model;
    assert_eq!(
        (result.types.len(), result.elements.len()),
        (source.types.len(), source.elements.len())
    );
    assert_in_place(&source, &result, |_| true);
    for (old, &new) in source.located_elements.iter().zip(&revised.added) {
        assert_ne!(old.global_id, new);
        let old = position(&source, old.global_id).frame.origin;
        assert_near(position(&result, new).frame.origin, old, EXACT);
    }
}

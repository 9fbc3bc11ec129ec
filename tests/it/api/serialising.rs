//! Results and parts of the model, serialised on their own.

use chainage::{Basis, DistanceExpression, Frame, GlobalId, Location, Point};
use serde_json::{from_value, json, to_value};

use super::straight;

#[test]
fn points_and_frames_come_back() {
    let model = straight(&[]);
    let network = model.network().unwrap();
    let line = &network.centrelines()[0];
    let point = json!({
        "distance": 10.0, "station": 510.0, "x": 10.0, "y": 0.0, "z": null,
        "direction": 0.0, "gradient": null, "curvature": 0.0, "cant": null,
    });
    assert_eq!(to_value(line.at(10.0).unwrap()).unwrap(), point);
    assert_eq!(from_value::<Point>(point).unwrap(), line.at(10.0).unwrap());
    let frame = line.frame(10.0, Basis::Plan).unwrap();
    let value = to_value(frame).unwrap();
    assert_eq!(value["y_axis"], json!([0.0, 1.0, 0.0]));
    assert_eq!(from_value::<Frame>(value).unwrap(), frame);
}

#[test]
fn a_result_names_its_object_by_id() {
    let model = straight(&[(500.0, 1000.0)]);
    let network = model.network().unwrap();
    let (line, post) = (&model.alignments[0], &model.located_elements[0]);
    let placement = to_value(network.placements()[0]).unwrap();
    assert_eq!(placement["element"], json!(post.global_id));
    assert_eq!(placement["at"]["frame"]["origin"], json!([500.0, 0.0, 0.0]));
    let found = to_value(network.locator(None).unwrap().locate(5.0, 2.0)).unwrap();
    assert_eq!(found["alignment"], json!(line.global_id));
    let measure = to_value(network.posts().measure(line.global_id, 510.0)).unwrap();
    assert_eq!(measure["post"]["referent"], json!(post.global_id));
}

#[test]
fn a_position_keeps_its_referent_alone_and_has_it_once_in_a_location() {
    let referent = GlobalId::from_name("Post");
    let position = DistanceExpression::relative(referent, 5.0);
    let alone = to_value(position).unwrap();
    assert_eq!(
        from_value::<DistanceExpression>(alone.clone()).unwrap(),
        position
    );
    for location in [Location::At(position), Location::FromTo(position, position)] {
        let value = to_value(location).unwrap();
        assert!(!value.to_string().contains("\"referent\""));
        assert_eq!(from_value::<Location>(value).unwrap(), location);
    }
    let error = from_value::<Location>(json!({"atPosition": alone})).unwrap_err();
    assert!(error.to_string().contains("fromReferent"), "{error}");
}

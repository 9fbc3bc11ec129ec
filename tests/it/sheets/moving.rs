//! What goes along with a product that `place` moves.

use chainage::{
    DistanceExpression, GlobalId, LocatedClass, LocatedElement, Location, Model, Orientation,
};

use super::support::{named, place, position};
use crate::support::common::{assert_near, read, sample};

#[test]
fn a_relative_position_stays_relative_and_follows_its_referent() {
    let mut model = read(sample("road.ifc")).model;
    let (referent, sign) = (
        named(&mut model, "130+00 = 131+50").global_id,
        named(&mut model, "Curve ahead").global_id,
    );
    let relative = |model: &mut Model| {
        let Location::At(at) = named(model, "Curve ahead").locations[0] else {
            panic!()
        };
        assert_eq!(
            (at.referent, at.distance_along_from_start),
            (Some(referent), None)
        );
        [
            at.distance_along_from_referent.unwrap(),
            position(model, sign).distance,
        ]
        .map(|metres| metres / 0.3048)
    };
    assert_eq!(
        place(&mut model, &format!("global_id,distance\n{referent},3100"))
            .unwrap()
            .carried,
        [sign]
    );
    assert_near(relative(&mut model), [250.0, 3350.0], 1e-9);
    place(
        &mut model,
        &format!("global_id,distance\n{sign},3400\n{referent},3000"),
    )
    .unwrap();
    assert_near(relative(&mut model), [400.0, 3400.0], 1e-9);
    let skipped = place(&mut model, "station\n130+50").unwrap_err();
    assert!(skipped.message().contains("131+50"), "{skipped}");
}

/// A part's origin, x axis and z axis, in the frame of its owner.
fn seen_from(model: &Model, owner: GlobalId, part: GlobalId) -> [[f64; 3]; 3] {
    let (owner, part) = (position(model, owner).frame, position(model, part).frame);
    let way = [0, 1, 2].map(|axis| part.origin[axis] - owner.origin[axis]);
    let dot = |a: [f64; 3], b: [f64; 3]| a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    [way, part.x_axis, part.z_axis]
        .map(|vector| [owner.x_axis, owner.y_axis, owner.z_axis].map(|axis| dot(axis, vector)))
}

#[test]
fn parts_go_along_rigidly_and_a_tilt_is_kept() {
    let mut model = read(sample("railway.ifc")).model;
    let mast = named(&mut model, "S1");
    mast.orientation.axis = [0.0, 0.6, 0.8];
    let (along, mut ids) = (mast.along, vec![mast.global_id]);
    for (distance, right) in [(250.0, 2.0), (256.0, -1.0), (240.0, 5.0)] {
        let place = Location::At(DistanceExpression::absolute(distance).offset(right, 4.0));
        let mut part = LocatedElement::new("part", LocatedClass::default(), along, place);
        part.parent = ids.last().copied();
        ids.push(part.global_id);
        model.located_elements.push(part);
    }
    let before = model.clone();
    let table = format!(
        "global_id,distance,rotation\n{},760,40\n{},256,0\n{},100,",
        ids[0], ids[2], ids[3]
    );
    let placed = place(&mut model, &table).unwrap();
    assert_eq!(
        (placed.moved, placed.carried),
        (vec![ids[0], ids[3]], vec![ids[1], ids[2]])
    );
    for id in [ids[1], ids[2]] {
        let [new, old] = [&model, &before].map(|model| seen_from(model, ids[0], id));
        for (new, old) in new.into_iter().zip(old) {
            assert_near(new, old, 1e-6);
        }
    }
    assert_eq!(position(&model, ids[3]).distance, 100.0);
    let Orientation {
        axis,
        ref_direction: [x, y, _],
    } = named(&mut model, "S1").orientation;
    assert_eq!(axis, [0.0, 0.6, 0.8]);
    assert_near([y.atan2(x).to_degrees()], [40.0], 1e-9);
}

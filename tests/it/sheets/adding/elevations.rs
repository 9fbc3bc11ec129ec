//! `place` with an elevation in place of an offset.

use chainage::{CantAlignment, CantKind, CantSegment, MapConversion, Model, PlaceOptions, Unit};

use crate::sheets::support::{codes, named, place, position, sheet};
use crate::support::common::assert_near;
use crate::warning::inputs::{eastward, gradient, with_profile};

/// Eastwards from height 10, rising by 3 in 4, and with the right rail raised by 0.9 of 1.5.
fn steep() -> Model {
    let mut model = with_profile(vec![gradient(0.0, 400.0, 10.0, 0.75)]);
    let cant = CantSegment::new(CantKind::Constant, 0.0, 400.0, [0.0; 2], [0.9; 2]);
    model.alignments[0].cant = Some(CantAlignment::new(1.5, vec![cant]));
    model
}

#[track_caller]
fn origin(mut model: Model, table: &str) -> [f64; 3] {
    let placed = place(&mut model, table).unwrap();
    assert!(codes(&placed.report).is_empty());
    position(&model, placed.added[0]).frame.origin
}

#[test]
fn a_product_stands_plumb_over_its_station_and_offset() {
    let mut raised = steep();
    raised.alignments[0].placement.origin[2] = 7.0;
    for model in [steep(), raised, eastward()] {
        for column in ["elevation", "z"] {
            let table = format!("distance,offset_right,{column}\n40,3,44\n");
            assert_near(origin(model.clone(), &table), [40.0, -3.0, 44.0], 1e-9);
        }
    }
}

#[test]
fn a_stated_basis_keeps_its_frame() {
    // The profile is at 40, and its normal is (−0.6, 0, 0.8).
    let on = |basis| {
        origin(
            steep(),
            &format!("distance,elevation,basis\n40,44,{basis}\n"),
        )
    };
    assert_near(on("profile"), [37.0, 0.0, 44.0], 1e-9);
    // The cant lifts the centre by 0.45, and leans the normal to (−0.48, 0.6, 0.64).
    let up = 3.55 / 0.64;
    assert_near(on("cant"), [40.0 - 0.48 * up, 0.6 * up, 44.0], 1e-9);
}

#[test]
fn elevations_can_be_the_maps_in_its_unit() {
    let (mut model, options) = (steep(), PlaceOptions::default().with_map(true));
    let table = b"distance,elevation\n40,500\n";
    assert!(options.place(&mut model, sheet(table)).is_err());
    let mut map = MapConversion::new("EPSG:2229");
    (map.origin[2], map.scale[2], map.map_unit) = (72.4, 2.0, Unit::length(0.3048));
    model.map_conversion = Some(map);
    let placed = options.place(&mut model, sheet(table)).unwrap();
    assert_near(
        position(&model, placed.added[0]).frame.origin,
        [40.0, 0.0, 40.0],
        1e-9,
    );
}

#[test]
fn each_end_of_a_span_has_its_elevation() {
    for (to_elevation, expected) in [("50", 50.0), ("", 44.0)] {
        let mut model = steep();
        let table =
            format!("distance,to_distance,elevation,to_elevation\n40,60,44,{to_elevation}\n");
        place(&mut model, &table).unwrap();
        let to = model.network().unwrap().placements()[0].to.unwrap();
        assert_near(to.frame.origin, [60.0, 0.0, expected], 1e-9);
    }
}

#[test]
fn a_known_product_reaches_its_elevation_and_then_stays() {
    let mut model = steep();
    let ids = place(
        &mut model,
        "name,distance,offset_up\nMast,40,1\nLamp,40,2\n",
    )
    .unwrap()
    .added;
    named(&mut model, "Lamp").parent = Some(ids[0]);
    let table = format!("global_id,distance,elevation\n{},80,74\n", ids[0]);
    let placed = place(&mut model, &table).unwrap();
    assert_eq!(
        (&placed.moved[..], &placed.carried[..]),
        (&ids[..1], &ids[1..])
    );
    assert_near(
        [0, 1].map(|at| position(&model, ids[at]).offset_up),
        [5.0, 6.0],
        1e-9,
    );
    assert!(place(&mut model, &table).unwrap().moved.is_empty());

    let both = |up| format!("global_id,offset_up,elevation\n{},{up},78\n", ids[0]);
    assert!(
        place(&mut model, &both(6))
            .unwrap_err()
            .to_string()
            .contains("row 2")
    );
    place(&mut model, &both(5)).unwrap();
    assert_near([position(&model, ids[0]).offset_up], [10.0], 1e-9);
}

//! `place`: new products, and the table of `placements` fed back.

use chainage::{
    DistanceExpression, GlobalId, LocatedClass, LocatedElement, Location, Model, Orientation,
    Placed, Position, Sheet, SheetOptions,
};

use crate::support::common::{Desk, assert_near, edited, number, read, sample};

fn place(model: &mut Model, table: &str) -> chainage::Result<Placed> {
    model.place(
        Sheet::from_reader(table.as_bytes(), "table"),
        None,
        &SheetOptions::default(),
    )
}

fn named<'m>(model: &'m mut Model, name: &str) -> &'m mut LocatedElement {
    model
        .located_elements
        .iter_mut()
        .find(|element| element.name.as_deref() == Some(name))
        .unwrap()
}

fn position(model: &Model, id: GlobalId) -> Position {
    model
        .network()
        .unwrap()
        .placements_of(id)
        .next()
        .unwrap()
        .at
}

fn kinds(placed: &Placed) -> Vec<&str> {
    placed
        .report
        .warnings()
        .iter()
        .map(|warning| warning.code())
        .collect()
}

/// The table with each of its numbers shown to so many decimals.
fn rounded(table: &str, decimals: usize) -> String {
    let cell = |text: &str| {
        text.parse::<f64>()
            .map_or(text.into(), |number| format!("{number:.decimals$}"))
    };
    table
        .lines()
        .map(|line| line.split(',').map(cell).collect::<Vec<_>>().join(",") + "\n")
        .collect()
}

#[test]
fn new_products_leave_every_line_of_the_file_as_it_was() {
    let desk = Desk::new();
    desk.ok("place railway.ifc signs.csv railway.ifc");
    let rows = desk.table("placements railway.ifc --class IfcSign");
    let values = ["distance", "offset_right", "offset_up", "rotation_deg"]
        .map(|column| number(&rows[1], column));
    assert_near(values, [1850.5, -3.5, 2.1, 180.0], 1e-9);
    let (before, after) = (sample("railway.ifc"), desk.read("railway.ifc"));
    // A relationship gains the new members.
    assert!(
        before
            .lines()
            .all(|line| line.contains("=IFCREL") || after.contains(line))
    );
    desk.ok("check railway.ifc");
}

#[test]
fn an_unedited_table_changes_no_byte_however_it_is_rounded() {
    let desk = Desk::new();
    let mut model = read(sample("railway.ifc")).model;
    let signal = named(&mut model, "S1");
    (signal.name, signal.orientation) = (Some("=S1".into()), Orientation::turned(1.0));
    signal.locations.push(Location::At(
        DistanceExpression::absolute(1000.0 / 3.0).offset(2.456_789, 0.123_456),
    ));
    chainage::write(&model, desk.path("odd.ifc")).unwrap();
    for file in ["odd.ifc", "road.ifc"] {
        let table = desk.ok(&format!("placements {file} --format csv")).out;
        for table in [
            rounded(&table, 0),
            rounded(&table, 2),
            rounded(&table, 6),
            table,
        ] {
            let run = desk
                .write("t.csv", &table)
                .ok(&format!("place {file} t.csv same.ifc"));
            assert!(
                desk.read("same.ifc") == desk.read(file),
                "{table}{}",
                run.err
            );
        }
    }
}

#[test]
fn a_round_number_typed_into_the_table_is_an_edit() {
    let desk = Desk::new();
    let table = desk.ok("placements railway.ifc --format csv").out;
    let mut model = read(sample("railway.ifc")).model;
    let placed = place(
        &mut model,
        &table.replace(".0,", ",").replace(",3.2,", ",3,"),
    )
    .unwrap();
    assert_eq!(
        placed
            .moved
            .iter()
            .map(|id| position(&model, *id).offset_right)
            .collect::<Vec<_>>(),
        [3.0; 4]
    );
}

#[test]
fn whichever_of_distance_and_station_changed_counts() {
    let desk = Desk::new();
    let table = desk.ok("placements railway.ifc --format csv").out;
    let moved_to = |cells: &str| -> chainage::Result<_> {
        let mut model = read(sample("railway.ifc")).model;
        let placed = place(&mut model, &edited(&table, ",250.0,12650.0,", cells))?;
        Ok(placed
            .moved
            .iter()
            .map(|id| position(&model, *id).distance)
            .collect::<Vec<_>>())
    };
    for cells in [",260,12650.0,", ",250.0,12+660,", ",260,12660,", ",,12660,"] {
        assert_eq!(moved_to(cells).unwrap(), [260.0], "{cells}");
    }
    assert!(
        moved_to(",260,12670,")
            .unwrap_err()
            .message()
            .contains("is at station 12+660.000")
    );
    assert!(
        moved_to(",9000,12650.0,")
            .unwrap_err()
            .message()
            .contains("out of range")
    );
    let mut model = read(sample("railway.ifc")).model;
    let placed = place(&mut model, &edited(&table, ",1235.", ",1236.")).unwrap();
    assert!(placed.moved.is_empty() && kinds(&placed) == ["coordinates-edited"]);
}

#[test]
fn a_table_in_another_unit_moves_nothing() {
    let desk = Desk::new();
    desk.write(
        "t.csv",
        desk.ok("placements road.ifc --format csv --units m").out,
    );
    assert!(
        desk.refusal("place road.ifc t.csv out.ifc")
            .contains("--units=m")
    );
    assert!(
        desk.ok("place road.ifc t.csv out.ifc --units m")
            .err
            .contains("0 moved")
    );
}

#[test]
fn the_side_of_offsets_has_to_be_said() {
    let desk = Desk::new();
    desk.write(
        "t.csv",
        "Mileage;Offset Horizontal;Type of element;Rotation\n12+500,5;+3;SIGNAL;4,7124\n",
    );
    assert!(
        desk.refusal("place railway.ifc t.csv out.json")
            .contains("--offsets=left")
    );
    assert!(
        desk.refusal("place railway.ifc signs.csv out.json --offsets=left")
            .contains("different sides")
    );
    assert!(
        desk.ok("place railway.ifc t.csv out.json --offsets=left")
            .err
            .contains("looks like radians")
    );
    let row = &desk.table("placements out.json --class IfcSignal --between=100,101")[0];
    assert_near(
        ["distance", "offset_right", "rotation_deg"].map(|c| number(row, c)),
        [100.5, -3.0, 4.7124],
        1e-9,
    );
    let mut model = read(sample("railway.ifc")).model;
    assert!(
        place(&mut model, "distance,Offset (left -)\n10,2")
            .unwrap_err()
            .message()
            .contains("which side")
    );
    let placed = place(
        &mut model,
        "distance,offset,side\n10,2,L\n10,2,right\n10,2,R\n",
    )
    .unwrap();
    assert_eq!(
        placed
            .added
            .iter()
            .map(|id| position(&model, *id).offset_right)
            .collect::<Vec<_>>(),
        [-2.0, 2.0, 2.0]
    );
    assert_eq!(kinds(&placed), ["placed-twice"]);
}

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
    let seen_from_mast = |model: &Model, id| {
        let (mast, part) = (position(model, ids[0]).frame, position(model, id).frame);
        let way = [0, 1, 2].map(|axis| part.origin[axis] - mast.origin[axis]);
        let dot = |a: [f64; 3], b: [f64; 3]| a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
        [way, part.x_axis, part.z_axis]
            .map(|vector| [mast.x_axis, mast.y_axis, mast.z_axis].map(|axis| dot(axis, vector)))
    };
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
        for (new, old) in seen_from_mast(&model, id)
            .into_iter()
            .zip(seen_from_mast(&before, id))
        {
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

#[test]
fn rows_find_their_locations_in_any_order() {
    let mut model = read(sample("railway.ifc")).model;
    let added = place(
        &mut model,
        "global_id,distance,to_distance\n1abcdefghijklmnopqrstu,10,20\n1abcdefghijklmnopqrstu,30,",
    );
    let id = added.unwrap().added[0];
    place(
        &mut model,
        &format!("global_id,distance,to_distance\n{id},35,\n{id},10,25"),
    )
    .unwrap();
    let ends = |placement: chainage::Placement<'_>| {
        (placement.at.distance, placement.to.map(|to| to.distance))
    };
    assert_eq!(
        model
            .network()
            .unwrap()
            .placements_of(id)
            .map(ends)
            .collect::<Vec<_>>(),
        [(10.0, Some(25.0)), (35.0, None)]
    );
    assert!(
        place(&mut model, &format!("global_id,distance\n{id},50"))
            .unwrap_err()
            .message()
            .contains("2 location(s)")
    );
}

//! `place` with a list of new products.

mod elevations;
mod markers;
mod properties;

use super::support::{codes, place, position};
use crate::support::common::{Desk, assert_near, number, read, sample};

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
    assert_eq!(codes(&placed.report), ["placed-twice"]);
}

#[test]
fn an_offset_can_name_its_own_side() {
    let mut model = read(sample("railway.ifc")).model;
    for heading in ["offset", "offset_right", "offset_left"] {
        let table = format!("distance,{heading}\n10,3.5 L\n20,2 RT\n30,0\n");
        let added = place(&mut model, &table).unwrap().added;
        let offsets = [0, 1, 2].map(|row| position(&model, added[row]).offset_right);
        assert_eq!(offsets, [-3.5, 2.0, 0.0]);
    }
    for table in [
        "distance,offset\n10,3 L\n20,2\n",
        "distance,offset\n10,-3 L\n",
        "distance,offset,side\n10,3 L,R\n",
    ] {
        assert!(place(&mut model, table).is_err(), "{table}");
    }
}

#[test]
fn the_centre_line_is_no_offset() {
    let mut model = read(sample("railway.ifc")).model;
    for table in [
        "distance,offset\n10,CL\n20,2 L\n",
        "distance offset\n10 C/L\n20 2 L\n",
        "distance,offset,side\n10,0,CL\n20,2,L\n",
    ] {
        let added = place(&mut model, table).unwrap().added;
        let offsets = [0, 1].map(|row| position(&model, added[row]).offset_right);
        assert_eq!(offsets, [0.0, -2.0], "{table}");
    }
    assert!(place(&mut model, "distance,offset,side\n10,2,CL\n").is_err());
}

#[test]
fn placements_are_chosen_between_stations_too() {
    let rows = Desk::new().table("placements railway.ifc --class IfcSignal --between=12+650,13650");
    assert_eq!(
        Vec::from_iter(rows.iter().map(|row| &row["name"])),
        ["S1", "S2"]
    );
}

//! `place` with the table of `placements` fed back: what counts as an edit.

use chainage::{DistanceExpression, Location, Orientation};

use super::support::{codes, named, place, position};
use crate::support::common::{Desk, edited, read, sample};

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
    assert!(placed.moved.is_empty() && codes(&placed.report) == ["coordinates-edited"]);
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
fn rows_find_their_locations_in_any_order() {
    let mut model = read(sample("railway.ifc")).model;
    let added = place(
        &mut model,
        "global_id,distance,to_distance\n1abcdefghijklmnopqrstu,10,20\n\
         1abcdefghijklmnopqrstu,30,",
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

//! Angles, offsets and stations as engineers write them.

use chainage::{Design, Model, SheetOptions, Side, Unit};

use super::layouts::eastward_desk;
use super::support::{from_points, position, sheet};
use crate::support::common::{Desk, assert_near, number};

/// The bearing in degrees of a line whose column `heading` holds `cell`.
fn bearing(heading: &str, cell: &str) -> chainage::Result<f64> {
    let table = format!("type;x;y;length;{heading}\nline;0;0;100;{cell}\n");
    let options = SheetOptions::default().with_angle_unit(Unit::angle(1.0));
    let (model, _) = Design::from_segments("line", sheet(table.as_bytes())).build(&options)?;
    let end = model.network()?.centrelines()[0].at(100.0)?;
    Ok(end.x.atan2(end.y).to_degrees().rem_euclid(360.0))
}

/// The distance and the offset to the right of the one product in `table`.
fn placed(table: &str, options: &SheetOptions) -> chainage::Result<[f64; 2]> {
    let mut model: Model = from_points("x,y\n0,0\n20000,0\n")?;
    let added = model.place(sheet(table.as_bytes()), None, options)?.added;
    let at = position(&model, added[0]);
    Ok([at.distance, at.offset_right])
}

#[test]
fn degrees_minutes_and_seconds_have_many_spellings() {
    let size = 45.0 + 30.0 / 60.0 + 15.5 / 3600.0;
    for (cell, expected) in [
        ("45°30'15.5\"", size),
        ("45° 30′ 15,5″", size),
        ("45º30’15.5’’", size),
        ("45d30m15.5s", size),
        ("45:30:15.5", size),
        ("45-30-15.5", size),
        ("45 30 15.5", size),
        ("45°30.5'", 45.0 + 30.5 / 60.0),
        ("-0°30'", 359.5),
        ("50 gon", 45.0),
        ("N45°30'15.5\"E", size),
        ("S 45-30-15.5 E", 180.0 - size),
        ("s 45 30 15.5 w", 180.0 + size),
        ("N 45.5 W", 314.5),
    ] {
        assert_near([bearing("bearing", cell).unwrap()], [expected], 1e-9);
    }
    let others = [
        ("bearing (dd.mmss)", "45.30155"),
        ("direction", "N 45°30'15.5\" E"),
    ];
    for (heading, cell) in others {
        assert_near([bearing(heading, cell).unwrap()], [size], 1e-9);
    }
    assert_near(
        [bearing("bearing (dd.mmss)", "45.3").unwrap()],
        [45.5],
        1e-9,
    );
}

#[test]
fn a_doubtful_angle_is_refused() {
    for (heading, cell, expected) in [
        ("bearing", "45°60'", "under 60"),
        ("bearing", "N 95° E", "no angle"),
        ("bearing", "E 45° N", "no angle"),
        ("bearing", "45° S", "no angle"),
        ("bearing", "45.5°30'", "no number"),
        ("bearing (dms)", "45.3015", "may be decimal degrees"),
        ("bearing (dd.mmss)", "45.75", "under 60"),
    ] {
        let error = bearing(heading, cell).unwrap_err().to_string();
        assert!(
            error.contains(expected) && error.contains("row 2"),
            "{error}"
        );
    }
}

#[test]
fn an_offset_may_name_its_side() {
    let plain = SheetOptions::default();
    for (heading, cell, expected) in [
        ("offset", "3.5 L", -3.5),
        ("offset", "3.5RT", 3.5),
        ("offset", "Lt. 3.5", -3.5),
        ("offset", "10' Rt.", 3.048),
        ("offset", "3.5 m (left)", -3.5),
        ("offset_right", "3.5 L", -3.5),
        ("offset_left", "3.5 L", -3.5),
        ("offset_right", "-3.5 LT", -3.5),
    ] {
        for table in [
            format!("distance,{heading}\n5,{cell}"),
            format!("distance  {heading}\n5  {cell}"),
        ] {
            assert_near(placed(&table, &plain).unwrap(), [5.0, expected], 1e-9);
        }
    }
    let list = "station offset name\nSta. 0+005 3.5 L Stop here";
    assert_near(placed(list, &plain).unwrap(), [5.0, -3.5], 1e-9);
    let rightward = plain.clone().with_offsets(Side::Right);
    for (table, options) in [
        ("distance,offset\n5,-3.5 L", &plain),
        ("distance,offset\n5,-3.5 R", &rightward),
        ("distance,offset\n5,3.5 L\n6,3.5", &plain),
        ("distance,offset,side\n5,3.5 L,right", &plain),
        ("distance,offset_up\n5,3.5 L", &plain),
    ] {
        assert!(placed(table, options).is_err(), "{table}");
    }
}

#[test]
fn a_station_may_follow_a_word() {
    let in_feet = SheetOptions::default().with_unit(Unit::length(0.3048));
    for (cell, expected) in [
        ("K0+100", 100.0),
        ("k0+50", 50.0),
        ("DK1+200,5", 1200.5),
        ("km 12+300", 12_300.0),
        ("km 12,3", 12_300.0),
        ("Sta. 112+50", 11_250.0 * 0.3048),
        ("CH: 1250", 1250.0 * 0.3048),
    ] {
        let found = placed(&format!("station;name\n{cell};A"), &in_feet).unwrap();
        assert_near(found, [expected, 0.0], 1e-9);
    }
    for cell in ["No.5+10", "K12", "PK-1+200", "Sta. 1+5", "K1+", "km x"] {
        assert!(
            placed(&format!("station\n{cell}"), &in_feet).is_err(),
            "{cell}"
        );
    }
    let error = placed("distance\n1+200", &in_feet).unwrap_err();
    assert!(error.advice().unwrap().contains("column named station"));
}

fn distances(desk: &Desk, line: &str) -> Vec<f64> {
    let rows = desk.table(line);
    rows.iter().map(|row| number(row, "distance")).collect()
}

#[test]
fn flags_take_stations_where_they_take_distances() {
    let desk = eastward_desk();
    desk.ok("new other.json --pi pi.csv --start-station=K1+000 --equation=K1+100=DK5+000");
    assert_eq!(
        distances(&desk, "points line.json --at=50,1+100,K1+150"),
        [50.0, 100.0, 150.0]
    );
    assert_eq!(
        distances(&desk, "points other.json --station=Sta.5+020"),
        [120.0]
    );
}

#[test]
fn points_are_printed_for_a_list() {
    let desk = Desk::new();
    for list in [
        "12500\nK13+000\n",
        "Stations to check\nSta. 12+500\r\n\r\n13+000,0",
        "name,Chainage\nA,12+500\nB,13+000",
        "distance (km);station\n0,1;\n0,6;13+000",
        "post,past_post,alignment\nkm 13,-500,Main line\n13+000,,",
    ] {
        desk.write("list.txt", list);
        assert_eq!(
            distances(&desk, "points railway.ifc --list list.txt"),
            [100.0, 600.0],
            "{list}"
        );
    }
    for (list, expected) in [
        ("12500\n99+000\n", "row 2"),
        ("12+5OO\n13+000\n", "row 1"),
        (
            "distance,station\n100.000,12+501.000",
            "not at the row's distance",
        ),
        ("station,alignment\n12500,Siding", "Siding"),
    ] {
        desk.write("list.txt", list);
        let error = desk.refusal("points railway.ifc --list list.txt");
        assert!(error.contains(expected), "{error}");
    }
}

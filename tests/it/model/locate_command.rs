//! The `locate` command: its columns, its streaming and its bad cells.

use crate::support::common::{Desk, assert_near, number};

/// The map coordinates of a point by the first straight of `railway.ifc`.
fn beside_the_railway(distance: f64, right: f64) -> [f64; 2] {
    let (sine, cosine) = 0.35_f64.sin_cos();
    [
        541_000.0 + distance * cosine + right * sine,
        5_622_000.0 + distance * sine - right * cosine,
    ]
}

#[test]
fn other_columns_pass_through_and_points_beyond_an_end_are_flagged() {
    let desk = Desk::new();
    let row = |(distance, note): (f64, &str)| {
        let [x, y] = beside_the_railway(distance, 3.0).map(|metres| metres * 1000.0);
        format!("{y},{note},{x},old\n")
    };
    let rows = [(100.0, "=1+1"), (-5.0, "b"), (-7.0, "c")]
        .map(row)
        .concat();
    desk.write("p.csv", format!("Northing,note,Easting,station\n{rows}"));
    let line = "locate railway.ifc p.csv --map --units mm";
    let rows = desk.table(line);
    let values = |row| ["distance", "station", "offset_right"].map(|column| number(row, column));
    assert_near(values(&rows[0]), [100e3, 12_500e3, 3e3], 1e-4);
    assert_near(values(&rows[1]), [0.0, 12_400e3, 3e3], 1e-4);
    assert_near([number(&rows[1], "beyond_end")], [-5e3], 1e-4);
    assert_eq!(
        ["note", "input_station", "offset_up", "beyond_end"].map(|c| &rows[0][c]),
        ["'=1+1", "old", "", ""]
    );
    let said = desk.ok(line).err;
    assert!(
        said.contains("row 3: the point lies 5000.000 mm before the start")
            && said.contains("1 more"),
        "{said}"
    );
}

#[test]
fn a_long_table_streams_from_standard_input_in_order() {
    const ROWS: usize = 20_000;
    let rows = (0..ROWS)
        .map(|n| beside_the_railway(n as f64 / 50.0, -1.0))
        .map(|[x, y]| format!("{x}\t{y}\r\n"));
    let text = format!("\u{feff}x\ty\r\n{}", rows.collect::<String>());
    let bytes: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let desk = Desk::new();
    let output = desk
        .command(&["locate", "railway.ifc", "-", "--map", "--format=json"])
        .write_stdin(bytes)
        .unwrap();
    let rows: Vec<serde_json::Value> = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(rows.len(), ROWS);
    for (n, row) in rows.iter().enumerate() {
        assert_near([row["distance"].as_f64().unwrap()], [n as f64 / 50.0], 1e-7);
    }
}

#[test]
fn a_bad_cell_fails_unless_the_job_keeps_going() {
    let desk = Desk::new();
    desk.write("p.csv", "Title\n\nx,y\n1100,2040\n1100,n/a\n");
    let run = desk.run("locate railway.ifc p.csv");
    assert!(
        run.status == 2 && run.out.is_empty() && run.err.contains("row 5, column B (y): 'n/a'"),
        "{}",
        run.err
    );
    let rows = desk.table("locate railway.ifc p.csv --keep-going");
    assert_eq!(
        rows.iter()
            .map(|row| row["distance"].is_empty())
            .collect::<Vec<_>>(),
        [false, true]
    );
}

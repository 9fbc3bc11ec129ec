//! Lists with spaces or with no header, rows of units, and the headings that programs write.

use chainage::{Design, Model, SheetOptions};

use super::support::{from_points, sheet};
use crate::support::common::{Desk, assert_near, number};

const CORNERS: &str = "name,x,y,radius\nA,0,0,\nPI 1,1500.5,0,200\nC,1500.5,900,\n";

fn from_list(list: &str, columns: &str) -> chainage::Result<Model> {
    let design = Design::from_intersections("line", sheet(list.as_bytes()).with_columns(columns));
    Ok(design.build(&SheetOptions::default())?.0)
}

/// A desk with `line.json`, which runs 400 m east from 1000, 2000.
pub(super) fn eastward_desk() -> Desk {
    let desk = Desk::new();
    desk.write("pi.csv", "x,y\n1000,2000\n1400,2000\n");
    desk.ok("new line.json --pi pi.csv --start-station=1+000");
    desk
}

#[test]
fn spaces_divide_cells() {
    for table in [
        "name x y radius\nA 0 0\n\"PI 1\" 1500.5 0 200\nC 1500.5 900\n",
        "Line 7 of 2024\nname  x  y  radius\nA  0  0\nPI 1  1500,5  0  200\nC  1500,5  900\n",
        "Point Name Grid Easting Grid Northing R (m)\nA 0 0\nPI 1\t1500.5  0  200\nC 1500.5 900",
        "name  radius       x    y\n----  ------  ------  ---\nA                  0    0\n\
         PI 1     200  1500.5    0\nC             1500.5  900\n",
        "|name|x|y|radius|\n|---|--:|--:|--:|\n|A|0|0||\n|PI 1|1500.5|0|200|\n|C|1500.5|900||",
    ] {
        assert_eq!(
            from_points(table).unwrap(),
            from_points(CORNERS).unwrap(),
            "{table}"
        );
    }
}

#[test]
fn named_columns_take_the_place_of_a_header() {
    for (list, columns) in [
        ("A,0,0\nPI 1,0,1500.5,200\nC,900,1500.5", "PNER"),
        ("\u{feff}A;0;0\nPI 1;1500,5;0;200\nC;1500,5;900", "penr"),
        (
            "# 3 corners\nA 0 0\nPI 1  1500,5  0  200\nC 1500,5 900",
            "name x y radius",
        ),
        (
            "Pkt,Y,X,R\nA,0,0\nPI 1,1500.5,0,200\nC,1500.5,900",
            "name,x,y,radius",
        ),
        ("A\t\t0\t0\nPI 1\t200\t1500.5\t0\nC\t\t1500.5\t900", "PRXY"),
        (
            "A\u{a0}0\u{a0}0\nPI 1  1500.5  0  200\nC 1500.5 900",
            "PXYR",
        ),
        ("-;mm;m;m\nA;0;0\nPI 1;1500500;0;200\nC;1500500;900", "PXYR"),
    ] {
        assert_eq!(
            from_list(list, columns).unwrap(),
            from_points(CORNERS).unwrap(),
            "{list}"
        );
    }
}

#[test]
fn a_list_that_does_not_fit_its_columns_is_refused() {
    for (list, columns, expected) in [
        (
            "A 1O0 0\nB 5 5\n",
            "PXY",
            "row 1, column B (x): '1O0' is no number",
        ),
        ("A 0 0\nB 5 5 7\n", "PXY", "row 2: it has 4 cells"),
        ("A 0 0\nB 5 5\n", "PXQ", "the columns 'PXQ' have none for x"),
        ("A;0.5;0.5\nB 5 5\nC 9 9\nD 20 9", "PXY", "row 1"),
        ("one two three\n", "PXY", "no row has numbers"),
    ] {
        let error = from_list(list, columns).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
    let error = from_points("Old mark x y\nA 0 0\nB 5 5\n").unwrap_err();
    assert!(error.message().contains("more words"), "{error}");
    let error = from_points("1 0 0\n2 5 5\n").unwrap_err();
    assert!(error.advice().unwrap().contains("with_columns"), "{error}");
}

#[test]
fn a_description_keeps_its_spaces() {
    let desk = eastward_desk();
    let list = "101 1997.000 1250.000 5.000 top of  kerb, 2\n\
                102  1997.000  1250.000  5.000 FT\n\
                103 1997.000  1250.000  5.000\n";
    desk.write("list.txt", list);
    let rows = desk.table("locate line.json list.txt --columns PNEZD");
    let descriptions: Vec<_> = rows.iter().map(|row| &*row["description"]).collect();
    assert_eq!(descriptions, ["top of  kerb, 2", "FT", ""]);
    for row in &rows {
        let place = ["station", "offset_right", "offset_up"].map(|column| number(row, column));
        assert_near(place, [1250.0, 3.0, 5.0], 1e-9);
    }
}

#[test]
fn an_aligned_table_of_ours_reads_back() {
    let desk = Desk::new();
    desk.write("products.txt", desk.ok("placements railway.ifc").out);
    desk.ok("place railway.ifc products.txt same.ifc");
    assert_eq!(desk.read("same.ifc"), desk.read("railway.ifc"));

    desk.write("points.txt", desk.ok("points railway.ifc --every 700").out);
    for row in desk.table("locate railway.ifc points.txt") {
        assert_eq!(row["input_alignment"], "Main line");
        assert_near(
            [number(&row, "distance")],
            [number(&row, "input_distance")],
            2e-3,
        );
    }
}

#[test]
fn a_row_of_units_is_obeyed() {
    let table =
        "name,x,y (m),radius,mass\n-,[mm],m,km,kg\nA,0,0\nPI 1,1500500,0,0.2\nC,1500500,900";
    assert_eq!(from_points(table).unwrap(), from_points(CORNERS).unwrap());
    for table in [
        "name x y radius\nmm m km\nA 0 0\nPI 1  1500500  0  0.2\nC 1500500 900",
        "name        x    y  radius\n           mm    m\n\
         A 0 0\nPI 1  1500500  0  200\nC 1500500 900",
        "```\nname,x,y,radius\n,-,-,-\nA,0,0\nPI 1,1500.5,0,200\nC,1500.5,900\n```",
    ] {
        assert_eq!(from_points(table).unwrap(), from_points(CORNERS).unwrap());
    }
    for (table, expected) in [
        (
            "x,y\nmm,\n0,0",
            "column B (y) has no unit, but the other axis has",
        ),
        ("name x y radius\nmm mm\nA 0 0 0", "'mm mm' is no"),
        (
            "x,y (m)\nm,ft\n0,0",
            "row 2, column B (y (m)): 'ft' is not the unit that the heading",
        ),
        (
            "x,y\nm,deg\n0,0",
            "row 2, column B (y): 'deg' is no known unit for y",
        ),
        ("x,y\nm,5\n0,0", "row 2, column A (x): 'm' is no number"),
    ] {
        let error = from_points(table).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn the_headings_of_other_programs_are_known() {
    let desk = eastward_desk();
    for header in [
        "Grid Easting,Grid Northing,Ortho Height",
        "POINT_X,POINT_Y,POINT_Z",
        "GridEasting (m),GridNorthing (m),Orthometric Height (m)",
        "Position X,Position Y,Position Z",
        "Y (E),X (N),Elev.",
        "Ostwert,Nordwert,Hoehe",
    ] {
        desk.write("points.csv", format!("{header}\n1250,1997,5\n"));
        let row = &desk.table("locate line.json points.csv")[0];
        let place = ["distance", "offset_right", "offset_up"].map(|column| number(row, column));
        assert_near(place, [250.0, 3.0, 5.0], 1e-9);
    }
    desk.write("points.csv", "Grid Easting,x,y\n7,1250,1997\n");
    let run = desk.ok("locate line.json points.csv --format csv");
    assert_eq!(number(&run.rows()[0], "distance"), 250.0);
    assert!(run.err.contains("both give x"), "{}", run.err);
}

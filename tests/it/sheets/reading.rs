//! Reading tables, however they are saved.

use chainage::{DecimalMark, Design, SheetOptions};

use super::support::{from_points, sheet};

#[test]
fn every_way_of_saving_gives_the_same_alignment() {
    let plain = "name,x,y,radius\nA,0,0,\nSüd,1500.5,0,200.25\nC,1500.5,900,\n";
    let utf16 = |order: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{plain}")
            .encode_utf16()
            .flat_map(order)
            .collect()
    };
    let tabbed = plain.replace(',', "\t").replace('\n', "\t\r\n\t\t\r\n");
    let variants: [Vec<u8>; 8] = [
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        plain.chars().map(|letter| letter as u8).collect(),
        plain.replace('\n', "\r").into(),
        plain.replace(',', ";").replace('.', ",").into(),
        format!("\u{feff}Line 7, \"draft\n\n{tabbed}").into(),
        "sep=;\nR [mm];NORTHING;\"Easting\n(m)\";Label\n\
         ;0;0;A\n200250;0;1.500,5;Süd\n;900;1 500,5;C"
            .into(),
        "name,x,y,radius\nA,0,0\n\
         \"Süd\",\"1,500.5\", 0 ,2.0025E+02\nC,+1500.50,900\n"
            .into(),
    ];
    for variant in variants {
        assert_eq!(
            from_points(&variant).unwrap(),
            from_points(plain).unwrap(),
            "{}",
            String::from_utf8_lossy(&variant)
        );
    }
}

#[test]
fn a_flawed_table_is_refused_with_its_place() {
    for (table, expected) in [
        ("x;y\n0;0\n1.234;5\n", "row 3, column A (x): in '1.234'"),
        ("x,y\n0,0\n12,5,13,5\n", "row 3: it has 4 cells"),
        (
            "x,y,name\n0,0,\"a\n5,5,b\n9,9,c\n",
            "line 2: a quoted cell never ends",
        ),
        (
            "x,y,name\n0,0,\"a\n5,5,\"b\"\n9,9,c\n",
            "line 2: a quoted cell runs on",
        ),
        (
            "x,y,name\n0,0,\"a\nb\"\n5,,c\n",
            "line 4: row 3, column B (y)",
        ),
        ("x,y,X\n0,0,1\n", "columns A (x) and C (X) both give x"),
        (
            "x,y\n0,0\n5,5\n\nx,y,r\n7,7\n9,9\n",
            "row 5: it has 3 cells",
        ),
        ("0,0\n5,5\n", "no column for x"),
        ("x,y\n", "no rows"),
        ("\n\n", "empty"),
        ("PK\u{3}\u{4}", "a workbook"),
        (
            "x,y,radius\n0,0,\n100,0,200\n100,500,\n",
            "need 200.000 m, but the points are 100.000 m apart",
        ),
        (
            "x,y,radius,transition\n0,0\n900,0,100,200\n900,900\n",
            "the transitions turn 24.592° further",
        ),
        (
            "x,y,radius\n0,0,50\n100,0,\n",
            "row 2, column C (radius): the first and the last",
        ),
    ] {
        let error = from_points(table).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn an_option_settles_a_doubtful_number() {
    for (mark, length) in [(DecimalMark::Point, 1.234), (DecimalMark::Comma, 1234.0)] {
        let mut options = SheetOptions::default();
        options.decimal_mark = Some(mark);
        let (model, _) = Design::from_intersections("line", sheet(b"x;y\n0;0\n1.234;0"))
            .build(&options)
            .unwrap();
        assert_eq!(model.network().unwrap().centrelines()[0].length(), length);
    }
}

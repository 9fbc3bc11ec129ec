//! Reading tables, and the alignments that `new` builds from them.

use std::f64::consts::{FRAC_PI_2, PI};

use chainage::{DecimalMark, Design, Model, Report, Sheet, SheetOptions};

use crate::support::common::{Desk, assert_near, assert_same, number, sample};

fn sheet(bytes: &[u8]) -> Sheet<'_> {
    Sheet::from_reader(bytes, "table")
}

fn from_points(table: impl AsRef<[u8]>) -> chainage::Result<Model> {
    Ok(Design::from_intersections("line", sheet(table.as_ref()))
        .build(&SheetOptions::default())?
        .0)
}

fn from_segments(table: &str) -> chainage::Result<(Model, Report)> {
    Design::from_segments("line", sheet(table.as_bytes())).build(&SheetOptions::default())
}

fn kinds(report: &Report) -> Vec<&str> {
    report
        .warnings()
        .iter()
        .map(|warning| warning.code())
        .collect()
}

#[test]
fn every_way_of_saving_gives_the_same_alignment() {
    let plain = "name,x,y,radius\nA,0,0,\nSüd,1500.5,0,200.25\nC,1500.5,900,\n";
    let utf16 = |order: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{plain}")
            .encode_utf16()
            .flat_map(order)
            .collect()
    };
    let variants: [Vec<u8>; 8] = [
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        plain.chars().map(|letter| letter as u8).collect(),
        plain.replace('\n', "\r").into(),
        plain.replace(',', ";").replace('.', ",").into(),
        format!("\u{feff}Line 7, \"draft\n\n{}", plain.replace(',', "\t").replace('\n', "\t\r\n\t\t\r\n")).into(),
        "sep=;\nR [mm];NORTHING;\"Easting\n(m)\";Label\n;0;0;A\n200250;0;1.500,5;Süd\n;900;1 500,5;C".into(),
        "name,x,y,radius\nA,0,0\n\"Süd\",\"1,500.5\", 0 ,2.0025E+02\nC,+1500.50,900\n".into(),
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

#[test]
fn a_corner_has_the_textbook_tangent_length() {
    let model = from_points("x,y,radius,transition\n0,0\n1000,0,300,90\n1000,-1000\n").unwrap();
    let (radius, spiral) = (300.0_f64, 90.0_f64);
    // The series for a clothoid's shift and the abscissa of the arc's centre.
    let shift = spiral.powi(2) / (24.0 * radius) - spiral.powi(4) / (2688.0 * radius.powi(3));
    let centre = spiral / 2.0 - spiral.powi(3) / (240.0 * radius.powi(2))
        + spiral.powi(5) / (34560.0 * radius.powi(4));
    let straight = 1000.0 - (radius + shift + centre);
    let segments = &model.alignments[0].horizontal.as_ref().unwrap().segments;
    let lengths = [0, 1, 2, 3, 4].map(|index| segments[index].length);
    assert_near(
        lengths,
        [
            straight,
            spiral,
            radius * FRAC_PI_2 - spiral,
            spiral,
            straight,
        ],
        1e-5,
    );
    assert_eq!(segments[2].start_radius, -radius);
}

#[test]
fn every_kind_of_transition_meets_both_straights() {
    for kind in [
        "clothoid", "cubic", "helmert", "bloss", "cosine", "sine", "viennese",
    ] {
        let table = format!(
            "x,y,r,ls_in,ls_out,type\n0,0\n800,100,350,60,110,{kind}\n900,900,200,0,50,{kind}\n2000,1000"
        );
        let model = from_points(table).unwrap();
        let network = model.network().unwrap();
        let (line, mut distance) = (&network.centrelines()[0], 0.0);
        for pair in line
            .alignment()
            .horizontal
            .as_ref()
            .unwrap()
            .segments
            .windows(2)
        {
            distance += pair[0].length;
            let ([x, y], end) = (pair[1].start_point, line.at(distance).unwrap());
            assert_near(
                [end.x, end.y, end.direction],
                [x, y, pair[1].start_direction],
                1e-9,
            );
        }
        let end = line.at(line.length()).unwrap();
        assert_near([end.x, end.y], [2000.0, 1000.0], 1e-9);
    }
}

#[test]
fn vertical_curves_pass_below_their_points_by_the_middle_ordinate() {
    let mut design = Design::from_intersections("line", sheet(b"x,y\n0,0\n2000,0"));
    let profile =
        "chainage,level,length,radius\n5+000,10\n5+500,20,200\n6+000,10\n6+500,20,,5000\n7+000,10";
    design.profile_from_intersections(sheet(profile.as_bytes()));
    design.start_station = Some(5000.0);
    let (model, report) = design.build(&SheetOptions::default()).unwrap();
    let network = model.network().unwrap();
    let heights = [500.0, 1000.0, 1500.0]
        .map(|distance| network.centrelines()[0].at(distance).unwrap().z.unwrap());
    let of_circle = 5000.0 * (0.02_f64.hypot(1.0) - 1.0);
    assert_near(
        heights,
        [20.0 - 0.04 * 200.0 / 8.0, 10.0, 20.0 - of_circle],
        1e-9,
    );
    assert!(report.warnings().is_empty());
}

/// A straight north, a quarter circle to the left and a straight west.
fn quarter(header: &str, [north, west]: [f64; 2], radius: f64) -> String {
    let arc = 50.0 * PI;
    format!(
        "type,x,y,{header},length,radius\nLINE,0,0,{north},80\nCIRCULARARC,0,80,{north},{arc},{radius}\n\
         LINE,-100,180,{west},30"
    )
}

#[test]
fn the_unit_of_directions_is_stated_or_shown_by_the_points() {
    let (expected, report) =
        from_segments(&quarter("direction (rad)", [FRAC_PI_2, PI], 100.0)).unwrap();
    assert!(report.warnings().is_empty());
    for (header, directions, warnings) in [
        ("direction", [90.0, 180.0], &["angle-unit"][..]),
        ("direction", [100.0, 200.0], &["angle-unit"]),
        ("direction", [FRAC_PI_2, PI], &["angle-unit"]),
        ("Bearing [°]", [0.0, 270.0], &[]),
    ] {
        let (model, report) = from_segments(&quarter(header, directions, 100.0)).unwrap();
        assert_same(&model, &expected, 1e-9);
        assert_eq!(kinds(&report), warnings);
    }
    let error = from_segments("type,x,y,direction,length\nline,0,0,1.2,50\narc,,,,20").unwrap_err();
    assert!(
        error.message().contains("an arc needs one radius"),
        "{error}"
    );
    let error =
        from_segments("type,x,y,direction,length\nline,0,0,1.2,50\nline,,,,20").unwrap_err();
    assert!(
        error.advice().unwrap().contains("SheetOptions::angle_unit"),
        "{error}"
    );
}

#[test]
fn segments_that_do_not_meet_are_reported_with_the_likely_cause() {
    for (radius, kind, gap) in [
        (
            -100.0,
            "radius-sign",
            "row 3 misses the next start by 200.000 m",
        ),
        (101.0, "plan-gap", "row 3"),
    ] {
        let (_, report) = from_segments(&quarter("direction_deg", [90.0, 180.0], radius)).unwrap();
        assert_eq!(kinds(&report), [kind]);
        assert!(
            report
                .warnings()
                .iter()
                .all(|warning| warning.first().advice().unwrap().contains(gap))
        );
    }
}

#[test]
fn the_sample_tables_make_valid_files() {
    let desk = Desk::new();
    let tables =
        "--horizontal siding-plan.csv --vertical siding-profile.csv --cant siding-cant.csv";
    let run = desk.ok(&format!(
        "new a.ifc {tables} --rail-head-distance=1.5 --start-station=-0+100 --name Siding"
    ));
    assert_eq!(run.err, "a.ifc: 500.000 m in 5 segments\n");
    let row = &desk.table("points a.ifc --alignment Siding --station=150")[0];
    let values =
        ["distance", "z", "curvature", "cant_left", "direction"].map(|column| number(row, column));
    assert_near(
        values,
        [
            250.0,
            101.25 - 0.0075 * 100.0 / 8.0,
            -0.002,
            0.08,
            PI / 6.0 - 70.0 / 500.0,
        ],
        1e-9,
    );
    desk.ok("check a.ifc");
    desk.write("feet.csv", sample("bypass-pi.csv"))
        .ok("new b.json --pi feet.csv --units us-ft --crs 2263");
    let row = &desk.table("points b.json --at=0 --map --units m")[0];
    assert_near([number(row, "x")], [541_000.0 * 1200.0 / 3937.0], 1e-9);
    assert!(desk.read("b.json").contains("EPSG:2263"));
    assert!(
        desk.refusal("new c.ifc --pi bypass-pi.csv --pvi bypass-pvi.csv --start-station=9000")
            .contains("--start-station")
    );
}

#[test]
fn stations_in_a_table_heed_the_equations() {
    let desk = Desk::new();
    desk.write("pi.csv", "x,y\n0,0\n1000,0")
        .write("pvi.csv", "station,height\n100,0\n5+100,6\n5+500,6");
    let line = "new a.ifc --pi pi.csv --pvi pvi.csv --start-station=100 --equation";
    desk.ok(&format!("{line} 0+600=5+000"));
    let row = &desk.table("points a.ifc --station=5+050")[0];
    assert_near([number(row, "x"), number(row, "z")], [550.0, 5.5], 1e-9);
    assert!(
        desk.refusal(&format!("{line} 0+600=5+200"))
            .contains("row 3, column A (station): an equation skips")
    );
    assert!(
        desk.refusal(&format!("{line} 5+000=0+600"))
            .contains("not between 0+100.000 and 1+100.000")
    );
}

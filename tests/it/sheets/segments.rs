//! Layouts from tables of segments.

use std::f64::consts::{FRAC_PI_2, PI};

use chainage::{Design, Model, Report, SheetOptions};

use super::support::{codes, sheet};
use crate::support::common::{Desk, assert_near, assert_same, number, sample};

fn from_segments(table: &str) -> chainage::Result<(Model, Report)> {
    Design::from_segments("line", sheet(table.as_bytes())).build(&SheetOptions::default())
}

/// A straight north, a quarter circle to the left and a straight west.
fn quarter(header: &str, [north, west]: [f64; 2], radius: f64) -> String {
    let arc = 50.0 * PI;
    format!(
        "type,x,y,{header},length,radius\nLINE,0,0,{north},80\n\
         CIRCULARARC,0,80,{north},{arc},{radius}\n\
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
        assert_eq!(codes(&report), warnings);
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
        assert_eq!(codes(&report), [kind]);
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

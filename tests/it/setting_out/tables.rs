//! What the tables say, and what `new` takes from other programs' reports.

use std::f64::consts::PI;

use chainage::HorizontalKind::{CircularArc, Clothoid, Line};
use chainage::{
    Design, Model, Orientation, Report, SegmentOptions, Sheet, SheetOptions, VerticalKind,
};

use super::support::{
    Printed, add_profile, codes, plan_of, point, segments, segments_mut, track, try_table,
};
use crate::support::common::assert_near;

#[test]
fn a_curve_has_its_textbook_figures() {
    let table = Printed::of(&track(), "horizontal");
    assert_eq!(
        table.column("type"),
        ["line", "clothoid", "arc", "clothoid", "line"]
    );
    assert_eq!(
        table.column("station"),
        ["5000", "5300", "5360", "5560", "5650"]
    );
    let found = [
        (1, "a"),
        (1, "deflection_deg"),
        (2, "deflection_deg"),
        (4, "bearing_deg"),
    ];
    let turn = ((200.0 + 30.0 + 45.0) / 600.0_f64).to_degrees();
    let expected = [36_000_f64.sqrt(), 9.0 / PI, 60.0 / PI, 90.0 - turn];
    assert_near(
        found.map(|(row, name)| table.number(row, name)),
        expected,
        1e-9,
    );

    let model = plan_of(&[
        (Line, 100.0, 0.0),
        (CircularArc, 100.0 * PI, -300.0),
        (Line, 50.0, 0.0),
    ]);
    let table = Printed::of(&model, "pi");
    let tangent = 300.0 * (PI / 6.0).tan();
    let columns = [
        "station",
        "x",
        "y",
        "radius",
        "deflection_deg",
        "tangent_out",
        "curve_end",
    ];
    let expected = [
        100.0 + tangent,
        1100.0 + tangent,
        2000.0,
        300.0,
        -60.0,
        tangent,
        100.0 + 100.0 * PI,
    ];
    assert_near(columns.map(|name| table.number(1, name)), expected, 1e-9);
}

#[test]
fn a_vertical_curve_has_its_textbook_figures() {
    for kind in ["vertical", "pvi"] {
        let table = Printed::of(&track(), kind);
        assert_near(
            ["k", "radius"].map(|name| table.number(1, name)),
            [40.0, -4000.0],
            1e-6,
        );
    }
    let table = Printed::of(&track(), "pvi");
    let columns = [
        "station",
        "height",
        "curve_length",
        "gradient_in",
        "gradient_out",
    ];
    assert_near(
        columns.map(|name| table.number(1, name)),
        [5270.0, 55.4, 120.0, 0.02, -0.01],
        1e-9,
    );
}

#[track_caller]
fn assert_refused(model: &Model, kind: &str, words: [&str; 2]) {
    let error = try_table(model, kind, &SegmentOptions::default()).unwrap_err();
    assert!(
        words.iter().all(|word| error.message().contains(word)),
        "{error}"
    );
}

#[test]
fn a_layout_with_no_such_table_is_told_where_and_why() {
    let mut model = plan_of(&[(CircularArc, 80.0, 300.0), (Clothoid, 40.0, 900.0)]);
    assert_refused(&model, "pi", ["0+080.000", "radii 300.000 m and 900.000 m"]);
    assert_refused(&model, "pvi", ["Line", "no profile"]);
    assert_refused(&model, "cant", ["Line", "no cant"]);
    let profile = [
        (VerticalKind::ConstantGradient, 30.0, 0.0),
        (VerticalKind::Clothoid, 90.0, 0.01),
    ];
    add_profile(&mut model, 0.0, &profile);
    assert_refused(&model, "pvi", ["0+030.000", "clothoid"]);

    let mut model = track();
    segments_mut(&mut model)[4].start_point[1] += 0.5;
    assert_refused(&model, "pi", ["5+650.000", "gap of 0.500 m"]);
    model.alignments[0].placement.orientation = Orientation {
        axis: [0.0, 0.1, 1.0],
        ..Orientation::default()
    };
    assert_refused(&model, "horizontal", ["Line", "tilts"]);
    let spring = plan_of(&[(CircularArc, 2000.0, 10.0)]);
    assert_refused(&spring, "pi", ["0+000.000", "winds"]);
}

fn sheet(table: &str) -> Sheet<'_> {
    Sheet::from_reader(table.as_bytes(), "table")
}

fn built(design: Design<'_>) -> (Model, Report) {
    design.build(&SheetOptions::default()).unwrap()
}

#[test]
fn k_gives_a_vertical_curve_its_length() {
    let points = "PVI Station,PVI Elevation,A,K\n0+000,10,,\n0+200,14,3,40\n0+400,12,,";
    let lengths = "type,length,start_height,start_gradient,k\ngradient,140,10,2%\n\
                   parabola,,,,40\ngradient,140,,-1%";
    let [mut by_points, mut by_segments] =
        [(); 2].map(|()| Design::from_intersections("Line", sheet("x,y\n0,0\n400,0")));
    by_points.profile_from_intersections(sheet(points));
    by_segments.profile_from_segments(sheet(lengths));
    for (model, report) in [by_points, by_segments].map(built) {
        assert_near(
            [point(&model, 200.0).z.unwrap()],
            [14.0 - 0.03 * 120.0 / 8.0],
            1e-9,
        );
        assert!(report.warnings().is_empty());
    }
}

#[test]
fn a_gives_a_clothoid_its_length_and_is_checked_beside_one() {
    let rows =
        "type,x,y,bearing_deg,length,radius,A\nline,0,0,90,50\nclothoid,,,,,,200\narc,,,,30,500";
    let points = "PI Station,x,y,radius,A\n1+000,0,0\n,900,0,500,200\n,900,900";
    for design in [
        Design::from_segments("Line", sheet(rows)),
        Design::from_intersections("Line", sheet(points)),
    ] {
        let (model, report) = built(design);
        assert_near([segments(&model)[1].length], [80.0], 1e-9);
        assert!(report.warnings().is_empty());
    }
    for (length, warnings) in [("80.1", &[][..]), ("60", &["derived-cell"])] {
        let rows = rows.replace(",,,,,,200", &format!(",,,,{length},,200"));
        let (model, report) = built(Design::from_segments("Line", sheet(&rows)));
        assert_eq!(
            (segments(&model)[1].length.to_string(), codes(&report)),
            (length.into(), warnings.into())
        );
    }
}

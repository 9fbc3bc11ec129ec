//! Print, edit one cell, build: the edit counts, or the report says that it does not.

use chainage::{Model, SheetOptions, VerticalSegment};

use super::support::{Printed, assert_same_line, build, codes, design, point, segments, track};
use crate::support::common::assert_near;

/// The track with one cell of one table edited, and the codes of the report.
fn edited(kind: &str, row: usize, column: &str, value: impl ToString) -> (Model, String) {
    let model = track();
    let mut tables = vec![Printed::of(&model, kind).edit(row, column, value)];
    if !["pi", "horizontal"].contains(&kind) {
        tables.insert(0, Printed::of(&model, "pi"));
    }
    let (built, report) = build(&tables);
    let mut codes = codes(&report);
    codes.sort_unstable();
    (built, codes.join(" "))
}

fn profile(model: &Model) -> &[VerticalSegment] {
    &model.alignments[0].main_vertical.as_ref().unwrap().segments
}

/// The two transitions' lengths, and the radius at each of the four places that has it.
fn curve(model: &Model) -> [f64; 6] {
    let [_, entry, arc, exit, _] = segments(model) else {
        panic!("the plan has other segments");
    };
    [
        entry.length,
        exit.length,
        entry.radii()[1],
        arc.radii()[0],
        arc.radii()[1],
        exit.radii()[0],
    ]
}

#[test]
fn a_curve_at_an_intersection_point_changes_between_straights_that_stay() {
    for (column, value, [entry, exit, radius]) in [
        ("radius", 750.0, [60.0, 90.0, 750.0]),
        ("radius", 600.5, [60.0, 90.0, 600.5]),
        ("transition_in", 100.0, [100.0, 90.0, 600.0]),
        ("a_out", 300.0, [60.0, 150.0, 600.0]),
    ] {
        let (model, codes) = edited("pi", 1, column, value);
        assert_near(
            curve(&model),
            [entry, exit, radius, radius, radius, radius],
            1e-9,
        );
        assert_eq!(codes, "stale-cells", "{column}");
        let length = model.network().unwrap().centrelines()[0].length();
        let (end, was) = (point(&model, length), point(&track(), 1000.0));
        assert_near([end.x, end.y], [was.x, was.y], 1e-8);
    }
    let (model, codes) = edited("pi", 1, "y", 2010);
    assert_eq!((curve(&model)[2], codes.as_str()), (600.0, "stale-cells"));
    assert_eq!(segments(&edited("pi", 1, "transition_in", 0).0).len(), 4);
    let (model, codes) = edited("pi", 0, "station", 100);
    assert_eq!((point(&model, 0.0).station, codes.as_str()), (100.0, ""));
}

#[test]
fn an_edited_horizontal_segment_takes_its_transitions_and_the_rest_along() {
    for (row, column, value, [entry, radius]) in [
        (2, "start_radius", 750.0, [60.0, 750.0]),
        (2, "end_radius", 600.5, [60.0, 600.5]),
        (2, "start_radius", -600.0, [60.0, -600.0]),
        (1, "length", 80.0, [80.0, 600.0]),
        (1, "a", 300.0, [150.0, 600.0]),
        (0, "length", 310.0, [60.0, 600.0]),
        (0, "bearing_deg", 80.0, [60.0, 600.0]),
        (0, "x", 1005.0, [60.0, 600.0]),
    ] {
        let (model, codes) = edited("horizontal", row, column, value);
        assert_near(
            curve(&model),
            [entry, 90.0, radius, radius, radius, radius],
            1e-9,
        );
        assert_eq!(codes, "rows-follow stale-cells", "{column}");
        assert!(model.network().unwrap().warnings().is_empty(), "{column}");
    }
    let both = Printed::of(&track(), "horizontal").edit(2, "start_radius", 750);
    let (model, _) = build(&[both.clone().edit(2, "end_radius", 750)]);
    assert_near(
        curve(&model),
        [60.0, 90.0, 750.0, 750.0, 750.0, 750.0],
        1e-9,
    );
    assert_near([segments(&model)[4].start_direction], [275.0 / 750.0], 1e-9);
    assert!(
        design(&[both.edit(2, "end_radius", 800)])
            .build(&SheetOptions::default())
            .is_err()
    );
}

#[test]
fn a_removed_segment_leaves_a_gap() {
    let (_, report) = build(&[Printed::of(&track(), "horizontal").without_row(2)]);
    assert_eq!(codes(&report), ["plan-gap"]);
}

#[test]
fn a_vertical_curve_takes_the_one_size_that_is_edited() {
    for (kind, length_column) in [("pvi", "curve_length"), ("vertical", "length")] {
        for (column, value, length) in [
            (length_column, 150.0, 150.0),
            (length_column, 120.05, 120.05),
            ("radius", 5000.0, 150.0),
            ("radius", -4020.0, 120.6),
            ("k", 50.0, 150.0),
        ] {
            let (model, codes) = edited(kind, 1, column, value);
            assert_near([profile(&model)[1].length], [length], 1e-9);
            assert!(
                !codes.contains("derived-cell") && !codes.contains("gap"),
                "{column}: {codes}"
            );
            assert_eq!(codes.contains("rows-follow"), kind == "vertical");
        }
    }
    assert_eq!(profile(&edited("pvi", 1, "curve_length", 0).0).len(), 4);
}

#[test]
fn a_moved_point_keeps_a_parabolas_length_and_a_circles_radius() {
    for (column, value, point) in [
        ("height", 57.0, [270.0, 57.0]),
        ("station", 5300.0, [300.0, 55.4]),
        ("distance", 300.0, [300.0, 55.4]),
    ] {
        let (model, codes) = edited("pvi", 1, column, value);
        let [first, parabola, _, circle, _] = profile(&model) else {
            panic!("the profile has other segments");
        };
        let middle = parabola.start_distance + parabola.length / 2.0;
        assert_near([middle, 50.0 + middle * first.start_gradient], point, 1e-9);
        let [from, to] = circle.gradients().map(|gradient| gradient.atan().sin());
        let radius = 100.0 / (2.0 * 0.01_f64.atan().sin());
        assert_near(
            [parabola.length, circle.length / (to - from)],
            [120.0, radius],
            1e-6,
        );
        assert_eq!(codes, "stale-cells", "{column}");
    }
}

#[test]
fn an_edited_gradient_reaches_the_curves_beside_it() {
    for column in ["start_gradient", "end_gradient"] {
        let (model, codes) = edited("vertical", 2, column, "-2%");
        let gradients = [1, 2, 3].map(|index| profile(&model)[index].gradients());
        assert_eq!(gradients, [[0.02, -0.02], [-0.02; 2], [-0.02, 0.01]]);
        assert_near([point(&model, 670.0).z.unwrap()], [54.2 - 6.8], 1e-9);
        assert_eq!(codes, "rows-follow stale-cells");
    }
    let (model, _) = edited("vertical", 0, "start_height", 51);
    assert_near(
        [point(&model, 900.0).z.unwrap()],
        [point(&track(), 900.0).z.unwrap() + 1.0],
        1e-9,
    );
}

#[test]
fn an_edited_cant_reaches_its_ramps() {
    for column in ["start_right", "end_right"] {
        let (model, codes) = edited("cant", 2, column, 0.12);
        let rights = [330.0, 400.0, 605.0].map(|at| point(&model, at).cant.unwrap()[1]);
        assert_near(rights, [0.06, 0.12, 0.06], 1e-12);
        assert_eq!(codes, "stale-cells");
    }
    let (model, codes) = edited("cant", 1, "length", 80);
    assert_near([point(&model, 625.0).cant.unwrap()[1]], [0.05], 1e-12);
    assert_eq!(codes, "cant-reach rows-follow stale-cells");
    let in_millimetres = Printed::of(&track(), "cant").edit(2, "start_right", 120);
    let design = design(&[Printed::of(&track(), "pi"), in_millimetres]);
    assert!(design.build(&SheetOptions::default()).is_err());
}

#[test]
fn an_edit_of_a_cell_that_only_reports_is_warned_of() {
    for (kind, row, columns) in [
        (
            "pi",
            1,
            "station deflection_deg tangent_in tangent_out arc_length curve_start curve_end",
        ),
        (
            "horizontal",
            2,
            "station deflection_deg end_x end_y end_bearing_deg a",
        ),
        ("pvi", 1, "gradient_in gradient_out spacing"),
        ("vertical", 1, "end_distance end_height"),
        ("cant", 2, "start_cant end_cant end_distance"),
    ] {
        for column in columns.split(' ') {
            let (model, codes) = edited(kind, row, column, 0.15);
            assert_eq!(codes, "derived-cell", "{kind} {column}");
            assert_same_line(&model, &track(), 1e-8);
        }
    }
}

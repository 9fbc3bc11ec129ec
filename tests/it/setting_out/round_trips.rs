//! Each table builds the line that it was printed from.

use std::f64::consts::PI;

use chainage::HorizontalKind::{Bloss, CircularArc, Clothoid, Cubic, Line, Sine, VienneseBend};
use chainage::{
    Alignment, Format, GlobalId, MapConversion, Model, Orientation, SegmentOptions, SheetOptions,
    Unit, VerticalKind,
};

use super::support::{
    Piece, Printed, add_equation, add_profile, assert_same_line, build, codes, design, plan_of,
    point, segments, segments_mut, swaying, track, try_table,
};
use crate::support::common::{Desk, assert_near, read, written};
use crate::support::generate::Generator;

const SEGMENTS: &[&str] = &["horizontal", "vertical", "cant"];
const POINTS: &[&str] = &["pi", "pvi"];

#[track_caller]
fn assert_round_trip(model: &Model, kinds: &[&str], tolerance: f64) -> (Model, Vec<String>) {
    let tables: Vec<_> = kinds.iter().map(|kind| Printed::of(model, kind)).collect();
    let (built, report) = build(&tables);
    assert_same_line(&built, model, tolerance);
    (built, codes(&report).into_iter().map(Into::into).collect())
}

#[test]
fn generated_segments_of_every_kind_come_back_in_any_unit() {
    for seed in 0..24 {
        let mut generator = Generator::new(seed);
        let plan = generator.plan();
        let mut alignment = Alignment::new("Line", plan.clone());
        alignment.main_vertical = Some(generator.profile(plan.length()));
        alignment.cant = Some(generator.cant(&plan));
        let mut model = Model::new("Site");
        model.alignments.push(alignment);
        let unit = generator.pick(&[1.0, 0.001, 0.3048, 0.304_800_61, 2.5]);
        let options = SegmentOptions::default().with_unit(Unit::length(unit));
        let tables: Vec<_> = SEGMENTS
            .iter()
            .map(|kind| Printed::with(&model, kind, &options))
            .collect();
        let (built, report) = build(&tables);
        assert_same_line(&built, &model, 1e-8);
        assert_eq!(codes(&report), [""; 0], "seed {seed}");
    }
}

#[test]
#[expect(clippy::too_many_lines, reason = "a table of cases")]
fn every_run_of_curves_has_its_points() {
    let plans: [(&[Piece], usize); 8] = [
        // Unequal transitions of two laws.
        (
            &[
                (Line, 50.0, 0.0),
                (Bloss, 40.0, 300.0),
                (CircularArc, 90.0, 300.0),
                (Sine, 70.0, 0.0),
                (Line, 9.0, 0.0),
            ],
            3,
        ),
        // Compound and reverse curves, from the very start to the very end.
        (
            &[
                (CircularArc, 60.0, 200.0),
                (CircularArc, 70.0, 500.0),
                (CircularArc, 80.0, -300.0),
            ],
            5,
        ),
        // Transitions with no arc, and a line that ends in one.
        (
            &[
                (Clothoid, 60.0, 200.0),
                (Clothoid, 80.0, 0.0),
                (Cubic, 50.0, -400.0),
            ],
            4,
        ),
        // One clothoid through the point of inflection.
        (
            &[
                (CircularArc, 60.0, 200.0),
                (Clothoid, 90.0, -400.0),
                (CircularArc, 60.0, -400.0),
            ],
            4,
        ),
        // An arc and a straight that are each in two pieces.
        (
            &[
                (Line, 20.0, 0.0),
                (Line, 20.0, 0.0),
                (CircularArc, 30.0, 90.0),
                (CircularArc, 30.0, 90.0),
            ],
            3,
        ),
        // A hairpin, a loop and a helix.
        (
            &[
                (Line, 20.0, 0.0),
                (CircularArc, 15.0 * PI, 15.0),
                (Line, 20.0, 0.0),
            ],
            4,
        ),
        (
            &[
                (Line, 99.0, 0.0),
                (Clothoid, 40.0, -50.0),
                (CircularArc, 200.0, -50.0),
                (Clothoid, 30.0, 0.0),
            ],
            5,
        ),
        (&[(CircularArc, 100.0 * PI, 20.0)], 10),
    ];
    for (pieces, rows) in plans {
        let model = plan_of(pieces);
        assert_eq!(
            Printed::of(&model, "pi").column("x").len(),
            rows,
            "{pieces:?}"
        );
        assert_eq!(
            assert_round_trip(&model, &["pi"], 1e-7).1,
            [""; 0],
            "{pieces:?}"
        );
    }
}

#[test]
fn kinks_and_grade_breaks_are_points_with_no_curve() {
    use VerticalKind::{ConstantGradient, ParabolicArc};
    let mut model = plan_of(&[(Line, 100.0, 0.0), (CircularArc, 200.0, 400.0)]);
    segments_mut(&mut model)[1].start_direction += 0.05;
    let profile = [
        (ConstantGradient, 40.0, 0.01),
        (ConstantGradient, 40.0, 0.03),
        (ParabolicArc, 60.0, 0.0),
        (ParabolicArc, 100.0, -0.01),
    ];
    add_profile(&mut model, 60.0, &profile);
    assert_eq!(
        assert_round_trip(&model, POINTS, 1e-8).1,
        ["plan-kink", "profile-reach"]
    );
    assert_round_trip(&model, &["horizontal", "vertical"], 1e-9);
}

#[test]
fn rounded_files_keep_their_radii_and_stay_within_a_millimetre() {
    let mut model = plan_of(&[
        (Line, 150.0, 0.0),
        (CircularArc, 61.3, 5000.0),
        (CircularArc, 47.1, -3000.0),
        (Line, 200.0, 0.0),
        (CircularArc, 90.0, 400.0),
        (Line, 200.0, 0.0),
    ]);
    for segment in segments_mut(&mut model) {
        segment.start_point = segment.start_point.map(|value| (value * 2e3).round() / 2e3);
        segment.start_direction = (segment.start_direction * 1e6).round() / 1e6;
    }
    assert_round_trip(&model, &["horizontal"], 1e-9);
    let (built, _) = assert_round_trip(&model, &["pi"], 1e-3);
    let radii = segments(&built).iter().map(|segment| segment.start_radius);
    assert_eq!(
        radii.filter(|radius| *radius != 0.0).collect::<Vec<_>>(),
        [5000.0, -3000.0, 400.0]
    );
    // No point at the ends of the last curve keeps it from growing.
    let table = Printed::of(&model, "pi");
    let last_curve = table.column("x").len() - 2;
    build(&[table.edit(last_curve, "radius", 800)]);
}

#[test]
fn stations_and_rail_heads_are_carried() {
    let mut model = track();
    add_equation(&mut model, 0.0, 5000.0, true);
    add_equation(&mut model, 270.0, -100.0, false);
    add_equation(&mut model, 400.0, 30.0003, false);
    add_equation(&mut model, 500.0, 20.0, false);
    add_equation(&mut model, 520.0, 9000.0, true);
    for kinds in [SEGMENTS, POINTS] {
        assert_eq!(assert_round_trip(&model, kinds, 4e-4).1, [""; 0]);
    }
    let (built, _) = assert_round_trip(&model, SEGMENTS, 4e-4);
    assert_eq!(
        built.alignments[0]
            .cant
            .as_ref()
            .unwrap()
            .rail_head_distance,
        1.1
    );

    let mut restationed = design(&[Printed::of(&model, "pi")]);
    restationed.start_station = Some(700.0);
    let (built, _) = restationed.build(&SheetOptions::default()).unwrap();
    assert_near(
        [269.0, 271.0].map(|at| point(&built, at).station),
        [431.0, -99.0],
        1e-6,
    );
}

#[test]
fn a_child_on_a_placed_plan_comes_back_in_project_coordinates() {
    let mut model = track();
    let parent = &mut model.alignments[0];
    parent.placement.origin = [70.0, -20.0, 8.0];
    parent.placement.orientation = Orientation::turned(2.5);
    let mut child = Alignment::default();
    (child.global_id, child.parent) = (GlobalId::from_name("child"), Some(parent.global_id));
    (child.main_vertical, child.cant) = (parent.main_vertical.take(), parent.cant.take());
    model.alignments.push(child);
    assert_round_trip(&model, SEGMENTS, 1e-8);
    assert_round_trip(&model, POINTS, 1e-8);
}

#[test]
fn a_table_on_a_scaled_map_builds_the_line_of_the_map() {
    let model = track();
    let mut map = MapConversion::new("EPSG:25832");
    (map.origin, map.rotation, map.scale) = ([5e5, 6e6, 100.0], 0.4, [0.9996, 0.9996, 1.0]);
    let options = SegmentOptions::default().with_map(map.clone());
    for kinds in [&SEGMENTS[..2], POINTS] {
        let tables: Vec<_> = kinds
            .iter()
            .map(|kind| Printed::with(&model, kind, &options))
            .collect();
        let (built, _) = build(&tables);
        for distance in [250.0, 450.0, 700.0] {
            let (own, found) = (point(&model, distance), point(&built, distance * 0.9996));
            let expected = map.to_map([own.x, own.y, own.z.unwrap()]);
            assert_near([found.x, found.y, found.z.unwrap()], expected, 1e-6);
        }
    }
    map.scale[1] = 1.0;
    assert!(try_table(&model, "pi", &options.with_map(map)).is_err());
}

#[test]
fn cubics_and_vertical_clothoids_keep_what_else_shapes_them() {
    let mut model = plan_of(&[(Line, 50.0, 0.0), (Cubic, 80.0, 300.0)]);
    segments_mut(&mut model)[1].cubic_coefficient = Some(1.03 / (6.0 * 80.0 * 300.0));
    let profile = [
        (VerticalKind::ConstantGradient, 30.0, 0.0),
        (VerticalKind::Clothoid, 100.0, 0.02),
    ];
    add_profile(&mut model, 0.0, &profile);
    model.alignments[0].main_vertical.as_mut().unwrap().segments[1].start_curvature = Some(-1e-4);
    assert_round_trip(&model, &SEGMENTS[..2], 1e-9);
    assert_round_trip(&model, &["pi"], 1e-8);
}

#[test]
fn a_viennese_bend_keeps_its_sway_with_or_without_its_cant() {
    let model = swaying();
    let (built, _) = assert_round_trip(&model, SEGMENTS, 1e-9);
    assert_eq!(segments(&built)[1].kind, VienneseBend);
    assert_round_trip(&model, &["horizontal"], 1e-4);
}

#[test]
fn the_aligned_table_is_read_back_as_exactly_as_csv() {
    let mut model = track();
    model.alignments[0].start_station = Some(-153.100_4);
    model.alignments[0].placement.orientation = Orientation::turned(1.0);
    segments_mut(&mut model)[2].identity.name = Some("\"Mill | bend".into());
    add_equation(&mut model, 400.0, 2000.0, false);
    let desk = Desk::new();
    desk.write("a.json", written(&model, Format::Json));
    for (flags, kinds) in [
        ("", SEGMENTS),
        ("--units ft", POINTS),
        ("--units mm --format csv", SEGMENTS),
    ] {
        let mut line = "new b.json --force --deny-warnings -v".to_owned();
        for kind in kinds {
            desk.write(
                kind,
                desk.ok(&format!("segments a.json --table {kind} {flags}"))
                    .out,
            );
            line += &format!(" --{kind} {kind}");
        }
        assert_eq!(desk.ok(&line).err.lines().count(), 1);
        assert_same_line(&read(desk.read("b.json")).model, &model, 1e-5);
    }
}

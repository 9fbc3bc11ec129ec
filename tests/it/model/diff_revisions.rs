//! `diff` of two revisions: which lines belong together, and where they differ.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use chainage::HorizontalKind::{CircularArc, Line};
use chainage::{
    Alignment, AlignmentStation, CantAlignment, CantKind, CantSegment, Change, ComparedIn,
    DiffOptions, DifferingStretch, Format, GlobalId, HorizontalAlignment, HorizontalSegment,
    LineAspect, LocatedClass, MapConversion, Model, PairedBy, RevisionDiff, Unit,
    VerticalAlignment,
};

use crate::support::common::{Desk, assert_near, read, sample, written};
use crate::warning::inputs::{add, add_product, gradient};

fn straight(start: [f64; 2], direction: f64, length: f64) -> HorizontalSegment {
    HorizontalSegment::new(Line, start, direction, length, [0.0; 2])
}

fn line(name: &str, segments: Vec<HorizontalSegment>) -> Alignment {
    Alignment::new(name, HorizontalAlignment::new(segments))
}

fn eastward(name: &str, y: f64) -> Alignment {
    line(name, vec![straight([0.0, y], 0.0, 1000.0)])
}

fn model(alignments: impl IntoIterator<Item = Alignment>) -> Model {
    let mut model = Model::new("Project");
    model.alignments.extend(alignments);
    model
}

/// From the origin to (1000, 0), and from there to (1000, 1000), with an arc at the corner.
fn corner(radius: f64) -> Model {
    let tangent = 1000.0 - radius;
    let arc = HorizontalSegment::new(
        CircularArc,
        [tangent, 0.0],
        0.0,
        radius * FRAC_PI_2,
        [radius; 2],
    );
    let last = straight([1000.0, radius], FRAC_PI_2, tangent);
    model([line(
        "Main",
        vec![straight([0.0; 2], 0.0, tangent), arc, last],
    )])
}

fn compare(options: DiffOptions, old: &Model, new: &Model) -> RevisionDiff {
    options
        .compare(&old.network().unwrap(), &new.network().unwrap())
        .unwrap()
}

fn geometry(old: &Model, new: &Model) -> RevisionDiff {
    compare(DiffOptions::default().with_geometry(true), old, new)
}

fn sentences(found: &RevisionDiff) -> Vec<String> {
    found
        .diff
        .differences
        .iter()
        .map(ToString::to_string)
        .collect()
}

#[track_caller]
fn only_stretch(found: &RevisionDiff) -> &DifferingStretch {
    let [stretch] = &found.alignments[0].stretches[..] else {
        panic!("{:#?}", sentences(found))
    };
    stretch
}

#[test]
fn an_eased_curve_differs_only_where_the_curve_is() {
    let (old, new) = (corner(200.0), corner(300.0));
    let found = compare(DiffOptions::default(), &old, &new);
    let stretch = only_stretch(&found);
    assert_eq!(
        (stretch.aspect, stretch.change),
        (LineAspect::Plan, Change::Changed)
    );
    // The middle of an arc is R (√2 − 1) from a square corner.
    assert_near([stretch.largest], [100.0 * (2_f64.sqrt() - 1.0)], 1e-6);
    let ends = [stretch.from_station, stretch.station, stretch.to_station];
    assert_near(ends, [700.0, 800.0 + 50.0 * PI, 900.0 + 100.0 * PI], 0.03);
    assert_near([stretch.later_to_station], [700.0 + 150.0 * PI], 0.03);
    assert!(sentences(&found)[0].contains("by up to 41.42 m at 0+957.0"));
}

#[test]
fn a_line_that_is_cut_lengthened_restationed_or_reversed_has_not_moved() {
    let old = model([eastward("A", 0.0)]);
    let changed = |segments| sentences(&geometry(&old, &model([line("A", segments)])));
    let cut = vec![
        straight([0.0; 2], 0.0, 300.0),
        straight([300.0, 0.0], 0.0, 700.0),
    ];
    assert!(changed(cut).is_empty());
    assert_eq!(
        changed(vec![straight([0.0; 2], 0.0, 1013.2)]),
        ["alignment A is 13.2 m longer at its end, between 1+000.000 and 1+013.200"]
    );
    assert_eq!(
        changed(vec![straight([100.0, 0.0], 0.0, 900.0)]),
        [
            "alignment A is 100 m shorter at its start, between 0+000.000 and 0+100.000",
            "alignment A has other stations: 0+100.000 is now 0+000.000"
        ]
    );
    let reversed = geometry(
        &old,
        &model([line("A", vec![straight([1000.0, 0.0], PI, 1000.0)])]),
    );
    assert!(reversed.alignments[0].reversed && reversed.alignments[0].stretches.is_empty());

    let mut new = old.clone();
    add(
        &mut new,
        "Jump",
        LocatedClass::AlignmentStation(AlignmentStation::new(2000.0)),
        400.0,
    );
    assert_eq!(
        sentences(&geometry(&old, &new)),
        ["alignment A has other station equations: 0+400.000 = 2+000.000 instead of none"]
    );
}

#[test]
fn an_end_that_swings_aside_is_no_change_of_length() {
    let old = model([eastward("A", 0.0)]);
    let bent = vec![
        straight([0.0; 2], 0.0, 900.0),
        straight([900.0, 0.0], 0.2, 100.0),
    ];
    let found = geometry(&old, &model([line("A", bent)]));
    let stretch = only_stretch(&found);
    assert_near(
        [stretch.from_distance, stretch.to_distance],
        [900.0, 1000.0],
        0.01,
    );
    assert_near([stretch.largest], [100.0 * 0.2_f64.sin()], 0.001);
}

#[test]
fn heights_and_cant_are_told_apart() {
    let with = |peak: f64, cant: f64| {
        let mut alignment = eastward("A", 0.0);
        alignment.main_vertical = Some(VerticalAlignment::new(vec![
            gradient(0.0, 200.0, 10.0, 0.0),
            gradient(200.0, 100.0, 10.0, peak / 100.0),
            gradient(300.0, 100.0, 10.0 + peak, -peak / 100.0),
            gradient(400.0, 600.0, 10.0, 0.0),
        ]));
        let level = |start, length, cant: f64| {
            CantSegment::new(
                CantKind::Constant,
                start,
                length,
                [-cant / 2.0; 2],
                [cant / 2.0; 2],
            )
        };
        let segments = vec![level(0.0, 600.0, 0.0), level(600.0, 400.0, cant)];
        alignment.cant = Some(CantAlignment::new(1.5, segments));
        model([alignment])
    };
    let found = geometry(&with(1.0, 0.1), &with(0.5, 0.104));
    let [height, cant] = &found.alignments[0].stretches[..] else {
        panic!("{:#?}", sentences(&found))
    };
    let numbers = |at: &DifferingStretch| [at.from_distance, at.to_distance, at.largest];
    assert_near(numbers(height), [200.2, 399.8, 0.5], 2e-4);
    assert_near(numbers(cant), [600.0, 1000.0, 0.004], 2e-4);
    let said = sentences(&found);
    assert!(
        said[0].ends_with("lower") && said[1].contains("by up to 4 mm"),
        "{said:?}"
    );

    let mut on_low_rail = with(1.0, 0.1);
    let canted = CantSegment::new(CantKind::Constant, 600.0, 400.0, [0.0; 2], [0.1; 2]);
    on_low_rail.alignments[0].cant.as_mut().unwrap().segments[1] = canted;
    let found = geometry(&with(1.0, 0.1), &on_low_rail);
    assert_eq!(only_stretch(&found).aspect, LineAspect::Rails);
    assert_near(numbers(only_stretch(&found)), [600.0, 1000.0, 0.05], 2e-4);

    let bare = sentences(&geometry(&with(1.0, 0.1), &model([eastward("A", 0.0)])));
    assert!(bare[0].contains("lost its profile") && bare[1].contains("lost its cant"));

    let [old, new] = [1.0, 0.5].map(|peak| {
        let mut model = with(peak, 0.0);
        let alignment = &mut model.alignments[0];
        alignment
            .other_verticals
            .extend(alignment.main_vertical.take());
        model
    });
    assert!(only_stretch(&geometry(&old, &new)).profile.is_some());
}

#[test]
fn the_turns_of_a_spiral_ramp_are_not_confused() {
    let length = 2.5 * TAU * 20.0;
    let ramp = |height| {
        let arc = HorizontalSegment::new(CircularArc, [0.0; 2], 0.0, length, [20.0; 2]);
        let mut alignment = line("Ramp", vec![arc]);
        alignment.main_vertical = Some(VerticalAlignment::new(vec![gradient(
            0.0, length, height, 0.04,
        )]));
        model([alignment])
    };
    assert!(geometry(&ramp(0.0), &ramp(0.0)).diff.is_empty());
    assert_near(
        [only_stretch(&geometry(&ramp(0.0), &ramp(3.0))).largest],
        [3.0],
        1e-9,
    );
}

#[test]
fn alignments_are_paired_by_id_then_name_then_geometry() {
    let old = model([
        eastward("A", 0.0),
        eastward("B", 4.0),
        eastward("C", 8.0),
        eastward("D", 500.0),
    ]);
    let mut renamed = old.alignments[0].clone();
    renamed.name = Some("Other".into());
    let new = model([
        eastward("Z", 900.0),
        eastward("Y", 8.25),
        eastward("B", 4.5),
        renamed,
    ]);
    let found = geometry(&old, &new);
    let pairs = found
        .alignments
        .iter()
        .map(|pair| (&*pair.later_alignment, pair.paired_by));
    let expected = [
        ("Other", PairedBy::Id),
        ("B", PairedBy::Name),
        ("Y", PairedBy::Geometry),
    ];
    assert_eq!(Vec::from_iter(pairs), expected);
    assert_near([found.alignments[2].largest()], [0.25], 1e-9);
    assert!(sentences(&found).contains(&"alignment D was removed".into()));

    let by_hand = compare(DiffOptions::default().with_pairs([("D", "Z")]), &old, &new);
    assert_eq!(by_hand.alignments[3].paired_by, PairedBy::Hand);
    assert_near([by_hand.alignments[3].largest()], [400.0], 1e-9);
    let (old, new) = (old.network().unwrap(), new.network().unwrap());
    for pairs in [[("D", "Z"), ("C", "Z")], [("D", "Z"), ("C", "X")]] {
        assert!(
            DiffOptions::default()
                .with_pairs(pairs)
                .compare(&old, &new)
                .is_err()
        );
    }
}

#[test]
fn products_are_named_by_whether_they_went_with_their_line() {
    let (mut old, mut new) = (corner(200.0), corner(300.0));
    let shortening = 200.0 - 50.0 * PI;
    for (name, before, after) in [
        ("Early", 100.0, 100.0),
        ("Carried", 1500.0, 1500.0),
        ("Fixed", 1600.0, 1600.0 - shortening),
    ] {
        add_product(&mut old, name, before).global_id = GlobalId::from_name(name);
        add_product(&mut new, name, after).global_id = GlobalId::from_name(name);
    }
    let found = compare(DiffOptions::default(), &old, &new);
    let [moved] = &found.moves[..] else {
        panic!("{:?}", found.moves)
    };
    assert!(moved.with_alignment);
    assert_near([moved.moved], [shortening], 1e-9);
    let said = sentences(&found).join("\n");
    assert!(
        said.contains("Carried moved 42.92 m with its alignment"),
        "{said}"
    );
    assert!(
        said.contains("Fixed stays in place") && !said.contains("Early"),
        "{said}"
    );

    for (number, element) in new.located_elements.iter_mut().enumerate() {
        (element.name, element.global_id) = (None, GlobalId::from_name(&number.to_string()));
    }
    let said = sentences(&geometry(&old, &new));
    assert!(
        said.len() == 2 && said[1].contains("Carried moved 42.92 m"),
        "{said:?}"
    );
}

#[test]
fn models_meet_on_the_map_whatever_their_origins_and_units() {
    let mut local = model([eastward("A", 0.0)]);
    let mut map = MapConversion::new("EPSG:25832");
    (map.origin, map.rotation) = ([500_000.0, 5_000_000.0, 0.0], FRAC_PI_2);
    local.map_conversion = Some(map);
    local.units.length = Unit::length(0.3048);
    let on_map = |east| {
        model([line(
            "B",
            vec![straight([east, 5_000_000.0], FRAC_PI_2, 1000.0)],
        )])
    };
    let found = geometry(&local, &on_map(500_000.0));
    assert!(found.diff.is_empty() && found.compared_in == ComparedIn::Map);
    let said = sentences(&geometry(&local, &on_map(500_000.762)));
    assert!(
        said[0].contains("between 0+00.00 and 32+80.84, by up to 2.50 ft"),
        "{said:?}"
    );
    assert!(
        geometry(&local, &model([eastward("A", 0.0)]))
            .diff
            .is_empty()
    );

    let mut corrected = local.clone();
    corrected.map_conversion.as_mut().unwrap().origin[0] += 3.048;
    let said = sentences(&geometry(&local, &corrected));
    assert_eq!(
        said,
        ["the model has moved on the map by up to 10 ft, with its map conversion"]
    );
}

#[test]
fn no_tolerance_hides_a_move() {
    let (mut old, mut new) = (model([eastward("A", 0.0)]), model([eastward("A", 0.0)]));
    add_product(&mut old, "S", 100.0).global_id = GlobalId::from_name("S");
    add_product(&mut new, "S", 750.0).global_id = GlobalId::from_name("S");
    let (old, new) = (old.network().unwrap(), new.network().unwrap());
    for tolerance in [f64::NAN, -1.0] {
        let diff = old.diff(&new, tolerance);
        assert_eq!(
            Vec::from_iter(diff.differences.iter().map(|it| &it.detail)),
            ["moved 650 m along"]
        );
        assert!(old.diff(&old, tolerance).is_empty());
        assert!(
            DiffOptions::default()
                .with_tolerance(tolerance)
                .compare(&old, &new)
                .is_err()
        );
    }
}

#[test]
fn the_command_finds_landxml_and_ifc_of_one_line_alike() {
    let desk = Desk::new();
    desk.write(
        "line.xml",
        written(&read(sample("railway.ifc")).model, Format::LandXml),
    );
    let run = desk.ok("diff line.xml railway.ifc --geometry");
    assert!(run.out.is_empty() && run.err.contains("left out: located elements"));

    desk.write(
        "a.json",
        written(&model([eastward("A", 0.0)]), Format::Json),
    );
    desk.write(
        "b.json",
        written(&model([eastward("B", 0.004)]), Format::Json),
    );
    let run = desk.run("diff a.json b.json");
    assert!(
        run.status == 1
            && run
                .err
                .contains("(taken for B, by its geometry): largest deviation 4 mm")
    );
    let json = desk.run("diff a.json b.json --pair A B --format json").out;
    let json: serde_json::Value = serde_json::from_str(&json).unwrap();
    assert!(
        ["differences", "deviations", "largest_move"]
            .iter()
            .all(|key| !json[key].is_null())
    );
    assert_eq!(json["alignments"][0]["paired_by"], "hand");
    assert!(!desk.ok("roundtrip railway.ifc").out.contains("e-"));
}

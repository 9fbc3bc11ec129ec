//! `locate` against brute force, and as the inverse of a placement.

use chainage::{
    Alignment, Centreline, DistanceExpression, GlobalId, HorizontalAlignment, HorizontalKind as H,
    HorizontalSegment, LocatedClass, LocatedElement, Location, Model, VerticalAlignment,
    VerticalKind as V, VerticalSegment,
};

use crate::support::common::{Desk, assert_near, number, read, sample};

/// SplitMix64.
struct Random(u64);

impl Random {
    fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        low + (high - low) * ((mixed ^ (mixed >> 31)) >> 11) as f64 / (1_u64 << 53) as f64
    }
}

fn straight(start: [f64; 2], direction: f64, length: f64) -> HorizontalSegment {
    HorizontalSegment::new(H::Line, start, direction, length, [0.0; 2])
}

fn slope(length: f64, height: f64, gradient: f64) -> Option<VerticalAlignment> {
    Some(VerticalAlignment::new(vec![VerticalSegment::new(
        V::ConstantGradient,
        0.0,
        length,
        height,
        [gradient; 2],
    )]))
}

fn model_of(alignments: Vec<Alignment>) -> Model {
    let mut model = Model::new("test");
    model.alignments = alignments;
    model
}

/// Hairpins and loops, each followed by a kink.
fn tangle(name: &str, random: &mut Random) -> Alignment {
    let mut plan =
        HorizontalAlignment::new(vec![straight([0.0; 2], random.between(-3.0, 3.0), 40.0)]);
    for kind in [H::Clothoid, H::Bloss, H::Sine] {
        let radius = random
            .between(12.0, 40.0)
            .copysign(random.between(-1.0, 1.0));
        let arc = radius.abs() * random.between(2.0, 5.0);
        plan.append(kind, 25.0, radius)
            .unwrap()
            .append(H::CircularArc, arc, radius)
            .unwrap();
        plan.append(kind, 25.0, 0.0)
            .unwrap()
            .append(H::Line, 30.0, 0.0)
            .unwrap();
        plan.segments.last_mut().unwrap().start_direction += random.between(-2.0, 2.0);
    }
    let mut alignment = Alignment::new(name, plan);
    alignment.placement.origin = [
        random.between(-50.0, 50.0),
        random.between(-50.0, 50.0),
        0.0,
    ];
    alignment.placement.orientation = chainage::Orientation::turned(random.between(-3.0, 3.0));
    alignment
}

fn separation(line: &Centreline<'_>, distance: f64, [x, y]: [f64; 2]) -> f64 {
    let point = line.at(distance).unwrap();
    (point.x - x).hypot(point.y - y)
}

#[test]
fn the_nearest_point_is_that_of_brute_force() {
    const STEP: f64 = 0.05;
    for seed in 0..3 {
        let mut random = Random(seed);
        let model = model_of(vec![tangle("a", &mut random), tangle("b", &mut random)]);
        let network = model.network().unwrap();
        let locator = network.locator(None).unwrap();
        let sample = |line: &Centreline<'_>| {
            let distances = (0..=(line.length() / STEP) as u32)
                .map(|n| f64::from(n) * STEP)
                .chain([line.length()]);
            distances
                .map(|distance| line.at(distance).unwrap())
                .collect::<Vec<_>>()
        };
        let samples: Vec<_> = network.centrelines().iter().flat_map(sample).collect();
        for _ in 0..150 {
            let [x, y] = [0; 2].map(|_| random.between(-200.0, 200.0));
            let least = samples
                .iter()
                .map(|point| (point.x - x).hypot(point.y - y))
                .fold(f64::INFINITY, f64::min);
            let found = locator.locate(x, y).unwrap();
            let line = network
                .centreline(found.alignment.name.as_deref().unwrap())
                .unwrap();
            let own = separation(line, found.distance, [x, y]);
            // The foot is a point of a line, so it cannot be too near, and no sample may be nearer.
            assert!(
                own <= least + 1e-8,
                "seed {seed}: ({x}, {y}) is {least} from a sample, not {own}"
            );
            assert_near([found.offset_right.hypot(found.beyond_end)], [own], 1e-6);
        }
    }
}

/// Places points at random, and expects to get the same linear positions back.
fn assert_inverse(mut model: Model, along: GlobalId, length: f64) {
    let mut random = Random(7);
    model.located_elements.clear();
    for _ in 0..300 {
        let position = DistanceExpression::absolute(random.between(0.0, length))
            .offset(random.between(-30.0, 30.0), random.between(-8.0, 8.0));
        model.located_elements.push(LocatedElement::new(
            "p",
            LocatedClass::default(),
            along,
            Location::At(position),
        ));
    }
    let network = model.network().unwrap();
    let locator = network.locator(None).unwrap();
    for at in network.placements().iter().map(|placement| placement.at) {
        let [x, y, z] = at.frame.origin;
        let found = locator.locate_3d(x, y, z).unwrap();
        assert_eq!(found.alignment.global_id, along);
        assert_near(
            [
                found.distance,
                found.station,
                found.offset_right,
                found.offset_up.unwrap(),
                found.beyond_end,
            ],
            [at.distance, at.station, at.offset_right, at.offset_up, 0.0],
            1e-7,
        );
    }
}

#[test]
fn with_a_height_it_undoes_a_placement_also_on_a_tilted_plan() {
    let mut model = read(sample("railway.ifc")).model;
    let along = model.alignments[0].global_id;
    assert_inverse(model.clone(), along, 3600.0);
    model.alignments[0].placement.orientation.axis = [0.1, -0.2, 1.0];
    assert_inverse(model.clone(), along, 3600.0);
    let network = model.network().unwrap();
    let point = network.centrelines()[0].at(1234.0).unwrap();
    let found = network
        .locator(None)
        .unwrap()
        .locate(point.x, point.y)
        .unwrap();
    assert_near([found.distance, found.offset_right], [1234.0, 0.0], 1e-7);
}

#[test]
fn of_alignments_that_share_a_plan_the_nearest_profile_counts() {
    let parent = Alignment::new(
        "plan",
        HorizontalAlignment::new(vec![straight([0.0; 2], 0.5, 500.0)]),
    );
    let child = |name: &str, height| {
        let mut child = Alignment::default();
        (child.global_id, child.parent) = (GlobalId::from_name(name), Some(parent.global_id));
        child.main_vertical = slope(500.0, height, 0.05);
        child
    };
    let model = model_of(vec![
        child("low", 10.0),
        child("high", 40.0),
        parent.clone(),
    ]);
    assert_inverse(model.clone(), GlobalId::from_name("high"), 500.0);
    let network = model.network().unwrap();
    assert_eq!(
        network
            .locator(None)
            .unwrap()
            .locate(50.0, 20.0)
            .unwrap()
            .alignment
            .global_id,
        parent.global_id
    );
}

#[test]
fn a_height_is_square_to_the_slope_or_plumb() {
    let mut line = Alignment::new(
        "ramp",
        HorizontalAlignment::new(vec![straight([0.0; 2], 0.0, 100.0)]),
    );
    line.main_vertical = slope(100.0, 0.0, 0.75);
    let model = model_of(vec![line]);
    let network = model.network().unwrap();
    let locator = network.locator(None).unwrap();
    // 5 m plumb above a 3-4-5 slope is 4 m square to it, and 3 m further up it.
    let (square, plumb) = (
        locator.locate_3d(40.0, 2.0, 35.0).unwrap(),
        locator.locate_plumb(40.0, 2.0, 35.0).unwrap(),
    );
    assert_near(
        [
            square.distance,
            square.offset_right,
            square.offset_up.unwrap(),
        ],
        [42.4, -2.0, 4.0],
        1e-9,
    );
    assert_near(
        [plumb.distance, plumb.offset_right, plumb.offset_up.unwrap()],
        [40.0, -2.0, 5.0],
        1e-9,
    );
    assert!(
        locator.locate(f64::NAN, 0.0).is_none()
            && locator.locate_3d(0.0, 0.0, f64::INFINITY).is_none()
    );
}

#[test]
fn outside_a_kink_the_corner_is_nearest() {
    let plan = vec![
        straight([0.0; 2], 0.0, 100.0),
        straight([100.0, 0.0], std::f64::consts::FRAC_PI_2, 100.0),
    ];
    let mut line = Alignment::new("corner", HorizontalAlignment::new(plan));
    line.main_vertical = slope(200.0, 0.0, 0.01);
    let model = model_of(vec![line]);
    let network = model.network().unwrap();
    let found = network
        .locator(None)
        .unwrap()
        .locate_3d(103.0, -4.0, 1.0)
        .unwrap();
    assert_near([found.distance, found.offset_right], [100.0, 5.0], 1e-6);
}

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

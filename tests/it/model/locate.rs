//! `Locator` against brute force, and as the inverse of a placement.

use chainage::{
    Alignment, Centreline, DistanceExpression, GlobalId, HorizontalAlignment, HorizontalKind as H,
    HorizontalSegment, LocatedClass, LocatedElement, Location, Model, Point, VerticalAlignment,
    VerticalKind as V, VerticalSegment,
};

use crate::support::common::{assert_near, read, sample};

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

/// The points of `line` every 5 cm, and its end.
fn dense_points(line: &Centreline<'_>) -> Vec<Point> {
    const STEP: f64 = 0.05;
    (0..=(line.length() / STEP) as u32)
        .map(|n| f64::from(n) * STEP)
        .chain([line.length()])
        .map(|distance| line.at(distance).unwrap())
        .collect()
}

fn separation(line: &Centreline<'_>, distance: f64, [x, y]: [f64; 2]) -> f64 {
    let point = line.at(distance).unwrap();
    (point.x - x).hypot(point.y - y)
}

#[test]
fn the_nearest_point_is_that_of_brute_force() {
    for seed in 0..3 {
        let mut random = Random(seed);
        let model = model_of(vec![tangle("a", &mut random), tangle("b", &mut random)]);
        let network = model.network().unwrap();
        let locator = network.locator(None).unwrap();
        let samples: Vec<_> = network
            .centrelines()
            .iter()
            .flat_map(dense_points)
            .collect();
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
        child.global_id = GlobalId::from_name(name);
        child.parent = Some(parent.global_id);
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

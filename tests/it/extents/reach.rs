//! The reach of edges and faces along one line, against closed forms and dense sampling.

use std::f64::consts::{FRAC_PI_2, PI};

use chainage::{
    Alignment, Basis, HorizontalAlignment, HorizontalKind, HorizontalSegment, Locator, Model,
};

use super::scene::{
    NEAR, Xyz, assembly, assert_reach, eastward, hairpin, in_plan, line, measured, mesh, model_of,
    product, row, row_along, slab, wall,
};
use crate::support::common::assert_near;
use crate::support::generate::Generator;
use crate::support::step_text::Ifc;

/// The length of [`hairpin`].
const HAIRPIN: f64 = 400.0 + 20.0 * PI;

/// 400 m to the left round the origin, with a radius of 200 m. Its middle is (0, -200).
fn arc() -> Alignment {
    let start = [-200.0 * 1_f64.sin(), -200.0 * 1_f64.cos()];
    line("Arc", start, -1.0, &[(400.0, 200.0)])
}

/// Straight legs through `corners`.
fn polygon(corners: &[[f64; 2]]) -> Alignment {
    let legs = corners.windows(2).map(|leg| {
        let (x, y) = (leg[1][0] - leg[0][0], leg[1][1] - leg[0][1]);
        HorizontalSegment::new(
            HorizontalKind::Line,
            leg[0],
            y.atan2(x),
            x.hypot(y),
            [0.0; 2],
        )
    });
    Alignment::new("Polygon", HorizontalAlignment::new(legs.collect()))
}

/// 150 m east, three quarters of a turn to the left round (150, 50), and south over its own start.
fn ramp() -> Alignment {
    let parts = [(150.0, 0.0), (75.0 * PI, 50.0), (150.0, 0.0)];
    line("Ramp", [0.0, 0.0], 0.0, &parts)
}

/// Points half a metre apart, `right` of `line`.
fn beside(line: &Alignment, from: f64, to: f64, right: f64) -> Vec<[f64; 2]> {
    let model = model_of([line.clone()]);
    let network = model.network().unwrap();
    let count = ((to - from) * 2.0).round();
    let points = (0..=count as usize).map(|step| {
        let distance = from + (to - from) * step as f64 / count;
        let frame = network.centrelines()[0]
            .frame(distance, Basis::Plan)
            .unwrap();
        [0, 1].map(|axis| frame.origin[axis] - right * frame.y_axis[axis])
    });
    points.collect()
}

#[test]
fn a_straight_wall_outside_a_curve_is_nearest_between_its_ends() {
    let found = row_along(arc(), |ifc| wall(ifc, &[[-30.0, -205.0], [70.0, -205.0]]));
    let distance = |x: f64| 200.0 + 200.0 * (x / 205.0).atan();
    let furthest = 70_f64.hypot(205.0) - 200.0;
    assert_reach(&found, [distance(-30.0), distance(70.0), 5.0, furthest]);
    assert_eq!([found.min_z, found.max_z], [0.0, 2.0]);
}

#[test]
fn a_chord_of_a_curve_is_furthest_between_its_ends() {
    let found = row_along(arc(), |ifc| wall(ifc, &[[-56.0, -192.0], [20.0, -192.0]]));
    let distance = |x: f64| 200.0 + 200.0 * (x / 192.0).atan();
    assert_reach(&found, [distance(-56.0), distance(20.0), -8.0, 0.0]);
}

#[test]
fn the_tangent_goes_on_past_both_ends() {
    let found = row_along(eastward(), |ifc| {
        slab(ifc, [-25.0, -3.0], [1040.0, 7.0], 1.0)
    });
    assert_reach(&found, [-25.0, 1040.0, -7.0, 3.0]);
    assert_near([found.station, found.to_station], [-25.0, 1040.0], NEAR);

    let quarter = line("Quarter", [0.0, 0.0], 0.0, &[(50.0 * PI, 100.0)]);
    let found = row_along(quarter, |ifc| slab(ifc, [97.0, 110.0], [104.0, 130.0], 0.0));
    assert_reach(&found, [50.0 * PI + 10.0, 50.0 * PI + 30.0, -3.0, 4.0]);
}

#[test]
fn a_wall_outside_a_kink_is_nearest_to_the_corner() {
    let corner = polygon(&[[0.0, 0.0], [100.0, 0.0], [100.0, 100.0]]);
    let found = row_along(corner, |ifc| wall(ifc, &[[101.0, -9.0], [108.0, -2.0]]));
    assert_reach(&found, [100.0, 100.0, 50_f64.sqrt(), 82_f64.sqrt()]);
}

#[test]
fn a_wall_across_a_corner_is_furthest_on_the_bisector() {
    let corner = polygon(&[[0.0, 0.0], [100.0, 0.0], [100.0, 100.0]]);
    let found = row_along(corner, |ifc| wall(ifc, &[[70.0, 2.0], [98.0, 16.0]]));
    // The wall meets the bisector at (88 2/3, 11 1/3).
    assert_reach(&found, [70.0, 116.0, -34.0 / 3.0, -2.0]);
}

#[test]
fn a_face_is_furthest_at_a_centre_of_curvature_within_it() {
    // Three quarters of a circle round the origin, under a square whose corners lie outside it.
    let ring = line("Ring", [0.0, -50.0], 0.0, &[(75.0 * PI, 50.0)]);
    let corners = [
        [-45., -40., 0.],
        [48., -41., 0.],
        [40., 47., 0.],
        [-44., 30., 0.],
    ];
    let found = row_along(ring, |ifc| mesh(ifc, &corners, &[[0, 1, 2], [0, 2, 3]]));
    assert_near([found.min_offset_right], [-50.0], NEAR);
}

#[test]
fn terrain_under_a_hairpin_has_both_arms() {
    let found = row_along(hairpin(), |ifc| slab(ifc, [50.0, -6.0], [226.0, 46.0], 0.0));
    let corner = 26_f64.hypot(26.0) - 20.0;
    assert_reach(&found, [50.0, HAIRPIN - 50.0, -20.0, corner]);
}

#[test]
fn a_slab_between_two_arms_keeps_to_the_nearer() {
    for x in [20.0, 150.0, 185.0] {
        let low = row_along(hairpin(), |ifc| slab(ifc, [x, 12.0], [x + 10.0, 26.0], 0.0));
        assert_reach(&low, [x, x + 10.0, -26.0, -12.0]);
        let high = row_along(hairpin(), |ifc| slab(ifc, [x, 14.0], [x + 10.0, 28.0], 0.0));
        assert_reach(&high, [HAIRPIN - x - 10.0, HAIRPIN - x, -26.0, -12.0]);
    }
    let small = row_along(hairpin(), |ifc| slab(ifc, [60.0, 19.0], [61.0, 20.5], 0.0));
    assert_reach(&small, [60.0, 61.0, -20.5, -19.0]);
    let long = row_along(hairpin(), |ifc| slab(ifc, [5.0, 16.0], [195.0, 22.0], 0.0));
    assert_reach(&long, [5.0, 195.0, -22.0, -16.0]);
}

#[test]
fn a_bridge_over_both_arms_keeps_to_one() {
    for x in [80.0, 188.0] {
        let found = row_along(hairpin(), |ifc| slab(ifc, [x, -9.0], [x + 6.0, 45.0], 8.0));
        assert_reach(&found, [x, x + 6.0, -45.0, 9.0]);
    }
}

#[test]
fn parts_beside_different_arms_are_measured_along_one() {
    let mut ifc = Ifc::empty();
    let items = [
        slab(&mut ifc, [100.0, 5.0], [108.0, 15.0], 0.0),
        slab(&mut ifc, [101.0, 24.0], [103.0, 26.0], 0.0),
    ];
    product(&mut ifc, "Both", &items.join(","));
    let parts = [0, 1].map(|index| product(&mut ifc, &format!("Part {index}"), &items[index]));
    assembly(&mut ifc, "Sum", &[&parts[0], &parts[1]]);
    let extents = measured(&ifc, model_of([hairpin()]));
    for name in ["Both", "Sum"] {
        assert_reach(row(&extents, name), [100.0, 108.0, -26.0, -5.0]);
    }
    let alone = [HAIRPIN - 103.0, HAIRPIN - 101.0, -16.0, -14.0];
    assert_reach(row(&extents, "Part 1"), alone);
}

#[test]
fn a_wall_that_follows_a_hairpin_has_its_whole_length() {
    let path = beside(&hairpin(), 30.0, 440.0, 4.0);
    let found = row_along(hairpin(), |ifc| wall(ifc, &path));
    // The chords cut the curve by 2 mm.
    assert_near(in_plan(&found), [30.0, 440.0, 4.0, 4.0], 3.0 * NEAR);
}

#[test]
fn a_wall_that_cuts_the_bend_still_follows_both_arms() {
    let acute = polygon(&[[0.0, 0.0], [300.0, 0.0], [60.0, 180.0]]);
    let path = [[20.0, 3.0], [291.0, 3.0], [131.0, 123.0]];
    let found = row_along(acute, |ifc| wall(ifc, &path));
    assert_reach(&found, [20.0, 509.0, -3.0, -3.0]);
}

#[test]
fn a_barrier_keeps_its_offset_where_a_loop_crosses_itself() {
    // The loop crosses at the distances 100 and 435.6, so the last two start or end beside that.
    for (from, to) in [(20.0, 500.0), (99.0, 300.0), (200.0, 436.0)] {
        let path = beside(&ramp(), from, to, 5.0);
        let whole = row_along(ramp(), |ifc| wall(ifc, &path));
        let panels = row_along(ramp(), |ifc| {
            let panels = path.chunks(6).filter(|panel| panel.len() > 1);
            let mut panels = Vec::from_iter(panels.map(|panel| wall(ifc, panel)));
            panels.push(wall(ifc, &path[path.len() - 2..]));
            panels.join(",")
        });
        let mut ifc = Ifc::empty();
        let posts = path.iter().step_by(4).chain(path.last()).map(|[x, y]| {
            let place = ifc.local("$", &format!("{x:.9},{y:.9},0."), "1.,0.,0.");
            ifc.product("IFCMEMBER", "Post", &place)
        });
        let posts = Vec::from_iter(posts).join(",");
        assembly(&mut ifc, "Posts", &[&posts]);
        let posts = row(&measured(&ifc, model_of([ramp()])), "Posts").clone();
        for found in [whole, panels, posts] {
            assert_reach(&found, [from, to, 5.0, 5.0]);
        }
    }
}

#[test]
fn a_wall_goes_twice_round_a_helix() {
    let helix = line("Helix", [0.0, 0.0], 0.0, &[(20.0, 0.0), (700.0, 50.0)]);
    let path = beside(&helix, 5.0, 690.0, -3.0);
    let points = path
        .iter()
        .zip(0..)
        .flat_map(|(&[x, y], step)| [0.0, 1.0].map(|up| [x, y, up + f64::from(step) * 0.01]));
    let points: Vec<_> = points.collect();
    let triangles = Vec::from_iter((0..points.len() - 2).map(|it| [it, it + 1, it + 2]));
    let found = row_along(helix, |ifc| mesh(ifc, &points, &triangles));
    assert_reach(&found, [5.0, 690.0, -3.0, -3.0]);
}

#[test]
fn a_slab_on_the_seam_of_a_ring_stays_short() {
    let ring = line("Ring", [0.0, 0.0], FRAC_PI_2, &[(60.0 * PI, 30.0)]);
    let found = row_along(ring, |ifc| slab(ifc, [-1.0, -1.0], [1.0, 3.0], 0.0));
    let end = 30.0 * (3.0_f64 / 29.0).atan();
    assert_near([found.distance, found.to_distance], [-1.0, end], NEAR);
}

/// The reach of the points of a fine net over each triangle.
fn sampled(locator: &Locator<'_>, triangles: &[[Xyz; 3]], steps: usize) -> [f64; 4] {
    let mut reach = [f64::MAX, f64::MIN, f64::MAX, f64::MIN];
    let mut add = |[a, b, c]: &[Xyz; 3], u: f64, v: f64| {
        let [x, y] = [0, 1].map(|axis| a[axis] * (1.0 - u - v) + b[axis] * u + c[axis] * v);
        let found = locator.locate(x, y).unwrap();
        let distance = found.distance + found.beyond_end;
        reach = [
            reach[0].min(distance),
            reach[1].max(distance),
            reach[2].min(found.offset_right),
            reach[3].max(found.offset_right),
        ];
    };
    for triangle in triangles {
        for step in 0..=steps {
            let share = step as f64 / steps as f64;
            for (u, v) in [(share, 0.0), (0.0, share), (share, 1.0 - share)] {
                add(triangle, u, v);
            }
            add(triangle, share * 0.6, (1.0 - share) * 0.6);
        }
    }
    reach
}

/// Holds random meshes of `count` triangles, each within `size` of a point near a random line,
/// against sampling.
fn assert_as_sampled(seed: u64, count: usize, size: f64, steps: usize) {
    let mut random = Generator::new(seed);
    let model: Model = model_of([Alignment::new("Random", random.plan())]);
    let network = model.network().unwrap();
    let (line, locator) = (&network.centrelines()[0], network.locator(None).unwrap());
    let mut ifc = Ifc::empty();
    let mut expected = Vec::new();
    for _ in 0..8 {
        let on_line = line.at(random.between(0.0, line.length())).unwrap();
        let [x, y] = [on_line.x, on_line.y].map(|it| it + random.between(-8.0, 8.0));
        let mut point = || [x, y, 0.0].map(|it| it + random.between(-size, size));
        let triangles = Vec::from_iter((0..count).map(|_| [point(), point(), point()]));
        let corners = Vec::from_iter((0..count).map(|it| [3 * it, 3 * it + 1, 3 * it + 2]));
        let item = mesh(&mut ifc, triangles.as_flattened(), &corners);
        product(&mut ifc, "Random", &item);
        let heights = || triangles.as_flattened().iter().map(|point| point[2]);
        let heights = [
            heights().fold(size, f64::min),
            heights().fold(-size, f64::max),
        ];
        expected.push((sampled(&locator, &triangles, steps), heights));
    }
    let extents = measured(&ifc, model.clone());
    assert_eq!(extents.rows.len(), expected.len());
    for (found, (reach, heights)) in extents.rows.iter().zip(expected) {
        assert_reach(found, reach);
        assert_near([found.min_z, found.max_z], heights, 1e-8);
    }
}

#[test]
fn large_triangles_reach_as_far_as_dense_samples() {
    for seed in 0..12 {
        assert_as_sampled(seed, 2, 70.0, 300);
    }
}

#[test]
fn small_detailed_meshes_reach_as_far_as_dense_samples() {
    for seed in 0..8 {
        assert_as_sampled(seed, 60, if seed % 2 == 0 { 0.4 } else { 2.5 }, 10);
    }
}

#[test]
fn a_detailed_panel_is_nearest_between_its_vertices() {
    // One long edge outside the arc, and a cluster of small triangles further out.
    let mut points = vec![[-3.0, -203.0, 0.0], [4.0, -203.0, 0.0]];
    points.extend((0..100).map(|step| [0.0, -203.5 - f64::from(step) / 200.0, 1.0]));
    let triangles = Vec::from_iter((2..points.len()).map(|apex| [0, 1, apex]));
    let found = row_along(arc(), |ifc| mesh(ifc, &points, &triangles));
    let distance = |x: f64| 200.0 + 200.0 * (x / 203.0).atan();
    assert_reach(&found, [distance(-3.0), distance(4.0), 3.0, 3.995]);
}

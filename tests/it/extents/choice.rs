//! Which of several alignments a product takes, and its stations there.

use std::f64::consts::FRAC_PI_2;

use chainage::{
    Alignment, AlignmentStation, DistanceExpression, Extent, ExtentsOptions, GlobalId,
    LocatedClass, LocatedElement, Location, Model, VerticalAlignment, VerticalKind,
    VerticalSegment,
};

use super::scene::{
    NEAR, assembly, assert_reach, eastward, line, measured, measured_with, model_of, product, row,
    slab, wall,
};
use crate::support::common::assert_near;
use crate::support::step_text::Ifc;

/// [`eastward`], a line 5 m to its left, and one that crosses both at x = 300.
fn tracks() -> Model {
    model_of([
        eastward(),
        line("Left", [0.0, 5.0], 0.0, &[(1000.0, 0.0)]),
        line("Across", [300.0, -100.0], FRAC_PI_2, &[(200.0, 0.0)]),
    ])
}

#[test]
fn a_product_takes_the_nearest_line_as_a_whole() {
    let mut ifc = Ifc::empty();
    let items = [
        ("Lower", slab(&mut ifc, [10.0, 0.9], [20.0, 4.0], 0.0)),
        ("Upper", slab(&mut ifc, [10.0, 1.1], [20.0, 4.0], 0.0)),
        ("Crossed", wall(&mut ifc, &[[250.0, -8.0], [350.0, -8.0]])),
        ("Deck", slab(&mut ifc, [297.0, -30.0], [305.0, 30.0], 6.0)),
    ];
    for (name, item) in &items {
        product(&mut ifc, name, item);
    }
    let extents = measured(&ifc, tracks());
    let taken = extents.rows.iter().map(|row| &row.alignment_name);
    assert_eq!(Vec::from_iter(taken), ["East", "Left", "East", "Across"]);
    assert_reach(row(&extents, "Lower"), [10.0, 20.0, -4.0, -0.9]);
    assert_reach(row(&extents, "Upper"), [10.0, 20.0, 1.0, 3.9]);
    assert_reach(row(&extents, "Deck"), [70.0, 130.0, -3.0, 5.0]);

    let named = ExtentsOptions::default().with_along(tracks());
    let named = measured_with(&ifc, &named.with_alignment("left"));
    assert_reach(row(&named, "Deck"), [297.0, 305.0, -25.0, 35.0]);
}

#[test]
fn a_small_detailed_product_takes_the_line_nearest_to_its_middle() {
    let mut ifc = Ifc::empty();
    for start in [1.4, 1.6] {
        let path = (0..=100).map(|step| [50.0, start + f64::from(step) / 50.0]);
        let item = wall(&mut ifc, &Vec::from_iter(path));
        product(&mut ifc, "Sleeper", &item);
    }
    let extents = measured(&ifc, tracks());
    assert_reach(&extents.rows[0], [50.0, 50.0, -3.4, -1.4]);
    assert_reach(&extents.rows[1], [50.0, 50.0, 1.4, 3.4]);
}

#[test]
fn the_right_one_of_very_many_lines_is_found() {
    let sidings = (0..60).map(|index| {
        let start = [400.0, 20.0 + f64::from(index)];
        line(&format!("Siding {index}"), start, 0.0, &[(50.0, 0.0)])
    });
    let mut ifc = Ifc::empty();
    let item = wall(&mut ifc, &[[0.0, 2.0], [850.0, 2.0], [850.0, 100.0]]);
    product(&mut ifc, "Fence", &item);
    let extents = measured(&ifc, model_of(sidings.chain([eastward()])));
    assert_eq!(extents.rows[0].alignment_name, "East");
}

#[test]
fn an_assembly_takes_one_line_though_its_parts_take_two() {
    let mut ifc = Ifc::empty();
    let large = slab(&mut ifc, [10.0, -2.0], [40.0, 1.0], 0.0);
    let small = slab(&mut ifc, [45.0, 5.0], [46.0, 6.0], 3.0);
    let parts = [("Large", large), ("Small", small)].map(|(name, it)| product(&mut ifc, name, &it));
    let inner = assembly(&mut ifc, "Inner", &[&parts[0], &parts[1]]);
    assembly(&mut ifc, "Outer", &[&inner]);
    let extents = measured(&ifc, tracks());
    assert_eq!(row(&extents, "Small").alignment_name, "Left");
    for sum in ["Inner", "Outer"].map(|name| row(&extents, name)) {
        assert_eq!(sum.alignment_name, "East");
        assert_reach(sum, [10.0, 46.0, -6.0, 2.0]);
        assert_eq!([sum.min_z, sum.max_z], [0.0, 3.0]);
    }
}

fn level_child(parent: &Alignment, name: &str, height: f64) -> Alignment {
    let kind = VerticalKind::ConstantGradient;
    let level = VerticalSegment::new(kind, 0.0, 1000.0, height, [0.0; 2]);
    let mut child = parent.clone();
    child.global_id = GlobalId::from_name(name);
    child.name = Some(name.into());
    child.parent = Some(parent.global_id);
    child.horizontal = None;
    child.main_vertical = Some(VerticalAlignment::new(vec![level]));
    child
}

#[test]
fn of_children_that_share_a_plan_the_nearest_in_height_is_taken() {
    let mut parent = eastward();
    parent.start_station = Some(5000.0);
    let children = [("Low", 10.0), ("High", 18.0)].map(|(it, z)| level_child(&parent, it, z));
    let mut ifc = Ifc::empty();
    for (name, z) in [("Road", 11.0), ("Deck", 17.0)] {
        let item = slab(&mut ifc, [10.0, -2.0], [40.0, 1.0], z);
        product(&mut ifc, name, &item);
    }
    let extents = measured(&ifc, model_of([parent].into_iter().chain(children)));
    let taken = extents
        .rows
        .iter()
        .map(|row| (&*row.alignment_name, row.station));
    assert_eq!(Vec::from_iter(taken), [("Low", 5010.0), ("High", 5010.0)]);
}

/// The stations of a slab from `from` to `to`, on a line that starts at station 1,000 and has
/// `mark` at the distance 100.
fn stations(mark: AlignmentStation, from: f64, to: f64) -> [f64; 4] {
    let mut model = model_of([eastward()]);
    model.alignments[0].start_station = Some(1000.0);
    let place = Location::At(DistanceExpression::absolute(100.0));
    let (class, along) = (LocatedClass::AlignmentStation(mark), eastward().global_id);
    let referent = LocatedElement::new("Mark", class, along, place);
    model.located_elements.push(referent);
    let mut ifc = Ifc::empty();
    let item = slab(&mut ifc, [from, 1.0], [to, 2.0], 0.0);
    product(&mut ifc, "Slab", &item);
    let found: &Extent = &measured(&ifc, model).rows[0];
    [
        found.station,
        found.to_station,
        found.min_station,
        found.max_station,
    ]
}

#[test]
fn stations_follow_equations() {
    let back = AlignmentStation::new(1050.0);
    assert_near(
        stations(back, 90.0, 120.0),
        [1090.0, 1070.0, 1050.0, 1100.0],
        NEAR,
    );
    let ahead = AlignmentStation::new(2000.0);
    assert_near(
        stations(ahead, 90.0, 120.0),
        [1090.0, 2020.0, 1090.0, 2020.0],
        NEAR,
    );
    // A product that ends or starts at the equation has none of the other side's stations.
    assert_near(
        stations(ahead, 90.0, 100.0002),
        [1090.0, 1100.0, 1090.0, 1100.0],
        NEAR,
    );
    assert_near(
        stations(ahead, 99.9998, 110.0),
        [2000.0, 2010.0, 2000.0, 2010.0],
        NEAR,
    );
}

#[test]
fn falling_stations_go_with_their_distances() {
    let mut falling = AlignmentStation::new(900.0);
    falling.decreasing = true;
    assert_near(
        stations(falling, 20.0, 150.0),
        [980.0, 850.0, 850.0, 980.0],
        NEAR,
    );
}

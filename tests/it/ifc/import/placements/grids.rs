//! Grid placements, under an alignment and under a linear placement.

use crate::ifc::import::probes::{point, position};
use crate::support::common::*;
use crate::support::step_text::Ifc;

/// A grid at `placement` with two axes, each a curve and its SameSense. Returns the axes.
fn grid(file: &mut Ifc, placement: &str, axes: [(&str, &str); 2]) -> String {
    let [u, v] = axes.map(|(curve, sense)| file.add(&format!("IFCGRIDAXIS($,{curve},{sense})")));
    file.rooted("IFCGRID", &format!("$,$,$,{placement},$,({u}),({v}),$,$"));
    format!("{u},{v}")
}

fn crossing(file: &mut Ifc, axes: &str, offsets: &str) -> String {
    file.add(&format!("IFCVIRTUALGRIDINTERSECTION(({axes}),({offsets}))"))
}

/// A grid at (1000, 2000, 30), whose first axis is x = 5 northwards and whose second y = 7
/// westwards.
fn square_grid(file: &mut Ifc) -> String {
    let placement = file.local("$", "1000.,2000.,30.", "1.,0.,0.");
    let north = file.polyline(&["5.,0.", "5.,4."]);
    let east = file.polyline(&["0.,7.", "20.,7."]);
    grid(file, &placement, [(&north, ".T."), (&east, ".F.")])
}

/// Where the alignment starts, which is at (100, 200, 10) in its own coordinates.
fn start_on(mut file: Ifc, placement: &str) -> [f64; 3] {
    let placement = file.add(&format!("IFCGRIDPLACEMENT({placement})"));
    let parent = format!("#10=IFCLOCALPLACEMENT({placement}");
    file.edit("#10=IFCLOCALPLACEMENT($", &parent);
    point(&file.text(), "Line", 0.0)
}

#[test]
fn offsets_are_to_the_left_of_each_axis_and_the_first_axis_gives_the_facing() {
    let mut file = Ifc::straight();
    let axes = square_grid(&mut file);
    // The crossing is at (4, 5, 3) in the grid.
    let at = crossing(&mut file, &axes, "1.,2.,3.");
    let start = start_on(file.clone(), &format!("$,{at},$"));
    assert_near(start, [804.0, 2105.0, 43.0], 1e-9);

    let east = file.direction("2.,0.");
    let start = start_on(file.clone(), &format!("$,{at},{east}"));
    assert_near(start, [1104.0, 2205.0, 43.0], 1e-9);

    let west = crossing(&mut file, &axes, "9.,2.");
    let start = start_on(file, &format!("$,{at},{west}"));
    assert_near(start, [904.0, 1805.0, 43.0], 1e-9);
}

#[test]
fn an_edition_with_no_placement_rel_to_finds_the_grid_by_its_axes() {
    let mut file = Ifc::older_straight().labelled("IFC4X1");
    let axes = square_grid(&mut file);
    let at = crossing(&mut file, &axes, "1.,2.,3.");
    let start = start_on(file, &format!("{at},$"));
    assert_near(start, [804.0, 2105.0, 43.0], 1e-9);
}

#[test]
fn a_radial_grid_on_a_linear_placement_locates_its_products() {
    // The grid's x axis points north from (100, 300).
    let mut file = Ifc::straight();
    let linear = file.linear(100.0, "$,$,$", "#25");
    let circle = file.add("IFCCIRCLE(#3,6.)");
    let wider = file.add(&format!("IFCOFFSETCURVE2D({circle},-5.,.F.)"));
    let ray = file.polyline(&["0.,0.", "-9.,12."]);
    let axes = grid(&mut file, &linear, [(&wider, ".T."), (&ray, ".T.")]);
    let at = crossing(&mut file, &axes, "1.,0.");
    let placement = file.add(&format!("IFCGRIDPLACEMENT({linear},{at},$)"));
    file.product("IFCCOLUMN", "C", &placement);
    let column = position(&file.text(), "C");
    assert_near(column.frame.origin, [92.0, 294.0, 0.0], 1e-8);
    assert_near(column.frame.x_axis, [0.6, -0.8, 0.0], 1e-8);
    assert_near([column.distance], [100.0], 1e-9);
}

#[test]
fn parallel_axes_are_refused() {
    let mut file = Ifc::straight();
    let [a, b] = [["0.,0.", "9.,0."], ["0.,1.", "9.,1."]].map(|points| file.polyline(&points));
    let axes = grid(&mut file, "$", [(&a, ".T."), (&b, ".T.")]);
    let at = crossing(&mut file, &axes, "0.,0.");
    file.edit(
        "#10=IFCLOCALPLACEMENT($,#4)",
        &format!("#10=IFCGRIDPLACEMENT($,{at},$)"),
    );
    let error = try_read(file.text()).err().unwrap();
    assert!(error.to_string().contains("do not cross"), "{error}");
}

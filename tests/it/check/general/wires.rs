//! The points of polylines, polygons and indexed curves.

use super::scenario::{coarse, coordinates, listed, points, rule, shown};

/// The `entity` #30 through `corners`, which are numbered from 100, in the order of `positions`.
fn through(entity: &str, corners: &[[f64; 2]], positions: impl Iterator<Item = usize>) -> String {
    let list = listed(positions, |position| format!("#{}", 100 + position));
    format!("#30={entity}(({list}));{}", points(100, corners))
}

pub fn polyline(corners: &[[f64; 2]]) -> String {
    through("IFCPOLYLINE", corners, 0..corners.len())
}

pub fn closed_polyline(corners: &[[f64; 2]]) -> String {
    through("IFCPOLYLINE", corners, (0..corners.len()).chain([0]))
}

pub fn indexed(corners: &[[f64; 2]], segments: &str) -> String {
    let list = listed(corners.iter().copied(), coordinates);
    format!("#30=IFCINDEXEDPOLYCURVE(#31,{segments},$);#31=IFCCARTESIANPOINTLIST2D(({list}),$);")
}

#[test]
fn no_two_points_of_a_polyline_or_a_polygon_coincide() {
    let [a, b, c, d] = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
    let polygon = |corners: &[[f64; 2]]| through("IFCPOLYLOOP", corners, 0..corners.len());
    rule("GEM111")
        .passes(&polygon(&[a, b, c]))
        .fails(
            &polygon(&[a, b, c, a]),
            "points 1 and 4 both at (0.000, 0.000)",
        )
        .passes(&polyline(&[a, b, c]))
        .fails(&polyline(&[a, b, c, [1.0, 9e-6], d]), "points 2 and 4")
        .passes(&polyline(&[a, b, c, [1.0, 2e-5], d]))
        .passes(&closed_polyline(&[a, b, c]))
        .fails(&closed_polyline(&[a, b, b, c]), "points 2 and 3")
        .fails(
            &polyline(&[a, b, c, a]),
            "ends with #103, a copy of its start #100",
        );
}

#[test]
fn a_long_polyline_is_searched_as_a_short_one_is() {
    let mut corners: Vec<[f64; 2]> = (0..300).map(|step| [f64::from(step), 0.0]).collect();
    rule("GEM111").passes(&polyline(&corners));
    corners.push([20.000_006, 0.000_006]);
    rule("GEM111").fails(&polyline(&corners), "points 21 and 301");
}

#[test]
fn the_precision_is_that_of_the_context_that_a_curve_is_used_in() {
    let line = polyline(&[[0.0, 0.0], [0.005, 0.0], [1.0, 1.0]]);
    let fine = "#23=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Plan',2,1.E-4,#4,$);\
                #24=IFCSHAPEREPRESENTATION(#23,'Axis','Curve2D',(#30));";
    rule("GEM111")
        .passes(&shown(&line))
        .fails(&coarse(&shown(&line)), "within 0.01")
        .passes(&coarse(&line))
        .passes(&coarse(&(line.clone() + fine)))
        .fails(&coarse(&shown(&(line + fine))), "within 0.01");
}

#[test]
fn no_points_in_a_row_of_an_indexed_curve_coincide() {
    let corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 1e-6], [0.0, 1.0]];
    rule("GEM112")
        .fails(&indexed(&corners, "$"), "in a row at (1.000, 0.000)")
        .fails(&indexed(&corners, "(IFCARCINDEX((1,2,3)))"), "in a row")
        .passes(&indexed(&corners, "(IFCLINEINDEX((1,2,4,3,1)))"))
        .passes(&indexed(&corners, "(IFCLINEINDEX((1,2,0,9)))"));
}

#[test]
fn the_points_of_an_arc_are_not_in_a_line() {
    let arc = |rise| {
        indexed(
            &[[0.0, 0.0], [5.0, rise], [10.0, 0.0]],
            "(IFCARCINDEX((1,2,3)))",
        )
    };
    rule("GEM113")
        .passes(&arc(2e-5))
        .fails(&arc(9e-6), "are in a line")
        .fails(&coarse(&shown(&arc(0.009))), "within 0.01")
        .passes(&arc(0.0).replace("ARCINDEX", "LINEINDEX"));
}

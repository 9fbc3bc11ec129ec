//! Face sets, B-reps and surface models.

use super::notation::{
    CHORDS, assert_bounds, assert_bounds_in, distance_from_origin, in_millimetres_and_degrees,
};
use crate::support::common::assert_near;
use crate::support::step_text::Ifc;

const POINTS: &str = "<IFCCARTESIANPOINTLIST3D(((0,0,0),(4,0,1),(0,3,2),(90,90,90),(5,5,-1)),$)>";
const FIRST_THREE: [f64; 6] = [0.0, 4.0, 0.0, 3.0, 0.0, 2.0];

fn poly_bound(points: &str) -> String {
    let points = Vec::from_iter(points.split(' ').map(|point| format!("<P {point}>")));
    format!("<IFCFACEBOUND(<IFCPOLYLOOP(({}))>,.T.)>", points.join(","))
}

#[test]
fn a_point_that_no_triangle_names_does_not_count() {
    for rest in ["$,$,((1,2,3)),$", "((0,0,1.)),.F.,((1,2,3))/* ( */,$"] {
        let set = format!("<IFCTRIANGULATEDFACESET({POINTS},{rest})>");
        assert_bounds(&set, FIRST_THREE);
    }
}

#[test]
fn pn_index_renumbers_the_points() {
    let expected = [0.0, 5.0, 0.0, 5.0, -1.0, 2.0];
    let triangles = format!("<IFCTRIANGULATEDFACESET({POINTS},$,$,((1,2,3)),(5,2,3))>");
    assert_bounds(&triangles, expected);
    let face = "<IFCINDEXEDPOLYGONALFACE((1,2,3))>";
    let polygons = format!("<IFCPOLYGONALFACESET({POINTS},$,({face}),(5,2,3))>");
    assert_bounds(&polygons, expected);
}

#[test]
fn the_normal_index_of_early_ifc4_is_no_pn_index() {
    let points = "<IFCCARTESIANPOINTLIST3D(((0,0,0),(4,0,1),(0,3,2)))>";
    let set = format!("<IFCTRIANGULATEDFACESET({points},((0,0,1)),$,((1,2,3)),((1,1,1)))>");
    assert_bounds_in(Ifc::empty().labelled("IFC4"), &set, FIRST_THREE);
}

#[test]
fn holes_and_voids_of_a_terrain_do_not_count() {
    let triangles = "((2,3,4),(1,2,3),(2,3,5))";
    let network =
        format!("<IFCTRIANGULATEDIRREGULARNETWORK({POINTS},$,.F.,{triangles},$,(-1,3,-2))>");
    assert_bounds(&network, FIRST_THREE);
}

#[test]
fn coordinates_are_in_the_files_unit() {
    let points = "<IFCCARTESIANPOINTLIST3D(((0,0,0),(4000,0,1000),(0,3000,2000)),('a','b','c'))>";
    let set = format!("<IFCTRIANGULATEDFACESET({points},$,$,((1,2,3)),$)>");
    assert_bounds_in(in_millimetres_and_degrees(), &set, FIRST_THREE);
}

#[test]
fn a_face_covers_its_inside_but_not_its_holes_or_bays() {
    let points = "<IFCCARTESIANPOINTLIST3D(((-9,-9,0),(9,-9,0),(9,9,0),(-9,9,0),\
                  (-3,-3,0),(3,-3,0),(3,3,0),(-3,3,0)),$)>";
    let faces = [
        ("IFCINDEXEDPOLYGONALFACE((1,2,3,4))", 0.0),
        (
            "IFCINDEXEDPOLYGONALFACEWITHVOIDS((1,2,3,4),((5,6,7,8)))",
            3.0,
        ),
        ("IFCINDEXEDPOLYGONALFACE((1,2,6,5,8,7,3,4))", 3.0),
    ];
    for (face, clear) in faces {
        let set = format!("<IFCPOLYGONALFACESET({points},$,(<{face}>),$)>");
        assert_near([distance_from_origin(&set)], [clear], 2.0 * CHORDS);
    }
}

#[test]
fn the_largest_bound_of_a_face_is_its_outline() {
    let hole = poly_bound("-2,-2,0 2,-2,0 2,2,0 -2,2,0");
    let outline = poly_bound("-9,-9,0 9,-9,0 9,9,0 -9,9,0");
    let brep = format!("<IFCFACETEDBREP(<IFCCLOSEDSHELL((<IFCFACE(({hole},{outline}))>))>)>");
    assert_near([distance_from_origin(&brep)], [2.0], 2.0 * CHORDS);
}

#[test]
fn breps_and_surface_models_are_read_in_every_edition() {
    let face = format!("<IFCFACE(({}))>", poly_bound("0,0,0 4,0,1 0,3,2"));
    let items = [
        format!("<IFCFACETEDBREP(<IFCCLOSEDSHELL(({face}))>)>"),
        format!("<IFCSHELLBASEDSURFACEMODEL((<IFCOPENSHELL(({face}))>))>"),
        format!("<IFCFACEBASEDSURFACEMODEL((<IFCCONNECTEDFACESET(({face}))>))>"),
        face,
    ];
    for edition in ["IFC2X3", "IFC4", "IFC4X3_RC1", "IFC4X3", "IFC4X3_ADD2"] {
        for item in &items {
            assert_bounds_in(Ifc::empty().labelled(edition), item, FIRST_THREE);
        }
    }
}

/// A face of one edge from (2, 0, 0) to (-2, 0, 0), on `surface`.
fn one_edge(geometry: &str, same_sense: &str, surface: &str) -> String {
    let ends = "<IFCVERTEXPOINT(<P 2,0,0>)>,<IFCVERTEXPOINT(<P -2,0,0>)>";
    let edge = format!("<IFCORIENTEDEDGE(*,*,<IFCEDGECURVE({ends},{geometry},{same_sense})>,.F.)>");
    let bound = format!("<IFCFACEOUTERBOUND(<IFCEDGELOOP(({edge}))>,.T.)>");
    format!("<IFCADVANCEDBREP(<IFCCLOSEDSHELL((<IFCADVANCEDFACE(({bound}),{surface},.T.)>))>)>")
}

#[test]
fn an_edge_follows_its_curve_between_its_vertices() {
    let parabola = "<IFCBSPLINECURVEWITHKNOTS(2,(<P 4,-3,0>,<P 0,5,0>,<P -4,-3,0>),\
                    .UNSPECIFIED.,.F.,.F.,(3,3),(0,1),.UNSPECIFIED.)>";
    let trimmed = "<IFCTRIMMEDCURVE(<IFCCIRCLE(#4,2)>,(<P 2,0,0>),(<P -2,0,0>),.F.,.CARTESIAN.)>";
    let cases = [
        ("<IFCCIRCLE(#4,2)>", ".T.", [0.0, 2.0]),
        ("<IFCCIRCLE(#4,2)>", ".F.", [-2.0, 0.0]),
        ("<IFCELLIPSE(#4,2,5)>", ".T.", [0.0, 5.0]),
        (
            "<IFCLINE(<P 9,0,0>,<IFCVECTOR(<D 1,0,0>,1)>)>",
            ".F.",
            [0.0, 0.0],
        ),
        ("<PATH -4,-1,0 0,1,0 4,-1,0>", ".F.", [0.0, 1.0]),
        (
            "<IFCSURFACECURVE(<IFCCIRCLE(#4,2)>,(),.CURVE3D.)>",
            ".T.",
            [0.0, 2.0],
        ),
        (parabola, ".T.", [0.0, 1.0]),
        (trimmed, ".T.", [-2.0, 0.0]),
    ];
    for (geometry, same_sense, [least, most]) in cases {
        for surface in ["<IFCPLANE(#4)>", "<IFCCYLINDRICALSURFACE(#4,2)>"] {
            let brep = one_edge(geometry, same_sense, surface);
            assert_bounds(&brep, [-2.0, 2.0, least, most, 0.0, 0.0]);
        }
    }
}

#[test]
fn an_edge_that_ends_where_it_starts_is_a_whole_circle() {
    let brep = one_edge("<IFCCIRCLE(#4,2)>", ".T.", "<IFCPLANE(#4)>").replace("P -2,", "P 2,");
    assert_bounds(&brep, [-2.0, 2.0, -2.0, 2.0, 0.0, 0.0]);
    assert_near([distance_from_origin(&brep)], [0.0], 2.0 * CHORDS);
}

#[test]
fn a_bounded_plane_lies_on_its_basis() {
    let plane = "<IFCPLANE(<IFCAXIS2PLACEMENT3D(<P 1,1,1>,<D 0,-1,0>,<D 1,0,0>)>)>";
    let expected = [1.0, 5.0, 1.0, 1.0, 1.0, 4.0];
    let bounded = format!("<IFCCURVEBOUNDEDPLANE({plane},<PATH 0,0 4,0 0,3 0,0>,())>");
    assert_bounds(&bounded, expected);
    let trimmed = format!("<IFCRECTANGULARTRIMMEDSURFACE({plane},0,0,4,3,.T.,.T.)>");
    assert_bounds(&trimmed, expected);
}

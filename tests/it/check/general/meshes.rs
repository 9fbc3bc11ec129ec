//! Shells and face sets, mostly of one tetrahedron.

use super::scenario::{IFC2X3, coarse, coordinates, listed, points, rule, shown};

const CORNERS: [[f64; 3]; 4] = [
    [0.0, 0.0, 0.0],
    [1.0, 0.0, 0.0],
    [0.0, 1.0, 0.0],
    [0.0, 0.0, 1.0],
];

/// Each seen from outside, with the corners counted from 1.
const FACES: [&[usize]; 4] = [&[1, 3, 2], &[1, 2, 4], &[2, 3, 4], &[3, 1, 4]];

const TURNED_FACE: [&[usize]; 4] = [&[1, 2, 3], FACES[1], FACES[2], FACES[3]];

/// The Brep #30 with the shell #31. Face n is #200 + n, with the bound #300 + n and the loop
/// #400 + n.
fn brep(corners: &[[f64; 3]], faces: &[&[usize]]) -> String {
    let list = listed(0..faces.len(), |face| format!("#{}", 200 + face));
    let mut records = format!("#30=IFCFACETEDBREP(#31);#31=IFCCLOSEDSHELL(({list}));");
    for (face, ring) in (200..).zip(faces) {
        let (bound, polygon) = (face + 100, face + 200);
        let ring = listed(ring.iter(), |corner| format!("#{}", 100 + corner));
        records += &format!(
            "#{face}=IFCFACE((#{bound}));#{bound}=IFCFACEOUTERBOUND(#{polygon},.T.);\
             #{polygon}=IFCPOLYLOOP(({ring}));"
        );
    }
    records + &points(101, corners)
}

fn indices(ring: &[usize]) -> String {
    format!("({})", listed(ring, usize::to_string))
}

fn point_list(corners: &[[f64; 3]]) -> String {
    let list = listed(corners.iter().copied(), coordinates);
    format!("#31=IFCCARTESIANPOINTLIST3D(({list}),$);")
}

fn triangulated(corners: &[[f64; 3]], faces: &[&[usize]]) -> String {
    let list = listed(faces.iter().copied(), indices);
    format!("#30=IFCTRIANGULATEDFACESET(#31,$,.T.,({list}),$);") + &point_list(corners)
}

fn polygonal(corners: &[[f64; 3]], faces: &[&[usize]]) -> String {
    let list = listed(0..faces.len(), |face| format!("#{}", 200 + face));
    let mut records = format!("#30=IFCPOLYGONALFACESET(#31,.T.,({list}),$);");
    for (id, ring) in (200..).zip(faces) {
        records += &format!("#{id}=IFCINDEXEDPOLYGONALFACE({});", indices(ring));
    }
    records + &point_list(corners)
}

#[test]
fn two_faces_meet_at_each_edge_of_a_closed_mesh() {
    let with_fin = [&FACES[..], &[&[1, 2, 5], &[2, 1, 5]]].concat();
    let with_copy = [&CORNERS[..], &[[0.0, 0.0, 1.0]]].concat();
    let with_tip = [&CORNERS[..], &[[0.0, -1.0, 0.0]]].concat();
    for mesh in [brep, triangulated, polygonal] {
        rule("GEM001")
            .passes(&mesh(&CORNERS, &FACES))
            .passes(&mesh(
                &with_copy,
                &[FACES[0], FACES[1], FACES[2], &[3, 1, 5]],
            ))
            .fails(
                &mesh(&CORNERS, &FACES[1..]),
                "only one face (the first of 3 such faults)",
            )
            .fails(&mesh(&CORNERS, &TURNED_FACE), "in the same direction")
            .fails(
                &mesh(&with_tip, &with_fin),
                "(1.000, 0.000) belongs to 4 faces",
            );
    }
}

#[test]
fn only_what_claims_to_be_closed_has_to_be() {
    let open = brep(&CORNERS, &FACES[1..]);
    let as_void = open.replace("IFCFACETEDBREP(#31)", "IFCFACETEDBREPWITHVOIDS($,(#31))");
    rule("GEM001")
        .passes(&open.replace("IFCFACETEDBREP(#31)", "IFCSHELLBASEDSURFACEMODEL((#31))"))
        .passes(&triangulated(&CORNERS, &FACES[1..]).replace(".T.", "$"))
        .passes(&polygonal(&CORNERS, &FACES[1..]).replace(".T.", ".F."))
        .fails(&as_void, "only one face")
        .under(IFC2X3)
        .fails(&as_void, "only one face");
}

#[test]
fn a_bound_may_turn_its_loop_and_indices_may_lead_through_a_list() {
    let turned_back = brep(&CORNERS, &TURNED_FACE).replace("(#400,.T.)", "(#400,.F.)");
    let through_list = triangulated(&CORNERS, &[FACES[0], FACES[1], FACES[2], &[3, 1, 5]]);
    rule("GEM001")
        .passes(&turned_back)
        .passes(&through_list.replace(")),$);#31", ")),(1,2,3,4,4));#31"))
        .fails(
            &through_list.replace(")),$);#31", ")),(1,2,3,4,2));#31"),
            "has to be closed",
        );
}

/// A triangle in the base of the tetrahedron, as the corners 5 to 7.
fn with_inner_triangle(height: f64) -> Vec<[f64; 3]> {
    [
        &CORNERS[..],
        &[[0.1, 0.1, 0.0], [0.1, 0.4, 0.0], [0.4, 0.1, height]],
    ]
    .concat()
}

/// Gives the base of a `brep` a hole that is the inner triangle.
fn with_hole(records: &str) -> String {
    records.replace("IFCFACE((#300))", "IFCFACE((#500,#300))")
        + "#500=IFCFACEBOUND(#501,.F.);#501=IFCPOLYLOOP((#105,#106,#107));"
}

#[test]
fn the_edges_of_holes_count() {
    let plugged = [&FACES[..], &[&[5, 6, 7]]].concat();
    let corners = with_inner_triangle(0.0);
    let indexed = |faces| {
        polygonal(&corners, faces).replace("FACE((1,3,2))", "FACEWITHVOIDS((1,3,2),((7,6,5)))")
    };
    rule("GEM001")
        .passes(&with_hole(&brep(&corners, &plugged)))
        .fails(&with_hole(&brep(&corners, &FACES)), "only one face")
        .passes(&indexed(&plugged))
        .fails(&indexed(&FACES), "only one face");
}

#[test]
fn the_faces_of_a_shell_hang_together() {
    let corners = with_inner_triangle(0.0);
    let apart = brep(&corners, &[FACES[0], &[5, 6, 7]]);
    rule("BRP002")
        .passes(&brep(&CORNERS, &FACES))
        .passes(&brep(&corners, &[FACES[0], &[3, 6, 7]]))
        .passes(&with_hole(&apart))
        .fails(
            &apart,
            "is in 2 pieces: no faces lead from (0.000, 0.000) to (0.100, 0.100)",
        )
        .fails(&apart.replace("CLOSEDSHELL", "OPENSHELL"), "2 pieces");
}

#[test]
fn loops_of_edges_join_faces_as_polygons_do() {
    let with_edges = |from: u32| {
        let edges = format!(
            "IFCEDGELOOP((#500,#501));#500=IFCORIENTEDEDGE(*,*,#502,.T.);\
             #501=IFCORIENTEDEDGE(*,*,#502,.F.);#502=IFCEDGE(#503,#504);\
             #503=IFCVERTEXPOINT(#105);#504=IFCVERTEXPOINT(#{from})"
        );
        brep(&with_inner_triangle(0.0), &[FACES[0], &[5]]).replace("IFCPOLYLOOP((#105))", &edges)
    };
    rule("BRP002")
        .passes(&with_edges(101))
        .fails(&with_edges(106), "2 pieces");
}

#[test]
fn a_face_is_flat_within_the_precision() {
    // With one corner lifted, each corner of a square is a quarter of the lift from its plane.
    let warped = |lift: f64| {
        let (east, north) = (500_000.0, 6_000_000.0);
        let corners = [
            [0.0, 0.0, 0.0],
            [1.0, 0.0, 0.0],
            [1.0, 1.0, lift],
            [0.0, 1.0, 0.0],
        ];
        brep(
            &corners.map(|[x, y, z]| [x + east, y + north, z]),
            &[&[1, 2, 3, 4]],
        )
    };
    let with_surface = warped(0.1).replace("IFCFACE((#300))", "IFCFACESURFACE((#300),$,.T.)");
    rule("BRP003")
        .passes(&warped(3.9e-5))
        .fails(&warped(4.1e-5), "is not flat")
        .fails(&warped(0.02), "is 0.00500 from its plane")
        .passes(&coarse(&shown(&warped(0.02))))
        .passes(&with_surface)
        .passes(&with_hole(&brep(&with_inner_triangle(0.0), &FACES)))
        .fails(
            &with_hole(&brep(&with_inner_triangle(0.5), &FACES)),
            "(0.400, 0.100, 0.500) is 0.500",
        );
}

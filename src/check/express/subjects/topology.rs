//! Edges, loops, faces and the solids that they bound.

use crate::check::express::demand::RecordDemand::{AtMostOne, Excludes, Is, Other, SameDimension};
use crate::check::express::demand::{RecordDemand, RecordRow};
use crate::check::express::peer::Peer;
use crate::check::express::record::JudgedRecord;

const VERTEX_ADVICE: &str = "let neighbouring edges share one vertex, and see to their Orientation";

const JOINED_EDGES: RecordDemand = Other(
    edges_join,
    "Each edge starts at the vertex where the one before it ends.",
    VERTEX_ADVICE,
);

const EDGE_CURVES: &[&str] = &["IfcLine", "IfcConic", "IfcPolyline", "IfcBSplineCurve"];

pub(super) const ROWS: &[RecordRow] = &[
    (
        "IfcAdvancedBrep.HasAdvancedFaces",
        Other(
            outer_faces_are_advanced,
            "Every face of the outer shell is an IfcAdvancedFace.",
            "give each face a surface, or make the solid an IfcFacetedBrep",
        ),
    ),
    (
        "IfcAdvancedBrepWithVoids.VoidsHaveAdvancedFaces",
        Other(
            voids_have_a_plain_face,
            "As the schema has it, against its evident intent: no void has only advanced faces.",
            "the published rule is inverted, so ignore it unless a validator has to pass the file",
        ),
    ),
    (
        "IfcAdvancedFace.ApplicableEdgeCurves",
        Other(
            edge_curves_are_simple,
            "Every edge runs along a line, a conic, a polyline or a B-spline.",
            "refer to the untrimmed curve, since the vertices bound the edge",
        ),
    ),
    (
        "IfcAdvancedFace.ApplicableSurface",
        Is(
            "FaceSurface",
            &[
                "IfcElementarySurface",
                "IfcSweptSurface",
                "IfcBSplineSurface",
            ],
        ),
    ),
    (
        "IfcAdvancedFace.RequiresEdgeCurve",
        Other(
            edges_have_curves,
            "Every edge is an IfcEdgeCurve.",
            "give the edge its curve",
        ),
    ),
    (
        "IfcEdgeLoop.IsClosed",
        Other(
            loop_closes,
            "The last edge ends at the vertex where the first starts.",
            VERTEX_ADVICE,
        ),
    ),
    ("IfcEdgeLoop.IsContinuous", JOINED_EDGES),
    (
        "IfcFace.HasOuterBound",
        AtMostOne("Bounds", &["IfcFaceOuterBound"]),
    ),
    (
        "IfcOrientedEdge.EdgeElementNotOriented",
        Excludes("EdgeElement", &["IfcOrientedEdge"]),
    ),
    ("IfcPath.IsContinuous", JOINED_EDGES),
    ("IfcPolyLoop.AllPointsSameDim", SameDimension(&["Polygon"])),
];

fn plain_face(shell: Peer<'_>) -> Option<Peer<'_>> {
    shell.search("plain face", "CfsFaces", |face| {
        !face.is_a("IfcAdvancedFace")
    })
}

fn outer_faces_are_advanced(solid: JudgedRecord<'_>) -> Option<String> {
    let face = plain_face(solid.follow("Outer")?)?;
    Some(format!(
        "has the face {face}, where an IfcAdvancedFace is needed"
    ))
}

fn voids_have_a_plain_face(solid: JudgedRecord<'_>) -> Option<String> {
    let mut voids = solid.peers("Voids");
    let void =
        voids.find(|&void| void.count("CfsFaces").is_some() && plain_face(void).is_none())?;
    Some(format!(
        "has the void {void} with only advanced faces, which the published rule refuses"
    ))
}

/// The first edge around `face` that `is_sought`, without its orientation.
fn find_edge<'a>(
    face: JudgedRecord<'a>,
    search: &'static str,
    is_sought: fn(Peer<'_>) -> bool,
) -> Option<Peer<'a>> {
    let holds_sought = |oriented: Peer<'_>| oriented.follow("EdgeElement").is_some_and(is_sought);
    face.peers("Bounds").find_map(|bound| {
        let edges = bound
            .follow("Bound")
            .filter(|own| own.is_a("IfcEdgeLoop"))?;
        edges
            .search(search, "EdgeList", holds_sought)?
            .follow("EdgeElement")
    })
}

fn edges_have_curves(face: JudgedRecord<'_>) -> Option<String> {
    let edge = find_edge(face, "bare edge", |edge| !edge.is_a("IfcEdgeCurve"))?;
    Some(format!(
        "has the edge {edge}, where an IfcEdgeCurve is needed"
    ))
}

fn edge_curves_are_simple(face: JudgedRecord<'_>) -> Option<String> {
    let edge = find_edge(face, "other curve", |edge| {
        let curve = edge.follow("EdgeGeometry");
        !edge.is_a("IfcEdgeCurve") || curve.is_some_and(|curve| !curve.is_any(EDGE_CURVES))
    })?;
    Some(format!(
        "has the edge {edge}, which is on no line, conic, polyline or B-spline"
    ))
}

/// The vertices at which an oriented edge starts and ends.
fn ends(oriented: Peer<'_>) -> [Option<Peer<'_>>; 2] {
    let edge = oriented.follow("EdgeElement");
    let [start, end] = ["EdgeStart", "EdgeEnd"].map(|name| edge?.follow(name));
    match oriented
        .value("Orientation")
        .and_then(|sense| sense.as_bool())
    {
        Some(true) => [start, end],
        Some(false) => [end, start],
        None => [None, None],
    }
}

/// How the oriented edge `after` fails to go on from `before`.
fn gap(before: Peer<'_>, after: Peer<'_>) -> Option<String> {
    let (end, start) = (ends(before)[1]?.id(), ends(after)[0]?.id());
    let (before, after) = (before.id(), after.id());
    (end != start).then(|| {
        format!("has a gap: {before} ends at the vertex {end}, but {after} starts at {start}")
    })
}

fn edges_join(path: JudgedRecord<'_>) -> Option<String> {
    let mut pairs = path.items("EdgeList").zip(path.items("EdgeList").skip(1));
    pairs.find_map(|(before, after)| gap(path.own.resolve(before)?, path.own.resolve(after)?))
}

fn loop_closes(edges: JudgedRecord<'_>) -> Option<String> {
    let last = edges.own.resolve(edges.items("EdgeList").last()?)?;
    gap(last, edges.follow("EdgeList")?)
}

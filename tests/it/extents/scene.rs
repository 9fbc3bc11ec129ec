//! Lines, and IFC files of plain meshes to measure along them.

use std::f64::consts::PI;

use chainage::{
    Alignment, Extent, Extents, ExtentsOptions, HorizontalAlignment, HorizontalKind,
    HorizontalSegment, Model,
};

use crate::support::common::assert_near;
use crate::support::step_text::Ifc;

/// A tenth of what is promised.
pub const NEAR: f64 = 1e-3;

pub type Xyz = [f64; 3];

/// A plan of lines and arcs, each a length and a radius, which is 0 for a line.
pub fn line(name: &str, start: [f64; 2], direction: f64, parts: &[(f64, f64)]) -> Alignment {
    let kind = |radius: f64| match radius {
        0.0 => HorizontalKind::Line,
        _ => HorizontalKind::CircularArc,
    };
    let (length, radius) = parts[0];
    let first = HorizontalSegment::new(kind(radius), start, direction, length, [radius; 2]);
    let mut plan = HorizontalAlignment::new(vec![first]);
    for &(length, radius) in &parts[1..] {
        plan.append(kind(radius), length, radius).unwrap();
    }
    Alignment::new(name, plan)
}

/// 1,000 m along the x axis.
pub fn eastward() -> Alignment {
    line("East", [0.0, 0.0], 0.0, &[(1000.0, 0.0)])
}

/// 200 m east along the x axis, left round (200, 20), and 200 m back along y = 40.
pub fn hairpin() -> Alignment {
    let parts = [(200.0, 0.0), (20.0 * PI, 20.0), (200.0, 0.0)];
    line("Hairpin", [0.0, 0.0], 0.0, &parts)
}

pub fn model_of(alignments: impl IntoIterator<Item = Alignment>) -> Model {
    let mut model = Model::new("Lines");
    model.alignments.extend(alignments);
    model
}

fn point_list(ifc: &mut Ifc, points: &[Xyz]) -> String {
    let points = points
        .iter()
        .map(|[x, y, z]| format!("({x:.9},{y:.9},{z:.9})"));
    let points = Vec::from_iter(points).join(",");
    ifc.add(&format!("IFCCARTESIANPOINTLIST3D(({points}),$)"))
}

/// A face set, whose `triangles` count the points from 0.
pub fn mesh(ifc: &mut Ifc, points: &[Xyz], triangles: &[[usize; 3]]) -> String {
    let list = point_list(ifc, points);
    let triangles = triangles
        .iter()
        .map(|corners| corners.map(|corner| corner + 1));
    let triangles = Vec::from_iter(triangles.map(|[a, b, c]| format!("({a},{b},{c})"))).join(",");
    ifc.add(&format!(
        "IFCTRIANGULATEDFACESET({list},$,$,({triangles}),$)"
    ))
}

/// A level rectangle from one corner to the opposite one.
pub fn slab(ifc: &mut Ifc, [x0, y0]: [f64; 2], [x1, y1]: [f64; 2], z: f64) -> String {
    let corners = [[x0, y0, z], [x1, y0, z], [x1, y1, z], [x0, y1, z]];
    mesh(ifc, &corners, &[[0, 1, 2], [0, 2, 3]])
}

/// An upright strip on `path`, from height 0 to 2.
pub fn wall(ifc: &mut Ifc, path: &[[f64; 2]]) -> String {
    let points = path.iter().flat_map(|&[x, y]| [[x, y, 0.0], [x, y, 2.0]]);
    let triangles = (0..2 * path.len() - 2).map(|first| [first, first + 1, first + 2]);
    mesh(ifc, &Vec::from_iter(points), &Vec::from_iter(triangles))
}

/// A product whose body is `items`.
pub fn placed(ifc: &mut Ifc, entity: &str, name: &str, placement: &str, items: &str) -> String {
    let body = format!("IFCSHAPEREPRESENTATION(#5,'Body','Tessellation',({items}))");
    let body = ifc.add(&body);
    let shape = ifc.add(&format!("IFCPRODUCTDEFINITIONSHAPE($,$,({body}))"));
    ifc.rooted(entity, &format!("'{name}',$,$,{placement},{shape},$,$"))
}

/// A wall at the origin.
pub fn product(ifc: &mut Ifc, name: &str, items: &str) -> String {
    placed(ifc, "IFCWALL", name, "#10", items)
}

pub fn aggregate(ifc: &mut Ifc, whole: &str, parts: &[&str]) {
    let parts = parts.join(",");
    ifc.rooted("IFCRELAGGREGATES", &format!("$,$,{whole},({parts})"));
}

/// An assembly at the origin, with no shape of its own.
pub fn assembly(ifc: &mut Ifc, name: &str, parts: &[&str]) -> String {
    let whole = ifc.rooted("IFCELEMENTASSEMBLY", &format!("'{name}',$,$,#10,$,$,$,$"));
    aggregate(ifc, &whole, parts);
    whole
}

pub fn measured_with(ifc: &Ifc, options: &ExtentsOptions) -> Extents {
    let measured = options.measure_from(ifc.text().as_bytes(), "products.ifc");
    measured.unwrap()
}

pub fn measured(ifc: &Ifc, along: Model) -> Extents {
    measured_with(ifc, &ExtentsOptions::default().with_along(along))
}

/// The row of one product, which `item` makes the shape of.
pub fn row_along(line: Alignment, item: impl FnOnce(&mut Ifc) -> String) -> Extent {
    let mut ifc = Ifc::empty();
    let item = item(&mut ifc);
    product(&mut ifc, "It", &item);
    measured(&ifc, model_of([line])).rows.remove(0)
}

#[track_caller]
pub fn row<'e>(extents: &'e Extents, name: &str) -> &'e Extent {
    let mut rows = extents.rows.iter();
    rows.find(|row| row.name.as_deref() == Some(name)).unwrap()
}

pub fn names(extents: &Extents) -> Vec<&str> {
    let rows = extents.rows.iter();
    rows.map(|row| row.name.as_deref().unwrap()).collect()
}

pub fn codes(extents: &Extents) -> Vec<&str> {
    let warnings = extents.reading.report.warnings().iter();
    warnings.map(|warning| warning.code()).collect()
}

/// The least and greatest distance, and the least and greatest offset to the right.
pub fn in_plan(row: &Extent) -> [f64; 4] {
    [
        row.distance,
        row.to_distance,
        row.min_offset_right,
        row.max_offset_right,
    ]
}

#[track_caller]
pub fn assert_reach(row: &Extent, expected: [f64; 4]) {
    assert_near(in_plan(row), expected, NEAR);
}

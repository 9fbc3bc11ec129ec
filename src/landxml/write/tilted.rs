//! An alignment whose placement tilts its plan. Seen from above it has other shapes and lengths, so it is stroked.

use glam::DVec3;

use super::plan::point;
use super::{Context, equations};
use crate::error::Result;
use crate::landxml::node::Node;
use crate::model::{Basis, Curves};
use crate::report::Report;
use crate::warning::WarningCode;

/// The length in plan, and the children of the `Alignment`.
pub(super) fn write(
    context: &Context<'_>,
    curves: &Curves,
    report: &mut Report,
) -> Result<(f64, Vec<Node<'static>>)> {
    let (line, unit, tolerance) = (context.line, context.units.length, context.tolerance);
    let distances = line.stroke_distances(0.0, line.length(), tolerance)?;
    let vertices: Vec<DVec3> = distances
        .iter()
        .map(|d| curves.frame(*d, Basis::Profile).translation)
        .collect();
    let (mut geometry, mut reached, mut length) = (Node::new("CoordGeom"), vec![0.0], 0.0);
    for pair in vertices.windows(2) {
        let (from, to) = (pair[0].truncate(), pair[1].truncate());
        let element = Node::new("Line").with("length", from.distance(to) / unit);
        geometry
            .children
            .push(element.with_children([point("Start", from, unit), point("End", to, unit)]));
        length += from.distance(to);
        reached.push(length);
    }
    let written = |distance: f64| {
        let index = distances
            .partition_point(|d| *d <= distance)
            .saturating_sub(1);
        let (from, to) = (
            vertices[index],
            curves.frame(distance, Basis::Profile).translation,
        );
        reached[index] + from.truncate().distance(to.truncate())
    };
    let corner = |(distance, vertex): (&f64, &DVec3)| {
        Node::new("PVI").with_numbers([context.station(*distance), vertex.z / unit])
    };
    let design = Node::new("ProfAlign").with("name", line.alignment.object().label());
    let profile = Node::new("Profile")
        .with_children([design.with_children(reached.iter().zip(&vertices).map(corner))]);
    context.warn(
        report,
        WarningCode::Tilted,
        format_args!(
            "its placement tilts it, so straights follow it within {tolerance} m, with no cant or further profiles"
        ),
    );
    Ok((
        length,
        [geometry]
            .into_iter()
            .chain(equations(context, written))
            .chain([profile])
            .collect(),
    ))
}

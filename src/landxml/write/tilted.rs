//! An alignment whose placement tilts its plan.
//!
//! LandXML has no placements. Seen from above, a tilted alignment has other shapes and lengths, so
//! it is written as a line string in plan and in profile.

use glam::DVec3;

use super::context::AlignmentOutput;
use super::{plan, stations};
use crate::error::Result;
use crate::landxml::element::XmlElement;
use crate::model::{Basis, Curves};
use crate::report::Report;
use crate::warning::WarningCode;

/// A line string that follows an alignment. The three lists have one entry for each vertex.
pub(super) struct StrokedAlignment<'a> {
    /// The alignment's curves, placed in the file's coordinates.
    curves: &'a Curves,
    vertices: Vec<DVec3>,
    model_distances: Vec<f64>,
    /// The distances along the line string, seen from above.
    file_distances: Vec<f64>,
}

impl<'a> StrokedAlignment<'a> {
    pub(super) fn new(output: &AlignmentOutput<'_>, curves: &'a Curves) -> Result<Self> {
        let line = output.line;
        let model_distances = line.stroke_distances(0.0, line.length(), output.tolerance)?;
        let vertices = model_distances.iter().map(|at| point_at(curves, *at));
        let vertices: Vec<_> = vertices.collect();
        let mut length = 0.0;
        let mut file_distances = vec![length];
        for &[from, to] in vertices.array_windows() {
            length += distance_in_plan(from, to);
            file_distances.push(length);
        }
        Ok(Self {
            curves,
            vertices,
            model_distances,
            file_distances,
        })
    }

    /// The length in plan.
    pub(super) fn length(&self) -> f64 {
        self.file_distances.last().copied().unwrap_or(0.0)
    }

    /// The children of the `Alignment`.
    pub(super) fn write(
        &self,
        output: &AlignmentOutput<'_>,
        report: &mut Report,
    ) -> Vec<XmlElement<'static>> {
        output.warn(
            report,
            WarningCode::Tilted,
            format_args!(
                "its placement tilts it, so straights follow it within {} m, \
                 with no cant or further profiles",
                output.tolerance
            ),
        );
        let mut children = vec![self.coord_geom(output)];
        children.extend(stations::write(output, |at| self.file_distance(at)));
        children.push(self.profile(output));
        children
    }

    fn coord_geom(&self, output: &AlignmentOutput<'_>) -> XmlElement<'static> {
        let lines = self.vertices.array_windows().map(|&[from, to]| {
            XmlElement::new("Line")
                .with("length", output.length(distance_in_plan(from, to)))
                .with_children([
                    plan::point(output, "Start", from.truncate()),
                    plan::point(output, "End", to.truncate()),
                ])
        });
        XmlElement::new("CoordGeom").with_children(lines)
    }

    fn profile(&self, output: &AlignmentOutput<'_>) -> XmlElement<'static> {
        let mut design = XmlElement::new("ProfAlign").with("name", output.label());
        for (distance, vertex) in self.file_distances.iter().zip(&self.vertices) {
            let numbers = [output.station(*distance), output.length(vertex.z)];
            let pvi = XmlElement::new("PVI").with_numbers(numbers);
            design.children.push(pvi);
        }
        XmlElement::new("Profile").with_children([design])
    }

    /// The distance in the file of a distance in the model.
    fn file_distance(&self, distance: f64) -> f64 {
        let passed = self.model_distances.partition_point(|at| *at <= distance);
        let vertex = passed.saturating_sub(1);
        let rest = distance_in_plan(self.vertices[vertex], point_at(self.curves, distance));
        self.file_distances[vertex] + rest
    }
}

fn point_at(curves: &Curves, distance: f64) -> DVec3 {
    curves.frame(distance, Basis::Profile).translation
}

fn distance_in_plan(from: DVec3, to: DVec3) -> f64 {
    from.truncate().distance(to.truncate())
}

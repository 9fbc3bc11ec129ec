//! An alignment whose placement tilts its plan, or whose map distorts it.
//!
//! LandXML has no placements. Seen from above, such an alignment has other shapes and lengths, so
//! it is written as a line string in plan and in profile.

use glam::DVec3;

use super::context::AlignmentOutput;
use super::{plan, stations};
use crate::error::{Error, Result};
use crate::landxml::element::XmlElement;
use crate::model::{
    Alignment, Basis, Centreline, Curves, HorizontalAlignment, HorizontalKind, HorizontalSegment,
    VerticalAlignment, VerticalKind, VerticalSegment,
};
use crate::report::Report;
use crate::warning::WarningCode;

/// A shorter chord, in metres, is a step in the line and has no gradient.
const SHORTEST_GRADIENT: f64 = 1e-5;

/// A line string that follows an alignment. The three lists have one entry for each vertex.
pub(super) struct StrokedAlignment<'a> {
    line: &'a Centreline<'a>,
    /// The alignment's curves, placed in the file's coordinates.
    curves: &'a Curves,
    vertices: Vec<DVec3>,
    model_distances: Vec<f64>,
    /// The distances along the line string, seen from above.
    file_distances: Vec<f64>,
}

impl<'a> StrokedAlignment<'a> {
    pub(super) fn new(
        line: &'a Centreline<'a>,
        tolerance: f64,
        curves: &'a Curves,
    ) -> Result<Self> {
        let model_distances = line.stroke_distances(0.0, line.length(), tolerance)?;
        let vertices = model_distances.iter().map(|at| point_at(curves, *at));
        let vertices: Vec<_> = vertices.collect();
        let mut length = 0.0;
        let mut file_distances = vec![length];
        for &[from, to] in vertices.array_windows() {
            length += distance_in_plan(from, to);
            file_distances.push(length);
        }
        Ok(Self {
            line,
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

    /// Warns that the line string stands for the alignment, for this `cause`.
    pub(super) fn warn(&self, cause: &str, tolerance: f64, report: &mut Report) {
        report.warn(WarningCode::Tilted, || {
            self.line.about(Error::invalid(format_args!(
                "{cause}, so straights follow it within {tolerance} m, \
                 with no cant or further profiles"
            )))
        });
    }

    /// Makes the line string the plan of `alignment`, and its profile wherever it has one.
    pub(super) fn replace_layouts(&self, alignment: &mut Alignment) {
        let (mut straights, mut gradients) = (Vec::new(), Vec::new());
        for (index, &[from, to]) in self.vertices.array_windows().enumerate() {
            let (start, way) = (from.truncate().into(), (to - from).truncate());
            let (kind, length) = (HorizontalKind::Line, way.length());
            straights.push(HorizontalSegment::new(
                kind,
                start,
                way.to_angle(),
                length,
                [0.0; 2],
            ));
            let middle = self.model_distances[index].midpoint(self.model_distances[index + 1]);
            if length > SHORTEST_GRADIENT && self.line.at(middle).is_ok_and(|at| at.z.is_some()) {
                let (kind, start) = (VerticalKind::ConstantGradient, self.file_distances[index]);
                let slope = (to.z - from.z) / length;
                gradients.push(VerticalSegment::new(
                    kind, start, length, from.z, [slope; 2],
                ));
            }
        }
        alignment.horizontal = Some(HorizontalAlignment::new(straights));
        alignment.main_vertical =
            (!gradients.is_empty()).then(|| VerticalAlignment::new(gradients));
        alignment.other_verticals.clear();
        alignment.cant = None;
    }

    /// The children of the `Alignment`.
    pub(super) fn write(&self, output: &AlignmentOutput<'_>) -> Vec<XmlElement<'static>> {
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
        let mut design = XmlElement::new("ProfAlign").with("name", &output.name);
        for (distance, vertex) in self.file_distances.iter().zip(&self.vertices) {
            let numbers = [output.station(*distance), output.length(vertex.z)];
            let pvi = XmlElement::new("PVI").with_numbers(numbers);
            design.children.push(pvi);
        }
        XmlElement::new("Profile").with_children([design])
    }

    /// The distance in the file of a distance in the model.
    pub(super) fn file_distance(&self, distance: f64) -> f64 {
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

//! The kind of a horizontal segment, and its radii at both ends.
//!
//! Tables give radii in two ways. Those from IFC have a start and an end radius, positive to the
//! left. Those from drawings have one radius for each segment, often unsigned with the hand of the
//! turn beside it, and a transition then runs between the radii of its neighbours.

use super::layout_table::KIND;
use super::plan_fields::GRAVITY;
use super::segments::{SegmentRow, law_names};
use crate::error::Result;
use crate::model::{HorizontalKind as Kind, HorizontalSegment, MILLIMETRE};
use crate::sheets::read::{Number, Quantity, Row, TableField};

pub(super) const START_RADIUS: TableField =
    TableField::length("start_radius start_radius_of_curvature radius_start radius_in r1");
pub(super) const END_RADIUS: TableField =
    TableField::length("end_radius end_radius_of_curvature radius_end radius_out r2");
pub(super) const RADIUS: TableField = TableField::length("radius radius_of_curvature r");
pub(super) const TURN: TableField = TableField::text("turn hand side rot");
/// The clothoid parameter A, where A² is the length divided by the change of curvature.
pub(super) const PARAMETER: TableField =
    TableField::length("a a_value parameter clothoid_parameter spiral_parameter parameter_a");
/// The change of direction, positive to the left.
pub(super) const DEFLECTION: TableField = TableField::new(Quantity::Angle, "deflection");
/// A cubic's coefficient, as a multiple of the usual one.
pub(super) const CUBIC_FACTOR: TableField = TableField::new(Quantity::Gradient, "cubic_factor");

pub(crate) const KINDS: [(Kind, &str); 9] = [
    (Kind::Line, "line straight tangent"),
    (Kind::CircularArc, "arc circular_arc circle curve"),
    (Kind::Clothoid, "clothoid spiral transition"),
    (Kind::Cubic, "cubic cubic_parabola"),
    (Kind::Helmert, law_names::HELMERT),
    (Kind::Bloss, law_names::BLOSS),
    (Kind::Cosine, law_names::COSINE),
    (Kind::Sine, law_names::SINE),
    (Kind::VienneseBend, law_names::VIENNESE_BEND),
];

/// The [`KINDS`] after the line and the arc.
pub(super) const TRANSITION_KINDS: &[(Kind, &str)] = KINDS.split_at(2).1;

/// The radii in one row's cells, positive to the left.
#[derive(Clone, Copy)]
struct StatedRadii {
    start: Option<f64>,
    end: Option<f64>,
    /// From the column that has one radius for the whole segment.
    single: Option<f64>,
}

/// The start and end radius of a segment, where 0 is straight. `before` is the radius at which the
/// previous segment ends.
pub(super) fn radii(source: &SegmentRow<'_>, kind: Kind, before: f64) -> Result<[f64; 2]> {
    let row = source.row;
    let stated = StatedRadii::read(row)?;
    match kind {
        Kind::Line if stated.all().any(|radius| radius != 0.0) => {
            Err(row.fault("a line has no radius"))
        }
        Kind::Line => Ok([0.0; 2]),
        Kind::CircularArc => Ok([arc_radius(row, stated)?; 2]),
        _ => match transition_radii(source, stated, before)? {
            // A Viennese bend still sways where only the cant changes.
            [start, end]
                if start == end && !(kind == Kind::VienneseBend && row.text(GRAVITY).is_some()) =>
            {
                Err(row.fault("a transition needs two different radii; 0 is straight"))
            }
            radii => Ok(radii),
        },
    }
}

pub(super) fn cubic_factor(row: Row<'_>, field: TableField) -> Result<Option<f64>> {
    match row.number_in(field, 1.0)?.map(Number::si) {
        Some(factor) if factor <= 0.0 => Err(row.error(field, "it has to be above 0")),
        factor => Ok(factor),
    }
}

/// The parameter A, if the segment is a clothoid.
pub(crate) fn clothoid_parameter(segment: &HorizontalSegment) -> Option<f64> {
    let [start, end] = segment.curvatures();
    (segment.kind == Kind::Clothoid).then(|| (segment.length / (end - start).abs()).sqrt())
}

impl StatedRadii {
    fn read(row: Row<'_>) -> Result<Self> {
        let turn = row.side(TURN)?;
        let signed = |radius: f64| turn.map_or(radius, |side| -side.rightward() * radius.abs());
        Ok(Self {
            start: row.radius(START_RADIUS)?.map(signed),
            end: row.radius(END_RADIUS)?.map(signed),
            single: row.radius(RADIUS)?.map(signed),
        })
    }

    fn all(self) -> impl Iterator<Item = f64> {
        [self.start, self.end, self.single].into_iter().flatten()
    }
}

fn arc_radius(row: Row<'_>, stated: StatedRadii) -> Result<f64> {
    let mut radii = stated.all();
    match radii.next() {
        Some(first) if first != 0.0 && radii.all(|other| (other - first).abs() <= MILLIMETRE) => {
            Ok(first)
        }
        _ => Err(row.fault("an arc needs one radius, which is not 0")),
    }
}

fn transition_radii(source: &SegmentRow<'_>, stated: StatedRadii, before: f64) -> Result<[f64; 2]> {
    if stated.start.is_some() || stated.end.is_some() {
        // An empty cell means straight. With no column at all, the start continues the end before.
        let has_start_column = source.row.table.header.has(START_RADIUS);
        let unstated_start = if has_start_column { 0.0 } else { before };
        return Ok([
            stated.start.unwrap_or(unstated_start),
            stated.end.unwrap_or(0.0),
        ]);
    }
    if let Some(next) = source.next
        && matches!(next.choice(KIND, &KINDS), Ok(Some(Kind::CircularArc)))
    {
        return Ok([before, arc_radius(next, StatedRadii::read(next)?)?]);
    }
    // A single radius is that of the curved end, which is the start if the segment leaves a curve
    // of that radius.
    let end = stated.single.filter(|radius| *radius != before);
    Ok([before, end.unwrap_or(0.0)])
}

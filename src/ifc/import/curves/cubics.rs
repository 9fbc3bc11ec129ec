//! The coefficients that curve segments give their cubic parabolas.

use glam::DVec2;
use rustc_hash::FxHashMap;

use super::plan_shape::cubic_term;
use super::polynomial::PolynomialCurve;
use crate::graph::Entity;
use crate::ifc::import::records::{CurveSegmentRecord, ParentShape};
use crate::ifc::import::source::SourceFile;
use crate::model::MILLIMETRE;

/// The cubic parabolas of one composite curve, by the square millimetre that each starts in.
pub(crate) struct DrawnCubics(FxHashMap<[i64; 2], f64>);

impl DrawnCubics {
    /// A segment that cannot be read is passed over.
    pub(crate) fn new(source: &SourceFile<'_>, curve: Option<&Entity<'_>>) -> Self {
        let segments = curve
            .into_iter()
            .flat_map(|curve| curve.follow_each("Segments"));
        let cubics = segments.filter_map(|segment| {
            let segment = CurveSegmentRecord::read_alone(source, segment.ok()?).ok()?;
            Some((cell(segment.start_point()), coefficient_of(&segment)?))
        });
        Self(cubics.collect())
    }

    /// The coefficient of the cubic that starts within about a millimetre of `point`.
    pub(crate) fn starting_at(&self, point: DVec2) -> Option<f64> {
        let steps = [0.0, -MILLIMETRE, MILLIMETRE];
        let mut around = steps
            .into_iter()
            .flat_map(|x| steps.map(|y| DVec2::new(x, y)));
        around.find_map(|step| self.0.get(&cell(point + step)).copied())
    }
}

/// The `c` of a curve segment's `y = c·x³`, in metres. `None` for a segment of any other shape.
pub(crate) fn cubic_coefficient(source: &SourceFile<'_>, segment: Entity<'_>) -> Option<f64> {
    coefficient_of(&CurveSegmentRecord::read_alone(source, segment).ok()?)
}

fn coefficient_of(segment: &CurveSegmentRecord) -> Option<f64> {
    match &segment.parent.shape {
        ParentShape::Polynomial { x, y } => {
            cubic_term(PolynomialCurve { x, y }).filter(|term| term.is_normal())
        }
        ParentShape::Spiral(_) => None,
    }
}

fn cell(point: DVec2) -> [i64; 2] {
    [point.x, point.y].map(|coordinate| (coordinate / MILLIMETRE).floor() as i64)
}

//! One end of an `IfcTrimmedCurve`.

use glam::DVec3;

use super::cartesian::point;
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::import::source::SourceFile;

/// Where a trimmed curve starts or ends on its basis curve.
#[derive(Clone, Copy)]
pub(crate) enum Trim {
    /// In the file's unit.
    Point(DVec3),
    Parameter(f64),
}

impl Trim {
    /// Trim1 and Trim2.
    pub(crate) fn both(source: &SourceFile<'_>, curve: &Entity<'_>) -> Result<[Self; 2]> {
        Ok([
            Self::read(source, curve, "Trim1")?,
            Self::read(source, curve, "Trim2")?,
        ])
    }

    /// A trim is a point, a parameter, or both, and the point comes first.
    fn read(source: &SourceFile<'_>, curve: &Entity<'_>, attribute: &str) -> Result<Self> {
        if let Some(id) = curve.references(attribute).next() {
            return point(&source.graph.get(id)?).map(Self::Point);
        }
        match curve.reals(attribute)?.first() {
            Some(&parameter) => Ok(Self::Parameter(parameter)),
            None => Err(curve.error("a trim is empty")),
        }
    }

    /// The trim's point, on a curve that has the point `point_at` each parameter.
    pub(super) fn point(self, point_at: impl Fn(f64) -> DVec3) -> DVec3 {
        match self {
            Self::Point(point) => point,
            Self::Parameter(parameter) => point_at(parameter),
        }
    }
}

//! What the two kinds of coordinates have in common.

use glam::DVec3;

use super::stretch::DrawnStretch;
use crate::error::Result;
use crate::report::Report;

/// Makes the geometries of one model, as JSON text.
pub(super) trait GeometryEncoder {
    /// The `Point` at these project coordinates.
    fn point(&self, project: DVec3, report: &mut Report) -> Result<String>;

    fn line_string(&self, stretch: &DrawnStretch<'_>, report: &mut Report) -> Result<String>;
}

//! Parent curves that only the drafts of IFC 4.3 have.
//!
//! These give a law, a length and the curvatures at their ends, from which a spiral's terms follow.

use std::f64::consts::TAU;

use super::segment_2d::segment_2d;
use crate::error::{ErrorCode, Result};
use crate::geometry::{Law, PlanShape};
use crate::graph::Entity;
use crate::ifc::import::records::parent::{ParentShape, SpiralTerms};
use crate::ifc::import::source::SourceFile;
use crate::model::HorizontalKind;

/// The shape of a parent curve from its start on, or `None` if the curve is a current one.
pub(crate) fn parent_shape(
    source: &SourceFile<'_>,
    curve: &Entity<'_>,
) -> Result<Option<ParentShape>> {
    let transition = match curve.type_name() {
        "IfcVienneseBend" => ParentTransition {
            law: Law::Viennese,
            curvatures: [
                curve.real("StartCurvature")? / source.units.length,
                curve.real("EndCurvature")? / source.units.length,
            ],
            length: source.length(curve, "SegmentLength")?,
        },
        "IfcBlossCurve" => ParentTransition {
            law: Law::Bloss,
            curvatures: [0.0, source.length(curve, "Radius")?.recip()],
            length: source.length(curve, "CurveLength")?,
        },
        _ if curve.is_a("IfcCurveSegment2D") => return shape_of_segment(source, curve).map(Some),
        _ => return Ok(None),
    };
    transition.shape(source, curve).map(Some)
}

fn shape_of_segment(source: &SourceFile<'_>, curve: &Entity<'_>) -> Result<ParentShape> {
    let segment = segment_2d(source, curve)?;
    match segment.to_plan(0.0).shape {
        PlanShape::Cubic {
            coefficient,
            from: 0.0,
        } => Ok(ParentShape::Polynomial {
            x: vec![0.0, 1.0],
            y: vec![0.0, 0.0, 0.0, coefficient],
        }),
        PlanShape::Curvature { law, .. } if segment.kind != HorizontalKind::Helmert => {
            let transition = ParentTransition {
                law,
                curvatures: segment.curvatures(),
                length: segment.length,
            };
            transition.shape(source, curve)
        }
        _ => Err(curve
            .error("a transition of this type is not read as a parent curve")
            .coded(ErrorCode::Unsupported)
            .advise("export the alignment with its layouts")),
    }
}

/// A change of curvature by one law.
struct ParentTransition {
    law: Law,
    /// At the start and the end.
    curvatures: [f64; 2],
    length: f64,
}

impl ParentTransition {
    fn shape(&self, source: &SourceFile<'_>, curve: &Entity<'_>) -> Result<ParentShape> {
        if self.length <= 0.0 || !self.curvatures[1].is_finite() {
            return Err(curve.error("the parent curve has no length or no radius"));
        }
        let gravity_height = source.optional_length(curve, "GravityCenterHeight")?;
        Ok(ParentShape::Spiral(SpiralTerms {
            gravity_height: gravity_height.filter(|height| *height > 0.0),
            ..self.terms()
        }))
    }

    fn terms(&self) -> SpiralTerms {
        let [start, end] = self.curvatures;
        let change = end - start;
        // The law's share of the change, by rising power of the share of the length.
        let shares: &[f64] = match self.law {
            Law::Linear | Law::Sine => &[0.0, 1.0],
            Law::Bloss => &[0.0, 0.0, 3.0, -2.0],
            Law::Viennese => &[0.0, 0.0, 0.0, 0.0, 35.0, -84.0, 70.0, -20.0],
            Law::Cosine => &[0.5],
            Law::Constant | Law::Helmert => &[],
        };
        let mut terms = SpiralTerms::default();
        for ((term, share), power) in terms.powers.iter_mut().zip(shares).zip(0..) {
            *term = change * share / self.length.powi(power);
        }
        terms.powers[0] += start;
        match self.law {
            Law::Cosine => terms.cosine = -change / 2.0,
            Law::Sine => terms.sine = -change / TAU,
            _ => {}
        }
        terms
    }
}

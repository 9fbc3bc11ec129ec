//! Parent curves that only the drafts of IFC 4.3 have.

use std::f64::consts::TAU;

use super::curve_segment;
use crate::error::Result;
use crate::geometry::{Law, PlanShape};
use crate::graph::Entity;
use crate::ifc::import::Source;
use crate::ifc::import::curves::{Parent, Spiral};
use crate::model::HorizontalKind;

/// The parent from its start on, if it is one of these.
pub(in crate::ifc::import) fn parent(
    source: &Source<'_>,
    curve: &Entity<'_>,
) -> Result<Option<Parent>> {
    let (law, [start, end], length) = match curve.type_name() {
        "IfcVienneseBend" => {
            let curvature = |attribute| {
                curve
                    .real(attribute)
                    .map(|value| value / source.units.length)
            };
            let ends = [curvature("StartCurvature")?, curvature("EndCurvature")?];
            (Law::Viennese, ends, source.length(curve, "SegmentLength")?)
        }
        "IfcBlossCurve" => (
            Law::Bloss,
            [0.0, source.length(curve, "Radius")?.recip()],
            source.length(curve, "CurveLength")?,
        ),
        _ if curve.is_a("IfcCurveSegment2D") => {
            let segment = curve_segment(source, curve)?;
            match segment.to_plan(0.0).shape {
                PlanShape::Cubic {
                    coefficient,
                    from: 0.0,
                } => {
                    return Ok(Some(Parent::Polynomial([
                        vec![0.0, 1.0],
                        vec![0.0, 0.0, 0.0, coefficient],
                    ])));
                }
                PlanShape::Curvature { law, .. } if segment.kind != HorizontalKind::Helmert => {
                    (law, segment.curvatures(), segment.length)
                }
                _ => {
                    let error =
                        curve.error("a transition of this type is not read as a parent curve");
                    return Err(error.advise("export the alignment with its layouts"));
                }
            }
        }
        _ => return Ok(None),
    };
    if length <= 0.0 || !end.is_finite() {
        return Err(curve.error("the parent curve has no length or no radius"));
    }
    let (change, mut spiral) = (end - start, Spiral::default());
    // The law's share of the change, by rising power of the share of the length.
    let shares: &[f64] = match law {
        Law::Linear | Law::Sine => &[0.0, 1.0],
        Law::Bloss => &[0.0, 0.0, 3.0, -2.0],
        Law::Viennese => &[0.0, 0.0, 0.0, 0.0, 35.0, -84.0, 70.0, -20.0],
        Law::Cosine => &[0.5],
        Law::Constant | Law::Helmert => &[],
    };
    for ((term, share), power) in spiral.powers.iter_mut().zip(shares).zip(0..) {
        *term = change * share / length.powi(power);
    }
    spiral.powers[0] += start;
    spiral.cosine = if law == Law::Cosine {
        -change / 2.0
    } else {
        0.0
    };
    spiral.sine = if law == Law::Sine { -change / TAU } else { 0.0 };
    spiral.gravity_height = source
        .optional_length(curve, "GravityCenterHeight")?
        .filter(|height| *height > 0.0);
    Ok(Some(Parent::Spiral(spiral)))
}

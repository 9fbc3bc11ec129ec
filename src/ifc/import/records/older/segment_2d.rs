//! `IfcCurveSegment2D`: a line, an arc or a transition, whose radii have their signs in flags.

use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::import::records::layout::{segment_length, start_point};
use crate::ifc::import::source::SourceFile;
use crate::ifc::vocabulary::SegmentKind;
use crate::model::{HorizontalKind, HorizontalSegment};

/// The horizontal segment with the shape of an `IfcCurveSegment2D`.
pub(crate) fn segment_2d(source: &SourceFile<'_>, curve: &Entity<'_>) -> Result<HorizontalSegment> {
    let (kind, radii) = match curve.type_name() {
        "IfcLineSegment2D" => (HorizontalKind::Line, [0.0; 2]),
        "IfcCircularArcSegment2D" => {
            let radius = required_radius(source, curve, "Radius", "IsCCW")?;
            (HorizontalKind::CircularArc, [radius; 2])
        }
        "IfcTransitionCurveSegment2D" => {
            (transition_kind(curve)?, transition_radii(source, curve)?)
        }
        other => {
            return Err(curve.error(format_args!("an {other} is not read as a segment in plan")));
        }
    };
    let start = start_point(source, curve)?;
    let direction = curve.real("StartDirection")? * source.units.angle;
    let length = segment_length(source, curve, "SegmentLength")?;
    Ok(HorizontalSegment::new(
        kind,
        start.into(),
        direction,
        length,
        radii,
    ))
}

/// A radius that is positive if the attribute `flag` is true. An unset radius is 0, or straight.
fn signed_radius(
    source: &SourceFile<'_>,
    segment: &Entity<'_>,
    attribute: &str,
    flag: &str,
) -> Result<f64> {
    let size = source
        .optional_length(segment, attribute)?
        .unwrap_or(0.0)
        .abs();
    if size == 0.0 {
        return Ok(0.0);
    }
    match segment.boolean(flag) {
        Some(true) => Ok(size),
        Some(false) => Ok(-size),
        None => Err(segment.error(format_args!(
            "{flag} must be true or false: it says which way the segment bends"
        ))),
    }
}

/// Like [`signed_radius`], for an attribute that must be set.
pub(super) fn required_radius(
    source: &SourceFile<'_>,
    segment: &Entity<'_>,
    attribute: &str,
    flag: &str,
) -> Result<f64> {
    segment.real(attribute)?;
    signed_radius(source, segment, attribute, flag)
}

pub(super) fn transition_kind(segment: &Entity<'_>) -> Result<HorizontalKind> {
    let given = segment.enumeration("TransitionCurveType").unwrap_or("$");
    HorizontalKind::from_ifc(given).ok_or_else(|| {
        let error = segment.error(format_args!(
            "the transition's type {given} is unknown, so its shape is too"
        ));
        error.advise(
            "the types are CLOTHOIDCURVE, CUBICPARABOLA, BIQUADRATICPARABOLA, BLOSSCURVE, \
             COSINECURVE and SINECURVE",
        )
    })
}

/// The radii at the start and the end of a transition, positive counter-clockwise.
pub(super) fn transition_radii(source: &SourceFile<'_>, segment: &Entity<'_>) -> Result<[f64; 2]> {
    Ok([
        signed_radius(source, segment, "StartRadius", "IsStartRadiusCCW")?,
        signed_radius(source, segment, "EndRadius", "IsEndRadiusCCW")?,
    ])
}

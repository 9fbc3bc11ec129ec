//! A line, a circle or a clothoid that is used as it is, with no trims.

use std::f64::consts::{PI, TAU};

use glam::{DVec3, Vec3Swizzles};

use super::cartesian::{axis_placement, direction, point};
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::import::source::SourceFile;
use crate::model::{
    HorizontalAlignment, HorizontalKind, HorizontalSegment, VerticalAlignment, VerticalKind,
    VerticalSegment,
};

/// An axis that leans less, in radians, is plumb but for rounding.
const PLUMB: f64 = 1e-9;

/// A curve with no ends, from the point at which its parameter is 0. Lengths are in metres.
pub(crate) struct UnboundedCurve {
    start: DVec3,
    /// Of unit length.
    tangent: DVec3,
    bend: UnboundedBend,
    /// The length in plan of one unit of the curve's parameter.
    pub parameter_size: f64,
}

/// Each size is positive for a turn to the left, seen from above.
enum UnboundedBend {
    Line,
    Circle { radius: f64 },
    Clothoid { constant: f64 },
}

impl UnboundedCurve {
    /// `None` for any other kind of curve.
    pub(crate) fn read(source: &SourceFile<'_>, curve: &Entity<'_>) -> Result<Option<Self>> {
        match curve.type_name() {
            "IfcLine" => Self::line(source, curve).map(Some),
            "IfcCircle" | "IfcClothoid" => Self::level_curve(source, curve).map(Some),
            _ => Ok(None),
        }
    }

    fn line(source: &SourceFile<'_>, line: &Entity<'_>) -> Result<Self> {
        let vector = line.follow("Dir")?;
        let tangent = direction(&vector, "Orientation")?.unwrap_or(DVec3::X);
        if tangent.xy().length() < PLUMB {
            return Err(line.error("the line has no length in plan"));
        }
        Ok(Self {
            start: point(&line.follow("Pnt")?)? * source.units.length,
            tangent,
            bend: UnboundedBend::Line,
            parameter_size: source.length(&vector, "Magnitude")? * tangent.xy().length(),
        })
    }

    fn level_curve(source: &SourceFile<'_>, curve: &Entity<'_>) -> Result<Self> {
        let frame = axis_placement(&curve.follow("Position")?, source.units.length)?;
        if frame.z_axis.xy().length() > PLUMB {
            return Err(curve.error("the curve is tilted, and is read only if it is trimmed"));
        }
        let hand = frame.z_axis.z.signum();
        if curve.is_a("IfcCircle") {
            let radius = source.length(curve, "Radius")?.abs();
            return Ok(Self {
                start: frame.transform_point3(DVec3::X * radius),
                tangent: frame.y_axis,
                bend: UnboundedBend::Circle {
                    radius: hand * radius,
                },
                parameter_size: radius * source.units.angle,
            });
        }
        let constant = hand * source.length(curve, "ClothoidConstant")?;
        Ok(Self {
            start: frame.translation,
            tangent: frame.x_axis,
            bend: UnboundedBend::Clothoid { constant },
            parameter_size: constant.abs() * PI.sqrt(),
        })
    }

    /// The length after which the curve repeats itself.
    pub(crate) fn period(&self) -> Option<f64> {
        match self.bend {
            UnboundedBend::Circle { radius } => Some(TAU * radius.abs()),
            _ => None,
        }
    }

    /// Whether the curve bends before its start, where a layout can only go straight on.
    pub(crate) fn bends_before_start(&self) -> bool {
        matches!(self.bend, UnboundedBend::Clothoid { .. })
    }

    /// The plan of a whole circle, or of the first `reach` metres of another curve.
    pub(crate) fn horizontal(&self, reach: f64) -> HorizontalAlignment {
        let length = self.period().unwrap_or(reach);
        let (kind, radii) = match self.bend {
            UnboundedBend::Line => (HorizontalKind::Line, [0.0; 2]),
            UnboundedBend::Circle { radius } => (HorizontalKind::CircularArc, [radius; 2]),
            UnboundedBend::Clothoid { constant } => (
                HorizontalKind::Clothoid,
                [0.0, constant * constant.abs() / length],
            ),
        };
        let (start, heading) = (self.start.xy().into(), self.tangent.xy().to_angle());
        let segment = HorizontalSegment::new(kind, start, heading, length, radii);
        HorizontalAlignment::new(vec![segment])
    }

    /// The profile of [`Self::horizontal`], unless the curve lies at height 0.
    pub(crate) fn vertical(&self, reach: f64) -> Option<VerticalAlignment> {
        let gradient = self.tangent.z / self.tangent.xy().length();
        (self.start.z != 0.0 || gradient != 0.0).then(|| {
            let kind = VerticalKind::ConstantGradient;
            let length = self.period().unwrap_or(reach);
            let segment = VerticalSegment::new(kind, 0.0, length, self.start.z, [gradient; 2]);
            VerticalAlignment::new(vec![segment])
        })
    }
}

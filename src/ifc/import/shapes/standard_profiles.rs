//! The profiles that are given by their dimensions.
//!
//! Each is centred on the box around it. A sloping flange or leg has its stated thickness halfway
//! along.

use glam::{DVec2, DVec3};

use super::curve::{ProfileArea, ShapeCurve};
use super::effort::COINCIDENT;
use super::fault::{ShapeFault, ShapeResult};
use super::job::ShapeJob;
use super::piece::ShapePiece;
use crate::error::Result;
use crate::graph::Entity;

/// The x and y of a corner, and the radius that rounds it.
type ProfileCorner = (f64, f64, f64);

/// An `IfcParameterizedProfileDef`, at its Position.
pub(super) fn standard_profile(
    job: &ShapeJob<'_>,
    entity: &Entity<'_>,
) -> ShapeResult<ProfileArea> {
    let sizes = ProfileSizes { job, entity };
    let loops = match entity.type_name() {
        "IfcRectangleProfileDef" | "IfcRoundedRectangleProfileDef" => {
            vec![sizes.rectangle(0.0, "RoundingRadius")?]
        }
        "IfcRectangleHollowProfileDef" => vec![
            sizes.rectangle(0.0, "OuterFilletRadius")?,
            sizes.rectangle(sizes.get("WallThickness")?, "InnerFilletRadius")?,
        ],
        "IfcCircleProfileDef" => vec![circle(sizes.get("Radius")?)],
        "IfcCircleHollowProfileDef" => {
            let radius = sizes.get("Radius")?;
            vec![circle(radius), circle(radius - sizes.get("WallThickness")?)]
        }
        "IfcEllipseProfileDef" => {
            let piece = ShapePiece::ellipse(sizes.get("SemiAxis1")?, sizes.get("SemiAxis2")?);
            vec![ShapeCurve::new([piece])]
        }
        "IfcIShapeProfileDef" | "IfcAsymmetricIShapeProfileDef" => vec![outline(&sizes.i_shape()?)],
        "IfcLShapeProfileDef" => vec![outline(&sizes.l_shape()?)],
        "IfcTShapeProfileDef" => vec![outline(&sizes.t_shape()?)],
        "IfcUShapeProfileDef" => vec![outline(&sizes.u_shape()?)],
        "IfcCShapeProfileDef" => vec![outline(&sizes.c_shape()?)],
        "IfcZShapeProfileDef" => vec![outline(&sizes.z_shape()?)],
        "IfcTrapeziumProfileDef" => vec![outline(&sizes.trapezium()?)],
        _ => return Err(ShapeFault::unread(entity)),
    };
    let position = job.placement(entity, "Position")?;
    Ok(ProfileArea::filled(loops).transformed(position))
}

pub(super) fn circle(radius: f64) -> ShapeCurve {
    ShapeCurve::new([ShapePiece::ellipse(radius, radius)])
}

/// The rectangle that reaches `x` and `y` to each side of the origin.
pub(super) fn rectangle(x: f64, y: f64, radius: f64) -> ShapeCurve {
    outline(&[(-x, -y), (x, -y), (x, y), (-x, y)].map(|(x, y)| (x, y, radius)))
}

struct ProfileSizes<'a> {
    job: &'a ShapeJob<'a>,
    entity: &'a Entity<'a>,
}

/// One flange of an I-shape.
#[derive(Clone, Copy)]
struct IFlange {
    half_width: f64,
    thickness: f64,
    fillet: f64,
    edge: f64,
    /// The tangent of the slope.
    slope: f64,
}

impl ProfileSizes<'_> {
    fn get(&self, attribute: &str) -> Result<f64> {
        self.job.length(self.entity, attribute)
    }

    fn half(&self, attribute: &str) -> Result<f64> {
        Ok(self.get(attribute)? / 2.0)
    }

    fn radius(&self, attribute: &str) -> Result<f64> {
        self.job.length_or_0(self.entity, attribute)
    }

    fn get_or(&self, attribute: &str, otherwise: f64) -> Result<f64> {
        let stated = self.job.source.optional_length(self.entity, attribute)?;
        Ok(stated.unwrap_or(otherwise))
    }

    /// The tangent of an angle that is 0 if it is unset.
    fn slope(&self, attribute: &str) -> Result<f64> {
        let angle = self.entity.optional_real(attribute)?.unwrap_or_default();
        Ok((angle * self.job.source.units.angle).tan())
    }

    fn rectangle(&self, inset: f64, radius: &str) -> Result<ShapeCurve> {
        let (x, y) = (self.half("XDim")?, self.half("YDim")?);
        Ok(rectangle(x - inset, y - inset, self.radius(radius)?))
    }

    /// The bottom flange and the top one. An asymmetric shape of IFC2X3 has the attributes of a
    /// symmetric one for its bottom flange.
    fn flanges(&self) -> Result<[IFlange; 2]> {
        let bottom = if self.entity.value("BottomFlangeWidth").is_unset() {
            IFlange {
                half_width: self.half("OverallWidth")?,
                thickness: self.get("FlangeThickness")?,
                fillet: self.radius("FilletRadius")?,
                edge: self.radius("FlangeEdgeRadius")?,
                slope: self.slope("FlangeSlope")?,
            }
        } else {
            IFlange {
                half_width: self.half("BottomFlangeWidth")?,
                thickness: self.get("BottomFlangeThickness")?,
                fillet: self.radius("BottomFlangeFilletRadius")?,
                edge: self.radius("BottomFlangeEdgeRadius")?,
                slope: self.slope("BottomFlangeSlope")?,
            }
        };
        if self.entity.type_name() == "IfcIShapeProfileDef" {
            return Ok([bottom; 2]);
        }
        let top = IFlange {
            half_width: self.half("TopFlangeWidth")?,
            thickness: self.get_or("TopFlangeThickness", bottom.thickness)?,
            fillet: self.radius("TopFlangeFilletRadius")?,
            edge: self.radius("TopFlangeEdgeRadius")?,
            slope: self.slope("TopFlangeSlope")?,
        };
        Ok([bottom, top])
    }

    fn i_shape(&self) -> Result<Vec<ProfileCorner>> {
        let (y, web) = (self.half("OverallDepth")?, self.half("WebThickness")?);
        let [bottom, top] = self.flanges()?.map(|flange| {
            let (x, inner) = (flange.half_width, flange.thickness - y);
            let rise = flange.slope * (x - web) / 2.0;
            [
                (x, -y, 0.0),
                (x, inner - rise, flange.edge),
                (web, inner + rise, flange.fillet),
            ]
        });
        let top = top.into_iter().rev().map(|(x, y, radius)| (x, -y, radius));
        Ok(and_left_half(bottom.into_iter().chain(top).collect()))
    }

    fn l_shape(&self) -> Result<Vec<ProfileCorner>> {
        let y = self.half("Depth")?;
        let x = self.get_or("Width", 2.0 * y)? / 2.0;
        let (thickness, slope) = (self.get("Thickness")?, self.slope("LegSlope")?);
        let (inner_x, inner_y) = (thickness - x, thickness - y);
        let root_x = (inner_x - slope * inner_y) / (1.0 - slope * slope);
        let edge = self.radius("EdgeRadius")?;
        Ok(vec![
            (-x, -y, 0.0),
            (x, -y, 0.0),
            (x, inner_y - slope * x, edge),
            (
                root_x,
                inner_y - slope * root_x,
                self.radius("FilletRadius")?,
            ),
            (inner_x - slope * y, y, edge),
            (-x, y, 0.0),
        ])
    }

    fn t_shape(&self) -> Result<Vec<ProfileCorner>> {
        let (x, y) = (self.half("FlangeWidth")?, self.half("Depth")?);
        let (web, web_slope) = (self.half("WebThickness")?, self.slope("WebSlope")?);
        let slope = self.slope("FlangeSlope")?;
        // The underside of the flange is at `under + slope * x`.
        let under = y - self.get("FlangeThickness")? - slope * x / 2.0;
        let root_x = (web + web_slope * under) / (1.0 - web_slope * slope);
        Ok(and_left_half(vec![
            (web - web_slope * y, -y, self.radius("WebEdgeRadius")?),
            (root_x, under + slope * root_x, self.radius("FilletRadius")?),
            (x, under + slope * x, self.radius("FlangeEdgeRadius")?),
            (x, y, 0.0),
        ]))
    }

    fn u_shape(&self) -> Result<Vec<ProfileCorner>> {
        let (x, y) = (self.half("FlangeWidth")?, self.half("Depth")?);
        let (inner_y, slope) = (self.get("FlangeThickness")? - y, self.slope("FlangeSlope")?);
        let root_x = self.get("WebThickness")? - x;
        Ok(and_upper_half(vec![
            (-x, -y, 0.0),
            (x, -y, 0.0),
            (x, inner_y - slope * x, self.radius("EdgeRadius")?),
            (
                root_x,
                inner_y - slope * root_x,
                self.radius("FilletRadius")?,
            ),
        ]))
    }

    fn c_shape(&self) -> Result<Vec<ProfileCorner>> {
        let (x, y) = (self.half("Width")?, self.half("Depth")?);
        let (wall, lip) = (self.get("WallThickness")?, self.get("Girth")? - y);
        let inner = self.radius("InternalFilletRadius")?;
        let outer = if inner > 0.0 { inner + wall } else { 0.0 };
        Ok(and_upper_half(vec![
            (-x, -y, outer),
            (x, -y, outer),
            (x, lip, 0.0),
            (x - wall, lip, 0.0),
            (x - wall, wall - y, inner),
            (wall - x, wall - y, inner),
        ]))
    }

    fn z_shape(&self) -> Result<Vec<ProfileCorner>> {
        let (y, web) = (self.half("Depth")?, self.half("WebThickness")?);
        let (x, inner) = (
            self.get("FlangeWidth")? - web,
            self.get("FlangeThickness")? - y,
        );
        let half = [
            (-web, -y, 0.0),
            (x, -y, 0.0),
            (x, inner, self.radius("EdgeRadius")?),
            (web, inner, self.radius("FilletRadius")?),
        ];
        Ok([half, half.map(|(x, y, radius)| (-x, -y, radius))].concat())
    }

    fn trapezium(&self) -> Result<Vec<ProfileCorner>> {
        let (bottom, y) = (self.get("BottomXDim")?, self.half("YDim")?);
        let top_left = self.get("TopXOffset")?;
        let top_right = top_left + self.get("TopXDim")?;
        let middle = f64::midpoint(top_left.min(0.0), top_right.max(bottom));
        let corners = [(0.0, -y), (bottom, -y), (top_right, y), (top_left, y)];
        Ok(corners.map(|(x, y)| (x - middle, y, 0.0)).to_vec())
    }
}

fn and_left_half(right: Vec<ProfileCorner>) -> Vec<ProfileCorner> {
    let left = right.iter().rev().map(|&(x, y, radius)| (-x, y, radius));
    right.iter().copied().chain(left).collect()
}

fn and_upper_half(lower: Vec<ProfileCorner>) -> Vec<ProfileCorner> {
    let upper = lower.iter().rev().map(|&(x, y, radius)| (x, -y, radius));
    lower.iter().copied().chain(upper).collect()
}

/// The closed curve through the corners. Each has a piece of its own even if it is sharp, so that
/// two profiles of one kind have equally many.
fn outline(corners: &[ProfileCorner]) -> ShapeCurve {
    let count = corners.len();
    let point = |index: usize| {
        let (x, y, _) = corners[index % count];
        DVec2::new(x, y).extend(0.0)
    };
    let bends: Vec<_> = (0..count)
        .map(|at| fillet([at + count - 1, at, at + 1].map(point), corners[at].2))
        .collect();
    let pairs = bends.iter().zip(bends.iter().cycle().skip(1));
    ShapeCurve::new(pairs.flat_map(|(bend, next)| {
        let side = ShapePiece::line(bend.point(1.0), next.point(0.0));
        [bend.clone(), side]
    }))
}

/// The arc that rounds the middle one of three corners, or a line of no length if there is none.
/// The radius shrinks where a side is too short for it.
pub(super) fn fillet([before, corner, after]: [DVec3; 3], radius: f64) -> ShapePiece {
    let (back, ahead) = (before - corner, after - corner);
    let half_angle = back.angle_between(ahead) / 2.0;
    let reach = radius / half_angle.tan();
    let most = back.length().min(ahead.length());
    if !(reach > COINCIDENT && most > COINCIDENT) {
        return ShapePiece::line(corner, corner);
    }
    let (back, ahead, reach) = (back.normalize(), ahead.normalize(), reach.min(most));
    let depth = reach * (1.0 - half_angle.sin()) / half_angle.cos();
    let middle = corner + (back + ahead).normalize_or_zero() * depth;
    ShapePiece::arc(corner + back * reach, middle, corner + ahead * reach)
}

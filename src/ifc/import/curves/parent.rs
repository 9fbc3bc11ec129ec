//! An `IfcCurveSegment` and its parent curve, in metres.

use std::f64::consts::{PI, TAU};

use glam::{DAffine3, DVec2, Vec3Swizzles};
use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::geometry::integrate;
use crate::graph::Entity;
use crate::ifc::import::basis::is_parameter;
use crate::ifc::import::{Source, axes, legacy};
use crate::ifc::vocabulary::{POLYNOMIAL_TERMS, attribute_in, current_entity};
use crate::report::Report;
use crate::warning::WarningCode;

/// A reading of a segment that ends this near the next is right.
const MEETS: f64 = 5e-3;

/// A curve given by its curvature.
#[derive(Clone, Copy, Default)]
pub(in crate::ifc::import) struct Spiral {
    /// Of the rising powers of the arc length.
    pub(in crate::ifc::import) powers: [f64; 8],
    pub(in crate::ifc::import) cosine: f64,
    pub(in crate::ifc::import) sine: f64,
    /// Of a Viennese bend whose terms leave out its sway.
    pub(in crate::ifc::import) gravity_height: Option<f64>,
}

#[derive(Clone)]
pub(in crate::ifc::import) enum Parent {
    /// Lines and circles too.
    Spiral(Spiral),
    /// The coefficients of x and y, by rising power.
    Polynomial([Vec<f64>; 2]),
}

/// The stretch of the parent that a segment means, by arc length. A negative length runs it backwards.
#[derive(Clone, Copy)]
pub(super) struct Stretch {
    pub(super) start: f64,
    pub(super) length: f64,
    /// −1 if it bends the other way than its parent says, as in editions whose lengths have no sign.
    pub(super) hand: f64,
}

pub(super) struct CurveSegment<'g> {
    pub(super) entity: Entity<'g>,
    pub(super) placement: DAffine3,
    pub(super) parent: Parent,
    /// The parent's entity in IFC4X3_ADD2.
    pub(super) kind: &'static str,
    /// The ways to understand SegmentStart and SegmentLength, the standard's first.
    pub(super) readings: Vec<Stretch>,
    /// SegmentLength as it is written, without its sign.
    pub(super) span: f64,
}

impl Spiral {
    /// The curvature at `s` into a stretch. The waves take their period from its length.
    pub(super) fn curvature(&self, stretch: &Stretch, s: f64) -> f64 {
        let sense = stretch.length.signum();
        let (at, whole) = (stretch.start + sense * s, stretch.length.abs());
        let waves = self.cosine * (PI * at / whole).cos() + self.sine * (TAU * at / whole).sin();
        (polynomial(&self.powers, at) + waves) * sense * stretch.hand
    }

    /// The change of direction over the first `s` of a stretch.
    pub(super) fn turn(&self, stretch: &Stretch, s: f64) -> f64 {
        let whole = stretch.length.abs();
        let integral = |at: f64| {
            let powers = self
                .powers
                .iter()
                .enumerate()
                .rev()
                .fold(0.0, |sum, (power, term)| {
                    (sum + term / (power + 1) as f64) * at
                });
            powers + self.cosine * whole / PI * (PI * at / whole).sin()
                - self.sine * whole / TAU * (TAU * at / whole).cos()
        };
        (integral(stretch.start + stretch.length.signum() * s) - integral(stretch.start))
            * stretch.hand
    }
}

pub(super) fn polynomial(coefficients: &[f64], at: f64) -> f64 {
    coefficients
        .iter()
        .rev()
        .fold(0.0, |sum, coefficient| sum * at + coefficient)
}

pub(super) fn derivative(coefficients: &[f64], at: f64) -> f64 {
    coefficients
        .iter()
        .enumerate()
        .skip(1)
        .rev()
        .fold(0.0, |sum, (power, coefficient)| {
            sum * at + power as f64 * coefficient
        })
}

/// The parent, and the metres in one unit of its parameter.
fn read_parent(source: &Source<'_>, parent: &Entity<'_>, kind: &str) -> Result<(Parent, f64)> {
    /// Higher degrees are no road or railway.
    const MAX_COEFFICIENTS: usize = 16;
    let unit = source.units.length;
    if let Some(older) = legacy::parent(source, parent)? {
        return Ok((older, unit));
    }
    let mut spiral = Spiral::default();
    let term = |attribute| {
        Ok(source
            .optional_length(parent, attribute_in(parent, attribute))?
            .filter(|term| *term != 0.0))
    };
    let mut parameter = unit;
    match kind {
        "IfcLine" => parameter = source.length(&parent.follow("Dir")?, "Magnitude")?,
        "IfcPolyline" => match &parent.follow_all("Points")?[..] {
            [from, to] => parameter = axes::point(from)?.distance(axes::point(to)?) * unit,
            _ => {
                return Err(parent
                    .error("a polyline of other than two points is not read as a parent curve"));
            }
        },
        "IfcCircle" => {
            let radius = term("Radius")?.ok_or_else(|| parent.error("the circle has no radius"))?;
            (spiral.powers[0], parameter) = (1.0 / radius, radius.abs() * source.units.angle);
        }
        "IfcClothoid" => {
            let constant = term("ClothoidConstant")?
                .ok_or_else(|| parent.error("the clothoid has no constant"))?;
            (spiral.powers[1], parameter) = (
                constant.signum() / (constant * constant),
                constant.abs() * PI.sqrt(),
            );
        }
        "IfcPolynomialCurve" => {
            let scaled = |attribute| -> Result<Vec<f64>> {
                let given = parent.reals(attribute)?;
                if given.len() > MAX_COEFFICIENTS {
                    return Err(parent.error(format_args!(
                        "{attribute} has more than {MAX_COEFFICIENTS} terms"
                    )));
                }
                Ok(given
                    .iter()
                    .zip(0..)
                    .map(|(coefficient, power)| coefficient * unit.powi(1 - power))
                    .collect())
            };
            return Ok((
                Parent::Polynomial([scaled("CoefficientsX")?, scaled("CoefficientsY")?]),
                unit,
            ));
        }
        _ if kind.ends_with("Spiral") => {
            for (power, attribute) in (0..).zip(POLYNOMIAL_TERMS) {
                spiral.powers[power as usize] =
                    term(attribute)?.map_or(0.0, |term| term.signum() / term.abs().powi(power + 1));
            }
            (spiral.cosine, spiral.sine) = (
                term("CosineTerm")?.map_or(0.0, f64::recip),
                term("SineTerm")?.map_or(0.0, f64::recip),
            );
        }
        _ => {
            return Err(parent.error(format_args!(
                "an {} is not read as a parent curve",
                parent.type_name()
            )));
        }
    }
    Ok((Parent::Spiral(spiral), parameter))
}

impl<'g> CurveSegment<'g> {
    pub(super) fn read(source: &Source<'g>, entity: Entity<'g>) -> Result<Self> {
        let (entity, unit) = (entity.require("IfcCurveSegment")?, source.units.length);
        let placement = axes::placement(&entity.follow(attribute_in(&entity, "Placement"))?, unit)?;
        let (start, length) = (
            entity.optional_real("SegmentStart")?.unwrap_or(0.0),
            entity.real("SegmentLength")?,
        );
        let parent = entity.follow("ParentCurve")?;
        let kind = current_entity(parent.type_name(), None).map_or("", |current| current.name());
        // The closing segment is only a place, whatever its parent.
        let (parent, parameter) = if length == 0.0 {
            (Parent::Spiral(Spiral::default()), unit)
        } else {
            read_parent(source, &parent, kind)?
        };
        // The arc length that a value means, if a parameter is worth `per_parameter` metres, or else is a length too.
        let arc = |attribute, value: f64, per_parameter: Option<f64>| match (
            per_parameter.filter(|_| is_parameter(entity.value(attribute))),
            &parent,
        ) {
            (None, _) => value * unit,
            (Some(metres), Parent::Spiral(_)) => value * metres,
            (Some(metres), Parent::Polynomial([x, y])) => integrate(
                |at| derivative(x, at).hypot(derivative(y, at)),
                0.0,
                value * metres,
            ),
        };
        let reading = |per_parameter: Option<f64>, hand| {
            let from = if is_parameter(entity.value("SegmentStart")) {
                start
            } else {
                0.0
            };
            let [before, after] =
                [from, from + length].map(|value| arc("SegmentLength", value, per_parameter));
            let is_even = matches!(parent, Parent::Spiral(_))
                || per_parameter.is_none()
                || !is_parameter(entity.value("SegmentLength"));
            let length = if is_even {
                arc("SegmentLength", length, per_parameter)
            } else {
                after - before
            };
            Stretch {
                start: arc("SegmentStart", start, per_parameter),
                length,
                hand,
            }
        };
        // Angles on a circle come in radians even where the file's unit is another.
        let in_radians = (kind == "IfcCircle" && source.units.angle != 1.0)
            .then(|| parameter / source.units.angle);
        let four = |size| [1.0, -1.0].map(|hand| [reading(Some(size), hand), reading(None, hand)]);
        let readings = [parameter]
            .into_iter()
            .chain(in_radians)
            .flat_map(four)
            .flatten()
            .collect();
        Ok(Self {
            entity,
            placement,
            parent,
            kind,
            readings,
            span: length.abs(),
        })
    }

    pub(super) fn start(&self) -> DVec2 {
        self.placement.translation.xy()
    }

    pub(super) fn direction(&self) -> f64 {
        self.placement.x_axis.y.atan2(self.placement.x_axis.x)
    }
}

/// The curve's segments, each with the placement that follows it.
pub(super) fn segments_of<'g>(
    source: &Source<'g>,
    curve: &Entity<'g>,
) -> Result<Vec<(CurveSegment<'g>, Option<DAffine3>)>> {
    let segments: Vec<_> = curve
        .follow_all("Segments")?
        .into_iter()
        .map(|entity| CurveSegment::read(source, entity))
        .collect::<Result<_>>()?;
    let end = curve
        .optional_follow("EndPoint")
        .ok()
        .flatten()
        .and_then(|end| axes::placement(&end, source.units.length).ok());
    let following: Vec<_> = segments
        .iter()
        .skip(1)
        .map(|segment| Some(segment.placement))
        .chain([end])
        .collect();
    Ok(segments
        .into_iter()
        .zip(following)
        .filter(|(segment, _)| segment.span > 0.0)
        .collect())
}

/// Chooses among the readings of each segment by where the next one starts.
#[derive(Default)]
pub(super) struct Chooser {
    /// For each kind of parent, the reading that was last confirmed.
    confirmed: FxHashMap<&'static str, usize>,
}

impl Chooser {
    /// `shape` gives the reading with that index, and the point where it ends.
    pub(super) fn choose<T>(
        &mut self,
        segment: &CurveSegment<'_>,
        next: Option<DVec2>,
        count: usize,
        shape: impl Fn(usize) -> Result<(T, DVec2)>,
        report: &mut Report,
    ) -> Result<T> {
        let mut best: Option<(f64, usize, T)> = None;
        for (index, next) in (0..count).zip(std::iter::repeat(next).map_while(|next| next)) {
            let Ok((candidate, end)) = shape(index) else {
                continue;
            };
            let miss = end.distance(next);
            if miss < MEETS && best.as_ref().is_none_or(|best| miss < best.0 / 10.0) {
                best = Some((miss, index, candidate));
            }
            if miss < 1e-6 {
                break;
            }
        }
        let Some((_, index, chosen)) = best else {
            // With nothing to confirm it, a length is read like the one before, but it keeps its parent's hand.
            return Ok(shape(
                self.confirmed
                    .get(segment.kind)
                    .map_or(0, |index| index & !2),
            )?
            .0);
        };
        // Where a parameter and a length come to the same, as at 0, the segment says nothing of which is meant.
        let [as_parameter, as_length] =
            [0, 1].map(|at| (segment.readings[at].start, segment.readings[at].length));
        let earlier = self
            .confirmed
            .get(segment.kind)
            .filter(|_| as_parameter == as_length)
            .map_or(0, |old| old & 1);
        self.confirmed.insert(segment.kind, index | earlier);
        if index > 0 {
            report.warn(WarningCode::SegmentReading, || {
                segment.entity.error(
                    "the segment's length or sense is not as the standard has it; it is read so that it meets the next",
                )
            });
        }
        Ok(chosen)
    }
}

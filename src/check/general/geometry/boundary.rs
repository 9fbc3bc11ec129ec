//! The boundary of a profile as a chain of points.

use std::f64::consts::TAU;

use glam::{DAffine2, DVec2};

use super::curves::{IndexedSegment, indexed_segments};
use super::points::{Points, is_in_range, point_of};
use crate::graph::Entity;
use crate::ifc::{FileUnits, ShapeSpline};
use crate::step::Value;

/// How far a chord may be from its arc, in metres: no more than a thin wall is thick.
const SAGITTA: f64 = 1e-4;

/// The least sagitta, in precisions. Where an arc leaves a line at a cusp, a shorter chord would
/// end within the precision of that line.
const SAGITTA_IN_PRECISIONS: f64 = 10.0;

/// The fewest and the most chords in a full turn.
const CHORDS_IN_A_TURN: [f64; 2] = [12.0, 8192.0];

/// A span of a spline is held against its chord at these shares. The middle alone would miss an
/// S-bend.
const SPLINE_SHARES: [f64; 3] = [0.25, 0.5, 0.75];

/// A gap between two segments of up to this many precisions comes from rounding their parameters,
/// and is closed by moving a point. A chord across it might run backwards.
const JOINT_IN_PRECISIONS: f64 = 1000.0;

/// A boundary is not judged past this many points and parts, which only one that uses its parts
/// over and over reaches in a small file.
const MOST_WORK: usize = 1 << 21;

/// A boundary is not judged if it has composite curves this deep in one another.
const DEEPEST_COMPOSITE: usize = 8;

/// Reads one boundary. A method gives `None` for a curve that is unsound or of an unknown kind.
pub(super) struct BoundaryReader<'a> {
    points: &'a Points<'a>,
    units: &'a FileUnits,
    precision: f64,
    work: usize,
}

impl<'a> BoundaryReader<'a> {
    pub(super) fn new(points: &'a Points<'a>, units: &'a FileUnits, precision: f64) -> Self {
        Self {
            points,
            units,
            precision,
            work: 0,
        }
    }

    /// No point of the chain coincides with the next. A closed chain ends exactly as it starts.
    pub(super) fn read(mut self, curve: &Entity<'_>) -> Option<Vec<DVec2>> {
        let mut chain = self.curve(curve, 0)?;
        let reach = match curve.is_a("IfcCompositeCurve") {
            true => JOINT_IN_PRECISIONS * self.precision,
            false => self.precision,
        };
        let (start, end) = (*chain.first()?, *chain.last()?);
        chain.dedup_by(|next, kept| next.distance(*kept) < self.precision);
        if start.distance(end) < reach {
            *chain.last_mut()? = start;
            chain.dedup_by(|next, kept| next.distance(*kept) < self.precision);
            *chain.last_mut()? = start;
        }
        let is_sound = chain.iter().all(|at| is_in_range(at.extend(0.0)));
        is_sound.then_some(chain)
    }

    fn curve(&mut self, curve: &Entity<'_>, depth: usize) -> Option<Vec<DVec2>> {
        let chain = match curve.type_name() {
            "IfcPolyline" => {
                let corners = self.points.places(curve.references("Points"))?;
                corners.iter().map(|at| at.truncate()).collect()
            }
            "IfcIndexedPolyCurve" => self.indexed(curve)?,
            "IfcTrimmedCurve" => self.trimmed(curve)?,
            _ if curve.is_a("IfcBSplineCurve") => self.spline(curve)?,
            _ if curve.is_a("IfcCompositeCurve") && depth < DEEPEST_COMPOSITE => {
                self.composite(curve, depth)?
            }
            _ => return None,
        };
        self.work += 1 + chain.len();
        (self.work <= MOST_WORK).then_some(chain)
    }

    fn composite(&mut self, curve: &Entity<'_>, depth: usize) -> Option<Vec<DVec2>> {
        let mut chain: Vec<DVec2> = Vec::new();
        for segment in curve.follow_each("Segments") {
            let segment = segment.ok()?.require("IfcCompositeCurveSegment").ok()?;
            let mut part = self.curve(&segment.follow("ParentCurve").ok()?, depth + 1)?;
            if segment.boolean("SameSense") == Some(false) {
                part.reverse();
            }
            let mut gap = chain.last().zip(part.first()).into_iter();
            let joins = gap.any(|(a, b)| a.distance(*b) < JOINT_IN_PRECISIONS * self.precision);
            chain.extend(&part[usize::from(joins)..]);
        }
        Some(chain)
    }

    fn indexed(&self, curve: &Entity<'_>) -> Option<Vec<DVec2>> {
        let mut chain = Vec::new();
        for segment in indexed_segments(curve, self.points)? {
            match segment {
                IndexedSegment::Line(corners) => {
                    chain.extend(corners.iter().map(|at| at.truncate()));
                }
                IndexedSegment::Arc(through) => {
                    chain.extend(self.arc_through(through.map(|at| at.truncate())));
                }
            }
            if chain.len() > MOST_WORK {
                return None;
            }
        }
        Some(chain)
    }

    /// An arc whose points are in a line is that line.
    fn arc_through(&self, [start, middle, end]: [DVec2; 3]) -> Vec<DVec2> {
        let (a, b) = (middle - start, end - start);
        let side = a.perp_dot(b);
        if side.abs() <= self.precision * b.length() {
            return vec![start, middle, end];
        }
        let to_centre = (b * a.length_squared() - a * b.length_squared()).perp() / (-2.0 * side);
        let turn = (-to_centre).angle_to(b - to_centre) * side.signum();
        let frame = DAffine2::from_cols(-to_centre, -to_centre.perp(), start + to_centre);
        let mut chain = self.conic(frame, 0.0, turn.rem_euclid(TAU) * side.signum());
        chain.pop();
        chain.push(end);
        chain
    }

    fn trimmed(&self, curve: &Entity<'_>) -> Option<Vec<DVec2>> {
        let basis = curve.follow("BasisCurve").ok()?;
        let frame = frame_of(&basis)?;
        let ends = [trim(curve, "Trim1")?, trim(curve, "Trim2")?];
        if basis.is_a("IfcLine") {
            let place = |end| match end {
                TrimmedEnd::Point(at) => at,
                TrimmedEnd::Parameter(along) => frame.transform_point2(DVec2::X * along),
            };
            return Some(ends.map(place).into());
        }
        let [from, to] = ends.map(|end| match end {
            TrimmedEnd::Point(at) => frame.inverse().transform_point2(at).to_angle(),
            TrimmedEnd::Parameter(angle) => angle * self.units.angle,
        });
        let sense = match curve.boolean("SenseAgreement")? {
            true => 1.0,
            false => -1.0,
        };
        let turn = ((to - from) * sense).rem_euclid(TAU);
        // Ends that coincide mean the whole way round.
        let is_whole = turn * frame.x_axis.length() < self.precision;
        Some(self.conic(frame, from, sense * if is_whole { TAU } else { turn }))
    }

    fn spline(&self, curve: &Entity<'_>) -> Option<Vec<DVec2>> {
        let spline = ShapeSpline::read(curve, 1.0).ok()?;
        let mut chain = Vec::new();
        for (span, [from, to]) in spline.spans() {
            let at = |share: f64| spline.at(span, from + (to - from) * share).0.truncate();
            // A chord's error falls with the square of its length.
            let errors =
                SPLINE_SHARES.map(|share| at(share).distance(at(0.0).lerp(at(1.0), share)));
            let error = errors.into_iter().fold(0.0, f64::max);
            let count = (error / self.sagitta())
                .sqrt()
                .ceil()
                .clamp(1.0, CHORDS_IN_A_TURN[1]);
            chain.extend((0..=count as usize).map(|step| at(step as f64 / count)));
            if chain.len() > MOST_WORK {
                return None;
            }
        }
        Some(chain)
    }

    /// How far a chord may be from its curve, in the file's unit.
    fn sagitta(&self) -> f64 {
        (SAGITTA / self.units.length).max(SAGITTA_IN_PRECISIONS * self.precision)
    }

    /// The chords of the unit circle in `frame`, from the angle `start` on through `turn`.
    fn conic(&self, frame: DAffine2, start: f64, turn: f64) -> Vec<DVec2> {
        let radius = frame.x_axis.length().max(frame.y_axis.length());
        let [fewest, most] = CHORDS_IN_A_TURN;
        let in_a_turn = (TAU * (radius / (8.0 * self.sagitta())).sqrt()).clamp(fewest, most);
        let count = ((in_a_turn * turn.abs() / TAU).ceil() as usize).max(2);
        let angles = (0..=count).map(|step| start + turn * step as f64 / count as f64);
        let on_circle = angles.map(DVec2::from_angle);
        on_circle.map(|at| frame.transform_point2(at)).collect()
    }
}

/// One end of a trimmed curve.
#[derive(Clone, Copy)]
enum TrimmedEnd {
    Point(DVec2),
    Parameter(f64),
}

/// An end that is given both ways is taken as the curve prefers, and else as the point.
fn trim(curve: &Entity<'_>, attribute: &str) -> Option<TrimmedEnd> {
    let mut values = curve.value(attribute).as_list()?.iter();
    let parameter = values.find_map(Value::as_real).map(TrimmedEnd::Parameter);
    let mut points = curve.follow_each(attribute).flatten();
    let point = points.find_map(|point| Some(TrimmedEnd::Point(point_of(&point)?.truncate())));
    match curve.enumeration("MasterRepresentation") {
        Some("PARAMETER") => parameter.or(point),
        _ => point.or(parameter),
    }
}

/// What takes the x axis to a line, or the unit circle to a circle or an ellipse.
fn frame_of(curve: &Entity<'_>) -> Option<DAffine2> {
    let place = |owner: &Entity<'_>, name| Some(point_of(&owner.follow(name).ok()?)?.truncate());
    if curve.is_a("IfcLine") {
        let vector = curve.follow("Dir").ok()?;
        let along = direction(&vector, "Orientation")? * vector.real("Magnitude").ok()?;
        return Some(DAffine2::from_cols(
            along,
            along.perp(),
            place(curve, "Pnt")?,
        ));
    }
    let radius = |name| curve.real("Radius").or_else(|_| curve.real(name)).ok();
    let position = curve.follow("Position").ok()?;
    let along = direction(&position, "RefDirection").unwrap_or(DVec2::X);
    Some(DAffine2::from_cols(
        along * radius("SemiAxis1")?,
        along.perp() * radius("SemiAxis2")?,
        place(&position, "Location")?,
    ))
}

fn direction(owner: &Entity<'_>, attribute: &str) -> Option<DVec2> {
    let direction = owner.optional_follow(attribute).ok()??;
    let ratios = direction.reals("DirectionRatios").ok()?;
    DVec2::new(*ratios.first()?, *ratios.get(1)?).try_normalize()
}

//! The frame of a grid placement, from where its two axes cross.
//!
//! An axis may be any curve in plan. Newton's method finds the crossing, in one step if both are
//! straight. Curved axes may cross twice, so it starts from several points and prefers a crossing
//! that lies on both axes as they are drawn to one on their continuations.

use std::rc::Rc;

use glam::{DAffine3, DMat3, DVec2};
use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::geometry::Plan;
use crate::graph::Entity;
use crate::ifc::import::curves;
use crate::ifc::import::records::{
    GridCrossing, GridFacing, GridPlacementRecord, OffsetGridAxis, UnboundedCurve,
};
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;
use crate::model::{MILLIMETRE, prepare_plan};
use crate::report::Report;

/// The starts along each axis. On a full circle they are a twelfth of a turn apart.
const STARTS: usize = 12;

/// Newton's method doubles its digits with each step, so a start that needs more leads nowhere.
const MAX_STEPS: usize = 24;

/// Two axes this near, in metres, have met. It is above the rounding of map coordinates.
const MET: f64 = 1e-8;

/// Axes that cross at a smaller angle, in radians, are parallel.
const PARALLEL: f64 = 1e-9;

/// Any length serves for a line with no ends, as a plan goes straight on beyond its own.
const SOME_LENGTH: f64 = 1.0;

/// Evaluates grid placements. Many share an axis, so each curve is prepared once.
#[derive(Default)]
pub(super) struct GridFrames {
    curves: FxHashMap<InstanceId, Result<Rc<AxisCurve>>>,
}

impl GridFrames {
    /// From the coordinates of a grid placement to those of its grid.
    pub(super) fn transform(
        &mut self,
        source: &SourceFile<'_>,
        placement: &Entity<'_>,
    ) -> Result<DAffine3> {
        let record = GridPlacementRecord::read(source, placement)?;
        let at = self.crossing(source, &record.location)?;
        let ahead = match &record.facing {
            GridFacing::AlongFirstAxis => at.tangent,
            GridFacing::Direction(direction) => *direction,
            GridFacing::Towards(other) => self.crossing(source, other)?.point - at.point,
        };
        let Some(ahead) = ahead.try_normalize() else {
            return Err(placement.error("PlacementRefDirection gives no direction in plan"));
        };
        Ok(DAffine3::from_mat3_translation(
            DMat3::from_rotation_z(ahead.to_angle()),
            at.point.extend(record.location.height),
        ))
    }

    fn crossing(&mut self, source: &SourceFile<'_>, crossing: &GridCrossing) -> Result<AxisPoint> {
        let [first, second] = crossing.axes.map(|axis| self.line(source, axis));
        cross(&first?, &second?)
            .ok_or_else(|| source.error_at(crossing.id, "the grid axes do not cross"))
    }

    fn line(&mut self, source: &SourceFile<'_>, axis: OffsetGridAxis) -> Result<GridLine> {
        let known = self.curves.entry(axis.curve);
        let curve = known.or_insert_with(|| AxisCurve::read(source, axis.curve).map(Rc::new));
        Ok(GridLine {
            curve: curve.clone()?,
            axis,
        })
    }
}

struct AxisCurve {
    plan: Plan,
    is_endless: bool,
}

impl AxisCurve {
    fn read(source: &SourceFile<'_>, id: InstanceId) -> Result<Self> {
        let curve = source.graph.get(id)?;
        let unbounded = UnboundedCurve::read(source, &curve)?;
        let unbounded = unbounded.filter(|curve| !curve.bends_before_start());
        let horizontal = match &unbounded {
            Some(curve) => curve.horizontal(SOME_LENGTH),
            None => curves::plan(source, &curve, None, &mut Report::without_warnings())?.horizontal,
        };
        Ok(Self {
            plan: prepare_plan(&horizontal, None).map_err(|error| source.locate(error, id))?,
            is_endless: unbounded.is_some_and(|curve| curve.period().is_none()),
        })
    }
}

/// An axis at its offset.
struct GridLine {
    curve: Rc<AxisCurve>,
    axis: OffsetGridAxis,
}

struct AxisPoint {
    point: DVec2,
    /// In the sense of the axis.
    tangent: DVec2,
    /// The change of `point` for each metre along the axis's curve.
    velocity: DVec2,
}

impl GridLine {
    fn at(&self, distance: f64) -> AxisPoint {
        let on_curve = self.curve.plan.at(distance);
        let OffsetGridAxis { offset, sense, .. } = self.axis;
        AxisPoint {
            point: on_curve.position + on_curve.tangent.perp() * offset,
            tangent: on_curve.tangent * sense,
            velocity: on_curve.tangent * (1.0 - offset * on_curve.curvature),
        }
    }

    /// How far `distance` lies beyond an end of the curve as it is drawn.
    fn overrun(&self, distance: f64) -> f64 {
        if self.curve.is_endless {
            return 0.0;
        }
        (distance - distance.clamp(0.0, self.curve.plan.length())).abs()
    }

    /// The distances to start from, evenly spread.
    fn starts(&self) -> impl Iterator<Item = f64> {
        let step = self.curve.plan.length() / STARTS as f64;
        (0..STARTS).map(move |index| (index as f64 + 0.5) * step)
    }
}

/// The point of `first` at which `second` crosses it.
fn cross(first: &GridLine, second: &GridLine) -> Option<AxisPoint> {
    let starts = first
        .starts()
        .flat_map(|a| second.starts().map(move |b| [a, b]));
    let mut best: Option<(f64, f64)> = None;
    for [a, b] in starts.filter_map(|start| converge(first, second, start)) {
        // A radial line with no ends crosses a circle twice, and is meant to do so ahead.
        let is_behind = (first.curve.is_endless && a < 0.0) || (second.curve.is_endless && b < 0.0);
        let penalty = if is_behind { 2.0 * MILLIMETRE } else { 0.0 };
        let miss = first.overrun(a) + second.overrun(b) + penalty;
        if best.is_none_or(|(least, _)| miss < least) {
            best = Some((miss, a));
        }
        if miss <= MILLIMETRE {
            break;
        }
    }
    best.map(|(_, distance)| first.at(distance))
}

/// The distances along both lines at which they meet, by Newton's method from `[a, b]`.
fn converge(first: &GridLine, second: &GridLine, [mut a, mut b]: [f64; 2]) -> Option<[f64; 2]> {
    for _ in 0..MAX_STEPS {
        let (on_first, on_second) = (first.at(a), second.at(b));
        let apart = on_second.point - on_first.point;
        let sine = on_first.velocity.perp_dot(on_second.velocity);
        if sine.abs() < PARALLEL || !apart.is_finite() {
            return None;
        }
        a += apart.perp_dot(on_second.velocity) / sine;
        b += apart.perp_dot(on_first.velocity) / sine;
        if apart.length() <= MET {
            return Some([a, b]);
        }
    }
    None
}

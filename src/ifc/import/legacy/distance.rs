//! `IfcDistanceExpression`, whose distance may run along the slope and whose vertical offset is plumb.

use std::sync::OnceLock;

use glam::{DMat3, DVec3};

use crate::error::Result;
use crate::geometry::{Profile, integrate, solve_rising};
use crate::graph::Entity;
use crate::ifc::import::Source;
use crate::ifc::import::alignments::Drafts;
use crate::instance_id::InstanceId;
use crate::model::{Basis, Curves};

/// The attributes, in metres.
#[derive(Clone, Copy)]
pub(super) struct Expression {
    pub(super) along: f64,
    pub(super) is_in_plan: bool,
    /// Along, to the left and plumb upwards.
    pub(super) offsets: DVec3,
}

/// At each joint of a profile, the distance in plan and along the slope. It is worked out when first needed.
#[derive(Default)]
pub(in crate::ifc::import) struct Slope(OnceLock<Vec<(f64, f64)>>);

impl Expression {
    /// `unit` is the size in metres of the file's unit.
    pub(super) fn read(entity: &Entity<'_>, unit: f64) -> Result<Self> {
        let offset = |attribute| {
            entity
                .optional_real(attribute)
                .map(|offset| offset.unwrap_or(0.0) * unit)
        };
        Ok(Self {
            along: entity.real("DistanceAlong")? * unit,
            is_in_plan: entity.boolean("AlongHorizontal") == Some(true),
            offsets: DVec3::new(
                offset("OffsetLongitudinal")?,
                offset("OffsetLateral")?,
                offset("OffsetVertical")?,
            ),
        })
    }

    /// The distance in plan from the start of a curve, which the file gives the distance `first`.
    pub(super) fn distance(&self, curves: &Curves, basis: Basis, slope: &Slope, first: f64) -> f64 {
        match curves
            .profile
            .as_ref()
            .filter(|_| !self.is_in_plan && basis != Basis::Plan)
        {
            Some(profile) => slope.in_plan(profile, self.along - first),
            None => self.along - first,
        }
    }

    /// The offsets along the axes of the curve's frame.
    pub(super) fn offsets_in(&self, frame: DMat3) -> DVec3 {
        self.offsets.with_z(0.0) + frame.row(2) * self.offsets.z
    }
}

fn sloped_length(profile: &Profile, from: f64, to: f64) -> f64 {
    integrate(
        |distance| profile.at(distance).gradient.hypot(1.0),
        from,
        to,
    )
}

impl Slope {
    fn in_plan(&self, profile: &Profile, sloped: f64) -> f64 {
        let joints = self.0.get_or_init(|| {
            let ends = profile
                .segments()
                .iter()
                .flat_map(|segment| [segment.start, segment.start + segment.length]);
            let mut ends: Vec<f64> = ends.filter(|distance| *distance > 0.0).collect();
            ends.sort_by(f64::total_cmp);
            let onward = |last: &mut (f64, f64), end: f64| {
                *last = (end, last.1 + sloped_length(profile, last.0, end));
                Some(*last)
            };
            ends.into_iter().scan((0.0, 0.0), onward).collect()
        });
        let next = joints.partition_point(|joint| joint.1 <= sloped);
        let (from, reached) = next.checked_sub(1).map_or((0.0, 0.0), |last| joints[last]);
        let rest = sloped - reached;
        if rest == 0.0 {
            return from;
        }
        // The way in plan is never the longer.
        let to = joints
            .get(next)
            .map_or(from + rest, |joint| joint.0.min(from + rest));
        solve_rising(
            |distance| sloped_length(profile, from, distance),
            rest,
            from.min(to),
            from.max(to),
        )
    }
}

impl Drafts {
    /// `curve` is where an error is shown.
    pub(super) fn distance_of(
        &self,
        source: &Source<'_>,
        (draft, basis, curve): (usize, Basis, InstanceId),
        expression: &Expression,
    ) -> Result<f64> {
        let (curves, draft) = (self.curves_of(source, draft, curve)?, &self.all[draft]);
        Ok(expression.distance(curves, basis, &draft.slope, draft.origin.first_distance))
    }
}

/// The distance in plan of one of an offset curve's values, which lies on a curve of a draft.
pub(in crate::ifc::import) fn offset_value(
    source: &Source<'_>,
    drafts: &Drafts,
    on: (usize, Basis, InstanceId),
    value: &Entity<'_>,
) -> Result<f64> {
    drafts.distance_of(source, on, &Expression::read(value, source.units.length)?)
}

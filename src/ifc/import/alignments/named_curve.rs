//! A curve that placements name, as far as it differs from its alignment.
//!
//! An alignment's layouts stand for its curves, so nearly every place on a curve is the same place
//! on the alignment. Two things set a curve apart. A curve that is drawn in space, such as a 3D
//! polyline, measures along its slope and not in plan. And a curve may run only near its alignment,
//! as a polyline through points of the layouts does, or start further along it. A place on such a
//! curve is worked out on the curve, and then taken to the nearest point of the alignment.

use std::sync::{Arc, OnceLock};

use glam::{DAffine2, DAffine3, DVec3, Vec3Swizzles};

use super::draft::AlignmentDraft;
use crate::geometry::{NearestIndex, Plan};
use crate::ifc::import::curves::{BasisGeometry, SlopedLengths};
use crate::ifc::import::records::{DistanceMeasure, PointRecord, UnboundedCurve};
use crate::model::{Basis, Curves};

/// Points this near, in metres, are one point that was worked out in two ways.
const SAME_POINT: f64 = 1e-6;

/// A curve whose joints are all this near an alignment, in metres, is a picture of that alignment.
/// The next track is further off.
pub(super) const ALONGSIDE: f64 = 1.0;

/// What a curve has of its own. The default is a curve that is just its alignment.
#[derive(Default)]
pub(crate) struct NamedCurve {
    /// Whether a length along the curve follows its slope.
    is_sloped: bool,
    sloped_lengths: OnceLock<SlopedLengths>,
    /// Set for a curve that only runs near its alignment.
    own: Option<OwnShape>,
    unbounded: Option<UnboundedCurve>,
}

struct OwnShape {
    curves: Curves,
    basis: Basis,
    on_alignment: Arc<NearestIndex>,
    on_itself: OnceLock<NearestIndex>,
}

/// A place on a named curve, as a place on the alignment.
pub(crate) struct AlignmentFoot {
    pub distance: f64,
    /// The frame of the alignment's curve there.
    pub frame: DAffine3,
    /// The named curve's frame within `frame`, unless the two are one.
    pub offset_frame: Option<DAffine3>,
}

/// An index of one plan, in its own coordinates.
pub(super) fn nearest_index(plan: &Plan) -> NearestIndex {
    NearestIndex::new(&[(plan, DAffine2::IDENTITY)])
}

impl NamedCurve {
    /// A curve that is drawn point by point, and has the shape `curves`.
    pub(super) fn drawn(curves: &Curves) -> Self {
        let mut segments = curves.profile.iter().flat_map(|profile| profile.segments());
        Self {
            is_sloped: segments.any(|one| one.start_gradient != 0.0 || one.end_gradient != 0.0),
            ..Self::default()
        }
    }

    /// The same curve, which only runs near the alignment that `on_alignment` is an index of.
    pub(super) fn with_own_shape(
        self,
        curves: Curves,
        basis: Basis,
        on_alignment: Arc<NearestIndex>,
    ) -> Self {
        let own = OwnShape {
            curves,
            basis,
            on_alignment,
            on_itself: OnceLock::new(),
        };
        Self {
            own: Some(own),
            ..self
        }
    }

    /// The same curve, of which the alignment has only a part or one turn.
    pub(super) fn without_ends(self, unbounded: Option<UnboundedCurve>) -> Self {
        Self { unbounded, ..self }
    }

    /// Whether distances and offsets on the curve are also those on its alignment.
    pub(crate) fn is_plain(&self) -> bool {
        !self.is_sloped && self.own.is_none() && self.unbounded.is_none()
    }

    /// Whether the curve's lengths follow its slope, by the standard.
    pub(crate) fn is_sloped(&self) -> bool {
        self.is_sloped
    }

    /// The metres in one unit of the parameter of a curve with no ends.
    pub(crate) fn parameter_size(&self) -> Option<f64> {
        Some(self.unbounded.as_ref()?.parameter_size)
    }

    /// The curve itself, given what its alignment has in its place.
    pub(crate) fn geometry<'a>(&'a self, of_alignment: BasisGeometry<'a>) -> BasisGeometry<'a> {
        match &self.own {
            Some(own) => BasisGeometry {
                curves: &own.curves,
                basis: own.basis,
                ..of_alignment
            },
            None => of_alignment,
        }
    }

    /// Whether the distance of `point` follows the slope.
    pub(crate) fn is_along_slope(&self, point: &PointRecord) -> bool {
        match point.measure {
            DistanceMeasure::FromStart => self.is_sloped,
            DistanceMeasure::StationInPlan => false,
            DistanceMeasure::StationAlongSlope => true,
        }
    }

    /// The distance in plan, from the curve's start, of a point whose distance is a length.
    pub(crate) fn distance_in_plan(
        &self,
        draft: &AlignmentDraft,
        point: &PointRecord,
        of_alignment: BasisGeometry<'_>,
    ) -> f64 {
        let length = length_from_start(draft, point, of_alignment);
        if self.is_along_slope(point) {
            self.slope_in_plan(length, of_alignment)
        } else {
            length
        }
    }

    /// The distance in plan that lies `length` along the slope.
    pub(crate) fn slope_in_plan(&self, length: f64, of_alignment: BasisGeometry<'_>) -> f64 {
        let Some(profile) = self.geometry(of_alignment).profile() else {
            return length;
        };
        let lengths = (self.sloped_lengths).get_or_init(|| SlopedLengths::new(profile));
        lengths.in_plan(profile, length)
    }

    /// The place on the alignment of the point at `distance` in plan along the curve.
    pub(crate) fn foot(&self, distance: f64, of_alignment: BasisGeometry<'_>) -> AlignmentFoot {
        let period = self.unbounded.as_ref().and_then(UnboundedCurve::period);
        let distance = period.map_or(distance, |period| distance.rem_euclid(period));
        if distance < 0.0
            && self
                .unbounded
                .iter()
                .any(UnboundedCurve::bends_before_start)
        {
            return foot_before_origin(distance, of_alignment);
        }
        let Some(own) = &self.own else {
            return AlignmentFoot {
                distance,
                frame: of_alignment.alignment_frame(distance),
                offset_frame: of_alignment.offset_frame(distance),
            };
        };
        let curve = self.geometry(of_alignment);
        let point = curve.alignment_frame(distance).translation;
        let along = projected(&own.on_alignment, point).unwrap_or(distance);
        let frame = of_alignment.alignment_frame(along);
        AlignmentFoot {
            distance: along,
            frame,
            offset_frame: Some(frame.inverse() * curve.frame(distance)),
        }
    }

    /// The DistanceAlong, as a length, of the point at `distance` along the alignment.
    pub(super) fn stated_distance(&self, distance: f64, of_alignment: BasisGeometry<'_>) -> f64 {
        let in_plan = self.own.as_ref().and_then(|own| {
            let index = (own.on_itself).get_or_init(|| nearest_index(&own.curves.plan));
            projected(index, of_alignment.alignment_frame(distance).translation)
        });
        let in_plan = in_plan.unwrap_or(distance);
        match self.geometry(of_alignment).profile() {
            Some(profile) if self.is_sloped => {
                let lengths = (self.sloped_lengths).get_or_init(|| SlopedLengths::new(profile));
                lengths.along_slope(profile, in_plan)
            }
            _ => in_plan,
        }
    }
}

/// A place before the origin of a clothoid, whose alignment starts there and goes straight on
/// backwards. The clothoid is symmetrical about its origin, which gives the true point.
fn foot_before_origin(distance: f64, of_alignment: BasisGeometry<'_>) -> AlignmentFoot {
    let mut on_curve = of_alignment.alignment_frame(-distance);
    on_curve.translation =
        2.0 * of_alignment.alignment_frame(0.0).translation - on_curve.translation;
    let offset = of_alignment.offset_frame(distance).unwrap_or_default();
    let frame = of_alignment.alignment_frame(distance);
    AlignmentFoot {
        distance,
        frame,
        offset_frame: Some(frame.inverse() * on_curve * offset),
    }
}

/// The distance of `point` without any first distance, whether it is in plan or along the slope.
pub(crate) fn length_from_start(
    draft: &AlignmentDraft,
    point: &PointRecord,
    curve: BasisGeometry<'_>,
) -> f64 {
    let in_plan_only = BasisGeometry {
        basis: Basis::Plan,
        ..curve
    };
    draft.distance_in_plan(point, in_plan_only)
}

/// The distance of the foot of `point`, with the end tangents going on.
fn projected(index: &NearestIndex, point: DVec3) -> Option<f64> {
    let foot = index.nearest(point.xy())?;
    Some(foot.distance + foot.beyond)
}

/// The distances of the ends of a plan's segments.
fn joints(plan: &Plan) -> impl Iterator<Item = f64> {
    let starts = (0..plan.segments().len()).map(|index| plan.start_distance(index));
    starts.chain([plan.length()])
}

/// Whether `curve` has, at each distance, the point that `alignment` has on the same `basis`.
pub(super) fn is_same_shape(curve: &Curves, alignment: &Curves, basis: Basis) -> bool {
    let middles = joints(&curve.plan).zip(joints(&curve.plan).skip(1));
    let middles = middles.map(|(from, to)| f64::midpoint(from, to));
    joints(&curve.plan).chain(middles).all(|distance| {
        let own = curve.local_frame(distance, Basis::Profile).translation;
        own.abs_diff_eq(
            alignment.local_frame(distance, basis).translation,
            SAME_POINT,
        )
    })
}

/// Whether `curve` is a picture of the plan that `index` is of, or of a part of it.
pub(super) fn runs_alongside(curve: &Plan, index: &NearestIndex) -> bool {
    joints(curve).all(|distance| {
        let foot = index.nearest(curve.at(distance).position);
        foot.is_some_and(|foot| foot.separation() <= ALONGSIDE)
    })
}

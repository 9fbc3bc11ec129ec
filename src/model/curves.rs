//! The layouts of an alignment, prepared for evaluation.

use std::f64::consts::TAU;
use std::sync::Arc;

use glam::{DAffine2, DAffine3, Vec3Swizzles};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::validate::check_layouts;
use super::{
    Alignment, Basis, GlobalId, HorizontalAlignment, HorizontalKind, HorizontalSegment, MILLIMETRE,
};
use crate::error::{Error, Result};
use crate::geometry::{Cant, Frame, Plan, Profile};
use crate::limits::MAX_TRANSITION_TURNS;

/// Plan, main profile and cant, in the alignment's own coordinates.
#[derive(Clone, Debug)]
pub(crate) struct Curves {
    pub(crate) plan: Arc<Plan>,
    pub(crate) profile: Option<Profile>,
    pub(crate) cant: Option<Cant>,
    /// To project coordinates.
    pub(crate) placement: DAffine3,
}

type PlacedPlan = (Arc<Plan>, DAffine3);

impl Curves {
    /// For each alignment its curves, or `None` if it has no layout in plan.
    pub(crate) fn prepare_all(alignments: &[Alignment]) -> Vec<Result<Option<Self>>> {
        // A Viennese bend sways with the cant, and a shared horizontal has its cant in a child.
        let sharers = alignments
            .iter()
            .rev()
            .filter(|child| child.horizontal.is_none());
        let cant_of_child: FxHashMap<_, _> = sharers
            .filter_map(|c| Some((c.parent?, c.cant.as_ref()?)))
            .collect();
        let total = check_total_turns(alignments.iter().map(excess_turns).sum());
        let own_plan = |alignment: &Alignment| {
            check_layouts(alignment)?;
            if total.is_err() && excess_turns(alignment) > 0.0 {
                total.clone()?;
            }
            let Some(horizontal) = &alignment.horizontal else {
                return Ok(None);
            };
            let cant = alignment
                .cant
                .as_ref()
                .or(cant_of_child.get(&alignment.global_id).copied());
            let cant = cant.and_then(|cant| cant.prepare().ok());
            let plan = prepare_plan(horizontal, cant.as_ref())
                .map_err(|error| error.context("in plan"))?;
            Ok(Some((Arc::new(plan), alignment.placement.affine())))
        };
        let plans: Vec<Result<_>> = alignments.par_iter().map(own_plan).collect();
        let index: FxHashMap<GlobalId, usize> =
            alignments.iter().map(|a| a.global_id).zip(0..).collect();
        let complete = |(alignment, plan): (&Alignment, &Result<Option<PlacedPlan>>)| {
            let parents = alignment
                .parent
                .and_then(|id| plans[*index.get(&id)?].as_ref().ok()?.clone());
            let Some((plan, placement)) = plan.clone()?.or(parents) else {
                let needs_plan = alignment.verticals().next().is_some() || alignment.cant.is_some();
                let error = || {
                    Error::invalid(
                        "it has a profile or cant, but no sound horizontal of its own or of its parent",
                    )
                };
                return if needs_plan { Err(error()) } else { Ok(None) };
            };
            for vertical in &alignment.other_verticals {
                vertical
                    .prepare()
                    .map_err(|error| error.context("in a further profile"))?;
            }
            let profile = alignment
                .main_vertical
                .as_ref()
                .map(|v| v.prepare().map_err(|e| e.context("in profile")));
            let cant = alignment
                .cant
                .as_ref()
                .map(|cant| cant.prepare().map_err(|error| error.context("in cant")));
            Ok(Some(Self {
                plan,
                profile: profile.transpose()?,
                cant: cant.transpose()?,
                placement,
            }))
        };
        alignments.par_iter().zip(&plans).map(complete).collect()
    }

    /// The plainest basis that gives the same frames as `basis`.
    pub(crate) fn plainest(&self, basis: Basis) -> Basis {
        match basis {
            Basis::Cant if self.cant.is_some() => Basis::Cant,
            Basis::Plan if self.profile.is_some() => Basis::Plan,
            _ => Basis::Profile,
        }
    }

    /// In the alignment's own coordinates. Beyond an end, the end tangent continues.
    #[inline]
    pub(crate) fn local_frame(&self, distance: f64, basis: Basis) -> DAffine3 {
        let profile = self
            .profile
            .as_ref()
            .filter(|_| basis != Basis::Plan)
            .map(|profile| profile.at(distance));
        let cant = self
            .cant
            .as_ref()
            .filter(|_| basis == Basis::Cant)
            .map(|cant| cant.at(distance));
        Frame::new(&self.plan.at(distance), profile.as_ref(), cant.as_ref()).to_affine()
    }

    /// In project coordinates.
    #[inline]
    pub(crate) fn frame(&self, distance: f64, basis: Basis) -> DAffine3 {
        let local = self.local_frame(distance, basis);
        // Nearly every alignment is placed at the origin, and the product would cost as much as the point.
        if self.placement == DAffine3::IDENTITY {
            local
        } else {
            self.placement * local
        }
    }

    /// The placement seen from above, or `None` if it tilts the plan.
    pub(crate) fn placement_in_plan(&self) -> Option<DAffine2> {
        let DAffine3 {
            matrix3,
            translation,
        } = self.placement;
        let level = matrix3.z_axis.xy().length() < 1e-9 && matrix3.z_axis.z > 0.0;
        level.then(|| {
            DAffine2::from_cols(matrix3.x_axis.xy(), matrix3.y_axis.xy(), translation.xy())
        })
    }

    pub(crate) fn covers(&self, distance: f64) -> bool {
        (-MILLIMETRE..=self.plan.length() + MILLIMETRE).contains(&distance)
    }
}

pub(crate) fn prepare_plan(horizontal: &HorizontalAlignment, cant: Option<&Cant>) -> Result<Plan> {
    let mut distance = 0.0;
    let segments = horizontal.segments.iter().map(|segment| {
        let (start, end) = (distance, distance + segment.length);
        distance = end;
        let cant = cant.filter(|_| segment.gravity_center_line_height.is_some());
        // Read just inside the segment, in case the cant jumps at its ends.
        let inside = segment.length * 1e-9;
        segment.to_plan(cant.map_or(0.0, |cant| {
            cant.at(end - inside).lean - cant.at(start + inside).lean
        }))
    });
    Plan::new(&segments.collect::<Vec<_>>())
}

/// A bound on the full turns that the transitions in plan make, past a quarter turn each.
pub(crate) fn excess_turns(alignment: &Alignment) -> f64 {
    /// A segment that turns more is refused by itself.
    const MOST: f64 = 100.0;
    /// The most that a Viennese bend sways, in radians, for each unit of gravity height over length.
    const SWAY: f64 = 16.0;
    let turns = |segment: &HorizontalSegment| {
        let ([start, end], length) = (segment.curvatures(), segment.length);
        let of_cubic = 6.0 * segment.cubic_coefficient.unwrap_or(0.0).abs() * length * length;
        let height = segment
            .gravity_center_line_height
            .filter(|_| segment.kind == HorizontalKind::VienneseBend);
        (start.abs().max(end.abs()) * length
            + of_cubic
            + SWAY * height.unwrap_or(0.0).abs() / length)
            / TAU
    };
    let segments = alignment
        .horizontal
        .iter()
        .flat_map(|horizontal| &horizontal.segments);
    let transitions =
        segments.filter(|s| !matches!(s.kind, HorizontalKind::Line | HorizontalKind::CircularArc));
    transitions
        .map(turns)
        .filter(|turns| *turns > 0.25)
        .map(|turns| turns.min(MOST) - 0.25)
        .sum()
}

/// `turns` is a sum of [`excess_turns`].
pub(crate) fn check_total_turns(turns: f64) -> Result<()> {
    if turns <= MAX_TRANSITION_TURNS {
        return Ok(());
    }
    Err(Error::limit(format_args!(
        "the transitions of all alignments together make over {MAX_TRANSITION_TURNS} full turns, which is the limit"
    ))
    .advise("check the radii, the lengths and their unit"))
}

//! The layouts of an alignment, prepared for evaluation.
//!
//! A child alignment may have no plan and use its parent's, so all alignments are prepared
//! together: first the plans, then the profile and cant of each on the plan that it uses.

use std::sync::Arc;

use glam::{DAffine2, DAffine3, Vec3Swizzles};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::turns::{check_total_turns, excess_turns};
use crate::error::{Error, Result};
use crate::geometry::{Cant, CurveFrame, Plan, Profile};
use crate::model::data::{
    Alignment, Basis, CantAlignment, GlobalId, HorizontalAlignment, VerticalAlignment,
};
use crate::model::tolerance::MILLIMETRE;
use crate::model::validate::check_layouts;
use crate::threads::Spread;

/// A placement that tilts the z axis by less, in radians, is level but for rounding.
const LEVEL: f64 = 1e-9;

/// The cant may jump at the ends of a horizontal segment, so it is read this share of the segment's
/// length inside them.
const JUST_INSIDE: f64 = 1e-9;

/// Plan, main profile and cant, in the alignment's own coordinates.
#[derive(Clone, Debug)]
pub(crate) struct Curves {
    /// Shared with the children that have no plan of their own.
    pub(crate) plan: Arc<Plan>,
    pub(crate) profile: Option<Profile>,
    pub(crate) cant: Option<Cant>,
    /// From the alignment's coordinates to the project's.
    pub(crate) placement: DAffine3,
}

/// What a child with no horizontal layout takes from its parent.
#[derive(Clone)]
struct SharedPlan {
    plan: Arc<Plan>,
    placement: DAffine3,
}

impl Curves {
    /// For each alignment its curves, `None` if it has no layouts, or why it is unsound.
    pub(crate) fn prepare_all(alignments: &[Alignment]) -> Vec<Result<Option<Self>>> {
        let plans = own_plans(alignments);
        let plans_by_id: FxHashMap<GlobalId, _> = alignments
            .iter()
            .map(|alignment| alignment.global_id)
            .zip(&plans)
            .collect();
        let parents_plan = |alignment: &Alignment| {
            let prepared = plans_by_id.get(&alignment.parent?)?;
            prepared.as_ref().ok()?.clone()
        };
        alignments
            .par_iter()
            .zip(&plans)
            .spread(1)
            .map(|(alignment, own_plan)| {
                match own_plan.clone()?.or_else(|| parents_plan(alignment)) {
                    Some(plan) => Self::on_plan(plan, alignment).map(Some),
                    None => check_needs_no_plan(alignment).map(|()| None),
                }
            })
            .collect()
    }

    /// Adds the profile and cant of `alignment` to a plan. Further profiles are only checked.
    fn on_plan(shared: SharedPlan, alignment: &Alignment) -> Result<Self> {
        for vertical in &alignment.other_verticals {
            vertical
                .prepare()
                .map_err(|error| error.context("in a further profile"))?;
        }
        let profile = alignment
            .main_vertical
            .as_ref()
            .map(VerticalAlignment::prepare);
        let cant = alignment.cant.as_ref().map(CantAlignment::prepare);
        Ok(Self {
            plan: shared.plan,
            profile: profile
                .transpose()
                .map_err(|error| error.context("in profile"))?,
            cant: cant.transpose().map_err(|error| error.context("in cant"))?,
            placement: shared.placement,
        })
    }

    /// The simplest basis that gives the same frames as `basis`.
    pub(crate) fn plainest(&self, basis: Basis) -> Basis {
        match basis {
            Basis::Cant if self.cant.is_some() => Basis::Cant,
            Basis::Plan if self.profile.is_some() => Basis::Plan,
            _ => Basis::Profile,
        }
    }

    /// The frame at `distance`, in the alignment's own coordinates. Beyond an end, the end tangent
    /// continues.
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
        CurveFrame::new(&self.plan.at(distance), profile.as_ref(), cant.as_ref()).to_affine()
    }

    /// The frame at `distance`, in project coordinates.
    #[inline]
    pub(crate) fn frame(&self, distance: f64, basis: Basis) -> DAffine3 {
        let local = self.local_frame(distance, basis);
        // Nearly every alignment is placed at the origin, and the product would cost as much as the
        // point.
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
        let is_level = matrix3.z_axis.xy().length() < LEVEL && matrix3.z_axis.z > 0.0;
        is_level.then(|| {
            DAffine2::from_cols(matrix3.x_axis.xy(), matrix3.y_axis.xy(), translation.xy())
        })
    }

    /// Whether the plan reaches `distance`, to a millimetre.
    pub(crate) fn covers(&self, distance: f64) -> bool {
        (-MILLIMETRE..=self.plan.length() + MILLIMETRE).contains(&distance)
    }

    /// Whether there is a profile that reaches `distance`, to a millimetre.
    #[inline]
    pub(crate) fn has_profile_at(&self, distance: f64) -> bool {
        self.profile
            .as_ref()
            .is_some_and(|profile| profile.covers(distance, MILLIMETRE))
    }

    /// The profile's height in the alignment's own coordinates, or 0 if there is no profile.
    #[inline]
    pub(crate) fn local_height(&self, distance: f64) -> f64 {
        self.profile
            .as_ref()
            .map_or(0.0, |profile| profile.at(distance).height)
    }

    /// Refuses a place on the cant where the cant exceeds the distance between the rails. The track
    /// would lean by more than a right angle, so there is no frame to place anything in.
    pub(in crate::model) fn check_lean(&self, basis: Basis, distances: &[f64]) -> Result<()> {
        let (Basis::Cant, Some(cant)) = (basis, &self.cant) else {
            return Ok(());
        };
        if distances
            .iter()
            .all(|distance| cant.at(*distance).lean.abs() < 1.0)
        {
            return Ok(());
        }
        Err(Error::invalid(
            "it is placed on cant that exceeds the distance between the rails",
        ))
    }
}

/// Checks each alignment, and prepares its horizontal layout if it has one.
fn own_plans(alignments: &[Alignment]) -> Vec<Result<Option<SharedPlan>>> {
    let children_cants = first_child_cants(alignments);
    let turns_verdict = check_total_turns(alignments.iter().map(excess_turns).sum());
    let own_plan = |alignment: &Alignment| {
        check_layouts(alignment)?;
        // Past the limit on turns, only the alignments that add to the total are refused.
        if let Err(error) = &turns_verdict
            && excess_turns(alignment) > 0.0
        {
            return Err(error.clone());
        }
        let Some(horizontal) = &alignment.horizontal else {
            return Ok(None);
        };
        let childs_cant = children_cants.get(&alignment.global_id).copied();
        let cant = alignment.cant.as_ref().or(childs_cant);
        // An unsound cant is reported when the alignment that has it is completed.
        let cant = cant.and_then(|cant| cant.prepare().ok());
        let plan =
            prepare_plan(horizontal, cant.as_ref()).map_err(|error| error.context("in plan"))?;
        Ok(Some(SharedPlan {
            plan: Arc::new(plan),
            placement: alignment.placement.affine(),
        }))
    };
    alignments.par_iter().spread(1).map(own_plan).collect()
}

/// By the id of each parent, the first cant among the children that share its plan. A Viennese bend
/// sways with the cant, and where a plan is shared the cant is in a child.
fn first_child_cants(alignments: &[Alignment]) -> FxHashMap<GlobalId, &CantAlignment> {
    let mut cants = FxHashMap::default();
    for child in alignments {
        if let (None, Some(parent), Some(cant)) = (&child.horizontal, child.parent, &child.cant) {
            cants.entry(parent).or_insert(cant);
        }
    }
    cants
}

/// An alignment with no plan is sound only if it has no other layout, as when it groups children.
fn check_needs_no_plan(alignment: &Alignment) -> Result<()> {
    if alignment.verticals().next().is_none() && alignment.cant.is_none() {
        return Ok(());
    }
    Err(Error::invalid(
        "it has a profile or cant, but no sound horizontal of its own or of its parent",
    ))
}

/// Prepares a horizontal layout. `cant` matters only to Viennese bends, which sway with its change.
pub(crate) fn prepare_plan(horizontal: &HorizontalAlignment, cant: Option<&Cant>) -> Result<Plan> {
    let mut segments = Vec::with_capacity(horizontal.segments.len());
    let mut start = 0.0;
    for segment in &horizontal.segments {
        let end = start + segment.length;
        let lean_change = match (cant, segment.gravity_center_line_height) {
            (Some(cant), Some(_)) => {
                let inset = segment.length * JUST_INSIDE;
                cant.at(end - inset).lean - cant.at(start + inset).lean
            }
            _ => 0.0,
        };
        segments.push(segment.to_plan(lean_change));
        start = end;
    }
    Plan::new(&segments)
}

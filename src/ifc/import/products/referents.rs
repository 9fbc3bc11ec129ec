//! Gives each referent a place on the alignment that it belongs to.
//!
//! A referent should have a linear placement on the alignment that nests it. Files also place one
//! on another alignment's curve, give it only coordinates, or give it only a station.

use std::sync::Arc;

use glam::{DAffine3, DVec3, Vec3Swizzles};
use rustc_hash::{FxHashMap, FxHashSet};

use super::candidates::{AlignmentTie, ProductCandidate};
use super::inputs::ProductInputs;
use crate::geometry::NearestIndex;
use crate::ifc::import::alignments::AlignmentIndex;
use crate::ifc::import::placements::AlignmentPlace;
use crate::instance_id::InstanceId;
use crate::model::{Basis, Curves, MILLIMETRE};
use crate::report::Report;
use crate::warning::WarningCode;

/// Places the referents among `candidates`. Returns the alignments that are left with referents
/// which only their stations can place.
pub(super) fn place_all(
    inputs: ProductInputs<'_>,
    candidates: &mut [ProductCandidate],
    report: &mut Report,
) -> FxHashSet<AlignmentIndex> {
    let stationed = candidates.iter().filter(|one| one.stationing.is_some());
    let mut placer = ReferentPlacer {
        inputs,
        posts: stationed.flat_map(|one| &one.referents).copied().collect(),
        nearest: FxHashMap::default(),
        awaiting_stations: FxHashSet::default(),
    };
    for referent in candidates
        .iter_mut()
        .filter(|candidate| candidate.is_referent)
    {
        placer.place(referent, report);
    }
    placer.awaiting_stations
}

/// An alignment that has a plan, in project coordinates.
#[derive(Clone, Copy)]
struct TargetAlignment<'a> {
    index: AlignmentIndex,
    curves: &'a Curves,
}

struct ReferentPlacer<'a> {
    inputs: ProductInputs<'a>,
    /// The referents that stations are measured from, and so have to share their alignment.
    posts: FxHashSet<InstanceId>,
    /// The index of each plan that a point has been projected onto.
    nearest: FxHashMap<AlignmentIndex, NearestIndex>,
    /// The alignments with referents that only their stations can place.
    awaiting_stations: FxHashSet<AlignmentIndex>,
}

impl<'a> ReferentPlacer<'a> {
    fn place(&mut self, referent: &mut ProductCandidate, report: &mut Report) {
        let has_station = referent.stationing.is_some();
        let Some(tie) = referent.tie else {
            if has_station && referent.place.is_none() && referent.referents.is_empty() {
                report.warn(WarningCode::ReferentLeftOut, || {
                    self.inputs.source.error_at(
                        referent.object.id,
                        "the referent has a station, but no alignment and no linear placement; \
                         it is left out",
                    )
                });
            }
            return;
        };
        let Some(target) = self.target(tie.alignment) else {
            return;
        };
        let bears_on_stations = has_station || self.posts.contains(&referent.object.id);
        match referent.place {
            None => self.place_without_linear_placement(referent, target, report),
            Some(place) if bears_on_stations && self.is_on_other_alignment(place, tie) => {
                self.move_to_own_alignment(referent, place, target, report);
            }
            Some(_) => {}
        }
    }

    fn target(&self, index: AlignmentIndex) -> Option<TargetAlignment<'a>> {
        let curves = self.inputs.placed(index).curves.as_ref()?;
        Some(TargetAlignment { index, curves })
    }

    fn is_on_other_alignment(&self, place: AlignmentPlace, tie: AlignmentTie) -> bool {
        tie.is_nested
            && place.alignment != tie.alignment
            && self.inputs.draft(tie.alignment).variant.is_none()
    }

    /// A station is that of the alignment which nests the referent, whichever curve it stands on.
    fn move_to_own_alignment(
        &mut self,
        referent: &mut ProductCandidate,
        place: AlignmentPlace,
        target: TargetAlignment<'_>,
        report: &mut Report,
    ) {
        referent.place = Some(self.seen_from(target, place).unwrap_or(place));
        // What lies on an offset curve is first found on its basis, which is no flaw of the file.
        if self.inputs.draft(target.index).offset_curve.is_none() {
            report.warn(WarningCode::ReferentOnOtherCurve, || {
                self.inputs.source.error_at(
                    referent.object.id,
                    "the referent is placed on another alignment's curve; \
                     it stations the one that nests it",
                )
            });
        }
    }

    fn place_without_linear_placement(
        &mut self,
        referent: &mut ProductCandidate,
        target: TargetAlignment<'_>,
        report: &mut Report,
    ) {
        if let (Some(_), Some(origin)) = (referent.extent_mark, referent.origin) {
            referent.place = self.place_of_extent_end(target, origin);
            return;
        }
        let id = referent.object.id;
        referent.place = referent
            .origin
            .and_then(|origin| self.place_of_point(target, origin));
        let how = if referent.place.is_some() {
            "at the nearest point of its alignment"
        } else if referent.stationing.is_some() {
            self.awaiting_stations.insert(target.index);
            "by its station, the first at the start"
        } else {
            let problem = "the referent has no linear placement, no coordinates and no station";
            report.skip(self.inputs.source.error_at(id, problem));
            return;
        };
        report.warn(WarningCode::ReferentNotLinear, || {
            self.inputs.source.error_at(
                id,
                format_args!("the referent has no linear placement; it is put {how}"),
            )
        });
    }

    /// The same point and axes as `place`, along another alignment.
    fn seen_from(
        &mut self,
        target: TargetAlignment<'_>,
        place: AlignmentPlace,
    ) -> Option<AlignmentPlace> {
        let from = self.target(place.alignment)?.curves;
        let world = from.frame(place.distance, place.basis) * place.own;
        let distance = if have_same_plan(from, target.curves) {
            place.distance
        } else {
            self.nearest_distance(target, world.translation)?
        };
        let basis = match place.basis {
            Basis::Plan => Basis::Plan,
            Basis::Profile | Basis::Cant => Basis::Profile,
        };
        Some(AlignmentPlace {
            alignment: target.index,
            basis,
            distance,
            own: target.curves.frame(distance, basis).inverse() * world,
        })
    }

    /// `None` for the origin of the project or of the alignment, which is what exporters write
    /// when they have no coordinates.
    fn place_of_point(
        &mut self,
        target: TargetAlignment<'_>,
        point: DVec3,
    ) -> Option<AlignmentPlace> {
        if point.xy().length() <= MILLIMETRE
            || point.xy() == target.curves.placement.translation.xy()
        {
            return None;
        }
        let distance = self.nearest_distance(target, point)?;
        let basis = if point.z == 0.0 {
            Basis::Plan
        } else {
            Basis::Profile
        };
        let offsets = target
            .curves
            .frame(distance, basis)
            .inverse()
            .transform_point3(point);
        Some(AlignmentPlace {
            alignment: target.index,
            basis,
            distance,
            own: DAffine3::from_translation(offsets),
        })
    }

    /// The end of a shape is recorded as a point if its alignment has no curve to place it on. Past
    /// an end of the plan, its distance goes on along the tangent.
    fn place_of_extent_end(
        &mut self,
        target: TargetAlignment<'_>,
        point: DVec3,
    ) -> Option<AlignmentPlace> {
        let offsets_from = |distance, basis| {
            let frame = target.curves.frame(distance, basis);
            frame.inverse().transform_point3(point)
        };
        // A point on an end tangent may be nearer to another arm than to that end.
        let nearest = self.nearest_distance(target, point)?;
        let feet = [nearest, 0.0, target.curves.plan.length()];
        let distances = feet.map(|foot| foot + offsets_from(foot, Basis::Plan).x);
        let miss = |distance: f64| offsets_from(distance, Basis::Plan).xy().length();
        let distance = (distances.into_iter()).min_by(|&a, &b| miss(a).total_cmp(&miss(b)))?;
        Some(AlignmentPlace {
            alignment: target.index,
            basis: Basis::Profile,
            distance,
            own: DAffine3::from_translation(offsets_from(distance, Basis::Profile).with_x(0.0)),
        })
    }

    fn nearest_distance(&mut self, target: TargetAlignment<'_>, point: DVec3) -> Option<f64> {
        let index = self.nearest.entry(target.index).or_insert_with(|| {
            let placement = target.curves.placement_in_plan().unwrap_or_default();
            NearestIndex::new(&[(&target.curves.plan, placement)])
        });
        Some(index.nearest(point.xy())?.distance)
    }
}

fn have_same_plan(a: &Curves, b: &Curves) -> bool {
    a.placement == b.placement
        && (Arc::ptr_eq(&a.plan, &b.plan) || a.plan.segments() == b.plan.segments())
}

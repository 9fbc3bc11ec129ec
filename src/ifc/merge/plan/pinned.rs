//! Keeps in place what the base has built on the curves of a revised alignment.
//!
//! A curve keeps its number when it is edited, so swept solids and offset curves follow it. That is
//! wrong if the alignment is reversed, or if its products are to stay. Such things are then given a
//! copy of the old curve.

use glam::DVec3;
use rustc_hash::FxHashSet;

use super::changes::{AlignmentChange, CurveUse, LayoutChange};
use super::placement_tree::plan_owner;
use crate::ifc::merge::base::BaseFile;
use crate::instance_id::InstanceId;
use crate::model::carry::IN_PLACE;
use crate::model::{Basis, Centreline, GlobalId, LocatedElement, MILLIMETRE, Network};

/// The attributes by which something is built on a curve.
const BUILT_ON: [&str; 3] = ["BasisCurve", "Directrix", "SpineCurve"];

/// The owners of the plans whose surroundings stay: those that the edited model has `marked`. Only
/// a model file keeps the marks, so a plan also counts if it is turned round, or if a product along
/// it was measured anew to stay.
pub(crate) fn pinned_plans(
    marked: &[GlobalId],
    old: &Network<'_>,
    new: &Network<'_>,
) -> FxHashSet<GlobalId> {
    let turned = old.centrelines().iter().filter(|before| {
        let after = new.centreline_of(before.alignment.global_id);
        after.is_some_and(|after| is_reversed(before, after))
    });
    let turned = turned.map(|line| line.alignment.global_id);
    let elements = new.model.located_elements.iter();
    let staying = elements.filter(|element| is_measured_anew(element, old, new));
    let beside = staying.map(|element| plan_owner(new, element.along));
    turned.chain(beside).chain(marked.iter().copied()).collect()
}

/// Whether a product is at its old point, although the line has moved from under its old distance.
fn is_measured_anew(element: &LocatedElement, old: &Network<'_>, new: &Network<'_>) -> bool {
    let id = element.global_id;
    let is_edited = |(before, _): &(&LocatedElement, _)| before.locations != element.locations;
    let Some((before, &[distance, ..])) = old.located(id).filter(is_edited) else {
        return false;
    };
    let points = [old, new].map(|network| {
        let on_line = network
            .centreline_of(before.along)?
            .curves
            .frame(distance, before.basis);
        let own = network.placements_of(id).next()?.at.frame.origin;
        Some((on_line.translation, DVec3::from(own)))
    });
    let [Some((line_was, was)), Some((line_is, is))] = points else {
        return false;
    };
    !element.class.is_referent()
        && was.abs_diff_eq(is, IN_PLACE)
        && !line_was.abs_diff_eq(line_is, IN_PLACE)
}

/// Whether `new` leaves from where `old` arrives, the other way, and arrives where that leaves.
fn is_reversed(old: &Centreline<'_>, new: &Centreline<'_>) -> bool {
    let ends = [(0.0, new.length()), (old.length(), 0.0)];
    ends.into_iter().all(|(before, after)| {
        let before = old.curves.frame(before, Basis::Plan);
        let after = new.curves.frame(after, Basis::Plan);
        before.translation.distance(after.translation) <= MILLIMETRE
            && before.x_axis.dot(after.x_axis) < 0.0
    })
}

/// The solids and offset curves that follow the `undecided` plans, though nobody has asked them to.
pub(super) fn unasked_followers(
    base: &BaseFile<'_>,
    undecided: &FxHashSet<GlobalId>,
    changes: &[AlignmentChange<'_>],
) -> Vec<InstanceId> {
    let uses = built_on(base, undecided, changes).into_iter();
    uses.map(|found| found.holder)
        .filter(|&holder| !base.original.is_a(holder, "IfcPointByDistanceExpression"))
        .collect()
}

/// What is built on the curves of each of these `plans` on which a layout is written.
pub(super) fn built_on(
    base: &BaseFile<'_>,
    plans: &FxHashSet<GlobalId>,
    changes: &[AlignmentChange<'_>],
) -> Vec<CurveUse> {
    let is_written = |change: &&AlignmentChange<'_>| {
        let mut layouts = change.layouts.values().flatten();
        layouts.any(|layout| matches!(layout, LayoutChange::Write(_)))
    };
    let written = changes.iter().filter(is_written);
    let written: FxHashSet<_> = written.map(|change| change.shape.plan_owner).collect();
    let mut met = FxHashSet::default();
    let mut uses = Vec::new();
    for change in changes {
        let plan = change.shape.plan_owner;
        if !(plans.contains(&plan) && written.contains(&plan)) {
            continue;
        }
        let ids = [change.object.id, change.shape.owner];
        let origins = ids.iter().filter_map(|id| base.origins.geometry.get(id));
        for &curve in origins.flat_map(|origin| origin.curves.values().flatten()) {
            if met.insert(curve) {
                uses.extend(uses_of(base, curve));
            }
        }
    }
    uses
}

fn uses_of(base: &BaseFile<'_>, curve: InstanceId) -> impl Iterator<Item = CurveUse> {
    base.original.referrers(curve).filter_map(move |holder| {
        let placements = placements_at(base, holder);
        // The model says where its products go. Of an alignment it has no linear location.
        let is_alignment = |&id: &InstanceId| {
            let mut users = base.original.referrers(id);
            users.any(|user| base.original.is_a(user, "IfcLinearPositioningElement"))
        };
        if !placements.iter().all(is_alignment) {
            return None;
        }
        let record = base.original.graph.get(holder).ok()?;
        let mut attributes = BUILT_ON.into_iter();
        Some(CurveUse {
            attribute: attributes.find(|it| record.reference(it) == Some(curve))?,
            holder,
            curve,
            placements,
        })
    })
}

/// The linear placements whose location is `point`.
fn placements_at(base: &BaseFile<'_>, point: InstanceId) -> Vec<InstanceId> {
    let file = &base.original;
    let axes = file.referrers(point);
    let axes = axes.filter(|&id| file.is_a(id, "IfcAxis2PlacementLinear"));
    let users = axes.flat_map(|id| file.referrers(id));
    users
        .filter(|&id| file.is_a(id, "IfcLinearPlacement"))
        .collect()
}

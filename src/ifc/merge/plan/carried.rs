//! Completes the edited model with the moves that follow from the user's.
//!
//! The model knows an element's parent. Only the file knows that an element is a port of another,
//! or is placed relative to it, or that an alignment is an offset curve or is placed along another.

use std::cell::OnceCell;

use glam::DAffine3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::placement_tree::{PlacementTree, plan_owner};
use super::sweeps::Sweeps;
use crate::ifc::import::Origins;
use crate::ifc::merge::base::BaseFile;
use crate::instance_id::InstanceId;
use crate::model::carry::{self, Attachment};
use crate::model::{Alignment, GlobalId, LocatedElement, Location, Model, Network, Transform};

/// The model of `new`, with what hangs on a moved element or alignment moved too. `old` is the
/// model of `base`, and no alignment goes along with one of the `pinned` plans. `None` if nothing
/// has to go along.
pub(crate) fn with_parts_carried(
    base: &BaseFile<'_>,
    old: &Network<'_>,
    new: &Network<'_>,
    pinned: &FxHashSet<GlobalId>,
) -> Option<Model> {
    let mut carried = carry::with_parts_carried(old, new, || attachments(base, old));
    let footings = Footings {
        base,
        old,
        new,
        pinned,
        sweeps: Sweeps::new(base, old),
        linear: OnceCell::new(),
    };
    for (index, alignment) in new.model.alignments.iter().enumerate() {
        if let Some(motion) = footings.motion(alignment) {
            let model = carried.get_or_insert_with(|| new.model.clone());
            let placement = motion * alignment.placement.affine();
            model.alignments[index].placement = Transform::from_affine(placement);
        }
    }
    for (index, element) in new.model.located_elements.iter().enumerate() {
        if !base.origins.at_referents.contains(&element.global_id) {
            continue;
        }
        if let Some(locations) = at_moved_referents(element, old, new) {
            let model = carried.get_or_insert_with(|| new.model.clone());
            model.located_elements[index].locations = locations;
        }
        // Such a product has no axes along the line, and its shape stays without any.
        if pinned.contains(&plan_owner(new, element.along))
            && let Some((before, _)) = old.located(element.global_id)
        {
            let model = carried.get_or_insert_with(|| new.model.clone());
            model.located_elements[index].orientation = before.orientation;
        }
    }
    carried
}

/// A product that only referents locate has their offsets. These are its locations if a referent
/// has new ones, and the user has left the product where it was.
fn at_moved_referents(
    element: &LocatedElement,
    old: &Network<'_>,
    new: &Network<'_>,
) -> Option<Vec<Location>> {
    let (before, _) = old.located(element.global_id)?;
    if before.locations != element.locations {
        return None;
    }
    let mut locations = element.locations.clone();
    for position in locations.iter_mut().flat_map(Location::positions_mut) {
        let offsets = [old, new].map(|network| {
            let (referent, _) = network.located(position.referent?)?;
            Some(referent.positions().next()?.offsets())
        });
        if let [Some(was), Some(is)] = offsets
            && was != is
        {
            *position = position.with_offsets(is);
        }
    }
    (locations != element.locations).then_some(locations)
}

/// The located elements that the file ties to others.
fn attachments(base: &BaseFile<'_>, old: &Network<'_>) -> Vec<Attachment> {
    let tree = PlacementTree::new(base, old);
    let mut all = Vec::new();
    for element in &old.model.located_elements {
        let part = element.global_id;
        let Some(&instance) = base.origins.objects.get(&part) else {
            continue;
        };
        let wholes = tree.wholes(instance).into_iter();
        let owners = wholes.filter_map(|whole| tree.located_element(whole));
        let owners = owners.chain(tree.carrier(instance));
        all.extend(owners.map(|owner| Attachment { owner, part }));
    }
    all
}

/// Finds how the alignments that stand on other alignments have to move.
struct Footings<'f> {
    base: &'f BaseFile<'f>,
    old: &'f Network<'f>,
    new: &'f Network<'f>,
    pinned: &'f FxHashSet<GlobalId>,
    sweeps: Sweeps<'f>,
    /// The index of each linear placement among the base's origins.
    linear: OnceCell<FxHashMap<InstanceId, usize>>,
}

impl Footings<'_> {
    /// How the footing of `alignment` has moved, unless the user has moved the alignment itself.
    fn motion(&self, alignment: &Alignment) -> Option<DAffine3> {
        let id = alignment.global_id;
        let before = self.old.centreline_of(id)?.alignment;
        if before.placement != alignment.placement || alignment.horizontal.is_none() {
            return None;
        }
        let instance = *self.base.origins.objects.get(&id)?;
        if is_offset_curve(self.base.origins, id) {
            let basis = self.sweeps.plans_by_product().get(&instance)?.first()?;
            return alignment_motion(self.old, self.new, *basis);
        }
        self.motion_of_linear_placement(instance)
    }

    fn motion_of_linear_placement(&self, alignment: InstanceId) -> Option<DAffine3> {
        let origins = self.base.origins;
        let tree = PlacementTree::new(self.base, self.old);
        let own = tree
            .placement_of(alignment)
            .filter(|&own| tree.is_located(own))?;
        let indices = self.linear.get_or_init(|| {
            let placements = origins.linear.iter().map(|linear| linear.placement);
            placements.zip(0..).collect()
        });
        // The placements of a sound alignment form no cycle.
        let mut upwards = std::iter::successors(Some(own), |&below| tree.relative_to(below));
        let linear = &origins.linear[*upwards.find_map(|id| indices.get(&id))?];
        if self.pinned.contains(&plan_owner(self.old, linear.along)) {
            return None;
        }
        let [before, after] = [self.old, self.new].map(|network| {
            let line = network.centreline_of(linear.along)?;
            Some(line.curves.frame(linear.distance, linear.basis))
        });
        (before != after).then_some(after? * before?.inverse())
    }
}

/// An offset curve has neither layouts nor curves of its own.
pub(crate) fn is_offset_curve(origins: &Origins, alignment: GlobalId) -> bool {
    origins.geometry.get(&alignment).is_some_and(|origin| {
        origin.layouts.values().all(Option::is_none) && origin.curves.values().all(Vec::is_empty)
    })
}

/// Takes the old coordinates of an alignment to its new ones, if it has moved.
pub(super) fn alignment_motion(
    old: &Network<'_>,
    new: &Network<'_>,
    alignment: GlobalId,
) -> Option<DAffine3> {
    let before = old.centreline_of(alignment)?.curves.placement;
    let after = new.centreline_of(alignment)?.curves.placement;
    (before != after).then(|| after * before.inverse())
}

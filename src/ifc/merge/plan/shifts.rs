//! Moves what hangs on a moved element or alignment, and has no place in the model: parts and ports
//! on local placements, and sweeps.
//!
//! Each such product is to keep its frame relative to what it hangs on. Most do so unaided, as they
//! are placed relative to that. The others get another frame in the placement that they are under.

use glam::DAffine3;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::base_frames::BaseFrames;
use super::carried::alignment_motion;
use super::changes::{
    AlignmentChange, AlignmentPlacement, PartLeft, PlacementAction, PlacementChange,
    PlacementShift, PlacementShifts,
};
use super::placement_tree::{PlacementTree, plan_owner};
use super::sweeps::Sweeps;
use super::versions::{ModelVersion, Versions};
use crate::ifc::merge::base::BaseFile;
use crate::instance_id::InstanceId;
use crate::model::{GlobalId, LocatedElement, MILLIMETRE};

/// Frames that differ by less, in metres or radians, differ only by the rounding of map
/// coordinates.
const SAME_FRAME: f64 = 1e-7;

/// Collects the products that have to go along, and then finds their placements.
pub(super) struct ShiftPlanner<'p> {
    base: &'p BaseFile<'p>,
    versions: &'p Versions<'p>,
    tree: &'p PlacementTree<'p>,
    sweeps: &'p Sweeps<'p>,
    before: BaseFrames<'p>,
    after: BaseFrames<'p>,
    /// Takes each product's old frame to its new one.
    motions: IndexMap<InstanceId, DAffine3, FxBuildHasher>,
    left: Vec<PartLeft>,
}

impl<'p> ShiftPlanner<'p> {
    pub(super) fn new(
        base: &'p BaseFile<'p>,
        versions: &'p Versions<'p>,
        tree: &'p PlacementTree<'p>,
        sweeps: &'p Sweeps<'p>,
    ) -> Self {
        Self {
            base,
            versions,
            tree,
            sweeps,
            before: BaseFrames::new(base),
            after: BaseFrames::new(base),
            motions: IndexMap::default(),
            left: Vec::new(),
        }
    }

    /// `placed` are the changes to the placements of the model's own objects.
    pub(super) fn plan(
        mut self,
        alignments: &[AlignmentChange<'_>],
        placed: &[PlacementChange<'_>],
    ) -> PlacementShifts {
        let mut written = FxHashSet::default();
        let mut unmoved = FxHashSet::default();
        for change in placed {
            let id = change.object.id;
            match change.action {
                PlacementAction::Write { .. } => {
                    written.extend(self.instance(id));
                    self.add_newly_linear(change);
                }
                PlacementAction::KeepOwn { .. } => drop(unmoved.insert(id)),
            }
        }
        self.add_moved_alignments(alignments, &written);
        for element in &self.versions.new.network.model.located_elements {
            if !unmoved.contains(&element.global_id) {
                self.add_moved_element(element.global_id);
            }
        }
        self.into_shifts()
    }

    fn instance(&self, id: GlobalId) -> Option<InstanceId> {
        let known = self.base.origins.objects.get(&id).copied();
        known.or_else(|| self.base.original.find(id))
    }

    /// Notes a product whose local placement becomes a linear one.
    fn add_newly_linear(&mut self, change: &PlacementChange<'_>) -> Option<()> {
        let id = change.object.id;
        let frame = world_frame(&self.versions.new, id)?;
        if let PlacementAction::Write { in_place, .. } = change.action {
            self.after.set(in_place?, frame);
        }
        if self.versions.old.lowered.location_of(id).is_none() {
            let product = self.instance(id)?;
            let old = self.before.world(Some(self.tree.placement_of(product)?))?;
            self.add_parts(product, frame * old.inverse());
        }
        Some(())
    }

    fn add_moved_element(&mut self, id: GlobalId) -> Option<()> {
        let old = world_frame(&self.versions.old, id)?;
        let new = world_frame(&self.versions.new, id)?;
        if !old.abs_diff_eq(new, SAME_FRAME) {
            self.add_parts(self.instance(id)?, new * old.inverse());
        }
        Some(())
    }

    /// `written` are the products that get a linear placement.
    fn add_moved_alignments(
        &mut self,
        alignments: &[AlignmentChange<'_>],
        written: &FxHashSet<InstanceId>,
    ) {
        let mut has_any_moved = false;
        for change in alignments {
            let AlignmentPlacement::Move { in_place, .. } = &change.placement else {
                continue;
            };
            has_any_moved = true;
            if let Some(own) = in_place {
                self.after
                    .set(own.placement, change.shape.placement.affine());
            }
            if let Some(motion) = self.motion_of(change.object.id)
                && let Some(instance) = self.instance(change.object.id)
            {
                self.add_parts(instance, motion);
            }
        }
        if has_any_moved {
            self.add_sweeps(written);
            self.add_unplaced_elements(written);
        }
    }

    fn motion_of(&self, alignment: GlobalId) -> Option<DAffine3> {
        let Versions { old, new, .. } = self.versions;
        alignment_motion(old.network, new.network, alignment)
    }

    fn add_sweeps(&mut self, written: &FxHashSet<InstanceId>) {
        let mut sweeps: Vec<_> = self.sweeps.plans_by_product().iter().collect();
        sweeps.sort_unstable_by_key(|(product, _)| **product);
        for (&product, plans) in sweeps {
            if written.contains(&product) || self.is_alignment_or_layout(product) {
                continue;
            }
            let motion = self.motion_of(plans[0]);
            if plans.iter().any(|&plan| self.motion_of(plan) != motion) {
                self.left.push(PartLeft::OnSeveralAlignments(product));
            } else if let Some(motion) = motion {
                self.motions.insert(product, motion);
                self.add_parts(product, motion);
            }
        }
    }

    /// Adds the elements of moved alignments that keep a placement which is not linear.
    fn add_unplaced_elements(&mut self, written: &FxHashSet<InstanceId>) {
        let network = self.versions.old.network;
        for element in &network.model.located_elements {
            if let Some(motion) = self.motion_of(plan_owner(network, element.along))
                && let Some(product) = self.instance(element.global_id)
                && !written.contains(&product)
                && let Some(placement) = self.tree.placement_of(product)
                && !self.tree.is_located(placement)
            {
                if self.would_gain_a_point(element, placement) {
                    self.motions.swap_remove(&product);
                    self.left.push(PartLeft::InProjectCoordinates(product));
                } else {
                    self.motions.insert(product, motion);
                    self.add_parts(product, motion);
                }
            }
        }
    }

    /// A placement at the project's origin or the alignment's says nothing of where its element
    /// lies. Shifted to a point that is neither, it would be read as the element's place.
    fn would_gain_a_point(&mut self, element: &LocatedElement, placement: InstanceId) -> bool {
        let line = self.versions.old.network.centreline_of(element.along);
        let frames = line.zip(self.before.world(Some(placement)));
        self.base.origins.at_referents.contains(&element.global_id)
            && frames.is_some_and(|(line, own)| {
                let apart = own.translation - line.curves.placement.translation;
                apart.truncate().length() > MILLIMETRE
            })
    }

    fn is_alignment_or_layout(&self, product: InstanceId) -> bool {
        let entities = ["IfcLinearPositioningElement", "IfcLinearElement"];
        let mut entities = entities.into_iter();
        entities.any(|entity| self.base.original.is_a(product, entity))
    }

    /// Gives `motion` to the parts of `whole`, and to theirs. The model says where alignments and
    /// located elements go, and a sweep goes with its curve.
    fn add_parts(&mut self, whole: InstanceId, motion: DAffine3) {
        let mut pending = self.tree.parts(whole);
        while let Some(part) = pending.pop() {
            let original = &self.base.original;
            let is_layout = original.is_a(part, "IfcLinearElement");
            let has_own_way = original.is_a(part, "IfcLinearPositioningElement")
                || self.tree.located_element(part).is_some()
                || (!is_layout && self.sweeps.plans_by_product().contains_key(&part));
            if !has_own_way && !self.motions.contains_key(&part) {
                self.motions.insert(part, motion);
                pending.extend(self.tree.parts(part));
            }
        }
    }

    fn into_shifts(mut self) -> PlacementShifts {
        let mut targets = Vec::new();
        for (product, motion) in std::mem::take(&mut self.motions) {
            targets.extend(self.target(product, motion));
        }
        let shifts = targets.into_iter().filter_map(|target| self.shift(target));
        PlacementShifts {
            shifts: shifts.collect(),
            left: self.left,
        }
    }

    /// Where a product is to go. `None` if its placement is not one to shift.
    fn target(&mut self, product: InstanceId, motion: DAffine3) -> Option<ShiftTarget> {
        let placement = self.tree.placement_of(product);
        let is_placed =
            placement.is_some() || self.sweeps.plans_by_product().contains_key(&product);
        let is_located = placement.is_some_and(|id| self.tree.is_located(id));
        if !is_placed || is_located || self.is_alignment_or_layout(product) {
            return None;
        }
        let Some(old) = self.before.world(placement) else {
            self.left.push(PartLeft::NotLocallyPlaced(product));
            return None;
        };
        let frame = motion * old;
        let owned = placement.filter(|&id| self.tree.owner(id) == Some(product));
        if let Some(owned) = owned {
            self.after.set(owned, frame);
        }
        Some(ShiftTarget {
            product,
            placement,
            owned,
            frame,
        })
    }

    /// `None` if the product gets to its target unaided.
    fn shift(&mut self, target: ShiftTarget) -> Option<PlacementShift> {
        let (parent, own) = match target.placement {
            Some(placement) => self.before.read(placement)?,
            None => (None, DAffine3::IDENTITY),
        };
        let parent_frame = self.after.world(parent)?;
        let unaided = match target.owned {
            Some(_) => parent_frame * own,
            None => self.after.world(target.placement)?,
        };
        (!unaided.abs_diff_eq(target.frame, SAME_FRAME)).then(|| PlacementShift {
            product: target.product,
            in_place: target.owned,
            relative_to: parent,
            frame: parent_frame.inverse() * target.frame,
        })
    }
}

/// A product with the frame that it is to have, in project coordinates.
struct ShiftTarget {
    product: InstanceId,
    placement: Option<InstanceId>,
    /// The placement, if the product is its owner.
    owned: Option<InstanceId>,
    frame: DAffine3,
}

/// The frame of a located object, in project coordinates.
pub(super) fn world_frame(version: &ModelVersion<'_>, id: GlobalId) -> Option<DAffine3> {
    let location = version.lowered.location_of(id)?;
    let line = version.network.centreline_of(location.along)?;
    Some(line.curves.placement * location.frame)
}

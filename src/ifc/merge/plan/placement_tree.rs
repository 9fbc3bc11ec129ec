//! Whose each placement of the base is, and what hangs on it.
//!
//! A placement that has an owner is changed in place when the owner moves, so all that is placed
//! relative to it goes along without an edit. Exporters also give one placement to unrelated
//! products, such as the site and an alignment. That has no owner, and stays where it is.

use std::cell::{OnceCell, RefCell};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ifc::link_kind::LinkKind;
use crate::ifc::merge::base::BaseFile;
use crate::instance_id::InstanceId;
use crate::model::{GlobalId, Network};

/// The kinds of link from a product to its parts, ports and features.
const PART_LINKS: [LinkKind; 5] = [
    LinkKind::Aggregates,
    LinkKind::Nests,
    LinkKind::Voids,
    LinkKind::Projects,
    LinkKind::Adheres,
];

/// Which plans lie in the coordinates of a placement, or of one that is relative to it.
#[derive(Clone, Copy, PartialEq)]
enum PlansBorne {
    /// The plan of this alignment.
    One(GlobalId),
    Several,
}

/// Answers questions about the base's placements. Each answer is worked out once, when needed.
pub(super) struct PlacementTree<'b> {
    base: &'b BaseFile<'b>,
    /// The base's model.
    network: &'b Network<'b>,
    located: OnceCell<FxHashMap<InstanceId, GlobalId>>,
    plans: OnceCell<FxHashMap<InstanceId, PlansBorne>>,
    owners: RefCell<FxHashMap<InstanceId, Option<InstanceId>>>,
    /// For each placement, the located element that owns it or the nearest one that it is under.
    carriers: RefCell<FxHashMap<InstanceId, Option<GlobalId>>>,
}

impl<'b> PlacementTree<'b> {
    pub(super) fn new(base: &'b BaseFile<'b>, network: &'b Network<'b>) -> Self {
        Self {
            base,
            network,
            located: OnceCell::new(),
            plans: OnceCell::new(),
            owners: RefCell::default(),
            carriers: RefCell::default(),
        }
    }

    pub(super) fn placement_of(&self, product: InstanceId) -> Option<InstanceId> {
        self.reference(product, "ObjectPlacement")
    }

    pub(super) fn relative_to(&self, placement: InstanceId) -> Option<InstanceId> {
        self.reference(placement, "PlacementRelTo")
    }

    fn reference(&self, id: InstanceId, attribute: &str) -> Option<InstanceId> {
        self.base.original.graph.get(id).ok()?.reference(attribute)
    }

    /// Whether the placement is linear, or lies under a linear one.
    pub(super) fn is_located(&self, placement: InstanceId) -> bool {
        self.base.origins.located.contains(&placement)
    }

    /// The located element of the base's model that `product` is.
    pub(super) fn located_element(&self, product: InstanceId) -> Option<GlobalId> {
        let located = self.located.get_or_init(|| {
            let elements = self.network.model.located_elements.iter();
            let ids = elements.map(|element| element.global_id);
            let objects = &self.base.origins.objects;
            ids.filter_map(|id| Some((*objects.get(&id)?, id)))
                .collect()
        });
        located.get(&product).copied()
    }

    /// The products that have this placement.
    pub(super) fn holders(&self, placement: InstanceId) -> impl Iterator<Item = InstanceId> {
        let original = &self.base.original;
        let referrers = original.referrers(placement);
        referrers.filter(|&referrer| original.is_a(referrer, "IfcProduct"))
    }

    /// The parts, ports and features of a product.
    pub(super) fn parts(&self, whole: InstanceId) -> Vec<InstanceId> {
        let relations = PART_LINKS.map(|kind| self.base.relationships.of(kind));
        let links = relations.iter().flat_map(|kind| kind.related(whole));
        let connected = self.connected(whole, "RelatedElement", "RelatingPort");
        links.map(|link| link.other).chain(connected).collect()
    }

    /// The products that have `part` among their [`Self::parts`].
    pub(super) fn wholes(&self, part: InstanceId) -> Vec<InstanceId> {
        let relations = PART_LINKS.map(|kind| self.base.relationships.of(kind));
        let links = relations.iter().flat_map(|kind| kind.relating(part));
        let connected = self.connected(part, "RelatingPort", "RelatedElement");
        links.map(|link| link.other).chain(connected).collect()
    }

    /// The `other` side of each `IfcRelConnectsPortToElement` with `product` on its `own` side.
    fn connected(
        &self,
        product: InstanceId,
        own: &str,
        other: &str,
    ) -> impl Iterator<Item = InstanceId> {
        let original = &self.base.original;
        original
            .referrers(product)
            .filter(|&referrer| original.is_a(referrer, "IfcRelConnectsPortToElement"))
            .filter(move |&connection| self.reference(connection, own) == Some(product))
            .filter_map(move |connection| self.reference(connection, other))
    }

    /// The only product that has the placement, but for its parts. A placement that an alignment
    /// stands on is no product's, since the model says where each alignment lies.
    pub(super) fn owner(&self, placement: InstanceId) -> Option<InstanceId> {
        let mut owners = self.owners.borrow_mut();
        *owners.entry(placement).or_insert_with(|| {
            let is_free = !self.plans().contains_key(&placement);
            is_free.then(|| self.only_whole(self.holders(placement).collect()))?
        })
    }

    /// Whether `product`, which has the placement, may change it in place. If nothing else refers
    /// to the placement it may, which spares most edits the search for an owner.
    pub(super) fn is_changeable(&self, placement: InstanceId, product: InstanceId) -> bool {
        let original = &self.base.original;
        original.is_a(placement, "IfcObjectPlacement")
            && (original.referrers(placement).len() == 1 || self.owner(placement) == Some(product))
    }

    fn only_whole(&self, products: FxHashSet<InstanceId>) -> Option<InstanceId> {
        if products.len() == 1 {
            return products.into_iter().next();
        }
        let is_part = |product| self.wholes(product).iter().any(|id| products.contains(id));
        let mut wholes = products.iter().copied().filter(|&id| !is_part(id));
        wholes.next().filter(|_| wholes.next().is_none())
    }

    /// Whether no other plan than that of `alignment` depends on the placement.
    pub(super) fn bears_only(&self, placement: InstanceId, alignment: GlobalId) -> bool {
        self.plans().get(&placement) == Some(&PlansBorne::One(alignment))
    }

    /// The located element whose placement takes that of `product` with it.
    pub(super) fn carrier(&self, product: InstanceId) -> Option<GlobalId> {
        let placement = self.placement_of(product)?;
        if self.is_changeable(placement, product) {
            self.nearest_carrier(self.local_parent(placement))
        } else {
            self.nearest_carrier(Some(placement))
        }
    }

    fn nearest_carrier(&self, start: Option<InstanceId>) -> Option<GlobalId> {
        let mut known = self.carriers.borrow_mut();
        let mut passed = Vec::new();
        let mut next = start;
        let mut found = None;
        while let Some(placement) = next {
            if let Some(&carrier) = known.get(&placement) {
                found = carrier;
                break;
            }
            // The entry ends the search if the placements form a cycle.
            known.insert(placement, None);
            passed.push(placement);
            found = self
                .owner(placement)
                .and_then(|id| self.located_element(id));
            next = self.local_parent(placement).filter(|_| found.is_none());
        }
        known.extend(passed.into_iter().map(|placement| (placement, found)));
        found
    }

    fn local_parent(&self, placement: InstanceId) -> Option<InstanceId> {
        let is_local = self.base.original.is_a(placement, "IfcLocalPlacement");
        is_local.then(|| self.relative_to(placement))?
    }

    fn plans(&self) -> &FxHashMap<InstanceId, PlansBorne> {
        self.plans.get_or_init(|| {
            let mut plans = FxHashMap::default();
            let origins = self.base.origins;
            for alignment in &self.network.model.alignments {
                let instance = origins.objects.get(&alignment.global_id);
                let placement = instance.and_then(|&instance| self.placement_of(instance));
                self.mark(&mut plans, placement, alignment.global_id);
            }
            for linear in &origins.linear {
                self.mark(&mut plans, self.relative_to(linear.placement), linear.along);
            }
            plans
        })
    }

    /// Notes that `start` and the placements above it bear the plan that `alignment` has or shares.
    fn mark(
        &self,
        plans: &mut FxHashMap<InstanceId, PlansBorne>,
        start: Option<InstanceId>,
        alignment: GlobalId,
    ) {
        let own = PlansBorne::One(plan_owner(self.network, alignment));
        let mut next = start;
        while let Some(placement) = next {
            let borne = match plans.get(&placement) {
                None => own,
                Some(&known) if known == own || known == PlansBorne::Several => return,
                Some(_) => PlansBorne::Several,
            };
            plans.insert(placement, borne);
            next = self.relative_to(placement);
        }
    }
}

/// The alignment whose plan `alignment` has: its parent's, if it has none of its own.
pub(super) fn plan_owner(network: &Network<'_>, alignment: GlobalId) -> GlobalId {
    let line = network.centreline_of(alignment);
    let sharing = line.filter(|line| line.alignment.horizontal.is_none());
    sharing
        .and_then(|line| line.alignment.parent)
        .unwrap_or(alignment)
}

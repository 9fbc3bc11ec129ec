//! What hangs on a product, and so goes when that is removed: its parts, its ports, its features
//! and the products that are placed relative to it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::base::BaseFile;
use crate::error::Error;
use crate::ifc::link_kind::LinkKind;
use crate::instance_id::InstanceId;
use crate::model::baseline::{Listed, by_id};
use crate::model::{GlobalId, Model};
use crate::report::{NAMED_IN_WARNING, Report, first_few};
use crate::warning::WarningCode;

/// The kinds of link from a product to what cannot be without it.
const HANGING: [LinkKind; 5] = [
    LinkKind::Aggregates,
    LinkKind::Nests,
    LinkKind::Voids,
    LinkKind::Projects,
    LinkKind::Adheres,
];

/// The products that hang on `removed`, directly or through others, less those that `stay`.
pub(super) fn dependants(
    base: &BaseFile<'_>,
    removed: &[InstanceId],
    stays: impl Fn(InstanceId) -> bool,
) -> Vec<InstanceId> {
    let mut search = DependantSearch {
        base,
        holders: FxHashMap::default(),
        descended: FxHashSet::default(),
    };
    let mut gone: FxHashSet<InstanceId> = removed.iter().copied().collect();
    let mut pending = removed.to_vec();
    let mut found = Vec::new();
    while let Some(product) = pending.pop() {
        for other in search.hanging_on(product) {
            if search.can_hang(other) && !stays(other) && gone.insert(other) {
                pending.push(other);
                found.push(other);
            }
        }
    }
    found
}

/// `target` without the elements that hang on those that it removes from `old`, the base's model.
/// `None` if there are none. An element that is edited, or that others are measured from, stays.
pub(super) fn without_dependants(
    target: &Model,
    old: &Model,
    base: &BaseFile<'_>,
    report: &mut Report,
) -> Option<Model> {
    let instance_of = |id: GlobalId| base.origins.objects.get(&id).copied();
    let present: FxHashSet<GlobalId> = target.objects().map(|it| it.global_id).collect();
    let elements = old.elements.iter().map(|it| it.global_id);
    let elements = elements.chain(old.located_elements.iter().map(|it| it.global_id));
    let removed = elements.filter(|id| !present.contains(id));
    let removed: Vec<InstanceId> = removed.filter_map(instance_of).collect();
    if removed.is_empty() {
        return None;
    }
    let mut loose = unedited(&target.elements, &old.elements);
    loose.extend(unedited(&target.located_elements, &old.located_elements));
    for position in target.located_elements.iter().flat_map(|it| it.positions()) {
        if let Some(referent) = position.referent {
            loose.remove(&referent);
        }
    }
    let ids = present
        .iter()
        .filter_map(|&id| Some((instance_of(id)?, id)));
    let ids: FxHashMap<InstanceId, GlobalId> = ids.collect();
    let stays = |instance| ids.get(&instance).is_some_and(|id| !loose.contains(id));
    let found = dependants(base, &removed, stays);
    let gone: FxHashSet<GlobalId> = found.iter().filter_map(|it| ids.get(it)).copied().collect();
    if gone.is_empty() {
        return None;
    }
    report.warn(WarningCode::RemovedWithHost, || {
        let titles: Vec<String> = target
            .titles(|id| gone.contains(&id))
            .into_values()
            .collect();
        Error::invalid(format_args!(
            "what hangs on a removed element is removed too, though the model has it: {}",
            first_few(&titles, NAMED_IN_WARNING)
        ))
    });
    let mut model = target.clone();
    model.remove(&gone);
    Some(model)
}

/// The ids of the elements that are as the base has them.
fn unedited<T: Listed>(list: &[T], in_base: &[T]) -> FxHashSet<GlobalId> {
    let counterparts = by_id(in_base);
    let ids = list.iter().map(|it| (it.common().global_id, it));
    let same = ids.filter(|(id, it)| counterparts.get(id) == Some(it));
    same.map(|(id, _)| id).collect()
}

struct DependantSearch<'b> {
    base: &'b BaseFile<'b>,
    /// For each placement of a removed product, how many products still have it.
    holders: FxHashMap<InstanceId, usize>,
    /// The placements whose children have been looked at.
    descended: FxHashSet<InstanceId>,
}

impl DependantSearch<'_> {
    /// Each product may be asked for once. What is in a spatial element is no part of it, and what
    /// is placed relative to an alignment only shares its coordinates.
    fn hanging_on(&mut self, product: InstanceId) -> Vec<InstanceId> {
        if !self.is_a(product, "IfcProduct") || self.is_a(product, "IfcSpatialElement") {
            return Vec::new();
        }
        let relationships = &self.base.relationships;
        let links = HANGING
            .into_iter()
            .flat_map(|kind| relationships.of(kind).related(product));
        let mut found: Vec<InstanceId> = links.map(|link| link.other).collect();
        if self.can_hang(product) && !self.is_a(product, "IfcLinearElement") {
            found.extend(self.placed_on(product));
        }
        found
    }

    /// Alignments and the spatial structure go only when the model says so.
    fn can_hang(&self, instance: InstanceId) -> bool {
        self.is_a(instance, "IfcProduct")
            && !self.is_a(instance, "IfcSpatialElement")
            && !self.is_a(instance, "IfcLinearPositioningElement")
    }

    /// The products with local placements under that of `product`, unless another still has that.
    fn placed_on(&mut self, product: InstanceId) -> Vec<InstanceId> {
        let record = self.base.original.graph.get(product).ok();
        let placement = record.and_then(|record| record.reference("ObjectPlacement"));
        let mut pending = Vec::from_iter(placement.filter(|&placement| self.let_go(placement)));
        let mut found = Vec::new();
        while let Some(placement) = pending.pop() {
            if !self.descended.insert(placement) {
                continue;
            }
            for child in self.referrers(placement, "IfcLocalPlacement") {
                let products = self.referrers(child, "IfcProduct");
                if products.is_empty() {
                    pending.push(child);
                }
                found.extend(products);
            }
        }
        found
    }

    /// Counts one product less on a placement, and returns whether that was the last.
    fn let_go(&mut self, placement: InstanceId) -> bool {
        let known = self.holders.get(&placement).copied();
        let holders = known.unwrap_or_else(|| self.referrers(placement, "IfcProduct").len());
        self.holders.insert(placement, holders.saturating_sub(1));
        holders <= 1
    }

    fn referrers(&self, target: InstanceId, entity: &str) -> Vec<InstanceId> {
        let all = self.base.original.referrers(target);
        all.filter(|&source| self.is_a(source, entity)).collect()
    }

    fn is_a(&self, instance: InstanceId, entity: &str) -> bool {
        self.base.original.is_a(instance, entity)
    }
}

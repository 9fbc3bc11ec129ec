//! The products whose shapes are built on the curves of an alignment.

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::placement_tree::plan_owner;
use crate::ifc::merge::base::BaseFile;
use crate::instance_id::InstanceId;
use crate::model::{GlobalId, Network};

/// The base's swept solids, sectioned surfaces and offset curves, by the products that show them.
/// They are looked for when first needed.
pub(super) struct Sweeps<'b> {
    base: &'b BaseFile<'b>,
    /// The base's model.
    network: &'b Network<'b>,
    found: OnceCell<FxHashMap<InstanceId, Vec<GlobalId>>>,
}

impl<'b> Sweeps<'b> {
    pub(super) fn new(base: &'b BaseFile<'b>, network: &'b Network<'b>) -> Self {
        Self {
            base,
            network,
            found: OnceCell::new(),
        }
    }

    /// For each product, the alignments whose plans its shape follows. Alignments are among the
    /// products, since they show their own curves.
    pub(super) fn plans_by_product(&self) -> &FxHashMap<InstanceId, Vec<GlobalId>> {
        self.found.get_or_init(|| {
            let mut found: FxHashMap<_, Vec<_>> = FxHashMap::default();
            for alignment in &self.network.model.alignments {
                let origin = self.base.origins.geometry.get(&alignment.global_id);
                let curves = origin.iter().flat_map(|origin| origin.curves.values());
                let plan = plan_owner(self.network, alignment.global_id);
                // What is built on a child's curves is built on its parent's too.
                if plan == alignment.global_id {
                    for product in products_showing(self.base, curves.flatten().copied()) {
                        found.entry(product).or_default().push(plan);
                    }
                }
            }
            found
        })
    }
}

/// The products whose shapes refer to any of `curves`, however indirectly.
pub(super) fn products_showing(
    base: &BaseFile<'_>,
    curves: impl Iterator<Item = InstanceId>,
) -> Vec<InstanceId> {
    let original = &base.original;
    let mut pending: Vec<InstanceId> = curves.collect();
    let mut met: FxHashSet<InstanceId> = pending.iter().copied().collect();
    let mut products = Vec::new();
    while let Some(item) = pending.pop() {
        for user in original.referrers(item).filter(|&user| met.insert(user)) {
            if original.is_a(user, "IfcProduct") {
                products.push(user);
            } else if !original.is_a(user, "IfcRoot") && !original.is_a(user, "IfcObjectPlacement")
            {
                pending.push(user);
            }
        }
    }
    products
}

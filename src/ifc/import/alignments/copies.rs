//! Knows a curve that is an exact copy of an alignment's curve.
//!
//! To copy a product, IfcOpenShell and the editors built on it copy all that the product's
//! placement refers to, and so the whole basis curve. No alignment shows that copy, but the product
//! still lies along the same alignment and has its stations.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem::discriminant;

use rustc_hash::FxHashMap;

use super::index::AlignmentIndex;
use super::set::{Alignments, CurveOwner};
use crate::graph::Graph;
use crate::ifc::import::records::{CurveChain, LinearPlacementRecord};
use crate::instance_id::InstanceId;
use crate::step::Value;

/// How many references deep a curve is followed. From a cant curve to the direction of a line in
/// plan it is six, and the limit also ends a cycle.
const DEEPEST_PART: usize = 16;

/// Gives copied curves to the alignments of their originals.
#[derive(Default)]
pub(super) struct CurveCopies {
    digests: Digests,
    /// Made when a curve first has no owner. The value is `None` if several alignments fit.
    originals: Option<FxHashMap<OriginalKey, Option<CopiedAlignment>>>,
}

/// Alignments may have equal curves in different places, so the placement is part of the key. Each
/// curve is also listed with none, for linear placements that leave it unsaid.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct OriginalKey {
    digest: u64,
    placement: Option<InstanceId>,
}

#[derive(Clone, Copy)]
struct CopiedAlignment {
    /// The alignment that shows the curve, which may be a child that is folded into `owner`.
    shown_by: AlignmentIndex,
    owner: CurveOwner,
}

impl CurveCopies {
    /// Adds the curve of `placement` and its base curves to an alignment that they are copies of.
    pub(super) fn adopt(
        &mut self,
        graph: &Graph<'_>,
        placement: &LinearPlacementRecord,
        alignments: &mut Alignments,
    ) {
        let Ok(chain) = graph.get(placement.curve).and_then(CurveChain::from_curve) else {
            return;
        };
        let curves: Vec<_> = chain.curves().map(|(_, curve)| curve.id()).collect();
        for curve in curves.into_iter().rev() {
            if alignments.owner_of(curve).is_some() {
                return;
            }
            match self.original_of(graph, curve, placement.relative_to, alignments) {
                Some(original) => alignments.add_curve(curve, original.shown_by, original.owner),
                None => return,
            }
        }
    }

    fn original_of(
        &mut self,
        graph: &Graph<'_>,
        curve: InstanceId,
        placement: Option<InstanceId>,
        alignments: &Alignments,
    ) -> Option<CopiedAlignment> {
        let originals =
            (self.originals).get_or_insert_with(|| originals(graph, alignments, &mut self.digests));
        if originals.is_empty() {
            return None;
        }
        let digest = self.digests.of(graph, curve, 0)?;
        *originals.get(&OriginalKey { digest, placement })?
    }
}

/// The curves that the file's `IfcAlignment`s show.
fn originals(
    graph: &Graph<'_>,
    alignments: &Alignments,
    digests: &mut Digests,
) -> FxHashMap<OriginalKey, Option<CopiedAlignment>> {
    let mut originals = FxHashMap::default();
    let drafts = alignments.drafts.iter();
    for (shown_by, draft) in drafts.filter(|(index, _)| !alignments.is_stand_in(*index)) {
        for &curve in draft.origin.curves.iter().flat_map(|(_, curves)| curves) {
            let (Some(owner), Some(digest)) =
                (alignments.owner_of(curve), digests.of(graph, curve, 0))
            else {
                continue;
            };
            for placement in [draft.placement, None] {
                let known = originals
                    .entry(OriginalKey { digest, placement })
                    .or_insert(Some(CopiedAlignment { shown_by, owner }));
                known.take_if(|known| known.owner.alignment != owner.alignment);
            }
        }
    }
    originals
}

/// For each instance that has been met, a hash of its values and of all that they refer to, in
/// which no instance number has a part. It is `None` where any of those cannot be read.
#[derive(Default)]
struct Digests(FxHashMap<InstanceId, Option<u64>>);

impl Digests {
    fn of(&mut self, graph: &Graph<'_>, instance: InstanceId, depth: usize) -> Option<u64> {
        if let Some(&known) = self.0.get(&instance) {
            return known;
        }
        let entity = graph.get(instance).ok().filter(|_| depth < DEEPEST_PART);
        let digest = entity.and_then(|entity| {
            let mut hasher = DefaultHasher::new();
            entity.type_name().hash(&mut hasher);
            self.hash_values(graph, entity.values(), depth, &mut hasher)?;
            Some(hasher.finish())
        });
        self.0.insert(instance, digest);
        digest
    }

    fn hash_values(
        &mut self,
        graph: &Graph<'_>,
        values: &[Value<'_>],
        depth: usize,
        hasher: &mut DefaultHasher,
    ) -> Option<()> {
        values.len().hash(hasher);
        for value in values {
            discriminant(value).hash(hasher);
            match value {
                Value::Unset | Value::Derived => {}
                Value::Integer(integer) => integer.hash(hasher),
                Value::Real(real) => real.to_bits().hash(hasher),
                Value::String(text) | Value::Enum(text) | Value::Binary(text) => text.hash(hasher),
                Value::Reference(part) => self.of(graph, *part, depth + 1)?.hash(hasher),
                Value::List(items) => self.hash_values(graph, items, depth, hasher)?,
                Value::Typed(name, inner) => {
                    name.hash(hasher);
                    self.hash_values(graph, std::slice::from_ref(inner), depth, hasher)?;
                }
            }
        }
        Some(())
    }
}

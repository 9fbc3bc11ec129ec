//! The value of this stage: all alignments, and what each curve is to them.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::draft::{AlignmentDraft, ProfileVariant};
use super::index::{AlignmentIndex, PerAlignment};
use super::named_curve::NamedCurve;
use crate::error::Result;
use crate::ifc::import::curves::{BasisGeometry, CurveOffsets, ParameterScale};
use crate::ifc::import::records::LinearPlacementRecord;
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;
use crate::model::{Basis, LayoutKind};

/// The alignments of a file, those that are skipped included.
#[derive(Clone)]
pub(crate) struct Alignments {
    pub drafts: PerAlignment<AlignmentDraft>,
    /// Each curve that a linear placement names.
    pub(super) basis_curves: FxHashMap<InstanceId, Result<BasisCurve>>,
    /// Each sound one of those curves on which a placement gives a parameter.
    pub(super) parameter_scales: FxHashMap<InstanceId, Result<ParameterScale>>,
    /// What each curve that has been traced to an alignment has of its own.
    pub(super) named_curves: FxHashMap<InstanceId, Arc<NamedCurve>>,
    by_instance: FxHashMap<InstanceId, AlignmentIndex>,
    by_curve: FxHashMap<InstanceId, CurveOwner>,
}

/// The alignment that a curve belongs to, and which of its curves that is.
#[derive(Clone, Copy)]
pub(crate) struct CurveOwner {
    pub alignment: AlignmentIndex,
    pub kind: LayoutKind,
}

/// A curve that something is measured along: one of an alignment's own, or one offset from that.
#[derive(Clone)]
pub(crate) struct BasisCurve {
    pub id: InstanceId,
    pub alignment: AlignmentIndex,
    pub basis: Basis,
    pub offsets: CurveOffsets,
    /// The curve in plan at the end of the base curves.
    pub plan: InstanceId,
}

impl Alignments {
    /// `drafts` are those of the `IfcAlignment`s. Their curves are yet to be indexed.
    pub(super) fn new(drafts: PerAlignment<AlignmentDraft>) -> Self {
        Self {
            by_instance: drafts
                .iter()
                .map(|(index, draft)| (draft.instance, index))
                .collect(),
            drafts,
            basis_curves: FxHashMap::default(),
            parameter_scales: FxHashMap::default(),
            named_curves: FxHashMap::default(),
            by_curve: FxHashMap::default(),
        }
    }

    /// The alignment that is this `IfcAlignment`.
    pub(crate) fn index_of(&self, instance: InstanceId) -> Option<AlignmentIndex> {
        self.by_instance.get(&instance).copied()
    }

    /// Whether an alignment is a curve that no `IfcAlignment` has.
    pub(crate) fn is_stand_in(&self, index: AlignmentIndex) -> bool {
        self.index_of(self.drafts[index].instance).is_none()
    }

    pub(crate) fn owner_of(&self, curve: InstanceId) -> Option<CurveOwner> {
        self.by_curve.get(&curve).copied()
    }

    /// Every curve that has an owner, in no particular order.
    pub(super) fn owned_curves(&self) -> impl Iterator<Item = InstanceId> {
        self.by_curve.keys().copied()
    }

    /// Makes an alignment the owner of those of its curves that have none yet.
    pub(super) fn index_curves(&mut self, index: AlignmentIndex) {
        let draft = &self.drafts[index];
        let (alignment, kinds) = match draft.variant {
            None => (index, &LayoutKind::ALL[..]),
            Some(ProfileVariant { owner, number: 0 }) => {
                (owner, &[LayoutKind::Vertical, LayoutKind::Cant][..])
            }
            // The model places nothing on a further profile.
            Some(_) => return,
        };
        for &kind in kinds {
            for &curve in &draft.origin.curves[kind] {
                self.by_curve
                    .entry(curve)
                    .or_insert(CurveOwner { alignment, kind });
            }
        }
    }

    /// Lists a further curve among those of `shown_by`, which is `owner` or is folded into it.
    pub(super) fn add_curve(
        &mut self,
        curve: InstanceId,
        shown_by: AlignmentIndex,
        owner: CurveOwner,
    ) {
        self.drafts[shown_by].origin.curves[owner.kind].push(curve);
        self.by_curve.insert(curve, owner);
    }

    /// The curve of one of the placements that this stage was given.
    pub(crate) fn basis_curve(&self, placement: &LinearPlacementRecord) -> Result<&BasisCurve> {
        let curve = &self.basis_curves[&placement.curve];
        curve.as_ref().map_err(Clone::clone)
    }

    /// What the parameter of such a placement means. It must have one, and a sound curve.
    pub(crate) fn parameter_scale(
        &self,
        placement: &LinearPlacementRecord,
    ) -> Result<&ParameterScale> {
        let scale = &self.parameter_scales[&placement.curve];
        scale.as_ref().map_err(Clone::clone)
    }

    /// What a curve has of its own, beside its alignment's geometry.
    pub(crate) fn named_curve(&self, curve: &BasisCurve) -> &NamedCurve {
        &self.named_curves[&curve.id]
    }

    /// A curve, ready for evaluation. It is an error if the curve's alignment has no sound plan.
    pub(crate) fn geometry<'a>(
        &'a self,
        source: &SourceFile<'_>,
        curve: &'a BasisCurve,
    ) -> Result<BasisGeometry<'a>> {
        let draft = &self.drafts[curve.alignment];
        let Some(curves) = &draft.curves else {
            let owner = draft.instance;
            return Err(source.error_at(
                curve.id,
                format_args!("the curve belongs to the alignment {owner}, which has no sound plan"),
            ));
        };
        Ok(BasisGeometry {
            curves,
            basis: curve.basis,
            offsets: &curve.offsets,
        })
    }
}

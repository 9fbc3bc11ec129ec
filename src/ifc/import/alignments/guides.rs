//! The curves of alignments that shapes are drawn with or swept along.
//!
//! Such a curve is traced to its alignment as the curve of a linear placement is, so a rail lies
//! on the sleepers that are placed along the same curve.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::budget::SegmentBudget;
use super::named_curve::NamedCurve;
use super::parameters::parameter_scale;
use super::resolver::CurveResolver;
use super::set::{Alignments, BasisCurve};
use crate::error::Result;
use crate::ifc::import::curves::{BasisGeometry, ParameterScale};
use crate::ifc::import::records::{PointRecord, Records};
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;
use crate::model::{Basis, Curves};
use crate::report::Report;

/// A curve that has been traced to an alignment. It owns what it needs, so threads can share it.
#[derive(Clone)]
pub(crate) struct GuideCurve {
    alignments: Arc<Alignments>,
    /// Those of the curve's alignment.
    curves: Arc<Curves>,
    curve: BasisCurve,
    named: Arc<NamedCurve>,
    scale: OnceLock<ParameterScale>,
}

/// Traces each of the curves `ids`. One that no alignment has is read for itself, on a copy of
/// `alignments`, so that it does not become an alignment of the model.
pub(crate) fn guide_curves(
    records: &Records<'_>,
    alignments: &Alignments,
    ids: &[InstanceId],
) -> FxHashMap<InstanceId, Result<Arc<GuideCurve>>> {
    let source = &records.source;
    let mut guides = FxHashMap::default();
    if ids.is_empty() {
        return guides;
    }
    let mut resolver = CurveResolver::new(alignments.clone(), SegmentBudget::new(source));
    let resolve = |&id| resolver.resolve(records, id, &mut Report::without_warnings());
    let traced: Vec<_> = ids.iter().map(resolve).collect();
    let alignments = Arc::new(resolver.alignments);
    let mut shared = FxHashMap::default();
    for (&id, curve) in ids.iter().zip(traced) {
        let guide = curve.and_then(|curve| {
            let own = alignments.geometry(source, &curve)?.curves;
            let curves = shared.entry(curve.alignment);
            Ok(Arc::new(GuideCurve {
                alignments: Arc::clone(&alignments),
                curves: Arc::clone(curves.or_insert_with(|| Arc::new(own.clone()))),
                named: Arc::clone(&alignments.named_curves[&id]),
                curve,
                scale: OnceLock::new(),
            }))
        });
        guides.insert(id, guide);
    }
    guides
}

impl GuideCurve {
    /// The curve in its own coordinates, by distance in plan.
    pub(crate) fn geometry(&self) -> BasisGeometry<'_> {
        self.named.geometry(self.of_alignment())
    }

    /// The curve in plan at the end of the base curves.
    pub(crate) fn plan(&self) -> InstanceId {
        self.curve.plan
    }

    /// The same curve, leaning with its alignment's cant.
    pub(crate) fn canted(&self) -> Self {
        let mut canted = self.clone();
        canted.curve.basis = Basis::Cant;
        canted
    }

    /// The distance in plan of a point whose distance is a length.
    pub(crate) fn distance_of(&self, point: &PointRecord) -> f64 {
        let draft = &self.alignments.drafts[self.curve.alignment];
        (self.named).distance_in_plan(draft, point, self.of_alignment())
    }

    /// What the curve's parameter means. The scale covers nothing if that cannot be read.
    pub(crate) fn scale(&self, source: &SourceFile<'_>) -> &ParameterScale {
        self.scale.get_or_init(|| {
            let plan = source.graph.get(self.curve.plan);
            let scale = plan.and_then(|plan| parameter_scale(source, &plan));
            scale.unwrap_or_default()
        })
    }

    fn of_alignment(&self) -> BasisGeometry<'_> {
        BasisGeometry {
            curves: &self.curves,
            basis: self.curve.basis,
            offsets: &self.curve.offsets,
        }
    }
}

//! Pairs each layout of the edited model with the base's, and says how it is kept or written.

use std::collections::BTreeMap;

use super::changes::{BaseWording, FormerLayout, LayoutChange, LayoutRewrite, RemovedLayout};
use super::curves::is_segmented;
use super::segments::match_segments;
use super::versions::MendedLayouts;
use crate::error::Result;
use crate::graph::Graph;
use crate::ifc::edit::StatedContext;
use crate::ifc::export::layouts::LayoutNodes;
use crate::ifc::export::lower::AlignmentShape;
use crate::ifc::import::{GeometryOrigin, LayoutOrigin};
use crate::instance_id::InstanceId;
use crate::model::{GlobalId, LayoutKind};

/// One layout of the base's model.
#[derive(Clone, Copy)]
struct BaseLayout<'a> {
    /// The shape that the layout is part of.
    shape: &'a AlignmentShape<'a>,
    /// The instance that nests the layout.
    host: Option<InstanceId>,
    /// The layout's own instances, unless the file has only a curve for it.
    origin: Option<&'a LayoutOrigin>,
    curves: &'a [InstanceId],
    /// The first of `curves` that is made of curve segments.
    segmented: Option<InstanceId>,
    wording: BaseWording,
}

impl<'a> BaseLayout<'a> {
    fn new(
        graph: &Graph<'_>,
        shape: &'a AlignmentShape<'a>,
        kind: LayoutKind,
        host: Option<InstanceId>,
        geometry: Option<&'a GeometryOrigin>,
    ) -> Self {
        let curves: &[InstanceId] = geometry.map_or(&[], |geometry| &geometry.curves[kind]);
        let wording = if geometry.is_some_and(|geometry| geometry.is_restated[kind]) {
            BaseWording::Mended
        } else if curves.iter().all(|&curve| is_segmented(graph, curve)) {
            BaseWording::Same
        } else {
            BaseWording::SimpleCurve
        };
        let mut segmented = curves.iter().filter(|&&curve| is_segmented(graph, curve));
        Self {
            shape,
            host,
            origin: geometry.and_then(|geometry| geometry.layouts[kind].as_ref()),
            curves,
            segmented: segmented.next().copied(),
            wording,
        }
    }
}

/// The layouts of the base that no alignment of the edited model has claimed yet.
///
/// Each is known by its shape's owner and its kind, which stay the same when the layout passes to
/// another host.
#[derive(Default)]
pub(super) struct UnclaimedLayouts<'a>(BTreeMap<(GlobalId, LayoutKind), BaseLayout<'a>>);

impl<'a> UnclaimedLayouts<'a> {
    /// Enters the layouts of one shape of the base's model. A layout with no segments is not in the
    /// model, but it takes those of a layout that the edit adds.
    pub(super) fn add(
        &mut self,
        graph: &Graph<'_>,
        shape: &'a AlignmentShape<'a>,
        host: Option<InstanceId>,
        origin: Option<&'a GeometryOrigin>,
    ) {
        for kind in LayoutKind::ALL {
            let layout = BaseLayout::new(graph, shape, kind, host, origin);
            let is_vacant = layout.origin.is_some_and(|own| own.segments.is_empty());
            if shape.has(kind) || is_vacant {
                self.0.insert((shape.owner, kind), layout);
            }
        }
    }

    /// Claims the layouts that `shape` continues, and compares it with them, the lowest first.
    /// `host` is `None` if its instance is yet to be created.
    pub(super) fn claim(
        &mut self,
        shape: &'a AlignmentShape<'a>,
        host: Option<InstanceId>,
        mended: MendedLayouts,
    ) -> Vec<LayoutComparison<'a>> {
        let layouts = shape.kinds().map(|kind| {
            let old = self.0.remove(&(shape.owner, kind));
            let mut comparison = LayoutComparison::new(shape, kind, old, host);
            comparison.differs |= mended == MendedLayouts::Write
                && matches!(comparison.wording(), BaseWording::Mended);
            comparison
        });
        layouts.collect()
    }

    /// The layouts that are left once every alignment has claimed its own.
    pub(super) fn into_removed(self) -> Vec<RemovedLayout<'a>> {
        let mut removed = Vec::new();
        for ((owner, kind), BaseLayout { shape, origin, .. }) in self.0 {
            if shape.has(kind) {
                removed.push(RemovedLayout { owner, origin });
            }
        }
        removed
    }
}

/// One layout of the edited model beside the base's.
pub(super) struct LayoutComparison<'a> {
    pub(super) kind: LayoutKind,
    old: Option<BaseLayout<'a>>,
    /// Whether the layout is new or says something else.
    differs: bool,
    /// Whether another instance nests the layout, or another plan lies under it.
    pub(super) is_rehosted: bool,
    /// The instance that has to stop nesting the layout.
    pub(super) former_host: Option<InstanceId>,
}

impl<'a> LayoutComparison<'a> {
    fn new(
        shape: &AlignmentShape<'_>,
        kind: LayoutKind,
        old: Option<BaseLayout<'a>>,
        host: Option<InstanceId>,
    ) -> Self {
        let is_rehosted = |old: BaseLayout<'_>| {
            host.is_none() || old.host != host || old.shape.plan_owner != shape.plan_owner
        };
        Self {
            kind,
            old,
            differs: old.is_none_or(|old| !old.shape.has_same_layout(shape, kind)),
            is_rehosted: old.is_some_and(is_rehosted),
            former_host: old.filter(|old| old.host != host).and_then(|old| old.host),
        }
    }

    pub(super) fn is_edited(&self) -> bool {
        self.differs || self.is_rehosted
    }

    pub(super) fn origin(&self) -> Option<&'a LayoutOrigin> {
        self.old?.origin
    }

    pub(super) fn curves(&self) -> &'a [InstanceId] {
        self.old.map_or(&[], |old| old.curves)
    }

    pub(super) fn wording(&self) -> BaseWording {
        self.old.map_or(BaseWording::Same, |old| old.wording)
    }

    /// The curve to place on, if the layout has only simple ones.
    pub(super) fn simple_curve(&self) -> Option<InstanceId> {
        let old = self.old.filter(|old| old.segmented.is_none())?;
        old.curves.first().copied()
    }

    pub(super) fn keep(&self) -> LayoutChange<'a> {
        let segmented = self.old.and_then(|old| old.segmented);
        LayoutChange::Keep {
            layout: self.origin().map(|origin| origin.layout),
            curve: segmented.or(self.simple_curve()),
        }
    }

    pub(super) fn write(
        &self,
        shape: &'a AlignmentShape<'a>,
        has_curve: bool,
        context: &StatedContext,
    ) -> Result<LayoutChange<'a>> {
        let nodes = |shape| LayoutNodes::of(shape, self.kind, &context.units, context.precision);
        let Some(new) = nodes(shape)? else {
            return Ok(self.keep());
        };
        let mut former = None;
        if let Some(old) = self.old
            && let Some(origin) = old.origin
        {
            let old_nodes = nodes(old.shape)?;
            let old_segments = old_nodes
                .as_ref()
                .map_or(&[][..], LayoutNodes::design_segments);
            // Where the model has the curve's segments, the layout has no instances for them.
            let has_instances = origin.segments.len() == old_segments.len();
            let old_segments = if has_instances { old_segments } else { &[] };
            former = Some(FormerLayout {
                matches: match_segments(old_segments, new.design_segments()),
                shape: old.shape,
                origin,
            });
        }
        Ok(LayoutChange::Write(LayoutRewrite {
            kind: self.kind,
            shape,
            old: former,
            curves: self.curves(),
            has_curve,
            wording: self.wording(),
        }))
    }
}

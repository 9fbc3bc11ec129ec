//! Compares the layouts of one alignment with the base's, and decides which are written.
//!
//! A file may have layouts without curves, or curves without layouts. What it lacks is added only
//! to an alignment that is edited, or that a new placement needs a curve of.

use std::collections::BTreeMap;

use super::changes::{FormerLayout, LayoutChange, LayoutRewrite, RemovedLayout, Unlink};
use super::links::unlinks_between;
use super::segments::match_segments;
use crate::error::Result;
use crate::ifc::edit::StatedContext;
use crate::ifc::export::layouts::LayoutNodes;
use crate::ifc::export::lower::AlignmentShape;
use crate::ifc::import::{GeometryOrigin, LayoutOrigin};
use crate::ifc::link_kind::LinkKind;
use crate::ifc::merge::relationships::Relationships;
use crate::instance_id::InstanceId;
use crate::model::{GlobalId, LayoutKind, PerLayout};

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
}

/// The layouts of the base that no alignment of the edited model has claimed yet.
///
/// Each is known by its shape's owner and its kind, which stay the same when the layout passes to
/// another host.
#[derive(Default)]
pub(super) struct UnclaimedLayouts<'a>(BTreeMap<(GlobalId, LayoutKind), BaseLayout<'a>>);

impl<'a> UnclaimedLayouts<'a> {
    /// Enters the layouts of one shape of the base's model.
    pub(super) fn add(
        &mut self,
        shape: &'a AlignmentShape<'a>,
        host: Option<InstanceId>,
        origin: Option<&'a GeometryOrigin>,
    ) {
        for kind in shape.kinds() {
            let layout = BaseLayout {
                shape,
                host,
                origin: origin.and_then(|origin| origin.layouts[kind].as_ref()),
                curves: origin.map_or(&[], |origin| &origin.curves[kind]),
            };
            self.0.insert((shape.owner, kind), layout);
        }
    }

    /// Claims the layouts that `shape` continues, and compares it with them. `before` is the same
    /// object's shape in the base's model. `host` is `None` if its instance is yet to be created.
    pub(super) fn claim(
        &mut self,
        shape: &'a AlignmentShape<'a>,
        before: Option<&AlignmentShape<'_>>,
        host: Option<InstanceId>,
    ) -> ShapeComparison<'a> {
        let layouts = shape.kinds().map(|kind| {
            let old = self.0.remove(&(shape.owner, kind));
            LayoutComparison::new(shape, kind, old, host)
        });
        let has_lost = |before: &AlignmentShape<'_>| before.kinds().any(|kind| !shape.has(kind));
        ShapeComparison {
            shape,
            layouts: layouts.collect(),
            has_lost_layout: before.is_some_and(has_lost),
        }
    }

    /// The layouts that are left once every alignment has claimed its own.
    pub(super) fn into_removed(self) -> Vec<RemovedLayout<'a>> {
        let mut removed = Vec::new();
        for ((owner, _), BaseLayout { origin, .. }) in self.0 {
            removed.push(RemovedLayout { owner, origin });
        }
        removed
    }
}

/// One layout of the edited model beside the base's.
struct LayoutComparison<'a> {
    kind: LayoutKind,
    old: Option<BaseLayout<'a>>,
    /// Whether the layout is new or says something else.
    differs: bool,
    /// Whether another instance nests the layout, or another plan lies under it.
    is_rehosted: bool,
    /// The instance that has to stop nesting the layout.
    former_host: Option<InstanceId>,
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

    fn is_edited(&self) -> bool {
        self.differs || self.is_rehosted
    }

    fn origin(&self) -> Option<&'a LayoutOrigin> {
        self.old?.origin
    }

    fn curves(&self) -> &'a [InstanceId] {
        self.old.map_or(&[], |old| old.curves)
    }

    /// Whether the layout has no curve, though one is needed for every kind up to `highest`.
    fn lacks_curve(&self, highest: Option<LayoutKind>) -> bool {
        self.curves().is_empty() && highest.is_some_and(|highest| self.kind <= highest)
    }

    fn keep(&self) -> LayoutChange<'a> {
        LayoutChange::Keep {
            layout: self.origin().map(|origin| origin.layout),
            curve: self.curves().first().copied(),
        }
    }

    fn write(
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
            && let Some(nodes) = nodes(old.shape)?
        {
            former = Some(FormerLayout {
                matches: match_segments(nodes.design_segments(), new.design_segments()),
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
        }))
    }
}

/// One shape of the edited model beside the base's layouts for it.
pub(super) struct ShapeComparison<'a> {
    shape: &'a AlignmentShape<'a>,
    /// One for each layout of the shape, the lowest first.
    layouts: Vec<LayoutComparison<'a>>,
    has_lost_layout: bool,
}

impl<'a> ShapeComparison<'a> {
    pub(super) fn is_edited(&self) -> bool {
        self.has_lost_layout || self.layouts.iter().any(LayoutComparison::is_edited)
    }

    /// The highest kind of curve that the shape has to have, if any. `needed` is the highest that
    /// something else refers to. A layout that is added gets a curve too, unless it is a profile or
    /// cant on an alignment that has no curves. Such an alignment gets them all once it needs one.
    pub(super) fn highest_curve(&self, needed: Option<LayoutKind>) -> Option<LayoutKind> {
        let has_curves = self
            .layouts
            .iter()
            .any(|layout| !layout.curves().is_empty());
        let added = self.layouts.iter().filter(|layout| self.is_added(layout));
        let mut added_kinds = added.map(|layout| layout.kind);
        if has_curves {
            return added_kinds.max().max(needed);
        }
        let needs_one = needed.is_some() || added_kinds.any(|kind| kind == LayoutKind::Horizontal);
        needs_one.then_some(LayoutKind::Cant)
    }

    /// Whether the file gets an instance for a layout that has none.
    fn is_added(&self, layout: &LayoutComparison<'_>) -> bool {
        layout.origin().is_none() && self.is_edited()
    }

    /// Whether layouts or curves come or go, given the `highest` curve that has to be there.
    pub(super) fn is_restructured(&self, highest: Option<LayoutKind>) -> bool {
        let comes = |layout: &LayoutComparison<'_>| {
            self.is_added(layout) || layout.is_rehosted || layout.lacks_curve(highest)
        };
        self.has_lost_layout || self.layouts.iter().any(comes)
    }

    /// Takes each layout that passes to another host out of the nests of its former host.
    pub(super) fn unlinks(&self, relationships: &Relationships<'_>) -> Vec<Unlink> {
        let kind = LinkKind::Nests;
        let mut unlinks = Vec::new();
        for layout in &self.layouts {
            if let (Some(host), Some(origin)) = (layout.former_host, layout.origin()) {
                unlinks.extend(unlinks_between(relationships, kind, host, origin.layout));
            }
        }
        unlinks
    }

    /// What happens to each layout. `shares_plan_curve` says whether another alignment provides a
    /// curve in plan for these to be based on.
    pub(super) fn changes(
        &self,
        highest: Option<LayoutKind>,
        shares_plan_curve: bool,
        context: &StatedContext,
    ) -> Result<PerLayout<Option<LayoutChange<'a>>>> {
        let mut has_curve = PerLayout {
            horizontal: shares_plan_curve,
            ..PerLayout::default()
        };
        let mut changes = PerLayout::default();
        for layout in &self.layouts {
            let kind = layout.kind;
            let lacks_curve = layout.lacks_curve(highest);
            let has_base = kind.base().is_none_or(|base| has_curve[base]);
            has_curve[kind] = !layout.curves().is_empty() || (lacks_curve && has_base);
            let change = if layout.is_edited() || self.is_added(layout) || lacks_curve {
                layout.write(self.shape, has_curve[kind], context)?
            } else {
                layout.keep()
            };
            changes[kind] = Some(change);
        }
        Ok(changes)
    }
}

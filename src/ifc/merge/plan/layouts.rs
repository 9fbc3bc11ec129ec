//! Compares the layouts of one alignment with the base's, and decides which are written.
//!
//! A file may have layouts without curves, or curves without layouts. What it lacks is added only
//! to an alignment that is edited, or that a new placement needs a curve of.
//!
//! An alignment that is edited is *rebuilt*: whatever the file says of it otherwise than the model
//! does is written too, such as directions in the wrong unit or a polyline for a curve. Left as
//! they are, those would contradict the edit.

use std::collections::BTreeMap;

use super::changes::{
    BaseWording, FormerLayout, LayoutChange, LayoutRewrite, RemovedLayout, Unlink,
};
use super::curves::{KeptMeasure, is_segmented};
use super::demands::ShapeDemands;
use super::links::unlinks_between;
use super::segments::match_segments;
use crate::error::Result;
use crate::graph::Graph;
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

    /// Claims the layouts that `shape` continues, and compares it with them. `before` is the same
    /// object's shape in the base's model. `host` is `None` if its instance is yet to be created.
    pub(super) fn claim(
        &mut self,
        shape: &'a AlignmentShape<'a>,
        before: Option<&AlignmentShape<'_>>,
        host: Option<InstanceId>,
        demands: ShapeDemands,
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
            demands,
        }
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

    fn wording(&self) -> BaseWording {
        self.old.map_or(BaseWording::Same, |old| old.wording)
    }

    /// The curve to place on, if the layout has only simple ones.
    fn simple_curve(&self) -> Option<InstanceId> {
        let old = self.old.filter(|old| old.segmented.is_none())?;
        old.curves.first().copied()
    }

    fn keep(&self) -> LayoutChange<'a> {
        let segmented = self.old.and_then(|old| old.segmented);
        LayoutChange::Keep {
            layout: self.origin().map(|origin| origin.layout),
            curve: segmented.or(self.simple_curve()),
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

/// One shape of the edited model beside the base's layouts for it.
pub(super) struct ShapeComparison<'a> {
    shape: &'a AlignmentShape<'a>,
    /// One for each layout of the shape, the lowest first.
    layouts: Vec<LayoutComparison<'a>>,
    has_lost_layout: bool,
    demands: ShapeDemands,
}

impl<'a> ShapeComparison<'a> {
    /// Whether the shape is edited, or cannot meet its demands as the file has it.
    pub(super) fn is_rebuilt(&self) -> bool {
        self.has_lost_layout
            || self.layouts.iter().any(LayoutComparison::is_edited)
            || (self.demands.needs_layouts && self.has_only_curves())
            || self.would_be_misread()
            || self.has_no_curve_to_place_on()
    }

    fn has_only_curves(&self) -> bool {
        self.layouts.iter().all(|layout| layout.origin().is_none())
    }

    /// A profile that counts in stations is recognised by its plan and its start station, and a
    /// child's 3D polyline does not follow its parent's plan.
    fn would_be_misread(&self) -> bool {
        let shares_plan = !self.shape.has(LayoutKind::Horizontal);
        let is_at_risk = |layout: &LayoutComparison<'_>| match layout.wording() {
            BaseWording::Same => false,
            BaseWording::SimpleCurve => shares_plan,
            BaseWording::Mended => {
                layout.kind != LayoutKind::Horizontal && layout.origin().is_some()
            }
        };
        self.demands.is_recounted && self.layouts.iter().any(is_at_risk)
    }

    /// Whether a curve that is needed lies elsewhere than the model's. A simple curve beside layouts
    /// only approximates them, and a 3D polyline has no curve in plan under it.
    fn has_no_curve_to_place_on(&self) -> bool {
        let Some(highest) = self.demands.highest() else {
            return false;
        };
        if self.has_only_curves() {
            let lacks_plan = self
                .layouts
                .first()
                .is_some_and(|plan| plan.curves().is_empty());
            return self.demands.curves.horizontal && lacks_plan && self.sloped_curve().is_some();
        }
        let mut needed = self.layouts.iter().filter(|layout| layout.kind <= highest);
        needed.any(|layout| {
            let is_doubtful =
                layout.wording() == BaseWording::Mended && !self.demands.has_placements;
            layout.simple_curve().is_some() || is_doubtful
        })
    }

    /// The 3D polyline or the like that is the profile's only curve.
    fn sloped_curve(&self) -> Option<InstanceId> {
        let mut layouts = self.layouts.iter();
        layouts
            .find(|layout| layout.kind == LayoutKind::Vertical)?
            .simple_curve()
    }

    /// How placements count along the curves, unless those are rebuilt.
    pub(super) fn kept_measure(&self, origin: Option<&GeometryOrigin>) -> Option<KeptMeasure> {
        (!self.is_rebuilt()).then(|| KeptMeasure {
            sloped: self.sloped_curve(),
            start: origin.map_or(0.0, |origin| origin.placements_from),
        })
    }

    /// The highest kind of curve that the shape has to have, if any. A layout that is added or
    /// reworded gets a curve too, unless it is a profile or cant on an alignment that has no curves.
    /// Such an alignment gets them all once it needs one.
    pub(super) fn highest_curve(&self) -> Option<LayoutKind> {
        let needed = self.demands.highest();
        let layouts = self.layouts.iter();
        if layouts.clone().any(|layout| !layout.curves().is_empty()) {
            let renewed = layouts.filter(|layout| self.is_added(layout) || self.is_redrawn(layout));
            return renewed.map(|layout| layout.kind).max().max(needed);
        }
        let mut added = layouts.filter(|layout| self.is_added(layout));
        let adds_plan = added.any(|layout| layout.kind == LayoutKind::Horizontal);
        (needed.is_some() || adds_plan).then_some(LayoutKind::Cant)
    }

    /// Whether the file gets an instance for a layout that has none.
    fn is_added(&self, layout: &LayoutComparison<'_>) -> bool {
        layout.origin().is_none() && self.is_rebuilt()
    }

    /// Whether the layout is written because the file says it otherwise than the model.
    fn is_reworded(&self, layout: &LayoutComparison<'_>) -> bool {
        layout.wording() != BaseWording::Same && self.is_rebuilt()
    }

    /// Whether the layout's curves are made anew, perhaps as another entity.
    fn is_redrawn(&self, layout: &LayoutComparison<'_>) -> bool {
        self.is_reworded(layout) && !layout.curves().is_empty()
    }

    /// Whether the layout has no curve, though it or one above it needs one. A 3D polyline that
    /// stays needs none beneath it.
    fn lacks_curve(&self, layout: &LayoutComparison<'_>) -> bool {
        let is_spared = layout.kind == LayoutKind::Horizontal
            && !self.demands.curves.horizontal
            && self.sloped_curve().is_some()
            && !self.is_rebuilt();
        layout.curves().is_empty() && Some(layout.kind) <= self.highest_curve() && !is_spared
    }

    /// Whether layouts or curves come or go.
    pub(super) fn is_restructured(&self) -> bool {
        let comes = |layout: &LayoutComparison<'_>| {
            let is_retyped = self.is_redrawn(layout) && layout.simple_curve().is_some();
            self.is_added(layout) || layout.is_rehosted || self.lacks_curve(layout) || is_retyped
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
            let lacks_curve = self.lacks_curve(layout);
            let has_base = kind.base().is_none_or(|base| has_curve[base]);
            has_curve[kind] = !layout.curves().is_empty() || (lacks_curve && has_base);
            let is_renewed = self.is_added(layout) || self.is_reworded(layout);
            let change = if layout.is_edited() || is_renewed || lacks_curve {
                layout.write(self.shape, has_curve[kind], context)?
            } else {
                layout.keep()
            };
            changes[kind] = Some(change);
        }
        Ok(changes)
    }
}

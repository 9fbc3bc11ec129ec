//! Decides which layouts and curves of one alignment are written.
//!
//! A file may have layouts without curves, or curves without layouts. What it lacks is added only
//! to an alignment that is edited, or that a new placement needs a curve of.
//!
//! An alignment that is edited is *rebuilt*: whatever the file says of it otherwise than the model
//! does is written too, such as directions in the wrong unit or a polyline for a curve. Left as
//! they are, those would contradict the edit.

use super::changes::{BaseWording, LayoutChange, Unlink};
use super::curves::KeptMeasure;
use super::demands::ShapeDemands;
use super::layouts::LayoutComparison;
use super::links::unlinks_between;
use crate::error::Result;
use crate::ifc::edit::StatedContext;
use crate::ifc::export::lower::AlignmentShape;
use crate::ifc::import::GeometryOrigin;
use crate::ifc::link_kind::LinkKind;
use crate::ifc::merge::relationships::Relationships;
use crate::instance_id::InstanceId;
use crate::model::{LayoutKind, PerLayout};

/// One shape of the edited model beside the base's layouts for it.
pub(super) struct ShapeComparison<'a> {
    shape: &'a AlignmentShape<'a>,
    /// One for each layout of the shape, the lowest first.
    layouts: Vec<LayoutComparison<'a>>,
    has_lost_layout: bool,
    demands: ShapeDemands,
}

impl<'a> ShapeComparison<'a> {
    /// `before` is the same object's shape in the base's model.
    pub(super) fn new(
        shape: &'a AlignmentShape<'a>,
        before: Option<&AlignmentShape<'_>>,
        layouts: Vec<LayoutComparison<'a>>,
        demands: ShapeDemands,
    ) -> Self {
        let has_lost = |before: &AlignmentShape<'_>| before.kinds().any(|kind| !shape.has(kind));
        Self {
            shape,
            layouts,
            has_lost_layout: before.is_some_and(has_lost),
            demands,
        }
    }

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

    /// Whether a curve that is needed lies elsewhere than the model's. A simple curve beside
    /// layouts only approximates them, and a 3D polyline has no curve in plan under it.
    fn has_no_curve_to_place_on(&self) -> bool {
        let Some(highest) = self.demands.highest() else {
            return false;
        };
        if self.has_only_curves() {
            let lacks_plan = self
                .layouts
                .first()
                .is_some_and(|plan| plan.curves().is_empty());
            return self.demands.curves.horizontal && lacks_plan && self.has_3d_polyline();
        }
        let mut needed = self.layouts.iter().filter(|layout| layout.kind <= highest);
        needed.any(|layout| {
            let is_doubtful =
                layout.wording() == BaseWording::Mended && !self.demands.has_placements;
            layout.simple_curve().is_some() || is_doubtful
        })
    }

    /// The curve of this kind, if the shape has only simple ones. That of a profile is 3D.
    fn simple_curve(&self, kind: LayoutKind) -> Option<InstanceId> {
        let mut layouts = self.layouts.iter();
        layouts.find(|layout| layout.kind == kind)?.simple_curve()
    }

    fn has_3d_polyline(&self) -> bool {
        self.simple_curve(LayoutKind::Vertical).is_some()
    }

    /// How placements count along the curves, unless those are rebuilt.
    pub(super) fn kept_measure(&self, origin: Option<&GeometryOrigin>) -> Option<KeptMeasure> {
        (!self.is_rebuilt()).then(|| KeptMeasure {
            simple_curves: PerLayout::from_fn(|kind| self.simple_curve(kind)),
            start: origin.map_or(0.0, |origin| origin.placements_from),
        })
    }

    /// The highest kind of curve that the shape has to have, if any. A layout that is added or
    /// reworded gets a curve too, unless it is a profile or cant on an alignment that has no
    /// curves. Such an alignment gets them all once it needs one.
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
            && self.has_3d_polyline()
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

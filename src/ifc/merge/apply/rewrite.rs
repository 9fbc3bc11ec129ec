//! A planned rewrite of a layout, spelt out as instances to write.
//!
//! The nodes of a layout take some kilobytes for each segment. So the plan only names the shapes,
//! and the nodes are made here for one layout at a time.

use crate::error::Result;
use crate::ifc::export::context::GeometryContext;
use crate::ifc::export::layouts::LayoutNodes;
use crate::ifc::import::LayoutOrigin;
use crate::ifc::merge::plan::{BaseWording, LayoutRewrite, SegmentMatches};
use crate::instance_id::InstanceId;
use crate::model::LayoutKind;

/// A [`LayoutRewrite`] with nodes in the place of its shapes.
pub(super) struct RewriteNodes<'a> {
    pub(super) kind: LayoutKind,
    pub(super) new: LayoutNodes,
    pub(super) old: Option<FormerNodes<'a>>,
    pub(super) curves: &'a [InstanceId],
    pub(super) has_curve: bool,
    /// Whether the old nodes differ from what the file says, so that no part of it can stay.
    pub(super) is_mended: bool,
}

/// What the layout says before the rewrite, and the instances that say it.
pub(super) struct FormerNodes<'a> {
    pub(super) nodes: LayoutNodes,
    pub(super) origin: &'a LayoutOrigin,
    pub(super) matches: &'a SegmentMatches,
}

impl<'a> RewriteNodes<'a> {
    /// `None` if the new shape has no layout of the rewrite's kind.
    pub(super) fn of(
        rewrite: &'a LayoutRewrite<'a>,
        context: &GeometryContext,
    ) -> Result<Option<Self>> {
        let nodes = |shape| LayoutNodes::of(shape, rewrite.kind, &context.units, context.precision);
        let Some(new) = nodes(rewrite.shape)? else {
            return Ok(None);
        };
        let mut is_mended = rewrite.wording == BaseWording::Mended;
        let mut old = None;
        if let Some(former) = &rewrite.old {
            // A layout with no segments is not in the model, so it has no nodes of its own.
            let own = nodes(former.shape)?;
            is_mended |= own.is_none() || former.origin.segments.is_empty();
            let known = match own {
                Some(own) => Some(own),
                None => nodes(rewrite.shape)?,
            };
            old = known.map(|nodes| FormerNodes {
                nodes,
                origin: former.origin,
                matches: &former.matches,
            });
        }
        Ok(Some(Self {
            kind: rewrite.kind,
            new,
            old,
            curves: rewrite.curves,
            has_curve: rewrite.has_curve,
            is_mended,
        }))
    }
}

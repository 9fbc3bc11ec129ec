//! The span that records how far a product's shape reaches.
//!
//! Its two referents say so in their descriptions. Such a span is about the shape, so the point of
//! a local placement, which may be anywhere, has no part in it. Nor does it change the meaning of
//! the product's other referents.

use super::candidates::ProductCandidate;
use super::extents::{PositionMark, ProductExtent};
use super::positioning::PositionLink;
use crate::ifc::import::records::Records;
use crate::ifc::import::source::SourceFile;
use crate::ifc::link_kind::{LinkKind, PositionRole};

/// The links from the two referents of a recorded extent.
#[derive(Clone, Copy)]
pub(super) struct RecordedSpan<'a> {
    /// The start and the end.
    pub ends: [PositionLink<'a>; 2],
}

impl<'a> RecordedSpan<'a> {
    /// The recorded span among the `links` of `product`, if it is whole.
    pub(super) fn among(
        source: &SourceFile<'_>,
        product: &ProductCandidate,
        links: &[PositionLink<'a>],
    ) -> Option<Self> {
        let end = |role| links.iter().find(|link| marks(source, link, product, role));
        Some(Self {
            ends: [*end(PositionRole::Start)?, *end(PositionRole::End)?],
        })
    }

    pub(super) fn has(&self, link: &PositionLink<'_>) -> bool {
        let is_same = |end: &PositionLink<'_>| end.referent.id() == link.referent.id();
        self.ends.iter().any(is_same)
    }

    /// The number of the span among the product's locations, from 1.
    pub(super) fn number(&self) -> u32 {
        location_number(&self.ends[0]).unwrap_or(1)
    }

    /// Whether no other of the `links` is numbered as this location or a later one.
    pub(super) fn is_last(&self, links: &[PositionLink<'_>]) -> bool {
        let mut others = links.iter().filter(|link| !self.has(link));
        others.all(|link| location_number(link).is_none_or(|other| other < self.number()))
    }

    /// Whether the span is among `links`, and gives the product its first position.
    pub(super) fn leads(&self, product: &ProductCandidate, links: &[PositionLink<'_>]) -> bool {
        product.place.is_none()
            && links.iter().any(|link| self.has(link))
            && (self.number() == 1 || links.len() == self.ends.len())
    }

    pub(super) fn extent(self) -> ProductExtent<'a> {
        let [from, to] = self.ends.each_ref().map(PositionMark::at);
        ProductExtent::Span(from, to)
    }
}

fn location_number(link: &PositionLink<'_>) -> Option<u32> {
    link.name?.location
}

/// Whether `link` comes from the referent that marks this end of the product's shape. A product
/// that has got another id is still the only one that the referent positions.
fn marks(
    source: &SourceFile<'_>,
    link: &PositionLink<'_>,
    product: &ProductCandidate,
    role: PositionRole,
) -> bool {
    let referent = link.referent.candidate;
    referent.extent_mark.is_some_and(|mark| {
        let mut positioned = source.related(LinkKind::Positions, referent.object.id);
        mark.role == role
            && link.name.is_some_and(|name| name.role == role)
            && (mark.owner == product.object.element.global_id || positioned.nth(1).is_none())
    })
}

/// Where a file can have no negative distance, the end of a shape that lies before the start is
/// recorded at the start, with an offset back along the tangent.
pub(super) fn count_back_from_start(records: &Records<'_>, referent: &mut ProductCandidate) {
    if let (Some(_), Some(place)) = (referent.extent_mark, &mut referent.place)
        && !records.allows_negative_distances()
        && place.distance == 0.0
        && place.own.translation.x < 0.0
    {
        place.distance = std::mem::take(&mut place.own.translation.x);
    }
}

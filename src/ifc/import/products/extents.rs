//! Arranges a product's own place and the referents that position it into points and spans.
//!
//! Names pair the starts with the ends. With no names, two referents are a span by rising
//! distance, and any other number are points. The product's own place then joins them:
//!
//! | own place | result |
//! | --- | --- |
//! | beside a single referent | a point there, which names the referent |
//! | with only a referent for an end | a span from there |
//! | at the start of a span, or at a named point | that one first, with the product's offsets |
//! | anywhere else | a point there, and then the others |

use std::collections::BTreeMap;

use smallvec::SmallVec;

use super::positioning::{PlacedReferent, PositionLink};
use crate::ifc::import::placements::AlignmentPlace;
use crate::ifc::link_kind::PositionRole;

/// Distances closer than this, in metres, are one that is written twice.
pub(super) const SAME_DISTANCE: f64 = 1e-6;

/// One position of a product.
#[derive(Clone, Copy)]
pub(super) struct PositionMark<'a> {
    pub place: AlignmentPlace,
    pub referent: MarkReferent<'a>,
}

/// What a position has to do with a referent.
#[derive(Clone, Copy)]
pub(super) enum MarkReferent<'a> {
    None,
    /// The referent positions the product, which has a distance of its own.
    Beside(PlacedReferent<'a>),
    At(PlacedReferent<'a>),
}

/// One location of a product.
#[derive(Clone, Copy)]
#[expect(
    clippy::large_enum_variant,
    reason = "an extent is short-lived, and a box would allocate"
)]
pub(super) enum ProductExtent<'a> {
    Point(PositionMark<'a>),
    Span(PositionMark<'a>, PositionMark<'a>),
}

pub(super) type ProductExtents<'a> = SmallVec<[ProductExtent<'a>; 1]>;

impl<'a> PositionMark<'a> {
    pub(super) fn own(place: AlignmentPlace) -> Self {
        Self {
            place,
            referent: MarkReferent::None,
        }
    }

    pub(super) fn at(link: &PositionLink<'a>) -> Self {
        Self {
            place: link.referent.place,
            referent: MarkReferent::At(link.referent),
        }
    }
}

impl<'a> ProductExtent<'a> {
    pub(super) fn first(&self) -> &PositionMark<'a> {
        let (Self::Point(first) | Self::Span(first, _)) = self;
        first
    }

    fn first_mut(&mut self) -> &mut PositionMark<'a> {
        let (Self::Point(first) | Self::Span(first, _)) = self;
        first
    }

    fn starts_at(&self, place: AlignmentPlace) -> bool {
        (self.first().place.distance - place.distance).abs() < SAME_DISTANCE
    }
}

fn role_of(link: &PositionLink<'_>) -> Option<PositionRole> {
    link.name.map(|name| name.role)
}

/// The extents that referents mark. `links` are by rising distance.
pub(super) fn of_referents<'a>(links: &[PositionLink<'a>]) -> ProductExtents<'a> {
    use PositionRole::{End, Start};
    if let Some(extents) = by_numbers(links) {
        return extents;
    }
    if let [low, high] = links {
        let [low_mark, high_mark] = [low, high].map(PositionMark::at);
        match (role_of(low), role_of(high)) {
            (None | Some(Start), None | Some(End)) => {
                return [ProductExtent::Span(low_mark, high_mark)].into();
            }
            (None | Some(End), None | Some(Start)) => {
                return [ProductExtent::Span(high_mark, low_mark)].into();
            }
            _ => {}
        }
    }
    by_roles(links)
}

/// The extents in the order of their numbers, if every link has one and they make whole locations.
fn by_numbers<'a>(links: &[PositionLink<'a>]) -> Option<ProductExtents<'a>> {
    let mut locations: BTreeMap<u32, SmallVec<[_; 2]>> = BTreeMap::new();
    for link in links {
        let name = link.name?;
        locations
            .entry(name.location?)
            .or_default()
            .push((name.role, PositionMark::at(link)));
    }
    let extents = locations.into_values().map(|marks| match marks[..] {
        [(PositionRole::At, at)] => Some(ProductExtent::Point(at)),
        [(PositionRole::Start, from), (PositionRole::End, to)]
        | [(PositionRole::End, to), (PositionRole::Start, from)] => {
            Some(ProductExtent::Span(from, to))
        }
        _ => None,
    });
    extents.collect()
}

/// Pairs the nth start with the nth end. Whatever is left is a point.
fn by_roles<'a>(links: &[PositionLink<'a>]) -> ProductExtents<'a> {
    let with_role = |role| links.iter().filter(move |link| role_of(link) == Some(role));
    let pairs = with_role(PositionRole::Start).zip(with_role(PositionRole::End));
    let mut extents: ProductExtents<'a> = pairs
        .map(|(from, to)| ProductExtent::Span(PositionMark::at(from), PositionMark::at(to)))
        .collect();
    let spans = extents.len();
    let is_point =
        |link: &&PositionLink<'_>| matches!(role_of(link), None | Some(PositionRole::At));
    let points = (links.iter().filter(is_point))
        .chain(with_role(PositionRole::Start).skip(spans))
        .chain(with_role(PositionRole::End).skip(spans));
    extents.extend(points.map(|link| ProductExtent::Point(PositionMark::at(link))));
    extents
}

/// Adds the product's `own` place to the `extents` of its `links`, as in the module's table.
pub(super) fn add_own_place<'a>(
    extents: &mut ProductExtents<'a>,
    links: &[PositionLink<'a>],
    own: AlignmentPlace,
) {
    if let [link] = links {
        let is_there = extents[0].starts_at(own);
        let point = |referent| {
            ProductExtent::Point(PositionMark {
                place: own,
                referent,
            })
        };
        extents[0] = match role_of(link) {
            Some(PositionRole::End) if !is_there => {
                ProductExtent::Span(PositionMark::own(own), PositionMark::at(link))
            }
            Some(PositionRole::At) if is_there => point(MarkReferent::At(link.referent)),
            _ => point(MarkReferent::Beside(link.referent)),
        };
        return;
    }
    let may_lead = links.len() == 2 || links.iter().any(|link| link.name.is_some());
    match extents
        .iter()
        .position(|extent| may_lead && extent.starts_at(own))
    {
        Some(index) => {
            extents[..=index].rotate_right(1);
            extents[0].first_mut().place = own;
        }
        None => extents.insert(0, ProductExtent::Point(PositionMark::own(own))),
    }
}

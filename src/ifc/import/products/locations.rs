//! The linear locations of a product, from its own place and the referents that position it.
//!
//! A position at a referent is measured from that referent. If the referent is an anchor that an
//! export added, the position takes over the anchor's measure instead, and the anchor is folded
//! away.

use std::sync::Arc;

use glam::DVec3;
use smallvec::SmallVec;

use super::added::{AddedReferents, AnchorMeasure};
use super::alignment_objects::AlignmentObject;
use super::candidates::ProductCandidate;
use super::extents::{
    self, MarkReferent, PositionMark, ProductExtent, ProductExtents, SAME_DISTANCE,
};
use super::ids::IdRegistry;
use super::inputs::ProductInputs;
use super::own_point::FramePlacer;
use super::positioning::{PlacedReferent, PositionLink, ReferentIndex};
use super::recorded::RecordedSpan;
use crate::error::Result;
use crate::ifc::extension::{self, MeasuringMethod};
use crate::ifc::import::alignments::{AlignmentIndex, PerAlignment};
use crate::ifc::import::placements::AlignmentPlace;
use crate::ifc::import::records::ObjectRecord;
use crate::ifc::link_kind::PositionRole;
use crate::instance_id::InstanceId;
use crate::model::{Basis, Curves, DistanceExpression, GlobalId, Location, Orientation};

/// Where a product lies, in the model's terms.
pub(super) struct ProductLocations {
    pub alignment: AlignmentIndex,
    pub basis: Basis,
    pub locations: Vec<Location>,
    pub orientation: Orientation,
    /// The absolute distance of the first position.
    pub origin: f64,
    pub source: PlaceSource,
    /// The anchors that the locations make needless.
    pub folded: SmallVec<[InstanceId; 2]>,
    /// A referent that is named as a position of the product, and lies along another plan.
    pub stray: Option<InstanceId>,
}

/// What gives a product its first position.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum PlaceSource {
    /// A linear placement or, for a referent, whatever stands in for one.
    Linear,
    /// Its own point, with referents that position it.
    PointByReferents,
    /// Its own point, with only an alignment that positions it.
    PointByAlignment,
    /// Its referents, as it has no placement or one at the origin.
    Referents,
}

impl PlaceSource {
    /// `own` is the place of the product's own point, if that counts.
    fn of(
        product: &ProductCandidate,
        own: Option<AlignmentPlace>,
        links: &[PositionLink<'_>],
    ) -> Self {
        match (product.place, own) {
            (Some(_), _) => Self::Linear,
            (None, Some(_)) if links.is_empty() => Self::PointByAlignment,
            (None, Some(_)) => Self::PointByReferents,
            (None, None) => Self::Referents,
        }
    }
}

/// Works out the locations of products.
pub(super) struct LocationReader<'a> {
    pub inputs: ProductInputs<'a>,
    pub objects: &'a PerAlignment<AlignmentObject>,
    pub ids: &'a IdRegistry,
    pub referents: ReferentIndex<'a>,
    pub added: &'a AddedReferents<'a>,
    pub frames: FramePlacer<'a>,
}

impl<'a> LocationReader<'a> {
    /// `None` for a product that turns out to have no place on an alignment.
    pub(super) fn read(&self, product: &'a ProductCandidate) -> Result<Option<ProductLocations>> {
        let mut links = self.referents.links(product);
        let recorded = RecordedSpan::among(self.inputs.source, product, &links);
        let last = recorded.filter(|span| self.follows_other_locations(span, product, &links));
        links.retain(|link| !last.is_some_and(|span| span.has(link)));
        let first = product
            .place
            .or(links.first().map(|link| link.referent.place));
        let Some(first) = first.or_else(|| self.place_by_tie(product)) else {
            return self.refuse_lost_referent(product).map(|()| None);
        };
        let curves = self.curves(product, first.alignment)?;
        let serves = |link: &PositionLink<'_>| self.serves(link, first.alignment, curves);
        let all = links.iter().chain(last.iter().flat_map(|span| &span.ends));
        let stray = all.filter(|link| !serves(link) && link.name.is_some());
        let stray = stray
            .map(|link| link.referent.candidate.object.id)
            .next_back();
        links.retain(|link| serves(link));
        let (own, mut extents) = if recorded.is_some_and(|span| span.leads(product, &links)) {
            (None, extents::of_referents(&links))
        } else {
            self.extents(product, &links, first)
        };
        let last = last.filter(|span| span.ends.iter().all(serves));
        extents.extend(last.map(RecordedSpan::extent));
        let origin = AlignmentPlace {
            alignment: first.alignment,
            ..extents[0].first().place
        };
        let mut writer = PositionWriter {
            reader: self,
            product: &product.object,
            curves,
            origin,
            count: 0,
            folded: SmallVec::new(),
        };
        let locations = match product.post.and_then(|post| self.referents.get(post)) {
            Some(post) => vec![Location::At(writer.relative(&origin, post))],
            None => extents
                .iter()
                .map(|extent| writer.location(extent))
                .collect(),
        };
        Ok(Some(ProductLocations {
            alignment: first.alignment,
            basis: curves.plainest(origin.basis),
            locations,
            orientation: own
                .map(|own| Orientation::from_matrix(own.own.matrix3))
                .unwrap_or_default(),
            origin: origin.distance + writer.start_value(),
            source: PlaceSource::of(product, own, &links),
            folded: writer.folded,
            stray,
        }))
    }

    /// Whether a recorded span was added to a product that had a location. That location is then
    /// read as it would be without the span.
    fn follows_other_locations(
        &self,
        span: &RecordedSpan<'_>,
        product: &ProductCandidate,
        links: &[PositionLink<'_>],
    ) -> bool {
        let has_others = || links.len() > span.ends.len() || self.place_by_tie(product).is_some();
        span.is_last(links) && (product.place.is_some() || (span.number() > 1 && has_others()))
    }

    /// The product's own place, if it has one, and its extents, of which there is at least one.
    /// `first` is its own place or that of its first referent.
    fn extents(
        &self,
        product: &ProductCandidate,
        links: &[PositionLink<'a>],
        first: AlignmentPlace,
    ) -> (Option<AlignmentPlace>, ProductExtents<'a>) {
        let start = PositionMark::own(first);
        if let (Some(_), Some(end)) = (product.place, &product.span_end) {
            return (
                Some(first),
                [ProductExtent::Span(start, PositionMark::own(**end))].into(),
            );
        }
        if links.is_empty() || product.post.is_some() {
            return (Some(first), [ProductExtent::Point(start)].into());
        }
        let mut extents = extents::of_referents(links);
        let own = product
            .place
            .or_else(|| self.place_of_own_point(product, links, &extents[0]));
        if let Some(own) = own {
            extents::add_own_place(&mut extents, links, own);
        }
        (own, extents)
    }

    /// A product on a local placement lies at the distance of the referent that marks its position.
    /// A lone post or station is only near, so the product has the distance that it is abreast of.
    fn place_of_own_point(
        &self,
        product: &ProductCandidate,
        links: &[PositionLink<'_>],
        first: &ProductExtent<'_>,
    ) -> Option<AlignmentPlace> {
        let world = product.world.filter(|_| !product.is_referent)?;
        let marked = self.frames.at_referent(world, first.first().place)?;
        let is_marked = match links {
            [link] => match link.name {
                Some(name) => name.role != PositionRole::End,
                None => link.referent.has_type("POSITION"),
            },
            _ => true,
        };
        if is_marked || marked.own.translation.x.abs() < SAME_DISTANCE {
            return Some(marked);
        }
        self.frames
            .at_nearest(world, marked.alignment)
            .or(Some(marked))
    }

    /// The place of a product on a local placement that only its alignment positions.
    fn place_by_tie(&self, product: &ProductCandidate) -> Option<AlignmentPlace> {
        let world = product.world.filter(|_| !product.is_referent)?;
        let tied = product.tie?.alignment;
        let variant = self.inputs.draft(tied).variant;
        self.frames
            .at_nearest(world, variant.map_or(tied, |variant| variant.owner))
    }

    /// Whether a referent can mark a position along `alignment`. One that is named as a position
    /// may lie along another alignment with the same plan, as distances are the same there.
    fn serves(&self, link: &PositionLink<'_>, alignment: AlignmentIndex, curves: &Curves) -> bool {
        let along = link.referent.place.alignment;
        let other = self.inputs.placed(along).curves.as_ref();
        along == alignment
            || (link.name.is_some()
                && other.is_some_and(|other| Arc::ptr_eq(&other.plan, &curves.plan)))
    }

    /// A product with no place is an error if the referent that positions it was skipped.
    fn refuse_lost_referent(&self, product: &ProductCandidate) -> Result<()> {
        match product.referents.first() {
            Some(&lost) if !product.is_referent && self.ids.id_of(lost).is_none() => {
                Err(self.inputs.source.error_at(
                    product.object.id,
                    format_args!(
                        "the product is positioned by the referent {lost}, which has no place"
                    ),
                ))
            }
            _ => Ok(()),
        }
    }

    fn curves(&self, product: &ProductCandidate, alignment: AlignmentIndex) -> Result<&'a Curves> {
        let placed = self.inputs.placed(alignment);
        placed
            .curves
            .as_ref()
            .filter(|_| !placed.is_skipped)
            .ok_or_else(|| {
                let alignment = self.inputs.draft(alignment).instance;
                self.inputs.source.error_at(
                    product.object.id,
                    format_args!("the product lies along {alignment}, which is unsound"),
                )
            })
    }
}

/// Puts the positions of one product into the model's terms, in order.
struct PositionWriter<'r, 'a> {
    reader: &'r LocationReader<'a>,
    product: &'a ObjectRecord,
    curves: &'a Curves,
    /// The first position, whose basis all positions have.
    origin: AlignmentPlace,
    /// How many positions have been written.
    count: usize,
    folded: SmallVec<[InstanceId; 2]>,
}

impl<'a> PositionWriter<'_, 'a> {
    fn location(&mut self, extent: &ProductExtent<'a>) -> Location {
        match extent {
            ProductExtent::Point(at) => Location::At(self.position(at, PositionRole::At)),
            ProductExtent::Span(from, to) => Location::FromTo(
                self.position(from, PositionRole::Start),
                self.position(to, PositionRole::End),
            ),
        }
    }

    fn position(&mut self, mark: &PositionMark<'a>, role: PositionRole) -> DistanceExpression {
        self.count += 1;
        let absolute = self.absolute(&mark.place);
        match mark.referent {
            MarkReferent::At(referent) | MarkReferent::Beside(referent)
                if referent.place.alignment != self.origin.alignment =>
            {
                absolute
            }
            MarkReferent::At(referent) => match self.anchor(referent, &mark.place, role) {
                Some(measure) => {
                    self.folded.push(referent.candidate.object.id);
                    self.measured(&mark.place, measure)
                }
                None => DistanceExpression::relative(referent.id(), 0.0)
                    .with_offsets(absolute.offsets()),
            },
            MarkReferent::Beside(referent) => {
                let listed = self
                    .listed_measure()
                    .filter(|listed| listed.post.is_none_or(|post| post.id() == referent.id()));
                let method = listed.map_or(MeasuringMethod::Absolute, |listed| listed.method);
                self.expression(&mark.place, Some(referent), method)
            }
            // Only a referent that names itself does so without a relationship.
            MarkReferent::None => match self.listed_measure() {
                Some(AnchorMeasure {
                    post: Some(post),
                    method,
                }) if post.candidate.object.id == self.product.id => {
                    self.expression(&mark.place, Some(post), method)
                }
                _ => absolute,
            },
        }
    }

    /// What `referent` says of the current position, which is at `place`, if it is that position's
    /// anchor.
    fn anchor(
        &self,
        referent: PlacedReferent<'a>,
        place: &AlignmentPlace,
        role: PositionRole,
    ) -> Option<AnchorMeasure<'a>> {
        let is_there = self.curves.plainest(referent.place.basis)
            == self.curves.plainest(self.origin.basis)
            && referent
                .place
                .own
                .translation
                .abs_diff_eq(place.own.translation, SAME_DISTANCE);
        let LocationReader {
            added, referents, ..
        } = self.reader;
        added
            .anchor(referent, self.product, (self.count, role), referents)
            .filter(|_| is_there)
    }

    /// The position of an anchor. One with no post of its own may have that in the private set.
    fn measured(&self, place: &AlignmentPlace, measure: AnchorMeasure<'a>) -> DistanceExpression {
        let listed = self.listed_measure().filter(|_| measure.post.is_none());
        let AnchorMeasure { post, method } = listed.unwrap_or(measure);
        self.expression(place, post, method)
    }

    /// How the private set says that the current position is measured. The post is unset if the
    /// file no longer has the referent of that id.
    fn listed_measure(&self) -> Option<AnchorMeasure<'a>> {
        if !self.product.is_extended() {
            return None;
        }
        let id = self
            .product
            .extension_text(&extension::position_referent(self.count))?;
        let instance = GlobalId::decode(id).and_then(|id| self.reader.ids.instance_of(id));
        let post = instance.and_then(|instance| self.reader.referents.get(instance));
        Some(AnchorMeasure {
            post: post.filter(|post| post.place.alignment == self.origin.alignment),
            method: match self.stated_measure() {
                Some("Relative" | extension::BOTH_MEASURES) => MeasuringMethod::Relative,
                _ => MeasuringMethod::Absolute,
            },
        })
    }

    fn stated_measure(&self) -> Option<&str> {
        self.product
            .extension_text(&extension::position_measure(self.count))
    }

    fn expression(
        &self,
        place: &AlignmentPlace,
        post: Option<PlacedReferent<'_>>,
        method: MeasuringMethod,
    ) -> DistanceExpression {
        let absolute = self.absolute(place);
        match (post, method) {
            (Some(post), MeasuringMethod::Relative) => DistanceExpression {
                distance_along_from_start: absolute
                    .distance_along_from_start
                    .filter(|_| self.stated_measure() == Some(extension::BOTH_MEASURES)),
                ..self.relative(place, post)
            },
            _ => DistanceExpression {
                referent: post.map(|post| post.id()),
                ..absolute
            },
        }
    }

    fn start_value(&self) -> f64 {
        self.reader.objects[self.origin.alignment].start_value
    }

    fn absolute(&self, place: &AlignmentPlace) -> DistanceExpression {
        DistanceExpression::absolute(place.distance + self.start_value())
            .with_offsets(self.offsets(place))
    }

    fn relative(&self, place: &AlignmentPlace, post: PlacedReferent<'_>) -> DistanceExpression {
        DistanceExpression::relative(post.id(), place.distance - post.place.distance)
            .with_offsets(self.offsets(place))
    }

    /// The offsets of `place` from the basis of the first position.
    fn offsets(&self, place: &AlignmentPlace) -> DVec3 {
        if place.alignment == self.origin.alignment
            && self.curves.plainest(place.basis) == self.curves.plainest(self.origin.basis)
        {
            return place.own.translation;
        }
        let its_curves = self.reader.inputs.placed(place.alignment).curves.as_ref();
        let wanted = self.curves.local_frame(place.distance, self.origin.basis);
        let given = its_curves
            .unwrap_or(self.curves)
            .local_frame(place.distance, place.basis);
        (wanted.inverse() * given * place.own).translation
    }
}

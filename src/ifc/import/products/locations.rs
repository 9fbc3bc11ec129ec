//! The linear locations of a product, from its own place and the referents that position it.
//!
//! | own place | referents | locations |
//! | --- | --- | --- |
//! | a span | any | from its start to its end |
//! | a point | one | at the point, naming the referent |
//! | a point at the first of two | two | from the one to the other |
//! | any other, or none | two | at the point, and from the one to the other |
//! | any other, or none | any other number | at the point, and at each referent |
//!
//! A file that this library wrote lists the locations in its private property set instead.

use glam::DVec3;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::alignment_objects::AlignmentObject;
use super::candidates::ProductCandidate;
use super::ids::IdRegistry;
use super::inputs::ProductInputs;
use crate::error::{Error, Result};
use crate::ifc::extension::{self, Generated};
use crate::ifc::import::alignments::{AlignmentIndex, PerAlignment};
use crate::ifc::import::placements::AlignmentPlace;
use crate::ifc::import::records::ObjectRecord;
use crate::instance_id::InstanceId;
use crate::model::{Basis, Curves, DistanceExpression, GlobalId, Location, Orientation};

/// Distances closer than this, in metres, are one that is written twice.
const SAME_DISTANCE: f64 = 1e-6;

/// Where a product lies, in the model's terms.
pub(super) struct ProductLocations {
    pub alignment: AlignmentIndex,
    pub basis: Basis,
    pub locations: Vec<Location>,
    pub orientation: Orientation,
}

#[derive(Clone, Copy)]
struct PlacedReferent {
    id: GlobalId,
    place: AlignmentPlace,
}

/// The referents that locations can name.
pub(super) struct ReferentIndex<'a> {
    ids: &'a IdRegistry,
    places: FxHashMap<InstanceId, AlignmentPlace>,
    /// The referents that an export made for a start station or for a product's further
    /// positions. The model does without them.
    generated: FxHashSet<InstanceId>,
}

impl<'a> ReferentIndex<'a> {
    pub(super) fn new(
        ids: &'a IdRegistry,
        objects: &PerAlignment<AlignmentObject>,
        candidates: &[ProductCandidate],
    ) -> Self {
        let referents = candidates.iter().filter(|candidate| candidate.is_referent);
        let starts = objects
            .values()
            .map(|alignment| Generated::Start.of(alignment.global_id));
        let anchors = candidates
            .iter()
            .flat_map(|candidate| anchor_ids(&candidate.object));
        Self {
            ids,
            places: referents
                .filter_map(|referent| Some((referent.object.id, referent.place?)))
                .collect(),
            generated: starts
                .chain(anchors)
                .filter_map(|id| ids.instance_of(id))
                .collect(),
        }
    }

    pub(super) fn is_generated(&self, product: InstanceId) -> bool {
        self.generated.contains(&product)
    }

    fn place_of(&self, referent: GlobalId) -> Option<AlignmentPlace> {
        self.places.get(&self.ids.instance_of(referent)?).copied()
    }

    /// The place of the generated referent at one of a product's positions, which count from 1.
    fn anchor(&self, product: &ObjectRecord, number: usize) -> Option<AlignmentPlace> {
        self.place_of(Generated::Anchor(number).of(product.element.global_id))
    }

    /// The user's referents that position a product and have a place, by rising distance.
    fn positioning(&self, product: &ProductCandidate) -> SmallVec<[PlacedReferent; 2]> {
        let mut referents = SmallVec::<[PlacedReferent; 2]>::new();
        for instance in &product.referents {
            if !self.is_generated(*instance)
                && let Some(id) = self.ids.id_of(*instance)
                && let Some(&place) = self.places.get(instance)
            {
                referents.push(PlacedReferent { id, place });
            }
        }
        referents.sort_by(|a, b| a.place.distance.total_cmp(&b.place.distance));
        referents
    }
}

/// Whether the private property set lists a product's position `number`.
fn states_position(product: &ObjectRecord, number: usize) -> bool {
    product.is_extended()
        && product
            .extension(&extension::position_role(number))
            .is_some()
}

fn anchor_ids(product: &ObjectRecord) -> impl Iterator<Item = GlobalId> {
    let numbers = (1..).take_while(|number| states_position(product, *number));
    numbers.map(|number| Generated::Anchor(number).of(product.element.global_id))
}

/// Works out the locations of products.
pub(super) struct LocationReader<'a> {
    pub inputs: ProductInputs<'a>,
    pub objects: &'a PerAlignment<AlignmentObject>,
    pub referents: &'a ReferentIndex<'a>,
}

impl LocationReader<'_> {
    /// `None` for a product that turns out to have no place on an alignment.
    pub(super) fn read(&self, product: &ProductCandidate) -> Result<Option<ProductLocations>> {
        let mut referents = self.referents.positioning(product);
        let first = product
            .place
            .or_else(|| self.referents.anchor(&product.object, 1))
            .or(referents.first().map(|referent| referent.place));
        let Some(first) = first else {
            return self.refuse_lost_referent(product).map(|()| None);
        };
        let along = self.along(product, first)?;
        referents.retain(|referent| referent.place.alignment == first.alignment);
        let locations = if let (Some(from), Some(to)) = (&product.place, &product.span_end) {
            vec![Location::FromTo(along.absolute(from), along.absolute(to))]
        } else if states_position(&product.object, 1) {
            self.stated_locations(&product.object, &along)?
        } else {
            implied_locations(product.place, &referents, &along)
        };
        let orientation = product
            .place
            .map(|place| Orientation::from_matrix(place.own.matrix3));
        Ok(Some(ProductLocations {
            alignment: first.alignment,
            basis: along.curves.plainest(first.basis),
            locations,
            orientation: orientation.unwrap_or_default(),
        }))
    }

    /// A product with no place is an error if the referent that positions it was skipped.
    fn refuse_lost_referent(&self, product: &ProductCandidate) -> Result<()> {
        match product.referents.first() {
            Some(&lost) if !product.is_referent && self.referents.ids.id_of(lost).is_none() => {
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

    fn along(&self, product: &ProductCandidate, first: AlignmentPlace) -> Result<AlongCurve<'_>> {
        let placed = self.inputs.placed(first.alignment);
        let Some(curves) = placed.curves.as_ref().filter(|_| !placed.is_skipped) else {
            let alignment = self.inputs.draft(first.alignment).instance;
            return Err(self.inputs.source.error_at(
                product.object.id,
                format_args!("the product lies along {alignment}, which is unsound"),
            ));
        };
        Ok(AlongCurve {
            curves,
            first,
            start_value: self.objects[first.alignment].start_value,
        })
    }

    /// The locations that the private property set lists. It gives only their roles and referents.
    /// Their places are those of the placements, whoever has moved those since.
    fn stated_locations(
        &self,
        product: &ObjectRecord,
        along: &AlongCurve<'_>,
    ) -> Result<Vec<Location>> {
        let mut locations = Vec::new();
        let mut open_from = None;
        for number in 1.. {
            let Some(role) = product.extension_text(&extension::position_role(number)) else {
                break;
            };
            let position = self.stated_position(product, number, along)?;
            match (role, open_from.take()) {
                ("At", None) => locations.push(Location::At(position)),
                ("From", None) => open_from = Some(position),
                ("To", Some(from)) => locations.push(Location::FromTo(from, position)),
                _ => return Err(self.flawed_position(product, number)),
            }
        }
        match open_from {
            None => Ok(locations),
            Some(_) => Err(self.flawed_position(product, locations.len() + 1)),
        }
    }

    fn stated_position(
        &self,
        product: &ObjectRecord,
        number: usize,
        along: &AlongCurve<'_>,
    ) -> Result<DistanceExpression> {
        let place = if number == 1 {
            along.first
        } else {
            let anchor = self.referents.anchor(product, number);
            anchor
                .filter(|place| place.alignment == along.first.alignment)
                .ok_or_else(|| self.flawed_position(product, number))?
        };
        let mut position = along.absolute(&place);
        let referent = product.extension_text(&extension::position_referent(number));
        if let Some(id) = referent.and_then(GlobalId::decode)
            && let Some(referent) = self.referents.place_of(id)
        {
            let measure = product.extension_text(&extension::position_measure(number));
            position.referent = Some(id);
            if matches!(measure, Some("Relative" | "Both")) {
                position.distance_along_from_referent = Some(place.distance - referent.distance);
            }
            if measure == Some("Relative") {
                position.distance_along_from_start = None;
            }
        }
        Ok(position)
    }

    fn flawed_position(&self, product: &ObjectRecord, number: usize) -> Error {
        self.inputs.source.error_at(
            product.id,
            format_args!(
                "position {number} of its {} has lost its referent or its other end",
                extension::SET
            ),
        )
    }
}

/// The locations that a product's `own` place and its referents imply, as in the module's table.
fn implied_locations(
    own: Option<AlignmentPlace>,
    referents: &[PlacedReferent],
    along: &AlongCurve<'_>,
) -> Vec<Location> {
    let at_own = own.iter().map(|place| Location::At(along.absolute(place)));
    match (own, referents) {
        (Some(place), [referent]) => vec![Location::At(DistanceExpression {
            referent: Some(referent.id),
            ..along.absolute(&place)
        })],
        (Some(place), [from, to])
            if (place.distance - from.place.distance).abs() < SAME_DISTANCE =>
        {
            let from = PlacedReferent { place, ..*from };
            vec![Location::FromTo(
                along.at_referent(&from),
                along.at_referent(to),
            )]
        }
        (_, [from, to]) => {
            let between = Location::FromTo(along.at_referent(from), along.at_referent(to));
            at_own.chain([between]).collect()
        }
        (_, all) => {
            let at_each = all
                .iter()
                .map(|referent| Location::At(along.at_referent(referent)));
            at_own.chain(at_each).collect()
        }
    }
}

/// Puts places into the model's terms. All positions of a product have the basis of its first.
struct AlongCurve<'a> {
    curves: &'a Curves,
    first: AlignmentPlace,
    start_value: f64,
}

impl AlongCurve<'_> {
    fn absolute(&self, place: &AlignmentPlace) -> DistanceExpression {
        DistanceExpression::absolute(place.distance + self.start_value)
            .with_offsets(self.offsets(place))
    }

    fn at_referent(&self, referent: &PlacedReferent) -> DistanceExpression {
        DistanceExpression::relative(referent.id, 0.0).with_offsets(self.offsets(&referent.place))
    }

    fn offsets(&self, place: &AlignmentPlace) -> DVec3 {
        if self.curves.plainest(place.basis) == self.curves.plainest(self.first.basis) {
            return place.own.translation;
        }
        let wanted = self.curves.local_frame(place.distance, self.first.basis);
        let given = self.curves.local_frame(place.distance, place.basis);
        (wanted.inverse() * given * place.own).translation
    }
}

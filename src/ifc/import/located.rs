//! The linear locations of products.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::Source;
use super::alignments::Drafts;
use super::identity::Ids;
use super::linear::OnLine;
use super::products::Product;
use crate::error::Result;
use crate::ifc::extension::{self, Generated};
use crate::instance_id::InstanceId;
use crate::model::{Basis, DistanceExpression, GlobalId, Location, Orientation};

/// Distances closer than this are one, written twice.
const SAME_DISTANCE: f64 = 1e-6;

/// Where a product lies, in the model's terms.
pub(super) struct Located {
    pub(super) draft: usize,
    pub(super) basis: Basis,
    pub(super) locations: Vec<Location>,
    pub(super) orientation: Orientation,
}

/// Moves a place on a shared plan to the child alignment that claims the product.
pub(super) fn follow_hint(drafts: &Drafts, product: &mut Product) {
    if let (Some(on), Some(hint)) = (&mut product.on, product.hint) {
        let claimant = &drafts.all[hint];
        let shares = claimant.alignment.horizontal.is_none()
            && claimant.variant_of.is_none()
            && claimant.parent == Some(on.draft);
        if shares && on.basis == Basis::Plan && claimant.curves.is_some() {
            on.draft = hint;
        }
    }
}

/// What the locations of one product can refer to.
pub(super) struct Surroundings<'a> {
    pub(super) source: &'a Source<'a>,
    pub(super) drafts: &'a Drafts,
    pub(super) ids: &'a Ids,
    /// Where each referent lies, by instance.
    pub(super) referents: FxHashMap<InstanceId, OnLine>,
    /// Referents that an export made, which the model does without.
    pub(super) generated: FxHashSet<InstanceId>,
}

impl Surroundings<'_> {
    /// Notes the referents that stand for the further positions of `product`.
    pub(super) fn note_anchors(&mut self, product: &Product) {
        let described = &product.described;
        let positions = (1..).take_while(|n| {
            described.is_extended() && described.extension(&extension::position_role(*n)).is_some()
        });
        let anchors = positions.filter_map(|n| {
            self.ids
                .numbers
                .get(&Generated::Anchor(n).of(described.element.global_id))
        });
        self.generated.extend(anchors);
    }

    fn referent(&self, id: GlobalId) -> Option<OnLine> {
        self.referents.get(self.ids.numbers.get(&id)?).copied()
    }

    /// `None` for a product that turns out to have no place on an alignment.
    pub(super) fn locate(&self, product: &Product) -> Result<Option<Located>> {
        let known = |number: &InstanceId| {
            Some((
                *self.ids.by_number.get(number)?,
                *self.referents.get(number)?,
            ))
        };
        let mut referents: SmallVec<[_; 2]> = product
            .referents
            .iter()
            .filter(|n| !self.generated.contains(n))
            .filter_map(known)
            .collect();
        referents.sort_by(|a, b| a.1.distance.total_cmp(&b.1.distance));
        let anchor = || self.referent(Generated::Anchor(1).of(product.described.element.global_id));
        let Some(first) = product
            .on
            .or_else(anchor)
            .or(referents.first().map(|referent| referent.1))
        else {
            let lost = product.referents.first().filter(|_| !product.is_referent);
            let error = |lost| {
                self.source.error_at(
                    product.described.number,
                    format_args!(
                        "the product is positioned by the referent {lost}, which has no place"
                    ),
                )
            };
            return lost
                .filter(|lost| !self.ids.by_number.contains_key(lost))
                .map_or(Ok(None), |lost| Err(error(lost)));
        };
        let draft = &self.drafts.all[first.draft];
        let Some(curves) = draft.curves.as_ref().filter(|_| !draft.is_skipped) else {
            return Err(self.source.error_at(
                product.described.number,
                format_args!("the product lies along {}, which is unsound", draft.number),
            ));
        };
        referents.retain(|referent| referent.1.draft == first.draft);
        let offsets = |on: &OnLine| match curves.plainest(on.basis) == curves.plainest(first.basis)
        {
            true => on.own.translation,
            false => {
                (curves.local_frame(on.distance, first.basis).inverse()
                    * curves.local_frame(on.distance, on.basis)
                    * on.own)
                    .translation
            }
        };
        let absolute = |on: &OnLine| {
            DistanceExpression::absolute(on.distance + draft.alignment.start_value)
                .with_offsets(offsets(on))
        };
        let at_referent = |(id, on): &(GlobalId, OnLine)| {
            DistanceExpression::relative(*id, 0.0).with_offsets(offsets(on))
        };
        let own = product.on.as_ref().map(absolute);
        let span = own.zip(product.end.as_deref().map(absolute));
        let locations = match (own, &referents[..]) {
            _ if span.is_some() => span
                .map(|(from, to)| Location::FromTo(from, to))
                .into_iter()
                .collect(),
            _ if product.described.is_extended()
                && product
                    .described
                    .extension(&extension::position_role(1))
                    .is_some() =>
            {
                self.stated_locations(product, first, &absolute)?
            }
            (Some(own), [(referent, _)]) => vec![Location::At(DistanceExpression {
                referent: Some(*referent),
                ..own
            })],
            (Some(_), [from, to]) if (first.distance - from.1.distance).abs() < SAME_DISTANCE => {
                vec![Location::FromTo(
                    at_referent(&(from.0, first)),
                    at_referent(to),
                )]
            }
            (own, [from, to]) => own
                .map(Location::At)
                .into_iter()
                .chain([Location::FromTo(at_referent(from), at_referent(to))])
                .collect(),
            (own, all) => own
                .into_iter()
                .chain(all.iter().map(at_referent))
                .map(Location::At)
                .collect(),
        };
        let orientation = product
            .on
            .map(|on| Orientation::from_matrix(on.own.matrix3))
            .unwrap_or_default();
        Ok(Some(Located {
            draft: first.draft,
            basis: curves.plainest(first.basis),
            locations,
            orientation,
        }))
    }

    /// The locations that our own property set lists. Their places are those of the placements, whoever moved them.
    fn stated_locations(
        &self,
        product: &Product,
        first: OnLine,
        absolute: &dyn Fn(&OnLine) -> DistanceExpression,
    ) -> Result<Vec<Location>> {
        let described = &product.described;
        let flawed = |number| {
            self.source.error_at(
                described.number,
                format_args!(
                    "position {number} of its {} has lost its referent or its other end",
                    extension::SET
                ),
            )
        };
        let (mut locations, mut from): (Vec<Location>, SmallVec<[DistanceExpression; 1]>) =
            (Vec::new(), smallvec![]);
        for number in 1.. {
            let Some(role) = described.extension_text(&extension::position_role(number)) else {
                break;
            };
            let anchor = || {
                self.referent(Generated::Anchor(number).of(described.element.global_id))
                    .filter(|on| on.draft == first.draft)
            };
            let on = if number == 1 {
                first
            } else {
                anchor().ok_or_else(|| flawed(number))?
            };
            let mut position = absolute(&on);
            let referent = described
                .extension_text(&extension::position_referent(number))
                .and_then(GlobalId::decode);
            if let Some((id, referent)) = referent.and_then(|id| Some((id, self.referent(id)?))) {
                let measure = described.extension_text(&extension::position_measure(number));
                position.referent = Some(id);
                position.distance_along_from_referent =
                    matches!(measure, Some("Relative" | "Both"))
                        .then_some(on.distance - referent.distance);
                position
                    .distance_along_from_start
                    .take_if(|_| measure == Some("Relative"));
            }
            match (role, from.pop()) {
                ("At", None) => locations.push(Location::At(position)),
                ("From", None) => from.push(position),
                ("To", Some(from)) => locations.push(Location::FromTo(from, position)),
                _ => return Err(flawed(number)),
            }
        }
        if from.is_empty() {
            Ok(locations)
        } else {
            Err(flawed(locations.len() + 1))
        }
    }
}

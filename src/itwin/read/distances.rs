//! Positions that have both a distance from the start and one from a referent.
//!
//! We give a relative position its distance from the start too, so that queries find it, and note
//! that in our extension. Reading takes it away again. Where the two distances disagree, the one
//! that was edited counts, or else the one that the element's placement bears out. A disagreement
//! that nothing settles is left for the validation of the model to refuse.

use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::aspects::SAME_LENGTH;
use super::instance::EcInstance;
use super::inventory::Inventory;
use crate::itwin::extension::DerivedDistance;
use crate::itwin::placement::bis_frame;
use crate::model::{
    Centreline, DistanceExpression, GlobalId, LocatedElement, Location, MILLIMETRE, Model, Network,
};
use crate::order::evaluation_order;
use crate::report::Report;
use crate::warning::WarningCode;

/// Takes out the distances that we derived, and settles those that disagree.
pub(super) fn settle(model: &mut Model, inventory: &Inventory<'_>, report: &mut Report) {
    let elements = model.located_elements.iter();
    if !elements.flat_map(LocatedElement::positions).any(has_both) {
        return;
    }
    // An unsound model is refused or pruned afterwards, with the reasons.
    let Ok((network, _)) = Network::build(model) else {
        return;
    };
    let mut judge = DistanceJudge {
        network: &network,
        inventory,
        origins: FxHashMap::default(),
    };
    judge.find_origins();
    let elements = model.located_elements.iter();
    let settled: Vec<_> = elements.map(|one| judge.positions(one, report)).collect();
    for (element, settled) in model.located_elements.iter_mut().zip(settled) {
        let positions = element
            .locations
            .iter_mut()
            .flat_map(Location::positions_mut);
        positions
            .zip(settled)
            .for_each(|(position, new)| *position = new);
    }
}

fn has_both(position: &DistanceExpression) -> bool {
    position.distance_along_from_start.is_some() && position.distance_along_from_referent.is_some()
}

/// The two distances from the start that one position gives, and what else is known of it.
struct TwoDistances {
    stated: f64,
    by_referent: f64,
    /// What we wrote, if the position was only relative in the model.
    derived: Option<f64>,
}

/// Which of the two distances counts.
#[derive(Clone, Copy)]
enum CountingDistance {
    FromStart,
    FromReferent,
}

impl TwoDistances {
    fn gap(&self) -> f64 {
        (self.stated - self.by_referent).abs()
    }

    /// The distance that has changed since we wrote the other.
    fn edited(&self) -> Option<CountingDistance> {
        let derived = self.derived?;
        let is_as_written = |distance: f64| (distance - derived).abs() < SAME_LENGTH;
        if is_as_written(self.stated) {
            Some(CountingDistance::FromReferent)
        } else {
            is_as_written(self.by_referent).then_some(CountingDistance::FromStart)
        }
    }

    /// The distance at which `position` lies under the element's placement.
    fn borne_out(
        &self,
        position: &DistanceExpression,
        source: EcInstance<'_>,
        line: &Centreline<'_>,
    ) -> Option<CountingDistance> {
        let placed = source.placement().ok()??.translation;
        let is_there = |distance: f64| {
            let frame = bis_frame(line, distance - line.alignment.start_value);
            let miss = frame.transform_point3(position.offsets()) - placed;
            miss.truncate().length() <= MILLIMETRE
        };
        if is_there(self.stated) {
            Some(CountingDistance::FromStart)
        } else {
            is_there(self.by_referent).then_some(CountingDistance::FromReferent)
        }
    }

    /// `position` with both distances at the one that counts, or only relative if it was so.
    fn applied(
        &self,
        counting: CountingDistance,
        position: DistanceExpression,
    ) -> DistanceExpression {
        let (from_start, shift) = match counting {
            CountingDistance::FromStart => (self.stated, self.stated - self.by_referent),
            CountingDistance::FromReferent => (self.by_referent, 0.0),
        };
        let onward = position.distance_along_from_referent;
        DistanceExpression {
            distance_along_from_start: self.derived.is_none().then_some(from_start),
            distance_along_from_referent: onward.map(|onward| onward + shift),
            ..position
        }
    }

    fn warn(&self, counting: CountingDistance, source: EcInstance<'_>, report: &mut Report) {
        let counts = match counting {
            CountingDistance::FromStart => "the first",
            CountingDistance::FromReferent => "the second",
        };
        source.warn(report, WarningCode::DistancesDisagree, || {
            format!(
                "its two distances are {:.3} m apart: {:.3} m from the start, but {:.3} m by way \
                 of its referent; {counts} counts",
                self.gap(),
                self.stated,
                self.by_referent
            )
        });
    }
}

struct DistanceJudge<'a> {
    network: &'a Network<'a>,
    inventory: &'a Inventory<'a>,
    /// The distance from the start of each element's first position, once that is settled.
    origins: FxHashMap<GlobalId, f64>,
}

impl DistanceJudge<'_> {
    /// Settles each first position after that of its referent. In a cycle the stated ones count.
    fn find_origins(&mut self) {
        let mut measured_from = Vec::new();
        for element in &self.network.model.located_elements {
            if let Some(first) = element.positions().next() {
                let id = element.global_id;
                self.origins
                    .extend(first.distance_along_from_start.map(|at| (id, at)));
                measured_from.extend(first.referent.map(|referent| (id, referent)));
            }
        }
        let mut unread = Report::without_warnings();
        for id in evaluation_order(measured_from.into_iter()).sorted {
            if let Some((element, _)) = self.network.located(id)
                && let Some(first) = self.positions(element, &mut unread).first()
                && let Some(origin) = first.distance_along_from_start.or(self.by_referent(first))
            {
                self.origins.insert(id, origin);
            }
        }
    }

    fn by_referent(&self, position: &DistanceExpression) -> Option<f64> {
        Some(self.origins.get(&position.referent?)? + position.distance_along_from_referent?)
    }

    /// The element's positions as the model is to have them.
    fn positions(&self, element: &LocatedElement, report: &mut Report) -> Vec<DistanceExpression> {
        let mut positions: Vec<_> = element.positions().copied().collect();
        let source = self.inventory.source(element.global_id);
        let (Some(source), Some(line)) = (source, self.network.centreline_of(element.along)) else {
            return positions;
        };
        let derived = derived_distances(source);
        for (index, position) in positions.iter_mut().enumerate() {
            let both = position
                .distance_along_from_start
                .zip(self.by_referent(position));
            let Some((stated, by_referent)) = both else {
                continue;
            };
            let two = TwoDistances {
                stated,
                by_referent,
                derived: derived.get(&index).copied(),
            };
            // Only the first position has a placement.
            let placed = || (index == 0).then(|| two.borne_out(position, source, line))?;
            if two.gap() > MILLIMETRE {
                if let Some(counting) = two.edited().or_else(placed) {
                    two.warn(counting, source, report);
                    *position = two.applied(counting, *position);
                }
            } else if two.derived.is_some() {
                let counting = two.edited().unwrap_or(CountingDistance::FromReferent);
                *position = two.applied(counting, *position);
            }
        }
        positions
    }
}

/// The distances that we derived for an element, by the index of their position.
fn derived_distances(source: EcInstance<'_>) -> FxHashMap<usize, f64> {
    let listed = source.ours().and_then(|ours| ours.get("derivedDistances"));
    let listed = listed.and_then(|list| Vec::<DerivedDistance>::deserialize(list).ok());
    let all = listed.into_iter().flatten();
    all.map(|one| (one.position, one.distance)).collect()
}

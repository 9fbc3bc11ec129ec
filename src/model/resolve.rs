//! From stored positions, absolute or relative, to distances in plan.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{DistanceExpression, GlobalId, LocatedElement, MILLIMETRE, Model};
use crate::error::{Error, Result};
use crate::order::evaluation_order;

/// The distance of each position of one element.
pub(super) type Distances = SmallVec<[f64; 2]>;

struct Resolver<'m> {
    elements: &'m [LocatedElement],
    index: &'m FxHashMap<GlobalId, usize>,
    start_values: FxHashMap<GlobalId, f64>,
    /// The distance of each element's first position, once known.
    origins: Vec<Option<f64>>,
}

/// For each located element, its distances or why it has none. `index` finds an element by its id.
pub(super) fn distances(
    model: &Model,
    index: &FxHashMap<GlobalId, usize>,
) -> Vec<Result<Distances>> {
    let elements = &model.located_elements[..];
    let start_values = model
        .alignments
        .iter()
        .map(|alignment| (alignment.global_id, alignment.start_value))
        .collect();
    let mut resolver = Resolver {
        elements,
        index,
        start_values,
        origins: vec![None; elements.len()],
    };
    let mut measured_from = Vec::new();
    for (number, element) in elements.iter().enumerate() {
        let Some(first) = element.positions().next() else {
            continue;
        };
        if let Some(distance) = resolver.absolute(element, first) {
            resolver.origins[number] = Some(distance);
        } else if let Some(&referent) = first.referent.and_then(|id| index.get(&id)) {
            measured_from.push((number, referent));
        }
    }
    let order = evaluation_order(measured_from.into_iter());
    for number in order.sorted {
        let element = &elements[number];
        if let (None, Some(first)) = (resolver.origins[number], element.positions().next()) {
            resolver.origins[number] = resolver.distance(element, first).ok();
        }
    }
    let mut in_cycle = vec![false; elements.len()];
    order
        .cycles
        .into_iter()
        .flatten()
        .for_each(|number| in_cycle[number] = true);
    let all = |(element, in_cycle): (&LocatedElement, bool)| match in_cycle {
        true => Err(
            Error::invalid("it is measured from itself, through a cycle of referents")
                .advise("give one referent of the cycle a distanceAlongFromStart"),
        ),
        false => element
            .positions()
            .map(|position| resolver.distance(element, position))
            .collect(),
    };
    elements.iter().zip(in_cycle).map(all).collect()
}

impl Resolver<'_> {
    fn absolute(&self, element: &LocatedElement, position: &DistanceExpression) -> Option<f64> {
        Some(
            position.distance_along_from_start?
                - self.start_values.get(&element.along).unwrap_or(&0.0),
        )
    }

    fn referent_distance(&self, element: &LocatedElement, id: GlobalId) -> Result<f64> {
        let missing = || {
            Error::invalid(format_args!(
                "its referent {id} is not among the located elements"
            ))
        };
        let number = *self.index.get(&id).ok_or_else(missing)?;
        let referent = &self.elements[number];
        let problem = match self.origins[number] {
            _ if !referent.class.is_referent() => "is no referent",
            _ if referent.along != element.along => "lies along another alignment",
            None => "has no distance itself",
            Some(distance) => return Ok(distance),
        };
        Err(Error::invalid(format_args!(
            "it is measured from {}, which {problem}",
            referent.object()
        )))
    }

    fn distance(&self, element: &LocatedElement, position: &DistanceExpression) -> Result<f64> {
        let base = position
            .referent
            .map(|id| self.referent_distance(element, id))
            .transpose()?;
        let relative = match (base, position.distance_along_from_referent) {
            (None, Some(_)) => {
                return Err(Error::invalid(
                    "it has a distanceAlongFromReferent but names no referent",
                ));
            }
            (base, onward) => base.zip(onward).map(|(base, onward)| base + onward),
        };
        match (self.absolute(element, position), relative) {
            (Some(absolute), Some(relative)) if (absolute - relative).abs() > MILLIMETRE => {
                Err(Error::invalid(format_args!(
                    "its two distances disagree: {absolute:.3} m from the start, \
                     but {relative:.3} m by way of its referent"
                ))
                .advise(
                    "correct or remove one of distanceAlongFromStart and distanceAlongFromReferent",
                ))
            }
            (Some(distance), _) | (None, Some(distance)) => Ok(distance),
            (None, None) => Err(Error::invalid(
                "a position has neither distanceAlongFromStart nor distanceAlongFromReferent",
            )),
        }
    }
}

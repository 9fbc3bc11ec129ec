//! From stored positions, absolute or relative, to distances in plan.
//!
//! A relative position is measured from the origin of a referent, which is the referent's first
//! position and may be relative itself. So the origins are worked out first, each after the one
//! that it is measured from, and then every position of every element.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::error::{Error, Result};
use crate::model::data::{DistanceExpression, GlobalId, LocatedElement, Model};
use crate::model::tolerance::MILLIMETRE;
use crate::order::evaluation_order;

/// The distance of each position of one element.
pub(crate) type PositionDistances = SmallVec<[f64; 2]>;

/// For each located element, its distances or why it has none. `element_index` finds an element by
/// its id.
pub(crate) fn resolve_distances(
    model: &Model,
    element_index: &FxHashMap<GlobalId, usize>,
) -> Vec<Result<PositionDistances>> {
    let mut resolver = DistanceResolver::new(model, element_index);
    let cycles = resolver.resolve_origins();
    let mut distances: Vec<_> = model
        .located_elements
        .iter()
        .map(|element| resolver.distances(element))
        .collect();
    for index in cycles.into_iter().flatten() {
        let error = Error::invalid("it is measured from itself, through a cycle of referents")
            .advise("give one referent of the cycle a distanceAlongFromStart");
        distances[index] = Err(error);
    }
    distances
}

struct DistanceResolver<'m> {
    elements: &'m [LocatedElement],
    element_index: &'m FxHashMap<GlobalId, usize>,
    /// The absolute distance at the first point of each alignment.
    start_values: FxHashMap<GlobalId, f64>,
    /// The distance of each element's first position, once known.
    origins: Vec<Option<f64>>,
}

impl<'m> DistanceResolver<'m> {
    fn new(model: &'m Model, element_index: &'m FxHashMap<GlobalId, usize>) -> Self {
        let start_values = model
            .alignments
            .iter()
            .map(|alignment| (alignment.global_id, alignment.start_value))
            .collect();
        Self {
            elements: &model.located_elements,
            element_index,
            start_values,
            origins: vec![None; model.located_elements.len()],
        }
    }

    /// Works out every origin that can be. Returns the indices of the elements in each cycle of
    /// referents.
    fn resolve_origins(&mut self) -> Vec<Vec<usize>> {
        let mut measured_from = Vec::new();
        for (index, element) in self.elements.iter().enumerate() {
            let Some(first) = element.positions().next() else {
                continue;
            };
            if let Some(distance) = self.absolute(element, first) {
                self.origins[index] = Some(distance);
            } else if let Some(&referent) =
                first.referent.and_then(|id| self.element_index.get(&id))
            {
                measured_from.push((index, referent));
            }
        }
        let order = evaluation_order(measured_from.into_iter());
        for index in order.sorted {
            let element = &self.elements[index];
            if let (None, Some(first)) = (self.origins[index], element.positions().next()) {
                self.origins[index] = self.distance(element, first).ok();
            }
        }
        order.cycles
    }

    fn distances(&self, element: &LocatedElement) -> Result<PositionDistances> {
        element
            .positions()
            .map(|position| self.distance(element, position))
            .collect()
    }

    /// The absolute distance counts. A relative one beside it only has to agree.
    fn distance(&self, element: &LocatedElement, position: &DistanceExpression) -> Result<f64> {
        match (
            self.absolute(element, position),
            self.relative(element, position)?,
        ) {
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

    /// The distance in plan that the position's absolute distance gives, if it has one.
    fn absolute(&self, element: &LocatedElement, position: &DistanceExpression) -> Option<f64> {
        let stated = position.distance_along_from_start?;
        Some(stated - self.start_values.get(&element.along).unwrap_or(&0.0))
    }

    /// The distance in plan by way of the position's referent, if it is measured from one.
    fn relative(
        &self,
        element: &LocatedElement,
        position: &DistanceExpression,
    ) -> Result<Option<f64>> {
        let onward = position.distance_along_from_referent;
        match position.referent {
            Some(referent) => {
                let origin = self.referent_origin(element, referent)?;
                Ok(onward.map(|onward| origin + onward))
            }
            None if onward.is_some() => Err(Error::invalid(
                "it has a distanceAlongFromReferent but names no referent",
            )),
            None => Ok(None),
        }
    }

    /// The distance of the referent `id`, if `element` may be measured from it.
    fn referent_origin(&self, element: &LocatedElement, id: GlobalId) -> Result<f64> {
        let Some(&index) = self.element_index.get(&id) else {
            return Err(Error::invalid(format_args!(
                "its referent {id} is not among the located elements"
            )));
        };
        let referent = &self.elements[index];
        let problem = match self.origins[index] {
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
}

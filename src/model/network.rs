//! A whole model, checked and ready to be evaluated.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::resolve::{self, Distances};
use super::stationing::Stationing;
use super::validate::{
    check_frame_of_reference, check_inherited_stations, check_located, check_objects, check_roll,
};
use super::{
    Alignment, Centreline, Curves, Fault, GlobalId, LocatedClass, LocatedElement, Location, Model,
    Placement,
};
use crate::error::{Error, Hint, Result};

/// How many alignments an error lists.
const LISTED: usize = 30;

/// A sound [`Model`] with its curves, stations and distances prepared.
#[derive(Clone, Debug)]
pub struct Network<'m> {
    pub(crate) model: &'m Model,
    pub(crate) centrelines: Vec<Centreline<'m>>,
    centreline_index: FxHashMap<GlobalId, usize>,
    element_index: FxHashMap<GlobalId, usize>,
    name_counts: FxHashMap<&'m str, usize>,
    /// In the order of the model's located elements.
    distances: Vec<Distances>,
}

impl Model {
    /// Checks the model and prepares it for evaluation.
    ///
    /// # Errors
    /// If it is unsound: a dangling or repeated id, a cycle, a number that is not finite, a negative length, or an
    /// absolute and a relative distance that disagree.
    pub fn network(&self) -> Result<Network<'_>> {
        let (network, faults) = Network::build(self)?;
        faults
            .into_iter()
            .next()
            .map_or(Ok(network), |fault| Err(fault.error))
    }
}

impl<'m> Network<'m> {
    /// The network is of use only if there are no faults.
    pub(crate) fn build(model: &'m Model) -> Result<(Self, Vec<Fault>)> {
        check_frame_of_reference(model)?;
        check_inherited_stations(model)?;
        let (mut faults, (network, more)) =
            rayon::join(|| check_objects(model), || Self::prepare(model));
        faults.extend(more);
        Ok((network, faults))
    }

    fn prepare(model: &'m Model) -> (Self, Vec<Fault>) {
        let mut faults = Vec::new();
        let mut prepared: Vec<(&Alignment, Curves)> = Vec::new();
        for (alignment, curves) in model
            .alignments
            .iter()
            .zip(Curves::prepare_all(&model.alignments))
        {
            match curves {
                Ok(curves) => prepared.extend(curves.map(|curves| (alignment, curves))),
                Err(error) => faults.push(Fault::new(alignment.object(), error)),
            }
        }
        let centreline_index: FxHashMap<_, _> =
            prepared.iter().map(|(a, _)| a.global_id).zip(0..).collect();
        let element_index = model
            .located_elements
            .iter()
            .map(|element| element.global_id)
            .zip(0..)
            .collect();
        let mut marks: FxHashMap<GlobalId, Vec<_>> = FxHashMap::default();
        let mut distances = Vec::with_capacity(model.located_elements.len());
        for (element, resolved) in model
            .located_elements
            .iter()
            .zip(resolve::distances(model, &element_index))
        {
            let along = element.along;
            let resolved = match centreline_index.contains_key(&along) {
                true => check_located(element).and(resolved).and_then(|found| {
                    check_roll(element, &prepared[centreline_index[&along]].1, found)
                }),
                false => Err(Error::invalid(format_args!(
                    "it lies along {along}, which is no alignment with a sound plan"
                ))),
            };
            if let (Ok(found), LocatedClass::AlignmentStation(mark)) = (&resolved, element.class) {
                marks
                    .entry(along)
                    .or_default()
                    .push((found[0], element.global_id, mark));
            }
            distances.push(
                resolved
                    .map_err(|error| faults.push(Fault::new(element.object(), error)))
                    .unwrap_or_default(),
            );
        }
        let start_stations: FxHashMap<_, _> = model
            .alignments
            .iter()
            .map(|a| (a.global_id, a.start_station))
            .collect();
        let centreline = |(alignment, curves): (&'m Alignment, Curves)| {
            let inherits = alignment.horizontal.is_none() && alignment.start_station.is_none();
            let parent = alignment.parent.filter(|_| inherits);
            let start = alignment
                .start_station
                .or_else(|| *start_stations.get(&parent?)?)
                .unwrap_or(0.0);
            let owners = parent.into_iter().chain([alignment.global_id]);
            let stationing = Stationing::new(
                start,
                owners
                    .filter_map(|id| marks.get(&id))
                    .flatten()
                    .copied()
                    .collect(),
            );
            Centreline {
                alignment,
                curves,
                stationing,
                unit: &model.units.length,
            }
        };
        let centrelines = prepared.into_iter().map(centreline).collect();
        let mut name_counts = FxHashMap::default();
        for name in model
            .alignments
            .iter()
            .filter_map(|alignment| alignment.name.as_deref())
        {
            *name_counts.entry(name).or_default() += 1;
        }
        (
            Self {
                model,
                centrelines,
                centreline_index,
                element_index,
                name_counts,
                distances,
            },
            faults,
        )
    }

    /// Every alignment that has a layout in plan, in the model's order.
    pub fn centrelines(&self) -> &[Centreline<'m>] {
        &self.centrelines
    }

    /// The alignment with this GlobalId or name.
    ///
    /// # Errors
    /// If there is none, or several have the name. The error lists the alignments.
    pub fn centreline(&self, id_or_name: &str) -> Result<&Centreline<'m>> {
        // An alignment whose id was malformed or taken is still found by what its file says.
        let id = GlobalId::decode_or_derive(id_or_name);
        if let Some(found) = self
            .centreline_of(id)
            .or_else(|| self.centreline_of(id.repeated(1)))
        {
            return Ok(found);
        }
        let named = |same: fn(&str, &str) -> bool| -> Vec<_> {
            let has_name = |line: &&Centreline<'m>| {
                line.alignment
                    .name
                    .as_deref()
                    .is_some_and(|name| same(name, id_or_name))
            };
            self.centrelines.iter().filter(has_name).collect()
        };
        let mut found = named(|a, b| a == b);
        if found.is_empty() {
            found = named(|a, b| a.trim().to_lowercase() == b.trim().to_lowercase());
        }
        match found[..] {
            [only] => Ok(only),
            [] => Err(self.with_choices(format!(
                "no alignment with a plan has the name or GlobalId '{id_or_name}'"
            ))),
            _ => Err(self.with_choices(format!(
                "{} alignments are named '{id_or_name}'; use a GlobalId",
                found.len()
            ))),
        }
    }

    /// What finds `line` again: its name if that is unique, or else its GlobalId.
    pub(crate) fn key(&self, line: &Centreline<'m>) -> String {
        let unique = line
            .alignment
            .name
            .as_deref()
            .filter(|name| !name.trim().is_empty() && self.name_counts[name] == 1);
        unique.map_or_else(|| line.alignment.global_id.to_string(), str::to_owned)
    }

    /// The same network, with its messages in `unit`.
    pub(crate) fn speaking(mut self, unit: &'m super::Unit) -> Self {
        self.centrelines
            .iter_mut()
            .for_each(|line| line.unit = unit);
        self
    }

    /// The alignment that is named, or else the only one.
    pub(crate) fn chosen_centreline(&self, id_or_name: Option<&str>) -> Result<&Centreline<'m>> {
        match (id_or_name, &self.centrelines[..]) {
            (Some(key), _) => self.centreline(key),
            (None, [only]) => Ok(only),
            (None, []) => Err(Error::query("there is no alignment")),
            (None, all) => Err(self
                .with_choices(format!(
                    "there are {} alignments; {}",
                    all.len(),
                    Hint::ChooseAlignment
                ))
                .quoting(Hint::ChooseAlignment)),
        }
    }

    fn with_choices(&self, message: String) -> Error {
        let mut lines: Vec<_> = self
            .centrelines
            .iter()
            .take(LISTED)
            .map(|line| line.alignment.object().to_string())
            .collect();
        lines.extend(
            self.centrelines
                .len()
                .checked_sub(LISTED + 1)
                .map(|more| format!("and {} more", more + 1)),
        );
        let error = Error::query(message);
        if lines.is_empty() {
            error
        } else {
            error.advise(format_args!("the alignments are:\n{}", lines.join("\n")))
        }
    }

    pub(crate) fn centreline_of(&self, alignment: GlobalId) -> Option<&Centreline<'m>> {
        self.centreline_index
            .get(&alignment)
            .map(|&index| &self.centrelines[index])
    }

    /// The located element with this id, and the distance of each of its positions.
    pub(crate) fn located(&self, id: GlobalId) -> Option<(&'m LocatedElement, &[f64])> {
        self.element_index.get(&id).map(|&index| {
            (
                &self.model.located_elements[index],
                &self.distances[index][..],
            )
        })
    }

    /// Every located element, with its alignment and the distance of each of its positions.
    pub(crate) fn all_located(
        &self,
    ) -> impl Iterator<Item = (&'m LocatedElement, &Centreline<'m>, &[f64])> {
        let elements = self.model.located_elements.iter().zip(&self.distances);
        elements.filter_map(|(element, distances)| {
            Some((element, self.centreline_of(element.along)?, &distances[..]))
        })
    }

    /// Every location of every located element, in the model's order.
    pub fn placements(&self) -> Vec<Placement<'m>> {
        let elements = self.model.located_elements.par_iter().with_min_len(1024);
        elements
            .flat_map_iter(|element| self.placements_of(element.global_id))
            .collect()
    }

    /// The locations of one element. There are none if the model has no such located element.
    pub fn placements_of(&self, element: GlobalId) -> impl Iterator<Item = Placement<'m>> {
        let found = self
            .located(element)
            .and_then(|(e, distances)| Some((e, distances, self.centreline_of(e.along)?)));
        found.into_iter().flat_map(|(element, distances, line)| {
            let mut distances = distances.iter();
            let mut evaluate =
                move |expression| Some(line.position(element, expression, *distances.next()?));
            element
                .locations
                .iter()
                .enumerate()
                .filter_map(move |(index, location)| match location {
                    Location::At(at) => Some(Placement {
                        element,
                        index,
                        at: evaluate(at)?,
                        to: None,
                    }),
                    Location::FromTo(from, to) => Some(Placement {
                        element,
                        index,
                        at: evaluate(from)?,
                        to: evaluate(to),
                    }),
                })
        })
    }

    /// What lies along one alignment, by rising distance. [`Placement::touches`] and [`Placement::is_of_class`]
    /// narrow it to a range or a class.
    pub fn placements_along(&self, alignment: GlobalId) -> Vec<Placement<'m>> {
        let elements = self
            .model
            .located_elements
            .iter()
            .filter(|element| element.along == alignment);
        let mut found: Vec<_> = elements
            .flat_map(|element| self.placements_of(element.global_id))
            .collect();
        found.sort_by(|a, b| a.at.distance.total_cmp(&b.at.distance));
        found
    }
}

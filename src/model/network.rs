//! A whole model, checked and ready to be evaluated.
//!
//! Building a network prepares the curves, then the distances of the located elements, then the
//! stationing, which depends on the distances of referents. Each step collects its faults and goes
//! on, so that a reader can name every unsound part at once.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::data::{Alignment, GlobalId, LocatedElement, Model, Unit};
use super::prepared::{
    Centreline, Curves, Placement, PositionDistances, Posts, StationMarks, resolve_distances,
};
use super::validate::{Fault, check_located, check_objects, check_whole};
use crate::error::{Error, ErrorCode, Hint, Result};
use crate::threads::{self, Spread};

/// How many alignments an error lists.
const LISTED_ALIGNMENTS: usize = 30;

/// Fewer elements than this are not worth handing to another thread.
const ELEMENTS_PER_TASK: usize = 1024;

/// A sound [`Model`] with its curves, stations and distances prepared. [`Model::network`] makes
/// one.
///
/// A network borrows its model, so make a new one after an edit.
/// [`SharedNetwork`](crate::SharedNetwork) is the form that owns its model.
#[derive(Clone, Debug)]
pub struct Network<'m> {
    pub(crate) model: &'m Model,
    pub(crate) centrelines: Vec<Centreline<'m>>,
    centreline_index: FxHashMap<GlobalId, usize>,
    element_index: FxHashMap<GlobalId, usize>,
    /// How many alignments have each name.
    name_counts: FxHashMap<&'m str, usize>,
    /// In the order of the model's located elements. An unsound element has none.
    distances: Vec<PositionDistances>,
}

impl Model {
    /// Checks the model and prepares it for evaluation.
    ///
    /// # Errors
    /// If the model is unsound. Examples are a dangling or repeated id, a cycle, a number that is
    /// not finite, a negative length, or an absolute and a relative distance that disagree.
    pub fn network(&self) -> Result<Network<'_>> {
        let (network, faults) = Network::build(self)?;
        match faults.into_iter().next() {
            Some(fault) => Err(fault.error),
            None => Ok(network),
        }
    }
}

impl<'m> Network<'m> {
    /// The network, and every fault of the model. The network can be trusted only if there is none.
    pub(crate) fn build(model: &'m Model) -> Result<(Self, Vec<Fault>)> {
        check_whole(model)?;
        threads::expect_items(work_in(model));
        let (mut faults, (network, geometry_faults)) =
            threads::join(|| check_objects(model), || Self::prepare(model));
        faults.extend(geometry_faults);
        Ok((network, faults))
    }

    fn prepare(model: &'m Model) -> (Self, Vec<Fault>) {
        let mut faults = Vec::new();
        let curves = sound_curves(&model.alignments, &mut faults);
        let centreline_index = index_by_id(curves.iter().map(|(alignment, _)| alignment.global_id));
        let element_index = index_by_id(
            model
                .located_elements
                .iter()
                .map(|element| element.global_id),
        );

        let curves_of = |id| centreline_index.get(&id).map(|&index| &curves[index].1);
        let distances = sound_distances(model, &element_index, curves_of, &mut faults);

        let marks = StationMarks::new(model, &distances);
        let centrelines = curves
            .into_iter()
            .map(|(alignment, curves)| Centreline {
                alignment,
                curves,
                stationing: marks.stationing(alignment),
                unit: &model.units.length,
            })
            .collect();
        let network = Self {
            model,
            centrelines,
            centreline_index,
            element_index,
            name_counts: count_names(&model.alignments),
            distances,
        };
        (network, faults)
    }

    /// Every alignment that has a layout in plan, in the model's order.
    pub fn centrelines(&self) -> &[Centreline<'m>] {
        &self.centrelines
    }

    /// The alignment with this GlobalId or name. If no name is equal, letter case and outer spaces
    /// are ignored.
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
        let mut found = self.centrelines_named(|name| name == id_or_name);
        if found.is_empty() {
            let wanted = id_or_name.trim().to_lowercase();
            found = self.centrelines_named(|name| name.trim().to_lowercase() == wanted);
        }
        match found[..] {
            [only] => Ok(only),
            [] => Err(self.with_choices(
                ErrorCode::NotFound,
                format!("no alignment with a plan has the name or GlobalId '{id_or_name}'"),
            )),
            _ => Err(self.with_choices(
                ErrorCode::Ambiguous,
                format!(
                    "{} alignments are named '{id_or_name}'; use a GlobalId",
                    found.len()
                ),
            )),
        }
    }

    fn centrelines_named(&self, is_wanted: impl Fn(&str) -> bool) -> Vec<&Centreline<'m>> {
        self.centrelines
            .iter()
            .filter(|line| line.alignment.name.as_deref().is_some_and(&is_wanted))
            .collect()
    }

    /// The model that the network was made from.
    pub fn model(&self) -> &'m Model {
        self.model
    }

    /// The text by which [`Self::centreline`] finds `line`: its name if that is unique, or else its
    /// GlobalId. Tables call an alignment by it.
    pub fn key(&self, line: &Centreline<'_>) -> String {
        match line.alignment.name.as_deref() {
            Some(name) if !name.trim().is_empty() && self.name_counts.get(name) == Some(&1) => {
                name.into()
            }
            _ => line.alignment.global_id.to_string(),
        }
    }

    /// The same network, with the lengths and stations of its messages in `unit`.
    pub(crate) fn with_message_unit(mut self, unit: &'m Unit) -> Self {
        for line in &mut self.centrelines {
            line.unit = unit;
        }
        self
    }

    /// The alignment that is named, as by [`Self::centreline`], or else the only one.
    ///
    /// # Errors
    /// As [`Self::centreline`], or if none is named and there is not just one.
    pub fn chosen_centreline(&self, id_or_name: Option<&str>) -> Result<&Centreline<'m>> {
        match (id_or_name, &self.centrelines[..]) {
            (Some(key), _) => self.centreline(key),
            (None, [only]) => Ok(only),
            (None, []) => Err(Error::query("there is no alignment")),
            (None, all) => {
                let hint = Hint::ChooseAlignment;
                let message = format!("there are {} alignments; {hint}", all.len());
                Err(self
                    .with_choices(ErrorCode::Ambiguous, message)
                    .quoting(hint))
            }
        }
    }

    /// An error with this message, whose advice lists the alignments.
    fn with_choices(&self, code: ErrorCode, message: String) -> Error {
        let error = Error::query(message).coded(code);
        if self.centrelines.is_empty() {
            return error;
        }
        let mut lines: Vec<_> = self
            .centrelines
            .iter()
            .take(LISTED_ALIGNMENTS)
            .map(|line| line.alignment.object().to_string())
            .collect();
        let unlisted = self.centrelines.len() - lines.len();
        if unlisted > 0 {
            lines.push(format!("and {unlisted} more"));
        }
        error.advise(format_args!("the alignments are:\n{}", lines.join("\n")))
    }

    /// The alignment with this id, if it has a plan of its own or shares its parent's.
    pub fn centreline_of(&self, alignment: GlobalId) -> Option<&Centreline<'m>> {
        self.centreline_index
            .get(&alignment)
            .map(|&index| &self.centrelines[index])
    }

    /// The located element with this id, and the distance of each of its positions.
    pub(crate) fn located(&self, id: GlobalId) -> Option<(&'m LocatedElement, &[f64])> {
        let index = *self.element_index.get(&id)?;
        Some((&self.model.located_elements[index], &self.distances[index]))
    }

    /// The index of a located element among the model's.
    pub(super) fn index_of_element(&self, id: GlobalId) -> Option<usize> {
        self.element_index.get(&id).copied()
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

    /// Finds the posts of all alignments, with which a place can be given as a post and the metres
    /// past it.
    ///
    /// ```
    /// let model = chainage::read("samples/railway.ifc")?.model;
    /// let (network, line) = (model.network()?, model.alignments[0].global_id);
    /// let posts = network.posts();
    /// assert_eq!(posts.distance(line, "14", 250.0)?, 1850.0);
    /// let measure = posts.measure(line, 730.0).ok_or("there are no posts")?;
    /// assert_eq!((measure.key, measure.past), ("km 13", 130.0));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn posts(&self) -> Posts<'m> {
        Posts::new(self.model, self.all_located())
    }

    /// Every location of every located element, in the model's order.
    pub fn placements(&self) -> Vec<Placement<'m>> {
        self.model
            .located_elements
            .par_iter()
            .spread(ELEMENTS_PER_TASK)
            .flat_map_iter(|element| self.placements_of(element.global_id))
            .collect()
    }

    /// The locations of one element. There are none if the model has no such located element.
    pub fn placements_of(&self, element: GlobalId) -> impl Iterator<Item = Placement<'m>> {
        let placements = self.located(element).and_then(|(element, distances)| {
            let line = self.centreline_of(element.along)?;
            Some(line.placements(element, distances))
        });
        placements.into_iter().flatten()
    }

    /// What lies along one alignment, by rising distance. [`Placement::touches`] and
    /// [`Placement::is_of_class`] can narrow the result to a range or a class.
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

/// How many elements and segments of plans `model` has.
fn work_in(model: &Model) -> usize {
    let alignments = model.alignments.iter();
    let plans = alignments.filter_map(|alignment| alignment.horizontal.as_ref());
    model.located_elements.len() + plans.map(|plan| plan.segments.len()).sum::<usize>()
}

/// The alignments that have curves, each with them. An unsound one adds to `faults` instead.
fn sound_curves<'m>(
    alignments: &'m [Alignment],
    faults: &mut Vec<Fault>,
) -> Vec<(&'m Alignment, Curves)> {
    let mut sound = Vec::new();
    for (alignment, curves) in alignments.iter().zip(Curves::prepare_all(alignments)) {
        match curves {
            Ok(Some(curves)) => sound.push((alignment, curves)),
            Ok(None) => {}
            Err(error) => faults.push(Fault::new(alignment.object(), error)),
        }
    }
    sound
}

/// The distances of each located element. An unsound one gets none, and adds to `faults`.
fn sound_distances<'c>(
    model: &Model,
    element_index: &FxHashMap<GlobalId, usize>,
    curves_of: impl Fn(GlobalId) -> Option<&'c Curves>,
    faults: &mut Vec<Fault>,
) -> Vec<PositionDistances> {
    let elements = &model.located_elements;
    let mut all = Vec::with_capacity(elements.len());
    for (element, resolved) in elements.iter().zip(resolve_distances(model, element_index)) {
        match check_on_curves(element, curves_of(element.along), resolved) {
            Ok(distances) => all.push(distances),
            Err(error) => {
                faults.push(Fault::new(element.object(), error));
                all.push(PositionDistances::new());
            }
        }
    }
    all
}

/// Passes on the `resolved` distances of `element` if it can be placed on `curves`. Of several
/// faults, the most basic is reported.
fn check_on_curves(
    element: &LocatedElement,
    curves: Option<&Curves>,
    resolved: Result<PositionDistances>,
) -> Result<PositionDistances> {
    let Some(curves) = curves else {
        return Err(Error::invalid(format_args!(
            "it lies along {}, which is no alignment with a sound plan",
            element.along
        )));
    };
    check_located(element)?;
    let distances = resolved?;
    curves.check_lean(element.basis, &distances)?;
    Ok(distances)
}

/// The index of each id. Of a repeated id, the last counts.
fn index_by_id(ids: impl Iterator<Item = GlobalId>) -> FxHashMap<GlobalId, usize> {
    ids.zip(0..).collect()
}

fn count_names(alignments: &[Alignment]) -> FxHashMap<&str, usize> {
    let mut counts = FxHashMap::default();
    for name in alignments
        .iter()
        .filter_map(|alignment| alignment.name.as_deref())
    {
        *counts.entry(name).or_default() += 1;
    }
    counts
}

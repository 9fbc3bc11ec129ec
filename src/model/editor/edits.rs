//! [`ElementEditor`]: the edits, and what each leaves out of date.

use std::mem;

use super::destination::Destination;
use super::elements::EditedElements;
use super::excerpt::{Arrival, move_with_dependants};
use super::links::Links;
use crate::error::{Error, ErrorCode, Result};
use crate::model::carry::{Move, positions_mut, unless_noise};
use crate::model::data::{
    DistanceExpression, Element, GlobalId, IfcClass, LocatedClass, LocatedElement, Location,
    Property, PropertySets,
};
use crate::model::prepared::{Centreline, Placement, PositionDistances};
use crate::model::product_class::{located_class, product_entity};
use crate::model::review::review_reach;
use crate::model::shared::SharedNetwork;
use crate::model::validate::{check_located, check_properties};
use crate::warning::{WarningCode, Warnings};

/// Adds, moves and removes located elements one at a time, and keeps the model sound.
///
/// Each edit is checked at once, and one that fails changes nothing. The time of an edit depends on
/// what it moves, not on the size of the model, so a loop of thousands stays linear.
///
/// ```
/// use chainage::{Destination, ElementEditor, NetworkPart, SharedNetwork};
///
/// let model = chainage::read("samples/railway.ifc")?.model;
/// let mut editor = ElementEditor::new(SharedNetwork::new(model)?);
/// let beside = Destination::default().with_station(14_100.0).with_offset_right(-3.5);
/// let signal = editor.add("S5", "IfcSignal", &beside)?;
/// editor.move_to(signal, &Destination::default().with_distance(1750.0))?;
/// assert_eq!(editor.placements_of(signal)?[0].at.station, 14_150.0);
///
/// let edited = editor.network(NetworkPart::Elements)?.model();
/// assert_eq!(edited.located_elements.last().map(|last| last.global_id), Some(signal));
/// # Ok::<(), chainage::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ElementEditor {
    elements: EditedElements,
    /// Made at the first edit that needs them.
    links: Option<Links>,
    /// The first part of the last network that the edits have outdated.
    outdated: Option<NetworkPart>,
    warnings: Warnings,
}

/// How much of a network [`ElementEditor::network`] is to bring up to date. Each part includes
/// those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum NetworkPart {
    /// The alignments and their curves, which no edit changes.
    Curves,
    /// The stations, which an edit of a stationed referent changes.
    Stations,
    /// The posts, which change with an edit of a referent or of what is measured from one.
    Posts,
    /// The whole model.
    Elements,
}

impl ElementEditor {
    /// An editor of the network's model. It copies the model at the first edit.
    pub fn new(network: SharedNetwork) -> Self {
        Self {
            elements: EditedElements::new(network),
            links: None,
            outdated: None,
            warnings: Warnings::default(),
        }
    }

    /// A network that is up to date as far as `part`, and in the later parts may show an earlier
    /// state. It is made anew only if an edit has changed that part.
    ///
    /// # Errors
    /// If the edits have taken the model past one of the limits.
    pub fn network(&mut self, part: NetworkPart) -> Result<&SharedNetwork> {
        if self.network_if_current(part).is_none() {
            self.elements.refresh()?;
            self.outdated = None;
        }
        Ok(&self.elements.before)
    }

    /// As [`Self::network`], but `None` if the network would have to be made anew.
    pub fn network_if_current(&self, part: NetworkPart) -> Option<&SharedNetwork> {
        let is_current = self.outdated.is_none_or(|outdated| outdated > part);
        is_current.then_some(&self.elements.before)
    }

    /// The located element with this id. Its `parent` and `subject` may name a removed one.
    ///
    /// # Errors
    /// If there is no such element, or it has been removed.
    pub fn element(&self, id: GlobalId) -> Result<&LocatedElement> {
        Ok(self.elements.get(id)?.0)
    }

    /// The locations of an element, evaluated.
    ///
    /// # Errors
    /// As [`Self::element`].
    pub fn placements_of(&mut self, id: GlobalId) -> Result<Vec<Placement<'_>>> {
        self.network(NetworkPart::Stations)?;
        let (element, distances) = self.elements.get(id)?;
        let line = self.line(element.along)?;
        Ok(line.placements(element, distances).collect())
    }

    /// Adds a product of the IFC entity `class`, such as `IfcSignal` or `signal`, and returns its
    /// GlobalId. The same edits give the same ids, and no id is given twice.
    ///
    /// # Errors
    /// If the class is no product, or the destination has no place, is not on its alignment or has
    /// a number that is not finite.
    pub fn add(&mut self, name: &str, class: &str, to: &Destination) -> Result<GlobalId> {
        if !to.has_place() {
            return Err(Error::query("a new element needs a distance or a station"));
        }
        self.prepare_for(to)?;
        let network = self.elements.before.network();
        let line = network.chosen_centreline(to.alignment.as_deref())?;
        let product = new_product(name, class, line)?;
        let new = to.move_of(&product, &[0.0], line)?;
        let (mut element, distances) = self.moved_alone(&product, &[0.0], new)?;
        links_of(&mut self.links, &self.elements).identify(&mut element);
        let id = element.global_id;
        self.put(element, distances);
        Ok(id)
    }

    /// Moves an element, and returns those that go along: its parts, as one rigid body, and what is
    /// measured from it.
    ///
    /// # Errors
    /// If there is no such element, the destination is not on its alignment or has a number that is
    /// not finite, or a referent would leave the alignment of what is measured from it.
    pub fn move_to(&mut self, id: GlobalId, to: &Destination) -> Result<Vec<GlobalId>> {
        self.prepare_for(to)?;
        let (element, distances) = self.elements.get(id)?;
        let line = match &to.alignment {
            Some(key) => self.elements.before.network().centreline(key)?,
            None => self.line(element.along)?,
        };
        let new = to.move_of(element, distances, line)?;
        let shifts_stations = sets_stations(element)
            && new.distances[0].is_some_and(|distance| distance != distances[0]);
        let subject = shifts_stations.then(|| element.object().to_string());
        let links = links_of(&mut self.links, &self.elements);
        let arrivals = if links.parts(id).is_empty() && links.followers(id).is_empty() {
            vec![self.moved_alone(element, distances, new)?]
        } else {
            move_with_dependants(id, new, &self.elements, links)?
        };
        let carried = arrivals.iter().skip(1).map(|(own, _)| own.global_id);
        let carried = carried.collect();
        for (element, distances) in arrivals {
            self.put(element, distances);
        }
        if let Some(subject) = subject {
            self.warnings.add(WarningCode::StationsMoved, || {
                Error::query(format_args!(
                    "stations count from {subject}, so those after it change"
                ))
            });
        }
        Ok(carried)
    }

    /// Removes an element. What is measured from it stays in place, and is then measured from the
    /// start of the alignment.
    ///
    /// # Errors
    /// If there is no such element, or it has parts.
    pub fn remove(&mut self, id: GlobalId) -> Result<()> {
        let (element, _) = self.elements.get(id)?;
        let parts = links_of(&mut self.links, &self.elements).parts(id).iter();
        let count = parts.filter(|id| !self.elements.is_removed(**id)).count();
        if count > 0 {
            let object = element.object();
            let error = Error::query(format_args!("{object} has parts or contents: {count}"));
            return Err(error.advise("remove it with its parts, or remove those first"));
        }
        self.remove_with_parts(id).map(drop)
    }

    /// As [`Self::remove`], with every object whose parent the element is, and theirs in turn.
    /// Returns those.
    ///
    /// # Errors
    /// If there is no such element.
    pub fn remove_with_parts(&mut self, id: GlobalId) -> Result<Vec<GlobalId>> {
        self.elements.get(id)?;
        let links = links_of(&mut self.links, &self.elements);
        let (mut gone, mut followers) = (vec![id], Vec::new());
        let mut next = 0;
        while let Some(&owner) = gone.get(next) {
            let parts = links.parts(owner).iter();
            gone.extend(parts.filter(|id| !self.elements.is_removed(**id)));
            followers.extend_from_slice(links.followers(owner));
            next += 1;
        }
        for &id in &gone {
            self.outdate_by(id);
            self.elements.remove(id);
        }
        followers.retain(|id| !self.elements.is_removed(*id));
        for follower in followers {
            self.measure_from_start_if_orphaned(follower)?;
        }
        Ok(gone.split_off(1))
    }

    /// Gives an element another name, or none.
    ///
    /// # Errors
    /// As [`Self::element`].
    pub fn set_name(&mut self, id: GlobalId, name: Option<&str>) -> Result<()> {
        self.element_mut(id)?.name = name.map(String::from);
        Ok(())
    }

    /// Gives an element another description, or none.
    ///
    /// # Errors
    /// As [`Self::element`].
    pub fn set_description(&mut self, id: GlobalId, description: Option<&str>) -> Result<()> {
        self.element_mut(id)?.description = description.map(String::from);
        Ok(())
    }

    /// Gives an element the [marker shape](LocatedElement::marker), or takes that away.
    ///
    /// # Errors
    /// As [`Self::element`].
    pub fn set_marker(&mut self, id: GlobalId, marker: bool) -> Result<()> {
        self.element_mut(id)?.marker = marker;
        Ok(())
    }

    /// Adds or replaces the property `name` in the set `set` of an element. `None` removes it.
    ///
    /// # Errors
    /// As [`Self::element`], or if the value is not finite or is a list of lists.
    pub fn set_property(
        &mut self,
        id: GlobalId,
        set: &str,
        name: &str,
        property: Option<Property>,
    ) -> Result<()> {
        let mut sets: PropertySets = self.element(id)?.property_sets.clone();
        match property {
            Some(property) => sets.insert(set, name, property),
            None => drop(sets.remove(set, name)),
        }
        check_properties(&sets)?;
        self.element_mut(id)?.property_sets = sets;
        Ok(())
    }

    /// What is doubtful in the edits since the last call, such as a place beyond the profile.
    pub fn take_warnings(&mut self) -> Warnings {
        mem::take(&mut self.warnings)
    }

    fn prepare_for(&mut self, destination: &Destination) -> Result<()> {
        if destination.has_stations() {
            self.network(NetworkPart::Stations)?;
        }
        Ok(())
    }

    fn line(&self, id: GlobalId) -> Result<&Centreline<'_>> {
        let line = self.elements.before.network().centreline_of(id);
        line.ok_or_else(|| Error::query(format_args!("{id} is no alignment with a plan")))
    }

    fn element_mut(&mut self, id: GlobalId) -> Result<&mut LocatedElement> {
        // A text or a property has no bearing on the stations.
        let part = part_changed_by(self.element(id)?).max(NetworkPart::Posts);
        self.outdate(part);
        self.elements.get_mut(id)
    }

    /// An element that takes nothing along, after the move `new`. Its positions keep their form.
    fn moved_alone(&self, old: &LocatedElement, distances: &[f64], new: Move) -> Result<Arrival> {
        let line = self.line(new.along)?;
        let mut element = LocatedElement {
            along: new.along,
            basis: new.basis,
            orientation: new.orientation,
            locations: new.locations,
            ..old.clone()
        };
        let mut distances = PositionDistances::from(distances);
        if new.distances.len() > distances.len() {
            distances.insert(1, 0.0);
        }
        let positions = positions_mut(&mut element.locations).zip(&mut distances);
        for ((position, own), distance) in positions.zip(new.distances) {
            let Some(distance) = distance else { continue };
            if new.along != old.along {
                *position = from_start(position, 0.0);
            }
            self.set_distance(position, distance, line)?;
            *own = distance;
        }
        check_located(&element)?;
        line.curves.check_lean(element.basis, &distances)?;
        Ok((element, distances))
    }

    fn set_distance(
        &self,
        position: &mut DistanceExpression,
        distance: f64,
        line: &Centreline<'_>,
    ) -> Result<()> {
        if let Some(own) = &mut position.distance_along_from_start {
            *own = unless_noise(*own, distance + line.alignment.start_value);
        }
        if let Some(referent) = position.referent
            && let Some(own) = &mut position.distance_along_from_referent
        {
            *own = unless_noise(*own, distance - self.elements.get(referent)?.1[0]);
        }
        Ok(())
    }

    /// Makes absolute each position of the element `id` whose referent has been removed.
    fn measure_from_start_if_orphaned(&mut self, id: GlobalId) -> Result<()> {
        let (element, distances) = self.elements.get(id)?;
        let start_value = self.line(element.along)?.alignment.start_value;
        let mut locations = element.locations.clone();
        for (position, distance) in positions_mut(&mut locations).zip(distances) {
            if position
                .referent
                .is_some_and(|id| self.elements.is_removed(id))
            {
                *position = from_start(position, distance + start_value);
            }
        }
        self.elements.get_mut(id)?.locations = locations;
        Ok(())
    }

    fn put(&mut self, element: LocatedElement, distances: PositionDistances) {
        if let Some(line) = self.elements.before.network().centreline_of(element.along) {
            review_reach(&element, line, &distances, &mut self.warnings);
        }
        self.outdate_by(element.global_id);
        self.outdate(part_changed_by(&element));
        self.elements.put(element, distances);
    }

    /// Notes what a move or the removal of the object `id`, as it is now, changes.
    fn outdate_by(&mut self, id: GlobalId) {
        let element = self.element(id);
        self.outdate(element.map_or(NetworkPart::Elements, part_changed_by));
    }

    fn outdate(&mut self, part: NetworkPart) {
        self.outdated = Some(self.outdated.map_or(part, |outdated| outdated.min(part)));
    }
}

/// The `links`, which are made before anything is added, moved or removed.
fn links_of<'l>(links: &'l mut Option<Links>, elements: &EditedElements) -> &'l mut Links {
    links.get_or_insert_with(|| Links::new(elements.before.model()))
}

fn sets_stations(element: &LocatedElement) -> bool {
    matches!(element.class, LocatedClass::AlignmentStation(_))
}

fn part_changed_by(element: &LocatedElement) -> NetworkPart {
    if sets_stations(element) {
        NetworkPart::Stations
    } else if element.class.is_referent() || element.positions().any(|at| at.referent.is_some()) {
        NetworkPart::Posts
    } else {
        NetworkPart::Elements
    }
}

/// A position with the offsets of `position`, at an absolute distance.
fn from_start(position: &DistanceExpression, distance: f64) -> DistanceExpression {
    DistanceExpression::absolute(distance).with_offsets(position.offsets())
}

/// A product at the start of `line`, as yet with no id.
fn new_product(name: &str, class: &str, line: &Centreline<'_>) -> Result<LocatedElement> {
    let entity = product_entity(class).ok_or_else(|| {
        Error::query(format_args!("'{class:.40}' is no product of IFC"))
            .advise("write an entity such as IfcSignal, IfcSign or IfcReferent")
            .coded(ErrorCode::Undeclared)
    })?;
    let (class, alignment) = (located_class(entity), line.alignment);
    let plain = Element {
        name: Some(name.into()),
        ifc: IfcClass::new(entity.name()),
        parent: alignment
            .linear_element_source
            .filter(|_| !class.is_referent()),
        ..Element::default()
    };
    let start = Location::At(DistanceExpression::absolute(alignment.start_value));
    Ok(LocatedElement::from_element(
        plain,
        class,
        alignment.global_id,
        vec![start],
    ))
}

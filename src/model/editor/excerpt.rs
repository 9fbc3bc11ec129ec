//! Moving an element that takes others along, in a model of only those.
//!
//! The rules of `carry` work on whole networks. On an excerpt they take a time that does not depend
//! on the rest of the model.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashSet;

use super::elements::EditedElements;
use super::links::Links;
use crate::error::Result;
use crate::model::carry::{Move, Moves, apply_moves, with_parts_carried};
use crate::model::data::{
    Alignment, DistanceExpression, Element, GlobalId, LocatedClass, LocatedElement, Location, Model,
};
use crate::model::prepared::PositionDistances;

/// An element in its new place, and the distance of each of its positions.
pub(super) type Arrival = (LocatedElement, PositionDistances);

/// The element `id` after the move `new`, and then those that go along with it.
pub(super) fn move_with_dependants(
    id: GlobalId,
    new: Move,
    elements: &EditedElements,
    links: &Links,
) -> Result<Vec<Arrival>> {
    let members = members(id, elements, links);
    let excerpt = excerpt(&members, new.along, elements)?;
    let before = excerpt.network()?;
    let moved = apply_moves(&before, &Moves::from_iter([(id, new)]));
    let carried = with_parts_carried(&before, &moved.network()?, Vec::new);
    let after = carried.as_ref().unwrap_or(&moved).network()?;
    let mut arrivals = Vec::new();
    for &member in members.keys() {
        if let Some((new, distances)) = after.located(member)
            && (member == id || before.located(member) != Some((new, distances)))
        {
            let element = LocatedElement {
                along: new.along,
                basis: new.basis,
                orientation: new.orientation,
                locations: new.locations.clone(),
                ..elements.get(member)?.0.clone()
            };
            arrivals.push((element, distances.into()));
        }
    }
    Ok(arrivals)
}

/// `id` and all that may go along with it, each with its parent if that is among them.
fn members(
    id: GlobalId,
    elements: &EditedElements,
    links: &Links,
) -> IndexMap<GlobalId, Option<GlobalId>> {
    let mut members = IndexMap::from([(id, None)]);
    let mut next = 0;
    while let Some((&owner, _)) = members.get_index(next) {
        let is_there = |id: &&GlobalId| !elements.is_removed(**id);
        for &part in links.parts(owner).iter().filter(is_there) {
            members.insert(part, Some(owner));
        }
        for &follower in links.followers(owner).iter().filter(is_there) {
            members.entry(follower).or_default();
        }
        next += 1;
    }
    members
}

/// A sound model of the `members`, the referents that they are measured from, their alignments and
/// the alignment `target`.
fn excerpt(
    members: &IndexMap<GlobalId, Option<GlobalId>>,
    target: GlobalId,
    elements: &EditedElements,
) -> Result<Model> {
    let mut model = Model::default();
    let mut referents = IndexSet::new();
    for (&global_id, &parent) in members {
        let Ok((element, _)) = elements.get(global_id) else {
            // A part with no location of its own passes the motion on to its parts.
            model.elements.push(Element {
                global_id,
                parent,
                ..Element::default()
            });
            continue;
        };
        let own = element.positions().filter_map(|position| position.referent);
        referents.extend(own.filter(|id| !members.contains_key(id)));
        model.located_elements.push(LocatedElement {
            parent,
            type_definition: None,
            subject: None,
            ..element.clone()
        });
    }
    for id in referents {
        model.located_elements.push(fixed_referent(id, elements)?);
    }
    let used = model.located_elements.iter().map(|element| element.along);
    model.alignments = bare_alignments(&used.chain([target]).collect(), elements.before.model());
    Ok(model)
}

/// A referent with the id and the distance of `id`, which depends on nothing.
fn fixed_referent(id: GlobalId, elements: &EditedElements) -> Result<LocatedElement> {
    let (referent, distances) = elements.get(id)?;
    let line = elements.before.network().centreline_of(referent.along);
    let start_value = line.map_or(0.0, |line| line.alignment.start_value);
    let place = Location::At(DistanceExpression::absolute(distances[0] + start_value));
    Ok(LocatedElement {
        global_id: id,
        ..LocatedElement::new("", LocatedClass::Referent, referent.along, place)
    })
}

/// The alignments `used` and those that share a plan with them, with no other references.
fn bare_alignments(used: &FxHashSet<GlobalId>, model: &Model) -> Vec<Alignment> {
    let lines = model.alignments.iter();
    let used_lines = lines.clone().filter(|line| used.contains(&line.global_id));
    let owners: FxHashSet<_> = used_lines.map(plan_owner).collect();
    let sharing = lines.filter(|line| owners.contains(&plan_owner(line)));
    sharing
        .map(|line| Alignment {
            parent: line.parent.filter(|_| line.horizontal.is_none()),
            type_definition: None,
            design_alignments: None,
            linear_element_source: None,
            ..line.clone()
        })
        .collect()
}

fn plan_owner(line: &Alignment) -> GlobalId {
    let parent = line.parent.filter(|_| line.horizontal.is_none());
    parent.unwrap_or(line.global_id)
}

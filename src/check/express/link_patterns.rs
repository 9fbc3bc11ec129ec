//! The tests of inverse attributes: their bounds, and the patterns that rules on them follow.

use smallvec::SmallVec;

use super::backlinks::{BacklinkRole, ReferredTo};
use super::demand::LinkDemand;
use super::peer::Peer;
use super::words::all_of;
use crate::schema::Inverse;

/// A message names this many of the instances that refer to one.
const NAMED_SOURCES: usize = 3;

/// How `target` breaks `demand`, if it does. `roles` are those of [`LinkDemand::inverses`].
pub(super) fn breach(
    demand: LinkDemand,
    roles: &[BacklinkRole],
    target: ReferredTo<'_>,
) -> Option<String> {
    let mut sources = target.sources(*roles.first()?);
    match demand {
        LinkDemand::TypedBy(entity) => is_typed_by(sources.next()?, entity),
        LinkDemand::DefinesType(entity) => defines_type(sources.next(), entity),
        LinkDemand::Never(_, state) => sources.next().map(|by| format!("is {state}, by {by}")),
        LinkDemand::UsedOnce(_, users) => is_used_once(target, roles, users),
        LinkDemand::Through(_, test, ..) => {
            test(target.own, &sources.collect::<SmallVec<[Peer<'_>; 8]>>())
        }
    }
}

/// How the number of instances in `inverse` is out of its bounds, if it is.
pub(super) fn out_of_bounds(
    inverse: &Inverse,
    role: BacklinkRole,
    target: ReferredTo<'_>,
) -> Option<String> {
    let count = target.links_in(role).len();
    let (name, entity, attribute) = (inverse.name, inverse.entity, inverse.attribute);
    if count < inverse.min_len {
        let (least, found) = (inverse.min_len, if count == 0 { "no" } else { "too few" });
        return Some(format!(
            "is in {attribute} of {found} {entity}, but {name} needs at least {least}"
        ));
    }
    let most = inverse.max_len.filter(|&most| count > most)?;
    let sources = named(target.sources(role), count);
    Some(format!(
        "is in {attribute} of {sources}, but {name} takes at most {most}"
    ))
}

/// The first few of `count` instances.
fn named<'a>(sources: impl Iterator<Item = Peer<'a>>, count: usize) -> String {
    let mut names: Vec<String> = sources
        .take(NAMED_SOURCES)
        .map(|one| one.to_string())
        .collect();
    if count > NAMED_SOURCES {
        names.push(format!("{} more", count - NAMED_SOURCES));
    }
    all_of(&names)
}

fn is_typed_by(relationship: Peer<'_>, entity: &str) -> Option<String> {
    let value = relationship.value("RelatingType")?;
    if value.is_unset() {
        return Some(format!(
            "is typed by {relationship}, which names no {entity}"
        ));
    }
    let found = relationship
        .resolve(&value)
        .filter(|found| !found.is_a(entity))?;
    Some(format!("has the type {found}, which must be an {entity}"))
}

fn defines_type(owner: Option<Peer<'_>>, entity: &str) -> Option<String> {
    match owner {
        Some(owner) if owner.is_a(entity) => None,
        Some(owner) => Some(format!("belongs to {owner}, which must be an {entity}")),
        None => Some(format!("belongs to no {entity}")),
    }
}

/// The schema joins the three by XOR, which holds too when each of them has one instance.
fn is_used_once(target: ReferredTo<'_>, roles: &[BacklinkRole], users: &str) -> Option<String> {
    let counts = roles.iter().map(|&role| target.links_in(role).len());
    if counts.clone().filter(|&count| count == 1).count() % 2 == 1 {
        return None;
    }
    let sources = roles.iter().flat_map(|&role| target.sources(role));
    Some(match counts.sum() {
        0 => format!("belongs to no {users}"),
        count => format!("belongs to {}, not to one {users}", named(sources, count)),
    })
}

//! Finds what has a linear location.
//!
//! In BIS an ordinary element has no location of its own: a `LinearLocation` points at it. In the
//! model the two are one located element, so such locators are grouped under the element that they
//! locate. Any other element that has a location is a group by itself.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::dump::Dump;
use super::instance::{self, EcInstance};
use crate::error::{Error, Result};
use crate::itwin::classes;
use crate::report::Report;

/// The BIS elements that make up one located element of the model.
pub(super) struct LocatedGroup<'a> {
    /// The element that gives the identity, the name and the class.
    pub(super) host: EcInstance<'a>,
    /// The elements that have the location aspects: at least one, which may be the host.
    pub(super) locators: Vec<EcInstance<'a>>,
    /// The id of the first locator's alignment. Finding it goes through the relationships.
    along: Option<&'a str>,
}

impl<'a> LocatedGroup<'a> {
    /// The aspects of all locators.
    pub(super) fn aspects(&self) -> impl Iterator<Item = EcInstance<'a>> {
        self.locators.iter().flat_map(|locator| locator.aspects())
    }

    /// The alignment that the group lies along.
    pub(super) fn alignment(&self) -> Result<EcInstance<'a>> {
        alignment_of(self.locators[0])
    }

    /// Whether a further locator can join. A located element has one name and one alignment, so the
    /// locator must not bring others.
    fn admits(&self, locator: EcInstance<'_>) -> bool {
        locator.name().is_none() && self.along == alignment_id(locator)
    }
}

/// The groups, in the order of the model that they were written from.
pub(super) fn find<'a>(dump: &'a Dump<'a>, report: &mut Report) -> Vec<LocatedGroup<'a>> {
    for aspect in instance::stray_locations(dump) {
        let error = Error::invalid("the element that it locates is not in the file");
        report.skip(aspect.about(error));
    }
    let locators: Vec<_> = instance::elements(dump).filter(is_locator).collect();
    let locator_ids: FxHashSet<_> = locators.iter().map(|locator| locator.id()).collect();
    let mut groups = IndexMap::<&str, LocatedGroup<'a>>::new();
    for locator in locators {
        let can_host = |target: &EcInstance<'_>| {
            !locator_ids.contains(target.id())
                && !target.is(classes::ALIGNMENT)
                && groups
                    .get(target.id())
                    .is_none_or(|group| group.admits(locator))
        };
        let host = located_by(locator).filter(can_host).unwrap_or(locator);
        let group = groups.entry(host.id()).or_insert_with(|| LocatedGroup {
            host,
            locators: Vec::new(),
            along: alignment_id(locator),
        });
        group.locators.push(locator);
    }
    let mut groups: Vec<_> = groups.into_values().collect();
    groups.sort_by_key(|group| group.host.order());
    groups
}

/// Whether the element has a linear location, or ought to have one.
fn is_locator(element: &EcInstance<'_>) -> bool {
    element.aspects().any(EcInstance::is_location)
        || element.relationships(classes::ALONG).next().is_some()
        || element.is(classes::ALIGNMENT_STATION)
}

/// The element that a `LinearLocation` is there to locate. One that was an object of the model in
/// its own right stays so.
fn located_by(locator: EcInstance<'_>) -> Option<EcInstance<'_>> {
    if !locator.is(classes::LINEAR_LOCATION) || locator.is_our_object() {
        return None;
    }
    let relationship = locator.relationships(classes::LOCATES).next()?;
    relationship.follow("targetId")
}

fn alignment_id(locator: EcInstance<'_>) -> Option<&str> {
    alignment_of(locator).ok().map(EcInstance::id)
}

/// The alignment that a locator's relationship names, or else the one that owns the locator.
fn alignment_of(locator: EcInstance<'_>) -> Result<EcInstance<'_>> {
    let mut relationships = locator.relationships(classes::ALONG);
    let target = match relationships.next() {
        None => locator.parent_alignment(),
        Some(first) => {
            if relationships.any(|other| other.link("targetId") != first.link("targetId")) {
                return Err(Error::invalid(
                    "it lies along several linear elements, and BIS allows one",
                ));
            }
            first.follow_strictly("targetId")?
        }
    };
    let Some(target) = target else {
        let advice = format!("the file needs its {} relationship", classes::ALONG);
        return Err(Error::invalid("nothing says which alignment it lies along").advise(advice));
    };
    if !target.is(classes::ALIGNMENT) {
        return Err(Error::invalid(format_args!(
            "it lies along a {:.80}, which is no alignment",
            target.class()
        )));
    }
    Ok(target)
}

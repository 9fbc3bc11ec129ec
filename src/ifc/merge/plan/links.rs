//! Decides which pairs leave their relationships, and which are added.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::changes::{LinkChanges, ReferentOrder, Unlink};
use super::roster::Roster;
use super::versions::Versions;
use crate::ifc::export::links::{ObjectLink, grouped};
use crate::ifc::link_kind::LinkKind;
use crate::ifc::merge::base::BaseFile;
use crate::ifc::merge::relationships::Relationships;
use crate::instance_id::InstanceId;

/// The kinds by which a file may say that one thing belongs to another. The model does not tell
/// them apart, so the file may have another of them than an export would write.
const BELONGING: [LinkKind; 7] = [
    LinkKind::Aggregates,
    LinkKind::Contains,
    LinkKind::References,
    LinkKind::Assigns,
    LinkKind::Voids,
    LinkKind::Projects,
    LinkKind::Adheres,
];

/// `removed` has the pairs that the plan removes already.
pub(super) fn plan_links(
    base: &BaseFile<'_>,
    versions: &Versions<'_>,
    roster: &Roster<'_>,
    mut removed: Vec<Unlink>,
) -> LinkChanges {
    let old = &versions.old.lowered.links;
    let new = &versions.new.lowered.links;
    let planner = LinkPlanner {
        base,
        versions,
        roster,
        old: old.iter().copied().collect(),
        new: new.iter().copied().collect(),
    };
    for link in old.iter().filter(|link| !planner.new.contains(link)) {
        planner.unlink(link, &mut removed);
    }
    LinkChanges {
        removed,
        added: grouped(new.iter().filter(|link| planner.is_added(link))),
        referent_order: referent_order(versions, roster),
    }
}

/// Compares the links of the two versions with the relationships of the base.
struct LinkPlanner<'p> {
    base: &'p BaseFile<'p>,
    versions: &'p Versions<'p>,
    roster: &'p Roster<'p>,
    old: FxHashSet<ObjectLink>,
    new: FxHashSet<ObjectLink>,
}

impl LinkPlanner<'_> {
    /// Adds an unlink for each relationship by which the base says `link`.
    fn unlink(&self, link: &ObjectLink, unlinks: &mut Vec<Unlink>) {
        let (Some(relating), Some(member)) = (
            self.roster.base_instance(link.relating),
            self.roster.base_instance(link.related),
        ) else {
            return;
        };
        let kinds = if BELONGING.contains(&link.kind) {
            &BELONGING[..]
        } else {
            &[link.kind]
        };
        for &kind in kinds {
            if !self.new.contains(&ObjectLink { kind, ..*link }) {
                let relationships = &self.base.relationships;
                unlinks.extend(unlinks_between(relationships, kind, relating, member));
            }
        }
    }

    /// Whether a link of the new version has to be written.
    fn is_added(&self, link: &ObjectLink) -> bool {
        self.is_new_to_file(link)
            && self.roster.has(link.relating)
            && self.roster.has(link.related)
            && !self.is_held_already(link)
    }

    /// A link that both versions have is new to the file if one of its ends is. But a site that is
    /// added for one new element does not take in those that did without one.
    fn is_new_to_file(&self, link: &ObjectLink) -> bool {
        if !self.old.contains(link) || self.roster.is_added(link.related) {
            return true;
        }
        let objects = &self.versions.new.lowered.objects;
        self.roster.is_added(link.relating)
            && !self.roster.will_be_a(&objects[&link.relating], "IfcSite")
    }

    /// Whether the link would give an adopted product a second place in the structure.
    fn is_held_already(&self, link: &ObjectLink) -> bool {
        let holding = [LinkKind::Contains, LinkKind::Aggregates];
        if !holding.contains(&link.kind) || self.versions.old.lowered.contains(link.related) {
            return false;
        }
        let Some(instance) = self.roster.base_instance(link.related) else {
            return false;
        };
        let relationships = &self.base.relationships;
        holding
            .into_iter()
            .any(|kind| relationships.is_related(kind, instance))
    }
}

/// Takes `member` out of each relationship of this kind that ties it to `relating`.
pub(super) fn unlinks_between(
    relationships: &Relationships<'_>,
    kind: LinkKind,
    relating: InstanceId,
    member: InstanceId,
) -> impl Iterator<Item = Unlink> {
    let links = relationships.of(kind).relating(member);
    let between = links.filter(move |link| link.other == relating);
    between.map(move |link| Unlink {
        kind,
        relationship: link.relationship,
        member,
    })
}

fn referent_order(versions: &Versions<'_>, roster: &Roster<'_>) -> ReferentOrder {
    let mut alignments: IndexSet<_, FxBuildHasher> = IndexSet::default();
    let mut referents = Vec::new();
    for link in &versions.new.lowered.links {
        let id = link.related;
        if link.kind == LinkKind::Nests
            && roster.has(id)
            && let Some(new) = versions.new.lowered.location_of(id)
        {
            referents.push(id);
            let old = versions.old.lowered.location_of(id);
            let stays =
                old.is_some_and(|old| old.along == new.along && old.distance == new.distance);
            if (!stays || roster.is_added(id)) && roster.has(new.along) {
                alignments.insert(new.along);
            }
        }
    }
    ReferentOrder {
        alignments: alignments.into_iter().collect(),
        referents,
    }
}

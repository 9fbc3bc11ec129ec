//! Edits to relationships. Each is rewritten once, however many of its members change.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Merge;
use crate::error::Result;
use crate::graph::{Graph, Relation};
use crate::ifc::export::links::{Link, grouped};
use crate::ifc::export::lower::{Lowered, Place};
use crate::ifc::export::node::{Item, Store};
use crate::ifc::link_kind::LinkKind;
use crate::instance_id::InstanceId;
use crate::model::GlobalId;

/// The kinds by which a file may say that one thing belongs to another.
const BELONGING: [LinkKind; 7] = {
    use LinkKind::*;
    [
        Aggregates, Contains, References, Assigns, Voids, Projects, Adheres,
    ]
};

/// The relationships of the base, each kind read when it is first needed.
pub(super) struct Relationships<'g> {
    graph: &'g Graph<'g>,
    by_kind: [OnceCell<Relation>; LinkKind::COUNT],
    definitions: OnceCell<Relation>,
    /// For each relationship, the attribute and the members that are to leave it.
    leaving: BTreeMap<InstanceId, (&'static str, FxHashSet<InstanceId>)>,
}

impl<'g> Relationships<'g> {
    pub(super) fn new(graph: &'g Graph<'g>) -> Self {
        Self {
            graph,
            by_kind: Default::default(),
            definitions: OnceCell::new(),
            leaving: BTreeMap::new(),
        }
    }

    pub(super) fn of(&self, kind: LinkKind) -> &Relation {
        self.by_kind[kind as usize].get_or_init(|| kind.relation(self.graph))
    }

    pub(super) fn definitions(&self) -> &Relation {
        self.definitions.get_or_init(|| {
            self.graph.relation(
                "IfcRelDefinesByProperties",
                "RelatingPropertyDefinition",
                "RelatedObjects",
            )
        })
    }

    /// Returns whether the member was not leaving already.
    pub(super) fn unlink(
        &mut self,
        relationship: InstanceId,
        attribute: &'static str,
        member: InstanceId,
    ) -> bool {
        self.leaving
            .entry(relationship)
            .or_insert((attribute, FxHashSet::default()))
            .1
            .insert(member)
    }

    pub(super) fn unlink_pair(
        &mut self,
        kind: LinkKind,
        relating: InstanceId,
        related: InstanceId,
    ) {
        let found: Vec<_> = self
            .of(kind)
            .relating(related)
            .filter(|link| link.other == relating)
            .collect();
        for link in found {
            self.unlink(link.relationship, kind.declaration()[2], related);
        }
    }
}

impl Merge<'_, '_> {
    pub(super) fn merge_links(&mut self) -> Result<()> {
        let [old, new] = [self.old, self.new]
            .map(|lowered| lowered.links.iter().copied().collect::<FxHashSet<Link>>());
        for link in self.old.links.iter().filter(|link| !new.contains(link)) {
            if let (Some(&relating), Some(&related)) = (
                self.numbers.get(&link.relating),
                self.numbers.get(&link.related),
            ) {
                let kinds = if BELONGING.contains(&link.kind) {
                    &BELONGING[..]
                } else {
                    &[link.kind]
                };
                for &kind in kinds.iter().filter(|kind| {
                    !new.contains(&Link {
                        kind: **kind,
                        ..*link
                    })
                }) {
                    self.relationships.unlink_pair(kind, relating, related);
                }
            }
        }
        let added = self
            .new
            .links
            .iter()
            .filter(|link| self.is_added(link, &old));
        let groups: Vec<_> = grouped(added).collect();
        for (relationship, (attribute, members)) in std::mem::take(&mut self.relationships.leaving)
        {
            if !self.editor.is_removed(relationship)
                && !self
                    .editor
                    .take_out(relationship, Some(attribute), &members)?
            {
                self.editor.remove([relationship])?;
            }
        }
        for (kind, relating, related) in groups {
            self.add_links(kind, relating, &related)?;
        }
        self.order_referents()
    }

    fn is_added(&self, link: &Link, old: &FxHashSet<Link>) -> bool {
        let (Some(_), Some(&related)) = (
            self.numbers.get(&link.relating),
            self.numbers.get(&link.related),
        ) else {
            return false;
        };
        let is_site = self.editor.is_a(self.numbers[&link.relating], "IfcSite");
        let is_new = !old.contains(link)
            || self.created.contains(&link.related)
            || (self.created.contains(&link.relating) && !is_site);
        // A product that is taken over has its place in the structure already.
        let is_held = |kind| {
            self.relationships
                .of(kind)
                .relating(related)
                .next()
                .is_some()
        };
        let is_adopted = !self.old.products.contains_key(&link.related)
            && matches!(link.kind, LinkKind::Contains | LinkKind::Aggregates);
        is_new && !(is_adopted && (is_held(LinkKind::Contains) || is_held(LinkKind::Aggregates)))
    }

    fn add_links(
        &mut self,
        kind: LinkKind,
        relating: GlobalId,
        related: &[GlobalId],
    ) -> Result<()> {
        let (owner, attribute) = (self.id(relating)?, kind.declaration()[2]);
        let members: Vec<_> = related
            .iter()
            .map(|id| Ok((*id, self.id(*id)?)))
            .collect::<Result<_>>()?;
        let is_alike =
            |other: InstanceId| kind != LinkKind::Nests || self.editor.is_a(other, "IfcReferent");
        let links = self
            .relationships
            .of(kind)
            .related(owner)
            .filter(|link| !kind.is_single() && is_alike(link.other));
        let Some(&existing) = self
            .editor
            .present(links.map(|link| link.relationship))
            .first()
        else {
            return kind
                .nodes((relating, owner), &members)
                .into_iter()
                .try_for_each(|node| self.editor.add(node).map(drop));
        };
        let all = self
            .editor
            .get(existing)?
            .references(attribute)
            .into_iter()
            .chain(members.iter().map(|member| member.1));
        self.editor.set(
            existing,
            attribute,
            Item::references(&self.editor.present(all)),
        )
    }

    /// Keeps referents nested by rising distance on each alignment where one is new or has moved.
    fn order_referents(&mut self) -> Result<()> {
        let spot = |lowered: &Lowered<'_>, id: &GlobalId| match lowered.products.get(id)?.place {
            Place::Spot(spot) => Some((spot.along, spot.distance)),
            _ => None,
        };
        let nested = self
            .new
            .links
            .iter()
            .filter(|link| link.kind == LinkKind::Nests);
        let places: Vec<_> = nested
            .filter_map(|link| {
                Some((
                    link.related,
                    *self.numbers.get(&link.related)?,
                    spot(self.new, &link.related)?,
                ))
            })
            .collect();
        // At one distance, the model's order holds.
        let ranks: FxHashMap<InstanceId, usize> =
            places.iter().map(|place| place.1).zip(1..).collect();
        let disturbed = places.iter().filter(|(id, _, place)| {
            self.created.contains(id) || spot(self.old, id) != Some(*place)
        });
        let owners = self
            .editor
            .present(disturbed.filter_map(|(_, _, (along, _))| self.numbers.get(along).copied()));
        let nests = owners
            .into_iter()
            .flat_map(|owner| self.relationships.of(LinkKind::Nests).related(owner));
        for relationship in self.editor.present(nests.map(|link| link.relationship)) {
            let mut members = self.editor.get(relationship)?.references("RelatedObjects");
            members.sort_by_key(|member| ranks.get(member).copied().unwrap_or(0));
            self.editor
                .set(relationship, "RelatedObjects", Item::references(&members))?;
        }
        Ok(())
    }
}

//! Relationships between objects.

use indexmap::IndexMap;

use super::node::{Item, Node};
use crate::ifc::link_kind::LinkKind;
use crate::instance_id::InstanceId;
use crate::model::GlobalId;

/// One pair of a relationship.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Link {
    pub(crate) kind: LinkKind,
    pub(crate) relating: GlobalId,
    pub(crate) related: GlobalId,
}

impl LinkKind {
    fn node(self, id: GlobalId, relating: InstanceId, related: Item) -> Node {
        let [entity, relating_name, related_name] = self.declaration();
        Node::rooted(entity, id)
            .with(relating_name, Item::reference(relating))
            .with(related_name, related)
    }

    /// The relationships from one object to others. Each is given by its id and its number.
    pub(crate) fn nodes(
        self,
        relating: (GlobalId, InstanceId),
        related: &[(GlobalId, InstanceId)],
    ) -> Vec<Node> {
        let entity = self.declaration()[0];
        if self.is_single() {
            return related
                .iter()
                .map(|(id, number)| {
                    self.node(id.derive(entity), relating.1, Item::reference(*number))
                })
                .collect();
        }
        vec![self.node(
            relating.0.derive(entity),
            relating.1,
            Item::list(related.iter().map(|(_, number)| Item::reference(*number))),
        )]
    }
}

/// The related objects of each relating one, in the order met.
pub(crate) fn grouped<'a>(
    links: impl IntoIterator<Item = &'a Link>,
) -> impl Iterator<Item = (LinkKind, GlobalId, Vec<GlobalId>)> {
    let mut groups: IndexMap<(LinkKind, GlobalId), Vec<GlobalId>, rustc_hash::FxBuildHasher> =
        IndexMap::default();
    for link in links {
        groups
            .entry((link.kind, link.relating))
            .or_default()
            .push(link.related);
    }
    groups
        .into_iter()
        .map(|((kind, relating), related)| (kind, relating, related))
}

pub(crate) fn nesting(id: GlobalId, owner: InstanceId, parts: &[InstanceId]) -> Node {
    LinkKind::Nests.node(id, owner, Item::references(parts))
}

/// Gives `object` the property set `set`, whose id is `set_id`.
pub(crate) fn definition(set_id: GlobalId, set: Item, object: InstanceId) -> Node {
    Node::rooted("IfcRelDefinesByProperties", set_id.derive("definition"))
        .with("RelatedObjects", Item::references(&[object]))
        .with("RelatingPropertyDefinition", set)
}

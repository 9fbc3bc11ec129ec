//! Relationships between objects.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::node::{Item, Node};
use super::store::Store;
use crate::error::Result;
use crate::ifc::link_kind::{LinkKind, LinkRole};
use crate::instance_id::InstanceId;
use crate::model::GlobalId;

/// One pair of a relationship.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ObjectLink {
    pub(crate) kind: LinkKind,
    pub(crate) role: LinkRole,
    pub(crate) relating: GlobalId,
    pub(crate) related: GlobalId,
}

/// The links of one kind and role from one object.
#[derive(Debug, PartialEq)]
pub(crate) struct LinkGroup {
    pub(crate) kind: LinkKind,
    pub(crate) role: LinkRole,
    pub(crate) relating: GlobalId,
    pub(crate) related: Vec<GlobalId>,
}

/// An object that is in the file. Its relationships and property sets refer to `instance`, and
/// derive their own GlobalIds from `id`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ObjectInstance {
    pub(crate) id: GlobalId,
    pub(crate) instance: InstanceId,
}

impl ObjectInstance {
    pub(crate) fn new(id: GlobalId, instance: InstanceId) -> Self {
        Self { id, instance }
    }
}

/// Gathers links by their kind, their role and their relating object, in the order met.
pub(crate) fn grouped<'a>(links: impl IntoIterator<Item = &'a ObjectLink>) -> Vec<LinkGroup> {
    let mut groups: IndexMap<_, Vec<GlobalId>, FxBuildHasher> = IndexMap::default();
    for link in links {
        let group = groups
            .entry((link.kind, link.role, link.relating))
            .or_default();
        group.push(link.related);
    }
    let group = |((kind, role, relating), related)| LinkGroup {
        kind,
        role,
        relating,
        related,
    };
    groups.into_iter().map(group).collect()
}

/// The attribute in which a relationship of this kind lists its related objects.
pub(crate) fn related_attribute(kind: LinkKind) -> &'static str {
    kind.declaration().related
}

/// Adds one relationship for all of `related`, or one for each if the kind has room for no more.
pub(crate) fn add_relationships(
    store: &mut impl Store,
    kind: LinkKind,
    relating: ObjectInstance,
    related: &[ObjectInstance],
) -> Result<()> {
    let entity = kind.declaration().entity;
    if kind.is_single() {
        for object in related {
            let id = object.id.derive(entity);
            let member = Item::reference(object.instance);
            store.add(relationship(kind, id, relating.instance, member))?;
        }
    } else {
        let id = relating.id.derive(entity);
        store.add(relationship(kind, id, relating.instance, members(related)))?;
    }
    Ok(())
}

/// Like [`add_relationships`], with the name and the id that the group's role asks for.
pub(crate) fn add_group(
    store: &mut impl Store,
    group: &LinkGroup,
    relating: ObjectInstance,
    related: &[ObjectInstance],
) -> Result<()> {
    let id = match (group.kind, group.role) {
        (_, LinkRole::Position(name)) => relating.id.derive(format_args!("positions {name}")),
        (LinkKind::Nests, LinkRole::Plain) => relating.id.derive("other referents"),
        (kind, _) => return add_relationships(store, kind, relating, related),
    };
    let node = relationship(group.kind, id, relating.instance, members(related));
    store.add(node.with("Name", group.role.name().as_deref()))?;
    Ok(())
}

fn members(related: &[ObjectInstance]) -> Item {
    let instances = related.iter().map(|object| object.instance);
    Item::list(instances.map(Item::reference))
}

fn relationship(kind: LinkKind, id: GlobalId, relating: InstanceId, related: Item) -> Node {
    let names = kind.declaration();
    Node::rooted(names.entity, id)
        .with(names.relating, Item::reference(relating))
        .with(names.related, related)
}

/// The `IfcRelNests` by which `owner` nests `parts`.
pub(crate) fn nesting(id: GlobalId, owner: InstanceId, parts: &[InstanceId]) -> Node {
    relationship(LinkKind::Nests, id, owner, Item::references(parts))
}

/// The relationship that gives `object` the property set `set`, whose id is `set_id`.
pub(crate) fn definition(set_id: GlobalId, set: Item, object: InstanceId) -> Node {
    Node::rooted("IfcRelDefinesByProperties", set_id.derive("definition"))
        .with("RelatedObjects", Item::references(&[object]))
        .with("RelatingPropertyDefinition", set)
}

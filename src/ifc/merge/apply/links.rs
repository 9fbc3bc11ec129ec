//! Changes the relationships between objects.

use rustc_hash::FxHashMap;

use super::leaving::LeavingMembers;
use super::objects::ObjectInstances;
use crate::error::Result;
use crate::ifc::edit::Editor;
use crate::ifc::export::links::{LinkGroup, ObjectInstance, add_relationships, related_attribute};
use crate::ifc::link_kind::LinkKind;
use crate::ifc::merge::base::BaseFile;
use crate::ifc::merge::plan::{LinkChanges, ReferentOrder};
use crate::ifc::merge::relationships::Relationships;
use crate::instance_id::InstanceId;

/// `leaving` has the members that earlier steps want taken out of relationships.
pub(super) fn apply_links(
    editor: &mut Editor<'_>,
    changes: &LinkChanges,
    mut leaving: LeavingMembers,
    instances: &ObjectInstances<'_>,
    base: &BaseFile<'_>,
) -> Result<()> {
    for unlink in &changes.removed {
        leaving.add(
            unlink.relationship,
            related_attribute(unlink.kind),
            unlink.member,
        );
    }
    leaving.apply(editor)?;
    for group in &changes.added {
        add_links(editor, group, instances, &base.relationships)?;
    }
    order_referents(
        editor,
        &changes.referent_order,
        instances,
        &base.relationships,
    )
}

/// Adds the related objects to a relationship that the relating one has, or else to a new one.
fn add_links(
    editor: &mut Editor<'_>,
    group: &LinkGroup,
    instances: &ObjectInstances<'_>,
    relationships: &Relationships<'_>,
) -> Result<()> {
    let in_file = |&id| Ok(ObjectInstance::new(id, instances.get(id)?));
    let owner = in_file(&group.relating)?;
    let related: Vec<_> = group.related.iter().map(in_file).collect::<Result<_>>()?;
    let Some(existing) = extensible(editor, group.kind, owner.instance, relationships) else {
        return add_relationships(editor, group.kind, owner, &related);
    };
    let attribute = related_attribute(group.kind);
    let mut members = editor.get(existing)?.references(attribute);
    members.extend(related.iter().map(|object| object.instance));
    editor.set_list(existing, attribute, &editor.present(members))
}

/// The first relationship of the base from `owner` that can take more members. The model's links
/// nest only referents, which must not join the nest of the layouts.
fn extensible(
    editor: &Editor<'_>,
    kind: LinkKind,
    owner: InstanceId,
    relationships: &Relationships<'_>,
) -> Option<InstanceId> {
    if kind.is_single() {
        return None;
    }
    let links = relationships.of(kind).related(owner);
    let alike =
        links.filter(|link| kind != LinkKind::Nests || editor.is_a(link.other, "IfcReferent"));
    let mut candidates = alike.map(|link| link.relationship);
    candidates.find(|&relationship| !editor.is_removed(relationship))
}

/// Sorts the nests of each alignment of `order`. Members that are no referents of the model come
/// first, in their own order.
fn order_referents(
    editor: &mut Editor<'_>,
    order: &ReferentOrder,
    instances: &ObjectInstances<'_>,
    relationships: &Relationships<'_>,
) -> Result<()> {
    let mut ranks: FxHashMap<InstanceId, usize> = FxHashMap::default();
    for (rank, &referent) in order.referents.iter().enumerate() {
        ranks.insert(instances.get(referent)?, rank);
    }
    let mut nests = Vec::new();
    for &alignment in &order.alignments {
        let links = relationships
            .of(LinkKind::Nests)
            .related(instances.get(alignment)?);
        nests.extend(links.map(|link| link.relationship));
    }
    for relationship in editor.present(nests) {
        let mut members = editor.get(relationship)?.references("RelatedObjects");
        members.sort_by_key(|member| ranks.get(member));
        editor.set_list(relationship, "RelatedObjects", &members)?;
    }
    Ok(())
}

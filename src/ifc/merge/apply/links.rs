//! Changes the relationships between objects.

use rustc_hash::{FxHashMap, FxHashSet};

use super::leaving::LeavingMembers;
use super::objects::ObjectInstances;
use crate::error::Result;
use crate::ifc::edit::Editor;
use crate::ifc::export::links::{LinkGroup, ObjectInstance, add_group, related_attribute};
use crate::ifc::link_kind::{LinkKind, LinkRole};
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
    // The first nest takes in its new members before it loses any, so that it stays the first.
    let (stationing, others): (Vec<_>, Vec<_>) =
        (changes.added.iter()).partition(|group| group.role == LinkRole::Stationing);
    let mut staying = FxHashSet::default();
    for group in stationing {
        let nest = add_links(editor, group, instances, &base.relationships)?;
        for &member in &group.related {
            staying.insert((nest, instances.get(member)?));
        }
    }
    for unlink in &changes.removed {
        if staying.contains(&(Some(unlink.relationship), unlink.member)) {
            continue;
        }
        leaving.add(
            unlink.relationship,
            related_attribute(unlink.kind),
            unlink.member,
        );
    }
    leaving.apply(editor)?;
    for group in others {
        add_links(editor, group, instances, &base.relationships)?;
    }
    order_referents(
        editor,
        &changes.referent_order,
        instances,
        &base.relationships,
    )
}

/// Adds the related objects to a relationship of the base, which is returned, or else to a new one.
fn add_links(
    editor: &mut Editor<'_>,
    group: &LinkGroup,
    instances: &ObjectInstances<'_>,
    relationships: &Relationships<'_>,
) -> Result<Option<InstanceId>> {
    let in_file = |&id| Ok(ObjectInstance::new(id, instances.get(id)?));
    let owner = in_file(&group.relating)?;
    let related: Vec<_> = group.related.iter().map(in_file).collect::<Result<_>>()?;
    let Some(existing) = extensible(editor, group, owner.instance, relationships) else {
        return add_group(editor, group, owner, &related).map(|()| None);
    };
    let attribute = related_attribute(group.kind);
    let mut members = editor.get(existing)?.references(attribute);
    members.extend(related.iter().map(|object| object.instance));
    editor.set_list(existing, attribute, &editor.present(members))?;
    Ok(Some(existing))
}

/// The first relationship of the base from `owner` that can take the members of `group`.
///
/// The model's links nest only referents, which must not join the nest of the layouts. The first
/// nest of referents is for those that set the stations. A referent's relationships are told apart
/// by their names.
fn extensible(
    editor: &Editor<'_>,
    group: &LinkGroup,
    owner: InstanceId,
    relationships: &Relationships<'_>,
) -> Option<InstanceId> {
    let kind = group.kind;
    if kind.is_single() {
        return None;
    }
    let links = relationships.of(kind).related(owner);
    let alike =
        links.filter(|link| kind != LinkKind::Nests || editor.is_a(link.other, "IfcReferent"));
    let mut candidates = editor
        .present(alike.map(|link| link.relationship))
        .into_iter();
    match (kind, group.role) {
        (LinkKind::Nests, LinkRole::Plain) => candidates.nth(1),
        (LinkKind::Positions, role) if editor.is_a(owner, "IfcReferent") => {
            let name = role.name();
            candidates.find(|&id| {
                editor
                    .get(id)
                    .is_ok_and(|record| record.value("Name").as_str() == name.as_deref())
            })
        }
        _ => candidates.next(),
    }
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

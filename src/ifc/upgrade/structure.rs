//! The relationships that tie an alignment to its parts, and to the project.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::objects::UpgradedObjects;
use super::old_file::OldFile;
use crate::error::Result;
use crate::ifc::edit::{Editor, nests_of, remove, take_out};
use crate::ifc::export::links::{ObjectInstance, add_relationships, nesting};
use crate::ifc::export::node::Node;
use crate::ifc::export::store::Store;
use crate::ifc::link_kind::LinkKind;
use crate::instance_id::InstanceId;
use crate::model::GlobalId;

/// Has `owner` nest `parts` in one relationship, instead of `former`. That is the first nest that
/// has any of either, or else a new one with this `id`.
pub(super) fn nest(
    editor: &mut Editor<'_>,
    id: GlobalId,
    owner: InstanceId,
    parts: &[InstanceId],
    former: impl Iterator<Item = InstanceId>,
) -> Result<()> {
    let affected: FxHashSet<InstanceId> = former.chain(parts.iter().copied()).collect();
    let mut unplaced = parts.to_vec();
    for nest in nests_of(editor, owner)? {
        if !nest.members.iter().any(|member| affected.contains(member)) {
            continue;
        }
        let mut members = std::mem::take(&mut unplaced);
        members.extend(nest.members.iter().filter(|id| !affected.contains(id)));
        if members.is_empty() {
            remove(editor, [nest.relationship])?;
        } else {
            editor.set_list(nest.relationship, "RelatedObjects", &members)?;
        }
    }
    if !unplaced.is_empty() {
        editor.add(nesting(id, owner, &unplaced))?;
    }
    stop_aggregating(editor, owner, &affected)
}

/// Some exporters tie layouts and segments by `IfcRelAggregates`, which a nest now replaces.
fn stop_aggregating(
    editor: &mut Editor<'_>,
    owner: InstanceId,
    parts: &FxHashSet<InstanceId>,
) -> Result<()> {
    let referrers = editor.possible_referrers(owner);
    let candidates = referrers.filter(|&referrer| editor.is_a(referrer, "IfcRelAggregates"));
    for relationship in editor.present(candidates) {
        if editor.readable_references(relationship, "RelatingObject") == [owner]
            && !take_out(editor, relationship, Some("RelatedObjects"), parts)?
        {
            remove(editor, [relationship])?;
        }
    }
    Ok(())
}

/// In IFC4X3_ADD2 an alignment is part of the project, and a site or a facility only references it.
pub(super) fn structure_alignments(
    editor: &mut Editor<'_>,
    old: &OldFile<'_>,
    objects: &UpgradedObjects<'_>,
    project: Option<InstanceId>,
) -> Result<()> {
    let model = old.network.model;
    let ids = model.alignments.iter().map(|alignment| alignment.global_id);
    let mut alignments: Vec<_> = ids.filter_map(|id| objects.find(editor, id)).collect();
    for (relationship, containment) in containments(old, &alignments) {
        reference_instead(editor, relationship, &containment)?;
    }
    for kind in [LinkKind::Aggregates, LinkKind::Nests] {
        let wholes = kind.relation(old.graph);
        alignments.retain(|alignment| wholes.relating(alignment.instance).next().is_none());
    }
    if let Some(project) = project
        && !alignments.is_empty()
    {
        let project = ObjectInstance::new(model.project.global_id, project);
        add_relationships(editor, LinkKind::Aggregates, project, &alignments)?;
    }
    Ok(())
}

/// The alignments that one relationship puts in a spatial structure.
struct Containment {
    structure: InstanceId,
    alignments: Vec<ObjectInstance>,
}

/// Each `IfcRelContainedInSpatialStructure` that has any of `alignments`.
fn containments(
    old: &OldFile<'_>,
    alignments: &[ObjectInstance],
) -> BTreeMap<InstanceId, Containment> {
    let contains = LinkKind::Contains.relation(old.graph);
    let mut all = BTreeMap::new();
    for &alignment in alignments {
        for link in contains.relating(alignment.instance) {
            let containment = all.entry(link.relationship).or_insert(Containment {
                structure: link.other,
                alignments: Vec::new(),
            });
            containment.alignments.push(alignment);
        }
    }
    all
}

/// Has the structure reference the alignments that `relationship` has it contain. A relationship
/// with no other members just changes its entity.
fn reference_instead(
    editor: &mut Editor<'_>,
    relationship: InstanceId,
    containment: &Containment,
) -> Result<()> {
    let alignments = &containment.alignments;
    let leaving: FxHashSet<InstanceId> = alignments
        .iter()
        .map(|alignment| alignment.instance)
        .collect();
    let mut members = editor.get(relationship)?.references("RelatedElements");
    members.retain(|member| !leaving.contains(member));
    if members.is_empty() {
        return editor.update(
            relationship,
            Node::new("IfcRelReferencedInSpatialStructure"),
        );
    }
    editor.set_list(relationship, "RelatedElements", &members)?;
    // The structure may have several such relationships, so its own id would not do.
    let seed = alignments[0].id.derive(relationship.number());
    let structure = ObjectInstance::new(seed, containment.structure);
    add_relationships(editor, LinkKind::References, structure, alignments)
}

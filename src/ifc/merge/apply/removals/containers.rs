//! Removes spatial elements, types and groups, so that nothing is left without its place.
//!
//! The model shows only some of what a container holds. One that still holds others stays, and so
//! does whatever it is in.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::{Error, Result};
use crate::ifc::edit::{Editor, remove};
use crate::ifc::export::links::{ObjectInstance, add_relationships, related_attribute};
use crate::ifc::link_kind::LinkKind;
use crate::ifc::merge::plan::RemovedObject;
use crate::ifc::merge::relationships::Relationships;
use crate::instance_id::InstanceId;
use crate::model::GlobalId;
use crate::report::Report;
use crate::warning::WarningCode;

/// The kinds of link by which things belong to a container.
const HOLDING: [LinkKind; 4] = [
    LinkKind::Aggregates,
    LinkKind::Contains,
    LinkKind::Groups,
    LinkKind::Types,
];

/// Those of them that give a product its place in the project.
const PLACING: [LinkKind; 2] = [LinkKind::Aggregates, LinkKind::Contains];

/// For each relationship, its attribute and the members that are to be in it again.
type ReturningMembers = BTreeMap<InstanceId, (&'static str, Vec<InstanceId>)>;

pub(super) fn remove_containers(
    editor: &mut Editor<'_>,
    containers: &[&RemovedObject<'_>],
    relationships: &Relationships<'_>,
    report: &mut Report,
) -> Result<()> {
    let mut leaving: FxHashSet<InstanceId> = containers.iter().map(|it| it.instance).collect();
    let mut kept = Vec::new();
    for container in containers {
        if holds_others(editor, container.instance, &leaving, relationships)? {
            kept.push(container.instance);
        }
    }
    let returning = keep_with_holders(kept, &mut leaving, editor, relationships);
    put_back(editor, returning)?;
    for container in containers
        .iter()
        .filter(|it| !leaving.contains(&it.instance))
    {
        report.warn(WarningCode::ElementKept, || {
            Error::invalid(format_args!(
                "{} stays in the file, as things outside the model belong to it",
                container.object.label()
            ))
        });
    }
    remove(editor, leaving)?;
    adopt_alignments(editor, containers, relationships)
}

/// Whether anything belongs to `container` that is not `leaving` too.
fn holds_others(
    editor: &Editor<'_>,
    container: InstanceId,
    leaving: &FxHashSet<InstanceId>,
    relationships: &Relationships<'_>,
) -> Result<bool> {
    for kind in HOLDING {
        let links = relationships.of(kind).related(container);
        for relationship in editor.present(links.map(|link| link.relationship)) {
            let members = editor
                .get(relationship)?
                .references(related_attribute(kind));
            if members.iter().any(|member| !leaving.contains(member)) {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// Takes the `kept` containers, and those that they belong to, out of `leaving`. The plan has taken
/// them out of their relationships, so this returns where they belong.
fn keep_with_holders(
    mut kept: Vec<InstanceId>,
    leaving: &mut FxHashSet<InstanceId>,
    editor: &Editor<'_>,
    relationships: &Relationships<'_>,
) -> ReturningMembers {
    let mut returning = ReturningMembers::new();
    while let Some(container) = kept.pop() {
        if !leaving.remove(&container) {
            continue;
        }
        for kind in HOLDING {
            let links = relationships.of(kind).relating(container);
            for link in links.filter(|link| !editor.is_removed(link.other)) {
                let entry = returning.entry(link.relationship);
                let (_, members) = entry.or_insert((related_attribute(kind), Vec::new()));
                members.push(container);
                kept.push(link.other);
            }
        }
    }
    returning
}

fn put_back(editor: &mut Editor<'_>, returning: ReturningMembers) -> Result<()> {
    for (relationship, (attribute, returning)) in returning {
        let mut members = editor.readable_references(relationship, attribute);
        if editor.is_removed(relationship) {
            editor.restore(relationship)?;
        }
        members.extend(returning);
        editor.set_list(relationship, attribute, &editor.present(members))?;
    }
    Ok(())
}

/// Gives the project the alignments whose only place was in one of the `containers`. An element
/// gets a new place from the model, but the model takes it that the project has every alignment.
fn adopt_alignments(
    editor: &mut Editor<'_>,
    containers: &[&RemovedObject<'_>],
    relationships: &Relationships<'_>,
) -> Result<()> {
    let mut held = Vec::new();
    for container in containers {
        for kind in PLACING {
            let links = relationships.of(kind).related(container.instance);
            held.extend(
                links
                    .map(|it| it.other)
                    .filter(|&it| editor.is_a(it, "IfcAlignment")),
            );
        }
    }
    let mut members = FxHashMap::default();
    let mut orphans = editor.present(held);
    orphans.retain(|&alignment| !has_place(editor, alignment, &mut members));
    let orphans: Vec<_> = orphans
        .iter()
        .filter_map(|&it| with_id(editor, it))
        .collect();
    let projects = editor.graph().instances_of("IfcProject");
    match projects.first().and_then(|&it| with_id(editor, it)) {
        Some(project) if !orphans.is_empty() => {
            let project = ObjectInstance::new(project.id.derive("alignments"), project.instance);
            add_relationships(editor, LinkKind::Aggregates, project, &orphans)
        }
        _ => Ok(()),
    }
}

/// `members` remembers those of each relationship that has been looked at.
fn has_place(
    editor: &Editor<'_>,
    product: InstanceId,
    members: &mut FxHashMap<InstanceId, FxHashSet<InstanceId>>,
) -> bool {
    editor.possible_referrers(product).any(|referrer| {
        let mut kinds = PLACING.into_iter();
        let kind = kinds.find(|kind| editor.is_a(referrer, kind.declaration().entity));
        kind.is_some_and(|kind| {
            let listed = || editor.readable_references(referrer, related_attribute(kind));
            let listed = members
                .entry(referrer)
                .or_insert_with(|| listed().into_iter().collect());
            listed.contains(&product)
        })
    })
}

fn with_id(editor: &Editor<'_>, instance: InstanceId) -> Option<ObjectInstance> {
    let record = editor.get(instance).ok()?;
    let id = GlobalId::decode_or_derive(record.value("GlobalId").as_str().unwrap_or_default());
    Some(ObjectInstance::new(id, instance))
}

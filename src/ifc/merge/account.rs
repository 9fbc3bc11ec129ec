//! Tells a report what a merge has done to the base.

use rustc_hash::{FxHashMap, FxHashSet};

use super::plan::set_changes;
use super::renames::renamed_sets;
use crate::error::Error;
use crate::graph::Graph;
use crate::instance_id::InstanceId;
use crate::model::baseline::SourceKind;
use crate::model::{GlobalId, Model, Object};
use crate::report::{EditedInstances, NAMED_IN_WARNING, RemovedItem, Report, removed_in_words};
use crate::step::{Edit, Edits};
use crate::warning::WarningCode;

/// `old` is the model of `graph`, and `edits` make it `new`.
pub(super) fn account_for(
    edits: &Edits,
    graph: &Graph<'_>,
    old: &Model,
    new: &Model,
    report: &mut Report,
) {
    let mut count = EditedInstances::default();
    for (id, edit) in edits.iter() {
        match edit {
            Edit::Remove => {
                count.removed += 1;
                report.removed.extend(removed_instance(graph, id));
            }
            Edit::Set { .. } if graph.document().find(id).is_some() => count.changed += 1,
            Edit::Set { .. } => count.added += 1,
        }
    }
    report.edits = Some(count);
    let objects = new.objects().map(|object| (object.global_id, object));
    let objects: FxHashMap<GlobalId, Object<'_>> = objects.collect();
    for before in old.objects() {
        if let Some(after) = objects.get(&before.global_id)
            && before.property_sets != after.property_sets
        {
            report.removed.extend(removed_properties(before, *after));
        }
    }
}

/// `None` for an instance that a user would not miss by name, such as a point or a relationship.
fn removed_instance(graph: &Graph<'_>, id: InstanceId) -> Option<RemovedItem> {
    let entity = graph.type_of(id)?;
    if !entity.is_a("IfcObjectDefinition") && !entity.is_a("IfcCoordinateReferenceSystem") {
        return None;
    }
    let record = graph.get(id).ok();
    let text = |attribute| {
        record
            .as_ref()?
            .text(attribute)
            .filter(|text| !text.is_empty())
    };
    let name = text("Name").or_else(|| text("GlobalId"));
    Some(RemovedItem {
        class: entity.name(),
        name: name.map_or_else(|| id.to_string(), str::to_owned),
        owner: None,
    })
}

fn removed_properties(before: Object<'_>, after: Object<'_>) -> Vec<RemovedItem> {
    let item = |class, name| RemovedItem {
        class,
        name,
        owner: Some(after.label()),
    };
    let changes = set_changes(before.property_sets, after.property_sets);
    let renamed = renamed_sets(&changes).into_iter();
    let renamed: FxHashSet<usize> = renamed.map(|rename| rename.removed).collect();
    let mut removed = Vec::new();
    for (index, change) in changes.iter().enumerate() {
        if !change.after.is_empty() {
            let gone = change
                .properties
                .iter()
                .filter(|it| !change.after.contains_key(*it));
            let names = gone.map(|name| format!("{}.{name}", change.name));
            removed.extend(names.map(|name| item("IfcProperty", name)));
        } else if !renamed.contains(&index) {
            removed.push(item("IfcPropertySet", change.name.to_string()));
        }
    }
    removed
}

/// A model that does not remember an earlier state of the base may be removing later work. An edit
/// of a layout removes segments as a matter of course.
pub(super) fn warn_of_unconfirmed_removals(edited: &Model, report: &mut Report) {
    let removed = report.removed.iter();
    let removed = removed.filter(|item| item.class != "IfcAlignmentSegment");
    let phrases = match edited.baseline.source {
        None | Some(SourceKind::Version1 | SourceKind::Itwin) => {
            removed_in_words(removed, NAMED_IN_WARNING)
        }
        Some(_) => Vec::new(),
    };
    if !phrases.is_empty() {
        report.warn(WarningCode::RemovedAsAbsent, || {
            Error::invalid(format_args!(
                "the model cannot tell what was added to the base after it was made, \
                 and removes all that it lacks: {}",
                phrases.join("; ")
            ))
        });
    }
}

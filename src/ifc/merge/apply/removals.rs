//! Removes layouts and objects.

use rustc_hash::FxHashSet;

use crate::error::{Error, Result};
use crate::ifc::edit::{Editor, remove};
use crate::ifc::export::links::related_attribute;
use crate::ifc::link_kind::LinkKind;
use crate::ifc::merge::base::BaseFile;
use crate::ifc::merge::plan::{Removals, RemovedObject};
use crate::ifc::merge::relationships::Relationships;
use crate::instance_id::InstanceId;
use crate::report::Report;
use crate::warning::WarningCode;

/// The kinds of link by which things belong to a container.
const HOLDING: [LinkKind; 4] = [
    LinkKind::Aggregates,
    LinkKind::Contains,
    LinkKind::Groups,
    LinkKind::Types,
];

/// `spent` are further instances to remove. The containers go last, when it is known what still
/// belongs to them.
pub(super) fn apply_removals(
    editor: &mut Editor<'_>,
    removals: &Removals<'_>,
    spent: Vec<InstanceId>,
    base: &BaseFile<'_>,
    report: &mut Report,
) -> Result<()> {
    let mut gone = spent;
    for origin in removals.layouts.iter().filter_map(|layout| layout.origin) {
        gone.extend(&origin.segments);
        gone.extend(&origin.empty);
        gone.push(origin.layout);
    }
    gone.extend(removals.linear.iter().map(|removed| removed.instance));
    remove(editor, gone)?;
    remove_containers(editor, &removals.containers, &base.relationships, report)
}

fn remove_containers(
    editor: &mut Editor<'_>,
    containers: &[RemovedObject<'_>],
    relationships: &Relationships<'_>,
    report: &mut Report,
) -> Result<()> {
    let leaving: FxHashSet<InstanceId> =
        containers.iter().map(|removed| removed.instance).collect();
    let mut unused = Vec::new();
    for container in containers {
        if holds_others(editor, container.instance, &leaving, relationships)? {
            report.warn(WarningCode::ElementKept, || {
                Error::invalid(format_args!(
                    "{} stays in the file, as things outside the model belong to it",
                    container.object.label()
                ))
            });
        } else {
            unused.push(container.instance);
        }
    }
    remove(editor, unused)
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

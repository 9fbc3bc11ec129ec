//! Gives the referents that set an alignment's stations its first nest of referents to themselves.
//!
//! Older editions nest referents with the layouts, among other referents, or not at all.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::error::Result;
use crate::ifc::edit::{Editor, NestInstance, nests_of, remove};
use crate::ifc::export::links::{LinkGroup, ObjectInstance, add_group, grouped};
use crate::ifc::link_kind::{LinkKind, LinkRole};
use crate::ifc::upgrade::objects::UpgradedObjects;
use crate::ifc::upgrade::old_file::OldFile;
use crate::instance_id::InstanceId;
use crate::model::GlobalId;

const MEMBERS: &str = "RelatedObjects";

/// The referents that an export would have one alignment nest, by rising distance.
#[derive(Default)]
struct WantedNests {
    setters: Vec<InstanceId>,
    others: Vec<InstanceId>,
}

pub(super) fn nest_referents(
    editor: &mut Editor<'_>,
    old: &OldFile<'_>,
    objects: &UpgradedObjects<'_>,
) -> Result<()> {
    // A referent has one owner, so one that a layout or a segment nests stays there.
    let owners = LinkKind::Nests.relation(old.graph);
    let mut wanted: IndexMap<GlobalId, WantedNests, FxBuildHasher> = IndexMap::default();
    for group in grouped(
        old.lowered
            .links
            .iter()
            .filter(|link| link.kind == LinkKind::Nests),
    ) {
        let alignment = objects.instance(editor, group.relating);
        let members = group
            .related
            .iter()
            .filter_map(|&id| objects.instance(editor, id));
        let nests = wanted.entry(group.relating).or_default();
        if group.role == LinkRole::Stationing {
            nests.setters = members.collect();
        } else {
            let is_free = |id: &InstanceId| {
                owners
                    .relating(*id)
                    .all(|owner| Some(owner.other) == alignment)
            };
            nests.others = members.filter(is_free).collect();
        }
    }
    let setters = wanted
        .values()
        .flat_map(|nests| &nests.setters)
        .copied()
        .collect();
    let elsewhere = wanted.iter().flat_map(|(&id, nests)| {
        let alignment = objects.instance(editor, id);
        let links = nests
            .setters
            .iter()
            .flat_map(|&setter| owners.relating(setter));
        links
            .filter(move |link| Some(link.other) != alignment)
            .map(|link| link.relationship)
    });
    for nest in editor.present(elsewhere) {
        let members = editor.get(nest)?.references(MEMBERS);
        keep_only(editor, nest, without(&members, &setters))?;
    }
    for (id, nests) in wanted {
        if let Some(alignment) = objects
            .find(editor, id)
            .filter(|_| !nests.setters.is_empty())
        {
            rearrange(editor, alignment, nests)?;
        }
    }
    Ok(())
}

/// Reuses the alignment's first two nests of nothing but referents, and empties any others of them.
fn rearrange(
    editor: &mut Editor<'_>,
    alignment: ObjectInstance,
    wanted: WantedNests,
) -> Result<()> {
    let mut others = wanted.others;
    let mut placed: FxHashSet<InstanceId> = wanted.setters.iter().chain(&others).copied().collect();
    let mut nests = nests_of(editor, alignment.instance)?;
    nests.sort_by_key(|nest| nest.relationship);
    let mut reusable = Vec::new();
    for NestInstance {
        relationship,
        members,
    } in nests
    {
        let (referents, rest): (Vec<_>, Vec<_>) = members
            .into_iter()
            .partition(|&id| editor.is_a(id, "IfcReferent"));
        if referents.is_empty() {
            continue;
        }
        others.extend(referents.into_iter().filter(|&id| placed.insert(id)));
        if rest.is_empty() {
            reusable.push(relationship);
        } else {
            keep_only(editor, relationship, rest)?;
        }
    }
    let mut reusable = reusable.into_iter();
    for (role, members) in [
        (LinkRole::Stationing, wanted.setters),
        (LinkRole::Plain, others),
    ] {
        match reusable.next() {
            Some(nest) => keep_only(editor, nest, members)?,
            None if members.is_empty() => {}
            None => add_nest(editor, alignment, role, &members)?,
        }
    }
    remove(editor, reusable)
}

fn without(members: &[InstanceId], gone: &FxHashSet<InstanceId>) -> Vec<InstanceId> {
    members
        .iter()
        .copied()
        .filter(|id| !gone.contains(id))
        .collect()
}

/// A nest that is left with no members is removed.
fn keep_only(editor: &mut Editor<'_>, nest: InstanceId, members: Vec<InstanceId>) -> Result<()> {
    if members.is_empty() {
        remove(editor, [nest])
    } else {
        editor.set_list(nest, MEMBERS, &members)
    }
}

fn add_nest(
    editor: &mut Editor<'_>,
    alignment: ObjectInstance,
    role: LinkRole,
    members: &[InstanceId],
) -> Result<()> {
    let group = LinkGroup {
        kind: LinkKind::Nests,
        role,
        relating: alignment.id,
        related: Vec::new(),
    };
    // A nest derives its id from its owner's alone, so the members need none.
    let members = members
        .iter()
        .map(|&id| ObjectInstance::new(GlobalId::default(), id));
    add_group(editor, &group, alignment, &members.collect::<Vec<_>>())
}

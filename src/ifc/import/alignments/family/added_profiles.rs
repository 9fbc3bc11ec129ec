//! Undoes what an export does where IFC asks for more than the model has: a child for each of
//! several profiles, and a level profile under a cant or a child that has none.
//!
//! Both are known by their derived ids or, once another program has renewed those, by the words
//! that the export gave them. Either is folded away only while it is as it was added.

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::graph::Entity;
use crate::ifc::extension::{self, Generated};
use crate::ifc::import::alignments::draft::{AlignmentDraft, ProfileVariant};
use crate::ifc::import::alignments::index::{AlignmentIndex, PerAlignment};
use crate::ifc::import::source::SourceFile;
use crate::ifc::link_kind::LinkKind;
use crate::instance_id::InstanceId;
use crate::model::{GlobalId, VerticalAlignment, VerticalKind, VerticalSegment};

/// A level profile ends this near its plan's end, in metres, in whatever unit it was written.
const SAME_LENGTH: f64 = 1e-6;

pub(super) fn fold_variants(drafts: &mut PerAlignment<AlignmentDraft>, source: &SourceFile<'_>) {
    let children = ChildIndex::new(drafts, source);
    let described = OnceCell::new();
    for owner in drafts.indices() {
        let level = LevelProfile::of(drafts, owner);
        for number in 0.. {
            let variant = ProfileVariant { owner, number };
            let child = children.find(&drafts[owner], variant);
            let child = child.filter(|&child| {
                !described
                    .get_or_init(|| with_properties(drafts, source))
                    .contains(&drafts[child].instance)
            });
            match child.and_then(|child| drafts.pair_mut(owner, child)) {
                Some([into, child]) if is_as_added(source, child, into, (number, level)) => {
                    fold(child, into, variant)
                }
                // An alignment may have further profiles and no main one.
                _ if number == 0 => {}
                _ => break,
            }
        }
    }
    // Only now is every level profile back with the alignment that it was added for.
    for owner in drafts.indices() {
        let level = LevelProfile::of(drafts, owner);
        drafts[owner]
            .alignment
            .main_vertical
            .take_if(|profile| level.is(profile));
    }
}

/// The alignments that have property sets.
fn with_properties(
    drafts: &PerAlignment<AlignmentDraft>,
    source: &SourceFile<'_>,
) -> FxHashSet<InstanceId> {
    let alignments: FxHashSet<InstanceId> = drafts.values().map(|draft| draft.instance).collect();
    let mut described = FxHashSet::default();
    for relationship in source.graph.instances_of("IfcRelDefinesByProperties") {
        source.for_each_reference(relationship, |id| described.extend(alignments.get(&id)));
    }
    described
}

/// The children that may have been added for profiles.
struct ChildIndex {
    by_id: FxHashMap<GlobalId, AlignmentIndex>,
    /// By their parents and object types.
    by_type: FxHashMap<(AlignmentIndex, String), AlignmentIndex>,
}

impl ChildIndex {
    fn new(drafts: &PerAlignment<AlignmentDraft>, source: &SourceFile<'_>) -> Self {
        let mut index = Self {
            by_id: FxHashMap::default(),
            by_type: FxHashMap::default(),
        };
        for (child, draft) in drafts.iter() {
            if let Some(parent) = draft.parent
                && let Ok(entity) = source.graph.get(draft.instance)
            {
                index.by_id.insert(draft.file_id, child);
                if let Some(object_type) = entity.text("ObjectType") {
                    index.by_type.insert((parent, object_type.into()), child);
                }
            }
        }
        index
    }

    fn find(&self, owner: &AlignmentDraft, variant: ProfileVariant) -> Option<AlignmentIndex> {
        let ids = Generated::Variant(variant.number).ids(owner.file_id);
        let by_id = ids.map_while(|id| self.by_id.get(&id)).last();
        // The children of an alignment that shares a plan are its siblings, so only ids tell whose.
        let key = (
            variant.owner,
            extension::profile_object_type(variant.number),
        );
        by_id.or_else(|| self.by_type.get(&key)).copied()
    }
}

/// The level profile that an export would add to one alignment.
#[derive(Clone, Copy)]
struct LevelProfile {
    id: GlobalId,
    length: f64,
}

impl LevelProfile {
    fn of(drafts: &PerAlignment<AlignmentDraft>, alignment: AlignmentIndex) -> Self {
        let draft = &drafts[alignment];
        let parent = draft.parent.filter(|_| !draft.has_own_plan());
        let plan = drafts[parent.unwrap_or(alignment)]
            .alignment
            .horizontal
            .as_ref();
        Self {
            id: Generated::Level.of(draft.file_id),
            length: plan.map_or(0.0, |plan| plan.length()),
        }
    }

    fn is(self, profile: &VerticalAlignment) -> bool {
        let is_marked = match profile.name.as_deref() {
            Some(name) => name == extension::LEVEL_NAME,
            None => profile.global_id == self.id,
        };
        let [segment] = &profile.segments[..] else {
            return false;
        };
        let mut level = VerticalSegment::new(
            VerticalKind::ConstantGradient,
            0.0,
            segment.length,
            0.0,
            [0.0; 2],
        );
        level.identity.global_id = segment.identity.global_id;
        is_marked && *segment == level && (segment.length - self.length).abs() <= SAME_LENGTH
    }
}

/// Whether `child` has no more than the profile `number` of `owner`, which may be the level one.
fn is_as_added(
    source: &SourceFile<'_>,
    child: &AlignmentDraft,
    owner: &AlignmentDraft,
    (number, level): (usize, LevelProfile),
) -> bool {
    let graph = source.graph;
    let (Some(profile), Ok(entity), Ok(whole)) = (
        &child.alignment.main_vertical,
        graph.get(child.instance),
        graph.get(owner.instance),
    ) else {
        return false;
    };
    let has_room = match number {
        0 => owner.alignment.main_vertical.is_none() && owner.alignment.cant.is_none(),
        _ => child.alignment.cant.is_none(),
    };
    let name = whole.text("Name").filter(|name| !name.is_empty());
    let label = name.map_or_else(|| owner.file_id.to_string(), str::to_owned);
    let suffix =
        extension::profile_suffix(Some(profile).filter(|profile| !level.is(profile)), number);
    // A profile that only a curve gives has no name to compare with.
    let has_lost_name = child.origin.layouts.vertical.is_none();
    has_room
        && child.variant.is_none()
        && !child.has_own_plan()
        && (extension::is_named_after(entity.text("Name"), &label, &suffix) || has_lost_name)
        && has_only_a_name(&entity, number)
        && has_only_layouts(source, child)
}

fn has_only_a_name(child: &Entity<'_>, number: usize) -> bool {
    let object_type = child.text("ObjectType");
    child.text("Description").is_none()
        && child.enumeration("PredefinedType").is_none()
        && object_type.is_none_or(|text| text == extension::profile_object_type(number))
}

/// Whether nothing is tied to a child but its parent and its layouts.
fn has_only_layouts(source: &SourceFile<'_>, child: &AlignmentDraft) -> bool {
    let id = child.instance;
    let is_bare = |kind| {
        let mut parts = source.related(kind, id);
        parts.all(|part| kind == LinkKind::Nests && source.is_a(part, "IfcLinearElement"))
            && (kind == LinkKind::Aggregates || source.relating(kind, id).next().is_none())
    };
    LinkKind::ALL.into_iter().all(is_bare)
}

fn fold(child: &mut AlignmentDraft, owner: &mut AlignmentDraft, variant: ProfileVariant) {
    let vertical = child.alignment.main_vertical.take();
    let cant = child.alignment.cant.take();
    child.variant = Some(variant);
    if variant.number == 0 {
        owner.alignment.main_vertical = vertical;
        owner.alignment.cant = cant;
    } else {
        owner.alignment.other_verticals.extend(vertical);
    }
}

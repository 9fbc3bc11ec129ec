//! buildingSMART's ALB rules for how project, alignments, layouts and segments belong together.

use rustc_hash::FxHashSet;

use crate::check::breaches::Breaches;
use crate::check::entity_names::{layout_entity, parameters_entity};
use crate::check::stated::{StatedAlignment, StatedCurve, StatedFile, StatedLayout};
use crate::instance_id::InstanceId;
use crate::model::LayoutKind::{self, Cant, Horizontal, Vertical};
use crate::model::PerLayout;

/// ALB002: an alignment aggregates only alignments, and a layout nests only its own segments.
pub(super) fn decomposition(file: &StatedFile<'_>, breaches: &mut Breaches) {
    for alignment in &file.alignments {
        for link in file.aggregates.related(alignment.entity.id()) {
            let part = link.other;
            if let Some(found) = file.type_name(part)
                && found != "IfcAlignment"
            {
                breaches.add(|| {
                    let message = format!("an alignment aggregates the {found} {part}");
                    file.error_at(link.relationship, message)
                });
            }
        }
    }
    for layout in file.layouts.values() {
        for &part in &layout.nested {
            require_segment(file, layout, part, breaches);
        }
    }
}

/// Requires `part` to be a segment with the parameters that suit `layout`.
fn require_segment(
    file: &StatedFile<'_>,
    layout: &StatedLayout<'_>,
    part: InstanceId,
    breaches: &mut Breaches,
) {
    let (found, wanted, clause) = match file.parameters(part) {
        Some(parameters) => (
            parameters.type_name(),
            parameters_entity(layout.kind),
            "whose parameters are",
        ),
        None => (
            file.type_name(part).unwrap_or_default(),
            "IfcAlignmentSegment",
            "which is",
        ),
    };
    if found != wanted {
        let kind = layout.kind.name();
        breaches.add_kind(wanted, || {
            layout.entity.error(format_args!(
                "the {kind} layout nests {part}, {clause} an {found}, not an {wanted}"
            ))
        });
    }
}

/// ALB003: an alignment nests only layouts and referents.
pub(super) fn nested_entities(file: &StatedFile<'_>, breaches: &mut Breaches) {
    let layout_entities = LayoutKind::ALL.map(layout_entity);
    for StatedAlignment { entity, .. } in &file.alignments {
        for part in file.nested(entity.id()) {
            let found = file.type_name(part).unwrap_or_default();
            if found != "IfcReferent" && !layout_entities.contains(&found) {
                breaches
                    .add(|| entity.error(format_args!("the alignment nests the {found} {part}")));
            }
        }
    }
}

/// ALB004: the project aggregates each alignment, directly or through others.
pub(super) fn in_project(file: &StatedFile<'_>, breaches: &mut Breaches) {
    let mut pending = file.graph.instances_of("IfcProject");
    let mut reached = FxHashSet::default();
    while let Some(whole) = pending.pop() {
        for link in file.aggregates.related(whole) {
            if reached.insert(link.other) {
                pending.push(link.other);
            }
        }
    }
    for StatedAlignment { entity, .. } in &file.alignments {
        if !reached.contains(&entity.id()) {
            breaches.add(|| {
                entity
                    .error("no chain of IfcRelAggregates leads from the project to this alignment")
            });
        }
    }
}

/// ALB010: an alignment with a horizontal layout nests a referent.
pub(super) fn has_referent(file: &StatedFile<'_>, breaches: &mut Breaches) {
    for alignment in &file.alignments {
        let entity = &alignment.entity;
        let mut parts = file.nested(entity.id());
        if alignment.has_layout(Horizontal) && !parts.any(|part| file.is_a(part, "IfcReferent")) {
            breaches.add(|| {
                entity.error("the alignment nests no referent, so nothing gives its start station")
            });
        }
    }
}

/// ALB021: an alignment's axis is the curve that its layouts call for.
pub(super) fn curves_suit_layouts(file: &StatedFile<'_>, breaches: &mut Breaches) {
    for alignment in file.alignments.iter().filter(|own| !own.layouts.is_empty()) {
        let layouts = PerLayout::from_fn(|kind| alignment.has_layout(kind));
        for shape in &alignment.shapes {
            let is_axis = shape.text("RepresentationIdentifier") == Some("Axis");
            for curve in file.curves_in(shape) {
                if suits_layouts(curve, layouts, is_axis) {
                    continue;
                }
                breaches.add(|| {
                    alignment.entity.error(format_args!(
                        "the alignment nests {}, but its shape is the {} {}",
                        layouts_in_words(alignment),
                        curve.entity.type_name(),
                        curve.entity.id()
                    ))
                });
            }
        }
    }
}

/// `layouts` says which kinds of layout the alignment has.
fn suits_layouts(curve: &StatedCurve<'_>, layouts: PerLayout<bool>, is_axis: bool) -> bool {
    let (has_profile, has_cant) = (layouts.vertical, layouts.cant);
    match curve.kind {
        Some(Cant) => has_profile && has_cant,
        Some(Vertical) => has_profile && !has_cant,
        Some(Horizontal) if is_axis => !has_profile && !has_cant,
        // A footprint or a polyline suits any layouts.
        _ => true,
    }
}

/// ALB030: an alignment has an `IfcLocalPlacement`.
pub(super) fn local_placement(file: &StatedFile<'_>, breaches: &mut Breaches) {
    for StatedAlignment { entity, .. } in &file.alignments {
        let placement = entity.reference("ObjectPlacement");
        match placement.and_then(|placement| file.type_name(placement)) {
            Some("IfcLocalPlacement") => {}
            Some(other) => {
                breaches
                    .add(|| entity.error(format_args!("the alignment is placed by an {other}")));
            }
            None => breaches.add(|| entity.error("the alignment has no placement")),
        }
    }
}

/// ALB031: the layouts of an alignment that has neither a parent nor a child.
pub(super) fn lone_layouts(file: &StatedFile<'_>, breaches: &mut Breaches) {
    const ALLOWED: &[&[LayoutKind]] = &[
        &[Horizontal],
        &[Horizontal, Vertical],
        &[Horizontal, Vertical, Cant],
    ];
    for alignment in &file.alignments {
        if family_role(file, alignment) == FamilyRole::Alone {
            require_layouts(file, alignment, "the alignment", ALLOWED, breaches);
        }
    }
}

/// ALB032: a parent alignment has the plan, and each child a profile that shares it.
pub(super) fn shared_layouts(file: &StatedFile<'_>, breaches: &mut Breaches) {
    const OF_PARENT: &[&[LayoutKind]] = &[&[Horizontal]];
    const OF_CHILD: &[&[LayoutKind]] = &[&[Vertical], &[Vertical, Cant]];
    for alignment in &file.alignments {
        match family_role(file, alignment) {
            FamilyRole::Alone => {}
            FamilyRole::Parent => {
                require_layouts(file, alignment, "a parent alignment", OF_PARENT, breaches);
            }
            FamilyRole::Child => {
                require_layouts(file, alignment, "a child alignment", OF_CHILD, breaches);
            }
            FamilyRole::ParentAndChild => {
                breaches.add(|| {
                    alignment
                        .entity
                        .error("a child alignment has children of its own")
                });
            }
        }
    }
}

/// How an alignment stands to others through `IfcRelAggregates`.
#[derive(PartialEq)]
enum FamilyRole {
    Alone,
    Parent,
    Child,
    ParentAndChild,
}

fn family_role(file: &StatedFile<'_>, alignment: &StatedAlignment<'_>) -> FamilyRole {
    let id = alignment.entity.id();
    let is_alignment = |other| file.is_a(other, "IfcAlignment");
    let has_parent = file
        .aggregates
        .relating(id)
        .any(|link| is_alignment(link.other));
    let has_child = file
        .aggregates
        .related(id)
        .any(|link| is_alignment(link.other));
    match (has_parent, has_child) {
        (false, false) => FamilyRole::Alone,
        (false, true) => FamilyRole::Parent,
        (true, false) => FamilyRole::Child,
        (true, true) => FamilyRole::ParentAndChild,
    }
}

/// Requires an alignment that nests anything to have one of the `allowed` sets of layouts. The
/// message calls the alignment `subject`.
fn require_layouts(
    file: &StatedFile<'_>,
    alignment: &StatedAlignment<'_>,
    subject: &str,
    allowed: &[&[LayoutKind]],
    breaches: &mut Breaches,
) {
    let mut kinds: Vec<LayoutKind> = alignment.layouts.iter().map(|(kind, _)| *kind).collect();
    kinds.sort_unstable();
    let nests_anything = file.nested(alignment.entity.id()).next().is_some();
    if nests_anything && !allowed.contains(&kinds.as_slice()) {
        breaches.add(|| {
            let layouts = layouts_in_words(alignment);
            alignment
                .entity
                .error(format_args!("{subject} nests {layouts}"))
        });
    }
}

/// "1 horizontal, 2 vertical and 0 cant layouts"
fn layouts_in_words(alignment: &StatedAlignment<'_>) -> String {
    let [horizontal, vertical, cant] =
        LayoutKind::ALL.map(|kind| alignment.layouts_of(kind).count());
    format!("{horizontal} horizontal, {vertical} vertical and {cant} cant layouts")
}

//! Removes what has no counterpart, with whatever cannot do without it, and lists all of that.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::Result;
use crate::graph::Graph;
use crate::ifc::merge::editor::Editor;
use crate::ifc::vocabulary::is_rebuilt;
use crate::instance_id::InstanceId;
use crate::report::Report;
use crate::schema::{Edition, EntityType};
use crate::step::{COMPLEX_INSTANCE, Edit, Edits};
use crate::warning::WarningCode;

fn is_current(entity: &EntityType) -> bool {
    entity.edition() == Edition::Add2
}

/// Whether it would be another shape or place if one of its references were taken out.
fn is_whole(entity: &EntityType) -> bool {
    let is_collection = ["IfcStyledItem", "IfcGeometricSet"]
        .iter()
        .any(|name| entity.is_a(name));
    [
        "IfcRepresentationItem",
        "IfcObjectPlacement",
        "IfcProfileDef",
    ]
    .iter()
    .any(|name| entity.is_a(name))
        && !is_collection
}

pub(super) fn settle(
    mut editor: Editor<'_>,
    old: &Graph<'_>,
    report: &mut Report,
) -> Result<Edits> {
    let (graph, document) = (editor.graph, editor.graph.document());
    // What only the replaced curves used goes with them, and is no loss.
    editor.remove_orphans()?;
    let (mut doomed, mut missing) = (BTreeSet::new(), BTreeSet::new());
    for slot in document.slots() {
        let number = document.id(slot);
        let is_unknown =
            graph.type_at(slot).is_none() && document.type_name(slot) != COMPLEX_INSTANCE;
        if is_unknown
            || editor
                .type_of(number)
                .is_some_and(|entity| !is_current(entity))
        {
            doomed.insert(number);
        }
        document.references(slot, |target| {
            missing.extend(document.find(target).is_none().then_some(target))
        });
    }
    missing.retain(|number| editor.uses(*number) > 0);
    report.leave_out(
        "references to instances that the file does not have",
        missing.len(),
    );
    doomed.extend(missing);

    let in_use = spread(&editor, &mut doomed, old, report);
    for (number, slot) in doomed
        .iter()
        .filter_map(|&number| Some((number, document.find(number)?)))
    {
        let entity = graph.type_at(slot);
        if in_use.contains(&number) || !entity.is_some_and(|entity| is_rebuilt(entity, None)) {
            let name = entity.map_or(document.type_name(slot), |entity| entity.name());
            report.leave_out(&format!("instances of {name}"), 1);
        }
    }
    editor.remove(doomed.iter().copied())?;
    editor.remove_orphans()?;

    let edits = editor.into_edits();
    let removed = edits
        .iter()
        .filter(|(number, edit)| **edit == Edit::Remove && !doomed.contains(number));
    for entity in removed.filter_map(|(number, _)| graph.type_of(number)) {
        // Nests are merged, and their members stay.
        let matters = entity.is_a("IfcRoot") && !entity.is_a("IfcRelNests");
        if matters
            || ["IfcStyledItem", "IfcPresentationLayerAssignment"]
                .iter()
                .any(|name| entity.is_a(name))
        {
            report.leave_out(&format!("instances of {}", entity.name()), 1);
        }
    }
    Ok(edits)
}

/// Dooms the shapes and placements that need what is doomed. Returns those that some shape or product has.
fn spread(
    editor: &Editor<'_>,
    doomed: &mut BTreeSet<InstanceId>,
    old: &Graph<'_>,
    report: &mut Report,
) -> BTreeSet<InstanceId> {
    let (mut pending, mut in_use): (Vec<InstanceId>, _) =
        (doomed.iter().copied().collect(), BTreeSet::new());
    // The references of each referrer, read once however many of them are doomed.
    let mut targets: FxHashMap<InstanceId, FxHashSet<InstanceId>> = FxHashMap::default();
    while let Some(number) = pending.pop() {
        for referrer in editor.possible_referrers(number) {
            let is_user =
                |entity: &&EntityType| is_current(entity) && !entity.is_a("IfcStyledItem");
            let Some(entity) = editor.type_of(referrer).filter(is_user) else {
                continue;
            };
            let of = |attribute| {
                editor
                    .get(referrer)
                    .map(|record| record.references(attribute))
                    .unwrap_or_default()
            };
            let all = || {
                entity
                    .attributes()
                    .iter()
                    .flat_map(|attribute| of(attribute.name))
                    .collect()
            };
            if !targets
                .entry(referrer)
                .or_insert_with(all)
                .contains(&number)
            {
                continue;
            }
            in_use.insert(number);
            let mut next = Vec::from_iter(is_whole(entity).then_some(referrer));
            if entity.is_a("IfcProduct") && of("ObjectPlacement") == [number] {
                // Without its placement, its shape would show at the origin.
                next.extend(
                    of("Representation")
                        .into_iter()
                        .filter(|shape| editor.uses(*shape) == 1),
                );
                report.warn(WarningCode::PlacementLost, || {
                    let message = format_args!(
                        "the placement {number} is lost, so the product has no place and no shape"
                    );
                    old.get(referrer)
                        .map_or_else(|error| error, |product| product.error(message))
                });
            }
            pending.extend(next.into_iter().filter(|other| doomed.insert(*other)));
        }
    }
    in_use
}

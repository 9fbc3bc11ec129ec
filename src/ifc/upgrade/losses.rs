//! Removes what has no counterpart, with whatever cannot do without it, and lists all of that.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::Result;
use crate::graph::Graph;
use crate::ifc::edit::{Editor, remove, remove_orphans};
use crate::ifc::vocabulary::is_rebuilt;
use crate::instance_id::InstanceId;
use crate::report::Report;
use crate::schema::{Edition, EntityType};
use crate::step::{COMPLEX_INSTANCE, Edit, Edits};
use crate::warning::WarningCode;

/// Returns the edits, once nothing is left that IFC4X3_ADD2 does not have.
pub(super) fn settle(
    mut editor: Editor<'_>,
    old: &Graph<'_>,
    report: &mut Report,
) -> Result<Edits> {
    // What only the replaced curves used goes with them, and is no loss.
    remove_orphans(&mut editor)?;
    let missing = missing_instances(&editor);
    report.leave_out(
        "references to instances that the file does not have",
        missing.len(),
    );
    let mut losses = Losses {
        lost: obsolete_instances(&editor).chain(missing).collect(),
        in_use: FxHashSet::default(),
    };
    losses.spread(&editor, old, report);
    let graph = editor.graph();
    losses.list(graph, report);

    remove(&mut editor, losses.lost.iter().copied())?;
    remove_orphans(&mut editor)?;
    let edits = editor.into_edits();
    losses.list_consequences(&edits, graph, report);
    Ok(edits)
}

/// The instances whose entity is unknown, or known only to older editions.
fn obsolete_instances(editor: &Editor<'_>) -> impl Iterator<Item = InstanceId> {
    let graph = editor.graph();
    let document = graph.document();
    document.slots().filter_map(move |slot| {
        let id = document.id(slot);
        let is_unknown =
            graph.type_at(slot).is_none() && document.type_name(slot) != COMPLEX_INSTANCE;
        let is_older = editor.type_of(id).is_some_and(|entity| !is_current(entity));
        (is_unknown || is_older).then_some(id)
    })
}

/// The numbers that are still referred to, though the file has no such instance.
fn missing_instances(editor: &Editor<'_>) -> BTreeSet<InstanceId> {
    let document = editor.graph().document();
    let mut missing = BTreeSet::new();
    for slot in document.slots() {
        document.references(slot, |target| {
            if document.find(target).is_none() {
                missing.insert(target);
            }
        });
    }
    missing.retain(|&id| editor.uses(id) > 0);
    missing
}

/// The instances that the upgraded file cannot have.
struct Losses {
    lost: BTreeSet<InstanceId>,
    /// Those of the lost that a current instance refers to.
    in_use: FxHashSet<InstanceId>,
}

impl Losses {
    /// Adds the shapes and placements that need what is lost.
    fn spread(&mut self, editor: &Editor<'_>, old: &Graph<'_>, report: &mut Report) {
        let mut pending: Vec<InstanceId> = self.lost.iter().copied().collect();
        // The references of each referrer are read once, however many of them are lost.
        let mut targets: FxHashMap<InstanceId, FxHashSet<InstanceId>> = FxHashMap::default();
        while let Some(id) = pending.pop() {
            for referrer in editor.possible_referrers(id) {
                let Some(entity) = editor.type_of(referrer).filter(|entity| is_user(entity)) else {
                    continue;
                };
                let own_targets = targets
                    .entry(referrer)
                    .or_insert_with(|| targets_of(editor, referrer, entity));
                if !own_targets.contains(&id) {
                    continue;
                }
                self.in_use.insert(id);
                let mut dependent = Vec::from_iter(is_indivisible(entity).then_some(referrer));
                if entity.is_a("IfcProduct")
                    && editor.readable_references(referrer, "ObjectPlacement") == [id]
                {
                    // Without its placement, the product's shape would show at the origin.
                    let shapes = editor.readable_references(referrer, "Representation");
                    dependent.extend(shapes.into_iter().filter(|&shape| editor.uses(shape) == 1));
                    warn_of_lost_placement(old, referrer, id, report);
                }
                pending.extend(
                    dependent
                        .into_iter()
                        .filter(|&other| self.lost.insert(other)),
                );
            }
        }
    }

    /// Lists the lost instances, but for the unused ones whose meaning has been rebuilt.
    fn list(&self, graph: &Graph<'_>, report: &mut Report) {
        let document = graph.document();
        for &id in &self.lost {
            let Some(slot) = document.find(id) else {
                continue;
            };
            let entity = graph.type_at(slot);
            if self.in_use.contains(&id) || !entity.is_some_and(|entity| is_rebuilt(entity, None)) {
                let name = entity.map_or(document.type_name(slot), |entity| entity.name());
                report.leave_out(&format!("instances of {name}"), 1);
            }
        }
    }

    /// Lists what else `edits` remove, where the user would miss it.
    fn list_consequences(&self, edits: &Edits, graph: &Graph<'_>, report: &mut Report) {
        for (id, edit) in edits.iter() {
            if *edit == Edit::Remove
                && !self.lost.contains(&id)
                && let Some(entity) = graph.type_of(id)
                && would_be_missed(entity)
            {
                report.leave_out(&format!("instances of {}", entity.name()), 1);
            }
        }
    }
}

fn targets_of(editor: &Editor<'_>, id: InstanceId, entity: &EntityType) -> FxHashSet<InstanceId> {
    let Ok(record) = editor.get(id) else {
        return FxHashSet::default();
    };
    let attributes = entity.attributes().iter();
    attributes
        .flat_map(|attribute| record.references(attribute.name))
        .collect()
}

fn warn_of_lost_placement(
    old: &Graph<'_>,
    product: InstanceId,
    placement: InstanceId,
    report: &mut Report,
) {
    report.warn(WarningCode::PlacementLost, || match old.get(product) {
        Ok(product) => product.error(format_args!(
            "the placement {placement} is lost, so the product has no place and no shape"
        )),
        Err(error) => error,
    });
}

fn is_current(entity: &EntityType) -> bool {
    entity.edition() == Edition::Add2
}

/// Whether a reference from this entity counts as a use. A style only decorates.
fn is_user(entity: &EntityType) -> bool {
    is_current(entity) && !entity.is_a("IfcStyledItem")
}

/// Whether an instance would be another shape or place if one of its references were taken out.
fn is_indivisible(entity: &EntityType) -> bool {
    let is_geometry = entity.is_a("IfcRepresentationItem")
        || entity.is_a("IfcObjectPlacement")
        || entity.is_a("IfcProfileDef");
    is_geometry && !entity.is_a("IfcStyledItem") && !entity.is_a("IfcGeometricSet")
}

/// Nests and the aggregations that they replace are not missed, since their members stay.
fn would_be_missed(entity: &EntityType) -> bool {
    (entity.is_a("IfcRoot") && !entity.is_a("IfcRelNests") && !entity.is_a("IfcRelAggregates"))
        || entity.is_a("IfcStyledItem")
        || entity.is_a("IfcPresentationLayerAssignment")
}

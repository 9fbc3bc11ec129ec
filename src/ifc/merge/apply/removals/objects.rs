//! Removes layouts and objects, and what hangs on them.

use rustc_hash::FxHashSet;

use super::containers::remove_containers;
use crate::error::Result;
use crate::ifc::edit::{Editor, remove};
use crate::ifc::import::{LayoutOrigin, Origins};
use crate::ifc::merge::base::BaseFile;
use crate::ifc::merge::dependants::dependants;
use crate::ifc::merge::plan::Removals;
use crate::instance_id::InstanceId;
use crate::report::Report;

/// The entities that hold things which are no part of them.
const CONTAINERS: [&str; 3] = ["IfcSpatialElement", "IfcTypeObject", "IfcGroup"];

/// The containers go last, when it is known what still belongs to them.
pub(crate) fn remove_objects(
    editor: &mut Editor<'_>,
    removals: &Removals<'_>,
    base: &BaseFile<'_>,
    report: &mut Report,
) -> Result<()> {
    let (mut products, mut containers) = (Vec::new(), Vec::new());
    for removed in removals.linear.iter().chain(&removals.containers) {
        let instance = removed.instance;
        if CONTAINERS
            .iter()
            .any(|entity| editor.is_a(instance, entity))
        {
            containers.push(removed);
        } else if editor.is_a(instance, "IfcCurve") {
            // A curve that stands in for an alignment may have sweeps along it.
            editor.remove_if_orphaned([instance]);
        } else {
            products.push(instance);
        }
    }
    let layouts = removals.layouts.iter().filter_map(|layout| layout.origin);
    let mut gone: Vec<InstanceId> = layouts.flat_map(layout_instances).collect();
    if !products.is_empty() {
        // The plan has decided on whatever the model has, and on what it adopts.
        let planned = model_instances(base.origins);
        let stays = |instance| planned.contains(&instance) || editor.is_changed(instance);
        gone.extend(dependants(base, &products, stays));
    }
    gone.extend(products);
    remove(editor, gone)?;
    remove_containers(editor, &containers, &base.relationships, report)
}

fn layout_instances(origin: &LayoutOrigin) -> impl Iterator<Item = InstanceId> {
    let segments = origin.segments.iter().chain(&origin.empty);
    segments.copied().chain([origin.layout])
}

fn model_instances(origins: &Origins) -> FxHashSet<InstanceId> {
    let layouts = origins
        .geometry
        .values()
        .flat_map(|it| it.layouts.values().flatten());
    let layouts = layouts.filter(|layout| !layout.segments.is_empty());
    let objects = origins.objects.values().copied();
    objects.chain(layouts.flat_map(layout_instances)).collect()
}

//! Decides what happens to the project and its map conversion.

use super::changes::{MapChange, ProjectChange};
use super::versions::Versions;
use crate::ifc::export::project::project_node;
use crate::ifc::merge::base::BaseFile;

pub(super) fn plan_project<'a>(
    base: &BaseFile<'_>,
    versions: &'a Versions<'a>,
) -> ProjectChange<'a> {
    let old = versions.old.network.model;
    let new = versions.new.network.model;
    let record = match base.origins.objects.get(&new.project.global_id) {
        Some(&instance) if old.project != new.project => {
            let node = project_node(&new.project).changed_from(&project_node(&old.project));
            Some((instance, node))
        }
        _ => None,
    };
    let old_crs = old.map_conversion.as_ref().map(|map| &map.crs);
    let map = match &new.map_conversion {
        map if *map == old.map_conversion => MapChange::Keep,
        Some(map) if old_crs == Some(&map.crs) => MapChange::Move(map),
        Some(map) => MapChange::Write(map),
        None => MapChange::Remove,
    };
    ProjectChange { record, map }
}

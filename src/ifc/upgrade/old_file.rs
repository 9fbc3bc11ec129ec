//! The file that is being upgraded, and what it means.

use crate::error::Result;
use crate::graph::{Entity, Graph};
use crate::ifc::axes::Axes;
use crate::ifc::edit::Editor;
use crate::ifc::export::lower::Lowered;
use crate::ifc::import::{Origins, PropertyScope, import};
use crate::model::{Model, Network};
use crate::report::Report;
use crate::step::Document;

/// The old file, read by its own edition.
pub(super) struct OldFile<'a> {
    pub(super) graph: &'a Graph<'a>,
    pub(super) network: &'a Network<'a>,
    /// What an export of the model would write.
    pub(super) lowered: &'a Lowered<'a>,
    pub(super) origins: &'a Origins,
}

/// The model, unless any part of it is unsound: what lies along such a part could not be kept in
/// its place.
pub(super) fn whole_model(
    document: &Document,
    axes: Axes,
    report: &mut Report,
) -> Result<(Model, Origins)> {
    let imported = import(document, axes, PropertyScope::GeometryOnly, report)?;
    match report.skipped.first() {
        Some(error) => Err(error.clone()),
        None => Ok(imported),
    }
}

/// The instances of an entity in the `old` file that can be read, and that `editor` still has.
pub(super) fn remaining<'g>(
    old: &'g Graph<'g>,
    editor: &Editor<'_>,
    entity: &str,
) -> Vec<Entity<'g>> {
    let mut ids = old.instances_of(entity);
    ids.retain(|&id| editor.type_of(id).is_some());
    ids.into_iter().filter_map(|id| old.get(id).ok()).collect()
}

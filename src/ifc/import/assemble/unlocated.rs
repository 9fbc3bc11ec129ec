//! Brings products that have no linear location into a model, for a job that gives them one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::leftovers::{OTHER_TYPES, UNLOCATED};
use super::links::Linker;
use crate::error::Result;
use crate::ifc::import::products::IdRegistry;
use crate::ifc::import::records::{PropertyScope, Records};
use crate::ifc::import::source::{SourceFile, with_graph};
use crate::instance_id::InstanceId;
use crate::model::{GlobalId, Model};
use crate::report::Report;
use crate::step::Document;

/// Adds `products` to the plain elements of `model`, with their properties, types and owners.
///
/// An import of `document` has given the model, its `ids` and its `report`. All three are kept in
/// step.
pub(crate) fn add_unlocated_products(
    document: &Document,
    products: &[InstanceId],
    model: &mut Model,
    ids: &mut FxHashMap<GlobalId, InstanceId>,
    report: &mut Report,
) -> Result<()> {
    let (elements, types) = (model.elements.len(), model.types.len());
    let present: FxHashSet<GlobalId> = model.objects().map(|object| object.global_id).collect();
    let absent = ids.iter().filter(|(id, _)| !present.contains(id));
    let absent = absent.map(|(_, &instance)| instance).collect();
    // The import has warned of the flaws of the file as a whole.
    with_graph(document, &mut Report::default(), |graph, told| {
        let records = Records::new(SourceFile::new(graph, told)?, PropertyScope::All, told);
        let known = IdRegistry::of(std::mem::take(ids));
        let mut linker = Linker::new(&records, known, absent, model.project.global_id, report);
        for &product in products {
            linker.link_to(product);
        }
        *ids = linker.add_linked_objects(model).into_instances();
        Ok(())
    })?;
    report.take_in(UNLOCATED, model.elements.len() - elements);
    report.take_in(OTHER_TYPES, model.types.len() - types);
    Ok(())
}

//! Which of a file's coordinate operations is that of the model.
//!
//! A file may have one for each context, and others that lead from one reference system to the next.

use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;

/// The operations that start from a context, with the model's own first: that of the context which
/// the first alignment is drawn in, and then that of the project's 3D model context.
pub(super) fn context_operations<'g>(source: &SourceFile<'g>) -> Result<Vec<Entity<'g>>> {
    let mut operations = Vec::new();
    for id in source.graph.instances_of("IfcCoordinateOperation") {
        let operation = source.graph.get(id)?;
        let from = operation.reference("SourceCRS");
        if !from.is_some_and(|from| source.is_a(from, "IfcCoordinateReferenceSystem")) {
            operations.push(operation);
        }
    }
    if operations.len() > 1 {
        let drawn_in = alignment_contexts(source).unwrap_or_default();
        let project = source.project.iter();
        let mut listed: Vec<InstanceId> = project
            .flat_map(|project| project.references("RepresentationContexts"))
            .collect();
        listed.sort_unstable();
        operations.sort_by_cached_key(|operation| {
            let context = operation.follow("SourceCRS").ok().map(whole_context);
            let has = |test: &dyn Fn(&Entity<'_>) -> bool| context.as_ref().is_some_and(test);
            let target = operation.reference("TargetCRS");
            let merits = [
                target.is_some_and(|target| source.is_a(target, "IfcProjectedCRS")),
                has(&|context| drawn_in.binary_search(&context.id()).is_ok()),
                has(&|context| listed.binary_search(&context.id()).is_ok()),
                has(&is_model_context),
            ];
            merits.map(|merit| !merit)
        });
    }
    Ok(operations)
}

/// The operation that leads on from the system `from` to a projected one.
pub(super) fn next_operation<'g>(source: &SourceFile<'g>, from: InstanceId) -> Option<Entity<'g>> {
    source
        .sound_instances("IfcCoordinateOperation")
        .find(|operation| {
            let target = operation.reference("TargetCRS");
            operation.reference("SourceCRS") == Some(from)
                && target.is_some_and(|target| source.is_a(target, "IfcProjectedCRS"))
        })
}

/// The contexts of the first alignment's representations, sorted.
fn alignment_contexts(source: &SourceFile<'_>) -> Option<Vec<InstanceId>> {
    let mut alignments = source.sound_instances("IfcAlignment");
    let shape = alignments.find_map(|alignment| alignment.follow("Representation").ok())?;
    let representations = shape.follow_all("Representations").ok()?;
    let mut contexts: Vec<InstanceId> = representations
        .iter()
        .filter_map(|representation| representation.follow("ContextOfItems").ok())
        .map(|context| whole_context(context).id())
        .collect();
    contexts.sort_unstable();
    Some(contexts)
}

/// The parent of a subcontext, and any other context itself.
fn whole_context(context: Entity<'_>) -> Entity<'_> {
    context.follow("ParentContext").unwrap_or(context)
}

fn is_model_context(context: &Entity<'_>) -> bool {
    let kind = context.text("ContextType");
    kind.is_some_and(|kind| kind.eq_ignore_ascii_case("Model"))
        && context
            .real("CoordinateSpaceDimension")
            .is_ok_and(|count| count == 3.0)
}

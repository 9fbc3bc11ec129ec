//! Rules for the contexts that shapes are given in.

use rustc_hash::FxHashSet;

use super::representations::identifier_fault;
use super::subject::{Subject, quoted, stated};
use crate::check::breaches::BreachLog;
use crate::graph::Entity;
use crate::schema::Edition;

const CONTEXT_TYPES: [&str; 3] = ["Model", "Plan", "NotDefined"];

pub(super) fn check(subject: &Subject<'_>, log: &mut BreachLog) {
    contexts_of_projects(subject, log);
    if subject.is_at_least(Edition::Ifc4) {
        subcontexts(subject, log);
    }
}

/// `GEM051`: the project or one of its libraries has a context, and each is a geometric one of a
/// standard type.
fn contexts_of_projects(subject: &Subject<'_>, log: &mut BreachLog) {
    let owner = match subject.graph.edition() {
        Edition::Ifc2x3 => "IfcProject",
        _ => "IfcContext",
    };
    let graph = subject.graph;
    let owners = graph.instances_of(owner).into_iter();
    let owners: Vec<Entity<'_>> = owners.filter_map(|id| graph.get(id).ok()).collect();
    let mut seen = FxHashSet::default();
    let ids = owners.iter();
    for id in ids.flat_map(|owner| owner.references("RepresentationContexts")) {
        if seen.insert(id)
            && let Ok(context) = graph.get(id)
            && let Some(fault) = context_fault(&context)
        {
            log.of_code("GEM051").add(|| subject.fault(id, fault));
        }
    }
    if let Some(first) = owners.first().filter(|_| seen.is_empty()) {
        let fault = "has no geometric representation context";
        log.of_code("GEM051")
            .add(|| subject.fault(first.id(), fault));
    }
}

fn context_fault(context: &Entity<'_>) -> Option<String> {
    if !context.is_a("IfcGeometricRepresentationContext") {
        return Some("is a context of the project, but not a geometric one".into());
    }
    let kind = context.text("ContextType");
    (!kind.is_some_and(|kind| CONTEXT_TYPES.contains(&kind))).then(|| {
        let kind = quoted(kind);
        format!("has its ContextType {kind}, and not 'Model', 'Plan' or 'NotDefined'")
    })
}

/// `GEM052`: each geometric context has a subcontext, and each of those a standard identifier.
fn subcontexts(subject: &Subject<'_>, log: &mut BreachLog) {
    let graph = subject.graph;
    let mut parents = FxHashSet::default();
    let ids = graph.instances_of("IfcGeometricRepresentationSubContext");
    for subcontext in ids.into_iter().filter_map(|id| graph.get(id).ok()) {
        parents.extend(subcontext.reference("ParentContext"));
        let fault = match stated(&subcontext, "ContextIdentifier") {
            Some(identifier) => identifier_fault(graph.edition(), identifier),
            None => Some("has no ContextIdentifier, such as 'Body' or 'Axis'".into()),
        };
        if let Some(fault) = fault {
            log.of_code("GEM052")
                .add_kind("identifier", || subject.fault(subcontext.id(), fault));
        }
    }
    for context in subject.instances_of_exactly("IfcGeometricRepresentationContext") {
        if !parents.contains(&context) {
            log.of_code("GEM052")
                .add(|| subject.fault(context, "has no subcontext"));
        }
    }
}

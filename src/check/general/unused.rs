//! The rule that nothing in the file is left over.

use std::num::NonZeroU32;

use super::marks::{Marks, referred};
use super::subject::Subject;
use crate::check::breaches::BreachLog;
use crate::graph::{Entity, Graph};
use crate::step::Slot;

/// The entities that nothing refers to, because they refer to what they add to. Each has the
/// attribute that does so, or `None` if it is a relationship, of which either side does.
#[rustfmt::skip]
const ATTACHMENTS: [(&str, Option<&str>); 16] = [
    ("IfcCoordinateOperation", Some("SourceCRS")),
    ("IfcGeometricRepresentationSubContext", Some("ParentContext")),
    ("IfcIndexedColourMap", Some("MappedTo")),
    ("IfcIndexedTextureMap", Some("MappedTo")),
    ("IfcMaterialDefinitionRepresentation", Some("RepresentedMaterial")),
    ("IfcMaterialProperties", Some("Material")),
    ("IfcPresentationLayerAssignment", Some("AssignedItems")),
    ("IfcProfileProperties", Some("ProfileDefinition")),
    ("IfcShapeAspect", Some("PartOfProductDefinitionShape")),
    ("IfcStyledItem", Some("Item")),
    ("IfcWellKnownText", Some("CoordinateReferenceSystem")),
    ("IfcResourceLevelRelationship", None),
    // In IFC2X3 these have no common supertype.
    ("IfcApprovalRelationship", None),
    ("IfcDocumentInformationRelationship", None),
    ("IfcOrganizationRelationship", None),
    ("IfcPropertyDependencyRelationship", None),
];

/// What an instance does in the search, which its entity decides.
#[derive(Clone, Copy, PartialEq, Eq)]
enum SearchRole {
    /// It has a GlobalId, or is of an unknown entity that may have one.
    Root,
    Resource,
    /// A relationship between resources, which gives neither of them a use.
    DeadEnd,
}

/// The attachments of the instances that have any, as sorted pairs of host and attachment.
struct Attachments {
    pairs: Vec<(Slot, Slot)>,
    is_host: Vec<bool>,
}

/// `IFC106`: each resource is reached from an instance that has a GlobalId.
pub(super) fn resources(subject: &Subject<'_>, log: &mut BreachLog) {
    let document = subject.graph.document();
    let (roles, roots) = roles_and_roots(subject.graph);
    let attachments = Attachments::read(subject);
    let used = Marks::new(document);
    used.flood(roots, NonZeroU32::MIN, &|slot, found| {
        if roles[document.type_index(slot)] != Some(SearchRole::DeadEnd) {
            referred(document, slot, &mut *found);
            attachments.of(slot).for_each(found);
        }
    });
    for slot in document.slots().filter(|&slot| used.get(slot).is_none()) {
        let fault = "is not used by any object, type or relationship";
        log.of_code("IFC106")
            .add_kind(document.type_index(slot), || {
                subject.fault(document.id(slot), fault)
            });
    }
}

/// The role of each of the document's type names, and the instances that are roots.
fn roles_and_roots(graph: &Graph<'_>) -> (Vec<Option<SearchRole>>, Vec<Slot>) {
    let document = graph.document();
    let mut roles = vec![None; document.type_names().len()];
    let mut roots = Vec::new();
    for slot in document.slots() {
        let role = roles[document.type_index(slot)].get_or_insert_with(|| role_of(graph, slot));
        if *role == SearchRole::Root {
            roots.push(slot);
        }
    }
    (roles, roots)
}

fn role_of(graph: &Graph<'_>, slot: Slot) -> SearchRole {
    match graph.type_at(slot) {
        Some(entity) if entity.is_a("IfcResourceLevelRelationship") => SearchRole::DeadEnd,
        Some(entity) if !entity.is_a("IfcRoot") => SearchRole::Resource,
        _ => SearchRole::Root,
    }
}

impl Attachments {
    fn read(subject: &Subject<'_>) -> Self {
        let graph = subject.graph;
        let mut pairs = Vec::new();
        for (entity, attribute) in ATTACHMENTS {
            let ids = graph.instances_of(entity).into_iter();
            for attachment in ids.filter_map(|id| graph.get(id).ok()) {
                add_hosts(graph, &attachment, attribute, &mut pairs);
            }
        }
        pairs.sort_unstable();
        let mut is_host = vec![false; graph.document().len()];
        for (host, _) in &pairs {
            is_host[host.index()] = true;
        }
        Self { pairs, is_host }
    }

    fn of(&self, host: Slot) -> impl Iterator<Item = Slot> {
        let first = match self.is_host[host.index()] {
            true => self.pairs.partition_point(|&(other, _)| other < host),
            false => self.pairs.len(),
        };
        let pairs = self.pairs[first..].iter();
        let of_host = pairs.take_while(move |&&(other, _)| other == host);
        of_host.map(|&(_, attachment)| attachment)
    }
}

/// A host counts only if its entity has an inverse attribute that leads back to the attachment.
fn add_hosts(
    graph: &Graph<'_>,
    attachment: &Entity<'_>,
    only: Option<&str>,
    pairs: &mut Vec<(Slot, Slot)>,
) {
    let document = graph.document();
    let (Some(entity), Some(slot)) = (attachment.entity_type(), document.find(attachment.id()))
    else {
        return;
    };
    let names = entity.attributes().iter().map(|attribute| attribute.name);
    for name in names.filter(|&name| only.is_none_or(|only| only == name)) {
        let hosts = attachment.references(name);
        for host in hosts.filter_map(|id| document.find(id)) {
            let inverses = graph.type_at(host).map_or(&[][..], |host| host.inverses());
            let mut inverses = inverses.iter();
            if inverses.any(|inverse| inverse.attribute == name && entity.is_a(inverse.entity)) {
                pairs.push((host, slot));
            }
        }
    }
}

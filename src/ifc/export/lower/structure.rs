//! The links from objects to their sources and parents, once all the objects are there.

use super::lowered::Lowered;
use super::object::LoweredObject;
use crate::error::Result;
use crate::ifc::extension::{self, Generated};
use crate::ifc::link_kind::LinkKind;
use crate::model::{GlobalId, Model, Property};

/// Ties each alignment to the railway, road or other element that provides it.
pub(super) fn link_sources(lowered: &mut Lowered<'_>, model: &Model) {
    for alignment in &model.alignments {
        let Some(source) = alignment.linear_element_source else {
            continue;
        };
        let kind = if lowered.is_a(source, "IfcSpatialElement") {
            LinkKind::References
        } else {
            LinkKind::Assigns
        };
        lowered.link(kind, source, alignment.global_id);
    }
}

/// Gives every element its place in the spatial structure.
pub(super) fn link_parents(lowered: &mut Lowered<'_>, model: &Model) -> Result<()> {
    for element in &model.elements {
        link_parent(lowered, element.global_id, element.parent)?;
    }
    for element in &model.located_elements {
        link_parent(lowered, element.global_id, element.parent)?;
    }
    Ok(())
}

/// The ways in which an entity can be part of the structure.
#[derive(Clone, Copy)]
enum StructuralRole {
    Spatial,
    /// An opening or the like, which this kind of link ties to its element.
    Feature(LinkKind),
    Element,
    Annotation,
    Other,
}

impl StructuralRole {
    fn of(lowered: &Lowered<'_>, id: GlobalId) -> Self {
        if lowered.is_a(id, "IfcSpatialElement") {
            Self::Spatial
        } else if lowered.is_a(id, "IfcElement") {
            let mut features = LinkKind::FEATURES.into_iter();
            match features.find(|(_, entity)| lowered.is_a(id, entity)) {
                Some((kind, _)) => Self::Feature(kind),
                None => Self::Element,
            }
        } else if lowered.is_a(id, "IfcAnnotation") {
            Self::Annotation
        } else {
            Self::Other
        }
    }

    /// The link that IFC allows from a parent with the role `parent`.
    fn link_from(self, parent: Self) -> Option<LinkKind> {
        match (parent, self) {
            (Self::Spatial, Self::Spatial) => Some(LinkKind::Aggregates),
            (Self::Spatial, Self::Element | Self::Annotation) => Some(LinkKind::Contains),
            (Self::Element | Self::Feature(_), Self::Element) => Some(LinkKind::Aggregates),
            (Self::Element | Self::Feature(_), Self::Feature(kind)) => Some(kind),
            _ => None,
        }
    }
}

/// Ties an element to its parent. Where it has none, or IFC allows no link between the two, the
/// element goes into the project or a generated site.
fn link_parent(lowered: &mut Lowered<'_>, id: GlobalId, parent: Option<GlobalId>) -> Result<()> {
    let role = StructuralRole::of(lowered, id);
    if let Some(parent) = parent {
        if let Some(kind) = role.link_from(StructuralRole::of(lowered, parent)) {
            lowered.link(kind, parent, id);
            return Ok(());
        }
        name_parent(lowered, id, parent);
    }
    match role {
        StructuralRole::Spatial => lowered.link(LinkKind::Aggregates, lowered.project, id),
        StructuralRole::Element | StructuralRole::Annotation => {
            let site = generated_site(lowered)?;
            lowered.link(LinkKind::Contains, site, id);
        }
        StructuralRole::Feature(_) | StructuralRole::Other => {}
    }
    Ok(())
}

/// Names the parent in our own property set, and marks a parent that an import would pass over.
fn name_parent(lowered: &mut Lowered<'_>, id: GlobalId, parent: GlobalId) {
    lowered.objects[&id].extend(extension::PARENT, Property::label(&parent.to_string()));
    let parent = &mut lowered.objects[&parent];
    if !parent.has_geometry() {
        parent.extend(extension::BIS_CLASS, Property::label(extension::OWNER));
    }
}

/// The site for elements that have no container. The first of them adds it.
fn generated_site(lowered: &mut Lowered<'_>) -> Result<GlobalId> {
    let site = Generated::Site.of(lowered.project);
    if !lowered.contains(site) {
        lowered.add(LoweredObject::generated(
            site,
            "IfcSite",
            extension::SITE_NAME.into(),
        )?)?;
        lowered.link(LinkKind::Aggregates, lowered.project, site);
    }
    Ok(site)
}

//! The marker: a simple shape that stands in for a product's own, and how a file shows it.
//!
//! It is a three-sided post that stands on the product's origin and points along its x axis. A file
//! has it once, as a representation map. A product has the marker while that map, as it was
//! written, is all that the product shows. Once another program has changed it, it is a shape like
//! any other.

use glam::DVec2;
use memchr::memmem;
use rustc_hash::FxHashSet;

use crate::graph::{Entity, Graph};
use crate::ifc::extension::{MARKER_CORNERS, MARKER_HEIGHT, MARKER_SECTION};
use crate::instance_id::InstanceId;
use crate::model::MILLIMETRE;

/// The representation maps of a file that hold the marker.
pub(crate) struct MarkerMaps(FxHashSet<InstanceId>);

impl MarkerMaps {
    /// `unit` is the size in metres of the file's unit.
    pub(crate) fn find(graph: &Graph<'_>, unit: f64) -> Self {
        // Few files have a marker, and the others are spared the parsing of their shapes.
        let document = graph.document();
        let name = memmem::Finder::new(MARKER_SECTION);
        let sections = graph.instances_of("IfcArbitraryClosedProfileDef");
        let mut slots = sections.into_iter().filter_map(|id| document.find(id));
        if !slots.any(|slot| name.find(document.text(slot)).is_some()) {
            return Self(FxHashSet::default());
        }
        let maps = graph.instances_of("IfcRepresentationMap").into_iter();
        let holds_post =
            |map: &InstanceId| solid_of(graph, *map).is_some_and(|solid| is_post(&solid, unit));
        Self(maps.filter(holds_post).collect())
    }

    /// How many solids of the file are markers.
    pub(crate) fn count(&self) -> usize {
        self.0.len()
    }

    /// The map that further markers are to share.
    pub(crate) fn first(&self) -> Option<InstanceId> {
        self.0.iter().min().copied()
    }

    /// Whether `product` shows the marker, and nothing else.
    pub(crate) fn is_shown_by(&self, graph: &Graph<'_>, product: InstanceId) -> bool {
        !self.0.is_empty() && mapped_by(graph, product).is_some_and(|map| self.0.contains(&map))
    }
}

/// The member of a list that has just one.
fn only<'g>(owner: &Entity<'g>, attribute: &str) -> Option<Entity<'g>> {
    let [member] = owner.follow_all(attribute).ok()?.try_into().ok()?;
    Some(member)
}

fn solid_of<'g>(graph: &'g Graph<'_>, map: InstanceId) -> Option<Entity<'g>> {
    only(
        &graph.get(map).ok()?.follow("MappedRepresentation").ok()?,
        "Items",
    )
}

fn is_post(solid: &Entity<'_>, unit: f64) -> bool {
    let is_near = |length: f64, metres: f64| (length * unit - metres).abs() <= MILLIMETRE;
    let is_corner = |(point, corner): (&Entity<'_>, DVec2)| {
        let point = point.reals("Coordinates").unwrap_or_default();
        matches!(point[..], [x, y] if is_near(x, corner.x) && is_near(y, corner.y))
    };
    let outline = outline(solid).unwrap_or_default();
    solid
        .real("Depth")
        .is_ok_and(|depth| is_near(depth, MARKER_HEIGHT))
        && outline.len() == MARKER_CORNERS.len() + 1
        && outline.iter().zip(MARKER_CORNERS).all(is_corner)
}

/// The points of a solid's cross-section, if that has the marker's name.
fn outline<'g>(solid: &Entity<'g>) -> Option<Vec<Entity<'g>>> {
    let section = solid.follow("SweptArea").ok()?;
    section
        .text("ProfileName")
        .filter(|name| *name == MARKER_SECTION)?;
    section.follow("OuterCurve").ok()?.follow_all("Points").ok()
}

/// The map that is all that `product` shows, if it is neither shifted, turned nor scaled.
fn mapped_by(graph: &Graph<'_>, product: InstanceId) -> Option<InstanceId> {
    let shape = graph.get(product).ok()?.follow("Representation").ok()?;
    let item = only(&only(&shape, "Representations")?, "Items")?;
    let target = item.follow("MappingTarget").ok()?;
    let origin = target
        .follow("LocalOrigin")
        .ok()?
        .reals("Coordinates")
        .ok()?;
    let is_plain = origin.iter().all(|coordinate| *coordinate == 0.0)
        && ["Axis1", "Axis2", "Axis3"]
            .iter()
            .all(|axis| target.reference(axis).is_none())
        && ["Scale", "Scale2", "Scale3"]
            .iter()
            .all(|scale| target.real(scale).unwrap_or(1.0) == 1.0);
    item.reference("MappingSource").filter(|_| is_plain)
}

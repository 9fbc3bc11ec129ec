//! Linear placements as a file states them.
//!
//! The Product Linear Placement template leads from a placement, through its distance expression,
//! to a curve. Each placement is followed along that path once, and the attributes that lead
//! elsewhere are kept for the rules to report.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::graph::{Entity, Graph};
use crate::instance_id::InstanceId;
use crate::step::Value;
use crate::threads::Spread;

/// Fewer instances than this are parsed sooner than they are handed to another thread.
const MIN_PER_THREAD: usize = 256;

/// An `IfcLinearPlacement` of any edition.
pub(super) struct StatedPlacement {
    pub(super) id: InstanceId,
    /// The first product with this placement.
    pub(super) product: Option<InstanceId>,
    /// Whether PlacementRelTo is set, or the edition has no place for a parent placement.
    pub(super) has_relative_to: bool,
    /// Whether CartesianPosition is set.
    pub(super) has_position: bool,
    /// The curve that the distance is measured along, if the links lead to one.
    pub(super) curve: Option<InstanceId>,
    pub(super) broken_links: Vec<BrokenLink>,
}

/// What an attribute of the template leads to. Each has a rule of its own.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ReferenceRole {
    RelativeTo,
    Distance,
    Orientation,
    Curve,
}

/// An attribute that does not lead where the template has it lead.
pub(super) struct BrokenLink {
    pub(super) role: ReferenceRole,
    /// The instance that has the attribute.
    pub(super) owner: InstanceId,
    pub(super) attribute: &'static str,
    /// The entity that the template asks for.
    pub(super) wanted: &'static str,
    /// The instance that the attribute refers to, if it is a reference.
    pub(super) found: Option<InstanceId>,
}

/// Every linear placement whose record can be parsed.
pub(super) fn linear_placements<'g>(graph: &'g Graph<'g>) -> Vec<StatedPlacement> {
    let mut placements: Vec<_> = in_parallel(graph, "IfcLinearPlacement")
        .filter_map(|id| Some(read_placement(graph, &graph.get(id).ok()?)))
        .collect();
    if !placements.is_empty() {
        let products = first_product_by_placement(graph);
        for placement in &mut placements {
            placement.product = products.get(&placement.id).copied();
        }
    }
    placements
}

fn in_parallel(graph: &Graph<'_>, entity: &str) -> impl ParallelIterator<Item = InstanceId> {
    let instances = graph.instances_of(entity);
    instances.into_par_iter().spread(MIN_PER_THREAD)
}

fn first_product_by_placement(graph: &Graph<'_>) -> FxHashMap<InstanceId, InstanceId> {
    let pairs: Vec<_> = in_parallel(graph, "IfcProduct")
        .filter_map(|product| {
            let placement = graph.get(product).ok()?.reference("ObjectPlacement")?;
            Some((placement, product))
        })
        .collect();
    // A later pair replaces an earlier one.
    pairs.into_iter().rev().collect()
}

fn read_placement<'g>(graph: &'g Graph<'g>, placement: &Entity<'g>) -> StatedPlacement {
    let mut links = LinkFollower {
        graph,
        broken: Vec::new(),
    };
    // IFC4X1 keeps the curve in PlacementRelTo.
    let is_ifc4x1 =
        declares(placement, "Distance") && !declares(placement, "PlacementMeasuredAlong");
    if !is_ifc4x1 {
        links.follow(
            ReferenceRole::RelativeTo,
            placement,
            "PlacementRelTo",
            "IfcObjectPlacement",
        );
    }
    let curve = if declares(placement, "RelativePlacement") {
        links.curve_of_current_form(placement)
    } else if is_ifc4x1 {
        links.curve_of_older_form(placement, "PlacementRelTo")
    } else {
        links.curve_of_older_form(placement, "PlacementMeasuredAlong")
    };
    StatedPlacement {
        id: placement.id(),
        product: None,
        has_relative_to: is_ifc4x1 || placement.reference("PlacementRelTo").is_some(),
        has_position: placement.reference("CartesianPosition").is_some(),
        curve,
        broken_links: links.broken,
    }
}

/// Whether the instance's entity has this attribute in the file's edition.
fn declares(instance: &Entity<'_>, attribute: &str) -> bool {
    let entity = instance.entity_type();
    entity.is_some_and(|known| known.position(attribute).is_some())
}

/// Follows the links of one placement, and notes those that are broken.
struct LinkFollower<'g> {
    graph: &'g Graph<'g>,
    broken: Vec<BrokenLink>,
}

impl LinkFollower<'_> {
    /// The form of IFC 4.3, whose axes have a point on the curve as their location.
    fn curve_of_current_form(&mut self, placement: &Entity<'_>) -> Option<InstanceId> {
        use ReferenceRole::{Curve, Distance, Orientation};
        let axes = self.follow(
            Distance,
            placement,
            "RelativePlacement",
            "IfcAxis2PlacementLinear",
        )?;
        let axes = self.graph.get(axes).ok()?;
        self.follow(Orientation, &axes, "Axis", "IfcDirection");
        self.follow(Orientation, &axes, "RefDirection", "IfcDirection");
        let point = self.follow(Distance, &axes, "Location", "IfcPointByDistanceExpression")?;
        let point = self.graph.get(point).ok()?;
        self.follow(Curve, &point, "BasisCurve", "IfcCurve")
    }

    /// The form of the older editions, whose placement has distance, orientation and curve itself.
    fn curve_of_older_form(
        &mut self,
        placement: &Entity<'_>,
        curve_attribute: &'static str,
    ) -> Option<InstanceId> {
        use ReferenceRole::{Curve, Distance, Orientation};
        self.follow(Distance, placement, "Distance", "IfcDistanceExpression");
        self.follow(
            Orientation,
            placement,
            "Orientation",
            "IfcOrientationExpression",
        );
        self.follow(Curve, placement, curve_attribute, "IfcCurve")
    }

    /// The instance that `attribute` of `owner` refers to, if it is of the `wanted` entity.
    fn follow(
        &mut self,
        role: ReferenceRole,
        owner: &Entity<'_>,
        attribute: &'static str,
        wanted: &'static str,
    ) -> Option<InstanceId> {
        let found = owner.reference(attribute);
        let entity = found.and_then(|id| self.graph.type_of(id));
        if entity.is_some_and(|entity| entity.is_a(wanted)) {
            return found;
        }
        let is_optional = matches!(role, ReferenceRole::RelativeTo | ReferenceRole::Orientation);
        if !(is_optional && *owner.value(attribute) == Value::Unset) {
            self.broken.push(BrokenLink {
                role,
                owner: owner.id(),
                attribute,
                wanted,
                found,
            });
        }
        None
    }
}

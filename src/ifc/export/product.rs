//! The record of one object, and its linear placement.

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::layouts::ShapeInstances;
use super::lower::{Lowered, Product, Spot};
use super::node::{Item, Node};
use crate::error::{Error, Result};
use crate::ifc::units::FileUnits;
use crate::instance_id::InstanceId;
use crate::model::{GlobalId, Orientation};

impl Product<'_> {
    pub(crate) fn label(&self) -> String {
        format!(
            "{} {}",
            self.entity.name(),
            self.name
                .as_ref()
                .map_or_else(|| self.id.to_string(), |name| format!("'{name}'"))
        )
    }

    /// Whether [`Self::node`] is the same for both.
    pub(crate) fn has_same_record(&self, other: &Product<'_>) -> bool {
        (
            self.entity.name(),
            &self.name,
            self.description,
            &self.predefined_type,
            &self.object_type,
            self.tag,
        ) == (
            other.entity.name(),
            &other.name,
            other.description,
            &other.predefined_type,
            &other.object_type,
            other.tag,
        )
    }

    /// Without its placement and shape.
    pub(crate) fn node(&self) -> Node {
        let has = |attribute| self.entity.position(attribute).is_some();
        let is_type = self.entity.is_a("IfcTypeObject");
        let name = self
            .name
            .as_deref()
            .map(str::to_owned)
            .or_else(|| is_type.then(|| self.id.to_string()));
        let object_type = if is_type { "ElementType" } else { "ObjectType" };
        Node::rooted(self.entity.name(), self.id)
            .with("Name", name.as_deref())
            .with("Description", self.description)
            .with(
                object_type,
                self.object_type.as_deref().filter(|_| has(object_type)),
            )
            .with("Tag", self.tag.filter(|_| has("Tag")))
            .with(
                "PredefinedType",
                self.predefined_type.clone().map(Item::choice),
            )
    }
}

impl Spot {
    /// Whether the two differ at most in what follows from their alignment's shape.
    pub(crate) fn is_same_location(&self, other: &Self) -> bool {
        Self {
            frame: other.frame,
            ..*self
        } == *other
    }

    /// The Product Linear Placement template. `cartesian_axes` is for a file that has that habit.
    pub(crate) fn placement(
        &self,
        lowered: &Lowered<'_>,
        shapes: &FxHashMap<GlobalId, ShapeInstances>,
        units: &FileUnits,
        cartesian_axes: bool,
    ) -> Result<Node> {
        let (owner, level) = lowered.curve_of(self.along, self.basis);
        let missing = || Error::invalid("its alignment has no curve to be placed on");
        let shape = shapes.get(&owner).ok_or_else(missing)?;
        let point = point_by_distance(
            shape.curves[level].ok_or_else(missing)?,
            self.distance,
            self.offsets,
            units.length,
        );
        let axes = if cartesian_axes {
            self.frame.matrix3
        } else {
            self.orientation.matrix()
        };
        let direction = |axis: DVec3| {
            (self.orientation != Orientation::default()).then(|| Node::direction(&axis.to_array()))
        };
        let relative = Node::new("IfcAxis2PlacementLinear").with("Location", point);
        Ok(Node::new("IfcLinearPlacement")
            .with("PlacementRelTo", shape.placement.map(Item::reference))
            .with(
                "RelativePlacement",
                relative
                    .with("Axis", direction(axes.z_axis))
                    .with("RefDirection", direction(axes.x_axis)),
            )
            .with(
                "CartesianPosition",
                Node::placement_3d(&self.frame, units.length),
            ))
    }
}

/// The offsets are along, to the left and up. `unit` is the size in metres of the file's unit.
pub(crate) fn point_by_distance(
    curve: InstanceId,
    distance: f64,
    offsets: DVec3,
    unit: f64,
) -> Node {
    let offset = |metres: f64| (metres != 0.0).then_some(metres / unit);
    Node::new("IfcPointByDistanceExpression")
        .with("DistanceAlong", Item::Measure(distance / unit))
        .with("OffsetLateral", offset(offsets.y))
        .with("OffsetVertical", offset(offsets.z))
        .with("OffsetLongitudinal", offset(offsets.x))
        .with("BasisCurve", Item::reference(curve))
}

//! Local and linear placements.

use glam::{DAffine3, DVec3};

use super::lower::{CurveKey, LinearLocation};
use super::node::{Item, Node};
use super::shape_instances::ShapesByObject;
use crate::error::{Error, Result};
use crate::ifc::axes::Axes;
use crate::ifc::units::FileUnits;
use crate::instance_id::InstanceId;
use crate::model::Orientation;

/// A smaller roll, in radians, is rounding.
const UPRIGHT: f64 = 1e-9;

/// What the Axis and RefDirection of a linear placement are measured against.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AxesForm {
    /// The curve's frame, as the standard has it.
    Relative,
    /// The alignment's coordinates, as many programs write and read them.
    Cartesian,
}

impl AxesForm {
    /// The form that the user has asked for, or `otherwise` if `axes` leaves it open.
    pub(crate) fn chosen(axes: Axes, otherwise: Self) -> Self {
        match axes {
            Axes::Auto => otherwise,
            Axes::Curve => Self::Relative,
            Axes::Cartesian => Self::Cartesian,
        }
    }
}

/// A placement in the project's coordinates. `unit` is the size in metres of the file's unit.
pub(crate) fn local_placement(world: &DAffine3, unit: f64) -> Node {
    Node::new("IfcLocalPlacement")
        .with("PlacementRelTo", Item::UNSET)
        .with("RelativePlacement", Node::placement_3d(world, unit))
}

/// The Product Linear Placement template, for a location on `curve`.
pub(crate) fn linear_placement(
    location: &LinearLocation,
    curve: CurveKey,
    shapes: &ShapesByObject,
    units: &FileUnits,
    form: AxesForm,
) -> Result<Node> {
    let missing = || Error::invalid("its alignment has no curve to be placed on");
    let shape = shapes.get(&curve.object).ok_or_else(missing)?;
    let basis = shape.curves[curve.kind].ok_or_else(missing)?;
    let point = point_by_distance(basis, location.distance, location.offsets, units.length);
    let cached = Node::placement_3d(&location.frame, units.length);
    Ok(Node::new("IfcLinearPlacement")
        .with("PlacementRelTo", shape.placement.map(Item::reference))
        .with("RelativePlacement", axis_placement(point, location, form))
        .with("CartesianPosition", cached))
}

/// A product that faces along its curve needs no axes. Programs that read them as cartesian leave
/// the roll out of the default, so for those one that leans with the cant has them too.
fn axis_placement(point: Node, location: &LinearLocation, form: AxesForm) -> Node {
    let axes = match form {
        AxesForm::Relative => location.orientation.matrix(),
        AxesForm::Cartesian => location.frame.matrix3,
    };
    let is_turned = location.orientation != Orientation::default();
    let leans = form == AxesForm::Cartesian && axes.y_axis.z.abs() > UPRIGHT;
    let direction = |axis: DVec3| (is_turned || leans).then(|| Node::direction(&axis.to_array()));
    Node::new("IfcAxis2PlacementLinear")
        .with("Location", point)
        .with("Axis", direction(axes.z_axis))
        .with("RefDirection", direction(axes.x_axis))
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

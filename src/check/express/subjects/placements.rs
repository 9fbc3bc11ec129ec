//! Points, directions, placements, grid axes and transformations.

use glam::DVec3;

use crate::check::express::demand::LinkDemand::UsedOnce;
use crate::check::express::demand::RecordDemand::{Dimension, Is, Other, Together, Within};
use crate::check::express::demand::{LinkRow, RecordDemand, RecordRow};
use crate::check::express::dimension::{dimension, has_no_dimension};
use crate::check::express::patterns::is_within;
use crate::check::express::peer::Peer;
use crate::check::express::record::JudgedRecord;
use crate::check::express::sizes::AllowedRange::{AtLeast, Positive};
use crate::text::counted;

const CARTESIAN_LOCATION: RecordDemand = Is("Location", &["IfcCartesianPoint"]);

const AXES_SPAN_A_PLANE: RecordDemand = Other(
    axes_span_a_plane,
    "Axis and RefDirection are not parallel.",
    "let Axis point up, and RefDirection along the local x axis",
);

const POSITIVE_Y_SCALE: RecordDemand = Other(
    |operator| scale_is_positive(operator, "Scale2"),
    "The scale along y is greater than 0.",
    "mirror with the axes, and not with the scale",
);

pub(super) const ROWS: &[RecordRow] = &[
    ("IfcAxis1Placement.AxisIs3D", Dimension("Axis", 3)),
    ("IfcAxis1Placement.LocationIs3D", Dimension("Location", 3)),
    ("IfcAxis1Placement.LocationIsCP", CARTESIAN_LOCATION),
    ("IfcAxis2Placement2D.LocationIs2D", Dimension("Location", 2)),
    ("IfcAxis2Placement2D.LocationIsCP", CARTESIAN_LOCATION),
    (
        "IfcAxis2Placement2D.RefDirIs2D",
        Dimension("RefDirection", 2),
    ),
    (
        "IfcAxis2Placement3D.AxisAndRefDirProvision",
        Together("Axis", "RefDirection"),
    ),
    ("IfcAxis2Placement3D.AxisIs3D", Dimension("Axis", 3)),
    (
        "IfcAxis2Placement3D.AxisToRefDirPosition",
        AXES_SPAN_A_PLANE,
    ),
    ("IfcAxis2Placement3D.LocationIs3D", Dimension("Location", 3)),
    ("IfcAxis2Placement3D.LocationIsCP", CARTESIAN_LOCATION),
    (
        "IfcAxis2Placement3D.RefDirIs3D",
        Dimension("RefDirection", 3),
    ),
    (
        "IfcAxis2PlacementLinear.WR1",
        Is("Location", &["IfcPointByDistanceExpression"]),
    ),
    ("IfcAxis2PlacementLinear.WR2", AXES_SPAN_A_PLANE),
    (
        "IfcCartesianPoint.CP2Dor3D",
        Other(
            has_two_coordinates,
            "A point has two or three coordinates.",
            "add the missing coordinates",
        ),
    ),
    (
        "IfcCartesianTransformationOperator.ScaleGreaterZero",
        Within("Scale", Positive),
    ),
    (
        "IfcCartesianTransformationOperator2D.Axis1Is2D",
        Dimension("Axis1", 2),
    ),
    (
        "IfcCartesianTransformationOperator2D.Axis2Is2D",
        Dimension("Axis2", 2),
    ),
    (
        "IfcCartesianTransformationOperator2D.DimEqual2",
        Dimension("LocalOrigin", 2),
    ),
    (
        "IfcCartesianTransformationOperator2DnonUniform.Scale2GreaterZero",
        POSITIVE_Y_SCALE,
    ),
    (
        "IfcCartesianTransformationOperator3D.Axis1Is3D",
        Dimension("Axis1", 3),
    ),
    (
        "IfcCartesianTransformationOperator3D.Axis2Is3D",
        Dimension("Axis2", 3),
    ),
    (
        "IfcCartesianTransformationOperator3D.Axis3Is3D",
        Dimension("Axis3", 3),
    ),
    (
        "IfcCartesianTransformationOperator3D.DimIs3D",
        Dimension("LocalOrigin", 3),
    ),
    (
        "IfcCartesianTransformationOperator3DnonUniform.Scale2GreaterZero",
        POSITIVE_Y_SCALE,
    ),
    (
        "IfcCartesianTransformationOperator3DnonUniform.Scale3GreaterZero",
        Other(
            |operator| scale_is_positive(operator, "Scale3"),
            "The scale along z is greater than 0.",
            "mirror with the axes, and not with the scale",
        ),
    ),
    (
        "IfcDirection.MagnitudeGreaterZero",
        Other(
            points_somewhere,
            "A direction has a ratio other than 0.",
            "give the direction, or unset the attribute that refers to it",
        ),
    ),
    ("IfcGridAxis.WR1", Dimension("AxisCurve", 2)),
    (
        "IfcLocalPlacement.WR21",
        Other(
            parent_is_3d,
            "A 3D placement is not relative to a 2D one.",
            "give the parent an IfcAxis2Placement3D",
        ),
    ),
    (
        "IfcVector.MagGreaterOrEqualZero",
        Within("Magnitude", AtLeast(0.0)),
    ),
];

pub(super) const LINK_ROWS: &[LinkRow] = &[(
    "IfcGridAxis.WR2",
    UsedOnce(&["PartOfU", "PartOfV", "PartOfW"], "list of a grid's axes"),
)];

/// A 3D direction at length 1, or at length 0 if it points nowhere.
pub(super) fn unit_direction(direction: Peer<'_>) -> Option<DVec3> {
    let ratios = direction.value("DirectionRatios")?;
    let [x, y, z] = ratios.as_list()? else {
        return None;
    };
    let vector = DVec3::new(x.as_real()?, y.as_real()?, z.as_real()?);
    let length = vector.length();
    // The rules compare with exactly 0, so this divides as the schema does.
    (length.is_finite()).then(|| {
        if length > 0.0 {
            vector / length
        } else {
            DVec3::ZERO
        }
    })
}

fn axes_span_a_plane(placement: JudgedRecord<'_>) -> Option<String> {
    let (axis, along) = (placement.follow("Axis")?, placement.follow("RefDirection")?);
    let normal = unit_direction(axis)?.cross(unit_direction(along)?);
    (normal.length_squared() == 0.0).then(|| {
        let (axis, along) = (axis.id(), along.id());
        format!("has the Axis {axis} and the RefDirection {along}, which are parallel or 0")
    })
}

fn has_two_coordinates(point: JudgedRecord<'_>) -> Option<String> {
    let count = point.count("Coordinates").filter(|&count| count < 2)?;
    Some(format!("has {}, not 2 or 3", counted(count, "coordinate")))
}

/// A scale that is not stated is that along x.
fn scale_is_positive(operator: JudgedRecord<'_>, scale: &str) -> Option<String> {
    let stated = if operator.has(scale) { scale } else { "Scale" };
    is_within(operator, stated, Positive)
}

fn points_somewhere(direction: JudgedRecord<'_>) -> Option<String> {
    direction.count("DirectionRatios")?;
    let mut ratios = direction.items("DirectionRatios");
    (ratios.all(|ratio| ratio.as_real() == Some(0.0))).then(|| "has only ratios of 0".into())
}

fn parent_is_3d(placement: JudgedRecord<'_>) -> Option<String> {
    let parent = placement.follow("PlacementRelTo")?;
    let is_3d = placement
        .follow("RelativePlacement")?
        .is_a("IfcAxis2Placement3D");
    if !(is_3d && parent.is_a("IfcLocalPlacement")) {
        return None;
    }
    let axes = parent.value("RelativePlacement")?;
    if axes.is_unset() || has_no_dimension(parent.resolve(&axes)?) {
        return Some(format!(
            "is 3D, but is relative to {parent}, which has no dimension"
        ));
    }
    let found = dimension(parent.resolve(&axes)?).filter(|&found| found != 3)?;
    Some(format!("is 3D, but is relative to the {found}D {parent}"))
}

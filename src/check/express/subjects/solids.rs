//! Swept and sectioned shapes, half spaces, Boolean results and terrain.

use glam::DVec3;

use super::placements::unit_direction;
use crate::check::express::demand::RecordDemand::{
    Among, AtMost, Below, Dimension, Excludes, Is, Other, PeerHas, SameCount, SameDimension,
    SameProfileType, SameType,
};
use crate::check::express::demand::{RecordDemand, RecordRow};
use crate::check::express::patterns::is;
use crate::check::express::record::JudgedRecord;
use crate::check::express::sizes::PartSize::Of;
use crate::check::express::words::exact;

const BOUNDED_DIRECTRIX: RecordDemand = Other(
    directrix_has_ends,
    "The directrix is a bounded curve or a conic, or StartParam and EndParam are set.",
    "set both parameters, or trim the curve",
);

const MATCHING_END_PROFILE: RecordDemand = Other(
    end_profile_matches,
    "The end profile is derived from the start profile, or both are of one parametric entity.",
    "make the end an IfcDerivedProfileDef of the start",
);

const ONE_POSITION_EACH: RecordDemand = SameCount("CrossSections", "CrossSectionPositions");

const CLOSED_ADVICE: &str = "close the mesh, and set its Closed to .T.";

const AXIS_ADVICE: &str = "put the axis in the profile's plane, and turn the solid by its Position";

pub(super) const ROWS: &[RecordRow] = &[
    // The schema means to allow a swept disk too, but misspells its name.
    (
        "IfcBooleanClippingResult.FirstOperandType",
        Is(
            "FirstOperand",
            &["IfcSweptAreaSolid", "IfcBooleanClippingResult"],
        ),
    ),
    (
        "IfcBooleanClippingResult.OperatorType",
        Among("Operator", &["DIFFERENCE"]),
    ),
    (
        "IfcBooleanClippingResult.SecondOperandType",
        Is("SecondOperand", &["IfcHalfSpaceSolid"]),
    ),
    (
        "IfcBooleanResult.FirstOperandClosed",
        Other(
            |result| mesh_is_closed(result, "FirstOperand"),
            "A mesh that is the first operand is closed.",
            CLOSED_ADVICE,
        ),
    ),
    (
        "IfcBooleanResult.SameDim",
        SameDimension(&["FirstOperand", "SecondOperand"]),
    ),
    (
        "IfcBooleanResult.SecondOperandClosed",
        Other(
            |result| mesh_is_closed(result, "SecondOperand"),
            "A mesh that is the second operand is closed.",
            CLOSED_ADVICE,
        ),
    ),
    (
        "IfcBoxedHalfSpace.UnboundedSurface",
        Excludes("BaseSurface", &["IfcCurveBoundedPlane"]),
    ),
    (
        "IfcDirectrixCurveSweptAreaSolid.DirectrixBounded",
        BOUNDED_DIRECTRIX,
    ),
    (
        "IfcExtrudedAreaSolid.ValidExtrusionDirection",
        Other(
            leaves_its_plane,
            "The extrusion does not run within the profile's plane.",
            "give the direction in the solid's own axes, where the profile's normal is z",
        ),
    ),
    (
        "IfcExtrudedAreaSolidTapered.CorrectProfileAssignment",
        MATCHING_END_PROFILE,
    ),
    (
        "IfcPolygonalBoundedHalfSpace.BoundaryDim",
        Dimension("PolygonalBoundary", 2),
    ),
    (
        "IfcPolygonalBoundedHalfSpace.BoundaryType",
        Is(
            "PolygonalBoundary",
            &["IfcPolyline", "IfcCompositeCurve", "IfcIndexedPolyCurve"],
        ),
    ),
    (
        "IfcRevolvedAreaSolid.AxisDirectionInXY",
        Other(
            axis_is_level,
            "The axis runs parallel to the profile's plane.",
            AXIS_ADVICE,
        ),
    ),
    (
        "IfcRevolvedAreaSolid.AxisStartInXY",
        Other(
            axis_starts_in_plane,
            "The axis starts at a Cartesian point in the profile's plane.",
            AXIS_ADVICE,
        ),
    ),
    (
        "IfcRevolvedAreaSolidTapered.CorrectProfileAssignment",
        MATCHING_END_PROFILE,
    ),
    (
        "IfcSectionedSolid.ConsistentProfileTypes",
        SameProfileType("CrossSections"),
    ),
    ("IfcSectionedSolid.DirectrixIs3D", Dimension("Directrix", 3)),
    (
        "IfcSectionedSolid.SectionsSameType",
        SameType(&["CrossSections"]),
    ),
    (
        "IfcSectionedSolidHorizontal.CorrespondingSectionPositions",
        ONE_POSITION_EACH,
    ),
    (
        "IfcSectionedSolidHorizontal.NoLongitudinalOffsets",
        Other(
            |solid| positions_lack(solid, &["OffsetLongitudinal"]),
            "No section's position has an OffsetLongitudinal.",
            "unset the offset, even if it is 0, and add it to DistanceAlong",
        ),
    ),
    (
        "IfcSectionedSpine.ConsistentProfileTypes",
        SameProfileType("CrossSections"),
    ),
    (
        "IfcSectionedSpine.CorrespondingSectionPositions",
        ONE_POSITION_EACH,
    ),
    (
        "IfcSectionedSpine.SpineCurveDim",
        Dimension("SpineCurve", 3),
    ),
    (
        "IfcSectionedSurface.AreaProfileTypes",
        Other(
            has_a_curve_section,
            "There is a section of the ProfileType CURVE.",
            "use open profiles, or make it a sectioned solid",
        ),
    ),
    (
        "IfcSectionedSurface.CorrespondingSectionPositions",
        ONE_POSITION_EACH,
    ),
    (
        "IfcSectionedSurface.DirectrixIs3D",
        Dimension("Directrix", 3),
    ),
    (
        "IfcSectionedSurface.NoOffsets",
        Other(
            |surface| {
                positions_lack(
                    surface,
                    &["OffsetLateral", "OffsetVertical", "OffsetLongitudinal"],
                )
            },
            "No section's position has an offset.",
            "unset the offset, even if it is 0, and shift the profile instead",
        ),
    ),
    (
        "IfcSectionedSurface.SectionsSameType",
        SameType(&["CrossSections"]),
    ),
    (
        "IfcSweptAreaSolid.SweptAreaType",
        PeerHas("SweptArea", "ProfileType", "AREA"),
    ),
    ("IfcSweptDiskSolid.DirectrixBounded", BOUNDED_DIRECTRIX),
    ("IfcSweptDiskSolid.DirectrixDim", Dimension("Directrix", 3)),
    (
        "IfcSweptDiskSolid.InnerRadiusSize",
        Below(Of("InnerRadius"), &[Of("Radius")]),
    ),
    (
        "IfcSweptDiskSolidPolygonal.CorrectRadii",
        AtMost(Of("Radius"), &[Of("FilletRadius")]),
    ),
    (
        "IfcSweptDiskSolidPolygonal.DirectrixIsPolyline",
        Other(
            directrix_is_polygonal,
            "The directrix is a polyline, or an indexed curve with no Segments.",
            "use an IfcSweptDiskSolid for any other curve",
        ),
    ),
    (
        "IfcTriangulatedIrregularNetwork.NotClosed",
        Other(
            terrain_is_open,
            "A terrain is not closed.",
            "set Closed to .F., or use an IfcTriangulatedFaceSet",
        ),
    ),
];

fn mesh_is_closed(result: JudgedRecord<'_>, operand: &str) -> Option<String> {
    let mesh = result
        .follow(operand)
        .filter(|own| own.is_a("IfcTessellatedFaceSet"))?;
    let closed = mesh.value("Closed")?;
    (closed.is_unset() || !closed.as_bool()?)
        .then(|| format!("has {mesh} in {operand}, which is not marked as Closed"))
}

fn directrix_has_ends(solid: JudgedRecord<'_>) -> Option<String> {
    if solid.has("StartParam") && solid.has("EndParam") {
        return None;
    }
    let words = is(solid, "Directrix", &["IfcBoundedCurve", "IfcConic"])?;
    Some(format!("{words} unless StartParam and EndParam are set"))
}

fn leaves_its_plane(solid: JudgedRecord<'_>) -> Option<String> {
    let direction = solid.follow("ExtrudedDirection")?;
    let along = unit_direction(direction).filter(|&along| along != DVec3::ZERO)?;
    (along.z == 0.0).then(|| {
        format!(
            "is extruded along {}, whose z is 0, so it has no volume",
            direction.id()
        )
    })
}

fn end_profile_matches(solid: JudgedRecord<'_>) -> Option<String> {
    let (start, end) = (solid.follow("SweptArea")?, solid.follow("EndSweptArea")?);
    let matches = match end.is_a("IfcDerivedProfileDef") {
        true => end.follow("ParentProfile")?.slot == start.slot,
        false => {
            start.is_a("IfcParameterizedProfileDef") && start.entity.name() == end.entity.name()
        }
    };
    (!matches).then(|| {
        format!("tapers from {start} to {end}, which is neither derived from it nor alike")
    })
}

/// An axis that has no direction runs along z.
fn axis_is_level(solid: JudgedRecord<'_>) -> Option<String> {
    let axis = solid.follow("Axis")?;
    let is_level = match axis.value("Axis")? {
        unset if unset.is_unset() => false,
        stated => {
            let along = unit_direction(axis.resolve(&stated)?)?;
            along != DVec3::ZERO && along.z == 0.0
        }
    };
    (!is_level).then(|| format!("turns about {axis}, which points out of the profile's plane"))
}

fn axis_starts_in_plane(solid: JudgedRecord<'_>) -> Option<String> {
    let start = solid.follow("Axis")?.follow("Location")?;
    if !start.is_a("IfcCartesianPoint") {
        return Some(format!(
            "has an axis from {start}, where an IfcCartesianPoint is needed"
        ));
    }
    let z = start.value("Coordinates")?.as_list()?.get(2)?.as_real()?;
    (z != 0.0).then(|| {
        format!(
            "has an axis from {}, whose z is {}, not 0",
            start.id(),
            exact(z)
        )
    })
}

fn positions_lack(shape: JudgedRecord<'_>, offsets: &[&str]) -> Option<String> {
    shape.peers("CrossSectionPositions").find_map(|position| {
        let point = position.follow("Location")?;
        let offset = offsets.iter().find(|offset| point.has(offset))?;
        Some(format!("has a section at {point}, which has an {offset}"))
    })
}

fn has_a_curve_section(surface: JudgedRecord<'_>) -> Option<String> {
    surface.count("CrossSections")?;
    for section in surface.items("CrossSections") {
        if surface.own.resolve(section)?.word("ProfileType")? == "CURVE" {
            return None;
        }
    }
    Some("has no section of the ProfileType CURVE".into())
}

fn directrix_is_polygonal(solid: JudgedRecord<'_>) -> Option<String> {
    is(solid, "Directrix", &["IfcPolyline", "IfcIndexedPolyCurve"]).or_else(|| {
        let directrix = solid.follow("Directrix")?;
        directrix.count("Segments")?;
        Some(format!(
            "has the Directrix {directrix}, which may have no Segments"
        ))
    })
}

fn terrain_is_open(terrain: JudgedRecord<'_>) -> Option<String> {
    (terrain.value("Closed").as_bool()?).then(|| "is marked as Closed".into())
}

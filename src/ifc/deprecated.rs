//! What IFC4X3_ADD2 still declares but no program may write, by buildingSMART's rule IFC102.

use crate::schema::{Edition, EntityType};

/// The deprecated entities whose successors have the same attributes and meaning, each with its
/// successor.
#[rustfmt::skip]
const RENAMED: [(&str, &str); 4] = [
    ("IfcBuildingSystem", "IfcBuiltSystem"),
    ("IfcElectricDistributionBoard", "IfcDistributionBoard"),
    ("IfcElectricDistributionBoardType", "IfcDistributionBoardType"),
    ("IfcWallStandardCase", "IfcWall"),
];

/// Those whose successors say more or less.
const SUCCEEDED: [(&str, &str); 3] = [
    ("IfcCivilElement", "IfcBuiltElement"),
    ("IfcCivilElementType", "IfcBuiltElementType"),
    ("IfcTextLiteral", "IfcTextLiteralWithExtent"),
];

/// The entities of which only subtypes may have instances.
const TOO_GENERAL: [&str; 8] = [
    "IfcEnergyConversionDevice",
    "IfcFlowController",
    "IfcFlowFitting",
    "IfcFlowMovingDevice",
    "IfcFlowSegment",
    "IfcFlowStorageDevice",
    "IfcFlowTerminal",
    "IfcFlowTreatmentDevice",
];

/// The other deprecated entities.
const WITHDRAWN: [&str; 15] = [
    "IfcDoorLiningProperties",
    "IfcDoorPanelProperties",
    "IfcFaceBasedSurfaceModel",
    "IfcMaterialClassificationRelationship",
    "IfcMaterialList",
    "IfcPermeableCoveringProperties",
    "IfcPostalAddress",
    "IfcRelConnectsPortToElement",
    "IfcRelCoversBldgElements",
    "IfcRelCoversSpaces",
    "IfcRelServicesBuildings",
    "IfcTelecomAddress",
    "IfcTrapeziumProfileDef",
    "IfcWindowLiningProperties",
    "IfcWindowPanelProperties",
];

/// Each entity with its deprecated predefined types. They are deprecated on its type too.
pub(super) const PREDEFINED_TYPES: [(&str, &[&str]); 6] = [
    (
        "IfcBuildingElementProxy",
        &["PROVISIONFORSPACE", "PROVISIONFORVOID"],
    ),
    ("IfcCableCarrierFitting", &["CROSS", "REDUCER", "TEE"]),
    ("IfcFireSuppressionTerminal", &["SPRINKLERDEFLECTOR"]),
    ("IfcGeographicElement", &["SOIL_BORING_POINT"]),
    ("IfcSpace", &["EXTERNAL", "INTERNAL"]),
    ("IfcWall", &["POLYGONAL", "STANDARD"]),
];

/// Each entity with the attributes that it and its subtypes have to leave unset.
pub(super) const ATTRIBUTES: [(&str, &[&str]); 13] = [
    (
        "IfcBuilding",
        &[
            "BuildingAddress",
            "ElevationOfRefHeight",
            "ElevationOfTerrain",
        ],
    ),
    ("IfcBuildingStorey", &["Elevation"]),
    ("IfcFillAreaStyleHatching", &["PointOfReferenceHatchLine"]),
    ("IfcOrganization", &["Addresses"]),
    ("IfcPerson", &["Addresses"]),
    ("IfcPile", &["ConstructionType"]),
    ("IfcReinforcingElement", &["SteelGrade"]),
    ("IfcSite", &["LandTitleNumber", "SiteAddress"]),
    (
        "IfcStairFlight",
        &[
            "NumberOfRisers",
            "NumberOfTreads",
            "RiserHeight",
            "TreadLength",
        ],
    ),
    (
        "IfcSurfaceStyleRendering",
        &[
            "DiffuseTransmissionColour",
            "ReflectionColour",
            "TransmissionColour",
        ],
    ),
    ("IfcSurfaceTexture", &["Parameter"]),
    ("IfcTendon", &["CrossSectionArea", "NominalDiameter"]),
    ("IfcTextureCoordinateGenerator", &["Parameter"]),
];

/// Every deprecated entity. Its subtypes are not deprecated with it.
pub(super) fn entities() -> impl Iterator<Item = &'static str> {
    let succeeded = RENAMED.into_iter().chain(SUCCEEDED).map(|(old, _)| old);
    succeeded.chain(TOO_GENERAL).chain(WITHDRAWN)
}

/// The entity that an upgrade can put in the place of a deprecated one with no loss.
pub(super) fn same_under_new_name(entity: &str) -> Option<&'static EntityType> {
    let (_, new) = RENAMED.into_iter().find(|(old, _)| *old == entity)?;
    Edition::Add2.schema().entity(new)
}

/// If the entity is deprecated, the words that say so after an instance's name.
pub(super) fn entity_fault(entity: &EntityType) -> Option<String> {
    const FAULT: &str = "is of a class that IFC 4.3 has deprecated";
    let name = entity.name();
    if let Some((_, successor)) = RENAMED
        .iter()
        .chain(&SUCCEEDED)
        .find(|(old, _)| *old == name)
    {
        Some(format!("{FAULT} in favour of {successor}"))
    } else if TOO_GENERAL.contains(&name) {
        Some(format!("{FAULT} in favour of its subtypes"))
    } else {
        WITHDRAWN.contains(&name).then(|| FAULT.into())
    }
}

/// The same for a predefined type of the entity.
pub(super) fn predefined_type_fault(entity: &EntityType, value: &str) -> Option<String> {
    let occurrence = entity.name().trim_end_matches("Type");
    let is_deprecated = PREDEFINED_TYPES.iter().any(|(owner, values)| {
        values.contains(&value) && (occurrence == *owner || entity.is_a(owner))
    });
    is_deprecated.then(|| format!("has the predefined type {value}, which IFC 4.3 has deprecated"))
}

//! What an edition still declares but no program may write, by buildingSMART's rule IFC102.
//!
//! The tables are those of IFC4X3_ADD2 unless their names say otherwise.

use crate::schema::{Edition, EntityType};

/// The property set that every edition has deprecated.
pub(crate) const PROPERTY_SET: &str = "Pset_Draughting";

/// Entities, each with some names of its attributes or of an attribute's values.
type NamesByEntity = [(&'static str, &'static [&'static str])];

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
pub(super) const ATTRIBUTES: [(&str, &[&str]); 14] = [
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
    ("IfcRelAssigns", &["RelatedObjectsType"]),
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

/// The deprecated entities of IFC4, beside [`TOO_GENERAL`].
#[rustfmt::skip]
const ENTITIES_OF_IFC4: [&str; 21] = [
    "IfcBeamStandardCase", "IfcColumnStandardCase", "IfcDoorStandardCase", "IfcDoorStyle",
    "IfcFaceBasedSurfaceModel", "IfcMaterialClassificationRelationship", "IfcMaterialList",
    "IfcMemberStandardCase", "IfcOpeningStandardCase", "IfcPlateStandardCase",
    "IfcPresentationStyleAssignment", "IfcProxy", "IfcRelCoversBldgElements", "IfcRelCoversSpaces",
    "IfcSlabElementedCase", "IfcSlabStandardCase", "IfcTextLiteral", "IfcWallElementedCase",
    "IfcWallStandardCase", "IfcWindowStandardCase", "IfcWindowStyle",
];

#[rustfmt::skip]
const ATTRIBUTES_OF_IFC4: &NamesByEntity = &[
    ("IfcDoorLiningProperties", &["ShapeAspectStyle"]),
    ("IfcDoorPanelProperties", &["ShapeAspectStyle"]),
    ("IfcFillAreaStyleHatching", &["PointOfReferenceHatchLine"]),
    ("IfcReinforcingElement", &["SteelGrade"]),
    ("IfcRelAssigns", &["RelatedObjectsType"]),
    ("IfcStairFlight", &["NumberOfRisers", "NumberOfTreads", "RiserHeight", "TreadLength"]),
    ("IfcTendon", &[
        "AnchorageSlip", "CrossSectionArea", "FrictionCoefficient", "MinCurvatureRadius",
        "NominalDiameter", "PreStress", "TensionForce",
    ]),
    ("IfcTendonType", &["CrossSectionArea", "NominalDiameter", "SheathDiameter"]),
    ("IfcWindowLiningProperties", &["ShapeAspectStyle"]),
    ("IfcWindowPanelProperties", &["ShapeAspectStyle"]),
];

const PREDEFINED_TYPES_OF_IFC4: &NamesByEntity =
    &[("IfcWall", &["ELEMENTEDWALL", "POLYGONAL", "STANDARD"])];

#[rustfmt::skip]
const ENTITIES_OF_IFC2X3: [&str; 9] = [
    "Ifc2DCompositeCurve", "IfcConnectionPortGeometry", "IfcElectricalElement",
    "IfcEquipmentElement", "IfcProductRepresentation", "IfcRelAssociates", "IfcRepresentation",
    "IfcRepresentationContext", "IfcTextLiteral",
];

const ATTRIBUTES_OF_IFC2X3: &NamesByEntity =
    &[("IfcFillAreaStyleHatching", &["PointOfReferenceHatchLine"])];

/// What one edition has deprecated of one entity.
pub(crate) struct Deprecations {
    /// If the entity itself is deprecated, the words that say so after an instance's name.
    pub entity_fault: Option<String>,
    pub attributes: Vec<&'static str>,
    /// An attribute with its deprecated values.
    pub values: Option<(&'static str, &'static [&'static str])>,
}

impl Deprecations {
    /// An edition after IFC4 is held to the tables of IFC4X3_ADD2.
    pub(crate) fn of(edition: Edition, entity: &EntityType) -> Self {
        let name = entity.name();
        let plain = || format!("is of a class that {edition} has deprecated");
        let (entity_fault, attributes) = match edition {
            Edition::Ifc2x3 => (
                ENTITIES_OF_IFC2X3.contains(&name).then(plain),
                ATTRIBUTES_OF_IFC2X3,
            ),
            Edition::Ifc4 => (
                (ENTITIES_OF_IFC4.contains(&name) || TOO_GENERAL.contains(&name)).then(plain),
                ATTRIBUTES_OF_IFC4,
            ),
            _ => (entity_fault(entity), &ATTRIBUTES[..]),
        };
        let rows = attributes.iter().filter(|(owner, _)| entity.is_a(owner));
        Self {
            entity_fault,
            attributes: rows.flat_map(|(_, names)| *names).copied().collect(),
            values: deprecated_values(edition, entity),
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.entity_fault.is_none() && self.attributes.is_empty() && self.values.is_none()
    }
}

fn deprecated_values(
    edition: Edition,
    entity: &EntityType,
) -> Option<(&'static str, &'static [&'static str])> {
    let table = match (edition, entity.name()) {
        (Edition::Ifc2x3, "IfcOwnerHistory") => {
            return Some(("ChangeAction", &["MODIFIEDADDED", "MODIFIEDDELETED"]));
        }
        // The rule has no row for the type of a proxy.
        (Edition::Ifc2x3, _) | (_, "IfcBuildingElementProxyType") => return None,
        (Edition::Ifc4, _) => PREDEFINED_TYPES_OF_IFC4,
        (_, "IfcShapeRepresentation") => return Some(("RepresentationType", &["PointCloud"])),
        _ => &PREDEFINED_TYPES[..],
    };
    Some(("PredefinedType", predefined_types_in(table, entity)?))
}

/// The row of `table` for an entity, for one of its supertypes, or for what it is the type of.
fn predefined_types_in(
    table: &'static NamesByEntity,
    entity: &EntityType,
) -> Option<&'static [&'static str]> {
    let occurrence = entity.name().trim_end_matches("Type");
    let mut rows = table.iter();
    let (_, values) = rows.find(|(owner, _)| occurrence == *owner || entity.is_a(owner))?;
    Some(values)
}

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
    let is_deprecated = predefined_types_in(&PREDEFINED_TYPES, entity)?.contains(&value);
    is_deprecated.then(|| format!("has the predefined type {value}, which IFC 4.3 has deprecated"))
}

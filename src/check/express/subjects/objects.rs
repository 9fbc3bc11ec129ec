//! Objects, their types, and the relationships between them.

use crate::check::express::demand::LinkDemand::{Never, Through};
use crate::check::express::demand::RecordDemand::{
    Apart, Excludes, Holds, Named, Needs, Other, Set, Within,
};
use crate::check::express::demand::{LinkRow, RecordDemand, RecordRow};
use crate::check::express::peer::Peer;
use crate::check::express::record::JudgedRecord;
use crate::check::express::sizes::AllowedRange::Between;

const HAS_NAME: RecordDemand = Set(&["Name"]);

const HAS_BENDING_CODE: RecordDemand = Needs("BendingParameters", &["BendingShapeCode"]);

pub(super) const ROWS: &[RecordRow] = &[
    ("IfcBuildingElementProxy.HasObjectName", HAS_NAME),
    ("IfcOccupant.WR31", Named("PredefinedType", "ObjectType")),
    (
        "IfcPositioningElement.HasPlacement",
        Set(&["ObjectPlacement"]),
    ),
    ("IfcProcedure.HasName", HAS_NAME),
    (
        "IfcProject.CorrectContext",
        Excludes(
            "RepresentationContexts",
            &["IfcGeometricRepresentationSubContext"],
        ),
    ),
    ("IfcProject.HasName", HAS_NAME),
    (
        "IfcReinforcingBarType.BendingShapeCodeProvided",
        HAS_BENDING_CODE,
    ),
    (
        "IfcReinforcingMeshType.BendingShapeCodeProvided",
        HAS_BENDING_CODE,
    ),
    (
        "IfcRelAggregates.NoSelfReference",
        Apart("RelatingObject", "RelatedObjects"),
    ),
    (
        "IfcRelAssignsToActor.NoSelfReference",
        Apart("RelatingActor", "RelatedObjects"),
    ),
    (
        "IfcRelAssignsToControl.NoSelfReference",
        Apart("RelatingControl", "RelatedObjects"),
    ),
    (
        "IfcRelAssignsToGroup.NoSelfReference",
        Apart("RelatingGroup", "RelatedObjects"),
    ),
    (
        "IfcRelAssignsToProcess.NoSelfReference",
        Apart("RelatingProcess", "RelatedObjects"),
    ),
    (
        "IfcRelAssignsToProduct.NoSelfReference",
        Apart("RelatingProduct", "RelatedObjects"),
    ),
    (
        "IfcRelAssignsToResource.NoSelfReference",
        Apart("RelatingResource", "RelatedObjects"),
    ),
    (
        "IfcRelAssociatesMaterial.AllowedElements",
        Holds(
            "RelatedObjects",
            &[
                "IfcElement",
                "IfcElementType",
                "IfcStructuralMember",
                "IfcPort",
            ],
        ),
    ),
    (
        "IfcRelAssociatesMaterial.NoVoidElement",
        Excludes(
            "RelatedObjects",
            &["IfcFeatureElementSubtraction", "IfcVirtualElement"],
        ),
    ),
    (
        "IfcRelConnectsElements.NoSelfReference",
        Apart("RelatingElement", "RelatedElement"),
    ),
    (
        "IfcRelConnectsPathElements.NormalizedRelatedPriorities",
        Within("RelatedPriorities", Between(0.0, 100.0)),
    ),
    (
        "IfcRelConnectsPathElements.NormalizedRelatingPriorities",
        Within("RelatingPriorities", Between(0.0, 100.0)),
    ),
    (
        "IfcRelConnectsPorts.NoSelfReference",
        Apart("RelatingPort", "RelatedPort"),
    ),
    (
        "IfcRelContainedInSpatialStructure.WR31",
        Excludes("RelatedElements", &["IfcSpatialStructureElement"]),
    ),
    (
        "IfcRelDeclares.NoSelfReference",
        Apart("RelatingContext", "RelatedDefinitions"),
    ),
    (
        "IfcRelInterferesElements.NoSelfReference",
        Apart("RelatingElement", "RelatedElement"),
    ),
    (
        "IfcRelNests.NoSelfReference",
        Apart("RelatingObject", "RelatedObjects"),
    ),
    (
        "IfcRelPositions.NoSelfReference",
        Apart("RelatingPositioningElement", "RelatedProducts"),
    ),
    (
        "IfcRelReferencedInSpatialStructure.AllowedRelatedElements",
        Other(
            references_no_structure,
            "Of the spatial structure, only spaces are referenced.",
            "aggregate the parts of the spatial structure instead",
        ),
    ),
    (
        "IfcRelSequence.AvoidInconsistentSequence",
        Apart("RelatingProcess", "RelatedProcess"),
    ),
    (
        "IfcRelSpaceBoundary.CorrectPhysOrVirt",
        Other(
            boundary_suits_element,
            "A virtual boundary is on a virtual element or an opening, and a physical one is on no \
             virtual element.",
            "correct PhysicalOrVirtualBoundary",
        ),
    ),
    ("IfcTask.HasName", HAS_NAME),
    ("IfcTypeObject.NameRequired", HAS_NAME),
];

pub(super) const LINK_ROWS: &[LinkRow] = &[
    (
        "IfcBuiltElement.MaxOneMaterialAssociation",
        Through(
            "HasAssociations",
            has_one_material_at_most,
            "An element has at most one material association.",
            "associate one set of layers, profiles or constituents",
        ),
    ),
    (
        "IfcFeatureElement.NotContained",
        Never("ContainedInStructure", "contained in the spatial structure"),
    ),
    (
        "IfcFeatureElementSubtraction.HasNoSubtraction",
        Never("HasOpenings", "voided"),
    ),
    (
        "IfcFeatureElementSubtraction.IsNotFilling",
        Never("FillsVoids", "the filling of an opening"),
    ),
    (
        "IfcProject.NoDecomposition",
        Never("Decomposes", "a part of something else"),
    ),
    (
        "IfcSpatialStructureElement.WR41",
        Through(
            "Decomposes",
            has_one_spatial_parent,
            "It is a part of the project, or of one other element of the spatial structure.",
            "list it in one IfcRelAggregates of the project, a site or a facility",
        ),
    ),
    (
        "IfcTypeProduct.ApplicableOccurrence",
        Through(
            "Types",
            types_only_products,
            "The type of a product types only products.",
            "give a process or a resource a type of its own kind",
        ),
    ),
    (
        "IfcWallStandardCase.HasMaterialLayerSetUsage",
        Through(
            "HasAssociations",
            has_one_layer_usage,
            "A standard wall has exactly one IfcMaterialLayerSetUsage.",
            "associate one, or make it an IfcWall",
        ),
    ),
    (
        "IfcZone.WR1",
        Through(
            "IsGroupedBy",
            groups_only_spaces,
            "A zone groups only zones, spaces and spatial zones.",
            "use an IfcGroup or an IfcSystem for anything else",
        ),
    ),
];

fn references_no_structure(relationship: JudgedRecord<'_>) -> Option<String> {
    let mut related = relationship.peers("RelatedElements");
    let part =
        related.find(|own| own.is_a("IfcSpatialStructureElement") && !own.is_a("IfcSpace"))?;
    Some(format!(
        "references {part}, which is itself a part of the spatial structure"
    ))
}

fn boundary_suits_element(boundary: JudgedRecord<'_>) -> Option<String> {
    let kind = boundary.word("PhysicalOrVirtualBoundary")?;
    let element = boundary.follow("RelatedBuildingElement")?;
    let suits = match kind {
        "PHYSICAL" => !element.is_a("IfcVirtualElement"),
        "VIRTUAL" => element.is_any(&["IfcVirtualElement", "IfcOpeningElement"]),
        _ => true,
    };
    (!suits).then(|| format!("is {kind}, but lies on {element}"))
}

fn has_one_material_at_most(_: Peer<'_>, associations: &[Peer<'_>]) -> Option<String> {
    let mut materials = associations
        .iter()
        .filter(|own| own.is_a("IfcRelAssociatesMaterial"));
    let (first, second) = (materials.next()?.id(), materials.next()?.id());
    Some(format!("is given a material by both {first} and {second}"))
}

fn has_one_layer_usage(_: Peer<'_>, associations: &[Peer<'_>]) -> Option<String> {
    let materials = associations
        .iter()
        .filter_map(|own| own.follow("RelatingMaterial"));
    match materials
        .filter(|own| own.is_a("IfcMaterialLayerSetUsage"))
        .count()
    {
        0 => Some("has no IfcMaterialLayerSetUsage".into()),
        1 => None,
        count => Some(format!(
            "is given an IfcMaterialLayerSetUsage {count} times"
        )),
    }
}

fn has_one_spatial_parent(_: Peer<'_>, aggregations: &[Peer<'_>]) -> Option<String> {
    let aggregation = match aggregations {
        [] => return Some("is a part of nothing: no IfcRelAggregates lists it".into()),
        [only] => only,
        [first, second, ..] => {
            return Some(format!(
                "is made a part by both {} and {}",
                first.id(),
                second.id()
            ));
        }
    };
    let whole = aggregation.value("RelatingObject")?;
    if whole.is_unset() {
        return Some(format!(
            "is a part of nothing: {aggregation} names no whole"
        ));
    }
    let whole = aggregation.resolve(&whole)?;
    (!whole.is_any(&["IfcProject", "IfcSpatialStructureElement"]))
        .then(|| format!("is a part of {whole}, not of the project or the spatial structure"))
}

fn types_only_products(_: Peer<'_>, typings: &[Peer<'_>]) -> Option<String> {
    let is_other = |object: Peer<'_>| !object.is_a("IfcProduct");
    let object = typings
        .first()?
        .search("no product", "RelatedObjects", is_other)?;
    Some(format!("is the type of {object}, which is no product"))
}

/// The schema looks at one of the zone's relationships only.
fn groups_only_spaces(_: Peer<'_>, groupings: &[Peer<'_>]) -> Option<String> {
    let is_other = |member: Peer<'_>| !member.is_any(&["IfcZone", "IfcSpace", "IfcSpatialZone"]);
    let member = groupings
        .first()?
        .search("no space", "RelatedObjects", is_other)?;
    Some(format!(
        "groups {member}, which is no zone, space or spatial zone"
    ))
}

//! Writes a small IFC file from nothing: a project, its site, and a wall with a shape and a
//! property set. Each instance is held against the schema as it is made.
//!
//! ```text
//! cargo run --example small_ifc -- wall.ifc
//! ```

use std::error::Error;

use chainage::{GlobalId, InstanceId, Result, StepFile, Value};

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os().nth(1).ok_or("name the file to write")?;
    build()?.write(path)?;
    Ok(())
}

/// The whole file, in memory.
pub(crate) fn build() -> Result<StepFile> {
    let mut file = StepFile::new("IFC4X3_ADD2")?;
    let origin = axes_at(&mut file, [0.0; 3])?;
    let context = file.create(
        "IfcGeometricRepresentationContext",
        [
            ("ContextType", "Model".into()),
            ("CoordinateSpaceDimension", 3.into()),
            ("Precision", 1e-5.into()),
            ("WorldCoordinateSystem", origin.into()),
        ],
    )?;
    let project = project(&mut file, context)?;

    let ground = file.create("IfcLocalPlacement", [("RelativePlacement", origin.into())])?;
    let site = named(&mut file, "IfcSite", "Yard")?;
    file.set(site, "ObjectPlacement", ground)?;
    file.create(
        "IfcRelAggregates",
        [
            new_id(),
            ("RelatingObject", project.into()),
            ("RelatedObjects", [site].into()),
        ],
    )?;

    let wall = wall(&mut file, ground, context)?;
    file.create(
        "IfcRelContainedInSpatialStructure",
        [
            new_id(),
            ("RelatedElements", [wall].into()),
            ("RelatingStructure", site.into()),
        ],
    )?;
    describe(&mut file, wall)?;
    Ok(file)
}

fn project(file: &mut StepFile, context: InstanceId) -> Result<InstanceId> {
    let metre = file.create(
        "IfcSIUnit",
        [
            ("UnitType", Value::enumeration("LENGTHUNIT")),
            ("Name", Value::enumeration("METRE")),
        ],
    )?;
    let units = file.create("IfcUnitAssignment", [("Units", [metre].into())])?;
    let project = named(file, "IfcProject", "Example")?;
    file.set(project, "UnitsInContext", units)?;
    file.set(project, "RepresentationContexts", [context])?;
    Ok(project)
}

fn wall(file: &mut StepFile, ground: InstanceId, context: InstanceId) -> Result<InstanceId> {
    let axes = axes_at(file, [10.0, 4.0, 0.0])?;
    let placement = file.create(
        "IfcLocalPlacement",
        [
            ("PlacementRelTo", ground.into()),
            ("RelativePlacement", axes.into()),
        ],
    )?;
    let shape = block(file, context, [5.0, 0.3, 2.0])?;
    let wall = named(file, "IfcWall", "Noise barrier")?;
    file.set(wall, "ObjectPlacement", placement)?;
    file.set(wall, "Representation", shape)?;
    Ok(wall)
}

/// The shape of a product that is an upright block.
fn block(
    file: &mut StepFile,
    context: InstanceId,
    [length, width, height]: [f64; 3],
) -> Result<InstanceId> {
    let profile = file.create(
        "IfcRectangleProfileDef",
        [
            ("ProfileType", Value::enumeration("AREA")),
            ("XDim", length.into()),
            ("YDim", width.into()),
        ],
    )?;
    let up = file.create(
        "IfcDirection",
        [("DirectionRatios", [0.0, 0.0, 1.0].into())],
    )?;
    let solid = file.create(
        "IfcExtrudedAreaSolid",
        [
            ("SweptArea", profile.into()),
            ("ExtrudedDirection", up.into()),
            ("Depth", height.into()),
        ],
    )?;
    let bodies = file.create(
        "IfcGeometricRepresentationSubContext",
        [
            ("ContextIdentifier", "Body".into()),
            ("ContextType", "Model".into()),
            ("ParentContext", context.into()),
            ("TargetView", Value::enumeration("MODEL_VIEW")),
        ],
    )?;
    let body = file.create(
        "IfcShapeRepresentation",
        [
            ("ContextOfItems", bodies.into()),
            ("RepresentationIdentifier", "Body".into()),
            ("RepresentationType", "SweptSolid".into()),
            ("Items", [solid].into()),
        ],
    )?;
    file.create(
        "IfcProductDefinitionShape",
        [("Representations", [body].into())],
    )
}

fn describe(file: &mut StepFile, wall: InstanceId) -> Result<InstanceId> {
    // Where the schema offers a choice of types, a value names its own.
    let is_external = file.create(
        "IfcPropertySingleValue",
        [
            ("Name", "IsExternal".into()),
            ("NominalValue", Value::typed("IfcBoolean", true)),
        ],
    )?;
    let set = file.create(
        "IfcPropertySet",
        [
            new_id(),
            ("Name", "Pset_WallCommon".into()),
            ("HasProperties", [is_external].into()),
        ],
    )?;
    file.create(
        "IfcRelDefinesByProperties",
        [
            new_id(),
            ("RelatedObjects", [wall].into()),
            ("RelatingPropertyDefinition", set.into()),
        ],
    )
}

fn axes_at(file: &mut StepFile, coordinates: [f64; 3]) -> Result<InstanceId> {
    let point = file.create("IfcCartesianPoint", [("Coordinates", coordinates.into())])?;
    file.create("IfcAxis2Placement3D", [("Location", point.into())])
}

fn named(file: &mut StepFile, entity: &str, name: &str) -> Result<InstanceId> {
    file.create(entity, [new_id(), ("Name", name.into())])
}

fn new_id() -> (&'static str, Value<'static>) {
    ("GlobalId", GlobalId::random().into())
}

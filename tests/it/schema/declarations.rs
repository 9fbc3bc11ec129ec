//! Asking the schema. The expected facts are those of buildingSMART's EXPRESS files.

use std::collections::HashSet;

use chainage::{AggregateKind, DataType, IfcSchema, SchemaEntity};

const CURRENT: IfcSchema = IfcSchema::IFC4X3_ADD2;

fn entity(schema: &str, name: &str) -> SchemaEntity {
    IfcSchema::named(schema).unwrap().entity(name).unwrap()
}

fn names(items: impl IntoIterator<Item = impl ToString>) -> String {
    let names: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    names.join(" ")
}

#[test]
fn an_edition_is_found_by_its_name() {
    for schema in IfcSchema::all() {
        assert_eq!(IfcSchema::named(schema.name()).unwrap(), schema);
    }
    assert_eq!(IfcSchema::named("ifc4.3 add2").unwrap(), CURRENT);
    assert_eq!(IfcSchema::named("Ifc2x3_TC1").unwrap().name(), "IFC2X3");
    let error = IfcSchema::named("IFC4X3_ADD22").unwrap_err();
    assert!(error.message().ends_with("did you mean IFC4X3_ADD2?"));
    assert!(error.advice().unwrap().contains("IFC2X3, IFC4, IFC4X1"));
}

#[test]
fn the_editions_have_their_published_sizes() {
    for (name, entities, types) in [
        ("IFC2X3", 653, 327),
        ("IFC4", 776, 397),
        ("IFC4X3_ADD2", 876, 436),
    ] {
        let schema = IfcSchema::named(name).unwrap();
        let found = (schema.entities().count(), schema.types().count());
        assert_eq!(found, (entities, types), "{name}");
    }
}

#[test]
fn an_entity_has_supertypes_and_subtypes() {
    let wall = entity("IFC2X3", "IFCWALL");
    assert_eq!(
        names(wall.supertypes()),
        "IfcBuildingElement IfcElement IfcProduct IfcObject IfcObjectDefinition IfcRoot"
    );
    assert_eq!(names(wall.subtypes()), "IfcWallStandardCase");
    assert!(!wall.is_abstract() && wall.supertype().unwrap().is_abstract());
    assert_eq!(
        names(CURRENT.entity("IfcObjectPlacement").unwrap().subtypes()),
        "IfcGridPlacement IfcLinearPlacement IfcLocalPlacement"
    );
    #[expect(
        clippy::mutable_key_type,
        reason = "a handle is hashed by what never changes"
    )]
    let walls = HashSet::from([wall, entity("IFC2X3", "IfcWall"), entity("IFC4", "IfcWall")]);
    assert_eq!(walls.len(), 2);
}

#[test]
fn attributes_say_what_a_record_holds() {
    let unit = CURRENT.entity("IfcSIUnit").unwrap();
    assert_eq!(names(unit.attributes()), "Dimensions UnitType Prefix Name");
    let [dimensions, prefix] = ["Dimensions", "prefix"].map(|name| unit.attribute(name).unwrap());
    assert!(dimensions.is_derived() && !dimensions.is_optional());
    assert!(prefix.is_optional() && !prefix.is_derived());
    assert_eq!(dimensions.declared_by().name(), "IfcNamedUnit");
    assert_eq!((prefix.declared_by(), prefix.position()), (unit, 2));
    assert_eq!(unit.attribute_at(4), None);

    let history = |schema| entity(schema, "IfcWall").attribute("OwnerHistory").unwrap();
    assert!(!history("IFC2X3").is_optional() && history("IFC4").is_optional());
}

#[test]
fn types_print_as_express_spells_them() {
    for (schema, name, attribute, express) in [
        (
            "IFC4",
            "IfcCartesianPointList3D",
            "CoordList",
            "LIST [1:?] OF LIST [3:3] OF IfcLengthMeasure",
        ),
        (
            "IFC4",
            "IfcPolyLoop",
            "Polygon",
            "LIST [3:?] OF UNIQUE IfcCartesianPoint",
        ),
        ("IFC4", "IfcUnitAssignment", "Units", "SET [1:?] OF IfcUnit"),
        ("IFC2X3", "IfcPixelTexture", "Pixel", "LIST [1:?] OF BINARY"),
    ] {
        let declared = entity(schema, name).attribute(attribute).unwrap();
        assert_eq!(declared.data_type().to_string(), express);
    }
    let underlying = |name| CURRENT.type_named(name).unwrap().underlying().unwrap();
    assert_eq!(
        underlying("IfcGloballyUniqueId").to_string(),
        "STRING(22) FIXED"
    );
    let DataType::Aggregate(pair) = underlying("IfcComplexNumber") else {
        panic!("a complex number is an array")
    };
    assert_eq!(pair.to_string(), "ARRAY [1:2] OF REAL");
    assert_eq!(
        (pair.kind(), pair.min_len(), pair.max_len(), pair.item()),
        (AggregateKind::Array, 2, Some(2), DataType::Real)
    );
}

#[test]
fn a_named_type_is_defined_enumerated_or_selected() {
    let [length, code, value] = ["IfcPositiveLengthMeasure", "IfcStateEnum", "IFCVALUE"]
        .map(|name| CURRENT.type_named(name).unwrap());
    assert_eq!(length.underlying().unwrap().to_string(), "IfcLengthMeasure");
    assert_eq!(DataType::Named(length).resolved(), DataType::Real);
    assert_eq!(
        names(code.values().unwrap()),
        "LOCKED READONLY READONLYLOCKED READWRITE READWRITELOCKED"
    );
    assert_eq!(
        names(value.members().unwrap()),
        "IfcDerivedMeasureValue IfcMeasureValue IfcSimpleValue"
    );
    assert_eq!(DataType::Named(value).resolved(), DataType::Named(value));
}

#[test]
fn inverse_attributes_follow_the_edition() {
    let referrer = |schema| {
        let inverse = entity(schema, "IfcWall").inverse("IsDefinedBy").unwrap();
        format!("{}.{}", inverse.entity(), inverse.attribute())
    };
    assert_eq!(referrer("IFC2X3"), "IfcRelDefines.RelatedObjects");
    assert_eq!(referrer("IFC4"), "IfcRelDefinesByProperties.RelatedObjects");

    let opening = entity("IFC4", "IfcOpeningElement");
    let [voids, nests] = ["VoidsElements", "Nests"].map(|name| opening.inverse(name).unwrap());
    assert!(voids.is_single() && !nests.is_single());
    assert_eq!((nests.min_len(), nests.max_len()), (0, Some(1)));
}

#[test]
fn an_undeclared_name_suggests_the_nearest() {
    let signal = CURRENT.entity("IfcSignal").unwrap();
    for (error, ending) in [
        (CURRENT.entity("IfcAlignmnet").err(), "mean IfcAlignment?"),
        (CURRENT.entity("wall").err(), "mean IfcWall?"),
        (CURRENT.entity("IfcLabel").err(), "a type, not an entity"),
        (CURRENT.entity("zzzzzzzz").err(), "no entity zzzzzzzz"),
        (CURRENT.entity("").err(), "has no entity "),
        (CURRENT.type_named("IfcLable").err(), "mean IfcLabel?"),
        (CURRENT.type_named("IfcWall").err(), "an entity, not a type"),
        (signal.attribute("Nmae").err(), "mean Name?"),
        (signal.attribute("Placement").err(), "mean ObjectPlacement?"),
        (signal.attribute("Nests").err(), "which no record holds"),
        (signal.inverse("IsDefineBy").err(), "mean IsDefinedBy?"),
        (signal.inverse("Name").err(), "not an inverse one"),
    ] {
        let error = error.unwrap();
        assert!(error.message().ends_with(ending), "{error}");
        assert_eq!(error.code(), "undeclared");
    }
    let error = IfcSchema::named("IFC4").unwrap().entity("IfcSignal");
    assert_eq!(
        error.unwrap_err().advice(),
        Some("IfcSignal is an entity of IFC4X3_ADD2")
    );
    assert!(CURRENT.entity(&"é".repeat(100_000)).is_err());
}

#[test]
fn every_declaration_resolves() {
    for schema in IfcSchema::all() {
        for entity in schema.entities() {
            for attribute in entity.attributes() {
                assert!(!attribute.data_type().to_string().is_empty());
            }
            for inverse in entity.inverses() {
                assert_eq!(inverse.attribute().declared_by().schema(), schema);
                assert_eq!(entity.find_inverse(inverse.name()), Some(inverse));
            }
        }
        for named in schema.types() {
            let underlying = named.underlying().map(|data_type| data_type.to_string());
            let kinds = [
                underlying.is_some(),
                named.values().is_some(),
                named.members().is_some(),
            ];
            assert_eq!(kinds.iter().filter(|&&is| is).count(), 1, "{named}");
        }
    }
}

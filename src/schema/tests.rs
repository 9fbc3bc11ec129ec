use super::*;

fn names(edition: Edition, entity: &str) -> Vec<&'static str> {
    edition
        .schema()
        .entity(entity)
        .unwrap()
        .attributes()
        .iter()
        .map(|attribute| attribute.name)
        .collect()
}

#[test]
fn labels_are_read_in_any_spelling() {
    for label in [
        "IFC4X3_ADD2",
        "Ifc4x3_add2",
        " IFC4x3 ADD2 ",
        "IFC4.3-ADD2",
        "IFC4X3_ADD2 { 1 0 16739 }",
    ] {
        assert_eq!(Edition::from_label(label), Some(Edition::Add2));
    }
    assert_eq!(Edition::from_label("IFC4x3_RC4"), Some(Edition::Rc4));
    assert_eq!(Edition::from_label("IFC2X2_FINAL"), None);
    assert!(
        Edition::all()
            .enumerate()
            .all(|(position, edition)| edition as usize == position)
    );
}

#[test]
fn an_entity_inherits() {
    let signal = Edition::Add2.schema().entity("IFCsignal").unwrap();
    assert_eq!(
        (signal.name(), signal.upper_name(), signal.is_abstract()),
        ("IfcSignal", "IFCSIGNAL", false)
    );
    assert!(signal.is_a("IfcSignal") && signal.is_a("IFCPRODUCT") && !signal.is_a("IfcCurve"));
    assert_eq!(
        (
            signal.position("GlobalId"),
            signal.position("Name"),
            signal.position("X")
        ),
        (Some(0), Some(2), None)
    );
    assert!(
        Edition::Add2
            .schema()
            .entity("IfcProduct")
            .unwrap()
            .is_abstract()
    );
}

#[test]
fn editions_differ() {
    assert_eq!(
        names(Edition::Add2, "IfcLinearPlacement"),
        ["PlacementRelTo", "RelativePlacement", "CartesianPosition"]
    );
    let old = [
        "PlacementRelTo",
        "Distance",
        "Orientation",
        "CartesianPosition",
    ];
    assert_eq!(names(Edition::Ifc4x1, "IfcLinearPlacement"), old);
    assert_eq!(
        names(Edition::Rc3, "IfcAlignmentHorizontal").last(),
        Some(&"StartDistAlong")
    );
    assert!(Edition::Ifc4.schema().entity("IfcAlignment").is_none());
    assert!(
        Edition::Rc4.schema().entity("IfcSine").is_some()
            && Edition::Add2.schema().entity("IfcSine").is_none()
    );
}

#[test]
fn attributes_have_their_full_types() {
    let schema = Edition::Add2.schema();
    let [dimensions, unit_type, prefix, _] = schema.entity("IfcSIUnit").unwrap().attributes()
    else {
        panic!()
    };
    assert!(dimensions.derived && prefix.optional && !unit_type.optional && !unit_type.derived);
    assert!(!schema.entity("IfcNamedUnit").unwrap().attributes()[0].derived);
    assert!(schema.enum_values(prefix).unwrap().contains(&"MILLI"));

    let aggregate = |kind, min_len, max_len, item| {
        Type::Aggregate(Box::new(Aggregate {
            kind,
            min_len,
            max_len,
            unique: false,
            item,
        }))
    };
    let point = aggregate(
        AggregateKind::List,
        3,
        Some(3),
        Type::Named("IfcLengthMeasure"),
    );
    let points = &schema
        .entity("IfcCartesianPointList3D")
        .unwrap()
        .attributes()[0];
    assert_eq!(points.ty, aggregate(AggregateKind::List, 1, None, point));

    let definition = |name| schema.type_named(name).unwrap().definition();
    assert_eq!(
        *definition("IFCGLOBALLYUNIQUEID"),
        TypeDeclaration::Defined(Type::String {
            width: Some(22),
            fixed: true
        })
    );
    assert_eq!(
        *definition("IfcComplexNumber"),
        TypeDeclaration::Defined(aggregate(AggregateKind::Array, 2, Some(2), Type::Real))
    );
    assert_eq!(
        *definition("IfcAxis2Placement"),
        TypeDeclaration::Select(vec!["IfcAxis2Placement2D", "IfcAxis2Placement3D"])
    );
    assert!(schema.admits("IfcUnit", schema.entity("IfcSIUnit").unwrap()));
    assert!(!schema.admits("IfcUnit", schema.entity("IfcWall").unwrap()));
}

#[test]
fn every_name_that_a_table_uses_is_declared() {
    fn check(schema: &Schema, used: &Type) {
        match used {
            Type::Aggregate(aggregate) => check(schema, &aggregate.item),
            Type::Named(name) if schema.entity(name).is_none() => {
                match schema.type_named(name).expect(name).definition() {
                    TypeDeclaration::Defined(underlying) => check(schema, underlying),
                    TypeDeclaration::Select(members) => members
                        .iter()
                        .for_each(|member| check(schema, &Type::Named(member))),
                    TypeDeclaration::Enumeration(values) => assert!(!values.is_empty()),
                }
            }
            _ => {}
        }
    }
    for schema in Edition::all().map(Edition::schema) {
        schema
            .entities()
            .flat_map(EntityType::attributes)
            .for_each(|attribute| check(schema, &attribute.ty));
    }
}

//! Setting attributes and creating instances, under the rules of the schema.

use chainage::{GlobalId, IfcSchema, StepFile, Value};

use super::{YARD, global_id, ifc, line, numbers, parts, text, to};

#[test]
fn a_value_is_converted_where_the_schema_leaves_no_doubt() {
    let mut file = ifc(&format!("{YARD}#12=IFCCOMPOSITECURVE((),.F.);\n"));
    let cases: [(u64, &str, Value, &str); 8] = [
        (1, "Coordinates", [1, 2].into(), "(1.,2.)"),
        (4, "PredefinedType", "audio".into(), ".AUDIO."),
        (4, "Name", Value::typed("IfcLabel", "é"), r"'\X2\00E9\X0\'"),
        (4, "GlobalId", global_id(4), "'0000000000000000000004'"),
        (
            8,
            "NominalValue",
            Value::typed("ifclengthmeasure", 2),
            "IFCLENGTHMEASURE(2.)",
        ),
        (
            10,
            "RelatingPropertyDefinition",
            Value::typed("IfcPropertySetDefinitionSet", [to(9)]),
            "IFCPROPERTYSETDEFINITIONSET((#9))",
        ),
        (11, "Dimensions", Value::Unset, "*"),
        (12, "SelfIntersect", "UNKNOWN".into(), ".U."),
    ];
    for (id, name, value, spelling) in cases {
        file.set(id, name, value).unwrap();
        assert_eq!(
            file.by_id(id).unwrap().get(name).unwrap().to_string(),
            spelling
        );
    }
}

#[test]
fn a_value_against_the_schema_is_refused_and_changes_nothing() {
    let cases: [(u64, &str, Value, &str); 22] = [
        (4, "Name", 12.into(), "must be a string, but is 12"),
        (4, "Name", "x".repeat(256).into(), "256 characters"),
        (4, "Name", Value::Derived, "but is derived"),
        (
            4,
            "Name",
            Value::typed("IfcReal", 1.0),
            "must be an IfcLabel",
        ),
        (4, "PredefinedType", "VISAUL".into(), "mean VISUAL"),
        (4, "GlobalId", Value::Unset, "is required"),
        (4, "GlobalId", "short".into(), "malformed"),
        (4, "GlobalId", global_id(5), "#5 has the GlobalId"),
        (4, "ObjectPlacement", to(1), "#1 is an IfcCartesianPoint"),
        (4, "ObjectPlacement", to(99), "not in the file"),
        (4, "ObjectPlacement", 3.into(), "must be a reference"),
        (1, "Coordinates", [0.0, f64::NAN].into(), "finite"),
        (1, "Coordinates", [0.0; 4].into(), "at most 3"),
        (1, "Coordinates", Value::List(vec![]), "at least 1"),
        (1, "Coordinates", [Some(1.0), None].into(), "but is unset"),
        (1, "Coordinates", 1.0.into(), "must be a list"),
        (
            6,
            "RefLatitude",
            [1.5, 0.0, 0.0].into(),
            "must be an integer",
        ),
        (7, "RelatedElements", [to(4), to(4)].into(), "#4 twice"),
        (
            8,
            "NominalValue",
            1.0.into(),
            "must name one of the types of IfcValue",
        ),
        (
            8,
            "NominalValue",
            Value::typed("IfcLable", "a"),
            "mean IfcLabel",
        ),
        (
            8,
            "NominalValue",
            Value::typed("IfcBoolean", "UNKNOWN"),
            "true or false",
        ),
        (11, "Dimensions", to(1), "is derived"),
    ];
    let mut file = ifc(YARD);
    for (id, name, value, words) in cases {
        let error = file.set(id, name, value).unwrap_err();
        assert!(error.message().contains(words), "{error}");
        assert_eq!(
            (error.code(), error.instance()),
            ("against-schema", Some(id))
        );
    }
    assert_eq!(text(&file), text(&ifc(YARD)));
}

#[test]
fn an_instance_is_created_whole_or_not_at_all() {
    let mut file = ifc(YARD);
    let refused = [
        (
            file.create("IfcProduct", [("GlobalId", global_id(20))]),
            "abstract",
        ),
        (file.create("IfcSignall", []), "mean IfcSignal"),
        (
            file.create("IfcSignal", []),
            "GlobalId of IfcSignal is required",
        ),
        (
            file.create("IfcSignal", [("GlobalId", global_id(4))]),
            "#4 has the GlobalId",
        ),
        (
            file.create("IfcMaterial", [("Name", "a".into()), ("NAME", "b".into())]),
            "twice",
        ),
        (
            file.create_by_position("IfcDirection", [[1, 0].into(), 1.into()]),
            "1 attribute",
        ),
    ];
    for (result, words) in refused {
        let error = result.unwrap_err();
        assert!(error.message().contains(words), "{error}");
    }
    let unit = file.create(
        "ifcsiunit",
        [("Name", "gram".into()), ("UnitType", "massunit".into())],
    );
    assert_eq!(
        line(&file, unit.unwrap()),
        "#12=IFCSIUNIT(*,.MASSUNIT.,$,.GRAM.);"
    );
    assert_eq!(numbers(file.by_type("IfcNamedUnit").unwrap()), [11, 12]);
    assert_eq!(file.entity_counts()[0], ("IfcSIUnit".into(), 2));
    assert_eq!(file.by_id(12).unwrap().line(), None);
}

#[test]
fn a_new_number_is_neither_a_removed_nor_a_dangling_one() {
    let mut file = ifc("#1=IFCLOCALPLACEMENT($,#3);\n#2=IFCMATERIAL('a',$,$);\n");
    file.remove(2).unwrap();
    let id = file.create("IfcMaterial", [("Name", "b".into())]).unwrap();
    assert_eq!(id.number(), 4);

    let mut full = ifc(&format!("#{}=IFCMATERIAL('a',$,$);\n", u64::MAX));
    assert_eq!(
        full.create("IfcMaterial", [("Name", "b".into())])
            .unwrap_err()
            .code(),
        "limit"
    );
}

#[test]
fn global_ids_follow_edits() {
    let mut file = ifc(YARD);
    let holder = |file: &StepFile, id| {
        file.by_global_id(GlobalId::from_u128(id))
            .ok()
            .map(|one| one.id().number())
    };
    assert_eq!(holder(&file, 4), Some(4));
    file.set(4, 0, global_id(40)).unwrap();
    file.remove(5).unwrap();
    file.create("IfcSign", [("GlobalId", global_id(4))])
        .unwrap();
    assert_eq!(
        [4, 40, 5].map(|id| holder(&file, id)),
        [Some(12), Some(4), None]
    );
}

#[test]
fn another_schema_takes_whatever_step_can_spell() {
    let mut file = parts();
    let id = file
        .create_by_position("vertex", ["v".into(), to(1), Value::enumeration("on")])
        .unwrap();
    assert_eq!(line(&file, id), "#4=VERTEX('v',#1,.ON.);");
    file.set(2, 0, Value::typed("length_unit", [1])).unwrap();
    assert!(line(&file, 2).starts_with("#2=(LENGTH_UNIT(1) NAMED_UNIT(*,#1)"));
    assert!(file.set(2, 0, 1).is_err());
    assert!(file.create_by_position("A(", []).is_err());

    let nested = |depth| (0..depth).fold(Value::Unset, |inner, _| [inner].into());
    let unspellable = [
        Value::enumeration("a b"),
        Value::typed("1", 1),
        Value::Binary("9".into()),
        f64::INFINITY.into(),
        to(9),
        nested(65),
    ];
    for value in unspellable {
        assert!(file.set(3, 0, value).is_err());
    }
    file.set(3, 0, nested(64)).unwrap();
    assert_eq!(
        super::open(text(&file)).by_id(3).unwrap().get(0).unwrap(),
        nested(64)
    );
}

#[test]
fn a_new_file_of_each_edition_passes_the_check() {
    for schema in IfcSchema::all() {
        let mut file = StepFile::new(&schema.name().to_lowercase()).unwrap();
        assert_eq!(
            (file.schema(), file.instance_count()),
            (Some(schema.name()), 0)
        );
        file.create("IfcDirection", [("DirectionRatios", [0, 1].into())])
            .unwrap();
        let options = chainage::CheckOptions::default().with_level(chainage::CheckLevel::Schema);
        let findings = options.check_from(text(&file).as_bytes(), "new").unwrap();
        assert!(
            findings
                .iter()
                .all(|one| one.severity() != chainage::Severity::Error),
            "{findings:?}"
        );
    }
    assert!(StepFile::new("IFC4X4").is_err() && StepFile::new("").is_err());
    assert_eq!(StepFile::new("AP242").unwrap().schema(), Some("AP242"));
}

#[test]
fn a_clone_has_edits_of_its_own() {
    let file = ifc(YARD);
    let mut copy = file.clone();
    copy.remove(4).unwrap();
    assert!(file.contains(4) && !copy.contains(4));
    assert_ne!(file.by_id(5).unwrap(), copy.by_id(5).unwrap());
}

//! Finding instances, and reading their values and references.

use chainage::rayon::prelude::*;
use chainage::{GlobalId, ReadOptions, StepFile, Value};

use super::{YARD, ifc, numbers, open, parts, text_of, to};

#[test]
fn a_file_can_be_shared_between_threads() {
    fn is_shared<T: Send + Sync + std::panic::RefUnwindSafe>() {}
    is_shared::<StepFile>();
}

#[test]
fn the_whole_header_is_read() {
    let text = text_of("IFC4", "").replacen("ENDSEC", "SECTION_LANGUAGE($,'ger');\nENDSEC", 1);
    let file = open(text);
    let header = file.header();
    assert_eq!(header.description, ["d"]);
    assert_eq!(header.authors, ["a", "b"]);
    assert_eq!(header.organizations, ["o"]);
    let texts = [
        &header.implementation_level,
        &header.name,
        &header.time_stamp,
        &header.preprocessor,
        &header.originating_system,
        &header.authorization,
    ];
    assert_eq!(texts, ["2;1", "n", "t", "p", "s", ""]);
    let language = ("SECTION_LANGUAGE".into(), vec![Value::Unset, "ger".into()]);
    assert_eq!(header.other_entities(), [language]);
    assert_eq!(file.ifc_schema().unwrap().name(), "IFC4");
}

#[test]
fn instances_are_found_by_number_global_id_and_entity() {
    let file = ifc(YARD);
    let signal = file.by_id(4).unwrap();
    assert_eq!(
        (signal.entity_name(), signal.line()),
        ("IfcSignal", Some(11))
    );
    assert_eq!(signal.global_id(), Some(GlobalId::from_u128(4)));
    assert_eq!(file.by_global_id(GlobalId::from_u128(4)).unwrap(), signal);
    assert_eq!(file.by_global_id("0000000000000000000004").unwrap(), signal);
    assert_eq!(numbers(file.by_type("ifcPRODUCT").unwrap()), [4, 5, 6]);
    assert!(file.by_type("IfcWall").unwrap().is_empty());
    assert!(signal.is_a("IFCELEMENT") && !signal.is_a("IfcSign"));
    assert_eq!(file.by_id(99).unwrap_err().code(), "not-found");
    assert_eq!(file.by_global_id("Lit").unwrap_err().code(), "not-found");
}

#[test]
fn an_undeclared_name_suggests_the_nearest() {
    let file = ifc(YARD);
    let signal = file.by_id(4).unwrap();
    let cases = [
        (file.by_type("IfcSignall").unwrap_err(), "IfcSignal"),
        (signal.get("Descripton").unwrap_err(), "Description"),
        (signal.inverse("IsDefindBy").unwrap_err(), "IsDefinedBy"),
    ];
    for (error, nearest) in cases {
        assert!(
            error.message().contains(&format!("mean {nearest}")),
            "{error}"
        );
        assert_eq!((error.code(), error.file()), ("undeclared", Some("test")));
    }
    assert_eq!(signal.get(9).unwrap_err().code(), "out-of-range");
}

#[test]
fn every_kind_of_value_is_read() {
    let (file, other) = (ifc(YARD), parts());
    let get = |id: u64, name: &str| file.by_id(id).unwrap().get(name).unwrap();
    assert_eq!(get(1, "Coordinates"), [0.0, 1.5, -2000.0].into());
    assert_eq!(get(4, "name").as_str(), Some("Süd 'A'"));
    assert_eq!(get(4, "PredefinedType").as_enum(), Some("VISUAL"));
    assert_eq!(get(4, "ObjectPlacement"), to(3));
    assert!(get(4, "Tag").is_unset());
    assert_eq!(
        get(6, "RefLatitude").as_list().unwrap()[1].as_integer(),
        Some(30)
    );
    assert_eq!(get(11, "Dimensions"), Value::Derived);
    let lit = get(8, "NominalValue");
    assert_eq!(
        (lit.type_name(), lit.as_bool()),
        (Some("IFCBOOLEAN"), Some(true))
    );
    let edge = other.by_id(3).unwrap().values().unwrap();
    assert_eq!(edge[1].as_binary(), Some("0FF"));
    assert_eq!(
        (edge[2].as_logical(), edge[2].as_bool()),
        (Some(None), None)
    );
}

#[test]
fn the_ways_to_read_a_record_agree() {
    fn flatten<'f>(position: usize, value: &Value<'f>, out: &mut Vec<(usize, Value<'f>)>) {
        match value.as_list() {
            Some(items) => items.iter().for_each(|item| flatten(position, item, out)),
            None => out.push((position, value.untyped().clone())),
        }
    }
    let railway = StepFile::open("samples/railway.ifc").unwrap();
    for file in [railway, ifc(YARD), parts()] {
        for instance in file.instances() {
            let (values, mut expected, mut walked) = (instance.values().unwrap(), vec![], vec![]);
            for (position, value) in values.iter().enumerate() {
                assert_eq!(instance.get(position).unwrap(), *value);
                flatten(position, value, &mut expected);
            }
            instance
                .for_each_value(|position, value| walked.push((position, value)))
                .unwrap();
            assert_eq!(walked, expected);
            for (name, value) in instance.attributes().unwrap() {
                assert_eq!(instance.get(name).unwrap(), value);
            }
        }
        assert!(
            file.instances()
                .eq(file.par_instances().collect::<Vec<_>>())
        );
    }
}

#[test]
fn references_lead_both_ways() {
    let file = ifc(YARD);
    let at = |id: u64| file.by_id(id).unwrap();
    assert_eq!(at(4).follow("ObjectPlacement").unwrap(), Some(at(3)));
    assert_eq!(at(5).follow("ObjectPlacement").unwrap(), None);
    assert!(at(7).follow("RelatedElements").is_err());
    assert_eq!(
        numbers(at(7).follow_all("RelatedElements").unwrap()),
        [4, 5]
    );
    assert_eq!(numbers(at(7).references().unwrap()), [4, 5, 6]);
    assert_eq!(numbers(at(4).referrers()), [7, 10]);
    assert_eq!(at(6).mentions(), [(at(7), 5)]);
    assert_eq!(numbers(at(1).referrers()), [2], "a string is no reference");
    assert_eq!(numbers(at(4).inverse("containedinstructure").unwrap()), [7]);
    assert_eq!(numbers(at(6).inverse("ContainsElements").unwrap()), [7]);
    assert!(at(4).inverse("IsNestedBy").unwrap().is_empty());
}

#[test]
fn an_inverse_attribute_takes_only_its_own_side() {
    let file = ifc(&format!(
        "{YARD}#12=IFCRELNESTS('x',$,'(,',/* ,#4 */$,#4,(#5));\n"
    ));
    let inverse = |id: u64, name| numbers(file.by_id(id).unwrap().inverse(name).unwrap());
    assert_eq!(
        [inverse(4, "IsNestedBy"), inverse(5, "Nests")],
        [[12], [12]]
    );
    assert!(inverse(4, "Nests").is_empty() && inverse(5, "IsNestedBy").is_empty());
}

#[test]
fn reach_goes_breadth_first_to_any_depth() {
    let file = ifc(YARD);
    let reach = |depth| numbers(file.by_id(10).unwrap().reach(depth).unwrap());
    assert_eq!(reach(Some(0)), [10]);
    assert_eq!(reach(Some(2)), [10, 4, 9, 3, 8]);
    assert_eq!(reach(None), [10, 4, 9, 3, 8, 2, 1]);

    let ring: String = (0..50_000)
        .map(|n| format!("#{}=A(#{});\n", n + 1, (n + 1) % 50_000 + 1))
        .collect();
    let ring = open(text_of("RING", &ring));
    assert_eq!(ring.by_id(1).unwrap().reach(None).unwrap().len(), 50_000);
}

#[test]
fn a_flaw_is_an_error_at_its_line() {
    let file = ifc("#1=IFCLOCALPLACEMENT($,#77);\n#2=IFCLOCALPLACEMENT(#1,?);\n");
    let [dangling, broken] = [1, 2].map(|id: u64| file.by_id(id).unwrap());
    for error in [
        dangling.follow(1).unwrap_err(),
        dangling.reach(None).unwrap_err(),
    ] {
        assert_eq!(
            error.to_string(),
            "test, line 8, #1: RelativePlacement of IfcLocalPlacement refers to #77, which is not in the file"
        );
    }
    for error in [
        broken.get(0).unwrap_err(),
        broken.values().unwrap_err(),
        broken.for_each_value(|_, _| {}).unwrap_err(),
    ] {
        assert_eq!(
            (error.file(), error.line(), error.instance()),
            (Some("test"), Some(9), Some(2))
        );
    }
    assert_eq!(dangling.referrers(), [broken]);
    assert_eq!(broken.to_string(), "#2=IFCLOCALPLACEMENT(#1,?);");
}

#[test]
fn another_schema_is_walked_by_position() {
    let file = parts();
    let unit = file.by_id(2).unwrap();
    assert!(file.ifc_schema().is_none() && unit.entity().is_none() && unit.is_complex());
    assert_eq!(
        unit.get(1).unwrap(),
        Value::typed("NAMED_UNIT", [Value::Derived, to(1)])
    );
    assert_eq!(file.by_type("si_unit").unwrap(), [unit]);
    assert_eq!(numbers(file.by_type("Edge").unwrap()), [3]);
    assert_eq!(numbers(file.by_id(1).unwrap().referrers()), [2, 3]);
    assert_eq!(unit.get("Name").unwrap_err().code(), "undeclared");
}

#[test]
fn a_record_is_named_by_the_edition_that_fits_it() {
    let old = open(text_of("IFC2X3", "#1=IFCWALL('x',$,'W',$,$,$,$,'tag');\n"));
    assert_eq!(
        old.by_id(1).unwrap().attributes().unwrap().pop(),
        Some(("Tag", "tag".into()))
    );
    assert!(old.by_id(1).unwrap().get("PredefinedType").is_err());

    // IFC4 has no PlacementRelTo before the location.
    let file = ifc(
        "#1=IFCGRIDPLACEMENT(#2,$);\n#2=IFCVIRTUALGRIDINTERSECTION((),());\n#3=IFCSIGN('x');\n",
    );
    assert_eq!(
        file.by_id(1).unwrap().get("PlacementLocation").unwrap(),
        to(2)
    );
    assert!(file.by_id(3).unwrap().get("Name").unwrap().is_unset());
}

#[test]
fn opening_takes_a_code_page_and_warns_of_guesses() {
    let text = text_of("IFC4", "#1=IFCMATERIAL('@',$,$);\n");
    let bytes: Vec<u8> = text
        .bytes()
        .map(|byte| if byte == b'@' { 0xC4 } else { byte })
        .collect();
    let name = |file: &StepFile| file.by_id(1).unwrap().get(0).unwrap().into_owned();
    let guessed = open(&bytes);
    assert_eq!(name(&guessed), "Ä".into());
    assert_eq!(
        guessed.warnings().iter().next().unwrap().code(),
        "windows-1252"
    );

    let options = ReadOptions::default().with_encoding("windows-1251".parse().unwrap());
    let told = options.open_from(&bytes[..], "test").unwrap();
    assert!(name(&told) == "Д".into() && told.warnings().is_empty());

    let cut = &text.as_bytes()[..text.len() - 20];
    assert!(StepFile::from_reader(cut, "test").is_err());
    let kept = ReadOptions::default()
        .with_keep_going(true)
        .open_from(cut, "test")
        .unwrap();
    assert!(kept.contains(1) && !kept.warnings().is_empty());
}

#[test]
fn numbers_of_every_length_are_read() {
    for length in 1..=19 {
        let digits = &"9081726354987654321"[..length];
        let data = format!("#{digits}=A(#{digits},#00{digits} ,-{digits}.{digits},{digits}.);\n");
        let (file, number) = (open(text_of("X", &data)), digits.parse::<u64>().unwrap());
        let reals =
            [format!("-{digits}.{digits}"), digits.into()].map(|text| text.parse().unwrap());
        let expected = [
            to(number),
            to(number),
            Value::Real(reals[0]),
            Value::Real(reals[1]),
        ];
        assert_eq!(file.by_id(number).unwrap().values().unwrap(), expected);
    }
}

#[test]
fn an_escape_is_seen_anywhere_in_a_string() {
    for (spelling, meaning) in [
        ("''", "'"),
        (r"\\", r"\"),
        (r"\S\'", "§"),
        ("\n", ""),
        ("é", "é"),
    ] {
        for (before, after) in (0..35).flat_map(|before| [0, 1, 7, 16].map(|after| (before, after)))
        {
            let [before, after] = [before, after].map(|count| "x".repeat(count));
            let file = open(text_of(
                "X",
                &format!("#1=A('{before}{spelling}{after}',1);\n"),
            ));
            let value = file.by_id(1).unwrap().get(0).unwrap();
            assert_eq!(value, format!("{before}{meaning}{after}").into());
        }
    }
}

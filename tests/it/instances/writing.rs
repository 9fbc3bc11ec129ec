//! Writing keeps every byte that no edit has touched.

use std::io::{Cursor, Read, Write};

use chainage::{ReadOptions, StepFile};

use super::{YARD, bytes, ifc, line, open, text, text_of};
use crate::support::common::{Desk, edited};

#[test]
fn only_the_edited_attribute_is_spelt_anew() {
    let data = "/* a */ #1 = ifcMaterial( 'Steel' , /* b */ 'x\\X\\E4' ,\n $ ) ; #2=IFCDIRECTION((1.0E0,0.00));\n";
    let before = text_of("IFC4", data).replace('\n', "\r\n");
    let mut file = open(&before);
    assert_eq!(text(&file), before);
    file.set(1, "Name", "Iron").unwrap();
    file.set(1, "Category", "Metal").unwrap();
    file.set(2, 0, [1, 0]).unwrap();
    file.create("IfcDirection", [("DirectionRatios", [0, 1].into())])
        .unwrap();
    let after = edited(&edited(&before, "Steel", "Iron"), " $ )", " 'Metal' )");
    let after = edited(
        &after,
        "ENDSEC;\r\nEND-",
        "#3=IFCDIRECTION((0.,1.));\r\nENDSEC;\r\nEND-",
    );
    assert_eq!(text(&file), after);
}

#[test]
fn a_record_that_stops_short_is_filled_up() {
    let mut file = ifc("#1=IFCSIGN('x');\n#2=IFCSIGN( );\n");
    for id in [1, 2] {
        file.set(id, "Name", "a").unwrap();
        file.set(id, "ObjectType", "b").unwrap();
    }
    assert_eq!(line(&file, 1), "#1=IFCSIGN('x',$,'a',$,'b');");
    assert_eq!(line(&file, 2), "#2=IFCSIGN($,$,'a',$,'b' );");
}

#[test]
fn only_the_changed_entity_of_the_header_is_written_anew() {
    let mut file = ifc(YARD);
    let mut header = file.header().clone();
    header.description.push("e".into());
    file.set_header(header.clone()).unwrap();
    assert_eq!(text(&file), edited(&text(&ifc(YARD)), "('d')", "('d','e')"));
    header.schemas = vec!["IFC4".into()];
    assert!(file.set_header(header).is_err());
}

#[test]
fn the_encoding_stays() {
    let [before, after] =
        ["a", "b"].map(|name| text_of("IFC4", &format!("#1=IFCMATERIAL('{name}','鉄',$);\n")));
    let encodings: [fn(&str) -> Vec<u8>; 2] = [
        |text| encoding_rs::SHIFT_JIS.encode(text).0.into(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    let options = ReadOptions::default().with_encoding("shift-jis".parse().unwrap());
    for encode in encodings {
        let mut file = options.open_from(&encode(&before)[..], "test").unwrap();
        file.set(1, 0, "b").unwrap();
        assert_eq!(bytes(&file), encode(&after));
        let mut canonical = Vec::new();
        file.write_canonical_to(&mut canonical).unwrap();
        assert_eq!(
            line(&open(canonical), 1),
            r"#1=IFCMATERIAL('b','\X2\9244\X0\',$);"
        );
    }
}

fn zipped(entries: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in entries {
        archive
            .start_file(*name, zip::write::SimpleFileOptions::default())
            .unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn an_archive_is_written_over_and_keeps_its_other_entries() {
    let (desk, before) = (Desk::new(), text(&ifc(YARD)));
    let archive = zipped(&[("yard.ifc", &before), ("note.txt", "hello")]);
    desk.write("a.ifczip", &archive)
        .write("misnamed.ifc", &archive);
    let mut file = StepFile::open(desk.path("a.ifczip")).unwrap();
    file.set(6, "Name", "Depot").unwrap();
    file.write(desk.path("a.ifczip")).unwrap();

    let mut archive =
        zip::ZipArchive::new(std::fs::File::open(desk.path("a.ifczip")).unwrap()).unwrap();
    for (name, expected) in [
        ("yard.ifc", edited(&before, "Yard", "Depot")),
        ("note.txt", "hello".into()),
    ] {
        let mut content = String::new();
        archive
            .by_name(name)
            .unwrap()
            .read_to_string(&mut content)
            .unwrap();
        assert_eq!(content, expected);
    }
    let misnamed = StepFile::open(desk.path("misnamed.ifc")).unwrap();
    assert_eq!(
        misnamed
            .write(desk.path("misnamed.ifc"))
            .unwrap_err()
            .code(),
        "would-lose"
    );
    assert!(file.write(desk.path("a.json")).is_err());
}

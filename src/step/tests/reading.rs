use super::Value::{Binary, Derived, Enum, Integer, List, Real, Reference, Unset};
use super::*;
use crate::error::ErrorKind;

#[test]
fn every_kind_of_value_is_read() {
    let document = parse(file(
        r#"#1=A($,*,-12,+1.5E3,'x',.T.,"0FF",#7,(1,()),B((2.)),!MINE(3));"#,
    ))
    .unwrap();
    let expected = [
        Unset,
        Derived,
        Integer(-12),
        Real(1500.0),
        text("x"),
        Enum("T".into()),
        Binary("0FF".into()),
        Reference(id(7)),
        List(vec![Integer(1), List(vec![])]),
        typed("B", List(vec![Real(2.0)])),
        typed("!MINE", Integer(3)),
    ];
    assert_eq!(values(&document, 1).unwrap(), expected);
}

#[test]
fn a_complex_instance_is_its_parts() {
    let document = parse(file("#1=( A(1,2) B() );")).unwrap();
    assert_eq!(document.type_counts(), [(COMPLEX_INSTANCE, 1)]);
    let parts = [
        typed("A", List(vec![Integer(1), Integer(2)])),
        typed("B", List(vec![])),
    ];
    assert_eq!(values(&document, 1).unwrap(), parts);
}

#[test]
fn the_header_is_read() {
    let document = parse(file("")).unwrap();
    let expected = Header {
        description: vec!["d".into()],
        name: "n".into(),
        time_stamp: "t".into(),
        authors: vec!["a".into()],
        organizations: vec!["o".into()],
        preprocessor: "p".into(),
        originating_system: "s".into(),
        authorization: "".into(),
        schemas: vec!["X".into()],
        implementation_level: "2;1".into(),
        other_entities: Vec::new(),
    };
    assert_eq!(
        (document.header(), document.len(), document.max_id()),
        (&expected, 0, id(0))
    );
}

#[test]
fn strings_are_decoded_and_guesses_are_warned_of() {
    let cases: [(&[u8], &str, Option<&str>); 20] = [
        (br"it''s a\\b", r"it's a\b", None),
        (br"''", "'", None),
        (br"S\X\FCd", "Süd", None),
        (br"\S\d", "ä", None),
        (br"a\S\'b", "a§b", None),
        (br"a\S\',b;", "a§,b;", None),
        (br"\PE\\S\0\PA\\S\0", "А°", None),
        (br"\PB\\S\9\PG\\S\a\PI\\S\p", "šαğ", None),
        (br"\X2\67710041\X0\", "東A", None),
        (br"\X2\00fcd83ddea6\X0\.", "ü🚦.", None),
        (br"\X4\0001F6A6\X0\", "🚦", None),
        (b"a\r\nb\\X2\\00\nFC\\X0\\", "abü", None),
        (b"a;#1=B(/* x */),ENDSEC;", "a;#1=B(/* x */),ENDSEC;", None),
        ("Süd 東".as_bytes(), "Süd 東", None),
        (b"S\xFCd \x96 5\x80", "Süd – 5€", Some("windows-1252")),
        (br"C:\data\new\", r"C:\data\new\", Some("bare-backslash")),
        (br"\X2\00F\X0\", r"\X2\00F\X0\", Some("bare-backslash")),
        (
            br"\X2\D800\X0\\X4\00110000\X0\",
            "\u{FFFD}\u{FFFD}",
            Some("bad-escape"),
        ),
        (b"it's", "it's", Some("stray-apostrophe")),
        (br"a\S\''b", "a§b", Some("stray-apostrophe")),
    ];
    for (spelling, expected, warning) in cases {
        let mut warnings = Warnings::default();
        let document = Document::parse(
            file([b"#1=A('", spelling, b"',1);\n#2=B('z');"].concat()),
            &mut warnings,
        )
        .unwrap();
        assert_eq!(values(&document, 1).unwrap(), [text(expected), Integer(1)]);
        assert_eq!(
            values(&document, 2).unwrap(),
            [text("z")],
            "after {expected}"
        );
        assert_eq!(
            warnings
                .iter()
                .map(|warning| warning.code())
                .collect::<Vec<_>>(),
            Vec::from_iter(warning)
        );
    }
}

#[test]
fn loosely_spelt_numbers_are_read() {
    let document = parse(file(
        "#1=A(1E-05,.5,-.5,5,1.e2,100000000000000000000,-9223372036854775808);",
    ))
    .unwrap();
    let expected = [
        Real(0.00001),
        Real(0.5),
        Real(-0.5),
        Integer(5),
        Real(100.0),
        Real(1e20),
        Integer(i64::MIN),
    ];
    assert_eq!(values(&document, 1).unwrap(), expected);
}

#[test]
fn layout_case_and_encoding_do_not_matter() {
    let clean = text_file("#1=AB(.T.,C(1.),'X');\n#2=D(#1);");
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(order).collect::<Vec<_>>()
    };
    let forms: [Vec<u8>; 11] = [
        clean.replace('\n', "\r\n").into(),
        clean.replace('\n', "\r").into(),
        clean.replace('\n', "").into(),
        clean
            .replace(',', " ,\n\t")
            .replace('(', " (\n")
            .replace('=', "\n= ")
            .into(),
        clean
            .replace('(', "(/* it's; #9=X(); */")
            .replace(";\n", "; /* don't\n#7=A(); */\n")
            .into(),
        clean.to_lowercase().replace("'x'", "'X'").into(),
        format!("\n\n{clean}\0\0\x1a").into(),
        format!("\u{feff}{clean}").into(),
        utf16(&clean, u16::to_le_bytes),
        utf16(&format!("\u{feff}{clean}"), u16::to_le_bytes),
        utf16(&format!("\u{feff}{clean}"), u16::to_be_bytes),
    ];
    for form in forms {
        let mut warnings = Warnings::default();
        let document = Document::parse(form, &mut warnings).unwrap();
        assert_eq!(canonical(&document).unwrap(), clean);
        assert_eq!(
            values(&document, 1).unwrap(),
            [Enum("T".into()), typed("C", Real(1.0)), text("X")]
        );
        assert_eq!(document.type_counts(), [("AB", 1), ("D", 1)]);
        assert!(warnings.is_empty());
    }
}

#[test]
fn any_numbering_is_found() {
    for numbers in [[5, 6, 7], [9, 5, 7], [u64::MAX, 5, 1 << 40]] {
        let document = parse(file(
            numbers.map(|number| format!("#{number}=A();")).concat(),
        ))
        .unwrap();
        assert!(
            numbers
                .iter()
                .map(|&number| document.find(id(number)))
                .eq(document.slots().map(Some))
        );
        assert_eq!(
            [0, 4, 8, 10, u64::MAX - 1].map(|number| document.find(id(number))),
            [None; 5]
        );
        assert_eq!(Some(document.max_id().number()), numbers.into_iter().max());
    }
}

#[test]
fn a_broken_record_spoils_only_itself() {
    let cases = [
        ("A(-1.#IND);", "expected a finite number, found `-1.#IND`"),
        ("A(1.E999);", "expected a finite number, found `1.E999`"),
        ("A(NaN);", "expected a value, found `NaN`"),
        ("A(1,,2);", "expected a value, found `,`"),
        ("A(1 2);", "expected `,` or `)`, found `2`"),
        ("A('a'#3);", "expected `,` or `)`, found `#3`"),
        (
            "A(.T);",
            "expected an enumeration value such as .T., found `.T`",
        ),
        ("A(B(1,2));", "expected `)`, found `,`"),
        (
            "A('open);",
            "expected a string with a closing apostrophe, found `'open`",
        ),
        ("(1);", "expected an entity name, found `1`"),
        ("A(1)", "expected `;`, but the record ends"),
    ];
    for (record, message) in cases {
        let document = parse(file(format!("#1={record}\n#2=B('z',$);"))).unwrap();
        let error = values(&document, 1).unwrap_err();
        assert_eq!(
            (error.message(), error.instance(), error.line()),
            (message, Some(1), Some(8))
        );
        assert_eq!(
            values(&document, 2).unwrap(),
            [text("z"), Unset],
            "after {record}"
        );
    }
}

#[test]
fn nesting_is_limited() {
    for (open, depth, is_read) in [
        ("(", 64, true),
        ("(", 65, false),
        ("(", 100_000, false),
        ("B(", 100_000, false),
    ] {
        let document = parse(file(format!(
            "#1=A({}1{});",
            open.repeat(depth),
            ")".repeat(depth)
        )))
        .unwrap();
        match values(&document, 1) {
            Ok(_) => assert!(is_read),
            Err(error) => assert!(
                !is_read && error.kind() == ErrorKind::Limit && error.message().contains("nest")
            ),
        }
    }
}

#[test]
fn a_file_that_may_have_lost_instances_is_refused() {
    let refusal = |bytes: &str| parse(bytes).unwrap_err().to_string();
    assert_eq!(refusal(""), "the file is empty");
    assert_eq!(refusal("\u{feff} \n"), "the file is empty");
    assert!(refusal("hello").contains("not a STEP file"));
    assert!(refusal(&text_file("").replace("HEADER;", "")).contains("HEADER"));
    assert!(refusal(&text_file("oops\n#1=A();")).starts_with("line 8: this text is neither"));
    assert_eq!(
        refusal(&text_file("#4=A();\n#4=B();")),
        "line 9, #4: the number #4 is used twice, first on line 8"
    );
    assert_eq!(
        refusal(&text_file("#4=A(/* );\n#5=B();")),
        "line 8, #4: this statement runs on to the end of the file"
    );
    let whole = text_file("#1=A('x;y',/* c */2.);");
    for length in "ISO-10303-21;".len()..whole.len() - 2 {
        assert!(
            refusal(&whole[..length]).contains("truncated"),
            "at {length}"
        );
    }
}

#[test]
fn the_tolerant_reader_keeps_the_first_of_each_number() {
    for far in [9, 1 << 40] {
        let mut warnings = Warnings::default();
        let bytes = format!("#4=A(1);oops #{far}=A(2);#4=B(3);#5=A(4);#4=B(5);").into_bytes();
        let document = Document::parse_tolerant(bytes, &mut warnings).unwrap();
        assert_eq!(document.duplicates().collect::<Vec<_>>(), [4, 4].map(id));
        assert_eq!(document.type_counts(), [("A", 3)]);
        assert_eq!(
            [4, far, 5].map(|number| values(&document, number).unwrap()),
            [1, 2, 4].map(|n| vec![Integer(n)])
        );
        assert!(
            ["truncated", "no-header", "duplicate-number", "stray-text"]
                .iter()
                .all(|code| warnings.has(code))
        );
    }
}

#[test]
fn references_skip_strings_and_comments_and_survive_flaws() {
    let document = parse(file("#1=A(#2,'#3',/* #4 */(#5),-1.#IND,,#6); /* #7 */")).unwrap();
    let mut found = Vec::new();
    document.references(document.find(id(1)).unwrap(), |number| found.push(number));
    assert_eq!(found, [2, 5, 6].map(id));
}

#[test]
fn lines_are_right_far_into_a_file() {
    let data: String = (1..=2000)
        .map(|number| format!("#{number}=A();\r\n"))
        .collect();
    let document = parse(file(data)).unwrap();
    for (slot, line) in document.slots().zip(8..) {
        assert_eq!(
            document
                .locate(crate::error::Error::invalid("x"), slot)
                .line(),
            Some(line)
        );
    }
}

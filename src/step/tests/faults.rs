use super::*;

fn codes(bytes: impl Into<Vec<u8>>) -> Vec<&'static str> {
    syntax_faults(&tolerate(bytes).unwrap())
        .iter()
        .map(|fault| fault.code)
        .collect()
}

#[test]
fn a_valid_file_has_no_faults() {
    let data = r#"/* C:\x ü */ #1=A('a\\b','\S\'c','\X2\00FC\X0\',1.E-5,"3F",.T.,!B(1));ENDSEC;DATA('b',('X'));#2=(A()B());"#;
    let more_header = "FILE_SCHEMA(('X'));SECTION_LANGUAGE($,'en');!MINE(1);";
    assert_eq!(
        codes(text_file(data).replace("FILE_SCHEMA(('X'));", more_header)),
        [""; 0]
    );
}

#[test]
fn each_fault_of_a_record_is_found() {
    let cases: [(&[u8], &str); 18] = [
        (b"#1=A(1,,2);", "broken-record"),
        (b"#1=;", "broken-record"),
        (b"#0=A();", "instance-zero"),
        (b"#1=A();#1=A();", "duplicate-number"),
        (b"#1=a();", "lower-case"),
        (b"#1=A(.t.);", "lower-case"),
        (b"#1=A(1.e5);", "lower-case"),
        (br"#1=A('\X\fc');", "lower-case"),
        (b"#1=A(1E5);", "real-spelling"),
        (b"#1=A(.5);", "real-spelling"),
        (b"#1=A(99999999999999999999);", "huge-integer"),
        (b"#1=A(\"F\");", "binary-spelling"),
        (br"#1=A('C:\path');", "bare-backslash"),
        (br"#1=A('\X2\D800\X0\');", "bad-escape"),
        (b"#1=A('it's');", "stray-apostrophe"),
        (b"#1=A('\t');", "control-character"),
        (b"#1=A('\xC3\xA4');", "raw-utf-8"),
        (b"#1=A('\xE4');", "windows-1252"),
    ];
    for (data, code) in cases {
        let faults = syntax_faults(&tolerate(file(data)).unwrap());
        let found: Vec<_> = faults
            .iter()
            .map(|f| (f.code, f.error.line(), f.error.instance().is_some()))
            .collect();
        assert_eq!(found, [(code, Some(8), true)], "{}", data.escape_ascii());
    }
}

#[test]
fn each_fault_of_the_frame_is_found() {
    let clean = text_file("#1=A();");
    let cases = [
        (
            "ISO-10303-21;\nH",
            "\u{feff}ISO-10303-21;\nH",
            "byte-order-mark",
        ),
        ("HEADER;", "", "no-header"),
        ("HEADER;", "header;", "lower-case"),
        (",'2;1'", "", "header-fields"),
        ("'s',''", "'s','',''", "header-fields"),
        ("('a')", "'a'", "header-fields"),
        ("('a')", "(,)", "broken-record"),
        ("'n'", r"'C:\n'", "bare-backslash"),
        ("(('X'));", "(('X'));FILE_INFO('x');", "header-entity"),
        ("FILE_SCHEMA(('X'));", "", "header-entity"),
        ("DATA;", "", "sections"),
        ("DATA;", "DATA(,);", "broken-record"),
        ("A();\nENDSEC;", "A();", "sections"),
        ("A();", "A();;", "empty-statement"),
        ("A();", "A();B();", "stray-text"),
        ("END-ISO-10303-21;", "END-ISO-10303-21", "sections"),
        (
            "END-ISO-10303-21;",
            "END-ISO-10303-21; #2=B();",
            "trailing-text",
        ),
        ("END-ISO-10303-21;", "", "truncated"),
    ];
    for (old, new, code) in cases {
        assert_eq!(codes(clean.replace(old, new)), [code], "{old} to {new}");
    }
    assert_eq!(
        codes(
            clean
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect::<Vec<_>>()
        ),
        ["utf-16"]
    );
}

#[test]
fn repeats_are_counted_after_a_hundred() {
    let data: String = (1..=5000)
        .map(|number| format!("#{number}=a();\n"))
        .collect();
    let faults = syntax_faults(&parse(file(data)).unwrap());
    assert_eq!(faults.len(), 100);
    assert!(faults[99].error.to_string().starts_with("line 107, #100: "));
    assert_eq!([faults[98].unlisted, faults[99].unlisted], [0, 4900]);
}

use super::Value::{Integer, List, Real};
use super::*;

fn record(type_name: &str, values: &[Value]) -> String {
    let mut out = Vec::new();
    write_instance(&mut out, id(1), type_name, values);
    String::from_utf8(out).unwrap()
}

fn edited(source: impl Into<Vec<u8>>, edits: &Edits) -> Vec<u8> {
    let mut out = Vec::new();
    write_edited(&tolerate(source).unwrap(), edits, &mut out).unwrap();
    out
}

#[test]
fn reals_are_short_and_have_a_point() {
    let reals = [0.0, -0.0, 1.0, 0.1, 353.1, 1e21, 1.5e-7, 5e-324, f64::NAN].map(Real);
    assert_eq!(
        record("IfcX", &reals),
        "#1=IFCX(0.,-0.,1.,0.1,353.1,1.E21,1.5E-7,5.E-324,$);\n"
    );
}

#[test]
fn strings_are_escaped() {
    let expected = r"#1=A('it''s \\ \X2\00FC6771\X0\\X4\0001F6A6\X0\\X2\000A\X0\');";
    assert_eq!(record("A", &[text("it's \\ ü東🚦\n")]).trim_end(), expected);
}

#[test]
fn a_complex_instance_is_written_in_parts() {
    let parts = [typed("A", List(vec![Integer(1)])), typed("B", List(vec![]))];
    assert_eq!(record(COMPLEX_INSTANCE, &parts), "#1=(A(1)B());\n");
}

#[test]
fn a_header_and_a_footer_frame_the_data() {
    let mut out = Vec::new();
    write_header(&mut out, parse(file("")).unwrap().header());
    write_footer(&mut out);
    assert_eq!(String::from_utf8(out).unwrap(), [HEAD, TAIL].concat());
}

#[test]
fn the_canonical_form_keeps_sections_and_order() {
    let source =
        text_file("#09 = a(+01, 1.50E+2, 'ü', \"0f\");endsec;DATA ('b', ('X'));#2=( A() B(1) );");
    let expected = text_file(
        "#9=A(1,150.,'\\X2\\00FC\\X0\\',\"0F\");\nENDSEC;\nDATA('b',('X'));\n#2=(A()B(1));",
    );
    assert_eq!(canonical(&parse(source).unwrap()).unwrap(), expected);
}

#[test]
fn the_canonical_form_needs_every_record() {
    assert_eq!(
        canonical(&parse(file("#1=A();#2=B(,);")).unwrap())
            .unwrap_err()
            .instance(),
        Some(2)
    );
}

#[test]
fn a_large_file_is_rewritten_alike_on_any_number_of_threads() {
    let filler = "x".repeat(2000);
    let expected = text_file(
        &(1..=1500)
            .map(|n| format!("#{n}=A('{filler}');"))
            .collect::<Vec<_>>()
            .join("\n"),
    );
    for threads in [1, 3] {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        let rewritten =
            pool.install(|| canonical(&parse(expected.replace('=', " = ")).unwrap()).unwrap());
        assert!(rewritten == expected);
    }
}

#[test]
fn edits_touch_nothing_else() {
    let mut edits = Edits::default();
    edits.set(id(1), "New", vec![Integer(5)]);
    edits.remove(id(2));
    edits.remove(id(3));
    edits.remove(id(77));
    edits.set(id(9), "Z", vec![]);
    edits.set_schema("Y");
    let before = text_file("#1 = a( 1 ); /* kept */\n  #2=B(';');  \n#3=C(); #4 = d(1.50,'ü');");
    let after = text_file("#1=NEW(5); /* kept */\n #4 = d(1.50,'ü');\n#9=Z();")
        .replace("(('X'))", "(('Y'))");
    for line_end in ["\n", "\r\n", "\r"] {
        let [before, after] = [&before, &after].map(|text| text.replace('\n', line_end));
        assert_eq!(
            String::from_utf8(edited(before.clone(), &edits)).unwrap(),
            after
        );
        assert_eq!(edited(before.clone(), &Edits::default()), before.as_bytes());
    }
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        let utf16 = |text: &str| {
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(order)
                .collect::<Vec<_>>()
        };
        assert_eq!(edited(utf16(&before), &edits), utf16(&after));
    }
}

#[test]
fn additions_go_into_the_last_section() {
    let mut edits = Edits::default();
    edits.set(id(9), "Z", vec![]);
    assert_eq!(
        edited(file("#1=A();ENDSEC;DATA;"), &edits),
        file("#1=A();ENDSEC;DATA;\n#9=Z();")
    );
    assert_eq!(
        edited(text_file("").replace("DATA;\n\nENDSEC;\n", ""), &edits),
        file("#9=Z();")
    );
}

#[test]
fn a_removed_number_takes_its_duplicates() {
    let mut edits = Edits::default();
    edits.remove(id(1));
    assert_eq!(
        edited(file("#1=A();\n#1=B();\n#2=C();"), &edits),
        file("#2=C();")
    );
}

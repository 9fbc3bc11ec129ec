use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::*;

fn config() -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(10303),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Text in which the characters that mean something to the splitter are common.
fn awkward_text() -> impl Strategy<Value = String> {
    let piece = select(
        &[
            "'", "\\", r"\S\", r"\X2\", ";", ");#1=A(", "\n", "/*", "*/", ",", "ENDSEC;",
        ][..],
    );
    vec(
        prop_oneof![
            piece.prop_map(String::from),
            any::<char>().prop_map(String::from)
        ],
        0..8,
    )
    .prop_map(|v| v.concat())
}

fn any_value() -> impl Strategy<Value = Value<'static>> {
    let name = || select(&["A", "T", "_B2"][..]);
    let scalar = prop_oneof![
        Just(Value::Unset),
        Just(Value::Derived),
        any::<i64>().prop_map(Value::Integer),
        any::<u64>()
            .prop_map(f64::from_bits)
            .prop_filter("finite", |real| real.is_finite())
            .prop_map(Value::Real),
        (-1e6..1e6).prop_map(Value::Real),
        awkward_text().prop_map(|text| Value::String(text.into())),
        name().prop_map(|name| Value::Enum(name.into())),
        any::<u16>().prop_map(|bits| Value::Binary(format!("0{bits:X}").into())),
        any::<u64>().prop_map(|number| Value::Reference(id(number))),
    ];
    scalar.prop_recursive(4, 16, 4, move |inner| {
        prop_oneof![
            vec(inner.clone(), 0..4).prop_map(Value::List),
            (name(), inner).prop_map(|(n, v)| typed(n, v))
        ]
    })
}

/// Pieces of STEP in any order, with arbitrary bytes among them.
fn token_soup() -> impl Strategy<Value = Vec<u8>> {
    let tokens = "#1=A(|#2=|#3=B('x');|);|'|''|;|\n|/*|*/|(|)|,|$|1.|-|E9|.T.|\
     \"|\\|\\S\\|\\X2\\|\\X0\\|#|=|A|DATA;|ENDSEC;|END-ISO-10303-21;";
    let token = select(
        tokens
            .split('|')
            .map(|token| token.as_bytes().to_vec())
            .collect::<Vec<_>>(),
    );
    vec(prop_oneof![9 => token, 1 => vec(any::<u8>(), 1)], 0..40).prop_map(|pieces| pieces.concat())
}

/// Valid instances whose strings and comments look like the borders between instances.
fn decoy_instances() -> impl Strategy<Value = Vec<&'static str>> {
    let records = [
        "A(1);",
        "B('x);\n#7=C(''y'');#8=D(');",
        "C(/* ';#9=E(); */2);",
        "D();/*;#5=F('*/",
        r"E('\S\';#6=');",
    ];
    vec(select(records.to_vec()), 1..12)
}

fn exercise(bytes: Vec<u8>) {
    let Ok(document) = tolerate(bytes) else {
        return;
    };
    let mut edits = Edits::default();
    for slot in document.slots() {
        let _ = document.values(slot);
        document.references(slot, |_| {});
        document.locate(crate::error::Error::invalid("x"), slot);
    }
    syntax_faults(&document);
    edits.remove(id(1));
    edits.set(id(2), "A", vec![]);
    edits.set_schema("Y");
    write_edited(&document, &edits, &mut Vec::new()).unwrap();
    if let Ok(first) = canonical(&document) {
        assert_eq!(canonical(&parse(first.clone()).unwrap()).unwrap(), first);
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn no_bytes_cause_a_panic(noise in vec(any::<u8>(), 0..64), soup in token_soup()) {
        exercise(file(&noise));
        exercise(noise);
        exercise(file(&soup));
        exercise(soup);
    }

    #[test]
    fn what_is_written_reads_back(written in vec(any_value(), 0..6)) {
        let mut data = Vec::new();
        write_instance(&mut data, id(1), "A", &written);
        data.pop();
        let document = parse(file(&data)).unwrap();
        prop_assert_eq!(values(&document, 1).unwrap(), written);
        prop_assert!(data.is_ascii() && syntax_faults(&document, ).is_empty());
        prop_assert_eq!(canonical(&document).unwrap().into_bytes(), file(&data));
    }

    #[test]
    fn a_reference_of_any_length_has_its_number(digits in "[0-9]{0,11}[1-9]") {
        let document = parse(file(format!("#1=A(#{digits},#{digits});"))).unwrap();
        let reference = Value::Reference(id(digits.parse().unwrap()));
        prop_assert_eq!(values(&document, 1).unwrap(), [reference.clone(), reference]);
    }

    #[test]
    fn a_real_is_rewritten_as_its_value_would_be(spelling in "[-+]?[0-9]{1,18}\\.0{0,7}[0-9]{0,18}(E-?[0-9]{1,2})?") {
        let mut expected = Vec::new();
        write_instance(&mut expected, id(1), "A", &[Value::Real(spelling.parse().unwrap())]);
        let rewritten = canonical(&parse(file(format!("#1=A({spelling});"))).unwrap()).unwrap();
        prop_assert_eq!(rewritten.into_bytes(), file(expected.trim_ascii_end()));
    }

    #[test]
    fn a_chunk_border_in_a_string_or_comment_adds_no_instance(
        records in decoy_instances(),
        chunk_bytes in 1..60_usize,
    ) {
        let data: String = records.iter().zip(100..).map(|(record, number)| format!("#{number}={record}")).collect();
        let (document, _) = Document::read(file(data).into(), chunk_bytes).unwrap();
        let found: Vec<_> = document.slots().map(|slot| (document.type_name(slot), document.id(slot))).collect();
        prop_assert_eq!(found, records.iter().map(|record| &record[..1]).zip((100..).map(id)).collect::<Vec<_>>());
        prop_assert!(syntax_faults(&document, ).is_empty());
    }

    #[test]
    fn the_parallel_split_is_the_serial_one(soup in token_soup(), chunk_bytes in 1..40_usize) {
        let [(serial, serial_guesses), (parallel, guesses)] =
            [usize::MAX, chunk_bytes].map(|size| Document::read(file(&soup).into(), size).unwrap());
        prop_assert_eq!(
            (parallel.index, parallel.outline, parallel.lapses, guesses),
            (serial.index, serial.outline, serial.lapses, serial_guesses)
        );
    }
}

#[test]
fn the_grammar_file_has_every_rule_that_the_parser_quotes() {
    let squeeze = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let grammar = squeeze(include_str!("../../../grammar/exchange.ebnf"));
    let sources = [
        include_str!("../outline.rs"),
        include_str!("../parser.rs"),
        include_str!("../token.rs"),
        include_str!("../string.rs"),
    ];
    for source in sources {
        for block in source
            .split("```ebnf")
            .skip(1)
            .filter_map(|rest| rest.split("```").next())
        {
            for rule in block
                .lines()
                .map(|line| squeeze(line.trim_start_matches(['/', '!'])))
            {
                assert!(grammar.contains(&rule), "{rule}");
            }
        }
    }
}

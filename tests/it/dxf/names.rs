//! Names stay text, in labels and in layers.

use chainage::GlobalId;

use super::reader::{Drawing, add, at, bend};

/// A drawing with a signal of this name.
fn with_signal(name: &str) -> Drawing {
    let mut model = bend(100.0, 0.0);
    add(&mut model, name, "IfcSignal", at(50.0));
    Drawing::of(&model)
}

/// The layers of the plans of alignments with these names.
fn plan_layers(names: &[&str]) -> Vec<String> {
    let mut model = bend(100.0, 0.0);
    let first = model.alignments.remove(0);
    for (number, name) in names.iter().enumerate() {
        let mut alignment = first.clone();
        alignment.global_id = GlobalId::from_name(&number.to_string());
        alignment.name = Some((*name).into());
        model.alignments.push(alignment);
    }
    let drawing = Drawing::of(&model);
    let layers = drawing.of_kind("LAYER").into_iter().map(|it| it.text(2));
    let plans = layers.filter_map(|layer| layer.strip_suffix("-Plan"));
    plans.map(String::from).collect()
}

#[test]
fn no_name_is_taken_for_a_code() {
    for (name, written) in [
        ("a\r\n0\nEOF\tb", "a 0 EOF b"),
        ("2% or %%d", "2% or %%%%%%d"),
        ("x^J", "x^ J"),
        (r"{\P} C:\U+0041", r"{\P} C:\U+005CU+0041"),
        ("Süd 🚆", r"Süd \U+D83D\U+DE86"),
    ] {
        assert_eq!(with_signal(name).texts_on("A-IfcSignal labels"), [written]);
    }
}

#[test]
fn the_code_page_is_the_one_that_has_the_names() {
    for (name, page) in [
        ("Süd", "ANSI_1252"),
        ("Łódź", "ANSI_1250"),
        ("Путь", "ANSI_1251"),
        ("表示ソ", "ANSI_932"),
        ("铁路", "ANSI_936"),
        ("신호", "ANSI_949"),
    ] {
        let drawing = with_signal(name);
        assert_eq!(drawing.variable("$DWGCODEPAGE").text(3), page);
        assert_eq!(drawing.texts_on("A-IfcSignal labels"), [name]);
        assert_eq!(plan_layers(&[name]), [name]);
    }
}

#[test]
fn a_long_name_is_cut_between_characters_and_counted() {
    let drawing = with_signal(&"🚆".repeat(100));
    let cut = format!("{}...", r"\U+D83D\U+DE86".repeat(18));
    assert_eq!(drawing.texts_on("A-IfcSignal labels"), [cut]);
    assert!(
        drawing
            .report
            .left_out()
            .any(|it| it == ("ends of long names", 1))
    );
    let whole = "x".repeat(255);
    assert_eq!(with_signal(&whole).texts_on("A-IfcSignal labels"), [whole]);
}

#[test]
fn layers_are_legal_and_differ_in_more_than_case() {
    let layers = plan_layers(&["Up", "UP", "up (2)", "a/b", "a:b", " x\ny ", "Süd", "SÜD"]);
    let expected = [
        "Up",
        "UP (2)",
        "up (2) (2)",
        "a_b",
        "a_b (2)",
        "x y",
        "Süd",
        "SÜD (2)",
    ];
    assert_eq!(layers, expected);
    assert_eq!(plan_layers(&[" "]), [GlobalId::from_name("0").to_string()]);
    let long = plan_layers(&[&"x".repeat(300), &"x".repeat(301)]);
    assert!(long[0] != long[1] && long[1].len() < 200);
}

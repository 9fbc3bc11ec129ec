//! The page's frame and data. What its script does is tested in a browser, by tools/page.

use chainage::{Alignment, HorizontalAlignment, HorizontalKind, HorizontalSegment, Model, Page};
use serde_json::Value;

use crate::support::common::{Desk, assert_near, edited, read, sample};

fn between<'a>(text: &'a str, start: &str, end: &str) -> &'a str {
    text.split_once(start).unwrap().1.split_once(end).unwrap().0
}

fn data(html: &str) -> Value {
    serde_json::from_str(between(html, r#"id="data">"#, "</script>")).unwrap()
}

fn data_of(model: &Model) -> Value {
    data(&Page::new(model).to_html().unwrap())
}

/// The first channels of a series, by the definition of Chebyshev's polynomials.
fn values<const N: usize>(series: &Value, distance: f64) -> Option<[f64; N]> {
    let pieces: Vec<(f64, f64, Vec<Vec<f64>>)> = serde_json::from_value(series.clone()).unwrap();
    let (from, to, channels) = pieces
        .iter()
        .find(|piece| (piece.0..=piece.1).contains(&distance))?;
    let angle = (2.0 * (distance - from) / (to - from) - 1.0).acos();
    let sum = |terms: &[f64]| {
        terms
            .iter()
            .zip(0..)
            .map(|(term, n)| term * (f64::from(n) * angle).cos())
            .sum()
    };
    Some(std::array::from_fn(|channel| sum(&channels[channel])))
}

fn model_of(kind: HorizontalKind, length: f64, radii: [f64; 2]) -> Model {
    let plan = HorizontalAlignment::new(vec![HorizontalSegment::new(
        kind,
        [5e5, 5.6e6],
        0.0,
        length,
        radii,
    )]);
    let mut model = Model::new("test");
    model.alignments.push(Alignment::new("A", plan));
    model
}

#[test]
fn a_loop_on_a_map_is_a_circle_to_micrometres() {
    let page = data_of(&model_of(HorizontalKind::CircularArc, 400.0, [30.0; 2]));
    for distance in (0..=400).map(f64::from) {
        let (sin, cos) = (distance / 30.0).sin_cos();
        let expected = [
            5e5 + 30.0 * sin,
            5.6e6 + 30.0 * (1.0 - cos),
            cos,
            sin,
            1.0 / 30.0,
        ];
        assert_near(
            values(&page["lines"][0]["plan"], distance).unwrap(),
            expected,
            2e-6,
        );
    }
    assert_eq!(values::<1>(&page["lines"][0]["profile"], 1.0), None);
}

#[test]
fn every_layout_agrees_with_the_library_even_when_tilted() {
    let mut model = read(sample("railway.ifc")).model;
    model.alignments[0].placement.orientation.axis = [0.1, 0.0, 1.0];
    model.alignments[0]
        .main_vertical
        .as_mut()
        .unwrap()
        .segments
        .remove(2);
    let (page, network) = (data_of(&model), model.network().unwrap());
    let line = &page["lines"][0];
    for distance in (0..490).map(|step| f64::from(step) * 7.31) {
        let point = network.centrelines()[0].at(distance).unwrap();
        assert_near(
            values(&line["plan"], distance).unwrap(),
            [point.x, point.y],
            2e-6,
        );
        assert_near(
            values(&line["cant"], distance).unwrap(),
            point.cant.unwrap(),
            2e-6,
        );
        let profile = values(&line["profile"], distance);
        assert_eq!(profile.is_none(), (820.0..1720.0).contains(&distance));
        assert_near(
            profile.unwrap_or_default(),
            [point.z, point.gradient].map(Option::unwrap_or_default),
            2e-6,
        );
    }
}

#[test]
fn an_alignment_of_next_to_no_length_is_a_point() {
    let page = data_of(&model_of(HorizontalKind::Line, 1e-10, [0.0; 2]));
    assert_eq!(
        page["lines"][0]["plan"].to_string(),
        "[[0.0,0.0,[[500000.0],[5600000.0],[1.0],[],[]]]]"
    );
}

#[test]
fn an_equation_and_a_span_are_carried() {
    const FOOT: f64 = 0.3048;
    let page = data_of(&read(sample("road.ifc")).model);
    let equation = page["lines"][0]["runs"]
        .as_array()
        .unwrap()
        .iter()
        .find(|run| !run["back"].is_null())
        .unwrap();
    let feet = |value: &Value| value.as_f64().unwrap() / FOOT;
    assert_near(
        ["from", "back", "station"].map(|key| feet(&equation[key])),
        [3000.0, 13_000.0, 13_150.0],
        1e-6,
    );
    let rail = page["elements"]
        .as_array()
        .unwrap()
        .iter()
        .find(|element| element["name"] == "Guard rail 1")
        .unwrap();
    assert_near(
        [&rail["at"][0], &rail["to"][0], &rail["to"][2]].map(feet),
        [1300.0, 2400.0, -18.0],
        1e-5,
    );
    assert_eq!(page["unit"]["symbol"], "ft");
    assert!(
        page["sheets"]
            .to_string()
            .contains(r#"["Speed","24.5872 m/s"]"#)
    );
}

#[test]
fn a_name_reaches_the_page_only_as_data() {
    let mut model = model_of(HorizontalKind::Line, 10.0, [0.0; 2]);
    let without_data = |html: &str| html.replace(between(html, r#"id="data">"#, "</script>"), "");
    let plain = Page::new(&model).to_html().unwrap();
    let name = "</script><!-- data and script --><b>\u{2028}&amp;\\u003c";
    (model.project.name, model.alignments[0].name) = (Some(name.into()), Some(name.into()));
    let html = Page::new(&model).file_name(name).to_html().unwrap();
    assert_eq!(without_data(&html), without_data(&plain));
    assert_eq!(data(&html)["lines"][0]["name"], name);
    assert!(
        between(&html, "Content-Security-Policy", ">")
            .contains("default-src 'none'; script-src 'sha256-")
    );
    assert!(!html.contains("http://") && !html.contains("https://"));
}

#[test]
fn the_command_writes_the_same_page_on_any_threads_and_names_no_folder() {
    let desk = Desk::new();
    desk.ok("view railway.ifc page.html --threads 1");
    let path = desk.path("railway.ifc");
    let run = desk
        .command(&["view", path.to_str().unwrap(), "-", "--threads", "3"])
        .output()
        .unwrap();
    assert_eq!(
        String::from_utf8(run.stdout).unwrap(),
        desk.read("page.html")
    );
    assert_eq!(data(&desk.read("page.html"))["fileName"], "railway.ifc");
}

#[test]
fn the_findings_are_those_of_check_even_from_standard_input() {
    let desk = Desk::new();
    let flawed = edited(&sample("railway.ifc"), "'S1'", "'Süd'");
    desk.write("flawed.ifc", &flawed);
    let check: Value =
        serde_json::from_str(&desk.run("check flawed.ifc --format json").out).unwrap();
    let run = desk
        .command(&["view", "-", "-"])
        .write_stdin(flawed)
        .output()
        .unwrap();
    let (group, first) = (
        &data(&String::from_utf8(run.stdout).unwrap())["findings"][0],
        &check["findings"][0],
    );
    assert!(first["rule"].is_string());
    assert_eq!(
        [&group["rule"], &group["cases"][0]["line"]],
        [&first["rule"], &first["line"]]
    );
    assert!(data(&desk.ok("view flawed.ifc - --no-check").out)["findings"].is_null());
}

#[test]
fn the_page_opens_on_the_named_alignment_or_the_one_with_most_on_it() {
    let mut model = read(sample("railway.ifc")).model;
    model.alignments.insert(
        0,
        model_of(HorizontalKind::Line, 9000.0, [0.0; 2])
            .alignments
            .remove(0),
    );
    assert_eq!(data_of(&model)["firstLine"], 1);
    assert_eq!(
        data(&Page::new(&model).alignment("A").to_html().unwrap())["firstLine"],
        0
    );
    assert!(
        Page::new(&model)
            .alignment("B")
            .to_html()
            .unwrap_err()
            .advice()
            .unwrap()
            .contains("Main line")
    );
}

#[test]
fn a_model_is_not_overwritten_with_a_page() {
    let desk = Desk::new();
    assert!(desk.refusal("view railway.ifc road.ifc").contains(".html"));
    assert_eq!(desk.read("road.ifc"), sample("road.ifc"));
}

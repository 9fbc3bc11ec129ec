//! Where output goes, and that it is the same every time.

use std::process::{Command, Stdio};

use crate::support::common::*;

#[test]
fn writing_over_the_input_is_safe_and_leaves_no_other_file() {
    let desk = Desk::new();
    let files = || std::fs::read_dir(desk.path("")).unwrap().count();
    let (before, rows) = (files(), desk.table("placements railway.ifc"));
    for command in [
        "fmt railway.ifc railway.ifc",
        "convert railway.ifc railway.ifc",
        "convert railway.ifc railway.ifc --base railway.ifc",
    ] {
        desk.ok(command);
    }
    desk.refusal("convert road.ifc railway.ifc --base railway.ifc");
    assert_eq!(
        (files(), desk.table("placements railway.ifc")),
        (before, rows)
    );
}

#[test]
fn a_place_that_cannot_be_written_is_a_clear_error() {
    let desk = Desk::new();
    assert!(
        desk.refusal("convert road.ifc nowhere/out.json")
            .contains("check that the folder exists")
    );
    assert!(desk.refusal("convert road.ifc out.dwg").contains("--to"));
    if cfg!(target_os = "linux") {
        assert!(
            desk.refusal("convert road.ifc /dev/full --to json")
                .contains("No space left")
        );
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_chainage"));
    command
        .args(["points", "--every=0.01"])
        .arg(root().join("samples/railway.ifc"));
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!(
        (output.status.code(), &output.stderr[..]),
        (Some(0), &b""[..])
    );
}

#[test]
fn a_dash_is_standard_input_or_output() {
    let desk = Desk::new();
    let output = desk
        .command(&["convert", "-", "-", "--to", "json"])
        .write_stdin(sample("road.ifc"))
        .output()
        .unwrap();
    assert!(
        output
            .stdout
            .starts_with(b"{\n  \"format\": \"chainage\",\n  \"version\": 1,")
    );
    assert_eq!(read(output.stdout).model, read(sample("road.ifc")).model);
}

#[test]
fn the_bytes_do_not_depend_on_the_number_of_threads() {
    let mut model = read(sample("railway.ifc")).model;
    let signal = model.located_elements[4].clone();
    for number in 0..3000 {
        let mut copy = signal.clone();
        copy.global_id = signal.global_id.derive(number);
        copy.property_sets.insert(
            "Signalling",
            "Number",
            chainage::Property::label(&(number % 11).to_string()),
        );
        model.located_elements.push(copy);
    }
    let desk = Desk::new();
    desk.write("a.ifc", written(&model, chainage::Format::Ifc));
    for command in [
        "convert a.ifc - --to json",
        "convert a.ifc - --to ifc",
        "fmt a.ifc -",
        "placements a.ifc --format csv",
    ] {
        let [one, five] = [1, 5].map(|threads| desk.ok(&format!("{command} --threads {threads}")));
        assert!(one.out == five.out && one.err == five.err, "{command}");
    }
    assert!(
        desk.ok("convert road.ifc - --to ifc")
            .out
            .contains("'2026-01-01T00:00:00'")
    );
}

#[test]
fn a_name_stays_text() {
    let desk = Desk::new();
    desk.write(
        "a.ifc",
        edited(&sample("railway.ifc"), "'S1'", r"'=cmd|\X\1B[2J'"),
    );
    assert!(desk.ok("placements a.ifc").out.contains("=cmd| [2J"));
    assert!(
        desk.table("placements a.ifc")
            .iter()
            .any(|row| row["name"] == "'=cmd| [2J")
    );
    assert!(
        desk.ok("convert a.ifc - --to ifc")
            .out
            .chars()
            .all(|c| c == '\n' || c.is_ascii_graphic() || c == ' ')
    );
}

#[test]
fn convert_says_what_it_left_and_how_to_keep_it() {
    let desk = Desk::new();
    desk.write(
        "a.ifc",
        edited(
            &sample("road.ifc"),
            "ENDSEC;\nEND",
            "#9000=IFCTRIANGULATEDFACESET($,$,$,$,$);\nENDSEC;\nEND",
        ),
    );
    let account = desk.ok("convert a.ifc a.json").err;
    assert!(
        account.contains("meshes and solids (1)") && account.contains("--base a.ifc"),
        "{account}"
    );
    assert!(!desk.ok("convert road.ifc a.json").err.contains("--base"));

    // Written over itself, the file must not lose its mesh.
    let before = desk.read("a.ifc");
    desk.ok("convert a.ifc ./a.ifc");
    assert!(
        desk.refusal("convert a.ifc a.ifc --units m")
            .contains("another file")
    );
    assert_eq!(desk.read("a.ifc"), before);
}

#[test]
fn lengths_are_in_the_files_unit_unless_another_is_named() {
    let desk = Desk::new();
    let (feet, metres) = (
        &desk.table("points road.ifc --station=110+00")[0],
        &desk.table("points road.ifc --at=304.8 --units m")[0],
    );
    let expected = [
        1000.0,
        11_000.0,
        5000.0 + 1000.0 * 20_f64.to_radians().cos(),
        665.0,
    ];
    assert_near(
        ["distance", "station", "x", "z"].map(|column| number(feet, column)),
        expected,
        1e-9,
    );
    assert_near(
        ["distance", "station", "x", "z"].map(|column| number(metres, column)),
        expected.map(|value| value * 0.3048),
        1e-9,
    );
    assert_eq!(
        (
            &*feet["cant_left"],
            desk.table("points road.ifc --every 1000").len()
        ),
        ("", 7)
    );
}

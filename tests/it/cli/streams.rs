//! Standard input and output, and that the output is the same every time.

use std::process::{Command, Stdio};

use crate::support::common::*;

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
            .starts_with(b"{\n  \"format\": \"chainage\",\n  \"version\": 2,")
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

//! Archives that hold more than their model.

use std::io::{Cursor, Read, Write};

use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use crate::support::common::*;

fn desk_with_archive() -> Desk {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in [
        ("job/plate.png", "picture".into()),
        ("job/line.ifc", sample("railway.ifc")),
    ] {
        archive
            .start_file(name, SimpleFileOptions::DEFAULT)
            .unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    let desk = Desk::new();
    desk.write("a.ifczip", archive.finish().unwrap().into_inner());
    desk
}

fn entry(desk: &Desk, archive: &str, name: &str) -> String {
    let file = std::fs::File::open(desk.path(archive)).unwrap();
    let mut text = String::new();
    let mut archive = ZipArchive::new(file).unwrap();
    archive
        .by_name(name)
        .unwrap()
        .read_to_string(&mut text)
        .unwrap();
    text
}

#[test]
fn other_entries_stay_beside_the_model() {
    for (command, output) in [
        ("place a.ifczip signs.csv a.ifczip", "a.ifczip"),
        ("place a.ifczip signs.csv b.ifczip", "b.ifczip"),
        ("convert a.ifczip a.ifczip --units mm", "a.ifczip"),
        ("convert railway.ifc b.ifczip --base a.ifczip", "b.ifczip"),
        ("fmt a.ifczip a.ifczip", "a.ifczip"),
        ("upgrade a.ifczip a.ifczip", "a.ifczip"),
    ] {
        let desk = desk_with_archive();
        desk.ok(command);
        assert_eq!(entry(&desk, output, "job/plate.png"), "picture");
        let model = entry(&desk, output, "job/line.ifc");
        assert_eq!(model.contains("Whistle"), command.starts_with("place"));
    }
}

#[test]
fn entries_that_an_output_cannot_hold_are_told_of() {
    let desk = desk_with_archive();
    for command in ["convert a.ifczip b.json", "place a.ifczip signs.csv b.ifc"] {
        assert!(
            desk.ok(command)
                .err
                .contains("other entries of the archive (1)"),
            "{command}"
        );
    }
    for command in [
        "convert a.ifczip a.ifczip --to ifc",
        "place a.ifczip signs.csv a.ifczip --to ifc",
    ] {
        assert!(desk.refusal(command).contains("other entries"), "{command}");
    }
}

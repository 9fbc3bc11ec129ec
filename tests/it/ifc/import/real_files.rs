//! Files as people have them read like the clean one, and broken ones are refused with their cause.

use std::io::Write;

use crate::support::common::*;
use crate::support::step_text::Ifc;

/// The line with a signal #103 at (97, 300, 85), whose point is #100.
fn clean() -> String {
    let mut file = Ifc::straight();
    let placement = file.linear(100.0, "3.,$,$", "#31");
    file.product("IFCSIGNAL", "Sig", &placement);
    file.text()
}

fn with(record: &str) -> String {
    edited(&clean(), "ENDSEC;\nEND", &format!("{record}\nENDSEC;\nEND"))
}

fn zipped(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, content) in entries {
        archive
            .start_file(*name, zip::write::SimpleFileOptions::default())
            .unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// Checks where the first signal is, and returns its name and the kinds of warning.
#[track_caller]
fn signal(bytes: impl AsRef<[u8]>) -> (String, Vec<String>) {
    let reading = read(bytes);
    let placement = reading.model.network().unwrap().placements()[0];
    assert_near(placement.at.frame.origin, [97.0, 300.0, 85.0], 1e-9);
    let kinds = warnings(&reading)
        .into_iter()
        .filter(|kind| *kind != "no-closing-segment")
        .map(str::to_owned)
        .collect();
    (placement.element.name.clone().unwrap(), kinds)
}

#[test]
fn any_encoding_gives_the_same_name() {
    let (name, named) = ("Süd – 5€", |spelling: &str| {
        clean().replace("'Sig'", &format!("'{spelling}'"))
    });
    let utf16 = |to_bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{}", named(name))
            .encode_utf16()
            .flat_map(to_bytes)
            .collect::<Vec<u8>>()
    };
    for bytes in [
        named(name).into_bytes(),
        format!("\u{feff}{}", named(name)).into_bytes(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        encoding_rs::WINDOWS_1252
            .encode(&named(name))
            .0
            .into_owned(),
        named(r"S\X\FCd \X2\2013\X0\ 5\X4\000020AC\X0\").into_bytes(),
    ] {
        assert_eq!(signal(bytes).0, name);
    }
    assert_eq!(signal(named(r"C:\data\new")).0, r"C:\data\new");
}

#[test]
fn any_spelling_gives_the_same_place() {
    let text = clean();
    let (head, data) = text.split_once("DATA;\n").unwrap();
    let mut lines: Vec<&str> = data.lines().collect();
    let tail = lines.split_off(lines.len() - 2).join("\n");
    lines.reverse();
    for variant in [
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.replace('\n', ""),
        text.replace("IFC", "ifc")
            .replace(".LINE.", ".line.")
            .replace("ifc4X3_ADD2", "Ifc4x3-Add2"),
        text.replace(";\n#", "; /* it's; #1=X(); */\n#"),
        text.replace("1.E-5", "1E-05")
            .replace("0.75", ".75")
            .replace("(100.,200.)", "(100,200)"),
        text.replace('#', "#90000000000"),
        format!("{head}DATA;\n{}\n{tail}", lines.join("\n")),
    ] {
        signal(variant);
    }
    signal(zipped(&[
        ("read me.txt", b"x"),
        ("__MACOSX/a/._m.ifc", b"x"),
        ("a/M.IFC", text.as_bytes()),
    ]));
}

#[test]
fn a_flaw_with_one_sensible_reading_gives_a_warning() {
    let text = clean();
    let id = text.split("IFCSIGNAL('").nth(1).unwrap()[..22].to_owned();
    for (variant, kind) in [
        (
            edited(&text, "#102,$,$,$);", "#102,$,$,$,$,$,$);"),
            "surplus",
        ),
        (edited(&text, "#102,$,$,$);", "#102);"), "missing"),
        (
            edited(&text, "IFCSIGNAL(", "IFCSEMAPHORE("),
            "unknown-entity",
        ),
        (edited(&text, &id, "not-an-id"), "malformed-id"),
        (edited(&text, &id, "000000000000000000000Y"), "repeated-id"),
        (edited(&text, "(#5),#8);", "(#5),$);"), "no-units"),
        (edited(&text, "IFC4X3_ADD2", "IFC4"), "schema-label"),
    ] {
        let (_, kinds) = signal(variant);
        assert!(
            kinds.iter().any(|found| found.contains(kind)),
            "{kind} is not among {kinds:?}"
        );
    }
    assert!(warnings(&read(&text)).contains(&"no-closing-segment"));
    let odd = read(edited(&text, "#102,$,$,$);", "#102,$,$,.SEMAPHORE.);"))
        .model
        .located_elements
        .remove(0)
        .ifc;
    assert_eq!(
        (odd.predefined_type.as_deref(), odd.object_type.as_deref()),
        (Some("USERDEFINED"), Some("SEMAPHORE"))
    );
}

#[test]
fn gaps_and_kinks_are_kept_and_reported() {
    for (start, direction, kind) in [
        ("100.5,600.", "1.5707963267948966", "plan-gap"),
        ("100.,600.", "1.6", "plan-kink"),
    ] {
        let records = format!(
            "#200=IFCCARTESIANPOINT(({start}));\
             #201=IFCALIGNMENTHORIZONTALSEGMENT($,$,#200,{direction},0.,0.,9.,$,.LINE.);\
             #202=IFCALIGNMENTSEGMENT('0000000000000000000202',$,$,$,$,$,$,#201);"
        );
        assert_eq!(
            signal(edited(&with(&records), "(#16)", "(#16,#202)")).1,
            ["curve-mismatch", kind]
        );
    }
}

#[test]
fn a_flaw_in_a_part_that_is_not_needed_stops_nothing() {
    let mesh = "#200=IFCCARTESIANPOINTLIST3D(((-1.#IND,0.,0.)),$);#201=IFCNOVELTY(1,#999);\
     #202=IFCWALL('x',$,$,$,$,#10,#998,,);";
    assert_eq!(signal(with(mesh)).1, [""; 0]);
}

#[test]
fn broken_files_are_refused_with_cause_and_place() {
    let text = clean();
    let archive = zipped(&[("a.ifc", text.as_bytes())]);
    let mut flipped = archive.clone();
    flipped[200] ^= 0xff;
    let cases: [(&str, Vec<u8>); 19] = [
        ("empty", Vec::new()),
        ("cut in a record", text[..text.find("#31=").unwrap() + 9].into()),
        ("cut between records", text[..text.find("#31=").unwrap()].into()),
        ("LFS", b"version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 1\n".into()),
        ("HTML", b"<!DOCTYPE html><html><body>404</body></html>".into()),
        ("ifcXML", b"<?xml version=\"1.0\"?><ifcXML/>".into()),
        ("PDF", b"%PDF-1.7".into()),
        (
            "other STEP",
            b"ISO-10303-21;HEADER;FILE_SCHEMA(('AP214'));ENDSEC;DATA;#1=A();ENDSEC;END-ISO-10303-21;".into(),
        ),
        ("missing curve", edited(&text, "$,$,#31);", "$,$,#999);").into()),
        ("missing segment", edited(&text, "(#16)", "(#16,#999)").into()),
        ("missing placement", edited(&text, "$,$,#102,", "$,$,#999,").into()),
        ("broken number", edited(&text, "MEASURE(100.0)", "MEASURE(-1.#IND)").into()),
        ("unknown segment type", edited(&text, ".LINE.", ".WIGGLE.").into()),
        ("number used twice", edited(&text, "#101=", "#100=").into()),
        ("cycle of placements", edited(&text, "#10=IFCLOCALPLACEMENT($", "#10=IFCLOCALPLACEMENT(#10").into()),
        ("cycle of curves", edited(&text, ".F.,#25,$)", ".F.,#31,$)").into()),
        ("cut archive", archive[..300].into()),
        ("damaged archive", flipped),
        ("two models in an archive", zipped(&[("a.ifc", b"x"), ("b.ifc", b"x")])),
    ];
    let desk = Desk::new();
    let refuse = |(label, bytes): (&str, Vec<u8>)| {
        let message = desk
            .write("in.ifc", bytes)
            .write("out.json", "earlier work")
            .refusal("convert in.ifc out.json");
        assert_eq!(desk.read("out.json"), "earlier work");
        // What the zip library says of the damage is not ours to pin down.
        let ours = message
            .lines()
            .map(|line| line.split_inclusive("or locked").next().unwrap_or_default());
        format!("== {label}\n{}\n", ours.collect::<Vec<_>>().join("\n"))
    };
    let messages = cases.map(refuse).concat();
    insta::assert_snapshot!(messages);
}

#[test]
fn keep_going_converts_what_is_sound_and_lists_the_rest() {
    let desk = Desk::new();
    desk.write(
        "in.ifc",
        edited(&sample("railway.ifc"), "MEASURE(1250.)", "MEASURE(1.#QNAN)"),
    );
    let run = desk.ok("convert in.ifc out.json --keep-going");
    assert!(
        run.err.contains("skipped:") && run.err.contains("'S2'"),
        "{}",
        run.err
    );
    assert_eq!(desk.table("placements out.json").len(), 8);
}

#[test]
fn an_edition_with_no_alignments_is_described_and_formatted() {
    let desk = Desk::new();
    for edition in ["IFC2X3", "IFC4"] {
        desk.write(
            "old.ifc",
            Ifc::empty().text().replace("IFC4X3_ADD2", edition),
        )
        .ok("fmt old.ifc tidy.ifc");
        assert!(
            desk.ok("info tidy.ifc")
                .out
                .contains(&format!("edition      {edition}\n"))
        );
        assert!(
            desk.ok("convert old.ifc out.json")
                .err
                .contains(&format!("{edition} has no alignments"))
        );
    }
}

#[test]
fn a_mutated_file_converts_or_fails_cleanly() {
    const WORDS: [&str; 14] = [
        "$",
        "*",
        "0.",
        "-1.",
        "1.E308",
        "1.E-308",
        "1.E11",
        "#1",
        "#31",
        "#999999",
        "()",
        "'x'",
        ".T.",
        "IFCLABEL('x')",
    ];
    let frozen = written(
        &read(include_str!("../../../data/version-1.json")).model,
        chainage::Format::Ifc,
    );
    let texts = [
        crate::ifc::export::round_trip::without_layouts(&sample("railway.ifc")),
        frozen,
        sample("road.ifc"),
    ];
    let (mut rng, mut outcomes) = (fastrand::Rng::with_seed(5), [0; 2]);
    for round in 0..600 {
        let mut pieces: Vec<String> = texts[round % 3].split(',').map(str::to_owned).collect();
        for _ in 0..3 {
            let (at, other) = (rng.usize(..pieces.len()), format!("#{}", rng.u32(1..400)));
            if !pieces[at].contains([';', '(', ')']) {
                pieces[at] = if rng.bool() {
                    other
                } else {
                    WORDS[rng.usize(..WORDS.len())].into()
                };
            }
        }
        let result = try_read(pieces.join(","));
        outcomes[usize::from(result.is_ok())] += 1;
        let Ok(reading) = result else { continue };
        let placements = reading.model.network().unwrap().placements();
        assert!(
            placements.iter().all(|placement| placement
                .at
                .frame
                .origin
                .iter()
                .all(|c| c.is_finite())),
            "round {round}"
        );
        assert_eq!(
            read(written(&reading.model, chainage::Format::Json)).model,
            reading.model,
            "round {round}"
        );
    }
    assert!(outcomes.iter().all(|count| *count > 60), "{outcomes:?}");
}

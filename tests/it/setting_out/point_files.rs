//! Stakes as files for a total station.

use chainage::HorizontalKind::Line;
use chainage::{Format, GlobalId, Model, Stakeout, StakeoutOptions, Unit, VerticalKind};

use super::support::{add_profile, plan_of, track};
use crate::support::common::{Desk, written};

fn point_file(model: &Model, format: &str, unit: &Unit) -> Vec<String> {
    let options = StakeoutOptions::default()
        .with_every(50.0)
        .with_offsets([-2.5, 0.0]);
    let stakeout = Stakeout::new(model.network().unwrap().centrelines(), &options).unwrap();
    let mut file = Vec::new();
    stakeout
        .write_point_file(&mut file, format.parse().unwrap(), unit)
        .unwrap();
    let text = String::from_utf8(file).unwrap();
    text.split_terminator("\r\n").map(Into::into).collect()
}

/// 100 m east from station −50, with a profile from half way.
fn half_levelled() -> Model {
    let mut model = plan_of(&[(Line, 100.0, 0.0)]);
    model.alignments[0].start_station = Some(-50.0);
    add_profile(
        &mut model,
        50.0,
        &[(VerticalKind::ConstantGradient, 50.0, -2.0)],
    );
    model
}

#[test]
fn a_list_is_numbered_and_has_no_header() {
    let lines = point_file(&half_levelled(), "pnezd", &Unit::metre());
    assert_eq!(lines[0], "1,2002.5000,1000.0000,,START -0+050.000 L2.5");
    assert_eq!(lines[5], "6,2000.0000,1100.0000,-50.0000,END 0+050.000 CL");
    let lines = point_file(&half_levelled(), "PENZD", &Unit::metre());
    assert_eq!(lines[3], "4,1050.0000,2000.0000,50.0000,BVP 0+000.000 CL");
}

#[test]
fn gsi_has_words_of_one_width_in_metres_or_feet() {
    let lines = point_file(&half_levelled(), "gsi", &Unit::length(0.001));
    assert_eq!(
        lines[5],
        "*110006+0000000000000006 81..10+0000000001100000 82..10+0000000002000000 \
         83..10-0000000000050000 71....+0000000000000END 72....+00000000+050.000 \
         73....+00000000000000CL "
    );
    assert!(!lines[0].contains("83.."));
    let lines = point_file(&half_levelled(), "gsi", &Unit::foot());
    assert!(
        lines[0].contains(" 81..11+0000000003280840 "),
        "{}",
        lines[0]
    );
}

#[test]
fn a_description_keeps_the_models_stations_in_any_unit() {
    let lines = point_file(&half_levelled(), "penzd", &Unit::foot());
    assert_eq!(lines[0], "1,3280.8399,6569.8819,,START -0+050.000 L2.5");
}

#[test]
fn no_name_breaks_a_file_and_no_number_repeats() {
    let mut model = track();
    let mut other = model.alignments[0].clone();
    other.global_id = GlobalId::from_name("other");
    other.name = Some("=Süd, \"old\"\r\nline; with a name that goes on and on".into());
    model.alignments.push(other);
    for (index, line) in point_file(&model, "pnezd", &Unit::metre())
        .iter()
        .enumerate()
    {
        let cells: Vec<_> = line.split(',').collect();
        assert_eq!((cells.len(), cells[0].parse()), (5, Ok(index + 1)));
        assert!(cells[4].starts_with(char::is_alphabetic));
        assert!(
            line.is_ascii() && !line.contains(['"', ';', '\n']),
            "{line}"
        );
    }
    for line in point_file(&model, "gsi", &Unit::metre()) {
        assert!(
            line[1..].split_terminator(' ').all(|word| word.len() == 23),
            "{line}"
        );
    }
}

#[test]
fn the_command_saves_a_file_whole_or_not_at_all() {
    let desk = Desk::new();
    desk.write("a.json", written(&half_levelled(), Format::Json));
    let run = desk.ok("stakeout a.json --format penzd --output stakes.txt");
    assert_eq!(run.err, "3 points in project coordinates, in m\n");
    let saved = desk.read("stakes.txt");
    assert!(saved.starts_with("1,1000.0000,2000.0000,,START"));
    desk.refusal("stakeout a.json --format gsi --offsets 1e20 --output stakes.txt");
    desk.refusal("stakeout a.json --format penzd --map --output stakes.txt");
    assert_eq!(desk.read("stakes.txt"), saved);
    assert!(
        desk.refusal("stakeout a.json --output a.json")
            .contains("is an input")
    );
}

#[test]
fn the_extension_chooses_a_format_that_is_not_given() {
    let desk = Desk::new();
    for (output, start) in [
        ("a.CSV", "alignment,point,"),
        ("a.gsi", "*110001+"),
        ("a.txt", "alignment  point"),
        ("b.csv --format pnezd", "1,2000.0000,"),
    ] {
        desk.ok(&format!("stakeout railway.ifc --output {output}"));
        assert!(desk.read(&output[..5]).starts_with(start), "{output}");
    }
}

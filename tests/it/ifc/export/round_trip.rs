//! Generated models survive IFC and the model file.

mod foreign_hands;
mod other_program;
mod templates;
mod unnamed_positions;

use chainage::Format;
use serde_json::Value;

use crate::support::common::*;
use crate::support::generate::Generator;

#[test]
fn a_model_survives_ifc() {
    for seed in 0..120 {
        let model = Generator::new(seed).model();
        let back = read(written(&model, Format::Ifc)).model;
        println!("seed {seed}");
        assert_same(&model, &back, 1e-9);
    }
}

#[test]
fn a_model_survives_its_own_file_exactly() {
    for seed in 0..60 {
        let model = Generator::new(seed).model();
        assert_eq!(
            read(written(&model, Format::Json)).model,
            model,
            "seed {seed}"
        );
    }
}

/// The export with the layouts cut loose from their alignments, so that only the curves are left to
/// read.
pub fn without_layouts(ifc: &str) -> String {
    let is_layout = |line: &&str| {
        ["HORIZONTAL(", "VERTICAL(", "CANT("]
            .iter()
            .any(|kind| line.contains(&format!("=IFCALIGNMENT{kind}")))
    };
    let layouts: Vec<&str> = ifc
        .lines()
        .filter(is_layout)
        .map(|line| line.split('=').next().unwrap())
        .collect();
    let nests_one = |line: &&str| {
        line.contains("=IFCRELNESTS(")
            && line
                .split([',', '(', ')'])
                .any(|word| layouts.contains(&word))
    };
    ifc.lines()
        .filter(|line| !nests_one(line))
        .collect::<Vec<_>>()
        .join("\n")
}

#[test]
fn the_curves_alone_give_the_same_points_as_the_layouts() {
    for seed in 0..80 {
        let model = Generator::new(seed).model();
        let back = read(without_layouts(&written(&model, Format::Ifc)));
        let diff = model
            .network()
            .unwrap()
            .diff(&back.model.network().unwrap(), 1e-6);
        assert_eq!(diff.deviations.len(), model.alignments.len(), "seed {seed}");
        let largest = diff
            .deviations
            .iter()
            .map(|deviation| deviation.largest)
            .fold(diff.largest_move, f64::max);
        assert!(largest < 1e-8, "seed {seed}: {largest}");
    }
}

#[test]
fn another_unit_gives_the_same_places() {
    let desk = Desk::new();
    desk.ok("convert road.ifc road.IFCZIP --units mm");
    assert!(desk.ok("info road.IFCZIP").out.contains("millimetre"));
    let run = desk.run("diff road.ifc road.IFCZIP --tolerance 1e-9");
    assert_eq!((run.status, run.out.lines().count()), (1, 2), "{}", run.out);
    assert!(
        run.out.lines().all(|line| line.contains("units.length")),
        "{}",
        run.out
    );
}

#[test]
fn roundtrip_reports_each_file() {
    let desk = Desk::new();
    let report: Value =
        serde_json::from_str(&desk.ok("roundtrip railway.ifc road.ifc --format json").out).unwrap();
    assert_eq!(
        (
            &report["files"][0]["located_elements"],
            &report["files"][1]["located_elements"]
        ),
        (&9.into(), &4.into())
    );
    assert!(report["files"][1]["largest_deviation"].as_f64().unwrap() < 1e-9);
    let run = desk.run("roundtrip missing.ifc road.ifc");
    assert!(
        run.status == 2
            && run.out.contains("missing.ifc: failed")
            && run.out.contains("road.ifc: 0 differences"),
        "{}",
        run.out
    );
}

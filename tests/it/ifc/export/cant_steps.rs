//! A step in cant is written as a curve that agrees with its layout.

use chainage::{CantAlignment, CantKind, CantSegment, CheckOptions, Model};

use super::round_trip::without_layouts;
use super::support::{Export, straight};
use crate::support::common::{assert_near, assert_same, read};

/// 60 mm throughout, a step down to a ramp from 0 to `top`, and a step to -20 mm about the centre.
fn stepped(ramp: CantKind, top: f64) -> Model {
    let mut model = straight(0.0);
    let segments = vec![
        CantSegment::new(CantKind::Constant, 0.0, 100.0, [0.0; 2], [0.06; 2]),
        CantSegment::new(ramp, 100.0, 100.0, [0.0; 2], [0.0, top]),
        CantSegment::new(CantKind::Constant, 200.0, 200.0, [0.01; 2], [-0.01; 2]),
    ];
    model.alignments[0].cant = Some(CantAlignment::new(1.5, segments));
    model
}

/// Every law is at half its height in its middle.
#[track_caller]
fn assert_curve_follows(text: &str, top: f64) {
    let model = read(without_layouts(text)).model;
    let network = model.network().unwrap();
    let rails = |distance| network.centrelines()[0].at(distance).unwrap().cant.unwrap();
    assert_near(rails(99.0), [0.0, 0.06], 1e-9);
    assert_near(rails(150.0), [0.0, top / 2.0], 1e-9);
    assert_near(rails(201.0), [0.01, -0.01], 1e-9);
    let findings = CheckOptions::default()
        .check_from(text.as_bytes(), "test")
        .unwrap();
    assert!(
        findings.iter().all(|finding| finding.rule() == "cant-gap"),
        "{findings:?}"
    );
}

#[test]
fn the_curve_alone_has_the_steps() {
    for ramp in [
        CantKind::Linear,
        CantKind::Helmert,
        CantKind::Bloss,
        CantKind::Sine,
    ] {
        let model = stepped(ramp, 0.1);
        let export = Export::of(&model);
        assert_curve_follows(&export.text, 0.1);
        let back = read(&export.text);
        assert!(back.report.warnings().is_empty());
        assert_same(&model, &back.model, 1e-9);
    }
}

#[test]
fn an_edit_of_a_ramp_moves_its_step() {
    let base = Export::of(&stepped(CantKind::Linear, 0.1)).text;
    let mut model = read(&base).model;
    model.alignments[0].cant.as_mut().unwrap().segments[1].end_right = Some(0.14);
    assert_curve_follows(&Export::onto(&model, &base).text, 0.14);
}

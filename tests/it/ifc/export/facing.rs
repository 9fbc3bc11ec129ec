//! The two forms of a turned element's axes.

use std::f64::consts::FRAC_PI_2;

use chainage::{
    Axes, Basis, CantAlignment, CantKind, CantSegment, Model, Orientation, WriteOptions,
};

use super::support::{Export, add, straight};
use crate::support::common::{assert_near, assert_same, read};
use crate::support::generate::Generator;

fn export(model: &Model, axes: Axes) -> Export {
    let mut options = WriteOptions::default();
    options.written_axes = axes;
    Export::with(model, options)
}

/// The RefDirection of the last linear placement.
fn ref_direction(export: &Export) -> [f64; 3] {
    let axes = *export.records("IFCAXIS2PLACEMENTLINEAR").last().unwrap();
    let opening = format!("\n{}=IFCDIRECTION((", axes.rsplit(',').next().unwrap());
    let ratios = export
        .text
        .split_once(&opening)
        .unwrap()
        .1
        .split(')')
        .next();
    let ratios = ratios
        .unwrap()
        .split(',')
        .map(|ratio| ratio.parse().unwrap());
    Vec::from_iter(ratios).try_into().unwrap()
}

#[test]
fn a_signal_that_faces_left_of_a_northward_line_faces_west() {
    let mut model = straight(FRAC_PI_2);
    add(&mut model, "S1", "IfcSignal").orientation = Orientation::turned(FRAC_PI_2);
    assert_near(
        ref_direction(&export(&model, Axes::Auto)),
        [0.0, 1.0, 0.0],
        1e-12,
    );
    assert_near(
        ref_direction(&export(&model, Axes::Cartesian)),
        [-1.0, 0.0, 0.0],
        1e-12,
    );
}

#[test]
fn a_balise_has_cartesian_axes_only_while_it_leans() {
    let canted = |right| {
        let segment = CantSegment::new(CantKind::Constant, 0.0, 400.0, [0.0; 2], [right; 2]);
        let mut model = straight(FRAC_PI_2);
        model.alignments[0].cant = Some(CantAlignment::new(1.5, vec![segment]));
        add(&mut model, "B1", "IfcSignal").basis = Basis::Cant;
        model
    };
    let has_axes = |export: &Export| {
        let placements = export.records("IFCAXIS2PLACEMENTLINEAR");
        placements.iter().any(|record| !record.ends_with("$,$"))
    };
    assert!(!has_axes(&export(&canted(0.15), Axes::Curve)));
    assert!(!has_axes(&export(&canted(0.0), Axes::Cartesian)));
    let leaning = export(&canted(0.15), Axes::Cartesian);
    assert_near(ref_direction(&leaning), [0.0, 1.0, 0.0], 1e-12);
    for right in [0.15, 0.05, 0.0] {
        let merged = Export::onto(&canted(right), &leaning.text);
        let back = read(merged.text).model;
        assert_same(&canted(right), &back, 1e-9);
        assert_eq!(back.located_elements[0].orientation, Orientation::default());
    }
}

#[test]
fn the_cartesian_form_is_read_back_with_no_option_and_no_alarm() {
    for seed in 0..25 {
        let model = Generator::new(seed).model();
        let back = read(export(&model, Axes::Cartesian).text);
        println!("seed {seed}");
        assert_same(&model, &back.model, 1e-9);
        let mut warnings = back.report.warnings().iter();
        assert!(!warnings.any(|warning| warning.code().contains("axes") && !warning.is_note()));
    }
}

//! The rules for alignments on numbers that give no answer.

use super::support::{IfcText, checked};

const PARABOLA: &str = ".PARABOLICARC.";

// The attributes of an IfcAlignmentVerticalSegment.
const LENGTH: usize = 3;
const START_GRADIENT: usize = 5;
const END_GRADIENT: usize = 6;
const RADIUS: usize = 7;

fn breaks(rule: &str, file: &IfcText) -> bool {
    checked(&file.0).iter().any(|one| one.rule() == rule)
}

#[test]
fn a_parabola_between_equal_gradients_has_no_radius() {
    let file = IfcText::railway();
    let straight = file.set(PARABOLA, END_GRADIENT, &file.get(PARABOLA, START_GRADIENT));
    for radius in ["5000.", "0.", "1.E300"] {
        let stated = straight.set(PARABOLA, RADIUS, radius);
        assert!(breaks("ALB012", &stated), "{radius}");
        assert!(breaks("ALB012", &stated.set(PARABOLA, LENGTH, "0.")));
    }
    assert!(!breaks("ALB012", &straight.set(PARABOLA, RADIUS, "$")));
}

#[test]
fn a_parabola_of_no_length_has_no_large_radius() {
    let file = IfcText::railway().set(PARABOLA, LENGTH, "0.");
    assert!(breaks("ALB012", &file.set(PARABOLA, RADIUS, "5000.")));
}

#[test]
fn a_negative_precision_does_not_make_every_joint_a_gap() {
    let file = IfcText::railway().set("IFCGEOMETRICREPRESENTATIONCONTEXT", 3, "-1.");
    assert!(!breaks("ALS016", &file) && !breaks("ALS017", &file));
}

#[test]
fn a_segment_that_has_no_end_does_not_meet_the_next() {
    let file = IfcText::railway();
    for radius in ["0.", "1.E-320"] {
        assert!(
            breaks("ALS016", &file.set("IFCCIRCLE(", 1, radius)),
            "{radius}"
        );
    }
    assert!(breaks("ALS016", &file.set("IFCCLOTHOID(", 1, "1.E-320")));
}

#[test]
fn a_gradient_curve_under_a_curve_with_cant_is_checked_too() {
    let file = IfcText::railway();
    let first = "IFCCURVESEGMENT(.CONTSAMEGRADIENT.,";
    assert!(breaks(
        "ALS017",
        &file.set(first, 3, "IFCLENGTHMEASURE(0.)")
    ));
}

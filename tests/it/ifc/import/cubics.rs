//! Where a cubic's coefficient comes from.

use super::probes::raises;
use crate::support::common::{assert_near, read};
use crate::support::step_text::Ifc;

/// The standard's coefficient for 100 m to a radius of 500 m.
const STANDARD: f64 = 1.0 / (6.0 * 500.0 * 100.0);

/// The end of 100 m of y = c·x³ and its direction there, in steps of a millimetre.
fn end(coefficient: f64) -> (String, f64) {
    let slope = |x: f64| 3.0 * coefficient * x * x;
    let x = (0..100_000).fold(0.0, |x: f64, _| x + 1e-3 / slope(x + 5e-4).hypot(1.0));
    (
        format!("{x:?},{:?}", coefficient * x.powi(3)),
        slope(x).atan(),
    )
}

/// A cubic layout with a closing segment, a curve and a private hint by these coefficients.
fn cubic(closing: Option<f64>, curve: Option<f64>, hint: Option<f64>) -> String {
    let mut file = Ifc::empty();
    let alignment = match curve {
        Some(drawn) => {
            let parent = file.add(&format!(
                "IFCPOLYNOMIALCURVE(#3,(0.,1.),(0.,0.,0.,{drawn:E}),$)"
            ));
            let whole = "IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE(100.)";
            let segment = file.curve_segment("0.,0.", "1.,0.", whole, &parent);
            let curve = file.add(&format!("IFCCOMPOSITECURVE(({segment}),.F.)"));
            file.alignment("A", &curve)
        }
        None => file.rooted("IFCALIGNMENT", "'A',$,$,#10,$,$"),
    };
    let layout = file.rooted("IFCALIGNMENTHORIZONTAL", "$,$,$,$,$");
    file.nest(&alignment, &layout);
    let parameters = file.add("IFCALIGNMENTHORIZONTALSEGMENT($,$,#2,0.,0.,500.,100.,$,.CUBIC.)");
    let segment = file.rooted("IFCALIGNMENTSEGMENT", &format!("$,$,$,$,$,{parameters}"));
    file.nest(&layout, &segment);
    if let Some((point, direction)) = closing.map(end) {
        let point = file.point(&point);
        let line =
            format!("IFCALIGNMENTHORIZONTALSEGMENT($,$,{point},{direction:?},0.,0.,0.,$,.LINE.)");
        file.segments(&layout, &[line]);
    }
    if let Some(hint) = hint {
        let property = file.add(&format!(
            "IFCPROPERTYSINGLEVALUE('CubicCoefficient',$,IFCREAL({hint:E}),$)"
        ));
        file.properties(&segment, "Chainage_LinearReferencing", &property);
    }
    file.text()
}

/// The coefficient that is read, as a multiple of the standard's.
fn multiple(text: &str) -> f64 {
    let plan = read(text).model.alignments.remove(0).horizontal.unwrap();
    plan.segments[0].cubic_coefficient.unwrap_or(STANDARD) / STANDARD
}

#[test]
fn the_curve_beats_the_hint_and_the_joint_beats_both() {
    let cases = [
        // The closing segment's, the curve's and the hint's multiple, and the one that is right.
        ([None, Some(1.03), None], 1.03),
        ([None, Some(1.03), Some(1.07)], 1.03),
        ([Some(1.0), Some(1.0), Some(0.5)], 1.0),
        ([Some(1.03), Some(1.0), None], 1.03),
        ([Some(1.0), None, Some(0.5)], 1.0),
        ([Some(1.03), None, Some(1.07)], 1.03),
        ([None, None, Some(1.07)], 1.07),
        ([None, None, Some(0.5)], 1.0),
    ];
    for (multiples, right) in cases {
        let [closing, curve, hint] = multiples.map(|multiple| multiple.map(|it| it * STANDARD));
        assert_near([multiple(&cubic(closing, curve, hint))], [right], 1e-6);
    }
}

#[test]
fn a_radius_that_is_edited_without_its_curve_is_warned_of() {
    let half = Some(STANDARD / 2.0);
    assert!(raises(&cubic(half, half, half), "curve-mismatch"));
}

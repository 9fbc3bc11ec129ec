//! Cross sections, offset curves and swept solids stay at their places.

use super::outcome::{left_out, record};
use super::whole_files::{assert_valid, assert_valid_but_for};
use crate::ifc::import::legacy::{CANT, tramway, upgraded};
use crate::support::common::assert_near;

fn references(record: &str) -> Vec<&str> {
    record
        .split('#')
        .skip(1)
        .map(|rest| rest.split([',', ')']).next().unwrap())
        .collect()
}

/// The distance and the offsets to the left, up and along of an `IfcPointByDistanceExpression`.
fn measures(point: &str) -> [f64; 4] {
    let numbers = point
        .strip_prefix("IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE(")
        .unwrap()
        .replacen(')', "", 1);
    let mut numbers = numbers.split(',').map(|number| {
        if number == "$" {
            0.0
        } else {
            number.parse().unwrap()
        }
    });
    [(); 4].map(|()| numbers.next().unwrap())
}

/// The points of a sectioned solid whose profiles are listed twice.
fn sections(text: &str, solid: u64) -> Vec<&str> {
    let positions = references(record(text, solid)).split_off(3);
    positions
        .into_iter()
        .map(|position| record(text, references(record(text, position))[0]))
        .collect()
}

#[test]
fn sections_and_offset_curves_keep_their_places() {
    let (sine, cosine) = 0.04f64.atan().sin_cos();
    let (new, report) = upgraded(&tramway(
        "IFC4X2",
        "#83=IFCSECTIONEDSOLIDHORIZONTAL(#21,(#84,#84),(#85,#86),.T.);\n#86=IFCDISTANCEEXPRESSION(80.,4.,$,$,.F.);
        #100=IFCOFFSETCURVEBYDISTANCES(#21,(#85,#86),'edge');",
    ));
    assert_valid(&new);
    assert_near(
        measures(sections(&new, 83)[0]),
        [20.0 + sine * cosine, 4.0, cosine, 0.0],
        1e-9,
    );
    assert_near(
        measures(sections(&new, 83)[1]),
        [80.0 * cosine, 4.0, 0.0, 0.0],
        1e-9,
    );
    assert_near(
        measures(record(&new, references(record(&new, 100))[1])),
        [20.0, 4.0, cosine, sine],
        1e-9,
    );
    assert!(left_out(&report)[0].contains("FixedAxisVertical"));
}

#[test]
fn an_inclined_sweep_follows_the_curve_with_the_cant() {
    let sweep = "#83=IFCINCLINEDREFERENCESWEPTAREASOLID(#84,$,#21,#85,$,.F.,#100);";
    let (new, _) = upgraded(&tramway("IFC4X3_RC1", &format!("{CANT}\n{sweep}")));
    assert_valid(&new);
    assert!(
        record(&new, references(record(&new, 83))[0]).starts_with("IFCSEGMENTEDREFERENCECURVE")
    );
    assert_near(measures(sections(&new, 83)[0]), [20.0, 4.0, 1.0, 0.0], 1e-9);
    assert_near(
        measures(sections(&new, 83)[1]),
        [260.0, 0.0, 0.0, 0.0],
        1e-9,
    );
}

#[test]
fn parameters_on_a_rebuilt_curve_become_lengths() {
    let (new, _) = upgraded(&tramway(
        "IFC4X3_RC3",
        "#21=IFCCOMPOSITECURVE((#100),.F.);\n#101=IFCCIRCLE(#102,500.);\n#102=IFCAXIS2PLACEMENT2D(#25,$);
        #100=IFCCURVESEGMENT(.DISCONTINUOUS.,#102,IFCPARAMETERVALUE(0.),IFCPARAMETERVALUE(0.5),#101);
        #83=IFCSECTIONEDSOLIDHORIZONTAL(#21,(#84,#84),(IFCPARAMETERVALUE(0.1),IFCNONNEGATIVELENGTHMEASURE(90.)),.F.);
        #103=IFCFIXEDREFERENCESWEPTAREASOLID(#84,$,#21,IFCPARAMETERVALUE(0.25),IFCNONNEGATIVELENGTHMEASURE(200.),#55);",
    ));
    // The old solid is swept along a plan alone.
    assert_valid_but_for("IfcSectionedSolid.DirectrixIs3D", &new);
    assert_near(
        [0, 1].map(|index| measures(sections(&new, 83)[index])[0]),
        [50.0, 90.0],
        1e-9,
    );
    assert!(record(&new, 103).contains("#21,IFCLENGTHMEASURE(125.),IFCLENGTHMEASURE(200.),"));
}

//! Faults against buildingSMART's rules.

use super::case::{Case, case};
use crate::check::support::{ALIGNMENT, CANT, HORIZONTAL, IfcText, SIGNAL, VERTICAL};

pub fn nesting() -> Vec<Case> {
    let file = IfcText::railway();
    let [alignment, cant, signal] = [ALIGNMENT, CANT, SIGNAL].map(|mark| file.name(mark));
    vec![
        case(
            "ALB002",
            file.relate("IFCRELAGGREGATES", &alignment, &signal),
            "aggregates the IfcSignal",
        ),
        case(
            "ALB002",
            file.relate("IFCRELNESTS", &cant, &file.name("IFCALIGNMENTSEGMENT")),
            "whose parameters",
        ),
        case(
            "ALB003",
            file.relate("IFCRELNESTS", &alignment, &signal),
            "nests the IfcSignal",
        ),
        case(
            "ALB004",
            file.set("IFCRELAGGREGATES", 4, &alignment),
            "no chain",
        ),
        case(
            "ALB010",
            IfcText(file.0.replace("IFCREFERENT", "IFCANNOTATION")),
            "no referent",
        ),
        case(
            "ALB012",
            file.set(".PARABOLICARC.", 7, "15000."),
            "give -15000.000",
        ),
        case(
            "ALB012",
            file.set(".CONSTANTGRADIENT.", 7, "0."),
            "CONSTANTGRADIENT",
        ),
        case("ALB015", file.shorten(&file.nest_of(HORIZONTAL), 5), "470"),
    ]
}

pub fn layouts() -> Vec<Case> {
    let file = IfcText::railway();
    let [alignment, horizontal, cant] = [ALIGNMENT, HORIZONTAL, CANT].map(|mark| file.name(mark));
    let layouts = file.nest_of(ALIGNMENT);
    let child = file.add("#9001=IFCALIGNMENT('0000000000000000009001',$,$,$,$,$,$,$);");
    vec![
        case("ALB021", file.shorten(&layouts, 5), "0 cant layouts"),
        case(
            "ALB022",
            file.shorten("IFCGRADIENTCURVE", 0),
            "has 7 segments",
        ),
        case(
            "ALB023",
            file.swap(".BLOSSCURVE.", ".SINECURVE."),
            "calls for an IfcSineSpiral",
        ),
        case("ALB030", file.set(ALIGNMENT, 5, "$"), "no placement"),
        case(
            "ALB031",
            file.set(&layouts, 5, &format!("({horizontal},{cant})")),
            "0 vertical",
        ),
        case(
            "ALB032",
            child.relate("IFCRELAGGREGATES", &alignment, "#9001"),
            "a parent alignment nests",
        ),
        case(
            "ALB032",
            child.relate("IFCRELAGGREGATES", "#9001", &alignment),
            "a child alignment nests",
        ),
    ]
}

pub fn shapes() -> Vec<Case> {
    let file = IfcText::railway();
    let segment_shape = "'Axis','Segment'";
    let (first, vertical) = (file.name("IFCCURVESEGMENT"), file.name(VERTICAL));
    vec![
        case(
            "ALS004",
            file.set(segment_shape, 2, "'Curve2D'"),
            "not 'Segment'",
        ),
        case(
            "ALS005",
            file.set("'FootPrint','Curve2D'", 1, "'Axis'")
                .swap("'Axis','Curve2D'", "'Axis','Curve3D'"),
            "IfcCompositeCurve",
        ),
        case(
            "ALS006",
            file.shaped(HORIZONTAL, "Curve2D", "IFCGRADIENTCURVE", 9000),
            "is an IfcGradientCurve",
        ),
        case(
            "ALS007",
            file.shaped(VERTICAL, "Curve2D", "IFCGRADIENTCURVE", 9000),
            "not 'Curve3D'",
        ),
        case(
            "ALS008",
            file.shaped(CANT, "Curve3D", "IFCGRADIENTCURVE", 9000),
            "is an IfcGradientCurve",
        ),
        case(
            "ALS010",
            file.set(segment_shape, 3, &format!("({first},{vertical})")),
            "is 2, not 1",
        ),
    ]
}

pub fn curves_and_positions() -> Vec<Case> {
    let file = IfcText::railway();
    let first = file.name("IFCCURVESEGMENT");
    let linear = file.follow(SIGNAL, &[5]);
    let old_segment = file.add("#9000=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,#1);");
    let gradient = "IFCLENGTHMEASURE(700.00";
    vec![
        case(
            "ALS011",
            old_segment.set("IFCCOMPOSITECURVE(", 0, &format!("({first},#9000)")),
            "#9000",
        ),
        case(
            "ALS012",
            file.set("IFCCURVESEGMENT", 2, "IFCPARAMETERVALUE(0.)"),
            "SegmentStart",
        ),
        case(
            "ALS015",
            file.swap(".DISCONTINUOUS.", ".CONTINUOUS."),
            "not DISCONTINUOUS",
        ),
        case("ALS015", file.shorten("IFCCOMPOSITECURVE", 0), "470"),
        case(
            "ALS016",
            file.set("IFCCURVESEGMENT", 3, "IFCLENGTHMEASURE(419.75)"),
            "0.250 m from",
        ),
        case("ALS016", kinked(&file), "0.057°"),
        case(
            "ALS017",
            file.shaped(VERTICAL, "Curve3D", "IFCGRADIENTCURVE", 9000)
                .set(gradient, 3, "IFCLENGTHMEASURE(700.)"),
            // The slope is longer than its plan by 700 · 0.004² / 2.
            "0.00560 m from",
        ),
        case("LIP002", file.set(&linear, 2, "$"), "no CartesianPosition"),
        case(
            "LIP002",
            file.set(&file.follow(&linear, &[1, 0]), 1, "-3.001"),
            "off the computed point",
        ),
    ]
}

/// Turns the second curve segment by a thousandth of a radian.
fn kinked(file: &IfcText) -> IfcText {
    let direction = file.follow("IFCLENGTHMEASURE(120.)", &[1, 1]);
    file.set(
        &direction,
        0,
        &format!("({},{})", 0.351_f64.cos(), 0.351_f64.sin()),
    )
}

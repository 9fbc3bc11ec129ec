//! Reading `CoordGeom` as exporters write it.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use chainage::{HorizontalKind, Reading};

use super::helpers::{at, document, heights, xy};
use crate::support::common::{assert_near, edited, read, warnings};

/// Reads an alignment whose `CoordGeom` has these elements.
fn plan(elements: &str) -> Reading {
    read(document("", &format!("<CoordGeom>{elements}</CoordGeom>")))
}

#[test]
fn a_curve_reads_from_whatever_defines_it() {
    let (start, centre, end) = (
        "<Start>0 0</Start>",
        "<Center>100 0</Center>",
        "<End>100 100</End>",
    );
    let curves = [
        format!("<Curve rot='ccw'>{start}{centre}{end}</Curve>"),
        format!("<Curve>{start}{centre}{end}</Curve>"),
        format!("<Curve rot='ccw' radius='100'>{start}{end}</Curve>"),
        format!("<Curve>{start}<PI>0 100</PI>{end}</Curve>"),
        format!("<Curve rot='ccw' length='157.07963'>{start}{centre}</Curve>"),
        format!("<Curve rot='cw' length='157.07963'>{start}{centre}{end}</Curve>"),
        format!("<Curve rot='ccw' radius='90' length='20'>{start}{centre}{end}</Curve>"),
    ];
    for (number, curve) in curves.iter().enumerate() {
        let reading = plan(curve);
        assert_near(
            xy(&reading, 25.0 * PI),
            [100.0 * FRAC_1_SQRT_2, 100.0 - 100.0 * FRAC_1_SQRT_2],
            1e-9,
        );
        assert_near(xy(&reading, 50.0 * PI), [100.0, 100.0], 1e-5);
        assert_eq!(
            warnings(&reading) == ["curve-points"],
            number >= 5,
            "{curve}"
        );
    }
    let circle = plan(&format!(
        "<Curve rot='ccw'>{start}{centre}<End>0 0</End></Curve>"
    ));
    assert_near(xy(&circle, 150.0 * PI), [-100.0, 100.0], 1e-9);
}

/// The `PI` and `End` of a spiral of 100 m from straight to 300 m, and that end as x and y. They
/// come from the midpoint rule on the `share` of the full curvature.
fn spiral_points(share: fn(f64) -> f64) -> (String, String, [f64; 2]) {
    let (mut x, mut y, mut angle) = (0.0, 0.0, 0.0);
    for step in 0..10_000 {
        let turn = share((f64::from(step) + 0.5) / 1e4) / 300.0 * 0.01;
        let middle: f64 = angle + turn / 2.0;
        (x, y, angle) = (
            x + 0.01 * middle.cos(),
            y + 0.01 * middle.sin(),
            angle + turn,
        );
    }
    (
        format!("<PI>0 {}</PI>", x - y / angle.tan()),
        format!("<End>{y} {x}</End>"),
        [x, y],
    )
}

const SPIRAL: &str = "rot='ccw' length='100' radiusStart='INF' radiusEnd='300'";

#[test]
fn every_spiral_type_ends_where_its_law_does() {
    type Share = fn(f64) -> f64;
    let laws: [(&str, Share); 7] = [
        ("clothoid", |t| t),
        ("revBloss", |t| 3.0 * t * t - 2.0 * t * t * t),
        ("cosine", |t| (PI * t / 2.0).sin().powi(2)),
        ("sinusoid", |t| t - (2.0 * PI * t).sin() / (2.0 * PI)),
        ("biquadraticParabola", |t| {
            if t < 0.5 {
                2.0 * t * t
            } else {
                4.0 * t - 2.0 * t * t - 1.0
            }
        }),
        ("weinerBogen", |t| {
            35.0 * t.powi(4) - 84.0 * t.powi(5) + 70.0 * t.powi(6) - 20.0 * t.powi(7)
        }),
        ("cubic", |t| t),
    ];
    for (name, share) in laws {
        let (corner, end, expected) = spiral_points(share);
        let reading = plan(&format!(
            "<Spiral spiType='{name}' {SPIRAL}><Start>0 0</Start>{corner}{end}</Spiral>"
        ));
        assert_near(
            xy(&reading, 100.0),
            expected,
            if name == "cubic" { 2e-3 } else { 1e-6 },
        );
        assert_eq!(warnings(&reading), [""; 0], "{name}");
    }
}

#[test]
fn an_unknown_spiral_type_is_the_law_that_reaches_its_end() {
    let (corner, end, _) = spiral_points(|t| 3.0 * t * t - 2.0 * t * t * t);
    let reading = plan(&format!(
        "<Spiral spiType='radioid' {SPIRAL}><Start>0 0</Start>{corner}{end}</Spiral>"
    ));
    let layout = reading.model.alignments[0].horizontal.as_ref().unwrap();
    assert_eq!(layout.segments[0].kind, HorizontalKind::Bloss);
    assert_eq!(warnings(&reading), ["spiral-type"]);
}

#[test]
fn a_spiral_may_lack_any_one_value() {
    let (corner, end, expected) = spiral_points(|t| t);
    let whole = format!("<Spiral {SPIRAL}><Start>0 0</Start>{corner}{end}</Spiral>");
    for missing in [
        "rot='ccw'",
        "length='100'",
        "radiusStart='INF'",
        "radiusEnd='300'",
        &corner,
        &end,
    ] {
        let reading = plan(&edited(&whole, missing, ""));
        assert_near(xy(&reading, 100.0), expected, 1e-5);
        assert_near(
            [at(&reading, 0.0).direction, at(&reading, 100.0).curvature],
            [0.0, 1.0 / 300.0],
            1e-7,
        );
    }
}

#[test]
fn a_spiral_that_misses_its_end_says_by_how_much() {
    let (corner, _, [x, y]) = spiral_points(|t| t);
    let reading = plan(&format!(
        "<Spiral {SPIRAL}><Start>0 0</Start>{corner}<End>{} {x}</End></Spiral>",
        y + 0.25
    ));
    let warning = reading.report.warnings().iter().next().unwrap().to_string();
    assert!(
        warning.contains("line 4") && warning.contains("ends 0.250 m from its stated End"),
        "{warning}"
    );
}

#[test]
fn points_may_be_named_chained_or_listed() {
    let points = "<CgPoints><CgPoint name='a'>0 0 5</CgPoint><CgPoint name='b'>0 30 8</CgPoint>\
                  <CgPoint name='c'>40 30 4</CgPoint><CgPoints><CgPoint name='d' pntRef='c'/></CgPoints></CgPoints>";
    let spellings = [
        "<Chain>a b d</Chain>",
        "<Line><Start pntRef='a'/><End pntRef='b'/></Line><Line><Start pntRef='b'/><End pntRef='d'/></Line>",
        "<IrregularLine><Start>0 0 5</Start><End pntRef='c'/><PntList3D>0 0 5 0 30 8</PntList3D></IrregularLine>",
    ];
    for elements in spellings {
        let reading = read(document(
            points,
            &format!("<CoordGeom>{elements}</CoordGeom>"),
        ));
        assert_near(xy(&reading, 50.0), [30.0, 20.0], 1e-12);
        assert_near(heights(&reading, [10.0, 50.0]), [6.0, 6.0], 1e-12);
    }
}

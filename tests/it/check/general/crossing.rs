//! Boundaries of profiles that cross or touch themselves.

use super::scenario::{coarse, points, rule, shown};
use super::wires::{closed_polyline, indexed};

const SQUARE: [[f64; 2]; 4] = [[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 4.0]];
const BOW_TIE: [[f64; 2]; 4] = [[0.0, 0.0], [4.0, 0.0], [0.0, 4.0], [4.0, 4.0]];

/// A profile whose outer boundary is the `curve` #30.
fn bounded(curve: &str) -> String {
    format!("#40=IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#30);{curve}")
}

fn polygon(corners: &[[f64; 2]]) -> String {
    bounded(&closed_polyline(corners))
}

/// A square with a notch from its top, whose tip is `gap` above its bottom.
fn notched(gap: f64) -> [[f64; 2]; 5] {
    [[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [2.0, gap], [0.0, 4.0]]
}

#[test]
fn a_polygon_neither_crosses_nor_touches_itself() {
    rule("SWE001")
        .passes(&polygon(&SQUARE))
        .passes(&polygon(&[
            [0.0, 0.0],
            [2.0, 0.0],
            [2.0, 0.0],
            [4.0, 0.0],
            [4.0, 4.0],
        ]))
        .fails(&polygon(&BOW_TIE), "meets itself at (2.000, 2.000)")
        .fails(
            &bounded(&indexed(&BOW_TIE, "(IFCLINEINDEX((1,2,3,4,1)))")),
            "(2.000, 2.000)",
        )
        .passes(&polygon(&notched(2e-5)))
        .fails(&polygon(&notched(9e-6)), "at (2.000, ")
        .fails(
            &polygon(&[[0.0, 0.0], [4.0, 0.0], [2.0, 0.0]]),
            "meets itself",
        );
}

#[test]
fn holes_are_judged_too_and_by_their_contexts_precision() {
    let with_hole = |corners: &[[f64; 2]]| {
        "#40=IFCARBITRARYPROFILEDEFWITHVOIDS(.AREA.,$,$,(#30));".to_owned()
            + &closed_polyline(corners)
    };
    rule("SWE001")
        .passes(&with_hole(&SQUARE))
        .fails(&with_hole(&BOW_TIE), "meets itself")
        .passes(&shown(&with_hole(&notched(0.005))))
        .fails(&coarse(&shown(&with_hole(&notched(0.005)))), "meets itself");
}

#[test]
fn an_arc_is_followed_between_its_points() {
    // A square's top dips in a half circle of radius 2 to y = `floor`, and no point is down there.
    let dipped = |floor: f64, lean: f64| {
        let top = floor + 2.0;
        let on_arc = [2.0 + 2.0 * 0.6 * lean, top - 2.0 * 0.8];
        let corners = [[0.0, top], [-1.0, 0.0], [5.0, 0.0], [4.0, top], on_arc];
        bounded(&indexed(
            &corners,
            "(IFCLINEINDEX((1,2,3,4)),IFCARCINDEX((4,5,1)))",
        ))
    };
    for lean in [-1.0, 1.0] {
        rule("SWE001")
            .passes(&dipped(0.001, lean))
            .fails(&dipped(-0.001, lean), "meets itself");
    }
}

/// Three sides of the square, and as its top a part of the circle #34 or the ellipse around the
/// top's middle.
fn capped(conic: &str, trims: &str) -> String {
    bounded(&format!(
        "#30=IFCCOMPOSITECURVE((#31,#32),.F.);#31=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.F.,#36);\
         #32=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,#33);#33=IFCTRIMMEDCURVE(#34,{trims});\
         #34={conic};#35=IFCAXIS2PLACEMENT2D(#104,$);#36=IFCPOLYLINE((#102,#101,#100,#103));{}{}",
        points(100, &SQUARE),
        points(104, &[[2.0, 4.0]])
    ))
}

#[test]
fn a_trimmed_conic_goes_the_way_that_its_sense_says() {
    let half =
        |sense| format!("(IFCPARAMETERVALUE(0.)),(IFCPARAMETERVALUE(3.1416)),{sense},.PARAMETER.");
    let tall = "IFCELLIPSE(#35,2.,5.)";
    rule("SWE001")
        .passes(&capped("IFCCIRCLE(#35,2.)", &half(".T.")))
        .passes(&capped(tall, &half(".T.")))
        .fails(&capped(tall, &half(".F.")), "meets itself")
        .passes(&capped(tall, "(#102),(#103),.T.,.CARTESIAN."))
        .fails(&capped(tall, "(#102),(#103),.F.,.CARTESIAN."), ", 0.000)");
}

#[test]
fn a_trimmed_line_runs_between_its_parameters() {
    let line = "IFCLINE(#102,#37);#37=IFCVECTOR(#38,2.);#38=IFCDIRECTION((-1.,0.))";
    let to = |end| format!("(IFCPARAMETERVALUE(0.)),(IFCPARAMETERVALUE({end})),.T.,.PARAMETER.");
    rule("SWE001")
        .passes(&capped(line, &to("2.")))
        .fails(&capped(line, &to("3.")), "(0.000, 4.000)");
}

#[test]
fn a_spline_is_followed_and_not_its_control_points() {
    // A parabola from the top of the square reaches half way to its middle control point.
    let sagging = |control: f64| {
        let spline = "IFCBSPLINECURVEWITHKNOTS(2,(#102,#105,#103),.UNSPECIFIED.,.F.,.F.,(3,3),\
                      (0.,1.),.UNSPECIFIED.)";
        let records = capped("IFCCIRCLE(#35,2.)", "").replace("IFCTRIMMEDCURVE(#34,)", spline);
        records + &points(105, &[[2.0, control]])
    };
    rule("SWE001")
        .passes(&sagging(-3.99))
        .fails(&sagging(-4.01), "meets itself");
}

/// Whether a polygon on whole numbers meets itself, by exact arithmetic on each pair of edges.
fn meets_itself(corners: &[[i64; 2]]) -> bool {
    let count = corners.len();
    let turn = |a: [i64; 2], b: [i64; 2], c: [i64; 2]| {
        ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).signum()
    };
    let is_on = |a: [i64; 2], b: [i64; 2], c: [i64; 2]| {
        turn(a, b, c) == 0 && (0..2).all(|axis| (a[axis] - c[axis]) * (b[axis] - c[axis]) <= 0)
    };
    let mut pairs = (0..count).flat_map(|one| (0..count).map(move |other| (one, other)));
    pairs.any(|(one, other)| {
        let [a, b, c, d] = [one, one + 1, other, other + 1].map(|at| corners[at % count]);
        let touches = other != one && other != (one + 1) % count && is_on(a, b, c);
        touches || (turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0)
    })
}

#[test]
fn the_sweep_agrees_with_comparing_every_pair() {
    let mut random = fastrand::Rng::with_seed(7);
    let mut verdicts = [0; 2];
    for _ in 0..150 {
        // A star, with one corner moved a little, on a grid coarse enough for corners to line up.
        let count = random.i32(34..50);
        let corner = |step: i32| {
            let angle = std::f64::consts::TAU * f64::from(step) / f64::from(count);
            let radius = f64::from(random.u8(12..30));
            [radius * angle.cos(), radius * angle.sin()].map(|value| value.round() as i64)
        };
        let mut corners: Vec<[i64; 2]> = (0..count).map(corner).collect();
        let moved = random.usize(..corners.len());
        corners[moved] = corners[moved].map(|value| value + random.i64(-14..=14));
        corners.dedup();
        let is_flawed = meets_itself(&corners);
        let reals: Vec<[f64; 2]> = corners
            .iter()
            .map(|at| at.map(|value| value as f64))
            .collect();
        let found = rule("SWE001").found(&polygon(&reals));
        assert_eq!(!found.is_empty(), is_flawed, "{corners:?}");
        verdicts[usize::from(is_flawed)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 30), "{verdicts:?}");
}

#[test]
fn a_long_boundary_touches_itself_from_any_side() {
    let sides: [fn([f64; 2]) -> [f64; 2]; 3] = [
        |at| at,
        |[x, y]| [y, x],
        |[x, y]| [0.6 * x - 0.8 * y, 0.8 * x + 0.6 * y],
    ];
    for turned in sides {
        let boundary = |gap| {
            let back = (1..40).map(|step| [0.0, 4.0 - 0.1 * f64::from(step)]);
            let corners: Vec<_> = notched(gap).into_iter().chain(back).map(turned).collect();
            polygon(&corners)
        };
        rule("SWE001")
            .passes(&boundary(2e-5))
            .fails(&boundary(9e-6), "meets itself");
    }
}

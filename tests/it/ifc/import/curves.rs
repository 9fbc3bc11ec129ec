//! Alignments that have only curves, against closed forms.

use std::f64::consts::PI;

use super::probes::{point, position, with_signal};
use crate::support::common::*;
use crate::support::step_text::Ifc;

#[test]
fn a_polyline_is_an_alignment_and_its_parameter_counts_its_edges() {
    let mut file = Ifc::empty();
    let points = ["0.,0.,1.", "30.,40.,6.", "30.,40.,6.", "30.,140.,6."]
        .map(|point| file.point(point))
        .join(",");
    let curve = file.add(&format!("IFCPOLYLINE(({points}))"));
    file.alignment("A", &curve);
    let along = file.add(&format!(
        "IFCPOINTBYDISTANCEEXPRESSION(IFCPARAMETERVALUE(2.25),$,$,$,{curve})"
    ));
    let placement = file.linear_at(&along, "$,$", "$");
    file.product("IFCSIGNAL", "S", &placement);
    assert_near(point(&file.text(), "A", 25.0), [15.0, 20.0, 3.5], 1e-12);
    assert_near(
        position(&file.text(), "S").frame.origin,
        [30.0, 65.0, 6.0],
        1e-12,
    );
}

#[test]
fn indexed_and_trimmed_arcs_are_read_exactly_and_a_tilted_one_is_fitted() {
    let mut file = Ifc::empty();
    let flat = file.add("IFCCARTESIANPOINTLIST2D(((-50.,0.),(0.,0.),(100.,-100.),(0.,-200.)),$)");
    let curve = file.add(&format!(
        "IFCINDEXEDPOLYCURVE({flat},(IFCLINEINDEX((1,2)),IFCARCINDEX((2,3,4))),$)"
    ));
    file.alignment("Indexed", &curve);
    let tilted = file.add("IFCCARTESIANPOINTLIST3D(((100.,0.,0.),(0.,96.,28.),(-100.,0.,0.)),$)");
    let curve = file.add(&format!(
        "IFCINDEXEDPOLYCURVE({tilted},(IFCARCINDEX((1,2,3))),$)"
    ));
    file.alignment("Tilted", &curve);
    let circle = file.add("IFCCIRCLE(#3,100.)");
    let arc = file.add(&format!(
        "IFCTRIMMEDCURVE({circle},(IFCPARAMETERVALUE(0.)),(IFCPARAMETERVALUE(1.)),.T.,.PARAMETER.)"
    ));
    let reversed = file.add(&format!(
        "IFCCOMPOSITECURVESEGMENT(.DISCONTINUOUS.,.F.,{arc})"
    ));
    let curve = file.add(&format!("IFCCOMPOSITECURVE(({reversed}),.F.)"));
    file.alignment("Trimmed", &curve);
    let text = file.text();
    assert_near(
        point(&text, "Indexed", 50.0 + 50.0 * PI),
        [100.0, -100.0, 0.0],
        1e-9,
    );
    assert_near(
        point(&text, "Trimmed", 25.0),
        [100.0 * 0.75_f64.cos(), 100.0 * 0.75_f64.sin(), 0.0],
        1e-9,
    );
    let [x, y, z] = point(&text, "Tilted", 70.0);
    assert_near(
        [x.hypot(y).hypot(z), z * 96.0 - y * 28.0],
        [100.0, 0.0],
        1e-4,
    );
    assert!(warnings(&read(&text)).contains(&"fitted-curve"));
}

#[test]
fn a_parameter_on_a_circle_is_an_angle_or_a_length_as_the_next_segment_shows() {
    for length in [
        "IFCPARAMETERVALUE(-1.5707963267948966)",
        "IFCPARAMETERVALUE(-157.07963267948966)",
        "IFCNONNEGATIVELENGTHMEASURE(157.07963267948966)",
    ] {
        let mut file = Ifc::empty();
        let circle = file.add("IFCCIRCLE(#3,100.)");
        let arc = file.curve_segment(
            "0.,0.",
            "1.,0.",
            &format!("IFCLENGTHMEASURE(0.),{length}"),
            &circle,
        );
        let line = file.curve_segment(
            "100.,-100.",
            "0.,-1.",
            "IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE(10.)",
            "#13",
        );
        let curve = file.add(&format!("IFCCOMPOSITECURVE(({arc},{line}),.F.)"));
        file.alignment("A", &curve);
        assert_near(
            point(&file.text(), "A", 50.0),
            [100.0 * 0.5_f64.sin(), 100.0 * 0.5_f64.cos() - 100.0, 0.0],
            1e-9,
        );
    }
}

#[test]
fn a_parent_of_no_known_law_is_fitted() {
    // The parabola y = x²/200 has the arc length 50·(√2 + asinh 1) up to x = 100.
    let (mut file, length) = (Ifc::empty(), 50.0 * (2_f64.sqrt() + 1_f64.asinh()));
    let parent = file.add("IFCPOLYNOMIALCURVE(#3,(0.,1.),(0.,0.,0.005),$)");
    let segment = file.curve_segment(
        "0.,0.",
        "1.,0.",
        &format!("IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE({length})"),
        &parent,
    );
    let curve = file.add(&format!("IFCCOMPOSITECURVE(({segment}),.F.)"));
    file.alignment("Parabola", &curve);
    // The curvature s²/10⁶ turns by 1/3 over 100 m; the end follows from the series of cos and sin
    // of s³/(3·10⁶).
    let parent = file.add("IFCSECONDORDERPOLYNOMIALSPIRAL(#3,100.,$,$)");
    let segment = file.curve_segment(
        "0.,0.",
        "1.,0.",
        "IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE(100.)",
        &parent,
    );
    let curve = file.add(&format!("IFCCOMPOSITECURVE(({segment}),.F.)"));
    file.alignment("Spiral", &curve);
    let term = |n: i32| {
        100.0 * (-1_f64).powi(n / 2)
            / 3_f64.powi(n)
            / f64::from((1..=n).product::<i32>())
            / f64::from(3 * n + 1)
    };
    let [x, y] = [0, 1].map(|first| (first..11).step_by(2).map(term).sum::<f64>());
    assert_near(
        point(&file.text(), "Parabola", length),
        [100.0, 50.0, 0.0],
        2e-7,
    );
    assert_near(point(&file.text(), "Spiral", 100.0), [x, y, 0.0], 2e-7);
}

#[test]
fn an_offset_curve_is_an_alignment_and_a_basis() {
    let mut file = Ifc::straight();
    let offsets = [(0.0, "0.,$,$"), (40.0, "30.,$,$")]
        .map(|(distance, offsets)| file.point_along(distance, offsets, "#31"))
        .join(",");
    let curve = file.add(&format!("IFCOFFSETCURVEBYDISTANCES(#31,({offsets}),$)"));
    file.alignment("Edge", &curve);
    let text = with_signal(file, "1.,$,$", &curve);
    // It swings out 30 m over 40, which is 50 m in plan, and then keeps its distance.
    assert_near(point(&text, "Edge", 25.0), [85.0, 220.0, 25.0], 1e-6);
    assert_near(point(&text, "Edge", 110.0), [70.0, 300.0, 85.0], 1e-6);
    assert_near(position(&text, "S").frame.origin, [69.0, 300.0, 85.0], 1e-9);
}

#[test]
fn a_parameter_on_a_polynomial_is_its_abscissa() {
    let mut file = Ifc::straight();
    let parent = file.add("IFCPOLYNOMIALCURVE(#3,(0.,1.),(0.,0.,-0.001),$)");
    let segment = file.curve_segment(
        "0.,10.",
        "1.,0.4",
        "IFCPARAMETERVALUE(-200.),IFCPARAMETERVALUE(300.)",
        &parent,
    );
    let curve = file.add(&format!("IFCGRADIENTCURVE(({segment}),.F.,#25,$)"));
    file.alignment("A", &curve);
    assert_near(point(&file.text(), "A", 300.0), [100.0, 500.0, 40.0], 1e-9);
    assert_eq!(point(&file.text(), "A", 300.01)[2], 0.0);
}

#[test]
fn a_draft_editions_spiral_is_fixed_by_its_ends_whatever_its_terms() {
    // A = 100 over 100 m ends at the Fresnel integrals' (97.528768820, 16.371404738), turned by
    // half a radian.
    let mut file = Ifc::empty();
    let parent = file.add("IFCCLOTHOID(#3,10000.)");
    let spiral = file.curve_segment(
        "0.,0.",
        "1.,0.",
        "IFCPARAMETERVALUE(0.),IFCNONNEGATIVELENGTHMEASURE(100.)",
        &parent,
    );
    let heading = format!("{},{}", 0.5_f64.cos(), 0.5_f64.sin());
    let line = file.curve_segment(
        "97.52876882,16.371404738",
        &heading,
        "IFCPARAMETERVALUE(0.),IFCPARAMETERVALUE(9.)",
        "#13",
    );
    let curve = file.add(&format!("IFCCOMPOSITECURVE(({spiral},{line}),.F.)"));
    file.alignment("A", &curve);
    let model = read(file.text().replace("IFC4X3_ADD2", "IFC4X3_RC4")).model;
    assert_near(
        model.alignments[0].horizontal.as_ref().unwrap().segments[0].radii(),
        [0.0, 100.0],
        1e-9,
    );
}

#[test]
fn a_cant_curve_gives_the_same_rails_whichever_way_its_axis_points() {
    for [level, leaning] in [
        ["0.,0.,1.", "0.,0.1,0.99498743710662"],
        ["0.,1.,0.", "0.,0.99498743710662,-0.1"],
    ] {
        let mut file = Ifc::straight();
        let segments = [("0.,0.,0.", level, 100.0), ("100.,0.075,0.", leaning, 0.0)].map(|(origin, axis, length)| {
            let (origin, axis) = (file.point(origin), file.direction(axis));
            let placement = file.add(&format!("IFCAXIS2PLACEMENT3D({origin},{axis},$)"));
            file.add(&format!(
                "IFCCURVESEGMENT(.CONTINUOUS.,{placement},IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE({length:?}),#13)"
            ))
        });
        let curve = file.add(&format!(
            "IFCSEGMENTEDREFERENCECURVE(({}),.F.,#31,$)",
            segments.join(",")
        ));
        file.alignment("A", &curve);
        let model = read(file.text()).model;
        assert_near(
            model
                .network()
                .unwrap()
                .centreline("A")
                .unwrap()
                .at(40.0)
                .unwrap()
                .cant
                .unwrap(),
            [0.0, 0.06],
            1e-12,
        );
    }
}

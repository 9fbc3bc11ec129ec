//! Placements, stations, units and curves of hand-written files, against closed forms.

use std::f64::consts::{FRAC_PI_2, PI};

use chainage::{Axes, LocatedClass, Position, PropertyValue, ReadOptions};

use crate::support::common::*;
use crate::support::step_text::Ifc;

fn position_in(model: &chainage::Model, name: &str) -> Position {
    model
        .network()
        .unwrap()
        .placements()
        .iter()
        .find(|p| p.element.name.as_deref() == Some(name))
        .unwrap()
        .at
}

fn position(text: &str, name: &str) -> Position {
    position_in(&read(text).model, name)
}

/// x, y and z of the alignment `name`, with 0 for no height.
fn point(text: &str, name: &str, distance: f64) -> [f64; 3] {
    let model = read(text).model;
    let point = model
        .network()
        .unwrap()
        .centreline(name)
        .unwrap()
        .at(distance)
        .unwrap();
    [point.x, point.y, point.z.unwrap_or(0.0)]
}

fn with_signal(mut file: Ifc, offsets: &str, curve: &str) -> String {
    let placement = file.linear(100.0, offsets, curve);
    file.product("IFCSIGNAL", "S", &placement);
    file.text()
}

#[test]
fn offsets_follow_the_frame_of_each_kind_of_basis_curve() {
    // On the plan the vertical offset is an elevation; on the slope T = (0, 0.8, 0.6) and W = (0, −0.6, 0.8).
    assert_near(
        position(&with_signal(Ifc::straight(), "3.,5.,10.", "#25"), "S")
            .frame
            .origin,
        [97.0, 310.0, 5.0],
        1e-9,
    );
    let on_slope = position(&with_signal(Ifc::straight(), "3.,5.,10.", "#31"), "S");
    assert_near(on_slope.frame.origin, [97.0, 305.0, 95.0], 1e-9);
    assert_eq!(
        (
            on_slope.offset_right,
            on_slope.offset_up,
            on_slope.offset_along
        ),
        (-3.0, 5.0, 10.0)
    );

    // The right rail is 0.9 m up in 1.5: a lift of 0.45, and the left axis dips by 0.6 of W.
    let mut file = Ifc::straight();
    let parameters = file.add("IFCALIGNMENTCANTSEGMENT($,$,0.,400.,0.,$,0.9,$,.CONSTANTCANT.)");
    let segment = file.rooted("IFCALIGNMENTSEGMENT", &format!("$,$,$,$,$,{parameters}"));
    let layout = file.rooted("IFCALIGNMENTCANT", "$,$,$,$,$,1.5");
    file.rooted("IFCRELNESTS", &format!("$,$,{layout},({segment})"));
    file.rooted("IFCRELNESTS", &format!("$,$,#34,({layout})"));
    let curve = file.add("IFCSEGMENTEDREFERENCECURVE((#30),.F.,#31,$)");
    let text = edited(
        &with_signal(file, "5.,$,$", &curve),
        "'Curve3D',(#31)",
        &format!("'Curve3D',({curve})"),
    );
    assert_near(
        position(&text, "S").frame.origin,
        [96.0, 301.8, 85.45 - 2.4],
        1e-9,
    );
}

#[test]
fn a_chain_of_placements_under_a_moved_and_turned_site_is_followed() {
    let mut file = Ifc::straight();
    let site = file.local("$", "1000.,2000.,30.", "0.,1.,0.");
    let linear = file.linear(100.0, "3.,$,$", "#25");
    let mast = file.local(&linear, "2.,0.,0.", "0.,1.,0.");
    let lamp = file.local(&mast, "1.,0.,6.", "1.,0.,0.");
    file.product("IFCSIGNAL", "Lamp", &lamp);
    let text = edited(
        &file.text(),
        "#10=IFCLOCALPLACEMENT($",
        &format!("#10=IFCLOCALPLACEMENT({site}"),
    );
    // In the alignment's coordinates the lamp is at (96, 302, 6), and the site turns (x, y) into (−y, x).
    let lamp = position(&text, "Lamp");
    assert_near(lamp.frame.origin, [698.0, 2096.0, 36.0], 1e-9);
    assert_near(
        [lamp.distance, lamp.offset_right, lamp.offset_along],
        [100.0, -4.0, 2.0],
        1e-12,
    );
    assert_near(lamp.frame.x_axis, [0.0, -1.0, 0.0], 1e-12);
    assert_near(point(&text, "Line", 0.0), [800.0, 2100.0, 40.0], 1e-9);
    assert_near(
        position(&edited(&text, "PLACEMENT(#10,#1", "PLACEMENT($,#1"), "Lamp")
            .frame
            .origin,
        lamp.frame.origin,
        1e-9,
    );
}

#[test]
fn axes_are_relative_to_the_curve_unless_the_cache_or_the_user_says_otherwise() {
    let build = |cached_x: Option<&str>| {
        let mut file = Ifc::straight();
        let (point, x) = (
            file.point_along(100.0, "$,$,$", "#25"),
            file.direction("0.,1.,0."),
        );
        let cached = cached_x.map_or("$".into(), |x| file.axes_3d("100.,300.,0.", x));
        let placement = file.linear_at(&point, &format!("$,{x}"), &cached);
        file.product("IFCSIGNAL", "S", &placement);
        file.text()
    };
    let facing = |text: String, axes| {
        let mut options = ReadOptions::default();
        options.axes = axes;
        position_in(
            &options.read_from(text.as_bytes(), "test").unwrap().model,
            "S",
        )
        .frame
        .x_axis
    };
    let (west, north) = ([-1.0, 0.0, 0.0], [0.0, 1.0, 0.0]);
    assert_near(facing(build(None), Axes::Auto), west, 1e-12);
    assert_near(facing(build(None), Axes::Cartesian), north, 1e-12);
    assert_near(facing(build(Some("0.,1.,0.")), Axes::Auto), north, 1e-12);
    assert_near(facing(build(Some("0.,1.,0.")), Axes::Curve), west, 1e-12);
    assert_near(facing(build(Some("-1.,0.,0.")), Axes::Auto), west, 1e-12);
    assert!(warnings(&read(build(None))).contains(&"doubtful-axes"));
}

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
    // The curvature s²/10⁶ turns by 1/3 over 100 m; the end follows from the series of cos and sin of s³/(3·10⁶).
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
fn a_curve_with_no_alignment_still_places_what_is_on_it() {
    let text = edited(
        &with_signal(Ifc::straight(), "3.,$,$", "#31"),
        ",#10,#33,$);",
        ",#10,$,$);",
    );
    assert_near(position(&text, "S").frame.origin, [97.0, 300.0, 85.0], 1e-9);
    assert!(warnings(&read(&text)).contains(&"curve-without-alignment"));
}

#[test]
fn a_child_shares_its_parents_plan_and_stations() {
    let mut file = Ifc::straight();
    file.station("Start", 0.0, &[("Station", "IFCLENGTHMEASURE(1000.)")]);
    let parameters =
        file.add("IFCALIGNMENTVERTICALSEGMENT($,$,100.,500.,50.,0.,0.1,$,.PARABOLICARC.)");
    let segment = file.rooted("IFCALIGNMENTSEGMENT", &format!("$,$,$,$,$,{parameters}"));
    let (layout, child) = (
        file.rooted("IFCALIGNMENTVERTICAL", "$,$,$,$,$"),
        file.rooted("IFCALIGNMENT", "'Child',$,$,$,$,$"),
    );
    file.rooted("IFCRELNESTS", &format!("$,$,{layout},({segment})"));
    file.rooted("IFCRELNESTS", &format!("$,$,{child},({layout})"));
    file.rooted("IFCRELAGGREGATES", &format!("$,$,#34,({child})"));
    let model = read(file.text()).model;
    let network = model.network().unwrap();
    let child = network.centreline("Child").unwrap();
    let (covered, uncovered) = (child.at_station(1200.0).unwrap(), child.at(50.0).unwrap());
    assert_near(
        [covered.x, covered.y, covered.z.unwrap()],
        [100.0, 400.0, 51.0],
        1e-9,
    );
    assert_eq!((uncovered.z, child.length()), (None, 400.0));
}

#[test]
fn units_count_by_their_factor_and_not_their_name() {
    let mut file = Ifc::straight();
    let mut converted = |kind: &str, measure: &str, base: &str| {
        let size = file.add(&format!("IFCMEASUREWITHUNIT({measure},{base})"));
        file.add(&format!(
            "IFCCONVERSIONBASEDUNIT($,.{kind}.,'metre',{size})"
        ))
    };
    let inch = converted("LENGTHUNIT", "IFCLENGTHMEASURE(0.0254)", "#6");
    let (foot, grad) = (
        converted("LENGTHUNIT", "IFCLENGTHMEASURE(12.)", &inch),
        converted(
            "PLANEANGLEUNIT",
            "IFCPLANEANGLEMEASURE(0.015707963267948967)",
            "#7",
        ),
    );
    let height = file.add("IFCPROPERTYSINGLEVALUE('Height',$,IFCPOSITIVELENGTHMEASURE(10.),$)");
    let width = file.add(&format!(
        "IFCPROPERTYSINGLEVALUE('Width',$,IFCLENGTHMEASURE(10.),{inch})"
    ));
    file.properties("#34", "Size", &format!("{height},{width}"));
    let text = edited(
        &with_signal(file, "3.,$,$", "#31"),
        "((#6,#7))",
        &format!("(({foot},{grad}))"),
    )
    .replace("1.5707963267948966", "100.");
    let model = read(&text).model;
    assert_near(
        position_in(&model, "S").frame.origin,
        [97.0, 300.0, 85.0].map(|feet| feet * 0.3048),
        1e-9,
    );
    let value = |name| {
        model.alignments[0]
            .property_sets
            .get("Size", name)
            .unwrap()
            .value
            .as_number()
            .unwrap()
    };
    assert_near([value("Height"), value("Width")], [3.048, 0.254], 1e-12);
    assert_eq!(
        (&*model.units.length.name, &*model.units.angle.name),
        ("foot", "grad")
    );
}

#[test]
fn the_map_conversion_scales_turns_and_shifts() {
    let mut file = Ifc::straight();
    let crs = file.add("IFCPROJECTEDCRS('EPSG:25832',$,$,$,$,$,#50)");
    file.add(&format!(
        "IFCMAPCONVERSIONSCALED(#5,{crs},500000.,5000000.,7.,0.,2.,0.001,2.,3.,1.)"
    ));
    let desk = Desk::new();
    desk.write(
        "a.ifc",
        edited(
            &file.text(),
            "$,.METRE.);",
            ".MILLI.,.METRE.);\n#50=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);",
        ),
    );
    let row = &desk.table("points a.ifc --at=0 --map")[0];
    assert_near(
        ["x", "y", "z", "direction"].map(|column| number(row, column).abs()),
        [499_999.4, 5_000_000.2, 7.01, PI],
        1e-9,
    );
    assert_near(
        [number(&desk.table("points a.ifc --at=0")[0], "direction")],
        [FRAC_PI_2],
        1e-12,
    );
}

#[test]
fn equations_make_gaps_and_overlaps_and_stations_can_fall() {
    let mut file = Ifc::straight();
    let length = |value: f64| format!("IFCLENGTHMEASURE({value:?})");
    file.station(
        "Falling",
        300.0,
        &[
            ("Station", &length(9000.0)),
            ("HasIncreasingStation", "IFCBOOLEAN(.F.)"),
        ],
    );
    file.station(
        "Overlap",
        200.0,
        &[
            ("Station", &length(150.0)),
            ("IncomingStation", &length(180.0)),
        ],
    );
    file.station(
        "Gap",
        100.0,
        &[
            ("Station", &length(80.0)),
            ("IncomingStation", &length(50.0)),
        ],
    );
    let desk = Desk::new();
    desk.write("a.ifc", file.text());
    let distances = |stations: &str| {
        desk.table(&format!("points a.ifc --station={stations}"))
            .iter()
            .map(|row| number(row, "distance"))
            .collect::<Vec<_>>()
    };
    assert_eq!(distances("-0+020,0+160,8+950"), [30.0, 180.0, 210.0, 350.0]);
    assert!(
        desk.ok("points a.ifc --station=160")
            .err
            .contains("repeats station 0+160.000")
    );
    assert!(
        desk.refusal("points a.ifc --station=60")
            .contains("0+050.000 = 0+080.000")
    );
    assert_eq!(
        number(&desk.table("points a.ifc --at=400.0009")[0], "distance"),
        400.0
    );
    assert!(
        desk.refusal("points a.ifc --at=400.002")
            .contains("0 to 400.000 m")
    );
}

#[test]
fn two_referents_make_a_span_and_queries_find_it() {
    let mut file = Ifc::straight();
    let pipe = file.product("IFCPIPESEGMENT", "Pipe", "#10");
    for (name, distance) in [("End", 250.0), ("Start", 150.0)] {
        let referent = file.station(name, distance, &[("Note", "IFCLABEL('x')")]);
        file.rooted("IFCRELPOSITIONS", &format!("$,$,{referent},({pipe})"));
    }
    let model = read(with_signal(file, "$,$,$", "#31")).model;
    let along = model
        .network()
        .unwrap()
        .placements_along(model.alignments[0].global_id);
    let names = |keep: &dyn Fn(&chainage::Placement) -> bool| {
        along
            .iter()
            .filter(|p| keep(p))
            .map(|p| p.element.name.clone().unwrap())
            .collect::<Vec<_>>()
    };
    assert_eq!(names(&|_| true), ["S", "Pipe", "Start", "End"]);
    assert_eq!(
        names(&|placement| placement.touches(190.0, 210.0)),
        ["Pipe"]
    );
    assert_eq!(
        names(&|placement| placement.is_of_class("referent")),
        ["Start", "End"]
    );
    assert_eq!(
        (
            along[1].at.distance,
            along[1].to.unwrap().distance,
            along[1].element.class
        ),
        (150.0, 250.0, LocatedClass::LinearPhysicalElement)
    );
    assert_eq!(
        along[2]
            .element
            .property_sets
            .get("Pset_Stationing", "Note")
            .unwrap()
            .value,
        PropertyValue::Text("x".into())
    );
}

#[test]
fn a_product_beyond_the_end_continues_the_tangent_with_a_warning() {
    let text = edited(
        &with_signal(Ifc::straight(), "$,$,$", "#31"),
        "MEASURE(100.0)",
        "MEASURE(440.0)",
    );
    assert_near(
        position(&text, "S").frame.origin,
        [100.0, 640.0, 340.0],
        1e-9,
    );
    assert!(warnings(&read(&text)).contains(&"beyond-end"));
}

#[test]
fn a_cubic_takes_the_coefficient_that_meets_the_next_segment() {
    // y = x³/180000 reaches (100, 5.5556) after the arc length that its series gives.
    let slope: f64 = 1.0 / 6.0;
    let length = 100.0
        * (1.0 + slope.powi(2) / 10.0 - slope.powi(4) / 72.0 + slope.powi(6) / 208.0
            - slope.powi(8) * 5.0 / 2176.0);
    let mut file = Ifc::straight();
    let end = file.point(&format!("{:?},300.", 100.0 - 50.0 / 9.0));
    let parameters = file.add(&format!(
        "IFCALIGNMENTHORIZONTALSEGMENT($,$,{end},1.7,0.,0.,0.,$,.LINE.)"
    ));
    let closing = file.rooted("IFCALIGNMENTSEGMENT", &format!("$,$,$,$,$,{parameters}"));
    let text = edited(
        &file.text(),
        "0.,0.,400.,$,.LINE.",
        &format!("0.,310.,{length:?},$,.CUBIC."),
    )
    .replace("(#16)", &format!("(#16,{closing})"));
    let [x, y, _] = point(&text, "Line", 50.0);
    assert_near([100.0 - x], [(y - 200.0).powi(3) / 180_000.0], 1e-8);
}

#[test]
fn the_stroked_path_keeps_its_tolerance() {
    let model = read(sample("railway.ifc")).model;
    let network = model.network().unwrap();
    let (line, tolerance) = (&network.centrelines()[0], 0.01);
    let path = line.stroke(tolerance).unwrap();
    let ends = line
        .frames(&[0.0, 3600.0], chainage::Basis::Profile)
        .unwrap();
    assert_eq!(
        (ends[0].origin, Some(&ends[1].origin)),
        ([1000.0, 2000.0, 212.5], path.last())
    );
    for step in 0..=360 {
        let p = line.at(f64::from(step) * 10.0).unwrap();
        let off = |chord: &[[f64; 3]]| {
            let (along, to) = (
                [0, 1, 2].map(|i| chord[1][i] - chord[0][i]),
                [
                    p.x - chord[0][0],
                    p.y - chord[0][1],
                    p.z.unwrap() - chord[0][2],
                ],
            );
            let share = ((0..3).map(|i| along[i] * to[i]).sum::<f64>()
                / along.iter().map(|c| c * c).sum::<f64>())
            .clamp(0.0, 1.0);
            (0..3)
                .map(|i| (to[i] - share * along[i]).powi(2))
                .sum::<f64>()
                .sqrt()
        };
        assert!(
            path.windows(2).map(off).fold(f64::MAX, f64::min) <= tolerance,
            "at {}",
            p.distance
        );
    }
    assert!(path.len() < 600, "{}", path.len());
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
    // A = 100 over 100 m ends at the Fresnel integrals' (97.528768820, 16.371404738), turned by half a radian.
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

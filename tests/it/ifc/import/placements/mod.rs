//! Linear and local placements of hand-written files, against closed forms.

mod caches;
mod grids;
mod named_curves;

use chainage::{Axes, ReadOptions};

use super::probes::{point, position, position_in, with_signal};
use crate::support::common::*;
use crate::support::step_text::Ifc;

#[test]
fn offsets_follow_the_frame_of_each_kind_of_basis_curve() {
    // On the plan the vertical offset is an elevation; on the slope T = (0, 0.8, 0.6) and W = (0,
    // −0.6, 0.8).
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
    let (lift, lean) = (file.point("0.,0.45,0."), file.direction("0.,0.6,0.8"));
    let start = file.add(&format!("IFCAXIS2PLACEMENT3D({lift},{lean},$)"));
    let stretch = "IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE(400.)";
    let canted = file.add(&format!(
        "IFCCURVESEGMENT(.DISCONTINUOUS.,{start},{stretch},#13)"
    ));
    let curve = file.add(&format!("IFCSEGMENTEDREFERENCECURVE(({canted}),.F.,#31,$)"));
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
    // In the alignment's coordinates the lamp is at (96, 302, 6), and the site turns (x, y) into
    // (−y, x).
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
fn what_stands_on_a_broken_local_placement_under_a_linear_one_is_not_lost_in_silence() {
    let mut file = Ifc::straight();
    let linear = file.linear(100.0, "$,$,$", "#31");
    let broken = file.add(&format!("IFCLOCALPLACEMENT({linear},,#10)"));
    file.product("IFCSIGNAL", "S", &broken);
    assert!(try_read(file.text()).is_err());
}

//! Linear placements against their cached positions, on a line that rises by 3 in 4.

use crate::ifc::import::probes::position;
use crate::support::common::*;
use crate::support::step_text::Ifc;

/// Adds a signal at `point`, an `IfcPointByDistanceExpression`, with `cached` coordinates or none.
fn add(file: &mut Ifc, name: &str, point: &str, cached: Option<&str>) {
    let point = file.add(&format!("IFCPOINTBYDISTANCEEXPRESSION({point})"));
    let cached = cached.map_or("$".into(), |origin| file.axes_3d(origin, "0.,1.,0."));
    let placement = file.linear_at(&point, "$,$", &cached);
    file.product("IFCSIGNAL", name, &placement);
}

fn has_warning(file: &Ifc, code: &str) -> bool {
    warnings(&read(file.text())).contains(&code)
}

#[test]
fn a_cache_at_another_height_is_stale_unless_it_has_none() {
    for (height, is_stale) in [("85.", false), ("85.02", true), ("0.", false)] {
        let mut file = Ifc::straight();
        let cached = format!("100.,300.,{height}");
        add(
            &mut file,
            "S",
            "IFCLENGTHMEASURE(100.),$,$,$,#31",
            Some(&cached),
        );
        assert_eq!(has_warning(&file, "stale-position"), is_stale, "{height}");
        let origin = position(&file.text(), "S").frame.origin;
        assert_near(origin, [100.0, 300.0, 85.0], 1e-9);
    }
}

#[test]
fn a_cache_may_be_in_the_coordinates_of_the_project() {
    let mut file = Ifc::straight();
    let raised = file.axes_3d("0.,0.,5.", "1.,0.,0.");
    file.edit(
        "IFCLOCALPLACEMENT($,#4)",
        &format!("IFCLOCALPLACEMENT($,{raised})"),
    );
    add(
        &mut file,
        "S",
        "IFCLENGTHMEASURE(100.),$,$,$,#31",
        Some("100.,300.,90."),
    );
    assert!(!has_warning(&file, "stale-position"));
}

#[test]
fn the_reading_that_a_cache_bears_out_holds_for_placements_with_none() {
    let cases = [
        ("IFCLENGTHMEASURE(100.),$,$,$,#31", [100.0, 280.0, 70.0]),
        ("IFCLENGTHMEASURE(100.),$,5.,$,#31", [100.0, 300.0, 90.0]),
        ("IFCLENGTHMEASURE(100.),2.,$,$,#25", [98.0, 300.0, 85.0]),
    ];
    for (point, [x, y, z]) in cases {
        let mut file = Ifc::straight();
        add(
            &mut file,
            "Cached",
            point,
            Some(&format!("{x:?},{y:?},{z:?}")),
        );
        add(&mut file, "Bare", point, None);
        for name in ["Cached", "Bare"] {
            assert_near(position(&file.text(), name).frame.origin, [x, y, z], 1e-9);
        }
        assert!(has_warning(&file, "placement-reading"));
        assert!(!has_warning(&file, "stale-position"));
    }
}

#[test]
fn a_cache_can_show_that_a_polyline_is_measured_in_plan_or_by_lengths() {
    for distance in ["IFCLENGTHMEASURE(0.8)", "IFCPARAMETERVALUE(1.)"] {
        let mut file = Ifc::empty();
        let axis = file.polyline(&["0.,0.,0.", "80.,0.,60."]);
        file.alignment("Line", &axis);
        add(
            &mut file,
            "S",
            &format!("{distance},$,$,$,{axis}"),
            Some("0.8,0.,0.6"),
        );
        assert_near(
            position(&file.text(), "S").frame.origin,
            [0.8, 0.0, 0.6],
            1e-9,
        );
    }
}

#[test]
fn where_caches_disagree_a_placement_with_none_follows_the_standard() {
    let mut file = Ifc::straight();
    let point = "IFCLENGTHMEASURE(100.),$,$,$,#31";
    add(&mut file, "Sloped", point, Some("100.,280.,70."));
    add(&mut file, "Standard", point, Some("100.,300.,85."));
    add(&mut file, "Bare", point, None);
    let distances =
        ["Sloped", "Standard", "Bare"].map(|name| position(&file.text(), name).distance);
    assert_near(distances, [80.0, 100.0, 100.0], 1e-9);
}

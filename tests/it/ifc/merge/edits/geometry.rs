//! Edits of layouts that the base states in ways of its own.

use std::f64::consts::FRAC_PI_2;

use chainage::*;

use super::helpers::{Records, add, origin_of, plan, profile};
use crate::ifc::merge::checked::{merged, try_merge};
use crate::support::common::{assert_near, read, warnings};
use crate::support::step_text::Ifc;

/// [`Ifc::straight`] with layouts alone.
fn without_curves() -> Ifc {
    let mut ifc = Ifc::straight();
    ifc.edit(",#10,#33,$);", ",#10,$,$);");
    ifc
}

/// Nests a referent that has a station, and `placement`.
fn add_station(ifc: &mut Ifc, name: &str, station: f64, placement: &str) {
    let referent = ifc.rooted(
        "IFCREFERENT",
        &format!("'{name}',$,$,{placement},$,.STATION."),
    );
    let value = format!("IFCLENGTHMEASURE({station:?})");
    let property = ifc.add(&format!("IFCPROPERTYSINGLEVALUE('Station',$,{value},$)"));
    ifc.properties(&referent, "Pset_Stationing", &property);
    ifc.nest("#34", &referent);
}

fn lengthen(model: &mut Model) {
    plan(model).segments.last_mut().unwrap().length += 10.0;
}

#[test]
fn a_file_with_no_curves_gets_none_for_a_referent_that_an_edit_leaves_in_place() {
    for placement in ["$", "#10"] {
        let mut ifc = without_curves();
        add_station(&mut ifc, "Start", 500.0, placement);
        let out = merged(&ifc.text(), lengthen);
        assert_eq!(out, ifc.text().replace("0.,0.,400.,$", "0.,0.,410.,$"));
    }
}

#[test]
fn a_referent_with_only_coordinates_is_placed_linearly_when_the_line_moves_under_it() {
    let mut ifc = without_curves();
    let placement = ifc.local("$", "98.,300.,0.", "1.,0.,0.");
    add_station(&mut ifc, "Post", 600.0, &placement);
    let out = merged(&ifc.text(), |model| {
        plan(model).segments[0].start_direction = 0.0
    });
    assert_near(origin_of(&out, "Post"), [200.0, 202.0, 0.0], 1e-9);
}

#[test]
fn a_referent_with_only_a_station_keeps_its_distance_when_the_start_station_changes() {
    let mut ifc = without_curves();
    add_station(&mut ifc, "Start", 500.0, "$");
    add_station(&mut ifc, "Post", 600.0, "$");
    let mut model = read(ifc.text()).model;
    model.alignments[0].start_station = Some(450.0);
    let (out, _) = try_merge(&ifc.text(), &model).unwrap();
    assert_near(origin_of(&out, "Post"), [100.0, 300.0, 85.0], 1e-9);
}

#[test]
fn directions_in_the_wrong_unit_are_all_mended_by_an_edit_of_one() {
    let mut ifc = without_curves();
    let factor = ifc.add("IFCMEASUREWITHUNIT(IFCPLANEANGLEMEASURE(0.017453292519943295),#7)");
    let none = ifc.add("IFCDIMENSIONALEXPONENTS(0,0,0,0,0,0,0)");
    let degree = format!("IFCCONVERSIONBASEDUNIT({none},.PLANEANGLEUNIT.,'degree',{factor})");
    let degree = ifc.add(&degree);
    ifc.edit("(#6,#7)", &format!("(#6,{degree})"));
    let start = ifc.point("100.,600.");
    let line = format!("IFCALIGNMENTHORIZONTALSEGMENT($,$,{start},{FRAC_PI_2},0.,0.,50.,$,.LINE.)");
    let line = ifc.add(&line);
    let second = ifc.rooted("IFCALIGNMENTSEGMENT", &format!("$,$,$,$,$,{line}"));
    ifc.edit("#17,(#16)", &format!("#17,(#16,{second})"));
    assert!(warnings(&read(ifc.text())).contains(&"direction-unit"));

    let out = merged(&ifc.text(), lengthen);
    let directions = ["#15", &line].map(|segment| Records::of(&out).number(segment, 3));
    assert_near(directions, [90.0; 2], 1e-12);
    assert!(!warnings(&read(&out)).contains(&"direction-unit"));
}

#[test]
fn a_layout_with_no_design_segments_takes_those_of_its_curve_when_edited() {
    let no_nest = (
        "#22=IFCRELNESTS('000000000000000000000M',$,$,$,#21,(#20));\n",
        "",
    );
    let only_closing = ("$,$,0.,400.,10.,0.75", "$,$,400.,0.,310.,0.75");
    for (old, new) in [no_nest, only_closing] {
        let mut ifc = Ifc::straight();
        ifc.edit(old, new);
        let mut model = read(ifc.text()).model;
        profile(&mut model).segments[0].start_height = 12.0;
        add(&mut model, "Sign", 100.0);
        let (out, _) = try_merge(&ifc.text(), &model).unwrap();
        assert_near(origin_of(&out, "Sign"), [100.0, 300.0, 87.0], 1e-9);
        assert_eq!(out.matches("IFCALIGNMENTVERTICAL(").count(), 1);
        assert!(!out.contains("(#20,#20)"));
    }
}

#[test]
fn a_profile_that_is_added_fills_the_empty_layout_of_the_base() {
    let mut ifc = without_curves();
    ifc.edit("$,$,0.,400.,10.,0.75", "$,$,0.,0.,0.,0.75");
    let mut model = read(ifc.text()).model;
    let level = VerticalSegment::new(VerticalKind::ConstantGradient, 0.0, 400.0, 5.0, [0.0; 2]);
    model.alignments[0].main_vertical = Some(VerticalAlignment::new(vec![level]));
    let (out, _) = try_merge(&ifc.text(), &model).unwrap();
    assert_eq!(out.matches("IFCALIGNMENTVERTICAL(").count(), 1);
    assert_eq!(profile(&mut read(&out).model).segments[0].start_height, 5.0);
}

#[test]
fn a_referent_that_a_layout_nests_stays_nested_when_a_segment_is_added() {
    let mut ifc = Ifc::straight();
    let placement = ifc.linear(0.0, "$,$,$", "#25");
    let referent = ifc.product("IFCREFERENT", "Start", &placement);
    ifc.edit("#17,(#16)", &format!("#17,(#16,{referent})"));
    let out = merged(&ifc.text(), |model| {
        plan(model).append(HorizontalKind::Line, 50.0, 0.0).unwrap();
    });
    let nest = out.lines().find(|line| line.starts_with("#18=")).unwrap();
    assert!(nest.ends_with(&format!(",{referent}));")), "{nest}");
}

#[test]
fn an_alignment_that_nests_two_profiles_can_move_and_lose_a_segment_at_once() {
    let mut ifc = without_curves();
    let further = ifc.rooted("IFCALIGNMENTVERTICAL", "$,$,$,$,$");
    let level = |start: f64| {
        format!("IFCALIGNMENTVERTICALSEGMENT($,$,{start:?},200.,5.,0.,0.,$,.CONSTANTGRADIENT.)")
    };
    ifc.segments(&further, &[level(0.0), level(200.0)]);
    ifc.segments("#21", &[level(400.0)]);
    ifc.edit("(#17,#21)", &format!("(#17,#21,{further})"));
    merged(&ifc.text(), |model| {
        model.alignments[0].placement.origin = [1.0, 2.0, 3.0];
        profile(model).segments.pop();
    });
}

#[test]
fn aggregated_layouts_and_segments_are_not_tied_twice() {
    let mut ifc = without_curves();
    for id in ["I", "Z"] {
        let nest = format!("('000000000000000000000{id}'");
        ifc.edit(
            &format!("IFCRELNESTS{nest}"),
            &format!("IFCRELAGGREGATES{nest}"),
        );
    }
    let out = merged(&ifc.text(), |model| {
        plan(model).append(HorizontalKind::Line, 50.0, 0.0).unwrap();
        add(model, "Sign", 100.0);
    });
    assert!(!out.contains("#18=") && !out.contains("#35="));
}

#[test]
fn a_profile_that_counts_in_stations_survives_a_move_and_another_start_station() {
    let mut ifc = without_curves();
    ifc.edit("$,$,0.,400.,10.,0.75", "$,$,5000.,400.,10.,0.75");
    add_station(&mut ifc, "Start", 5000.0, "$");
    let with_sign = merged(&ifc.text(), |model| {
        add(model, "Sign", 100.0);
    });
    assert_near(origin_of(&with_sign, "Sign"), [100.0, 300.0, 85.0], 1e-9);

    let mut model = read(ifc.text()).model;
    model.alignments[0].start_station = Some(5100.0);
    let (out, _) = try_merge(&ifc.text(), &model).unwrap();
    assert!(out.contains("IFCALIGNMENTVERTICALSEGMENT($,$,0.,400.,10.,"));
}

#[test]
fn a_gap_that_an_edit_leaves_does_not_coarsen_the_precision() {
    let out = merged(&Ifc::straight().text(), |model| {
        let apart =
            HorizontalSegment::new(HorizontalKind::Line, [105.0, 600.0], 0.0, 9.0, [0.0; 2]);
        plan(model).segments.push(apart);
    });
    assert!(out.contains("'Model',3,1.E-5,"));
}

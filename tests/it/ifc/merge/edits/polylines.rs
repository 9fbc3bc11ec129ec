//! Edits on alignments that are polylines, and on curves that have no alignment.

use chainage::*;

use super::helpers::{Records, add, at, named, origin_of, plan, profile};
use crate::ifc::merge::checked::{merged, try_merge};
use crate::support::common::{assert_near, read};
use crate::support::step_text::Ifc;

/// A polyline that climbs 3 in 4 for 400 m eastwards and then runs level for 100 m northwards, with
/// a sign 100 m along it in plan. Returns the file and the polyline.
fn ramp() -> (Ifc, String) {
    let mut ifc = Ifc::empty();
    let curve = ifc.polyline(&["0.,0.,0.", "400.,0.,300.", "400.,100.,300."]);
    let placement = ifc.linear(125.0, "$,$,$", &curve);
    ifc.product("IFCSIGN", "Sign", &placement);
    (ifc, curve)
}

fn ramp_with_alignment() -> Ifc {
    let (mut ifc, curve) = ramp();
    ifc.alignment("Ramp", &curve);
    ifc
}

#[test]
fn products_are_moved_and_added_on_a_polyline_by_its_sloped_length() {
    for ifc in [ramp().0, ramp_with_alignment()] {
        let out = merged(&ifc.text(), |model| {
            named(model, "Sign").locations = at(200.0, 0.0);
            add(model, "New", 450.0);
        });
        for distance in [250, 550] {
            let text = format!("IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE({distance}.");
            assert!(out.contains(&text), "{out}");
        }
        assert!(!out.contains("IFCCURVESEGMENT"));
        assert_eq!(
            out.contains("IFCALIGNMENT"),
            ifc.text().contains("IFCALIGNMENT")
        );
    }
}

#[test]
fn a_product_on_the_plan_of_a_3d_polyline_gets_a_curve_in_plan() {
    for ifc in [ramp().0, ramp_with_alignment()] {
        let out = merged(&ifc.text(), |model| {
            add(model, "New", 450.0).basis = Basis::Plan
        });
        assert_near(origin_of(&out, "New"), [400.0, 50.0, 0.0], 1e-9);
        assert_near(origin_of(&out, "Sign"), [100.0, 0.0, 75.0], 1e-9);
    }
}

#[test]
fn the_geometry_of_a_polyline_can_be_edited() {
    for ifc in [ramp().0, ramp_with_alignment()] {
        let out = merged(&ifc.text(), |model| {
            plan(model)
                .append(HorizontalKind::CircularArc, 50.0, 200.0)
                .unwrap();
            for segment in &mut profile(model).segments {
                segment.start_height += 1.0;
            }
        });
        assert_near(origin_of(&out, "Sign"), [100.0, 0.0, 76.0], 1e-9);
        assert!(!out.contains("IFCPOLYLINE"));
    }
}

#[test]
fn a_sweep_stays_on_its_stretch_of_a_polyline_that_is_replaced() {
    let (mut ifc, curve) = ramp();
    ifc.alignment("Ramp", &curve);
    let sloped = ifc.point_along(250.0, "1.,$,$", &curve);
    let offset = ifc.add(&format!("IFCOFFSETCURVEBYDISTANCES({curve},({sloped}),$)"));
    let pipe = ifc.add(&format!("IFCSWEPTDISKSOLID({curve},0.1,$,0.5,1.5)"));
    ifc.add(&format!(
        "IFCSHAPEREPRESENTATION(#5,'Body',$,({offset},{pipe}))"
    ));
    let out = merged(&ifc.text(), |model| plan(model).segments[1].length = 110.0);
    let records = Records::of(&out);
    let found = [(&sloped, 0), (&pipe, 3), (&pipe, 4)].map(|(id, index)| records.number(id, index));
    assert_near(found, [200.0, 200.0, 450.0], 1e-9);
}

#[test]
fn a_bare_curve_becomes_an_alignment_for_a_name_a_station_or_a_move() {
    let edits: [fn(&mut Model); 4] = [
        |model| model.alignments[0].name = Some("Ramp".into()),
        |model| model.alignments[0].start_station = Some(1000.0),
        |model| model.alignments[0].placement.origin = [1.0, 2.0, 3.0],
        |model| model.located_elements.clear(),
    ];
    for edit in edits {
        let out = merged(&ramp().0.text(), edit);
        assert_eq!(out.matches("IFCALIGNMENT(").count(), 1);
    }
}

#[test]
fn a_bare_curve_stays_in_the_placement_that_its_products_are_under() {
    let (mut ifc, _) = ramp();
    let aside = ifc.local("$", "0.,1000.,0.", "1.,0.,0.");
    ifc.edit(
        "IFCLINEARPLACEMENT(#10",
        &format!("IFCLINEARPLACEMENT({aside}"),
    );
    let out = merged(&ifc.text(), |model| {
        named(model, "Sign").locations = at(200.0, 0.0)
    });
    assert_near(origin_of(&out, "Sign"), [200.0, 1000.0, 150.0], 1e-9);
}

#[test]
fn a_polyline_beside_layouts_gives_way_to_their_exact_curve() {
    let mut ifc = Ifc::straight();
    let sketch = ifc.polyline(&["100.,200.,10.", "100.002,400.,160.", "100.,600.,310."]);
    ifc.edit("'Curve3D',(#31)", &format!("'Curve3D',({sketch})"));
    let mut model = read(ifc.text()).model;
    add(&mut model, "Sign", 200.0);
    let (out, _) = try_merge(&ifc.text(), &model).unwrap();
    assert_near(origin_of(&out, "Sign"), [100.0, 400.0, 160.0], 1e-9);
    assert!(out.contains(&format!("{sketch}=IFCGRADIENTCURVE")));
}

#[test]
fn a_linear_positioning_element_becomes_an_alignment_when_it_gets_layouts() {
    let text = ramp_with_alignment().text();
    let line = text
        .lines()
        .find(|line| line.contains("=IFCALIGNMENT("))
        .unwrap();
    let element = line
        .replace("IFCALIGNMENT", "IFCLINEARPOSITIONINGELEMENT")
        .replace(",$);", ");");
    let out = merged(&text.replace(line, &element), |model| {
        plan(model).segments[1].length = 110.0
    });
    assert!(out.contains(line.split('(').next().unwrap()));
}

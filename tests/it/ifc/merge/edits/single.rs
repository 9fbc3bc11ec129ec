//! Single edits, and what each does to the lines of the base.

use std::collections::HashSet;

use chainage::*;

use super::helpers::{Records, add, at, named};
use crate::ifc::merge::checked::{merged, try_merge};
use crate::support::common::{Desk, assert_near, edited, read, sample, warnings};
use crate::support::step_text::Ifc;

fn changed_lines<'a>(a: &'a str, b: &'a str) -> Vec<&'a str> {
    let [a, b] = [a, b].map(|text| text.lines().collect::<HashSet<_>>());
    a.symmetric_difference(&b).copied().collect()
}

#[test]
fn an_unedited_model_gives_the_base_byte_for_byte() {
    let desk = Desk::new();
    let base = sample("road.ifc")
        .replace("DATA;\n", "DATA; /* it's ours */\n")
        .replace('\n', "\r\n")
        .replace(",#", ", #");
    let utf16: Vec<u8> = "\u{feff}"
        .encode_utf16()
        .chain(base.encode_utf16())
        .flat_map(u16::to_le_bytes)
        .collect();
    for bytes in [base.into_bytes(), utf16] {
        desk.write("base.ifc", &bytes)
            .ok("convert base.ifc model.json");
        desk.ok("convert model.json out.ifc --base base.ifc");
        assert_eq!(std::fs::read(desk.path("out.ifc")).unwrap(), bytes);
    }
}

#[test]
fn small_edits_touch_only_their_own_lines() {
    let base = sample("railway.ifc");
    let touched = |edit: &dyn Fn(&mut Model)| {
        let out = merged(&base, edit);
        let entity = |line: &&str| line.split(['=', '(']).nth(1).unwrap().to_owned();
        let mut entities: Vec<String> = changed_lines(&base, &out).iter().map(entity).collect();
        entities.sort();
        entities.dedup();
        entities
    };
    assert_eq!(
        touched(&|model| named(model, "S1").name = Some("A1".into())),
        ["IFCSIGNAL"]
    );
    assert_eq!(
        touched(&|model| named(model, "S1").locations = at(260.0, 3.5)),
        ["IFCCARTESIANPOINT", "IFCPOINTBYDISTANCEEXPRESSION"]
    );
    assert_eq!(
        touched(&|model| named(model, "S2").property_sets.insert(
            "Signalling",
            "MastHeight",
            Property::length(6.0)
        )),
        ["IFCPROPERTYSINGLEVALUE"]
    );
    assert_eq!(
        touched(&|model| model.alignments[0].start_station = Some(0.0)),
        ["IFCPROPERTYSINGLEVALUE", "IFCREFERENT"]
    );
}

#[test]
fn a_changed_segment_takes_its_curve_and_the_cached_positions_along() {
    let base = sample("railway.ifc");
    let out = merged(&base, |model| {
        model.alignments[0].horizontal.as_mut().unwrap().segments[12].start_direction += 0.01
    });
    // Only S4 and kilometre 16 stand on the last straight.
    let s4 = read(&out)
        .model
        .network()
        .unwrap()
        .placements()
        .iter()
        .find(|p| p.element.name.as_deref() == Some("S4"))
        .unwrap()
        .at;
    assert!(out.contains(&format!(
        "IFCCARTESIANPOINT(({},{},",
        s4.frame.origin[0], s4.frame.origin[1]
    )));
    assert!(
        changed_lines(&base, &out).len() <= 32,
        "{:#?}",
        changed_lines(&base, &out)
    );
    assert!(!warnings(&read(&out)).contains(&"stale-position"));
}

#[test]
fn what_two_products_share_is_copied_before_one_changes() {
    let mut file = Ifc::straight();
    let placement = file.linear(100.0, "$,$,$", "#31");
    let [a, b] = ["A", "B"].map(|name| file.product("IFCSIGNAL", name, &placement));
    let colour = file.add("IFCPROPERTYSINGLEVALUE('Colour',$,IFCLABEL('red'),$)");
    let range = file.add("IFCPROPERTYBOUNDEDVALUE('Range',$,IFCREAL(9.),IFCREAL(1.),$,$)");
    file.properties(&format!("{a},{b}"), "Asset", &format!("{colour},{range}"));
    let out = merged(&file.text(), |model| {
        named(model, "A").locations = at(150.0, 2.0);
        named(model, "A")
            .property_sets
            .insert("Asset", "Colour", Property::label("green"));
    });
    assert_eq!(
        [
            out.matches("IFCLINEARPLACEMENT").count(),
            out.matches(&format!(",{range}))")).count()
        ],
        [2, 2]
    );
}

#[test]
fn a_removed_product_takes_its_shape_and_style_but_not_what_others_use() {
    let mut file = Ifc::straight();
    let block = file.add("IFCBLOCK(#4,1.,1.,1.)");
    file.add(&format!("IFCSTYLEDITEM({block},(#900),$)"));
    let body = file.add(&format!(
        "IFCSHAPEREPRESENTATION(#5,'Body','CSG',({block}))"
    ));
    let shape = file.add(&format!("IFCPRODUCTDEFINITIONSHAPE($,$,({body}))"));
    let placement = file.linear(100.0, "$,$,$", "#31");
    file.rooted("IFCSIGNAL", &format!("'A',$,$,{placement},{shape},$,$"));
    let base = file.text().replace(
        "ENDSEC;\nEND",
        "#900=IFCSURFACESTYLE($,.BOTH.,());\nENDSEC;\nEND",
    );
    let out = merged(&base, |model| model.located_elements.clear());
    assert_eq!(out, Ifc::straight().text());
}

#[test]
fn an_older_file_keeps_its_edition() {
    let base = sample("road.ifc")
        .replace("IFC4X3_ADD2", "IFC4X3_ADD1")
        .replace(
            "IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTH",
            "IFCPOINTBYDISTANCEEXPRESSION(IFCNONNEGATIVELENGTH",
        );
    let out = merged(&base, |model| {
        let along = model.alignments[0].global_id;
        model.located_elements.push(LocatedElement::new(
            "New",
            LocatedClass::Referent,
            along,
            at(10.0, 0.0)[0],
        ));
    });
    assert!(out.contains("IFC4X3_ADD1") && !out.contains("IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTH"));
}

#[test]
fn a_layout_with_no_curve_gets_one_when_something_is_placed_on_it() {
    let base = edited(&Ifc::straight().text(), ",#10,#33,$);", ",#10,$,$);");
    merged(&base, |model| {
        let along = model.alignments[0].global_id;
        model.located_elements.push(LocatedElement::new(
            "New",
            LocatedClass::LinearPhysicalElement,
            along,
            at(10.0, 1.0)[0],
        ));
    });
}

#[test]
fn a_model_of_another_file_is_refused() {
    let error = try_merge(&sample("road.ifc"), &read(sample("railway.ifc")).model).unwrap_err();
    assert!(error.message().contains("does not belong"), "{error}");
}

#[test]
fn a_product_nested_in_a_layout_keeps_its_distance_when_its_line_takes_another_plan() {
    let mut ifc = Ifc::straight();
    let ground = ifc.polyline(&["0.,0.", "400.,0."]);
    ifc.alignment("Ground", &ground);
    let on_ground = ifc.linear(10.0, "$,$,$", &ground);
    let plan = ifc.polyline(&["0.,50.", "400.,50."]);
    ifc.alignment("Parent", &plan);
    ifc.edit("'Parent',$,$,#10,", &format!("'Parent',$,$,{on_ground},"));
    let placement = ifc.linear(30.0, "$,$,$", "#31");
    let signal = ifc.product("IFCSIGNAL", "Signal", &placement);
    ifc.nest("#21", &signal);
    let aside = ifc.local("$", "5.,0.,0.", "1.,0.,0.");
    ifc.edit("'Line',$,$,#10,", &format!("'Line',$,$,{aside},"));
    ifc.edit(
        &format!("{placement}=IFCLINEARPLACEMENT(#10,"),
        &format!("{placement}=IFCLINEARPLACEMENT({aside},"),
    );

    let mut model = read(ifc.text()).model;
    let parent = model.alignments[2].global_id;
    model.alignments[0].horizontal = None;
    model.alignments[0].placement = Transform::default();
    model.alignments[0].parent = Some(parent);
    let (out, _) = try_merge(&ifc.text(), &model).unwrap();

    let back = read(out).model;
    let origin = back.network().unwrap().placements()[0].at.frame.origin;
    assert_near(origin, [10.0 + 30.0, 50.0, 10.0 + 0.75 * 30.0], 1e-9);
}

#[test]
fn a_turned_product_has_its_axes_in_the_form_that_is_asked_for() {
    let desk = Desk::new();
    let base = Ifc::straight().text();
    let mut model = read(&base).model;
    let sign = add(&mut model, "Sign", 100.0);
    sign.basis = Basis::Plan;
    sign.orientation = Orientation::turned(std::f64::consts::PI);
    // The line runs north, so the sign faces south.
    for (axes, facing) in [(Axes::Auto, [-1.0, 0.0]), (Axes::Cartesian, [0.0, -1.0])] {
        let mut options = WriteOptions::default();
        options.base = Some(desk.write("base.ifc", &base).path("base.ifc"));
        options.written_axes = axes;
        options.write(&model, desk.path("out.ifc")).unwrap();
        let out = desk.read("out.ifc");
        let placement = out
            .lines()
            .find(|line| line.contains("PLACEMENTLINEAR"))
            .unwrap();
        let direction = placement.rsplit(',').next().unwrap().trim_end_matches(");");
        let found = [0, 1].map(|axis| Records::of(&out).number(direction, axis));
        assert_near(found, facing, 1e-9);
    }
}

#[test]
fn a_new_map_origin_leaves_an_operation_between_two_systems_alone() {
    let mut ifc = Ifc::straight();
    let [own, other] = ["25832", "4647"]
        .map(|code| ifc.add(&format!("IFCPROJECTEDCRS('EPSG:{code}',$,$,$,$,$,#6)")));
    let between = format!("IFCMAPCONVERSION({own},{other},32000000.,0.,0.,1.,0.,1.)");
    ifc.add(&between);
    ifc.add(&format!(
        "IFCMAPCONVERSION(#5,{own},500000.,5600000.,0.,1.,0.,1.)"
    ));
    let desk = Desk::new();
    let base = desk.write("base.ifc", ifc.text()).path("base.ifc");
    let mut model = read(ifc.text()).model;
    model.map_conversion.as_mut().unwrap().origin[1] = 5_600_100.0;
    let options = WriteOptions::default().with_base(base);
    options.write(&model, desk.path("out.ifc")).unwrap();
    let out = desk.read("out.ifc");
    assert!(out.contains(&between) && out.contains("5600100.") && out.contains("EPSG:4647"));
}

//! Files and models that are unusual, but have one right reading.

use chainage::*;

use crate::support::common::{read, *};
use crate::support::step_text::Ifc;

fn station(model: &Model, alignment: &str, distance: f64) -> f64 {
    model
        .network()
        .unwrap()
        .centreline(alignment)
        .unwrap()
        .station(distance)
}

fn origin(model: &Model, name: &str) -> [f64; 3] {
    let placements = model.network().unwrap().placements();
    placements
        .iter()
        .find(|p| p.element.name.as_deref() == Some(name))
        .unwrap()
        .at
        .frame
        .origin
}

fn post(file: &mut Ifc, name: &str, placement: &str, station: f64) -> String {
    let referent = file.product("IFCREFERENT", name, placement);
    let value = file.add(&format!(
        "IFCPROPERTYSINGLEVALUE('Station',$,IFCLENGTHMEASURE({station:?}),$)"
    ));
    file.properties(&referent, "Pset_Stationing", &value);
    referent
}

fn nest(file: &mut Ifc, owner: &str, parts: &str) {
    file.rooted("IFCRELNESTS", &format!("$,$,{owner},({parts})"));
}

#[test]
fn the_start_referent_of_an_offset_alignment_stations_it_and_not_its_basis() {
    let mut file = Ifc::straight();
    let offset = file.point_along(0.0, "5.,$,$", "#25");
    let curve = file.add(&format!("IFCOFFSETCURVEBYDISTANCES(#25,({offset}),$)"));
    let (kerb, placement) = (
        file.alignment("Kerb", &curve),
        file.linear(0.0, "$,$,$", &curve),
    );
    let referent = post(&mut file, "Start", &placement, 7000.0);
    nest(&mut file, &kerb, &referent);
    let model = read(file.text()).model;
    assert_near(
        [station(&model, "Kerb", 10.0), station(&model, "Line", 10.0)],
        [7010.0, 10.0],
        1e-9,
    );
    assert_near(origin(&model, "Start"), [95.0, 200.0, 0.0], 1e-9);
}

#[test]
fn referents_with_only_a_station_count_in_the_order_of_their_nesting() {
    let mut file = Ifc::straight();
    let (later, first) = (
        post(&mut file, "Later", "$", 1300.0),
        post(&mut file, "First", "$", 1000.0),
    );
    nest(&mut file, "#34", &format!("{first},{later}"));
    assert_near(
        origin(&read(file.text()).model, "Later"),
        [100.0, 500.0, 235.0],
        1e-9,
    );
}

#[test]
fn a_station_is_found_under_a_layout_and_missed_aloud_under_nothing() {
    let mut file = Ifc::straight();
    let referent = post(&mut file, "Start", "$", 1000.0);
    assert!(warnings(&read(file.text())).contains(&"referent-left-out"));
    nest(&mut file, "#16", &referent);
    assert_near(
        [station(&read(file.text()).model, "Line", 10.0)],
        [1010.0],
        1e-9,
    );
}

#[test]
fn a_second_gradient_curve_keeps_its_own_heights() {
    let mut file = Ifc::straight();
    let level = file.curve_segment(
        "0.,-2.",
        "1.,0.",
        "IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE(400.)",
        "#13",
    );
    let drain = file.add(&format!("IFCGRADIENTCURVE(({level}),.F.,#25,$)"));
    for (name, curve) in [("Low", &*drain), ("High", "#31")] {
        let placement = file.linear(100.0, "$,$,$", curve);
        file.product("IFCSIGNAL", name, &placement);
    }
    let model = read(edited(
        &file.text(),
        "'Curve3D',(#31)",
        &format!("'Curve3D',({drain},#31)"),
    ))
    .model;
    assert_near(origin(&model, "Low"), [100.0, 300.0, -2.0], 1e-9);
    assert_near(origin(&model, "High"), [100.0, 300.0, 85.0], 1e-9);
}

#[test]
fn an_alignment_with_no_placement_is_not_moved_by_what_lies_along_it() {
    let mut file = Ifc::straight();
    let (moved, placement) = (
        file.local("$", "1000.,0.,0.", "1.,0.,0."),
        file.linear(100.0, "$,$,$", "#25"),
    );
    file.product("IFCSIGNAL", "S", &placement);
    let text = edited(&file.text(), "'Line',$,$,#10", "'Line',$,$,$");
    let model = read(edited(
        &text,
        "IFCLINEARPLACEMENT(#10",
        &format!("IFCLINEARPLACEMENT({moved}"),
    ))
    .model;
    assert_near(
        [model
            .network()
            .unwrap()
            .centreline("Line")
            .unwrap()
            .at(0.0)
            .unwrap()
            .x],
        [100.0],
        1e-9,
    );
    assert_near(origin(&model, "S"), [1100.0, 300.0, 0.0], 1e-9);
}

#[test]
fn an_alignment_of_no_length_costs_only_its_referents() {
    let mut file = Ifc::straight();
    let closing = file.curve_segment(
        "0.,0.",
        "1.,0.",
        "IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE(0.)",
        "#13",
    );
    let curve = file.add(&format!("IFCCOMPOSITECURVE(({closing}),.F.)"));
    file.alignment("New", &curve);
    let placement = file.linear(0.0, "$,$,$", &curve);
    post(&mut file, "Start", &placement, 0.0);
    let reading = read(file.text());
    assert_eq!(
        (
            reading.model.alignments.len(),
            reading.model.located_elements.len()
        ),
        (2, 0)
    );
    assert!(
        ["empty-alignment", "referent-left-out"]
            .iter()
            .all(|code| warnings(&reading).contains(code))
    );
    file.product("IFCSIGNAL", "S", &placement);
    assert!(try_read(file.text()).is_err());
}

#[test]
fn a_building_that_has_lost_its_placement_does_not_stop_the_job() {
    let mut file = Ifc::straight();
    file.station("Start", 0.0, &[]);
    file.rooted("IFCBUILDING", "'B',$,$,#9999,$,$,$,$,$,$");
    assert!(warnings(&read(file.text())).contains(&"broken-record"));
}

#[test]
fn doubtful_coordinates_are_pointed_out() {
    let mut file = Ifc::straight();
    file.station("Start", 0.0, &[("Station", "IFCLENGTHMEASURE(50.)")]);
    let moved = file.axes_3d("5.,0.,0.", "1.,0.,0.");
    for (old, new, code) in [
        (
            "($,$,0.,400.,10.",
            "($,$,50.,400.,10.".to_owned(),
            "profile-in-stations",
        ),
        ("1.E-5,#4", format!("1.E-5,{moved}"), "moved-context"),
    ] {
        assert!(!warnings(&read(file.text())).contains(&code));
        assert!(warnings(&read(edited(&file.text(), old, &new))).contains(&code));
    }
}

#[test]
fn a_value_that_does_not_fit_its_type_can_still_be_exported() {
    let mut file = Ifc::straight();
    let values = [
        "IFCLABEL(5)",
        "IFCREAL('high')",
        "IFCCOUNTMEASURE(2.5)",
        "IFCDIMENSIONCOUNT(2)",
    ];
    let listed = values.map(|value| {
        file.add(&format!(
            "IFCPROPERTYSINGLEVALUE('{}',$,{value},$)",
            &value[..6]
        ))
    });
    file.properties("#34", "Odd", &listed.join(","));
    let out = written(&read(file.text()).model, Format::Ifc);
    for value in [
        "IFCINTEGER(5)",
        "IFCTEXT('high')",
        "IFCREAL(2.5)",
        "IFCINTEGER(2)",
    ] {
        assert!(out.contains(value), "{value}");
    }
}

#[test]
fn what_ifc_does_not_allow_is_refused_or_pointed_out() {
    let (desk, model) = (Desk::new(), include_str!("../../../data/version-1.json"));
    desk.write("null.json", edited(model, r#""green""#, "null"));
    assert!(desk.refusal("convert null.json out.ifc").contains("null"));
    for class in ["IfcWall", "IfcOpeningElement"] {
        let mut model = read(model).model;
        model.located_elements[2].ifc.class = Some(class.into());
        let report = WriteOptions::default()
            .write(&model, desk.path("out.ifc"))
            .unwrap();
        assert!(
            report
                .warnings()
                .iter()
                .any(|warning| warning.code() == "invalid-in-ifc"),
            "{class}"
        );
    }
}

#[test]
fn a_copied_alignment_gets_ids_of_its_own() {
    let (desk, base) = (Desk::new(), Ifc::straight().text());
    let mut model = read(&base).model;
    let mut copy = model.alignments[0].clone();
    copy.global_id = GlobalId::from_u128(1 << 100);
    model.alignments.push(copy);
    desk.write("base.ifc", base)
        .write("copy.json", written(&model, Format::Json));
    for line in [
        "convert copy.json out.ifc",
        "convert copy.json out.ifc --base base.ifc",
    ] {
        desk.ok(line);
        for id in ["000000000000000000000G", "000000000000000000000L"] {
            assert_eq!(desk.read("out.ifc").matches(id).count(), 1, "{line}");
        }
    }
}

#[test]
fn a_start_station_is_not_exported_as_an_equation_after_an_earlier_referent() {
    let mut file = Ifc::straight();
    file.station("Before", -40.0, &[("Station", "IFCLENGTHMEASURE(2000.)")]);
    let mut model = read(file.text()).model;
    model.alignments[0].start_station = Some(1000.0);
    model.located_elements[0].class =
        chainage::LocatedClass::AlignmentStation(chainage::AlignmentStation::new(2000.0));
    // Under another id the added referent counts like any other, as it does in other programs.
    let id = model.alignments[0].global_id;
    let out = written(&model, Format::Ifc);
    let foreign =
        read(out.replace(&id.to_string(), &GlobalId::from_u128(1 << 100).to_string())).model;
    assert_near([station(&foreign, "Line", 10.0)], [2050.0], 1e-9);
    assert_same(&model, &read(out).model, 1e-9);
}

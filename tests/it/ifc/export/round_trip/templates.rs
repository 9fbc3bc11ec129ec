//! Spans, measures, stations, types and groups in the standard's own forms.

use chainage::*;

use super::other_program::{PassedFile, number_of, references};
use crate::support::common::{assert_near, assert_same, read, written};
use crate::support::step_text::Ifc;

/// 1,000 m eastwards from the station 1+000.
fn line() -> Model {
    let straight = HorizontalSegment::new(HorizontalKind::Line, [0.0; 2], 0.0, 1000.0, [0.0; 2]);
    let mut alignment = Alignment::new("Main", HorizontalAlignment::new(vec![straight]));
    alignment.start_station = Some(1000.0);
    let mut model = Model::new("Templates");
    model.alignments.push(alignment);
    model
}

fn add(model: &mut Model, name: &str, class: LocatedClass, location: Location) -> GlobalId {
    let element = LocatedElement::new(name, class, model.alignments[0].global_id, location);
    let id = element.global_id;
    model.located_elements.push(element);
    id
}

fn at(distance: f64) -> Location {
    Location::At(DistanceExpression::absolute(distance))
}

fn exported(model: &Model) -> PassedFile {
    let text = written(model, Format::Ifc);
    assert_same(model, &read(&text).model, 1e-9);
    PassedFile::new(&text)
}

/// The records of an object's properties, joined.
fn properties(file: &PassedFile, object: &str) -> String {
    let object = format!("({})", number_of(object));
    let links = file
        .records
        .iter()
        .filter(|one| one.contains("=IFCRELDEFINESBYPROPERTIES(") && one.contains(&object));
    let sets = links.map(|link| file.get(&references(link)[1]));
    sets.flat_map(|set| references(&set))
        .map(|one| file.get(&one))
        .collect()
}

#[test]
fn a_span_and_a_relative_measure_need_no_private_set() {
    let mut model = line();
    let post = add(&mut model, "Post", LocatedClass::Referent, at(200.0));
    let span = Location::FromTo(
        DistanceExpression::absolute(400.0),
        DistanceExpression::relative(post, 30.0),
    );
    add(
        &mut model,
        "Fence",
        LocatedClass::LinearPhysicalElement,
        span,
    );
    let file = exported(&model);
    assert!(!file.text().contains("Chainage_"));
    let [start, end] = ["'Start'", "'End'"]
        .map(|name| file.get(&references(&file.find(&["IFCRELPOSITIONS", name]))[0]));
    assert!(properties(&file, &start).contains("'Station',$,IFCLENGTHMEASURE(1400.)"));
    let measure = properties(&file, &end);
    assert!(measure.contains("IFCLENGTHMEASURE(30.)") && measure.contains("LRM_RELATIVE"));
    let post = file.find(&["'Post'"]);
    file.find(&[
        "IFCRELPOSITIONS",
        &format!("{},({})", number_of(&post), number_of(&end)),
    ]);
}

#[test]
fn the_first_nest_of_referents_has_the_start_and_the_equations() {
    let mut model = line();
    let mut falling = AlignmentStation::new(5000.0);
    falling.decreasing = true;
    for (name, distance, mark) in [
        ("Marker", 100.0, AlignmentStation::default()),
        ("Fall", 400.0, falling),
        ("Rise", 600.0, AlignmentStation::new(7000.0)),
    ] {
        add(
            &mut model,
            name,
            LocatedClass::AlignmentStation(mark),
            at(distance),
        );
    }
    add(&mut model, "Bridge", LocatedClass::Referent, at(50.0));
    let file = exported(&model);
    let [start, marker, fall, rise, bridge] =
        ["'1+000.000'", "'Marker'", "'Fall'", "'Rise'", "'Bridge'"].map(|name| file.find(&[name]));
    let nests: Vec<_> = file
        .records
        .iter()
        .filter(|one| one.contains("=IFCRELNESTS("))
        .collect();
    let [.., first, second] = nests[..] else {
        panic!("two nests")
    };
    assert_eq!(
        references(first)[1..],
        [&start, &fall, &rise].map(|one| number_of(one))
    );
    assert_eq!(
        references(second)[1..],
        [&bridge, &marker].map(|one| number_of(one))
    );
    assert!(properties(&file, &fall).contains("'IncomingStation',$,IFCLENGTHMEASURE(1400.)"));
    let rise = properties(&file, &rise);
    assert!(rise.contains("IFCLENGTHMEASURE(4800.)") && rise.contains("IFCBOOLEAN(.T.)"));
    assert!(!properties(&file, &marker).contains("IncomingStation"));
}

#[test]
fn an_edited_start_referent_is_read() {
    let file = exported(&line());
    let station = file.find(&["'Station'"]);
    let mut edited = file.clone();
    edited.edit(&station, "1000.", "2500.");
    assert_eq!(
        read(edited.text()).model.alignments[0].start_station,
        Some(2500.0)
    );

    let mut edited = file.clone();
    edited
        .records
        .push("#9000=IFCPROPERTYSINGLEVALUE('HasIncreasingStation',$,IFCBOOLEAN(.F.),$);".into());
    edited.edit(&file.find(&["'Pset_Stationing'"]), "(#", "(#9000,#");
    let model = read(edited.text()).model;
    assert_eq!(
        model.network().unwrap().centrelines()[0].station(50.0),
        950.0
    );
}

#[test]
fn an_edited_level_profile_is_read() {
    let mut model = line();
    let cant = CantSegment::new(CantKind::Constant, 0.0, 1000.0, [0.0; 2], [0.1; 2]);
    model.alignments[0].cant = Some(CantAlignment::new(1.5, vec![cant]));
    let mut file = exported(&model);
    file.edit(
        &file.find(&["IFCALIGNMENTVERTICALSEGMENT", "1000.,0.,"]),
        "1000.,0.,",
        "1000.,25.,",
    );
    // With the curve gone, the layout is the only word on the heights.
    file.records
        .retain(|one| !one.contains("=IFCPRODUCTDEFINITIONSHAPE("));
    let back = read(file.text()).model;
    assert!(back.alignments[0].main_vertical.is_some());
}

#[test]
fn types_and_groups_are_said_and_read_by_the_templates() {
    let mut model = line();
    let generic = |name| Element::new(name, "IfcTypeProduct");
    model.types = vec![generic("Track axis"), generic("Lamp"), generic("Unused")];
    model.design_alignments = vec![Element::new("Variant A", "IfcGroup")];
    model.alignments[0].type_definition = Some(model.types[0].global_id);
    model.alignments[0].design_alignments = Some(model.design_alignments[0].global_id);
    add(
        &mut model,
        "S1",
        LocatedClass::LinearPhysicalElement,
        at(10.0),
    );
    model.located_elements[0].ifc = IfcClass::new("IfcSignal");
    model.located_elements[0].type_definition = Some(model.types[1].global_id);
    let mut file = exported(&model);
    assert!(!file.text().contains("IFCTYPEPRODUCT"));
    file.find(&["IFCSIGNALTYPE(", "'Lamp'"]);
    let alignment = file.find(&["IFCALIGNMENT(", "'Track axis'", ".USERDEFINED."]);

    let name_of = |list: &[Element], id: Option<GlobalId>| {
        let found = list.iter().find(|one| Some(one.global_id) == id);
        found.unwrap().name.clone().unwrap()
    };
    file.edit(&alignment, "'Track axis'", "'Kerb line'");
    let back = read(file.text()).model;
    assert_eq!(
        name_of(&back.types, back.alignments[0].type_definition),
        "Kerb line"
    );
    file.strip_private_set();
    let back = read(file.text()).model;
    assert_eq!(
        name_of(
            &back.design_alignments,
            back.alignments[0].design_alignments
        ),
        "Variant A"
    );
}

/// Has referents at these distances position `product`, by relationships with these names.
fn position(ifc: &mut Ifc, product: &str, predefined: &str, ends: &[(f64, &str)]) {
    for (distance, name) in ends {
        let placement = ifc.linear(*distance, "$,$,$", "#31");
        let referent = ifc.rooted(
            "IFCREFERENT",
            &format!("$,$,$,{placement},$,.{predefined}."),
        );
        ifc.rooted(
            "IFCRELPOSITIONS",
            &format!("{name},$,{referent},({product})"),
        );
    }
}

/// The first position of the product on this local placement, and the distance of its span's end.
fn on_local_placement(
    origin: &str,
    predefined: &str,
    ends: &[(f64, &str)],
) -> (Position, Option<f64>) {
    let mut ifc = Ifc::straight();
    let placement = ifc.local("$", origin, "0.6,0.8,0.");
    let product = ifc.product("IFCBUILDINGELEMENTPROXY", "Cabinet", &placement);
    position(&mut ifc, &product, predefined, ends);
    if ends.is_empty() {
        ifc.rooted("IFCRELPOSITIONS", &format!("$,$,#34,({product})"));
    }
    let model = read(ifc.text()).model;
    assert_same(&model, &read(written(&model, Format::Ifc)).model, 1e-9);
    let network = model.network().unwrap();
    let all = network.placements();
    let found = all
        .iter()
        .find(|one| one.element.name.as_deref() == Some("Cabinet"))
        .unwrap();
    (found.at, found.to.map(|to| to.distance))
}

#[test]
fn a_product_on_a_local_placement_keeps_its_point_and_facing() {
    // The line runs north from (100, 200) for 400 m.
    let span = [(50.0, "'EndPosition'"), (150.0, "'StartPosition'")];
    for (y, predefined, ends, distance, to) in [
        (310.0, "POSITION", &[(100.0, "$")][..], 100.0, None),
        (310.0, "KILOPOINT", &[(0.0, "$")], 110.0, None),
        (310.0, "", &[], 110.0, None),
        (900.0, "KILOPOINT", &[(0.0, "$")], 400.0, None),
        (310.0, "POSITION", &span, 150.0, Some(50.0)),
    ] {
        let (at, end) = on_local_placement(&format!("2100.,{y:?},7."), predefined, ends);
        assert_near(at.frame.origin, [2100.0, y, 7.0], 1e-9);
        assert_near(at.frame.x_axis, [0.6, 0.8, 0.0], 1e-12);
        assert_near([at.distance], [distance], 1e-9);
        assert_eq!(end, to);
    }
}

#[test]
fn a_mesh_at_the_origin_lies_where_its_referents_do() {
    let (at, end) = on_local_placement("0.,0.,0.", "POSITION", &[(150.0, "$"), (50.0, "$")]);
    assert_near(
        [at.frame.origin[0], at.frame.origin[1]],
        [100.0, 250.0],
        1e-9,
    );
    assert_eq!(end, Some(150.0));
}

#[test]
fn a_measure_keeps_its_post_when_the_child_for_a_profile_is_renamed() {
    let mut model = line();
    let level = |height| {
        let kind = VerticalKind::ConstantGradient;
        let segment = VerticalSegment::new(kind, 0.0, 1000.0, height, [0.0; 2]);
        VerticalAlignment::new(vec![segment])
    };
    model.alignments[0].main_vertical = Some(level(10.0));
    model.alignments[0].other_verticals.push(level(8.0));
    let post = add(&mut model, "Post", LocatedClass::Referent, at(200.0));
    let measure = Location::At(DistanceExpression::relative(post, 30.0));
    let class = LocatedClass::LinearPhysicalElement;
    add(&mut model, "Sign", class, measure);
    let mut file = exported(&model);
    let child = file.find(&["=IFCALIGNMENT(", "'Main profile 1'"]);
    file.edit(&child, "'Main profile 1'", "'Design'");

    let reading = read(file.text());
    assert!(reading.report.warnings().iter().all(Warning::is_note));
    let mut elements = reading.model.located_elements.iter();
    let anchor = elements.find(|one| one.name.as_deref() == Some("Sign at"));
    let Location::At(position) = &anchor.unwrap().locations[0] else {
        panic!("the anchor is no point");
    };
    assert_eq!(position.referent, Some(post));
    assert_eq!(position.distance_along_from_referent, Some(30.0));
}

#[test]
fn a_referent_of_any_type_is_a_measure_under_its_alignments_relative_method() {
    for kind in ["POSITION", "STATION", "KILOPOINT"] {
        let mut model = line();
        let mut method = Property::label("LRM_RELATIVE");
        method.enumerated = true;
        let sets = &mut model.alignments[0].property_sets;
        sets.insert("Pset_LinearReferencingMethod", "LRMType", method);
        let post = add(&mut model, "Post", LocatedClass::Referent, at(200.0));
        let measure = Location::At(DistanceExpression::relative(post, 30.0));
        add(&mut model, "Mark", LocatedClass::Referent, measure);
        model.located_elements[1].ifc.predefined_type = Some(kind.into());
        assert!(!exported(&model).text().contains("'Mark at'"), "{kind}");
    }
}

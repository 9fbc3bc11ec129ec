//! `.itwin.json`: our own files, edited ones, and dumps of other programs. `tools/imodel` tests a real iModel.

use std::f64::consts::{FRAC_PI_2, PI};

use chainage::{
    AlignmentRole, Basis, Format, HorizontalKind, LocatedClass, Model, Orientation, ReadOptions,
    Reading, VerticalKind, WriteOptions,
};
use serde_json::{Value, json};

use crate::support::common::{
    Desk, assert_near, assert_same, edited, read, sample, try_read, warnings, written,
};

fn every_class() -> Model {
    read(include_str!("../../data/every_class.json")).model
}

fn props(model: &Model) -> Value {
    serde_json::from_str(&written(model, Format::Itwin)).unwrap()
}

fn stripped(mut file: Value) -> Value {
    file["elements"]
        .as_array_mut()
        .unwrap()
        .iter_mut()
        .for_each(|element| element["jsonProperties"] = Value::Null);
    file
}

fn labelled<'a>(file: &'a mut Value, label: &str) -> &'a mut Value {
    file["elements"]
        .as_array_mut()
        .unwrap()
        .iter_mut()
        .find(|element| element["userLabel"] == label)
        .unwrap()
}

fn point(model: &Model, alignment: &str, distance: f64) -> [f64; 3] {
    model
        .network()
        .unwrap()
        .centreline(alignment)
        .unwrap()
        .frame(distance, Basis::Profile)
        .unwrap()
        .origin
}

fn origin(model: &Model, name: &str) -> [f64; 3] {
    let placements = model.network().unwrap().placements();
    placements
        .iter()
        .find(|found| found.element.name.as_deref() == Some(name))
        .unwrap()
        .at
        .frame
        .origin
}

/// A dump of the alignment A, with no GUIDs, models or categories.
fn dump(plan: Value) -> Value {
    json!({"aspects": [], "relationships": [], "elements": [
        {"classFullName": "RoadRailAlignment:HorizontalAlignment", "id": "0x1a", "horizontalGeometry": plan},
        {"classFullName": "RoadRailAlignment.Alignment", "id": "0x1b", "userLabel": "A", "horizontal": {"id": "0x1a"}},
    ]})
}

fn straight() -> Value {
    dump(json!({"path": [{"lineSegment": [[0, 0], [100, 0]]}]}))
}

fn push(file: &mut Value, list: &str, props: Value) {
    file[list].as_array_mut().unwrap().push(props);
}

fn locate(file: &mut Value, id: &str, position: Value) {
    let class = "LinearReferencing:LinearlyReferencedAtLocation";
    push(
        file,
        "aspects",
        json!({"classFullName": class, "element": {"id": id}, "atPosition": position}),
    );
    let class = "LinearReferencing:ILinearlyLocatedAlongILinearElement";
    push(
        file,
        "relationships",
        json!({"classFullName": class, "sourceId": id, "targetId": "0x1b"}),
    );
}

fn with_profile(profile: Value) -> Value {
    let mut file = straight();
    let class = "RoadRailAlignment:VerticalAlignment";
    push(
        &mut file,
        "elements",
        json!({"classFullName": class, "id": "0x1c", "model": "0x1b", "verticalGeometry": profile}),
    );
    file["elements"][1]["mainVertical"] = json!({"id": "0x1c"});
    file
}

/// The first point, the last point and the length of the one alignment.
fn ends(file: &Value) -> [f64; 5] {
    let model = read(file.to_string()).model;
    let length = model.alignments[0].horizontal.as_ref().unwrap().length();
    let ([a, b, _], [c, d, _]) = (point(&model, "A", 0.0), point(&model, "A", length));
    [a, b, c, d, length]
}

#[test]
fn a_model_comes_back_equal_and_with_no_warning_of_ours() {
    for model in [
        every_class(),
        read(sample("railway.ifc")).model,
        read(sample("road.ifc")).model,
        Model::new(""),
    ] {
        let back = read(written(&model, Format::Itwin));
        assert_eq!(back.model, model);
        assert_eq!(
            warnings(&back),
            warnings(&read(written(&model, Format::Json)))
        );
    }
}

#[test]
fn the_command_line_converts_and_says_what_it_approximated() {
    let desk = Desk::new();
    desk.write("all.json", include_str!("../../data/every_class.json"));
    let said = desk
        .ok("convert all.json all.itwin.json --tolerance 0.0001")
        .err;
    assert!(
        said.contains("Viennese bend") && said.contains("0.0001 m"),
        "{said}"
    );
    desk.ok("diff all.json all.itwin.json");
}

#[test]
fn bis_data_alone_gives_the_same_points_to_the_tolerance() {
    let model = every_class();
    for tolerance in [1e-3, 1e-5] {
        let (mut options, mut bytes) = (WriteOptions::default(), Vec::new());
        (options.format, options.tolerance) = (Some(Format::Itwin), tolerance);
        options.write_to(&model, &mut bytes).unwrap();
        let bare = read(stripped(serde_json::from_slice(&bytes).unwrap()).to_string()).model;
        let (network, bare_network) = (model.network().unwrap(), bare.network().unwrap());
        for (name, distance) in ["Main", "Ditch"]
            .into_iter()
            .flat_map(|name| (0..200).map(move |n| (name, f64::from(n) * 5.0)))
        {
            let [a, b] = [&network, &bare_network]
                .map(|network| network.centreline(name).unwrap().at(distance).unwrap());
            assert_near(
                [a.x, a.y, a.z.unwrap(), a.station],
                [b.x, b.y, b.z.unwrap(), b.station],
                tolerance,
            );
        }
        for name in [
            "Signal", "Post", "Fence", "Balise", "Buffer", "Speed", "Gully",
        ] {
            assert_near(origin(&bare, name), origin(&model, name), 1e-3);
        }
        assert_eq!(bare.alignments[2].role, AlignmentRole::Linear);
    }
}

#[test]
fn placements_give_plumb_offsets_and_orientations_to_bis_data_alone() {
    let mut model = read(sample("railway.ifc")).model;
    model
        .located_elements
        .iter_mut()
        .for_each(|element| element.basis = Basis::Plan);
    let bare = read(stripped(props(&model)).to_string()).model;
    let turned = bare
        .located_elements
        .iter()
        .find(|element| element.name.as_deref() == Some("S3"))
        .unwrap();
    assert_near(origin(&bare, "S3"), origin(&model, "S3"), 1e-9);
    assert_near(turned.orientation.ref_direction, [-1.0, 0.0, 0.0], 1e-9);
}

#[test]
fn a_tilted_alignment_keeps_its_place() {
    let mut model = read(sample("road.ifc")).model;
    model.alignments[0].placement.orientation = Orientation {
        axis: [0.0, 0.6, 0.8],
        ref_direction: [1.0, 0.0, 0.0],
    };
    model.alignments[0].placement.origin = [5.0, 6.0, 7.0];
    assert_same(&read(props(&model).to_string()).model, &model, 1e-9);
    assert_near(
        point(
            &read(stripped(props(&model)).to_string()).model,
            "CR 7",
            900.0,
        ),
        point(&model, "CR 7", 900.0),
        1e-6,
    );
}

#[test]
fn only_a_main_vertical_refers_ahead() {
    let mut seen = vec![json!("0x1")];
    for element in props(&every_class())["elements"].as_array().unwrap() {
        let members = element
            .as_object()
            .unwrap()
            .iter()
            .filter(|(key, _)| *key != "mainVertical");
        let ids = members.filter_map(|(key, value)| {
            if key == "model" || key == "category" {
                Some(value)
            } else {
                value.get("id")
            }
        });
        ids.for_each(|id| assert!(seen.contains(id), "{element}"));
        seen.push(element["id"].clone());
    }
}

#[test]
fn a_global_id_is_the_federation_guid() {
    let mut model = Model::new("P");
    model.project.global_id = "018qLdYQlDxm4ZHMU9gytl".parse().unwrap();
    assert_eq!(
        props(&model)["elements"][0]["federationGuid"],
        "01234567-89ab-cdef-0123-456789abcdef"
    );
}

fn after_edit(edit: impl Fn(&mut Value)) -> Reading {
    let mut file = props(&every_class());
    edit(&mut file);
    read(file.to_string())
}

#[test]
fn an_edited_plan_wins_and_leaves_heights_and_the_child_alone() {
    let model = every_class();
    let found = after_edit(|file| {
        labelled(file, "Plan")["horizontalGeometry"] = json!({"lineSegment": [[0, 0], [1000, 0]]})
    });
    assert!(warnings(&found).contains(&"edited"));
    assert_near(point(&found.model, "Main", 100.0), [100.0, 0.0, 61.0], 1e-9);
    assert_near(
        point(&found.model, "Ditch", 100.0),
        point(&model, "Ditch", 100.0),
        1e-6,
    );
}

#[test]
fn an_edit_smaller_than_the_tolerance_wins() {
    let found = after_edit(|file| {
        labelled(file, "Rail")["verticalGeometry"]["path"][0]["lineSegment"][0][1] = json!(60.0002)
    });
    assert_near([point(&found.model, "Main", 0.0)[2]], [60.0002], 1e-9);
}

#[test]
fn a_moved_horizontal_wins() {
    let found = after_edit(|file| labelled(file, "Plan")["placement"]["origin"] = json!([3, 4, 0]));
    let [x, y, z] = point(&every_class(), "Main", 50.0);
    assert_near(
        point(&found.model, "Main", 50.0),
        [x + 3.0, y + 4.0, z],
        1e-6,
    );
}

#[test]
fn a_stale_exact_plan_does_not_outvote_bis() {
    let found = after_edit(|file| {
        labelled(file, "Plan")["jsonProperties"]["chainage"]["exact"]["segments"][0]["startPoint"]
            [0] = json!(101);
    });
    assert!(warnings(&found).contains(&"edited"));
    assert_near(
        point(&found.model, "Main", 50.0),
        point(&every_class(), "Main", 50.0),
        1e-6,
    );
}

#[test]
fn an_edited_location_name_or_station_wins() {
    let found = after_edit(|file| {
        let aspects = file["aspects"].as_array_mut().unwrap();
        let balise = aspects
            .iter_mut()
            .find(|aspect| aspect["atPosition"]["distanceAlongFromStart"] == 310.0)
            .unwrap();
        balise["atPosition"] = json!({"distanceAlongFromStart": 150});
        labelled(file, "Balise")["userLabel"] = json!("Moved");
        labelled(file, "Ditch")["startStation"] = json!(70);
    });
    assert_near(
        origin(&found.model, "Moved"),
        point(&found.model, "Main", 50.0),
        1e-9,
    );
    assert!(
        ["edited", "placement-disagrees"]
            .iter()
            .all(|kind| warnings(&found).contains(kind))
    );
    let network = found.model.network().unwrap();
    assert_eq!(
        [10.0, 510.0].map(|distance| network.centreline("Ditch").unwrap().station(distance)),
        [80.0, 6010.0]
    );
}

#[test]
fn a_deleted_element_leaves_no_dangling_reference() {
    let found = after_edit(|file| {
        file["elements"]
            .as_array_mut()
            .unwrap()
            .retain(|element| element["userLabel"] != "Railway")
    });
    assert!(warnings(&found).contains(&"dangling"));
    assert_eq!(found.model.alignments[0].linear_element_source, None);
}

#[test]
fn nested_paths_and_line_strings_are_flattened() {
    let inner = json!({"path": [{"lineString": [{"x": 3, "y": 4}, {"x": 3, "y": 4}, {"x": 3, "y": 9, "z": 2}]}]});
    let file = dump(json!({"path": [{"lineSegment": [[0, 0, 0], [3, 4, 0]]}, [inner]]}));
    assert_near(ends(&file), [0.0, 0.0, 3.0, 9.0, 10.0], 1e-12);
}

#[test]
fn arcs_take_any_sweep_and_axes() {
    let arc = |y: f64, sweep: Value| {
        dump(
            json!({"arc": {"center": [0, 0], "vectorX": [0, 10], "vectorY": [y, 0], "sweepStartEnd": sweep}}),
        )
    };
    assert_near(
        ends(&arc(10.0, json!([90, 180]))),
        [10.0, 0.0, 0.0, -10.0, 5.0 * PI],
        1e-9,
    );
    assert_near(
        ends(&arc(-10.0, json!({"radians": [0, -1.5 * PI]}))),
        [0.0, 10.0, -10.0, 0.0, 15.0 * PI],
        1e-9,
    );
    // A quarter of the ellipse with half-axes 20 and 10 is 20·E(m = 3/4) long.
    assert_near(
        ends(&arc(20.0, json!({"degrees": [0, 90]}))),
        [0.0, 10.0, 20.0, 0.0, 20.0 * 1.211_056_027_6],
        1e-5,
    );
    assert_near(
        ends(&dump(json!({"arc": [[10, 0], [0, 10], [0, -10]]}))),
        [10.0, 0.0, 0.0, -10.0, 15.0 * PI],
        1e-9,
    );
}

#[test]
fn a_clothoid_is_read_by_bearings_reversed_trimmed_and_mirrored() {
    // The Fresnel integrals C and S at 1 and at 1/2, for a clothoid that turns by 90° in 100 m.
    let ([c, s], [half_c, half_s]) = (
        [77.989_340_037_7, 43.825_914_739_0],
        [49.234_422_587_1, 6.473_243_286_0],
    );
    let spiral = |more: Value| {
        let mut data = json!({"origin": [0, 0], "startRadius": 0, "endRadius": 100.0 / PI, "startBearing": 0, "endBearing": 90});
        data.as_object_mut()
            .unwrap()
            .extend(more.as_object().unwrap().clone());
        ends(&dump(json!({"transitionSpiral": data})))
    };
    assert_near(
        spiral(json!({"endBearing": {"radians": FRAC_PI_2}})),
        [0.0, 0.0, c, s, 100.0],
        1e-8,
    );
    assert_near(
        spiral(json!({"activeFractionInterval": [1, 0.5]})),
        [c, s, half_c, half_s, 50.0],
        1e-8,
    );
    assert_near(
        spiral(json!({"activeFractionInterval": [-0.5, 1]})),
        [-half_c, -half_s, c, s, 150.0],
        1e-8,
    );
    assert_near(
        spiral(json!({"xyVectors": [[0, 2, 0], [1, 0, 0]]})),
        [0.0, 0.0, s, c, 100.0],
        1e-8,
    );
    assert_near(
        spiral(json!({"endRadius": null, "length": 100})),
        [0.0, 0.0, c, s, 100.0],
        1e-8,
    );
}

#[test]
fn a_japanese_cubic_stays_a_cubic() {
    let file = dump(
        json!({"transitionSpiral": {"type": "JapaneseCubic", "origin": [0, 0], "endRadius": -300, "length": 90}}),
    );
    assert_near([ends(&file)[2], ends(&file)[3]], [90.0, -4.5], 1e-9);
    assert_eq!(
        read(file.to_string()).model.alignments[0]
            .horizontal
            .as_ref()
            .unwrap()
            .segments[0]
            .kind,
        HorizontalKind::Cubic
    );
}

#[test]
fn what_an_element_shows_tells_whether_its_placement_applies() {
    let placed = |shown: Value| {
        let mut file = straight();
        file["elements"][0]["placement"] = json!({"origin": [10, 20, 5], "angles": {"yaw": 90}});
        file["elements"][0]["geom"] = shown;
        (
            ends(&file),
            warnings(&read(file.to_string())).contains(&"placement-assumed"),
        )
    };
    let moved = [10.0, 20.0, 10.0, 120.0, 100.0];
    for (shown, expected, is_assumed) in [
        (
            json!([{"header": {}}, {"lineString": [[0, 0], [100, 0]]}]),
            moved,
            false,
        ),
        (
            json!([{"lineString": [[-20, 10], [-20, -90]]}]),
            [0.0, 0.0, 100.0, 0.0, 100.0],
            false,
        ),
        (Value::Null, moved, true),
    ] {
        let (found, warned) = placed(shown);
        assert_near(found, expected, 1e-9);
        assert_eq!(warned, is_assumed);
    }
}

#[test]
fn an_alignment_with_no_horizontal_is_read_from_its_stroke() {
    let mut file = straight();
    file["elements"][1]["horizontal"] = Value::Null;
    file["elements"][1]["geom"] = json!([{"lineString": [[0, 0, 10], [30, 40, 12]]}]);
    assert_near(
        point(&read(file.to_string()).model, "A", 25.0),
        [15.0, 20.0, 11.0],
        1e-12,
    );
}

#[test]
fn profiles_are_read_in_either_sense_and_of_any_order() {
    let backwards = json!({"bcurve": {"order": 3, "knots": [0, 0, 0, 1, 1, 1], "points": [[100, 10, 0], [50, 12, 0], [0, 10, 0]]}});
    let model = read(with_profile(backwards).to_string()).model;
    assert_eq!(
        model.alignments[0].main_vertical.as_ref().unwrap().segments[0].kind,
        VerticalKind::ParabolicArc
    );
    assert_near(point(&model, "A", 25.0), [25.0, 0.0, 10.75], 1e-12);
    // y = 8·(x/90)³.
    let points = [[0, 0, 0], [30, 0, 0], [60, 0, 0], [90, 8, 0]];
    let cubic = json!({"bcurve": {"order": 4, "knots": [0, 0, 0, 2, 2, 2], "points": points}});
    assert_near(
        point(&read(with_profile(cubic).to_string()).model, "A", 45.0),
        [45.0, 0.0, 1.0],
        1e-6,
    );
}

#[test]
fn a_linear_location_is_merged_with_its_element() {
    let mut file = straight();
    push(
        &mut file,
        "elements",
        json!({"classFullName": "Signs:Sign", "id": "0x30", "userLabel": "Stop", "height": 2.5}),
    );
    for (id, distance) in [("0x31", 40), ("0x32", 60)] {
        push(
            &mut file,
            "elements",
            json!({"classFullName": "LinearReferencing:LinearLocation", "id": id}),
        );
        locate(
            &mut file,
            id,
            json!({"distanceAlongFromStart": distance, "lateralOffsetFromILinearElement": 3}),
        );
        let class = "LinearReferencing:ILinearLocationLocatesElement";
        push(
            &mut file,
            "relationships",
            json!({"classFullName": class, "sourceId": id, "targetId": "0x30"}),
        );
    }
    let model = read(file.to_string()).model;
    let [sign] = &model.located_elements[..] else {
        panic!("{:?}", model.located_elements)
    };
    assert_eq!(
        (sign.class, sign.locations.len(), model.elements.len()),
        (LocatedClass::LinearPhysicalElement, 2, 0)
    );
    assert_eq!(
        sign.property_sets
            .get("Sign", "Height")
            .unwrap()
            .value
            .as_number(),
        Some(2.5)
    );
    assert_near(origin(&model, "Stop"), [40.0, -3.0, 0.0], 1e-12);
    assert_same(&read(written(&model, Format::Ifc)).model, &model, 1e-9);
}

#[test]
fn a_design_speed_is_an_attribution_with_its_speed() {
    let mut file = straight();
    for props in [
        json!({"classFullName": "RoadRailPhysical:DesignSpeedDefinition", "id": "0x30", "designSpeed": 25}),
        json!({"classFullName": "RoadRailPhysical:Corridor", "id": "0x31", "userLabel": "Road"}),
        json!({"classFullName": "RoadRailPhysical:DesignSpeed", "id": "0x32",
            "startDefinition": {"id": "0x30"}, "attributedElement": {"id": "0x31"}}),
        json!({"classFullName": "Generic:PhysicalObject", "id": "0x33"}),
    ] {
        push(&mut file, "elements", props);
    }
    locate(&mut file, "0x32", json!({"distanceAlongFromStart": 0}));
    let Reading { model, report, .. } = read(file.to_string());
    let speed = &model.located_elements[0];
    assert_eq!(
        (speed.class, speed.subject),
        (
            LocatedClass::LinearlyLocatedAttribution,
            Some(model.elements[0].global_id)
        )
    );
    assert_eq!(
        speed
            .property_sets
            .get("DesignSpeed", "StartSpeed")
            .unwrap()
            .value
            .as_number(),
        Some(25.0)
    );
    assert_eq!(
        report.left_out().collect::<Vec<_>>(),
        [("Generic:PhysicalObject elements", 1)]
    );
}

#[test]
fn what_would_be_misplaced_is_refused_with_its_line() {
    let text = written(&read(sample("railway.ifc")).model, Format::Itwin);
    for (old, new, cause) in [
        (
            "\"lateralOffsetFromILinearElement\":3.2",
            "\"lateralOffset\":3.2",
            "no `lateralOffset`",
        ),
        (
            "\"distanceAlongFromStart\":250.0",
            "\"distanceAlongFromStart\":\"250\"",
            "not a number",
        ),
        (
            "\"type\":\"bloss\"",
            "\"type\":\"lemniscate\"",
            "lemniscate",
        ),
        (
            "\"startBearing\"",
            "\"endBearing\":1,\"startBearing\"",
            "its bearings",
        ),
        ("{\"lineSegment\"", "{\"akimaCurve\"", "not read"),
        (
            "\"horizontal\":{\"id\":\"0x",
            "\"horizontal\":{\"id\":\"0xff",
            "not in the file",
        ),
        ("\"railHeadDistance\"", "\"gauge\"", "jsonProperties"),
    ] {
        let broken = edited(&text, old, new);
        let error = try_read(&broken).unwrap_err();
        assert!(
            error.message().contains(cause) && error.line().is_some(),
            "{error}"
        );
        let mut options = ReadOptions::default();
        options.keep_going = true;
        assert!(
            !options
                .read_from(broken.as_bytes(), "test")
                .unwrap()
                .report
                .skipped()
                .is_empty()
        );
    }
    assert!(
        try_read(edited(&text, "\"version\": 1", "\"version\": 2"))
            .unwrap_err()
            .message()
            .contains("version 2")
    );
    assert!(
        try_read(&text[..text.len() / 2])
            .unwrap_err()
            .message()
            .contains("truncated")
    );
}

#[test]
fn no_value_in_any_place_causes_a_panic() {
    fn pointers(value: &Value, path: &str, found: &mut Vec<String>) {
        let members = value
            .as_object()
            .into_iter()
            .flatten()
            .map(|(key, member)| (key.clone(), member));
        let items = value
            .as_array()
            .into_iter()
            .flatten()
            .enumerate()
            .map(|(index, item)| (index.to_string(), item));
        members
            .chain(items)
            .for_each(|(key, inner)| pointers(inner, &format!("{path}/{key}"), found));
        found.push(path.into());
    }
    let curves = json!({"path": [
        {"arc": {"center": [0, 9], "vectorX": [0, -9], "vectorY": [9, 0], "sweepStartEnd": [0, 5]}},
        {"arc": [[1, 0], [2, 0.1], [3, 0]]},
        {"transitionSpiral": {"type": "PolishCubic", "origin": [3, 0], "endRadius": 90, "length": 9}},
        {"transitionSpiral": {"origin": [12, 0], "startBearing": 0, "startRadius": 0, "endRadius": 90, "length": 9,
            "activeFractionInterval": [0, 1]}},
        {"bcurve": {"order": 3, "knots": [0, 0, 0, 1, 1, 1], "points": [[30, 0, 0], [31, 0, 0], [32, 0, 0]]}},
    ]});
    let mut file = with_profile(json!([curves["path"][1], curves["path"][4]]));
    file["elements"][0]["horizontalGeometry"] = curves;
    locate(&mut file, "0x1c", json!({"distanceAlongFromStart": 1}));
    let mut all = Vec::new();
    pointers(&file, "", &mut all);
    for pointer in all {
        for value in [json!(0), json!(-1e308), json!([])] {
            let mut changed = file.clone();
            *changed.pointer_mut(&pointer).unwrap() = value;
            drop(try_read(changed.to_string()));
        }
    }
}

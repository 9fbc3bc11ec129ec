//! Our own files: exact for chainage, and complete in their BIS data alone.

use chainage::{AlignmentRole, Basis, Format, Model, Orientation, WriteOptions};
use serde_json::json;

use super::helpers::{every_class, origin, point, props, stripped};
use crate::support::common::{Desk, assert_near, assert_same, read, sample, warnings, written};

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
        for name in ["Main", "Ditch"] {
            for distance in (0..200).map(|step| f64::from(step) * 5.0) {
                let [a, b] = [&network, &bare_network]
                    .map(|network| network.centreline(name).unwrap().at(distance).unwrap());
                assert_near(
                    [a.x, a.y, a.z.unwrap(), a.station],
                    [b.x, b.y, b.z.unwrap(), b.station],
                    tolerance,
                );
            }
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
        for (key, value) in element.as_object().unwrap() {
            let id = match key.as_str() {
                "mainVertical" => None,
                "model" | "category" => Some(value),
                _ => value.get("id"),
            };
            assert!(id.is_none_or(|id| seen.contains(id)), "{element}");
        }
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

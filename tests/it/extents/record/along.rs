//! The alignment comes from another file.

use chainage::{ExtentsOptions, Model, RecordOptions};

use super::scene::*;
use crate::support::common::{assert_near, read};
use crate::support::step_text::Ifc;

/// The line, starting at the station 1+000, with a sign.
pub fn line() -> Model {
    let mut ifc = Ifc::straight();
    let start = ifc.station("Start", 0.0, &[("Station", "IFCLENGTHMEASURE(1000.)")]);
    ifc.nest("#34", &start);
    let placement = ifc.linear(100.0, "$,$,$", "#31");
    ifc.product("IFCSIGN", "Sign", &placement);
    read(ifc.text()).model
}

/// A wall from 30 to 50 in a file with no alignment.
pub fn building(schema: &'static str) -> Ifc {
    let mut ifc = Ifc::empty().labelled(schema);
    beside(&mut ifc, "Wall", 30.0, 50.0);
    ifc
}

pub fn along(model: Model) -> RecordOptions {
    RecordOptions::default().with_extents(ExtentsOptions::default().with_along(model))
}

#[test]
fn the_alignment_comes_in_once_with_its_stations_and_without_its_products() {
    let old = building("IFC4X3_ADD2").text();
    let new = settled(&along(line()), &old);
    assert_only_added(&old, &new);
    assert_no_new_error(&old, &new);
    assert_eq!(recorded(&new), new);
    let model = read(&new).model;
    assert_span(&model, "Wall", 0, [30.0, 50.0]);
    assert_eq!(locations(&model, "Sign"), []);
    assert_eq!(
        model.network().unwrap().centrelines()[0].station(30.0),
        1030.0
    );
}

#[test]
fn the_alignment_comes_in_the_coordinates_of_the_file() {
    let mapped = |ifc: &mut Ifc, origin: &str| {
        let crs = ifc.add("IFCPROJECTEDCRS('EPSG:25832',$,$,$,$,$,$)");
        ifc.add(&format!("IFCMAPCONVERSION(#5,{crs},{origin},$,$,$)"));
    };
    let (mut other, mut own) = (Ifc::straight(), building("IFC4X3_ADD2"));
    mapped(&mut other, "500000.,5500000.,0.");
    mapped(&mut own, "500001.,5500020.,0.");
    let model = read(settled(&along(read(other.text()).model), &own.text())).model;
    assert_span(&model, "Wall", 0, [50.0, 70.0]);
    let start = model.network().unwrap().centrelines()[0].at(0.0).unwrap();
    assert_near([start.x, start.y], [99.0, 180.0], 1e-6);
}

#[test]
fn the_file_s_own_alignment_serves_if_it_is_the_same() {
    let mut other = read(Ifc::straight().text()).model;
    other.alignments[0].global_id = chainage::GlobalId::from_name("another id");
    let old = yard().text();
    assert_eq!(settled(&along(other), &old), recorded(&old));
}

#[test]
fn spans_pass_to_an_alignment_with_other_stations() {
    let new = settled(&along(line()), &recorded(&yard().text()));
    let model = read(&new).model;
    assert_eq!(model.alignments.len(), 2);
    let network = model.network().unwrap();
    let mut placements = network.placements().into_iter();
    let wall = placements.find(|it| it.element.name.as_deref() == Some("Wall"));
    assert_near([wall.unwrap().at.station], [1030.0], 1e-6);
}

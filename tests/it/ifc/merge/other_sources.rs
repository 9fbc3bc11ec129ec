//! LandXML, tables and iTwin props, merged into a base that holds more than they can.

use chainage::{Design, Format, MapConversion, Model, Sheet, SheetOptions};

use super::checked::try_merge;
use super::furnished::{furnished, remove_named, unseen_things};
use crate::support::common::{assert_near, edited, read, sample, written};
use crate::support::generate::Generator;
use crate::support::step_text::Ifc;

/// The LandXML of a model as it comes back from a program that keeps none of our ids and records.
fn foreign_landxml(model: &Model) -> String {
    let xml = written(model, Format::LandXml);
    xml.replace("code=\"chainage\"", "code=\"other\"")
        .replace(" oID=", " note=")
}

fn merged_text(base: &str, source: &str) -> String {
    try_merge(base, &read(source).model).unwrap().0
}

#[test]
fn unedited_landxml_and_props_change_nothing_even_by_way_of_a_model_file() {
    for base in [
        sample("railway.ifc"),
        sample("road.ifc"),
        furnished().text(),
    ] {
        let model = read(&base).model;
        let [xml, props] = [Format::LandXml, Format::Itwin].map(|it| written(&model, it));
        for source in [xml, props, foreign_landxml(&model)] {
            let file = written(&read(source).model, Format::Json);
            assert_eq!(merged_text(&base, &file), base);
        }
    }
}

#[test]
fn the_landxml_of_generated_models_changes_nothing() {
    for seed in 0..12 {
        let base = written(&Generator::new(seed).model(), Format::Ifc);
        let xml = written(&read(&base).model, Format::LandXml);
        assert!(merged_text(&base, &xml) == base, "seed {seed}");
    }
}

#[test]
fn a_revised_profile_keeps_its_ids_and_leaves_the_plan_and_the_products() {
    let base = furnished().text();
    let mut revised = read(&base).model;
    revised.alignments[0]
        .main_vertical
        .as_mut()
        .unwrap()
        .segments[0]
        .start_height = 12.0;
    let out = merged_text(&base, &foreign_landxml(&revised));
    assert_eq!(read(&out).model.alignments, revised.alignments);
    assert_eq!(
        read(&out).model.located_elements.len(),
        revised.located_elements.len()
    );
    assert_eq!(unseen_things(&out), unseen_things(&base));
}

#[test]
fn landxml_is_taken_in_the_coordinates_of_the_map_or_of_the_project() {
    let mut model = read(Ifc::straight().text()).model;
    model.alignments[0].placement.origin = [7.0, 0.0, 2.0];
    let mut mapped = model.clone();
    let map = mapped
        .map_conversion
        .insert(MapConversion::new("EPSG:25832"));
    (map.origin, map.rotation) = ([5e5, 5e6, 100.0], 0.5);
    let base = written(&mapped, Format::Ifc);
    for mut source in [model, mapped] {
        source.alignments[0].placement.origin[0] += 3.0;
        let back = read(merged_text(&base, &foreign_landxml(&source))).model;
        let end = back.network().unwrap().centrelines()[0].at(400.0).unwrap();
        assert_near([end.x, end.y, end.z.unwrap()], [110.0, 600.0, 312.0], 1e-6);
        assert_eq!(back.map_conversion, read(&base).model.map_conversion);
    }
}

#[test]
fn a_new_start_station_takes_the_confirming_referents_along() {
    let mut ifc = Ifc::straight();
    for (name, distance) in [("Start", 0.0), ("Post", 200.0)] {
        let station = format!("IFCLENGTHMEASURE({:?})", 1000.0 + distance);
        ifc.station(name, distance, &[("Station", &station)]);
    }
    let mut revised = read(Ifc::straight().text()).model;
    revised.alignments[0].start_station = Some(50.0);
    let out = merged_text(&ifc.text(), &foreign_landxml(&revised));
    let back = read(&out).model;
    assert_eq!(
        back.network().unwrap().centrelines()[0].station(300.0),
        350.0
    );
    assert!(out.contains("'Post'"));
}

#[test]
fn a_name_is_no_match_if_it_is_ambiguous_or_far_away() {
    let base = Ifc::straight().text();
    let mut model = read(&base).model;
    let xml = foreign_landxml(&model);
    let mut twice = Ifc::straight();
    let curve = twice.polyline(&["100.,200.", "100.,600."]);
    twice.alignment("Line", &curve);
    let error = try_merge(&twice.text(), &read(xml).model).unwrap_err();
    assert!(error.message().contains("several have its name"), "{error}");

    model.alignments[0].placement.origin[0] = 9000.0;
    let error = try_merge(&base, &read(foreign_landxml(&model)).model).unwrap_err();
    assert!(error.message().contains("does not belong"), "{error}");
}

#[test]
fn a_design_from_tables_replaces_only_the_plan() {
    let base = furnished().text();
    let corners = Sheet::from_reader("x,y\n101,200\n101,600\n".as_bytes(), "corners");
    let design = Design::from_intersections("Line", corners);
    let (model, _) = design.build(&SheetOptions::default()).unwrap();
    let (out, _) = try_merge(&base, &model).unwrap();
    let back = read(&out).model;
    let end = back.network().unwrap().centrelines()[0].at(400.0).unwrap();
    assert_near([end.x, end.y, end.z.unwrap()], [101.0, 600.0, 310.0], 1e-9);
    assert_eq!(unseen_things(&out), unseen_things(&base));
}

#[test]
fn props_remove_an_element_but_not_what_bis_has_no_place_for() {
    let base = sample("railway.ifc");
    let mut model = read(&base).model;
    remove_named(&mut model, "S1");
    let expected = try_merge(&base, &model).unwrap().0;
    model.alignments[0].property_sets = Default::default();
    model.map_conversion = None;
    for element in &mut model.located_elements {
        element.property_sets = Default::default();
    }
    assert_eq!(
        merged_text(&base, &written(&model, Format::Itwin)),
        expected
    );
}

#[test]
fn what_is_deleted_from_the_model_file_of_landxml_is_removed() {
    let base = Ifc::straight().text();
    let xml = edited(&foreign_landxml(&read(&base).model), " note=", " oID=");
    let mut model = read(xml).model;
    model.alignments[0].main_vertical = None;
    let out = merged_text(&base, &written(&model, Format::Json));
    assert_eq!(read(out).model.alignments[0].main_vertical, None);
}

#[test]
fn diff_takes_references_to_an_alignment_that_is_matched_by_name_as_unchanged() {
    let base = furnished().text();
    let renewed = edited(
        &base,
        "'000000000000000000000Y'",
        "'100000000000000000000Y'",
    );
    let [old, new] = [base, renewed].map(|text| read(text).model);
    let diff = old.network().unwrap().diff(&new.network().unwrap(), 1e-9);
    let details: Vec<_> = diff.differences.iter().map(|it| &it.detail).collect();
    assert!(
        details.iter().all(|it| it.starts_with("globalId")),
        "{details:?}"
    );
}

#[test]
fn props_leave_the_placement_of_an_alignment_with_no_plan() {
    let mut ifc = Ifc::straight();
    let placement = ifc.local("$", "5.,6.,0.", "1.,0.,0.");
    ifc.rooted("IFCALIGNMENT", &format!("'Planned',$,$,{placement},$,$"));
    let base = ifc.text();
    let props = written(&read(&base).model, Format::Itwin);
    assert_eq!(merged_text(&base, &props), base);
}

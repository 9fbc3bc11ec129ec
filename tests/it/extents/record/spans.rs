//! What a first run writes.

use chainage::{DistanceExpression, ExtentsOptions, Location, Model, RecordOptions, WriteOptions};

use super::scene::*;
use crate::support::common::{Desk, assert_near, assert_same, edited, read, sample, warnings};
use crate::support::step_text::Ifc;

/// `base` with the edits of `model`.
fn merged(model: &Model, base: &str) -> String {
    let (desk, mut bytes) = (Desk::new(), Vec::new());
    let options = WriteOptions::default().with_base(desk.write("base.ifc", base).path("base.ifc"));
    options.write_to(model, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// The names of what the relationship on the line with `part` relates to, in order.
fn members(text: &str, part: &str) -> Vec<String> {
    let line = text.lines().find(|line| line.contains(part)).unwrap();
    let list = line
        .rsplit_once('(')
        .unwrap()
        .1
        .trim_end_matches([')', ';']);
    let name = |id: &str| {
        let own = text
            .lines()
            .find(|line| line.starts_with(&format!("{id}=")));
        own.unwrap().split('\'').nth(3).unwrap().to_owned()
    };
    list.split(',').map(name).collect()
}

#[test]
fn products_get_spans_and_every_byte_stays() {
    let old = yard().text().replace('\n', "\r\n");
    let new = recorded(&old);
    assert_only_added(&old, &new);
    assert_no_new_error(&old, &new);
    let reading = read(&new);
    assert_span(&reading.model, "Wall", 0, [30.0, 50.0]);
    assert_span(&reading.model, "Shed", 0, [10.0, 40.0]);
    assert_eq!(reading.model.located_elements.len(), 2);
    assert_eq!(reading.model.alignments, read(&old).model.alignments);
    assert_eq!(warnings(&reading), warnings(&read(&old)));
}

#[test]
fn referents_are_nested_in_order_after_a_nest_with_the_start() {
    let new = recorded(&yard().text());
    let order = ["Shed from", "Wall from", "Shed to", "Wall to"];
    assert_eq!(members(&new, "'Extents'"), order);
    let nests: Vec<_> = new
        .lines()
        .filter(|it| it.contains("NESTS") && it.contains(",#34,"))
        .collect();
    assert_eq!(nests.len(), 3);
    assert_eq!(members(&new, nests[1]), ["Start"]);
}

#[test]
fn a_span_runs_through_the_shape_wherever_its_placement_is() {
    let mut ifc = Ifc::straight();
    let far = ifc.local("$", "5000.,-3000.,0.", "1.,0.,0.");
    let shape = block(&mut ifc, [-4898.0, 3230.0, 20.0], [-4896.0, 3250.0, 22.0]);
    proxy(&mut ifc, "Wall", &far, &shape);
    let model = read(recorded(&ifc.text())).model;
    assert_span(&model, "Wall", 0, [30.0, 50.0]);
    let placement = model.network().unwrap().placements()[0];
    let ends = [placement.at, placement.to.unwrap()];
    assert_near(ends.map(|end| end.offset_right), [3.0; 2], 1e-6);
    assert_near(ends.map(|end| end.offset_along), [0.0; 2], 0.0);
}

#[test]
fn a_product_with_no_shape_is_a_span_of_no_length_at_its_point() {
    let mut ifc = Ifc::straight();
    let placement = ifc.local("$", "97.,260.,58.", "1.,0.,0.");
    ifc.product("IFCSIGN", "Sign", &placement);
    let model = read(recorded(&ifc.text())).model;
    assert_span(&model, "Sign", 0, [60.0, 60.0]);
    let at = model.network().unwrap().placements()[0].at;
    assert_near(at.frame.origin, [97.0, 260.0, 58.0], 1e-5);
}

#[test]
fn a_shape_may_reach_past_both_ends() {
    let mut ifc = Ifc::straight();
    beside(&mut ifc, "Long", -25.0, 430.0);
    let new = recorded(&ifc.text());
    assert_no_new_error(&ifc.text(), &new);
    assert_span(&read(&new).model, "Long", 0, [-25.0, 430.0]);
}

#[test]
fn stations_stay_as_they_are_and_referents_repeat_them() {
    let mut ifc = yard();
    let falling = ("HasIncreasingStation", "IFCBOOLEAN(.F.)");
    ifc.station(
        "Start",
        0.0,
        &[("Station", "IFCLENGTHMEASURE(1000.)"), falling],
    );
    // With no station in any nest, this one is an equation though nothing marks it.
    ifc.station(
        "Break",
        35.0,
        &[("Station", "IFCLENGTHMEASURE(700.)"), falling],
    );
    let new = recorded(&ifc.text());
    let model = read(&new).model;
    let network = model.network().unwrap();
    let stations = [10.0, 50.0].map(|at| network.centrelines()[0].station(at));
    assert_near(stations, [990.0, 685.0], 1e-9);
    assert!(new.contains("'Station',$,IFCLENGTHMEASURE(685."));
}

#[test]
fn a_linear_placement_keeps_its_location_and_its_post() {
    let mut ifc = Ifc::straight();
    let post = ifc.station("km 0", 0.0, &[("Station", "IFCLENGTHMEASURE(0.)")]);
    let placement = ifc.linear(100.0, "-3.,$,$", "#25");
    let shape = block(&mut ifc, [0.0, -1.0, 0.0], [2.0, 1.0, 3.0]);
    let mast = proxy(&mut ifc, "Mast", &placement, &shape);
    ifc.rooted("IFCRELPOSITIONS", &format!("$,$,{post},({mast})"));
    let (old, new) = (read(ifc.text()).model, read(recorded(&ifc.text())).model);
    assert_span(&new, "Mast", 1, [100.0, 102.0]);
    assert_eq!(new.located_elements.len(), old.located_elements.len());
    let [before, after] = [&old, &new].map(|model| model.located_elements[1].locations[0]);
    assert_eq!(before, after);
}

#[test]
fn what_a_location_says_already_is_not_said_again() {
    let mut ifc = Ifc::straight();
    let placement = ifc.linear(100.0, "-3.,2.,$", "#31");
    ifc.product("IFCSIGN", "Sign", &placement);
    let fence = beside(&mut ifc, "Fence", 30.0, 50.0);
    for distance in [30.0, 50.0] {
        let placement = ifc.linear(distance, "$,$,$", "#31");
        let end = ifc.product("IFCREFERENT", "End", &placement);
        ifc.rooted("IFCRELPOSITIONS", &format!("$,$,{end},({fence})"));
    }
    assert_eq!(recorded(&ifc.text()), ifc.text());

    let longer = ifc.text().replace(",250.0,", ",290.0,");
    let model = read(recorded(&longer)).model;
    assert_span(&model, "Fence", 1, [30.0, 90.0]);
    assert_eq!(locations(&model, "Fence")[0], (30.0, Some(50.0)));
}

#[test]
fn an_alignment_with_no_curve_gets_one_and_one_with_no_layouts_nests_nothing() {
    let no_curve = edited(&yard().text(), "#10,#33,$", "#10,$,$");
    let no_layouts = without(&yard().text(), "#35=");
    for old in [no_curve, no_layouts] {
        let new = recorded(&old);
        assert_span(&read(&new).model, "Wall", 0, [30.0, 50.0]);
        assert!(!errors(&new).iter().any(|(rule, _)| rule == "ALB031"));
    }
}

#[test]
fn a_curve_that_can_take_no_placement_stays_as_it_is() {
    let mut approximated = yard();
    let polyline = approximated.polyline(&["100.,200.,10.", "100.,600.,310."]);
    approximated.edit("'Curve3D',(#31)", &format!("'Curve3D',({polyline})"));
    beside(&mut approximated, "Long", -25.0, 430.0);
    let approximated = without(&without(&approximated.text(), "#31="), "#25=");

    let mut offset = yard();
    let ends = [0.0, 400.0].map(|distance| offset.point_along(distance, "-3.,$,$", "#25"));
    let curve = offset.add(&format!(
        "IFCOFFSETCURVEBYDISTANCES(#25,({}),$)",
        ends.join(",")
    ));
    offset.alignment("Edge", &curve);
    beside(&mut offset, "Long", -25.0, 430.0);

    for old in [approximated, offset.text()] {
        let new = recorded(&old);
        assert_only_added(&old, &new);
        assert_no_new_error(&old, &new);
        assert_span(&read(&new).model, "Long", 0, [-25.0, 430.0]);
        let longer = recorded(&new.replace(",250.0,", ",290.0,"));
        assert_span(&read(&longer).model, "Wall", 0, [30.0, 90.0]);
    }
}

#[test]
fn a_polyline_counts_along_its_slope() {
    let mut ifc = Ifc::empty();
    let curve = ifc.polyline(&["100.,200.,0.", "100.,600.,300."]);
    ifc.alignment("Line", &curve);
    beside(&mut ifc, "Wall", 40.0, 80.0);
    let new = recorded(&ifc.text());
    assert_only_added(&ifc.text(), &new);
    assert_span(&read(&new).model, "Wall", 0, [40.0, 80.0]);
}

#[test]
fn lengths_are_written_in_the_unit_of_the_file() {
    let old = edited(&yard().text(), ".LENGTHUNIT.,$,", ".LENGTHUNIT.,.MILLI.,");
    let model = read(settled(&with_set(), &old)).model;
    assert_span(&model, "Wall", 0, [0.03, 0.05]);
    let to = model.located_elements[0]
        .property_sets
        .get("Extent", "ToDistance");
    assert_near([to.unwrap().value.as_number().unwrap()], [0.05], 1e-9);
}

#[test]
fn products_with_one_global_id_each_get_their_own_span() {
    let text = yard().text();
    let id = |name| {
        text.lines()
            .find(|it| it.contains(name))
            .unwrap()
            .split('\'')
            .nth(1)
            .unwrap()
    };
    let old = text.replace(id("'Shed'"), id("'Wall'"));
    let new = settled(&with_set(), &old);
    assert_no_new_error(&old, &new);
    let model = read(&new).model;
    assert_span(&model, "Wall", 0, [30.0, 50.0]);
    assert_span(&model, "Shed", 0, [10.0, 40.0]);
}

#[test]
fn a_set_has_the_row() {
    let old = yard().text();
    let new = settled(&with_set(), &old);
    assert_only_added(&old, &new);
    assert_no_new_error(&old, &new);
    let sets = read(&new).model.located_elements.remove(0).property_sets;
    let value = |name| &sets.get("Extent", name).unwrap().value;
    let names = [
        "Station",
        "ToStation",
        "MinOffsetRight",
        "MaxOffsetRight",
        "MinZ",
        "MaxZ",
    ];
    let numbers = names.map(|name| value(name).as_number().unwrap());
    assert_near(numbers, [30.0, 50.0, 2.0, 4.0, 20.0, 22.0], 1e-9);
    assert_eq!(value("Alignment").as_text(), Some("Line"));
    assert_eq!(value("Stations").as_text(), Some("0+030.000 to 0+050.000"));
}

#[test]
fn a_set_takes_no_name_of_the_standard_or_of_the_product() {
    let mut ifc = yard();
    let wall = beside(&mut ifc, "Other", 0.0, 1.0);
    let property = ifc.add("IFCPROPERTYSINGLEVALUE('Owner',$,IFCLABEL('Us'),$)");
    ifc.properties(&wall, "Asset", &property);
    for (name, code) in [
        ("pset_Reach", "bad-argument"),
        (" ", "bad-argument"),
        ("Asset", "would-lose"),
    ] {
        let options = RecordOptions::default().with_property_set(name);
        let error = options.record_from(ifc.text().as_bytes(), "test", Vec::new());
        assert_eq!(error.unwrap_err().code(), code, "{name}");
    }
}

#[test]
fn only_the_chosen_products_are_recorded() {
    let mut ifc = yard();
    let placement = ifc.local("$", "97.,245.,58.", "1.,0.,0.");
    ifc.product("IFCSIGN", "Sign", &placement);
    let proxies = ExtentsOptions::default().with_classes(["IfcBuildingElementProxy"]);
    let options = RecordOptions::default()
        .with_extents(proxies)
        .with_between(44.0, 60.0);
    let model = read(settled(&options, &ifc.text())).model;
    assert_eq!(model.located_elements.len(), 1);
    assert_span(&model, "Wall", 0, [30.0, 50.0]);
}

#[test]
fn the_model_of_a_recorded_file_can_be_edited_and_merged() {
    let base = settled(&with_set(), &sample("halt.ifc"));
    assert_no_new_error(&sample("halt.ifc"), &base);
    let mut model = read(&base).model;
    assert_eq!(merged(&model, &base), base);

    let mut elements = model.located_elements.iter_mut();
    let signal = elements.find(|it| it.ifc_class() == "IfcSignal").unwrap();
    signal.name = Some("Renamed".into());
    signal.locations[0] = Location::At(DistanceExpression::absolute(77.0).offset(3.0, 0.0));
    let moved = merged(&model, &base);
    assert_same(&read(&moved).model, &model, 1e-6);
    let (_, again) = record_with(&with_set(), &moved);
    assert_eq!((again.added, again.updated), (0, 1));
}

#[test]
fn a_merge_removes_a_product_with_its_referents_and_moves_no_shape() {
    let base = recorded(&yard().text());
    let mut model = read(&base).model;
    model.located_elements.remove(1);
    let ends = [31.0, 49.0].map(DistanceExpression::absolute);
    model.located_elements[0].locations = vec![Location::FromTo(ends[0], ends[1])];
    let new = merged(&model, &base);
    assert!(!new.contains("Shed") && new.contains("'Wall',$,$,#10,"));
    assert_span(&read(&new).model, "Wall", 0, [31.0, 49.0]);
}

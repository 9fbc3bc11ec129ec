//! What a later run does with the records of an earlier one.

use chainage::RecordOptions;

use super::scene::*;
use crate::support::common::{assert_near, edited, read, warnings};

/// The wall reaches to 90 instead of 50.
fn lengthened(text: &str) -> String {
    text.replace(",250.0,", ",290.0,")
}

fn count(text: &str, entity: &str) -> usize {
    text.matches(&format!("={entity}(")).count()
}

#[test]
fn a_changed_shape_has_its_record_changed_and_no_other() {
    let first = settled(&with_set(), &yard().text());
    let (second, counts) = record_with(&RecordOptions::default(), &lengthened(&first));
    assert_eq!((counts.added, counts.updated, counts.unchanged), (0, 1, 1));
    assert_eq!(second.lines().count(), first.lines().count());
    assert_eq!(recorded(&second), second);
    assert_no_new_error(&yard().text(), &second);
    let shed = |text: &str| -> Vec<String> {
        text.lines()
            .filter(|it| it.contains("'Shed"))
            .map(String::from)
            .collect()
    };
    assert_eq!(shed(&second), shed(&first));
    let model = read(&second).model;
    assert_span(&model, "Wall", 0, [30.0, 90.0]);
    let to = model.located_elements[0]
        .property_sets
        .get("Extent", "ToDistance");
    assert_near([to.unwrap().value.as_number().unwrap()], [90.0], 1e-9);
}

#[test]
fn the_record_of_a_product_that_has_gone_is_removed() {
    let first = settled(&with_set(), &yard().text());
    let (second, counts) = record_with(&with_set(), &without(&first, "'Wall',"));
    assert_eq!(
        (counts.updated, counts.unchanged, counts.removed),
        (0, 1, 1)
    );
    let fresh = settled(&with_set(), &without(&yard().text(), "'Wall',"));
    assert_eq!(second.lines().count(), fresh.lines().count());
    assert_only_added(&without(&yard().text(), "'Wall',"), &second);
    assert_eq!(read(&second).model, read(&fresh).model);
}

#[test]
fn a_product_that_is_not_chosen_keeps_its_record() {
    let first = lengthened(&settled(&with_set(), &yard().text()));
    assert_eq!(settled(&with_set().with_between(0.0, 20.0), &first), first);
}

#[test]
fn a_new_product_joins_the_nest() {
    let first = settled(
        &RecordOptions::default().with_between(45.0, 50.0),
        &yard().text(),
    );
    let (second, counts) = record_with(&RecordOptions::default(), &first);
    assert_eq!((counts.added, counts.unchanged), (1, 1));
    assert_eq!(count(&second, "IFCRELNESTS"), count(&first, "IFCRELNESTS"));
    assert_span(&read(&second).model, "Shed", 0, [10.0, 40.0]);
}

#[test]
fn new_stations_reach_the_referents() {
    let mut ifc = yard();
    let start = ifc.station("Start", 0.0, &[("Station", "IFCLENGTHMEASURE(1000.)")]);
    ifc.nest("#34", &start);
    let restationed = edited(&recorded(&ifc.text()), "MEASURE(1000.)", "MEASURE(2000.)");
    assert_eq!(warnings(&read(&restationed)), warnings(&read(ifc.text())));
    let second = recorded(&restationed);
    assert!(
        second.contains("IFCLENGTHMEASURE(2030.") && !second.contains("IFCLENGTHMEASURE(1030.")
    );
}

#[test]
fn a_referent_that_somebody_uses_stays_where_it_is() {
    let first = recorded(&yard().text());
    let end = reference(&first, "'Wall to'");
    let used = extended(
        &first,
        &format!(
            "#900=IFCSIGN('0000000000000000000900',$,'Sign',$,$,$,$,$,$);\n\
             #901=IFCRELPOSITIONS('0000000000000000000901',$,$,$,{end},(#900));"
        ),
    );
    let model = read(recorded(&lengthened(&used))).model;
    assert_span(&model, "Wall", 0, [30.0, 90.0]);
    assert_near([locations(&model, "Sign")[0].0], [50.0], 1e-6);
}

#[test]
fn a_span_that_has_lost_an_end_is_written_anew() {
    let first = recorded(&yard().text());
    let link = format!("'End',$,{},", reference(&first, "'Wall to'"));
    let second = recorded(&without(&first, &link));
    assert_eq!(second.lines().count(), first.lines().count());
    assert_span(&read(&second).model, "Wall", 0, [30.0, 50.0]);
}

#[test]
fn a_set_keeps_what_has_been_added_to_it_and_takes_a_new_name() {
    let first = settled(&with_set(), &yard().text());
    let noted = edited(&first, "by chainage',(", "by chainage',(#900,");
    let noted = extended(
        &noted,
        "#900=IFCPROPERTYSINGLEVALUE('Note',$,IFCLABEL('Seen'),$);",
    );
    let options = RecordOptions::default().with_property_set("Reach");
    let model = read(settled(&options, &lengthened(&noted))).model;
    let sets = &model.located_elements[0].property_sets;
    assert!(sets.get("Reach", "Note").is_some() && sets.get("Extent", "Station").is_none());
}

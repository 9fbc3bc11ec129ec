//! Extents that become locations while a file is read.

use chainage::{ExtentsOptions, Reading};

use super::along::{building, line};
use super::scene::*;
use crate::support::common::{assert_same, read, sample};

fn located(options: &ExtentsOptions, text: &str) -> Reading {
    options.read_located_from(text.as_bytes(), "test").unwrap()
}

#[test]
fn the_model_is_that_of_the_recorded_file() {
    for text in [yard().text(), sample("halt.ifc")] {
        let reading = located(&ExtentsOptions::default(), &text);
        assert_same(&reading.model, &read(recorded(&text)).model, 1e-6);
    }
}

#[test]
fn products_of_any_edition_come_with_their_properties() {
    for schema in ["IFC2X3", "IFC4", "IFC4X3_ADD2"] {
        let mut ifc = building(schema);
        let shed = beside(&mut ifc, "Shed", 10.0, 40.0);
        let property = ifc.add("IFCPROPERTYSINGLEVALUE('Owner',$,IFCLABEL('Us'),$)");
        ifc.properties(&shed, "Asset", &property);
        let reading = located(&ExtentsOptions::default().with_along(line()), &ifc.text());
        assert_span(&reading.model, "Shed", 0, [10.0, 40.0]);
        let last = reading.model.located_elements.last().unwrap();
        assert!(last.property_sets.get("Asset", "Owner").is_some());
        assert!(
            reading
                .report
                .left_out()
                .all(|(what, _)| !what.starts_with("products"))
        );
    }
}

#[test]
fn a_recorded_span_gives_way_to_the_measured_one() {
    let stale = recorded(&yard().text()).replace(",250.0,", ",290.0,");
    let model = located(&ExtentsOptions::default(), &stale).model;
    assert_span(&model, "Wall", 0, [30.0, 90.0]);
    assert_eq!(model.located_elements.len(), 2);
}

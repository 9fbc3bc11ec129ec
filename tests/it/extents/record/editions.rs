//! Files of the older editions.

use super::along::{along, building, line};
use super::scene::*;
use crate::support::common::read;
use crate::support::step_text::Ifc;

#[test]
fn an_edition_with_no_negative_distance_gets_an_offset_instead() {
    let mut ifc = Ifc::straight().labelled("IFC4X3_ADD1");
    beside(&mut ifc, "Early", -25.0, 30.0);
    let new = recorded(&ifc.text());
    assert!(
        new.contains("IFCNONNEGATIVELENGTHMEASURE(0.)")
            && !new.contains("NONNEGATIVELENGTHMEASURE(-")
    );
    assert_span(&read(&new).model, "Early", 0, [-25.0, 30.0]);
}

#[test]
fn an_edition_without_spans_is_refused_unless_a_set_is_asked_for() {
    for schema in ["IFC2X3", "IFC4", "IFC4X3_RC3"] {
        let old = building(schema).text();
        let error = along(line()).record_from(old.as_bytes(), "test", Vec::new());
        assert_eq!(error.unwrap_err().code(), "unsupported");

        let new = settled(&along(line()).with_property_set("Extent"), &old);
        assert_only_added(&old, &new);
        assert!(
            new.contains("'ToStation',$,IFCLENGTHMEASURE(1050.)"),
            "{new}"
        );
        assert!(!new.contains("IFCREFERENT") && !new.contains("IFCALIGNMENT"));
    }
}

#[test]
fn a_set_in_ifc2x3_has_the_owner_history_of_its_product() {
    let mut ifc = building("IFC2X3");
    let history = ifc.add("IFCOWNERHISTORY($,$,$,.ADDED.,$,$,$,0)");
    ifc.edit("$,'Wall'", &format!("{history},'Wall'"));
    let new = settled(&along(line()).with_property_set("Extent"), &ifc.text());
    assert_eq!(new.matches(&format!("',{history},")).count(), 3);
}

//! An older edition gets the rules that it shares with the newest, and no others.

use super::notation::{NEWEST, messages};

fn is_broken(edition: &str, code: &str, records: &str) -> bool {
    !messages(edition, code, records).is_empty()
}

#[test]
fn a_shared_rule_applies_from_ifc4_on() {
    let (code, records) = ("IfcVector.MagGreaterOrEqualZero", "IfcVector Magnitude=-1.");
    for edition in ["IFC4", "IFC4X1", "IFC4X3_RC4", "IFC4X3_ADD1"] {
        assert!(is_broken(edition, code, records), "{edition}");
    }
    assert!(!is_broken("IFC2X3", code, records));
}

#[test]
fn a_new_rule_does_not_apply_to_older_editions() {
    let code = "IfcFeatureElement.NotContained";
    let records = "IfcOpeningElement + IfcRelContainedInSpatialStructure RelatedElements=(@0)";
    assert!(is_broken("IFC4X3", code, records));
    assert!(!is_broken("IFC4", code, records));
}

#[test]
fn a_spiral_has_a_dimension_only_in_the_newest_edition() {
    let code = "IfcOffsetCurve3D.DimIs2D";
    let records = "IfcOffsetCurve3D BasisCurve=@1 + IfcClothoid Position=@2 \
        + IfcAxis2Placement2D Location=@3 + IfcCartesianPoint Coordinates=(0.,0.)";
    assert!(is_broken(NEWEST, code, records));
    assert!(!is_broken("IFC4X3_ADD1", code, records));
}

#[test]
fn an_older_edition_says_nothing_of_a_newer_type_of_shape() {
    let code = "IfcShapeRepresentation.CorrectItemsForType";
    let shape =
        |kind| format!("IfcShapeRepresentation RepresentationType='{kind}' Items=(@1) + IfcLine");
    assert!(is_broken("IFC4X3", code, &shape("Segment")));
    assert!(!is_broken("IFC4", code, &shape("Segment")));
    assert!(is_broken("IFC4", code, &shape("Brep")));
}

#[test]
fn the_bounds_of_inverse_attributes_are_the_editions_own() {
    assert!(is_broken("IFC2X3", "inverse-bounds", "IfcLocalPlacement"));
    assert!(!is_broken("IFC4", "inverse-bounds", "IfcLocalPlacement"));
    assert!(!is_broken("IFC4X2", "inverse-bounds", "IfcPolyline"));
}

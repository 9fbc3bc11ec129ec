//! What the findings say, the rules on a file as a whole, and what is left undecided.

use chainage::{CheckLevel, CheckOptions, Finding};

use super::notation::{NEWEST, messages, schema_findings};
use crate::check::support::{IfcText, SIGNAL};

/// The codes of the findings in a file of `records`, in the order of the alphabet.
fn codes(records: &[&str]) -> Vec<&'static str> {
    let findings = schema_findings(NEWEST, records.iter().map(ToString::to_string));
    let mut codes: Vec<_> = findings.iter().map(Finding::rule).collect();
    codes.sort_unstable();
    codes
}

#[test]
fn a_message_has_the_offending_values() {
    for (code, records, message) in [
        (
            "IfcPositiveLengthMeasure.WR1",
            "IfcCircle Radius=-2.5",
            "Radius of IfcCircle has -2.5, which must be greater than 0",
        ),
        (
            "IfcIShapeProfileDef.ValidFlangeThickness",
            "IfcIShapeProfileDef OverallDepth=300. FlangeThickness=190.",
            "this IfcIShapeProfileDef has FlangeThickness = 190, which must be less than \
             OverallDepth / 2 = 150",
        ),
        (
            "IfcAxis2Placement3D.LocationIs3D",
            "IfcAxis2Placement3D Location=@1 + IfcCartesianPoint Coordinates=(0.,0.)",
            "this IfcAxis2Placement3D has the 2D #2 (IfcCartesianPoint) in Location, which must \
             be 3D",
        ),
        (
            "inverse-bounds",
            "IfcRail + IfcRelNests RelatedObjects=(@0) + IfcRelNests RelatedObjects=(@0)",
            "this IfcRail is in RelatedObjects of #2 (IfcRelNests) and #3 (IfcRelNests), but Nests \
             takes at most 1",
        ),
        (
            "IfcSingleProjectInstance",
            "IfcProject + IfcProjectLibrary + IfcProject",
            "this IfcProject is not the only project: #1 is one too",
        ),
    ] {
        assert_eq!(messages(NEWEST, code, records), [message]);
    }
}

#[test]
fn unique_values_may_not_repeat() {
    let records = "IfcPropertyEnumeration Name='a' + IfcPropertyEnumeration Name='A' \
        + IfcPropertyEnumeration Name='a' \
        + IfcApplication Version='1' ApplicationFullName='x' ApplicationIdentifier='a' \
        + IfcApplication Version='2' ApplicationFullName='x' ApplicationIdentifier='a' \
        + IfcApplication Version='2' ApplicationFullName='x' + IfcApplication Version='2'";
    assert_eq!(
        messages(NEWEST, "duplicate-value", records),
        [
            "this IfcPropertyEnumeration has the same Name as #1: 'a'",
            "this IfcApplication has the same ApplicationIdentifier as #4: 'a'",
            "this IfcApplication has the same ApplicationFullName and Version as #5: 'x' and '2'",
        ]
    );
}

#[test]
fn a_repeated_global_id_is_reported_once() {
    let group = "IFCGROUP('0000000000000000000001',$,$,$,$)";
    assert_eq!(codes(&[group, group]), ["duplicate-global-id"]);
}

#[test]
fn contexts_share_one_coordinate_system() {
    let breaches = |precision: &str, origin: &str, along: &str| {
        let records = format!(
            "IfcGeometricRepresentationContext Precision=0.001 WorldCoordinateSystem=@2 \
             + IfcGeometricRepresentationContext Precision={precision} WorldCoordinateSystem=@3 \
             + IfcAxis2Placement3D Location=@4 + IfcAxis2Placement2D Location=@5 RefDirection=@6 \
             + IfcCartesianPoint Coordinates=(0.,0.,0.) + IfcCartesianPoint Coordinates={origin} \
             + IfcDirection DirectionRatios={along}"
        );
        messages(NEWEST, "IfcRepresentationContextSameWCS", &records).len()
    };
    assert_eq!(breaches("0.001", "(0.0009,0.)", "(5.,0.)"), 0);
    assert_eq!(breaches("0.001", "(0.0011,0.)", "(5.,0.)"), 1);
    assert_eq!(breaches("0.001", "(0.,0.)", "(5.,0.1)"), 1);
    assert_eq!(breaches("0.002", "(0.,0.)", "(5.,0.)"), 1);
}

#[test]
fn a_missing_or_broken_instance_is_not_blamed_on_those_that_refer_to_it() {
    let placement = "IFCAXIS2PLACEMENT3D(#2,$,$)";
    assert_eq!(codes(&[placement]), ["dangling-reference"]);
    assert_eq!(
        codes(&[placement, "IFCCARTESIANPOINT((0.,0.)"]),
        ["broken-record"]
    );
    assert_eq!(codes(&[placement, "IFCSPOT((0.,0.))"]), ["unknown-entity"]);
}

#[test]
fn an_unreadable_owner_leaves_no_orphan() {
    let layer = "IFCMATERIALLAYER($,1.,$,$,$,$,$)";
    assert_eq!(codes(&[layer]), ["inverse-bounds"]);
    assert_eq!(codes(&[layer, "IFCLAYERS((#1),$,$)"]), ["unknown-entity"]);
    assert_eq!(
        codes(&[layer, "IFCMATERIALLAYERSET($,(#1),$,$)"]),
        ["attribute-count"]
    );
}

#[test]
fn a_short_record_is_judged_if_its_values_fit_their_places() {
    let short = ["IfcVector.MagGreaterOrEqualZero", "attribute-count"];
    let direction = "IFCDIRECTION((1.,0.))";
    assert_eq!(codes(&[direction, "IFCVECTOR(#1,-1.,$)"]), short);
    assert_eq!(codes(&[direction, "IFCVECTOR('a',-1.,#1)"]), short[1..]);
    assert_eq!(
        codes(&["IFCPERSON($,$)"]),
        ["IfcPerson.IdentifiablePerson", short[1]]
    );
}

#[test]
fn a_rule_can_be_ignored_and_belongs_to_the_schema_level() {
    let file = IfcText::railway()
        .set(SIGNAL, 4, "$")
        .set(SIGNAL, 8, ".USERDEFINED.");
    let codes = |options: CheckOptions| {
        let findings = options.check_from(file.0.as_bytes(), "test").unwrap();
        findings.iter().map(Finding::rule).collect::<Vec<_>>()
    };
    let schema = CheckOptions::default().with_level(CheckLevel::Schema);
    assert_eq!(codes(schema.clone()), ["IfcSignal.CorrectPredefinedType"]);
    assert!(
        codes(
            schema
                .clone()
                .with_ignore(["ifcsignal.correctpredefinedtype"])
        )
        .is_empty()
    );
    assert!(codes(schema.with_level(CheckLevel::Syntax)).is_empty());
}

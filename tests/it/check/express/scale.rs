//! Long chains, cycles, and large records that many instances share.

use std::iter::repeat_n;

use super::notation::{NEWEST, schema_findings};

/// Enough to overflow a test thread's stack by recursion, and to stall anything quadratic.
const MANY: usize = 20_000;

/// How often the rule `code` is broken in a file of `records`, which are numbered from 1.
fn count(code: &str, records: Vec<String>) -> usize {
    let findings = schema_findings(NEWEST, records.into_iter());
    let of_rule = findings.iter().filter(|finding| finding.rule() == code);
    of_rule.map(|finding| 1 + finding.repeats()).sum()
}

fn references(numbers: impl Iterator<Item = usize>) -> String {
    let names: Vec<_> = numbers.map(|number| format!("#{number}")).collect();
    names.join(",")
}

/// A 2D profile on a chain of trimmed curves, of which the last is `end`.
fn trimmed_chain(end: &str) -> Vec<String> {
    let mut records = vec!["IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#2)".to_owned()];
    records.extend((3..MANY).map(|next| format!("IFCTRIMMEDCURVE(#{next},$,$,$,$)")));
    records.push(end.into());
    records
}

#[test]
fn a_dimension_comes_from_the_end_of_a_long_chain_but_not_from_a_cycle() {
    let code = "IfcArbitraryClosedProfileDef.WR1";
    assert_eq!(count(code, trimmed_chain("IFCOFFSETCURVE3D($,$,$,$)")), 1);
    assert_eq!(
        count(code, trimmed_chain("IFCTRIMMEDCURVE(#777,$,$,$,$)")),
        0
    );
}

#[test]
fn surfaces_come_from_the_end_of_a_long_chain_but_not_from_a_cycle() {
    let breaches = |end: &str| {
        let link = |level: usize| {
            let (segment, parent) = (2 * level + 2, 2 * level + 3);
            [
                format!("IFCCOMPOSITECURVEONSURFACE((#{segment},#{segment}),.F.)"),
                format!("IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,#{parent})"),
            ]
        };
        let records = (0..MANY / 2).flat_map(link).chain([end.into()]);
        count("IfcCompositeCurveOnSurface.SameSurface", records.collect())
    };
    assert_eq!(breaches("IFCPOLYLINE($)"), MANY / 2);
    assert_eq!(breaches("IFCCOMPOSITECURVEONSURFACE((#2),.F.)"), 0);
}

#[test]
fn many_products_share_a_long_list_of_shapes() {
    let list = references(repeat_n(2, MANY).chain([3]));
    let mut records = vec![
        format!("IFCPRODUCTDEFINITIONSHAPE($,$,({list}))"),
        "IFCTOPOLOGYREPRESENTATION($,$,$,$)".into(),
        "IFCSHAPEREPRESENTATION($,$,$,$)".into(),
    ];
    records.extend(repeat_n("IFCANNOTATION($,$,$,$,$,$,#1,$)".into(), MANY));
    assert_eq!(
        count("IfcProduct.PlacementForShapeRepresentation", records),
        MANY
    );
}

#[test]
fn many_properties_share_a_long_enumeration() {
    let values: Vec<_> = (0..MANY).map(|n| format!("IFCINTEGER({n})")).collect();
    let mut records = vec![format!(
        "IFCPROPERTYENUMERATION('a',({}),$)",
        values.join(",")
    )];
    let property = |n| format!("IFCPROPERTYENUMERATEDVALUE('a',$,(IFCINTEGER({n})),#1)");
    records.extend((7..MANY + 7).map(property));
    assert_eq!(count("IfcPropertyEnumeratedValue.WR21", records), 7);
}

#[test]
fn many_objects_share_many_property_sets() {
    let assign = |objects: &str, sets: String| {
        format!(
            "IFCRELDEFINESBYPROPERTIES($,$,$,$,({objects}),IFCPROPERTYSETDEFINITIONSET(({sets})))"
        )
    };
    let set = |name: usize| format!("IFCPROPERTYSET($,$,'{name}',$,$)");
    // The last set is a namesake of the first.
    let mut records: Vec<_> = (1..MANY).chain([1]).map(set).collect();
    records.extend(repeat_n("IFCGROUP($,$,$,$,$)".into(), MANY));
    let (all, few) = (
        references(MANY + 1..=2 * MANY),
        references(MANY + 1..=MANY + 3),
    );
    records.push(assign(&all, references(1..=MANY / 2)));
    records.push(assign(&all, references(MANY / 2..MANY)));
    records.push(assign(&few, references(MANY - 500..=MANY)));
    records.push(assign(&format!("#{}", 2 * MANY), format!("#{MANY}")));
    assert_eq!(count("IfcObject.UniquePropertySetNames", records), 4);
}

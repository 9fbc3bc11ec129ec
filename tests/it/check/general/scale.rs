//! Inputs that would overflow a recursion, or never end with a comparison of every pair.

use std::fmt::Write;

use super::scenario::{rule, shown};
use super::wires::indexed;

const MANY: usize = 20_000;

#[test]
fn a_long_circle_of_groups_is_one_finding() {
    let mut records = String::new();
    for step in 0..MANY {
        let [group, next] = [step, (step + 1) % MANY].map(|step| 100 + 2 * step);
        let link = group + 1;
        write!(
            records,
            "#{group}=IFCGROUP(@,$,$,$,$);\
             #{link}=IFCRELASSIGNSTOGROUP(@,$,$,$,(#{next}),$,#{group});"
        )
        .unwrap();
    }
    let found = rule("GRP001").found(&records);
    assert_eq!(found.len(), 1);
    assert!(found[0].message().contains("through 19999 groups"));
}

#[test]
fn a_long_chain_of_resources_is_used_to_its_end() {
    let mut records = shown("#30=IFCBOOLEANRESULT(.UNION.,#100,#9);");
    for id in 100..100 + MANY {
        write!(records, "#{id}=IFCBOOLEANRESULT(.UNION.,#{},#9);", id + 1).unwrap();
    }
    write!(records, "#{}=IFCBLOCK(#4,1.,1.,1.);", 100 + MANY).unwrap();
    rule("IFC106").passes(&records);
}

#[test]
fn a_comb_of_long_oblique_teeth_does_not_meet_itself() {
    let tooth = |step: usize| {
        let along = step as f64;
        [[along, 0.0], [along + 50_000.0, 50_000.0]]
    };
    let mut corners: Vec<[f64; 2]> = (0..MANY / 2).flat_map(tooth).collect();
    corners.extend([[70_000.0, -1.0], [0.0, -1.0], [0.0, 0.0]]);
    let profile = "#40=IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#30);";
    rule("SWE001").passes(&(indexed(&corners, "$") + profile));
}

#[test]
fn a_composite_curve_in_itself_is_left_alone() {
    rule("SWE001").passes(
        "#40=IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#30);#30=IFCCOMPOSITECURVE((#31,#31),.F.);\
         #31=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,#30);",
    );
}

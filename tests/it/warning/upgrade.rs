//! Upgrading a whole file of an older edition.

use chainage::UpgradeOptions;

use super::inputs::{
    Written, assert_in_plan, assert_is_the_straight, ifc_with_plan, point, point_on,
};
use super::twins::{Twins, cases};
use crate::ifc::upgrade::outcome::record;
use crate::support::common::read;
use crate::support::step_text::Ifc;

cases! {
    alignment_moved, empty_segment, curve_not_measured, section_moved, placement_lost,
    still_invalid, precision_refined, class_succeeded,
}

fn upgrade(old: Ifc) -> Written {
    let text = old.text();
    Written::by(|out| UpgradeOptions::default().upgrade_from(text.as_bytes(), "test", out))
}

/// Gives a slab the shape `solid`.
fn add_slab(ifc: &mut Ifc, placement: &str, solid: &str) {
    let body = ifc.add(&format!(
        "IFCSHAPEREPRESENTATION(#5,'Body','SolidModel',({solid}))"
    ));
    let shape = ifc.add(&format!("IFCPRODUCTDEFINITIONSHAPE($,$,({body}))"));
    ifc.rooted("IFCSLAB", &format!("'Slab',$,$,{placement},{shape},$,$"));
}

/// Upgrades a slab along `curve`. `end` is the distance and the three offsets of its last section.
fn upgrade_slab(mut ifc: Ifc, curve: &str, end: &str) -> Written {
    let section = ifc.add("IFCRECTANGLEPROFILEDEF(.AREA.,$,$,3.,0.4)");
    let start = ifc.add("IFCDISTANCEEXPRESSION(0.,$,$,$,.T.)");
    let end = ifc.add(&format!("IFCDISTANCEEXPRESSION({end},.T.)"));
    let solid = ifc.add(&format!(
        "IFCSECTIONEDSOLIDHORIZONTAL({curve},({section},{section}),({start},{end}),.F.)"
    ));
    add_slab(&mut ifc, "#10", &solid);
    upgrade(ifc)
}

#[track_caller]
fn assert_has(upgraded: &Written, text: &str) {
    assert!(
        upgraded.text.contains(text),
        "{text} is not in {}",
        upgraded.text
    );
}

fn alignment_moved() -> Twins<Written> {
    // A wire runs plumb above a sag, in which the gradient goes from 0 to 4 %.
    let old = Twins::new("0.", "5.").map(|height| {
        let mut ifc = Ifc::older_straight();
        ifc.edit(
            "LINE($,$,$,0.,400.,10.,0.75)",
            "PARABOLICARC($,$,$,0.,400.,10.,0.,10000.,.F.)",
        );
        let offset = ifc.add(&format!("IFCDISTANCEEXPRESSION(0.,3.,{height},$,.T.)"));
        let curve = ifc.add(&format!("IFCOFFSETCURVEBYDISTANCES(#31,({offset}),$)"));
        ifc.rooted("IFCALIGNMENT", &format!("'Wire',$,$,#10,$,{curve},$"));
        ifc
    });
    let before = read(old.flawed.text()).model;
    let twins = old.map(upgrade);
    let after = twins.flawed.model();
    let [a, b] = [&before, &after].map(|model| point_on(model, "Wire", 300.0));
    // No point slides further than the offset times the change of gradient.
    let moved = (a.y - b.y).hypot(a.z.unwrap() - b.z.unwrap());
    assert!(moved > 1e-4 && moved <= 5.0 * 0.04, "{moved}");
    twins
}

fn empty_segment() -> Twins<Written> {
    let first = ["0.,0.", "0.,0.,0.,100.", "LINE"];
    let empty = ["100.,0.", "0.,0.,0.,0.", "LINE"];
    let second = ["100.,0.", "0.,0.,0.,100.", "LINE"];
    let closing = ["200.,0.", "0.,0.,0.,0.", "LINE"];
    let twins = Twins::new(
        vec![first, second, closing],
        vec![first, empty, second, closing],
    )
    .map(|segments| upgrade(ifc_with_plan(&segments).labelled("IFC4X3_RC4")));
    let text = &twins.flawed.text;
    assert_eq!(text.matches("IFCALIGNMENTSEGMENT(").count(), 4);
    // The layout is #101.
    let (_, nested) = text.split_once(",#101,(").unwrap();
    let (nested, _) = nested.split_once(')').unwrap();
    assert_eq!(nested.split(',').count(), 3);
    assert_in_plan(point(&twins.flawed.model(), 150.0), [150.0, 0.0]);
    twins
}

fn curve_not_measured() -> Twins<Written> {
    let mut ifc = Ifc::older_straight();
    let end = ifc.point("100.,0.,0.");
    let spline = ifc.add(&format!(
        "IFCBSPLINECURVEWITHKNOTS(1,(#1,{end}),.UNSPECIFIED.,.F.,.F.,(2,2),(0.,1.),.UNSPECIFIED.)"
    ));
    let twins =
        Twins::new("#31", &spline).map(|curve| upgrade_slab(ifc.clone(), curve, "80.,4.,1.,$"));
    assert_has(
        &twins.flawed,
        &format!("(IFCLENGTHMEASURE(80.),4.,1.,$,{spline})"),
    );
    twins
}

fn section_moved() -> Twins<Written> {
    let mut level = Ifc::older_straight();
    level.edit("10.,0.75)", "10.,0.)");
    let twins =
        Twins::new("390.,$,$,5.", "400.,$,$,5.").map(|end| upgrade_slab(level.clone(), "#31", end));
    assert_has(
        &twins.sound,
        "IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE(395.),",
    );
    assert_has(
        &twins.flawed,
        "IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE(400.),",
    );
    twins
}

fn placement_lost() -> Twins<Written> {
    let twins = Twins::new("#4", "#99").map(|axes| {
        let mut ifc = Ifc::older_straight();
        let placement = ifc.add(&format!("IFCLOCALPLACEMENT($,{axes})"));
        let block = ifc.add("IFCBLOCK(#4,1.,1.,1.)");
        add_slab(&mut ifc, &placement, &block);
        upgrade(ifc)
    });
    assert_has(&twins.flawed, "'Slab',$,$,$,$,");
    assert!(!twins.flawed.text.contains("IFCBLOCK"));
    twins
}

#[test]
fn a_broken_record_is_copied_as_it_is() {
    let twins = Twins::new("0.7", "0.7 grey").map(|red| {
        let mut ifc = Ifc::older_straight();
        ifc.add(&format!("IFCCOLOURRGB($,{red},0.7,0.7)"));
        upgrade(ifc)
    });
    twins.assert_raises("broken-record");
    assert_has(&twins.flawed, "IFCCOLOURRGB($,0.7 grey,0.7,0.7);");
    assert_is_the_straight(&twins.flawed.model());
}

fn still_invalid() -> Twins<Written> {
    let old = Twins::by_change(Ifc::older_straight(), |ifc| {
        ifc.edit("000000000000000000000a", "000000000000000000000Y");
    });
    old.map(upgrade)
}

fn precision_refined() -> Twins<Written> {
    let old = Twins::by_change(Ifc::older_straight(), |ifc| ifc.edit("3,1.E-5", "3,2."));
    let twins = old.map(upgrade);
    let context = record(&twins.flawed.text, 5);
    assert_eq!(context.split(',').nth(3).unwrap().parse(), Ok(1e-5));
    twins
}

fn class_succeeded() -> Twins<Written> {
    let twins = Twins::new("IFCWALL", "IFCWALLSTANDARDCASE").map(|entity| {
        let mut ifc = Ifc::older_straight();
        ifc.rooted(entity, "'Wall',$,$,#10,$,'W1',.PARAPET.");
        upgrade(ifc)
    });
    assert_eq!(
        record(&twins.flawed.text, 100),
        record(&twins.sound.text, 100)
    );
    twins
}

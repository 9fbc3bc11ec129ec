//! What is sound raises no finding, and one fault raises no more findings than it must.

use chainage::{Format, HorizontalKind, Model};

use super::support::{CANT, HORIZONTAL, IfcText, VERTICAL, changed, checked};
use crate::support::common::{read, sample, written};

#[track_caller]
fn assert_passes(file: impl AsRef<[u8]>) {
    assert_eq!(
        checked(file)
            .iter()
            .map(ToString::to_string)
            .collect::<Vec<_>>(),
        [""; 0]
    );
}

#[test]
fn the_samples_pass_every_rule_in_both_formats() {
    assert_passes(sample("railway.ifc"));
    for name in ["railway.ifc", "road.ifc"] {
        assert_passes(written(&read(sample(name)).model, Format::Json));
    }
}

#[test]
fn the_road_lacks_only_a_reference_system() {
    let findings = checked(sample("road.ifc"));
    let rules: Vec<_> = findings.iter().map(|finding| finding.rule()).collect();
    assert_eq!(rules, ["GRF003"]);
}

#[test]
fn layouts_may_have_their_own_curves_as_shapes() {
    let file = IfcText::railway().shaped(HORIZONTAL, "Curve2D", "IFCCOMPOSITECURVE", 9000);
    let file = file.shaped(VERTICAL, "Curve3D", "IFCGRADIENTCURVE", 9002);
    assert_passes(
        file.shaped(CANT, "Curve3D", "IFCSEGMENTEDREFERENCECURVE", 9004)
            .0,
    );
}

#[test]
fn an_export_with_every_transition_two_profiles_and_a_placement_passes() {
    use HorizontalKind::*;
    let model = changed("railway.ifc", |model| {
        let line = &mut model.alignments[0];
        for kind in [Helmert, Cosine, Sine, Cubic, VienneseBend] {
            let plan = line.horizontal.as_mut().unwrap();
            plan.append(kind, 80.0, -2000.0)
                .unwrap()
                .append(CircularArc, 50.0, -2000.0)
                .unwrap();
            plan.append(kind, 80.0, 0.0)
                .unwrap()
                .append(Line, 30.0, 0.0)
                .unwrap();
        }
        line.other_verticals.extend(line.main_vertical.clone());
        line.placement.origin = [100.0, -50.0, 3.0];
        line.placement.orientation = chainage::Orientation::turned(0.3);
    });
    assert_passes(written(&model, Format::Ifc));
}

#[test]
fn an_export_of_any_family_of_alignments_passes_and_keeps_the_family() {
    let model = changed("railway.ifc", |model| {
        // A branch with its own plan, its variant in profile, and a child that adds nothing.
        for (name, parent, has_plan, has_profile) in [
            ("branch", 0, true, true),
            ("variant", 1, false, true),
            ("bare", 0, false, false),
        ] {
            let mut child = model.alignments[0].clone();
            (child.global_id, child.name) =
                (chainage::GlobalId::from_name(name), Some(name.into()));
            (child.parent, child.cant) = (Some(model.alignments[parent].global_id), None);
            child.horizontal.take_if(|_| !has_plan);
            child.main_vertical.take_if(|_| !has_profile);
            model.alignments.push(child);
        }
    });
    let file = written(&model, Format::Ifc);
    assert_passes(&file);
    let family = |model: &Model| -> Vec<_> {
        model
            .alignments
            .iter()
            .map(|line| (line.global_id, line.parent, line.main_vertical.is_some()))
            .collect()
    };
    assert_eq!(family(&read(&file).model), family(&model));
}

#[test]
fn a_wrong_sign_is_one_finding_and_not_three() {
    let model = changed("road.ifc", |model| {
        model.alignments[0].horizontal.as_mut().unwrap().segments[2].start_radius *= -1.0;
    });
    let findings = checked(written(&model, Format::Json));
    let rules: Vec<_> = findings.iter().map(|finding| finding.rule()).collect();
    assert_eq!(rules, ["radius-sign"]);
}

#[test]
fn a_parameter_that_is_a_length_elsewhere_is_one_in_the_last_segment_too() {
    // The curve ends in a clothoid that leaves an arc, so no next segment shows how its start is
    // meant.
    let model = changed("railway.ifc", |model| {
        let line = &mut model.alignments[0];
        line.horizontal.as_mut().unwrap().segments.truncate(8);
        (line.main_vertical, line.cant) = (None, None);
        model.located_elements.clear();
    });
    let file = IfcText(written(&model, Format::Ifc)).shorten("IFCCOMPOSITECURVE", 0);
    let file = file.swap("IFCLENGTHMEASURE(-120.)", "IFCPARAMETERVALUE(-120.)");
    let findings = checked(
        file.swap("IFCLENGTHMEASURE(-140.)", "IFCPARAMETERVALUE(-140.)")
            .0,
    );
    assert!(
        findings
            .iter()
            .all(|finding| finding.rule() != "curve-mismatch"),
        "{findings:#?}"
    );
}

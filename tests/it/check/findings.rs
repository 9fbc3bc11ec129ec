//! Which findings are listed and in what order, and that no broken file stops a check.

use chainage::{CheckLevel, CheckOptions, Severity};

use super::support::{IfcText, checked};
use crate::support::common::{Desk, sample};

#[test]
fn repeats_are_counted_and_hide_no_other_kind_on_any_number_of_threads() {
    let many: Vec<_> = (10_000..50_000)
        .map(|number| format!("#{number}=IfcDirection($);"))
        .collect();
    let (desk, file) = (
        Desk::new(),
        IfcText::railway()
            .add(&many.join("\n"))
            .add("#9000=IFCCARTESIANPOINT($);"),
    );
    let mut options = CheckOptions::default();
    (options.level, options.limit) = (CheckLevel::Schema, 2);
    let findings = options.check_from(file.0.as_bytes(), "test").unwrap();
    let found: Vec<_> = findings
        .iter()
        .map(|one| (one.rule(), one.instance().unwrap(), one.repeats()))
        .collect();
    let (case, unset) = ("lower-case", "required-attribute");
    let expected = [
        (case, 10_000, 0),
        (case, 10_001, 39_998),
        (unset, 10_000, 0),
        (unset, 10_001, 39_998),
        (unset, 9000, 0),
    ];
    assert_eq!(
        (&found[..], findings.count(Severity::Error)),
        (&expected[..], 80_001)
    );

    desk.write("many.ifc", file.0);
    assert_eq!(
        desk.run("check many.ifc --threads 1").out,
        desk.run("check many.ifc --threads 3").out
    );
}

#[test]
fn the_largest_gaps_come_first() {
    let file = IfcText::railway().set("VERTICALSEGMENT", 4, "212.51").set(
        "VERTICALSEGMENT($,$,3090.",
        4,
        "222.",
    );
    let findings = checked(file.0);
    let gap = findings
        .iter()
        .find(|finding| finding.rule() == "profile-gap")
        .unwrap();
    assert!(gap.message().contains("0.460 m"), "{gap}");
}

#[test]
fn a_check_survives_an_instance_of_any_entity_gone_or_referring_to_itself() {
    let text = sample("road.ifc");
    let mut entities = std::collections::HashSet::new();
    for line in text
        .lines()
        .filter(|line| line.starts_with('#') && entities.insert(line.split(['=', '(']).nth(1)))
    {
        let (name, record) = line.split_once('=').unwrap();
        let is_referred_to =
            text.contains(&format!("{name},")) || text.contains(&format!("{name})"));
        let findings = checked(text.replace(line, ""));
        assert_eq!(
            findings
                .iter()
                .any(|finding| finding.rule() == "dangling-reference"),
            is_referred_to,
            "{line}"
        );
        let onto_itself = |(at, part): (usize, &str)| match at {
            0 => part.into(),
            _ => format!(
                "{name}{}",
                part.trim_start_matches(|c: char| c.is_ascii_digit())
            ),
        };
        // Only a WHERE rule forbids a subcontext of a subcontext.
        if record.contains('#') && !record.contains("SUBCONTEXT") {
            let looped: String = record.split('#').enumerate().map(onto_itself).collect();
            assert!(
                !checked(text.replace(line, &format!("{name}={looped}"))).is_empty(),
                "{line}"
            );
        }
    }
}

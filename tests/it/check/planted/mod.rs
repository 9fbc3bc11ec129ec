//! Every rule fails a copy of a sample with one planted fault.

mod case;
mod geometry;
mod official;
mod placement;
mod schema;
mod syntax;

use std::collections::BTreeSet;

use chainage::{CheckProfile, Rule};

use super::support::checked;

#[test]
fn every_rule_finds_its_planted_fault() {
    let cases = [
        syntax::structure(),
        syntax::strings(),
        syntax::spelling_and_sections(),
        syntax::header(),
        schema::entities(),
        schema::values(),
        schema::lists_and_references(),
        official::nesting(),
        official::layouts(),
        official::shapes(),
        official::curves_and_positions(),
        placement::links(),
        geometry::agreement(),
        geometry::joints(),
        geometry::along(),
    ];
    let mut covered = BTreeSet::new();
    let mut failures = Vec::new();
    for (rule, file, words) in cases.concat() {
        let findings = checked(file);
        let of_rule: Vec<_> = findings.iter().filter(|one| one.rule() == rule).collect();
        if !of_rule
            .iter()
            .any(|one| one.message().contains(words) && one.line().is_some())
        {
            let others: Vec<_> = of_rule.iter().map(ToString::to_string).collect();
            failures.push(format!(
                "{rule} does not say '{words}' at a line, but {others:?}"
            ));
        }
        covered.insert(rule);
    }
    assert!(failures.is_empty(), "{failures:#?}");
    let planted_here = chainage::rules().filter(|rule| !has_cases_elsewhere(rule));
    assert_eq!(covered, planted_here.map(|rule| rule.code()).collect());
}

/// The schema's own rules have their cases in `express`, and buildingSMART's others in `general`.
fn has_cases_elsewhere(rule: &Rule) -> bool {
    rule.group() == "Schema rules"
        || (rule.group() == "buildingSMART" && !CheckProfile::Alignment.includes(rule))
}

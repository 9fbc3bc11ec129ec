//! Every rule of the generated table is applied, and is seen both to hold and to fail.

use std::collections::BTreeSet;

use chainage::{IfcSchema, Rule};

use super::notation::{CaseFile, NEWEST};

const TABLE: &str = include_str!("../../../../grammar/where_rules.txt");

/// The rules that need more than one instance's verdict have tests of their own in `findings`.
const ON_THE_WHOLE_FILE: [&str; 3] = [
    "IfcRepresentationContextSameWCS",
    "IfcSingleProjectInstance",
    "duplicate-value",
];

fn codes() -> BTreeSet<&'static str> {
    let own = chainage::rules().filter(|rule| rule.group() == "Schema rules");
    own.map(Rule::code).collect()
}

fn case_lines() -> impl Iterator<Item = &'static str> {
    let lines = include_str!("cases.txt").lines();
    lines.filter(|line| !line.is_empty() && !line.starts_with('#'))
}

/// The written cases, and one for each rule that the table gives the facts of.
fn cases() -> Vec<String> {
    let written = case_lines().filter(|line| !line.starts_with('@'));
    let patterned = TABLE.lines().filter_map(|line| {
        let fields: Vec<_> = line.split("; ").collect();
        let case = match fields.get(2)?.split(' ').collect::<Vec<_>>()[..] {
            ["named", kind, label] => format!("{kind}=.USERDEFINED. {label}={{'a'|$}}"),
            ["typed", entity] => format!(
                "+ IfcRelDefinesByType RelatedObjects=(@0) RelatingType=@2 \
                 + {{{entity}|IfcTaskType}}"
            ),
            _ => panic!("{line}"),
        };
        Some(format!("{} {case}", fields[0]))
    });
    written.map(String::from).chain(patterned).collect()
}

/// The code of a case, and its records with the first (0) or the second (1) of each choice.
fn variant(case: &str, choice: usize) -> (String, String) {
    let pieces = case.split(['{', '}']).enumerate();
    let text: String = pieces
        .map(|(at, piece)| piece.split('|').nth(at % 2 * choice).unwrap())
        .collect();
    let (code, records) = text.split_once(' ').unwrap();
    match records.starts_with("Ifc") {
        true => (code.into(), records.into()),
        false => (
            code.into(),
            format!("{} {records}", code.split('.').next().unwrap()),
        ),
    }
}

/// The cases for which it `is_reported` that the variant `choice` breaks their rule, or is not.
fn cases_where(choice: usize, is_reported: bool) -> Vec<String> {
    let mut file = CaseFile::new(NEWEST);
    for line in case_lines().filter_map(|line| line.strip_prefix('@')) {
        let (name, record) = line.split_once(' ').unwrap();
        file.share(name, record);
    }
    let mut cases = cases();
    let place = |case: &String| {
        let (code, records) = variant(case, choice);
        (code, Some(file.add(&records)))
    };
    let mut places = cases.iter().map(place).collect::<Vec<_>>().into_iter();
    let findings = file.findings();
    let found: BTreeSet<_> = (findings.iter())
        .map(|finding| (finding.rule().to_owned(), finding.instance()))
        .collect();
    cases.retain(|_| found.contains(&places.next().unwrap()) == is_reported);
    cases
}

#[test]
fn the_rules_are_those_of_the_table() {
    let listed: Vec<_> = TABLE
        .lines()
        .filter_map(|line| line.split(';').next())
        .collect();
    let owners = listed.iter().filter_map(|code| code.split('.').next());
    assert!(owners.is_sorted(), "a rule is found by its owner's name");
    let others = ["inverse-bounds", "duplicate-value"];
    assert_eq!(codes(), listed.into_iter().chain(others).collect());
}

#[test]
fn the_table_has_all_rules_of_the_schema() {
    let schema = IfcSchema::named(NEWEST).unwrap();
    let owners = TABLE
        .lines()
        .filter_map(|line| line.split(['.', ';']).next());
    let on_entities = owners
        .clone()
        .filter(|name| schema.find_entity(name).is_some());
    let on_types = owners
        .clone()
        .filter(|name| schema.find_type(name).is_some());
    assert_eq!(
        (on_entities.count(), on_types.count(), owners.count()),
        (752, 25, 779)
    );
}

#[test]
fn every_rule_has_a_case() {
    let cases = cases();
    let covered = cases.iter().filter_map(|case| case.split(' ').next());
    assert_eq!(codes(), covered.chain(ON_THE_WHOLE_FILE).collect());
}

#[test]
fn no_rule_fails_where_it_holds() {
    assert_eq!(cases_where(0, true), [""; 0]);
}

#[test]
fn every_rule_fails_where_it_is_broken() {
    assert_eq!(cases_where(1, false), [""; 0]);
}

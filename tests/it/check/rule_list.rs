//! The list of rules, as the command prints it and as the manual has it.

use chainage::Rule;

use crate::support::common::{Desk, root};

#[test]
fn the_list_has_every_rule_once() {
    let list = Desk::new().ok("check --list --verbose").out;
    for rule in chainage::rules() {
        assert_eq!(
            list.matches(&format!("\n  {} ", rule.code())).count(),
            1,
            "{}",
            rule.code()
        );
    }
    assert_eq!(
        chainage::rules()
            .filter(|rule| rule.group() == "buildingSMART")
            .count(),
        67
    );
}

#[test]
fn the_schemas_own_rules_are_only_counted_unless_they_are_asked_for() {
    let list = Desk::new().ok("check --list").out;
    assert!(list.contains("rules, which --verbose lists") && list.contains("ALB015"));
    assert!(!list.contains("IfcDirection."));
}

#[test]
fn the_manual_has_the_table_of_rules() {
    const MARK: &str = "<!-- The rest comes from src/check/rules/table.rs: UPDATE_DOCS=1 cargo test --test it check:: -->\n";
    let (path, rules) = (
        root().join("docs/rules.md"),
        chainage::rules().collect::<Vec<&Rule>>(),
    );
    let page = std::fs::read_to_string(&path)
        .unwrap()
        .replace("\r\n", "\n");
    let mut current = page.split_once(MARK).unwrap().0.to_owned() + MARK;
    let groups = rules.chunk_by(|a, b| a.group() == b.group());
    for group in groups.filter(|group| group[0].group() != "Schema rules") {
        current += &format!(
            "\n## {}\n\n| Code | Severity | Demand | What to do |\n| --- | --- | --- | --- |\n",
            group[0].group()
        );
        for rule in group {
            current += &format!(
                "| `{}` | {} | {} | {} |\n",
                rule.code(),
                rule.severity(),
                rule.demand(),
                rule.advice()
            );
        }
    }
    if std::env::var_os("UPDATE_DOCS").is_some() {
        return std::fs::write(path, current).unwrap();
    }
    assert!(page == current, "docs/rules.md is out of date: {MARK}");
}

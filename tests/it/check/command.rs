//! The `check` command: its levels, flags, output and manual.

use chainage::{CheckLevel, CheckOptions, Rule, Severity};
use serde_json::Value;

use crate::check::rules::{Ifc, checked};
use crate::support::common::{Desk, root};

/// One fault of syntax, one of schema, one of buildingSMART's errors and one warning.
fn flawed() -> Ifc {
    let file = Ifc::railway()
        .set("'S1'", 8, ".LOUD.")
        .set("'S2'", 2, "'Süd'")
        .set(".PARABOLICARC.", 7, "15000.");
    file.set(&file.follow("'S3'", &[5]), 2, "$")
}

fn rules_in(json: &str) -> Vec<String> {
    let report: Value = serde_json::from_str(json).unwrap();
    report["findings"]
        .as_array()
        .unwrap()
        .iter()
        .map(|one| one["rule"].as_str().unwrap().into())
        .collect()
}

#[test]
fn each_level_adds_to_the_one_before() {
    let desk = Desk::new();
    desk.write("flawed.ifc", flawed().0);
    let all = ["raw-utf-8", "enumeration", "ALB012", "LIP002"];
    for (level, count) in [("syntax", 1), ("schema", 2), ("all", 4)] {
        let run = desk.run(&format!("check flawed.ifc --format json --level {level}"));
        assert_eq!(run.status, 1);
        assert_eq!(rules_in(&run.out), all[..count]);
    }
}

#[test]
fn a_finding_gives_its_instance_line_and_advice() {
    let (desk, file) = (Desk::new(), flawed());
    desk.write("flawed.ifc", &file.0);
    let line = 1 + file
        .0
        .lines()
        .position(|line| line.contains(".LOUD."))
        .unwrap();
    let report: Value =
        serde_json::from_str(&desk.run("check flawed.ifc --format json").out).unwrap();
    let finding = &report["findings"][1];
    assert_eq!(format!("#{}", finding["instance"]), file.name(".LOUD."));
    assert_eq!(
        (&finding["line"], &finding["severity"]),
        (&line.into(), &"error".into())
    );
    assert_eq!(
        (&report["errors"], &report["warnings"]),
        (&3.into(), &1.into())
    );

    let run = desk.run("check flawed.ifc");
    assert!(run.out.contains(&format!(
        "error: [enumeration] flawed.ifc, line {line}, {}: ",
        file.name(".LOUD.")
    )));
    assert!(
        run.out.contains("help: use one of AUDIO, MIXED, VISUAL"),
        "{}",
        run.out
    );
    assert_eq!(run.err, "3 errors, 1 warning\n");
}

#[test]
fn warnings_fail_only_if_denied_and_not_ignored() {
    let desk = Desk::new();
    desk.write("flawed.ifc", flawed().0);
    let lenient = "check flawed.ifc --ignore raw-utf-8,alb012 --ignore enumeration";
    desk.ok(lenient);
    assert_eq!(desk.run(&format!("{lenient} --deny-warnings")).status, 1);
    assert_eq!(
        desk.ok(&format!("{lenient} --deny-warnings --ignore LIP002"))
            .out,
        ""
    );
    assert!(
        desk.refusal("check flawed.ifc --ignore ALB999")
            .contains("not the code of a rule")
    );
}

#[test]
fn only_an_input_that_cannot_be_read_at_all_is_a_failure() {
    let (desk, file) = (Desk::new(), Ifc::railway());
    desk.write("empty.ifc", "")
        .write("page.ifc", "<html>")
        .write("half.ifc", &file.0[..file.0.len() / 2]);
    for name in ["missing.ifc", "empty.ifc", "page.ifc"] {
        desk.refusal(&format!("check {name}"));
    }
    assert_eq!(desk.run("check half.ifc").status, 1);
    desk.command(&["check", "-"])
        .write_stdin(file.0)
        .assert()
        .success();
}

#[test]
fn repeats_are_counted_and_hide_no_other_kind_on_any_number_of_threads() {
    let many: Vec<_> = (10_000..50_000)
        .map(|number| format!("#{number}=IfcDirection($);"))
        .collect();
    let (desk, file) = (
        Desk::new(),
        Ifc::railway()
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
    let file = Ifc::railway().set("VERTICALSEGMENT", 4, "212.51").set(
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
    let text = crate::support::common::sample("road.ifc");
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

#[test]
fn the_list_has_every_rule_once() {
    let list = Desk::new().ok("check --list").out;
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
        24
    );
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
    for group in rules.chunk_by(|a, b| a.group() == b.group()) {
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

//! The `check` command: its levels, flags and output.

use serde_json::Value;

use super::support::IfcText;
use crate::support::common::Desk;

/// One fault of syntax, one of schema, one of buildingSMART's errors and one warning.
fn flawed() -> IfcText {
    let file = IfcText::railway()
        .set("'S1'", 8, ".LOUD.")
        .set("'S2'", 2, "'Süd'")
        .set(".PARABOLICARC.", 7, "15000.");
    file.uncached("'S3'")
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
    let (desk, file) = (Desk::new(), IfcText::railway());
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

//! `check` in a pipeline: several files, profiles, and reports for build servers.

use quick_xml::events::Event;
use serde_json::{Value, json};

use super::support::IfcText;
use crate::support::common::Desk;

/// A folder with a sound file, one with a warning, and in a subfolder one with an error.
fn delivery() -> Desk {
    let (desk, file) = (Desk::new(), IfcText::railway());
    std::fs::create_dir_all(desk.path("job/sub")).unwrap();
    desk.write("job/a.ifc", &file.0)
        .write("job/b.IFC", file.uncached("'S3'").0)
        .write("job/sub/c#1.ifc", file.set("'S1'", 8, ".LOUD.").0)
        .write("job/._a.ifc", [0, 5, 22, 7])
        .write("job/notes.txt", "signed");
    desk
}

fn json_of(desk: &Desk, line: &str) -> Value {
    serde_json::from_str(&desk.run(line).out.replace("\\\\", "/")).unwrap()
}

/// Each element of an XML text as its name and attributes, such as `error type=check`.
fn elements(xml: &str) -> Vec<String> {
    let mut reader = quick_xml::Reader::from_str(xml);
    let mut found = Vec::new();
    loop {
        match reader.read_event().unwrap() {
            Event::Start(tag) | Event::Empty(tag) => {
                assert!(tag.attributes().all(|attribute| attribute.is_ok()));
                found.push(xml_tag_text(&*tag));
            }
            Event::Eof => return found,
            _ => {}
        }
    }
}

fn xml_tag_text(tag: impl AsRef<[u8]>) -> String {
    String::from_utf8_lossy(tag.as_ref()).replace('"', "")
}

#[test]
fn a_folder_gives_a_line_for_each_ifc_file_in_it() {
    let run = delivery().run("check job --format summary");
    assert_eq!(
        run.out.replace('\\', "/"),
        "job/a.ifc: pass: 0 errors, 0 warnings\n\
         job/b.IFC: pass: 0 errors, 1 warning\n\
         job/sub/c#1.ifc: fail: 1 error, 0 warnings\n"
    );
    assert!(run.err.contains("left out 1 file"), "{}", run.err);
    assert!(run.err.ends_with("1 error, 1 warning; 2 of 3 files pass\n"));
    assert_eq!(run.status, 1);
}

#[test]
fn denied_warnings_fail_their_file() {
    let desk = delivery();
    let run = desk.ok("check job/a.ifc job/b.IFC");
    assert!(run.out.contains("[LIP002] job/b.IFC") && run.out.contains("job/b.IFC: pass"));
    let run = desk.run("check job/a.ifc job/b.IFC --deny-warnings");
    assert!(run.status == 1 && run.out.contains("job/b.IFC: fail"));
}

#[test]
fn a_file_that_cannot_be_read_does_not_stop_the_others() {
    let desk = delivery();
    let line = "check gone.ifc job/b.IFC --format json";
    assert_eq!(desk.run(line).status, 2);
    let report = json_of(&desk, line);
    assert_eq!(report["files"][0]["verdict"], "unreadable");
    assert!(report["files"][0]["failure"].is_string());
    assert_eq!(
        report["files"][1],
        json!({"file": "job/b.IFC", "verdict": "pass", "errors": 0, "warnings": 1, "failure": null})
    );
    assert_eq!(report["findings"][0]["file"], "job/b.IFC");
}

#[test]
fn a_folder_with_no_ifc_file_does_not_pass() {
    let desk = Desk::new();
    std::fs::create_dir(desk.path("empty")).unwrap();
    assert!(desk.refusal("check empty").contains("no .ifc"));
}

#[test]
fn a_profile_picks_whose_rules_are_applied() {
    let (desk, file) = (Desk::new(), IfcText::railway());
    let flawed = file
        .set("'S1'", 8, ".LOUD.")
        .set(".PARABOLICARC.", 7, "15000.");
    let cant = "IFCALIGNMENTCANT(";
    desk.write("a.ifc", flawed.set(cant, 7, "0.1").0);
    let applies = |profile: &str| {
        let out = desk.run(&format!("check a.ifc --profile {profile}")).out;
        ["[enumeration]", "[ALB012]", "[impossible-cant]"].map(|rule| out.contains(rule))
    };
    assert_eq!(applies("all"), [true, true, true]);
    assert_eq!(applies("official"), [true, true, false]);
    assert_eq!(applies("alignment"), [false, true, true]);
}

#[test]
fn no_profile_passes_a_file_that_is_cut_short() {
    let desk = Desk::new();
    desk.write(
        "a.ifc",
        IfcText::railway().0.replace("END-ISO-10303-21;", ""),
    );
    for profile in ["all", "official", "alignment"] {
        assert_eq!(
            desk.run(&format!("check a.ifc --profile {profile}")).status,
            1
        );
    }
}

#[test]
fn junit_has_a_suite_for_each_file_and_a_case_for_each_broken_rule() {
    let run = delivery().run("check job gone.ifc --format junit");
    let found = elements(&run.out);
    let starts = [
        "testsuites name=chainage check tests=4 failures=1 errors=1",
        "testsuite name=job",
        "testcase name=check",
        "testsuite name=job",
        "testcase name=LIP002",
        "system-out",
        "testsuite name=job",
        "testcase name=enumeration",
        "failure type=enumeration message=",
        "testsuite name=gone.ifc tests=1 failures=0 errors=1",
        "testcase name=check classname=gone.ifc",
        "error type=check",
    ];
    assert_eq!(found.len(), starts.len(), "{found:#?}");
    for (element, start) in found.iter().zip(starts) {
        assert!(element.starts_with(start), "{element}");
    }
}

#[test]
fn sarif_points_at_the_line_and_describes_each_broken_rule() {
    let desk = delivery();
    let log = json_of(&desk, "check ./job --format sarif");
    assert_eq!(log["version"], "2.1.0");
    let run = &log["runs"][0];
    assert_eq!(run["invocations"][0]["executionSuccessful"], true);
    let result = &run["results"][1];
    assert_eq!(
        (&result["level"], &result["ruleIndex"]),
        (&json!("error"), &json!(1))
    );
    assert_eq!(run["tool"]["driver"]["rules"][1]["id"], "enumeration");
    let text = desk.read("job/sub/c#1.ifc");
    let line = 1 + text
        .lines()
        .position(|line| line.contains(".LOUD."))
        .unwrap();
    assert_eq!(
        result["locations"][0]["physicalLocation"],
        json!({"artifactLocation": {"uri": "job/sub/c%231.ifc"}, "region": {"startLine": line}})
    );
}

#[test]
fn a_files_text_stays_text_in_both_reports() {
    let desk = Desk::new();
    let hostile = r#"<b a="&">{0}[x](y)\X\01\X2\FFFF\X0\"#;
    desk.write(
        "a.ifc",
        IfcText::railway().swap("chainage - chainage - ", hostile).0,
    );
    let xml = desk.run("check a.ifc --format junit --deny-warnings").out;
    assert_eq!(elements(&xml).len(), 4);
    assert!(!xml.contains(['\u{1}', '\u{ffff}']));
    let log = json_of(&desk, "check a.ifc --format sarif");
    let text = log["runs"][0]["results"][0]["message"]["text"]
        .as_str()
        .unwrap();
    assert!(text.contains("{{0}}[x] (y)"), "{text}");
}

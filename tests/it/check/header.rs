//! The header's schema, and buildingSMART's policy for headers.

use super::support::checked;

const VIEW: &str = "('ViewDefinition [ReferenceView]')";
const TIME: &str = "2026-01-31T12:00:00";
const SYSTEM: &str = "Maker - Tool - 1.2";

/// The messages of `rule` on a file that has only a header.
fn messages(rule: &str, schema: &str, description: &str, name: &str) -> Vec<String> {
    let findings = checked(format!(
        "ISO-10303-21;HEADER;FILE_DESCRIPTION({description},'2;1');FILE_NAME({name});\
         FILE_SCHEMA(('{schema}'));ENDSEC;DATA;ENDSEC;END-ISO-10303-21;"
    ));
    let of_rule = findings.iter().filter(|finding| finding.rule() == rule);
    of_rule.map(|finding| finding.message().into()).collect()
}

fn name(time: &str, system: &str) -> String {
    format!("'a','{time}',(''),(''),'','{system}',''")
}

#[test]
fn each_empty_list_and_unset_field_is_named() {
    let found = messages("header-values", "IFC4", "()", "$,'',(),('a',$),'','',''");
    assert_eq!(
        found,
        [
            "the description of FILE_DESCRIPTION is an empty list",
            "the name of FILE_NAME is unset",
            "the author of FILE_NAME is an empty list",
            "the organization of FILE_NAME has an unset item",
        ]
    );
    assert!(messages("header-values", "IFC4", "('')", &name("", "")).is_empty());
}

#[test]
fn a_view_is_one_of_its_edition() {
    for (schema, description, passes) in [
        ("IFC4X3_ADD2", VIEW, true),
        (
            "IFC4X3_ADD2",
            "('Option [A: b]','ViewDefinition[Alignment-basedView]')",
            true,
        ),
        (
            "IFC4X3_ADD2",
            "('ViewDefinition [ReferenceView_V1.2]')",
            false,
        ),
        (
            "IFC4X3_ADD2",
            "('ViewDefinition [ReferenceView, Alignment-basedView]')",
            false,
        ),
        (
            "IFC4X3_ADD2",
            "('ViewDefinition [ReferenceView, QuantityTakeOffAddOnView]')",
            false,
        ),
        ("IFC4X3_ADD2", "('ViewDefinition []')", false),
        ("IFC4X3_ADD2", "('ReferenceView')", false),
        ("IFC4", "('ViewDefinition [ReferenceView_V1.2]')", true),
        ("IFC4", VIEW, false),
        (
            "IFC2X3",
            "('ViewDefinition [CoordinationView_V2.0, QuantityTakeOffAddOnView]')",
            true,
        ),
        (
            "IFC2X3",
            "('ViewDefinition [QuantityTakeOffAddOnView]')",
            false,
        ),
    ] {
        let found = messages("header-view", schema, description, &name(TIME, SYSTEM));
        assert_eq!(found.is_empty(), passes, "{schema} {description}");
    }
}

#[test]
fn a_time_has_its_date_and_seconds() {
    let passes =
        |time| messages("header-time", "IFC4X3_ADD2", VIEW, &name(time, SYSTEM)).is_empty();
    for time in [
        TIME,
        "2024-02-29T23:59:59.125Z",
        "2026-01-31T12:00:00-05:30",
    ] {
        assert!(passes(time), "{time}");
    }
    for time in [
        "",
        "2026-01-31",
        "2026-01-31T12:00",
        "2026-02-29T12:00:00",
        "2026-01-31T24:00:00",
        "2026-01-31T12:00:00.",
        "2026-01-31T12:00:00+0100",
        "2026-01-31T12:00:00+01:60",
        "2026-01-31T12:00:0é0",
    ] {
        assert!(!passes(time), "{time}");
    }
}

#[test]
fn a_system_is_two_names_and_a_version() {
    let passes = |system: &str| {
        messages("header-system", "IFC4X3_ADD2", VIEW, &name(TIME, system)).is_empty()
    };
    for version in [
        "2",
        "26.0.0.0",
        "v1.2",
        "1.2rc1",
        "1.2-4",
        "1.2.post3",
        "1.2+build.7",
    ] {
        assert!(passes(&format!("A B - Tool 2026 - {version}")), "{version}");
    }
    for version in ["", "one", "1.", "1..2", "1.2 beta", "1.2x", "1.2+", " 1"] {
        assert!(!passes(&format!("A - Tool - {version}")), "{version}");
    }
    for system in [
        "Tool 1.2",
        "A-B - Tool - 1",
        " A - Tool - 1",
        "A - B - C - 1",
    ] {
        assert!(!passes(system), "{system}");
    }
}

//! The findings and the reader's warnings, grouped for the page.

use serde::Serialize;

use crate::check::{Finding, Findings, Severity};
use crate::error::Error;
use crate::report::Report;

/// Cases of one rule that the page lists. The rest are counted.
const LISTED: usize = 100;

#[derive(Clone, Debug, Serialize)]
pub(super) struct Group {
    rule: String,
    /// What the rule asks for.
    demand: Option<&'static str>,
    severity: Severity,
    count: usize,
    cases: Vec<Case>,
}

#[derive(Clone, Debug, Serialize)]
struct Case {
    message: String,
    advice: Option<String>,
    instance: Option<u64>,
    line: Option<usize>,
}

impl From<&Error> for Case {
    fn from(error: &Error) -> Self {
        let (message, advice) = (error.message().into(), error.advice().map(str::to_owned));
        Self {
            message,
            advice,
            instance: error.instance(),
            line: error.line(),
        }
    }
}

impl From<&Finding> for Case {
    fn from(finding: &Finding) -> Self {
        let (message, advice) = (finding.message().into(), Some(finding.advice().into()));
        Self {
            message,
            advice,
            instance: finding.instance(),
            line: finding.line(),
        }
    }
}

pub(super) fn of_check(findings: &Findings) -> Vec<Group> {
    let of_one_rule = findings
        .iter()
        .as_slice()
        .chunk_by(|a, b| a.rule() == b.rule());
    let group = |all: &[Finding]| Group {
        rule: all[0].rule().into(),
        demand: crate::check::rules()
            .find(|rule| rule.code() == all[0].rule())
            .map(|rule| rule.demand()),
        severity: all[0].severity(),
        count: all.iter().map(|finding| 1 + finding.repeats()).sum(),
        cases: all.iter().take(LISTED).map(Case::from).collect(),
    };
    of_one_rule.map(group).collect()
}

pub(super) fn of_report(report: &Report) -> Vec<Group> {
    let skipped = report.skipped();
    let skipped = (!skipped.is_empty()).then(|| Group {
        rule: "skipped".into(),
        demand: None,
        severity: Severity::Error,
        count: skipped.len(),
        cases: skipped.iter().take(LISTED).map(Case::from).collect(),
    });
    let warnings = report.warnings().iter().map(|warning| Group {
        rule: warning.code().into(),
        demand: None,
        severity: Severity::Warning,
        count: 1 + warning.repeats(),
        cases: vec![warning.first().into()],
    });
    skipped.into_iter().chain(warnings).collect()
}

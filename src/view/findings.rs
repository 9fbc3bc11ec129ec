//! The findings and the reader's warnings, grouped for the page.

use serde::Serialize;

use crate::check::{Finding, Findings, Severity};
use crate::error::Error;
use crate::report::Report;
use crate::warning::Warning;

/// Cases of one rule that the page lists. The rest are counted.
const LISTED: usize = 100;

/// The findings of one rule, the warnings of one kind, or all that was skipped.
#[derive(Clone, Debug, Serialize)]
pub(super) struct FindingGroup {
    rule: String,
    /// What the rule asks for.
    demand: Option<&'static str>,
    severity: Severity,
    /// How many cases there are, listed or not.
    count: usize,
    cases: Vec<PageCase>,
}

#[derive(Clone, Debug, Serialize)]
struct PageCase {
    message: String,
    advice: Option<String>,
    instance: Option<u64>,
    line: Option<usize>,
}

impl From<&Error> for PageCase {
    fn from(error: &Error) -> Self {
        Self {
            message: error.message().into(),
            advice: error.advice().map(str::to_owned),
            instance: error.instance(),
            line: error.line(),
        }
    }
}

impl From<&Finding> for PageCase {
    fn from(finding: &Finding) -> Self {
        Self {
            message: finding.message().into(),
            advice: Some(finding.advice().into()),
            instance: finding.instance(),
            line: finding.line(),
        }
    }
}

pub(super) fn of_check(findings: &Findings) -> Vec<FindingGroup> {
    findings.by_rule().map(FindingGroup::of_rule).collect()
}

/// What was skipped, and then each kind of warning.
pub(super) fn of_report(report: &Report) -> Vec<FindingGroup> {
    let mut groups = Vec::new();
    if !report.skipped().is_empty() {
        groups.push(FindingGroup::of_skipped(report.skipped()));
    }
    groups.extend(report.warnings().iter().map(FindingGroup::of_warning));
    groups
}

impl FindingGroup {
    /// `findings` are those of one rule, and are at least one.
    fn of_rule(findings: &[Finding]) -> Self {
        let first = &findings[0];
        Self {
            rule: first.rule().into(),
            demand: Some(first.broken_rule().demand()),
            severity: first.severity(),
            count: findings.iter().map(|finding| 1 + finding.repeats()).sum(),
            cases: findings.iter().take(LISTED).map(PageCase::from).collect(),
        }
    }

    fn of_skipped(skipped: &[Error]) -> Self {
        Self {
            rule: "skipped".into(),
            demand: None,
            severity: Severity::Error,
            count: skipped.len(),
            cases: skipped.iter().take(LISTED).map(PageCase::from).collect(),
        }
    }

    fn of_warning(warning: &Warning) -> Self {
        Self {
            rule: warning.code().into(),
            demand: None,
            severity: Severity::Warning,
            count: 1 + warning.repeats(),
            cases: vec![PageCase::from(warning.first())],
        }
    }
}

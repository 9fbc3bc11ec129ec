//! The findings and the reader's warnings, grouped for the page.

use serde::Serialize;

use crate::{Error, Report};

/// Cases of one rule that the page lists. The rest are counted.
const LISTED: usize = 100;

#[derive(Clone, Debug, Serialize)]
pub(super) struct Group {
    rule: String,
    severity: &'static str,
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
        Self { message, advice, instance: error.instance(), line: error.line() }
    }
}

pub(super) fn of_report(report: &Report) -> Vec<Group> {
    let skipped = report.skipped();
    let skipped = (!skipped.is_empty()).then(|| Group {
        rule: "skipped".into(),
        severity: "error",
        count: skipped.len(),
        cases: skipped.iter().take(LISTED).map(Case::from).collect(),
    });
    let warnings = report.warnings().iter().map(|warning| Group {
        rule: warning.kind().into(),
        severity: "warning",
        count: warning.count(),
        cases: vec![warning.first().into()],
    });
    skipped.into_iter().chain(warnings).collect()
}

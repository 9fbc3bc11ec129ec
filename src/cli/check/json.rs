//! A check as JSON. It has one shape for any number of files, as a pattern may match only one.

use serde::Serialize;

use super::verdict::{FileStanding, FileVerdict, breaches};
use crate::check::{Finding, Severity};

#[derive(Serialize)]
pub(super) struct JsonReport<'a> {
    findings: Vec<&'a Finding>,
    errors: usize,
    warnings: usize,
    files: Vec<JsonVerdict<'a>>,
}

#[derive(Serialize)]
struct JsonVerdict<'a> {
    file: String,
    verdict: FileStanding,
    errors: usize,
    warnings: usize,
    failure: Option<&'a str>,
}

pub(super) fn report(verdicts: &[FileVerdict]) -> JsonReport<'_> {
    JsonReport {
        findings: verdicts.iter().flat_map(|one| &one.findings).collect(),
        errors: breaches(verdicts, Severity::Error),
        warnings: breaches(verdicts, Severity::Warning),
        files: verdicts.iter().map(file).collect(),
    }
}

fn file(verdict: &FileVerdict) -> JsonVerdict<'_> {
    JsonVerdict {
        file: verdict.name(),
        verdict: verdict.standing(),
        errors: verdict.findings.count(Severity::Error),
        warnings: verdict.findings.count(Severity::Warning),
        failure: verdict.failure.as_ref().map(|error| error.message()),
    }
}

//! What became of each file of a check.

use std::fmt::{self, Display};
use std::path::{Path, PathBuf};

use serde::Serialize;

use crate::check::{Finding, Findings, Severity};
use crate::cli::console::is_dash;
use crate::cli::hints::with_flags;
use crate::error::{Error, Result};
use crate::text::counted;

/// The mildest findings that fail a file.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum FailOn {
    Errors,
    Warnings,
}

/// A file's verdict in one word.
#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum FileStanding {
    Pass,
    Fail,
    Unreadable,
}

/// One file and its findings. It prints as one line.
pub(super) struct FileVerdict {
    pub(super) path: PathBuf,
    /// Empty if there is a `failure`.
    pub(super) findings: Findings,
    /// Why the file could not be checked at all.
    pub(super) failure: Option<Error>,
    fail_on: FailOn,
}

impl FileVerdict {
    pub(super) fn new(path: &Path, checked: Result<Findings>, fail_on: FailOn) -> Self {
        let (findings, failure) = match checked {
            Ok(findings) => (findings, None),
            Err(error) => (Findings::default(), Some(error.reworded(with_flags))),
        };
        Self {
            path: path.into(),
            findings,
            failure,
            fail_on,
        }
    }

    pub(super) fn name(&self) -> String {
        if is_dash(&self.path) {
            "standard input".into()
        } else {
            self.path.display().to_string()
        }
    }

    pub(super) fn is_failed_by(&self, finding: &Finding) -> bool {
        finding.severity() == Severity::Error || self.fail_on == FailOn::Warnings
    }

    pub(super) fn standing(&self) -> FileStanding {
        if self.failure.is_some() {
            FileStanding::Unreadable
        } else if self.findings.iter().any(|one| self.is_failed_by(one)) {
            FileStanding::Fail
        } else {
            FileStanding::Pass
        }
    }
}

impl Display for FileVerdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.name();
        let counts = counts_in_words(std::slice::from_ref(self));
        match (&self.failure, self.standing()) {
            (Some(failure), _) => write!(f, "{name}: unreadable: {}", failure.message()),
            (None, FileStanding::Pass) => write!(f, "{name}: pass: {counts}"),
            (None, _) => write!(f, "{name}: fail: {counts}"),
        }
    }
}

/// How many of the files have this standing.
pub(super) fn count(verdicts: &[FileVerdict], standing: FileStanding) -> usize {
    let standings = verdicts.iter().map(FileVerdict::standing);
    standings.filter(|own| *own == standing).count()
}

/// How many breaches of this severity the files have together.
pub(super) fn breaches(verdicts: &[FileVerdict], severity: Severity) -> usize {
    let counts = verdicts.iter().map(|one| one.findings.count(severity));
    counts.sum()
}

/// The line that sums a run up.
pub(super) fn totals(verdicts: &[FileVerdict]) -> String {
    let counts = counts_in_words(verdicts);
    match verdicts.len() {
        1 => counts,
        all => format!(
            "{counts}; {} of {all} files pass",
            count(verdicts, FileStanding::Pass)
        ),
    }
}

fn counts_in_words(verdicts: &[FileVerdict]) -> String {
    format!(
        "{}, {}",
        counted(breaches(verdicts, Severity::Error), "error"),
        counted(breaches(verdicts, Severity::Warning), "warning")
    )
}

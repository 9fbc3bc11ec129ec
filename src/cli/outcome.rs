//! How a command ends.

/// The exit status of a command that found errors, differences or denied warnings.
pub(super) const FINDINGS: u8 = 1;

/// The exit status of a command that failed.
pub(super) const FAILURE: u8 = 2;

/// How a command ended, if it did not fail.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Outcome {
    /// Exit status 0.
    Clean,
    /// Exit status 1: the command worked, and found errors or differences.
    Findings,
}

impl Outcome {
    pub(super) fn findings_if(found_any: bool) -> Self {
        if found_any {
            Self::Findings
        } else {
            Self::Clean
        }
    }
}

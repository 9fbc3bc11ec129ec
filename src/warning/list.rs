//! The warnings that a job collects: the first case of each kind, and a count of its repeats.

use std::fmt::{self, Display};

use miette::{Diagnostic, LabeledSpan, Severity, SourceCode};

use super::code::{WarningCode, WarningLevel};
use crate::error::Error;

/// The first case of one kind of flaw, and how many there were. It is a [`miette::Diagnostic`].
#[derive(Clone, Debug)]
pub struct Warning {
    code: WarningCode,
    first: Error,
    /// The number of cases, the first included.
    count: usize,
}

impl Warning {
    /// A short name for the kind of flaw, such as `beyond-end`. The manual's `docs/warnings.md`
    /// gives the meaning and the remedy of each.
    pub fn code(&self) -> &'static str {
        self.code.as_str()
    }

    /// Whether this is only a note: a departure from the standard that leaves the result sure and
    /// whole. Anything else means that a result may be wrong or that something is lost.
    pub fn is_note(&self) -> bool {
        self.code.level == WarningLevel::Note
    }

    /// The code as a value to match on.
    pub(crate) fn kind(&self) -> WarningCode {
        self.code
    }

    /// The first case, with its place.
    pub fn first(&self) -> &Error {
        &self.first
    }

    /// How many more cases there were.
    pub fn repeats(&self) -> usize {
        self.count - 1
    }
}

/// The warnings of one job, one for each kind of flaw, in the order met.
#[derive(Clone, Debug, Default)]
pub struct Warnings(Vec<Warning>);

impl Warnings {
    /// Whether nothing was amiss.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// One warning for each kind of flaw.
    pub fn iter(&self) -> std::slice::Iter<'_, Warning> {
        self.0.iter()
    }

    /// Counts a case. Only the first of a kind is put into words, so many repeats cost little.
    pub(crate) fn add(&mut self, code: WarningCode, describe: impl FnOnce() -> Error) {
        match self.find(code) {
            Some(known) => known.count += 1,
            None => self.0.push(Warning {
                code,
                first: describe(),
                count: 1,
            }),
        }
    }

    /// Takes in the warnings of a later part of the job. Of a kind that both have, the earlier
    /// first case stays.
    pub(crate) fn merge(&mut self, later: Self) {
        for warning in later.0 {
            match self.find(warning.code) {
                Some(known) => known.count += warning.count,
                None => self.0.push(warning),
            }
        }
    }

    pub(crate) fn contains(&self, code: WarningCode) -> bool {
        self.iter().any(|warning| warning.code == code)
    }

    /// Drops all cases of one kind.
    pub(crate) fn withdraw(&mut self, code: WarningCode) {
        self.0.retain(|warning| warning.code != code);
    }

    /// The kinds are few, and fixed in the code, so a search is as quick as a hash.
    fn find(&mut self, code: WarningCode) -> Option<&mut Warning> {
        self.0.iter_mut().find(|warning| warning.code == code)
    }

    /// A copy whose hints are put in the words of `wording`.
    #[cfg(feature = "cli")]
    pub(crate) fn reworded(&self, wording: fn(&crate::error::Hint) -> String) -> Self {
        let reworded = self.iter().map(|warning| Warning {
            first: warning.first.reworded(wording),
            ..*warning
        });
        Self(reworded.collect())
    }

    /// Names the file that the cases were found in.
    pub(crate) fn in_file(mut self, name: &str) -> Self {
        for warning in &mut self.0 {
            warning.first = warning.first.clone().in_file(name);
        }
        self
    }

    #[cfg(test)]
    pub(crate) fn has(&self, code: &str) -> bool {
        self.iter().any(|warning| warning.code() == code)
    }
}

impl<'a> IntoIterator for &'a Warnings {
    type Item = &'a Warning;
    type IntoIter = std::slice::Iter<'a, Warning>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.first.fmt(f)?;
        if self.count > 1 {
            write!(f, " (and {} more like it)", self.repeats())?;
        }
        Ok(())
    }
}

impl std::error::Error for Warning {}

impl Diagnostic for Warning {
    fn severity(&self) -> Option<Severity> {
        Some(if self.is_note() {
            Severity::Advice
        } else {
            Severity::Warning
        })
    }

    fn help<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        self.first.help()
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        self.first.source_code()
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        self.first.labels()
    }
}

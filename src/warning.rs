//! Flaws that had one sensible reading, with repeats counted.

use std::fmt::{self, Display};

use indexmap::IndexMap;
use miette::{Diagnostic, LabeledSpan, Severity, SourceCode};

use crate::Error;

/// The first case of one kind of flaw, and how many there were. It is a [`miette::Diagnostic`].
#[derive(Clone, Debug)]
pub struct Warning {
    code: &'static str,
    first: Error,
    count: usize,
}

impl Warning {
    /// A short name for the kind of flaw, such as `beyond-end`.
    pub fn kind(&self) -> &str {
        self.code
    }

    /// The first case, with its place.
    pub fn first(&self) -> &Error {
        &self.first
    }

    /// How many cases there were.
    pub fn count(&self) -> usize {
        self.count
    }
}

/// The warnings of one job, one for each kind of flaw, in the order met.
#[derive(Clone, Debug, Default)]
pub struct Warnings(IndexMap<&'static str, Warning>);

impl Warnings {
    /// Whether nothing was amiss.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// One warning for each kind of flaw.
    pub fn iter(&self) -> impl Iterator<Item = &Warning> {
        self.0.values()
    }

    /// Counts a case. Only the first of a kind is put into words, so a million repeats cost little.
    pub(crate) fn add(&mut self, code: &'static str, describe: impl FnOnce() -> Error) {
        self.0.entry(code).or_insert_with(|| Warning { code, first: describe(), count: 0 }).count += 1;
    }

    pub(crate) fn merge(&mut self, later: Self) {
        for (code, warning) in later.0 {
            self.0.entry(code).and_modify(|known| known.count += warning.count).or_insert(warning);
        }
    }

    pub(crate) fn in_file(mut self, name: &str) -> Self {
        for warning in self.0.values_mut() {
            warning.first = warning.first.clone().in_file(name);
        }
        self
    }

    #[cfg(test)]
    pub(crate) fn has(&self, code: &str) -> bool {
        self.0.contains_key(code)
    }
}

impl Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.first.fmt(f)?;
        if self.count > 1 {
            write!(f, " (and {} more like it)", self.count - 1)?;
        }
        Ok(())
    }
}

impl std::error::Error for Warning {}

impl Diagnostic for Warning {
    fn severity(&self) -> Option<Severity> {
        Some(Severity::Warning)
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

//! The account of one job.

use indexmap::IndexMap;

use crate::{Error, Result, Warnings};

/// What a reader or a writer has to say besides its result.
#[derive(Clone, Debug, Default)]
pub struct Report {
    pub(crate) warnings: Warnings,
    pub(crate) skipped: Vec<Error>,
    pub(crate) keep_going: bool,
    left: IndexMap<String, usize>,
}

impl Report {
    /// Flaws that had one sensible reading.
    pub fn warnings(&self) -> &Warnings {
        &self.warnings
    }

    /// Why each unsound alignment or element was skipped. Empty unless the job was told to keep going.
    pub fn skipped(&self) -> &[Error] {
        &self.skipped
    }

    /// What the target has no place for, as a plural noun and a count.
    pub fn left_out(&self) -> impl Iterator<Item = (&str, usize)> {
        self.left.iter().map(|(what, count)| (what.as_str(), *count))
    }

    pub(crate) fn new(keep_going: bool) -> Self {
        Self { keep_going, ..Self::default() }
    }

    pub(crate) fn warn(&mut self, code: &'static str, describe: impl FnOnce() -> Error) {
        self.warnings.add(code, describe);
    }

    /// The value; or, for an error, `None` if the job keeps going.
    pub(crate) fn or_skip<T>(&mut self, result: Result<T>) -> Result<Option<T>> {
        match result {
            Ok(value) => Ok(Some(value)),
            Err(error) if self.keep_going => {
                self.skipped.push(error);
                Ok(None)
            }
            Err(error) if error.advice().is_some() => Err(error),
            Err(error) => Err(error.advise("mend the file, or pass --keep-going to skip what is unsound")),
        }
    }

    /// The value, or `None` and a warning, for a part that the job can do without.
    pub(crate) fn or_warn<T>(&mut self, code: &'static str, read: impl FnOnce(&mut Self) -> Result<T>) -> Option<T> {
        read(self).map_err(|error| self.warn(code, || error)).ok()
    }

    /// Takes in the report of a part of the job.
    pub(crate) fn absorb(&mut self, part: Self) {
        self.warnings.merge(part.warnings);
        self.skipped.extend(part.skipped);
        part.left.into_iter().for_each(|(what, count)| self.leave_out(&what, count));
    }

    pub(crate) fn leave_out(&mut self, what: &str, count: usize) {
        if count > 0 {
            *self.left.entry(what.into()).or_default() += count;
        }
    }

    pub(crate) fn in_file(mut self, name: &str) -> Self {
        self.warnings = self.warnings.in_file(name);
        self.skipped = self.skipped.into_iter().map(|error| error.in_file(name)).collect();
        self
    }
}

//! The account of one job.

use indexmap::{IndexMap, IndexSet};

use crate::error::{Error, Hint, Result};
use crate::warning::{WarningCode, Warnings};

/// What a reader or a writer has to say besides its result.
#[derive(Clone, Debug, Default)]
pub struct Report {
    pub(crate) warnings: Warnings,
    pub(crate) skipped: Vec<Error>,
    pub(crate) edits: Option<EditedInstances>,
    left: IndexMap<String, usize>,
}

/// How many instances of a base a model's edits have touched.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct EditedInstances {
    /// Those that were rewritten under their own numbers.
    pub changed: usize,
    /// The new ones.
    pub added: usize,
    /// Those that are gone.
    pub removed: usize,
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

    /// What became of the base, after writing onto one.
    pub fn edited_instances(&self) -> Option<EditedInstances> {
        self.edits
    }

    /// What the target has no place for, as a plural noun and a count.
    pub fn left_out(&self) -> impl Iterator<Item = (&str, usize)> {
        self.left
            .iter()
            .map(|(what, count)| (what.as_str(), *count))
    }

    pub(crate) fn warn(&mut self, code: WarningCode, describe: impl FnOnce() -> Error) {
        self.warnings.add(code, describe);
    }

    /// The value, or `None` for something unsound. [`Self::verdict`] decides whether that fails the job.
    pub(crate) fn or_skip<T>(&mut self, result: Result<T>) -> Option<T> {
        result.map_err(|error| self.skip(error)).ok()
    }

    pub(crate) fn skip(&mut self, error: Error) {
        self.skipped.push(error);
    }

    /// Fails with the first thing that was skipped, and names the places of the others, unless the job keeps going.
    pub(crate) fn verdict(&self, keep_going: bool) -> Result<()> {
        /// How many other places are named.
        const NAMED: usize = 8;
        let Some(first) = self.skipped.first().filter(|_| !keep_going) else {
            return Ok(());
        };
        let place = |error: &Error| {
            error
                .instance()
                .map(|n| format!("#{n}"))
                .or(error.line().map(|n| format!("line {n}")))
        };
        let others: IndexSet<String> = self
            .skipped
            .iter()
            .filter_map(place)
            .filter(|other| Some(other) != place(first).as_ref())
            .collect();
        let named = others
            .iter()
            .take(NAMED)
            .map(String::as_str)
            .collect::<Vec<_>>()
            .join(", ");
        let more = others
            .len()
            .checked_sub(NAMED + 1)
            .map(|more| format!(" and {} more", more + 1))
            .unwrap_or_default();
        let advice = [
            first.advice().map(str::to_owned),
            (!others.is_empty()).then(|| format!("there are faults at {named}{more} too")),
            Some(Hint::KeepGoing.to_string()),
        ];
        Err(first
            .clone()
            .advise(advice.into_iter().flatten().collect::<Vec<_>>().join("\n"))
            .quoting(Hint::KeepGoing))
    }

    /// The value, or `None` and a warning, for a part that the job can do without.
    pub(crate) fn or_warn<T>(
        &mut self,
        code: WarningCode,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Option<T> {
        read(self).map_err(|error| self.warn(code, || error)).ok()
    }

    /// Takes in the report of a part of the job.
    pub(crate) fn absorb(&mut self, part: Self) {
        self.warnings.merge(part.warnings);
        self.skipped.extend(part.skipped);
        part.left
            .into_iter()
            .for_each(|(what, count)| self.leave_out(&what, count));
    }

    pub(crate) fn leave_out(&mut self, what: &str, count: usize) {
        if count > 0 {
            *self.left.entry(what.into()).or_default() += count;
        }
    }

    /// A copy whose hints are put in the words of `wording`.
    #[cfg(feature = "cli")]
    pub(crate) fn reworded(&self, wording: fn(&Hint) -> String) -> Self {
        Self {
            warnings: self.warnings.reworded(wording),
            skipped: self
                .skipped
                .iter()
                .map(|error| error.reworded(wording))
                .collect(),
            ..self.clone()
        }
    }

    pub(crate) fn in_file(mut self, name: &str) -> Self {
        self.warnings = self.warnings.in_file(name);
        self.skipped = self
            .skipped
            .into_iter()
            .map(|error| error.in_file(name))
            .collect();
        self
    }
}

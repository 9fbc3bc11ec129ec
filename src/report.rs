//! The account of one job.

use indexmap::{IndexMap, IndexSet};

use crate::error::{Error, Hint, Result};
use crate::warning::{WarningCode, Warnings};

/// A warning that lists things names this many, and counts the others.
pub(crate) const NAMED_IN_WARNING: usize = 10;

/// What a reader or a writer has to say besides its result.
#[derive(Clone, Debug, Default)]
pub struct Report {
    pub(crate) warnings: Warnings,
    pub(crate) skipped: Vec<Error>,
    pub(crate) edits: Option<EditedInstances>,
    pub(crate) removed: Vec<RemovedItem>,
    left: IndexMap<String, usize>,
    drops_warnings: bool,
}

/// How many instances of a base a model's edits have touched.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct EditedInstances {
    /// Instances that were rewritten under their own numbers.
    pub changed: usize,
    /// New instances.
    pub added: usize,
    /// Instances that are gone.
    pub removed: usize,
}

/// Something that a model's edits have removed from a base.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RemovedItem {
    /// The IFC entity, such as `IfcSignal`, `IfcPropertySet` or `IfcProperty`.
    pub class: &'static str,
    /// The name, or the GlobalId if there is none. That of a property is `Set.Name`.
    pub name: String,
    /// For a property or a set, the name of the object that had it and is still there.
    pub owner: Option<String>,
}

impl Report {
    /// Flaws that had one sensible reading.
    pub fn warnings(&self) -> &Warnings {
        &self.warnings
    }

    /// Why each unsound alignment or element was skipped. Empty unless the job was told to keep
    /// going.
    pub fn skipped(&self) -> &[Error] {
        &self.skipped
    }

    /// What became of the base, after writing onto one.
    pub fn edited_instances(&self) -> Option<EditedInstances> {
        self.edits
    }

    /// What is gone from the base, after writing onto one.
    pub fn removed(&self) -> &[RemovedItem] {
        &self.removed
    }

    /// What the target has no place for, as a plural noun and a count.
    pub fn left_out(&self) -> impl Iterator<Item = (&str, usize)> {
        self.left
            .iter()
            .map(|(what, count)| (what.as_str(), *count))
    }

    /// A report for a trial whose warnings nobody reads. Wording one means finding its line, which
    /// takes a pass over the file.
    pub(crate) fn without_warnings() -> Self {
        Self {
            drops_warnings: true,
            ..Self::default()
        }
    }

    pub(crate) fn warn(&mut self, code: WarningCode, describe: impl FnOnce() -> Error) {
        if !self.drops_warnings {
            self.warnings.add(code, describe);
        }
    }

    /// The value, or `None` for something unsound. [`Self::verdict`] decides whether that fails the
    /// job.
    pub(crate) fn or_skip<T>(&mut self, result: Result<T>) -> Option<T> {
        result.map_err(|error| self.skip(error)).ok()
    }

    /// Records why something unsound is passed over.
    pub(crate) fn skip(&mut self, error: Error) {
        self.skipped.push(error);
    }

    /// Fails with the first thing that was skipped, and names the places of the others, unless the
    /// job keeps going.
    pub(crate) fn verdict(&self, keep_going: bool) -> Result<()> {
        let Some(first) = self.skipped.first().filter(|_| !keep_going) else {
            return Ok(());
        };
        let mut advice: Vec<String> = first.advice().map(String::from).into_iter().collect();
        advice.extend(other_places(first, &self.skipped));
        advice.push(Hint::KeepGoing.to_string());
        Err(first
            .clone()
            .advise(advice.join("\n"))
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

    /// Counts things that the target has no place for. `what` is a plural noun.
    pub(crate) fn leave_out(&mut self, what: &str, count: usize) {
        if count > 0 {
            *self.left.entry(what.into()).or_default() += count;
        }
    }

    /// Counts things that were left out as carried after all.
    pub(crate) fn take_in(&mut self, what: &str, count: usize) {
        if let Some(left) = self.left.get_mut(what) {
            *left = left.saturating_sub(count);
        }
        self.left.retain(|_, left| *left > 0);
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

/// A phrase for each class, such as "2 IfcSignal: 'S1', 'S2'". Names past `most` are only counted.
pub(crate) fn removed_in_words<'r>(
    removed: impl IntoIterator<Item = &'r RemovedItem>,
    most: usize,
) -> Vec<String> {
    let mut by_class: IndexMap<&str, Vec<String>> = IndexMap::new();
    for RemovedItem { class, name, owner } in removed {
        by_class.entry(class).or_default().push(match owner {
            Some(owner) => format!("'{name:.80}' of '{owner:.80}'"),
            None => format!("'{name:.80}'"),
        });
    }
    let phrases = by_class.iter();
    phrases
        .map(|(class, names)| format!("{} {class}: {}", names.len(), first_few(names, most)))
        .collect()
}

/// The first `most` of the phrases, and a count of the others.
pub(crate) fn first_few(phrases: &[String], most: usize) -> String {
    match phrases.split_at_checked(most) {
        Some((named, others @ [_, ..])) => {
            format!("{} and {} more", named.join(", "), others.len())
        }
        _ => phrases.join(", "),
    }
}

/// A line that names the places of the `skipped` things, other than that of `first`.
fn other_places(first: &Error, skipped: &[Error]) -> Option<String> {
    /// More places than this are only counted.
    const NAMED: usize = 8;
    let mut others: IndexSet<String> = skipped.iter().filter_map(place).collect();
    if let Some(own) = place(first) {
        others.shift_remove(&own);
    }
    let named: Vec<&str> = others.iter().take(NAMED).map(String::as_str).collect();
    let named = named.join(", ");
    match others.len() {
        0 => None,
        1..=NAMED => Some(format!("there are faults at {named} too")),
        count => Some(format!(
            "there are faults at {named} and {} more too",
            count - NAMED
        )),
    }
}

/// The instance at fault, or failing that the line.
fn place(error: &Error) -> Option<String> {
    match error.instance_id() {
        Some(id) => Some(id.to_string()),
        None => Some(format!("line {}", error.line()?)),
    }
}

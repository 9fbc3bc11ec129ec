//! Which rules a check applies, and how many of their breaches it lists.

use super::rule::{CheckLevel, Rule};
use super::rules::rules;
use crate::error::{Error, Hint, Result};

/// How to check.
///
/// ```
/// let mut options = chainage::CheckOptions::default();
/// options.level = chainage::CheckLevel::Schema;
/// options.ignore.push("string-length".into());
/// assert!(options.check("samples/railway.ifc")?.is_empty());
/// # Ok::<(), chainage::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CheckOptions {
    /// How far the check goes.
    pub level: CheckLevel,
    /// The codes of rules to leave out, in any letter case.
    pub ignore: Vec<String>,
    /// How many breaches of one kind are listed: 10 by default, and at least 1. The last finding
    /// that is listed counts the rest in its [`repeats`](crate::Finding::repeats).
    pub limit: usize,
}

impl Default for CheckOptions {
    fn default() -> Self {
        Self {
            level: CheckLevel::All,
            ignore: Vec::new(),
            limit: 10,
        }
    }
}

impl CheckOptions {
    /// Refuses a code to ignore that no rule has, which would otherwise ignore nothing in silence.
    pub(super) fn validate(&self) -> Result<()> {
        for code in &self.ignore {
            if !rules().any(|rule| rule.has_code(code)) {
                let error = Error::query(format_args!("'{code:.60}' is not the code of a rule"));
                return Err(error.hint(Hint::ListRules));
            }
        }
        Ok(())
    }

    /// The rules of the level that are not ignored, in the order of the table.
    pub(super) fn wanted_rules(&self) -> impl Iterator<Item = &'static Rule> {
        rules().filter(|rule| rule.level() <= self.level && !self.ignores(rule))
    }

    fn ignores(&self, rule: &Rule) -> bool {
        self.ignore.iter().any(|code| rule.has_code(code))
    }
}

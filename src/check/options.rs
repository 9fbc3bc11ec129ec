//! Which rules a check applies, and how many of their breaches it lists.

use super::profile::CheckProfile;
use super::rule::{CheckLevel, Rule};
use super::rules::rules;
use super::selection::RuleSelection;
use crate::code_page::CodePage;
use crate::error::{Error, Hint, Result};

/// How to check.
///
/// ```
/// let options = chainage::CheckOptions::default()
///     .with_level(chainage::CheckLevel::Schema)
///     .with_ignore(["string-length"]);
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
    /// The code page of an IFC file whose text is neither escaped nor Unicode.
    pub encoding: Option<CodePage>,
    /// Whose rules are applied, as far as the level goes.
    pub profile: CheckProfile,
}

impl Default for CheckOptions {
    fn default() -> Self {
        Self {
            level: CheckLevel::All,
            ignore: Vec::new(),
            limit: 10,
            encoding: None,
            profile: CheckProfile::All,
        }
    }
}

impl CheckOptions {
    /// Sets [`Self::level`].
    #[must_use]
    pub fn with_level(mut self, level: CheckLevel) -> Self {
        self.level = level;
        self
    }

    /// Sets [`Self::ignore`].
    #[must_use]
    pub fn with_ignore(mut self, ignore: impl IntoIterator<Item: Into<String>>) -> Self {
        self.ignore = ignore.into_iter().map(Into::into).collect();
        self
    }

    /// Sets [`Self::limit`].
    #[must_use]
    pub fn with_limit(mut self, limit: usize) -> Self {
        self.limit = limit;
        self
    }

    /// Sets [`Self::encoding`].
    #[must_use]
    pub fn with_encoding(mut self, encoding: CodePage) -> Self {
        self.encoding = Some(encoding);
        self
    }

    /// Sets [`Self::profile`].
    #[must_use]
    pub fn with_profile(mut self, profile: CheckProfile) -> Self {
        self.profile = profile;
        self
    }

    /// Refuses a code to ignore that no rule has, which would otherwise ignore nothing in silence.
    pub(crate) fn validate(&self) -> Result<()> {
        for code in &self.ignore {
            if !rules().any(|rule| rule.has_code(code)) {
                let error = Error::query(format_args!("'{code:.60}' is not the code of a rule"));
                return Err(error.hint(Hint::ListRules));
            }
        }
        Ok(())
    }

    /// The rules of the level and the profile that are not ignored, in the order of the table.
    pub(super) fn selection(&self) -> RuleSelection {
        let wanted = self.offered_rules().filter(|rule| !self.ignores(rule));
        RuleSelection::new(wanted.collect(), self.limit)
    }

    /// The rules of the level and the profile, in the order of the table.
    pub(crate) fn offered_rules(&self) -> impl Iterator<Item = &'static Rule> {
        rules().filter(|rule| rule.level() <= self.level && self.profile.includes(rule))
    }

    fn ignores(&self, rule: &Rule) -> bool {
        self.ignore.iter().any(|code| rule.has_code(code))
    }
}

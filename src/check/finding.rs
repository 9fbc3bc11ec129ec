//! What a check gives back.

use std::fmt::{self, Display};

use miette::{Diagnostic, LabeledSpan, SourceCode};
use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};

use super::breaches::BreachesOfKind;
use super::rule::{Rule, Severity};
use crate::error::Error;

/// One breach of a [`Rule`]. It is a [`miette::Diagnostic`].
#[derive(Clone, Debug)]
pub struct Finding {
    rule: &'static Rule,
    /// The message and the place.
    breach: Error,
    repeats: usize,
}

/// All that a check found: errors first, and the findings of one rule together.
#[derive(Clone, Debug, Default)]
pub struct Findings(Vec<Finding>);

impl Finding {
    /// A finding for each listed breach of one kind in `file`. The last counts the unlisted ones.
    pub(super) fn list(rule: &'static Rule, kind: BreachesOfKind, file: &str) -> Vec<Self> {
        let unlisted = kind.count - kind.listed.len();
        let finding = |breach: Error| Self {
            rule,
            breach: breach.in_file(file),
            repeats: 0,
        };
        let mut findings: Vec<Self> = kind.listed.into_iter().map(finding).collect();
        if let Some(last) = findings.last_mut() {
            last.repeats = unlisted;
        }
        findings
    }

    /// The rule's row of the table.
    pub(crate) fn broken_rule(&self) -> &'static Rule {
        self.rule
    }

    /// The rule's code, which is buildingSMART's where there is one.
    pub fn rule(&self) -> &'static str {
        self.rule.code()
    }

    /// The rule's severity.
    pub fn severity(&self) -> Severity {
        self.rule.severity()
    }

    /// What is wrong, and by how much, without the place.
    pub fn message(&self) -> &str {
        self.breach.message()
    }

    /// The name of the input.
    pub fn file(&self) -> &str {
        self.breach.file().unwrap_or_default()
    }

    /// The number of the STEP instance at fault, such as 12 for `#12`, if there is one.
    pub fn instance(&self) -> Option<u64> {
        self.breach.instance()
    }

    /// The line of the input, counted from 1, if the breach has a place in it.
    pub fn line(&self) -> Option<usize> {
        self.breach.line()
    }

    /// What to do about this breach, or else the rule's general advice.
    pub fn advice(&self) -> &str {
        self.breach.advice().unwrap_or(self.rule.advice())
    }

    /// How many more breaches like this one were counted but not listed.
    pub fn repeats(&self) -> usize {
        self.repeats
    }
}

impl Findings {
    /// Puts the errors first, and otherwise keeps the order of `findings`.
    pub(super) fn new(mut findings: Vec<Finding>) -> Self {
        findings.sort_by_key(|finding| finding.severity() != Severity::Error);
        Self(findings)
    }

    /// Whether the file passed every rule that was applied.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The findings that are listed. [`Finding::repeats`] counts those that are not.
    pub fn iter(&self) -> std::slice::Iter<'_, Finding> {
        self.0.iter()
    }

    /// The findings of each rule that has any.
    pub(crate) fn by_rule(&self) -> impl Iterator<Item = &[Finding]> {
        self.0.chunk_by(|a, b| a.rule() == b.rule())
    }

    /// A copy whose hints are put in the words of `wording`.
    #[cfg(feature = "cli")]
    pub(crate) fn reworded(&self, wording: fn(&crate::error::Hint) -> String) -> Self {
        let reworded = self.iter().map(|finding| Finding {
            breach: finding.breach.reworded(wording),
            ..*finding
        });
        Self(reworded.collect())
    }

    /// How many breaches have this severity, those that are not listed included.
    pub fn count(&self, severity: Severity) -> usize {
        self.iter()
            .filter(|finding| finding.severity() == severity)
            .map(|finding| 1 + finding.repeats)
            .sum()
    }
}

impl<'a> IntoIterator for &'a Findings {
    type Item = &'a Finding;
    type IntoIter = std::slice::Iter<'a, Finding>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{}] {}", self.rule(), self.breach)?;
        if self.repeats > 0 {
            write!(f, " (and {} more like it)", self.repeats)?;
        }
        Ok(())
    }
}

impl std::error::Error for Finding {}

impl Diagnostic for Finding {
    fn severity(&self) -> Option<miette::Severity> {
        Some(match self.rule.severity() {
            Severity::Error => miette::Severity::Error,
            Severity::Warning => miette::Severity::Warning,
        })
    }

    fn help<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        Some(Box::new(self.advice()))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        self.breach.source_code()
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        self.breach.labels()
    }
}

impl Serialize for Finding {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Finding", 8)?;
        fields.serialize_field("rule", self.rule())?;
        fields.serialize_field("severity", &self.rule.severity())?;
        fields.serialize_field("message", self.message())?;
        fields.serialize_field("instance", &self.instance())?;
        fields.serialize_field("line", &self.line())?;
        fields.serialize_field("advice", self.advice())?;
        fields.serialize_field("repeats", &self.repeats)?;
        fields.serialize_field("file", self.file())?;
        fields.end()
    }
}

impl Serialize for Findings {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Findings", 3)?;
        fields.serialize_field("findings", &self.0)?;
        fields.serialize_field("errors", &self.count(Severity::Error))?;
        fields.serialize_field("warnings", &self.count(Severity::Warning))?;
        fields.end()
    }
}

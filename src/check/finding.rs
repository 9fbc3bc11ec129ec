//! What a check gives back.

use std::fmt::{self, Display};

use miette::{Diagnostic, LabeledSpan, SourceCode};
use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};

use super::Rule;
use crate::error::Error;

/// How much a [`Finding`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// The file breaks a standard, or a part of it cannot be used.
    Error,
    /// The file is valid, but is probably not what its author meant.
    Warning,
}

/// One breach of a [`Rule`]. It is a [`miette::Diagnostic`].
#[derive(Clone, Debug)]
pub struct Finding {
    pub(super) rule: &'static Rule,
    pub(super) case: Error,
    pub(super) repeats: usize,
}

/// All that a check found: errors first, and the findings of one rule together.
#[derive(Clone, Debug, Default)]
pub struct Findings(pub(super) Vec<Finding>);

impl Finding {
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
        self.case.message()
    }

    /// The number of the STEP instance at fault.
    pub fn instance(&self) -> Option<u64> {
        self.case.instance()
    }

    /// The line of the input, from 1.
    pub fn line(&self) -> Option<usize> {
        self.case.line()
    }

    /// What to do about it.
    pub fn advice(&self) -> &str {
        self.case.advice().unwrap_or(self.rule.advice())
    }

    /// How many more cases like this one were counted but not listed.
    pub fn repeats(&self) -> usize {
        self.repeats
    }
}

impl Findings {
    /// Whether the file passed every rule.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The findings that are listed.
    pub fn iter(&self) -> std::slice::Iter<'_, Finding> {
        self.0.iter()
    }

    /// A copy whose hints are put in the words of `wording`.
    #[cfg(feature = "cli")]
    pub(crate) fn reworded(&self, wording: fn(&crate::error::Hint) -> String) -> Self {
        let reworded = self.iter().map(|finding| Finding {
            case: finding.case.reworded(wording),
            ..*finding
        });
        Self(reworded.collect())
    }

    /// How many cases have this severity, repeats included.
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

impl Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if *self == Self::Error {
            "error"
        } else {
            "warning"
        })
    }
}

impl Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{}] {}", self.rule(), self.case)?;
        if self.repeats > 0 {
            write!(f, " (and {} more like it)", self.repeats)?;
        }
        Ok(())
    }
}

impl std::error::Error for Finding {}

impl Diagnostic for Finding {
    fn severity(&self) -> Option<miette::Severity> {
        Some(if self.rule.severity() == Severity::Error {
            miette::Severity::Error
        } else {
            miette::Severity::Warning
        })
    }

    fn help<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        Some(Box::new(self.advice()))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        self.case.source_code()
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        self.case.labels()
    }
}

impl Serialize for Finding {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Finding", 7)?;
        fields.serialize_field("rule", self.rule())?;
        fields.serialize_field("severity", &self.rule.severity())?;
        fields.serialize_field("message", self.message())?;
        fields.serialize_field("instance", &self.instance())?;
        fields.serialize_field("line", &self.line())?;
        fields.serialize_field("advice", self.advice())?;
        fields.serialize_field("repeats", &self.repeats)?;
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

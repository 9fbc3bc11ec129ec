//! One row of the table of rules.

use serde::Serialize;

use super::cases::Cases;
use super::design::Design;
use super::outline::Outline;
use super::table::GROUPS;
use super::{CheckLevel, Severity};

/// Every rule that [`check`](crate::check()) knows, group by group.
pub fn rules() -> impl Iterator<Item = &'static Rule> {
    GROUPS.into_iter().flatten()
}

/// Something that a file is checked for.
#[derive(Debug, Serialize)]
pub struct Rule {
    pub(super) code: &'static str,
    pub(super) group: &'static str,
    pub(super) severity: Severity,
    pub(super) demand: &'static str,
    pub(super) advice: &'static str,
    #[serde(skip)]
    pub(super) test: Test,
}

/// What finds a rule's breaches.
#[derive(Clone, Copy, Debug)]
pub(super) enum Test {
    /// The strict reader, which knows the rule by its code.
    Syntax,
    /// The one pass over all instances, likewise.
    Schema,
    /// The reader of the file's format.
    Reader,
    /// A function of the instances of any edition.
    Instances(fn(&Outline<'_>, &mut Cases)),
    /// The same, for the editions that nest layouts and segments.
    Nested(fn(&Outline<'_>, &mut Cases)),
    /// A function of the model that was read, from any format.
    Geometry(fn(&Design<'_>, &mut Cases)),
}

impl Rule {
    /// What findings and `--ignore` call it.
    pub fn code(&self) -> &'static str {
        self.code
    }

    /// The heading that it is listed under.
    pub fn group(&self) -> &'static str {
        self.group
    }

    /// The severity of its findings.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// The first level that applies it.
    pub fn level(&self) -> CheckLevel {
        match self.test {
            Test::Syntax => CheckLevel::Syntax,
            Test::Schema => CheckLevel::Schema,
            _ => CheckLevel::All,
        }
    }

    /// What it asks of a file.
    pub fn demand(&self) -> &'static str {
        self.demand
    }

    /// What to do about a breach.
    pub fn advice(&self) -> &'static str {
        self.advice
    }

    pub(super) fn has_code(&self, code: &str) -> bool {
        self.code.eq_ignore_ascii_case(code.trim())
    }
}

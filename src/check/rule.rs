//! One row of the table of rules.

use std::fmt::{self, Display};

use serde::Serialize;

use super::breaches::Breaches;
use super::evaluated::EvaluatedModel;
use super::stated::StatedFile;
use crate::step::Document;

/// Something that a file is checked for. [`rules`](crate::rules()) lists them all.
#[derive(Debug, Serialize)]
pub struct Rule {
    pub(super) code: &'static str,
    pub(super) group: &'static str,
    pub(super) severity: Severity,
    pub(super) demand: &'static str,
    pub(super) advice: &'static str,
    #[serde(skip)]
    pub(super) test: RuleTest,
}

/// The rules under one heading. A row is `code, severity, test, demand, advice;`.
macro_rules! group {
    ($group:literal: $(
        $code:literal, $severity:ident, $test:expr, $demand:literal, $advice:literal;
    )*) => {
        &[$($crate::check::rule::Rule {
            code: $code,
            group: $group,
            severity: $severity,
            demand: $demand,
            advice: $advice,
            test: $test,
        }),*]
    };
}
pub(super) use group;

/// What finds a rule's breaches.
#[derive(Clone, Copy, Debug)]
pub(super) enum RuleTest {
    /// The parser of the file's format, which reports the rule by its code.
    Syntax,
    /// The one pass over all instances, which reports the rule by its code.
    Schema,
    /// The schema's own rules in `express`, which report the rule by its code.
    Express,
    /// buildingSMART's rules in `general`, which report the rule by its code.
    General,
    /// The reading of the model, whose errors and warnings are reported by the rule's code.
    Reader,
    /// A function of the header, which holds it against its schema.
    HeaderSchema(fn(&Document, &mut Breaches)),
    /// A function of the instances, in any edition of IFC.
    Instances(fn(&StatedFile<'_>, &mut Breaches)),
    /// A function of the instances, only in the editions that nest layouts and segments.
    Nested(fn(&StatedFile<'_>, &mut Breaches)),
    /// A function of the model that was read, from any format.
    Geometry(fn(&EvaluatedModel<'_>, &mut Breaches)),
}

/// How much a [`Finding`](crate::Finding) matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// The file breaks a standard, or a part of it cannot be used.
    Error,
    /// The file is valid, but is probably not what its author meant.
    Warning,
}

/// How far a check goes. Each level includes those before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum CheckLevel {
    /// Every byte against ISO 10303-21.
    Syntax,
    /// Also every instance against the file's edition of IFC.
    Schema,
    /// Also buildingSMART's rules, and ours for placements and geometry.
    #[default]
    All,
}

impl Rule {
    /// The rule's name in findings and in [`CheckOptions::ignore`](crate::CheckOptions::ignore),
    /// such as `ALB015` or `plan-gap`.
    pub fn code(&self) -> &'static str {
        self.code
    }

    /// The heading that the rule is listed under, such as `Geometry`.
    pub fn group(&self) -> &'static str {
        self.group
    }

    /// The severity of the rule's findings.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// The lowest level at which the rule is applied.
    pub fn level(&self) -> CheckLevel {
        match self.test {
            RuleTest::Syntax => CheckLevel::Syntax,
            RuleTest::Schema | RuleTest::Express | RuleTest::HeaderSchema(_) => CheckLevel::Schema,
            _ => CheckLevel::All,
        }
    }

    /// What the rule asks of a file, as a sentence.
    pub fn demand(&self) -> &'static str {
        self.demand
    }

    /// What to do about a breach.
    pub fn advice(&self) -> &'static str {
        self.advice
    }

    /// Whether a user who writes `code` means this rule.
    pub(super) fn has_code(&self, code: &str) -> bool {
        self.code.eq_ignore_ascii_case(code.trim())
    }
}

impl RuleTest {
    /// Whether the test looks at the model that is read from the file, or at its reading.
    pub(super) fn needs_model(&self) -> bool {
        matches!(self, Self::Reader | Self::Geometry(_))
    }
}

impl Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Error => "error",
            Self::Warning => "warning",
        })
    }
}

//! Which rules one check applies.

use rustc_hash::FxHashSet;

use super::rule::{Rule, RuleTest};

/// The rules that are wanted. A breach of any other may be logged, but is not reported.
pub(super) struct RuleSelection {
    /// In the order of the table.
    rules: Vec<&'static Rule>,
    codes: FxHashSet<&'static str>,
    /// How many breaches of one kind are put into words.
    pub(super) limit: usize,
}

impl RuleSelection {
    pub(super) fn new(rules: Vec<&'static Rule>, limit: usize) -> Self {
        let codes = rules.iter().map(|rule| rule.code).collect();
        Self {
            rules,
            codes,
            limit,
        }
    }

    pub(super) fn rules(&self) -> &[&'static Rule] {
        &self.rules
    }

    /// Whether any wanted rule has such a test.
    pub(super) fn wants_test(&self, is_such: fn(&RuleTest) -> bool) -> bool {
        self.rules.iter().any(|rule| is_such(&rule.test))
    }

    pub(super) fn wants(&self, code: &str) -> bool {
        self.codes.contains(code)
    }
}

//! buildingSMART's general rules.

use super::breaches::BreachLog;
use super::rule::Rule;
use super::selection::RuleSelection;
use crate::graph::Graph;

pub(super) fn rules() -> impl Iterator<Item = &'static Rule> {
    [].iter()
}

pub(super) fn check(_graph: &Graph<'_>, selection: &RuleSelection) -> BreachLog {
    BreachLog::new(selection.limit)
}

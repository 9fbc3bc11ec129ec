//! The list of rules for a person to read.

use crate::check::Rule;

/// A group with more rules than this would bury the others, so it is only counted.
const LONGEST_GROUP: usize = 100;

/// A heading for each group, and under it a line for each rule.
pub(super) fn lines(rules: &[&Rule], in_full: bool) -> Vec<String> {
    let mut lines = Vec::new();
    for group in rules.chunk_by(|a, b| a.group() == b.group()) {
        lines.push(group[0].group().to_owned());
        if in_full || group.len() <= LONGEST_GROUP {
            lines.extend(rule_lines(group));
        } else {
            lines.push(format!("  {} rules, which --verbose lists", group.len()));
        }
    }
    lines
}

fn rule_lines(rules: &[&Rule]) -> impl Iterator<Item = String> {
    let widths = rules.iter().map(|rule| rule.code().len());
    let width = widths.max().unwrap_or(0);
    rules.iter().map(move |rule| {
        let (code, severity) = (rule.code(), rule.severity());
        format!("  {code:width$}  {severity:7}  {}", rule.demand())
    })
}

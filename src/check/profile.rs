//! The sets of rules that a user can choose between.

use super::rule::Rule;

/// The groups of the rules that buildingSMART's validation service does not have.
const OWN_GROUPS: [&str; 3] = ["Product Linear Placement", "Geometry", "Reading"];

/// How the codes of buildingSMART's rules for alignments and linear placements start.
const ALIGNMENT_FAMILIES: [&str; 3] = ["ALB", "ALS", "LIP"];

/// These faults hide instances from every other rule, so no profile may pass a file that has one.
const HIDE_CONTENT: [&str; 7] = [
    "truncated",
    "unclosed",
    "duplicate-number",
    "stray-text",
    "broken-record",
    "unreadable",
    "unchecked-edition",
];

/// Whose rules a check applies.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum CheckProfile {
    /// Every rule.
    #[default]
    All,
    /// What buildingSMART's validation service applies: syntax, schema, header and its own rules.
    Official,
    /// buildingSMART's rules for alignments and ours, and the faults that keep a part of the file
    /// from being read.
    Alignment,
}

impl CheckProfile {
    /// Whether the profile applies `rule`.
    pub fn includes(self, rule: &Rule) -> bool {
        let is_ours = OWN_GROUPS.contains(&rule.group);
        match self {
            Self::All => true,
            Self::Official => !is_ours,
            Self::Alignment => {
                is_ours || is_for_alignments(rule) || HIDE_CONTENT.contains(&rule.code)
            }
        }
    }
}

fn is_for_alignments(rule: &Rule) -> bool {
    let family = rule.code.trim_end_matches(|c: char| c.is_ascii_digit());
    ALIGNMENT_FAMILIES.contains(&family)
}

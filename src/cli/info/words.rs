//! The words and lines that a summary is made of.

use indexmap::IndexMap;

use crate::text::counted;

/// The column at which the values of the text start.
const LABEL_WIDTH: usize = 13;

/// How many there are of each entity, class or kind of segment.
pub(super) type CountsByName<'a> = IndexMap<&'a str, usize>;

pub(super) fn count_by_name<'a>(names: impl Iterator<Item = &'a str>) -> CountsByName<'a> {
    let mut counts = CountsByName::new();
    for name in names {
        *counts.entry(name).or_default() += 1;
    }
    counts
}

pub(super) fn all_counts(counts: &CountsByName<'_>) -> Option<String> {
    first_counts(counts, counts.len())
}

/// "4 line, 3 arc, and 2 more kinds", with `most` names listed.
pub(super) fn first_counts(counts: &CountsByName<'_>, most: usize) -> Option<String> {
    let listed = counts.iter().take(most);
    let mut parts: Vec<_> = listed
        .map(|(name, count)| format!("{count} {name}"))
        .collect();
    if counts.len() > most {
        parts.push(format!("and {}", counted(counts.len() - most, "more kind")));
    }
    comma_separated(parts)
}

/// `None` if there are no parts.
pub(super) fn comma_separated(parts: Vec<String>) -> Option<String> {
    (!parts.is_empty()).then(|| parts.join(", "))
}

/// A line for each label that has a value.
pub(super) fn labelled(rows: &[(&str, Option<String>)]) -> Vec<String> {
    rows.iter()
        .filter_map(|(label, value)| Some(format!("{label:LABEL_WIDTH$}{}", value.as_ref()?)))
        .collect()
}

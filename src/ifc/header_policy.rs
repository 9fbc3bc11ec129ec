//! What buildingSMART's policy for headers accepts as a view, a time and an originating system.

use jiff::civil::DateTime;

use crate::schema::Edition;

/// The model views that the policy lists for an edition. It takes no other editions.
pub(crate) fn official_views(edition: Edition) -> &'static [&'static str] {
    match edition {
        Edition::Ifc2x3 => &[
            "CoordinationView_V2.0",
            "BasicFMHandoverView",
            "StructuralAnalysisView",
        ],
        Edition::Ifc4 => &["ReferenceView_V1.2", "IFC4Precast"],
        Edition::Add2 => &["Alignment-basedView", "ReferenceView"],
        _ => &[],
    }
}

/// The names in every `ViewDefinition [A, B]` of a description.
pub(crate) fn stated_views(description: &[String]) -> Vec<&str> {
    let after_keyword = description
        .iter()
        .flat_map(|line| line.split("ViewDefinition").skip(1));
    after_keyword
        .filter_map(|rest| rest.trim_start().strip_prefix('[')?.split_once(']'))
        .flat_map(|(names, _)| names.split(',').map(str::trim))
        .filter(|name| !name.is_empty())
        .collect()
}

/// Whether a view only extends IFC2X3's coordination view.
pub(crate) fn is_add_on_view(view: &str) -> bool {
    view.to_lowercase().contains("addonview")
}

/// Whether a text is a time such as `2026-01-31T12:00:00`, which may go on with a fraction of a
/// second and with `Z` or `+01:00`.
pub(crate) fn is_standard_time(text: &str) -> bool {
    const LOCAL: &str = "0000-00-00T00:00:00";
    let Some((local, rest)) = text.split_at_checked(LOCAL.len()) else {
        return false;
    };
    let zone = match rest.strip_prefix('.') {
        Some(fraction) if fraction.starts_with(is_digit) => fraction.trim_start_matches(is_digit),
        _ => rest,
    };
    let is_offset = || {
        let offset = zone.strip_prefix(['+', '-']).unwrap_or_default();
        has_pattern(offset, "00:00") && offset.parse::<jiff::civil::Time>().is_ok()
    };
    has_pattern(local, LOCAL)
        && local.parse::<DateTime>().is_ok()
        && (zone.is_empty() || zone == "Z" || is_offset())
}

/// Whether a text has the form `Company - Application - 1.2`, with no dash in either name.
pub(crate) fn is_standard_system(system: &str) -> bool {
    let [company, application, version] = system.split(" - ").collect::<Vec<_>>()[..] else {
        return false;
    };
    let is_name = |name: &str| !name.is_empty() && name == name.trim() && !name.contains('-');
    is_name(company) && is_name(application) && is_version(version)
}

/// The service takes what Python's packages do: `2`, `v1.2.3`, `1.2rc1`, `1.2-4` or `1.2+build.7`.
fn is_version(text: &str) -> bool {
    const SEPARATORS: [char; 3] = ['.', '-', '_'];
    /// The words that may follow the numbers, one of each row and in this order.
    const STAGES: [&[&str]; 3] = [
        &["alpha", "beta", "preview", "pre", "rc", "a", "b", "c"],
        &["post", "rev", "r"],
        &["dev"],
    ];
    let text = text.to_lowercase();
    let (public, build) = text.split_once('+').unwrap_or((&text, "0"));
    let Some(mut rest) = after_numbers(public.strip_prefix('v').unwrap_or(public)) else {
        return false;
    };
    for words in STAGES {
        let unmarked = rest.strip_prefix(SEPARATORS).unwrap_or(rest);
        if let Some(number) = words.iter().find_map(|word| unmarked.strip_prefix(word)) {
            let number = number.strip_prefix(SEPARATORS).unwrap_or(number);
            rest = number.trim_start_matches(is_digit);
        }
    }
    let is_word = |part: &str| !part.is_empty() && part.chars().all(|c| c.is_ascii_alphanumeric());
    let is_revision = |number: &str| !number.is_empty() && number.chars().all(is_digit);
    (rest.is_empty() || rest.strip_prefix('-').is_some_and(is_revision))
        && build.split(SEPARATORS).all(is_word)
}

/// What follows the numbers and points that `text` starts with, if it starts with a number.
fn after_numbers(text: &str) -> Option<&str> {
    let mut rest = text.strip_prefix(is_digit)?.trim_start_matches(is_digit);
    while let Some(more) = rest
        .strip_prefix('.')
        .and_then(|r| r.strip_prefix(is_digit))
    {
        rest = more.trim_start_matches(is_digit);
    }
    Some(rest)
}

/// Whether `text` is `pattern`, with any digit in place of each 0.
fn has_pattern(text: &str, pattern: &str) -> bool {
    let fits = |(found, wanted)| found == wanted || (wanted == '0' && is_digit(found));
    text.len() == pattern.len() && text.chars().zip(pattern.chars()).all(fits)
}

fn is_digit(character: char) -> bool {
    character.is_ascii_digit()
}

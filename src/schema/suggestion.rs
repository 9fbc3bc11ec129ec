//! The declared name that a misspelt one most likely stands for.

use std::fmt::Display;

use crate::error::{Error, ErrorCode};

/// Bytes in the longest name that is compared. No schema has a name half as long.
const LONGEST_NAME: usize = 128;

/// The candidate that the fewest slips of the finger turn into `wanted`, whatever their case. There
/// is none if more than half of the letters would have to change.
fn nearest_name<'a>(
    wanted: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    if wanted.len() > LONGEST_NAME {
        return None;
    }
    let wanted = comparable(wanted);
    let scored = candidates.into_iter().filter_map(|candidate| {
        let name = comparable(candidate);
        let slips = strsim::osa_distance(&wanted, &name);
        (2 * slips <= wanted.len().max(name.len())).then_some((slips, candidate))
    });
    scored.min().map(|(_, candidate)| candidate)
}

/// `name` in lower case, and without the prefix that every entity has and people leave out.
fn comparable(name: &str) -> String {
    let name = name.to_ascii_lowercase();
    name.strip_prefix("ifc").unwrap_or(&name).to_owned()
}

/// The error for a name that is not declared: `message`, and the nearest of `candidates`.
#[cold]
pub(crate) fn undeclared<'a>(
    message: impl Display,
    wanted: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Error {
    let error = match nearest_name(wanted, candidates) {
        Some(nearest) => Error::query(format_args!("{message}; did you mean {nearest}?")),
        None => Error::query(message),
    };
    error.coded(ErrorCode::Undeclared)
}

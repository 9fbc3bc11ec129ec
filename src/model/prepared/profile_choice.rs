//! Finding one of the profiles of an alignment by what a user calls it.

use crate::error::{Error, ErrorCode, Result};
use crate::model::data::{Alignment, GlobalId, VerticalAlignment};

/// How many profiles an error lists.
const LISTED_PROFILES: usize = 30;

/// The profile with this name, or else with this GlobalId or number. If no name is equal, letter
/// case and outer spaces are ignored.
pub(super) fn find_profile<'m>(
    alignment: &'m Alignment,
    key: &str,
) -> Result<&'m VerticalAlignment> {
    let mut found = profiles_named(alignment, |name| name == key);
    if found.is_empty() {
        let wanted = key.trim().to_lowercase();
        found = profiles_named(alignment, |name| name.trim().to_lowercase() == wanted);
    }
    if let [only] = found[..] {
        return Ok(only);
    }
    let id = GlobalId::decode(key).filter(|id| !id.is_nil());
    let number = key.trim().parse::<usize>().ok();
    let mut numbered = (1..).zip(alignment.verticals());
    numbered
        .find(|(own, profile)| number == Some(*own) || id == Some(profile.global_id))
        .map(|(_, profile)| profile)
        .ok_or_else(|| no_such_profile(alignment, key, found.len()))
}

fn profiles_named(
    alignment: &Alignment,
    is_wanted: impl Fn(&str) -> bool,
) -> Vec<&VerticalAlignment> {
    alignment
        .verticals()
        .filter(|profile| profile.name.as_deref().is_some_and(&is_wanted))
        .collect()
}

/// The error for a `key` that is the name of no profile, or of several `namesakes`.
fn no_such_profile(alignment: &Alignment, key: &str, namesakes: usize) -> Error {
    let error = match namesakes {
        0 => {
            Error::query(format_args!("there is no profile '{key:.80}'")).coded(ErrorCode::NotFound)
        }
        count => Error::query(format_args!(
            "{count} profiles are named '{key:.80}'; use a number"
        ))
        .coded(ErrorCode::Ambiguous),
    };
    let lines: Vec<_> = (1..=LISTED_PROFILES)
        .zip(alignment.verticals())
        .map(|(number, profile)| {
            let name = profile.name.as_deref().unwrap_or("with no name");
            format!("{number}: {name:.80}")
        })
        .collect();
    if lines.is_empty() {
        return error.advise("the alignment has no profile");
    }
    error.advise(format_args!("the profiles are:\n{}", lines.join("\n")))
}

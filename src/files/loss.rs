//! The refusal to write over a file that would lose content.

use crate::error::{Error, ErrorCode, Hint};

/// The kinds of content that a refusal names.
const NAMED_KINDS: usize = 5;

/// The refusal to write over an original that holds `surplus`.
pub(super) fn would_lose(surplus: &[(impl AsRef<str>, usize)]) -> Error {
    Error::query(format_args!(
        "the output is the original, which holds more than would be written: {}",
        in_words(surplus)
    ))
    .coded(ErrorCode::WouldLose)
    .hint(Hint::Force)
}

/// "comments (2), materials (1)"
pub(super) fn in_words(surplus: &[(impl AsRef<str>, usize)]) -> String {
    let named = surplus.iter().take(NAMED_KINDS);
    let mut words: Vec<String> = named
        .map(|(what, count)| format!("{} ({count})", what.as_ref()))
        .collect();
    if surplus.len() > NAMED_KINDS {
        words.push("and more".into());
    }
    words.join(", ")
}

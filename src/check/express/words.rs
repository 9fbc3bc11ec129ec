//! Small parts of messages.

use std::fmt::Display;

/// "A", "A or B", "A, B or C".
pub(super) fn any_of(words: &[impl Display]) -> String {
    joined(words, "or")
}

/// "A", "A and B", "A, B and C".
pub(super) fn all_of(words: &[impl Display]) -> String {
    joined(words, "and")
}

fn joined(words: &[impl Display], conjunction: &str) -> String {
    let words: Vec<String> = words.iter().map(ToString::to_string).collect();
    match words.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, others)) => format!("{} {conjunction} {last}", others.join(", ")),
        None => String::new(),
    }
}

/// `value` with every digit, since the rules compare exactly, and with an exponent if it is long.
pub(super) fn exact(value: f64) -> String {
    let text = format!("{value:?}");
    text.strip_suffix(".0").unwrap_or(&text).to_owned()
}

//! One planted fault.

use crate::check::support::IfcText;

/// The rule, a file that breaks it, and words of the message.
pub type Case = (&'static str, Vec<u8>, &'static str);

pub fn case(rule: &'static str, file: IfcText, words: &'static str) -> Case {
    (rule, file.0.into_bytes(), words)
}

//! Finds the props in the text of a file without parsing them, so that each knows its line.

use std::ops::Range;

use crate::error::line_ends;

/// The depth of a list in the outermost object, and of a member of such a list.
const LIST_DEPTH: usize = 2;
const MEMBER_DEPTH: usize = 3;

/// Where one object stands in the text.
#[derive(Clone)]
pub(super) struct PropsSpan {
    pub(super) bytes: Range<usize>,
    /// The line of the opening brace.
    pub(super) line: usize,
}

/// Each object in each list of the outermost object. `text` has to be valid JSON.
pub(super) fn props_spans(text: &str) -> Vec<PropsSpan> {
    let mut spans = Vec::new();
    let mut depth = 0;
    let mut in_list = false;
    // Where the last member started.
    let mut start = 0;
    let mut line = 1;
    let mut bytes = text.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'"' => skip_string(&mut bytes),
            b'{' | b'[' => {
                depth += 1;
                if depth == LIST_DEPTH {
                    in_list = byte == b'[';
                } else if depth == MEMBER_DEPTH {
                    line += line_ends(text.as_bytes(), start..at);
                    start = at;
                }
            }
            b'}' | b']' => {
                if depth == MEMBER_DEPTH && in_list && byte == b'}' {
                    let bytes = start..at + 1;
                    spans.push(PropsSpan { bytes, line });
                }
                depth -= 1;
            }
            _ => {}
        }
    }
    spans
}

/// Moves past the closing quote of a string.
fn skip_string(bytes: &mut impl Iterator<Item = (usize, u8)>) {
    while let Some((_, byte)) = bytes.next() {
        match byte {
            b'"' => return,
            b'\\' => _ = bytes.next(),
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_objects_in_lists_are_found_and_strings_hide_their_braces() {
        let text = r#"{"a": {"b": {}}, "list": [1, [{}],
            {"c": "\"}\\"},
            {"d": {}}]}"#;
        let found: Vec<_> = props_spans(text)
            .into_iter()
            .map(|span| (&text[span.bytes], span.line))
            .collect();
        assert_eq!(found, [(r#"{"c": "\"}\\"}"#, 2), (r#"{"d": {}}"#, 3)]);
    }
}

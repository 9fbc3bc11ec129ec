//! Errors of serde_json as errors of this crate.

use serde::de::IgnoredAny;
use serde_json::error::Category;

use super::wording::{in_json_terms, misfit};
use crate::error::{Error, ErrorCode};

/// `cause` with an excerpt of `text` in place of its line and column numbers.
pub(crate) fn locate_json_error(text: &str, cause: &serde_json::Error) -> Error {
    let full = cause.to_string();
    let message = full
        .rsplit_once(" at line ")
        .map_or(&*full, |(message, _)| message);
    let error = match cause.classify() {
        Category::Eof => Error::invalid(format_args!("the file is truncated: {message}"))
            .coded(ErrorCode::Syntax),
        Category::Data => Error::invalid(in_json_terms(message)),
        // Serde takes a list that is too long, or a number for a choice, for a fault of syntax.
        _ if serde_json::from_str::<IgnoredAny>(text).is_ok() => Error::invalid(misfit(message)),
        _ => Error::invalid(format_args!("the file is not valid JSON: {message}"))
            .coded(ErrorCode::Syntax),
    };
    let offset = byte_offset(text, cause.line(), cause.column());
    error.at(text.as_bytes(), offset..offset + 1)
}

/// `line` and `column` count from 1, and the column counts bytes.
fn byte_offset(text: &str, line: usize, column: usize) -> usize {
    let lines_before = text.split_inclusive('\n').take(line.saturating_sub(1));
    let line_start: usize = lines_before.map(str::len).sum();
    (line_start + column).saturating_sub(1)
}

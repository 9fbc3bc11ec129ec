//! The header of a file that we write, as buildingSMART's policy for headers wants it.
//!
//! The policy asks for one view that the edition has, a time in ISO 8601, and an originating system
//! in the form `Company - Application - Version`.

use crate::error::{Error, Result};
use crate::schema::Edition;
use crate::step::{Header, write_footer, write_header};

/// The view of a file with alignments.
pub(super) const ALIGNMENT_VIEW: &str = "ViewDefinition [Alignment-basedView]";

/// The characters that a text in a header may have.
pub(super) const LONGEST_TEXT: usize = 256;

/// The header of a new file of the current edition.
pub(super) fn new_header(name: &str, time_stamp: &str) -> Header {
    let version = env!("CARGO_PKG_VERSION");
    Header {
        description: vec![ALIGNMENT_VIEW.into()],
        name: header_text(name),
        time_stamp: time_stamp.into(),
        preprocessor: format!("chainage {version}"),
        originating_system: format!("chainage - chainage - {version}"),
        schemas: vec![Edition::Add2.label().into()],
        ..Header::default()
    }
}

/// The text of a file of `schema` that has no instances.
pub(crate) fn empty_file(schema: &str) -> Result<Vec<u8>> {
    let view = Edition::from_label(schema).map(|edition| match edition {
        Edition::Ifc2x3 => "ViewDefinition [CoordinationView]".into(),
        _ => "ViewDefinition [ReferenceView]".into(),
    });
    let header = Header {
        description: view.into_iter().collect(),
        schemas: vec![schema.into()],
        ..new_header("", &time_stamp(None)?)
    };
    let mut text = Vec::new();
    write_header(&mut text, &header);
    write_footer(&mut text);
    Ok(text)
}

/// As much of `text` as a header has room for.
pub(super) fn header_text(text: &str) -> String {
    text.chars().take(LONGEST_TEXT).collect()
}

/// A time for a header, as ISO 8601 in UTC, such as `2026-01-31T12:00:00`. With no `seconds` since
/// 1970, it is the environment variable `SOURCE_DATE_EPOCH`, or else the present time.
pub(crate) fn time_stamp(seconds: Option<i64>) -> Result<String> {
    let seconds = seconds.or_else(default_time);
    let Some(Ok(time)) = seconds.map(jiff::Timestamp::from_second) else {
        return Err(Error::query(
            "the time or SOURCE_DATE_EPOCH is not a number of seconds since 1970",
        ));
    };
    Ok(time.to_string().trim_end_matches('Z').into())
}

/// Seconds since 1970. `None` if `SOURCE_DATE_EPOCH` is set to anything but a whole number.
fn default_time() -> Option<i64> {
    match std::env::var("SOURCE_DATE_EPOCH") {
        Ok(text) if !text.is_empty() => text.trim().parse().ok(),
        _ => Some(jiff::Timestamp::now().as_second()),
    }
}

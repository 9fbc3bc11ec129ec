//! The header of a file that we write, as buildingSMART's policy for headers wants it.
//!
//! The policy asks for one view that the edition has, a time in ISO 8601, and an originating system
//! in the form `Company - Application - Version`.

use crate::schema::Edition;
use crate::step::Header;

/// The view of a file with alignments.
pub(super) const ALIGNMENT_VIEW: &str = "ViewDefinition [Alignment-basedView]";

/// The characters that a text in a header may have.
const LONGEST_TEXT: usize = 256;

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

/// As much of `text` as a header has room for.
pub(super) fn header_text(text: &str) -> String {
    text.chars().take(LONGEST_TEXT).collect()
}

//! The old header, restated so that buildingSMART's policy accepts it for the current edition.
//!
//! Each field stays if the policy allows. What the description said besides its view, and the
//! program that wrote the file, are kept as entries of the form `Keyword [text]`.

use jiff::civil::DateTime;

use crate::error::Result;
use crate::graph::Graph;
use crate::ifc::header::{exporter, schema_label};
use crate::ifc::header_policy::is_standard_system;
use crate::ifc::new_header::{ALIGNMENT_VIEW, LONGEST_TEXT, header_text, new_header, time_stamp};
use crate::step::{Document, Edits, Value};

/// The view of a file with no alignments.
const REFERENCE_VIEW: &str = "ViewDefinition [ReferenceView]";

/// Replaces the description and the name of the `old` file.
pub(super) fn restate_header(old: &Graph<'_>, edits: &mut Edits) -> Result<()> {
    let stated = old.document().header();
    let time = match standard_time(&stated.time_stamp) {
        Some(time) => time,
        None => time_stamp(None)?,
    };
    let ours = new_header(&stated.name, &time);
    let system = if is_standard_system(&stated.originating_system) {
        &stated.originating_system
    } else {
        &ours.originating_system
    };
    let is_linear = old.count_of("IfcAlignment") + old.count_of("IfcAlignmentCurve") > 0;
    let view = if is_linear {
        ALIGNMENT_VIEW
    } else {
        REFERENCE_VIEW
    };
    let description = description(old.document(), view);
    edits.set_header_entity("FILE_DESCRIPTION", vec![texts(&description), text("2;1")]);
    let fields = vec![
        text(&ours.name),
        text(&time),
        texts(&stated.authors),
        texts(&stated.organizations),
        text(&ours.preprocessor),
        text(system),
        text(&stated.authorization),
    ];
    edits.set_header_entity("FILE_NAME", fields);
    Ok(())
}

fn text(text: &str) -> Value<'static> {
    Value::String(header_text(text).into())
}

/// A list of a header may not be empty.
fn texts(items: &[String]) -> Value<'static> {
    let mut values: Vec<_> = items.iter().map(|item| text(item)).collect();
    if values.is_empty() {
        values.push(text(""));
    }
    Value::List(values)
}

/// The time with its date, its `T` and its seconds, and with its offset from UTC if it has one.
/// `None` for a text that is no time in ISO 8601.
fn standard_time(stated: &str) -> Option<String> {
    let stated = stated.trim();
    let (local, is_utc) = match stated.strip_suffix('Z') {
        Some(local) => (local, true),
        None => (stated, false),
    };
    let time = local.parse::<DateTime>().ok()?;
    let offset = match jiff::fmt::temporal::Pieces::parse(local)
        .ok()?
        .to_numeric_offset()
    {
        Some(offset) => {
            let sign = if offset.is_negative() { '-' } else { '+' };
            let minutes = offset.seconds().abs() / 60;
            format!("{sign}{:02}:{:02}", minutes / 60, minutes % 60)
        }
        None if is_utc => "Z".into(),
        None => String::new(),
    };
    Some(format!("{time}{offset}"))
}

fn description(old: &Document, view: &str) -> Vec<String> {
    let mut entries = vec![view.to_owned()];
    for line in &old.header().description {
        entries.extend(line.split_inclusive(']').filter_map(restated_entry));
    }
    let mut origin = format!("Upgraded from {}", schema_label(old));
    if let Some(exporter) = exporter(old) {
        origin += &format!(", as written by {exporter}");
    }
    entries.push(entry("Comment", &origin));
    entries
}

/// `None` for a view, which was one of the old edition, and for a blank.
fn restated_entry(stated: &str) -> Option<String> {
    let stated = stated.trim_matches([' ', ',', ';']);
    if stated.is_empty() || stated.to_lowercase().starts_with("viewdefinition") {
        return None;
    }
    let is_keyword =
        |word: &str| !word.is_empty() && word.chars().all(|c| c.is_ascii_alphanumeric());
    match stated
        .strip_suffix(']')
        .and_then(|rest| rest.split_once('['))
    {
        Some((_, text)) if text.trim().is_empty() => None,
        Some((keyword, text)) if is_keyword(keyword.trim()) => Some(entry(keyword.trim(), text)),
        _ => Some(entry("Comment", stated)),
    }
}

/// A comment may hold only words with commas between them, so any other gets a keyword of our own.
fn entry(keyword: &str, text: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || " _.-".contains(c);
    let is_words = |part: &str| !part.trim().is_empty() && part.chars().all(is_plain);
    let room = LONGEST_TEXT.saturating_sub(keyword.len() + " []".len());
    let text: String = text.trim().chars().take(room).collect();
    let text = text.replace('[', "(").replace(']', ")");
    if keyword == "Comment" && !text.split(',').all(is_words) {
        format!("Remark [{text}]")
    } else {
        format!("{keyword} [{text}]")
    }
}

//! Tells a file's format by its content, or else says what the file is.
//!
//! Extensions are often wrong, and standard input has none. A file in no readable format is most
//! often a failed download or a slip in the arguments, so the usual ones are named, with advice.

use super::format::Format;
use crate::error::{Error, ErrorCode, Result};
use crate::text;

/// Enough bytes of a file to tell its format, after any opening comment.
pub(super) const HEAD: usize = 1 << 16;

const READABLE: &str =
    "chainage reads IFC (.ifc, .ifczip), LandXML, its own model file and .itwin.json";

/// The first bytes of a binary format, what it is, and what to do about it.
const SIGNATURES: [(&[u8], &str, &str); 5] = [
    (b"%PDF", "a PDF document", READABLE),
    (b"AC10", "a DWG drawing", READABLE),
    (b"\x1f\x8b", "compressed with gzip", "unpack it first"),
    (
        b"SQLite",
        "an SQLite database, such as an iModel",
        "dump an iModel to .itwin.json first",
    ),
    (
        b"\xd0\xcf\x11\xe0",
        "a Revit, DGN or old Office file",
        READABLE,
    ),
];

/// The format of a file that starts with `head`.
pub(super) fn format_of(head: &[u8]) -> Result<Format> {
    if head.starts_with(b"PK") {
        return Ok(Format::IfcZip);
    }
    let lower = text::decode(&head[..head.len().min(HEAD)]).0.to_lowercase();
    let text =
        lower.trim_start_matches(|c: char| c.is_whitespace() || c == '\0' || c == '\u{feff}');
    match text.chars().next() {
        None if head.len() < HEAD => Err(unreadable("empty", "export or download it again")),
        Some('{') => json_format(text),
        Some('<') => xml_format(text),
        _ if text.starts_with("version https://git-lfs") => Err(unreadable(
            "a Git LFS pointer, not the content that it stands for",
            "run `git lfs pull`",
        )),
        _ if is_dxf(text) => Err(unreadable(
            "a DXF drawing, which is only written",
            "export the alignment as LandXML or IFC; a drawing has no stations, profile or cant",
        )),
        _ if is_step(text) => Ok(Format::Ifc),
        _ => Err(foreign_binary(head).unwrap_or_else(|| foreign_text(text))),
    }
}

// Below, `text` is the head of the file in lower case, from its first visible character.

fn json_format(text: &str) -> Result<Format> {
    if text.contains("\"featurecollection\"") && !text.contains("\"chainage\"") {
        Err(unreadable("GeoJSON, which is only written", READABLE))
    } else if text.contains("\"classfullname\"") || text.contains("\"chainage-itwin\"") {
        Ok(Format::Itwin)
    } else {
        Ok(Format::Json)
    }
}

fn xml_format(text: &str) -> Result<Format> {
    if text.contains("<landxml") || text.contains(":landxml") {
        Ok(Format::LandXml)
    } else if text.contains("<html") || text.contains("<!doctype html") {
        Err(unreadable(
            "an HTML page, perhaps an error or sign-in page",
            "download the raw file, not the page about it",
        ))
    } else if text.contains("ifcxml") || text.contains("iso_10303_28") {
        Err(unreadable("ifcXML, which is not read", "export it as .ifc"))
    } else {
        Err(unreadable("XML, but not LandXML", READABLE))
    }
}

/// A drawing starts with its first section, perhaps after comments, which have the code 999.
fn is_dxf(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim);
    let mut groups = std::iter::from_fn(|| lines.next().zip(lines.next()));
    text.starts_with("autocad binary dxf")
        || groups.find(|(code, _)| *code != "999") == Some(("0", "section"))
}

/// A STEP file may lack its first line, or open with a comment that is longer than the head.
fn is_step(text: &str) -> bool {
    text.contains("iso-10303-21") || text.starts_with("header;") || text.starts_with("/*")
}

fn foreign_binary(head: &[u8]) -> Option<Error> {
    let (_, what, advice) = SIGNATURES
        .iter()
        .find(|(signature, ..)| head.starts_with(signature))?;
    Some(unreadable(what, advice))
}

fn foreign_text(text: &str) -> Error {
    if text.starts_with("```") {
        unreadable("wrapped in a Markdown fence", "remove the lines with ```")
    } else if text.starts_with("//") || text.starts_with("# ") {
        unreadable(
            "text that starts with a comment, which JSON does not allow",
            "remove the comment",
        )
    } else if is_table(text) {
        unreadable(
            "a table, not a model",
            "check the order of the arguments; `chainage new` makes a model from tables",
        )
    } else {
        unreadable("in no format that is known", READABLE)
    }
}

/// Whether the first two lines are plain text with the same delimiter in them.
fn is_table(text: &str) -> bool {
    let mut lines = text.lines();
    let (Some(header), Some(row)) = (lines.next(), lines.next()) else {
        return false;
    };
    let is_plain = |line: &str| !line.contains(|c: char| c == '=' || (c.is_control() && c != '\t'));
    let share_a_delimiter = [',', ';', '\t']
        .into_iter()
        .any(|mark| header.contains(mark) && row.contains(mark));
    is_plain(header) && is_plain(row) && share_a_delimiter
}

/// `what` completes "the file is …".
fn unreadable(what: &str, advice: &str) -> Error {
    Error::invalid(format_args!("the file is {what}"))
        .coded(ErrorCode::Unsupported)
        .advise(advice)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_format_is_known_by_its_content() {
        for (head, format) in [
            ("\u{feff}\n ISO-10303-21;", Format::Ifc),
            ("/* a long comment", Format::Ifc),
            ("PK\x03\x04", Format::IfcZip),
            (r#"{"format": "chainage"}"#, Format::Json),
            (r#"{"elements": [{"classFullName": ""}]}"#, Format::Itwin),
            ("<?xml version='1.0'?><im:LandXML>", Format::LandXml),
        ] {
            assert_eq!(format_of(head.as_bytes()).ok(), Some(format), "{head}");
        }
    }

    #[test]
    fn a_foreign_file_is_named() {
        for (head, words) in [
            (" \n", "empty"),
            (r#"{"type": "FeatureCollection"}"#, "GeoJSON"),
            ("<!DOCTYPE html>", "HTML"),
            ("<ifcXML>", "ifcXML"),
            ("%PDF-1.7", "PDF"),
            ("x;y\n1;2", "a table"),
            ("x;y\n1,2", "no format"),
        ] {
            let error = format_of(head.as_bytes()).unwrap_err();
            assert!(error.message().contains(words), "{head}: {error}");
        }
    }
}

//! The model file.

use std::io::{self, Write};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use serde_json::error::Category;
use serde_json::ser::Formatter;

use super::{GlobalId, LocatedElement, Model};
use crate::error::{Error, Result};

/// The version that is written. Every earlier one has to keep opening.
const VERSION: u64 = 1;

/// Objects nested deeper take one line each: a segment, a position, a property set.
const OPEN_DEPTH: usize = 3;

/// Marks a model file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub(super) enum FormatName {
    #[default]
    Chainage,
}

/// The version of the format.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(try_from = "u64", into = "u64")]
pub(super) struct Version;

impl From<Version> for u64 {
    fn from(_: Version) -> Self {
        VERSION
    }
}

impl TryFrom<u64> for Version {
    type Error = String;

    fn try_from(version: u64) -> Result<Self, String> {
        if version == VERSION {
            Ok(Self)
        } else {
            Err(format!("there is no version {version} of the model file"))
        }
    }
}

/// Parses a model file, and gives an id to whatever has none. The model is not validated.
pub(crate) fn read(text: &str) -> Result<Model> {
    let mut model: Model = serde_json::from_str(text).map_err(|cause| explain(text, &cause))?;
    let project = model
        .project
        .global_id
        .or_else(|| GlobalId::from_name(&format!("{:?}", model.project.name)));
    model.project.global_id = project;
    let plain = model
        .types
        .iter_mut()
        .chain(&mut model.design_alignments)
        .chain(&mut model.elements);
    for element in plain.filter(|element| element.global_id.is_nil()) {
        element.global_id =
            project.derive(format_args!("{:?} {:?}", element.ifc.class, element.name));
    }
    for alignment in model
        .alignments
        .iter_mut()
        .filter(|alignment| alignment.global_id.is_nil())
    {
        alignment.global_id = project.derive(format_args!("alignment {:?}", alignment.name));
    }
    for element in model
        .located_elements
        .iter_mut()
        .filter(|element| element.global_id.is_nil())
    {
        element.global_id = element.id_from_content();
    }
    Ok(model)
}

fn explain(text: &str, cause: &serde_json::Error) -> Error {
    #[derive(Deserialize)]
    struct Header {
        version: u64,
    }
    // A newer file fails on its first new key, which is not the cause.
    if let Ok(Header { version }) = serde_json::from_str(text)
        && version > VERSION
    {
        return Error::invalid(format_args!(
            "the model file has version {version}, which is newer than this program's {VERSION}"
        ))
        .advise("install a newer chainage");
    }
    locate_json_error(text, cause)
}

/// An error of serde_json, with its excerpt.
pub(crate) fn locate_json_error(text: &str, cause: &serde_json::Error) -> Error {
    let full = cause.to_string();
    let message = full
        .rsplit_once(" at line ")
        .map_or(&*full, |(message, _)| message);
    let error = match cause.classify() {
        Category::Eof => Error::invalid(format_args!("the file is truncated: {message}")),
        Category::Data => Error::invalid(format_args!("{message:.600}")),
        _ => Error::invalid(format_args!("the file is not valid JSON: {message}")),
    };
    let line_start: usize = text
        .split_inclusive('\n')
        .take(cause.line().saturating_sub(1))
        .map(str::len)
        .sum();
    let offset = (line_start + cause.column()).saturating_sub(1);
    error.at(text.as_bytes(), offset..offset + 1)
}

/// Writes any value in the layout of the model file.
pub(crate) fn write(value: &impl Serialize, out: &mut impl Write) -> io::Result<()> {
    value.serialize(&mut serde_json::Serializer::with_formatter(
        &mut *out,
        Layout::default(),
    ))?;
    out.write_all(b"\n")
}

/// Like [`write`], with the located elements, which are nearly all of a large model, laid out on all cores.
pub(crate) fn write_model(model: &Model, out: &mut dyn Write) -> io::Result<()> {
    const CHUNK: usize = 256;
    const BATCH: usize = 16 * CHUNK;
    const END: &[u8] = b"]\n}\n";
    let located_elements = &model.located_elements;
    let rest = Model {
        format: model.format,
        version: model.version,
        project: model.project.clone(),
        units: model.units.clone(),
        map_conversion: model.map_conversion.clone(),
        types: model.types.clone(),
        design_alignments: model.design_alignments.clone(),
        elements: model.elements.clone(),
        alignments: model.alignments.clone(),
        located_elements: Vec::new(),
    };
    let mut head = Vec::new();
    write(&rest, &mut head)?;
    if located_elements.is_empty() {
        return out.write_all(&head);
    }
    // They are the last field, so the head ends with their empty list.
    out.write_all(&head[..head.len() - END.len()])?;
    let lay_out = |chunk: &[LocatedElement]| {
        let mut text = Vec::with_capacity(chunk.len() * 1024);
        for element in chunk {
            text.push(b',');
            let layout = Layout {
                broken: vec![true, true],
                objects: 1,
                member: true,
            };
            element.serialize(&mut serde_json::Serializer::with_formatter(
                &mut text, layout,
            ))?;
        }
        io::Result::Ok(text)
    };
    let mut skipped_comma = 1;
    for batch in located_elements.chunks(BATCH) {
        for text in batch.par_chunks(CHUNK).map(lay_out).collect::<Vec<_>>() {
            out.write_all(&text?[std::mem::take(&mut skipped_comma)..])?;
        }
    }
    out.write_all(b"\n  ")?;
    out.write_all(END)
}

/// Indents the outer levels and keeps the inner ones on a line, so that the file is short and diffs well.
#[derive(Default)]
struct Layout {
    /// For each open array or object, whether it has taken a line break.
    broken: Vec<bool>,
    objects: usize,
    /// A member of an array comes next.
    member: bool,
}

impl Layout {
    fn break_line<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        const BREAK: &[u8] = b"\n                                ";
        if let Some(broken) = self.broken.last_mut() {
            *broken = true;
        }
        out.write_all(&BREAK[..BREAK.len().min(1 + 2 * self.broken.len())])
    }

    fn close<W: ?Sized + Write>(&mut self, out: &mut W, bracket: &[u8]) -> io::Result<()> {
        if self.broken.pop() == Some(true) {
            self.break_line(out)?;
        }
        out.write_all(bracket)
    }
}

impl Formatter for Layout {
    fn begin_array<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.broken.push(false);
        out.write_all(b"[")
    }

    fn begin_array_value<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.member = true;
        match (first, self.broken.last()) {
            (true, _) => Ok(()),
            (false, Some(true)) => out.write_all(b","),
            (false, _) => out.write_all(b", "),
        }
    }

    fn end_array_value<W: ?Sized + Write>(&mut self, _: &mut W) -> io::Result<()> {
        self.member = false;
        Ok(())
    }

    fn end_array<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"]")
    }

    fn begin_object<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        if std::mem::take(&mut self.member) && self.objects <= OPEN_DEPTH {
            self.break_line(out)?;
        }
        self.objects += 1;
        self.broken.push(false);
        out.write_all(b"{")
    }

    fn begin_object_key<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        let is_open = self.objects <= OPEN_DEPTH;
        if !first {
            out.write_all(if is_open { b"," } else { b", " })?;
        }
        if is_open {
            self.break_line(out)
        } else {
            Ok(())
        }
    }

    fn begin_object_value<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }

    fn end_object<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.objects -= 1;
        self.close(out, b"}")
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use serde_json::Value;

    use super::*;

    fn schema() -> Value {
        schemars::schema_for!(Model).to_value()
    }

    #[test]
    fn the_published_schema_is_current() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/model.schema.json");
        let text = serde_json::to_string_pretty(&schema()).unwrap() + "\n";
        if std::env::var_os("UPDATE_DOCS").is_some() {
            std::fs::write(path, &text).unwrap();
        }
        assert!(
            std::fs::read_to_string(path).unwrap().replace('\r', "") == text,
            "run the tests with UPDATE_DOCS=1"
        );
    }

    #[test]
    fn the_parallel_writer_lays_out_like_the_plain_one() {
        let mut model = read(include_str!("../../tests/data/version-1.json")).unwrap();
        model.located_elements = model
            .located_elements
            .iter()
            .cycle()
            .take(600)
            .cloned()
            .collect();
        let (mut plain, mut parallel) = (Vec::new(), Vec::new());
        write(&model, &mut plain).unwrap();
        write_model(&model, &mut parallel).unwrap();
        assert!(plain == parallel);
    }

    /// The names of fields and of variants.
    fn names(schema: &Value, found: &mut BTreeSet<String>) {
        found.extend(
            schema["properties"]
                .as_object()
                .into_iter()
                .flat_map(|fields| fields.keys().cloned()),
        );
        found.extend(schema["const"].as_str().map(str::to_owned));
        let inner = schema
            .as_object()
            .into_iter()
            .flat_map(|fields| fields.values());
        inner
            .chain(schema.as_array().into_iter().flatten())
            .for_each(|inner| names(inner, found));
    }

    #[test]
    fn the_frozen_file_uses_every_name() {
        let (frozen, mut all) = (
            include_str!("../../tests/data/version-1.json"),
            BTreeSet::new(),
        );
        names(&schema(), &mut all);
        assert!(all.len() > 90, "{all:?}");
        all.retain(|name| !frozen.contains(&format!("\"{name}\"")));
        assert_eq!(all, BTreeSet::new());
    }
}

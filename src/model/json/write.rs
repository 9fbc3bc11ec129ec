//! Writes a model file, or any other value in the same style.

use std::io::{self, BufWriter, IntoInnerError, Write};
use std::mem;

use rayon::prelude::*;
use serde::Serialize;
use serde_json::Serializer;
use serde_json::ser::Formatter;

use super::formatter::LineFormatter;
use super::sharing::with_sets_shared;
use crate::model::data::Model;
use crate::threads::Spread;

/// How many members of a list one task lays out.
const CHUNK: usize = 256;

/// How many chunks are held in memory before they are written.
const CHUNKS_PER_BATCH: usize = 16;

/// The bytes to reserve for one member: enough for a located element with a property set.
const MEMBER_BYTES: usize = 1024;

/// Writes any value with the line breaks of the model file.
#[cfg(any(feature = "cli", test))]
pub(crate) fn write(value: &impl Serialize, out: &mut impl Write) -> io::Result<()> {
    write_value(value, LineFormatter::default(), out)?;
    out.write_all(b"\n")
}

/// Writes a model file.
pub(crate) fn write_model(model: &Model, out: &mut dyn Write) -> io::Result<()> {
    match model.excessive_repeats() {
        Some(_) => write_in_parallel(&with_sets_shared(model), out),
        None => write_in_parallel(model, out),
    }
}

/// Writes the same bytes as `write`, but lays out the located elements, which are nearly all of
/// a large model, on all cores.
///
/// Serde cannot share one value among threads, so the outermost object is written field by field
/// here, as the attributes of [`Model`] have it. A test holds the two together.
fn write_in_parallel(model: &Model, out: &mut dyn Write) -> io::Result<()> {
    let Model {
        format,
        version,
        project,
        units,
        map_conversion,
        types,
        design_alignments,
        elements,
        alignments,
        located_elements,
        shared_property_sets,
        baseline,
    } = model;
    let mut file = JsonObjectWriter::begin(out)?;
    file.field("format", format)?;
    file.field("version", version)?;
    file.field("project", project)?;
    file.field("units", units)?;
    if let Some(map_conversion) = map_conversion {
        file.field("mapConversion", map_conversion)?;
    }
    for (key, list) in [
        ("types", types),
        ("designAlignments", design_alignments),
        ("elements", elements),
    ] {
        if !list.is_empty() {
            file.field(key, list)?;
        }
    }
    file.field("alignments", alignments)?;
    file.parallel_field("locatedElements", located_elements)?;
    if !shared_property_sets.is_empty() {
        file.field("sharedPropertySets", shared_property_sets)?;
    }
    if !baseline.is_empty() {
        file.field("baseline", baseline)?;
    }
    file.end()
}

/// Writes `value` as it stands at the place that `formatter` has reached.
fn write_value(
    value: &impl Serialize,
    formatter: LineFormatter,
    out: &mut impl Write,
) -> io::Result<()> {
    Ok(value.serialize(&mut Serializer::with_formatter(out, formatter))?)
}

/// Writes a document that is one object, a field at a time.
struct JsonObjectWriter<'a> {
    out: BufWriter<&'a mut dyn Write>,
    formatter: LineFormatter,
    is_empty: bool,
}

impl<'a> JsonObjectWriter<'a> {
    fn begin(out: &'a mut dyn Write) -> io::Result<Self> {
        let mut out = BufWriter::new(out);
        let mut formatter = LineFormatter::default();
        formatter.begin_object(&mut out)?;
        Ok(Self {
            out,
            formatter,
            is_empty: true,
        })
    }

    fn key(&mut self, key: &str) -> io::Result<()> {
        let is_first = mem::take(&mut self.is_empty);
        self.formatter.begin_object_key(&mut self.out, is_first)?;
        serde_json::to_writer(&mut self.out, key)?;
        self.formatter.begin_object_value(&mut self.out)
    }

    fn field(&mut self, key: &str, value: &impl Serialize) -> io::Result<()> {
        self.key(key)?;
        write_value(value, self.formatter.clone(), &mut self.out)
    }

    /// Writes a list of objects, which are laid out in chunks on all cores.
    fn parallel_field<T: Serialize + Sync>(&mut self, key: &str, objects: &[T]) -> io::Result<()> {
        if objects.is_empty() {
            return self.field(key, &objects);
        }
        self.key(key)?;
        self.formatter.begin_multiline_array(&mut self.out)?;
        let formatter = &self.formatter;
        let chunks: Vec<_> = objects.chunks(CHUNK).enumerate().collect();
        for batch in chunks.chunks(CHUNKS_PER_BATCH) {
            let texts: Vec<_> = batch
                .par_iter()
                .spread(1)
                .map(|&(number, chunk)| lay_out_members(chunk, number * CHUNK, formatter))
                .collect();
            for text in texts {
                self.out.write_all(&text?)?;
            }
        }
        self.formatter.end_array(&mut self.out)
    }

    fn end(mut self) -> io::Result<()> {
        self.formatter.end_object(&mut self.out)?;
        self.out.write_all(b"\n")?;
        self.out.into_inner().map_err(IntoInnerError::into_error)?;
        Ok(())
    }
}

/// The text of some members of the array that `formatter` is in, from `first_index` on.
fn lay_out_members(
    members: &[impl Serialize],
    first_index: usize,
    formatter: &LineFormatter,
) -> io::Result<Vec<u8>> {
    let mut text = Vec::with_capacity(members.len() * MEMBER_BYTES);
    for (index, member) in (first_index..).zip(members) {
        let mut formatter = formatter.clone();
        formatter.begin_array_value(&mut text, index == 0)?;
        write_value(member, formatter, &mut text)?;
    }
    Ok(text)
}

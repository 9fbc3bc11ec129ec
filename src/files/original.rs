//! Whether writing over a file would destroy part of the model's own original.
//!
//! The original is known by its ids, so neither its name nor the way that the model took matters.
//! An earlier output has those ids too, but holds nothing that its own model does not account for.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};
use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::format::Format;
use super::input::Input;
use super::load::format_of_file;
use super::loss::{in_words, would_lose};
use super::output_file::OutputFile;
use super::packaging::OTHER_ENTRIES;
use super::read::{ReadOptions, Reading};
use crate::error::{Error, Hint, Result};
use crate::ifc::Unaccounted;
use crate::model::{LocatedClass, Model};
use crate::step::Document;
use crate::warning::Warnings;
use crate::{ifc, itwin, landxml};

/// The bytes of two files that are compared at a time.
const BLOCK_BYTES: usize = 1 << 17;

/// What a file holds beyond a model: plural nouns, each with a count.
type Surplus = Vec<(String, usize)>;

/// The file that a model came from, which holds more than would be written over it.
pub(super) struct Original {
    name: String,
    surplus: Surplus,
    /// Whether a merge can keep the surplus: both the file and the output are IFC.
    pub(super) can_be_base: bool,
}

impl Original {
    /// The file that `output` is about to replace with `model` in `format`, unless that loses
    /// nothing. A file that cannot be read is no model's original.
    pub(super) fn at_risk(
        output: &OutputFile<'_>,
        model: &Model,
        format: Format,
        options: &ReadOptions,
    ) -> Option<Self> {
        let draft = output.replacement()?;
        // A model file holds nothing but a model.
        if format == Format::Json && model.holds_all_kinds() && is_model_file(output.path()) {
            return None;
        }
        // Running a job again is common, and is spared the reading of its earlier output.
        if has_same_content(draft, output.path(), format).unwrap_or(false) {
            return None;
        }
        Self::at(output.path(), model, format, options)
    }

    /// The file at `path`, if `model` came from it and it holds more than `format` would.
    pub(super) fn at(
        path: &Path,
        model: &Model,
        format: Format,
        options: &ReadOptions,
    ) -> Option<Self> {
        let input = Input::open(path).ok()?;
        let input = input.in_code_page(options.encoding).ok()?;
        let options = ReadOptions {
            keep_going: true,
            is_for_queries: true,
            ..options.clone()
        };
        let existing = options.read_input(input.duplicate()).ok()?;
        if !are_related(model, &existing.model) {
            return None;
        }
        let can_be_base =
            format.is_ifc() && input.format.is_ifc() && !loses_entries(&input, format);
        let surplus = surplus(input, &existing, model, format);
        (!surplus.is_empty()).then(|| Self {
            name: path.display().to_string(),
            surplus,
            can_be_base,
        })
    }

    /// The file at `path`, if `model` was read from just that, and it has instances that `base`
    /// lacks. An earlier output of the merge differs from the model as it was read.
    pub(super) fn beside_base(
        path: &Path,
        model: &Model,
        base: &Document,
        options: &ReadOptions,
    ) -> Option<Self> {
        let kind = model.baseline.source?;
        // A device or a pipe is not opened, and a file that is no larger is taken to hold no more.
        let file = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
        let is_zip = format_of_file(path).ok()? == Format::IfcZip;
        if !is_zip && file.len() <= base.bytes().len() as u64 {
            return None;
        }
        let input = Input::open(path)
            .ok()?
            .in_code_page(options.encoding)
            .ok()?;
        let document = input
            .duplicate()
            .into_document(&mut Warnings::default())
            .ok()?;
        let surplus = instances_beyond(&document, base);
        drop(document);
        if surplus.is_empty() {
            return None;
        }
        let existing = options.read_input(input).ok()?.model;
        let is_original = model.baseline.has_same_facts(&existing.as_baseline(kind));
        is_original.then(|| Self {
            name: path.display().to_string(),
            surplus,
            can_be_base: false,
        })
    }

    pub(super) fn refusal(&self) -> Error {
        would_lose(&self.surplus).in_file(&self.name)
    }

    /// The error for an original that could not take the model's edits, for the reason `cause`.
    pub(super) fn refusal_as_base(&self, cause: Error) -> Error {
        let advice = format!(
            "the output is the model's original, and was taken as the base to keep its {}\n{}",
            in_words(&self.surplus),
            Hint::Force
        );
        cause.advise(advice).quoting(Hint::Force)
    }
}

/// The entities that `document` has more instances of than `other`.
fn instances_beyond(document: &Document, other: &Document) -> Surplus {
    let others: FxHashMap<_, _> = ifc::entity_counts(other).into_iter().collect();
    let counts = ifc::entity_counts(document).into_iter();
    counts
        .filter_map(|(entity, count)| {
            let more = count.saturating_sub(others.get(&entity).copied().unwrap_or(0));
            (more > 0).then(|| (format!("instances of {entity}"), more))
        })
        .collect()
}

/// Whether the two have their project or an alignment in common.
fn are_related(a: &Model, b: &Model) -> bool {
    let ids: FxHashSet<_> = a.alignments.iter().map(|line| line.global_id).collect();
    a.project.global_id == b.project.global_id
        || b.alignments
            .iter()
            .any(|line| ids.contains(&line.global_id))
}

/// Whether `input` is in an archive whose other entries an output in `format` has no place for.
fn loses_entries(input: &Input, format: Format) -> bool {
    input.packaging.other_entries.is_some() && format != Format::IfcZip
}

/// What `input`, whose reading is `existing`, would lose if `model` took its place in `format`.
fn surplus(input: Input, existing: &Reading, model: &Model, format: Format) -> Surplus {
    let report = &existing.report;
    let mut surplus: Surplus = report
        .left_out()
        .filter(|(what, _)| format != Format::IfcZip || *what != OTHER_ENTRIES)
        .map(|(what, count)| (what.to_owned(), count))
        .collect();
    surplus.push(("parts that cannot be read".into(), report.skipped().len()));
    if !format.holds_whole_model() && format != input.format {
        let elements = existing.model.objects().count();
        surplus.push((
            format!("objects that {format} does not hold whole"),
            elements,
        ));
    }
    surplus.retain(|(_, count)| *count > 0);
    if !surplus.is_empty() {
        return surplus;
    }
    let Ok(Unaccounted {
        mut surplus,
        is_edited,
    }) = unaccounted(input, &existing.model)
    else {
        return vec![("parts that cannot be written".into(), 1)];
    };
    // An earlier output may have things that were since taken out of its source.
    if is_edited || !can_have_given(model, &existing.model) {
        surplus.extend(model.unseen_in(&existing.model));
    }
    surplus
}

/// Whether an earlier run of the job that has `model` can have written `existing`. It cannot if
/// `existing` has a kind of thing that the job's source does not hold, unless the job adds such
/// things to a design that was never written from `existing`.
fn can_have_given(model: &Model, existing: &Model) -> bool {
    let adds_to_design = model.baseline.original
        && model.project.global_id == existing.project.global_id
        && !has_only_alignments(model);
    model.holds_all_kinds() || has_only_alignments(existing) || adds_to_design
}

/// What `input` holds that its own `model` does not account for.
fn unaccounted(input: Input, model: &Model) -> Result<Unaccounted> {
    let surplus = match input.format {
        Format::Ifc | Format::IfcZip => {
            let document = Document::parse_tolerant(input.bytes, &mut Warnings::default())?;
            return ifc::unaccounted(&document, &model.network()?);
        }
        Format::LandXml => landxml::unaccounted(&input.bytes),
        Format::Itwin => itwin::unaccounted(&input.bytes),
        Format::Json | Format::GeoJson | Format::Dxf => Vec::new(),
    };
    Ok(Unaccounted {
        surplus,
        is_edited: false,
    })
}

/// Whether `model` has no more than LandXML or tables can give: alignments and their stations.
fn has_only_alignments(model: &Model) -> bool {
    let is_station = |class| matches!(class, LocatedClass::AlignmentStation(_));
    model.elements.is_empty()
        && model.types.is_empty()
        && model
            .located_elements
            .iter()
            .all(|element| is_station(element.class))
        && model
            .objects()
            .all(|object| object.property_sets.is_empty())
}

fn is_model_file(path: &Path) -> bool {
    format_of_file(path).is_ok_and(|format| format == Format::Json)
}

/// Whether two files have the same bytes, but for the time stamp in the header of IFC.
fn has_same_content(a: &Path, b: &Path, format: Format) -> io::Result<bool> {
    if fs::metadata(a)?.len() != fs::metadata(b)?.len() {
        return Ok(false);
    }
    let mut a = BufReader::with_capacity(BLOCK_BYTES, File::open(a)?);
    let mut b = BufReader::with_capacity(BLOCK_BYTES, File::open(b)?);
    if format == Format::Ifc {
        let header = memchr::memmem::find(a.fill_buf()?, b"ENDSEC;").unwrap_or(0);
        b.fill_buf()?;
        a.consume(header);
        b.consume(header);
    }
    loop {
        let (block_a, block_b) = (a.fill_buf()?, b.fill_buf()?);
        let length = block_a.len().min(block_b.len());
        if length == 0 || block_a[..length] != block_b[..length] {
            return Ok(block_a.is_empty() && block_b.is_empty());
        }
        a.consume(length);
        b.consume(length);
    }
}

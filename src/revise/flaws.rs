//! Reads a file for the sake of some of its alignments, and passes over flaws in the others.
//!
//! The file is read with all that is unsound skipped. Only if something was skipped is the file
//! looked at again, to tell whether that belongs to one of the alignments that are wanted.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::extract::KeptLines;
use crate::error::{Error, Result};
use crate::files::{Format, Input, ReadOptions, Reading};
use crate::ifc;
use crate::instance_id::InstanceId;
use crate::model::{Model, json};
use crate::step::Document;
use crate::text;
use crate::warning::{WarningCode, Warnings};

impl ReadOptions {
    /// Like [`Self::read`] and then [`Model::keep_alignments`], but a flaw in an alignment that is
    /// not asked for only gives a warning.
    ///
    /// # Errors
    /// As those two.
    pub fn read_alignments(&self, path: impl AsRef<Path>, alignments: &[&str]) -> Result<Reading> {
        let mut reading = self.read_for(Input::open(path.as_ref())?, alignments)?;
        let left = reading.model.keep_alignments(alignments)?;
        reading.report.absorb(left);
        Ok(reading)
    }

    /// All of `input` that is sound, if that includes these alignments and what lies along them.
    /// With none, the whole file has to be sound.
    pub(crate) fn read_for(&self, input: Input, alignments: &[&str]) -> Result<Reading> {
        if alignments.is_empty() || self.keep_going {
            return self.read_input(input);
        }
        let tolerant = Self {
            keep_going: true,
            ..self.clone()
        };
        let mut reading = tolerant.read_input(input.duplicate())?;
        if reading.report.skipped().is_empty() {
            return Ok(reading);
        }
        let Ok(lines) = KeptLines::new(&reading.model.network()?, alignments) else {
            // The alignment that is not found is likely to be an unsound one.
            return self.read_input(input);
        };
        let wanted = WantedParts::new(input, &reading.model, &lines)?;
        let skipped = std::mem::take(&mut reading.report.skipped).into_iter();
        let (own, others): (Vec<_>, Vec<_>) = skipped.partition(|flaw| wanted.suffer_from(flaw));
        reading.report.skipped = own;
        reading.report.verdict(false)?;
        for flaw in others {
            let passed_over = || flaw.context("passed over, as it is not asked for");
            reading.report.warn(WarningCode::FlawElsewhere, passed_over);
        }
        Ok(reading)
    }
}

/// How the flaws of the wanted alignments are known.
enum WantedParts {
    /// By the instance at fault.
    Instances(FxHashSet<InstanceId>),
    /// By the names and ids that a message may have.
    Mentions(Vec<String>),
}

impl WantedParts {
    /// `model` is the sound part of `input`.
    fn new(input: Input, model: &Model, lines: &KeptLines) -> Result<Self> {
        if input.format.is_ifc() {
            let document = Document::parse_tolerant(input.bytes, &mut Warnings::default())?;
            let instances = ifc::instances_along(&document, &lines.whole, &lines.parents);
            return Ok(Self::Instances(instances));
        }
        let alignments = model.alignments.iter().map(|alignment| alignment.object());
        let wanted = alignments.filter(|it| lines.whole.contains(&it.global_id));
        let names =
            wanted.flat_map(|it| [format!("'{:.80}'", it.label()), it.global_id.to_string()]);
        let mut mentions: Vec<String> = names.collect();
        if input.format == Format::Json {
            let stated = json::read(&text::decode(&input.bytes).0)?;
            let lines = KeptLines::around(&stated, lines.whole.iter().copied());
            let needed = lines.with_all_they_need(&stated);
            let lost = model.baseline.skipped.iter().find(|id| needed.contains(id));
            mentions.extend(lost.map(ToString::to_string));
        }
        Ok(Self::Mentions(mentions))
    }

    fn suffer_from(&self, flaw: &Error) -> bool {
        match self {
            Self::Instances(own) => flaw.instance_id().is_none_or(|id| own.contains(&id)),
            Self::Mentions(own) => own.iter().any(|it| flaw.message().contains(it)),
        }
    }
}

//! How STEP text is stored: in a code page, and in an archive beside other entries.
//!
//! A job that copies a file stores its result as the file was stored.

use std::io::Write;
use std::path::Path;

use super::archive::{self, OtherEntries};
use super::format::Format;
use super::loss::would_lose;
use super::output::{Sink, write_whole};
use super::output_file::{is_same_file, write_failed};
use super::transcoding::Transcoding;
use crate::error::{Error, Result};
use crate::report::Report;

/// What a report calls the entries that an output has no place for.
pub(super) const OTHER_ENTRIES: &str = "other entries of the archive";

/// What was taken off an input to get at its text.
#[derive(Clone, Debug, Default)]
pub(crate) struct Packaging {
    pub(super) transcoding: Option<Transcoding>,
    pub(super) other_entries: Option<OtherEntries>,
}

impl Packaging {
    /// Counts the other entries as left out, for an output that is no archive.
    pub(crate) fn leave_out(&self, report: &mut Report) {
        let count = self.other_entries.as_ref().map_or(0, OtherEntries::len);
        report.leave_out(OTHER_ENTRIES, count);
    }

    /// Refuses to have the archive replaced by its model alone, if it holds more.
    pub(super) fn refuse_to_drop_entries(&self) -> Result<()> {
        match &self.other_entries {
            Some(others) => Err(would_lose(&[(OTHER_ENTRIES, others.len())])),
            None => Ok(()),
        }
    }

    /// Refuses a sink that is the file `input` itself, but by its name no archive.
    pub(crate) fn spare_entries(&self, input: &Path, sink: &Sink<'_, '_>) -> Result<()> {
        let is_in_place = sink.path().is_some_and(|path| is_same_file(input, path));
        if is_in_place && sink.named_format() != Some(Format::IfcZip) {
            return self.refuse_to_drop_entries();
        }
        Ok(())
    }

    /// The same packaging for text that is ASCII, and so needs no code page.
    pub(crate) fn for_ascii(&self) -> Self {
        Self {
            transcoding: None,
            other_entries: self.other_entries.clone(),
        }
    }

    /// Writes the STEP text that `fill` gives, zipped if `format` or else the sink's name says so.
    pub(crate) fn write(
        &self,
        sink: Sink<'_, '_>,
        format: Option<Format>,
        report: &mut Report,
        fill: impl FnOnce(&mut dyn Write, &mut Report) -> Result<()>,
    ) -> Result<()> {
        if format.or_else(|| sink.named_format()) != Some(Format::IfcZip) {
            self.leave_out(report);
            return write_whole(sink, |out| self.encode(out, |out| fill(out, report)));
        }
        // An archive that is written over keeps its other entries, whatever the input had.
        let kept = sink.path().and_then(OtherEntries::of_file);
        let others = kept.as_ref().or(self.other_entries.as_ref());
        let name = archive::entry_name(sink.path(), others);
        write_whole(sink, |out| {
            let mut content = Vec::new();
            self.encode(&mut content, |out| fill(out, report))?;
            archive::zip(&name, &content, others, out)
                .map_err(|cause| Error::io("write the zip archive", &cause))
        })
    }

    fn encode(
        &self,
        out: &mut dyn Write,
        fill: impl FnOnce(&mut dyn Write) -> Result<()>,
    ) -> Result<()> {
        let Some(transcoding) = &self.transcoding else {
            return fill(out);
        };
        let mut text = Vec::new();
        fill(&mut text)?;
        out.write_all(&transcoding.encode(&text))
            .map_err(write_failed)
    }
}

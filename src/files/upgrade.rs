//! A whole IFC file of an older edition to IFC4X3_ADD2.

use std::io::{Read, Write};
use std::path::Path;

use super::input::Input;
use super::loss::would_lose;
use super::output::{Sink, to_file};
use super::output_file::write_failed;
use crate::code_page::CodePage;
use crate::error::Result;
use crate::ifc::{self, Axes};
use crate::report::Report;
use crate::step::{Edits, write_edited};

/// Rewrites a whole file of IFC4 or a later edition as IFC4X3_ADD2, with its meshes, properties and
/// GlobalIds.
///
/// The report lists what has no counterpart in IFC4X3_ADD2. A file that is of that edition already
/// is copied byte for byte.
///
/// ```
/// # let folder = tempfile::tempdir().unwrap();
/// # let new = folder.path().join("new.ifc");
/// let report = chainage::upgrade("samples/tramway-4x2.ifc", &new)?;
/// for (what, count) in report.left_out() {
///     println!("left out: {what} ({count})");
/// }
/// assert_eq!(chainage::read(&new)?.source.edition.as_deref(), Some("IFC4X3_ADD2"));
/// # Ok::<(), chainage::Error>(())
/// ```
///
/// # Errors
/// If a file cannot be read or written, the edition is older than IFC4, or an alignment or a
/// located element would be lost or misplaced; also if `new` is `old` and anything would be
/// left out. An existing file is then left as it was.
pub fn upgrade(old: impl AsRef<Path>, new: impl AsRef<Path>) -> Result<Report> {
    UpgradeOptions::default().upgrade(old, new)
}

/// How to upgrade.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct UpgradeOptions {
    /// How the axes of the old file's linear placements are meant.
    pub axes: Axes,
    /// The code page of the old file, which the new one keeps.
    pub encoding: Option<CodePage>,
    /// Whether to write over the old file even though something of it is left out.
    pub force: bool,
}

impl UpgradeOptions {
    /// Sets [`Self::axes`].
    #[must_use]
    pub fn with_axes(mut self, axes: Axes) -> Self {
        self.axes = axes;
        self
    }

    /// Sets [`Self::encoding`].
    #[must_use]
    pub fn with_encoding(mut self, encoding: CodePage) -> Self {
        self.encoding = Some(encoding);
        self
    }

    /// Sets [`Self::force`].
    #[must_use]
    pub fn with_force(mut self, force: bool) -> Self {
        self.force = force;
        self
    }

    /// Like [`upgrade`], with these options.
    ///
    /// # Errors
    /// As [`upgrade`].
    pub fn upgrade(&self, old: impl AsRef<Path>, new: impl AsRef<Path>) -> Result<Report> {
        let old = Input::open(old.as_ref())?;
        to_file(new.as_ref(), |sink| self.upgrade_input(old, sink))
    }

    /// Like [`Self::upgrade`], from and to memory or a stream. Messages call the input `name`.
    ///
    /// # Errors
    /// As [`upgrade`].
    pub fn upgrade_from(&self, old: impl Read, name: &str, mut new: impl Write) -> Result<Report> {
        self.upgrade_input(Input::from_reader(old, name)?, Sink::Stream(&mut new))
    }

    pub(crate) fn upgrade_input(&self, input: Input, sink: Sink<'_, '_>) -> Result<Report> {
        sink.expect_step()?;
        let input = input.in_code_page(self.encoding)?;
        let (name, packaging) = (input.name.clone(), input.packaging.clone());
        let is_in_place = input.is_replaced_by(&sink);
        let mut report = Report::default();
        let old = input.into_document(&mut report.warnings)?;
        let new =
            ifc::upgrade(old, self.axes, &mut report).map_err(|error| error.in_file(&name))?;
        packaging.write(sink, None, &mut report, |mut out, _| {
            write_edited(&new, &Edits::default(), &mut out).map_err(write_failed)
        })?;
        if is_in_place && !self.force && report.left_out().next().is_some() {
            return Err(would_lose(&report.left_out().collect::<Vec<_>>()).in_file(&name));
        }
        Ok(report.in_file(&name))
    }
}

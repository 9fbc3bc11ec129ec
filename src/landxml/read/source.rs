//! What the parts of one alignment are read against.

use super::points::PointTable;
use crate::error::Error;
use crate::landxml::element::XmlElement;
use crate::landxml::units::XmlUnits;
use crate::report::Report;
use crate::warning::WarningCode;

/// An `Alignment` element, with the units and the named points of its file.
pub(super) struct XmlAlignment<'a> {
    pub(super) xml: &'a XmlElement<'a>,
    pub(super) units: XmlUnits,
    pub(super) points: &'a PointTable<'a>,
}

impl XmlAlignment<'_> {
    /// Names the alignment in `error`.
    pub(super) fn about(&self, error: Error) -> Error {
        let name = self.xml.attribute("name").unwrap_or_default();
        error.context(format_args!("alignment '{name:.80}'"))
    }

    /// Gives a warning that names the alignment.
    pub(super) fn warn(
        &self,
        report: &mut Report,
        code: WarningCode,
        describe: impl FnOnce() -> Error,
    ) {
        report.warn(code, || self.about(describe()));
    }
}

//! What the parts of one alignment are written against.

use std::fmt;

use crate::error::Error;
use crate::landxml::units::XmlUnits;
use crate::model::Centreline;
use crate::report::Report;
use crate::warning::WarningCode;

/// An alignment, with the options of the file that it goes into.
pub(super) struct AlignmentOutput<'a> {
    pub(super) line: &'a Centreline<'a>,
    /// The alignment's name in the file, which also names the parts that have none.
    pub(super) name: String,
    pub(super) units: XmlUnits,
    /// How far an approximation may be off, in metres.
    pub(super) tolerance: f64,
    /// The station at distance 0, in metres.
    pub(super) start_station: f64,
}

impl AlignmentOutput<'_> {
    /// A length in the file's unit.
    pub(super) fn length(&self, metres: f64) -> f64 {
        metres / self.units.length
    }

    /// The internal station of a distance, in the file's unit.
    pub(super) fn station(&self, distance: f64) -> f64 {
        self.length(self.start_station + distance)
    }

    /// Gives a warning that names the alignment.
    pub(super) fn warn(&self, report: &mut Report, code: WarningCode, message: fmt::Arguments<'_>) {
        report.warn(code, || self.line.about(Error::invalid(message)));
    }
}

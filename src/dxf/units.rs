//! The units that a drawing can state.

use crate::error::Error;
use crate::model::Unit;
use crate::report::Report;
use crate::warning::WarningCode;

/// The value of `$INSUNITS` for the metre.
const METRE: i32 = 6;

/// The symbol of each unit, and its value of `$INSUNITS`.
const CODES: [(&str, i32); 10] = [
    ("in", 1),
    ("ft", 2),
    ("mi", 3),
    ("mm", 4),
    ("cm", 5),
    ("m", METRE),
    ("km", 7),
    ("yd", 10),
    ("dm", 14),
    ("us-ft", 21),
];

/// The unit of a drawing's coordinates.
pub(super) struct DxfUnit {
    pub(super) unit: Unit,
    /// The value of `$INSUNITS`.
    pub(super) code: i32,
}

impl DxfUnit {
    /// The `wanted` unit if DXF has it, and otherwise the metre.
    pub(super) fn new(wanted: &Unit, report: &mut Report) -> Self {
        // A file may call its unit anything, so only the size counts.
        let unit = Unit::length(wanted.factor);
        if let Some(&(_, code)) = CODES.iter().find(|(symbol, _)| *symbol == unit.symbol()) {
            return Self { unit, code };
        }
        report.warn(WarningCode::Unit, || {
            Error::invalid(format_args!(
                "DXF has no unit '{wanted:.40}', so metres are written"
            ))
        });
        Self {
            unit: Unit::metre(),
            code: METRE,
        }
    }
}

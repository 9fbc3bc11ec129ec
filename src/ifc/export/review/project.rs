//! The reference system and the unit of length, by the rules GRF004, GRF006, GRF007 and PJS001.

use crate::error::Error;
use crate::ifc::epsg_names::{DATUM_ADVICE, EPSG_PREFIX, code_fault, height_fault};
use crate::ifc::export::units::is_standard_length;
use crate::model::{Crs, Unit};
use crate::report::Report;
use crate::warning::WarningCode;

/// Warns of what is left to mend once the system is in its standard form.
pub(crate) fn review_crs(crs: &Crs, report: &mut Report) {
    let crs = crs.in_standard_form();
    let (geodetic, vertical) = (crs.geodetic_datum.as_deref(), crs.vertical_datum.as_deref());
    let faults = [
        name_fault(&crs),
        geodetic.and_then(|datum| Some(datum_error(datum, code_fault(datum)?))),
        vertical.and_then(|datum| Some(datum_error(datum, code_fault(datum)?))),
        vertical.and_then(|datum| Some(datum_error(datum, &height_fault(datum)?))),
    ];
    for error in faults.into_iter().flatten() {
        report.warn(WarningCode::InvalidCrs, || error);
    }
}

fn name_fault(crs: &Crs) -> Option<Error> {
    let fault = match crs.name.as_deref() {
        None if crs.well_known_text.is_some() => return None,
        None => "has no name".into(),
        Some(name) if name.starts_with(EPSG_PREFIX) => {
            format!("is named '{name:.80}', {}", code_fault(name)?)
        }
        Some(name) => format!("is named '{name:.80}'"),
    };
    let error = Error::invalid(format_args!(
        "the reference system {fault}, but IFC wants a real EPSG code or well-known text"
    ));
    Some(error.advise("name it like EPSG:25832, or define it by well-known text"))
}

/// A datum may have any name, but one that starts as a code has to be a fitting one.
fn datum_error(datum: &str, fault: &str) -> Error {
    let message = format!("the reference system has the datum '{datum:.80}', {fault}");
    Error::invalid(message).advise(DATUM_ADVICE)
}

pub(crate) fn review_unit(length: &Unit, report: &mut Report) {
    if !is_standard_length(length.factor) {
        report.warn(WarningCode::InvalidValue, || {
            let metres = length.factor;
            Error::invalid(format_args!(
                "the unit of length, {metres} m, is none that IFC has a name for"
            ))
        });
    }
}

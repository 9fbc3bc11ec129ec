//! The rule for the name of the schema, at which the service stops if it fails.

use crate::check::breaches::BreachLog;
use crate::check::edition::at_schema_label;
use crate::error::Error;
use crate::ifc::schema_label;
use crate::schema::Edition;
use crate::step::Document;

const OFFICIAL_EDITIONS: [Edition; 3] = [Edition::Ifc2x3, Edition::Ifc4, Edition::Add2];

/// `IFC101`: FILE_SCHEMA is the label of an official edition.
pub(in crate::check) fn official_edition(document: &Document, log: &mut BreachLog) {
    let label = schema_label(document);
    let mut labels = OFFICIAL_EDITIONS.iter().map(|edition| edition.label());
    if labels.any(|official| official.eq_ignore_ascii_case(label)) {
        return;
    }
    let fault = format!(
        "buildingSMART's service would stop at the schema '{label:.60}', since it takes only \
         IFC2X3, IFC4 and IFC4X3_ADD2"
    );
    let error = match Edition::from_label(label) {
        Some(edition) if OFFICIAL_EDITIONS.contains(&edition) => {
            Error::invalid(fault).advise(format_args!("write the schema's name as {edition}"))
        }
        Some(_) => Error::invalid(format_args!("{fault}; `chainage upgrade` mends that"))
            .advise("convert the file with `chainage upgrade`, and check the result"),
        None => Error::invalid(fault),
    };
    log.of_code("IFC101")
        .add(|| at_schema_label(document, error));
}

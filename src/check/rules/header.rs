//! Rules for what the header says.

use crate::check::breaches::Breaches;
use crate::check::edition::at_schema_label;
use crate::check::stated::StatedFile;
use crate::error::Error;
use crate::schema::Edition;

/// `old-edition`: a file with alignments is IFC4X3_ADD2.
pub(super) fn current_edition(file: &StatedFile<'_>, breaches: &mut Breaches) {
    let edition = file.graph.edition();
    if edition == Edition::Add2 || file.alignments.is_empty() {
        return;
    }
    let skipped = if file.nests_layouts() {
        ""
    } else {
        ", and the ALB and ALS rules do not apply to it"
    };
    let error = Error::invalid(format_args!(
        "{edition} is superseded by IFC4X3_ADD2{skipped}"
    ));
    breaches.add(|| at_schema_label(file.graph.document(), error));
}

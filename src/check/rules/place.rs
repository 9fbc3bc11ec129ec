//! The rule for where on earth the alignments lie.

use crate::check::breaches::Breaches;
use crate::check::evaluated::EvaluatedModel;
use crate::crs::misplacements;
use crate::error::Error;

/// `map-position`: the map conversion puts each alignment where its reference system is used.
pub(super) fn map_position(model: &EvaluatedModel<'_>, breaches: &mut Breaches) {
    for wrong in misplacements(model.network) {
        breaches.add(|| {
            let error = Error::invalid(wrong.message);
            model.places.locate(error, wrong.alignment)
        });
    }
}

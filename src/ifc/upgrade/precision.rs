//! The Precision of the upgraded file, which has to be fine enough for its new curves.

use crate::error::{Error, Result};
use crate::ifc::edit::Editor;
use crate::ifc::export::context::GeometryContext;
use crate::ifc::export::gaps::{COARSEST_PRECISION, Gaps};
use crate::model::Network;
use crate::report::Report;
use crate::warning::WarningCode;

/// Gives each context that states a coarse Precision the one that an export would have, and tells
/// of the gaps that `context` does not cover.
pub(super) fn refine_precision(
    editor: &mut Editor<'_>,
    network: &Network<'_>,
    context: &mut GeometryContext,
    report: &mut Report,
) -> Result<()> {
    if network.centrelines().is_empty() {
        return Ok(());
    }
    let gaps = Gaps::of(network);
    let (fine, unit) = (gaps.precision(), context.units.length);
    let graph = editor.graph();
    for id in graph.instances_of("IfcGeometricRepresentationContext") {
        if let Ok(stated) = graph.get(id)
            && let Ok(coarse) = stated.real("Precision")
            && coarse * unit > COARSEST_PRECISION
        {
            editor.set(id, "Precision", fine / unit)?;
            report.warn(WarningCode::PrecisionRefined, || {
                let coarse = coarse * unit;
                Error::invalid(format_args!(
                    "the Precision of the context {id} is {coarse} m, at which programs drop \
                     points of curves; it becomes {fine} m"
                ))
            });
        }
    }
    if context.precision > COARSEST_PRECISION {
        context.precision = fine;
    }
    gaps.warn_beyond(context.precision, report);
    Ok(())
}

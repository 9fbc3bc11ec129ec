//! Reads a merged file back. One that puts anything elsewhere than the model does is never written.

use super::base::sound_model;
use crate::error::{Error, Hint, Result};
use crate::ifc::axes::Axes;
use crate::ifc::import::Origins;
use crate::model::{Change, Deviation, Diff, Difference, GlobalId, Network};
use crate::report::Report;
use crate::step::Document;
use crate::warning::WarningCode;

/// How closely, in metres, the merged file has to give the model back.
const FAITHFUL: f64 = 1e-6;

/// Fails if `merged` has lost or moved anything linear of `network`, and warns of other changes.
pub(super) fn verify(
    merged: &Document,
    network: &Network<'_>,
    axes: Axes,
    report: &mut Report,
) -> Result<()> {
    let (model, origins) = sound_model(merged, axes)?;
    let mut diff = network.diff(&model.network()?, FAITHFUL);
    excuse_offset_curves(&mut diff, &origins, report);
    if let Some(difference) = fatal_difference(&diff, network) {
        let error = Error::invalid(format_args!(
            "the base cannot take these edits: in the result, {difference}"
        ));
        return Err(error.hint(Hint::WriteWithoutBase));
    }
    // Only changes count: a plain element that nothing refers to any more is still in the file,
    // though no longer in the file's model.
    for difference in &diff.differences {
        if difference.change == Change::Changed {
            report.warn(WarningCode::NotMerged, || {
                Error::invalid(format_args!(
                    "the result differs from the model: {difference}"
                ))
            });
        }
    }
    Ok(())
}

/// An offset curve goes where its basis goes, whatever the model says. That gets a warning, and is
/// taken out of `diff`.
fn excuse_offset_curves(diff: &mut Diff, origins: &Origins, report: &mut Report) {
    let has_followed = |deviation: &mut Deviation| {
        is_offset_curve(origins, deviation.global_id) && deviation.largest > FAITHFUL
    };
    for deviation in diff.deviations.extract_if(.., has_followed) {
        report.warn(WarningCode::OffsetFollows, || {
            Error::invalid(format_args!(
                "the alignment {} is an offset curve, and has moved with its basis",
                deviation.alignment
            ))
        });
        diff.differences
            .retain(|difference| difference.global_id != deviation.global_id);
    }
}

/// An offset curve has neither layouts nor curves of its own.
fn is_offset_curve(origins: &Origins, alignment: GlobalId) -> bool {
    origins.geometry.get(&alignment).is_some_and(|origin| {
        origin.layouts.values().all(Option::is_none) && origin.curves.values().all(Vec::is_empty)
    })
}

/// The difference to name if an alignment or a located element is lost or out of place.
fn fatal_difference<'d>(diff: &'d Diff, network: &Network<'_>) -> Option<&'d Difference> {
    let is_linear = |id| network.located(id).is_some() || network.centreline_of(id).is_some();
    for difference in &diff.differences {
        if difference.change == Change::Removed && is_linear(difference.global_id) {
            return Some(difference);
        }
    }
    let mut deviations = diff.deviations.iter();
    let has_strayed =
        diff.largest_move > FAITHFUL || deviations.any(|deviation| deviation.largest > FAITHFUL);
    diff.differences.first().filter(|_| has_strayed)
}

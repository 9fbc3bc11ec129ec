//! Reads a merged file back. One that puts anything elsewhere than the model does is never written.

use std::cell::LazyCell;

use glam::DVec3;
use rustc_hash::FxHashSet;

use super::base::sound_model;
use super::plan::is_offset_curve;
use crate::error::{Error, Hint, Result};
use crate::ifc::axes::Axes;
use crate::ifc::import::{Origins, PropertyScope, import};
use crate::model::{Change, Diff, Difference, GlobalId, Model, Network};
use crate::report::Report;
use crate::step::Document;
use crate::warning::WarningCode;

/// How closely, in metres, the merged file has to give the model back.
const FAITHFUL: f64 = 1e-6;

/// Fails if `merged` has lost or moved anything linear of `network`, and warns of other changes.
/// The `adopted` objects keep what the base says of them, so those are expected to differ.
pub(super) fn verify_merged(
    merged: &Document,
    network: &Network<'_>,
    adopted: &FxHashSet<GlobalId>,
    axes: Axes,
    report: &mut Report,
) -> Result<()> {
    let (model, origins) = sound_model(merged, axes)?;
    let result = model.network()?;
    let mut diff = network.diff(&result, FAITHFUL);
    let following = following_offset_curves(&diff, [network, &result], &origins, report);
    diff.differences.retain(|difference| {
        let along = network
            .located(difference.global_id)
            .map(|(element, _)| element.along);
        difference.change == Change::Removed
            || !following.contains(&along.unwrap_or(difference.global_id))
    });
    pass_over_folded_referents(&mut diff, network, &model, &origins);
    if let Some(difference) = fatal_difference(&diff, [network, &result]) {
        return Err(refusal(difference, merged, axes));
    }
    // Only changes count: a plain element that nothing refers to any more is still in the file,
    // though no longer in the file's model.
    for difference in &diff.differences {
        if difference.change == Change::Changed && !adopted.contains(&difference.global_id) {
            report.warn(WarningCode::NotMerged, || {
                Error::invalid(format_args!(
                    "the result differs from the model: {difference}"
                ))
            });
        }
    }
    Ok(())
}

/// A referent that an export has added is in a model only while more than its own product needs it.
/// Once an edit ends that need, the referent is still in the file but not in the `result`.
fn pass_over_folded_referents(
    diff: &mut Diff,
    network: &Network<'_>,
    result: &Model,
    origins: &Origins,
) {
    let objects = result.objects().map(|object| object.global_id);
    let known = LazyCell::new(|| -> FxHashSet<_> {
        objects
            .chain(result.baseline.skipped.iter().copied())
            .collect()
    });
    diff.differences.retain(|difference| {
        let id = difference.global_id;
        let is_folded = difference.change == Change::Removed
            && network
                .located(id)
                .is_some_and(|(element, _)| element.class.is_referent())
            && origins.objects.contains_key(&id)
            && !known.contains(&id);
        !is_folded
    });
}

/// An offset curve goes where its basis goes, whatever the model says, and so does what lies along
/// it. Each that has done so gets a warning.
fn following_offset_curves(
    diff: &Diff,
    versions: [&Network<'_>; 2],
    origins: &Origins,
    report: &mut Report,
) -> FxHashSet<GlobalId> {
    let mut following = FxHashSet::default();
    for deviation in &diff.deviations {
        let id = deviation.global_id;
        let [wanted, found] = versions.map(|network| network.centreline_of(id));
        let stretch = wanted
            .zip(found)
            .map_or(0.0, |(a, b)| (a.length() - b.length()).abs());
        let change = deviation.largest.max(stretch);
        if is_offset_curve(origins, id) && change > FAITHFUL {
            following.insert(id);
            report.warn(WarningCode::OffsetFollows, || {
                Error::invalid(format_args!(
                    "the alignment {} is an offset curve, and has followed its basis by up to \
                     {change:.3} m",
                    deviation.alignment
                ))
            });
        }
    }
    following
}

/// The difference to name if an alignment or a located element is lost or out of place. A loss
/// comes first, and an alignment before what lies along it, as those are the causes of the rest.
fn fatal_difference<'d>(diff: &'d Diff, versions: [&Network<'_>; 2]) -> Option<&'d Difference> {
    let [model, _] = versions;
    let is_linear = |id| model.located(id).is_some() || model.centreline_of(id).is_some();
    let deviations = diff
        .deviations
        .iter()
        .filter(|deviation| deviation.largest > FAITHFUL);
    let strayed: FxHashSet<GlobalId> = deviations.map(|deviation| deviation.global_id).collect();
    let all = || diff.differences.iter();
    all()
        .find(|found| found.change == Change::Removed && is_linear(found.global_id))
        .or_else(|| all().find(|found| strayed.contains(&found.global_id)))
        .or_else(|| all().find(|found| has_moved(found.global_id, versions)))
}

/// Whether a located element has as many positions in both versions, and one is elsewhere.
fn has_moved(id: GlobalId, versions: [&Network<'_>; 2]) -> bool {
    let [wanted, found] = versions.map(|network| {
        let placements = network.placements_of(id);
        let positions = placements.flat_map(|one| std::iter::once(one.at).chain(one.to));
        positions
            .map(|at| DVec3::from(at.frame.origin))
            .collect::<Vec<_>>()
    });
    let mut pairs = wanted.iter().zip(&found);
    wanted.len() == found.len() && pairs.any(|(a, b)| a.distance(*b) > FAITHFUL)
}

/// The error for a result that has `difference`. What is missing from a result is most often
/// there but unsound, and only a second reading has the reason.
fn refusal(difference: &Difference, merged: &Document, axes: Axes) -> Error {
    let mut message = format!("the base cannot take these edits: in the result, {difference}");
    if difference.change == Change::Removed {
        let mut reading = Report::default();
        let is_read = import(merged, axes, PropertyScope::GeometryOnly, &mut reading).is_ok();
        if let Some(cause) = reading.skipped().first().filter(|_| is_read) {
            message = format!("{message}, since {}", cause.message());
        }
    }
    Error::invalid(message).hint(Hint::WriteWithoutBase)
}

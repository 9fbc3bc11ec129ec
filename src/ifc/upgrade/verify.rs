//! Reads the upgraded file back, so that nothing can move in silence.

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::sound_model;
use crate::error::{Error, Result};
use crate::ifc::axes::Axes;
use crate::model::{Basis, Frame, GlobalId, Network};
use crate::report::Report;
use crate::step::Document;
use crate::warning::WarningCode;

/// In metres, and for an axis over one metre: far above rounding, and below what is built to.
const SAME_PLACE: f64 = 1e-4;

/// The stretches that an alignment is compared in.
const STEPS: u32 = 64;

fn apart(a: Frame, b: Frame) -> f64 {
    let pairs = [
        (a.origin, b.origin),
        (a.x_axis, b.x_axis),
        (a.z_axis, b.z_axis),
    ];
    pairs
        .into_iter()
        .map(|(a, b)| DVec3::from(a).distance(b.into()))
        .fold(0.0, f64::max)
}

/// The first place of each located element.
fn places(network: &Network<'_>) -> FxHashMap<GlobalId, Frame> {
    let first = |(element, line, distances): (
        &crate::model::LocatedElement,
        &crate::model::Centreline<'_>,
        &[f64],
    )| {
        Some((
            element.global_id,
            line.position(element, element.positions().next()?, *distances.first()?)
                .frame,
        ))
    };
    network.all_located().filter_map(first).collect()
}

/// `is_object` tells the alignments of the old file from the curves that stand in for one.
pub(super) fn same_places(
    old: &Network<'_>,
    is_object: impl Fn(GlobalId) -> bool,
    upgraded: &Document,
    axes: Axes,
    report: &mut Report,
) -> Result<()> {
    let refusal = |error: Error| {
        error.advise(
            "`chainage convert` writes the alignments and what lies along them as a new file",
        )
    };
    let unsound = |error: Error| {
        refusal(Error::invalid(format_args!(
            "the upgraded file would be unsound: {error}"
        )))
    };
    let (model, _) = sound_model(upgraded, axes, &mut Report::default()).map_err(unsound)?;
    let new = model.network().map_err(unsound)?;
    for line in old
        .centrelines()
        .iter()
        .filter(|line| is_object(line.alignment.global_id))
    {
        let lost = || refusal(line.about(Error::invalid("its curve cannot be upgraded")));
        let other = new
            .centreline_of(line.alignment.global_id)
            .ok_or_else(lost)?;
        let moved_at = |step: u32| {
            let distance = line.length() * f64::from(step) / f64::from(STEPS);
            let [a, b] =
                [line, other].map(|line| line.curves.frame(distance, Basis::Cant).translation);
            a.distance(b)
        };
        let moved = (0..=STEPS).map(moved_at).fold(0.0, f64::max);
        if moved > SAME_PLACE {
            report.warn(WarningCode::AlignmentMoved, || {
                line.about(Error::invalid(format_args!(
                    "its points move by up to {moved:.4} m in the upgrade"
                )))
            });
        }
    }
    let (before, after) = (places(old), places(&new));
    for element in &old.model.located_elements {
        let [before, after] =
            [&before, &after].map(|places| places.get(&element.global_id).copied());
        if before.is_some_and(|before| after.is_none_or(|after| apart(before, after) > SAME_PLACE))
        {
            let object = element.object();
            return Err(refusal(Error::invalid(format_args!(
                "{object} would not keep its place in the upgrade"
            ))));
        }
    }
    Ok(())
}

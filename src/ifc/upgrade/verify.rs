//! Reads the upgraded file back, so that nothing can move in silence.

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::old_file::{OldFile, whole_model};
use crate::error::{Error, Result};
use crate::ifc::axes::Axes;
use crate::model::{Basis, Centreline, Frame, GlobalId, Network};
use crate::report::Report;
use crate::step::Document;
use crate::warning::WarningCode;

/// In metres, and for an axis over one metre: far above rounding, and below what is built to.
const SAME_PLACE: f64 = 1e-4;

/// The stretches that an alignment is compared in.
const STEPS: u32 = 64;

/// Fails if an alignment is lost or an element has moved, and warns if an alignment has moved.
pub(super) fn same_places(
    old: &OldFile<'_>,
    upgraded: &Document,
    axes: Axes,
    report: &mut Report,
) -> Result<()> {
    let (model, _) = whole_model(upgraded, axes, &mut Report::default()).map_err(unsound)?;
    let new = model.network().map_err(unsound)?;
    for line in old.network.centrelines() {
        if is_object(old, line.alignment.global_id) {
            compare_alignment(line, &new, report)?;
        }
    }
    compare_elements(old.network, &new)
}

/// Whether an alignment is an object in the old file, and not a bare curve.
fn is_object(old: &OldFile<'_>, id: GlobalId) -> bool {
    let instance = old.origins.objects.get(&id);
    let entity = instance.and_then(|&instance| old.graph.type_of(instance));
    entity.is_some_and(|entity| entity.is_a("IfcRoot"))
}

fn compare_alignment(old: &Centreline<'_>, new: &Network<'_>, report: &mut Report) -> Result<()> {
    let Some(new) = new.centreline_of(old.alignment.global_id) else {
        return Err(refusal(
            old.about(Error::invalid("its curve cannot be upgraded")),
        ));
    };
    let mut moved: f64 = 0.0;
    for step in 0..=STEPS {
        let distance = old.length() * f64::from(step) / f64::from(STEPS);
        let before = old.curves.frame(distance, Basis::Cant).translation;
        let after = new.curves.frame(distance, Basis::Cant).translation;
        moved = moved.max(before.distance(after));
    }
    if moved > SAME_PLACE {
        report.warn(WarningCode::AlignmentMoved, || {
            old.about(Error::invalid(format_args!(
                "its points move by up to {moved:.4} m in the upgrade"
            )))
        });
    }
    Ok(())
}

fn compare_elements(old: &Network<'_>, new: &Network<'_>) -> Result<()> {
    let old_frames = first_frames(old);
    let new_frames = first_frames(new);
    for element in &old.model.located_elements {
        let Some(&before) = old_frames.get(&element.global_id) else {
            continue;
        };
        let after = new_frames.get(&element.global_id);
        if after.is_none_or(|&after| apart(before, after) > SAME_PLACE) {
            let object = element.object();
            return Err(refusal(Error::invalid(format_args!(
                "{object} would not keep its place in the upgrade"
            ))));
        }
    }
    Ok(())
}

/// The frame of each located element at its first position.
fn first_frames(network: &Network<'_>) -> FxHashMap<GlobalId, Frame> {
    let mut frames = FxHashMap::default();
    for (element, line, distances) in network.all_located() {
        if let Some((position, &distance)) = element.positions().zip(distances).next() {
            frames.insert(
                element.global_id,
                line.position(element, position, distance).frame,
            );
        }
    }
    frames
}

/// The largest distance between the origins or the tips of the axes.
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

fn unsound(error: Error) -> Error {
    refusal(Error::invalid(format_args!(
        "the upgraded file would be unsound: {error}"
    )))
}

fn refusal(error: Error) -> Error {
    error.advise("`chainage convert` writes the alignments and what lies along them as a new file")
}

//! Reads a result back. One in which anything has moved, or a span is not as meant, is not written.

use glam::DVec3;

use super::imported::ImportedFile;
use super::referents::NewSpan;
use crate::error::{Error, ErrorCode, Result};
use crate::model::{Centreline, Network, Placement, Position};

/// How closely, in metres, the result has to say what was meant.
const FAITHFUL: f64 = 1e-6;

/// Fails unless `result` has all that `before`, the network of `file`, has, and the `spans`.
pub(super) fn verify_recorded(
    file: &ImportedFile,
    before: &Network<'_>,
    spans: &[NewSpan<'_>],
    result: &ImportedFile,
) -> Result<()> {
    let after = result.model.network()?;
    for line in before.centrelines() {
        let twin = after.centreline_of(line.alignment.global_id);
        if !twin.is_some_and(|twin| is_same_line(line, twin)) {
            return Err(refusal(format_args!(
                "the alignment {} would change",
                line.alignment.object()
            )));
        }
    }
    for element in &file.model.located_elements {
        let instance = file.origins.objects.get(&element.global_id);
        let twin = instance.and_then(|&instance| result.located(&after, instance));
        let mut found = twin
            .into_iter()
            .flat_map(|it| after.placements_of(it.global_id));
        let mut wanted = before.placements_of(element.global_id);
        if !wanted.all(|old| {
            found
                .next()
                .is_some_and(|new| is_same_placement(&old, &new))
        }) {
            return Err(refusal(format_args!("{} would move", element.object())));
        }
    }
    for new in spans {
        let element = result.located(&after, new.product);
        let last = element.and_then(|element| after.placements_of(element.global_id).last());
        if !last.is_some_and(|last| is_span(&last, new)) {
            return Err(refusal(format_args!(
                "{} would not lie at its extent",
                new.product
            )));
        }
    }
    Ok(())
}

fn is_same_line(old: &Centreline<'_>, new: &Centreline<'_>) -> bool {
    let marks = old.stationing.marks().map(|mark| mark.ahead.distance);
    let is_same_at = |distance: f64| {
        let [a, b] = [old, new].map(|line| line.curves.frame(distance, Default::default()));
        is_near(old.station(distance), new.station(distance))
            && a.translation.distance(b.translation) <= FAITHFUL
    };
    is_near(old.length(), new.length()) && old.segment_ends().chain(marks).all(is_same_at)
}

fn is_same_placement(old: &Placement<'_>, new: &Placement<'_>) -> bool {
    let is_same = |a: Position, b: Position| {
        is_near(a.distance, b.distance)
            && DVec3::from(a.frame.origin).distance(b.frame.origin.into()) <= FAITHFUL
    };
    is_same(old.at, new.at) && is_same(old.to.unwrap_or(old.at), new.to.unwrap_or(new.at))
}

fn is_span(found: &Placement<'_>, new: &NewSpan<'_>) -> bool {
    let [from, to] = new.span.0;
    is_near(found.at.distance, from.distance)
        && found
            .to
            .is_some_and(|end| is_near(end.distance, to.distance))
}

fn is_near(a: f64, b: f64) -> bool {
    (a - b).abs() <= FAITHFUL
}

fn refusal(fault: std::fmt::Arguments<'_>) -> Error {
    Error::invalid(format_args!(
        "the file cannot take the referents of the extents: {fault}"
    ))
    .coded(ErrorCode::CannotMerge)
    .advise("`chainage check` lists its flaws; `chainage convert --extents` needs no referents")
}

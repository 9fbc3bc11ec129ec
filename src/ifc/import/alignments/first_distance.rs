//! Which distance an alignment starts at, in the files whose distances count like stations.
//!
//! There the horizontal layout has a start station, and the standard has every distance include
//! it. Some exporters count from 0 all the same: in the profile, in their placements, or in both.
//! What lies on the plan with only one of the two readings shows which is meant.

use super::draft::AlignmentDraft;
use super::set::Alignments;
use crate::ifc::import::records::{DistanceRange, station_ranges};
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;
use crate::model::{Alignment, MILLIMETRE};
use crate::report::Report;
use crate::warning::WarningCode;

/// How far past an end, as a share of the length, a distance still counts as on the curve. A slope
/// of 10 % adds this much to a distance along it.
const OVERRUN: f64 = 0.005;

/// Finds the first distance of the profile and the cant of `curve`, and makes them count from 0.
pub(super) fn count_layouts_from_start(
    draft: &mut AlignmentDraft,
    source: &SourceFile<'_>,
    curve: InstanceId,
    report: &mut Report,
) {
    let alignment = &mut draft.alignment;
    let mut first = alignment.start_station.unwrap_or(0.0);
    if profile_counts_from_zero(alignment, first) {
        first = 0.0;
        report.warn(WarningCode::DistancesFromZero, || {
            source.error_at(
                curve,
                "the profile fits the plan only if its distances leave out StartDistAlong, \
                 so it is read so",
            )
        });
    }
    for segment in alignment
        .main_vertical
        .iter_mut()
        .flat_map(|layout| &mut layout.segments)
    {
        segment.start_distance -= first;
    }
    for segment in alignment
        .cant
        .iter_mut()
        .flat_map(|layout| &mut layout.segments)
    {
        segment.start_distance -= first;
    }
    draft.origin.first_distance = first;
}

fn profile_counts_from_zero(alignment: &Alignment, start_station: f64) -> bool {
    let (Some(plan), Some(profile)) = (&alignment.horizontal, &alignment.main_vertical) else {
        return false;
    };
    let mut range = DistanceRange {
        least: f64::MAX,
        most: f64::MIN,
    };
    for segment in &profile.segments {
        range.least = range.least.min(segment.start_distance);
        range.most = range.most.max(segment.end_distance());
    }
    counts_from_zero(range, plan.length(), start_station)
}

/// Whether `range` covers more of a plan when it counts from 0 than from `start_station`, and
/// either starts at 0 or covers over twice as much.
fn counts_from_zero(range: DistanceRange, plan_length: f64, start_station: f64) -> bool {
    let [from_zero, from_station] = [0.0, start_station].map(|first| {
        let covered = (range.most - first).min(plan_length) - (range.least - first).max(0.0);
        covered.max(0.0)
    });
    from_zero > from_station + MILLIMETRE
        && (range.least.abs() <= MILLIMETRE || from_zero > 2.0 * from_station)
}

/// Finds the first distance of what is placed along each curve. It is that of the profile, unless
/// only the other reading puts everything on the curve.
pub(super) fn settle_for_placements(
    alignments: &mut Alignments,
    source: &SourceFile<'_>,
    report: &mut Report,
) {
    if alignments
        .drafts
        .values()
        .all(|draft| start_station(draft) == 0.0)
    {
        return;
    }
    for (curve, range) in station_ranges(source) {
        if let Some(owner) = alignments.owner_of(curve) {
            settle_curve(
                &mut alignments.drafts[owner.alignment],
                source,
                curve,
                range,
                report,
            );
        }
    }
}

fn start_station(draft: &AlignmentDraft) -> f64 {
    draft.alignment.start_station.unwrap_or(0.0)
}

fn settle_curve(
    draft: &mut AlignmentDraft,
    source: &SourceFile<'_>,
    curve: InstanceId,
    range: DistanceRange,
    report: &mut Report,
) {
    let Some(length) = draft.curves.as_ref().map(|curves| curves.plan.length()) else {
        return;
    };
    let fits = |first: f64| {
        range.least - first >= -OVERRUN * length && range.most - first <= (1.0 + OVERRUN) * length
    };
    // One of the two is 0, and the other the start station.
    let usual = draft.origin.first_distance;
    let other = start_station(draft) - usual;
    if start_station(draft) == 0.0 || !fits(other) {
        return;
    }
    let (first, why) = if fits(usual) {
        (usual, "either way would fit")
    } else {
        (other, "only that puts them on it")
    };
    draft.origin.first_distance = first;
    report.warn(WarningCode::FirstDistance, || {
        let first = first / source.units.length;
        source.error_at(
            curve,
            format_args!(
                "distances may or may not include StartDistAlong; \
                 they are read with the curve's start at {first}, and {why}"
            ),
        )
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_profile_counts_from_zero_only_if_it_plainly_fits_better_so() {
        let from_zero = |least, most| counts_from_zero(DistanceRange { least, most }, 500.0, 100.0);
        assert!(from_zero(0.0, 500.0));
        assert!(!from_zero(100.0, 600.0));
        // 450 m of the plan against 400 m is no proof, but 100 m against 20 m is.
        assert!(!from_zero(50.0, 500.0));
        assert!(from_zero(20.0, 120.0));
    }
}

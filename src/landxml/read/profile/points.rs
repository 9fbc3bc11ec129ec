//! The heights of the plan's own points: as the profile if there is no other, and else as a check.

use super::pvi::{self, StatedPvi};
use crate::landxml::read::plan::PointHeights;
use crate::landxml::read::source::XmlAlignment;
use crate::landxml::read::tolerance::ROUNDING;
use crate::model::VerticalAlignment;
use crate::report::Report;
use crate::warning::WarningCode;

/// Straight gradients from each point that has a height to the next.
pub(super) fn profile(
    source: &XmlAlignment<'_>,
    heights: &PointHeights,
    report: &mut Report,
) -> Option<VerticalAlignment> {
    let corner = |&[distance, height]: &[f64; 2]| StatedPvi::corner(distance, height);
    let corners: Vec<_> = heights.stated().iter().map(corner).collect();
    if corners.is_empty() {
        return None;
    }
    let segments = pvi::segments(&corners);
    if let Some(&first) = heights.bare().first() {
        let outcome = if segments.is_empty() {
            report.leave_out("heights of points", corners.len());
            "the one height that is given is left out"
        } else {
            "the profile runs straight between the points that have one"
        };
        source.warn(report, WarningCode::PointHeights, || {
            source.xml.error(format_args!(
                "{} of its points have no height, the first at {}; {outcome}",
                heights.bare().len(),
                source.units.text(first)
            ))
        });
    }
    (!segments.is_empty()).then(|| VerticalAlignment::new(segments))
}

/// Warns if the points are not at the heights of the `design`, which is what counts.
pub(super) fn compare(
    source: &XmlAlignment<'_>,
    heights: &PointHeights,
    design: &VerticalAlignment,
    report: &mut Report,
) {
    if heights.stated().is_empty() {
        return;
    }
    let Ok(profile) = design.prepare() else {
        return;
    };
    // Beside a profile, a height of 0 is one that was not worked out.
    let stated = heights.stated().iter().filter(|[_, height]| *height != 0.0);
    let misses = stated.map(|&[at, height]| (at, (profile.at(at).height - height).abs()));
    let misses: Vec<_> = misses.filter(|(_, miss)| *miss > ROUNDING).collect();
    report.leave_out("heights of points", misses.len());
    if let Some(&(at, miss)) = misses.iter().max_by(|a, b| a.1.total_cmp(&b.1)) {
        source.warn(report, WarningCode::PointHeights, || {
            let [at, miss] = [at, miss].map(|metres| source.units.text(metres));
            source.xml.error(format_args!(
                "its point at {at} is {miss} from the height of its ProfAlign, which is taken"
            ))
        });
    }
}

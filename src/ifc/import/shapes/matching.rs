//! Which point of one outline becomes which point of another, along a solid that changes shape.

use glam::DVec3;
use rustc_hash::FxHashSet;

use super::curve::ShapeCurve;
use super::effort::{Effort, share_of};
use crate::error::Result;

/// Points of an outline, each in the first shape and in the second.
pub(super) type MatchedPoints = Vec<[DVec3; 2]>;

/// Matches two outlines of equally many pieces, each piece with its counterpart.
pub(super) fn by_pieces(effort: &Effort, outlines: [&ShapeCurve; 2]) -> Result<MatchedPoints> {
    let mut points = Vec::new();
    effort.spend(outlines[0].pieces.len())?;
    for (first, second) in outlines[0].pieces.iter().zip(&outlines[1].pieces) {
        let at = |share| [first.point(share), second.point(share)];
        if first.is_line() && second.is_line() {
            points.extend([at(0.0), at(1.0)]);
        } else {
            let least = first.least_chords().max(second.least_chords());
            points.extend(effort.divide(least, at)?.into_iter().map(at));
        }
    }
    Ok(points)
}

/// Matches the corners of two polygons that have the same tag. A tag that is repeated, or that the
/// other lacks, branches from the corner before it.
pub(super) fn by_tags(
    outlines: [&ShapeCurve; 2],
    [first, second]: [&[String]; 2],
) -> MatchedPoints {
    let corner = |side: usize, index: usize| match index.checked_sub(1) {
        Some(piece) => outlines[side].pieces[piece].point(1.0),
        None => outlines[side].pieces[0].point(0.0),
    };
    let in_second: FxHashSet<&String> = second.iter().collect();
    let (mut a, mut b) = (0, 0);
    let mut points = Vec::new();
    loop {
        points.push([corner(0, a), corner(1, b)]);
        match (first.get(a + 1), second.get(b + 1)) {
            (None, None) => return points,
            (Some(next), Some(other)) if next == other => (a, b) = (a + 1, b + 1),
            (Some(next), Some(_)) if *next == second[b] || !in_second.contains(next) => a += 1,
            (Some(_), None) => a += 1,
            (_, Some(_)) => b += 1,
        }
    }
}

/// Matches the points that are at the same share of each outline's length.
pub(super) fn by_length(effort: &Effort, outlines: [&ShapeCurve; 2]) -> Result<MatchedPoints> {
    let first = with_shares(outlines[0].stroke(effort)?);
    let second = with_shares(outlines[1].stroke(effort)?);
    let mut shares: Vec<f64> = first.iter().chain(&second).map(|point| point.0).collect();
    shares.sort_by(f64::total_cmp);
    let matched = |share| Some([point_at(&first, share)?, point_at(&second, share)?]);
    Ok(shares.into_iter().filter_map(matched).collect())
}

/// Each point of a polyline after its share of the whole length.
fn with_shares(points: Vec<DVec3>) -> Vec<(f64, DVec3)> {
    let mut measured: Vec<(f64, DVec3)> = Vec::with_capacity(points.len());
    for point in points {
        let length = (measured.last()).map_or(0.0, |(length, last)| length + last.distance(point));
        measured.push((length, point));
    }
    let whole = measured.last().map_or(0.0, |last| last.0);
    for (length, _) in &mut measured {
        *length = share_of(*length, 0.0, whole);
    }
    measured
}

fn point_at(points: &[(f64, DVec3)], share: f64) -> Option<DVec3> {
    let (before, after) = points.split_at(points.partition_point(|point| point.0 < share));
    let (from, start) = before.last().or(after.first())?;
    let (to, end) = after.first().or(before.last())?;
    Some(start.lerp(*end, share_of(share, *from, *to)))
}

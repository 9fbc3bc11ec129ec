//! What an edited cell means in a printed table of cant segments.

use super::cant_fields::{CANT, KINDS, LEFT, RIGHT};
use super::chain::{ChainLink, ChainPose, PrintedEnd, follow_edits};
use super::printed::StaleCells;
use super::segments::{END_DISTANCE, START_DISTANCE, SegmentRow, states_start};
use super::spread::{RowEnds, spread_edits};
use crate::error::Result;
use crate::model::{CantKind as Kind, CantSegment, MILLIMETRE};
use crate::report::Report;
use crate::sheets::options::Side;
use crate::sheets::read::Row;

/// A rail has one height at the end of a ramp and beside it within this, as exporters round it.
const SAME_HEIGHT: f64 = MILLIMETRE / 10.0;

/// For each row that the edit of a constant cant reaches, the heights of the rail on this side.
pub(super) fn edited_heights(rows: &[SegmentRow<'_>], rail: Side) -> Result<Vec<Option<[f64; 2]>>> {
    let ends = rows.iter().map(|source| heights_at_ends(source, rail));
    let ends: Vec<_> = ends.collect::<Result<_>>()?;
    Ok(spread_edits(&ends, |a, b| (a - b).abs() <= SAME_HEIGHT))
}

fn heights_at_ends(source: &SegmentRow<'_>, rail: Side) -> Result<RowEnds> {
    let row = source.row;
    let [own, other] = if rail == Side::Left {
        [LEFT, RIGHT]
    } else {
        [RIGHT, LEFT]
    };
    let (Some(start), Some(end)) = (row.metres(own[0])?, row.metres(own[1])?) else {
        return Ok(RowEnds::Other);
    };
    if source.kind(&KINDS)? != Kind::Constant {
        return Ok(RowEnds::Transition([start, end]));
    }
    Ok(match (row.metres(other[0])?, row.metres(CANT[0])?) {
        (Some(other), Some(cant)) => RowEnds::Constant {
            ends: [start, end],
            printed: other + cant * rail.rightward(),
        },
        _ => RowEnds::Other,
    })
}

/// Moves the segments after each edited one along.
pub(super) fn follow(
    rows: &[SegmentRow<'_>],
    segments: &mut [CantSegment],
    report: &mut Report,
) -> Result<()> {
    let mut stale = StaleCells::default();
    let mut links = Vec::new();
    for (&SegmentRow { row, .. }, segment) in rows.iter().zip(&*segments) {
        let link = ChainLink {
            row,
            start: states_start(row).then_some(ChainPose::along(segment.start_distance, 0.0)),
            end: ChainPose::along(segment.end_distance(), 0.0),
            printed_end: printed_end(row)?,
        };
        link.find_stale(&[END_DISTANCE], &mut stale);
        for (end, field) in CANT.into_iter().enumerate() {
            stale.compare(row, field, segment.right()[end] - segment.left()[end])?;
        }
        links.push(link);
    }
    for (segment, motion) in segments
        .iter_mut()
        .zip(follow_edits(&links, &mut stale, report))
    {
        segment.start_distance += motion.translation.x;
    }
    stale.report(report);
    Ok(())
}

fn printed_end(row: Row<'_>) -> Result<Option<PrintedEnd>> {
    let Some(distance) = row.metres(END_DISTANCE)? else {
        return Ok(None);
    };
    let fields = [START_DISTANCE, END_DISTANCE];
    PrintedEnd::new(ChainPose::along(distance, 0.0), row, &fields).map(Some)
}

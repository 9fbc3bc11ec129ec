//! What an edited cell means in a printed table of vertical segments.

use super::chain::{ChainLink, ChainPose, PrintedEnd, follow_edits};
use super::printed::{StaleCells, number_of};
use super::profile_fields::{END_GRADIENT, END_HEIGHT, HEIGHT, KINDS, START_GRADIENT};
use super::segments::{END_DISTANCE, START_DISTANCE, SegmentRow, states_start};
use super::spread::{RowEnds, spread_edits};
use crate::error::Result;
use crate::geometry::Profile;
use crate::model::{VerticalKind as Kind, VerticalSegment};
use crate::report::Report;
use crate::sheets::read::Row;

/// The gradients of a straight and of its curve are one within this, as exporters round them.
const SAME_GRADIENT: f64 = 1e-5;

/// For each row that the edit of a constant gradient reaches, its gradients.
pub(super) fn edited_gradients(rows: &[SegmentRow<'_>]) -> Result<Vec<Option<[f64; 2]>>> {
    let ends: Vec<_> = rows.iter().map(gradients_at_ends).collect::<Result<_>>()?;
    Ok(spread_edits(&ends, |a, b| (a - b).abs() <= SAME_GRADIENT))
}

fn gradients_at_ends(source: &SegmentRow<'_>) -> Result<RowEnds> {
    let row = source.row;
    let (Some(start), Some(end)) = (
        number_of(row, START_GRADIENT)?,
        number_of(row, END_GRADIENT)?,
    ) else {
        return Ok(RowEnds::Other);
    };
    let ends = [start.si(), end.si()];
    if source.kind(&KINDS)? != Kind::ConstantGradient {
        return Ok(RowEnds::Transition(ends));
    }
    Ok(
        match (row.metres(HEIGHT)?, row.metres(END_HEIGHT)?, source.length) {
            (Some(from), Some(to), Some(length)) => RowEnds::Constant {
                ends,
                printed: (to - from) / length,
            },
            _ => RowEnds::Other,
        },
    )
}

/// Moves the segments after each edited one along. `prepared` has the segments as they are read.
pub(super) fn follow<'t>(
    rows: &[SegmentRow<'t>],
    prepared: &Profile,
    segments: &mut [VerticalSegment],
    stale: &mut StaleCells<'t>,
    report: &mut Report,
) -> Result<()> {
    let mut links = Vec::new();
    for (index, (&SegmentRow { row, .. }, segment)) in rows.iter().zip(&*segments).enumerate() {
        let start = ChainPose::along(segment.start_distance, segment.start_height);
        let end_height = prepared.at_segment(index, segment.length).height;
        let link = ChainLink {
            row,
            start: states_start(row).then_some(start),
            end: ChainPose::along(segment.end_distance(), end_height),
            printed_end: printed_end(row)?,
        };
        link.find_stale(&[END_DISTANCE, END_HEIGHT], stale);
        links.push(link);
    }
    for (segment, motion) in segments.iter_mut().zip(follow_edits(&links, stale, report)) {
        segment.start_distance += motion.translation.x;
        segment.start_height += motion.translation.y;
    }
    Ok(())
}

fn printed_end(row: Row<'_>) -> Result<Option<PrintedEnd>> {
    let (Some(distance), Some(height)) = (row.metres(END_DISTANCE)?, row.metres(END_HEIGHT)?)
    else {
        return Ok(None);
    };
    let fields = [START_DISTANCE, END_DISTANCE, HEIGHT, END_HEIGHT];
    PrintedEnd::new(ChainPose::along(distance, height), row, &fields).map(Some)
}

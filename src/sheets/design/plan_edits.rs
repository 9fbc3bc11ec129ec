//! What an edited cell means in a printed table of horizontal segments.

use std::f64::consts::FRAC_PI_2;

use glam::DVec2;

use super::chain::{ChainLink, ChainPose, PrintedEnd, follow_edits};
use super::plan_fields::{BEARING, END_BEARING, END_X, END_Y, X, Y, end_of};
use super::plan_radii::{
    DEFLECTION, END_RADIUS, KINDS, PARAMETER, START_RADIUS, TURN, clothoid_parameter,
};
use super::printed::{SAME_ANGLE, StaleCells, differs, number_of, rounding};
use super::segments::{LENGTH, SegmentRow};
use super::spread::{RowEnds, spread_edits};
use crate::error::Result;
use crate::model::{HorizontalKind as Kind, HorizontalSegment, MILLIMETRE, turn_of};
use crate::report::Report;
use crate::sheets::read::{Quantity, Row};

/// The radii of an arc and of its transition are one within this share, as exporters round them.
const SAME_RADIUS: f64 = 1e-4;

/// For each row that the edit of an arc's radius reaches, its radii.
pub(super) fn edited_radii(rows: &[SegmentRow<'_>]) -> Result<Vec<Option<[f64; 2]>>> {
    let ends: Vec<_> = rows.iter().map(radii_at_ends).collect::<Result<_>>()?;
    Ok(spread_edits(&ends, |a, b| {
        (a - b).abs() <= SAME_RADIUS * a.abs()
    }))
}

fn radii_at_ends(source: &SegmentRow<'_>) -> Result<RowEnds> {
    let row = source.row;
    let (Some(start), Some(end), None) = (
        row.radius(START_RADIUS)?,
        row.radius(END_RADIUS)?,
        row.text(TURN),
    ) else {
        return Ok(RowEnds::Other);
    };
    Ok(
        match (
            source.kind(&KINDS)?,
            source.length,
            number_of(row, DEFLECTION)?,
        ) {
            (Kind::CircularArc, Some(length), Some(turn)) if start != 0.0 && end != 0.0 => {
                RowEnds::Constant {
                    ends: [start, end],
                    printed: length / turn.si(),
                }
            }
            (Kind::Line | Kind::CircularArc, ..) => RowEnds::Other,
            _ => RowEnds::Transition([start, end]),
        },
    )
}

/// Takes the edits of clothoid parameters, and moves the segments after each edited one along.
pub(super) fn follow(
    rows: &[SegmentRow<'_>],
    segments: &mut [HorizontalSegment],
    report: &mut Report,
) -> Result<()> {
    let mut stale = StaleCells::default();
    let mut links = Vec::new();
    for (&SegmentRow { row, .. }, segment) in rows.iter().zip(&mut *segments) {
        let mut link = link_of(row, segment)?;
        if let Some(length) = length_of_edited_parameter(&link, segment)? {
            segment.length = length;
            link = link_of(row, segment)?;
        }
        find_stale(&link, segment, &mut stale)?;
        links.push(link);
    }
    for (segment, motion) in segments
        .iter_mut()
        .zip(follow_edits(&links, &mut stale, report))
    {
        segment.start_point = motion.transform_point2(segment.start_point.into()).into();
        segment.start_direction += motion.matrix2.x_axis.to_angle();
    }
    stale.report(report);
    Ok(())
}

fn link_of<'t>(row: Row<'t>, segment: &HorizontalSegment) -> Result<ChainLink<'t>> {
    let end = end_of(segment, row)?;
    Ok(ChainLink {
        row,
        start: row.text(X).map(|_| ChainPose {
            point: segment.start_point.into(),
            direction: segment.start_direction,
        }),
        end: ChainPose {
            point: end.position,
            direction: end.direction(),
        },
        printed_end: printed_end(row, segment)?,
    })
}

fn printed_end(row: Row<'_>, segment: &HorizontalSegment) -> Result<Option<PrintedEnd>> {
    let (Some(x), Some(y), Some(bearing)) = (
        row.metres(END_X)?,
        row.metres(END_Y)?,
        number_of(row, END_BEARING)?,
    ) else {
        return Ok(None);
    };
    let pose = ChainPose {
        point: DVec2::new(x, y),
        direction: FRAC_PI_2 - bearing.si(),
    };
    // A column has one number of decimals, which a round bearing does not show.
    let start = number_of(row, BEARING)?.unwrap_or(bearing);
    let rounded = 2.0 * rounding(bearing, Quantity::Angle).min(rounding(start, Quantity::Angle));
    let [first, last] = segment.curvatures().map(f64::abs);
    let mut end = PrintedEnd::new(pose, row, &[X, Y, END_X, END_Y])?;
    end.slack += rounded * segment.length;
    end.angle_slack = SAME_ANGLE + rounded + first.max(last) * MILLIMETRE;
    Ok(Some(end))
}

/// A parameter that does not fit its clothoid is the edit if the clothoid still ends where it did.
fn length_of_edited_parameter(
    link: &ChainLink<'_>,
    segment: &HorizontalSegment,
) -> Result<Option<f64>> {
    let row = link.row;
    let (Some(own), Some(stated)) = (clothoid_parameter(segment), row.size(PARAMETER)?) else {
        return Ok(None);
    };
    let is_unmoved = link.printed_end.is_some_and(|end| end.is_reached(link.end));
    if !(is_unmoved && differs(row, PARAMETER, own)?) {
        return Ok(None);
    }
    let length = segment.length * (stated / own).powi(2);
    row.need(LENGTH, (length > 0.0).then_some(length)).map(Some)
}

fn find_stale<'t>(
    link: &ChainLink<'t>,
    segment: &HorizontalSegment,
    stale: &mut StaleCells<'t>,
) -> Result<()> {
    let row = link.row;
    link.find_stale(&[END_X, END_Y], stale);
    if link
        .printed_end
        .is_some_and(|end| end.pose.angle_to(link.end) > end.angle_slack)
    {
        stale.push(row, END_BEARING);
    }
    stale.compare(row, DEFLECTION, turn_of(segment, link.end.direction))?;
    stale.compare(row, PARAMETER, clothoid_parameter(segment).unwrap_or(0.0))
}

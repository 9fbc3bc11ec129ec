//! Moving the rows of a printed table of segments along with an edited one.
//!
//! Each row has the end that it reached when it was printed. If it now ends elsewhere while the
//! next row still starts at the old end, the rest of the layout is moved as one piece. Its own gaps
//! and kinks stay as they are.

use std::f64::consts::{PI, TAU};

use glam::{DAffine2, DVec2};

use super::faults::RowFaults;
use super::printed::{StaleCells, rounding};
use crate::error::Result;
use crate::model::MILLIMETRE;
use crate::report::Report;
use crate::sheets::read::{Row, TableField};
use crate::warning::WarningCode;

/// A point and a direction. In profile the point is a distance and a height, and the direction 0.
#[derive(Clone, Copy)]
pub(super) struct ChainPose {
    pub(super) point: DVec2,
    pub(super) direction: f64,
}

/// The end that a row states.
#[derive(Clone, Copy)]
pub(super) struct PrintedEnd {
    pub(super) pose: ChainPose,
    /// How far rounding may have moved the point.
    pub(super) slack: f64,
    /// How far rounding may have turned the direction.
    pub(super) angle_slack: f64,
}

/// One segment, as its own row gives it.
pub(super) struct ChainLink<'t> {
    pub(super) row: Row<'t>,
    /// `None` if the row leaves its start empty, and so continues the one before.
    pub(super) start: Option<ChainPose>,
    pub(super) end: ChainPose,
    pub(super) printed_end: Option<PrintedEnd>,
}

/// For each link, the motion that keeps it on the end of those before. The warning gives the
/// largest move.
pub(super) fn follow_edits<'t>(
    links: &[ChainLink<'t>],
    stale: &mut StaleCells<'t>,
    report: &mut Report,
) -> Vec<DAffine2> {
    let mut motions = vec![DAffine2::IDENTITY];
    let mut edited = RowFaults::default();
    // A row that was added has no printed end, and has taken over that of the row before.
    let mut printed = None;
    for (index, [link, next]) in links.array_windows().enumerate() {
        let mut motion = motions[index];
        printed = link.printed_end.or(printed);
        if let Some(start) = next.start
            && let Some(printed) = printed.take()
            && printed.is_left_behind(link.end, start)
        {
            motion = motion * link.end.to_affine() * printed.pose.to_affine().inverse();
            let miss = link.end.point.distance(printed.pose.point);
            let miss = link.row.table.length_text(miss);
            edited.push(link.row, format!("ends {miss} from where it did"));
            stale.explain(link.row);
        }
        motions.push(motion);
    }
    let moves = links.iter().zip(&motions).map(|(link, motion)| {
        let was = link.printed_end.map_or(link.end, |end| end.pose).point;
        motion.transform_point2(link.end.point).distance(was)
    });
    let largest = links[0].row.table.length_text(moves.fold(0.0, f64::max));
    edited.warn(
        WarningCode::RowsFollow,
        &format!("the segments after an edited one follow it, and move by up to {largest}"),
        "to change a curve of plan or profile between straights that stay, edit the table of \
         intersection points",
        report,
    );
    motions
}

impl ChainPose {
    /// A place in profile, or with no height, in cant.
    pub(super) fn along(distance: f64, height: f64) -> Self {
        Self {
            point: DVec2::new(distance, height),
            direction: 0.0,
        }
    }

    fn to_affine(self) -> DAffine2 {
        DAffine2::from_angle_translation(self.direction, self.point)
    }

    /// The size of the angle between two directions.
    pub(super) fn angle_to(self, other: Self) -> f64 {
        ((other.direction - self.direction + PI).rem_euclid(TAU) - PI).abs()
    }
}

impl PrintedEnd {
    /// An end whose point is as exact as the coarsest of the row's cells of these `fields`.
    pub(super) fn new(pose: ChainPose, row: Row<'_>, fields: &[TableField]) -> Result<Self> {
        let mut coarsest = 0.0_f64;
        for &field in fields {
            if let Some(cell) = row.number(field)? {
                coarsest = coarsest.max(rounding(cell, field.quantity));
            }
        }
        Ok(Self {
            pose,
            slack: MILLIMETRE + 2.0 * coarsest,
            angle_slack: 0.0,
        })
    }

    /// Whether a segment that comes to `end` still ends here.
    pub(super) fn is_reached(&self, end: ChainPose) -> bool {
        self.pose.point.distance(end.point) <= self.slack
            && self.pose.angle_to(end) <= self.angle_slack
    }

    /// Whether a segment has moved its `end` from here, and the `next` one has not come along.
    fn is_left_behind(&self, end: ChainPose, next: ChainPose) -> bool {
        if self.pose.point.distance(end.point) > self.slack {
            self.pose.point.distance(next.point) < end.point.distance(next.point)
        } else {
            !self.is_reached(end) && self.pose.angle_to(next) < end.angle_to(next)
        }
    }
}

impl<'t> ChainLink<'t> {
    /// Records which cells of the printed end's point, whose `fields` these are, are stale.
    pub(super) fn find_stale(&self, fields: &[TableField], stale: &mut StaleCells<'t>) {
        let Some(printed) = self.printed_end else {
            return;
        };
        let misses = (printed.pose.point - self.end.point).abs().to_array();
        for (miss, &field) in misses.into_iter().zip(fields) {
            if miss > printed.slack {
                stale.push(self.row, field);
            }
        }
    }
}

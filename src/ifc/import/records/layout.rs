//! What a layout of any edition is read into, and the attributes that all editions share.

use glam::DVec2;

use super::cartesian;
use crate::error::Result;
use crate::geometry::Plan;
use crate::graph::Entity;
use crate::ifc::import::origins::LayoutOrigin;
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;
use crate::model::{
    CantAlignment, GlobalId, HorizontalAlignment, HorizontalSegment, MILLIMETRE, ProfileRole,
    SegmentIdentity, USUAL_RAIL_HEAD_DISTANCE, VerticalSegment,
};
use crate::report::Report;
use crate::warning::WarningCode;

/// The longest overlap of two segments, in metres, that an exporter's rounding explains. Such an
/// exporter writes what lies between the two as a segment of negative length.
const LONGEST_SLIVER: f64 = 0.1;

/// A horizontal layout, without its segments of no length. It may have none left.
pub(crate) struct HorizontalRecord {
    pub layout: HorizontalAlignment,
    /// For each segment, where the file starts the next one.
    pub next_starts: Vec<Option<NextStart>>,
    /// Whether the layout is not quite what the file states: a segment has been cut back by the
    /// sliver of negative length that follows it, or the directions are read in another unit.
    pub is_restated: bool,
    /// Unset where the layout is a part of a curve, and no object of its own.
    pub origin: Option<LayoutOrigin>,
}

impl HorizontalRecord {
    pub(super) fn new(layout: HorizontalAlignment, origin: Option<LayoutOrigin>) -> Self {
        Self {
            layout,
            next_starts: Vec::new(),
            is_restated: false,
            origin,
        }
    }

    pub(super) fn push(&mut self, segment: HorizontalSegment, next_start: Option<NextStart>) {
        self.layout.segments.push(segment);
        self.next_starts.push(next_start);
    }

    /// Takes a sliver of negative `length` off the last segment. Distances in plan are sums of
    /// lengths, so only then do those further on stay the file's.
    pub(super) fn step_back(&mut self, length: f64, next_start: Option<NextStart>) {
        let last = self.layout.segments.last_mut();
        if let (Some(last), Some(last_next)) = (last, self.next_starts.last_mut())
            && length < -MILLIMETRE
            && last.length + length > 0.0
        {
            last.length += length;
            *last_next = next_start;
            self.is_restated = true;
        }
    }
}

/// The StartPoint and StartDirection of the segment that follows another, the closing one included.
#[derive(Clone, Copy)]
pub(crate) struct NextStart {
    pub point: DVec2,
    pub direction: f64,
}

/// A vertical layout, without its segments of no length.
#[derive(Default)]
pub(crate) struct VerticalRecord {
    pub global_id: GlobalId,
    pub name: Option<String>,
    pub role: ProfileRole,
    /// Each segment, or why it cannot be read.
    pub shapes: Vec<Result<VerticalShape>>,
    /// Unset where the layout is a part of a curve, and no object of its own.
    pub origin: Option<LayoutOrigin>,
}

/// One segment of a vertical layout.
pub(crate) enum VerticalShape {
    /// A kind of segment that the model has.
    Segment(VerticalSegment),
    /// A transition that the model has only in plan.
    Drawn(Box<DrawnTransition>),
}

/// A vertical segment, drawn from the origin in the plane of distance and height.
pub(crate) struct DrawnTransition {
    pub id: InstanceId,
    pub curve: Plan,
    pub horizontal_length: f64,
    /// The distance and height at which the segment starts.
    pub start: DVec2,
    pub identity: SegmentIdentity,
}

/// A cant layout.
pub(crate) struct CantRecord {
    /// Unset if no segment has any length.
    pub layout: Option<CantAlignment>,
    /// Unset where the layout is a part of a curve, and no object of its own.
    pub origin: Option<LayoutOrigin>,
}

/// The length of a segment, in metres. A sliver of negative length has none.
pub(super) fn segment_length(
    source: &SourceFile<'_>,
    segment: &Entity<'_>,
    attribute: &str,
) -> Result<f64> {
    Ok(signed_length(source, segment, attribute)?.max(0.0))
}

/// The length of a segment, in metres, which is negative for a sliver.
pub(super) fn signed_length(
    source: &SourceFile<'_>,
    segment: &Entity<'_>,
    attribute: &str,
) -> Result<f64> {
    let metres = source.length(segment, attribute)?;
    if metres < -LONGEST_SLIVER {
        return Err(segment.error(format_args!("{attribute} is negative")));
    }
    Ok(metres)
}

/// The StartPoint of a segment in plan, in metres.
pub(super) fn start_point(source: &SourceFile<'_>, segment: &Entity<'_>) -> Result<DVec2> {
    Ok(cartesian::point(&segment.follow("StartPoint")?)?.truncate() * source.units.length)
}

/// An identity that has only the segment's StartTag and EndTag.
pub(super) fn tags(segment: &Entity<'_>) -> SegmentIdentity {
    SegmentIdentity {
        start_tag: segment.text("StartTag").map(str::to_owned),
        end_tag: segment.text("EndTag").map(str::to_owned),
        ..SegmentIdentity::default()
    }
}

/// The heights of each rail at the start and the end of a cant segment.
pub(super) struct RailHeights {
    pub left: [f64; 2],
    pub right: [f64; 2],
}

impl RailHeights {
    /// An unset end is as high as the start.
    pub(super) fn read(source: &SourceFile<'_>, segment: &Entity<'_>) -> Result<Self> {
        let rail = |start, end| -> Result<[f64; 2]> {
            let start = source.length(segment, start)?;
            Ok([
                start,
                source.optional_length(segment, end)?.unwrap_or(start),
            ])
        };
        Ok(Self {
            left: rail("StartCantLeft", "EndCantLeft")?,
            right: rail("StartCantRight", "EndCantRight")?,
        })
    }
}

/// The RailHeadDistance of a cant layout, if it is set and above 0.
pub(super) fn stated_rail_head_distance(
    source: &SourceFile<'_>,
    layout: &Entity<'_>,
) -> Result<Option<f64>> {
    let stated = source.optional_length(layout, "RailHeadDistance")?;
    Ok(stated.filter(|distance| *distance > 0.0))
}

/// The distance to use for a layout that states none, with a warning.
pub(super) fn assumed_rail_head_distance(layout: &Entity<'_>, report: &mut Report) -> f64 {
    report.warn(WarningCode::RailHeadDistance, || {
        layout.error(format_args!(
            "there is no RailHeadDistance; {USUAL_RAIL_HEAD_DISTANCE} m is assumed"
        ))
    });
    USUAL_RAIL_HEAD_DISTANCE
}

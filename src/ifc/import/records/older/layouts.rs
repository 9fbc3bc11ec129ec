//! `IfcAlignment2DHorizontal` and `IfcAlignment2DCant`, which list their segments in an attribute.

use super::segment_2d::{segment_2d, transition_kind};
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::import::records::layout::{
    CantRecord, HorizontalRecord, NextStart, RailHeights, assumed_rail_head_distance,
    segment_length, signed_length, stated_rail_head_distance, tags,
};
use crate::ifc::import::source::SourceFile;
use crate::model::{CantAlignment, CantKind, CantSegment, HorizontalAlignment, HorizontalSegment};
use crate::report::Report;

/// The StartDistAlong of a horizontal layout.
pub(crate) fn start_station(source: &SourceFile<'_>, layout: Entity<'_>) -> Result<Option<f64>> {
    let layout = layout.require("IfcAlignment2DHorizontal")?;
    let stated = source.optional_length(&layout, "StartDistAlong")?;
    // A referent that restarts the count says nothing of the stations before it.
    let has_referents = source.graph.count_of("IfcReferent") > 0;
    Ok(stated.or(has_referents.then_some(0.0)))
}

pub(crate) fn horizontal(source: &SourceFile<'_>, layout: &Entity<'_>) -> Result<HorizontalRecord> {
    let mut listed = Vec::new();
    for segment in layout.follow_each("Segments") {
        let segment = segment?;
        let curve = segment.follow("CurveGeometry")?;
        let shape = segment_2d(source, &curve)?;
        listed.push(HorizontalSegment {
            identity: tags(&segment),
            length: signed_length(source, &curve, "SegmentLength")?,
            ..shape
        });
    }
    let mut record = HorizontalRecord::new(HorizontalAlignment::default(), None);
    let mut listed = listed.into_iter().peekable();
    while let Some(segment) = listed.next() {
        let next_start = listed.peek().map(|next| NextStart {
            point: next.start_point.into(),
            direction: next.start_direction,
        });
        if segment.length > 0.0 {
            record.push(segment, next_start);
        } else {
            record.step_back(segment.length, next_start);
        }
    }
    if record.layout.segments.is_empty() {
        return Err(layout.error("the horizontal layout has no segment of any length"));
    }
    Ok(record)
}

pub(crate) fn cant(
    source: &SourceFile<'_>,
    layout: Entity<'_>,
    report: &mut Report,
) -> Result<CantRecord> {
    let layout = layout.require("IfcAlignment2DCant")?;
    let mut segments = Vec::new();
    for segment in layout.follow_all("Segments")? {
        segments.push(cant_segment(source, &segment)?);
    }
    segments.retain(|segment| segment.length > 0.0);
    let rail_head_distance = stated_rail_head_distance(source, &layout)?
        .unwrap_or_else(|| assumed_rail_head_distance(&layout, report));
    Ok(CantRecord {
        layout: (!segments.is_empty()).then(|| CantAlignment::new(rail_head_distance, segments)),
        origin: None,
    })
}

fn cant_segment(source: &SourceFile<'_>, segment: &Entity<'_>) -> Result<CantSegment> {
    let RailHeights { left, right } = RailHeights::read(source, segment)?;
    let kind = cant_kind(segment)?;
    let distance = source.length(segment, "StartDistAlong")?;
    let length = segment_length(source, segment, "HorizontalLength")?;
    Ok(CantSegment {
        identity: tags(segment),
        ..CantSegment::new(kind, distance, length, left, right)
    })
}

/// A transition names the curve in plan that it goes with. Beside a cubic, the ramp is straight.
fn cant_kind(segment: &Entity<'_>) -> Result<CantKind> {
    if !segment.is_a("IfcAlignment2DCantSegTransition") {
        return Ok(CantKind::Linear);
    }
    let law = transition_kind(segment)?.law();
    let same_law = CantKind::ALL
        .into_iter()
        .find(|kind| Some(kind.law()) == law);
    Ok(same_law.unwrap_or(CantKind::Linear))
}

//! Gives an alignment its layouts: those that it nests, or those that its curve is defined by.

use super::draft::AlignmentDraft;
use super::{first_distance, joints};
use crate::error::Result;
use crate::ifc::import::curves::{fit_heights, warn_of_fit};
use crate::ifc::import::origins::{GeometryOrigin, LayoutOrigin};
use crate::ifc::import::records::{
    CurveLayouts, DrawnTransition, HorizontalRecord, LayoutEntity, Records, VerticalShape,
};
use crate::instance_id::InstanceId;
use crate::model::{LayoutKind, VerticalAlignment, VerticalSegment};
use crate::report::Report;
use crate::warning::WarningCode;

/// What a layout is to its alignment.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum LayoutRole {
    /// The plan, the main profile or the cant. The layout's curve is one of the alignment's.
    Main,
    /// A further profile, or a layout that is passed over.
    Other,
}

/// A vertical layout in the model's terms.
struct ReadProfile {
    /// Unset if no segment has any length.
    layout: Option<VerticalAlignment>,
    origin: Option<LayoutOrigin>,
}

/// Adds a layout that is an object of its own. The first of each kind is the main one.
pub(super) fn add_layout<'g>(
    draft: &mut AlignmentDraft,
    records: &Records<'g>,
    layout: &LayoutEntity<'g>,
    report: &mut Report,
) -> Result<LayoutRole> {
    match layout.kind {
        LayoutKind::Horizontal => add_horizontal(draft, records, layout, report),
        LayoutKind::Vertical => add_vertical(draft, records, layout, report),
        LayoutKind::Cant => add_cant(draft, records, layout, report),
    }
}

fn add_horizontal<'g>(
    draft: &mut AlignmentDraft,
    records: &Records<'g>,
    layout: &LayoutEntity<'g>,
    report: &mut Report,
) -> Result<LayoutRole> {
    let record = horizontal(records, layout, report)?;
    let has_length = !record.layout.segments.is_empty();
    if draft.has_own_plan() {
        if has_length {
            let message = "the alignment has a second horizontal layout";
            return Err(records.source.error_at(layout.id(), message));
        }
        return Ok(LayoutRole::Other);
    }
    draft.alignment.start_station = layout.start_station(&records.source)?;
    draft.alignment.horizontal = has_length.then_some(record.layout);
    draft.next_starts = record.next_starts;
    draft.origin.is_restated.horizontal = record.is_restated;
    draft.origin.layouts.horizontal = record.origin;
    Ok(LayoutRole::Main)
}

fn add_vertical<'g>(
    draft: &mut AlignmentDraft,
    records: &Records<'g>,
    layout: &LayoutEntity<'g>,
    report: &mut Report,
) -> Result<LayoutRole> {
    let read = vertical(records, layout, report)?;
    if draft.alignment.main_vertical.is_none() {
        draft.alignment.main_vertical = read.layout;
        draft.origin.layouts.vertical = read.origin;
        return Ok(LayoutRole::Main);
    }
    if let Some(further) = read.layout {
        let mut origin = GeometryOrigin::default();
        origin.layouts.vertical = read.origin;
        draft.alignment.other_verticals.push(further);
        draft.other_origins.push(origin);
    }
    Ok(LayoutRole::Other)
}

fn add_cant<'g>(
    draft: &mut AlignmentDraft,
    records: &Records<'g>,
    layout: &LayoutEntity<'g>,
    report: &mut Report,
) -> Result<LayoutRole> {
    let source = &records.source;
    if draft.alignment.cant.is_some() {
        report.warn(WarningCode::SecondCant, || {
            source.error_at(
                layout.id(),
                "the alignment has a second cant layout; the first is used",
            )
        });
        return Ok(LayoutRole::Other);
    }
    let read = layout.cant(source, report)?;
    draft.alignment.cant = read.layout;
    draft.origin.layouts.cant = read.origin;
    Ok(LayoutRole::Main)
}

/// Adds the layouts that a curve is defined by, unless the alignment has its own.
pub(super) fn add_curve_layouts<'g>(
    draft: &mut AlignmentDraft,
    records: &Records<'g>,
    layouts: &CurveLayouts<'g>,
    report: &mut Report,
) -> Result<()> {
    if !draft.has_own_plan() {
        if layouts.are_parts() {
            return add_curve_parts(draft, records, layouts, report);
        }
        add_horizontal(draft, records, &layouts.horizontal, report)?;
    }
    if layouts.are_parts() {
        return Ok(());
    }
    if let (None, Some(vertical)) = (&draft.alignment.main_vertical, &layouts.vertical) {
        add_vertical(draft, records, vertical, report)?;
    }
    if draft.alignment.cant.is_none()
        && let Some(cant) = layouts.cant(records)?
    {
        add_cant(draft, records, &cant, report)?;
    }
    Ok(())
}

/// Layouts that are parts of a curve share its distances, so they are taken all together.
fn add_curve_parts<'g>(
    draft: &mut AlignmentDraft,
    records: &Records<'g>,
    layouts: &CurveLayouts<'g>,
    report: &mut Report,
) -> Result<()> {
    let source = &records.source;
    let alignment = &mut draft.alignment;
    alignment.start_station = layouts.horizontal.start_station(source)?;
    alignment.horizontal = Some(horizontal(records, &layouts.horizontal, report)?.layout);
    alignment.main_vertical = match &layouts.vertical {
        Some(layout) => vertical(records, layout, report)?.layout,
        None => None,
    };
    if let Some(layout) = layouts.cant(records)? {
        alignment.cant = layout.cant(source, report)?.layout;
    }
    if records.cants.all_of(layouts.curve).len() > 1 {
        warn_of_second_cant(records, layouts.curve, report);
    }
    first_distance::count_layouts_from_start(draft, source, layouts.curve, report);
    Ok(())
}

fn warn_of_second_cant(records: &Records<'_>, curve: InstanceId, report: &mut Report) {
    report.warn(WarningCode::SecondCant, || {
        records.source.error_at(
            curve,
            "the curve is used with a second cant layout; the first is read",
        )
    });
}

fn horizontal<'g>(
    records: &Records<'g>,
    layout: &LayoutEntity<'g>,
    report: &mut Report,
) -> Result<HorizontalRecord> {
    let mut record = layout.horizontal(records, report)?;
    joints::settle(&records.source, layout.id(), &mut record, report);
    Ok(record)
}

fn vertical<'g>(
    records: &Records<'g>,
    layout: &LayoutEntity<'g>,
    report: &mut Report,
) -> Result<ReadProfile> {
    let source = &records.source;
    let record = layout.vertical(records, report)?;
    let mut segments = Vec::with_capacity(record.shapes.len());
    for shape in record.shapes {
        match shape? {
            VerticalShape::Segment(segment) => segments.push(segment),
            VerticalShape::Drawn(transition) => {
                let id = transition.id;
                warn_of_fit(source, id, report);
                segments
                    .extend(fit_transition(*transition).map_err(|error| source.locate(error, id))?);
            }
        }
    }
    Ok(ReadProfile {
        layout: (!segments.is_empty()).then(|| VerticalAlignment {
            global_id: record.global_id,
            name: record.name,
            role: record.role,
            ..VerticalAlignment::new(segments)
        }),
        origin: record.origin,
    })
}

/// Parabolas that follow a transition, with its tags at their two ends.
fn fit_transition(transition: DrawnTransition) -> Result<Vec<VerticalSegment>> {
    let mut segments = fit_heights(&transition.curve, [0.0, transition.horizontal_length])?;
    for segment in &mut segments {
        segment.start_distance += transition.start.x;
        segment.start_height += transition.start.y;
    }
    if let Some(first) = segments.first_mut() {
        first.identity.start_tag = transition.identity.start_tag;
    }
    if let Some(last) = segments.last_mut() {
        last.identity.end_tag = transition.identity.end_tag;
    }
    Ok(segments)
}

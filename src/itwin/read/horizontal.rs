//! The plan of an alignment, from its `HorizontalAlignment` or else from the path that it shows.

use glam::{DAffine3, DVec3};
use serde_json::Value;

use super::exact_plans::BisPlan;
use super::instance::EcInstance;
use super::inventory::Inventory;
use super::paths::LayoutPath;
use super::{curves, segments};
use crate::error::Result;
use crate::itwin::classes::HORIZONTAL_GEOMETRY;
use crate::itwin::extension::{GeneratedElement, current_text};
use crate::itwin::placement;
use crate::model::{Alignment, HorizontalAlignment, HorizontalKind, Transform, VerticalAlignment};
use crate::report::Report;
use crate::warning::WarningCode;

/// Gives `alignment` the plan and placement of the horizontal element `source`. If that has our
/// definition, the alignment gets the definition, and the plan in BIS is returned to check it by.
pub(super) fn add<'a>(
    source: EcInstance<'a>,
    alignment: &mut Alignment,
    inventory: &mut Inventory<'a>,
    report: &mut Report,
) -> Result<Option<BisPlan>> {
    let path = LayoutPath::<HorizontalAlignment>::read(source, HORIZONTAL_GEOMETRY, report)?;
    let generated = GeneratedElement::Horizontal.of(alignment.global_id);
    let layout = HorizontalAlignment {
        global_id: inventory.add_layout(source, generated),
        name: source.name().map(str::to_owned),
        ..layout(source, path.geometry, report)?
    };
    let placement = without_height(path.placement);
    let Some(definition) = path.definition else {
        alignment.horizontal = Some(layout);
        alignment.placement = placement;
        return Ok(None);
    };
    alignment.horizontal = definition.exact.map(|exact| HorizontalAlignment {
        global_id: layout.global_id.or_else(|| exact.global_id),
        name: current_text(source.name(), exact.name),
        ..exact
    });
    alignment.placement = definition.placement;
    Ok(Some(BisPlan {
        layout,
        placement,
        tolerance: definition.tolerance,
    }))
}

/// Gives an alignment that has no horizontal element the layouts of its own geometry stream. That
/// has heights only if it is a line string.
pub(super) fn add_from_stroke(
    source: EcInstance<'_>,
    alignment: &mut Alignment,
    report: &mut Report,
) -> Result<()> {
    let stroke = source.get("geom");
    let plan = layout(source, stroke, report).map_err(|error| error.context("geom"))?;
    alignment.horizontal = Some(plan);
    alignment.placement = Transform::from_affine(source.placement()?.unwrap_or_default());
    alignment.main_vertical = curves::chords(stroke)
        .map(|chords| VerticalAlignment::new(segments::profile_of_chords(&chords)));
    let layouts = match alignment.main_vertical {
        Some(_) => "plan and heights are",
        None => "plan, with no heights, is",
    };
    source.warn(report, WarningCode::StrokeOnly, || {
        format!("it has no horizontal, so its {layouts} read from the path that it shows")
    });
    Ok(())
}

fn layout(
    source: EcInstance<'_>,
    geometry: &Value,
    report: &mut Report,
) -> Result<HorizontalAlignment> {
    let segments = segments::plan(curves::read(geometry)?)?.reported(source, report);
    let mut kinds = segments.iter().map(|segment| segment.kind);
    if kinds.any(|kind| kind == HorizontalKind::VienneseBend) {
        source.warn(report, WarningCode::Vienna, || {
            "a vienna spiral is read with no sway, since BIS has no cant".into()
        });
    }
    Ok(HorizontalAlignment::new(segments))
}

/// A profile gives elevations, so the height that a level plan is drawn at does not count.
fn without_height(mut frame: DAffine3) -> Transform {
    if placement::is_level(&frame) {
        frame.translation *= DVec3::new(1.0, 1.0, 0.0);
    }
    Transform::from_affine(frame)
}

//! The profiles of an alignment, from the `VerticalAlignment`s in its submodel.

use glam::{DAffine3, DMat3, DVec2, DVec3};
use serde_json::Value;

use super::instance::EcInstance;
use super::inventory::Inventory;
use super::paths::{LayoutPath, UNCHANGED};
use super::{curves, segments};
use crate::error::{Error, Result};
use crate::geometry::ProfileSegment;
use crate::itwin::classes::{self, VERTICAL_GEOMETRY};
use crate::itwin::extension::{GeneratedElement, current_text};
use crate::itwin::placement;
use crate::model::{Alignment, GlobalId, ProfileRole, VerticalAlignment};
use crate::report::Report;

/// A rotation this near to the identity is none. It moves a point 1,000 km off by a micrometre.
const UNTURNED: f64 = 1e-12;

/// `alignment` with the profiles of its element `source`. BIS's elevations are `lift` above the
/// alignment's heights.
pub(super) fn add_all<'a>(
    source: EcInstance<'a>,
    mut alignment: Alignment,
    lift: f64,
    inventory: &mut Inventory<'a>,
    report: &mut Report,
) -> Result<Alignment> {
    let main = source.follow_strictly("mainVertical")?;
    let is_main = |vertical: EcInstance<'_>| main.is_some_and(|main| main.id() == vertical.id());
    let others = source
        .submodel_contents()
        .filter(|element| element.is(classes::VERTICAL) && !is_main(*element));
    for (index, vertical) in main.into_iter().chain(others).enumerate() {
        let generated = GeneratedElement::Vertical(index).of(alignment.global_id);
        let layout = read(vertical, generated, lift, inventory, report)
            .map_err(|error| vertical.about(error))?;
        if is_main(vertical) {
            alignment.main_vertical = Some(layout);
        } else {
            alignment.other_verticals.push(layout);
        }
    }
    Ok(alignment)
}

/// One profile: our exact definition if that is current, and otherwise the path.
fn read<'a>(
    source: EcInstance<'a>,
    generated: GlobalId,
    lift: f64,
    inventory: &mut Inventory<'a>,
    report: &mut Report,
) -> Result<VerticalAlignment> {
    let path = LayoutPath::<VerticalAlignment>::read(source, VERTICAL_GEOMETRY, report)?;
    let global_id = inventory.add_layout(source, generated);
    let exact = path.definition.and_then(|definition| {
        let lift = placement::lift(&definition.placement);
        Some((definition.exact?, lift, definition.tolerance))
    });
    // `shift` leads from the layout's coordinates to distance and elevation.
    let (mut layout, shift) = match exact {
        Some((exact, lift, tolerance)) if follows(path.geometry, &exact, lift, tolerance) => {
            (exact, DVec3::Y * lift)
        }
        stale => {
            if stale.is_some() {
                source.warn_of_edit(report);
            }
            check_unturned(path.placement)?;
            let segments = segments::profile(curves::read(path.geometry)?)?;
            let layout = VerticalAlignment::new(segments.reported(source, report));
            (layout, path.placement.translation)
        }
    };
    layout.global_id = global_id.or_else(|| layout.global_id);
    // BIS cannot say what a profile shows, so no edit of the path contradicts that.
    let role = source
        .ours()
        .and_then(|ours| ours["exact"]["role"].as_str());
    layout.role = role.and_then(ProfileRole::from_label).unwrap_or_default();
    for segment in &mut layout.segments {
        segment.start_distance += shift.x;
        segment.start_height += shift.y - lift;
    }
    layout.name = current_text(source.name(), layout.name);
    Ok(layout)
}

/// Whether the `path` in BIS lies on the `exact` profile, raised by `lift`, and reaches as far. A
/// path that is as we wrote it does not prove that, since the definition may have been edited.
fn follows(path: &Value, exact: &VerticalAlignment, lift: f64, tolerance: f64) -> bool {
    let (Ok(points), Ok(profile)) = (curves::sample_points(path), exact.prepare()) else {
        return false;
    };
    let slack = tolerance + UNCHANGED;
    // Segments may overlap, so each point is held against the segment that it was written for.
    let mut segments = profile.segments().iter().enumerate().peekable();
    for point in &points {
        let misses = |(index, segment): &(usize, &ProfileSegment)| {
            let along = (point.x - segment.start).clamp(0.0, segment.length);
            let height = profile.at_segment(*index, along).height + lift;
            point.distance(DVec2::new(segment.start + along, height)) > slack
        };
        while segments.next_if(misses).is_some() {}
    }
    let (start, end) = profile.range();
    let is_reached = |distance: f64| points.iter().any(|it| (it.x - distance).abs() <= slack);
    segments.peek().is_some() && is_reached(start) && is_reached(end)
}

fn check_unturned(placement: DAffine3) -> Result<()> {
    if placement.matrix3.abs_diff_eq(DMat3::IDENTITY, UNTURNED) {
        return Ok(());
    }
    Err(Error::invalid(
        "its placement turns it, so that x is no longer the distance along",
    ))
}

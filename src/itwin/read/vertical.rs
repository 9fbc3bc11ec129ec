//! The profiles of an alignment, from the `VerticalAlignment`s in its submodel.

use glam::{DAffine3, DMat3, DVec3};

use super::instance::EcInstance;
use super::inventory::Inventory;
use super::paths::LayoutPath;
use super::{curves, segments};
use crate::error::{Error, Result};
use crate::itwin::classes::{self, VERTICAL_GEOMETRY};
use crate::itwin::extension::{GeneratedElement, current_text};
use crate::itwin::placement;
use crate::model::{Alignment, GlobalId, VerticalAlignment};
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
    // `shift` leads from the layout's coordinates to distance and elevation.
    let (mut layout, shift) = if let Some(definition) = path.definition
        && let Some(exact) = definition.exact
    {
        (exact, DVec3::Y * placement::lift(&definition.placement))
    } else {
        check_unturned(path.placement)?;
        let segments = segments::profile(curves::read(path.geometry)?)?;
        let mut layout = VerticalAlignment::new(segments.reported(source, report));
        layout.global_id = global_id;
        (layout, path.placement.translation)
    };
    for segment in &mut layout.segments {
        segment.start_distance += shift.x;
        segment.start_height += shift.y - lift;
    }
    layout.name = current_text(source.name(), layout.name);
    Ok(layout)
}

fn check_unturned(placement: DAffine3) -> Result<()> {
    if placement.matrix3.abs_diff_eq(DMat3::IDENTITY, UNTURNED) {
        return Ok(());
    }
    Err(Error::invalid(
        "its placement turns it, so that x is no longer the distance along",
    ))
}

//! Holds our exact locations against the locations in BIS.
//!
//! Aspects that are as we wrote them do not prove that the exact location is right. BIS measures
//! from the 3D centreline, so its point follows an edit of the profile, where one on the plan
//! stays. The exact location is evaluated, and gives way to BIS's where it leads somewhere else.

use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::aspects;
use super::instance::EcInstance;
use super::inventory::Inventory;
use super::lifts::Lifts;
use crate::itwin::extension::Restated;
use crate::itwin::placement::{bis_frame, bis_offsets};
use crate::model::{
    Alignment, Basis, Centreline, DistanceExpression, GlobalId, LocatedElement, Location,
    MILLIMETRE, Model, Network,
};
use crate::report::Report;

/// Replaces the locations of the aspects by the exact ones that they were restated from, if the
/// aspects are as we wrote them. Otherwise they count, put in the model's terms.
pub(super) fn restore(model: &mut Model, inventory: &Inventory<'_>, report: &mut Report) {
    let bases = base_elevations(&model.alignments);
    for element in &mut model.located_elements {
        if let Some(source) = inventory.source(element.global_id)
            && let Some(restated) = restated_in(source)
        {
            if aspects::is_unchanged(&restated.written, &element.locations) {
                element.basis = restated.basis;
                element.locations = restated.exact;
                continue;
            }
            source.warn_of_edit(report);
        }
        let base = bases.get(&element.along).copied().unwrap_or(0.0);
        for position in element
            .locations
            .iter_mut()
            .flat_map(Location::positions_mut)
        {
            position.vertical_offset -= base;
        }
    }
}

/// The elevation of each alignment that has no profile. There, BIS's vertical offset is an
/// elevation, while the model's is measured from the height of the alignment's placement.
fn base_elevations(alignments: &[Alignment]) -> FxHashMap<GlobalId, f64> {
    let lifts = Lifts::new(alignments);
    alignments
        .iter()
        .filter(|alignment| alignment.main_vertical.is_none())
        .filter_map(|alignment| Some((alignment.global_id, lifts.of(alignment)?)))
        .collect()
}

fn restated_in(source: EcInstance<'_>) -> Option<Restated> {
    Restated::deserialize(source.ours()?.get("restated")?).ok()
}

/// Gives each element whose exact locations are stale those of its aspects.
pub(super) fn settle(model: &mut Model, inventory: &Inventory<'_>, report: &mut Report) {
    let mut restated = Vec::new();
    for (index, element) in model.located_elements.iter().enumerate() {
        if let Some(source) = inventory.source(element.global_id)
            && let Some(written) = written_locations(source, element)
        {
            restated.push((index, source, written));
        }
    }
    if restated.is_empty() {
        return;
    }
    // An unsound model is refused or pruned afterwards, with the reasons.
    let Ok((network, _)) = Network::build(model) else {
        return;
    };
    let mut stale = Vec::new();
    for (index, source, written) in restated {
        let element = &model.located_elements[index];
        if let Some(line) = network.centreline_of(element.along)
            && let Some((_, distances)) = network.located(element.global_id)
            && !agrees(element, distances, &written, line)
        {
            source.warn_of_edit(report);
            stale.push((index, in_model_terms(written, line)));
        }
    }
    for (index, locations) in stale {
        let element = &mut model.located_elements[index];
        element.basis = Basis::Profile;
        element.locations = locations;
    }
}

/// The locations in the aspects, if `element` has the exact ones that they were restated from.
fn written_locations(source: EcInstance<'_>, element: &LocatedElement) -> Option<Vec<Location>> {
    let restated = restated_in(source)?;
    let is_exact = restated.basis == element.basis && restated.exact == element.locations;
    is_exact.then_some(restated.written)
}

/// Whether each position of `element`, at its one of the `distances`, is where `written` has it.
fn agrees(
    element: &LocatedElement,
    distances: &[f64],
    written: &[Location],
    line: &Centreline<'_>,
) -> bool {
    let in_bis = written.iter().flat_map(Location::positions);
    let mut positions = element.positions().zip(distances).zip(in_bis);
    positions.all(|((exact, &distance), in_bis)| {
        let frame = line.curves.frame(distance, element.basis);
        let point = frame.transform_point3(exact.offsets());
        let shift = stated_distance(in_bis) - stated_distance(exact);
        let miss = bis_offsets(point, line, distance + shift) - in_bis.offsets();
        // BIS has no offset along the curve, so a point that is not square to it was written with
        // a miss of up to its distance from it.
        let reach = point.distance(bis_frame(line, distance).translation);
        miss.y.hypot(miss.z) <= MILLIMETRE && miss.x.abs() <= reach + MILLIMETRE
    })
}

fn stated_distance(position: &DistanceExpression) -> f64 {
    let from_start = position.distance_along_from_start;
    let stated = from_start.or(position.distance_along_from_referent);
    stated.unwrap_or(0.0)
}

/// With no profile, BIS's vertical offset is an elevation, while the model's is measured from the
/// height of the alignment's placement.
fn in_model_terms(mut locations: Vec<Location>, line: &Centreline<'_>) -> Vec<Location> {
    let own = line.curves.frame(0.0, Basis::Profile);
    let base = own.translation.z - bis_frame(line, 0.0).translation.z;
    for position in locations.iter_mut().flat_map(Location::positions_mut) {
        position.vertical_offset -= base;
    }
    locations
}

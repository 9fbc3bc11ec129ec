//! Linear locations as aspects.

use serde_json::{Value, json};

use super::context::PropsContext;
use super::output::PropsFile;
use super::restate::restate;
use crate::itwin::classes::{self, AT_POSITION, FROM_POSITION, TO_POSITION};
use crate::itwin::extension::{DerivedDistance, Extension};
use crate::model::{DistanceExpression, GlobalId, LocatedElement, Location, Network};
use crate::report::Report;

/// Gives the element its locations, and `extension` what the aspects cannot say.
pub(super) fn add(
    element: &LocatedElement,
    extension: &mut Extension,
    context: &PropsContext<'_>,
    file: &mut PropsFile,
    report: &mut Report,
) {
    extension.orientation = element.orientation;
    extension.marker = element.marker;
    extension.restated = restate(element, context.network, context.tolerance, report);
    let mut locations = match &extension.restated {
        Some(restated) => restated.written.clone(),
        None => element.locations.clone(),
    };
    extension.derived_distances = add_distances_from_start(&mut locations, context.network);
    add_aspects(element.global_id, element.along, &locations, file);
}

/// Gives each position that is only relative its distance from the start, which queries go by.
fn add_distances_from_start(
    locations: &mut [Location],
    network: &Network<'_>,
) -> Vec<DerivedDistance> {
    let mut derived = Vec::new();
    let positions = locations.iter_mut().flat_map(Location::positions_mut);
    for (index, position) in positions.enumerate() {
        if position.distance_along_from_start.is_none()
            && let Some(distance) = by_referent(position, network)
        {
            position.distance_along_from_start = Some(distance);
            derived.push(DerivedDistance {
                position: index,
                distance,
            });
        }
    }
    derived
}

fn by_referent(position: &DistanceExpression, network: &Network<'_>) -> Option<f64> {
    let (referent, distances) = network.located(position.referent?)?;
    let start = network.centreline_of(referent.along)?.alignment.start_value;
    Some(start + distances.first()? + position.distance_along_from_referent?)
}

/// Ties `locator` to the alignment `along`, and gives it an aspect for each location.
pub(super) fn add_aspects(
    locator: GlobalId,
    along: GlobalId,
    locations: &[Location],
    file: &mut PropsFile,
) {
    file.relate(classes::ALONG, locator, along);
    for location in locations {
        let props = aspect(locator, location, file);
        file.aspects.push(&props);
    }
}

fn aspect(locator: GlobalId, location: &Location, file: &mut PropsFile) -> Value {
    let (class, owns, names) = match location {
        Location::At(_) => (
            classes::AT,
            "LinearReferencing:ILinearlyLocatedOwnsAtLocations",
            &[AT_POSITION][..],
        ),
        Location::FromTo(..) => (
            classes::FROM_TO,
            "LinearReferencing:ILinearlyLocatedOwnsFromToLocations",
            &[FROM_POSITION, TO_POSITION][..],
        ),
    };
    let mut props = json!({"classFullName": class, "element": file.link(locator, owns)});
    for (names, position) in names.iter().zip(location.positions()) {
        props[names.position] = json!(position.without_referent());
        if let Some(referent) = position.referent {
            props[names.referent] = file.link(referent, names.relationship);
        }
    }
    props
}
